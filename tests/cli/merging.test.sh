# Merging neither doubles a record in silence nor blends different reels.

test_a_record_that_one_read_has_twice_is_a_finding() {
    tapegen --records 30 >sound
    tapehurt repeat:9 <sound >twice
    for reads in 'sound twice' 'twice sound' 'sound twice sound'; do
        # shellcheck disable=SC2086 # several words
        exits 1 tapemend $reads
        holds err 'may be doubled'
        cmp out twice
    done
    exits 0 tapemend twice twice
}

test_a_stretch_that_one_read_took_again_is_a_finding() {
    tapegen --records 30 >sound
    { tapehurt drop:16-30 <sound; tapehurt drop:1-10 <sound; } >again
    exits 1 tapemend sound again
    holds err 'may be doubled'
}

test_record_counts_show_that_a_record_was_read_twice() {
    tapegen --records 30 --files 1 >sound
    tapehurt repeat:9 <sound >twice
    exits 0 tapemend twice sound
    holds err 'it is written once'
    cmp out sound
    tapemend <(tapehurt drop:9 <sound) twice | cmp - sound
}

test_reels_with_different_labels_are_not_merged() {
    echo CARD | deck2tape --reel ALPHA >alpha
    echo CARD | deck2tape --reel OMEGA >omega
    exits 2 tapemend alpha alpha omega
    holds err 'its tape label (OMEGA) differs from that of alpha (ALPHA)'
    same "$(wc -c <out)" 0
}

test_reads_with_nothing_in_common_are_not_merged() {
    for files in 0 1; do
        tapegen --records 200 --files $files >a
        tapegen --records 200 --files $files --seed 2 >b
        exits 2 tapemend a a b b -o merged
        holds err 'b: it has next to nothing in common'
        [[ ! -e merged ]] || fail 'the reels were blended'
    done
}

test_a_third_read_may_bridge_two_that_do_not_overlap() {
    tapegen --records 90 --files 1 >sound
    tapemend -q <(tapehurt drop:41-99 <sound) <(tapehurt drop:1-50 <sound) sound | cmp - sound
}

test_reads_damaged_throughout_are_lined_up_past_a_long_loss() {
    tapegen --records 600 >sound
    tapehurt pair:all <sound >a
    tapehurt --seed 2 pair:all drop:100-400 <sound >b
    exits 1 tapemend -q a b
    same "$(wc -c <out)" "$(wc -c <sound)"
}

test_an_output_that_would_not_pass_a_check_is_a_finding() {
    tapegen --records 30 --files 1 | tapehurt drop:20-99 >short
    exits 1 tapemend short
    holds err 'no end-of-file record'
    exits 1 tapemend --from htap </dev/null
}
