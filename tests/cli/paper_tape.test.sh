# Paper tape as a medium.

# draw CHANNELS <ROWS: a picture of those bytes.
draw() {
    od -An -v -tu1 | awk -v channels="$1" '{
        for (i = 1; i <= NF; i++) {
            line = "|"
            for (bit = channels - 1; bit >= 0; bit--)
                line = line (int($i / 2 ^ bit) % 2 ? "o" : " ") (bit == 3 ? "." : "")
            print line "| " $i
        }
    }'
}

# copy STATUS TAPE: its rows, as a machine reads them, into the file `rows`.
copy() {
    printf '%s\n' 'start 010' '010 28007012 90013013 90019401 U005S8XX 30100000' >copy.mon
    exits "$1" hwrun --paper-tape 3="$2" --paper-tape-out 3=rows copy.mon
}

test_a_picture_of_any_width_gives_its_rows() {
    RANDOM=7
    for channels in 5 6 7 8; do
        unhex "$(for _ in {1..300}; do printf %02x $((RANDOM % 2 ** channels)); done)" >tape
        { echo 'A title | with a bar.' && draw "$channels" <tape; } >picture
        copy 0 picture
        cmp tape rows
    done
}

test_a_picture_is_read_however_it_was_saved() {
    unhex 01 80 ff 00 62 >tape
    draw 8 <tape >picture
    sed 's/$/\r/' picture >dos
    iconv -t UTF-16 picture >wide
    unexpand -a picture >tabbed
    sed 's/^/  /' picture >indented
    sed 's/.*/"&"/' picture >quoted
    gzip <picture >compressed
    for file in dos wide tabbed indented quoted compressed; do
        copy 0 "$file"
        cmp tape rows
    done
}

test_a_faulty_row_is_named_and_ends_the_tape() {
    local row
    for row in '|  x  .  o|' '|    .  o|' '|     . o|' '     .  o|' '|     .  o' '|       o|'; do
        printf '%s\n' '|     .  o|' '|     . o |' "$row" '|     .o  |' >picture
        exits 1 mediascan picture
        holds out problem
        copy 1 picture
        holds err 'picture:3:'
    done
}

test_mediascan_knows_both_forms_and_checks_parity() {
    local row='01 02 13 04 15 16 07 08 19 80'
    unhex 10101010 "$row" "$row" "$row" "$row" >raw
    draw 8 <raw >picture
    { cat raw && unhex 03; } >damaged
    unhex "$(printf %02x {0..31})" | draw 5 >five
    { printf '%s\n' 'A page' 'that shows' 'one row:' && head -1 picture; } >page
    exits 1 mediascan --verify --format tsv damaged five page picture raw
    same "$(awk -F '\t' 'NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; next }
        { print $at["kind"], $at["count"], $at["status"] }' out)" \
        "$(printf '%s\n' 'paper-tape 45 problem' 'paper-tape 32 framing-only' 'text 4 read' \
            'paper-tape 44 sound' 'paper-tape 44 sound')"
    mediascan --format xml picture raw -o catalogue.xml
    holds catalogue.xml 'kind="paper-tape" format="picture"'
    mediascan --verify catalogue.xml picture raw
}
