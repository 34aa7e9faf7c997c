#!/usr/bin/env bash
# Makes corpora/tutorial/labelled.tar.gz: an IBM volume that has lost a block, and a GCOS tape. The
# commands come from PATH.
set -euo pipefail
ROOT=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

hex() {
    od -An -v -tx1 | tr -d ' \n'
}

unhex() {
    printf '%b' "$(tr -d ' \n' <<<"$*" | sed 's/../\\x&/g')"
}

# shellcheck source=tests/cli/labelled_tapes.sh
source "$ROOT/tests/cli/labelled_tapes.sh"

mkdir shelf
unhex "$(label VOL1MILL01)" \
    "$(labelled_file MILL.YARN 1 F,240,80,,B \
        "$(text %-80s 'W114 WORSTED 2/24   00310' 'C020 COTTON 30S     01275' 'L007 LINEN 16 LEA   00048')" \
        "$(text %-80s 'S001 SPUN SILK 60/2 00009')")" \
    "$(DATE=' 75060' labelled_file MILL.REPORT 2 V,400,137,A,B \
        "$(variable_block "$(segment 0 '1YARN IN STORE')" "$(segment 0 '0KINDS      4')" "$(segment 0 ' CONES   1642')")")" \
    "$(DATE=' 75061' COUNT=2 labelled_file MILL.ORDERS 3 F,80,80 "$(text %-80s '0417 W114 00060')")$(M)" |
    tapeconv --to aws -o shelf/mill01.aws
PACKING=stream
unhex "$(gcos_file NOTES "$(gcos_block 1 "$(gcos_record 6 00 "$(nine 'Loom 4 is out of use until March.')")")")" \
    "$(gcos_end)" >shelf/20571.tap
echo 'Two reels from the mill, read in the spring.' >shelf/readme.txt
tar --sort=name --owner=0 --group=0 --numeric-owner --mode=a+rX --mtime=2026-12-21T00:00Z -c shelf |
    gzip -9n >"$ROOT/corpora/tutorial/labelled.tar.gz"
