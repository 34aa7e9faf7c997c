# The manual against the product.

export XDG_STATE_HOME=$PWD/state

commands() {
    basename -s .c "$ROOT"/cmd/*.c
}

# as_text MAN_PAGE
as_text() {
    groff -man -Tascii -P-cbou -rLL=2000n "$1"
}

test_every_page_runs_as_it_stands() {
    local page count=0
    while read -r page; do
        mkdir "$((++count))"
        cp -R "$ROOT/corpora" "$count"
        (cd "$count" && "$ROOT/tests/cli/follow.sh" "$page")
    done < <(grep -l '^```console$' "$ROOT/README.md" "$ROOT"/docs/*.md)
    ((count >= 10))
}

test_a_page_that_shows_other_output_is_caught() {
    cp -R "$ROOT/corpora" .
    sed 's/128 records/129 records/' "$ROOT/README.md" >page.md
    exits 1 "$ROOT/tests/cli/follow.sh" page.md
    holds err '129 records'
}

test_every_link_leads_somewhere() {
    local page link file
    for page in "$ROOT/README.md" "$ROOT"/docs/*.md; do
        while read -r link; do
            file=${link%%#*}
            file=${page%/*}/${file:-${page##*/}}
            [[ -e $file ]] || fail "$page: there is no $link"
            if [[ $link == *#* ]]; then
                sed -n 's/^#\+ //p' "$file" | tr -d "',.\`" | tr 'A-Z ' 'a-z-' >headings
                grep -qxF "${link#*#}" headings || fail "$page: there is no $link"
            fi
        done < <(grep -o '\]([^ )]*\.[a-z]\{2,3\}\(#[^)]*\)\?)\|\](#[^)]*)' "$page" | sed 's/^..//; s/.$//')
    done
}

test_the_readme_names_every_command_and_page() {
    local name
    for name in $(commands); do
        holds "$ROOT/README.md" "\`$name\`"
        holds "$ROOT/docs/man/orthotools.7" ".BR $name (1)"
    done
    for name in "$ROOT"/docs/*.md; do
        holds "$ROOT/README.md" "(docs/${name##*/})"
    done
}

test_every_command_has_help_a_version_and_a_man_page_with_all_its_options() {
    local name option
    for name in $(commands); do
        exits 0 "$name" --version
        holds out "$name (orthotools) "
        exits 0 "$name" --help
        holds out 'Example:'
        as_text "$ROOT/docs/man/$name.1" >page
        while read -r option; do
            grep -qE -- "$option([^-a-z]|$)" page || fail "$name.1 lacks $option"
        done < <(sed -n 's/^  \(-., \|    \)\(--[-a-z0-9]*\).*/\2/p' out)
    done
}

test_the_man_pages_draw_no_warning() {
    local page
    for page in "$ROOT"/docs/man/*; do
        same "$(groff -man -Tutf8 -ww -z "$page" 2>&1)" ''
    done
}

# completed WORD...: what bash offers for the last of them.
completed() {
    COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
    _orthotools "$1" "${*: -1}" "${*: -2:1}" || true
    echo "${COMPREPLY[*]}"
}

test_completion_offers_options_and_their_choices() {
    local name
    # shellcheck source=/dev/null
    source "$ROOT/scripts/completion.bash"
    for name in $(commands); do
        same "$(completed "$name" --vers)" --version
    done
    same "$(completed tapeconv --to t)" 'tap tpc'
    same "$(completed hwrun -m h1)" 'h120 h1200 h1400 h1800'
}
