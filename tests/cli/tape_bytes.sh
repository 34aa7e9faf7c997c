# Tape images spelled byte by byte, for tests whose expected values must not come from tapeconv.
# Each prints hexadecimal, for `unhex`.

le16() {
    printf '%02x%02x' $(($1 & 255)) $(($1 >> 8 & 255))
}

le32() {
    le16 "$1"
    le16 $(($1 >> 16))
}

# frame HEX [CLASS]: a SIMH record of those bytes.
frame() {
    local size=$((${#1} / 2)) word
    word=$(le32 $((size | ${2:-0} << 28)))
    printf '%s%s%.*s%s' "$word" "$1" $((size % 2 * 2)) 00 "$word"
}

# R TEXT [CLASS]: a SIMH record of that text. M: a tape mark.
R() {
    frame "$(printf %s "$1" | hex)" "${2:-0}"
}

M() {
    printf 00000000
}

# counting COUNT [MODULUS]: that many bytes that count up.
counting() {
    awk -v count="$1" -v modulus="${2:-251}" \
        'BEGIN { for (i = 0; i < count; i++) printf "%02x", i % modulus }'
}

# poke FILE OFFSET HEX
poke() {
    unhex "$3" | dd of="$1" bs=1 seek="$2" conv=notrunc status=none
}

# records [TAPEDUMP ARGUMENT...]: the rows of each record, and M for a mark, on one line.
records() {
    { tapedump --headings "$@" || (($? == 1)); } |
        sed -E 's/.*tape mark/M/; s/.*: [a-z-]+, ([0-9]+) .*/\1/' | paste -sd ' '
}
