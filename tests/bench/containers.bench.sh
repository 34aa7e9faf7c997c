# tapeconv beside cat, and the growth of the tape and archive commands from one reel to ten.

# simh_image RECORD_BYTES: some 400 MB of records of that size.
simh_image() {
    local word i
    printf -v word '\\x%02x\\x%02x\\0\\0' $(($1 % 256)) $(($1 / 256))
    for ((i = 0; i < 1000000 / ($1 + 8); i++)); do
        printf '%b%0*d%b' "$word" "$1" "$i" "$word"
    done >piece
    for i in {1..400}; do
        cat piece
    done >image.tap
}

for aim in 3000:4 80:8; do
    simh_image "${aim%:*}"
    report "tapeconv --to tpc, ${aim%:*}-byte records: time / cat" \
        "$(time_ratio 'tapeconv --to tpc image.tap' 'cat image.tap')" "at most ${aim#*:}"
    report "tapeconv --to tpc, ${aim%:*}-byte records: peak MB" \
        "$(peak_megabytes tapeconv --to tpc image.tap)" 'under 32'
done
rm image.tap

# A reel is 12 million rows: here, of cards.
for reels in 1 10; do
    tapegen --records $((reels * 154000)) --words 13 --content cards --files 4 -o "$reels.htap"
    tapeconv --to xml "$reels.htap" -o "$reels.xml"
    tapeconv --to aws "$reels.htap" -o "$reels.aws"
    bsdtar --format zip --options zip:compression-level=1 -cf "$reels.zip" "$reels.htap"
    bsdtar --zstd -cf "$reels.tar" "$reels.zip"
done

# growth 'COMMAND', with N for the number of reels
growth() {
    local reels figures=()
    for reels in 1 10; do
        # shellcheck disable=SC2086 # the command has words
        /usr/bin/time -o used -f '%U %S %M' ${1//N/$reels} >/dev/null 2>bench.err
        figures+=("$(awk '{ printf "%.2f s %.0f MB", $1 + $2, $3 / 1024 }' used)")
    done
    report "$1: 1 reel, 10 reels" "${figures[0]}, ${figures[1]}" 'under 64 MB'
}

growth 'tapeconv --to aws N.htap'
growth 'tapeconv --to xml N.htap'
growth 'tapeconv N.xml'
growth 'tapedump N.htap'
growth 'tapecut --file 2 --file 4 N.htap'
growth 'tapecmp N.htap N.aws'
growth 'mediascan --verify N.tar'
growth 'mediacat N.tar N.zip/N.htap'
