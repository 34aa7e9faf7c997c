# What every machine's devices do with damaged input, and with options that they have no use for.
# shellcheck source=tape_bytes.sh
source "$ROOT/tests/cli/tape_bytes.sh"

# The characters 01, 02, 03, 04, 05 and 06 with odd parity, and with one bit of the fourth changed.
ODD=010243044546
SPOILT=010243054546

# easycoder 'MARK+TAG|OPERATION|OPERANDS'...
easycoder() {
    printf '%s\n' '|ORG|1340' '|ADMODE|3' ' START|CAM|00' "$@" '|END|START' |
        awk -F '|' '{ printf "      %-8s%-6s%s\n", $1, $2, $3 }'
}

# h200_reader 'DEVICE,ORDER'...: prints ERROR if the last order left the indicator of tape 1 on.
h200_reader() {
    local orders=("${@/#/|PDT|AREA,11,}")
    easycoder "${orders[@]}" '|PCB|BAD,00,40,41' '|H' ' BAD|PDT|TEXT,12,02,01' '|H' \
        '  TEXT|DCW|@ERROR@' 'L|DCW|#1' '|DC|#30' '  AREA|DC|#30' 'L|DCW|#1'
}

# Each of these reads one record of tape 1. The GE-635's status is left at octal 100.
write_readers() {
    h200_reader 40,61 >h200
    printf '%8s%-6s%-10s%-11s%-11s%s\n' '' '' PROGRAM READ '' '' \
        '' GO RDT 500 1 '' '' '' HLT '' '' '' '' GO BEGIN '' '' '' >h400
    printf '%-10s%-13s%-14s%-14s%s\n' '' PROGRAM R MAIN '' START RF,AA AREA - - '' STOP '' '' - \
        AREA RESERVE 600 '' '' Z,SC SPEC '' '' START '' END R MAIN '' >h800
    printf '%-7s%-8s%s\n' '' ABS '' '' ORG 64 S BSS 2 GO MME GEINOS '' RTB '' '' ZERO F,D \
        '' ZERO S '' MME GEFINI F BCI 1,0000T1 D IOTD 512,9 '' END GO >ge635
    printf '%s\n' 'start 010' '010 24000000' >monrobot
}

# seven_track NAME FRAMES...: NAME.tap, and the same in the other containers that hold parity.
seven_track() {
    local name=$1 record format
    shift
    for record; do
        unhex "$(frame "$record")"
    done >"$name.tap"
    for format in p7b aws htap xml; do
        tapeconv --to $format -o "$name.$format" "$name.tap"
    done
}

test_bad_seven_track_parity_sets_the_indicator_in_any_container() {
    write_readers
    seven_track good $ODD
    seven_track even 414203440506
    seven_track bad $SPOILT
    unhex "$(frame 010203040506)" >bare.tap
    unhex 810203040506 >bare.p7b
    local image
    for image in good.* even.* bare.*; do
        exits 0 hwrun --tape-from "${image#*.}" --tape 1="$image" h200
        same "$(cat out)" ''
        lacks err warning
        exits 0 hwrun --tape-from "${image#*.}" --tape 1="$image" --dump 100:1 ge635
        same "$(cat out)" 400000000000
    done
    for image in bad.*; do
        exits 0 hwrun --tape-from "${image#*.}" --tape 1="$image" h200
        same "$(cat out)" ERROR
        holds err 'read error on tape 1: the record has bad parity'
        exits 0 hwrun --tape-from "${image#*.}" --tape 1="$image" --dump 100:1 ge635
        same "$(cat out)" 430000000000
        holds err "$image:record 1"
    done
}

test_a_reel_that_keeps_parity_is_held_to_it_where_no_parity_bit_is_set() {
    seven_track reel $ODD 0d0d0c0d0d0d
    h200_reader 40,61 40,61 >twice
    exits 0 hwrun --tape 1=reel.tap twice
    same "$(cat out)" ERROR
    holds err 'reel.tap:record 2'
}

test_what_a_program_adds_to_a_reel_with_parity_has_parity() {
    seven_track reel $ODD
    easycoder '|PDT|AREA,11,40,41' '|PDT|AREA,11,00,21' '|H' '  AREA|DCW|@13@' 'L|DCW|#1' >append
    hwrun --tape 1=reel.tap --tape-out 1=longer.tap append
    same "$(hex longer.tap)" "$(frame $ODD)$(frame 0143)"
}

test_a_record_is_told_of_once_whichever_way_it_is_read() {
    seven_track bad $SPOILT
    h200_reader 40,41 40,21 40,61 40,21 >shuttle
    exits 0 hwrun --tape 1=bad.p7b shuttle
    same "$(cat out)" ERROR
    same "$(grep -c 'read error' err)" 1
}

test_every_drive_for_three_quarter_inch_tape_gives_the_same_verdict() {
    write_readers
    h200_reader 45,61 >h200
    echo CARD | deck2tape >good
    local machine harm
    for machine in h200 h400 h800; do
        exits 0 hwrun --tape 1=good $machine
        lacks err 'read error'
        for harm in 'bit:bad parity' 'pair:wrong orthowords' 'flag:an error flag'; do
            tapehurt "${harm%:*}:1" <good >bad
            hwrun --tape 1=bad $machine >out 2>err || (($? == 1))
            holds err "bad:record 1, offset 0: warning: read error on tape 1: the record has ${harm#*:}"
        done
    done
}

test_a_drive_does_not_take_the_other_kind_of_tape() {
    write_readers
    seven_track seven $ODD$ODD$ODD
    echo CARD | deck2tape >wide
    exits 1 hwrun --tape 1=seven.p7b h400
    holds err 'seven-track image'
    exits 1 hwrun --tape 1=seven.p7b h800
    holds err 'seven-track image'
    h200_reader 45,61 >h200
    exits 0 hwrun --tape 1=seven.p7b h200
    same "$(cat out)" ERROR
    holds err 'seven-track frames'
    exits 0 hwrun --tape 1=wide --dump 100:1 ge635
    same "$(cat out)" 430000000000
    holds err 'more than seven tracks'
}

test_a_boot_from_a_damaged_record_draws_a_warning() {
    unhex a5 25 25 25 25 25 25 25 >halts.p7b
    unhex a5 25 25 25 25 25 65 25 >bad.p7b
    hwrun -m h200 --boot tape --tape-from p7b halts.p7b 2>err || (($? == 1))
    lacks err 'read error'
    hwrun -m h200 --boot tape --tape-from p7b bad.p7b 2>err || (($? == 1))
    holds err 'read error on tape 0'
}

test_a_program_tape_with_bad_parity_is_not_loaded() {
    easycoder '|H' '|DCW|@AAAAAAAA@' >program
    hwasm --to tape --tape-format p7b -o good.p7b program
    exits 0 hwrun good.p7b
    unhex "$(hex good.p7b | sed 's/51515151/51115151/')" >bad.p7b
    exits 1 hwrun bad.p7b
    holds err 'the record has bad parity'
    exits 1 hwdis bad.p7b
    same "$(cat out)" ''
}

test_broken_framing_is_a_finding_if_it_is_reached_and_else_a_warning() {
    write_readers
    unhex "$(frame $ODD)" 06000000 0102 >cut.tap
    exits 0 hwrun --tape-from tap --tape 1=cut.tap h200
    holds err 'the framing breaks beyond the last record that the program read'
    h200_reader 40,61 40,61 >twice
    exits 1 hwrun --tape-from tap --tape 1=cut.tap twice
}

# packed FILE: FILE.good, and FILE.bad with a wrong checksum.
packed() {
    gzip <"$1" | tee "$1.good" >"$1.bad"
    poke "$1.bad" $(($(wc -c <"$1.bad") - 8)) 00000000
}

# checked FILE COMMAND...: the command, in which @ stands for the file, notices the checksum.
checked() {
    local file=$1
    shift
    packed "$file"
    exits 0 "${@/@/$file.good}"
    exits 1 "${@/@/$file.bad}"
    holds err "$file.bad"
    holds err 'gzip data is damaged'
}

test_the_checksum_of_every_input_is_verified_however_little_is_read() {
    write_readers
    seq 200000 >lines
    cat h200 lines >deck
    deck2tape lines >reel
    { hwasm --to tape --tape-format tap h200 && head -c 1000000 /dev/zero; } >program.tap
    { echo quit && cat lines; } >script
    checked lines hwrun --cards @ h200
    checked lines hwrun --keyboard @ h200
    checked lines hwrun --paper-tape 2=@ monrobot
    checked reel hwrun --tape 1=@ h800
    checked deck hwrun @
    checked deck hwasm @
    checked program.tap hwrun @
    checked script hwrun --debug-script @ h200
}

test_the_h800_and_the_monrobot_tell_of_bad_punching() {
    write_readers
    sed -i 's/RF,AA/RF,GA/' h800
    { unhex ff0f && head -c 158 /dev/zero; } >laced
    exits 0 hwrun --cards <(deckconv --from pcd --to pcd laced | deckconv --to xml) h800
    holds err 'in column 1 was read as 0'
    unhex 03 >even
    exits 0 hwrun --paper-tape 2=even monrobot
    holds err 'device 2 has read a row with even parity'
    unhex 13 >odd
    exits 0 hwrun --paper-tape 2=odd monrobot
    lacks err warning
}

# refused TEXT ARGUMENT...
refused() {
    local text=$1
    shift
    exits 2 hwrun "$@"
    holds err "$text"
}

test_a_device_that_the_model_lacks_is_refused() {
    write_readers
    echo CARD | tee file | deck2tape >reel
    refused 'no paper-tape reader' --paper-tape 1=file h200
    refused 'no paper-tape punch' --paper-tape-out 1=new ge635
    refused 'no paper-tape reader 1' --paper-tape 1=file h800
    refused 'no paper-tape reader 0' --paper-tape 0=file monrobot
    refused 'no paper-tape punch 3' --paper-tape-out 3=new h400
    refused 'no tape unit 8' --tape 8=reel h400
    exits 0 hwrun -m h1400 --tape 1=reel --tape 15=reel --paper-tape-out 4=kept h400
    refused 'no tape unit 8' --tape-out 8=new h200
    refused 'no tape unit' --tape 1=reel monrobot
    refused 'no console' --console new monrobot
    refused 'no line printer' --run-on monrobot
    refused 'no three-quarter-inch tape' --layout straight --tape 1=reel ge635
    refused 'no keyboard' --keyboard file h400
    refused 'no keyboard' --keyboard file h800
    refused 'no keyboard' --keyboard file ge635
    [[ ! -e new ]]

    printf '%s' '<job xmlns="urn:orthotools:descriptors" version="1"><program file="h200"/>' \
        '<paper-tape unit="1" file="file"/></job>' >job.xml
    refused 'no paper-tape reader' job.xml
}

test_a_setting_or_library_that_the_run_would_ignore_is_refused() {
    write_readers
    hwasm -o object h200
    refused 'only to hwasm --to tape' --set unlabelled h200
    refused 'only to hwasm --to cards' --set absolute ge635
    refused 'not booted' -m h200 --boot cards --set program=A h200
    refused 'only from a run tape' -m h400 --boot cards --set segment=A h400
    refused 'from 2 to 3' -m h120 --set admode=4 h200
    refused 'from 0 to 7' --set exit-dump-tape=8 h400
    refused '--library is for decks' --library h200 object
    refused 'no use for --library' --library h200 monrobot
    refused 'no use for --map' --map new h200
}

test_a_reservation_of_nothing_labels_what_follows() {
    easycoder '|B|THERE' '|H' ' THERE|RESV|0' '|PDT|TEXT,12,02,01' '|H' '  TEXT|DCW|@REACHED@' \
        'L|DCW|#1' >h200
    same "$(hwrun h200)" REACHED
    printf '%8s%-6s%-10s%s\n' '' '' PROGRAM P '' GO HLT '' '' THERE RESV 0 '' '' O#0007 '' \
        '' GO BEGIN '' >h400
    same "$(hwrun --dump THERE:1 h400 | tr -d 0)" 7
    printf '%-10s%-13s%-14s%-14s%s\n' '' PROGRAM R MAIN '' START STOP '' '' - THERE RESERVE 0 '' '' \
        '' OCT 7 '' '' Z,SC SPEC '' '' START '' END R MAIN '' >h800
    same "$(hwrun --dump THERE:1 h800 | tr -d 0)" 7
    printf '%-7s%-8s%s\n' '' ABS '' '' ORG 64 GO MME GEFINI FIRST BSS 0 LAST BFS 0 '' OCT 7 \
        '' END GO >ge635
    same "$(hwrun --dump FIRST:1 --dump LAST:1 ge635 | xargs)" '000000000007 000000000007'
}
