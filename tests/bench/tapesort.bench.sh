# tapesort beside GNU sort: the same 80-character items, keys and memory, and both stable.

make_items() {
    awk -v count="$1" 'BEGIN {
        srand(1)
        for (i = 0; i < count; i++) {
            printf "%08d%04d%08d", rand() * 1e8, rand() * 50, i
            printf "%060d\n", rand() * 1e9
        }
    }' >items.txt
    deck2tape items.txt -o items.htap
}

for count in 200000 2000000; do
    make_items $count
    report "tapesort, $count items, whole: time / GNU sort" \
        "$(time_ratio 'tapesort items.htap' 'LC_ALL=C sort -s -S 40M items.txt')" 'at most 1.5'
    report "tapesort, $count items, two keys: time / GNU sort" \
        "$(time_ratio 'tapesort -k 2.1-2.4 -k 1r items.htap' \
            'LC_ALL=C sort -s -S 40M -t, -k1.9,1.12 -k1.1,1.8r items.txt')" 'at most 1.5'
    sed 's/^.\{70\}/'"$(printf %070d 0)"/ items.txt >alike.txt
    deck2tape alike.txt -o alike.htap
    report "tapesort, $count items that begin alike: time / GNU sort" \
        "$(time_ratio 'tapesort alike.htap' 'LC_ALL=C sort -s -S 40M alike.txt')" 'at most 1.5'
    report "tapesort, $count items: seconds" "$(seconds 'tapesort items.htap')"
    report "tapesort, $count items: peak MB" "$(peak_megabytes tapesort items.htap)" 'under 64'
done
