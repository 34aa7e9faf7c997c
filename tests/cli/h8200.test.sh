JOBS=$ROOT/corpora/h8200

# words CARD...: an ARGUS program in words.argus, from cards of location|command|A|B|C.
words() {
    printf '%s\n' "$@" 'AREA|RESERVE|4' '|SETLOC|1024' 'SHARED|ALF|WORDSIDE' 'Z,SC|SPEC|||512' '|END' |
        awk -F '|' '{ printf "%-10s%-13s%-14s%-14s%s\n", $1, $2, $3, $4, $5 }' >words.argus
}

# characters CARD...: an Easycoder program in characters.ezc, from cards of tag|operation|operands.
# SHARED is the word program's word of that name.
characters() {
    printf '%s\n' '|PROG|TEST' '|ORG|1000' '|ADMODE|4' 'SHARED|EQU|270336' "$@" 'OVER|H' \
        ' AREA|DCW|@CHARSIDE@' '|DC|#24' '|END|1000' |
        awk -F '|' '{ printf "       %-7s%-6s%s\n", $1, $2, $3 }' >characters.ezc
}

# both STATUS OPTION...
both() {
    exits "$1" hwrun -m h8200 --console - "${@:2}" words.argus characters.ezc
}

# jobs_pass FAMILY [PROGRAM]: that family's jobs on the h8200, each beside the program if one is given.
jobs_pass() {
    local job count=0
    cp -R "$ROOT/corpora/$1" .
    rm -rf "$1"/fortran-* # the model would choose another dialect
    for job in "$1"/*/job.xml; do
        sed -i -E '/<job /{s/ model="[^"]*"//; s/>$/ model="h8200">/}' "$job"
        holds "$job" 'model="h8200"'
        if (($# > 1)); then
            if grep -q '<overlay' "$job"; then # a pair takes none
                rm "$job"
                continue
            fi
            sed -i -E '/<expect /s/ (stop|address)="[^"]*"//g' "$job" # the other program has a stop too
            cp "$2" "${job%/*}"
            sed -i "0,/<program /s||<program file=\"$2\"/>&|" "$job"
        fi
        count=$((count + 1))
    done
    ((count >= 14))
    XDG_STATE_HOME=$PWD/state exits 0 hwbatch "$1"
    holds out "# $count passed, 0 failed"
}

test_the_jobs_of_both_families_give_the_same_output_on_the_h8200() {
    jobs_pass h800
    jobs_pass h200
}

test_they_do_so_too_on_the_shared_storage() {
    words '|STOP|||-'
    characters
    jobs_pass h800 characters.ezc
    jobs_pass h200 words.argus
}

# TX takes 1.75 microseconds and MPC 3.5. A branch of five characters takes six cycles of 0.75, and a
# halt five and a half.
test_a_program_on_its_own_has_the_times_of_the_h8200() {
    words '|TX|AREA|-|AREA' '|TX|AREA|-|AREA' '|STOP|||-'
    exits 0 hwrun -m h8200 --report run.xml words.argus
    holds run.xml 'nanoseconds="7000"'
    characters '|B|OVER'
    exits 0 hwrun -m h8200 --report run.xml characters.ezc
    holds run.xml 'nanoseconds="8625"'
}

test_both_run_at_once() {
    words '|TX|AREA|-|AREA' '|TX|AREA|-|AREA' '|TX|AREA|-|AREA' '|TX|AREA|-|AREA' '|STOP|||-'
    characters '|B|OVER'
    both 0 --trace --report run.xml
    same "$(grep -oE '^[0-9]{7}  [A-Z]+' err | cut -c10- | xargs)" 'B TX TX TX H TX STOP'
    holds run.xml 'instructions="7" nanoseconds="10500"'
}

test_a_machine_of_another_family_is_refused() {
    exits 0 hwasm -o easy.obj "$ROOT/corpora/h400/primes/program.ezy"
    exits 2 hwrun -m h8200 easy.obj
    holds err 'a program for the h400 cannot run on the h8200'
    exits 2 hwrun -m h8200 --language easy "$ROOT/corpora/h400/primes/program.ezy"
}

test_the_pair_may_come_in_any_order_and_any_form() {
    local job=$JOBS/interest files
    cp "$job"/{edit.ezc,compute.argus} .
    hwasm -o edit.obj edit.ezc
    hwasm -o compute.obj compute.argus
    hwasm --to tape -o edit.mti edit.ezc
    hwasm -m h8200 -o both.obj compute.argus edit.ezc
    gzip -k compute.argus
    for files in 'compute.argus edit.ezc' 'edit.obj compute.obj' 'compute.obj edit.mti' \
        'edit.ezc compute.argus.gz' both.obj; do
        # shellcheck disable=SC2086 # it is a list
        exits 0 hwrun -m h8200 --cards "$job/cards.txt" $files
        cmp out "$job/expected.txt"
    done
    exits 0 hwrun -m h8200 --cards "$job/cards.txt" <(cat compute.argus) edit.ezc
    cmp out "$job/expected.txt"
    exits 0 hwrun -m h8200 edit.ezc "$job/cards.txt" compute.argus
    cmp out "$job/expected.txt"
    echo '          ENDARGUS' >>compute.argus
    exits 2 hwrun -m h8200 edit.ezc "$job/cards.txt" compute.argus "$job/cards.txt"
    holds err 'cards follow both programs'
    exits 2 hwdis both.obj
    holds err 'assemble them apart'
}

test_a_pair_is_saved_as_a_job() {
    local job=$JOBS/interest
    exits 0 hwrun -m h8200 --cards "$job/cards.txt" --save-job saved "$job"/{edit.ezc,compute.argus}
    exits 0 hwrun saved/job.xml
    cmp out "$job/expected.txt"
}

test_the_readers_end_ends_both() {
    head -n 2 "$JOBS/interest/cards.txt" >two.txt
    exits 0 hwrun -m h8200 --cards two.txt "$JOBS"/interest/{edit.ezc,compute.argus}
    same "$(cat out)" "$(head -n 2 "$JOBS/interest/expected.txt")"
}

test_messages_pass_both_ways_with_their_headings() {
    words '|MPC|AREA|B00|-' '|PRO|AREA|C|-' '|PRA|AREA+1|C|-' '|MPC|SHARED|92G|-' '|STOP|||-'
    characters '|MGC|OVER,AREA,01,25' '|MGC|OVER,AREA,02'
    both 0 --dump 1775:1 --dump AREA:9
    same "$(head -n 2 out)" $'0125100100000000\nCHARSIDE'
    # The word mark stays; W is 66.
    same "$(tail -n 9 out | cut -c14- | xargs)" '101 057 001 002 000 000 000 000 066'
}

test_a_sender_waits_until_its_last_message_is_fetched() {
    words '|MPC|SHARED|901|-' '|MPC|SHARED|902|-' '|MPC|SHARED|903|-' '|STOP|||-'
    characters 'NEXT|MGC|OVER,AREA,02' '|BA|AREA+1,SUM' '|BA|SUM' '|B|NEXT' 'SUM|DCW|#1B0'
    both 0 --dump SUM:1
    same "$((8#$(cat out) & 63))" $((((1 * 2 + 2) * 2 + 3) * 2))
}

test_the_other_groups_run_while_one_waits() {
    words '|DON||2|-' '|MPC|AREA|B00|-' '|PRA|AREA+1|C|-' '|STOP|||-' \
        'OTHER|PRA|SHARED|C|-' '|MPC|SHARED|900|-' '|STOP|||-' \
        '|SETLOC|||G2' 'Z,SC|SPEC|||OTHER' '|SETLOC|||G1'
    characters '|MGC|OVER,AREA+8,02' '|MGC|OVER,AREA,01' '|H' '|DCW|#1' '|RESV|8'
    both 0
    same "$(cat out)" $'WORDSIDE\nCHARSIDE'
}

test_calls_that_cannot_be_answered() {
    words '|MPC|AREA|B00|-'
    characters '|MGC|OVER,AREA,02'
    both 1
    holds err 'each processor waits for the other'
    characters
    both 0
    holds err 'halt at address'
    words '|BM|AREA|AREA|AREA' '|MPC|AREA|900|-'
    both 1
    holds err 'words.argus:2: the character program has ended, and cannot take the message'
    words '|MPC|AREA|900|-' '|STOP|||-'
    characters '|B|OVER'
    both 0
    holds err 'warning: the character program ended without fetching the last message'
    words '|MPC|AREA|G00|-'
    both 1
    holds err 'the Master Group has no call 7'
}

test_a_call_needs_the_other_program() {
    words '|MPC|AREA|B00|-'
    characters '|MGC|OVER,AREA,02'
    exits 1 hwrun -m h8200 words.argus
    holds err 'MPC has no action B, unless on an h8200 with a character program'
    exits 1 hwrun characters.ezc
    holds err 'MGC needs a word program'
    exits 1 hwrun -m h4200 characters.ezc
    holds err 'the h4200 lacks the instruction MGC'
    holds err 'illegal op code 47'
}

# under_lock LOCK STATUS CARD...: the character program's cards, once the word program has set a lock.
under_lock() {
    words "|MPC|SHARED|C$1|-" '|MPC|AREA|900|-' '|MPC|AREA|B00|DONE' 'DONE|PRA|SHARED|C|-' '|STOP|||-'
    characters '|MGC|OVER,AREA,02' "${@:3}"
    both "$2"
}

test_locks_bind_the_character_program() {
    under_lock 02 1 '|MCW|SHARED,AREA'
    holds err 'the character program may not read address 1020000 (decimal 270336)'
    under_lock 02 1 '|B|SHARED'
    holds err 'may not read address 1020000'
    under_lock 02 1 '|PDT|SHARED,11,02,01'
    holds err 'may not read address 1020000'
    under_lock 12 0 '|MCW|SHARED,AREA'
    under_lock 12 1 '|MCW|@B@,SHARED'
    holds err 'may not store into address 1020000'
    under_lock 12 1 '|SW|SHARED'
    under_lock 22 0 '|MCW|@B@,SHARED' '|MCW|@I@,SHARED+1'
    same "$(cat out)" BIRDSIDE
    under_lock 22 1 '|SW|SHARED+4096'
    under_lock 22 1 '|MGC|OVER,SHARED,03,01'
    holds err 'only the program whose key opens a block may change its lock'
    under_lock 07 1
    holds err 'a lock names key 1'
}

test_locks_bind_the_word_program() {
    under_lock 01 1 '|MCW|@B@,SHARED'
    holds err 'the word program may not read word 02000, whose block has lock 01'
    under_lock 01 0 '|MCW|@C@,SHARED' '|MGC|OVER,SHARED,03,02'
    same "$(cat out)" CORDSIDE
    characters '|B|OVER'
    words '|MPC|SHARED|C11|-' '|TX|SHARED|-|AREA' '|TN|AREA|2|SHARED-1'
    both 1 --dump 2002000:1
    holds err 'words.argus:3: the word program may not store into word 02000'
    same "$(cat out)" 6646512462312425
    words '|MPC|AREA|C01|-'
    both 1
    holds err 'may not fetch an instruction from a block with lock 01'
}

test_locks_and_marks_can_be_read() {
    words '|MPC|SHARED|C22|-' '|MPC|AREA|900|-' '|MPC|AREA|B00|READ' 'READ|TX|AREA+1|-|SHARED' \
        '|MPC|SHARED|E00|AREA' '|PRO|AREA|C|-' '|MPC|SHARED|D00|AREA' '|PRO|AREA|C|-' '|STOP|||-'
    characters '|MGC|OVER,AREA,02' '|SW|SHARED,SHARED+7' '|SI|SHARED+6,SHARED+7' '|MGC|AREA+1,SHARED,04'
    both 0 --dump AREA+1:1
    same "$(xargs <out)" '0000000000040013 0000000000000042 0000000000000042'
}

test_the_character_program_keeps_out_of_the_word_programs_blocks() {
    words '|STOP|||-'
    characters '|B|OVER' '|ORG|262140' '|DCW|#8' '|ORG|2000'
    both 2
    holds err 'characters.ezc:7: beside a word program, the character program must lie below 262144'
}

test_settings_go_to_the_program_that_has_them() {
    words '|PRA|SHARED|C|-' '|STOP|||-'
    characters '|B|OVER'
    both 0 --set as-typed --set form-lines=60
    same "$(cat out)" '1  WORDSIDE'
    both 2 --set program=TEST
    holds err 'could be for either program'
    both 2 --set print-storage
    holds err 'has no setting print-storage'
}

test_a_halt_is_resumed_and_the_switches_are_the_character_processors() {
    words '|MPC|AREA|B00|-' '|PRA|AREA+1|C|-' '|STOP|||-'
    characters '|H' '|BCT|SEND,01' '|B|OVER' 'SEND|MGC|OVER,AREA,01'
    both 0 --resume 1
    same "$(cat out)" ''
    both 0 --resume 1 --switch 1
    same "$(cat out)" CHARSIDE
}

test_overlays_load_into_the_shared_storage() {
    characters '|B|OVER'
    exits 0 hwrun --console - "$ROOT/corpora/h800/overlays/program.argus"
    mv out alone
    exits 0 hwrun -m h8200 --console - characters.ezc "$ROOT/corpora/h800/overlays/program.argus"
    [[ -s alone ]]
    cmp out alone
}

test_coverage_and_profile_take_in_both_programs() {
    exits 0 hwrun --coverage coverage --profile profile "$JOBS/interest/job.xml"
    grep -qE '^ +6  0002125 .* ASK +MGC' coverage
    grep -qE '^ +87  2001016 .* DM ' coverage # the years of all six cards
    holds profile $'MGC\t18' # each of the six fetches had to wait, and was tried again
    holds profile $'DM\t87'
}

test_a_stub_stands_in_on_either_side() {
    words '|TS|-|-|LOSTW' '|MPC|AREA|B00|-' '|PRA|AREA+1|C|-' '|STOP|||-'
    characters '|B|LOSTC' '|MGC|OVER,AREA,01'
    both 0 --stub LOSTW --stub LOSTC
    same "$(cat out)" CHARSIDE
}
