# One reel of time cards, and ten.

layout=$ROOT/corpora/h400/payroll/layout.xml
for cards in 150000 1500000; do
    awk -v count=$cards 'BEGIN {
        for (i = 0; i < count; i++) printf "%05d %-20s %03d %04d %d\n", i % 99999, "NAME, " i, i % 600, i % 997, i % 7
    }' | deck2tape -o cards.htap
    times=$(side_by_side "tape2csv '$layout' cards.htap" 'cat cards.htap')
    report "tape2csv, $cards cards: seconds; time / cat" \
        "${times% *}; $(calculate "${times% *} / ${times#* }")"
    report "tape2csv, $cards cards: peak MB" "$(peak_megabytes tape2csv "$layout" cards.htap)" 'under 64'
done
