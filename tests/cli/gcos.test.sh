# GCOS, with modules and libraries of our own.
# shellcheck disable=SC2016 # control cards begin with a dollar

# shellcheck source=gcos_library.sh
source "$ROOT/tests/cli/gcos_library.sh"
export XDG_STATE_HOME=$PWD/state
FINI='MME GEFINI'

# runs STATUS OPTION...: runs job.txt with the library of all modules so far.
runs() {
    local status=$1 names
    shift
    names=(*.module)
    library "${names[@]%.module}" >lib
    exits "$status" hwrun --system lib job.txt "$@"
}

shows() {
    same "$(tr -d '\f' <out | tr '\n' ' ')" "$* "
}

# A "compiler" that copies a block of its cards to B*, and finds fault with a first card of ERROR.
make_compiler() {
    module GMAP "$MACROS" 'IO RDIC,G*,320|IO WDIC,B*,320|SAY 2,(COMPILED),0|LDA BUF+2|CMPA =6HERROR ' \
        "TNZ *+3|LDQ =O10000,DU|MME GERETS|$FINI"
    module GELOAD "$MACROS" "IO RDIC,B*,320|IO RDIC,B*,320|SAY 1,LOADED,0|$FINI"
}

test_an_activity_starts_with_its_prefix_memory_and_switches() {
    module PREFIX "SBAR 1024|LDQ 0,DL|MME GESETS|STQ 1025|$FINI"
    job '$SNUMB AB123' '$IDENT WHO,WHAT' '$SET 20,21' '$PROGRAM PREFIX' '$PROGRAM PREFIX,DUMP,ON2' \
        '$LIMITS ,5K' '$SET /21,35' '$ENDJOB' >job.txt
    runs 0 --switch 34 --dump 32:6 --dump 66:2 --dump 2000:2
    shows 000022001000 475125263167 000000000000 000000000000 022122010203 022000011777 \
        663046736630 216320202020 000012000000 402000100003
    holds err 'normal end of the job'
}

test_compilers_gather_their_decks_and_orders_for_the_loader() {
    make_compiler
    job '$OPTION NOMAP' '$GMAP' FIRST '$GMAP NDECK' SECOND '$EXECUTE' '$FILE A1,X1R,3R' >job.txt
    runs 0 --dump 2002:1 --file-out 'R*=orders'
    shows COMPILED COMPILED LOADED 622523464524
    same "$(<orders)" "$(job '$OPTION NOMAP' '$SOURCE' '$SOURCE' '$EXECUTE' '$FILE A1,X1R,3R' | sed 's/ *$//')"
}

test_a_compiler_s_errors_cancel_execution_and_fail_the_job() {
    make_compiler
    job '$GMAP' ERROR '$GMAP' SOUND '$EXECUTE' >job.txt
    runs 1
    shows COMPILED COMPILED
    holds err 'activity 1 (GMAP, card 1): it reports errors, so nothing is executed'
    job '$GMAP' ERROR >job.txt
    runs 1
    holds err 'activity 1 (GMAP, card 1): it reports errors'
}

test_after_an_abort_only_compilers_run_until_a_break() {
    make_compiler
    module BAD "$MACROS" 'LDX0 WRAP,DU|STX0 23|LDQ =6H0000XY|MME GEBORT' "WRAP:SAY 2,(WRAPPED UP),0|$FINI"
    module HELLO "$MACROS" "SAY 1,HELLO,0|$FINI"
    job '$PROGRAM BAD' '$PROGRAM HELLO' '$GMAP' CARD '$EXECUTE' '$BREAK' '$PROGRAM HELLO' >job.txt
    runs 1
    shows WRAPPED UP COMPILED HELLO
    holds err 'job.txt: activity 1 (BAD, card 1): abort (GEBORT) with code XY at address 000103'
}

test_control_cards_choose_the_next_activity() {
    local name
    for name in A B C D; do
        module $name "$MACROS" "SAY 1,$name,0|$FINI"
    done
    module BAD 'DRL'
    job '$SET 18' '$IF 18*19+/18,ONE' '$PROGRAM A' '$IF 19+18*/20,ONE' '$PROGRAM B' '$ONE.' '$PROGRAM BAD' \
        '$IF ABORT,TWO' '$PROGRAM B' '$TWO.' '$PROGRAM C' '$GOTO ENDJOB' '$PROGRAM D' >job.txt
    runs 1
    shows A C
    holds err 'activity 3 (BAD, card 7): abort with code F3: derail at address 000100'
}

test_each_abort_has_its_code() {
    local code program
    while read -r code program; do
        module P "$MACROS" "${program%% => *}|$FINI"
        job '$PROGRAM P' '$LIMITS ,2K,,2' '$FILE A1' >job.txt
        runs 1
        holds err "activity 1 (P, card 1): abort with code $code: ${program#* => }"
    done <<'TABLE'
F0 AOS 2048 => a store beyond the activity's memory ($ LIMITS), at address 004000
F0 TRA 5000 => a transfer beyond
F2 LBAR 0 => command fault
F7 OCT 0 => illegal operation code 000
F9 LDA =O377777777777|ADA 1,DL => overflow
I0 DIV 0,DL => divide check
I1 MME GEROUT => MME GEROUT is not simulated
I1 MME 99 => MME 99 is no service
I3 IO RDIC,ZZ,1 => the activity has no file ZZ
I6 MME GEENDC => GEENDC outside a courtesy call
K6 IO RTB,A1,1 => file A1 is on disc, which has no command 05
M2 MME GECALL|BCI 1,NOBODY|OCT 0,0 => the module NOBODY is in no library
M4 MME GECALL|BCI 1,P|ZERO 2047|ZERO => the module P does not fit
X2 IO RTYP,T*,1 => it waits for the operator's answer
0> SAY 1,A,0|SAY 1,B,0|SAY 1,C,0 => the lines of $ LIMITS are exhausted
TABLE
    shows A B
}

test_a_time_limit_aborts_the_activity_and_max_steps_the_run() {
    module LOOP "$MACROS" 'SAY 1,BEGUN,0|MLR|ADSC9 1024,0,4095|ADSC9 1024,0,4095|TRA *-3'
    job '$PROGRAM LOOP' '$LIMITS 1' >job.txt
    runs 3 --max-steps 1000
    shows BEGUN
    module LOOP 'TRA *'
    runs 1 --stats
    holds err 'abort with code I8'
    holds err '36000000 instructions'
}

test_gecall_relocates_and_verifies_a_module() {
    RELOCATION=540000000000 module PART 'TRA 0,1|ZERO *,*+1'
    module MAIN 'EAX1 ON|MME GECALL|BCI 1,PART|ZERO 1024|ZERO ON|ON:STAQ 1026' \
        "MME GECALL|BCI 1,NOBODY|ZERO 0,*+2|ZERO|STQ 1028|$FINI"
    job '$PROGRAM MAIN' >job.txt
    runs 0 --dump 2000:5
    shows 001700710011 002001002002 002000000002 002000000000 000000000063
    unhex 0001 | dd of=lib bs=8 seek=$(($(stat -c %s lib) / 8 - 2)) conv=notrunc status=none
    exits 1 hwrun --system lib job.txt
    holds err 'abort with code M6: the module PART has a bad checksum'
    exits 1 gcoslib lib
    holds out 'PART         26       2  000100  000100  has a bad checksum'
    exits 1 mediascan --verify lib
    holds err 'PART has a bad checksum'
}

test_a_saved_module_is_restored_and_makes_a_library_of_the_job_s_own() {
    module MAKER 'LDQ =6H0000LB|ANQ =O7777,DL|MME GESAVE|BCI 1,CHILD|ZERO KID,3|ZERO KID,KID-64' \
        'MME GERSTR|BCI 1,CHILD|ZERO|ZERO' "KID:LDA 7,DL|STA 1024|$FINI"
    module CHILD 'DRL'
    job '$PROGRAM MAKER' '$FILE LB,X1R,1R' >job.txt
    runs 0 --file-out LB=own --dump 2000:1
    shows 000000000007
    same "$(octal_words own | sed -n '1p;3,4p;68,71p' | tr '\n' ' ')" \
        '000001000000 233031432420 000000000001 233031432420 000100000100 000000000001 002100000003 '
    job '$PROGRAM CHILD' >job.txt
    runs 0 --file '**=own' --dump 2000:1
    shows 000000000007
}

test_a_linked_file_moves_by_blocks_and_is_saved_for_a_later_activity() {
    module WRITE "$MACROS" "DUP 5,3|AOS BUF|MME GEINOS|WDIC|ZERO FC,DCW|ZERO" \
        "$FINI|FC:BCI 1,0000A1|DCW:IOTD BUF,2"
    module READ "$MACROS" 'IO (FSR 2),B1,1|IO (BSR 1),B1,1|IO RDIC,B1,1|LDA BUF|STA 1002|IO RDIC,B1,400' \
        "LDAQ 1000|STAQ 1004|IO RDIC,B1,1|LDQ =6H0000B1|MME GEFADD|STA 1003|$FINI"
    job '$PROGRAM WRITE' '$FILE A1,X1S,2L' '$PROGRAM READ' '$FILE B1,X1R' >job.txt
    runs 0 --dump 1750:1 --dump 1752:4 --dump 2000:1
    shows 570000000000 000000000002 611000400030 400000000000 002500040120 000000000003
}

test_a_random_file_is_reached_by_sector_and_grows() {
    module P 'MME GEINOS|SDIA|ZERO FC,SEEK|WDIC|ZERO FC,OUT|ZERO|AOS WHERE' \
        "MME GEINOS|SDIA|ZERO FC,SEEK|RDIC|ZERO FC,IN|ZERO|$FINI" \
        'FC:BCI 1,0000RF|WHERE:DEC 70|SEEK:IOTD WHERE,1|OUT:IONTP 0,65|IOTD FC,1|IN:IOTD 1024,3'
    job '$PROGRAM P' '$FILE RF,X1R,1R' >job.txt
    runs 0 --dump 2000:3 --file-out RF=kept
    shows 000000000000 000000005126 000000000000
    same "$(octal_words kept | grep -vn '^0*$')" "$((71 * 64 + 2)):000000005126"
}

test_courtesy_calls_run_in_turn_and_give_the_registers_back() {
    module P "LDA 5,DL|MME GEINOS|REW|ZERO FC|ZERO 0,ONE|STA 1026|$FINI" \
        'ONE:MME GEINOS|REW|ZERO FC|ZERO 0,TWO|LDA 1,DL|STA 1024|MME GEENDC' \
        'TWO:LDA 1024|ADA 1,DL|STA 1025|MME GEENDC|FC:BCI 1,0000A1'
    job '$PROGRAM P' '$FILE A1' >job.txt
    runs 0 --dump 2000:3
    shows 000000000001 000000000002 000000000005
}

test_memory_and_files_are_asked_for_described_and_given_back() {
    module P 'MME GEMORE|ZERO 0,3|DRL|SBAR 2048|MME GEMORE|ZERO 1,0|AOS 2049|LDQ CODE|ORQ 1,DU' \
        'MME GEMORE|ZERO 2,3|DRL|LDA CODE|STA 2056|LDQ 2060,DU|MME GEFCON|MME GEINFO|ZERO|ZERO LIST,1' \
        'MME GERELS|ZERO 1|CODE:BCI 1,0000NW|LDQ CODE|MME GEFADD|STQ 2051' \
        'LDA LAST|STA 1088|LDQ 1024,DU|LDA 64,DU|MME GEMREL' "LAST:$FINI|LIST:ZERO 2050,14"
    job '$PROGRAM P' '$LIMITS ,2K' >job.txt
    runs 0 --dump 2000:4 --dump 2005:3 --dump 2014:1
    shows 000012000000 000000000001 000067000000 000000000000 000014000016 000000000000 000000400000 \
        000000004600
}

test_sysout_edits_lines_and_gathers_each_report() {
    module P "$MACROS" 'SAY 2,(A?B!!!C!2XX),5|SAY 1,(OTHER),1|SAY 2,(D!JE!/F!0),5|SAY 1,(_! ),5' \
        "SAY 1,G,5|$FINI"
    job '$PROGRAM P' >job.txt
    runs 0 --file-out 'P*=kept'
    same "$(<out)" $'AB!C\n\nD        EF\r_\n\fG\n\fOTHER'
    same "$(<kept)" $'AB!C\n\nOTHER\nD        EF\r_\n\fG'
}

make_copier() {
    module COPY "$MACROS" "LOOP:IO RDIC,IN,320|LDA 1000|CANA =O170000,DU|TNZ *+10|IO WDIC,OT,320|TRA LOOP|NOP|$FINI"
}

test_files_are_given_and_kept_as_text_or_words() {
    make_copier
    job '$PROGRAM COPY' >job.txt
    { seq 40 && printf 'lower\n%0100d  \n' 7; } >text
    runs 0 --file IN=text --file-out OT=copy
    same "$(<copy)" "$(tr '[:lower:]' '[:upper:]' <text)"
    runs 0 --file in=text --file-out ot=stored --set files=words
    same "$(octal_words stored | sed -n '1,3p;321p' | tr '\n' ' ')" '000001000473 000016000200 012020202020 000002000477 '
    runs 0 --file IN=stored --file-out OT=again
    cmp copy again
    seq 3 | deckconv --code ge --to cbn -o deck
    runs 0 --file IN=deck --file-out OT=-
    shows 1 2 3
    unhex 123456789abcdef012 >packed
    runs 0 --file IN=packed --file-out OT=copy
    same "$(octal_words copy | head -n 3 | tr '\n' ' ')" '044321263611 527467570022 000000000000 '
    runs 1 --file IN=packed --file-out OT=copy --set files=text
    holds err 'file OT is not records of text'
}

test_data_comes_from_the_deck_or_from_cards() {
    make_copier
    job '$PROGRAM COPY' '$DATA IN,,COPY' ONE '$GMAP' '$ENDCOPY' '$DATA IN' TWO >job.txt
    echo THREE >more.txt
    runs 0 --file-out OT=- --cards more.txt
    shows ONE '$      GMAP' TWO THREE
}

test_a_file_that_is_idle_missing_or_faulty_is_reported() {
    make_copier
    echo CARD >text
    job '$PROGRAM COPY' '$PRMFL IN,R,S,USER/DATA' >job.txt
    runs 1 --file-out OT=copy
    holds err 'the permanent file USER/DATA has to be given, with --file IN=FILE'
    holds err 'the job did not write file OT'
    runs 0 --file IN=text --file XX=text --file-out OT=copy
    holds err 'warning: the job did not read file XX'
    runs 2 --file INN=text
    holds err 'INN is no file code'
    printf 'A\nB~\n' >text
    runs 2 --file IN=text
    holds err 'text:2:2:'
}

test_tapes_have_seven_or_nine_tracks_and_scratch_reels_have_labels() {
    local card bytes
    module P "$MACROS" 'IO RTB,TP,14|IO RTB,TP,14|LDA 1000|STA 1002|IO REW,TP,1|IO WTB,TP,4|IO WEF,TP,1' "$FINI"
    module Q "$MACROS" "IO RTB,TP,14|$FINI"
    while read -r card mark bytes; do
        job '$PROGRAM P' "\$$card TP,X2D,,12345" >job.txt
        runs 0 --dump 1752:1 --tape-out 2=reel.tap
        shows "44${mark}00000000"
        same "$(hex reel.tap | cut -c 9-$((8 + ${#bytes})))" "$bytes"
        job '$PROGRAM Q' '$TAPE TP,X1D' >job.txt
        runs 0 --dump 2000:4 --tape 1=reel.tap
        shows 272520200600 002022634320 202020202020 200102030405
    done <<'TABLE'
TAPE7 17 171510100600
TAPE9 23 5d5410180010
TABLE
}

test_the_operator_is_asked_and_answers() {
    module P 'MME GEINOS|OCT 130000000002|ZERO FC,ASK|RTYP|ZERO FC,HEAR|ZERO' \
        "$FINI|FC:BCI 1,0000T*|ASK:IOTD TEXT,2|HEAR:IOTD 1024,2|TEXT:BCI 2,!1READY!!?!1"
    job '$PROGRAM P' >job.txt
    echo yes >answer
    runs 0 --keyboard answer --dump 2000:1
    shows 702562202020
    holds err 'READY?'
}

test_a_faulty_deck_is_refused_before_anything_runs() {
    local cards message
    module P "$MACROS" "SAY 1,RAN,0|$FINI"
    while IFS='|' read -r message cards; do
        IFS='|' read -ra cards <<<"$cards"
        job '$PROGRAM P' "${cards[@]}" >job.txt
        runs 1
        holds err "job.txt:$message"
        lacks out RAN
    done <<'TABLE'
2: $ SELECT is not simulated|$SELECT A/B
2: $ COBOL needs the module COBOL, which no library|$COBOL
2: $ FILE needs a file code|$FILE A
2: X1Q is no logical unit|$FILE A1,X1Q
2: a file's size is up to|$FILE A1,X1,3Z
2: $ LIMITS takes|$LIMITS ,300K
2: $ SET takes switches|$SET 36
2: $ IF takes ABORT|$IF 18*,A
2: no card `$      A.` follows|$GOTO A
2: $ FUTIL follows no activity that reads it|$FUTIL A1,A2
3: the deck ends before $ ENDCOPY|$DATA IN,,COPY|CARD
3: a card follows $ ENDJOB|$ENDJOB|CARD
3: this card belongs to no activity|$BREAK|CARD
2:2: '~' has no punch|A~
TABLE
}

test_a_job_is_the_same_however_it_was_saved() {
    make_copier
    job '$PROGRAM COPY' '$DATA IN' CARD '$ENDJOB' >clean
    { printf '\xef\xbb\xbf' && sed 's/$/  \r/' clean | tr '[:upper:]' '[:lower:]' && echo; } >job.txt
    runs 0 --file-out OT=-
    shows CARD
    deckconv --code ge --to simh clean -o job.txt
    runs 0 --file-out OT=-
    shows CARD
}

test_options_that_cannot_apply_are_refused() {
    local option
    module P "$FINI"
    job '$PROGRAM P' >job.txt
    for option in --model=ge635 --start=100 --language=gmap --library=job.txt --set=unresolved \
        --set=files=words --listing=listing --system=job.txt; do
        runs 2 "$option"
    done
    gmap "$FINI" >program
    exits 2 hwrun --file IN=job.txt program
    holds err 'the ge635 has no GCOS (--file)'
}

test_without_a_system_a_compiler_says_what_it_needs_and_a_program_has_the_services() {
    job '$COBOL' '       IDENTIFICATION DIVISION.' '$EXECUTE' >job.txt
    exits 1 hwrun -m h6000 job.txt
    holds err 'job.txt:1: error: $ COBOL is not simulated here: it needs Honeywell'
    same "$(wc -l <err)" 1
    gmap "$MACROS" "IO RDIC,IN,320|IO WDIC,OT,320|SAY 1,DONE,0|$FINI" >program
    exits 0 hwrun -m h6000 program --file IN=job.txt --file-out OT=copy
    shows DONE
    same "$(<copy)" "$(sed 's/ *$//' job.txt)"
}

test_a_folder_of_components_is_one_library() {
    module P "$MACROS" "SAY 1,FOUND,0|$FINI"
    job '$PROGRAM P' >job.txt
    mkdir folder
    # The module lies in the second component, past the zeros that the first is short of.
    words 0 1 472020202020 776000 >folder/0.9
    library P | tail -c +33 >folder/1.9
    exits 0 hwrun --system folder --save-job saved job.txt
    shows FOUND
    exits 0 hwbatch saved
    holds out '# 1 passed'
    exits 0 mediascan --verify folder/0.9
    holds out 'library gcos-modules'
    holds out framing-only
    mv folder/1.9 folder/2.9
    exits 2 hwrun --system folder job.txt
    holds err folder/1.9
}

test_a_job_with_files_is_saved_traced_and_debugged() {
    make_copier
    echo CARD >text
    job '$PROGRAM COPY' '$PROGRAM COPY' >job.txt
    runs 0 --file IN=text --file-out OT=copy --save-job saved
    exits 0 hwbatch saved
    echo OTHER >saved/text
    exits 1 hwbatch saved
    runs 0 --file IN=text --file-out OT=copy --trace
    same "$(grep -c '^000032  MME GECALL' err)" 2
    printf '%s\n' 'break 32' continue 'examine 36' 'registers AR7' continue >script
    runs 0 --file IN=text --file-out OT=copy --debug-script script
    cat out err >all
    holds all 020000000001
    holds all AR7
}

test_a_module_is_taken_out_for_the_disassembler() {
    module P "LXL3 5,DL|MLR (1),,20|ADSC6 -1,2,3,4|ADSC9 T,0,4|$FINI|T:DEC 9"
    library P >lib
    exits 0 gcoslib lib
    same "$(tail -n 1 out)" 'P             4       6  000100  000100'
    gcoslib lib p | hwdis >out
    holds out 'LXL3    5,DL'
    holds out 'MLR     (1),,20'
    holds out 'ADSC6   -1,2,3,4'
    holds out 'ADSC9   L00105,0,4'
    exits 2 gcoslib lib Q
    holds err 'there is no member Q'
    exits 2 gcoslib --all lib
}

# One deck, with the SYMDEFs A and B and a SYMREF whose entry tells where its own deck lies.
test_a_subroutine_is_taken_out_for_the_loader() {
    local blanks=202020202020 n zeros=()
    for n in {1..320}; do zeros[n]=0; done
    {
        words 355121454355 212020202020 222020202020 770000000010 777777777777 "${zeros[@]:1:315}"
        words 600500000000 532020202020 204622412523 632020202020 $blanks{,,,,,,,,,,} "${zeros[@]:1:9}"
        words 405507000001 273567606226 6 212020202020 0 222020202020 1 232020202020 135 "${zeros[@]:1:15}"
        words 600500000000 532020202020 202442254524 $blanks{,,,,,,,,,,,} "${zeros[@]:1:9}"
    } >lib
    exits 0 gcoslib lib
    same "$(tail -n 1 out)" 'A           320      3'
    gcoslib lib B | hwasm --map map -o object
    holds map 'SECONDARY    B'
    holds map 'UNRESOLVED     C'
    exits 0 mediascan --verify lib
    holds out 'library gcos-decks'
}

test_the_635_refuses_the_later_instructions_by_name() {
    gmap "LXL3 5,DL|$FINI" >program
    exits 1 hwasm program
    holds err 'LXL3 is no operation of the GE-635; it needs -m h6000'
    gmap "OCT 100400|$FINI" >program
    exits 1 hwrun -m ge635 program
    holds err 'illegal operation code 100 (MLR needs -m h6000)'
    gmap "LDA 0|OCT 235100" >program
    exits 1 hwrun -m ge635 program
    holds err 'illegal tag for LDA (SCR and address registers need -m h6000)'
}

# Appendix A: LDA, STA, ALS, MPY and MME take 3, 3.5, 2, 7 and 3 microseconds on the 625.
test_the_625_has_its_own_times() {
    gmap "RPT 0,0|LDA 0,1|DUP 3,100|STA 1024|ALS 1|MPY 1024|$FINI" >program
    exits 0 hwrun -m ge625 --stats program
    holds err '0.002023 seconds on the original ge625'
    exits 0 hwrun -m ge635 --stats program
    holds err '0.001594 seconds on the original ge635'
}
