# Discs, drums and mass memories: their images, their errors, and diskdump.
# shellcheck source=device_cards.sh
source "$ROOT/tests/cli/device_cards.sh"

PACK=$ROOT/corpora/h200/disk-pack/expected.dpi
ACCOUNTS=$ROOT/corpora/h400/disc-file/accounts.hdsk
POST=$ROOT/corpora/h400/disc-file/program.ezy

# on_pack TRACK RECORD PERMITS LENGTH CARD...: runs the cards with the address register so loaded,
# in octal, and AREA holding ten characters. Prints AREA and the status, after ERROR if that is on.
on_pack() {
    easycoder '|PDT|WHERE,11,04,04' "${@:5}" '|PCB|BAD,11,04,50' '|B|SHOW' ' BAD|PDT|TEXT,12,02,01' \
        ' SHOW|PDT|AREA,12,02,01' '|PDT|WHERE,11,44,04' '|SI|WHERE+10' '|SW|WHERE+10' \
        '|PDT|WHERE+8,12,02,01' '|H' "A WHERE|DC|#12C00000000$1$2""00$3$4" \
        'A AREA|DC|@0123456789@' 'C|DC|#1' 'A TEXT|DC|@ERROR@' 'C|DC|#1' >program
    hwrun program "${options[@]}" 2>err | tr '\n' ' '
}

test_the_h460_takes_about_139_ms_for_a_random_access() {
    exits 0 hwrun --stats "$ROOT/corpora/h400/random-access/job.xml"
    same "$(sed -n 's/.* instructions, \([0-9.]*\) seconds.*/\1/p' err |
        awk '{ print ($1 / 2 > 136 && $1 / 2 < 142) }')" 1
}

test_a_mounted_image_is_never_written_however_it_comes() {
    cp "$ACCOUNTS" mounted
    exits 0 hwrun --disk 2=mounted --disk-out 2=plain "$POST"
    cmp mounted "$ACCOUNTS"
    gzip <mounted | hwrun --disk 2=- --disk-out 2=piped "$POST"
    cmp plain piped
    cmp plain "${ACCOUNTS%/*}/expected.hdsk"
    exits 2 hwrun --disk 2=mounted --disk-out 2=mounted "$POST"
    cmp mounted "$ACCOUNTS"
}

test_a_saved_job_keeps_its_disks_and_notices_a_change() {
    exits 0 hwrun --disk 2="$ACCOUNTS" --disk-out 2=saved --save-job job "$POST"
    cmp saved job/expected-disk-2.hdsk
    exits 0 hwrun job/job.xml
    cp "$ACCOUNTS" job/expected-disk-2.hdsk
    exits 1 hwrun job/job.xml
    holds err 'the disk output differs'
}

test_untouched_tracks_of_a_pack_take_no_room_and_mediascan_looks_past_them() {
    options=(--disk-out "0=far.dpi")
    same "$(on_pack 0023 0000 03 0012 '|PCB|*,11,04,20,00,03,12' '|PDT|AREA,11,04,00')" '0123456789 03 '
    same "$(stat -c %s far.dpi)" 40600000
    truncate -s 40M hole
    (($(du -k far.dpi | cut -f 1) < $(du -k hole | cut -f 1) + 400))
    exits 0 diskdump --headings far.dpi
    same "$(cat out)" 'cylinder 202, track 19, record 0: 10 characters, headed as cylinder 0, track 19, record 0'
    same "$(mediascan --format tsv far.dpi hole | cut -f 2,6 | tail -n 2 | xargs)" 'disk 1 unknown'
}

test_many_tracks_survive_being_written_again() {
    # Each of 100 bands is written twice, which is more than is held in memory.
    easy 'GO|LDA|AT|1' '|RDP|SUM|1,4' '|BAD|SUM|F)1|SUM' '|WRP|SUM|1,4' '|ADD|AT|H)+32|AT' \
        '|LNC|AT|H)+3199|GO' '|TSN|H)+0|1|AT' '|NAC|SUM|F)2|AGAIN' '|EXIT' 'AGAIN|SUB|LEFT|H)+1|LEFT' \
        '|LNC|H)+1|LEFT|GO' '|EXIT' 'LEFT|CON|H#+2' 'AT|CON|H#+0' 'SUM|RESV|1' >program
    exits 0 hwrun --disk-out 1=image program
    same "$(diskdump --view octal image | grep -c '^ *0  [0-7]*0002  ')" 100
}

# The status characters: 2 is "not found", 8 a protection violation, 4 a read check; in the second,
# + is a track overflow and - a format violation, over the permits.
test_a_bad_address_on_a_pack_sets_the_indicator_and_warns() {
    options=(--disk "0=$PACK")
    same "$(on_pack 0024 0000 00 0000 '|PDT|AREA,11,44,02')" 'ERROR 0123456789 20 '
    holds err 'warning: error on disk 0: a cylinder has no such track (cylinder 0, track 20, record 0)'
    same "$(on_pack 0000 0000 00 0000 '|PCB|*,11,04,20,00,03,13' '|PDT|AREA,11,44,02')" 'ERROR 0123456789 20 '
    holds err 'the Series 200 disk pack has no cylinder 203'
    same "$(on_pack 0005 0000 00 0000 '|PDT|AREA,11,44,00')" 'ERROR 0123456789 20 '
    holds err 'the track is not formatted'
    same "$(on_pack 0000 0007 00 0000 '|PDT|AREA,11,44,02')" '0123456789 20 '
    lacks err warning
}

test_a_write_needs_its_permit_in_the_register_and_at_the_switch() {
    options=(--disk "0=$PACK" --disk-out "0=saved")
    same "$(on_pack 0000 0000 01 0000 '|PDT|AREA,11,04,02')" 'ERROR 0123456789 81 '
    holds err 'writing is not permitted'
    cmp saved "$PACK"
    options+=(--set "disk-protect=format,b")
    same "$(on_pack 0000 0000 01 0012 '|PDT|AREA,11,04,00')" 'ERROR 0123456789 0J '
    cmp saved "$PACK"
    same "$(on_pack 0000 0000 02 0000 '|PDT|AREA,11,04,02')" '0123456789 02 '
    same "$(diskdump -v characters saved | sed -n 2p)" '     0  |0123456789  0040    |'
}

test_lengths_that_do_not_match() {
    options=()
    same "$(on_pack 0000 0000 03 0004 '|PDT|AREA,11,04,00' '|PDT|AREA,11,04,02')" 'ERROR 0123456789 03 '
    holds err 'the area is longer than the record'
    same "$(on_pack 0000 0000 03 0004 '|PDT|AREA+6,11,04,20' '|PDT|AREA,11,44,22')" '6789456789 23 '
    same "$(on_pack 0000 0000 01 7777 '|PDT|AREA,11,04,00' '|PDT|AREA,11,04,01' '|PDT|AREA,11,04,01')" \
        'ERROR 0123456789 0A '
    holds err 'the track has no room for the record'
}

test_an_extended_read_follows_a_link_and_a_plain_one_delivers_it() {
    options=(--disk "0=$PACK")
    same "$(on_pack 0000 0003 00 0000 '|PDT|AREA,11,44,22')" 'DRILL 00 '
    same "$(on_pack 0000 0003 00 0000 '|PDT|AREA,11,44,02' '|PCB|SHOW,11,04,60' '|H')" '0001006789 10 '
}

test_a_disk_interrupts_after_a_seek_or_a_transfer_if_allowed() {
    easycoder '|LCR|ENTRY,66' '|PCB|*,11,04,20,00,00,01' '|PCB|*,11,04,73' '|PCB|*,11,04,20,00,00,02' \
        '|PCB|*,11,04,71' '|PDT|AREA,11,44,04' '|H' ' BACK|RNM' ' TAKEN|PCB|SEEK,11,04,77' \
        '|PCB|MOVE,11,04,75' '|H' ' SEEK|PDT|S,12,02,01' '|PCB|*,11,04,76' '|B|BACK' \
        ' MOVE|PDT|M,12,02,01' '|B|BACK' ' ENTRY|DSA|TAKEN' 'M S|DCW|@SEEK @' 'M M|DCW|@MOVE @' \
        'A AREA|DC|#12' >program
    same "$(hwrun program | xargs)" 'SEEK MOVE'
}

test_a_damaged_pack_gives_a_read_check_and_one_warning() {
    cp "$PACK" worn
    spoil worn 43 ff
    options=(--disk "0=worn")
    same "$(on_pack 0000 0000 00 0000 '|PDT|AREA,11,44,02')" 'ANVIL 00 '
    same "$(on_pack 0000 0001 00 0000 '|PDT|AREA,11,44,02' '|PDT|AREA,11,44,02')" 'ERROR B¢LLOWS 40 '
    same "$(grep -c 'worn:offset 31: warning: error on disk 0, cylinder 0, track 0: a byte of data' err)" 1
    spoil worn 31 00
    same "$(on_pack 0000 0002 00 0000 '|PDT|AREA,11,44,02')" 'ERROR 0123456789 60 '
    exits 1 diskdump worn
    holds out 'record 0: 20 characters; damaged: no mark follows a record'
    holds out 'cylinder 0, track 1, record 2'
    exits 1 mediascan worn
}

test_a_damaged_h460_calls_the_error_location_and_stays_damaged() {
    cp "$ACCOUNTS" worn
    spoil worn 50 01
    exits 1 hwrun --disk 2=worn --disk-out 2=saved "$POST"
    holds err 'warning: error on disk 2, cylinder 0, track 3: the track fails its checksum'
    holds err 'disc read error, and no instruction in location 31'
    exits 1 diskdump --list saved
    holds out '3 records on 3 tracks; 1 damaged'
    easy 'GO|LDA|H)+121|2' '|WRP|GO|2,4' '|EXIT' '37|TAC|A)REFUSED' >program
    exits 0 hwrun --disk 2=worn program
    holds err REFUSED
    head -c 700 "$ACCOUNTS" >short
    easy 'GO|LDA|H)+196607|1' '|RDP|500|1,4' '|EXIT' '29|TAC|A)LOST' >program
    exits 1 hwrun --disk 1=short --disk-out 1=saved program
    holds err 'cut short'
    holds err LOST
    exits 0 hwrun --disk 1=saved program
    holds err LOST
}

test_a_bad_address_on_the_word_machines_and_the_drum() {
    easy 'GO|LDA|H)+196608|1' '|WRP|GO|1,4' '|EXIT' '35|TAC|A)BAD' >program
    exits 0 hwrun program
    holds err 'warning: error on disk 1: the address F00000196608 is no record'
    grep -q ^BAD err
    argus 'START|RF,FA|T|FAR|-' '|RF,FA|-|-|-' '|STOP|||-' 'FAR|DEC|+196608' "${TRAPS[@]}" >program
    exits 0 hwrun --set disc=fa program
    holds err 'warning: error on disk FA'
    grep -q ^TRAPPED err
    easycoder '|PDT|AREA,11,20,00,07,77,47' '|PCB|BAD,11,20,50' '|H' ' BAD|PDT|AREA+128,12,02,01' '|H' \
        'A AREA|RESV,X|130' 'C|DC|#1' >program
    exits 0 hwrun program
    same "$(cat out)" XX
    holds err 'error on disk 10: a drum has no zone 8, track 0, sector 0'
}

test_what_does_not_fit_a_unit_is_refused() {
    easycoder '|H' >h200
    exits 2 hwrun --disk 0="$ACCOUNTS" h200
    holds err 'the image is of the H-460 disc file, but unit 0 is the Series 200 disk pack'
    exits 2 hwrun --disk 0=h200 --disk 8="$PACK" h200
    holds err 'not a disk image'
    holds err 'the h200 has no disk 8'
    exits 2 hwrun --disk 1="$ACCOUNTS" --paper-tape 1=h200 "$POST"
    holds err 'channel 1 can have only one of'
    exits 1 hwrun --paper-tape 2=h200 "$POST"
    holds err 'LDA finds no disc file'
    exits 2 hwrun -m h400 --boot disk --disk 1="$ACCOUNTS"
    holds err 'the h400 has no boot from a disk'
    descriptor '<program file="h200"/><expect><disk unit="0" file="h200" format="hdsk"/></expect>' >job.xml
    exits 2 hwrun job.xml
    holds err 'is saved as dpi, not hdsk'
    : >blank
    exits 2 hwrun --boot disk blank
    holds err 'nothing to boot on the first track of disk 0'
    exits 2 hwrun --set disc=AA --tape AA="$ROOT/corpora/h200/h400-reel/reel.htap" \
        "$ROOT/corpora/h800/disc-file/program.argus"
    holds err 'two devices are given the code AA'
    for setting in mass-memory=270 disk-protect=c time=24:00:00 time=1:2 ibm-tape=8; do
        exits 2 hwrun --set $setting h200
        holds err "--set ${setting%=*} takes"
    done
}

test_a_mod1_volume_shows_its_name_and_files() {
    truncate -s 30000 volume
    # Track 1: "1VOL PAYVOL". Track 2: the file WAGES, a free item, and the end of the data.
    spoil volume 10000 "c400 0000 0001 0000 001e c5 013526230d 271138352623 $(printf '00%.0s' {1..19}) c6"
    spoil volume 20000 "c400 0000 0002 0000 011a c5 3611171532 $(printf '0d%.0s' {1..25})
        $(printf '3f%.0s' {1..30}) 3e1526143f $(printf '00%.0s' {1..25}) c6"
    exits 0 diskdump --list volume
    same "$(tail -n +2 out)" $'volume PAYVOL\nfile WAGES'
    exits 0 mediascan --verify --format tsv volume "$ACCOUNTS"
    grep $'^volume\tdisk\tdpi\t' out | grep 'PAYVOL: WAGES' | grep -q framing-only
    grep -q $'\tdisk\thdsk\t.*sound' out
    exits 0 mediascan --format xml volume
    holds out '>WAGES<'
    xmllint --noout --schema "$ROOT/schemas/catalog.xsd" out
}

test_diskdump_selects_tracks_and_refuses_idle_options() {
    same "$(diskdump --headings --cylinder 0 --track 0 "$PACK" | tail -n 1)" \
        'cylinder 0, track 0, record 3: 6 characters, a link to cylinder 0, track 1, record 0'
    same "$(diskdump --headings --cylinder 64-127 "$ACCOUNTS" | cut -d : -f 1 | xargs)" \
        'cylinder 64, track 0, record 0 cylinder 127, track 47, record 31'
    exits 1 diskdump --list /dev/null
    exits 1 diskdump --track 7 "$PACK"
    exits 2 diskdump --list --track 1 "$PACK"
    exits 2 diskdump --view octal --code h400 "$PACK"
    exits 2 diskdump "$POST"
}

test_the_operator_changes_the_pack_and_boots_from_it() {
    cp "$ROOT/corpora/h200/disk-boot/pack.dpi" .
    printf '%s\n' continue 'mount disk 0 pack.dpi' 'boot disk' continue >script
    easycoder '|PCB|*,11,04,20,00,00,07' '|H' >program
    exits 0 hwrun --debug-script script program
    same "$(cat out)" 'BOOTED FROM DISK 0'
    exits 1 hwrun --debug-script script --cards "${PACK%/*}/cards.txt" "${PACK%/*}/program.ezc"
    holds err 'what was written on disk 0 is lost'
    echo 'boot disk' >script
    exits 2 hwrun --debug-script script "$POST"
    holds err 'cannot be booted from disk'
}
