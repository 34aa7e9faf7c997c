#!/usr/bin/env bash
# usage: run.sh [WORD]    runs the benchmarks, tests/bench/*.bench.sh, whose name contains WORD
# Each is sourced in an empty folder, with the helpers below. Nothing here passes or fails on a time.
set -euo pipefail
shopt -s inherit_errexit

ROOT=$(cd "$(dirname "$0")/../.." && pwd)
export ROOT LC_ALL=C.UTF-8
ROUNDS=${ROUNDS:-5}

# seconds 'SHELL COMMAND': the time that one run takes. A failure ends the benchmark.
seconds() {
    local start=$EPOCHREALTIME
    eval "$1" >/dev/null 2>bench.err </dev/null || {
        echo "failed: $1: $(head -n 3 bench.err)" >&2
        return 1
    }
    calculate "$EPOCHREALTIME - $start" %.6f
}

# side_by_side 'COMMAND' 'COMMAND': runs them in turn ROUNDS times; prints the best time of each.
side_by_side() {
    local round first second times=
    for ((round = 0; round < ROUNDS; round++)); do
        first=$(seconds "$1")
        second=$(seconds "$2")
        times+="$first $second"$'\n'
    done
    awk 'NF { if (!a || $1 < a) a = $1; if (!b || $2 < b) b = $2 } END { print a, b }' <<<"$times"
}

# time_ratio 'COMMAND' 'YARDSTICK': how many times as long the command takes.
time_ratio() {
    local times
    times=$(side_by_side "$1" "$2")
    calculate "${times% *} / ${times#* }"
}

# peak_megabytes COMMAND...: the most memory that it holds.
peak_megabytes() {
    /usr/bin/time -o bench.memory -f %M "$@" >/dev/null 2>bench.err </dev/null
    calculate "$(tail -n 1 bench.memory) / 1024" %.1f
}

# calculate EXPRESSION [FORMAT]
calculate() {
    awk "BEGIN { printf \"${2:-%.2f}\", $1 }"
}

# report WHAT FIGURE [AIM]
report() {
    printf '%-60s %-24s %s\n' "$1" "$2" "${3:+aim: $3}"
}

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
for file in "$ROOT"/tests/bench/*"${1:-}"*.bench.sh; do
    mkdir "$scratch/work"
    (
        cd "$scratch/work"
        # shellcheck source=/dev/null
        source "$file"
    )
    rm -rf "$scratch/work"
done
