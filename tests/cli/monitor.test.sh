# shellcheck source=tests/cli/easy_cards.sh
source "$ROOT/tests/cli/easy_cards.sh"

JOB=$ROOT/corpora/h400/stock-run

# stock_run RUN-TAPE STOCK-TAPE [OPTION...]
stock_run() {
    hwrun --boot tape "$1" --tape 1="$2" --cards "$JOB/cards.txt" "${@:3}"
}

test_the_jobs_tapes_are_what_its_sources_make() {
    hwlib new "$JOB"/{cardin,update,report}.ezy | hwlib select - CARDIN UPDATE REPORT |
        cmp - "$JOB/run.htap"
    itemtape STOCK 1 FF <"$JOB/stock.txt" | cmp - "$JOB/stock.htap"
}

test_mendable_damage_to_every_record_leaves_the_report_the_same() {
    for kind in bit bits burst dead; do
        tapehurt --seed 2 $kind:all <"$JOB/run.htap" >run
        exits 0 tapemend run
        tapehurt $kind:all <"$JOB/stock.htap" >stock
        exits 0 stock_run run stock --verbose --console console --tape-out 3=new
        cmp out "$JOB/expected.txt"
        cmp console "$JOB/expected-console.txt"
        holds err 'run:record 9, '
        holds err 'stock:record 4, offset 468: orthocorrection'
        exits 0 tapecheck new
    done
}

# It learns only from the records before, so it may refuse what tapemend would mend.
test_the_monitor_mends_rightly_and_nothing_that_tapemend_refuses() {
    local mended=0 refused=0
    for kind in bit burst dead noisy lost gained flag pair three long unmarked; do
        for seed in 1 2 3; do
            tapehurt --seed $seed $kind:4 <"$JOB/stock.htap" >stock
            if stock_run "$JOB/run.htap" stock >report 2>/dev/null; then
                cmp report "$JOB/expected.txt"
                exits 0 tapemend stock
                mended=$((mended + 1))
            else
                exits 1 stock_run "$JOB/run.htap" stock
                lacks err 'LOAD REPORT'
                refused=$((refused + 1))
            fi
        done
    done
    ((mended >= 9 && refused >= 9))
}

test_no_program_starts_from_a_run_tape_that_cannot_be_mended() {
    tapehurt long:30 <"$JOB/run.htap" >run
    exits 1 stock_run run "$JOB/stock.htap"
    holds err 'run:record 30'
    lacks err LOAD
}

test_a_program_may_serve_its_own_read_errors() {
    program P '18|TAC|A)MINE' 'GO|RDT|1000|1' '|EXIT' >p.ezy
    tapehurt bit:1 <"$JOB/stock.htap" >stock
    exits 0 hwrun p.ezy --tape 1=stock
    holds err MINE
    lacks err orthocorrection
}

test_progress_is_typed_as_programs_and_segments_are_loaded() {
    cards '|PROGRAM|P' '|SEGMENT|P|A' 'GO|TSN|A)LEFT|1|2000' '|L,RDSEG|B' 'GO|BEGIN' \
        '|SEGMENT|P|B' 'GO|TAC|2000' '|EXIT' 'GO|BEGIN' >deck.ezy
    program Q 'GO|TAC|2000' '|EXIT' >>deck.ezy
    hwasm --to tape deck.ezy -o run
    for model in h400 h1400; do
        same "$(typed -m $model --boot tape <run)" \
            'LOAD P A LOAD P B LEFT EXIT P LOAD Q MAIN 00000000 EXIT Q END OF RUN'
    done
    same "$(typed --boot tape run --set program=p --set segment=b)" \
        'LOAD P B 00000000 EXIT P END OF RUN'
    exits 2 hwrun --boot tape run --set program=R
    hwlib new run | hwlib delete - P/B >master
    exits 1 hwrun --boot tape master
    holds err 'program P has no segment B'
}

test_dumps_on_request_leave_the_tape_where_it_was() {
    program P 'GO|RDT|1000|1' '|RDT|1000|1' '|L,TDUMP|1/1' '|RDT|1000|1' '|L,DUMP|1001/5' \
        '|L,DUMP|*/9' '|EXIT' >p.ezy
    echo '451494596 1 2 3 4' | itemtape F 1 FF >file
    exits 0 hwrun p.ezy --tape 1=file
    same "$(head -n 3 out | cut -c1-39)" "$(printf '%s\n' 'DUMP OF TAPE 1 AT 0302' \
        'RECORD 1, 13 WORDS' '0001  6004000000200000 2615151515151515')"
    same "$(tail -n 5 out | tr -s ' ')" "$(printf '%s\n' 'MEMORY DUMP AT 0304' \
        "1001 0000212122242626 0000000000000001 0000000000000002 0000000000000003 00AABDFF$(printf %08d 1 2 3)" \
        '1005 0000000000000004 00000004' 'MEMORY DUMP AT 0305' '4095 0000000000000000 00000000')"
}

test_the_operator_may_ask_for_dumps_at_each_exit() {
    { sayer ONE && sayer TWO; } | hwasm --to tape -o run
    tapehurt pair:3 <"$JOB/stock.htap" >stock
    exits 0 hwrun --boot tape run --tape 1=stock --set exit-dump=302:1 --set exit-dump-tape=1
    same "$(awk '$1 == "0302" { print $3 }' out | xargs)" 'ONE TWO'
    same "$(grep -c 'RECORD 3, 18 WORDS, WITH WRONG ORTHOWORDS' out)" 2
    for setting in exit-dump=302 exit-dump=x:1 exit-dump=40000:1 exit-dump-tape=16; do
        exits 2 hwrun --boot tape run --set $setting
    done
}

test_a_data_tape_is_not_taken_for_a_run_tape() {
    exits 2 hwrun --boot tape "$JOB/stock.htap"
    holds err 'a labelled tape, but no run tape'
}

test_a_run_tape_that_lacks_a_record_or_has_none_is_refused() {
    for kind in drop repeat; do
        tapehurt $kind:12 <"$JOB/run.htap" >run
        exits 1 stock_run run "$JOB/stock.htap"
        holds err 'run:record 1'
        lacks err LOAD
    done
    exits 2 hwrun --boot tape /dev/null
}
