# The rates in docs/wiring.md: of REELS reels of 100-200 cards, every other one labelled, how many
# draw an alarm when rightly wired, and what becomes of them when miswired by chance.

# shellcheck source=tests/cli/card_reels.sh
source "$ROOT/tests/cli/card_reels.sh"

alarmed() {
    [[ $(tapecheck "$1" 2>&1) == *'--rewire'* ]]
}

# outcome: whether the wiring that is found for `bad` makes `true` of `clean`, which lacks its wear.
outcome() {
    local flags
    tapemend --rewire bad -o mended 2>told || (($? == 1))
    flags=$(sed -n "s/.*: rewired: the wiring '\([^']*\)'.*/\1/p" told)
    # shellcheck disable=SC2086 # several words
    if [[ -z $flags ]]; then
        echo left
    elif cmp -s <(tapeconv $flags clean) true; then
        echo restored
    else
        echo wrong
    fi
}

reels=${REELS:-24}
for kind in source data print prose; do
    for share in 0 3 15; do
        declare -A count=([alarms]=0 [noticed]=0 [restored]=0 [left]=0 [wrong]=0)
        for ((seed = 1; seed <= reels; seed++)); do
            cards=$((100 + seed * 29 % 101))
            card_reel $kind $cards $seed | if ((seed % 2)); then cat; else without_labels $cards; fi >true
            tapehurt --seed $seed {bits,dead,unmarked,lost}:$share% <true >worn
            miswire --seed $seed any <worn >bad
            miswire --seed $seed any <true >clean
            if alarmed worn; then ((++count[alarms])); fi
            if alarmed bad; then ((++count[noticed])); fi
            result=$(outcome)
            ((++count[$result]))
        done
        report "$kind, 4 x $share% worn: alarms; noticed, restored, wrong" \
            "${count[alarms]}; ${count[noticed]}, ${count[restored]}, ${count[wrong]} of $reels" \
            '0; 22 of 24, none wrong'
    done
done
