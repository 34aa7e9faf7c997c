#!/usr/bin/env bash
# Installs the Debian packages that are missing: with --build those that building needs, with --check
# the tests' peers too, and with --dev also what lint, fuzz, bench and CI use.
set -euo pipefail

packages=(
    gcc libc6-dev make pkg-config dpkg-dev
    libarchive-dev libxml2-dev nettle-dev libedit-dev libmagic-dev
    zlib1g-dev libbz2-dev liblzma-dev libzstd-dev libleptonica-dev
)
if [[ $1 != --build ]]; then
    # The tests make their inputs with these, and check outputs against them.
    packages+=(
        libcunit1-dev bzip2 xz-utils zstd libarchive-tools libxml2-utils jq parallel groff-base simh
        hercules time procps bsdutils openssl librsvg2-bin fonts-liberation sigrok-cli
    )
fi
if [[ $1 == --dev ]]; then
    packages+=(clang clang-format clang-tidy libclang-rt-dev shellcheck gfortran chromium git python3)
fi

missing=()
for package in "${packages[@]}"; do
    if [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) != installed ]]; then
        missing+=("$package")
    fi
done
if ((${#missing[@]} == 0)); then
    exit 0
fi

as_root=()
if ((EUID != 0)); then
    as_root=(sudo)
fi
"${as_root[@]}" apt-get update
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install --yes --no-install-recommends "${missing[@]}"
