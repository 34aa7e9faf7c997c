#!/usr/bin/env bash
# usage: run.sh [WORD]    runs the tests whose file or name contains WORD, JOBS at a time
# A test is a function named test_* in a file tests/cli/*.test.sh. Each runs in a fresh shell and an
# empty folder, and fails at the first command that fails. The commands come from PATH.
set -uo pipefail

ROOT=$(cd "$(dirname "$0")/../.." && pwd)
export ROOT LC_ALL=C.UTF-8
# A sanitizer's report must not pass for a finding, which is also status 1.
export ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99:print_stacktrace=1
skipped_status=77

scratch=$(mktemp -d) || exit 2
trap 'chmod -R u+rwx "$scratch"; rm -rf "$scratch"' EXIT

# run_test FILE NAME: notes the result in $scratch/results, and prints any report in one piece.
run_test() {
    local file=$1 name=$2 folder result=passed report=
    local title="${file%.test.sh}: $name"
    folder=$(mktemp -d -p "$scratch")
    (cd "$folder" && timeout 300 bash "$ROOT/tests/cli/lib.sh" "$ROOT/tests/cli/$file" "$name") \
        </dev/null >"$folder.log" 2>&1
    case $? in
    0) ;;
    "$skipped_status") result=skipped report="skipped $title: $(tail -n 1 "$folder.log")" ;;
    *) result=failed report="FAILED $title"$'\n'$(tail -n 30 "$folder.log" | sed 's/^/    /') ;;
    esac
    [[ -z $report ]] || echo "$report"
    echo "$result" >>"$scratch/results"
}

list_tests() {
    local file name
    for file in "$ROOT"/tests/cli/*.test.sh; do
        file=${file##*/}
        while read -r name; do
            [[ "${file%.test.sh}: $name" != *"$1"* ]] || echo "$file $name"
        done < <(sed -n 's/^\(test_[A-Za-z0-9_]*\)().*/\1/p' "$ROOT/tests/cli/$file")
    done
}

count() {
    grep -c "$1" "$scratch/results"
}

touch "$scratch/results"
list_tests "${1:-}" >"$scratch/tests"
# Not `&`, whose jobs ignore the interrupts that some tests send.
export -f run_test
export scratch skipped_status
xargs -r -L 1 -P "${JOBS:-$(nproc)}" bash -c 'run_test "$@"' run_test <"$scratch/tests"

echo "$(count passed) passed, $(count failed) failed, $(count skipped) skipped"
(($(count passed) + $(count skipped) == $(wc -l <"$scratch/tests")))
