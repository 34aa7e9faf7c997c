# Mending where content repeats, so that damage can cancel in the orthowords.
# shellcheck source=tests/cli/worn_reels.sh
source "$ROOT/tests/cli/worn_reels.sh"

suspects() {
    tapecheck --format tsv "$1" | grep -c suspect || true
}

test_dropouts_and_lost_rows_among_blanks_are_not_mended_wrongly() {
    for cards in stock_cards program_cards; do
        $cards 6000 | deck2tape >sound
        for kind in dropout gap; do
            mend_worn $kind:25%
            # What is wrong here is damage that passes every check, and it is told of.
            ((damaged > 1200 && wrong <= $(suspects hurt) + 1)) ||
                fail "$cards, $kind: $wrong wrong of $damaged"
        done
    done
}

test_simple_faults_in_text_are_mended() {
    for cards in stock_cards program_cards; do
        $cards 2000 | deck2tape >sound
        for kind in bit dead noisy burst fade; do
            mend_worn $kind:20%
            ((wrong == 0 && damaged > 300 && 100 * right >= 98 * damaged)) ||
                fail "$cards, $kind: $right right and $wrong wrong of $damaged"
        done
    done
}

test_a_dropout_that_cancels_is_not_mended_into_another_card() {
    stock_cards 400 | deck2tape >sound
    mend_worn cancel:10% bit:10%
    ((damaged > 60)) || fail "only $damaged damaged"
    same "$(suspects mended)" "$wrong"
}

test_damage_that_passes_every_check_is_suspect_and_left_as_it_is() {
    stock_cards 400 | deck2tape >sound
    for seed in {1..20}; do
        tapehurt --seed "$seed" cancel:9 <sound >hurt
        exits 1 tapecheck --format tsv hurt
        grep -q parity out || break
    done
    tapehurt words:200 <hurt >worse
    exits 1 tapecheck --format tsv worse
    same "$(awk -F'\t' 'NR > 1 && $5 != "ok" { print $1, $5 }' out | xargs)" '9 suspect 200 suspect'
    exits 1 tapemend worse
    cmp out worse
    holds err 'record 9,'
    holds err 'record 200,'
}

test_a_short_last_block_or_a_new_kind_of_record_is_no_suspect() {
    tapegen --records 400 --words 13 --content cards -o cards
    tapegen --records 1 --words 9 --content blank >short
    exits 0 tapecheck -v <(cat cards short)
    lacks out suspect
    exits 1 tapecheck <(cat cards short cards)
    holds out 'record 401,'
    exits 0 tapecheck -v <(cat cards short short cards)
    lacks out suspect
}

test_no_sound_record_of_any_content_is_suspect() {
    { stock_cards 3000; program_cards 3000; cut -c 1-80 "$ROOT"/corpora/h400/*/*.ezy; } | deck2tape >cards
    tapegen --records 3000 --content cards --words 13 --files 3 >digits
    tapegen --records 3000 --end-word >words
    exits 0 tapecheck -v cards digits words
    lacks out suspect
}

test_content_makes_most_guesses_at_a_dropout_or_burst_right() {
    stock_cards 2000 | deck2tape >sound
    for least in dropout:85 long:30; do
        mend_worn "${least%:*}:10%"
        exits 1 tapemend --guess hurt -o guessed
        tapemend --trust-checks guessed >trusted 2>err || (($? == 1))
        read -r _ flagged wrong < <(mendscore sound trusted)
        ((100 * (damaged - flagged - wrong) >= ${least#*:} * damaged)) ||
            fail "$least: $flagged flagged and $wrong wrong of $damaged"
    done
}

test_a_flaw_that_all_reads_share_is_not_combined_wrongly() {
    stock_cards 3000 | deck2tape >sound
    tapehurt dropout:20% <sound >flawed
    tapehurt --seed 2 bit:50% <flawed >a
    tapehurt --seed 3 bit:50% <flawed >b
    exits 1 tapemend --quiet a b
    wrong=$(mendscore sound out | cut -d' ' -f3)
    ((wrong <= $(suspects flawed))) || fail "$wrong are wrong"
}

# The word 0, whose orthowords are all ones, after the given rows.
zero_record() {
    local rows="$* 0001 0001 0001 0001" size
    rows+=$(printf ' ff01%.0s' {1..12})
    size=$(printf %02x000000 $((2 * ($# + 16))))
    unhex "$size $rows $size"
}

test_mark_sets_bit_10_in_the_changed_rows_alone() {
    zero_record 0001 1001 | tapemend --mark >marked
    cmp marked <(zero_record 0001 0005)
    exits 0 tapecheck marked
    zero_record 0005 1001 | tapemend | cmp - <(zero_record 0005 0001)
    zero_record 0001 0001 | tapemend --mark | cmp - <(zero_record 0001 0001)
    zero_record 0001 5a00 0001 | tapemend --mark | cmp - <(zero_record 0001 0005)
    exits 2 tapemend --mark --to tap marked
    holds err '--mark needs --to htap'
}

# Seven-track frames with odd parity, of which the first begins the record. $1 and $2 replace the
# third and ninth; 43 and 49 are right.
frames() {
    unhex c0 01 "$1" 04 45 46 07 08 "$2" 4a 0b 4c 0d 0e 4f 10 51 52 13 54 8f
}

test_seven_track_reads_are_combined_frame_by_frame() {
    frames 43 49 >true.p7b
    frames 41 49 >a.p7b
    frames 43 09 >b.p7b
    exits 0 tapemend --from p7b a.p7b b.p7b
    cmp out true.p7b
    frames 42 49 >same-place.p7b
    exits 1 tapemend --from p7b a.p7b same-place.p7b
    holds err 'every read is damaged in the same place'
    frames 41 4a >two-bits.p7b
    exits 1 tapemend --from p7b two-bits.p7b <(frames 43 49 | tr '\124' '\125')
    holds err 'the reads differ in a frame whose parity is good'
}
