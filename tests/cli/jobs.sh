# Small H-400 jobs, for the tests of hwrun and hwbatch.

export XDG_STATE_HOME=$PWD/state

# easy 'TAG|OPERATION|A|B|C'...: those cards as a program that begins at the tag GO.
easy() {
    local card tag operation a b c
    for card in 'NEW|PROGRAM|TEST|||4S' '|SEGMENT|TEST|ONE' "$@" 'GO|BEGIN'; do
        IFS='|' read -r tag operation a b c rest <<<"$card"
        printf '        %-6s%-10s%-11s%-11s%-11s%s\n' "$tag" "$operation" "$a" "$b" "$c" "$rest"
    done | sed 's/ *$//'
}

# greeting WORD: a program that prints up to eight characters.
greeting() {
    easy 'GO|TSN|A)|1|39' '|TSN|39|14|40' "|EPA|A)$1|1,${#1}|1" '|PRS||,1' '|EXIT'
}

endless() {
    easy 'GO|SCH|||GO'
}

# descriptor ELEMENTS
descriptor() {
    echo "<job xmlns='urn:orthotools:descriptors'>$1</job>"
}

# job FOLDER PRINTED [EXPECTED]
job() {
    mkdir -p "$1"
    greeting "$2" >"$1/program.ezy"
    echo "${3:-$2}" >"$1/expected.txt"
    descriptor '<program file="program.ezy"/><expect><print file="expected.txt"/></expect>' >"$1/job.xml"
}

# endless_job FOLDER [STEPS]
endless_job() {
    mkdir -p "$1"
    endless >"$1/program.ezy"
    descriptor "<program file='program.ezy'/><limits steps='${2:-0}'/>" >"$1/job.xml"
}

# eventually COMMAND...: waits until it succeeds.
eventually() {
    local try
    for ((try = 0; try < 1200; try++)); do
        if "$@"; then
            return
        fi
        sleep 0.05
    done
    fail "never true: $*"
}
