# Miswired reels: tapecheck notices them, and tapemend --rewire restores them.

# shellcheck source=tests/cli/card_reels.sh
source "$ROOT/tests/cli/card_reels.sh"

# restored FAULT...: `true` is miswired so, noticed, and put right byte for byte.
restored() {
    miswire "$@" <true >bad
    exits 1 tapecheck bad
    cat out err >told
    holds told 'tapemend --rewire'
    exits 0 tapemend --rewire bad
    cmp out true
}

test_every_swap_of_two_channels_is_noticed_and_undone() {
    local a b
    card_reel data 100 1 | without_labels 100 >true
    for a in {1..8}; do
        for ((b = a + 1; b <= 9; b++)); do
            restored "swap:$a$b"
        done
    done
}

test_each_other_fault_alone_is_noticed_and_undone() {
    local fault
    card_reel source 100 2 >true
    for fault in backwards invert:{1,8,9} {late,early}:{3,9} 'late:5 overhang' 'early:1 overhang'; do
        # shellcheck disable=SC2086 # several words
        restored $fault
    done
}

test_all_faults_at_once_on_any_cards() {
    local kind seed=0
    for kind in source data print; do
        seed=$((seed + 2))
        card_reel $kind 120 $seed >true
        restored --seed $seed any
        card_reel $kind 120 $seed | without_labels 120 >true
        restored --seed $((seed + 1)) any
        restored backwards
        restored backwards swap:{18,27,36,45}
    done
}

test_cards_that_are_full_of_text_are_restored() {
    card_reel prose 100 1 | without_labels 100 >true
    miswire backwards swap:{18,27,36,45} <true | exits 0 tapemend --rewire
    cmp out true
}

test_the_layout_need_not_be_known() {
    local layout
    for layout in interleaved straight; do
        card_reel data 100 9 --layout $layout | without_labels 100 >true
        miswire backwards <true >bad
        tapemend --rewire bad | cmp - true
        tapemend --rewire --layout straight bad | cmp - true
    done
}

test_a_worn_reel_is_rewired_and_then_mended() {
    local seed
    card_reel source 150 3 >true
    for seed in 1 2 3; do
        tapehurt --seed $seed bit:10% dead:20 <true | miswire --seed $seed shuffle flip backwards |
            exits 0 tapemend --rewire
        cmp out true
    done
}

test_each_read_has_its_own_wiring() {
    card_reel print 100 4 >true
    tapehurt wipe:20 <true | miswire shuffle backwards >first
    tapehurt wipe:70 <true | miswire --seed 2 shuffle flip skew >second
    exits 0 tapemend --rewire first second
    cmp out true
}

test_the_reported_wiring_is_flags_for_tapeconv() {
    local flags
    card_reel data 100 5 >true
    miswire swap:19 invert:4 late:6 backwards <true >bad
    exits 0 tapemend --rewire bad
    flags=$(sed -n "s/.*the wiring '\([^']*\)'.*/\1/p" err)
    same "$flags" '--channels 9,2,3,4,5,6,7,8,1 --invert 4 --skew 6:+1 --reverse'
    # shellcheck disable=SC2086 # several words
    tapeconv $flags bad | cmp - true
}

test_plain_tapemend_does_not_pass_a_miswired_reel() {
    card_reel data 100 6 | without_labels 100 | miswire swap:28 >bad
    exits 1 tapemend bad
    holds err 'tapemend --rewire'
    cmp out bad
}

test_eight_bits_of_nine_are_enough_for_order_and_polarity() {
    local seed
    card_reel source 100 7 >labelled
    tapeconv --to tap labelled >true
    for seed in 1 2 3; do
        miswire --seed $seed shuffle flip backwards <labelled |
            tapeconv --to tap --allow-loss 2>/dev/null | exits 0 tapemend --rewire
        cmp out true
    done
}

test_wirings_that_fit_alike_are_named_and_nothing_changes() {
    tapegen --records 100 --files 1 | miswire swap:12 >bad
    exits 1 tapemend --rewire bad
    holds err 'several wirings fit alike'
    holds err "'--channels 2,1,3,4,5,6,7,8,9'"
    holds err "'--channels 2,1,3,4,5,6,8,7,9'"
    cmp out bad
}

test_a_rightly_wired_reel_draws_no_alarm() {
    local kind reel
    for kind in source data print prose; do
        card_reel $kind 100 8 >"$kind.reel"
        card_reel $kind 5 8 >"short-$kind.reel"
        card_reel $kind 100 8 --transcription >"holes-$kind.reel"
        card_reel $kind 100 8 --layout straight | without_labels 100 >"straight-$kind.reel"
    done
    for kind in random cards blank; do
        tapegen --records 200 --content $kind >"made-$kind.reel"
    done
    for reel in *.reel; do
        exits 0 tapecheck "$reel"
        exits 0 tapemend --rewire "$reel"
        holds err 'not rewired'
        cmp out "$reel"
    done
}

test_nothing_is_taken_off_a_miswired_reel_in_silence() {
    local command
    card_reel data 100 6 | without_labels 100 >good
    miswire swap:28 <good >bad
    for command in tape2text tape2tar tape2deck; do
        exits 0 $command good
        exits 1 $command bad
        holds err 'tapemend --rewire'
    done
}
