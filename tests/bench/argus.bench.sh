# How fast ARGUS assembles, at 100,000 cards and at nine times that.

# deck SEGMENTS: each of 1,000 cards, with tags, forward references, masks and constants.
deck() {
    awk -v segments="$1" '
        function card(location, command, a, b, c) {
            printf "%-10s%-13s%-14s%-14s%s\n", location, command, a, b, c
        }
        BEGIN {
            for (s = 1; s <= segments; s++) {
                card("", s == 1 ? "PROGRAM" : "SEGMENT", "LARGE", "S" s)
                for (i = 0; i < 111; i++) {
                    card("LOOP" i, "DA", "SUM" i, "N,R0,1", "SUM" i)
                    card("", "SWE", "3," i, "D," i % 12, "SUM" i "+1")
                    card("", "TXA,1," i % 8 + 1, "NAME" i, "-", "ITEM" i)
                    card("", "NA", "Z,R0", "LIMIT" i, "LOOP" (i + 7) % 111)
                    card("", "TN", "NAME" i, 2, "SUM" i)
                    card("ITEM" i, "ASSIGN", "2," i)
                    card("X,SUM" i, "DEC", "+" i ",-" s)
                    card("X,NAME" i, "ALF,2", "ITEM NUMBER")
                    card("X,LIMIT" i, "SPEC", "", "", "NAME" i "+2")
                }
            }
            card("", "END", "LARGE", "S1")
        }'
}

deck 100 >usual.argus
deck 900 >large.argus
read -r usual large < <(side_by_side 'hwasm -o object usual.argus' 'hwasm -o object large.argus')
report 'hwasm, 100,000 cards of ARGUS' "$(calculate "100000 / $usual" %.0f) cards a second" 100000
report 'hwasm, the same with a listing' \
    "$(calculate "100000 / $(seconds 'hwasm -l listing -o object usual.argus')" %.0f) cards a second"
report 'hwasm, 9 times the cards' "$(calculate "$large / $usual") x the time" 9
deck 10 >small.argus
report 'hwasm, memory for 10,000 and 100,000 cards' \
    "$(peak_megabytes hwasm -o object small.argus) and $(peak_megabytes hwasm -o object usual.argus) MB"
