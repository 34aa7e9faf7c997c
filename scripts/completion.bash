# Bash completion for every orthotools command. It asks the command itself, so it is never stale.

_orthotools() {
    local command=$1 word=$2 option=$3 help choices
    COMPREPLY=()
    if [[ $option == = ]]; then
        option=${COMP_WORDS[COMP_CWORD - 2]}
    elif [[ $word == = ]]; then
        word=
    fi
    help=$("$command" --help 2>/dev/null) || return 0
    if [[ $option =~ ^--?[a-z][-a-z0-9]*$ ]] &&
        grep -qE -- "^ +(-., )?$option(, --[-a-z0-9]+)? [^ ]" <<<"$help"; then
        # An option that takes one of some names lists them on refusing another.
        choices=$("$command" "$option" '?' --help 2>&1 >/dev/null |
            sed -n "s/.* takes one of \(.*\), not .*/\1/p" | sed 's/,//g; s/ or / /')
    elif [[ $word == -* ]]; then
        choices=$(sed -n 's/^  \(-., \|    \)\(--[-a-z0-9]*\).*/\2/p' <<<"$help")
    fi
    mapfile -t COMPREPLY < <(compgen -W "${choices:-}" -- "$word")
}

complete -o default -F _orthotools @COMMANDS@
