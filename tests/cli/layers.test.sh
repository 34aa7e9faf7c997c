# The layout of docs/architecture.md.

# A folder may include those before it. A machine's rooms are ranked by ROOMS; a folder that is not
# named takes its parent's rank.
LAYERS='formats/base formats/stream formats/text formats/xml formats/card formats/listing
    formats/papertape formats/disk formats/tape formats/tape/container formats/tape/convention
    formats/tape/mend formats/tape/tools formats/tape/signal formats/archive
    emu/object emu/asm emu/device emu/machine emu/debug
    emu/h400 emu/h200 emu/h800 emu/ge635 emu/monrobot emu/h8200 emu/fortran emu/liberator emu/job
    cmd/common cmd'
ROOMS='isa cpu io system'

# Prints each pair of different folders of which the first includes the second.
inclusions() {
    grep -rE '^#include "[^"]*/' --include='*.[ch]' formats emu cmd |
        sed -E 's|/[^/]*:#include "| |; s|/[^/]*".*||' | awk '$1 != $2' | sort -u
}

test_dependencies_point_one_way() {
    cd "$ROOT" || return
    same "$(inclusions | awk -v layers="${LAYERS//$'\n'/}" -v rooms="$ROOMS" '
        function rank(folder, parts) {
            split(folder, parts, "/")
            while (!(folder in layer) && sub("/[^/]*$", "", folder)) {}
            if (!(folder in layer)) print folder " is in no layer"
            return 10 * layer[folder] + (parts[1] != "emu" ? 0 : parts[3] in room ? room[parts[3]] : 9)
        }
        BEGIN {
            for (i = split(layers, names); i; i--) layer[names[i]] = i
            for (i = split(rooms, names); i; i--) room[names[i]] = i
        }
        rank($1) < rank($2) { print $1 " includes " $2 }')" ""
}

test_no_folders_include_each_other() {
    cd "$ROOT" || return
    inclusions | tsort >/dev/null
}

test_no_folder_but_cmd_has_more_than_30_files() {
    cd "$ROOT" || return
    same "$(find formats emu cmd/*/ -type f -printf '%h\n' | sort | uniq -c | awk '$1 > 30')" ""
}

test_every_machine_has_the_same_rooms() {
    cd "$ROOT" || return
    local family room
    for family in emu/{h400,h200,h800,ge635,monrobot}; do
        same "$(find "$family" -maxdepth 1 -type f)" "$family/family.c"
        for room in $ROOMS; do
            [[ -d $family/$room ]] || fail "$family has no $room"
        done
    done
}

# The H-8200 is made of the processors of the H-800 and the Series 200.
test_no_machine_includes_another() {
    cd "$ROOT" || return
    same "$(inclusions | grep -E '^(emu/(h400|h200|h800|ge635|monrobot)\b[^ ]* ?){2}' |
        awk -F '[/ ]' '{ split($0, pair, " "); split(pair[2], to, "/") } $2 != to[2]')" ""
}
