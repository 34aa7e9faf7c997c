# What must hold for every job and every program under corpora/.

# shellcheck source=objects.sh
source "$ROOT/tests/cli/objects.sh"
export XDG_STATE_HOME=$PWD/state

machines() {
    local family
    for family in "$ROOT"/emu/*/family.c; do
        basename "${family%/*}"
    done | grep -vx h8200 # whose operations are the H-800's and the Series 200's
}

# named ELEMENT JOB: the files that those elements name.
named() {
    sed -n "s|.*<$1 file=\"\([^\"]*\)\".*|${2%/*}/\1|p" "$2"
}

# for_each_program CHECK: calls it with a job's decks in $decks and its libraries in $libraries.
for_each_program() {
    local job decks libraries model count=0
    for job in "$ROOT"/corpora/*/*/job.xml; do
        # Some jobs' cards are mistyped on purpose, and no one deck holds an H-8200's two programs.
        [[ $job != */corpora/h8200/* ]] || continue
        if grep -q '<program' "$job" && ! grep -qE '<(keep-going|errata)' "$job"; then
            echo "$job"
            mapfile -t decks < <(named program "$job")
            mapfile -t libraries < <(named library "$job" | sed 's/^/--library=/')
            # The 635 refuses what only the 6000 has.
            mapfile -t model < <(sed -n 's/.* model="h6000".*/--model=h6000/p' "$job")
            "$1"
            count=$((count + 1))
        fi
    done
    ((count >= 60))
}

test_every_job_passes_from_the_folder_and_from_an_archive() {
    local jobs
    jobs=$(find "$ROOT/corpora" -name job.xml | wc -l)
    ((jobs >= 60))
    exits 0 hwbatch -j 2 "$ROOT/corpora"
    holds out "# $jobs passed, 0 failed"
    tar -czf corpora.tar.gz -C "$ROOT" corpora
    exits 0 hwbatch -j 2 corpora.tar.gz
    holds out "# $jobs passed, 0 failed"
}

test_every_expected_file_is_compared() {
    local file
    cp -R "$ROOT/corpora" .
    for file in corpora/*/*/expected*; do
        grep -qF "file=\"${file##*/}\"" "${file%/*}/job.xml" || fail "no job expects $file"
        echo >>"$file"
    done
    exits 1 hwbatch -j 2 corpora
    holds out '# 0 passed'
}

test_every_operation_of_every_machine_is_executed() {
    local machine job
    for machine in $(machines); do
        for job in "$ROOT/corpora/$machine"/*/job.xml; do
            exits 0 hwrun --profile profile "$job"
            tail -n +2 profile
        done >counts
        (($(wc -l <counts) > 0))
        same "$machine: $(awk -F '\t' '{ sum[$1] += $2 }
            END { for (name in sum) if (!sum[name]) print name " is never executed" }' counts)" "$machine: "
    done
}

disassembles() {
    hwasm "${model[@]}" "${libraries[@]}" -o first "${decks[@]}"
    hwdis first | hwasm "${model[@]}" -o second
    same_words first second
}

test_every_disassembly_assembles_to_the_same_words() {
    for_each_program disassembles
}

comes_back_from_its_listing() {
    hwasm "${model[@]}" "${libraries[@]}" -o first -l listing "${decks[@]}"
    # What comes back from Easytran's listing is the Easycoder, with the macros expanded.
    [[ ${decks[0]} != *.aut ]] || libraries=()
    list2deck listing | hwasm "${model[@]}" "${libraries[@]}" -o second
    same_words first second
}

test_every_listing_gives_a_deck_that_assembles_to_the_same_words() {
    for_each_program comes_back_from_its_listing
}
