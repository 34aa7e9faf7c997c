# No option is ignored in silence: one given twice adds up or is refused.

# shellcheck source=jobs.sh
source "$ROOT/tests/cli/jobs.sh"

# options_of COMMAND: a line for each option in its --help, with the argument if it takes one.
options_of() {
    "$1" --help | sed -n 's/^  \(-., \|    \)--\([-a-z0-9]*\)\( [^ ]\+\)\?.*/\2\3/p'
}

# Every other option must refuse a second value.
ADDING_UP=' hwasm:errata hwasm:overlay hwasm:image hwasm:stub hwdis:errata hwdis:overlay
    hwdis:image hwdis:stub hwrun:errata hwrun:overlay hwrun:image hwrun:stub
    list2deck:library
    deck2tape:name hwasm:library hwbatch:filter hwdis:library hwlib:library hwlib:routines
    hwrun:dump hwrun:library hwrun:switch list2tape:name tape2csv:key tape2csv:records
    tapecut:file tapecut:key tapecut:patch tapecut:records tapedump:file tapedump:key
    tapedump:records tapedump:view tapesort:key hwrun:system '

# value_for COMMAND OPTION: a value that the option takes. With --version nothing else is done.
value_for() {
    local value
    for value in 1 2=1 1-2 1/2 1:1 1:+1 1:1=A program=A text tap h400 keep odd straight cards none tab \
        octal easy 10 frames face left both csv 9,8,7,6,5,4,3,2,1 012345678; do
        if "$1" "--$2" "$value" --version >/dev/null 2>&1; then
            echo "$value"
            return
        fi
    done
    fail "no value is known for $1 --$2"
}

test_every_option_given_twice_adds_up_or_is_refused() {
    local name option argument value count=0
    for name in $(basename -s .c "$ROOT"/cmd/*.c); do
        while read -r option argument; do
            if [[ -z $argument ]]; then
                exits 0 "$name" "--$option" "--$option" --version
                continue
            fi
            value=$(value_for "$name" "$option")
            exits 0 "$name" "--$option" "$value" "--$option" "$value" --version
            "$name" "--$option" "$value" "--$option" "${value}0" --version >out 2>err || true
            if [[ $ADDING_UP == *[[:space:]]$name:${option}[[:space:]]* ]]; then
                ! grep 'given twice' err || fail "$name --$option should add up"
            else
                holds err "$name: --$option is given twice, as '$value' and as '${value}0'"
            fi
            count=$((count + 1))
        done < <(options_of "$name")
    done
    ((count > 150))
}

test_a_keyed_option_takes_each_key_once() {
    local option
    for option in tape tape-out paper-tape paper-tape-out; do
        exits 0 hwrun "--$option" 1=a "--$option" 10=b --version
        exits 2 hwrun "--$option" 1=a "--$option" 2=b "--$option" 01=c --version
        holds err "--$option is given twice, as '1=a' and as '01=c'"
    done
    exits 0 hwasm --set program=A --set segment=A --version
    exits 2 hwasm --set program=A --set program=B --version
    exits 0 listconv --channel 2=10 --channel 3=20 --version
    exits 2 listconv --channel 2=10 --channel 2=20 --version
}

test_two_names_of_one_option_count_as_one() {
    exits 2 hwrun --print a -o b --version
    holds err 'given twice'
    exits 0 hwrun --print a --console b --version
}

test_after_twenty_messages_alike_the_rest_are_counted() {
    local i
    for ((i = 1; i <= 50; i++)); do
        printf '%072d%08d\n' 0 "$i" 0 "$i"
    done >deck
    exits 1 deckconv --check --verbose deck
    mv err all
    (($(wc -l <all) >= 50))
    exits 1 deckconv --check deck
    same "$(head -n 20 err)" "$(head -n 20 all)"
    holds err "$(sed -n 50p all) (the last of 30 more like this; --verbose shows all)"
    same "$(wc -l <err)" "$(($(wc -l <all) - 29))"
}

test_a_flood_of_one_error_hides_no_other_and_the_listing_has_all() {
    local cards=() i
    for ((i = 0; i < 30; i++)); do
        cards+=('|TSN|NOWHER|1|39')
    done
    easy 'GO|EXIT' "${cards[@]}" '|TSN|LOST|1|39' >program
    exits 1 hwasm program -l listing
    same "$(grep -c NOWHER err)" 21
    holds err LOST
    exits 1 hwasm program --verbose -l whole
    same "$(grep -c NOWHER err)" 30
    cmp listing whole
}

# refused OPTION COMMAND...: the command, which names the option, is refused for it.
refused() {
    exits 2 "${@:2}"
    holds err "$1"
}

test_an_option_that_cannot_apply_is_refused() {
    echo CARD >deck
    deckconv --to cbn deck >binary
    deck2tape deck >tape
    easy 'GO|EXIT' >program
    hwasm program >object
    hwlib new program >master
    local option
    for option in --encoding=latin1 --tabs=4 --quotes=strip --no-fold; do
        exits 0 deckconv $option deck binary
        refused "${option%=*}" deckconv $option binary
        refused "${option%=*}" hwasm $option object
    done
    refused --step deckconv --step 5 deck
    refused --sequence deckconv --sequence 1-5 deck
    refused --to-code deckconv --to cbn --to-code ge deck
    refused --title listconv --title T deck
    refused --page-length listconv --page-length 20 deck
    refused --punch-format hwasm --punch-format cbn program
    refused --tape-format hwasm --tape-format tap program
    refused --listing hwasm -l listing object
    refused --library hwdis --library deck object
    refused exit-dump hwasm --set exit-dump=1:1 program
    refused exit-dump hwdis --set exit-dump=1:1 object
    refused --reel hwlib list --reel R master
    refused --library hwlib select --library deck master T
    refused --jobs hwbatch --merge -j 2 deck
    refused --verbose tapecmp -q -v tape tape
    refused --parity tapecheck --ortho --parity odd tape
    refused --force tapecut --force tape
    refused --invert tapedump --invert tape
    refused --per-line tapedump --list --per-line 2 tape
    refused --block tapesort --check --block 2 tape
}

test_quotation_marks_that_are_kept_are_written_as_typed() {
    printf '"A, B"\nC\n' >deck
    deckconv --quotes keep deck | cmp - deck
}

test_hwasm_writes_a_program_tape_in_the_layout_asked_for() {
    easy 'GO|EXIT' >program
    hwasm --to tape --layout straight program >plain
    hwasm --to tape program >interleaved
    ! cmp -s plain interleaved || fail "--layout had no effect"
    exits 0 tapecheck --layout straight plain
}

test_no_program_is_written_from_a_deck_whose_checksum_fails() {
    { easy 'GO|EXIT' && seq 200000; } | gzip >deck.gz
    printf XXXX | dd of=deck.gz bs=1 seek=$(($(wc -c <deck.gz) - 8)) conv=notrunc status=none
    exits 1 hwasm deck.gz -o object
    [[ ! -e object ]]
}
