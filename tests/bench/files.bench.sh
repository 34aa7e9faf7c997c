# Files off a labelled volume of 200 MB, and the scan of a folder of tapes.

hex() {
    od -An -v -tx1 | tr -d ' \n'
}

unhex() {
    printf '%b' "$(tr -d ' \n' <<<"$*" | sed 's/../\\x&/g')"
}

# shellcheck source=tests/cli/labelled_tapes.sh
source "$ROOT/tests/cli/labelled_tapes.sh"

# 7,168 blocks of 350 cards, each of about 50 columns, are 200 MB.
mapfile -t cards < <(seq -f " %06g  BOLT, HEXAGON HEAD, ZINC PLATED     13.29" 350)
unhex "$(frame "$(text %-80s "${cards[@]}")")" >block
for _ in {1..10}; do
    cat block block >blocks
    mv blocks block
done
{
    unhex "$(label VOL1BENCH)$(label1 HDR PARTS 1 0)$(label2 HDR F 28000 80 '' B)$(M)"
    cat block block block block block block block
    unhex "$(M)$(label1 EOF PARTS 1 7168)$(label2 EOF F 28000 80 '' B)$(M)$(M)"
} | tapeconv --to aws -o volume.aws
rm block

if command -v hetget >/dev/null; then
    report 'tape2text, a volume of cards: times as fast as hetget -a' \
        "$(time_ratio 'hetget -a volume.aws peer.txt 1' 'tape2text volume.aws >own.txt')" 'at least 2'
    report 'the same, with hetget -s to trim blanks too' \
        "$(time_ratio 'hetget -a -s volume.aws peer.txt 1' 'tape2text volume.aws >own.txt')" 'at least 2'
    cmp own.txt peer.txt
    rm own.txt peer.txt
fi
report 'tape2text, ten such reels: peak MB' "$(peak_megabytes tape2text volume.aws{,,,,,,,,,})" 'under 64'
report 'tape2tar, one: peak MB' "$(peak_megabytes tape2tar volume.aws)" 'under 64'

mkdir words bytes
tapegen --records 13300 --words 250 --files 4 -o words/0.htap
for reel in {1..9}; do
    ln words/0.htap "words/$reel.htap"
done
for reel in {0..9}; do
    ln volume.aws "bytes/$reel.aws"
done
for folder in words bytes; do
    report "mediascan --verify, ten reels of $folder, $(nproc) processors: time / openssl" \
        "$(ROUNDS=3 time_ratio "mediascan --verify $folder" "openssl dgst -sha256 $folder/*")" 'at most 1 on two'
    report 'the same: peak MB' "$(peak_megabytes mediascan --verify $folder)" 'under 64'
done
