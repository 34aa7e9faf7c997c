# Reels of cards for the tests and the benchmark of wiring.

# made_up_cards data|print|prose COUNT SEED
made_up_cards() {
    awk -v kind="$1" -v count="$2" -v seed="$3" '
        function roll(limit) { seed = (seed * 16807 + 11) % 2147483647; return int(seed / 64) % limit }
        function name() { return names[1 + roll(8)] }
        BEGIN {
            split("ABBOTT BAKER COHEN DIAZ EVANS FITZROY QUINN WU", names)
            for (n = 1; n <= count; n++) {
                if (kind == "data") printf "%05d %-12s %03d %04d\n", 20000 + n, name(), roll(500), roll(999)
                if (kind == "print") printf "%6d   %-20s%12.2f%12.2f\n", n, name(), roll(1e6) / 100, roll(1e4) / 100
                if (kind == "prose") {
                    for (line = name(); length(line) < 80;) line = line " " name()
                    print substr(line, 1, 80)
                }
            }
        }'
}

# card_reel source|data|print|prose COUNT SEED [OPTION...]: a labelled reel; the options are deck2tape's.
card_reel() {
    if [[ $1 == source ]]; then
        cut -c 1-80 "$ROOT"/corpora/h400/*/*.ezy | sed -n "$((1 + $3 * 37 % 500)),+$(($2 - 1))p"
    else
        made_up_cards "$1" "$2" "$3"
    fi | deck2tape --from text --name CARDS "${@:4}"
}

# without_labels COUNT: the cards of such a reel alone, cut from its bytes.
without_labels() {
    local label=$((8 + 12 * 13)) identification=$((8 + 12 * 6)) card=$((8 + 12 * 13))
    tail -c +$((label + identification + 1)) | head -c -$((3 * identification)) >cards-alone
    (($(wc -c <cards-alone) == $1 * card))
    cat cards-alone
}
