# shellcheck source=tests/cli/easy_cards.sh
source "$ROOT/tests/cli/easy_cards.sh"
# shellcheck source=large_decks.sh
source "$ROOT/tests/cli/large_decks.sh"

# contents [TAPE]: the names on a tape, in one line.
contents() {
    hwlib list "$@" | awk '$1 == "routine" { print "L," $2 } $1 == "program" { print $2 "/" $3 }' |
        xargs
}

# runs TAPE NAME...: what the programs type.
runs() {
    hwlib select "$@" | typed -
}

# two_segments PROGRAM-ACTION SEGMENT-ACTION TEXT
two_segments() {
    cards "$1|PROGRAM|TWO" "$2|SEGMENT|TWO|B" "GO|TAC|A)B$3" '|EXIT' 'GO|BEGIN' \
        "$2|SEGMENT|TWO|A" "GO|TAC|A)A$3" '|L,RDSEG|B' 'GO|BEGIN'
}

test_a_master_is_in_the_machines_order_of_names_and_keeps_the_conventions() {
    { sayer ZED && sayer AB; } >deck.ezy
    sayer A1 | hwasm -o object
    sayer B | hwasm --to cards -o binary
    sayer A | hwasm --to tape -o tape
    cards 'R,|ITS SHEET' 'SAY|MACRO' '|MACTER' 'ASK|MACRO' '|MACTER' >routines.ezy
    exits 0 hwlib new deck.ezy object binary tape -r routines.ezy --reel SHELF7 -o master
    same "$(contents master)" 'L,ASK L,SAY A1/MAIN A/MAIN AB/MAIN B/MAIN ZED/MAIN'
    exits 0 tapecheck master
    holds out 'labelled "SHELF7", 6 files'
    tape2deck --file EZ-LIB master | cmp - <(tail -n 2 routines.ezy && head -n 3 routines.ezy)
    hwlib new master --reel SHELF7 | cmp - master
}

test_new_and_renew_on_the_program_card() {
    two_segments '' '' 1 | hwlib new -o master
    two_segments NEW '' 2 >new.ezy
    sayer ONE >one.ezy
    exits 1 hwlib add master new.ezy one.ezy -o next
    holds err 'the tape has TWO, which stays'
    same "$(runs next TWO ONE)" 'A1 B1 ONE'
    sayer TWO | sed '1s/^ \{13\}/        RENEW/' | hwasm --to tape | hwlib add master -o next
    same "$(contents next)" TWO/MAIN
}

test_new_and_renew_on_segment_cards() {
    two_segments '' '' 1 | hwlib new -o master
    cards '|PROGRAM|TWO' 'RENEW|SEGMENT|TWO|B' 'GO|TAC|A)B2' '|L,RDSEG|C' 'GO|BEGIN' \
        'NEW|SEGMENT|TWO|A' 'GO|HLT' 'GO|BEGIN' '|SEGMENT|TWO|C' 'GO|TAC|A)C2' '|EXIT' 'GO|BEGIN' >p.ezy
    exits 1 hwlib add master p.ezy -o next -l changes
    same "$(runs next TWO)" 'A1 B2 C2'
    same "$(head -n 3 changes)" $'replaced TWO/B\nadded TWO/C\nmaster tape MASTER'
}

test_replace_takes_a_whole_program_unless_its_segments_have_actions() {
    two_segments '' '' 1 | hwlib new -o master
    same "$(sayer TWO | hwlib replace master | contents)" TWO/MAIN
    same "$(sayer TWO | sed '2s/^ \{13\}/        RENEW/' | hwlib replace master | contents)" \
        'TWO/A TWO/B TWO/MAIN'
}

test_programs_call_the_tapes_routines() {
    cards 'SAY|MACRO' '|tac|A)OLD' '|MACTER' >old.ezy
    cards 'SAY|MACRO' '|TAC|A)NEW' '|MACTER' >new.ezy
    program P 'GO|L,SAY' '|EXIT' >p.ezy
    hwlib new -r old.ezy -o master
    same "$(typed --library master p.ezy)" OLD
    same "$(gzip <master | hwlib add - p.ezy | runs - P)" OLD
    exits 1 hwlib add master -r new.ezy
    holds err 'new.ezy:1: the tape has a routine SAY, which stays'
    same "$(hwlib replace master -r new.ezy p.ezy | runs - P)" NEW
}

test_a_named_library_comes_before_the_tapes_routines_and_those_before_the_shipped() {
    cards 'SAY|MACRO' '|TAC|A)TAPE' '|MACTER' 'DUMP|MACRO' '|L,SAY' '|MACTER' >tape.ezy
    cards 'SAY|MACRO' '|TAC|A)NAMED' '|MACTER' >named.ezy
    program P 'GO|L,DUMP' '|L,SAY' '|EXIT' >p.ezy
    same "$(hwlib new -r tape.ezy p.ezy | runs - P)" 'TAPE TAPE'
    same "$(hwlib new -r tape.ezy --library named.ezy p.ezy | runs - P)" 'NAMED NAMED'
}

test_many_files_make_the_same_tape_as_one() {
    scattered_files 1500 files
    cat files/R-* >routines.ezy
    cat files/P-* >programs.ezy
    mapfile -t routines < <(printf -- '--routines=%s\n' files/R-*)
    hwlib new "${routines[@]}" files/P-* -o master
    same "$(runs master P1499 P0 P750)" 'R1499 R0 R750'
    # Blanks sort after digits, as this does.
    seq 0 1499 | sed 's/$/~/' | LC_ALL=C sort | tr -d '~' >numbers
    same "$(contents master | tr ' ' '\n')" "$(sed 's/^/L,R/' numbers && sed 's|.*|P&/MAIN|' numbers)"
    hwlib new -r routines.ezy programs.ezy | cmp - master
}

test_too_many_segments_are_refused_at_the_file_that_brings_them() {
    for deck in A B C; do
        seq 6000 | awk -v deck=$deck '{
            printf "%14sPROGRAM   %s%d\n%14sSEGMENT   %s%-10dMAIN\n", "", deck, $1, "", deck, $1
            printf "%8sGO    HLT\n%8sGO    BEGIN\n", "", ""
        }' >$deck.ezy
    done
    exits 2 hwlib new A.ezy B.ezy C.ezy -o master
    same "$(<err)" 'hwlib: B.ezy: a tape holds up to 10000 segments'
    [[ ! -e master ]]
}

test_what_a_punch_record_cannot_hold_is_a_loss() {
    cards 'SAY|MACRO' 'R,|SNAKE_CASE' '|MACTER' >say.ezy
    exits 1 hwlib new -r say.ezy
    holds err "say.ezy:2:20: a tape holds 80 H-400 characters of a card, so '_' is left out"
    exits 0 hwlib new -r say.ezy --allow-loss
    cards 'SAY|MACRO' '|MACTER_' '|NOP' '|MACTER' >say.ezy
    exits 2 hwlib new -r say.ezy --allow-loss -o master
    holds err 'the routines could not be read back'
    [[ ! -e master ]]
}

test_delete() {
    cards 'SAY|MACRO' '|MACTER' >say.ezy
    { two_segments '' '' 1 && sayer ONE; } | hwlib new - -r say.ezy -o master
    same "$(hwlib delete master two/a L,SAY | contents)" 'ONE/MAIN TWO/B'
    same "$(hwlib delete master TWO | contents)" 'L,SAY ONE/MAIN'
    for name in THREE TWO/C TWO/ L,ASK '' TWOTWOTWO; do
        exits 2 hwlib delete master ONE "$name" -o next
        [[ ! -e next ]]
    done
}

test_octal_corrections_change_and_add_words() {
    { two_segments '' '' 1 && sayer ONE; } | hwlib new -o master
    # The second makes TAC, 01/2 at 300, type word 2000, which is octal 3720.
    hwlib correct master ONE 2000=2631672524151515 'O#454=0110 3720 0000 0000' -o next -l changes
    same "$(runs next ONE)" FIXED
    holds changes 'corrected ONE/MAIN at 300 from 0110045600000000 to 0110372000000000'
    holds changes 'at 2000 from nothing'
    for correction in 300=77 300=00000000000000008 4096=0000000000000000 =0000000000000000 300; do
        exits 2 hwlib correct master ONE "$correction"
    done
    exits 2 hwlib correct master TWO 300=0000000000000000
    holds err 'TWO has several segments'
}

test_a_run_tape_is_in_running_order() {
    { two_segments '' '' 1 && sayer ONE; } | hwlib new --to tap -o master
    hwlib select master TWO TWO/B ONE ONE TWO -o run
    same "$(typed run)" 'A1 B1 B1 ONE ONE A1 B1'
    exits 0 tapecheck run
    holds out 'run: tap,'
    exits 2 hwlib delete run ONE
    holds err 'this is a run tape'
}

test_a_tape_carries_all_that_a_program_needs() {
    cards '|PROGRAM|BANKS' '|SEGMENT|BANKS|MAIN' '|SETLOC|100||2' 'GO|HLT' 'GO|BEGIN|1|22|333' >p.ezy
    printf '%-57s1\n' "$(cards '|PROGRAM|SMALL')" >q.ezy
    cards '|SEGMENT|SMALL|MAIN' 'GO|TAC|*' 'GO|BEGIN' >>q.ezy
    hwlib new p.ezy q.ezy -o master
    same "$(hwlib list master | tail -n 2)" "$(printf '%s\n' \
        'program  BANKS   MAIN       1 word, starts at 8292, for an H-1400' \
        'program  SMALL   MAIN       1 word, starts at 300')"
    same "$(hwlib select master BANKS | hwrun --dump 16:1)" 0001002605150145
    for name in BANKS SMALL; do
        hwlib select master $name -o run
        hwdis run | hwasm --to tape | cmp - run
    done
}

test_damage_is_mended_or_no_tape_is_written() {
    sayer ONE | hwlib new -o master
    tapehurt bit:all <master >hurt
    exits 0 hwlib new hurt
    cmp out master
    holds err 'hurt:record 1, offset 0: orthocorrection'
    tapehurt pair:6 <master >hurt
    exits 1 hwlib select hurt ONE -o run
    holds err 'hurt:record 6'
    head -c 600 master >short
    exits 1 hwlib select short ONE -o run
    holds err 'breaks off'
    [[ ! -e run ]]
}

test_what_is_no_sound_h400_program_is_never_filed() {
    program P 'GO|SCH|||NOWHER' >bad.ezy
    exits 1 hwlib new bad.ezy -o master
    exits 2 hwlib new --keep-going bad.ezy -o master
    exits 2 hwlib new "$ROOT/corpora/monrobot/primes/program.mon" -o master
    deck2tape bad.ezy -o cards.htap
    exits 2 hwlib add cards.htap -o master
    holds err 'not an H-400 master or run tape'
    exits 2 hwlib file
    exits 2 hwlib new -r /dev/null -o master
    exits 2 hwlib select cards.htap
    [[ ! -e master ]]
}

# long_master: 300 programs of 3,000 words, each of which types its name.
long_master() {
    for number in {1..300}; do
        program "P$number" 'GO|TAC|TEXT' '|EXIT' '|REP|3000' '|NOP' "TEXT|CON|A#P$number"
    done | hwlib new -o master
}

test_a_long_master_is_changed_and_rebuilt() {
    long_master
    same "$(hwlib delete master P2 | runs - P300 P1 P150)" 'P300 P1 P150'
    hwlib correct master P77 3302=2631672524151515 | hwlib new -o next
    same "$(runs next P76 P77 P78)" 'P76 FIXED P78'
    hwdis master | hwlib new | cmp - master
}
