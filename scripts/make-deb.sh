#!/usr/bin/env bash
# usage: make-deb.sh STAGE VERSION FOLDER    packs an installed tree as a Debian package in FOLDER
set -euo pipefail
stage=$(realpath "$1") version=$2 folder=$(realpath "$3")

strip --strip-unneeded "$stage"/usr/bin/*
gzip -9n "$stage"/usr/share/man/man?/*
mv "$stage/usr/share/doc/orthotools/LICENSE" "$stage/usr/share/doc/orthotools/copyright"

# dpkg-shlibdeps insists on a source package around it.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/debian"
touch "$work/debian/control"
depends=$(cd "$work" && dpkg-shlibdeps -O "$stage"/usr/bin/*)

mkdir -m 755 "$stage/DEBIAN"
(cd "$stage" && find usr -type f -print0 | sort -z | xargs -0 md5sum) >"$stage/DEBIAN/md5sums"
cat >"$stage/DEBIAN/control" <<CONTROL
Package: orthotools
Version: $version
Architecture: $(dpkg --print-architecture)
Maintainer: orthotools maintainers
Installed-Size: $(du -sk "$stage/usr" | cut -f 1)
Depends: ${depends#shlibs:Depends=}
Section: otherosfs
Priority: optional
Description: tools for Honeywell-era cards, tapes and programs
 Unix filters that convert, verify and mend images of punched cards, magnetic
 tape and printer listings, with assemblers and simulators for the H-400/1400,
 Series 200, H-800/1800, GE-625/635 and Monrobot XI.
CONTROL
dpkg-deb --root-owner-group --build "$stage" "$folder"
