# Honeywell's own software, if $GCOS_SOFTWARE and $GCOS_LIBRARY name it (see docs/gcos.md).
shared=${SHARED:-$ROOT/../shared}

if [[ -z ${GCOS_SOFTWARE:-} || -z ${GCOS_LIBRARY:-} ]]; then
    report 'GCOS' 'skipped' 'set GCOS_SOFTWARE and GCOS_LIBRARY'
    return 0
fi
gcos="hwrun --system '$GCOS_SOFTWARE' --system '$GCOS_LIBRARY'"

cat "$ROOT"/corpora/h400/payroll/{program.ezy,cards.txt} >deck
report 'a COBOL job compiled, linked and run' \
    "$(ROUNDS=20 time_ratio "$gcos '$ROOT/corpora/ge635/cobol-savings/job.txt'" \
        'deck2tape --name PAYROL deck | tape2deck | hwrun') x the payroll pipeline" 'at most 50'

job=$shared/outside/gcos/sort-merge/job.txt
if [[ -e $job ]]; then
    instructions=$(eval "$gcos --stats '$job'" 2>&1 >/dev/null | sed -n 's/^hwrun: \([0-9]*\) instructions.*/\1/p')
    times=$(side_by_side "$gcos '$job'" "i7094 '$shared/yardsticks/i7094.ini'")
    report "COBOL, GMAP and SORT, $(calculate "$instructions / 1e6 / ${times% *}" %.0f) million a second" \
        "$(calculate "$instructions / ${times% *} / (100e6 / ${times#* })") x i7094" 'at least 1.0'
fi
