# How fast ARGUS assembles, at 100,000 cards and at nine times that.

# shellcheck source=../cli/large_decks.sh
source "$ROOT/tests/cli/large_decks.sh"

large_argus 100000 >usual.argus
large_argus 900000 >large.argus
read -r usual large < <(side_by_side 'hwasm -o object usual.argus' 'hwasm -o object large.argus')
report 'hwasm, 100,000 cards of ARGUS' "$(calculate "100000 / $usual" %.0f) cards a second" 100000
report 'hwasm, the same with a listing' \
    "$(calculate "100000 / $(seconds 'hwasm -l listing -o object usual.argus')" %.0f) cards a second"
report 'hwasm, 9 times the cards' "$(calculate "$large / $usual") x the time" 9
