# A command that is given the wrong medium names the one that takes it.

test_the_wrong_medium_draws_the_right_command() {
    cp "$ROOT/corpora/h400/payroll/program.ezy" text
    deckconv --to simh text >cards
    deck2tape text >tape
    hwasm text >object
    tar -czf archive text tape
    cp "$ROOT/corpora/h400/payroll/job.xml" job
    cp "$ROOT/docs/images/tapecheck.png" picture
    local command medium advised
    while read -r command advised; do
        for medium in $advised; do
            ! "$command" <"${medium%:*}" >out 2>err || fail "$command took ${medium%:*}"
            grep -q "it looks like .*${medium#*:}" err || fail "$command $medium: $(cat err)"
        done
    done <<'END'
tapecheck text:deck2tape cards:deckconv object:hwrun archive:mediacat job:hwbatch picture:scan2deck
tape2text text:deck2tape picture:scan2deck
deckconv archive:mediacat job:hwrun picture:scan2deck
hwrun archive:mediacat picture:scan2deck
listconv cards:deckconv tape:tape2list picture:scan2deck
diskdump tape:tapedump text:deckconv
scan2deck tape:tapedump archive:mediascan cards:deckconv
END
}
