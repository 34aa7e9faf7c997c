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

test_input_drops_the_parity_bit_and_can_mark_the_end_of_a_line() {
    printf '%s\n' 'start 010' 'show 020 025' \
        '010 2400T020 2401T021 2400T022 2400T023 2401T024 2401T025 24000000' >program.mon
    unhex 13 13 03 80 80 91 >tape.bin
    exits 0 hwrun --paper-tape 2=tape.bin program.mon
    same "$(cut -c5- out | xargs)" '00000003 00000003 80000003 00000080 80000081 00000081'
    holds err 'no more input on device 2'
}

test_every_row_can_be_copied_with_its_own_parity() {
    printf '%s\n' 'start 010' '010 28007012 90013013 90019401 U005S8XX 30100000' >program.mon
    unhex "$(printf %02x {0..255})" >tape.bin
    exits 0 hwrun --paper-tape 3=tape.bin --paper-tape-out 3=copy.bin program.mon
    cmp tape.bin copy.bin
}

test_a_decimal_shift_that_the_machine_got_wrong_draws_a_warning() {
    printf '%s\n' 'start 010' '010 U4008001' >program.mon
    exits 0 hwrun program.mon
    lacks err warning
    printf '%s\n' 'start 010' '010 U4008801' >program.mon
    exits 0 hwrun program.mon
    holds err '8801 shifts a negative number'
}

# copier FROM TO: a program that copies one device to others, given their digits D.
copier() {
    printf '%s\n' 'start 010' "010 2${1}00T005 S${2}7X3010" >program.mon
}

test_a_card_is_read_and_punched_a_column_at_a_time() {
    local text='0123456789 ABCDEFGHI JKLMNOPQR STUVWXYZ &-/.,$%#@*<'
    printf '%s\n' "$text" "$(printf %080d 7)" >deck
    copier 8 8
    exits 0 hwrun --cards deck --punch copy program.mon
    lacks err warning
    cmp deck copy
    copier 4 8
    echo 'A0 /$' >deck
    exits 0 hwrun --set card-device=2 --cards deck --paper-tape-out 3=rows program.mon
    same "$(hex rows)" "612010314a$(printf '10%.0s' {1..75})"
    exits 2 hwrun --set card-device=1 program.mon
}

test_what_the_couplers_cannot_translate_is_told() {
    echo '1=' >deck
    printf '%s\n' 'start 010' '010 28002800 S91VS901' 'show 006 006' >program.mon
    exits 0 hwrun --cards deck --punch copy program.mon
    same "$(cat out copy)" $'006 80000000\n 1'
    holds err 'no code for 6-8 in column 2'
    holds err 'no holes for code 1V'
}

test_the_teletype_changes_case_for_its_keys_and_its_printing() {
    local text="THE QUICK BROWN FOX JUMPS OVER 1234567890 LAZY DOGS: -?\$&#'().,;/\""
    echo "$text" >keys
    copier 2 6
    exits 0 hwrun --set five-track=1,2 --keyboard keys --paper-tape-out 2=rows program.mon
    same "$(cat out)" "$text"
    echo 'r2d' >keys
    exits 0 hwrun --set five-track=1,2 --keyboard keys --paper-tape-out 2=rows program.mon
    same "$(hex rows)" 0a1b191f120208
    echo '%' >keys
    exits 1 hwrun --set five-track=1 --keyboard keys program.mon
    holds err 'the Teletype has no key'
    exits 2 hwrun --set five-track=1,4 program.mon
}

test_a_five_track_reader_sets_the_sign_by_parity_and_tells_of_other_tracks() {
    printf '%s\n' 'start 010' 'show 020 021' '010 2400T020 2400T021 24000000' >program.mon
    unhex 10 18 >tape.bin
    exits 0 hwrun --set five-track=2 --paper-tape 2=tape.bin program.mon
    same "$(cat out)" $'020 00000010\n021 80000018'
    lacks err warning
    unhex 61 >tape.bin
    exits 0 hwrun --set five-track=2 --paper-tape 2=tape.bin program.mon
    holds err 'holes in others'
}

# A leader, the start code, address 010, S301 0000 and S302 0000, and the end code.
PROGRAM_TAPE='1010 ef 1020 587001101010 587002101010 d0 1010'

test_a_program_tape_boots() {
    unhex "$PROGRAM_TAPE" >tape
    same "$(hwrun -m monrobot --boot paper-tape <tape)" 1
    same "$(hwrun -m monrobot --boot paper-tape --start 011 --paper-tape 2=tape)" 2
    hwdis -m monrobot --boot paper-tape tape >program.mon
    holds program.mon '011 S3020000'
    exits 2 hwrun -m monrobot --boot cards tape
    exits 2 hwrun -m monrobot --boot paper-tape --paper-tape 3=tape
}

test_a_bootstrap_tape_boots() {
    unhex 0000 1a131001 1a131002 8001 1a131013 10101010 0000 >tape
    exits 0 hwrun -m monrobot --boot paper-tape --start 100 tape
    same "$(cat out)" 123
    exits 0 hwrun -m monrobot --boot paper-tape --dump 3W7:1 tape
    holds out S3030000
    holds err 'halt at address 3X0'
}

# boot_fails HEX TEXT
boot_fails() {
    unhex "$1" >tape
    exits 1 hwrun -m monrobot --boot paper-tape tape
    holds err "$2"
    same "$(cat out)" ''
}

test_a_damaged_boot_tape_is_not_run() {
    boot_fails "${PROGRAM_TAPE/587002/587003}" 'row 14: the row has even parity'
    boot_fails "${PROGRAM_TAPE% d0*}" 'ends before the program does'
    boot_fails "${PROGRAM_TAPE/587002/5802}" 'within a word'
    boot_fails "${PROGRAM_TAPE/ef/10}" 'without a start code'
    boot_fails "${PROGRAM_TAPE/ 1020 / 4020 }" large-drum
    boot_fails 'ef 1020 d0' 'no words'
    boot_fails '1a131001 1a131002 8001 1a1310 8001' 'eight digits'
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
