# Bridge and Easytran. SIMH's i1401 says what a 1401 would do.

# shellcheck source=ibm1401.sh
source "$ROOT/tests/cli/ibm1401.sh"
CORPUS=$ROOT/corpora/liberator

# autocoder 'LABEL:OPERATION OPERANDS'...: the cards. A label and its colon may be left out.
autocoder() {
    local card label
    for card in "$@"; do
        label=
        if [[ $card =~ ^([A-Z0-9.\)]*):(.*) ]]; then
            label=${BASH_REMATCH[1]} card=${BASH_REMATCH[2]}
        fi
        [[ $card == *' '* ]] || card+=' '
        printf '     %-10s%-5s%s\n' "$label" "${card%% *}" "${card#* }"
    done
}

# prints EXPECTED CARD...: a program of those cards, from S to a halt.
prints() {
    autocoder 'S:NOP' "${@:2}" 'H S' 'END S' >program
    exits 0 hwrun program
    same "$(cat out)" "$1"
}

# refused MESSAGE CARD...
refused() {
    autocoder 'S:NOP' "${@:2}" 'H S' 'END S' >program
    exits 1 hwasm program
    holds err "$1"
}

agrees_on_seeds() {
    local seed form
    for seed in "$@"; do
        ibmgen "$seed" deck >random.cd
        ibmgen "$seed" source >random.aut
        on_simh random.cd >expected
        for form in random.cd random.aut; do
            converted "$form" | diff expected - || fail "seed $seed, $form"
        done
        cat expected >>all
    done
    (($(wc -l <all) > 20 * $#))
}

test_random_programs_do_what_they_do_on_simh() {
    # shellcheck disable=SC2046 # a word for each seed
    agrees_on_seeds $(seq "${SEEDS:-12}")
}

test_a_tape_is_the_one_that_simh_writes() {
    {
        head -n 1 "$CORPUS/primes/program.cd"
        printf '%-39s%s1040\n' 'A 12"' L005504,502504N000000N000000 \
            'L%U1500WM%B1500WU%U1M.N' L023422,408416,421422N000000
        printf '%39s/400080\n' ''
    } >deck
    on_simh deck >/dev/null
    exits 0 hwrun --tape-out 1=tape --tape-format tap deck
    (($(wc -c <tape) > 20))
    cmp tape simh.1
}

test_bcd_tape_has_even_parity_and_binary_odd() {
    autocoder 'S:WT 1,R-2' 'WTB 1,R-2' 'WTM 1' 'H S' 'R:DCW @A13@' 'DCW @"@' 'END S' >program
    exits 0 hwrun --tape-out 1=tape --tape-format p7b program
    [[ $(hex tape) == f14103b101438f* ]]
    {
        head -n 1 "$CORPUS/primes/program.cd"
        printf '%-39s%s1040\n' 'M%U1201RM%B1211R2.N' L019418,408416,417418N000000
        printf '%39s/400080\n' ''
    } >deck
    printf '%s\n' 'set cpu oldconversions' 'at cdr deck' 'at lpt print' 'set mt1 format=p7b' \
        'at mt1 tape' 'boot cdr' quit >simh.ini
    timeout 10 i1401 simh.ini </dev/null >simh.log
    [[ $(cat print) == A13*A13* ]]
}

test_the_corpus_decks_do_what_they_do_on_simh() {
    local deck
    for deck in "$CORPUS"/*/program.cd; do
        same "$(converted "$deck")" "$(on_simh "$deck")"
    done
}

# Its cards count, compare and clear, and leave indicators on for the program.
test_a_loader_is_run_whatever_it_does() {
    {
        head -n 1 "$CORPUS/primes/program.cd"
        printf '%-39s%s1040\n' 999 L003203N000000N000000N000000 002 A003203L003206N000000N000000 \
            Z9Y '#003206M003210H213900N000000' XX L002505/068599N000000N000000 \
            A L001215C215203N000000N000000 \
            'B406Z.B412U.2.N' 'L015414,405406,411412,413414'
        printf '%39s/400080\n' ''
    } >deck
    same "$(converted deck)" "$(on_simh deck)"
    holds converted.print 'Z9Y900 A'
    hwasm -l listing -o object deck
    holds listing '00400  BIN  406,Z'
}

test_the_result_is_a_series_200_program_in_every_form() {
    local job form
    for job in primes/program.cd overlays/program.aut; do
        for form in source cards tape object; do
            hwasm --to "$form" -o "$form" "$CORPUS/$job"
            exits 0 hwrun -m h200 --code 1401 "$form"
            cmp out "$CORPUS/${job%/*}/expected.txt"
        done
    done
}

test_the_translation_can_be_punched() {
    hwasm --to source --library "$CORPUS/invoices/macros.aut" "$CORPUS/invoices/program.aut" |
        deckconv --code h200 --to pcd -o translated
    hwasm -o object translated
    hwrun --code 1401 --cards "$CORPUS/invoices/cards.txt" object | cmp - "$CORPUS/invoices/expected.txt"
}

test_a_punched_deck_is_recognised_too() {
    local job
    for job in primes/program.cd compound-interest/program.sps overlays/program.aut; do
        deckconv --code 1401 --to pcd -o punched "$CORPUS/$job"
        hwrun punched | cmp - "$CORPUS/${job%/*}/expected.txt"
    done
}

test_all_64_characters_are_read_printed_and_punched() {
    local all=' 1234567890#@:>(^/STUVWXYZ'\'',%=\+-JKLMNOPQR!$*];_&ABCDEFGHI?.)[<"'
    { autocoder 'S:SW 1' R 'MCW 64,264' 'MCW 64,164' WP 'H S' 'END S' && echo "$all"; } >program
    exits 0 hwrun --punch punched program
    same "$(cat out punched)" "$all"$'\n'"$all"
}

test_an_invalid_punch_stops_the_run() {
    autocoder 'S:R' 'H S' 'END S' >program
    echo '¢' | deckconv --code 029 --to xml -o cards
    exits 1 hwrun --cards cards program
    holds err 'program:1: a card has an invalid punch'
}

test_tags_and_remarks_are_kept_and_relative_addresses_corrected() {
    {
        echo '     * WHAT IT IS FOR'
        autocoder 'PRINT:B *+8  ROUND THE MOVE' 'MCW WORD,205' 'MCW WORD-2,203' W 'H PRINT' \
            'WORD:DCW @ABCDE@  A CONSTANT' 'END PRINT'
    } >program
    hwasm --to source -o source program
    holds source '* WHAT IT IS FOR'
    grep -q '^       PRINT  B     L00344  *ROUND THE MOVE$' source
    holds source 'L00344 MCW   WORD-2,CORE+203'
    grep -q 'WORD   DCW   @ABCDE@  *A CONSTANT$' source
    same "$(hwrun source 2>/dev/null)" ABC
}

test_the_translation_can_be_maintained() {
    hwasm --to source "$CORPUS/compound-interest/program.sps" |
        sed 's/DCW   104$/DCW   110/; /^  *B     PRINT$/p' >edited
    exits 0 hwrun edited
    same "$(head -n 3 out)" $'   1      1,100.00\n   1      1,100.00\n   2      1,210.00'
}

test_the_listing_has_both_forms_the_flags_and_the_count() {
    autocoder 'S:MCW @B@,SWITCH' 'SWITCH:NOP S' 'CC 3' 'SS 1' 'H S' 'END S' >program
    exits 0 hwasm -l listing -o object program
    holds err 'program:3: warning: the carriage tape has only channel 1'
    holds err 'program:4: warning: no stacker is selected'
    grep -q '^IM  *SWITCH B     OBEY  *340 N333  *2  *SWITCH    NOP  S$' listing
    grep -A 2 '^M  MODIFIED' listing | grep -q 'CARD     2'
    grep -q '^I  INTERPRETED  *1  *20.0%' listing
    hwasm -l listing -o object "$CORPUS/primes/program.cd"
    grep -q '^T  *LL00374 BA    CORE+89,CORE+94,#3B381 .* 374 #089094 .* MA   89,94$' listing
    grep -q '^INSTRUCTIONS  *29$' listing
}

test_constants_literals_and_areas() {
    prints 'AB1K' 'MCW @AB@,202' 'MCW -12,204' W
    prints '201I9I' 'MCW +PLACE,203' 'MCW -ONE,206' W 'PLACE:EQU 201' 'ONE:EQU 1'
    prints '042' 'A +42,SUM#3' 'MCW SUM,203' W
    prints 'A@B' 'MCW TEXT,203' W 'B *+4' 'TEXT:DCW @A@B@'
    prints 'XY' W '202:DCW @XY@'
    prints '1 1  1 1  1' WM 'B GO' 'ORG 201' "AREA:DA 2X4,',G" ' 3,4' 'ORG' 'GO:NOP'
    prints '500' 'MCW +NEXT,203' W 'B NEXT' 'LTORG 401' 'ORG *+X00' 'NEXT:NOP'
    prints 'CBA' 'MCW LAST,203' 'CHAIN 2' W 'B *+4' 'DCW @C@' ' @B@' 'LAST: @A@'
    prints '12' 'SFX A' 'MCW K,201' 'K:EQU 901' '901:DCW 1' 'SFX B' 'MCW K,202' 'K:EQU 902' \
        '902:DCW 2' 'SFX' W
}

test_macros_come_from_a_library_or_from_beside_the_program() {
    autocoder 'TWICE:HEADR' 'B )0J' 'H' ')0J:MCW )01,202' 'MCW )02,204  )0B' W >twice.mac
    prints $'AB\nCDEF' 'TWICE @AB@' 'TWICE  @CD@, @EF@'
    mv twice.mac library
    exits 1 hwrun program
    holds err 'program:2: error: column 16: TWICE is no operation'
    same "$(hwrun --library library program 2>/dev/null)" $'AB\nCDEF'
}

test_a_called_routine_is_brought_in_once() {
    autocoder 'SHOW:SBR 89' 'MCW 1+X1,202' W 'B 2+X1' >sho.mac
    prints $'AB\nCD' 'CALL SHOW,@AB@' 'CALL SHOW,@CD@'
}

test_sps_and_autocoder_may_be_mixed() {
    {
        autocoder 'JOB MIXED' 'S:MCW WORD,202' 'ENT SPS'
        printf '%s\n' '      1      W' '     02WORD  DCW0700   OK' '             ENTAUTOCODER'
        autocoder 'H S' 'END S'
    } >program
    same "$(hwrun program 2>/dev/null)" OK
}

test_errors_name_their_card() {
    refused 'program:2: error: column 21: undefined tag TOTEL; is it TOTAL?' 'B TOTEL' 'TOTAL:NOP'
    refused 'program:2: error: S is already the label of card 1' 'S:NOP'
    refused 'column 23: the index registers are X1 to X3' 'B 0+X4'
    refused 'no second @ ends the text' 'MCW @ABC,201'
    refused "this does not fit the 1401's 16000 positions" 'ORG 15999' 'DCW 12'
    refused 'is defined by itself' 'A:EQU B' 'B:EQU A'
    refused 'a comma and the d character must follow' 'BCE S,201'
    refused 'the field lies beyond the end of its area' 'DA 1X4' ' 3,5'
    autocoder 'LOOP' >loop.mac
    refused 'macros are nested more than 16 deep' LOOP
    head -n 5 "$CORPUS/primes/program.cd" >deck
    exits 1 hwrun deck
    holds err 'deck:5: error: the deck ends before its program is started'
}

test_errors_in_sps_name_their_column() {
    printf '%s\n' '      4START B  START  001' '      7      MCWSTART      START     4' \
        '      4      BU START' '     40LONG  DCW*' '             ENDSTART' >program
    exits 1 hwasm --language sps program
    holds err "program:1: error: column 23: an adjustment's sign belongs here"
    holds err 'program:2: error: column 38: the index registers are 1 to 3'
    holds err "program:3: error: column 14: 'BU' is no operation of SPS"
    holds err 'program:4: error: column 6: a constant has 1 to 32 characters'
}

test_the_limits_are_told() {
    local cards=()
    while ((${#cards[@]} < 40)); do cards+=('EX S'); done
    refused 'program:41: error: a program may have at most 39 EX and XFR cards' "${cards[@]}"
    cards=()
    while ((${#cards[@]} < 140)); do cards+=('ORG 400' 'DS 15000'); done
    refused 'the program declares more than 1000000 positions in all' "${cards[@]}"
    autocoder 'S:M 2500,9000' 'H S' 'N:DCW #1' 'END S' >program
    exits 1 hwrun program
    holds err 'program:1: a field or record is too long'
    exits 1 hwasm -m h120 program
    holds err 'and has 32768 on the h120'
}

test_other_equipment_is_refused_by_name_and_card() {
    refused 'program:2: error: RD: disc storage is not converted' 'RD 400'
    refused 'program:2: error: the inquiry console is not converted' 'MCW %T0,400,W'
    refused 'program:2: error: column binary is not converted' RCB
    refused "GET: IBM's input-output control system is not converted" 'GET FILE'
    {
        head -n 1 "$CORPUS/primes/program.cd"
        printf '%-39s%s\n' 'M%F1500R.N' 'L010409,408409N000000N0000001040' '' /400080
    } >deck
    exits 1 hwrun deck
    holds err 'deck:2: error: 1401 address 400: disc storage is not converted'
}

test_a_stop_names_the_card_or_the_1401_address() {
    autocoder 'S:NOP' 'MCW 50,250' 'H S' 'END S' >program
    exits 1 hwrun program
    holds err 'program:2: an address is invalid or off storage'
    holds err '1401 STOP 00334'
    autocoder 'S:B 900' 'H S' 'END S' >program
    exits 1 hwrun program
    holds err '1401 address 900, interpreted: an instruction has no word mark'
    autocoder 'S:NOP' R 'H S' 'END S' >program
    exits 0 hwrun program
    holds err 'program:2: reader empty'
}

test_traces_and_the_debugger_show_the_card_or_the_1401_address() {
    hwrun --trace "$CORPUS/primes/program.cd" --max-steps 100000 2>trace >/dev/null || true
    holds trace '1401 00393  MCS  89,205'
    holds trace '1401 00393  MCS  89,210'
    holds trace '00338  MCW  496,216'
    printf '%s\n' 'break YEARLY' continue quit >script
    exits 0 hwrun --debug-script script "$CORPUS/compound-interest/program.sps"
    cat out err | grep -q '7YEARLYZA SUM'
}

test_a_store_that_analysis_missed_gives_up_the_translation() {
    prints 'NEW' 'SBR 89,CHANGE+3' 'MCW +B,0+X1' 'CHANGE:MCW A,203' W 'B *+7' 'A:DCW @OLD@' \
        'B:DCW @NEW@'
    holds err 'THE 1401 PROGRAM CHANGED ITSELF. INTERPRETING, 00348'
}

test_switches() {
    { autocoder 'S:R' 'BLC LAST' 'H S' 'LAST:BSS ON,G' 'H S' 'ON:MCW @ON@,202' W 'H S' 'END S' &&
        echo DATA; } >program
    same "$(hwrun --switch 7 program 2>/dev/null)" ON
    same "$(hwrun --switch 6 program 2>/dev/null)" ''
    same "$(hwrun --switch 7 --set switch-a=off program 2>/dev/null)" ''
    exits 2 hwrun --set switch-a=maybe program
}

test_carriage_control() {
    prints $'A\n\n\nA\n\f\nA\rA\n\fA' 'MCW @A@,201' 'CC T' W 'CC A' W 'CC 1' 'CC J' \
        'DCW @2S@' W 'CC 1' W
}

test_tape_is_bcd_with_word_separators_and_marks() {
    autocoder 'S:WTW 1,R-3' 'WTB 1,R-3' 'WTM 1' 'BSP 1' 'RT 1,201' 'BEF END' 'H S' 'END:W' 'RT 1,201' \
        'H S' 'DCW @A @' 'R:DCW @10@' 'DCW @"@' 'END S' >program
    exits 1 hwrun --tape-out 1=tape.mti program
    same "$(cat out)" '("'
    holds err 'program:9: the tape has no more records'
    [[ $(hex tape.mti) == 1d31101d010a??3100010a???? ]]
}

test_a_saved_job_keeps_the_macros_beside_its_program() {
    mkdir src links
    autocoder 'MCW @HELLO@,205' W >src/greet.mac
    autocoder S:NOP GREET 'H S' 'END S' >src/program
    exits 0 hwrun --save-job job src/program
    exits 0 hwrun --save-job src src/program
    mkdir linked
    cp src/program linked
    cp src/greet.mac links
    ln -s ../linked/program links/program
    exits 0 hwrun --save-job linked links/program
    rm -r links
    mv src moved
    local folder
    for folder in job moved linked; do
        exits 0 hwrun $folder/job.xml
        same "$(cat out)" HELLO
    done
}
