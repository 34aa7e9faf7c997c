# GMAP and COMDK at a usual size and at ten times that. An assembler holds its program, so its
# memory grows; COMDK streams.
for cards in 10000 100000; do
    awk -v n=$cards 'BEGIN {
        for (i = 1; i < n; i++) printf "S%-5d LDA     S%d,1  A REMARK\n", i, n - i
        print "       END"
    }' >$cards.gmap
    deckconv --to comdk -o $cards.comdk $cards.gmap
done
report 'GMAP with a listing, 100,000 cards against 10,000' \
    "$(time_ratio 'hwasm -l listing 100000.gmap' 'hwasm -l listing 10000.gmap') x the time" 'about 10'
report 'GMAP with a listing, 10,000 and 100,000 cards' \
    "$(peak_megabytes hwasm -l listing 10000.gmap) and $(peak_megabytes hwasm -l listing 100000.gmap) MB"
report 'reading COMDK, 100,000 cards against 10,000' \
    "$(time_ratio 'deckconv 100000.comdk' 'deckconv 10000.comdk') x the time" 'at most 10'
report 'reading COMDK, 10,000 and 100,000 cards' \
    "$(peak_megabytes deckconv 10000.comdk) and $(peak_megabytes deckconv 100000.comdk) MB" flat
