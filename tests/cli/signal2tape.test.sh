# signal2tape, on signals that tapesignal makes of known tapes.

NINE=(--lines 'D0,D1,D2,D3,D4,D5,D6,D7,D8' --strobe S)
SEVEN=(--lines 'D0,D1,D2,D3,D4,D5,D6' --strobe S)

# Three records of 30 rows.
small_reel() {
    tapegen --records 3 --words 5 >true.htap
    tapesignal --jitter 8 --skew 20 "$@" true.htap >reel.vcd
}

# Two records, of the rows 001 002 and 004, as Saleae's Logic 2 lays them out.
saleae_csv() {
    cat <<'END'
Time [s],Channel 0,Channel 1,Channel 2,Channel 3,Channel 4,Channel 5,Channel 6,Channel 7,Channel 8,Clock
-0.001000000,0,0,0,0,0,0,0,0,0,0
-0.000010000,1,0,0,0,0,0,0,0,0,0
0.000000000,1,0,0,0,0,0,0,0,0,1
0.000010000,0,1,0,0,0,0,0,0,0,0
0.000020000,0,1,0,0,0,0,0,0,0,1
0.000030000,0,0,0,0,0,0,0,0,0,0
0.009990000,0,0,1,0,0,0,0,0,0,0
0.010000000,0,0,1,0,0,0,0,0,0,1
0.010010000,0,0,0,0,0,0,0,0,0,0
0.020000000,0,0,0,0,0,0,0,0,0,0
END
}
SALEAE=(--lines "$(echo 'Channel '{0..7}, | tr -d '\n')Channel 8" --strobe Clock)
SALEAE_TAPE=04000000010002000400000002000000040002000000

test_every_layout_that_sigrok_writes_gives_the_tape_back() {
    local format
    small_reel
    for format in vcd csv csv:time=true csv:time=true:label=channel csv:header=false:label=channel; do
        sigrok-cli -I vcd -i reel.vcd -O "$format" >capture
        exits 0 signal2tape "${NINE[@]}" capture
        cmp out true.htap
    done
    sigrok-cli -I vcd -i reel.vcd -O csv:header=false:label=off | gzip |
        signal2tape "${NINE[0]}" "${NINE[1]}" --strobe D9 | cmp - true.htap
}

test_saleae_csv_is_read_however_it_was_saved() {
    local saving
    for saving in cat 'sed s/$/\r/' 'tr \n \r' 'sed s/,/,\x20/g' 'sed 1s/^/\xef\xbb\xbf/' 'tr ,. ;,' \
        'iconv -t UTF-16' 'iconv -t UTF-16BE' 'head -c -1' 'sed s/[^,]\+/"&"/g' 'sed s/^0.000020000/2e-05/'; do
        read -ra saving <<<"$saving"
        same "$(saleae_csv | "${saving[@]}" | signal2tape "${SALEAE[@]}" | hex)" $SALEAE_TAPE
    done
}

test_a_simulators_vcd_is_read_and_an_unknown_level_is_doubted() {
    local i
    {
        for i in {0..8}; do echo "\$var reg 1 d$i D$i \$end"; done
        printf '%s\n' "\$var reg 1 st S \$end \$var reg 8 bb bus [7:0] \$end \$enddefinitions \$end" \
            '#0' "\$dumpvars" 0d{0..8} 0st 'b0 bb' "\$end" '#1000' 'b1 d0' '#1005' 1st '#1010' 0st xd1 \
            "\$comment #5 \$end" '#1015' 1st '#1020' 0st 0d0 0d1 '#2000'
    } >reel.vcd
    exits 1 signal2tape "${NINE[@]}" reel.vcd
    same "$(hex out)" 040000000100010204000000
}

# doubted FAULT ROW MESSAGE: one row of record 2 is doubted, and tapemend rebuilds it.
doubted() {
    small_reel "--$1" "$2"
    sigrok-cli -I vcd -i reel.vcd -O csv >reel.csv
    exits 1 signal2tape "${NINE[@]}" reel.csv -o read.htap
    holds err "record 2, at time"
    holds err "1 of its 30 rows doubted, first row $(($2 - 30)): 1 $3"
    same "$(($(od -An -tu1 -j $((68 + 4 + 2 * ($2 - 31) + 1)) -N 1 read.htap) & 2))" 2
    tapemend read.htap 2>/dev/null | cmp - true.htap
}

test_a_missing_strobe_keeps_its_row() {
    doubted missing 40 'without a strobe'
}

test_a_missing_strobe_at_either_end_of_a_record_keeps_its_row() {
    doubted missing 31 'without a strobe'
    doubted missing 60 'without a strobe'
}

test_a_doubled_strobe_gives_one_row() {
    doubted doubled 40 'with two strobes'
}

test_a_line_that_changes_at_the_strobe_is_doubted() {
    doubted late 40 'with a line unsteady at the strobe'
    exits 0 signal2tape "${NINE[@]}" --margin 3 reel.vcd
}

test_crossed_and_inverted_wires_are_rewired_behind_it() {
    head -n 100 "$ROOT/corpora/h400/payroll/program.ezy" | deck2tape --from text -o true.htap
    tapesignal --jitter 8 --skew 25 --missing 900 --doubled 3000 --late 5000 true.htap >reel.vcd
    sigrok-cli -I vcd -i reel.vcd -O vcd >converted.vcd
    exits 1 signal2tape --lines D2,D0,D1,D3,D4,D5,D7,D6,D8 --strobe S --active-low converted.vcd -o rig.htap
    tapemend --rewire rig.htap -o mended.htap 2>err || (($? == 1))
    holds err rewired
    cmp mended.htap true.htap
}

test_seven_lines_give_p7b_with_its_marks_and_a_doubt_as_bad_parity() {
    unhex 81 02 43 04 45 8f c6 07 08 >true.p7b
    tapeconv --from p7b --to xml true.p7b -o true.xml
    tapesignal true.xml | signal2tape "${SEVEN[@]}" | cmp - true.p7b
    tapesignal --missing 3 true.xml >reel.vcd
    exits 1 signal2tape "${SEVEN[@]}" reel.vcd
    same "$(hex out)" 81020304458fc60708
}

test_the_gap_and_the_edge_can_be_chosen() {
    small_reel
    sed 's/ 0\*/ X*/g; s/ 1\*/ 0*/g; s/ X\*/ 1*/g' reel.vcd | signal2tape "${NINE[@]}" --edge falling | cmp - true.htap
    exits 1 signal2tape "${NINE[@]}" --gap 100 reel.vcd
    holds err 'of its 252 rows doubted' # two gaps of 81 rows
}

test_a_drifting_speed_is_followed() {
    tapegen --records 100 --words 10 >true.htap
    tapesignal true.htap | awk '/^#/ { t = substr($1, 2); $1 = "#" int(t + t * t / 2500000) } 1' |
        signal2tape "${NINE[@]}" | cmp - true.htap
}

test_a_record_without_strobes_is_missed_aloud() {
    small_reel
    awk '/^#/ { t = substr($1, 2) + 0; if (t > 15000 && t < 25000) gsub(/ [01]\*/, "") } 1' reel.vcd >dead.vcd
    exits 1 signal2tape "${NINE[@]}" dead.vcd
    holds err 'with no strobe: rows may be missing'
}

test_a_capture_that_is_cut_short_keeps_what_it_has() {
    saleae_csv | head -c -8 >cut.csv
    exits 1 signal2tape "${SALEAE[@]}" cut.csv
    holds err 'the capture is cut short'
    same "$(hex out)" $SALEAE_TAPE
}

# refused MESSAGE SED_SCRIPT
refused() {
    saleae_csv | sed "$2" >bad.csv
    exits 2 signal2tape "${SALEAE[@]}" bad.csv -o bad.htap
    holds err "$1"
    [[ ! -e bad.htap ]] || fail "a tape was left"
}

test_bad_captures_are_refused_with_place_and_cause() {
    refused "no line is named 'Clock'; the capture has Channel 0," s/Clock/Strobe/
    refused '5: column 2 is neither 0 nor 1' '5s/,0,/,3.3,/'
    refused '6: the time runs backwards' '6s/^0.000020/0.000001/'
    refused '4: the row has 9 of its 10 levels' '4s/,1$//'
    refused "'Clock' never strobes" 's/1$/0/'
    refused 'no time passes' "2,\$s/^[^,]*/0/"
    refused 'the time is in column 11' 's/^\([^,]*\),\(.*\)/\2,\1/'
    refused 'the capture is empty' d
    exits 2 signal2tape --lines A,B --strobe S
    holds err 'nine names or seven'
    exits 2 signal2tape "${NINE[0]}" "${NINE[1]}" --strobe D3
    holds err "'D3' is named twice"
}
