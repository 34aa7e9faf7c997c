# shellcheck source=tests/cli/jobs.sh
source "$ROOT/tests/cli/jobs.sh"

is_empty() {
    [[ -z $(ls -A "$1") ]]
}

results() {
    grep -E '^(not )?ok|^1\.\.' out
}

test_reports_tap_in_order_of_name() {
    job c/b TWO
    job c/a ONE
    job c/a/inner THREE
    job c/flat FOUR
    mv c/flat/job.xml c/flat/four.xml
    echo '<deck xmlns="urn:orthotools:descriptors"/>' >c/flat/deck.xml
    exits 0 hwbatch c/
    same "$(cat out)" "TAP version 13
ok 1 - c/a/inner
ok 2 - c/a
ok 3 - c/b
ok 4 - c/flat/four.xml
1..4
# 4 passed, 0 failed"
    same "$(cat err)" ""
    same "$(find state -type f)" ""
}

test_a_changed_expected_file_fails_with_its_difference() {
    job c/a ONE
    job c/b TWO TOO
    exits 1 hwbatch c
    holds out "not ok 2 - c/b"
    holds out "#   -TOO"
    holds out "#   +TWO"
    holds err "1 of 2 jobs failed"
}

test_bad_jobs_fail_alone() {
    job c/1-good ONE
    job c/2-invalid ONE
    descriptor '<programme/>' >c/2-invalid/job.xml
    job c/3-not-xml ONE
    echo nonsense >c/3-not-xml/job.xml
    endless_job c/4-loops 1000
    endless_job c/5-hangs
    job c/6-lacks-its-program ONE
    rm c/6-lacks-its-program/program.ezy
    job c/7-lacks-its-output ONE
    rm c/7-lacks-its-output/expected.txt
    job c/8-good ONE
    exits 1 hwbatch -j 3 --timeout 2 c
    same "$(results | cut -d ' ' -f 1 | xargs)" "ok not not not not not not ok 1..8"
    holds out "job.xml:1: Element 'programme'"
    holds out "status 3, not 0"
    holds out "still running after 2 seconds"
    holds out "program.ezy: "
    holds out "expected.txt: "
}

test_a_crash_fails_alone() {
    endless_job c/a
    job c/b TWO
    hwbatch c >out 2>err &
    local batch=$! status=0
    eventually pgrep -P "$batch" >/dev/null
    pkill -KILL -P "$batch"
    wait "$batch" || status=$?
    same "$status" 1
    same "$(results | xargs)" "not ok 1 - c/a ok 2 - c/b 1..2"
    holds out "it crashed"
}

test_the_order_is_the_same_for_any_number_of_workers() {
    endless_job c/00-slow 20000000
    for i in {10..49}; do
        job "c/$i" "N$i" "N$((i % 7 ? i : 0))"
    done
    exits 1 hwbatch c
    mv out one
    for workers in 2 7 0; do
        exits 1 hwbatch -j "$workers" c
        cmp one out
    done
}

test_more_jobs_than_the_window_behind_a_slow_one() {
    endless_job c/a
    job c/b TWO
    for i in {1..1100}; do
        ln c/b/job.xml "c/b/$i.xml"
    done
    exits 1 hwbatch -j 4 --timeout 5 c
    same "$(tail -n 1 out)" "# 1101 passed, 1 failed"
}

test_filter() {
    job c/h400/one ONE
    job c/h400/two TWO
    job c/h800/one ONE
    exits 0 hwbatch --filter 'h8*one' --filter two c
    same "$(results | xargs)" "ok 1 - c/h400/two ok 2 - c/h800/one 1..2"
    exits 2 hwbatch --filter three c
    holds err "no job matches"
}

test_finding_nothing_is_trouble() {
    mkdir c
    exits 2 hwbatch c
    lacks out "1.."
    job c/a ONE
    exits 2 hwbatch --junit report.xml c absent
    holds out "Bail out!"
    [[ ! -e report.xml ]]
    exits 2 hwbatch c/a/expected.txt
    holds err "not a folder, an archive or a job"
}

test_update_accepts_new_output_but_not_a_failed_run() {
    job c/a NEW OLD
    job c/b MISSING
    rm c/b/expected.txt
    job c/c KEPT
    endless >c/c/program.ezy
    sed -i 's|<expect>|<limits steps="10"/>&|' c/c/job.xml
    exits 1 hwbatch --update c
    holds out "# 0 passed, 1 failed, 2 updated"
    same "$(cat c/{a,b,c}/expected.txt | xargs)" "NEW MISSING KEPT"
    exits 0 hwbatch c/a c/b
}

test_resume_runs_only_what_is_new_or_changed() {
    job c/a ONE
    job c/b TWO TOO
    job c/c THREE
    endless_job c/d
    hwbatch c >first &
    eventually grep -q "ok 3" first
    kill $!
    wait $! || true

    # A result that is taken from the journal shows the mark that is put into it here.
    sed -i 's/+TWO/+OLD/' state/orthotools/*.journal
    printf 'torn' >>"$(echo state/orthotools/*.journal)"
    job c/c THREE CHANGED
    job c/d FOUR
    exits 1 hwbatch --resume c
    holds err "resuming with the results of 3 jobs"
    holds out "+OLD"
    same "$(results | xargs)" "ok 1 - c/a not ok 2 - c/b not ok 3 - c/c ok 4 - c/d 1..4"
    same "$(find state -type f)" ""
}

test_a_journal_never_replaces_another_file() {
    job c/a ONE
    exits 2 hwbatch --journal c/a/program.ezy c
    holds err "it holds something else"
    same "$(cat c/a/program.ezy)" "$(greeting ONE)"
}

test_a_report_never_replaces_a_file_of_a_job() {
    job c/a ONE
    for file in expected.txt program.ezy job.xml; do
        cp "c/a/$file" before
        exits 2 hwbatch --junit "c/a/$file" c
        cmp before "c/a/$file"
    done
    exits 0 hwbatch --junit c/report.xml c
    exits 0 hwbatch --junit c/report.xml c
}

test_archives() {
    mkdir temporary
    export TMPDIR=$PWD/temporary
    job c/a ONE
    job c/b ONE
    job c/c ONE
    ln -f c/a/program.ezy c/b/program.ezy
    mv c/c/program.ezy c/c/real.ezy
    ln -s real.ezy c/c/program.ezy
    for archive in c.tar.gz c.tar.xz c.zip c.7z; do
        bsdtar -caf "$archive" c
        exits 0 hwbatch "$archive"
        same "$(results | xargs)" "ok 1 - $archive/c/a ok 2 - $archive/c/b ok 3 - $archive/c/c 1..3"
    done
    hwbatch <c.tar.gz >out
    holds out "3 passed"
    exits 2 hwbatch --update c.tar.gz
    head -c -20 c.tar.gz >cut.tar.gz
    exits 2 hwbatch cut.tar.gz
    same "$(ls -A temporary)" ""
}

test_an_archive_writes_nothing_outside_its_folder() {
    mkdir temporary outside
    export TMPDIR=$PWD/temporary
    job c/a ONE
    bsdtar -cf climbs.tar -s '|^c/|../../../outside/|' -P c/a
    exits 2 hwbatch climbs.tar
    holds err "outside the archive"

    ln -s "$PWD/outside" door
    bsdtar -cf linked.tar -s '|^c/|door/|' door c/a
    exits 2 hwbatch linked.tar
    same "$(find outside temporary -mindepth 1)" ""
}

test_an_interrupted_batch_leaves_no_files() {
    mkdir temporary
    export TMPDIR=$PWD/temporary
    job c/a ONE
    endless_job c/b
    tar -cf c.tar c
    for signal in TERM KILL; do
        hwbatch c.tar >"$signal" &
        eventually grep -q "ok 1" "$signal"
        kill -s "$signal" $!
        wait $! || true
        eventually is_empty temporary
    done
}

test_junit_and_html_keep_names_as_text() {
    job 'c/<script>&"x" # SKIP' ONE '<b>UNO</b>'
    job c/good TWO
    job c/invalid ONE
    echo '<job' >c/invalid/job.xml
    exits 1 hwbatch --junit report.xml --html report.html c
    holds out 'not ok 1 - c/<script>&"x" \# SKIP'
    xmllint --noout --schema "$ROOT/schemas/testsuites.xsd" report.xml
    same "$(xmllint --xpath 'concat(/*/@tests, /*/@failures, /*/@errors, //testcase[failure]/@name)' report.xml)" \
        '311c/<script>&"x" # SKIP'
    lacks report.html "<script"
    same "$(xmllint --html --xpath 'concat(//tr/td[@class="old"], "|", //tr[td/@class="old"]/td[@class="new"])' \
        report.html 2>/dev/null)" '<b>UNO</b>|ONE'
    exits 1 hwbatch --format junit c
    same "$(grep -c '<testcase' out)" 3
}

test_shards_under_gnu_parallel_merge_into_the_whole_report() {
    for i in {10..20}; do
        job "c/$i" "N$i" "N$((i % 4 ? i : 0))"
    done
    exits 1 hwbatch c
    mv out whole
    seq 4 | HOME=$PWD parallel hwbatch --shard {}/4 --format junit -o shard-{}.xml c 2>/dev/null || true
    same "$(grep -c '<testcase' shard-{1,2,3,4}.xml | cut -d : -f 2 | xargs)" "3 3 3 2"
    exits 1 hwbatch --merge shard-{3,1,4,2}.xml
    cmp whole out

    exits 2 hwbatch --merge shard-{1,2,4}.xml
    holds err "shard 3/4 is missing"
    exits 2 hwbatch --merge shard-{1,2,2,3,4}.xml
    holds err "shard 2 is also in"
    job c/new ONE
    hwbatch --shard 4/4 --junit other.xml c >/dev/null
    exits 2 hwbatch --merge shard-{1,2,3}.xml other.xml
    holds err "not a shard of the same batch"
}

test_a_shard_may_be_empty() {
    job c/a ONE
    hwbatch --shard 1/2 --junit 1.xml c >/dev/null
    exits 0 hwbatch --shard 2/2 --junit 2.xml c
    holds out "1..0"
    exits 0 hwbatch --merge 1.xml 2.xml
    exits 2 hwbatch --shard 3/2 c
}
