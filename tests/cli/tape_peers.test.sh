# Debian's simh and hercules read what we write, and we read what they write.
# shellcheck source=tests/cli/tape_bytes.sh
source "$ROOT/tests/cli/tape_bytes.sh"

needs() {
    command -v "$1" >/dev/null || skip "$1 is not installed"
}

sample() {
    unhex "$(R A) $(frame "$(counting 9001 7)") $(M) $(frame "$(counting 80)") $(M) $(M)"
}

test_mtdump_reads_ours() {
    needs mtdump
    local format
    sample >a.tap
    for format in tap:-s e11:-e tpc:-c; do
        tapeconv --to "${format%:*}" a.tap >image
        mtdump "${format#*:}" image >out
        same "$(sed -n 's/.*length = \([0-9]*\).*/\1/p' out | paste -sd ' ')" "1 9001 80"
    done
    tapegen --records 3 --words 10 >a.htap
    same "$(mtdump a.htap | grep -c 'length = 120 ')" 3
}

# The 1401 copies a record from unit 1 to unit 2 and adds a mark, each in a container of its choice.
copy_on_a_1401() {
    # In BCD with word marks: M%U1600R, M%U2600W, U%U2M, and a halt. A group mark ends the buffer.
    local at character program='144 34 24 1 6 12 12 51  144 34 24 2 6 12 12 26  124 34 24 2 44  173 173'
    cat >copy.ini <<END
set mt1 format=$1
set mt2 format=$3
attach mt1 $2
attach mt2 $4
$(at=400; for character in $program; do echo "deposit $((at++)) $character"; done)
deposit 605 177
go 400
quit
END
    i1401 copy.ini >simh.log </dev/null
}

test_simh_reads_and_writes_each_of_its_containers() {
    needs i1401
    local format
    unhex "$(frame 3132330102) $(M)" >a.tap
    for format in simh:tap e11:e11 tpc:tpc; do
        tapeconv --to "${format#*:}" a.tap >ours
        rm -f theirs
        copy_on_a_1401 "${format%:*}" ours simh theirs
        cmp theirs a.tap
    done
    tapeconv --to p7b --parity even a.tap >ours
    rm theirs
    copy_on_a_1401 p7b ours e11 theirs
    exits 0 tapeconv --to tap --parity strip theirs
    cmp out a.tap
    rm theirs
    copy_on_a_1401 simh a.tap p7b theirs
    same "$(tapeconv --to tap --parity strip theirs | hex | head -c 36)" "$(hex a.tap)"
}

test_hercules_reads_ours() {
    needs hetupd
    local options
    sample >a.tap
    tapeconv --to aws a.tap >a.aws
    for options in aws 'aws --chunk 4096' het 'het --compress bzip2' 'het --chunk 16'; do
        # shellcheck disable=SC2086 # the options are words
        tapeconv --to $options a.tap >ours.het
        rm -f theirs.aws
        hetupd -d ours.het theirs.aws >/dev/null 2>&1
        cmp theirs.aws a.aws
    done
}

test_we_read_what_hercules_writes() {
    needs hetupd
    local options
    sample >a.tap
    tapeconv --to aws a.tap >a.aws
    for options in -z -b '-z -9' '-z -1' '-b -7' -s '-z -c 4096'; do
        rm -f theirs
        # shellcheck disable=SC2086 # the options are words
        hetupd $options a.aws theirs >/dev/null 2>&1
        tapeconv --to tap <theirs | cmp - a.tap
        tapeconv --to xml theirs >theirs.xml
        tapeconv --to "$(sed -n 's/.*container="\([a-z]*\)".*/\1/p' theirs.xml)" theirs.xml |
            cmp - theirs
    done
    hetinit -d labelled.aws VOL001 OWNER >/dev/null 2>&1
    exits 0 tapedump --ebcdic --view characters labelled.aws
    holds out VOL1VOL001
}
