# statuses OPTION...: each faulty record's index and status, on one line.
statuses() {
    exits 1 tapecheck --format tsv "$@"
    awk -F'\t' 'NR > 1 && $5 != "ok" { printf "%s%s %s", gap, $1, $5; gap = ", " }' out
}

# record TEXT [FLAG]: in SIMH framing.
record() {
    local length
    length=$(printf '%02x%02x00%s' $((${#1} % 256)) $((${#1} / 256)) "${2:-00}")
    unhex "$length"
    printf %s "$1"
    ((${#1} % 2 == 0)) || unhex 00
    unhex "$length"
}

is_sound() {
    exits 0 tapecheck "$@"
    same "$(<err)" ""
    same "$(wc -l <out) $(tail -n 1 out | sed 's/.*: //')" "2 sound"
}

test_a_sound_honeywell_tape_raises_no_alarm_in_any_container() {
    for container in htap tap e11 tpc aws het xml; do
        for options in --files=0 --files=3 '--files=2 --decimal' '--files=1 --end-word' \
            '--words=3 --content=blank' --words=511; do
            # shellcheck disable=SC2086 # several words
            tapegen --records 120 --to $container $options >reel
            is_sound --from $container reel
            holds out ' Honeywell tape '
            lacks out 'not a Honeywell'
        done
    done
}

# Odd lengths, marks at the start or in pairs, gaps and an end of medium are all in order.
test_a_sound_foreign_tape_raises_no_alarm() {
    { record A; record BB; record CCC; unhex 00000000 00000000; } >plain.tap
    { unhex 00000000 00000000 feffffff; cat plain.tap plain.tap; unhex ffffffff; } >odd.tap
    for _ in {1..300}; do record "$(printf '%120s' 'A LINE OF TWENTY WORDS')"; done >lines.tap
    for image in plain.tap odd.tap lines.tap; do
        for container in tap e11 aws het htap; do
            tapeconv --to $container $image >reel 2>/dev/null
            exits 0 tapecheck --from $container reel
            same "$(wc -l <out) $(<err)" '2 '
            holds out 'not a Honeywell tape'
            holds out 'the content was not checked'
            lacks out sound
        done
    done
    exits 0 tapecheck --quiet plain.tap
    same "$(cat out err)" ""
    same "$(statuses --ortho plain.tap)" '1 length, 2 length, 3 length'
}

test_an_error_flag_is_damage_on_any_tape() {
    { record AB; record CD 80; record EF; } >reel
    same "$(statuses reel)" '2 flagged'
}

test_valid_framing_does_not_hide_a_wrong_length() {
    { record "$(printf %512s a)"; record "$(printf %514s b)"; record "$(printf %510s c)"; } >reel
    same "$(statuses --record-length 512 reel)" '2 length, 3 length'
    holds out '514 rows where 512 are expected'
    tapegen --files 1 --words 13 >labelled
    is_sound --record-length 78 labelled
}

test_the_stored_parity_of_seven_track_frames_is_checked() {
    unhex 81 02 03 >reel
    exits 1 tapecheck --from p7b reel
    holds out 'record 1, offset 0: bad parity in frame 3'
    unhex 81 02 43 04 c1 03 05 42 8f >mixed
    is_sound --from p7b mixed
    same "$(statuses --from p7b --parity odd mixed)" '2 parity'
    same "$(statuses --from p7b --parity even mixed)" '1 parity'
}

test_each_kind_of_damage_has_its_word() {
    tapegen --records 12 --files 1 |
        tapehurt bit:3 pair:4 lost:5 gained:6 flag:7 drop:9 repeat:11 >reel
    same "$(statuses reel)" \
        '3 parity, 4 ortho, 5 length, 6 length, 7 flagged, 9 missing, 11 repeated'
    same "$(head -n 1 out)" $'index\toffset\tkind\trows\tstatus\tdetail'
}

test_no_damaged_record_passes_and_no_neighbour_is_blamed() {
    for kind in bit bits burst dead noisy lost gained pair three twice long unmarked wipe scatter; do
        tapegen --records 60 --files 3 | tapehurt $kind:1 $kind:10-12 $kind:23-24 $kind:68 >reel
        same "$kind: $(statuses reel | tr -cd '0-9,')" "$kind: 1,10,11,12,23,24,68"
    done
}

# patch_bytes FILE OFFSET HEX
patch_bytes() {
    unhex "$3" | dd of="$1" bs=1 seek="$2" conv=notrunc status=none
}

test_the_row_and_channel_are_named() {
    tapegen --records 1 --words 5 --content blank --end-word >sound
    cp sound reel
    patch_bytes reel $((4 + 2 * 13)) d700 # among blanks the second row of a word is 0C7
    exits 1 tapecheck reel
    holds out 'reel:record 1, offset 0: bad parity in row 14; the orthowords fail in channel 5; mendable'
    cp sound reel
    patch_bytes reel $((4 + 2 * 13)) c702
    same "$(statuses reel)" '1 doubt'
    cp sound reel
    patch_bytes reel $((4 + 2 * 35)) 0001
    same "$(statuses reel)" '1 endword'
}

test_any_lost_record_of_a_labelled_tape_is_noticed() {
    for counting in --decimal --end-word; do
        tapegen --records 24 --files 2 $counting >sound
        for index in {2..31}; do
            tapehurt "drop:$index" <sound >reel
            exits 1 tapecheck reel
            tapehurt "repeat:$((index < 31 ? index : 1))" <sound >reel
            exits 1 tapecheck reel
        done
    done
}

test_record_counts_may_come_round_to_zero() {
    tapegen --records 66000 --words 3 --files 1 >binary
    is_sound binary
    tapegen --records 10100 --words 3 --files 1 --decimal >decimal
    is_sound decimal
    tapehurt drop:65535-65538 <binary >reel
    same "$(statuses reel)" '65535 missing'
    holds out '4 records are missing'
}

test_joined_reels_and_work_space_are_sound() {
    tapegen --files 2 >one
    cat one one >joined
    is_sound joined
    cat one <(tapegen) >worked
    is_sound worked
}

test_the_wrong_layout_is_pointed_out() {
    tapegen --files 1 --layout straight >reel
    exits 1 tapecheck reel
    holds err 'this is a tape label with --layout straight'
    is_sound --layout straight reel
    holds out 'labelled "REEL0001"'
}

test_a_cut_image_is_checked_up_to_the_cut() {
    tapegen --records 4 --words 10 >whole
    head -c 450 whole >reel
    exits 1 tapecheck --format json reel
    holds err 'record 4, offset 384'
    same "$(jq -c '.tapes[0].summary | [.records, .complete, .sound]' out)" '[3,false,false]'
}

test_an_unreadable_image_does_not_stop_the_others() {
    tapegen >reel
    exits 2 tapecheck absent reel
    holds out 'reel: sound'
}

test_all_formats_tell_the_same() {
    tapegen --records 20 --words 10 --files 2 | tapehurt bit:4 pair:9 drop:15 >reel
    unhex 00000000 >>reel
    exits 1 tapecheck --format tsv reel -o report.tsv
    exits 1 tapecheck --format json reel -o report.json
    exits 1 tapecheck --format xml reel -o report.xml
    diff <(tail -n +2 report.tsv | cut -f 1-5) \
        <(jq -r '.tapes[0].records[] | [.index, .offset, .kind, .rows, .status] | @tsv' report.json)
    same "$(jq -c '.tapes[0].summary | [.files, .records, .marks, .damaged, .mendable, .missing]' \
        report.json)" '[2,26,1,2,1,1]'
    xmllint --noout --schema "$ROOT/schemas/report.xsd" report.xml
    same "$(grep -c '<record ' report.xml) $(grep -c 'status="ok"' report.xml)" '26 23'
    holds report.xml 'damaged="2" mendable="1" missing="1"'
}

test_names_stay_text_in_every_format() {
    local name=$'</script><b a="\t\n\\&'
    mkdir '<'
    echo X | deck2tape --name '="&,' >"$name"
    exits 0 tapecheck --format json "$name"
    same "$(jq -r '.tapes[0] | .image, .records[1].name' out)" "$name"$'\n="&,'
    exits 0 tapecheck --format xml "$name"
    same "$(xmllint --xpath 'string(//@image)' out)" "$name"
    exits 0 tapecheck --format html "$name"
    lacks out '<b a='
    exits 0 tapecheck --format tsv "$name"
    same "$(awk -F'\t' 'NF != 6 || $6 ~ /^=/' out)" ""
}

test_the_page_needs_no_other_file_and_stays_small() {
    tapegen --records 100000 --words 13 --files 1 >reel
    exits 0 tapecheck --format html reel
    lacks out 'src='
    lacks out 'href='
    (($(wc -c <out) < 30000)) || fail "$(wc -c <out) bytes"
}

test_checking_and_mending_need_little_address_space() {
    [[ $VARIANT == plain ]] || skip 'a sanitizer reserves more than the limit'
    reel() { tapegen --records 100000 --words 250 --content blank --files 1; }
    ulimit -v 262144
    reel | tapecheck --format xml | tail -n 4 >out
    holds out 'sound="true"'
    tapemend --quiet <(reel | tapehurt drop:50-5000) <(reel | tapehurt bit:10-20) | cmp - <(reel)
}
