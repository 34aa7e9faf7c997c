# shellcheck source=tests/cli/jobs.sh
source "$ROOT/tests/cli/jobs.sh"

PAYROLL=$ROOT/corpora/h400/payroll

test_hwrun_runs_and_judges_a_job() {
    job a ONE
    exits 0 hwrun a/job.xml
    same "$(cat out)" ONE
    job b ONE UNO
    exits 1 hwrun b/job.xml
    holds err "-UNO"
    holds err "the job failed: the print output differs from expected.txt"
}

test_a_job_may_expect_a_status() {
    endless_job a 100
    exits 3 hwrun a/job.xml
    sed -i 's|</job>|<expect status="3"/>&|' a/job.xml
    exits 0 hwrun a/job.xml
}

test_no_path_leaves_the_folder() {
    job a ONE
    cp a/program.ezy outside
    ln -s ../outside a/link
    ln -s .. a/door
    ln -s ../absent a/dangling
    local path element
    for path in ../outside "$PWD/outside" link door/outside dangling ../a/program.ezy; do
        for element in '<program @/>' '<library @/>' '<cards @/>' '<keyboard @/>' '<tape unit="1" @/>' \
            '<paper-tape unit="1" @/>' '<expect><print @/></expect>' '<expect><tape unit="1" @/></expect>'; do
            descriptor "<program file='program.ezy'/>${element/@/file=\"$path\"}" >a/job.xml
            exits 2 hwrun a/job.xml
            holds err "job.xml:1: $path is not a file inside the job's folder"
        done
    done
    exits 1 hwbatch --update a
    cmp outside a/program.ezy
}

test_a_job_reads_only_plain_files() {
    job a ONE
    mkfifo a/pipe
    descriptor '<program file="pipe"/>' >a/job.xml
    exits 2 hwrun a/job.xml
    holds err "pipe is not a plain file"
    for elements in '' '<boot medium="cards"/>' '<boot medium="tape"/>'; do
        descriptor "$elements" >a/job.xml
        exits 2 hwrun a/job.xml
        holds err "the job names no"
    done
}

test_a_name_is_never_a_command() {
    job a ONE
    local name="\$(touch made);|x"
    mv a/program.ezy "a/$name"
    descriptor "<program file='$name'/>" >a/job.xml
    exits 0 hwrun a/job.xml
    same "$(find . -name made)" ""
}

test_save_job_records_a_piped_run() {
    cat "$PAYROLL"/{program.ezy,cards.txt} | hwrun --switch 2 --save-job saved >report 2>err
    cmp report "$PAYROLL/expected.txt"
    cmp saved/expected.txt "$PAYROLL/expected.txt"
    xmllint --noout --schema "$ROOT/schemas/job.xsd" saved/job.xml
    holds saved/job.xml '<switch number="2"/>'
    mv saved elsewhere
    exits 0 hwbatch elsewhere
    exits 2 hwrun --save-job elsewhere "$PAYROLL/program.ezy"
    holds err "exists already"
}

test_save_job_keeps_inputs_of_one_name_apart() {
    mkdir one two
    cp "$PAYROLL/program.ezy" one/deck
    cp "$PAYROLL/cards.txt" two/deck
    exits 0 hwrun --cards two/deck --save-job saved/week.xml one/deck
    rm -r one two
    exits 0 hwrun saved/week.xml
    cmp out "$PAYROLL/expected.txt"
}

test_a_run_that_fails_is_not_saved() {
    endless >loop.ezy
    exits 3 hwrun --max-steps 10 --save-job saved loop.ezy
    [[ ! -e saved ]]
}

test_report() {
    exits 0 hwrun --cards "$PAYROLL/cards.txt" --report run.xml "$PAYROLL/program.ezy"
    xmllint --noout --schema "$ROOT/schemas/run.xsd" run.xml
    holds run.xml "cards-read=\"$(wc -l <"$PAYROLL/cards.txt")\""
    endless >loop.ezy
    exits 3 hwrun --max-steps 77 --report run.xml loop.ezy
    holds run.xml 'reason="limit"'
    holds run.xml 'instructions="77"'
    holds run.xml 'status="3"'
}

test_no_file_of_a_job_can_be_overwritten_by_its_run() {
    cp -r "$ROOT/corpora/h400/stock-run" job
    cp -r job before
    local file option
    for file in job/{job.xml,run.htap,stock.htap,cards.txt,expected.txt,expected-console.txt}; do
        for option in --print= --console= --report= --profile= --tape-out=4=; do
            exits 2 hwrun job/job.xml "$option$file"
            diff -r job before
        done
    done
}

test_a_job_saves_how_its_decks_are_read() {
    easy 'GO|TSN|A)HELLO|1|39' '|EXIT' | sed 's/.*/"&"/' >quoted
    hwrun --quotes strip --no-fold --allow-loss --save-job job quoted
    holds job/job.xml 'quotes="strip" fold="no"'
    holds job/job.xml '<allow-loss'
    hwrun job/job.xml
}

test_a_job_renames_files_that_a_descriptor_cannot_name() {
    local name count=0
    for name in $'\xe9t\xe9' $'two\nlines' $'bell\a' ' blank ' 'été'; do
        count=$((count + 1))
        mkdir $count
        easy 'GO|EXIT' >"$count/$name"
        hwrun --save-job $count "$count/$name"
        hwrun $count/job.xml
    done
}

test_a_descriptor_does_not_replace_an_output_of_its_run() {
    job a ONE
    exits 2 hwrun --print b/job.xml --save-job b a/program.ezy
    holds err 'is an output of the run'
    same "$(cat b/job.xml)" ONE
}
