# Records that were run together or cut in pieces. The right answer is the tape before that.

# regap ROWS PIECE...: a tape whose records have ROWS rows, read with its gaps elsewhere. A piece is
# a record's length, and takes the next rows. FROM+LENGTH takes them from that row on instead.
regap() {
    local size=$((2 * $1)) at=0 piece
    od -An -v -tx1 -w$((size + 8)) | cut -c13-$((12 + 3 * size)) | tr -d ' \n' >rows.hex
    for piece in "${@:2}"; do
        [[ $piece != *+* ]] || at=${piece%+*}
        piece=${piece#*+}
        frame "$(cut -c$((4 * at + 1))-$((4 * (at + piece))) rows.hex)"
        at=$((at + piece))
    done
}

frame() {
    local size=$((${#1} / 2)) head
    head=$(printf %02x%02x0000 $((size % 256)) $((size / 256)))
    unhex "$head" "$1" "$head"
}

# reel TAPEGEN-OPTION...: six records to be spoilt, and others to follow them.
reel() {
    tapegen --records 6 --words 10 "$@" >six
    tapegen --records 300 --words 10 --seed 2 "$@" >rest
    cat six rest >sound
}

test_gaps_are_put_back_in_their_places() {
    for content in random cards; do
        reel --content $content
        for pieces in '120 60 60 60 60' '180 180' 360 '60 1 59 240' '7 30 23 300' '90 30 240'; do
            # shellcheck disable=SC2086 # several words
            regap 60 $pieces <six | cat - rest >hurt
            exits 0 tapemend hurt
            cmp out sound
        done
    done
}

test_h800_records_keep_their_end_words() {
    reel --end-word
    rows=$(($(wc -c <six) / 12 - 4))
    regap $rows $((2 * rows)) $((rows - 6)) 6 $((3 * rows)) <six | cat - rest >hurt
    exits 0 tapemend hurt
    cmp out sound
}

test_parting_and_joining_are_logged_counted_and_marked() {
    reel
    regap 60 120 20 40 60 60 60 <six | cat - rest >hurt
    exits 0 tapemend hurt --log log.xml
    holds err '306 records: 303 sound, 3 mended'
    same "$(grep -o 'method="[a-z]*"' log.xml | cut -d'"' -f2 | xargs)" 'part part join'
    xmllint --noout --schema "$ROOT/schemas/report.xsd" log.xml
    exits 0 tapemend --mark hurt -o marked
    tapecmp marked sound
    # The high bytes of rows 60; 1; and 20 and 21, in records of 128 bytes with their frames.
    same "$(cmp -l marked sound | awk '{ print $1 }' | xargs)" '124 134 300 302'
}

test_one_part_may_have_a_mendable_fault() {
    reel
    for fault in bit:1 dead:2 bit:3; do
        tapehurt $fault <six | regap 60 180 180 | cat - rest | tapemend -q | cmp - sound
        tapehurt $fault <six | regap 60 9 51 9 51 9 51 180 | cat - rest | tapemend -q | cmp - sound
    done
}

test_rows_may_be_gained_or_lost_in_the_gap() {
    reel
    regap 60 360 <six >all
    rows=$(<rows.hex)
    for spoilt in "${rows:0:240}550003001101${rows:240}" "${rows:0:244}${rows:248}"; do
        frame "$spoilt" | cat - rest | tapemend -q | cmp - sound
    done
}

# A record that begins with zeros leaves the sums as they were.
test_a_gap_that_fits_in_several_places_is_refused() {
    zero=$(printf '0001%.0s' {1..6})
    # The words 0, 0 and A, then the orthowords: all ones, and the complement of A.
    record=$zero$zero$(printf '0301%.0s' {1..6})$(printf 'ff01%.0s' {1..6})$(printf 'fc01%.0s' {1..6})
    frame "$record$record" >hurt
    exits 1 tapemend --ortho hurt
    holds err 'the gap fits in several places'
    cmp out <(tapehurt flag:1 <hurt)
    { frame "$record"; frame "$record"; } >two
    for _ in {1..20}; do cat two; done >rest
    cat hurt rest | tapemend -q | cmp - <(cat two rest)
}

test_a_hopeless_part_leaves_the_record_as_it_was() {
    reel
    tapehurt wipe:2 <six | regap 60 120 60 60 60 60 | cat - rest >hurt
    exits 1 tapemend hurt
    cmp out <(tapehurt flag:1 <hurt)
}

test_each_read_is_parted_before_the_reads_are_merged() {
    reel
    regap 60 60 120 60 60 60 <six | cat - rest >a
    regap 60 60 60 120 25 35 60 <six | cat - rest >b
    tapemend -q a b | cmp - sound
}

test_a_record_that_survives_only_within_another_is_not_dropped_in_silence() {
    reel
    tapehurt wipe:3 <six | regap 60 60 120 60 60 60 | cat - rest >a
    tapemend -q a sound | cmp - sound
    exits 1 tapemend a <(tapehurt drop:3 <sound)
    holds err 'it may hold a record that no other read has'
}
