# scan2deck against decoding alone, and its record on worn cards. CARDS=N tries fewer than 1,000.

# shellcheck source=../cli/card_pictures.sh
source "$ROOT/tests/cli/card_pictures.sh"

mkdir stack
(cd stack && random_cards 9000 12 | stencil 300 | cardwear 9000 300)
for picture in stack/*.jpg; do
    picturetool png "$picture" >"${picture%.jpg}.png"
done
# Cropped close and free of noise, a card decodes fastest.
random_cards 1 1 | draw 300 >cropped.png
picturetool jpeg cropped.png | tee stack/{1..12}.cropped >/dev/null
for kind in jpg png cropped; do
    report "scan2deck -j 1, 300 dpi, $kind: time over decoding" \
        "$(time_ratio "scan2deck -j 1 stack/*.$kind || ((\$? == 1))" "picturetool decode stack/*.$kind")" '3 or less'
done
report "scan2deck on $(nproc) processors: speed over one" \
    "$(time_ratio 'scan2deck -j 1 stack/*.jpg || (($? == 1))' 'scan2deck stack/*.jpg || (($? == 1))')" "near $(nproc)"

cards=${CARDS:-1000}
worn_cards 0 "$cards" >deck.txt
read -r right doubted wrong < <(score_pictures deck.txt)
report "$cards worn cards: right with no doubt" "$(calculate "100 * $right / $cards" %.1f)%" '98% or more'
report "$cards worn cards: doubted or refused" "$doubted"
report "$cards worn cards: wrong with no doubt" "$wrong" 0
