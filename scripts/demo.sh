#!/usr/bin/env bash
# `make demo`: a deck goes to tape and runs on the H-400; then the tape is damaged, checked, mended
# and run again. The commands and the test tool tapehurt come from PATH.
set -euo pipefail

job=$(cd "$(dirname "$0")/../corpora/h400/payroll" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cp "$job"/{program.ezy,cards.txt,expected.txt} .

heading() {
    printf '\n== %s\n' "$1"
}

# show STATUS 'COMMAND': prints the command and runs it. Any other status ends the demo.
show() {
    local status=0
    printf '\n$ %s\n' "$2"
    bash -o pipefail -c "$2" 2>&1 || status=$?
    if ((status != $1)); then
        echo "demo: that ended with status $status, not $1" >&2
        exit 1
    fi
}

heading 'A payroll program and its time cards go to tape, and from tape into the H-400.'
show 0 'cat program.ezy cards.txt | deck2tape --name PAYROL -o reel.htap'
show 0 'tapecheck reel.htap'
show 0 'tape2deck --file PAYROL reel.htap | hwrun | tee report.txt'

heading 'Sixty years on: a bad bit, a dead channel, a burst of noise and a lost row.'
show 0 'tapehurt bit:12 dead:30 burst:57 lost:116 < reel.htap > worn.htap'
show 1 'tapecheck worn.htap'

heading 'Parity and the orthowords prove what each record was, and the program runs again.'
show 0 'tapemend worn.htap -o mended.htap'
show 0 'tape2deck --file PAYROL mended.htap | hwrun | tee report-again.txt'

cmp mended.htap reel.htap
cmp report.txt expected.txt
cmp report-again.txt expected.txt
heading 'The mended tape is the original, bit for bit, and both reports are right.'
