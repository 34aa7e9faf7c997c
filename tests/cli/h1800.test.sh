# The second array of the 1800, and MIT's monitor.

TALLY=$ROOT/corpora/h800/mit-monitor

# deck 'LOCATION|COMMAND|S/C|A|B|C'...: a program in `deck` that starts at its tag GO.
deck() {
    printf '%s\n' "$@" 'Z,SC|SPEC||||GO' '|END' |
        awk -F '|' '{ printf "%-10s%-12s%-1s%-14s%-14s%s\n", $1, $2, $3, $4, $5, $6 }' >deck
}

test_eba_reaches_the_second_array_and_other_loads_leave_it() {
    deck 'GO|EBA||UPPER|ZERO|Z,X1' '|TX||SEVEN|-|1,2' '|EBA||Z,X1|ZERO|SEEN' '|TX||Z,X1|-|Z,X2' \
        '|TX||UPPER|-|2,2' '|STOP||||-' 'UPPER|OCT||-4010 0100' 'ZERO|OCT||0' 'SEVEN|OCT||-7' 'SEEN|OCT||0'
    same "$(hwrun --dump 100102:1 --dump 102:1 --dump SEEN:1 deck | xargs)" \
        '0000000000000007 0000000040100100 0000000040100100'
    same "$(hwrun -m h800 --dump SEEN:1 deck)" 0000000040000100
    exits 2 hwrun -m h800 --dump 100102:1 deck
}

test_a_program_runs_alike_in_the_second_array() {
    deck 'GO|TX||LSUM|-|Z,X1' 'MORE|WA||1,0|ONE|1,0' '|LA||SUM|ONE|MORE' '|STOP||||-' 'SUM|OCT||0' \
        'ONE|OCT||-1' 'LSUM|SPEC||||SUM'
    echo quit | hwrun --debug --dump GO:7 deck >image
    same "$(hwrun -m h1800 deck --image 101000=image --start 101000 --dump SUM:1 --dump 101004:1 | xargs)" \
        '0000000000000000 0000000000000002'
}

test_mt_with_no_count_steps_its_source_once_and_moves_nothing() {
    deck 'GO|MT||N,R0,1|0|T' '|TX||Z,R0|-|SEEN' '|STOP||||-' 'T|OCT||0' 'SEEN|OCT||0' 'Z,R0|SPEC||||GO'
    same "$(hwrun --dump T:2 deck | xargs)" '0000000000000000 0000000000101001'
}

test_another_name_for_a_common_tag_is_common() {
    deck '|PROGRAM||P|ONE' '|SETLOC,1C||512|B0' 'GO|L,READSEG||TWO|ON' 'WORD|OCT||-5' 'T|OCT||0' \
        '|SETLOC,2||1024|B0' 'ALIAS|EQUALS||WORD' '|SEGMENT||P|TWO' '|SETLOC,2||1024|B0' \
        'L,ON|TX||ALIAS|-|T' '|STOP||||-'
    same "$(hwrun --start GO --dump T:1 deck)" 0000000000000005
}

test_the_monitor_runs_one_job_after_another_on_the_day_given() {
    cat "$TALLY/cards.txt" "$TALLY/cards.txt" >cards
    exits 0 hwrun -m h1800 --set monitor=mit --set date=07.20.69 --cards cards "$TALLY/program.argus"
    same "$(cat out)" "$(cat "$TALLY/expected.txt" "$TALLY/expected.txt")"
    same "$(grep -c '^07.20.69$' err)" 2
    exits 2 hwrun --set monitor=mit --set date=1969 "$TALLY/program.argus"
    exits 2 hwrun --set monitor=other "$TALLY/program.argus"
}

test_a_blank_library_has_five_records_and_a_label_is_rewritten_in_place() {
    deck 'GO|TS||-|-|7,2' '|ALF,3||N0000001LIBRARY' '|CC||LABEL|-|LABEL+2' '|TS||-|-|7,195' \
        '|WF,1||LABEL|-|-' '|TS||-|-|7,0' 'LABEL|ALF,2||NEW     LABEL' '|RESERVE||3'
    exits 0 hwrun --set monitor=mit --tape-out 1=library.htap deck
    tapedump library.htap >dump || true # to it, the records after the label are out of order
    same "$(grep -oE 'NEW|LIBRARY|END SY.T|EOFRI' dump | xargs)" 'NEW END SYPT END SYLT EOFRI EOFRI'
}

test_a_service_that_is_lacking_is_named_and_a_stub_stands_in() {
    deck 'PUNCH|ASSIGN||7,191' 'GO|S,PUNCH||GO' '|TS||-|-|7,0'
    exits 1 hwrun --set monitor=mit deck
    holds err 'the monitor lacks PUNCH (address 00700, for --stub), which group 1 calls at address 01000'
    exits 0 hwrun --set monitor=mit --stub 700 deck
}

test_an_unclaimed_tape_and_a_word_in_the_monitor_are_refused() {
    deck 'GO|TS||-|-|7,1' '|RW,3||-|-|-'
    exits 1 hwrun --set monitor=mit deck
    holds err 'the tape has not been claimed'
    deck '|SETLOC||300|B0' 'GO|STOP||||-'
    exits 1 hwrun --set monitor=mit deck
    holds err 'lies in the monitor'
}
