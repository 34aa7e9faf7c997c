# The commands that keep a program or a catalogue: for a box of 2,000 cards, and for 10 and 100
# times that.

# shellcheck source=../cli/large_decks.sh
source "$ROOT/tests/cli/large_decks.sh"

# growth WHAT 'COMMAND' [SIZE...], with @ for the size.
growth() {
    local what=$1 command=$2 size previous='' memory=() times=()
    shift 2
    (($# > 0)) || set -- 1 10 100
    for size; do
        # shellcheck disable=SC2086 # the command has words
        memory+=("$(peak_megabytes ${command//@/$size})")
        [[ -z $previous ]] || times+=("$(time_ratio "${command//@/$size}" "${command//@/$previous}")")
        previous=$size
    done
    report "$what" "${memory[*]} MB" "the time grows ${times[*]} times, of 10"
}

cat >copier.ezy <<'DECK'
              PROGRAM   COPY
              SEGMENT   COPY       MAIN
        NEXT  RCI
              ECA       TEXT       1,80       1
              PCA       TEXT       1,80       1
              PCI
              SCH                             NEXT
        TEXT  RESV      10
        NEXT  BEGIN
DECK

for size in 1 10 100; do
    cards=$((size * 2000))
    large_easy $cards >$size.ezy
    large_easycoder $cards >$size.ezc
    large_argus $cards >$size.argus
    large_gmap $cards >$size.gmap
    for language in easy easycoder argus gmap; do
        scattered_$language $cards >$size.scattered-$language
    done
    hwasm $size.ezy -o $size.object
    hwasm $size.gmap -o $size.image
    hwasm --to tape $size.ezc -o $size.brt
    hwlib new $size.ezy -o $size.master
    large_library $cards | hwlib new -r - -o $size.library
    scattered_files $((size * 100)) $size.files
    cat $size.files/R-* >$size.routines
    mkdir $size.folder
    seq $((size * 500)) | split -l 1 -a 4 - $size.folder/
    bsdtar --format zip -cf $size.zip $size.folder
    tar -cf $size.tar $size.folder
    mediascan --format xml $size.tar -o $size.xml
    scattered_catalogue <$size.xml >$size.scattered.xml
done
seq 154000 >1.cards
seq 1540000 >10.cards

growth 'hwasm, EASY' 'hwasm @.ezy'
growth 'hwasm, Easycoder' 'hwasm @.ezc'
growth 'hwasm, ARGUS' 'hwasm @.argus'
growth 'hwasm, GMAP with a listing' 'hwasm -l listing @.gmap'
growth 'hwasm, EASY in no order' 'hwasm -l listing @.scattered-easy'
growth 'hwasm, Easycoder in no order' 'hwasm -l listing @.scattered-easycoder'
growth 'hwasm, ARGUS in no order' 'hwasm -l listing @.scattered-argus' 1 10
growth 'hwasm, GMAP in no order' 'hwasm -l listing @.scattered-gmap'
growth 'hwdis, an H-400 object' 'hwdis @.object'
growth 'hwdis, a GE-635 object' 'hwdis @.image'
growth 'hwdis, a master tape' 'hwdis @.master'
growth 'hwdis, a Series 200 tape' 'hwdis @.brt'
growth 'hwlib new' 'hwlib new @.ezy'
growth 'hwlib new, 100 files that call 100 routines' 'hwlib new -r @.routines @.files/P-*'
growth 'hwlib delete' 'hwlib delete @.master P1'
growth 'hwlib list, routines' 'hwlib list @.library'
growth 'mediascan, a folder of 500 files' 'mediascan @.folder'
growth 'mediascan, a zip of them' 'mediascan @.zip'
growth 'mediascan --verify, a tar of them and its catalogue' 'mediascan --verify @.xml'
growth 'mediascan --verify, the catalogue in another order' 'mediascan --verify @.scattered.xml'
growth 'hwrun, copying a reel of cards' 'hwrun copier.ezy --cards @.cards --punch -' 1 10
