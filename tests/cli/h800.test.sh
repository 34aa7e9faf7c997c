JOBS=$ROOT/corpora/h800

# cards: ARGUS cards from lines of location|command|S/C|A|B|C.
cards() {
    awk -F '|' '{ printf "%-10s%-12s%-1s%-14s%-14s%s\n", $1, $2, $3, $4, $5, $6 }'
}

# mit_lines: the same in the columns of MIT's listings.
mit_lines() {
    awk -F '|' '{ printf " %04d   %-10s %-12s %-14s%-14s%-14s %s\n", NR, $1, $2, $4, $5, $6, $3 }'
}

test_tapecheck_verifies_what_a_program_wrote() {
    exits 0 hwrun --tape-out AC=merged.htap --tape-out 1=sevens.htap "$JOBS/tape-merge/program.argus"
    exits 0 tapecheck --ortho --format tsv merged.htap
    same "$(grep -c $'\t24\tok' out)" $((2 + 100 / 7 + 100 / 11))
    exits 0 tapecheck --ortho --format tsv sevens.htap
    same "$(grep -c $'\t24\tok' out)" $((100 / 7 + 1))
}

test_a_row_with_bad_parity_is_found_by_the_next_read_and_by_cp() {
    hwrun --tape-out AA=reel.htap "$JOBS/scattered-items/program.argus" 2>/dev/null
    unhex ff00 | dd of=reel.htap bs=1 seek=4 conv=notrunc status=none
    cards >check.argus <<'END'
START|RF,AB||RECORD|-|-
|RF,AB||-|-|-
|CP||RECORD+2|T|DONE
|CP||RECORD|T|C,+2
DONE|STOP||||-
|PRA||TEXT+1|C|DONE
U|EVEN
|RESERVE||6
|PRA||TEXT|C|-
TEXT|ALF,2||BAD.READBAD.WORD
T|RESERVE||1
RECORD|RESERVE||20
Z,UTR|SPEC||||U
Z,SC|SPEC||||START
|END
END
    exits 0 hwrun --tape ab=reel.htap --console - check.argus
    same "$(cat out)" $'BAD.READ\nBAD.WORD'
}

test_the_models_differ_in_time() {
    printf '%s\n' '|TX||1|-|2' '|STOP||||-' 'Z,SC|SPEC||||512' '|END' | cards >seven-cycles.argus
    exits 0 hwrun --stats seven-cycles.argus
    holds err '2 instructions, 0.000042 seconds on the original h800'
    exits 0 hwrun --stats -m h1800 seven-cycles.argus
    holds err '0.000014 seconds on the original h1800'
}

test_a_program_needs_somewhere_to_start() {
    printf '%s\n' '|PROGRAM||P|S' 'GO|STOP||||-' '|END,3||P|S' | cards >p.argus
    exits 1 hwrun p.argus
    holds err 'no Z,SC card loads the sequence counter of group 3'
    exits 0 hwrun --start GO p.argus
}

test_programs_and_segments_are_chosen_by_name() {
    local name
    for name in FIRST SECOND; do
        printf '%s\n' "|U,NEWPROG||$name" "|PROGRAM||$name|ONE" '|PRA||T|C|-' '|STOP||||-' "T|ALF||$name" \
            'Z,SC|SPEC||||512' "|SEGMENT||$name|TWO" '|SETLOC||514' '|SEGNAME' "|END||$name|ONE"
    done | cards >two.argus
    same "$(hwrun --console - two.argus 2>err)" 'FIRST   '
    same "$(hwrun --console - --set program=SECOND two.argus 2>err)" 'SECOND  '
    same "$(hwrun --console - --set segment=ONE,TWO two.argus 2>err)" 'TWO     '
    exits 2 hwrun --set segment=THREE two.argus
}

test_mistyped_cards_are_reported_by_file_and_line() {
    exits 1 hwasm -l listing -o object "$JOBS/salvage/program.argus"
    holds err 'series.argus:15: error: column 33: undefined tag THESUN; is it THESUM?'
    holds err 'series.argus:16: error: column 33: Z.SH is no form of address'
    same "$(wc -l <err)" 2
    holds listing '*00012    SHOW SUM   PRD'
    [[ ! -e object ]]
}

test_a_faulty_word_stops_the_run_only_when_it_is_reached() {
    exits 1 hwasm --keep-going -o object "$JOBS/salvage/program.argus" "$JOBS/salvage/driver.argus"
    exits 0 hwrun --keep-going --start DRIVE --dump 'THE SUM:1' object
    same "$(cat out)" "$(cat "$JOBS/salvage/expected.txt")"
    exits 1 hwrun --keep-going --start 'SHOW SUM' object
    holds err 'did not assemble'
    hwdis object >source
    exits 1 hwasm -o again source
}

test_a_word_that_rests_on_a_mistyped_card_is_faulty_too() {
    printf '%s\n' 'ITEM|ASSIGN||1.5' 'GO|TX||ITEM|-|100' '|STOP||||-' '|END' | cards >p.argus
    exits 1 hwrun --keep-going --start GO p.argus
    same "$(grep -c ' error: ' err)" 1
    holds err 'did not assemble'
}

test_a_driver_has_its_own_tags_in_either_order() {
    printf '%s\n' '|PROGRAM||OLD|MAIN' '|SETLOC,1||100|B0' 'ADD|DA|S|ONE|SUM|SUM' 'ONE|DEC||+1' \
        'SUM|DEC||+40' '|END||OLD|MAIN' '|ENDARGUS' | cards >old.argus
    printf '%s\n' '|PROGRAM||TRY|IT' 'GO|TS|C|ONE|SUM|ADD' '|STOP||||-' 'ONE|DEC||+100' \
        'Z,SC|SPEC||||GO' '|END||TRY|IT' | cards >driver.argus
    same "$(hwrun --dump SUM:1 old.argus driver.argus 2>err)" 7400000000000401
    same "$(hwrun --dump SUM:1 driver.argus old.argus 2>err)" 7400000000000401
}

test_only_common_tags_pass_from_file_to_file() {
    mkdir src
    {
        echo 'L      @GENERAL'
        printf '%s\n' '|SETLOC,1C||0|B1' 'SHARED|PR' '|SETLOC,2||64|B1' 'PRIVATE|PR' | mit_lines
    } >src/one.argus
    {
        echo 'L      @PARTICULAR'
        echo ' 0370  *         DELETE THRU 375'
        printf '%s\n' '|SETLOC,2||64|B1' '|TX||SHARED' '|TX||PRIVATE' | mit_lines
    } >src/two.argus
    printf '$%s\n' 'one.argus   # 1' two.argus >src/list.argus
    exits 1 hwasm -o object src/list.argus
    same "$(cat err)" 'hwasm: src/two.argus:5: error: column 33: undefined tag PRIVATE'
}

test_includes_stay_within_the_folder_and_end() {
    mkdir src
    echo '|PR' | mit_lines >outside.argus
    ln -s ../outside.argus src/link.argus
    mkfifo src/pipe.argus
    printf '$%s\n' ../outside.argus "$PWD/outside.argus" link.argus absent.argus pipe.argus list.argus \
        >src/list.argus
    exits 1 hwasm -o object src/list.argus
    same "$(grep -c "not a file in the source's folder" err)" 3
    holds err 'cannot include absent.argus'
    holds err 'not a regular file'
    holds err 'files may be included'
}

test_a_saved_job_keeps_what_is_included() {
    mkdir -p src/parts taken
    printf '$%s\n' parts/one.argus >src/list.argus
    printf '$%s\n' two.argus >src/parts/one.argus
    printf '%s\n' '|SETLOC,2||64|B1' 'Z,SC|SPEC||||GO' \
        'GO|PRA||TEXT|C|-' '|STOP||||-' 'TEXT|ALF,1||INCLUDED' | mit_lines >src/parts/two.argus
    exits 0 hwrun --save-job job src/list.argus
    exits 0 hwrun --save-job src src/list.argus
    cp -r src/parts taken
    echo R >>taken/parts/two.argus
    exits 2 hwrun --save-job taken src/list.argus
    holds err 'taken/parts/two.argus: the saved job would read this in place of src/parts/two.argus'
    exits 3 hwrun --max-steps 1 --save-job failed src/list.argus
    [[ ! -e failed && ! -e taken/list.argus ]]
    exits 2 hwrun --print src/parts/two.argus src/job.xml
    mv src moved
    exits 0 hwrun job/job.xml
    holds err INCLUDED
    exits 0 hwrun moved/job.xml
}

test_macros_that_multiply_are_cut_short() {
    printf '%s\n' '|MACRODEF' '|P,M' '|P,M' '|P,M' '|P,M' '|P,M' '|FINIS' '|P,M' '|END' | cards >p.argus
    exits 1 hwasm -m h800 -o object p.argus
    holds err 'macro routines'
}

test_a_listing_gives_back_its_cards_exactly() {
    local job
    for job in payroll floating-point eight-programs; do
        hwasm -l listing -o object "$JOBS/$job/program.argus" 2>err
        list2deck listing | cmp - <(sed '/ENDARGUS/q' "$JOBS/$job/program.argus")
    done
}

test_a_listing_in_honeywells_own_form_is_read() {
    {
        echo 'PAYROLL  MAIN'
        echo 'E LINE NO LOCATION   OPERATION   S A ADDRESS     B ADDRESS     C ADDRESS      B LOC'
        printf '%-1s%-8s %-10s %-12s%-1s %-42s %-34s %s\n' \
            '*' 00010000 START TX C 'ONE           -             TWO' 00512 IDENT \
            '' '' '' '   TS' '' START '00 00020000' '' \
            '' 00020000 ONE DEC '' +1,+2 00513 '' \
            '' 00020000 '' '' '' '' 00514 ''
        printf ' %-23s%s\n' 00030000 'R, A REMARK'
    } >listing
    same "$(list2deck listing)" "$(printf '%-65s%s\n' \
        'START     TX          CONE           -             TWO' 00010000IDENT \
        'ONE       DEC          +1,+2' 00020000)"$'\nR, A REMARK'
}

test_a_listing_of_mits_layout_gives_honeywells_cards() {
    exits 1 hwasm -l listing -o object "$JOBS/salvage/program.argus"
    list2deck listing >deck
    holds deck 'SQUARES   DM          CTHE LIMIT     THE LIMIT     -             00003'
    exits 0 hwrun --keep-going --start DRIVE --dump THESUM:1 deck "$JOBS/salvage/driver.argus"
    cmp out "$JOBS/salvage/expected.txt"
}

test_a_punched_deck_runs_like_its_text() {
    deckconv --code h800 --to cbn "$JOBS/payroll/program.argus" >deck
    hwrun deck 2>err | cmp - "$JOBS/payroll/expected.txt"
}

test_a_trace_spells_instructions_as_argus_does() {
    exits 0 hwrun --trace "$JOBS/unprogrammed-transfers/program.argus"
    holds err 'RB,AA     01050 - -'
}
