# What every command must do when the world fails it: no input is harmed, no half-written output
# stands under its final name, no temporary file is left, and no failure exits 0.

# shellcheck source=large_decks.sh
source "$ROOT/tests/cli/large_decks.sh"
# shellcheck source=gcos_library.sh
source "$ROOT/tests/cli/gcos_library.sh"

# A row for each way in which a command writes: the kind of output, the usual status, the file of
# make_inputs that stands for IN, and the command, in which OUT is the output.
WAYS='
text   0 cards    deckconv IN -o OUT
binary 0 cards    deckconv --to pcd program IN -o OUT
text   0 cards    deckconv --sort --to svg IN -o OUT
text   0 deck.xml deckconv --to xml IN -o OUT
text   0 picture  scan2deck IN -o OUT
text   0 picture  scan2deck IN -o /dev/null --proof OUT
binary 0 capture  signal2tape --lines D0,D1,D2,D3,D4,D5,D6,D7,D8 --strobe S IN -o OUT
binary 0 cards    deck2tape IN -o OUT
text   0 reel     tape2deck IN -o OUT
binary 0 reel.gz  tape2deck --to simh IN -o OUT
text   0 report   listconv --to html IN -o OUT
text   0 page     listconv IN -o OUT
binary 0 report   list2tape IN -o OUT
text   0 print    tape2list IN -o OUT
text   0 listing  list2deck IN -o OUT
binary 0 listing  list2deck --to pcd IN -o OUT
binary 0 reel.xz  tapeconv --to aws IN -o OUT
text   0 reel     tapeconv --to xml IN -o OUT
text   0 reel     tapecheck --format tsv IN -o OUT
text   0 reel     tapecheck --format html IN -o OUT
binary 0 reel     tapemend IN -o OUT
binary 0 reel     tapemend reel.gz IN -o OUT
text   0 reel     tapemend IN -o /dev/null --log OUT
text   0 reel     tapedump IN -o OUT
binary 0 reel     tapecut IN -o OUT
text   1 reel     tapecmp --verbose print IN -o OUT
binary 0 reel     tapesort IN -o OUT
text   0 reel     tape2text IN -o OUT
binary 0 reel     tape2tar IN -o OUT
text   0 reel     tape2csv layout IN -o OUT
text   0 layout   tape2csv IN reel -o OUT
text   0 dump     mediascan IN -o OUT
binary 0 dump     mediacat IN reel -o OUT
text   0 program  hwasm IN -o OUT
text   0 program  hwasm IN -o /dev/null -l OUT
binary 0 program  hwasm --to tape IN -o OUT
text   0 object   hwdis IN -o OUT
binary 0 program  hwlib new IN -o OUT
text   0 master   hwlib list IN -o OUT
text   0 program  hwrun IN --cards cards -o OUT
text   0 cards    hwrun object --cards IN -o OUT
text   0 object   hwrun IN --cards cards -o /dev/null --report OUT
binary 0 reel     hwrun object --cards cards --tape 1=IN -o /dev/null --tape-out 1=OUT
binary 0 cards    hwrun object --cards IN -o /dev/null --punch-format h80 --punch OUT
text   0 disc     diskdump IN -o OUT
text   0 system   gcoslib IN -o OUT
text   0 jobs     hwbatch IN -o OUT
'

make_inputs() {
    local payroll=$ROOT/corpora/h400/payroll
    cp "$payroll/program.ezy" program
    cp "$payroll/cards.txt" cards
    cp "$payroll/expected.txt" report
    deckconv --to xml cards >deck.xml
    listconv --to html report >page
    deck2tape cards >reel
    head -n 1 cards | deckconv --to svg | rsvg-convert -b black -z 0.6 >picture
    tapegen --records 2 --words 3 | tapesignal >capture
    list2tape report >print
    cp "$ROOT/corpora/h400/disc-file/accounts.hdsk" disc
    (module P 'MME GEFINI' && library P >system)
    gzip -k reel
    xz -k reel
    hwasm program -o object -l listing
    hwlib new program -o master
    echo '<layout xmlns="urn:orthotools:descriptors">
        <field name="number" type="alphanumeric" word="1" length="5"/></layout>' >layout
    tar -czf dump reel cards
    tar -czf jobs -C "$payroll/.." payroll
}

# for_each_way CHECK: calls it with the row in variables, IN copied to `input`, and `to` empty.
for_each_way() {
    local kind usual source words rows=0
    make_inputs
    mkdir to scratch
    export TMPDIR=$PWD/scratch XDG_STATE_HOME=$PWD/state
    while read -r kind usual source words <&3; do
        if [[ $words ]]; then
            echo "$words"
            rows=$((rows + 1))
            cp "$source" input
            "$1"
            cmp input "$source"
            same "$(ls -A scratch)" ''
            rm -rf input to/*
            same "$(ls -A to)" ''
        fi
    done 3<<<"$WAYS"
}

# fill IN OUT: sets $command to the row's words.
fill() {
    read -ra command <<<"$words"
    command=("${command[@]/%IN/$1}")
    command=("${command[@]/%OUT/$2}")
}

test_every_command_has_a_row() {
    for name in $(basename -s .c "$ROOT"/cmd/*.c); do
        [[ $WAYS == *" $name "* ]] || fail "$name needs a row in WAYS"
    done
}

full_device() {
    fill input /dev/full
    exits 2 "${command[@]}"
    holds err '/dev/full: cannot write: No space left on device'
    fill input -
    exits 2 bash -c '"$@" >/dev/full' - "${command[@]}"
    holds err 'cannot write: No space left on device'
}

test_a_full_device() {
    [[ -c /dev/full ]] || skip 'there is no /dev/full'
    for_each_way full_device
}

# The messages go through a pipe, which the limit does not touch.
file_size_limit() {
    fill input to/result
    exits "$usual" "${command[@]}"
    local blocks=$((($(wc -c <to/result) - 1) / 1024))
    echo before >to/result
    # shellcheck disable=SC2016 # the inner shell expands them
    exits 2 bash -o pipefail -c '(ulimit -f "$0" && exec "$@") 2>&1 | cat' "$blocks" "${command[@]}"
    holds out 'File too large'
    same "$(cat to/result)" before
}

test_a_disk_that_fills_just_before_the_end() {
    for_each_way file_size_limit
}

closed_pipe() {
    fill input -
    exits 2 bash -c 'exec 4<>pipe >pipe 4<&- && exec "$@"' - "${command[@]}"
}

test_a_closed_pipe() {
    mkfifo pipe
    for_each_way closed_pipe
}

interrupt() {
    local signals=(INT TERM HUP)
    local signal=${signals[rows % 3]}
    fill input to/result
    echo before >to/result
    # A shell that waits for the victim of SIGINT directly would take it as meant for itself.
    exits $((128 + $(kill -l "$signal"))) bash -c 'trap : INT; "$@"; exit' - \
        mishap "$signal" to "${command[@]}"
    same "$(ls -A to): $(cat to/result)" 'result: before'
}

test_an_interrupt_in_mid_write() {
    mishap INT . true || skip 'the kernel has no directory notification'
    for_each_way interrupt
}

# Both come by a pipe or its like, since some reports say what kind of file they read.
byte_at_a_time() {
    fill - to/whole
    exits "$usual" "${command[@]}" < <(cat input)
    fill - to/trickled
    exits "$usual" mishap trickle input "${command[@]}"
    cmp to/whole to/trickled
}

test_input_that_arrives_a_byte_at_a_time() {
    for_each_way byte_at_a_time
}

unreadable() {
    fill absent to/result
    exits 2 "${command[@]}"
    holds err 'absent: '
    if ((EUID != 0)); then
        fill forbidden to/result
        exits 2 "${command[@]}"
        holds err 'Permission denied'
    fi
    fill - to/result
    exits 2 mishap break input "${command[@]}"
    holds err 'cannot read'
    same "$(ls -A to)" ''
}

test_input_that_is_absent_forbidden_or_breaks_off() {
    install -m 0 /dev/null forbidden
    for_each_way unreadable
}

output_is_input() {
    local name
    ln input to/hard
    ln -s ../input to/soft
    for name in input to/hard to/soft; do
        fill input "$name"
        exits 2 "${command[@]}"
        holds err 'is both an input and an output'
    done
    fill - input
    exits 2 "${command[@]}" <input
    fill input -
    exits 2 bash -c '"$@" >>input' - "${command[@]}"
}

test_an_output_that_names_the_input() {
    for_each_way output_is_input
}

unwritable() {
    fill input to/absent/result
    exits 2 "${command[@]}"
    holds err 'to/absent/result: cannot write'
    fill input to
    exits 2 "${command[@]}"
    fill input -
    exits 2 bash -c '"$@" >&-' - "${command[@]}"
}

test_an_output_that_cannot_be_opened() {
    for_each_way unwritable
}

terminal() {
    fill input -
    if [[ $kind == binary ]]; then
        exits 2 script -qec "${command[*]}" /dev/null
        holds out 'will not write binary data to a terminal'
    else
        exits "$usual" script -qec "${command[*]}" /dev/null
    fi
}

test_binary_is_not_written_to_a_terminal() {
    script -qec true /dev/null || skip 'there are no pseudo-terminals'
    for_each_way terminal
}

test_every_machine_survives_a_run_that_cannot_start() {
    for family in "$ROOT"/emu/*/family.c; do
        jobs=("$ROOT/corpora/$(basename "${family%/*}")"/*/job.xml)
        exits 2 hwrun "${jobs[0]}" --print absent/file
        holds err 'absent/file: cannot'
    done
}

test_messages_never_land_in_the_output() {
    deckconv -o deck <<<'lower case' 2>&-
    same "$(cat deck)" 'LOWER CASE'
}

test_a_temporary_folder_that_fails_is_trouble() {
    seq 20000 >cards
    TMPDIR=$PWD/absent exits 2 deckconv --to svg cards -o result
    holds err 'cannot make a temporary file'
    same "$(wc -l <err)" 1
    [[ ! -e result ]]
}

test_a_program_that_is_cut_short_has_one_fault() {
    local language
    for language in easy easycoder argus gmap; do
        large_$language 1000 | deckconv --to cbn -o deck
        truncate -s $((100 * 160 + 1)) deck
        exits 1 hwasm --keep-going -l listing deck
        same "$(<err)" 'hwasm: deck:card 101: the deck is cut short: the card has 1 byte of its 160'
        [[ ! -s out ]]
        holds listing 'error: '
        exits 1 deckconv deck
        same "$(wc -l <out)" 100
    done
}

test_damaged_compression_gives_what_came_before_and_a_finding() {
    seq 300000 >cards
    for compressor in gzip 'bzip2 -1' 'xz -0' zstd; do
        $compressor <cards >whole
        cat whole whole | deckconv | cmp - <(cat cards cards)
        head -c $(($(wc -c <whole) * 3 / 4)) whole >short
        exits 1 deckconv short
        holds err 'damaged or cut short'
        (($(wc -l <out) > 1000))
        head -n "$(wc -l <out)" cards | cmp - out
        cat whole cards >followed
        exits 1 deckconv followed
        (($(wc -l <out) > 250000))
        head -n "$(wc -l <out)" cards | cmp - out
    done
}
