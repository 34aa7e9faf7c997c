# Running an IBM 1401 program both ways. What is compared is the lines printed, the cards punched,
# and how the run ends.

as_compared() {
    tr -d '\f' | tr '\r' '\n' | sed 's/ *$//' | { grep -a . || true; }
}

# on_simh DECK: with switches B and F on.
on_simh() {
    rm -f simh.*
    printf '%s\n' 'set cpu oldconversions' 'd ssb 1' 'd ssf 1' "at cdr $1" 'at lpt simh.print' \
        'at cdp simh.punch' 'at mt1 simh.1' 'at mt2 simh.2' 'boot cdr' quit >simh.ini
    timeout 10 i1401 simh.ini </dev/null >simh.log
    as_compared <simh.print
    as_compared <simh.punch
    if grep -q 'HALT instruction' simh.log; then
        echo halt
    elif grep -q 'Card reader empty' simh.log; then
        echo empty
    else
        echo stop
    fi
}

# converted PROGRAM [OPTION...]
converted() {
    local status=0
    hwrun --switch 2 --switch 6 --max-steps 20000000 --punch converted.punch "$@" \
        >converted.print 2>converted.log || status=$?
    as_compared <converted.print
    as_compared <converted.punch
    case $status in
    0) grep -q 'reader empty' converted.log && echo empty || echo halt ;;
    1) echo stop ;;
    *) cat converted.log ;;
    esac
}
