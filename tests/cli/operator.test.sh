# The operator's script, and what the debugger shows of each machine.
# shellcheck source=tests/cli/jobs.sh
source "$ROOT/tests/cli/jobs.sh"

CORPORA=$ROOT/corpora

# follow DECK COMMAND...: the dialogue is left in `err`. $options are hwrun's.
follow() {
    printf '%s\n' "${@:2}" >script
    # shellcheck disable=SC2086
    exits "${status:-0}" hwrun ${options:-} --debug-script script "$1"
}

# Halts, and counts in N, until switch 1 is on.
halter() {
    printf '%s\n' '|PROG|P' '|ORG|200' 'GO|H|' '|BA|ONE,N' '|BCT|DONE,01' '|B|GO' 'DONE|H|DONE' 'N|DCW|0' \
        'ONE|DCW|1' 'WORDS|DCW|@AB@' '|DC|@CD@' '|END|GO' |
        awk -F '|' '{ printf "%05d  %-7s%-6s%s\n", NR, $1, $2, $3 }' >halt.ezc
}

test_a_script_sets_switches_between_halts_and_a_job_keeps_it_and_its_end() {
    halter
    options='--dump N:1 --save-job job' follow halt.ezc continue continue 'switch 1 on' continue
    same "$(cat out)" 102
    holds job/job.xml '<script file="script"/>'
    holds job/job.xml 'stop="halt" address="000325"'
    exits 0 hwbatch job
    sed -i 's/000325/GO/' job/job.xml
    exits 1 hwrun job/job.xml
    holds err 'it ends in halt at 000325, not at GO'
}

test_commands_are_obeyed_at_each_halt_until_they_are_cleared() {
    halter
    options='--dump N:1' follow halt.ezc 'on halt examine N' 'on DONE clear halt' 'break GO if N = 103' \
        continue 'switch 1 on' continue
    same "$(grep -c '^0003.*  10[0-3]$' err)" 4
    same "$(cat out)" 104
}

test_a_mistake_in_an_action_is_found_at_once() {
    halter
    status=2 follow halt.ezc 'on halt examine N; continue'
    holds err 'cannot be among the commands'
    status=2 follow halt.ezc 'switch 9 on'
    status=2 follow halt.ezc 'break GO if N ~ 1'
}

test_a_run_that_faults_is_saved_only_as_a_known_failure() {
    easy 'GO|SCH|||BAD' 'BAD|CON|O#0' >deck
    exits 1 hwrun --save-job job deck
    holds err '--known-failure saves it'
    exits 0 hwrun --save-job job --known-failure deck
    holds job/job.xml 'status="1" stop="fault" address="0301"'
    exits 0 hwbatch job
    sed -i 's/BAD$/500/' job/deck
    exits 1 hwbatch job
    greeting HI >deck
    exits 1 hwrun --save-job other --known-failure deck
    holds err 'the run did not fail'
}

test_a_job_keeps_what_its_script_mounts_and_cannot_reach_outside() {
    local payroll=$CORPORA/h400/payroll
    head -2 "$payroll/cards.txt" >first
    tail -n +3 "$payroll/cards.txt" >'the rest'
    options='--cards first --save-job job' follow "$payroll/program.ezy" continue 'mount cards "the rest"' continue
    cmp out "$payroll/expected.txt"
    exits 0 hwbatch job
    sed -i 's|"the rest|"../the rest|' job/script
    exits 2 hwrun job/job.xml
    holds err 'is not a plain file inside the job'
}

test_a_script_boots_what_it_has_mounted() {
    halter
    cp "$CORPORA/h200/card-boot/cards.txt" cards
    follow halt.ezc continue 'mount cards cards' 'boot cards 100' continue
    cmp out "$CORPORA/h200/card-boot/expected.txt"
}

test_a_written_reel_is_kept_by_swap_and_its_loss_by_mount_is_told() {
    local program=$CORPORA/h800/tape-merge/program.argus
    hwrun --tape-out AC=merged.htap "$program" &>/dev/null
    options='--tape-out AE=moved.htap' follow "$program" continue 'swap AC AE'
    cmp merged.htap moved.htap
    status=1 follow "$program" continue 'mount tape AC merged.htap'
    holds err 'what was written on tape AC is lost'
}

test_the_series_200_shows_text_with_marks_and_index_registers() {
    halter
    follow halt.ezc 'text WORDS-1 4' 'set X2 0203' 'examine 7 2' 'registers X2'
    same "$(grep -A 1 '|ABCD|' err | cut -c 9-)" $'|ABCD|\n W'
    same "$(grep '^0000[01]' err | cut -c 9- | xargs)" '002 003'
    holds err 'X2       0203'
}

test_the_history_shows_what_was_stored() {
    halter
    follow halt.ezc continue step 'history 1'
    holds err '000330 <- 101'
    easy 'GO|ADD|ONE|ONE|SUM' '|EXIT' 'SUM|CON|H#+0' 'ONE|CON|H#+1' >deck
    follow deck step history
    holds err '0302 <- 7400000000000002'
    printf '%s\n' '       SYMDEF  GO' 'GO     LDA     5,DL' '       STA     N' 'N      DEC     0' '       END' >deck
    follow deck 'step 2' history
    holds err 'A <- 000000000005'
    same "$(grep -c '[0-7] <- 000000000005' err)" 1
}

test_the_history_is_kept_by_group() {
    follow "$CORPORA/h800/eight-programs/program.argus" continue 'history 4 3'
    same "$(grep -c '^group' err)" 1
    holds err 'group 3:'
    holds err '<- 7400000000002145' # 1 + 2 + ... + 30 is 465
}

test_a_program_without_source_is_covered_by_address() {
    easy 'GO|SCH|||ON' '|ADD|1|1|1' 'ON|EXIT' >deck
    hwasm --to tape -o tape deck
    exits 0 hwrun --coverage covered tape
    holds covered '#####  0301  to 0301: 1 not executed'
    holds covered '2 of 3 locations were executed'
}
