# layout 'ATTRIBUTES' ELEMENT...: writes layout.xml, with an element on each line from the second.
layout() {
    printf '%s\n' "<layout xmlns='urn:orthotools:descriptors' $1>" "${@:2}" '</layout>' >layout.xml
}

# tape RECORD...: writes a labelled file to `reel`. A record is its words after the banner, in hex.
tape() {
    printf '%s\n' "$@" | itemtape ITEMS 1 FF >reel
}

# spelled 'FIELD ATTRIBUTES' WORDS: prints that one field of that one record.
spelled() {
    layout '' "<field name='f' $1/>"
    tape "$2"
    tape2csv --no-header layout.xml reel
}

test_time_cards_become_a_table() {
    local job=$ROOT/corpora/h400/payroll
    xmllint --noout --schema "$ROOT/schemas/layout.xsd" "$job/layout.xml"
    deck2tape "$job/cards.txt" | tape2csv "$job/layout.xml" >out
    same "$(head -n 3 out)" 'number,name,hours,rate,exemptions
10417,"ABBOTT, M. R.",40.0,2.65,2
10552,"BIANCHI, L.",45.5,3.10,4'
    same "$(wc -l <out)" 9
}

test_decimal_fields() {
    same "$(spelled 'type="signed" word="1"' F00000001234)" 1234
    same "$(spelled 'type="signed" word="1"' 099999999999)" -99999999999
    same "$(spelled 'type="signed" word="1" decimals="2"' D00000001234)" 12.34
    same "$(spelled 'type="signed" word="1" decimals="2"' 000000000005)" -0.05
    same "$(spelled 'type="signed" word="1" decimals="13"' 012345678901)" -0.0012345678901
    same "$(spelled 'type="signed" word="1"' 0)" -0
    same "$(spelled 'type="signed" word="1" start="9" length="3"' 111111110429)" -42
    same "$(spelled 'type="unsigned" word="1"' 0)" 0
    same "$(spelled 'type="unsigned" word="1" length="24" decimals="4"' \
        '123456789012 345678901234')" 12345678901234567890.1234
}

test_octal_and_binary_fields() {
    same "$(spelled 'type="octal" word="1"' 053977053977)" 0123456701234567
    same "$(spelled 'type="octal" word="1" start="16" length="2"' '5 C00000000000')" 56
    same "$(spelled 'type="binary" word="2"' '0 FFFFFFFFFFFF')" $((2 ** 48 - 1))
    same "$(spelled 'type="binary" word="1" start="33" length="64"' 'FFFF FFFFFFFFFFFF')" \
        18446744073709551615
    same "$(spelled 'type="binary" word="1" start="41" length="4" decimals="1"' ABC)" 1.1
}

test_the_code_names_the_characters() {
    tape "$(printf %X $((8#2122152315151515)))"
    layout '' '<field name="f" type="alphanumeric" word="1"/>'
    same "$(tape2csv layout.xml reel)" $'f\nAB C'
    tape "$(printf %X $((8#2122202320202020)))"
    layout 'code="ge"' '<field name="f" type="alphanumeric" word="1"/>'
    same "$(tape2csv layout.xml reel)" $'f\nAB C'
}

test_what_is_no_number_is_kept_and_reported() {
    layout '' '<field name="pay" type="signed" word="1" start="8"/>'
    tape F12D4
    exits 1 tape2csv layout.xml reel
    same "$(<out)" $'pay\n#G12E4'
    holds err 'reel:record 3, offset 244: item 1: pay is not a number: G12E4'
    layout '' '<field name="n" type="numerals" word="1" length="4" decimals="1"/>'
    printf '%s\n' '  12' '    ' '1 2 ' '1,=2' | deck2tape >reel
    exits 1 tape2csv layout.xml reel
    same "$(<out)" $'n\n1.2\n""\n#1 2 \n"#1,=2"'
}

test_text_that_starts_like_a_formula_stays_text() {
    layout '' '<field name="=a" type="alphanumeric" word="1"/>' \
        '<field name="&#9;b" type="alphanumeric" word="2"/>'
    printf '%s\n' '=1+1    A=B' '+1      -1' '@SUM(A)  =2' 'A"B     C;=D' | deck2tape >reel
    exits 0 tape2csv layout.xml reel
    diff - out <<END
"'=a","'	b"
"'=1+1",A=B
"'+1","'-1"
"'@SUM(A)","' =2"
"A""B","C;=D"
END
    same "$(tape2csv --raw-text --separator tab layout.xml reel | sed -n 2p)" $'=1+1\tA=B'
    same "$(tape2csv --bom layout.xml reel | head -c 3 | hex)" efbbbf
}

test_blocked_items_are_chosen_and_placed() {
    layout 'header-words="2" item-words="2"' '<field name="kind" type="unsigned" word="1"/>' \
        '<field name="n" type="unsigned" word="2"/>' '<only field="kind" equals="1"/>' \
        '<only field="kind" equals="2"/>' '<omit field="n" equals="99"/>'
    tape 'FFF 1 10 3 11 2 12' 'FFF' 'FFF 1 13 1 99'
    exits 0 tape2csv --places layout.xml reel
    same "$(<out)" $'file,record,item,damaged,kind,n\n1,3,1,0,1,10\n1,3,3,0,2,12\n1,5,1,0,1,13'
}

test_a_record_that_does_not_fit_the_layout_is_a_loss() {
    tape '1 2 3'
    layout 'item-words="2"' '<field name="n" type="unsigned" word="2"/>'
    exits 1 tape2csv layout.xml reel
    same "$(<out)" $'n\n2'
    holds err '3 words are not whole items of 2; the last 1 is left out'
    exits 0 tape2csv --allow-loss layout.xml reel
    layout '' '<field name="n" type="unsigned" word="3" start="12" length="2"/>'
    exits 1 tape2csv layout.xml reel
    holds err 'it has 4 words and the layout needs 5'
}

test_a_damaged_record_is_left_out_unless_asked_for() {
    layout '' '<field name="n" type="unsigned" word="1"/>'
    tape 1 2 3
    tapehurt flag:4 <reel >hurt
    exits 1 tape2csv --no-header layout.xml hurt
    same "$(xargs <out)" '1 3'
    holds err 'record 4, offset 300: its items are left out'
    exits 1 tape2csv --no-header --with-damaged --places layout.xml hurt
    same "$(xargs <out)" '1,3,1,0,1 1,4,1,1,2 1,5,1,0,3'
}

test_a_file_is_chosen_and_tapes_share_one_header() {
    layout '' '<field name="count" type="binary" word="1" start="33"/>'
    sed -i '1s/>/ header-words="0">/' layout.xml
    tapegen --records 4 --files 2 --end-word >reel
    same "$(tape2csv layout.xml --file FILE02 reel reel | xargs)" 'count 6 7 6 7'
}

# refused 'ELEMENT' 'MESSAGE'
refused() {
    layout 'item-words="2"' '<field name="first" type="octal" word="1"/>' "$1"
    exits 2 tape2csv layout.xml reel -o table.csv
    holds err 'layout.xml:3'
    holds err "$2"
    [[ ! -e table.csv ]] || fail 'a table was written'
}

test_a_bad_layout_is_refused_with_its_line() {
    tape '1 2'
    refused '<field name="f" type="float" word="1"/>' float
    refused '<field name="f" type="octal" word="0"/>' word
    refused '<field name="f" type="octal"/>' word
    refused '<field name="first" type="octal" word="1"/>' 'already a field named first'
    refused '<field name="f" type="alphanumeric" word="1" start="9"/>' 'starts at 1 to 8'
    refused '<field name="f" type="alphanumeric" word="2" length="9"/>' 'ends in word 3'
    refused '<field name="f" type="octal" word="1" decimals="1"/>' 'has no decimals'
    refused '<field name="f" type="binary" word="1" length="65"/>' 'at most 64 bits'
    refused '<field name="f" type="signed" word="1" start="12"/>' 'counts its sign'
    refused '<omit field="other" equals=""/>' 'no field is named other'
    exits 2 tape2csv reel
    exits 2 tape2csv
}
