# Dumps as they come: what mediascan takes files for, odd archives, manifests and bags.
# shellcheck source=tests/cli/labelled_tapes.sh
source "$ROOT/tests/cli/labelled_tapes.sh"

# told FILE: its kind, format and status.
told() {
    { mediascan --format tsv "$1" 2>err || (($? == 1)); } | tail -n 1 | cut -f 2,3,9 | tr '\t' ' '
}

offset_of() {
    grep -abo -- "$2" "$1" | sed -n '1s/:.*//p'
}

test_modern_files_are_named_and_are_no_media() {
    same "$(told "$ROOT/docs/images/card.png")" 'picture png read'
    same "$(told "$(command -v gzip)" | cut -d ' ' -f 1)" program
    printf '%%PDF-1.4\n1 0 OBJ\n' >paper
    same "$(told paper)" 'document pdf read'
    unhex 00000000 >counter
    same "$(told counter)" 'unknown  read'
    unhex 0400 "$(counting 4)" 0200ffff >lengths
    same "$(told lengths)" 'unknown  read'
    unhex 0000010001001010000001002000 "$(counting 300)" >icon
    same "$(told icon | cut -d ' ' -f 1 | grep -c tape)" 0
}

test_tapes_are_known_in_every_container() {
    local form
    unhex "$(for form in {1..9}; do PACKING=even P "$(six "$BCD" %-80s "THE QUICK BROWN FOX $form")"; done)$(M)" >reel
    for form in tap tpc p7b aws het; do
        tapeconv --to $form reel -o image
        same "$(told image)" "tape $form read"
    done
    poke reel 0 5555
    same "$(told reel)" 'tape tap guess'
    unhex "$(R ONE)$(R TWO 8)$(M)" >reel
    same "$(told reel)" 'tape tap problem'
    holds err '1 record is flagged'
}

test_text_is_a_deck_only_by_evidence() {
    printf '%-72sPAYR%04d\n' 'FIRST' 10 'SECOND' 20 'THIRD' 30 >numbered
    same "$(told numbered)" 'deck text read'
    cut -c 1-72 numbered >plain
    same "$(told plain)" 'deck text guess'
    printf 'static int T[] = {\n%s\n};\n' "$(seq -f '    0x%04g,' 40)" >table.c
    same "$(told table.c)" 'text  read'
    printf '1TITLE\n LINE\n0NEXT\n' >print
    same "$(told print)" 'listing asa read'
}

test_compress_and_lzip() {
    local way
    echo CARD >deck
    for way in compress lzip; do
        bsdtar "--$way" -cf dump deck
        same "$(mediacat dump deck)" CARD
        same "$(mediascan --format tsv dump | tail -n 1 | cut -f 2-4)" $'archive\ttar\t'$way
    done
    poke dump $(($(wc -c <dump) - 20)) 55555555
    exits 1 mediascan dump
    holds err 'the lzip data is damaged'
}

test_no_flaw_of_a_tar_passes() {
    local format name
    seq 3000 >long
    for format in gnu pax; do
        tar --format $format -c -M -L 10 -f one.tar -f two.tar -f three.tar long
        exits 1 mediascan two.tar
        holds err 'began on an earlier volume'
    done
    name=$(printf %0120d 0)
    echo CARD >"$name"
    tar --format pax -cf dump "$name"
    { cat dump && head -c 100 /dev/zero; } | exits 0 mediascan
    poke dump 512 58
    exits 1 mediascan dump
    holds err 'may not be read rightly'
    head -c 2000 /dev/zero >zeros
    tar -cf - zeros | head -c 1700 | exits 1 mediascan
}

test_a_tar_that_summed_signed_bytes() {
    echo CARD >$'\xe9'
    tar --format v7 -cf dump $'\xe9'
    printf %06o $((8#$(dd if=dump bs=1 skip=148 count=6 status=none) - 256)) |
        dd of=dump bs=1 seek=148 conv=notrunc status=none
    same "$(mediacat dump '\xe9')" CARD
}

test_joined_and_marked_zips_show_every_member() {
    echo ONE >first
    echo TWO >second
    bsdtar --format zip -cf a.zip first
    bsdtar --format zip -cf b.zip second
    cat a.zip b.zip >both
    same "$(mediacat both first second)" $'ONE\nTWO'
    gzip <both | exits 0 mediascan
    holds out '2 members'
    { cat a.zip && unhex 504b0506 "$(printf %036d 0)"; } >both
    same "$(mediacat both first)" ONE
    { printf PK00 && cat a.zip; } >marked
    same "$(mediacat marked first) $(gzip <marked | mediacat - first)" 'ONE ONE'
}

test_names_are_found_as_they_were_stored() {
    local format name=$'Ba\xcc\x88nd'
    echo CARD >"$name"
    for format in zip pax 7zip; do
        bsdtar --format $format -cf dump "$name"
        same "$format $(mediacat dump "$name") $(gzip <dump | mediacat - "$name")" "$format CARD CARD"
    done
    bsdtar --format zip -cf dump "$name"
    poke dump $(($(offset_of dump Ba) + 2)) e4
    exits 0 mediascan dump
    holds out 'Ba\xe4\x88nd'
}

make_folder() {
    mkdir -p 'dump/box 2'
    echo ONE >dump/one
    echo TWO >'dump/box 2/two'
}

# changes MEDIASCAN ARGUMENT...
changes() {
    { mediascan --verify --format tsv "$@" 2>err || (($? == 1)); } | tail -n +2 | cut -f 1,9 | paste -sd ' '
}

test_manifests_as_tools_and_people_save_them() {
    local save
    make_folder
    for save in md5sum sha1sum 'sha256sum --tag' 'sha512sum -b' 'openssl dgst -sha256'; do
        $save dump/one ./dump/b*/two >SUMS
        exits 0 mediascan --verify SUMS
        exits 0 mediascan --verify SUMS dump
        same "$save: $(grep -c same out)" "$save: 2"
    done
    md5sum dump/one dump/b*/two >clean
    for save in 'sed s/$/\r/' 'sed 1s/^/\xef\xbb\xbf/' 'iconv -t UTF-16' 'sed s/$/\x20/' 'sed s|/|\\|g' \
        'sed s/^[^\x20]*/\U&/'; do
        $save <clean >SUMS
        same "$save: $(changes SUMS)" "$save: "$'dump/one\tsame dump/box 2/two\tsame'
    done
    (cd dump && md5sum one b*/two >SUMS)
    exits 0 mediascan --verify dump/SUMS
    exits 0 mediascan --verify dump/SUMS dump
    tar -C dump -czf dump.tgz one 'box 2'
    exits 0 mediascan --verify dump/SUMS dump.tgz
}

test_every_difference_from_a_manifest_is_a_finding() {
    make_folder
    sha256sum dump/one dump/b*/two >SUMS
    echo 1 >dump/one
    mv dump/b*/two dump/three
    same "$(changes SUMS dump)" $'dump/one\tchanged dump/three\tnew dump/box 2/two\tmissing'
    exits 1 mediascan --verify --format xml SUMS
    xmllint --noout --schema "$ROOT/schemas/catalog.xsd" out
    { sha256sum dump/one && echo 'abc  cut short'; } >SUMS
    exits 1 mediascan --verify SUMS
    holds err 'SUMS:2: the line is no checksum'
    exits 1 mediascan --verify - dump <SUMS
    holds err 'nothing is compared with a manifest on a pipe'
}

test_a_manifest_that_is_written_passes_sha256sum() {
    make_folder
    echo ODD >dump/$'back\\slash\nand \xe9'
    tar -cf dump/all.tar dump/one
    mediascan --format sha256sum dump -o SUMS
    same "$(sha256sum -c SUMS | grep -ac ': OK$')" 4
    exits 0 mediascan --verify SUMS dump
    exits 0 mediascan --verify SUMS
}

test_a_bag_is_compared_with_all_its_manifests() {
    make_folder
    mkdir bag
    mv dump bag/data
    cd bag || return
    echo ODD >data/50%
    printf 'BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n' >bagit.txt
    echo 'Payload-Oxum: 12.3' >bag-info.txt
    sha512sum data/{one,50%,b*/two} | sed 's/%/%25/' >manifest-sha512.txt
    md5sum bagit.txt >tagmanifest-md5.txt
    cd ..
    exits 0 mediascan --verify bag
    cp -R bag whole
    echo >>bag/bagit.txt
    echo MORE >bag/data/more
    exits 1 mediascan --verify bag
    holds err 'bag/bagit.txt: differs'
    holds err 'bag/data/more: not in the manifest'
    rm whole/data/one
    sed -i /one/d whole/manifest-sha512.txt
    exits 1 mediascan --verify whole
    holds err 'a payload of 12 bytes in 3 files, and there are 8 in 2'
}

test_the_order_is_the_same_on_any_number_of_processors() {
    local reel
    mkdir dump many
    tapegen --records 3000 -o dump/00
    for reel in {10..89}; do
        unhex "$(R "$reel" $((reel % 2 * 8)))$(M)" >"dump/$reel"
    done
    touch many/{100..700}
    tar -cf dump/50.tar many
    export SOURCE_DATE_EPOCH=86400
    exits 2 mediascan --verify --verbose --format json -j 1 dump absent many
    mv out one.out
    mv err one.err
    exits 2 mediascan --verify --verbose --format json -j 5 dump absent many
    cmp out one.out
    cmp err one.err
    same "$(jq -r '.made, ."made-by"' out)" $'1970-01-02T00:00:00Z\n'"$(mediascan --version)"
}

test_a_terminal_gets_lines_of_80_columns() {
    local folder=a-folder-with-a-name-too-long-to-share-a-line
    mkdir "$folder"
    unhex "$(label VOL1SHOP)$(labelled_file SHOP.PARTS.MASTER 1 U,80,0 "$(text A)")$(M)" >"$folder/reel-0001.tap"
    script -qec "mediascan $folder" /dev/null | tr -d '\r' >shown
    holds shown "  $folder/reel-0001.tap"
    holds shown '[SHOP: SHOP.PARTS.MASTER]'
    same "$(awk 'length > 80' shown)" ''
}

test_names_stay_text_on_the_page() {
    mkdir dump
    unhex "$(label 'VOL1<!--')$(labelled_file '</script><b>' 1 U,80,0)$(M)" >'dump/<script>'
    exits 0 mediascan --format html --note '</script>' dump
    same "$(grep -o '</script>' out | wc -l)" 2
    sed -n '/^<script id/,/<\/script>/p' out | sed 's/<script[^>]*>//; s/<\/script>//' >data
    same "$(jq -c '.sources[0][1] | [.[0], .[9][0], .[9][4][0][1]]' data)" '["dump/<script>","<!--","</script><b>"]'
    exits 2 mediascan --note ignored dump
}

test_decks_and_listings_of_other_tools_are_read_or_refused() {
    unhex "$(PACKING=even P "$(six "$BCD" %-80s 'ABC 12')")" | tapeconv --to p7b >deck
    exits 2 deckconv deck
    holds err tape2deck
    same "$(tape2deck deck)" 'ABC 12'
    same "$(echo '~eor  END OF RECORD' | deckconv 2>/dev/null)" '~raw0007'
    same "$(printf 'ONE\r\023TWO\r\n' | listconv --to asa)" $' ONE\n TWO'
    printf 'ONE\vTWO\n' | exits 0 listconv --to asa
    holds err 'may have moved the paper'
    printf %-133s 1TITLE ' LINE' | exits 0 listconv --from asa
    holds err 'fold -b -w 133'
    printf '1TITLE\n LINE\n0NEXT\n' >print
    iconv -t IBM037 print | listconv --encoding IBM037 --to asa 2>/dev/null | cmp - print
    unhex "$(R A)$(frame '' 8)$(M)" | exits 1 tapeconv --to aws
    holds err 'aws cannot hold an empty record'
}
