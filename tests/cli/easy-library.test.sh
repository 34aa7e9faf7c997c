# shellcheck source=tests/cli/easy_cards.sh
source "$ROOT/tests/cli/easy_cards.sh"

say_routine() {
    cards 'SAY|MACRO|WORD/TIMES=1' '|SET|1|0|0' 'AGAIN|TAC|&WORD' '|LUP|&TIMES|1,1|AGAIN' '|MACTER'
}

test_each_call_has_its_own_parameters_and_tags() {
    say_routine >say.ezy
    program P 'GO|L,SAY|A)AGAIN/2' 'AGAIN|L, SAY|TEXT/' '|HLT' 'TEXT|CON|A#ONCE' >p.ezy
    same "$(typed --library say.ezy p.ezy)" 'AGAIN AGAIN ONCE'
    hwasm --library say.ezy -l listing -o object p.ezy
    grep -Eq 'AGAIN +00457 +303' listing
    list2deck listing | cmp - p.ezy
}

test_a_call_has_up_to_25_parameters_across_fields_and_cont_cards() {
    cards 'ENDS|MACBO' '|TAC|A)&1' '|TAC|A)&5' '|TAC|A)&6' '|TAC|A)&25' '|MACTER' >ends.ezy
    local first='GO|L,ENDS|FIRST/SECOND/THIRD/FOURTH/FIFTH/' second='|CONT|6/7/8/9/10/11/12/13/14/15'
    program P "$first" 'R,|A REMARK' "$second" '|CONT|16/17/18/19/20/21/22/23/24/LAST' '|HLT' >p.ezy
    same "$(typed --library ends.ezy p.ezy)" 'FIRST FIFTH 6 LAST'
    program P "$first" "$second" '|CONT|16/17/18/19/20/21/22/23/24/25/26' >p.ezy
    exits 1 hwasm --library ends.ezy p.ezy
    holds err 'p.ezy:5: error: column 55: more than 25 parameters'
}

test_parameters_that_outgrow_an_inner_call_are_continued() {
    cards 'OUTER|MACRO|A/B' '|L,INNER|&A/&A/&A/&A//&B' '|MACTER' \
        'INNER|MACRO|A/B/C/D/E=A)FIFTH/F' '|TAC|&D' '|TAC|&E' '|TAC|&F' '|MACTER' >nest.ezy
    program P 'GO|L,OUTER|A)FOURTH04/A)SIXTH' '|HLT' >p.ezy
    same "$(typed --library nest.ezy p.ezy)" 'FOURTH04 FIFTH SIXTH'
}

test_data_that_spells_a_tag_is_left_alone() {
    cards 'DATA|MACRO|TEXT' 'A|TAC|A)C' '|TAC|C' '|TDC|H)C' '|TAC|T' '|SCH|||T+1' \
        'C|CON|A#C&&&TEXT' 'T|A#C|A#T|A#|A#' '|MACTER' >data.ezy
    program P 'GO|L,DATA|C' '|HLT' >p.ezy
    same "$(typed --library data.ezy p.ezy)" 'C C&C C00000000000 C T'
}

test_made_tags_avoid_the_programs() {
    say_routine >say.ezy
    # shellcheck disable=SC2016 # a tag
    program P 'GO|L,SAY|$000' '|HLT' '$000|CON|A#MINE' >p.ezy
    same "$(typed --library say.ezy p.ezy)" MINE
}

test_a_routine_that_we_lack_is_named_and_never_run_past() {
    program P 'GO|TAC|A)BEFORE' '|L,AEDEX1|X/Y' '|CONT|Z' '|TAC|A)AFTER' '|HLT' >p.ezy
    exits 1 hwrun p.ezy
    same "$(cat err)" 'hwrun: p.ezy:4: error: column 15: the library has no routine AEDEX1'
    exits 1 hwrun --keep-going p.ezy
    holds err BEFORE
    holds err 'a library call that did not assemble at address 0301 (card 4'
    lacks err AFTER
}

test_calls_that_do_not_suit_their_routine() {
    program P 'GO|L,MPY|X/X' '|L,MPY|X/X/X/X' '|L,MPY|H)+12345678901/X/X' '|L,MPY|X|X|X' \
        '|L,MPY|X/NOSUCH/X' '|L,A1FMY1|X/X/X' 'X|RESV|1' >p.ezy
    exits 1 hwasm p.ezy
    holds err 'p.ezy:3: error: column 25: L,MPY needs its parameter 3, PRODCT'
    holds err 'p.ezy:4: error: column 31: L,MPY takes only 3 parameters'
    holds err "p.ezy:5: error: in L,MPY, 'H)+12345678901' does not fit columns 25 to 35"
    holds err 'p.ezy:6: error: column 25: a parameter has up to 16 characters'
    holds err 'p.ezy:7: error: column 25: undefined tag NOSUCH'
    holds err 'p.ezy:8: warning: column 15: L,A1FMY1: PARAMETERS TAKEN AS FOR L,MPY'
}

test_faults_of_a_library_deck_are_placed_in_it() {
    cards '|NOP' 'OPEN|MACRO|1ST' '|BEGIN' 'TWIN|MACRO' '|MACTER' 'TWIN|MACRO|A/A' '|MACTER' >bad.ezy
    program P 'GO|L,OPEN' >p.ezy
    exits 1 hwasm --library bad.ezy p.ezy
    holds err "bad.ezy:1: error: a library's cards must stand between MACRO and MACTER"
    holds err 'bad.ezy:2: error: the routine OPEN has no MACTER card'
    holds err "bad.ezy:2: error: column 25: a parameter's name is a letter"
    holds err 'bad.ezy:3: error: column 15: a routine cannot hold a BEGIN card'
    holds err 'bad.ezy:6: error: column 9: TWIN is already defined, on card 4'
    holds err 'bad.ezy:6: error: column 27: there is already a parameter A'
    holds err 'p.ezy:3: error: column 15: the routine OPEN has errors'
    exits 2 hwasm --library absent.ezy p.ezy
}

test_endless_and_explosive_routines_are_refused() {
    cards 'SELF|MACRO' '|L,SELF' '|L,SELF' '|MACTER' >self.ezy
    program P 'GO|L,SELF' >p.ezy
    exits 1 hwasm --library self.ezy p.ezy
    holds err 'L,SELF is called within 16 other calls'
    for level in {1..14}; do
        cards "R$level|MACRO" "|L,R$((level + 1))"{,,,} '|MACTER'
    done >wide.ezy
    cards 'R15|MACRO' '|MACTER' >>wide.ezy
    program P 'GO|L,R1' >p.ezy
    exits 1 hwasm --library wide.ezy p.ezy
    holds err 'insert more than 200000 cards'
}

test_the_first_library_wins_but_shipped_routines_keep_to_their_own() {
    cards 'DIV|MACRO' '|TAC|A)FIRST' '|MACTER' 'WRKPAK|MACRO' '|HLT' '|MACTER' >first.ezy
    cards 'DIV|MACRO' '|TAC|A)SECOND' '|MACTER' | deckconv --to simh | gzip >second.gz
    program P 'GO|L,DIV' '|L,MPY|H)+6/H)-7/X' '|TDC|0' '|HLT' 'X|RESV|1' >p.ezy
    same "$(typed --library first.ezy --library second.gz p.ezy)" 'FIRST 000000000042'
    same "$(typed --library second.gz --library first.ezy p.ezy)" 'SECOND 000000000042'
}

test_each_segment_has_its_own_copy_of_a_package() {
    cards '|PROGRAM|P' '|SEGMENT,1|P|A' 'GO|L,MPY|H)+6/H)+7/X' '|L,RDSEG|B' 'X|RESV|1' 'GO|BEGIN' \
        '|SEGMENT|P|B' 'ON|L,MPY|0/0/X' '|L,MPY|0/H)+2/X' '|TDC|0' '|HLT' 'ON|BEGIN' >p.ezy
    same "$(typed p.ezy)" G00000003528
    same "$(hwasm -l - p.ezy | grep -c 'A DIGIT IS FINAL\|ONE DIGIT IS FINAL')" 2
}

# The generators.

# copier TAPEIN-PARAMETERS TAPOUT-PARAMETERS
copier() {
    program COPY 'GO|L,OPT|IN' '|L,OPT|OUT' 'NEXT|L,GET|IN/DONE' '|L,PUT|OUT' '|SCH|||NEXT' \
        'DONE|L,CLT|IN' '|L,CLT|OUT' '|EXIT' "IN|L,TAPEIN|$1" "OUT|L,TAPOUT|$2" 'ITEM|RESV|508'
}

test_a_tape_file_is_blocked_labelled_and_counted() {
    copier 1/OLD/ITEM/2/6 2/NEW/ITEM/2/4 >p.ezy
    printf '%s\n' '1 A 2 B 3 C' '4 D' '5 E' | itemtape OLD 1 FF >old.htap
    exits 0 hwrun p.ezy --tape 1=old.htap --tape-out 2=new.htap
    printf '%s\n' '1 A 2 B' '3 C 4 D' '5 E' | itemtape NEW 1 FF | cmp - new.htap
    itemtape OLD 1 FF </dev/null >old.htap
    exits 0 hwrun p.ezy --tape 1=old.htap --tape-out 2=new.htap
    itemtape NEW 1 FF </dev/null | cmp - new.htap
}

test_the_longest_record_and_more_records_than_a_banner_can_count() {
    copier 1/OLD/ITEM/1/508 2/NEW/ITEM/1/508 >p.ezy
    seq 70000 | itemtape OLD 1 FF >old.htap
    exits 0 hwrun p.ezy --tape 1=old.htap --tape-out 2=new.htap
    seq 70000 | xargs -n 508 | itemtape NEW 1 FF | cmp - new.htap
    copier 1/NEW/ITEM/1/508 2/OLD/ITEM/1 >p.ezy
    exits 0 hwrun p.ezy --tape 1=new.htap --tape-out 2=again.htap
    cmp again.htap old.htap
}

test_a_file_is_found_among_others() {
    echo FIRST >one
    printf '%s\n' SECOND FILE >two
    deck2tape -n ONE -n TWO one two -o cards.htap
    copier 1/TWO/ITEM/10 2/NEW/ITEM/10 >p.ezy
    hwrun p.ezy --tape 1=cards.htap --tape-out 2=new.htap
    tape2deck new.htap | cmp - two
}

test_a_faulty_input_file_stops_the_run_at_the_call() {
    copier 1/OLD/ITEM/2/4 2/NEW/ITEM/2 >p.ezy
    stops() {
        exits 1 hwrun p.ezy --tape 1=-
        holds err "p.ezy:$1: OLD: $2"
    }
    echo '1 2' | itemtape OTHER 1 FF | stops 3 'the tape has no such file'
    echo '1 2 3' | itemtape OLD 1 FF | stops 5 'a record does not hold whole items'
    seq 400 | xargs | itemtape OLD 1 FF | stops 5 'a record is too long'
    echo '1 2' | itemtape OLD 1 1 | stops 5 'the file goes on to another reel'
    seq 60 | xargs -n 2 | itemtape OLD 1 FF >old.htap
    tapehurt pair:4 <old.htap | stops 5 'a record has wrong orthowords'
    # The label takes 164 bytes, the file's first record 80 and each of these 68.
    without() {
        head -c $((164 + 80 + 68 * ($1 - 2))) old.htap
        tail -c +$((164 + 80 + 68 * ($2 - 1) + 1)) old.htap
    }
    without 4 4 | stops 5 'a record is missing or repeated'
    without 26 31 | stops 5 'a record is missing or repeated' # hex 19 to 20, as if decimal
    tail -c +165 old.htap | stops 3 'the tape has no label'
}

test_linkage_out_of_turn_is_a_fault() {
    program P 'GO|L,PUT|OUT' 'OUT|L,TAPOUT|2/NEW/GO/1' >p.ezy
    exits 1 hwrun p.ezy
    holds err 'p.ezy:3: NEW: the file is not open'
    program P 'GO|L,OPT|OUT' '|L,GET|OUT/GO' 'OUT|L,TAPOUT|2/NEW/GO/1' >p.ezy
    exits 1 hwrun p.ezy
    holds err 'p.ezy:4: NEW: this linkage call does not suit the descriptor'
}

test_card_fields_are_edited_into_report_fields() {
    program P 'GO|L,GET|CARD/DONE' '|L,PUT|ROW' '|SCH|||GO' 'DONE|L,CLT|PAPER' '|EXIT' \
        'CARD|L,CARDIN|FINIS' '|L,INTEXT|1/9/NAME' '|L,INNUM|10/11/N' '|L,END|CARD' \
        'PAPER|L,REPORT|60' 'ROW|L,LINE|PAPER' '|L,TEXT|1/9/NAME' '|L,DIGITS|11/3/N' \
        '|L,WHOLE|15/11/N' '|L,WHOLE|28/3/N' '|L,MONEY|33/11/N' '|L,MONEY|47/4/N' '|L,END|ROW' \
        'NAME|RESV|2' 'N|RESV|1' >p.ezy
    local numbers='0 7 -7 10 99 -100 999 1000 -9999 10000 99999999999 -12345678901'
    xargs -n 1 <<<"$numbers" | awk '{
        digits = sprintf("%011.0f", $1 < 0 ? -$1 : $1)
        if ($1 < 0) digits = substr("!JKLMNOPQR", substr(digits, 1, 1) + 1, 1) substr(digits, 2)
        printf "NUMBER%03d%s\n", NR, digits
    } END { print "FINIS" }' >deck
    xargs -n 1 <<<"$numbers" | awk '{
        n = $1 < 0 ? -$1 : $1
        s = $1 < 0 ? "-" : " "
        line = sprintf("NUMBER%03d %03d %11.0f%s %3s%s %12.2f%s %5s%s", NR, n % 1000, n, s,
            n < 1000 ? n : "***", s, n / 100, s, n < 10000 ? sprintf("%.2f", n / 100) : "**.**", s)
        sub(/ +$/, "", line)
        print line
    } END { printf "\n\f" }' >expected
    hwrun p.ezy --cards deck | diff - expected
}
