test_dependencies_point_one_way() {
    cd "$ROOT" || return
    same "$(grep -rlE '#include "(emu|cmd|tests)/' formats || true)" ""
    same "$(grep -rlE '#include "(cmd|tests)/' emu || true)" ""
    same "$(grep -rl '#include "tests/' cmd || true)" ""
}

test_only_a_machine_includes_its_own_headers() {
    cd "$ROOT" || return
    local family folder
    for family in emu/*/family.c; do
        folder=${family%/*}
        same "$(grep -rl "#include \"$folder/" emu formats | cut -d / -f 1-2 | sort -u)" "$folder"
    done
}
