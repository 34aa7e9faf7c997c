# How fast FORTRAN compiles, beside gfortran; and how fast what it compiles runs, beside SIMH.

# shellcheck source=../cli/fortran_decks.sh
source "$ROOT/tests/cli/fortran_decks.sh"
yardsticks=${SHARED:-$ROOT/../shared}/yardsticks

large_fortran 200 >200.f
large_fortran 2000 >2000.f
large_fortran 20000 >20000.f
if command -v gfortran >/dev/null; then
    for model in h800 h4200; do
        report "hwasm -m $model, 2,000 cards of FORTRAN" \
            "$(time_ratio "hwasm -m $model -o object 2000.f" 'gfortran -w -O0 -c 2000.f') x gfortran" 'at most 1'
    done
fi
report 'hwasm, FORTRAN, 2,000 cards against 200' \
    "$(time_ratio 'hwasm -o object 2000.f' 'hwasm -o object 200.f') x the time" 10
# No model holds so many; they are compiled whole before that is known.
report 'hwasm, FORTRAN, 20,000 cards against 2,000' \
    "$(time_ratio '! hwasm -o object 20000.f' 'hwasm -o object 2000.f') x the time" 10

while read -r model times yardstick its_instructions; do
    printf '%6d\n' "$times" >"$model.cards"
    run="hwrun -m $model --max-steps 0 '$ROOT/tests/bench/programs/gauss.f' --cards $model.cards"
    eval "$run --stats" >printed 2>stats </dev/null
    [[ $(<printed) == 20.0000 ]]
    instructions=$(sed -n 's/^hwrun: \([0-9]*\) instructions.*/\1/p' stats)
    if [[ -e $yardsticks/$yardstick.ini ]]; then
        read -r ours theirs < <(side_by_side "$run" "$yardstick '$yardsticks/$yardstick.ini'")
        report "$model gauss.f, $(calculate "$instructions / 1e6 / $ours" %.0f) million a second" \
            "$(calculate "$instructions / $ours / ($its_instructions / $theirs)") x $yardstick"
    else
        report "$model gauss.f" "$(calculate "$instructions / 1e6 / $(seconds "$run")" %.0f) million a second"
    fi
done <<'TABLE'
h400 40 i7094 100e6
h1400 80 i7094 100e6
h800 600 i7094 100e6
h200 15 i1401 20e6
h1200 60 i1401 20e6
TABLE
