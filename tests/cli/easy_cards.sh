# For the tests of the EASY II system.

# cards 'TAG|COMMAND|A|B|C'...: the same in EASY's columns. A long A runs on, as parameters do.
cards() {
    printf '%s\n' "$@" | awk -F'|' '{
        card = sprintf("%8s%-6s%-10s%-11s%-11s%s", "", $1, $2, $3, $4, $5)
        sub(/ +$/, "", card)
        print card
    }'
}

# program NAME CARD...: a program of one segment, MAIN, that starts at its tag GO.
program() {
    cards "|PROGRAM|$1" "|SEGMENT|$1|MAIN" "${@:2}" 'GO|BEGIN'
}

# sayer NAME [TEXT]: a program that types its name, or the text.
sayer() {
    program "$1" 'GO|TAC|TEXT' '|EXIT' "TEXT|CON|A#${2:-$1}"
}

# typed ARGUMENT...: runs hwrun, and prints the console's lines as one.
typed() {
    hwrun --console - "$@" | xargs
}
