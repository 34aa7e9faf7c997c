# What a command must keep of a large input lies in scratch files, and comes back unchanged.

# shellcheck source=large_decks.sh
source "$ROOT/tests/cli/large_decks.sh"

# lean COMMAND...: it holds under 18 MB, and gives what it gives with everything on the heap.
# Each input here takes 25 MB or more that way.
lean() {
    TMPDIR=$PWD/absent "$@" >on-heap
    mkdir -p scratch
    TMPDIR=$PWD/scratch /usr/bin/time -o kilobytes -f %M "$@" >paged
    [[ -s paged ]]
    cmp on-heap paged
    same "$(ls -A scratch)" ''
    # The sanitizers keep freed memory.
    [[ $VARIANT != plain ]] || (($(<kilobytes) < 18000)) || fail "$*: $(<kilobytes) KB"
}

test_easy() {
    large_easy 150000 >deck
    lean hwasm -l - -o object deck
    lean hwdis object
    lean hwasm --to cards deck
}

test_a_library_of_routines() {
    large_library 80000 >routines
    lean hwlib new -r routines -o -
    mv paged master
    lean hwlib list master
    same "$(grep -c '^routine .* 100 cards$' paged)" 800
    large_easy 500 >deck
    lean hwasm --library master deck
}

test_easycoder() {
    large_easycoder 80000 >deck
    lean hwasm -l - -o object deck
    lean hwdis object
    lean hwasm --to tape object
}

test_argus() {
    large_argus 60000 >deck
    lean hwasm -l - -o object deck
    same "$(grep -c '^segment ' object)" 60
}

test_gmap() {
    many_subprograms 80000 >deck
    lean hwasm deck
    lean hwasm --to cards deck
    scattered_gmap 50000 >deck
    lean hwasm -l - -o object deck
    # Card 49,999 is at 141517 in octal, and refers to 50,000 - 7,919, which is 122141.
    holds paged '141517 122141 2350 11'
}

# few_faults MOST COMMAND...: its pages do not keep leaving and coming back.
few_faults() {
    /usr/bin/time -o faults -f %R "${@:2}" >out 2>err
    same "$(<err)" ''
    [[ $VARIANT != plain ]] || (($(<faults) < $1)) || fail "${*:2}: $(<faults) page faults"
}

test_tags_and_cards_in_no_order() {
    local language
    for language in easy easycoder argus gmap; do
        scattered_$language 20000 >$language
        few_faults 40000 hwasm -l $language.listing $language
        mv out $language.object
        TMPDIR=$PWD/absent hwasm -l - -o object $language | cmp - $language.listing
        cmp object $language.object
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
    few_faults 80000 mediascan --verify --format tsv catalog.xml
    same "$(cut -f 9 out | grep -cx same)" 40001
}

test_a_catalogue() {
    awk 'BEGIN {
        print "<catalog xmlns=\"urn:orthotools:descriptors\"><source path=\"dump\">"
        for (i = 0; i < 200000; i++) printf "<member path=\"f%06d\" kind=\"deck\" size=\"1\"/>\n", i * 7919 % 200000
        print "</source></catalog>"
    }' >catalog.xml
    mkdir dump
    lean sh -c 'mediascan --verify catalog.xml 2>&1 >/dev/null; [ $? = 1 ]'
    grep -o 'f[0-9]\{6\}' paged | cmp - <(grep -o 'f[0-9]\{6\}' catalog.xml)
}

test_the_heap_is_enough_where_the_scratch_folder_fills() {
    large_gmap 30000 >deck
    hwasm deck >expected
    local blocks
    for blocks in 0 1200; do
        (ulimit -f $blocks && hwasm deck 2>&1) | cmp - expected
    done
}

test_a_scratch_file_that_fails_later_is_trouble() {
    mkfifo deck
    hwasm -l listing -o object deck 2>err &
    local assembler=$! status=0
    # The pipe holds little, so most of the cards have been read by the time that all are written.
    exec 3>deck
    large_gmap 30000 | sed '$d' >&3
    kill -BUS $assembler
    wait $assembler || status=$?
    exec 3>&-
    same $status 2
    holds err 'a temporary file cannot be read or written'
    same "$(ls -A)" $'deck\nerr'
}
