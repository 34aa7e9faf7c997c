# Programs, libraries and catalogues far larger than any real one.

# shellcheck source=large_decks.sh
source "$ROOT/tests/cli/large_decks.sh"

test_easy() {
    large_easy 150000 >deck
    hwasm -l listing -o object deck
    hwdis object | hwasm - >again
    same "$(grep -c '^segment ' again)" "$(grep -c '^segment ' object)"
}

test_a_library_of_routines() {
    large_library 80000 >routines
    hwlib new -r routines -o master
    hwlib list master >out
    same "$(grep -c '^routine .* 100 cards$' out)" 800
    large_easy 500 >deck
    hwasm --library master deck -o object
}

test_easycoder() {
    large_easycoder 80000 >deck
    hwasm -l listing -o object deck
    hwasm --to tape object -o tape
    same "$(hwdis tape | hwasm - | grep -c '^segment ')" "$(grep -c '^segment ' object)"
}

test_argus() {
    large_argus 60000 >deck
    hwasm -l out -o object deck
    same "$(grep -c '^segment ' object)" 60
}

test_gmap() {
    many_subprograms 80000 >deck
    hwasm deck -o object
    hwasm --to cards deck -o cards
    scattered_gmap 50000 >deck
    hwasm -l out -o object deck
    # Card 49,999 is at 141517 in octal, and refers to 50,000 - 7,919, which is 122141.
    holds out '141517 122141 2350 11'
}

test_tags_and_cards_in_no_order() {
    local language
    for language in easy easycoder argus gmap; do
        scattered_$language 20000 >$language
        hwasm -l $language.listing -o $language.object $language
    done
    # Tag 7,919 is 1EEF in hexadecimal. EASY equates it to 7,919 - 4,096, and ARGUS loads from 512.
    holds easy.listing 'T1EEF  07357    3823'
    holds argus.object 'tag 8431 "T7919"'
    # The second instruction uses it. In Easycoder, 419 of seven characters precede it from 2,000.
    holds gmap.listing '017357      S1EEF    07920,00002'
    holds easycoder.listing 'T1EEF   0011505    4933    7953      5 '
}

test_a_catalogue_in_another_order_than_its_dump() {
    mkdir dump
    seq 40000 | split -l 1 -a 4 - dump/
    tar -cf dump.tar dump
    mediascan --format xml dump.tar | scattered_catalogue >catalog.xml
    mediascan --verify --format tsv catalog.xml >out
    same "$(cut -f 9 out | grep -cx same)" 40001
}

test_a_catalogue() {
    awk 'BEGIN {
        print "<catalog xmlns=\"urn:orthotools:descriptors\"><source path=\"dump\">"
        for (i = 0; i < 200000; i++) printf "<member path=\"f%06d\" kind=\"deck\" size=\"1\"/>\n", i * 7919 % 200000
        print "</source></catalog>"
    }' >catalog.xml
    mkdir dump
    exits 1 mediascan --verbose --verify catalog.xml
    grep -o 'f[0-9]\{6\}' err | cmp - <(grep -o 'f[0-9]\{6\}' catalog.xml)
}

test_a_deck_of_two_million_cards_is_sorted() {
    seq -f %080.0f 2000000 -1 1 | deckconv --sort | cmp - <(seq -f %080.0f 2000000)
}

test_a_deck_too_large_to_sort_is_refused() {
    seq 4000001 >deck
    exits 2 deckconv --sort deck -o sorted
    holds err 'no more than 4000000 cards can be sorted'
    [[ ! -e sorted ]]
}
