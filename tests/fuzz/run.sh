#!/usr/bin/env bash
# usage: run.sh BUILD SECONDS [WORD]    runs the fuzzers whose name contains WORD
# What a fuzzer learns stays in BUILD/corpus, and what it finds in BUILD/findings. The commands,
# which make the seeds, come from PATH.
set -euo pipefail
shopt -s nullglob

root=$(cd "$(dirname "$0")/../.." && pwd)
build=$(cd "$1" && pwd)
seconds=$2
only=${3:-}
failures=$(mktemp)
trap 'rm -f "$failures"' EXIT

# programs_of MACHINE
programs_of() {
    local job
    for job in "$root/corpora/$1"/*/job.xml; do
        sed -n "s|.*<program file=\"\([^\"]*\)\".*|${job%/*}/\1|p" "$job"
    done
}

# sow_tapes TARGET
sow_tapes() {
    local form number=0
    for form in htap tap e11 tpc p7b aws het mti xml; do
        echo CARD | deck2tape | tapeconv --allow-loss --to "$form" >"tape.$form" 2>/dev/null
        if [[ $1 == container ]]; then
            { printf %b "\\x1$((number++))" && cat "tape.$form"; } >"named-$form"
            { printf '\x1f' && cat "tape.$form"; } >"sniffed-$form"
        fi
    done
    if [[ $1 == archive ]]; then
        for form in ustar pax zip 7zip; do
            bsdtar --format "$form" -cf "$form" tape.aws tape.mti
        done
        for form in gzip bzip2 xz zstd; do
            "$form" <ustar >"tar.$form"
        done
    fi
}

# sow TARGET MACHINE: puts seeds into the current folder. Not every program has every form.
sow() {
    local count=0 program form
    case $1 in
    assembler)
        while read -r program; do
            cp "$program" "source-$((++count))"
            for form in cards tape; do
                hwasm --to "$form" -o "$form-$count" "$program" 2>/dev/null || true
            done
        done < <(programs_of "$2")
        ;;
    object)
        while read -r program; do
            count=$((count + 1))
            hwasm "$program" 2>/dev/null | sed '/^end /d' >"object-$count" || true
        done < <(programs_of "$2")
        ;;
    deck)
        for form in text pcd simh cbn ebcdic h80 h82 comdk xml svg; do
            { printf xx && printf '10 A,"B"\n20 9\n' | deckconv --to "$form"; } >"deck.$form"
        done
        ;;
    listing)
        for form in text asa html xml; do
            { printf xx && printf '\fA\r_\n\nB\b_<\n C\n' | listconv --to "$form"; } >"listing.$form"
        done
        ;;
    container | tape_xml | archive) sow_tapes "$1" ;;
    disk_image)
        for program in "$root"/corpora/*/*/*.{dpi,hdsk}; do
            cp "$program" "image-$((++count))"
        done
        ;;
    liberator)
        for program in "$root"/corpora/liberator/*/program.*; do
            cp "$program" "program-$((++count))"
        done
        ;;
    catalogue)
        echo CARD | deck2tape -o reel && ln -sf reel link && tar -cf dump reel link reel
        mediascan --format xml dump reel -o catalogue.xml
        rm link
        ;;
    job)
        for program in "$root"/corpora/*/*/job.xml; do
            cp "$program" "job-$((++count))"
        done
        ;;
    esac
    for program in "$root/tests/fuzz/seeds/$1"/*; do
        cp "$program" .
    done
}

# fuzz TARGET [MACHINE]
fuzz() {
    local name=$1${2:+-$2}
    local corpus=$build/corpus/$name log=$build/findings/$name.log
    mkdir -p "$corpus" "$build/findings" "$build/empty"
    (cd "$corpus" && sow "$1" "${2:-}")
    if (cd "$build/empty" && FUZZ_MACHINE=${2:-} "$build/fuzzers/$1" -max_total_time="$seconds" \
        -timeout=25 -max_len=16384 -artifact_prefix="$build/findings/$name-" "$corpus") 2>"$log"; then
        echo "$name: $(grep -a '^Done' "$log")"
    else
        echo "$name: FINDING, see $log" | tee -a "$failures"
    fi
}

# start TARGET [MACHINE]: when one of $FUZZ_JOBS places is free.
start() {
    [[ $1${2:+-$2} == *"$only"* ]] || return 0
    while (($(jobs -rp | wc -l) >= ${FUZZ_JOBS:-$(nproc)})); do
        wait -n
    done
    { fuzz "$@" || echo "$*" >>"$failures"; } &
}

for source in "$root"/tests/fuzz/*.c; do
    target=$(basename "$source" .c)
    if [[ $target == @(assembler|object|processor) ]]; then
        for family in "$root"/emu/*/family.c; do
            start "$target" "$(basename "${family%/*}")"
        done
    else
        start "$target"
    fi
done
wait
[[ ! -s $failures ]]
