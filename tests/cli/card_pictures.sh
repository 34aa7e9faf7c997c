# Pictures of cards, for the tests and benchmarks of scan2deck.

# librsvg takes only the first of a text's x positions, so each character gets a text of its own.
spread_text() {
    awk 'match($0, /^<text class="(digits|printing)".* x="[0-9 ]*"/) {
            from = index($0, " x=\"")
            count = split(substr($0, from + 4, RLENGTH - from - 4), places, " ")
            text = substr($0, RLENGTH + 1)
            tail = substr(text, 1, index(text, ">"))
            text = substr(text, length(tail) + 1)
            for (i = 1; i <= count && match(text, /^(&[a-z0-9#]*;|[ -~]|[^ -~]+)/) && text !~ /^</; i++) {
                printf "%s x=\"%s\"%s%s</text>", substr($0, 1, from - 1), places[i], tail, substr(text, 1, RLENGTH)
                text = substr(text, RLENGTH + 1)
            }
            $0 = ""
        }
        { print }'
}

# draw DPI [BACKDROP [SED_SCRIPT]] <DECK: a PNG of the deck as deckconv draws it.
draw() {
    deckconv --to svg | spread_text | sed "${3:-}" |
        rsvg-convert --background-color "${2:-#26211c}" --zoom "$(awk "BEGIN { print $1 / 125 }")"
}

# stencil DPI <DECK: the drawing in the colours that cardwear takes.
stencil() {
    draw "$1" black 's/#f3e6c4\|#c2ae7e/#ff0/g; s/#97804f\|#1d2440/#f00/; s/#26211c/#000/'
}

# random_cards SEED COUNT: lines of text of any length; one in ten is a binary card instead.
# They are spelled as deckconv spells them.
random_cards() {
    awk -v seed="$1" -v count="$2" '
        function roll(limit) { seed = seed * 16807 % 2147483647; return int(seed / 7) % limit }
        BEGIN {
            seed += 12345
            keys = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.,-/*=+     "
            print "<deck xmlns=\"urn:orthotools:descriptors\">"
            while (count--) {
                binary = roll(10) == 0
                line = ""
                for (n = 1 + roll(80); n; n--)
                    line = line (binary ? sprintf("%04o", roll(4096)) : substr(keys, 1 + roll(length(keys)), 1))
                print binary ? "<holes>" line "</holes>" : "<card>" line "</card>"
            }
            print "</deck>"
        }' | deckconv
}

# worn_cards SEED COUNT: photographs NNNNN.jpg of that many cards. Prints the cards.
worn_cards() {
    local first last=$(($1 + $2))
    for ((first = $1; first < last; first += 20)); do
        random_cards "$first" $((last - first < 20 ? last - first : 20)) >batch.txt
        stencil 160 <batch.txt | cardwear "$first"
        cat batch.txt
    done
}

# score_pictures DECK: reads the photographs, and prints how many were right without doubt,
# doubted or refused, and wrong without doubt.
score_pictures() {
    local pictures=([0-9]*.jpg)
    scan2deck --verbose "${pictures[@]}" >read.txt 2>doubts.txt || true
    printf '%s\n' "${pictures[@]}" | awk -v deck="$1" '
        BEGIN {
            while ((getline line <"doubts.txt") > 0) {
                split(line, part, ":")
                sub(/^ /, "", part[2])
                doubted[part[2]] = 1
                if (line ~ /no card was found/) refused[part[2]] = 1
            }
        }
        {
            getline truth <deck
            if (!($0 in refused)) getline seen <"read.txt"
            if ($0 in doubted) doubts++
            else if (seen "" == truth "") right++
            else { wrong++; print $0 " is wrong" >"/dev/stderr" }
        }
        END { print right + 0, doubts + 0, wrong + 0 }'
}
