# Labelled tapes spelled field by field, in hexadecimal for `unhex`, as tape_bytes.sh does it.
# shellcheck source=tests/cli/tape_bytes.sh
source "$ROOT/tests/cli/tape_bytes.sh"

# IBM and ANSI. CODE is iconv's name for the labels' code.
CODE=IBM037

# text FORMAT [ARGUMENT...]: what printf makes, in CODE.
text() {
    # shellcheck disable=SC2059
    printf "$@" | iconv -f UTF-8 -t "$CODE" | hex
}

label() {
    frame "$(text '%-80s' "$1")"
}

# label1 HDR|EOF|EOV NAME NUMBER BLOCKS [SECTION [DATE]]
label1() {
    label "$(printf '%s1%-17s%-6s%04d%04d%6s%6s%6s0%06d' \
        "$1" "$2" VOLUME "${5:-1}" "$3" '' "${6:- 75032}" ' 00000' "$4")"
}

# label2 HDR|EOF|EOV FORMAT BLOCK_LENGTH RECORD_LENGTH [CONTROL [ATTRIBUTE [OFFSET]]]
label2() {
    label "$(printf '%s2%s%05d%05d%21s%1s %1s%11s%2s' "$1" "$2" "$3" "$4" '' "${5:-}" "${6:-}" '' "${7:-}")"
}

# labelled_file NAME NUMBER 'ARGUMENTS OF label2' BLOCK...
# COUNT, SECTION, DATE and TRAILER may stand in for the true count, 1, 1 February 1975 and EOF.
labelled_file() {
    local block format
    IFS=, read -ra format <<<"$3"
    label1 HDR "$1" "$2" 0 "${SECTION:-1}" "${DATE:-}"
    label2 HDR "${format[@]}"
    M
    for block in "${@:4}"; do
        frame "$block"
    done
    M
    label1 "${TRAILER:-EOF}" "$1" "$2" "${COUNT:-$(($# - 3))}" "${SECTION:-1}" "${DATE:-}"
    label2 "${TRAILER:-EOF}" "${format[@]}"
    M
}

# segment CODE TEXT: a record of format V. variable_block SEGMENT...
segment() {
    printf '%04x%02x00%s' $((${#2} + 4)) "$1" "$(text %s "$2")"
}

variable_block() {
    local all
    all=$(printf %s "$@")
    printf '%04x0000%s' $((${#all} / 2 + 4)) "$all"
}

# Six-bit characters, as octal digits. Each alphabet is in the order of its code.
export H200='0123456789~=: >&+ABCDEFGHI;.)%~?-JKLMNOPQR#$*"~!</STUVWXYZ@,(~~~'
export GE='0123456789[#@:>? ABCDEFGHI&.](<~^JKLMNOPQR-$*);~+/STUVWXYZ_,%="!'
export BCD='~1234567890=~:>~ /STUVWXYZ~,(~~~-JKLMNOPQR!$*];~+ABCDEFGHI?.)[<~'

# six ALPHABET FORMAT [ARGUMENT...]
six() {
    # shellcheck disable=SC2059
    printf "${@:2}" | ALPHABET=$1 awk '{ for (i = 1; i <= length; i++)
        printf "%02o", index(ENVIRON["ALPHABET"], substr($0, i, 1)) - 1 }'
}

# nine TEXT: nine-bit ASCII, filled to whole words with 177.
nine() {
    printf '%b\177\177\177' "$1" | od -An -v -to1 -w4 | tr -d ' ' | grep -E '^.{12}$' | tr -d '\n'
}

# packed bare|odd|even|stream|core-dump OCTAL: the rows that hold those digits.
packed() {
    awk -v way="$1" '{
        for (i = 1; i <= length; i++) {
            value = value * 8 + substr($0, i, 1)
            bits += 3
            if (way == "core-dump" && i % 12 == 0) {
                printf "%04x%04x%02x", value / 2^20, int(value / 16) % 65536, value % 16
                value = 0
            } else if (way == "stream" && bits >= 8) {
                bits -= 8
                printf "%02x", value / 2^bits
                value %= 2^bits
            } else if (way != "stream" && way != "core-dump" && bits == 6) {
                for (ones = j = 0; j < 6; j++) ones += int(value / 2^j) % 2
                printf "%02x", value + (way != "bare" && ones % 2 == (way == "even")) * 64
                value = bits = 0
            }
        }
        if (way == "stream" && bits) printf "%02x", value * 2^(8 - bits)
    }' <<<"$2"
}

# P OCTAL: a SIMH record of them, in the way that PACKING names.
P() {
    frame "$(packed "$PACKING" "$1")"
}

# GCOS. gcos_record MEDIA REPORT OCTAL; gcos_block SERIAL RECORD...
gcos_record() {
    printf '%06o00%02o%s%s' $((${#3} / 12)) "$1" "$2" "$3"
}

gcos_block() {
    local all
    all=$(printf %s "${@:2}")
    printf '%06o%06o%s' "$1" $((${#all} / 12)) "$all"
}

# gcos_file NAME BLOCK...
gcos_file() {
    local block
    P "$(six "$GE" 'GE  600 BTL %6s 20571 20571  0001 71045%6s%-12s%24s' '' '' "$1" '')"
    M
    for block in "${@:2}"; do
        P "$block"
    done
    M
    P "$(six "$GE" ' EOF  ')$(printf %012o "${COUNT:-$(($# - 1))}")$(six "$GE" %72s '')"
    M
}

gcos_end() {
    P "$(six "$GE" 'GE  600 BTL %6s 20571' '')$(printf %0120d 0)"
    M
}

# multics_record NUMBER FLAGS TEXT: with a data space of 32 words. FLAGS are the first 18 bits.
multics_record() {
    local data word sum=0 carry=0 characters
    characters=$(printf %b "$3" | wc -c)
    data=$(nine "$3" || true)$(printf %0384d 0)
    local words=($((8#670314355245)) $((${STAMP:-1000} + $1)) 0 0 $((characters * 9 << 18 | 32 * 36))
        $((8#$2 << 18)) 0 $((8#512556146073))
        $((8#107463422532)) $((${STAMP:-1000} + $1)) 0 0 0 0 "$1" $((8#265221631704)))
    for word in "${words[@]:0:6}" "${words[@]:7}"; do
        sum=$((sum + word + carry))
        carry=$((sum >> 36))
        sum=$(((sum << 1 | sum >> 35 & 1) & (1 << 36) - 1))
    done
    words[6]=$((sum + carry + ${WRONG:-0}))
    P "$(printf %012o "${words[@]:0:8}")${data:0:384}$(printf %012o "${words[@]:8}")"
}
