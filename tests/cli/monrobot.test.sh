test_every_bad_line_is_named() {
    printf '%s\n' 'start 010' '010 S301000A' '400 00000000' 'show 020 010' 'input 4 01' \
        'start 011' '3XX 00000000 00000000' >bad.mon
    exits 1 hwrun -m monrobot bad.mon
    for line in 2 3 4 5 6 7; do
        holds err "bad.mon:$line: error:"
    done
}

test_a_start_is_required() {
    echo '010 S301S380' >program.mon
    exits 1 hwrun -m monrobot program.mon
    holds err 'start'
    exits 0 hwrun --start 010 program.mon
    same "$(cat out)" 1
}

test_start_after_a_halt_runs_the_right_half() {
    printf '%s\n' 'start 010' '010 0000s302  # lower case is folded' >program.mon
    same "$(hwrun --resume 1 program.mon)" 2
}

test_unassigned_codes_and_absent_equipment_are_faults() {
    for word in U0070000 26000000 V8000000 40000000; do
        printf '%s\n' 'start 010' "010 $word" >program.mon
        exits 1 hwrun program.mon
        holds err 010
    done
}

test_the_parity_bit_enters_with_a_row_unless_the_instruction_drops_it() {
    printf '%s\n' 'start 010' 'show 020 022' '010 2400T020 2401T021 2400T022 24000000' >program.mon
    unhex 13 13 03 >tape.bin
    exits 0 hwrun --paper-tape 2=tape.bin program.mon
    same "$(cat out)" $'020 00000043\n021 00000003\n022 80000003'
    holds err 'no more input on device 2'
}

test_disassembly_gives_the_same_program() {
    for program in "$ROOT"/corpora/monrobot/*/program.mon; do
        hwdis "$program" >first.mon
        hwdis first.mon | cmp - first.mon
    done
    hwdis "$ROOT/corpora/monrobot/ledger/program.mon" >ledger.mon
    hwrun ledger.mon | cmp - "$ROOT/corpora/monrobot/ledger/expected.txt"
    holds ledger.mon '010 4000V005  # -> CR 00; CA 005'
    holds ledger.mon '1S3 00000001  # data 1'
}

test_a_listing_gives_back_its_text() {
    local program=$ROOT/corpora/monrobot/primes/program.mon
    hwasm "$program" -l listing -o object
    list2deck listing | hwrun | cmp - "${program%/*}/expected.txt"
}
