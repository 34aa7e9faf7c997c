# A compute-bound IBM 1401 deck: converted and run, against SIMH; and the two original machines.
dice=$ROOT/tests/bench/programs/ibm1401/dice

printf '%s\n' 'set cpu oldconversions' "at cdr $dice.cd" 'at lpt simh.print' 'boot cdr' quit >dice.ini
i1401 dice.ini </dev/null >/dev/null
hwrun --max-steps 0 --stats "$dice.cd" >printed 2>stats
cmp simh.print printed
report 'Bridge, dice.cd' "$(time_ratio "hwrun --max-steps 0 '$dice.cd'" 'i1401 dice.ini') x i1401's time" \
    'at most 10'

# The source's remarks give each card's cycles of 11.5 microseconds, and its coverage their number.
hwrun --max-steps 0 --coverage coverage "$dice.aut" >/dev/null 2>&1
ibm=$(awk '$NF ~ /^[0-9]+\/[0-9]+$/ { split($NF, part, "/"); cycles += $1 * part[1] / part[2] }
    END { print cycles * 11.5e-6 }' coverage)
honeywell=$(sed -n 's/.*instructions, \([0-9.]*\) seconds on the original.*/\1/p' stats)
report "the same on the originals: 1401 $(calculate "$ibm" %.0f) s, H-200 $(calculate "$honeywell" %.0f) s" \
    "$(calculate "$ibm / $honeywell") x the 1401's speed" 'about 2, by Auerbach'

hwasm -l listing -o object "$dice.cd"
report 'its instructions that Bridge translates directly' \
    "$(awk '/TRANSLATED DIRECTLY/ { print $NF }' listing)" '76%, by Auerbach'
