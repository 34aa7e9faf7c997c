#include "emu/asm/errata.h"

#include "emu/asm/spelling.h"
#include "tests/unit/unit.h"

static const char *random_text(Arena *arena, uint64_t *seed) {
    static const char *const PIECES[] = {"A", "7", " ", "\"", "#", "\\", "é", ","};
    TextBuffer text = {0};
    for (uint64_t count = unit_random(seed) % 8; count > 0; count--) {
        const char *piece = PIECES[unit_random(seed) % COUNT_OF(PIECES)];
        text_buffer_append(&text, piece, strlen(piece));
    }
    const char *kept = arena_text(arena, text.items ? text.items : "", text.count);
    free(text.items);
    return kept;
}

TEST(an_entry_is_read_as_it_was_written) {
    uint64_t seed = 20;
    for (unsigned trial = 0; trial < 500; trial++) {
        Errata errata = {0};
        Erratum written = {.line = 1 + unit_random(&seed) % 9999,
                           .column = 1 + (unsigned)(unit_random(&seed) % 80),
                           .old_text = random_text(&errata.arena, &seed),
                           .new_text = random_text(&errata.arena, &seed),
                           .reason = "a \"reason\""};
        bool changes = *written.old_text && strcmp(written.old_text, written.new_text) != 0;
        Output *output = output_to_memory(unit_diag());
        erratum_write(&written, output);
        size_t size = 0;
        const char *text = output_contents(output, &size);
        Input *input = input_from_memory("errata", text, size, unit_diag());
        CHECK_EQUAL(errata_read(&errata, input), changes);
        if (errata.entries.count == 1) {
            const Erratum *read = errata.entries.items;
            CHECK(read->line == written.line && read->column == written.column);
            CHECK_TEXT(read->old_text, written.old_text);
            CHECK_TEXT(read->new_text, written.new_text);
            CHECK_TEXT(read->reason, written.reason);
        }
        input_close(input);
        output_close(output);
        errata_free(&errata);
    }
}

TEST(what_eyes_and_fingers_confuse_costs_less) {
    unsigned any = spelling_cost("TOTAX", "TOTAL");
    CHECK(spelling_cost("T0TAL", "TOTAL") < spelling_cost("TPTAL", "TOTAL"));
    CHECK(spelling_cost("TPTAL", "TOTAL") < any);
    CHECK(spelling_cost("TOTLA", "TOTAL") < any);
    CHECK(spelling_cost("TOTTAL", "TOTAL") < any);
    CHECK_EQUAL(spelling_cost("TOTXX", "TOTAL"), SPELLING_UNLIKE);
}
