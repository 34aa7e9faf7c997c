# COMDK at a usual size and at ten times that.

# shellcheck source=../cli/large_decks.sh
source "$ROOT/tests/cli/large_decks.sh"

for cards in 10000 100000; do
    large_gmap $cards | deckconv --to comdk -o $cards.comdk
done
report 'reading COMDK, 100,000 cards against 10,000' \
    "$(time_ratio 'deckconv 100000.comdk' 'deckconv 10000.comdk') x the time" 'at most 10'
report 'reading COMDK, 10,000 and 100,000 cards' \
    "$(peak_megabytes deckconv 10000.comdk) and $(peak_megabytes deckconv 100000.comdk) MB" flat
