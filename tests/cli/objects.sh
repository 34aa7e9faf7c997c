# Reading object files without the code that writes them.

# loaded_words OBJECT: what each segment leaves at each address, in order.
loaded_words() {
    awk '$1 == "segment" { segment++ }
         $1 == "code" || $1 == "data" { for (i = 4; i <= NF; i++) at[segment " " $3 + i - 4] = $i }
         END { for (place in at) print place, at[place] }' "$1" | sort -k 1,1n -k 2,2n
}

# same_words OBJECT OBJECT
same_words() {
    [[ -n $(loaded_words "$1") ]] || fail "$1 holds no words"
    diff <(loaded_words "$1") <(loaded_words "$2")
}
