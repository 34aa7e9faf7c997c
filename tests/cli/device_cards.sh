# Small programs for the tests of disks, paper tape, lines and clocks.
# shellcheck source=jobs.sh
source "$ROOT/tests/cli/jobs.sh"

# easycoder 'MARK+TAG|OPERATION|OPERANDS'...
easycoder() {
    printf '%s\n' '|ORG|1340' '|ADMODE|3' ' START|CAM|00' "$@" '|END|START' |
        awk -F '|' '{ printf "      %-8s%-6s%s\n", $1, $2, $3 }'
}

# argus 'TAG|COMMAND|A|B|C'...: a program that begins at START.
argus() {
    printf '%s\n' '|PROGRAM|TEST|MAIN' "$@" 'Z,SC|SPEC|||START' '|END|TEST|MAIN' |
        awk -F '|' '{ printf "%-10s%-13s%-14s%-14s%s\n", $1, $2, $3, $4, $5 }'
}

# ARGUS cards that type TRAPPED at a device's error, and an area T.
# shellcheck disable=SC2034 # for the tests
TRAPS=('U|EVEN' '|RESERVE|6' '|PRA|TEXT|C|-' 'TEXT|ALF|TRAPPED' 'T|RESERVE|65' 'Z,UTR|SPEC|||U')

# spoil FILE OFFSET HEX
spoil() {
    unhex "$3" | dd of="$1" bs=1 seek="$2" conv=notrunc status=none
}
