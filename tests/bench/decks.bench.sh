# Decks and listings. A reel is 12 million rows: 154,000 cards of 78, or 111,000 lines of 108.

# cards COUNT: full cards, numbered out of order.
cards() {
    awk -v count="$1" 'BEGIN {
        for (i = 1; i <= count; i++)
            printf "%-72s%08d\n", "ITEM " i * 7 "  BOLT, HEX 1/4 (BOX OF 100)  $443.77", i * 7919 % count + 1
    }'
}

# assembly_listing LINES
assembly_listing() {
    cards "$1" | awk '{
        if (NR % 57 == 1) print "\fEASY II ASSEMBLY\n"
        printf "%7d%33s%s\n", NR, "", "     " substr($0, 1, 75)
    }'
}

cards 1000000 >million.txt
deckconv --to simh million.txt >million.simh
for way in 'text to column binary:--to simh:txt' 'column binary to text:--to text:simh'; do
    IFS=: read -r what option suffix <<<"$way"
    read -r ours theirs < <(side_by_side "deckconv $option million.$suffix" "cat million.$suffix")
    report "deckconv, $what" "$(calculate "1 / $ours" %.1f) million cards/s" '1 million'
    report "  time against cat" "$(calculate "$ours / $theirs" %.1f) times"
done
rm million.*

for reels in 1 10; do
    cards $((reels * 154000)) >"$reels.text"
    assembly_listing $((reels * 111000)) >"$reels.listing"
done

# growth FROM TO COMMAND...: turns N.FROM into N.TO, for one reel and for ten.
growth() {
    local from=$1 to=$2
    shift 2
    if [[ $to != - ]]; then
        "$@" "1.$from" >"1.$to"
        "$@" "10.$from" >"10.$to"
    fi
    report "$* ($from), ten reels" \
        "$(peak_megabytes "$@" "10.$from") MB, $(ROUNDS=2 time_ratio "$* 10.$from" "$* 1.$from") times one" \
        "${MEMORY:-64 MB}, 10 times"
}

MEMORY='250 bytes a card' growth text - deckconv --sort --check
growth text - deckconv --to simh
growth text xml deckconv --to xml
growth xml - deckconv
growth text htap deck2tape
growth htap - tape2deck
growth listing xml listconv --to xml
growth xml - listconv
growth listing html listconv --to html
growth html - listconv
growth listing htap list2tape
growth htap - tape2list
growth listing - list2deck
