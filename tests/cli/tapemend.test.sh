# Tapes come from tapegen and damage from tapehurt, so the right answer is always the tape before it
# was hurt.

# measure KIND TAPEGEN-OPTION...: damages 500 records and mends them. Sets right, flagged and wrong.
measure() {
    tapegen --records 500 "${@:2}" >sound
    tapehurt "$1:all" <sound >hurt
    tapemend --ortho --quiet --verbose hurt >mended 2>err && status=0 || status=$?
    read -r right flagged wrong < <(mendscore sound mended hurt)
    same "$1: $((right + flagged)) + $wrong wrong" "$1: 500 + 0 wrong"
    same "$1: status $status" "$1: status $((flagged > 0))"
    same "$(grep -c 'not mended' err || true)" "$flagged"
}

test_99_in_100_of_each_mendable_kind_are_mended_and_none_wrongly() {
    for kind in bit bits burst dead noisy lost gained; do
        measure $kind --words 20-60
        ((right >= 495)) || fail "$kind: only $right of 500 mended"
    done
}

# In a short record two more bits hide more easily, and no record here is sound to learn from.
test_97_in_100_are_mended_in_cards() {
    for kind in bit bits burst dead noisy lost gained; do
        measure $kind --words 13 --content cards
        ((right >= 485)) || fail "$kind: only $right of 500 cards mended"
    done
}

test_bad_channels_nearby_are_not_blamed_for_other_damage() {
    tapegen --records 3000 --words 3-13 >sound
    for kinds in {weak,noisy},{twice,three,pair,scatter}; do
        orders=()
        for ((index = 1; index < 3000; index += 10)); do
            orders+=("${kinds%,*}:$index-$((index + 8))" "${kinds#*,}:$((index + 9))")
        done
        tapehurt "${orders[@]}" <sound >hurt
        exits 1 tapemend --quiet hurt
        same "$(mendscore sound out hurt | cut -d' ' -f3)" 0
    done
}

# Three stray bits now and then fall so as to look like one.
test_stray_bits_are_seldom_mended_wrongly() {
    for shape in '--words 20-60' '--words 13 --content cards' '--words 4-30 --end-word'; do
        # shellcheck disable=SC2086 # several words
        tapegen --records 4000 $shape >sound
        for kind in stray scatter; do
            tapehurt $kind:50% <sound >hurt
            exits 1 tapemend --quiet hurt
            wrong=$(mendscore sound out hurt | cut -d' ' -f3)
            ((wrong <= 20)) || fail "$shape, $kind: $wrong of about 2000 are wrong"
        done
    done
}

test_hopeless_records_come_through_unchanged_and_flagged() {
    for kind in pair twice three long unmarked wipe scatter cut flag; do
        measure $kind --words 20-60
        same "$kind: $flagged" "$kind: 500"
    done
}

test_no_wrong_repair_of_short_regular_or_h800_records() {
    for kind in bit bits burst dead noisy lost gained pair twice three long unmarked wipe; do
        measure $kind --words 3-8
        measure $kind --words 13 --content cards
        measure $kind --words 13-40 --content blank
        measure $kind --words 4-30 --end-word
    done
}

test_without_parity_only_a_slip_is_mended() {
    for kind in bit bits dead pair unmarked; do
        measure $kind --to tap
        same "$kind: $flagged" "$kind: 500"
    done
    measure gained --to tap
    ((right >= 495)) || fail "only $right of 500 mended"
}

test_a_sound_tape_passes_in_silence_in_its_own_container() {
    for container in htap tap e11 tpc aws het; do
        tapegen --files 2 --to $container >sound
        exits 0 tapemend <sound
        cmp out sound
        same "$(<err)" ""
    done
}

test_the_straight_layout_is_mended() {
    tapegen --files 1 --end-word --layout straight >sound
    tapehurt burst:3-8 <sound >hurt
    tapemend --layout straight hurt | cmp - sound
}

test_marks_gaps_and_private_records_keep_their_places() {
    tapegen --records 2 >records
    frame() {
        cat "$1"
        unhex 00000000 feffffff 02000010 4142 02000010 00000000
        cat records
        unhex ffffffff
        echo log
    }
    frame records >sound
    tapehurt bit:2 <records >hurt
    frame hurt | tapemend | cmp - sound
}

test_a_cut_image_gives_its_whole_records() {
    tapegen --records 4 --words 10 >sound
    tapehurt bit:2 <sound | head -c 450 >cut.htap
    exits 1 tapemend cut.htap
    cmp out <(head -c 384 sound && unhex "$SIGN_OF_LOSS")
}

test_a_missing_record_is_a_finding() {
    tapegen --files 1 | tapehurt drop:5 >hurt
    exits 1 tapemend hurt
    cmp out hurt
    holds err 'record count 5 follows 3: 1 record is missing'
}

test_a_container_without_flags_says_what_it_loses() {
    tapegen --to aws | tapehurt pair:2 >hurt
    exits 1 tapemend hurt
    cmp out hurt
    holds err "aws cannot hold the record's error flag"
}

# One word of zeros, whose orthowords are all ones. Its first row may be given.
zero_record() {
    local zero=0001 ones=ff01
    unhex 24000000 "${1:-$zero}" $zero $zero $zero $zero $zero \
        $ones $ones $ones $ones $ones $ones $ones $ones $ones $ones $ones $ones 24000000
}

test_each_change_is_logged_with_old_and_new_rows() {
    zero_record 1001 >hurt
    exits 0 tapemend hurt --log log.xml
    cmp out <(zero_record)
    holds err 'tapemend: hurt:record 1, offset 0: mended:'
    holds err 'row 1 110 -> 100'
    holds log.xml '<change row="1" old="110" new="100"/>'
    holds log.xml '<summary records="1" sound="0" mended="1" guessed="0" refused="0"/>'
}

test_the_log_of_every_method_is_valid() {
    tapegen --records 12 --files 1 >sound
    tapehurt bit:3 dead:4 lost:5 gained:6 pair:7-8 drop:9 scatter:10 flag:11 <sound >'a <&">'
    tapehurt --seed 2 drop:3-6 pair:7 drop:10-11 <sound >b
    exits 1 tapemend 'a <&">' b --trust-checks --log log.xml
    xmllint --noout --schema "$ROOT/schemas/report.xsd" log.xml
    same "$(grep -o 'method="[a-z]*"\|outcome="refused"' log.xml | cut -d'"' -f2 | xargs)" \
        'rows channel insert remove combine copy copy refused unflag'
}

test_a_log_that_cannot_be_written_leaves_no_tape() {
    zero_record 1001 >hurt
    exits 2 tapemend hurt --log /dev/full -o mended
    exits 2 tapemend hurt --log nowhere/log.xml -o mended
    [[ ! -e mended ]] || fail 'the repairs stand without their log'
    exits 2 tapemend hurt --log -
}

test_a_guess_is_marked_and_stays_marked() {
    zero_record 0701 >hurt
    exits 1 tapemend hurt
    holds err 'not mended: several bits are wrong'
    exits 1 tapemend hurt --guess --log log.xml -o guessed
    holds err guessed
    holds log.xml 'outcome="guessed"'
    cmp guessed <(zero_record | tapehurt flag:1)
    exits 1 tapemend guessed
    cmp out guessed
    exits 1 tapemend hurt guessed
    exits 0 tapemend --trust-checks guessed
    cmp out <(zero_record)
}

# Several reads.

test_reads_that_lack_different_records_make_the_whole_reel() {
    for options in '--to tap' '--content cards' '--files 3 --content blank' '--files 1 --decimal'; do
        # shellcheck disable=SC2086 # several words
        tapegen --records 1500 --words 13 $options >sound
        tapehurt drop:1-2 scatter:20 drop:50 pair:51 drop:300-900 pair:1200 <sound >a
        tapehurt --seed 2 pair:19 drop:21 unmarked:49 drop:1000-1100 drop:1400-1600 <sound >b
        tapemend --quiet a b | cmp - sound
        tapemend --quiet b - <a | cmp - sound
    done
}

test_record_counts_order_what_no_read_has_together() {
    tapegen --records 6000 --words 4 --files 1 >sound
    tapehurt drop:5 drop:7 drop:100-3000 <sound >a
    tapehurt drop:4 drop:6 drop:3001-5900 <sound >b
    tapemend --quiet a b | cmp - sound
}

test_an_unknown_order_is_a_finding_until_a_third_read_shows_it() {
    tapegen >sound
    tapehurt drop:4 <sound >a
    tapehurt drop:5 <sound >b
    exits 1 tapemend a b
    holds err 'in an unknown order'
    same "$(wc -c <out)" "$(wc -c <sound)"
    tapehurt drop:8 <sound >c
    tapemend a b c | cmp - sound
    tapemend b a c | cmp - sound
}

test_a_damaged_record_is_not_taken_for_its_like_neighbour() {
    for files in 0 1; do
        tapegen --words 13 --content cards --files $files --to tap >sound
        tapehurt bit:5 drop:6 <sound >a
        tapehurt drop:5 <sound >b
        exits 1 tapemend a b
        cmp out <(tapehurt bit:5 flag:5 <sound)
    done
}

test_tape_marks_are_merged_too() {
    tapegen --records 3 >first
    tapegen --records 3 --seed 2 >second
    { cat first; unhex 00000000; cat second; unhex 00000000 00000000; } >sound
    tapehurt drop:4 pair:5 <sound >a
    tapehurt drop:2 drop:8-9 <sound >b
    tapemend a b | cmp - sound
}

test_reads_in_different_containers_are_merged() {
    tapegen --files 1 >sound
    tapehurt pair:4 drop:6 <sound >a
    tapeconv --to aws sound | tapehurt pair:5 | gzip >b
    tapemend a b | cmp - sound
    tapemend b a | cmp - <(tapeconv --to aws sound)
}

# combine CONTAINER LEAST KIND...: every record of every read is damaged.
combine() {
    local reads=() kind
    tapegen --records 500 --to "$1" >sound
    for kind in "${@:3}"; do
        reads+=("read${#reads[@]}")
        tapehurt --seed ${#reads[@]} "$kind:all" <sound >"${reads[-1]}"
    done
    tapemend --ortho --quiet "${reads[@]}" >mended 2>err || (($? == 1))
    read -r right flagged wrong < <(mendscore sound mended)
    same "$*: $wrong wrong" "$*: 0 wrong"
    ((right >= $2)) || fail "$*: only $right of 500"
}

# The rest overlap, or nearly: bursts of 30 rows in 240 do so one time in three.
test_rows_of_damaged_copies_are_combined_and_never_wrongly() {
    combine htap 485 pair pair
    combine htap 495 twice twice
    combine htap 250 unmarked unmarked
    combine htap 485 lost pair
    combine htap 400 scatter scatter scatter
    combine tap 485 bit bit
    combine tap 485 pair pair
    combine tap 225 unmarked unmarked
    combine tap 0 bits bits
    combine tap 0 stray burst
    combine tap 0 stray stray
    combine tap 0 scatter scatter
    combine tap 0 scatter scatter scatter
}

test_99_in_100_of_the_records_that_8_bit_reads_settle_are_mended() {
    for kind in bit pair burst; do
        combine tap 450 $kind $kind
        read -r right flagged wrong < <(mendscore sound mended read0 read1)
        ((right >= 450 && 100 * flagged <= right + flagged)) || fail "$kind: $flagged flagged"
    done
}

test_a_second_read_exposes_what_mimics_one_bad_bit() {
    tapegen --records 100 >sound
    tapehurt mimic:all <sound >a
    tapemend --quiet a sound | cmp - sound
    tapehurt --seed 2 flag:all <sound >flagged
    tapemend --quiet a flagged >mended 2>err || (($? == 1))
    same "$(mendscore sound mended | cut -d' ' -f3)" 0
}

test_sound_copies_that_differ_need_a_majority() {
    tapegen --records 1 --words 9 --files 1 >one
    tapegen --records 1 --words 9 --files 1 --seed 2 >other
    exits 1 tapemend one other
    holds err 'copies that pass every check differ'
    cmp out <(tapehurt flag:3 <one)
    tapemend one other other | cmp - other
}

test_reads_of_another_makers_tape_are_merged_by_their_flags() {
    record() { unhex "080000${2:-00}" "$(printf %s "$1" | hex)" "080000${2:-00}"; }
    { record ONE.....; record TWO..?.. 80; record THREE...; } >a
    { record TWO.....; record THREE...; record FOUR....; } >b
    exits 0 tapemend a b
    holds err 'not a Honeywell tape'
    cmp out <(record ONE.....; record TWO.....; record THREE...; record FOUR....)
    exits 1 tapemend a
    cmp out a
}

test_too_many_or_unreadable_reads_are_trouble() {
    tapegen >a
    exits 2 tapemend a a a a a a a a a
    holds err 'at most 8 reads'
    exits 2 tapemend a absent -o mended
    [[ ! -e mended ]] || fail 'a tape was written'
    exits 2 tapemend - - <a
}

test_the_demo_runs() {
    exits 0 "$ROOT/scripts/demo.sh"
    holds out '4 damaged records (4 mendable)'
    holds out '4 mended'
    same "$(grep -c 'WEEKLY PAYROLL REGISTER' out)" 2
}
