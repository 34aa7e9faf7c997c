# Instructions a second, as a multiple of the rate of Debian's SIMH on a simple loop. The loops, and
# the first program of each machine, come with the acceptance cases in $SHARED.
shared=${SHARED:-$ROOT/../shared}

# rate MACHINE PROGRAM YARDSTICK ITS_INSTRUCTIONS [FLOOR]
rate() {
    local run="hwrun --max-steps 0 '$2'" title="$1 ${2##*/}" instructions times expected=${2%.*}.expected
    hwrun --max-steps 0 --stats "$2" >printed 2>stats
    [[ ! -e $expected ]] || cmp "$expected" printed
    instructions=$(sed -n 's/^hwrun: \([0-9]*\) instructions.*/\1/p' stats)
    if [[ ! -e $shared/yardsticks/$3.ini ]]; then
        report "$title" "$(calculate "$instructions / 1e6 / $(seconds "$run")" %.0f) million a second"
        return
    fi
    times=$(side_by_side "$run" "$3 '$shared/yardsticks/$3.ini'")
    report "$title, $(calculate "$instructions / 1e6 / ${times% *}" %.0f) million a second" \
        "$(calculate "$instructions / ${times% *} / ($4 / ${times#* })") x $3" "${5:+at least $5}"
}

while read -r machine yardstick its_instructions floor; do
    for program in "$shared/bench/$machine"/program.* "$ROOT/tests/bench/programs/$machine"/*; do
        if [[ -e $program && $program != *.expected ]]; then
            rate "$machine" "$program" "$yardstick" "$its_instructions" "$floor" </dev/null
        fi
    done
done <<'TABLE'
h400 i7094 100e6 1.0
h200 i1401 20e6 1.5
h800 i7094 100e6 0.75
h800-groups i7094 100e6 0.6
ge635 i7094 100e6 1.25
monrobot i7094 100e6
TABLE
