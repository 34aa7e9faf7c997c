#include "cmd/common/selection_options.h"

#include "cmd/common/tape_options.h"

static const char *take_ranges(const char *value, void *target) {
    return selection_add_ranges(target, value) ? NULL
                                               : "numbers from 1 and ranges, as in 3,7-9,20-";
}

static const char *take_key(const char *value, void *target) {
    Pattern pattern;
    *(const char **)target = value;
    return pattern_parse(&pattern, value, punch_code_default())
               ? "[WORD=]TEXT, [WORD=]0oOCTAL or [WORD=]0xHEX, of up to 32 words"
               : NULL;
}

static const char *take_keys(const char *value, void *target) {
    const char *key = NULL;
    take_texts(value, target);
    return take_key(value, &key);
}

static const char *take_code(const char *value, void *target) {
    Selection *selection = target;
    selection->code_option = "code";
    return take_tape_code(value, &selection->code);
}

static const char *take_ebcdic(const char *value, void *target) {
    (void)value;
    Selection *selection = target;
    selection->code_option = "ebcdic";
    return take_tape_code("ebcdic", &selection->code);
}

static const char *take_selection_packing(const char *value, void *target) {
    Selection *selection = target;
    selection->has_packing = true;
    return take_packing(value, &selection->packing);
}

void cli_add_selection(Cli *cli, Selection *selection) {
    cli_add(cli,
            (Option){"file", 'f', "NAME|N", "the file of this name, or the Nth; may be repeated",
                     take_texts, &selection->files});
    cli_add(cli, (Option){"records", 'r', "RANGES",
                          "records by number, as in 3,7-9,20-; tape marks count too", take_ranges,
                          selection});
    cli_add(cli, (Option){"key", 'k', "KEY",
                          "records that hold [WORD=]TEXT, 0oOCTAL or 0xHEX; may be repeated",
                          take_keys, &selection->keys});
    cli_add(cli, (Option){"start-key", 0, "KEY", "from the first record that holds KEY", take_key,
                          &selection->start_key});
    cli_add(cli, (Option){"stop-key", 0, "KEY", "through the next record that holds KEY", take_key,
                          &selection->stop_key});
    cli_add(cli, (Option){"invert", 0, NULL, "take the records that are not selected", take_flag,
                          &selection->invert});
    cli_add(cli, (Option){"code", 0, "CODE",
                          "of characters, where the tape does not show it: " TAPE_CODE_NAMES,
                          take_code, selection});
    cli_add(cli, (Option){"ebcdic", 0, NULL, "the same as --code ebcdic", take_ebcdic, selection});
    cli_add(
        cli,
        (Option){
            "packing", 0, "PACKING",
            "how words or six-bit characters lie in the rows: bytes, frames, stream or core-dump",
            take_selection_packing, selection});
    cli_add(cli,
            (Option){"ortho", 0, NULL, "take the rows for 48-bit words, whatever they look like",
                     take_flag, &selection->insist});
}

void cli_check_selection(Cli *cli, const Selection *selection, bool needs_characters) {
    if (selection->files.count == 0 && !selection_is_by_record(selection)) {
        cli_refuse(cli, "invert", "needs a selection to invert");
    }
    if (cli_given(cli, "ebcdic")) {
        cli_refuse(cli, "code model ortho", "is for six-bit characters, and --ebcdic for eight");
    }
    if (!needs_characters && !selection_has_text(selection)) {
        cli_refuse(cli, "code ebcdic", "is for characters, and none are shown, sought or stored");
    }
}
