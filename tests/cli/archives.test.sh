# mediascan and mediacat.
# shellcheck source=tests/cli/tape_bytes.sh
source "$ROOT/tests/cli/tape_bytes.sh"

make_media() {
    mkdir -p 'media/box 3'
    printf '%s\n' '001 BOLT' '002 NUT' '003 WASHER' >media/stock.txt
    deck2tape --reel R7 --name STOCK media/stock.txt -o 'media/box 3/reel7'
    tapegen --records 400 --to aws | gzip >media/big.gz
    deckconv --to pcd media/stock.txt -o media/stock.pcd
    printf 'PAGE 1\n\fPAGE 2\n' >media/job.lst
    echo 'Found in the cellar.' >media/notes
    : >media/nothing
}

# pack FORMAT ARCHIVE FILE...
pack() {
    bsdtar --format "$1" -cf "${@:2}"
}

# members 'JQ EXPRESSION' [MEDIASCAN ARGUMENT...]: a sorted line for each member.
members() {
    { mediascan --format json "${@:2}" 2>err || (($? == 1)); } |
        jq -r ".sources[].members[] | select(.path != \"\") | [$1] | map(tostring) | join(\" \")" |
        sort
}

test_every_medium_is_identified_in_every_archive() {
    local format expected='big.gz tape aws 400
box 3/reel7 tape htap 8
job.lst listing text 2
notes text null 1
nothing empty null null
stock.pcd deck pcd 3
stock.txt deck text 3'
    local fields='.path, .kind, .format, .records // .cards // .lines'
    make_media
    same "$(members "$fields" media)" "$expected"
    for format in ustar pax gnutar v7 zip 7zip iso9660; do
        pack "$format" dump -C media .
        same "$format: $(members "$fields" dump)" "$format: $expected"
        same "$format: $(xz <dump | members "$fields")" "$format: $expected"
        same "$format: $(cat err)" "$format: "
        mediacat dump 'box 3/reel7' | cmp - 'media/box 3/reel7'
        gzip <dump | mediacat - big.gz | cmp - media/big.gz
    done
}

make_dump() {
    make_media
    pack 7zip inner.7z -C media .
    pack iso9660 disc.iso inner.7z
    pack zip reels.zip disc.iso -C media 'box 3'
    bsdtar -cJf dump.tar.xz reels.zip
}

test_nested_archives_need_no_disk() {
    make_dump
    export TMPDIR=$PWD/absent
    exits 0 mediascan dump.tar.xz
    holds out "dump.tar.xz/reels.zip/disc.iso/inner.7z/box 3/reel7 [R7: STOCK]"
    mediacat dump.tar.xz 'reels.zip/disc.iso/inner.7z/stock.txt' | cmp - media/stock.txt
    mediacat 'dump.tar.xz/reels.zip/box 3/reel7' | cmp - 'media/box 3/reel7'
    mediacat . ./dump.tar.xz/reels.zip | cmp - reels.zip
    mediacat -d inner.7z big.gz | cmp - <(gzip -d <media/big.gz)
    exits 2 mediacat dump.tar.xz reels.zip/absent -o made
    holds err "has no file reels.zip/absent"
    [[ ! -e made ]]
}

test_sizes_and_hashes_are_those_of_the_unpacked_files() {
    make_dump
    mediascan --format tsv dump.tar.xz >table
    local file
    for file in dump.tar.xz reels.zip disc.iso inner.7z media/big.gz media/nothing; do
        same "$(awk -F '\t' -v name="${file##*/}" '$1 ~ name "$" { print $5, $8 }' table)" \
            "$(wc -c <"$file") $(sha256sum <"$file" | cut -c1-64)"
    done
}

test_a_sparse_member_has_its_holes() {
    truncate -s 3M sparse
    poke sparse 1000000 41
    tar -cSf dump.tar sparse
    mediacat dump.tar sparse | cmp - sparse
}

test_a_streamed_zip_within_a_streamed_zip() {
    echo INNER >first
    echo OUTER >second
    bsdtar --format zip -cf - first >inner.zip
    bsdtar --format zip --options zip:compression=store -cf - inner.zip second | cat >outer.zip
    same "$(gzip <outer.zip | mediacat - second)" OUTER
}

test_verify_checks_each_tape() {
    make_media
    tapehurt bit:3 <'media/box 3/reel7' >media/hurt
    exits 0 mediascan media
    exits 1 mediascan --verify media
    holds err "media/hurt: 1 damaged record"
    same "$(members 'select(.kind == "tape") | .path, .status' --verify media | grep .)" \
        $'big.gz sound\nbox 3/reel7 sound\nhurt problem'
}

test_verify_against_a_catalogue() {
    make_dump
    head -c 400 'media/box 3/reel7' >media/known-to-be-cut
    exits 1 mediascan --format xml --note 'From <the> cellar' media -o media/catalog.xml
    xmllint --noout --schema "$ROOT/schemas/catalog.xsd" media/catalog.xml
    lacks media/catalog.xml .orthotools
    exits 0 mediascan --verify media/catalog.xml
    mv media moved
    exits 0 mediascan --verify moved/catalog.xml moved
    poke moved/stock.pcd 0 02
    mv moved/notes moved/new
    exits 1 mediascan --verify --format xml moved/catalog.xml moved
    xmllint --noout --schema "$ROOT/schemas/catalog.xsd" out
    same "$(cat err)" "mediascan: moved/new: not in the catalogue
mediascan: moved/stock.pcd: differs from the catalogue
mediascan: moved/notes: in the catalogue, but not in the dump"
    sed 's/size="/size="x/' moved/catalog.xml >bad.xml
    exits 2 mediascan --verify bad.xml moved
    holds err "bad.xml:5:"
}

test_a_catalogue_that_cannot_be_used_is_no_clean_verification() {
    make_media
    mediascan --format xml media -o catalog.xml
    exits 1 mediascan --verify - media <catalog.xml
    holds err 'nothing is compared with a catalogue on a pipe'
    head -c 300 catalog.xml >cut.xml
    exits 2 mediascan --verify cut.xml media
    : >catalog.xml
    exits 1 mediascan --verify catalog.xml media
    holds err 'catalog.xml: empty'
    exits 0 mediascan catalog.xml media
}

test_the_catalogue_never_replaces_a_member() {
    make_media
    cp media/stock.txt before
    exits 2 mediascan media -o media/stock.txt
    cmp before media/stock.txt
}

three_members() {
    local name
    for name in first second third; do
        tapegen --seed "${#name}" --records 30 --content cards -o "$name"
    done
}

# offset_of FILE TEXT
offset_of() {
    grep -abo -- "$2" "$1" | sed -n '1s/:.*//p'
}

test_one_bad_member_does_not_end_the_scan() {
    local damage
    three_members
    pack zip sound.zip first second third
    pack ustar sound.tar first second third
    # The member's data, then its header.
    for damage in zip:200 zip:-30 tar:150; do
        cp "sound.${damage%:*}" dump
        poke dump $(($(offset_of dump second) + ${damage#*:})) 5555
        exits 1 mediascan dump
        same "$damage: $(members 'select(.status == "read") | .path' dump | grep .)" \
            "$damage: first"$'\nthird'
        gzip <dump | exits 1 mediascan
        same "$damage, piped: $(gzip <dump | members 'select(.status == "read") | .path' | grep .)" \
            "$damage, piped: first"$'\nthird'
    done
}

test_an_archive_that_is_cut_short_is_a_finding() {
    local format size
    three_members
    for format in ustar zip 7zip iso9660; do
        pack "$format" sound first second third
        # An ISO image ends in padding.
        size=$(wc -c <sound)
        [[ $format != iso9660 ]] || size=120000
        head -c $((size / 2)) sound >dump
        exits 1 mediascan dump
        exits 1 mediascan < <(cat dump)
    done
    pack ustar sound first second
    head -c "$(offset_of sound second)" sound | exits 1 mediascan
    holds err "no end-of-archive block"
    head -c 3000 sound | exits 1 mediacat - first
    cmp out <(head -c 2488 first)
}

test_a_wrong_checksum_after_the_member_is_a_finding() {
    three_members
    tar -czf dump.tgz first second
    poke dump.tgz $(($(wc -c <dump.tgz) - 8)) 55555555
    exits 1 mediacat dump.tgz first
    holds err "gzip data is damaged"
}

test_joined_tars_and_repeated_names() {
    echo OLD >deck
    tar -cf one.tar deck
    echo NEW >deck
    tar -cf two.tar deck
    cat one.tar two.tar >dump
    exits 1 mediacat dump deck
    holds err "2 members are named deck"
    same "$(mediacat --occurrence 2 dump deck)" NEW
    mediascan --format xml dump >catalog.xml
    exits 0 mediascan --verify catalog.xml dump
    cat one.tar two.tar one.tar >dump
    exits 1 mediascan --verify --format tsv catalog.xml dump
    same "$(cut -f 9 out | paste -sd ' ')" 'status same same new changed'
    cat one.tar one.tar >dump
    exits 1 mediascan --verify --format tsv catalog.xml dump
    same "$(cut -f 9 out | paste -sd ' ')" 'status same changed changed'
}

test_sources_are_matched_by_name_before_order() {
    echo ONE >one
    echo TWO >two
    mediascan --format xml one two one >catalog.xml
    exits 0 mediascan --verify catalog.xml two one one
    exits 2 mediascan --verify catalog.xml one one one
    holds err 'one: the catalogue has no source of this name'
    mv two moved
    exits 0 mediascan --verify catalog.xml one moved one
}

test_links_and_pipes_are_listed_and_not_followed() {
    mkdir media
    echo CARD >media/deck
    ln -s .. media/loop
    mkfifo media/pipe
    same "$(members '.path, .kind, .target' media)" $'deck deck null\nloop link ..\npipe special null'
    ln media/deck media/twin
    tar -C media -cf dump.tar deck twin
    exits 2 mediacat dump.tar twin
    holds err "is a link to deck"
}

test_names_stay_text() {
    local name format
    mkdir media
    for name in 'Größe.txt' $'tab\tand\nline' $'latin\xe9' '<a href="x">&' 'back\slash'; do
        echo CARD >"media/$name"
    done
    tar -C media -cf dump.tar .
    same "$(members .path dump.tar)" '<a href="x">&
Größe.txt
back\\slash
latin\xe9
tab\x09and\x0aline'
    same "$(mediacat dump.tar 'latin\xe9' $'latin\xe9' 'back\slash' | paste -sd ' ')" "CARD CARD CARD"
    mediascan --format xml dump.tar >catalog.xml
    exits 0 mediascan --verify catalog.xml
    for format in zip 7zip iso9660; do
        pack "$format" dump -C media Größe.txt
        same "$(LC_ALL=C mediacat dump Größe.txt)" CARD
    done
}

test_nesting_has_a_limit() {
    local depth
    echo CARD >./0
    for depth in {1..9}; do
        tar -cf "$depth" $((depth - 1))
    done
    exits 0 mediascan 8
    exits 3 mediascan 9
    holds err "9/8/7/6/5/4/3/2/1: not opened: archives are nested more than 8 deep"
    exits 3 mediacat 9 8/7/6/5/4/3/2/1/0 -o made
    [[ ! -e made ]]
    same "$(mediacat --max-depth 9 9 8/7/6/5/4/3/2/1/0)" CARD
}

test_expansion_has_a_limit() {
    mkdir media
    truncate -s 50G hole
    poke hole 0 fffffff0
    tar -cSf media/bomb.tar hole
    echo CARD >media/deck
    exits 3 mediascan media
    holds err "media/bomb.tar/hole: the file expands to more than 1 GiB and 200 times its size"
    same "$(wc -l <err)" 1
    holds out media/deck
}

test_a_large_7z_must_be_a_file() {
    head -c 34M /dev/zero >zeros
    bsdtar --format 7zip --options 7zip:compression=store -cf big.7z zeros
    mediacat big.7z zeros | cmp - zeros
    exits 3 mediascan < <(cat big.7z)
    holds err "can be read only as a file of its own"
}

test_a_missing_operand_does_not_end_the_scan() {
    echo CARD >deck
    exits 2 mediascan absent deck
    holds out "1 card"
}
