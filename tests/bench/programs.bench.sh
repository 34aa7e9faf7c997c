# The commands that take programs, at a usual size and at ten times that.

# growth WHAT 'COMMAND', with @ for 1 and for 10.
growth() {
    local small=${2//@/1} large=${2//@/10}
    # shellcheck disable=SC2086 # the commands have words
    report "$1" "$(peak_megabytes $small) and $(peak_megabytes $large) MB" \
        "flat; the time grows $(time_ratio "$large" "$small") times, of 10"
}

# easy PROGRAMS: each of 500 cards.
easy() {
    awk -v count="$1" 'BEGIN {
        for (p = 0; p < count; p++) {
            printf "%14sPROGRAM   P%d\n%14sSEGMENT   P%-10dMAIN\n", "", p, "", p
            for (i = 0; i < 497; i++) printf "%8sT%-5dBAD%7sT%-10dT%-10dT%d\n", "", i, "", i, 496 - i, i
            printf "%8sT0    BEGIN\n", ""
        }
    }'
}

# easycoder SEGMENTS: each of 500 cards.
easycoder() {
    awk -v count="$1" 'BEGIN {
        printf "%14sPROG  LARGE\n%14sADMODE3\n", "", ""
        for (s = 0; s < count; s++) {
            printf "%14sSEG   %02d\n%14sORG   2000\n", "", s, ""
            for (i = 0; i < 497; i++) printf "%7sT%-6dA     T%d,T%d\n", "", s * 500 + i, s * 500, s * 500 + 496 - i
            printf "%14s%-6sT%d\n", "", s + 1 < count ? "EX" : "END", s * 500
        }
    }'
}

# routines COUNT: each of 100 cards.
routines() {
    awk -v count="$1" 'BEGIN {
        for (r = 0; r < count; r++) {
            printf "%8sR%-5dMACRO\n", "", r
            for (i = 0; i < 98; i++) printf "%14sBAD%7s%-11d%-11d%d\n", "", "", i, r, i
            printf "%14sMACTER\n", ""
        }
    }'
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

for size in 1 10; do
    easy $((size * 4)) >$size.ezy
    easycoder $((size * 4)) >$size.ezc
    hwasm $size.ezy -o $size.object
    hwasm --to tape $size.ezc -o $size.brt
    easy $((size * 100)) | hwlib new -o $size.master
    routines $((size * 20)) | hwlib new -r - -o $size.library
    seq $((size * 154000)) >$size.cards
done

growth 'hwlib delete, 100 programs of 500 words' 'hwlib delete @.master P1'
growth 'hwlib select, the same' 'hwlib select @.master P1 P2'
growth 'hwlib list, 2,000 cards of routines' 'hwlib list @.library'
growth 'hwdis, a master tape of 100 programs' 'hwdis @.master'
growth 'hwdis, a Series 200 tape of 4 segments' 'hwdis @.brt'
growth 'hwdis, the object of 2,000 cards' 'hwdis @.object'
growth 'hwasm, 2,000 cards of EASY' 'hwasm @.ezy'
growth 'hwasm, 2,000 cards of Easycoder' 'hwasm @.ezc'
growth 'hwrun, copying a reel of cards' 'hwrun copier.ezy --cards @.cards --punch -'
