# shellcheck source=tests/cli/tape_bytes.sh
source "$ROOT/tests/cli/tape_bytes.sh"

EIGHT_BIT=(tap e11 tpc aws het xml)

test_each_container_is_written_to_its_specification() {
    unhex "$(R ABC) $(M)" >a.tap
    same "$(tapeconv --to tap a.tap | hex)" 03000000414243000300000000000000
    same "$(tapeconv --to e11 a.tap | hex)" 030000004142430300000000000000
    same "$(tapeconv --to tpc a.tap | hex)" 0300414243000000
    same "$(tapeconv --to aws a.tap | hex)" 03000000a000414243000003004000
    same "$(tapeconv --to aws --chunk 2 a.tap | hex)" 020000008000414201000200200043000001004000
    same "$(tapeconv --to tap --big-endian a.tap | hex)" 00000003414243000000000300000000
    same "$(tapeconv --to htap a.tap | hex)" 060000004101420143000600000000000000
    same "$(tapeconv --to p7b a.tap | hex)" c142438f
    unhex "$(frame 01033f) $(M)" >b.tap
    same "$(tapeconv --to mti b.tap | hex)" 01033fc0c0
    same "$(tapeconv --to p7b --parity odd b.tap | hex)" 81437f8f
    same "$(tapeconv --to p7b --parity even b.tap | hex)" c1033f8f
}

test_odd_records_keep_their_pad_and_every_container_is_sniffed_on_a_pipe() {
    local format size
    for size in 1 2 3 80 81 255 4097 65535; do
        unhex "$(frame "$(counting "$size")") $(R second) $(M) $(R odd) $(M) $(M)" >a.tap
        for format in "${EIGHT_BIT[@]}" htap; do
            tapeconv --to "$format" a.tap | exits 0 tapeconv --to tap
            cmp out a.tap
            same "$(cat err)" ""
        done
    done
}

test_e11_shows_itself_only_after_the_sample() {
    local even
    even=$(frame "$(counting 60000)")
    unhex "$even $even $even $even $even $even $(R odd) $(R end)" >a.tap
    tapeconv --to e11 a.tap | tapeconv --to tap | cmp - a.tap
}

test_the_container_is_decided_for_each_file() {
    unhex 02005859 >first
    unhex "$(R A) $(M)" >second
    exits 0 tapeconv --to tap first second
    same "$(hex out)" "$(R XY)$(R A)$(M)"
    tapeconv --from tpc --to tap second >out 2>err || true
    holds err "second: warning: read as tpc, but its framing is that of tap"
    exits 1 tapeconv --from e11 --to tap second
    holds err "has a pad byte, as in tap"
}

test_a_broken_tpc_invents_nothing() {
    unhex 04004142 >a.tpc
    exits 1 tapeconv --from tpc --to tap a.tpc
    holds err "record 1, offset 0: the record is cut short: 4 bytes promised, 2 present"
    same "$(hex out)" ""
    # Too little of it is left to say what it is, but the message still names the place.
    exits 2 tapeconv --to tap a.tpc
    holds err "offset 0"
    holds err "4 bytes promised, 2 present"
    same "$(hex out)" ""
}

test_big_endian_lengths_are_named() {
    unhex 00000002 4142 00000002 >a.tap
    exits 0 tapeconv --to tap a.tap
    holds err big-endian
    same "$(hex out)" "$(R AB)"
    tapeconv --exact --to tap a.tap | cmp - a.tap
    exits 0 tapedump --list a.tap
    holds out "big-endian tap, no label, 1 record"
}

test_a_flagged_record_ends_nothing_and_keeps_its_flag() {
    local format
    unhex "$(R AB) $(R CD 8) $(R '' 8) $(R EF)" >a.tap
    for format in tap e11 htap xml; do
        exits 1 tapeconv --to "$format" a.tap
        holds err "record 2, offset 10: the record is flagged"
        tapeconv --allow-loss --to tap out | cmp - a.tap
    done
    for format in tpc aws het p7b; do
        exits 1 tapeconv --to "$format" a.tap
        holds err "$format cannot hold the record's error flag"
        exits 0 tapeconv --allow-loss --to "$format" a.tap
    done
}

test_two_marks_end_nothing_unless_asked() {
    local format
    unhex "$(M) $(M) $(R HDR1) $(M) $(M) $(R EOF1) $(M) $(M)" >a.tap
    for format in "${EIGHT_BIT[@]}" htap; do
        same "$(tapeconv --to "$format" a.tap | records -)" "M M 4 M M 4 M M"
    done
    tail -c +9 a.tap | exits 0 tapeconv --to tap --stop-at-double-mark
    same "$(hex out)" "$(R HDR1)$(M)$(M)"
    holds err "1 record after two tape marks left out"
}

test_a_sound_tape_draws_no_warning() {
    local format command
    unhex "$(R A) $(R BB) $(R CCC) $(M) $(M)" >a.tap
    for format in "${EIGHT_BIT[@]}"; do
        tapeconv --to "$format" a.tap >image
        for command in tapeconv tapecut tapedump tapecheck 'mediascan --verify' 'tapecmp a.tap'; do
            # shellcheck disable=SC2086 # the command has words
            exits 0 $command image
            same "$format, $command: $(cat err)" "$format, $command: "
        done
    done
}

test_long_records_are_carried_whole_or_refused() {
    local size format
    for size in 65536 262144 300001; do
        unhex "$(frame "$(counting "$size")") $(R next)" >a.tap
        for format in tap e11 aws het htap xml; do
            tapeconv --to "$format" a.tap | tapeconv --to tap | cmp - a.tap
        done
        exits 1 tapeconv --to tpc a.tap
        holds err "record 1, offset 0: tpc cannot hold a record of $size rows"
        same "$(hex out)" 04006e65787400 # a stray byte, so that it does not pass as whole
        mv out cut.tpc
        exits 1 tapecheck --from tpc cut.tpc
    done
}

test_a_wrong_length_is_found_and_nothing_is_trimmed() {
    unhex "$(frame "$(counting 512)") $(frame "$(counting 514)")" >a.tap
    exits 1 tapecheck --record-length 512 a.tap
    holds out 514
    holds out 512
    same "$(tapeconv --to aws a.tap | records -)" "512 514"
}

test_all_64_codes_survive_every_container() {
    local format parity
    unhex "$(counting 64) c0 c0" >a.mti
    for format in "${EIGHT_BIT[@]}" htap p7b; do
        tapeconv --to "$format" a.mti | tapeconv --to mti | cmp - a.mti
    done
    for parity in odd even; do
        tapeconv --to p7b --parity "$parity" a.mti >a.p7b
        tapeconv --to aws a.p7b | tapeconv --to p7b | cmp - a.p7b
        tapeconv --to mti --parity strip a.p7b | cmp - a.mti
    done
}

test_what_a_container_cannot_hold_is_a_finding() {
    unhex "$(frame 410142000103)" >a.htap
    exits 1 tapeconv --to tap a.htap
    holds err "tap cannot hold the bad parity or doubt of 2 rows, from row 2"
    unhex "$(frame 01c102)" >a.tap
    exits 1 tapeconv --to mti a.tap
    holds err "channels 7 and 8 of 1 row, row 2"
    exits 1 tapeconv --to p7b a.tap
    holds err "channel 8 of 1 row"
    unhex "$(frame 0f0f)" | exits 1 tapeconv --from tap --to p7b
    holds err "cannot tell a record that is all octal 17 from a tape mark"
    unhex 00000000a000 03000000a000414243 | exits 1 tapeconv --to tap
    holds err "tap cannot hold an empty record"
}

extended_image() {
    unhex "$(R AB) feffffff feffffff $(R note 14) 05000070 $(R CD) fffffeffffff $(R own 3) $(M)"
    unhex ffffffff
    printf 'log of the recovery'
}

test_extended_simh_objects_are_read_and_reported() {
    extended_image >a.tap
    exits 1 tapeconv --to tap a.tap
    same "$(hex out)" "$(R AB)$(R CD)$(M)"
    holds err "offset 18: a description record (class E) of 4 bytes is left out"
    holds err "the private marker 70000005"
    holds err "offset 70: 19 bytes after the end of medium"
    exits 0 tapeconv --exact --to tap a.tap
    cmp out a.tap
}

test_descriptors_give_every_image_back_byte_for_byte() {
    local image
    extended_image >tap.1
    unhex 03000000 414243ee 03000000 >tap.2
    unhex 00000002 4142 00000002 fffefffffffe 00000000 >tap.3
    unhex 0300414243ee 0000 ffff >tpc.1
    unhex 010203c1 c0 0d0d0dc0 ff >mti.1
    unhex 810207 8f0f c1424441 8f >p7b.1
    unhex 020000008000 4142 010002002000 43 03000100a000 444546 >aws.1
    tapegen --records 40 --files 2 --content cards |
        tapehurt bit:3 burst:5 lost:7 dead:9 flag:11 gained:13 long:15 >htap.1
    poke htap.1 5 c1 # bits that no row should have
    tapegen --end-word --layout straight >htap.2
    tapegen --content cards --to tap | tapehurt lost:1 bit:2 | tapeconv --to e11 >e11.1
    tapegen --content blank | tapeconv --to het --compress bzip2 --chunk 20 >het.1
    for image in *.[0-9]; do
        tapeconv --allow-loss --to xml "$image" >tape.xml
        xmllint --noout --schema "$ROOT/schemas/tape.xsd" tape.xml
        holds tape.xml "container=\"${image%.*}\""
        tapeconv --allow-loss --to "${image%.*}" tape.xml | cmp - "$image"
        tapeconv --allow-loss --to xml tape.xml | cmp - tape.xml
    done
}

descriptor() {
    printf '<tape xmlns="urn:orthotools:descriptors" %s>\n%s\n</tape>\n' "${2:-}" "$1"
}

test_an_edited_descriptor_gets_new_orthowords() {
    echo 'BOLT 12' | deck2tape --to xml | sed 's/BOLT 12/NUT 345/' >edited.xml
    same "$(tape2deck edited.xml)" "NUT 345"
    # One word of data: its orthowords are all ones, and its own complement.
    descriptor '<record><text>1</text><orthowords/></record>' 'layout="straight"' >one.xml
    same "$(tapeconv --to tpc one.xml | hex)" 120004d34d34d34dfffffffffffffb2cb2cb2cb2
}

test_an_invalid_descriptor_is_refused_with_its_line() {
    local content message
    while IFS='|' read -r content message; do
        descriptor "$content" >bad.xml
        exits 2 tapeconv bad.xml -o made
        holds err "bad.xml:2:"
        holds err "$message"
        [[ ! -e made ]]
    done <<'END'
<record><octal>1234</octal></record>|'1234' is not a word of 16 octal digits
<record><octal>0000000000000008</octal></record>|is not a word
<record><rows>0G</rows></record>|'0G' is not a row
<record form="8-bit"><rows>00!</rows></record>|only htap has
<record form="6-bit"><rows>40</rows></record>|from 00 to 3F
<record form="6-bit"><orthowords/></record>|need eight channels
<record><text>A€</text></record>|character 2 of the text, '€'
<record><rows>00</rows><orthowords/></record>|1 rows come before
<gap bytes="5"/>|even number
<marker word="FFFFFFFF"/>|belongs to gaps
<end-of-medium/><mark/>|not expected
<recrod/>|not expected
END
}

test_salvage_names_the_bytes_that_it_skips() {
    unhex "$(R first-record) $(R second-record) $(R third-record) $(M) $(R last-record) $(M)" >a.tap
    cp a.tap bad.tap
    poke bad.tap 20 ff
    exits 1 tapeconv --to tap bad.tap
    holds err "record 2, offset 20"
    same "$(hex out)" "$(R first-record)$SIGN_OF_LOSS"
    exits 1 tapeconv --salvage --to tap bad.tap
    holds err "skipped 22 bytes, offsets 20-41"
    same "$(hex out)" "$(R first-record)$(R third-record)$(M)$(R last-record)$(M)$SIGN_OF_LOSS"
    tapeconv --to aws a.tap >bad.aws
    poke bad.aws 22 13
    exits 1 tapeconv --salvage --to tap bad.aws
    holds err "skipped 19 bytes, offsets 18-36"
    same "$(hex out)" "$(R first-record)$(R third-record)$(M)$(R last-record)$(M)$SIGN_OF_LOSS"
}

# Flagged records of 0x10102 bytes: nothing in such an image need be zero.
test_frames_are_found_among_bytes_that_could_be_text() {
    local record
    record=$(R "$(printf 'A%.0s' $(seq $((0x10102))))" 8)
    { printf NOISE && unhex "$record$record$record"; } >image
    exits 1 tapeconv --salvage --to tap image
    holds err 'skipped 5 bytes'
    unhex "$record$record$record$SIGN_OF_LOSS" | cmp - out
}

test_a_damaged_het_record_is_not_passed_on() {
    local method
    unhex "$(frame "$(counting 900 7)") $(R after)" >a.tap
    for method in zlib bzip2; do
        tapeconv --to het --compress "$method" a.tap >a.het
        poke a.het 20 55
        exits 1 tapeconv --salvage --to tap a.het
        holds err "the record's $method data is damaged"
        same "$(hex out)" "$(R after)$SIGN_OF_LOSS"
    done
}

test_an_image_that_fits_two_containers_is_refused() {
    unhex c001c001c0 >image
    exits 2 tapeconv image
    holds err "fits both p7b and mti"
    exits 0 tapeconv --from mti image
    echo 'not a tape at all' | exits 2 tapeconv
    holds err "not a tape image"
}

test_a_length_that_looks_like_compression_is_a_length() {
    local size
    for size in $((0x9d1f)) $((0x088b1f)); do
        unhex "$(frame "$(counting "$size")")" >a.tap
        exits 0 tapeconv --to tap <a.tap
        cmp out a.tap
    done
}

test_compressed_images() {
    local packer
    tapegen --records 3000 >a.htap
    cat a.htap a.htap >twice.htap
    for packer in gzip 'bzip2 -1' xz zstd; do
        $packer <a.htap >packed
        cat packed packed | tapeconv | cmp - twice.htap
        # Cut short, it yields the records before the cut.
        head -c $(($(wc -c <packed) * 3 / 4)) packed | exits 1 tapeconv
        cmp -n $(($(wc -c <out) - 8)) out a.htap
        (($(wc -c <out) > $(wc -c <a.htap) / 2)) || fail "$packer: only $(wc -c <out) bytes"
        echo 'a log' | cat packed - | exits 1 tapeconv
        unhex "$SIGN_OF_LOSS" | cat a.htap - | cmp - out
        poke packed 200000 5555
        exits 1 tapeconv packed
        holds err "damaged"
    done
}

test_memory_does_not_follow_a_length_field() {
    [[ $VARIANT == plain ]] || skip "the sanitizers reserve more address space"
    local command
    unhex "$(R AB) ffffff0f 00" >huge.tap
    { unhex ffffff00; head -c $((0xffffff)) /dev/zero | tr '\0' x; unhex 00ffffff00; } >longest.tap
    ulimit -v 262144
    exits 1 tapeconv huge.tap
    holds err "within the limit"
    tapeconv --to aws longest.tap | tapeconv --to tap | cmp - longest.tap
    for command in tapecut 'tapedump --list' 'tapecmp longest.tap' mediascan mediacat; do
        $command longest.tap >out
    done
}

# Two blocks that count from 0 to 9999 in 16 bits, no mark, and the end of medium: the layout of
# readtape's analog.tap, whose data has this SHA-256.
test_a_recovered_test_pattern() {
    local count
    count=$(awk 'BEGIN { for (i = 0; i < 10000; i++) printf "%02x%02x", i % 256, i / 256 }')
    unhex "$(frame "${count:0:20000}") $(frame "${count:20000}") ffffffff" >analog.tap
    exits 0 mediascan --verify --format json analog.tap
    same "$(jq -c '.sources[0].members[0] | [.format, .size, .files, .records, .marks, .flagged]' out)" \
        '["tap",20020,1,2,0,0]'
    tapeconv --to tpc analog.tap >analog.tpc
    same "$({ head -c 10002 analog.tpc | tail -c 10000; tail -c 10000 analog.tpc; } | sha256sum)" \
        "0a36572981cd9ca94e501dd71841758beac3cde2457bbec0ec00aedacee222da  -"
}

test_a_small_compressed_image_that_is_cut_short_gives_what_it_has() {
    local packer
    tapegen --records 50 >a.htap
    for packer in gzip xz 'zstd --check' bzip2; do
        $packer <a.htap | head -c -2 | exits 1 tapeconv
        holds err "cut short"
        unhex "$SIGN_OF_LOSS" | cat a.htap - | cmp - out
    done
}

# The rows 001, 102 and a doubted 004, then a mark and a record of the one row 080.
test_a_wiring_by_hand() {
    local wiring
    unhex 06000000 010002010402 06000000 00000000 02000000 8000 02000000 >a.htap
    for wiring in '--channels 2,3,1,4,5,6,7,8/040001010202/8000' \
        '--channels 9,2,3,4,5,6,7,8,1/000103000402/8000' '--invert 1,9/000103000503/8101' \
        '--invert 2 --channels 2,1,3,4,5,6,7,8/030000010502/8100' '--skew 2:+1/030000010402/8000' \
        '--skew 1:-1/010003010402/8000'; do
        # shellcheck disable=SC2086 # several words
        exits 0 tapeconv --from htap ${wiring%%/*} a.htap
        wiring=${wiring#*/}
        same "$(hex out)" "06000000${wiring%/*}060000000000000002000000${wiring#*/}02000000"
    done
    exits 0 tapeconv --from htap --reverse a.htap
    same "$(hex out)" 02000000800002000000000000000600000004020201010006000000
}

test_a_long_reel_is_reversed_on_a_pipe() {
    tapegen --records 5000 --words 20-60 >true.htap
    miswire backwards <true.htap | exits 0 tapeconv --reverse
    cmp out true.htap
}

test_the_end_of_medium_stays_at_the_end_of_a_reversed_tape() {
    unhex "$(frame 0102) 00000000 $(frame 0304) ffffffff" >a.tap
    exits 0 tapeconv --from tap --to tap --exact --reverse a.tap
    same "$(hex out)" "$(unhex "$(frame 0403) 00000000 $(frame 0201) ffffffff" | hex)"
}

test_a_wiring_that_cannot_apply_is_refused() {
    local flags
    echo CARD | deck2tape --to tap >a.tap
    for flags in '--channels 1,2,3' '--channels 1,1,3,4,5,6,7,8,9' '--channels 2,3,4,5,6,7,8,9' \
        '--invert 0' '--invert 3,' '--invert 10' '--skew 3' '--skew 3:+2' '--skew 3:+1' '--invert 9'; do
        # shellcheck disable=SC2086 # several words
        exits 2 tapeconv $flags a.tap -o b.htap
        [[ ! -e b.htap ]]
    done
    holds err 'no channel 9'
    tapeconv --to p7b --allow-loss a.tap >a.p7b 2>/dev/null
    exits 2 tapeconv --from p7b --invert 1 a.p7b
    holds err 'not seven tracks'
}
