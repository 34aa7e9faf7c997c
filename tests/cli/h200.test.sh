# shellcheck source=objects.sh
source "$ROOT/tests/cli/objects.sh"
jobs=$ROOT/corpora/h200

# card MARK+TAG OPERATION OPERANDS: the first argument begins in column 7.
card() {
    printf '      %-8s%-6s%s\n' "$1" "$2" "${3:-}"
}

greeting() {
    card '' PROG "$1"
    card '' ORG 1340
    card '' ADMODE 3
    card ' START' CAM 00
    card '' PDT TEXT,11,02,01
    card '' B '(139)'
    card 'M TEXT' DCW "@$1 HERE @"
    card '' END START
}

test_a_deck_runs_after_a_trip_through_tape_in_any_deck_format() {
    local format
    for format in text pcd simh; do
        deck2tape "$jobs/digits-of-pi/program.ezc" | tape2deck --to "$format" | hwrun >printed
        cmp printed "$jobs/digits-of-pi/expected.txt"
    done
    deckconv --code h200 --to pcd "$jobs/digits-of-pi/program.ezc" | hwrun >printed
    cmp printed "$jobs/digits-of-pi/expected.txt"
}

test_a_reel_that_the_h400_writes_is_read_through_the_204a() {
    hwrun --tape-out 1=reel.htap "$jobs/h400-reel/writer.ezy"
    cmp reel.htap "$jobs/h400-reel/reel.htap"
    tapeconv --to tap -o reel.tap reel.htap
    sed 's/,11,45,/,11,40,/' "$jobs/h400-reel/program.ezc" | hwrun --tape 1=reel.tap >printed
    cmp printed "$jobs/h400-reel/expected.txt"

    unhex 55 | dd of=reel.htap bs=1 seek=62 conv=notrunc status=none
    exits 0 hwrun --tape 1=reel.htap "$jobs/h400-reel/program.ezc"
    same "$(sed -n 2p out)" 'DAMAGED RECORD'
    holds err 'read error on tape 1'
}

test_the_204a_writes_a_reel_that_checks() {
    {
        card '' ADMODE 3
        card ' START' HA DATA,ORTHO
        card '' PDT DATA-7,11,05,21
        card '' H
        card ' DATA' DCW @EIGHT+8.@
        card ' ORTHO' DCW '#16B-1'
        card C DC '#1'
        card '' END START
    } >write.ezc
    hwrun --tape-out 1=reel write.ezc
    tapecheck --ortho reel
    tapedump reel >dump
    holds dump 'EIGHT+8.'
}

test_half_inch_tape_may_come_in_any_container() {
    local format
    for format in tap e11 tpc p7b aws het; do
        tapeconv --to "$format" -o east "$jobs/tape-merge/east.mti"
        tapeconv --to "$format" -o west "$jobs/tape-merge/west.mti"
        hwrun --tape 1=east --tape 2=west "$jobs/tape-merge/program.ezc" >printed
        cmp printed "$jobs/tape-merge/expected.txt"
    done
}

# Banner 54, length 34, no backspaces, header length 24, revision, name, segment and visibility A;
# then point at 1340, load H with a word mark, start at 1340.
test_a_binary_run_tape_record_has_the_loaders_layout() {
    { card '' PROG AB && card '' ORG 1340 && card '' H && card '' END 1340; } >halt.ezc
    hwasm --to tape --set unlabelled -o halt.mti halt.ezc
    same "$(head -c 34 halt.mti | od -An -v -to1 -w34 | sed 's/ 0/ /g')" \
        ' 54 00 00 42 00 00 30 00 00 00 21 22 15 15 15 15 00 01 40 00 00 00 00 00 60 00 24 74 21 45 61 00 24 74'
    same "$(wc -c <halt.mti)" 251
}

test_binary_decks_and_tapes_run_and_disassemble() {
    local job form
    for job in digits-of-pi overlays supervisor automaton; do
        for form in 'cards' 'cards --punch-format pcd' 'tape' 'tape --tape-format tap'; do
            # shellcheck disable=SC2086 # the form is several words
            hwasm --to $form -o binary "$jobs/$job/program.ezc"
            hwrun binary | cmp - "$jobs/$job/expected.txt"
            hwasm -o first.obj binary
            hwdis binary | tee source | hwasm -o second.obj
            same_words first.obj second.obj
        done
    done
    holds source 'BBE   L'
    holds source 'ADMODE2'
}

test_data_cards_may_follow_a_binary_deck() {
    hwasm --to cards "$jobs/payroll/program.ezc" | cat - "$jobs/payroll/cards.txt" | hwrun >printed
    cmp printed "$jobs/payroll/expected.txt"
}

test_a_program_is_chosen_from_a_binary_deck_by_name() {
    { greeting FIRST | hwasm --to cards && greeting SECOND | hwasm --to cards; } >both
    same "$(hwrun both)" 'FIRST HERE'
    same "$(hwrun --set program=second both)" 'SECOND HERE'
    exits 2 hwrun --set program=third both
}

test_a_segment_is_called_by_name_through_the_communication_area() {
    {
        card '' PROG CALLER
        card '' ORG 1340
        card '' ADMODE 3
        card ' CALL' MCW @ZZ@,75
        card '' B 130
        card '' EX CALL
        card ' WRONG' H
        card '' EX WRONG
        card '' SEG ZZ
        card ' RIGHT' H 0,5
        card '' NOP
        card '' END RIGHT
    } >call.ezc
    exits 0 hwrun call.ezc
    holds err 'BAR 5'
    sed -i 's/@ZZ@/@YY@/' call.ezc
    exits 1 hwrun call.ezc
    holds err 'no segment is named CALLERYY'
}

test_a_damaged_binary_medium_is_refused() {
    hwasm --to cards -o deck "$jobs/payroll/program.ezc"
    sed 3d deck >gap
    exits 1 hwrun gap
    holds err 'gap:3: error: column 2: a record is missing'
    head -n 4 deck >short
    exits 1 hwrun short
    holds err 'short:4: error: the deck ends before'

    hwasm --to tape -o tape "$jobs/payroll/program.ezc"
    { head -c 502 tape && tail -c +754 tape; } >gap
    exits 1 hwrun gap
    holds err 'record 3'
    head -c 502 tape >short
    exits 1 hwrun short
    holds err 'ends before'
}

test_a_tape_boots_past_its_label() {
    {
        unhex 01 18 14 29 0d c0
        hwrun --max-steps 1 --dump 100:33 "$jobs/card-boot/boot.ezc" >dump || [[ $? == 3 ]]
        while read -r position; do
            unhex "$(printf %02x $((8#$position & 63)))"
        done <dump
        unhex c0
    } >boot.mti
    same "$(hwrun -m h200 --boot tape --start 100 --tape 0=boot.mti --cards - <<<'FROM TAPE')" 'FROM TAPE'
    exits 2 hwrun -m h200 --boot tape
    holds err 'nothing to boot'
}

test_faults_name_the_address_and_the_card() {
    { card '' PROG RUNOFF && card '' ORG 500 && card ' START' MCW 400,300 && card '' H && card '' END START; } >runoff.ezc
    exits 1 hwrun runoff.ezc
    holds err 'runoff.ezc:3: no word mark'
    holds err 'at address 000764 (card 3: START MCW 400,300)'
    exits 1 hwrun -m h120 "$jobs/digits-of-pi/program.ezc"
    holds err 'the h120 lacks the instruction D'
}

test_macro_faults_are_told_at_the_call() {
    {
        card '' PROG TWO
        card '' MCW %01,%02
        card '' END
        card '' PROG AGAIN
        card '' AGAIN
        card '' AGAIN
        card '' END
    } >library
    { card '' PROG USER && card '' TWO 1 && card '' TWO 1,NONE && card '' AGAIN && card '' END; } >user.ezc
    exits 1 hwasm --library library user.ezc
    holds err 'user.ezc:2: error: column 21: the routine needs parameter 02'
    holds err 'user.ezc:3: error: column 23: undefined tag NONE'
    holds err 'user.ezc:4: error: column 15: macro calls are nested more than 16 deep'
}

test_the_listing_has_a_cross_reference_and_gives_back_the_deck() {
    hwasm --library "$jobs/hanoi/stack.ezc" -l listing -o /dev/null "$jobs/hanoi/program.ezc"
    list2deck listing | cmp - "$jobs/hanoi/program.ezc"
    greeting HELLO | hwasm -l - >listing
    holds listing '      5 0002476    1342 W- 66 002511 11 02 01'
    holds listing 'TEXT    0002511    1353       7      5'
}

test_an_original_listing_gives_back_its_cards() {
    printf '%-64s%s\n' '01010         PROG  OLD' '' '01020  START  H' '000000  45' '01030         END   START' 000001 >old
    same "$(list2deck old)" "$(cut -c 1-62 old | sed 's/ *$//')"
}

test_hsm_dumps_in_the_manuals_form() {
    { card '' ORG 128 && card ' START' H && card L DCW @JOHN@ && card '' HSM 128,132 && card '' END START; } >dump.ezc
    same "$(hwrun -m h200 dump.ezc)" ''
    same "$(hwrun -m h200 --set hsm dump.ezc)" "$(printf '%-43s %s\n%s' '0000200 NJOHN' 4541463045 '        13')"
}

test_the_end_of_the_form_is_sensed_when_it_has_a_length() {
    {
        card '' PROG FORM
        card '' REP 3
        card '' PDT TEXT,11,02,21
        card '' H
        card 'M TEXT' DCW '@X @'
        card '' END 0
    } >form.ezc
    same "$(hwrun form.ezc)" $'X\nX\nX'
    same "$(hwrun --set form-lines=1 form.ezc)" $'X\nX\n\fX'
}
