PAYROLL=$ROOT/corpora/h400/payroll

# Column binary in SIMH's form: each of the 4,096 patterns once.
every_pattern() {
    local holes
    for ((holes = 0; holes < 52 * 80; holes++)); do
        printf '%02x%02x' $((holes << 4 & 255)) $((holes >> 4 & 255))
    done >patterns.hex
    unhex "$(cat patterns.hex)"
}

# numbered NUMBER...: a card for each.
numbered() {
    local number
    for number; do
        printf '%-72sPAY%05d\n' "CARD $number" "$number"
    done
}

test_every_pattern_survives_text_xml_svg_and_a_transcription_tape() {
    every_pattern >deck
    same "$(wc -c <deck)" $((52 * 160))
    for format in text xml svg pcd cbn h80 h82; do
        deckconv --from simh --to "$format" deck | deckconv --to simh | cmp - deck
    done
    deckconv --from simh --to packed deck | deckconv --from packed --to simh | cmp - deck
    deck2tape --from simh --transcription deck | tape2deck --to simh | cmp - deck
}

test_what_a_target_cannot_hold_is_told() {
    printf 'A\n~raw000006000003\nB\n' >deck
    exits 1 deck2tape deck
    holds err 'deck:card 2, column 2: holes 1-2 are no Honeywell character'
    same "$(tape2deck out)" $'A\n\nB'
    exits 0 deck2tape --allow-loss deck
    holds err 'card 2, column 2'
    exits 1 deckconv --to ebcdic deck
    exits 0 deckconv --to ebcdic --allow-loss deck

    printf 'A\n~\nB\n' >deck
    deckconv --to cbn deck | deckconv --to xml | deckconv | cmp - deck
    for command in 'deckconv --to pcd' 'deckconv --sort' deck2tape; do
        exits 1 sh -c "$command deck"
        holds err 'deck:card 2: '
        holds err 'end-of-file signal'
    done
}

test_every_command_that_takes_a_deck_takes_every_format() {
    for format in pcd simh cbn ebcdic h80 h82 xml svg; do
        deckconv --to "$format" "$PAYROLL/program.ezy" >program
        deckconv --to "$format" "$PAYROLL/cards.txt" | gzip >cards
        hwrun program --cards cards | cmp - "$PAYROLL/expected.txt"
        hwasm program | hwrun --cards cards | cmp - "$PAYROLL/expected.txt"
        deck2tape cards | tape2deck --to "$format" | deckconv | cmp - "$PAYROLL/cards.txt"
    done
}

test_the_029_code_and_ebcdic_agree_with_iconv() {
    printf '%-80s' 'ABCXYZ0189&-/¢.<(+|!$*);¬,%_>?:#@="\{}'"'" | iconv -t IBM037 >expected
    printf '\x40\x40' >>expected # printf counted bytes, and two characters have two
    iconv -f IBM037 expected | deckconv --code 029 --to ebcdic | cmp - expected
}

test_holes_are_spelled_or_characters_repunched_in_another_code() {
    same "$(deckconv --code 026 --to-code 026f <<<'#@%⌑&')" "='()+"
    same "$(deckconv --code 026f --repunch 029 --to-code ge <<<'A=(')" 'A>('
    exits 1 deckconv --code 029 --repunch 026 <<<'A('
    holds err 'card 1, column 2: the character with holes 12-5-8 in 029 has no punch in 026'
    same "$(cat out)" '~raw44004022'
    same "$(deckconv --code 029 --to xml <<<'A|B' | deckconv)" 'A|B'
}

test_a_character_without_a_punch_is_named_with_its_card_and_column() {
    for code in 026 026f; do
        exits 2 deckconv --code "$code" <<<'A}'
        holds err "card 1, column 2: '}' has no punch in the $code code; it has one with --code"
    done
    printf 'A\nIT\u2019S\n' >deck
    for command in deckconv deck2tape; do
        exits 2 "$command" deck -o result
        holds err "deck:card 2, column 3: '’' (U+2019) has no punch in the h400 code; a word processor"
        [[ ! -e result ]]
    done
    exits 2 hwrun "$PAYROLL/program.ezy" --cards <(head -n 1 "$PAYROLL/cards.txt" && printf 'A\a\n')
    holds err 'card 2, column 2: U+0007 has no punch'
}

test_lower_case_is_folded_and_told_once() {
    printf '0000\n00x0\nabc\n' >deck
    for command in 'deckconv deck' 'deck2tape deck | tape2deck'; do
        exits 0 sh -c "$command"
        same "$(cat out)" $'0000\n00X0\nABC'
        same "$(wc -l <err)" 1
        holds err "deck:card 2, column 3: lower-case 'x'"
    done
    exits 2 deckconv --no-fold deck
    holds err 'deck:card 2, column 3'
}

test_column_80_survives_and_column_81_is_refused() {
    printf '%79sX\n' '' >deck
    for format in pcd simh cbn ebcdic h80 xml; do
        deckconv --to "$format" deck | deckconv --from "$format" | cmp - deck
    done
    deck2tape deck | tape2deck | cmp - deck
    same "$(deckconv --strip deck | hex)" 0a
    printf '%80sX\n' '' >>deck
    exits 2 deckconv deck
    holds err "deck:card 2, column 81: 'X' lies past column 80"
    exits 2 deckconv --strip deck
    printf '%0240d' 0 >unbroken
    exits 2 deckconv unbroken
    holds err 'fold -w 80'
}

# Each reads clean text and writes it as some editor or system would.
WAYS_OF_SAVING=(
    "sed 's/\$/\r/'"
    "tr '\n' '\r'"
    "sed '1s/^/\xEF\xBB\xBF/'"
    'iconv -t UTF-16'
    'iconv -t UTF-16BE'
    'iconv -t UTF-32'
    "sed 's/ /\xC2\xA0/g'"
    "sed 's/ /\xA0/g'"
    "cat - <(printf '\x1A')"
    'head -c -1'
    'tr A-Z a-z'
    'unexpand -a'
    "awk '{ printf \"%-132s\r\n\", \$0 }'"
    'xz'
)

test_text_as_people_save_it_gives_the_same_cards_to_every_command() {
    for way in "${WAYS_OF_SAVING[@]}"; do
        echo "$way"
        bash -c "$way" <"$PAYROLL/program.ezy" >program
        bash -c "$way" <"$PAYROLL/cards.txt" >cards
        deckconv program | cmp - "$PAYROLL/program.ezy"
        deck2tape cards | tape2deck | cmp - "$PAYROLL/cards.txt"
        hwrun program --cards cards | cmp - "$PAYROLL/expected.txt"
        hwasm program | hwrun --cards cards | cmp - "$PAYROLL/expected.txt"
    done
}

test_empty_lines_after_a_program_do_not_come_before_its_cards() {
    printf '\n  \n' | cat "$PAYROLL/program.ezy" - >program
    hwrun program --cards "$PAYROLL/cards.txt" | cmp - "$PAYROLL/expected.txt"
}

test_a_spreadsheets_quotation_marks_are_never_guessed_at() {
    printf 'BOLT\r\n"NUT, 1/4"""\r\n' >deck
    exits 2 deckconv deck
    holds err 'deck:card 2, column 1: the line is in quotation marks'
    same "$(deckconv --quotes strip deck)" $'BOLT\nNUT, 1/4"'
    deckconv --quotes keep --to pcd deck >kept
    deckconv kept | deckconv --to pcd | cmp - kept
}

test_tab_stops_and_code_pages_can_be_named() {
    same "$(printf 'A\tB\n' | deckconv --tabs 6)" 'A     B'
    same "$(printf 'A¢\nB\n' | iconv -t IBM037 | deckconv --encoding IBM037)" $'A¢\nB'
    same "$(printf 'A■\r\n' | iconv -t CP437 | deckconv --encoding CP437)" 'A■'
}

test_what_is_no_deck_is_refused() {
    deck2tape "$PAYROLL/cards.txt" >reel
    exits 2 deckconv reel
    holds err 'this is a tape image (htap), not a deck'
    deckconv --to packed "$PAYROLL/cards.txt" >bare
    exits 2 deckconv bare
    holds err 'bare: '
    listconv --to xml "$PAYROLL/expected.txt" >listing
    exits 2 deckconv listing
    deckconv --to pcd <<<1 >ambiguous
    exits 2 deckconv ambiguous
    holds err 'fits both pcd and simh'
    same "$(deckconv --from pcd ambiguous)" 1
    same "$(deckconv --from simh ambiguous)" 5
}

test_each_file_is_sniffed_for_itself() {
    deckconv --to simh <<<'FIRST 9' >one
    deckconv --to ebcdic <<<'SECOND' >two
    same "$(deckconv one two - <<<THIRD)" $'FIRST 9\nSECOND\nTHIRD'
}

test_joined_h80_files_are_one_deck() {
    same "$({ deckconv --to h80 <<<A && deckconv --to h82 <<<B; } | deckconv)" $'A\nB'
}

test_a_dropped_deck_is_found_out_and_sorted() {
    numbered {10..3000..10} >deck
    exits 0 deckconv --check deck
    same "$(cat out err)" ''
    shuf --random-source="$PAYROLL/program.ezy" deck >dropped
    exits 1 deckconv --check dropped
    holds err 'is out of order'
    exits 0 deckconv --sort --check dropped
    cmp out deck
}

test_missing_and_doubled_cards_are_named() {
    numbered 40 10 20 50 20 60 >deck
    exits 1 deckconv --sort --check deck
    same "$(cat err)" "deckconv: deck:card 5: PAY00020 is doubled: the two cards are the same
deckconv: deck:card 1: PAY00040 follows PAY00020 in steps of 10: 1 card is missing here"
    same "$(wc -l <out)" 6
}

test_renumbering() {
    same "$(numbered 7 3 | deckconv --renumber | cut -c 73- | xargs)" 'PAY00010 PAY00020'
    same "$(numbered 7 3 | deckconv --sort --renumber --name x --start 5 --step 2 | xargs)" \
        'CARD 3 X0000005 CARD 7 X0000007'
    same "$(printf '     A\n     B\n' | deckconv --renumber --sequence 1-4)" $'0010 A\n0020 B'
    numbered 1 2 >deck
    exits 2 deckconv --renumber --start 99999 deck -o result
    holds err 'deck:card 2: number 100009 does not fit the 5 columns'
    [[ ! -e result ]]
    exits 2 deckconv --start 1 deck
    exits 2 deckconv --sequence 79-81 deck
}

test_a_tape_has_a_file_for_each_deck() {
    echo ONE >one
    echo TWO >two
    deck2tape --name FIRST --name SECOND one two -o reel
    exits 0 tapecheck reel
    same "$(tape2deck reel | xargs)" 'ONE TWO'
    same "$(tape2deck --file second reel)" TWO
    same "$(tape2deck --file 1 reel)" ONE
    exits 2 tape2deck --file THIRD reel
    same "$(deck2tape --to tap --layout straight one | tape2deck --layout straight)" ONE
}

test_a_cut_tape_gives_its_whole_cards_and_a_finding() {
    numbered {1..20} >deck
    deck2tape deck | head -c 2000 >reel || true
    exits 1 tape2deck reel
    (($(wc -l <out) >= 10))
    head -n "$(wc -l <out)" deck | cmp - out
}

test_a_tape_of_a_refused_deck_does_not_pass_as_whole() {
    printf 'A\nB_\n' >deck
    exits 2 deck2tape deck
    mv out reel
    exits 1 tape2deck reel
}

test_xml_is_valid_and_converts_back_byte_for_byte() {
    every_pattern | deckconv --from simh --to pcd >deck
    # A printed A and an unprinted B.
    { unhex 0019 8008 && head -c 156 /dev/zero; } >>deck
    deckconv --from pcd --to xml deck >deck.xml
    xmllint --noout --schema "$ROOT/schemas/deck.xsd" deck.xml
    holds deck.xml '<card printed="1">AB</card>'
    deckconv --to pcd deck.xml | cmp - deck
}

test_invalid_xml_is_refused_with_its_line() {
    deckconv --to xml "$PAYROLL/cards.txt" >deck.xml
    for edit in 's/card>/cord>/g' 's/<card/& printed="81"/' 's/>1/>_/' 's/<.card>//' \
        "s/>1/>$(printf %060d 0)/" 's/<card>.*/<holes>123<\/holes>/'; do
        sed "5$edit" deck.xml >edited.xml
        exits 2 deckconv edited.xml -o result
        [[ $edit == 's/<.card>//' ]] || holds err 'edited.xml:5: '
        [[ ! -e result ]]
    done
}

# Opening the FIFO would never return.
test_xml_opens_no_other_file() {
    mkfifo other
    local start='<deck xmlns="urn:orthotools:descriptors">'
    for type in 'SYSTEM "other"' '[<!ENTITY e SYSTEM "other">]' '[<!ENTITY % p SYSTEM "other"> %p;]'; do
        echo "<!DOCTYPE deck $type>$start<card>&e;</card></deck>" >deck.xml
        exits 2 timeout 20 deckconv deck.xml
        holds err 'deck.xml:1: '
        same "$(wc -l <err)" 1
    done
    echo "${start%>} xmlns:i='http://www.w3.org/2001/XMLSchema-instance'" \
        "i:schemaLocation='urn:orthotools:descriptors other'><card>A</card></deck>" >deck.xml
    same "$(timeout 20 deckconv deck.xml)" A
}

test_markup_on_a_card_stays_text() {
    local card='</TEXT><SCRIPT>ALERT("&AMP;")</SCRIPT><!--'
    deckconv --to svg <<<"$card" >cards.svg
    same "$(xmllint --xpath 'string(//*[@class="printing"])' cards.svg)" "$card"
    deckconv --to xml <<<"$card" >deck.xml
    same "$(xmllint --xpath 'string(/*/*)' deck.xml)" "$card"
}

test_the_drawing_has_each_hole_in_its_place() {
    # In thousandths of an inch: columns 87 apart from 251, rows 250 apart from 250, holes 55 by 125.
    printf 'A%78s9\n' '' | deckconv --to svg >cards.svg
    same "$(xmllint --xpath 'string(//*[@class="holes"]/@d)' cards.svg)" \
        'M224 188h55v125h-55zM224 938h55v125h-55zM7097 2938h55v125h-55z'
}

test_a_tape_cut_between_two_files_is_a_finding() {
    echo FIRST >one
    echo SECOND >two
    # The label, and the beginning, card and end of the first file.
    deck2tape one two | tapecut --raw --records 1-4 >reel
    exits 1 tape2deck reel
    same "$(cat out)" FIRST
    holds err 'the tape has no end-of-information record'
    exits 0 tape2deck --file 1 reel
}
