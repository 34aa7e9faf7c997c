# The Monrobot's Symbolic Assembly Program. The codes are worked from the report's instruction list.

# words LINE...: what those lines assemble to, from 040 on.
words() {
    printf '%s\n' "$@" >program.sap
    hwasm --language sap -o object program.sap
    hwdis object | awk '$1 != "start" { print $2 }' | xargs
}

test_every_operation_has_its_code() {
    same "$(words ' A 3XX' ' S 001' ' M 123' ' D 200' ' J 010' ' JZ 011' ' JN 012' ' JM 360' \
        ' XT 02S' ' K 5' ' LD 1' ' RD 2' ' L 3' ' R 4' ' LC 6' ' RP 8' ' N' ' STOP' ' CA 000' ' T 007' \
        ' XC 004' ' C 006' ' C 005' ' ONES' ' I 4' ' OR W' ' OS 23T' ' G 5SX0')" \
        'X3XXW001 51231200 30106011 70123760 X42SU410 80018802 90049808 8U209U80 S1000000 V000T007 U004U500 S000U400 2400SW7X S33T5SX0'
}

test_a_name_begins_a_word_and_literals_and_variables_follow_the_program() {
    same "$(words ' ca /d10  lower case, and a comment' $'AGN\tA\t/HS' ' T SUM' ' S TWO' 'TWO /D-2' ' J AGN')" \
        'V045S100 X045T046 W043S100 XXXXXXXW 30410000 0000000S 00000000'
}

# TOTAL is 13 26 13 31 23 in six bits; A, figures, 1, space is 24 27 29 4 in five.
test_characters_are_packed() {
    same "$(words ' N' ' /FTOTAL' ' /TA1_' ' /D999999999')" 'S100S100 13993U63 000U6XS4 3T9SU9XX'
}

test_corrections_count_in_the_uncorrected_program() {
    local program=('ONE G 0001' ' G 0002' ' FOO' 'TWO G 0004' ' G 0005')
    same "$(words "${program[@]}" '*I ONE 0' ' G 000S' ' G 000T' '*E ONE 2' '*R TWO 1' ' G 000U' ' J TWO')" \
        '0001000S 000T0002 0004000U 30420000'
    printf '%s\n' ' OS 201' 'OUT OS 202' >program.sap
    printf '%s\n' '*R OUT 0' ' OS 203' >corrections.sap
    same "$(hwrun program.sap corrections.sap)" 13
}

test_every_bad_line_is_named() {
    printf '%s\n' 'TOP N' 'TOP N' '2ND N' 'LONGER N' ' ADD 001' ' A' ' A 04' ' J TQP' ' L 9' ' XC 007' \
        ' I 6' ' OS 380' ' G 123' ' A /D1234567890' ' A /H1A' ' A /FSEVENS' ' A /TA1A1' ' A /Q1' ' C 004' \
        '*X TOP 0' '*E NON 0' '*E TOP 99' '*I TOP 0' >bad.sap
    exits 1 hwasm --verbose --language sap -o object bad.sap
    for line in {2..23}; do
        holds err "bad.sap:$line: error:"
    done
}

test_the_limits_of_the_drum_and_of_the_original_are_told() {
    seq -f ' A /D%g' 84 >program.sap
    exits 0 hwasm -o object program.sap
    holds err ':84: warning: column 4: the original assembler took only 83 literals'
    seq -f '5%g N' 233 >program.sap
    exits 0 hwasm -o object program.sap
    holds err ':233: warning'
    printf ' N\n%.0s' {1..1870} >program.sap
    exits 0 hwasm -o object program.sap
    echo ' N' >>program.sap
    exits 1 hwasm -o object program.sap
    holds err 'does not fit'
}

test_the_listing_has_the_code_and_the_table() {
    printf '%s\n' 'TOP CA /D17' ' J TOP' >program.sap
    hwasm -o object -l listing program.sap
    holds listing '00002  040 B 3040       J TOP'
    holds listing '041   /H00000011'
    list2deck listing | cmp - program.sap
}

test_a_listing_is_proofread() {
    printf '%s\n' 'TOP CA /D17' ' J TOP' >program.sap
    hwasm -o object -l listing program.sap
    exits 0 list2deck --check listing
    holds err '2 agree, 0 disagree'
    sed -i 's/B 3040/B 3X40/' listing
    exits 1 list2deck --check listing
    holds err 'the listing has B3X40, and the card gives B3040'
}
