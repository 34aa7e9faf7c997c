# signal2tape against cat, on each layout of capture.

lines=(--lines 'D0,D1,D2,D3,D4,D5,D6,D7,D8' --strobe S)
tapegen --records 5000 --words 50 | tapesignal --jitter 3 --skew 8 >reel.vcd
tapegen --records 150 --words 50 | tapesignal --jitter 3 --skew 8 >short.vcd
sigrok-cli -I vcd -i short.vcd -O csv >samples.csv
# A row for each change, as Saleae's programs write.
head -n 2000000 reel.vcd | awk '
    BEGIN { print "Time [s],D0,D1,D2,D3,D4,D5,D6,D7,D8,S"; codes = "!\"#$%&\047()*" }
    /^#/ {
        for (i = 2; i <= NF; i++) l[index(codes, substr($i, 2))] = substr($i, 1, 1)
        printf "%.9f,%d,%d,%d,%d,%d,%d,%d,%d,%d,%d\n", substr($1, 2) / 1e6,
            l[1], l[2], l[3], l[4], l[5], l[6], l[7], l[8], l[9], l[10]
    }' >changes.csv

for capture in reel.vcd samples.csv changes.csv; do
    report "signal2tape, $capture of $(($(wc -c <"$capture") >> 20)) MB: time over cat" \
        "$(time_ratio "signal2tape ${lines[*]} $capture || ((\$? == 1))" "cat $capture")" '20 or less'
done
report 'signal2tape: memory' "$(peak_megabytes signal2tape "${lines[@]}" reel.vcd) MB" 'under 32 MB'
