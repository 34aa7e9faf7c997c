# list2deck --check and --columns, and the listings of other assemblers.

# listed MACHINE/JOB: its listing in `listing`, and its cards in `deck`.
listed() {
    hwasm -l listing -o object "$ROOT/corpora/$1"/program.*
    list2deck listing >deck
}

# spoiled SED_SCRIPT OPTION...: the check of the listing, so changed, is a finding.
spoiled() {
    sed "$1" listing >typed
    if cmp -s listing typed; then
        fail "$1 changes nothing"
    fi
    exits 1 list2deck --check "${@:2}" typed
}

test_a_sound_listing_agrees_on_every_machine() {
    local job
    for job in h400/payroll h200/payroll h800/payroll ge635/towers-of-hanoi; do
        listed "$job"
        exits 0 list2deck --check listing
        cmp out deck
        holds err ' 0 disagree, 0 were not compared'
    done
}

test_another_operation_is_put_down_to_the_source() {
    listed h400/payroll
    spoiled '/00206/s/SUB/ADD/'
    holds err 'the source is likelier wrong, by a little: ADD should be SUB'
    holds err ' 1 disagree'
}

test_a_misread_digit_is_put_down_to_the_code() {
    listed h400/payroll
    spoiled '/00209/s/ 0605 / 0606 /'
    holds err 'the printed code is likelier wrong'
    spoiled '/00209/s/00476/00470/'
    holds err 'the printed address is likelier wrong'
}

test_a_wrong_length_is_found_and_spoils_no_other_line() {
    printf '%s\n' '|PROG|P' '|ORG|200' 'GO|MCW|ONE,TWO' '|H|GO' 'ONE|DCW|#3' 'TWO|DCW|#3' '|DCW|1' '|END|GO' |
        awk -F '|' '{ printf "%05d  %-7s%-6s%s\n", NR, $1, $2, $3 }' | hwasm -l listing -o object
    spoiled '/00005  ONE/s/#3/#8/'
    holds err 'the source is likelier wrong: 8 should be 3'
    holds err ' 1 disagree'
}

test_a_missing_card_is_told_by_the_addresses() {
    listed h400/payroll
    spoiled /00206/d
    holds err 'from here the addresses disagree'
}

test_a_line_that_has_slipped_is_reported_and_recovered() {
    local job slip
    for job in h400/payroll h200/payroll h800/primes ge635/towers-of-hanoi; do
        listed "$job"
        for slip in 's/^/ /' 's/^ //'; do
            sed "26$slip" listing >typed
            exits 1 list2deck typed
            holds err 'typed:26: the line has slipped a column'
            cmp out deck
        done
    done
}

test_any_layout_is_read_by_its_columns() {
    listed h400/payroll
    awk 'BEGIN { print "A PROGRAM                                   PAGE 1\nLOC  WORD                 NO. CARD" }
        substr($0, 1, 8) ~ /[0-9] $/ {
            printf "%s %s %4d %s\n", substr($0, 10, 5), substr($0, 25, 19), $1, substr($0, 46)
        }' listing >other
    mv other listing
    exits 0 list2deck --check --columns 32-111 listing
    cmp out deck
    spoiled '/00206/s/SUB/ADD/' --columns 32-111
    holds err 'ADD should be SUB'
    spoiled '/00206/s/^/ /' --columns 32-111
    holds err 'slipped a column to the right'
    cmp out deck
}

test_the_listing_of_gmap_itself() {
    cat >listing <<'END'
7001T 01  01-01-70   09.500      DOUBLING                                    PAGE      1
                                      1        SYMDEF  GO
      000000  000003 2350 00  010     2 GO     LDA     N
O     000001  000003 0550 00  010     3        ASA     N
O     000001  000003 0550 00  010     3        ASA     N
      000002  000007 0010 00  000     4        MME     GEFINI
      000003  000000000025    000     5 N      DEC     21,8
      000004  000000000010    000
                                      6        END
OCTAL    SYMBOL    REFERENCES BY SEQUENCE NO.
     3   N             5     2     3
                                      5
END
    exits 0 list2deck --check listing
    same "$(wc -l <out)" 6
    holds err ' 0 disagree'
    spoiled 's/000000000010/000000000016/'
    holds err 'typed:8: the listing has 000000000016, and the card gives 000000000010'
}

test_a_listing_of_easycoder_that_has_lost_its_columns() {
    cat >listing <<'END'
                           00010         PROG TWICE
   0000                    00020         ORG   0
                           00030         ADMODE2
                           00040* A REMARK
   0000 W   3400060006     00050 GO      BA     N,N    DOUBLE IT
0005 W   45             00060         H
0006 W   @A@            00070 N DCW    #1AA
0007 R   0000           00080 LWHERE DSA   GO
0000                    00090         END   GO
END
    exits 0 list2deck --check listing
    holds err '4 agree, 0 disagree'
    holds out '00050  GO     BA    N,N    DOUBLE IT'
    holds out '00080 LWHERE  DSA   GO'
}

test_a_listing_without_code_cannot_be_checked() {
    printf 'start 010\n010 3430T000\n' | hwasm -l listing -o object
    exits 2 list2deck --check listing
    holds err '--check has no use'
}

test_a_strange_layout_is_not_taken_for_the_named_machines() {
    printf '   %s  %s  00%s0  B  GO\n' 0005 650000 1 0010 650000 2 0013 650000 3 >listing
    exits 2 list2deck --model h200 listing
    holds err '--columns reads any layout'
    same "$(cat out)" ''
}
