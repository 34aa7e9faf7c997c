# Large inputs, for the tests of memory and the benchmarks. A program has about CARDS cards.

# large_easy CARDS: programs of 500 cards.
large_easy() {
    awk -v count=$(($1 / 500)) 'BEGIN {
        for (p = 0; p < count; p++) {
            printf "%14sPROGRAM   P%d\n%14sSEGMENT   P%-10dMAIN\n", "", p, "", p
            for (i = 0; i < 497; i++) printf "%8sT%-5dBAD%7sT%-10dT%-10dT%d\n", "", i, "", i, 496 - i, i
            printf "%8sT0    BEGIN\n", ""
        }
    }'
}

# large_library CARDS: EASY routines of 100 cards.
large_library() {
    awk -v count=$(($1 / 100)) 'BEGIN {
        for (r = 0; r < count; r++) {
            printf "%8sR%-5dMACRO\n", "", r
            for (i = 0; i < 98; i++) printf "%14sBAD%7s%-11d%-11d%d\n", "", "", i, r, i
            printf "%14sMACTER\n", ""
        }
    }'
}

# large_easycoder CARDS: overlays of 500 cards.
large_easycoder() {
    awk -v count=$(($1 / 500)) 'BEGIN {
        printf "%14sPROG  LARGE\n%14sADMODE3\n", "", ""
        for (s = 0; s < count; s++) {
            printf "%14sSEG   %02d\n%14sORG   2000\n", "", s % 100, ""
            for (i = 0; i < 497; i++) printf "%7sT%-6XA     T%X,T%X\n", "", s * 500 + i, s * 500, s * 500 + 496 - i
            printf "%14s%-6sT%X\n", "", s + 1 < count ? "EX" : "END", s * 500
        }
    }'
}

# large_argus CARDS: segments of 1,000 cards, with tags, forward references, masks and constants.
large_argus() {
    awk -v segments=$(($1 / 1000)) '
        function card(location, command, a, b, c) {
            printf "%-10s%-13s%-14s%-14s%s\n", location, command, a, b, c
        }
        BEGIN {
            for (s = 1; s <= segments; s++) {
                card("", s == 1 ? "PROGRAM" : "SEGMENT", "LARGE", "S" s)
                for (i = 0; i < 111; i++) {
                    card("LOOP" i, "DA", "SUM" i, "N,R0,1", "SUM" i)
                    card("", "SWE", "3," i, "D," i % 12, "SUM" i "+1")
                    card("", "TXA,1," i % 8 + 1, "NAME" i, "-", "ITEM" i)
                    card("", "NA", "Z,R0", "LIMIT" i, "LOOP" (i + 7) % 111)
                    card("", "TN", "NAME" i, 2, "SUM" i)
                    card("ITEM" i, "ASSIGN", "2," i)
                    card("X,SUM" i, "DEC", "+" i ",-" s)
                    card("X,NAME" i, "ALF,2", "ITEM NUMBER")
                    card("X,LIMIT" i, "SPEC", "", "", "NAME" i "+2")
                }
            }
            card("", "END", "LARGE", "S1")
        }'
}

# large_gmap CARDS [STRIDE]: one subprogram, in which card N, from 0, refers to card N * STRIDE
# modulo CARDS. The usual stride runs backward; a large one scatters the references.
large_gmap() {
    awk -v n="$1" -v stride="${2:-$(($1 - 1))}" 'BEGIN {
        for (i = 0; i < n; i++) printf "S%-5X LDA     S%X,1  A REMARK\n", i, i * stride % n
        print "       END"
    }'
}

# many_subprograms CARDS: GMAP subprograms of 20 cards, each of which calls the first.
many_subprograms() {
    awk -v count=$(($1 / 20)) 'BEGIN {
        for (p = 0; p < count; p++) {
            printf "$      GMAP\n       SYMDEF  P%d\n", p
            for (i = 0; i < 16; i++) printf "L%-5d LDA     L%d\n", i, 15 - i
            printf "P%-5d CALL    P0\n       END\n", p
        }
    }'
}

# The rest have their tags, cards or members in no order. They go by this step, which is a prime.
SCATTER=7919

scattered_gmap() {
    large_gmap "$1" $SCATTER
}

# scattered_easycoder CARDS: overlays of 500 instructions, which refer to all of the others.
scattered_easycoder() {
    awk -v n="$1" -v step=$SCATTER 'BEGIN {
        printf "%14sPROG  LARGE\n%14sADMODE3\n", "", ""
        for (i = 0; i < n; i++) {
            if (i % 500 == 0) printf "%14sORG   2000\n", ""
            printf "%7sT%-6XA     T%X,T%X\n", "", i, i * step % n, (i + 7) * step * 3 % n
            if (i % 500 == 499) printf "%14s%-6sT%X\n", "", i + 1 < n ? "EX" : "END", i - 499
        }
    }'
}

# scattered_argus CARDS: one segment of up to 30,000 addresses, shuffled, and marked to be sorted.
scattered_argus() {
    awk -v n="$1" -v step=$SCATTER 'BEGIN {
        printf "%10s%-12sS%-14sS1\n", "", "PROGRAM", "LARGE"
        for (card = 0; card < n; card++) {
            i = card * step % n
            printf "T%-9d%-41sT%-13d%08d\n", i, "SPEC", i * step % n, i + 1
        }
        printf "%10s%-13s%-14sS1\n", "", "END", "LARGE"
    }'
}

# scattered_easy CARDS: one segment of EQUALS cards, shuffled, and marked to be sorted.
scattered_easy() {
    awk -v n="$1" -v step=$SCATTER 'BEGIN {
        printf "%14sPROGRAM   LARGE\n%14sSEGMENT   LARGE      MAIN       S\n", "", ""
        for (card = 0; card < n; card++) {
            i = card * step % n
            printf "%08dT%-5XEQUALS    %d\n", i + 1, i, i % 4096
        }
        print "99999999T0    BEGIN"
    }'
}

# scattered_files COUNT FOLDER: so many EASY routines, R-*, and as many programs, P-*, in a file each.
# Program PN calls routine RN, which types its name.
scattered_files() {
    mkdir "$2"
    awk -v n="$1" -v step=$SCATTER -v folder="$2" 'BEGIN {
        for (file = 0; file < n; file++) {
            i = file * step % n
            to = folder "/R-" file
            printf "%8sR%-5dMACRO\n%14sTAC       A)R%d\n%14sMACTER\n", "", i, "", i, "" >to
            close(to)
            to = folder "/P-" file
            printf "%14sPROGRAM   P%d\n%14sSEGMENT   P%-10dMAIN\n", "", i, "", i >to
            printf "%8sGO    L,R%d\n%14sEXIT\n%8sGO    BEGIN\n", "", i, "", "" >to
            close(to)
        }
    }'
}

# scattered_catalogue: a filter that reorders the members of a catalogue with one source.
scattered_catalogue() {
    awk -v step=$SCATTER '
        /<member/ { members[n++] = $0; next }
        /<\/source/ { for (i = 0; i < n; i++) print members[i * step % n] }
        { print }'
}
