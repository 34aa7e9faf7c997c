PAYROLL=$ROOT/corpora/h400/payroll

report() {
    printf '\fTITLE\r_____\n\n\n\n\nA <B> & C\n\n\fPAGE 2\n'
}

test_a_listing_survives_every_format_and_a_print_tape() {
    report | tr _ - >listing
    for format in asa xml html; do
        listconv --to "$format" listing | listconv | cmp - listing
    done
    list2tape --name REPORT listing -o reel
    exits 0 tapecheck reel
    tape2list --file REPORT reel | cmp - listing
    tape2list --to asa reel | cmp - <(listconv --to asa listing)
}

test_a_skip_after_an_eject_counts_from_the_new_page() {
    printf ' A\n1\n0B\n' >listing
    printf 'A\n\f\n\nB\n' >expected
    listconv --from asa listing | cmp - expected
    list2tape --from asa listing | tape2list | cmp - expected
    for format in xml html; do
        listconv --from asa --to "$format" listing | listconv | cmp - expected
    done
}

test_full_lines_are_not_double_spaced() {
    printf '%0132d\n' 1 2 >listing
    for format in text asa xml html; do
        listconv --from text --to "$format" listing | listconv --from "$format" | cmp - listing
    done
    printf '%0120d\n' 1 2 >listing
    list2tape --from text listing | tape2list | cmp - listing
}

test_long_movements_and_a_last_eject_survive_a_print_tape() {
    for blanks in 0 1 62 63 64 126 127 200; do
        head -c "$blanks" /dev/zero | tr '\0' '\n' >gap
        cat gap <(echo A) gap <(echo B) gap >listing
        list2tape listing | tape2list | cmp - listing
        printf '\f' >>listing
        list2tape listing | tape2list | cmp - listing
    done
}

test_what_a_print_tape_cannot_hold_is_told() {
    printf 'A|B\n%0120dX\n' 0 >listing
    exits 1 list2tape listing
    holds err "listing:1:2: '|' is not in the h400 code"
    holds err 'listing:2:121: a print record has 120 positions'
    exits 0 list2tape --allow-loss listing
    deck2tape "$PAYROLL/cards.txt" >cards
    exits 1 tape2list cards
    holds err 'is no line of print'
}

test_the_printers_own_gaps_and_other_codes() {
    same "$(list2tape <<<'A>B' | tape2list --as-printed)" 'A B'
    same "$(list2tape --code ge <<<'A_B' | tape2list --code ge)" 'A_B'
    same "$(printf 'A\n\n\fB\n' | list2tape | tape2list --single-space)" $'A\n\nB'
}

test_text_as_people_save_it_gives_the_same_lines_to_every_command() {
    hwasm "$PAYROLL/program.ezy" -l clean -o /dev/null
    listconv --to asa clean >clean.asa
    for way in "sed 's/\$/\r/'" "tr '\n' '\r'" "sed '1s/^/\xEF\xBB\xBF/'" 'iconv -t UTF-16' \
        "sed 's/ /\xC2\xA0/g'" "sed 's/ /\xA0/g'" "cat - <(printf '\x1A')" 'head -c -1' zstd; do
        echo "$way"
        bash -c "$way" <clean >saved
        listconv saved | cmp - clean
        list2deck saved | cmp - "$PAYROLL/program.ezy"
        bash -c "$way" <clean.asa | listconv | cmp - clean
        bash -c "$way" <"$PAYROLL/expected.txt" >saved
        list2tape saved | tape2list | cmp - "$PAYROLL/expected.txt"
    done
    tr -d '\f' <clean | unexpand -a | list2deck | cmp - "$PAYROLL/program.ezy"
    printf 'A\r_\nB\n' | iconv -t IBM037 | listconv --encoding IBM037 | cmp - <(printf 'A\r_\nB\n')
}

test_xml_is_valid_and_converts_back_byte_for_byte() {
    { report && printf 'TAB\tAND\b_ \\ \033  \n\f\fUNENDED'; } >listing
    listconv --to xml listing >listing.xml
    xmllint --noout --schema "$ROOT/schemas/listing.xsd" listing.xml
    listconv listing.xml | cmp - listing
    printf '1A\n\n+B\n5C\n-\n' >listing
    listconv --from asa --to xml listing >listing.xml
    xmllint --noout --schema "$ROOT/schemas/listing.xsd" listing.xml
    listconv --to asa listing.xml | cmp - listing
}

test_invalid_xml_is_refused_with_its_line() {
    printf 'A\nB\nC\n' | listconv --to xml >listing.xml
    for edit in 's/line>/row>/g' 's/<line/& skip="1000"/' 's/<line/& skip="1" channel="2"/' \
        's/B/\&#10;/' 's/>B/ escaped="true">\\u00/'; do
        sed "5$edit" listing.xml >edited.xml
        exits 2 listconv edited.xml
        holds err 'edited.xml:5: '
    done
}

test_markup_in_a_listing_or_its_name_stays_text() {
    local line='</pre><script>alert("&amp;")</script><!--' name='<img src=x onerror=a>&".lst'
    printf 'A\n%s\r%s\n' "$line" "$line" >"$name"
    listconv --to html "$name" >page.html
    same "$(xmllint --html --xpath 'count(//script | //img)' page.html)" 0
    same "$(xmllint --html --xpath 'string(//title)' page.html)" "$name"
    same "$(xmllint --html --xpath 'string(//pre/span)' page.html)" "$line"
    listconv --to xml "$name" >listing.xml
    same "$(xmllint --xpath 'string(/*/*/*[2])' listing.xml)" "$line"
    exits 1 listconv --to html <<<$'A\033[2J'
    holds err 'html cannot hold U+001B'
    lacks out $'\033'
}

test_a_listing_is_taken_from_anyones_web_page() {
    printf '<html><body><h1>x</h1><PRE>\r\nA&nbsp;&lt;<b>B</b><br>C\r\n</PRE>y' >page.html
    same "$(listconv page.html)" $'A <B\nC'
    printf '<html><body><pre>\rA\r\rB\r\n\nC\r</pre>' >page.html
    same "$(listconv page.html)" $'A\n\nB\n\nC'
    exits 2 listconv <<<'<html><body><p>nothing</p></body></html>'
    holds err 'no <pre> element'
}

test_listing_to_deck_to_object_equals_the_first_object() {
    cp "$PAYROLL/program.ezy" deck
    hwasm deck -l listing -o first
    for format in text asa xml html; do
        listconv --to "$format" listing | list2deck -o deck
        hwasm deck | cmp - first
    done
    list2deck --to pcd listing | deckconv | cmp - "$PAYROLL/program.ezy"
}

test_error_lines_and_lost_headings_do_not_hide_the_cards() {
    sed '14s/PRS/PRX/; 20s/NUMBER/NOBODY/' "$PAYROLL/program.ezy" >deck
    exits 1 hwasm deck -l listing -o object
    holds listing PRX
    list2deck listing | cmp - deck
    grep -v 'EASY II ASSEMBLY' listing >headless
    exits 2 list2deck headless
    holds err --model
    list2deck --model h400 headless | cmp - deck
}

test_cards_missing_from_a_listing_are_a_finding() {
    hwasm "$PAYROLL/program.ezy" -l listing -o object
    sed '/^     3[0-2] /d' listing >torn
    exits 1 list2deck torn
    holds err 'the first gap is at number 30'
    sed 30,32d "$PAYROLL/program.ezy" | cmp - out
}
