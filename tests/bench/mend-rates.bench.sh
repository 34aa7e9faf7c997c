# The rates in docs/mending.md. One record in five is damaged, of RECORDS on each reel.
# shellcheck source=tests/cli/worn_reels.sh
source "$ROOT/tests/cli/worn_reels.sh"

records=${RECORDS:-2500}
stock_cards "$records" | deck2tape -o stock
program_cards "$records" | deck2tape -o program
tapegen --records "$records" --words 20-60 -o random

for kind in bit bits burst dead noisy fade lost gained stray dropout gap long unmarked mimic; do
    figures=
    for reel in stock program random; do
        cp $reel sound
        mend_worn "$kind:20%"
        figures+="$(calculate "100 * $right / $damaged" %.1f)% $wrong of $damaged; "
    done
    report "$kind: mended, wrong (stock; program; random)" "$figures"
done

for container in htap tap; do
    tapeconv --to $container random -o sound
    for kinds in bit,bit pair,pair burst,burst unmarked,unmarked stray,stray; do
        tapehurt "${kinds%,*}:all" <sound >first
        tapehurt --seed 2 "${kinds#*,}:all" <sound >second
        tapemend --ortho --quiet first second -o mended 2>/dev/null || (($? == 1))
        report "two reads, $container, $kinds: right, flagged, wrong" "$(mendscore sound mended)"
    done
done
