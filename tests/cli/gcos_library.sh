# Stored GCOS libraries of our own making, laid out here without the code that reads them.

# gmap 'LABEL:OPERATION FIELD|...'...: an absolute program at 64.
gmap() {
    local card label operation field
    while read -r card; do
        label=
        [[ ! $card =~ ^([A-Z0-9]+):(.*) ]] || label=${BASH_REMATCH[1]} card=${BASH_REMATCH[2]}
        read -r operation field <<<"$card"
        printf '%-7s%-8s%s\n' "$label" "$operation" "$field"
    done < <(printf '%s\n' ABS 'ORG 64' "$@" 'END 64' | tr '|' '\n')
}

# job CARD...: a card such as '$FILE A1,X1S' gets its columns; any other stays as it is.
job() {
    local card name operands
    for card; do
        read -r name operands <<<"${card#$}"
        [[ $card != \$* ]] || printf -v card '$      %-8s%s' "$name" "$operands"
        echo "$card"
    done
}

# The start of an awk program that writes words as printf %b takes them.
AWK_WORDS='
    function put(word, shift, byte) {
        for (shift = 27; shift >= 0; shift -= 9) {
            byte = int(word / 2 ^ shift) % 512
            printf "\\x%02x\\x%02x", int(byte / 256), byte % 256
        }
    }
    function octal(text, i, value) {
        for (i = 1; i <= length(text); i++) value = 8 * value + substr(text, i, 1)
        return value
    }
    function bcd(text, i, value) {
        for (i = 1; i <= 6; i++)
            value = 64 * value + index("0123456789[#@:>? ABCDEFGHI&.](<_^JKLMNOPQR-$*);_+/STUVWXYZ",
                                       substr(text "      ", i, 1)) - 1
        return value
    }
    function sum(total, word) {
        total += word
        return total >= 2 ^ 36 ? total - 2 ^ 36 + 1 : total
    }'

# words OCTAL...: a file of those words.
words() {
    printf %b "$(awk -v list="$*" "$AWK_WORDS"'
        BEGIN { n = split(list, word); for (i = 1; i <= n; i++) put(octal(word[i])) }')"
}

# octal_words FILE: the reverse, a word a line.
octal_words() {
    od -An -v -w8 -tu2 --endian=big "$1" | awk '{ printf "%03o%03o%03o%03o\n", $1, $2, $3, $4 }'
}

# module NAME GMAP...: assembles a module for `library`. $RELOCATION is its first word of those bits.
module() {
    local name=$1
    shift
    gmap "$@" | hwasm -m h6000 -o "$name.obj"
    {
        echo "module $name ${RELOCATION:-0}"
        awk '$1 == "code" || $1 == "data" { for (i = 4; i <= NF; i++) print $3 + i - 4, $i }' "$name.obj"
    } >"$name.module"
}

# library NAME...: a system library of those modules, each with its entry and origin at 64.
library() {
    printf %b "$(cat "${@/%/.module}" | awk "$AWK_WORDS"'
        $1 == "module" { name[++n] = $2; bits[n] = octal($3); next }
        { text[n, $1 - 64] = octal($2); if ($1 - 63 > size[n]) size[n] = $1 - 63 }
        END {
            put(0); put(n)
            at = 2 + 2 * n
            for (m = 1; m <= n; m++) { put(bcd(name[m])); put(at); at += 8 + size[m] }
            for (m = 1; m <= n; m++) {
                for (total = i = 0; i < size[m]; i++) total = sum(total, text[m, i])
                put(total); put(bits[m]); put(0); put(bcd(name[m]))
                put(64 * 2 ^ 18 + 64); put(2 ^ 18 + size[m]); put((1024 + 64) * 2 ^ 18 + size[m])
                for (i = 0; i < size[m]; i++) put(text[m, i])
                put(bits[m])
            }
        }')"
}

# Macros for modules. IO COMMAND,CODE,WORDS moves BUF, and leaves its status at 1750. SAY N,(TEXT),REPORT
# sends N words to SYSOUT as a line of P*.
MACROS='IO:MACRO|MME GEINOS|#1|ZERO *+3,*+4|ZERO 1000|TRA *+3|BCI 1,0000#2|IOTD BUF,#3|ENDM IO'
MACROS+='|SAY:MACRO|MME GESYOT|ZERO *+6|TRA *+13+#1|BCI 1,0000P*|OCT 0,0,0,0,0|ZERO 0,*+1|IOTD *+3,#1+2'
MACROS+='|OCT 0,0,0|ZERO #1,192+#3|BCI #1,#2|ENDM SAY|BUF:EQU 1024'
