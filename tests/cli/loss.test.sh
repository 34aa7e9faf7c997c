# What has lost something does not pass as whole, and nothing never replaces something.

test_no_command_makes_a_sound_tape_of_a_cut_input() {
    seq -f 'ITEM %05g' 20000 >deck
    deck2tape deck >labelled
    tapegen --records 3000 >plain
    local input command
    for input in deck labelled plain; do
        gzip <$input >whole
        head -c $(($(wc -c <whole) * 3 / 4)) whole >$input.gz
    done
    for command in 'deck2tape deck.gz' 'list2tape deck.gz' 'tapesort labelled.gz' \
        {tapeconv,tapemend,tapecut,'tapeconv --to '{tap,aws,tpc,xml}}' '{labelled,plain}.gz; do
        # shellcheck disable=SC2086 # a command and its arguments
        exits 1 $command
        mv out made
        ! tapecheck -q made 2>/dev/null || fail "what '$command' made passes as whole"
    done
}

test_allow_loss_leaves_the_sign_of_loss_out() {
    tapegen --records 4 --words 10 >whole
    head -c 450 whole | exits 1 tapeconv --allow-loss
    cmp out <(head -c 384 whole)
}

test_input_with_no_record_never_replaces_a_file() {
    local command
    for command in tapemend tapeconv tapecut tapesort tapedump tape2deck tape2list deckconv \
        deck2tape list2tape listconv list2deck hwasm hwdis; do
        echo precious >kept
        ! $command -o kept </dev/null 2>err || fail "$command took nothing for success"
        same "$command: $(cat kept)" "$command: precious"
    done
}

test_a_window_past_the_limit_is_not_called_damage() {
    tapegen --records 10 | zstd --long=28 >large.zst
    exits 2 tapecheck large.zst
    lacks err damaged
}

test_a_sound_label_is_no_suspect_in_any_container() {
    local format
    seq -f 'CARD %05g' 100 | deck2tape >reel
    for format in htap tap; do
        tapeconv --to $format reel | exits 0 tapecheck
        lacks out suspect
    done
}
