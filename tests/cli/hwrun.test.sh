# What hwrun and hwasm do alike for every machine, tried on the H-400.
# shellcheck source=tests/cli/jobs.sh
source "$ROOT/tests/cli/jobs.sh"

PAYROLL=$ROOT/corpora/h400/payroll

# Counts to three, from address 300 on. GO is card 3.
counter() {
    easy 'GO|ADD|SUM|ONE|SUM' '|NNC|SUM|THREE|GO' 'DONE|EXIT' "NEVER|ADD|SUM|${1:-SUM}|SUM" \
        'SUM|CON|H#+0' 'ONE|CON|H#+1' 'THREE|CON|H#+3' >count.ezy
}

# debug COMMAND...: the dialogue is left in `err`.
debug() {
    printf '%s\n' "$@" >script
    exits "${status:-0}" hwrun --debug-script script count.ezy
}

test_the_main_pipeline() {
    cat "$PAYROLL"/{program.ezy,cards.txt} | deck2tape --name PAYROL | tape2deck | hwrun >out 2>err
    cmp out "$PAYROLL/expected.txt"
    same "$(wc -l <err)" 1
}

test_a_deck_runs_in_every_format() {
    for format in pcd simh cbn ebcdic h80 xml; do
        cat "$PAYROLL"/{program.ezy,cards.txt} | deckconv --code h400 --to "$format" | gzip | hwrun >out
        cmp out "$PAYROLL/expected.txt"
    done
}

test_unread_cards_do_not_break_the_pipe() {
    { greeting HELLO; seq 200000; } | hwrun >out
    same "$(cat out)" HELLO
}

test_a_runaway_loop_ends_with_status_3() {
    endless >loop.ezy
    exits 3 hwrun loop.ezy
    holds err "loop.ezy:3: stopped after 250000000 instructions"
    easy 'GO|PRS||,1' '|SCH|||GO' >flood.ezy
    exits 3 hwrun --max-output 1000 flood.ezy
    holds err "--max-output"
}

test_start_and_dump_take_tags_and_numbers() {
    counter
    exits 0 hwrun --dump SUM:2 --dump 306:1 count.ezy
    same "$(xargs <out)" "7400000000000003 7400000000000001 7400000000000003"
    for start in DONE 302; do
        exits 0 hwrun --start "$start" --dump sum:1 count.ezy
        same "$(cat out)" 7400000000000000
    done
    exits 2 hwrun --dump NOSUCH:1 count.ezy
    exits 2 hwrun --dump 300:999999 count.ezy
}

test_a_deck_with_errors_runs_only_on_request() {
    counter NOSUCH
    exits 1 hwrun --dump SUM:1 count.ezy
    holds err "count.ezy:6: error: column 36"
    same "$(cat out)" ""
    exits 1 hwasm -o count.obj count.ezy
    [[ ! -e count.obj ]]

    exits 1 hwasm --keep-going -o count.obj count.ezy
    exits 0 hwrun --dump SUM:1 count.obj
    same "$(cat out)" 7400000000000003
    exits 1 hwrun --start NEVER count.obj
    holds err "reached a word that did not assemble"
}

test_a_damaged_object_is_refused() {
    counter
    hwasm -o count.obj count.ezy
    sed 's/7400000000000003/7400000000000004/' count.obj >edited.obj
    exits 2 hwrun edited.obj
    holds err "the checksum is wrong"
    head -n -1 count.obj >cut.obj
    exits 2 hwrun cut.obj
    holds err "cut short"
    sed '1s/1/2/' count.obj >later.obj
    exits 2 hwrun later.obj
    holds err "needs a later orthotools"
    sed 's/$/\r/' count.obj >windows.obj
    exits 0 hwrun windows.obj
    { sed 's/$/  /' count.obj && echo '   '; } >padded.obj
    exits 0 hwrun padded.obj
}

test_what_is_no_program_is_trouble() {
    exits 2 hwrun /dev/null
    holds err "there are no cards"
    echo "DEAR SIR, PLEASE FIND ENCLOSED" >letter
    exits 2 hwrun letter
    holds err "-m names the machine"
    deck2tape letter >letter.htap
    exits 2 hwrun letter.htap
    holds err "tape2deck"
}

test_trace_stats_and_profile() {
    counter
    exits 0 hwrun --trace --stats --profile profile count.ezy
    same "$(grep -o '^0...' err | xargs)" "0300 0301 0300 0301 0300 0301 0302"
    holds err "GO    ADD       SUM"
    holds err "7 instructions"
    same "$(awk '$2 + 0 > 0' profile | sort | xargs)" "ADD 3 EXIT 1 NNC 3"
}

test_coverage_shows_what_was_never_reached() {
    counter
    exits 0 hwrun --coverage covered count.ezy
    same "$(awk 'NR <= 7 { print $1 }' covered | xargs)" "- - 3 3 1 ##### -"
    holds covered "3 of 4 instruction cards were reached"
}

test_debugger_breakpoints_and_watchpoints() {
    counter
    debug 'watch SUM' continue continue clear 'break DONE' continue 'examine SUM' history
    holds err "watchpoint 0304: 7400000000000001 became 7400000000000002"
    holds err "breakpoint 0302"
    holds err "0304  7400000000000003"
    same "$(grep "^0" err | tail -n 6 | cut -c 1-4 | xargs)" "0300 0301 0300 0301 0300 0301"
}

test_debugger_changes_memory_and_registers() {
    counter
    debug 'deposit THREE 7400000000000005' 'set X1 17' 'registers x1' 'step 9' source continue 'examine SUM'
    holds err "X1       0017"
    holds err "=>     4:"
    holds err "0304  7400000000000005"
}

test_debugger_shows_the_way_to_a_fault() {
    easy 'GO|SCH|||ON' 'BAD|CON|O#0' 'ON|SCH|||BAD' >count.ezy
    status=1 debug continue
    same "$(sed -n '/^stopped/,$p' err | grep -o '^0...' | xargs)" "0300 0302 0301"
}

test_a_mistake_in_a_debugger_script_names_its_line() {
    counter
    status=2 debug step 'break NOSUCH' continue
    holds err "script:2: NOSUCH is neither a tag nor an address"
}

test_debugger_at_a_terminal() {
    counter
    printf 'step 2\nexamine SUM\nquit\n' | TERM=dumb script -qec "hwrun --debug count.ezy" /dev/null >out
    holds out "(hwrun) "
    holds out "0304  7400000000000001"
}
