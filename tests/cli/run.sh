#!/usr/bin/env bash
# usage: run.sh [WORD]    runs the tests whose file or name contains WORD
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
passed=0 failed=0 skipped=0

for file in "$ROOT"/tests/cli/*.test.sh; do
    while read -r name; do
        title="$(basename "$file" .test.sh): $name"
        [[ $title == *"${1:-}"* ]] || continue
        folder=$(mktemp -d -p "$scratch")
        (cd "$folder" && timeout 300 bash "$ROOT/tests/cli/lib.sh" "$file" "$name") \
            </dev/null >"$scratch/log" 2>&1
        case $? in
        0) passed=$((passed + 1)) ;;
        "$skipped_status")
            skipped=$((skipped + 1))
            echo "skipped $title: $(tail -n 1 "$scratch/log")"
            ;;
        *)
            failed=$((failed + 1))
            echo "FAILED $title"
            tail -n 30 "$scratch/log" | sed 's/^/    /'
            ;;
        esac
    done < <(sed -n 's/^\(test_[A-Za-z0-9_]*\)().*/\1/p' "$file")
done

echo "$passed passed, $failed failed, $skipped skipped"
((failed == 0))
