# hwbatch against one hwrun for each job.
export XDG_STATE_HOME=$PWD/state

# make_jobs FOLDER HUNDREDS
make_jobs() {
    local i
    mkdir -p "$1/0"
    for ((i = 0; i < 100; i++)); do
        cp -r "$ROOT/corpora/h400/payroll" "$1/0/$i"
    done
    for ((i = 1; i < $2; i++)); do
        cp -rl "$1/0" "$1/$i"
    done
}

make_jobs few 10
make_jobs many 100
workers=$(nproc)
report "hwbatch -j $workers, 10,000 jobs" \
    "$(ROUNDS=1 time_ratio "hwbatch -j $workers many" \
        "find many -name job.xml -print0 | xargs -0 -n 1 -P $workers hwrun") x xargs -P" "at most 1.5"
report "hwbatch, 10,000 jobs against 1,000" \
    "$(ROUNDS=2 time_ratio "hwbatch -j $workers many" "hwbatch -j $workers few") x the time" "about 10"
report "hwbatch with all reports, memory for 1,000 and 10,000 jobs" \
    "$(for jobs in few many; do
        peak_megabytes hwbatch -j "$workers" --junit report.xml --html report.html "$jobs"
        printf ' '
    done)MB" flat
