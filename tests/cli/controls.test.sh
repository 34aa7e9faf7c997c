# Paper tape, the clock and the timer on the Series 200; lines and IBM's tape on every machine.
# shellcheck source=device_cards.sh
source "$ROOT/tests/cli/device_cards.sh"

# with_area CARD...: the cards, and then AREA of four characters is printed, after ERROR if they
# branch to BAD.
with_area() {
    easycoder "$@" '|B|SHOW' ' BAD|PDT|TEXT,12,02,01' ' SHOW|PDT|AREA,12,02,01' '|H' \
        'C|DC|#1' 'A AREA|DC|@....@' 'C|DC|#1' 'M TEXT|DCW|@ERROR @' >program
}

printed() {
    hwrun "$@" program 2>err | xargs
}

test_paper_tape_goes_both_ways_and_runs_out() {
    unhex 01 02 03 04 05 06 07 >tape
    with_area '|PDT|AREA+2,11,43' '|PDT|AREA+1,11,43,20'
    same "$(printed --paper-tape 0=tape)" 2312
    with_area '|PDT|AREA,11,43' '|PDT|AREA,11,43'
    same "$(printed --paper-tape 0=tape)" 6734
    with_area '|PDT|AREA,11,43' '|PCB|*,00,43,21' '|PCB|*,00,43,20' '|PDT|AREA,11,43'
    same "$(printed --paper-tape 0=tape)" ''
    holds err 'no paper tape left'
}

test_paper_tape_tells_of_bad_parity_and_of_lost_channels() {
    unhex 01 02 03 04 07 >tape
    with_area '|PCB|*,00,43,31' '|PDT|AREA,11,43' '|PCB|BAD,00,43,41'
    same "$(printed --paper-tape 0=tape)" 'ERROR 1234'
    holds err 'the row 003 (octal) has bad parity'
    unhex 01 02 43 04 07 >tape
    same "$(printed --paper-tape 0=tape)" 1234
    holds err 'the row 103 (octal) loses channel 7 or 8'
}

test_a_boot_from_paper_tape_passes_the_leader_and_ends_at_channel_8() {
    # The two records of the disk's boot, without their headers.
    local pack=$ROOT/corpora/h200/disk-boot/pack.dpi
    { unhex 000000 && head -c 75 "$pack" | tail -c 64 && head -c -1 "$pack" | tail -c 19 &&
        unhex 80 01; } >tape
    exits 0 hwrun --boot paper-tape tape --dump 123:1
    same "$(xargs <out)" 'BOOTED FROM DISK 0 000'
    exits 2 hwrun -m h400 --boot paper-tape --paper-tape 1=tape
}

test_the_clock_counts_the_waits_for_devices() {
    # A hundred lines at 650 a minute.
    easycoder ' NEXT|PDT|TIME,11,46' '|PDT|TIME,12,02,01' '|PCB|*,12,02,10' '|A|ONE,COUNT' \
        '|BCE|DONE,COUNT-2,01' '|B|NEXT' ' DONE|H' ' ONE|DCW|1' ' COUNT|DCW|000' 'A TIME|DC|#10' \
        'C|DC|#1' >program
    same "$(hwrun program | sed -n '1p;$p' | xargs)" '00:00:00.0 00:00:09.1'
}

test_a_message_on_the_281_ends_at_a_line_feed() {
    printf '1\n2\n' >line
    with_area '|PCB|*,00,62,25' '|PDT|AREA,11,62' '|PDT|AREA,11,22'
    exits 0 hwrun --line 0=line --line-out 0=sent program
    same "$(cat sent)" 1
    exits 0 hwrun --line 0=line program
    holds err 'what is sent on line 0 is not kept'
    exits 0 hwrun program
    holds err 'nothing more arrives on the line'
}

test_the_h400_leaves_the_line_code_to_the_program() {
    printf 'ANY\377' >line
    easy 'GO|RDP|500|2,4' '|WRP|500|2,4' '|RDP|500|2,151' '32|TAC|A)ARRIVED' >program
    exits 1 hwrun --line 2=line --line-out 2=sent program
    cmp line sent
    holds err ARRIVED
    holds err 'holds 150 characters'
}

test_an_h1400_talks_to_an_h800_which_notices_a_garbled_byte() {
    # H, I, and two blanks, each in twelve bits.
    easy 'GO|WRP|TEXT|1,4' '|EXIT' 'TEXT|CON|O#0030003100150015' >sender
    exits 0 hwrun -m h1400 --line-out 1=line sender
    argus 'START|RF,GF|T|-|-' '|RF,GF|-|-|-' '|PRA|T|C|-' '|STOP|||-' "${TRAPS[@]}" >program
    same "$(printed --line 0=line --console -)" HI
    spoil line 0 ff
    same "$(printed --line 0=line --console -)" 'TRAPPED 0I'
    holds err 'line:offset 0: warning: error on line 0: the byte 377'
    easy 'GO|RDP|500|1,4' '|EXIT' >program
    exits 1 hwrun -m h1400 --line 1=line program
    holds err 'line error, and no instruction in location 29'
}

test_an_h800_that_waits_for_the_line_says_so() {
    argus 'START|RF,GF|T|-|-' '|STOP|||-' "${TRAPS[@]}" >program
    exits 0 hwrun --line 0=/dev/null program
    holds err 'nothing more arrives on the line'
}

test_the_datanet_loses_nothing_of_a_long_or_garbled_message() {
    local program=$ROOT/corpora/ge635/line/program.gmap full
    full=$(printf 'X%.0s' {1..72})
    printf '%s\r\n' "$full" "${full}rest" '' 'A~B' >line
    exits 0 hwrun --line 0=line --line-out 1=sent "$program"
    printf 'NO. %s\n' "1 $full" "2 $full" '3 REST' 4 '5 A?B' | cmp - sent
    holds err 'line:offset 155: warning: error on line 0: the byte 176'
    holds err 'nothing more arrives on line 0'
    sed 's/RDN/RTB/' "$program" >wrong
    exits 1 hwrun --line 0=line wrong
    holds err 'RTB for file L0, which is a line of the DATANET-30'
}

test_a_binary_record_on_a_bcd_drive_is_a_read_error() {
    unhex 81 02 43 04 >odd.p7b
    with_area '|PDT|AREA,11,40,61' '|PCB|BAD,00,40,41'
    same "$(printed --tape 1=odd.p7b --tape-from p7b --set ibm-tape=1)" 'ERROR 1234'
    holds err 'odd parity, and so is not BCD'
    easy 'GO|RDT|500|1' '|EXIT' >program
    exits 1 hwrun --tape 1=odd.p7b --tape-from p7b --set ibm-tape=1 program
    holds err 'location 18'
}

test_a_frame_that_even_parity_cannot_hold_is_a_write_error() {
    with_area "|MCW|#1C12,AREA" '|PDT|AREA,11,00,21' '|PCB|BAD,00,00,41'
    exits 0 hwrun --set ibm-tape=1 --tape-out 1=written program
    holds out ERROR
    holds err 'a blank was written'
    same "$(hex written)" d07b7b7b
    easy 'GO|WRT|H)000001|1,1' '|EXIT' >program
    exits 1 hwrun --set ibm-tape=1 --layout straight program
    holds err 'location 19'
}

test_the_436_1_can_translate_both_ways() {
    # A, plus, 0, blank and minus; then a tape mark.
    unhex f1 30 0a 50 60 8f >input.p7b
    easy 'GO|RDT|500|1' '|RDT|501|1' '|BST||1' '|RDT|502|1' '|WRT|500|2,1' '|WRT|502|2,1' '|EXIT' >program
    exits 0 hwrun --tape 1=input.p7b --tape-from p7b --layout straight --set ibm-tape=1,2 \
        --set ibm-translate --tape-out 2=copy --dump 500:1 program
    same "$(printf %012x "0$(tr -d ' ' <out)")" 1110000d200d
    same "$(hex copy)" f1300a5060508f
    exits 2 hwrun --set ibm-translate program
}

test_the_timer_interrupts_the_same_instruction_when_traced() {
    easycoder '|LCR|ENTRY,66' '|PCB|*,00,06,73,00,00,12' ' IDLE|A|ONE,COUNT' '|B|IDLE' \
        ' TICK|PCB|DONE,00,06,75' '|H' ' DONE|PDT|COUNT-3,12,02,01' '|H' ' ENTRY|DSA|TICK' \
        ' ONE|DCW|1' ' COUNT|DCW|0000' 'C|DC|#1' >program
    exits 0 hwrun --stats program
    holds err ' 0.010'
    [[ $(cat out) == 0[12]?? ]]
    hwrun --trace program 2>/dev/null | cmp - out
}

test_a_paper_tape_that_the_operator_mounts_is_read_from_its_start() {
    unhex 01 02 03 04 05 >first
    unhex 06 07 08 09 00 >second
    with_area '|PDT|AREA,11,43' '|PCB|*,00,43,20' '|H' '|PDT|AREA,11,43'
    printf '%s\n' continue 'mount paper-tape 0 second' continue >script
    same "$(printed --paper-tape 0=first --debug-script script)" 6789
}
