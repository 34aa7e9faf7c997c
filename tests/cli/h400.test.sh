# shellcheck source=objects.sh
source "$ROOT/tests/cli/objects.sh"
export XDG_STATE_HOME=$PWD/state
corpus=$ROOT/corpora/h400

# card LOCATION COMMAND [A B C REMARKS]
card() {
    printf '%8s%-6s%-10s%-11s%-11s%-11s%s\n' '' "$1" "$2" "${3:-}" "${4:-}" "${5:-}" "${6:-}"
}

test_a_deck_goes_through_tape_to_its_report() {
    cat "$corpus"/payroll/{program.ezy,cards.txt} | deck2tape --name PAYROL | tape2deck >deck
    exits 0 hwrun deck
    cmp out "$corpus/payroll/expected.txt"
}

test_every_h400_job_gives_the_same_output_on_the_h1400() {
    local job jobs=0
    cp -R "$corpus" jobs
    for job in jobs/*/job.xml; do
        if grep -q 'model="h400"' "$job"; then
            sed -i 's/model="h400"/model="h1400"/' "$job"
            jobs=$((jobs + 1))
        else
            rm "$job"
        fi
    done
    ((jobs >= 13))
    exits 0 hwbatch jobs
    same "$(grep -c '^ok' out)" "$jobs"
}

test_each_model_has_its_own_clock() {
    { card '' PROGRAM P && card '' SEGMENT P S && card GO LUP 3999 1,2 GO && card '' HLT && card GO BEGIN; } >deck
    exits 0 hwrun --stats deck
    holds err '4001 instructions, 0.370037 seconds' # 3999 x 92.5 + 2 x 64.75 microseconds
    exits 0 hwrun --stats -m h1400 deck
    holds err '4001 instructions, 0.260026 seconds'
}

test_a_program_that_needs_an_h1400_gets_one_unless_told_otherwise() {
    exits 0 hwrun "$corpus/banks/program.ezy"
    cmp out "$corpus/banks/expected.txt"
    exits 1 hwrun -m h400 "$corpus/banks/program.ezy"
    holds err 'SBI needs an H-1400'
}

test_a_fault_names_its_card_and_a_runaway_ends() {
    { card '' PROGRAM P && card '' SEGMENT P S && card GO SCH '' '' GO && card BAD DIV 'H)+1' 'H)+2' 400 &&
        card GO BEGIN; } >deck
    exits 3 hwrun --max-steps 100000 deck
    exits 1 hwrun --start BAD deck
    holds err 'deck:4: division overcapacity'
    holds err 'address 0301'
}

test_a_deck_with_errors_does_not_run() {
    sed 's/RCI/RCX/; s/GROSS      TAX /GROSS      TUX /' \
        "$corpus/payroll/program.ezy" >deck
    exits 1 hwrun deck
    holds err 'error: column 15: unknown command code RCX'
    holds err 'error: column 36: undefined tag TUX'
    same "$(cat out)" ''
}

test_a_card_on_its_way_arrives_after_a_halt() {
    { card '' PROGRAM P && card '' SEGMENT P S && card GO RCW && card '' HLT && card GO BEGIN; } >deck
    exits 0 hwrun --dump 54:1 deck <(echo 9)
    holds out 4000000000000000
    exits 0 hwrun deck
    holds err 'halt'
}

test_one_program_of_a_deck_can_be_picked() {
    exits 0 hwrun --set program=WRITER --tape-out 4=tape "$corpus"/two-programs/{program.ezy,cards.txt}
    same "$(cat out)" ''
    same "$(wc -c <tape)" $((6 * (8 + 2 * 18)))
}

test_a_binary_deck_runs_in_every_format_and_disassembles() {
    local name format data
    for name in payroll overlays two-programs banks hanoi; do
        data=()
        [[ ! -e $corpus/$name/cards.txt ]] || data=("$corpus/$name/cards.txt")
        for format in text simh cbn xml; do
            hwasm --to cards --punch-format "$format" -o binary "$corpus/$name/program.ezy"
            exits 0 hwrun binary "${data[@]}"
            cmp out "$corpus/$name/expected.txt"
        done
        hwasm -o first "$corpus/$name/program.ezy"
        hwdis binary | hwasm -o second
        same_words first second
    done
    hwdis binary >source
    holds source 'RTX'
}

test_a_binary_deck_goes_through_tape_with_its_data() {
    hwasm --to cards "$corpus/payroll/program.ezy" | cat - "$corpus/payroll/cards.txt" |
        deck2tape --transcription --name BINARY | tape2deck >deck
    exits 0 hwrun deck
    cmp out "$corpus/payroll/expected.txt"
}

test_binary_decks_run_in_turn() {
    hwasm --to cards -o one "$corpus/hanoi/program.ezy"
    hwasm --to cards -o two "$corpus/primes/program.ezy"
    exits 0 hwrun one two
    cat "$corpus"/{hanoi,primes}/expected.txt | cmp - out
}

test_a_damaged_binary_deck_does_not_run() {
    local damage message
    hwasm --to cards -o binary "$corpus/payroll/program.ezy"
    while IFS='|' read -r damage message; do
        sed "$damage" binary >damaged
        exits 1 hwrun damaged
        holds err "$message"
        same "$(cat out)" ''
    done <<'CASES'
3d|damaged:3: error: column 2: binary card 4 comes where 3 is due
3p|damaged:4: error: column 2: binary card 3 comes where 4 is due
3{h;d};4G|binary card 3 comes where 5 is due
1d|binary card 2 comes where 1 is due
$d|the binary deck ends before its end card
3s/^\(.\{44\}\)..../\17777/|damaged:3: error: the binary card does not agree with its orthowords
3s/.*/A STRAY CARD/|damaged:3: error: this is no binary card
CASES
}

test_column_50_picks_the_segments_to_punch() {
    { card '' PROGRAM P && card '' SEGMENT P A && card GO HLT && card GO BEGIN &&
        card '' SEGMENT P B '   P' && card GO EXIT && card GO BEGIN; } >deck
    exits 0 hwasm --to cards -o binary deck
    holds err 'segment A of P is not punched'
    exits 0 hwrun binary
    holds err 'exit to Monitor'
}

test_a_card_can_be_booted() {
    # TAC 56, HLT, and HELLO. Each column is upside down: memory has row 9 in the high bit.
    echo '~raw0440 0700 0000 0000 0060 0000 0200 0000 5206 6161 5431 5454' | tr -d ' ' >boot
    exits 0 hwrun -m h400 --boot cards --cards boot --console typed
    same "$(cat typed)" 'HELLO   '

    hwasm --to cards -o binary "$corpus/hanoi/program.ezy"
    exits 2 hwrun -m h400 --boot cards --cards binary
    holds err 'run it without --boot'
}
