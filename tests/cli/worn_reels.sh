# Reels of the things that tapes really held, for the tests and benchmarks of mending.

# stock_cards COUNT: a parts list, which is digits and short words with many blanks after them.
stock_cards() {
    awk -v count="$1" 'BEGIN {
        parts = split("BOLT WASHER BRACKET GASKET SPRING PINION RELAY FUSE", part)
        for (n = 1; n <= count; n++) {
            x = (x * 1103 + 12347) % 65521
            printf "%06d %-10s %4d  BIN %02d\n", 7 * n, part[1 + x % parts], x % 1300, x % 37
        }
    }'
}

# program_cards COUNT: tags, operations and addresses in columns, with a remark now and then.
program_cards() {
    awk -v count="$1" 'BEGIN {
        words = split("SUM STOCK PRICE AGAIN LIMIT LINE WORK ORDER BALANCE EXIT", word)
        operations = split("ADD SUB TSN LAC NAC MPY SST", operation)
        for (n = 1; n <= count; n++) {
            x = (x * 1103 + 12347) % 65521
            printf "%05d     %-8s%-6s%-11s%-11s%-11s%s\n", n, x % 4 ? "" : word[1 + x % words],
                operation[1 + x % operations], word[1 + int(x / 7) % words],
                x % 3 ? word[1 + int(x / 70) % words] : "", x % 5 ? "" : "WORK+1",
                x % 11 ? "" : "SEE " word[1 + int(x / 700) % words]
        }
    }'
}

# mend_worn ORDER...: damages `sound` into `hurt` and mends that. Sets damaged, right, flagged and
# wrong, which count only the records that the damage changed.
mend_worn() {
    local untouched
    tapehurt "$@" <sound >hurt
    tapemend --quiet hurt >mended 2>err || (($? == 1))
    read -r untouched _ < <(mendscore sound hurt hurt)
    read -r right flagged wrong < <(mendscore sound mended hurt)
    right=$((right - untouched))
    # shellcheck disable=SC2034 # for the caller
    damaged=$((right + flagged + wrong))
}
