# Digits and capitals, which GNU sort in the C locale orders as the H-400 does.
random_cards() {
    awk -v count="$1" 'BEGIN {
        srand(7)
        for (i = 0; i < count; i++) {
            line = ""
            for (j = 0; j < 20; j++) line = line substr("07AMZ", int(rand() * 5) + 1, 1)
            printf "%s%09d\n", line, i
        }
    }'
}

test_the_order_is_the_machines() {
    printf '%s\n' /S Z A -1 +1 '$' . ' X' '=' 9 0 | deck2tape | tapesort | tape2deck >sorted
    same "$(cat sorted)" "$(printf '%s\n' 0 9 '=' ' X' +1 A . -1 '$' /S Z)"
}

test_keys_are_stable_and_agree_with_gnu_sort_through_several_merge_passes() {
    random_cards 90000 >cards
    deck2tape cards -o in.htap
    LC_ALL=C sort -s -t '|' -k1.7,1.10 -k1.1,1.2r cards >expected
    mkdir scratch
    for memory in 1 40; do
        TMPDIR=$PWD/scratch tapesort -S $memory -k 1.7-2.2 -k 1.1-1.2r in.htap | tape2deck >sorted
        cmp sorted expected
    done
    same "$(ls -A scratch)" ""
    tapesort -S 1 in.htap | tape2deck | cmp - <(LC_ALL=C sort cards)
    tapesort -S 1 -k 1-3.4 in.htap | tape2deck | cmp - <(LC_ALL=C sort cards)
}

test_signed_and_digit_keys() {
    printf '%s\n' 'F00000000005 1' '7 2' 'F00000000000 3' '0 4' '100000000002 5' '12 6' |
        itemtape SIGNED 1 FF >in.htap
    same "$(tapesort -k 1n in.htap | itemtape | cut -d' ' -f2 | xargs)" '6 2 3 4 5 1'
    same "$(tapesort -k 1nr in.htap | itemtape | cut -d' ' -f2 | xargs)" '1 5 3 4 2 6'
    same "$(tapesort -k 1.12d in.htap | itemtape | cut -d' ' -f2 | xargs)" '3 4 5 6 1 2'
}

test_blocked_items_are_taken_apart_and_blocked_again() {
    printf '%s\n' '5 A 3 B 4 C' '1 D 2 E' | itemtape STOCK 1 FF >in.htap
    same "$(tapesort --item 2 in.htap | itemtape)" $'1 D 2 E 3 B\n4 C 5 A'
    same "$(tapesort --item 2 --block 2 in.htap | itemtape)" $'1 D 2 E\n3 B 4 C\n5 A'
    exits 2 tapesort --item 3 in.htap
    holds err 'record 4'
    holds err 'the 4 words after the banner are not whole items'
    exits 2 tapesort --item 2 -k 3 in.htap
    holds err 'a key reaches word 3, but the item has only 2'
}

test_a_short_item_precedes_one_that_it_begins() {
    same "$(printf '%s\n' '1 0' 2 1 | itemtape F 1 FF | tapesort | itemtape)" $'1\n1 0\n2'
}

test_a_file_may_span_reels_but_none_may_be_missing() {
    echo 3 | itemtape BIG 1 1 >1.htap
    echo 2 | itemtape BIG 2 2 >2.htap
    echo 1 | itemtape BIG 3 FF >3.htap
    exits 0 tapesort 1.htap 2.htap 3.htap
    printf '%s\n' 1 2 3 | itemtape BIG 1 FF | cmp - out
    exits 1 tapesort 1.htap 3.htap
    holds err 'reel 02 is not the next input'
    exits 1 tapesort 1.htap 2.htap
    holds err 'reel 03 is not among the inputs'
    exits 1 tapesort 2.htap 3.htap
    holds err 'reel 02 of file BIG does not follow'
    exits 1 tapesort --check 1.htap 2.htap 3.htap
    holds err 'item 2 of file BIG'
}

test_merging_keeps_the_order_of_files_and_names_an_item_out_of_order() {
    printf '%s\n' '1 A' '3 A' '5 A' | itemtape ONE 1 FF >1.htap
    printf '%s\n' '1 B' '4 B' | itemtape TWO 1 FF >2.htap
    exits 0 tapesort --merge -k 1 --name BOTH 2.htap 1.htap -o both.htap
    same "$(itemtape <both.htap | xargs)" '1 B 1 A 3 A 4 B 5 A'
    exits 0 tapesort --check -k 1 --file BOTH both.htap
    printf '%s\n' '1 C 6 C' '7 C 2 C' | itemtape BAD 1 FF >3.htap
    exits 1 tapesort --merge --item 2 -k 1 1.htap 3.htap
    holds err '3.htap:record 4'
    holds err 'item 4 of file BAD (number 2 in its record) is out of order'
}

test_a_damaged_record_is_not_given_new_orthowords() {
    printf '%s\n' 3 2 1 | itemtape F 1 FF >in.htap
    # The label takes 164 bytes, the file's first record 80 and an item's 56.
    printf '\377' | dd of=in.htap bs=1 seek=$((164 + 80 + 56 + 4 + 12)) conv=notrunc status=none
    exits 1 tapesort in.htap
    holds err 'left out'
    same "$(itemtape <out | xargs)" '1 3'
}

test_one_of_several_files_must_be_chosen() {
    printf 'B\nA\n' >one
    printf 'D\nC\n' >two
    deck2tape -n ONE -n TWO one two --to tap -o in.tap
    exits 2 tapesort in.tap -o out.tap
    [[ ! -e out.tap ]]
    same "$(tapesort --file TWO in.tap | tape2deck --from tap --file TWO)" $'C\nD'
}

test_bad_keys_and_a_missing_scratch_folder_are_trouble() {
    random_cards 20000 | deck2tape -o in.htap
    for key in 0 1.9 1.13d 2-1 1.2n 1-2n 1x '' 99999; do
        exits 2 tapesort -k "$key" in.htap
    done
    TMPDIR=$PWD/absent exits 2 tapesort -S 1 in.htap -o out.htap
    [[ ! -e out.htap ]]
}
