# The two times of --stats, on the Honeywell machines.

# seconds WORDS: the figure before those words, in the last run's messages.
seconds() {
    sed -n "s/.* \([0-9.]*\) seconds $1.*/\1/p" err
}

# between LEAST FIGURE MOST
between() {
    awk "BEGIN { exit !($1 <= $2 && $2 <= $3) }" || fail "$2 is not from $1 to $3"
}

# The 222-3 prints a line in 92 milliseconds.
test_a_hundred_lines_on_the_h200_take_nine_seconds() {
    printf '      %-8s%-6s%s\n' '' ORG 1000 '' ADMODE 3 ' NEXT' PDT LINE,11,02,01 '' PCB '*,11,02,10' \
        '' A @1@,COUNT '' BCE NEXT,COUNT-2,00 '' H '' ' COUNT' DCW 000 '  LINE' DCW @HELLO@ \
        C DC '#1' '' END NEXT >lines.ezc
    exits 0 hwrun --stats --report run.xml lines.ezc
    same "$(grep -c HELLO out)" 100
    between 0.005 "$(seconds 'on the original h200')" 0.02
    between 9.2 "$(seconds elapsed)" 9.22
    holds run.xml 'elapsed-nanoseconds="92'
}

test_a_run_that_uses_no_device_has_one_time() {
    printf '      %-8s%-6s%s\n' '' ORG 1000 '' ADMODE 3 '' H '' '' DCW 0 '' END 1000 >halt.ezc
    exits 0 hwrun --stats --report run.xml halt.ezc
    same "$(tail -n 1 err)" 'hwrun: 1 instruction, 0.000006 seconds on the original h200'
    same "$(grep -c elapsed run.xml || true)" 0
}

# Its processor stands still for the printer, but not while the paper moves after the last line.
test_the_h400_has_its_waits_in_both_times() {
    exits 0 hwrun --stats "$ROOT/corpora/h400/primes/program.ezy"
    local own
    own=$(seconds 'on the original h400')
    between "$(wc -l <out) * 0.053" "$own" "$(seconds elapsed)"
    between "$own" "$(seconds elapsed)" "$own + 0.014"
}
