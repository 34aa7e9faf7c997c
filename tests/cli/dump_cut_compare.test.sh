# tapedump, tapecut and tapecmp.
# shellcheck source=tests/cli/tape_bytes.sh
source "$ROOT/tests/cli/tape_bytes.sh"

# Records: 1 label; 2-6 STOCK; 7-10 PAYROL; 11 end of information; 12 dummy.
make_reel() {
    printf '%s\n' '001 BOLT' '002 NUT' '003 WASHER' >stock
    printf '%s\n' SMITH JONES >payroll
    deck2tape --reel R7 --name STOCK --name PAYROL stock payroll -o reel
}

# one_record OCTAL...: a tape of those words and their orthowords.
one_record() {
    printf '<tape xmlns="urn:orthotools:descriptors"><record><octal>%s</octal>' "$*"
    printf '<orthowords/></record></tape>'
}

line_of_word() {
    tapedump --per-line 1 "${@:2}" | awk -v word="$1" '$1 == word { $1 = ""; print substr($0, 2) }'
}

test_dump_shows_each_view() {
    one_record 7400000000044064 0000000000000031 2122230102031515 | tapeconv >tape
    same "$(line_of_word 1 --view octal tape)" 7400000000044064
    same "$(line_of_word 1 --view hex,decimal tape)" "F00000004834 +00000004834"
    same "$(line_of_word 2 --view decimal,integer tape)" "-00000000019 25"
    same "$(line_of_word 3 --view char tape)" ABC123
    # Figure XII-3: of the bits F000, each of the first two rows takes two.
    exits 0 tapedump --view rows tape
    holds out "      1     1  1 11......  C0"
    holds out "      2     1  1 11......  C0"
    same "$(tapeconv --to tap tape | line_of_word 1 --layout straight --view hex)" C0C00000610C
}

test_dump_shows_instructions() {
    # Operation code 64 is MPY, and the addresses are 100, 200 and 300.
    one_record 6400014403100454 | exits 0 tapedump --view instructions
    holds out "MPY 100/200/300"
    unhex "$(R 'no words')" | exits 2 tapedump --view instructions
    holds err "--ortho insists"
}

test_dump_shows_other_tapes_by_the_row() {
    unhex "$(R Hello) $(M)" | exits 0 tapedump
    holds out "48 65 6C 6C 6F"
    holds out Hello
    holds out "record 2, offset 14: tape mark"
    unhex "$(frame c8c5d3d3d6f1)" | tapedump --ebcdic >out
    holds out HELLO1
    unhex 11120102c0 | tapedump --from mti >out
    holds out "21 22 01 02"
    holds out AB12
    unhex f172500a41 | tapedump --from p7b >out # BCD
    holds out "AB 01"
    unhex f14b0c5c30 | tapedump --from p7b | holds - 'A#@%&'
    unhex f14b0c5c30 | tapedump --from p7b --code bcd | holds - "A='(+"
}

test_dump_points_at_damage_and_exits_1() {
    make_reel
    tapehurt bit:4 lost:8 <reel >hurt
    exits 1 tapedump hurt
    holds out "file 1 STOCK: data, 13 words; it has bad parity"
    holds out "file 2 PAYROL: data, 77 rows"
    same "$(grep -c '^ *[0-9a-z]*! ' out)" 1
    exits 0 tapedump --records 1-3 hurt
}

test_list_names_the_files() {
    make_reel
    exits 0 tapedump --list reel
    same "$(awk 'NR > 1 { $1 = $1; print }' out)" "1 STOCK 2 6 3 234 0 0
2 PAYROL 7 10 2 156 0 0
reel: htap, reel R7, 12 records, 0 tape marks"
    tapehurt drop:4 bit:8 <reel | exits 1 tapedump --list
    same "$(awk 'NR == 2 || NR == 3 { print $2, $7, $8 }' out)" $'STOCK 0 1\nPAYROL 1 0'
}

chosen() {
    tapedump --headings "$@" | sed 's/record \([0-9]*\),.*/\1/' | paste -sd ' '
}

test_selection() {
    make_reel
    same "$(chosen --file payrol reel)" "7 8 9 10"
    same "$(chosen --file 1 --records 4- reel)" "4 5 6"
    same "$(chosen --records -2,5,11- reel)" "1 2 5 11 12"
    same "$(chosen --key nut --key JONES reel)" "4 9"
    same "$(chosen --key WASHER reel)" 5 # across two words
    same "$(chosen --key 2=00 --file STOCK reel)" "3 4 5"
    same "$(chosen --key 2=0o0000.2 reel)" 4
    same "$(chosen --key 1=0xC04 reel)" "1 2 6 7 10 11 12"
    same "$(chosen --start-key NUT --stop-key SMITH reel)" "4 5 6 7 8"
    same "$(chosen --invert --records 2-11 reel)" "1 12"
    exits 1 tapedump --key ABSENT reel
    holds err "no record meets"
    exits 2 tapecut --file ABSENT reel -o made
    holds err "there is no file ABSENT"
    [[ ! -e made ]]
    local bad
    for bad in 0 5-3 '1,' x '' 1-2-3; do
        exits 2 tapecut --records "$bad" reel
    done
    exits 2 tapecut --key 0o8 reel
}

test_cutting_a_file_gives_a_sound_labelled_tape() {
    make_reel
    tapecut --file PAYROL reel | cmp - <(deck2tape --reel R7 --name PAYROL payroll)
    tapecut --invert --file 2 reel | cmp - <(deck2tape --reel R7 --name STOCK stock)
    same "$(tapecut --raw --file PAYROL reel | records -)" "6 13 13 6"
    tapecut --keep-labels --invert --key NUT reel >part
    tapecheck -q part
    same "$(tape2deck --file STOCK part)" $'001 BOLT\n003 WASHER'
}

test_joining() {
    make_reel
    deck2tape --reel R7 --name STOCK stock --to aws -o one
    deck2tape --reel R8 --name PAYROL payroll -o two
    exits 0 tapecut one two
    holds err "this label and the end of the reel before it are left out"
    tapeconv --to aws reel | cmp - out
    tapecut --raw two two | cmp - <(cat two two)
}

test_renumbering_hides_no_gap() {
    make_reel
    tapehurt drop:8 <reel | exits 1 tapecut --file PAYROL
    mv out cut
    exits 1 tapecheck cut
    holds out "1 record is missing"
}

test_cutting_an_unlabelled_tape() {
    unhex "$(R one) $(M) $(R two) $(R three 8) $(M) $(R four) $(M) $(M)" >a.tap
    same "$(tapecut --file 3 a.tap | hex)" "$(R four)$(M)$(M)"
    same "$(tapecut --key our a.tap | hex)" "$(R four)"
    exits 1 tapecut --file 2 a.tap
    same "$(hex out)" "$(R two)$(R three 8)$(M)"
    tapeconv --allow-loss --big-endian --to tap a.tap >big
    exits 1 tapecut big
    cmp out big
}

test_patches_renew_the_orthowords() {
    make_reel
    sed -i 's/002 NUT/002 SCREWS/' stock
    tapecut --patch '4:2=002 screws' reel |
        cmp - <(deck2tape --reel R7 --name STOCK --name PAYROL stock payroll)
    one_record 0123456701234567 0000000000000000 | tapeconv --to tap >tape
    tapecut --patch 1:1=0o77.............0 --patch 1:2=0xF00000000001 tape |
        cmp - <(one_record 7723456701234560 7400000000000001 | tapeconv --to tap)
    tapegen --end-word --records 1 --words 5 | tapecut --patch 1:3=H800 >patched
    exits 0 tapedump patched
    holds out "end  5240035673556735"
}

test_a_patch_that_cannot_be_made_leaves_no_output() {
    local patch
    make_reel
    for patch in 4:12=X 4:11=NINECHARS 13:1=X '4:2=€' 4:0=X 4:2=0o12 4:X 0:1=X; do
        exits 2 tapecut --patch "$patch" reel -o made
        [[ ! -e made ]]
    done
    unhex "$(R foreign)" | exits 2 tapecut --patch 1:1=X
}

test_a_patch_does_not_vouch_for_damage() {
    make_reel
    tapeconv --to tap reel >reel.tap
    cp reel.tap hurt
    poke hurt 140 ff # the second word of record 3
    exits 2 tapecut --patch 3:5=X hurt
    holds err "does not pass its checks once patched"
    tapecut --patch '3:2=001 BOLT' hurt | cmp - reel.tap
    tapecut --force --patch 3:5=X hurt | tapecheck -q
}

test_compare_across_containers() {
    local format
    make_reel
    for format in htap tap tpc aws het xml; do
        tapeconv --to "$format" reel | exits 0 tapecmp reel
        same "$(cat out err)" ""
    done
    unhex 010203c0c0 >a.mti
    tapeconv --to p7b --parity even a.mti >a.p7b
    exits 0 tapecmp a.mti a.p7b
    exits 0 tapecmp --data-only a.p7b <(tapeconv --to tap a.mti)
    exits 1 tapecmp a.p7b <(tapeconv --to tap a.mti)
    exits 2 tapecmp reel absent
}

test_compare_names_each_difference() {
    unhex "$(R alpha) $(R bravo) $(R charlie) $(M) $(R delta) $(R echo)" >a
    unhex "$(R alpha) $(R brave) $(R charlie 8) $(R delta) $(R echoes) $(R more)" >b
    exits 1 tapecmp --verbose a b
    same "$(cat out)" "a:record 2, offset 14 and b:record 2, offset 14: 1 row differs, row 5
    row 5: 6F 65
a:record 3, offset 28 and b:record 3, offset 28: only the second has an error flag
a:record 4, offset 44: a tape mark that is not in b
a:record 6, offset 62 and b:record 5, offset 58: 4 rows against 6
b:record 6, offset 72: a record of 4 rows that is not in a
2 the same, 3 different, 1 only in the first, 1 only in the second"
    exits 1 tapecmp --quiet a b
    same "$(cat out)" ""
}

test_compare_sees_parity_and_counts_unless_told_not_to() {
    make_reel
    cp reel doubted
    poke doubted 5 03
    exits 1 tapecmp reel doubted
    holds out "1 row differs in parity or doubt, row 1 (word 1)"
    exits 0 tapecmp --data-only reel doubted
    tapecut --file PAYROL reel >part
    exits 1 tapecmp --ignore-counts reel part
    holds out "7 the same, 0 different, 5 only in the first, 0 only in the second"
}

test_compare_finds_its_step_again() {
    local content
    for content in random cards; do
        tapegen --records 5000 --words 13 --files 1 --content "$content" >a
        tapehurt drop:10 bit:11 drop:500-1400 repeat:3000 scatter:4000-4002 <a >b
        exits 1 tapecmp a b
        holds out "4 different, 902 only in the first, 1 only in the second"
        holds out "a:record 10, "
        exits 1 tapecmp b a
        holds out "4 different, 1 only in the first, 902 only in the second"
    done
}
