# Checking and mending beside cat, on a cached image of 400 MB and on a tenth of it.

report_scale() {
    report "$1: time for 400 MB / time for 40 MB" \
        "$(ROUNDS=2 time_ratio "${2//SIZE/large}" "${2//SIZE/small}")" 'about 10'
}

for size in small:13300 large:133000; do
    tapegen --records "${size#*:}" --words 250 --files 1 -o "${size%:*}.htap"
done
report 'tapecheck, sound htap, 250-word records: time / cat' \
    "$(time_ratio 'tapecheck large.htap' 'cat large.htap')" 'at most 2.5'
report 'tapemend, the same: time / cat' \
    "$(time_ratio 'tapemend large.htap' 'cat large.htap')" 'at most 2.5'
report 'tapemend, the same: peak MB' "$(peak_megabytes tapemend large.htap)" 'under 32'
report_scale tapecheck 'tapecheck SIZE.htap'
for format in text xml html; do
    report "tapecheck --format $format: peak MB for 40 MB, 400 MB" \
        "$(peak_megabytes tapecheck --format $format small.htap), $(
            peak_megabytes tapecheck --format $format large.htap)" 'under 32'
done

# Between them the two reads hold every record, so the status is 0.
for size in small large; do
    tapehurt bit:1% burst:1% drop:2000-4000 <$size.htap >$size.a
    tapehurt pair:1000-1999 drop:5000-5100 <$size.htap >$size.b
    rm $size.htap
done
report 'tapemend, two worn reads: time / cat of both' \
    "$(time_ratio 'tapemend -q large.a large.b' 'cat large.a large.b')"
report_scale 'tapemend, two worn reads' 'tapemend -q SIZE.a SIZE.b'
report 'tapemend, two worn reads: peak MB for 40 MB, 400 MB' \
    "$(peak_megabytes tapemend -q small.a small.b), $(peak_megabytes tapemend -q large.a large.b)" \
    'under 32'

# A reel of 12 million rows, with one record in ten damaged in one of eight ways.
# shellcheck source=tests/cli/worn_reels.sh
source "$ROOT/tests/cli/worn_reels.sh"
program_cards 154000 | deck2tape -o cards.htap
tapegen --records 8000 --words 250 -o words.htap
for reel in cards words; do
    tapehurt {bit,bits}:2% {burst,dead,noisy,lost,fade,dropout}:1% <$reel.htap >worn.htap
    report "tapemend, a worn reel of $reel: time / cat" \
        "$(ROUNDS=2 time_ratio 'tapemend -q worn.htap || (($? == 1))' 'cat worn.htap')" 'at most 1000'
done
