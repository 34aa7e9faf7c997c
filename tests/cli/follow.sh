#!/usr/bin/env bash
# usage: follow.sh PAGE    types the page's `console` blocks into one shell, in the current folder
# After each "$ " command the page shows its messages and then its output. A line "..." stands for
# any number of lines. A command that ends with a status other than 0 must be followed by `echo $?`.
set -uo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
page=$1 command='' shown='' status=0 count=0

set_status() {
    return "$1"
}

said() {
    sed 's/ *$//' "$scratch/err" "$scratch/out"
}

matches() {
    local line pattern=
    while IFS= read -r line; do
        if [[ $line == ... ]]; then
            pattern+='*'
        else
            pattern+=${line//[][*?\\()]/\\&}$'\n'
        fi
    done < <(printf %s "$shown")
    # shellcheck disable=SC2053 # it is a pattern
    [[ $(said && echo .) == $pattern. ]]
}

give_up() {
    echo "$page: $*" >&2
    exit 1
}

obey() {
    [[ -n $command ]] || return 0
    if ((status != 0)) && [[ $command != 'echo $?' ]]; then
        give_up "status $status before: $command"
    fi
    set_status "$status"
    eval "$command" >"$scratch/out" 2>"$scratch/err" </dev/null
    status=$?
    matches || give_up "\$ $command"$'\n'"$(said | diff <(printf %s "$shown") -)"
    command='' shown='' count=$((count + 1))
}

while IFS= read -r text; do
    if [[ $text == '```'* ]]; then
        obey
    elif [[ $text == '$ '* ]]; then
        obey
        command=${text#'$ '}
    elif [[ -z $shown && $command == *[\\\|] ]]; then
        command+=$'\n'$text
    else
        shown+=$text$'\n'
    fi
done < <(awk '/^```console$/, /^```$/' "$page")
((status == 0)) || give_up "the last command ended with status $status"
((count > 0)) || give_up "no commands"
