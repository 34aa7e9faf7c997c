# How long a small job takes from cards to its report.
cat "$ROOT"/corpora/h400/payroll/{program.ezy,cards.txt} >deck
times=$(ROUNDS=50 side_by_side 'deck2tape --name PAYROL deck | tape2deck | hwrun' 'cat deck | cat | cat')
report "deck2tape | tape2deck | hwrun, the payroll" \
    "$(calculate "${times% *} * 1000" %.1f) ms, $(calculate "${times% *} / ${times#* }" %.1f) x cat" "under 20 ms"
