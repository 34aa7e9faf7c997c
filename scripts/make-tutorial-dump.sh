#!/usr/bin/env bash
# Makes corpora/tutorial/dump.tar.gz: two damaged reads of a reel that holds the payroll program and
# its time cards. The commands and the test tool tapehurt come from PATH.
set -euo pipefail
corpora=$(cd "$(dirname "$0")/../corpora" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

mkdir box7
deck2tape --reel WAGES --name PAYROL --name TIMES "$corpora"/h400/payroll/{program.ezy,cards.txt} >reel
tapehurt bit:12 unmarked:40 pair:57 drop:90 <reel >box7/first.htap
tapehurt --seed 2 dead:30 pair:57 scatter:77 <reel >box7/second.htap
tapemend --quiet box7/{first,second}.htap | cmp - reel
tar --sort=name --owner=0 --group=0 --numeric-owner --mode=a+rX --mtime=2026-12-21T00:00Z -c box7 |
    gzip -9n >"$corpora/tutorial/dump.tar.gz"
