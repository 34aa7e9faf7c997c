# The rates in docs/mending.md: records right, flagged and wrong, of RECORDS that are all damaged.

records=${RECORDS:-500}
rate() {
    tapemend --ortho --quiet "${@:2}" -o mended 2>/dev/null || (($? == 1))
    local in_step=()
    (($# > 2)) || in_step=("$2")
    report "$1: right, flagged, wrong" "$(mendscore sound mended "${in_step[@]}")"
}

for shape in '--words 20-60' '--words 13 --content cards'; do
    # shellcheck disable=SC2086 # several words
    tapegen --records "$records" $shape -o sound
    for kind in bit bits burst dead noisy weak lost gained \
        pair twice three long unmarked wipe scatter cut mimic stray; do
        tapehurt "$kind:all" <sound >hurt
        rate "${shape#--}, $kind" hurt
    done
    # shellcheck disable=SC2046 # an order for each record
    tapehurt $(seq -f stray:%.0f 1 2 "$records") $(seq -f bit:%.0f 2 2 "$records") <sound >hurt
    rate "${shape#--}, stray and bit in turn" hurt
done

for container in htap tap; do
    tapegen --records "$records" --to $container -o sound
    for kinds in bit,bit pair,pair burst,burst unmarked,unmarked bits,bits scatter,scatter \
        stray,stray stray,burst mimic,pair; do
        tapehurt "${kinds%,*}:all" <sound >first
        tapehurt --seed 2 "${kinds#*,}:all" <sound >second
        rate "two reads, $container, $kinds" first second
        if [[ $container == tap && $kinds =~ ^(bit,bit|pair,pair|burst,burst)$ ]]; then
            report "    of those with one answer" "$(mendscore sound mended first second)"
        fi
    done
done

tapegen --records "$records" --words 3-8 -o sound
tapehurt stray:all <sound >first
tapehurt --seed 2 stray:all <sound >second
rate 'two reads, 3-8 words, stray,stray' first second
