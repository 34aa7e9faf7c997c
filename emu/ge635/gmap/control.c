// Switches, conditionals, and the pseudo-operations that shape the deck.
#include "emu/ge635/gmap/gmap.h"

enum { LONGEST_COMMENT = 42 };

// ON, OFF, a blank field for the opposite, SAVE and RESTORE.
void gmap_switch(Gmap *g) {
    GmapSwitch which = (GmapSwitch)g->statement->operation->variant;
    uint64_t *saved = &g->saved_switches[which];
    bool on = gmap_is_on(g, which) != gmap_at_end(g);
    for (bool more = !gmap_at_end(g); more; more = gmap_accept(g, ',')) {
        const char *where = g->at;
        GmapName word = gmap_scan_name(g);
        if (strcmp(word.text, "ON") == 0 || strcmp(word.text, "OFF") == 0) {
            on = strcmp(word.text, "ON") == 0;
        } else if (strcmp(word.text, "SAVE") == 0) {
            *saved = *saved << 1 | !on;
        } else if (strcmp(word.text, "RESTORE") == 0) {
            on = !(*saved & 1);
            *saved >>= 1;
        } else {
            gmap_error(g, 'A', where, "ON, OFF, SAVE or RESTORE is expected");
        }
    }
    gmap_expect_end(g);
    g->switches = (g->switches & ~(1U << which)) | (unsigned)on << which;
}

typedef struct {
    const char *text;
    size_t length;
    bool quoted;
} Comparand;

static Comparand scan_comparand(Gmap *g) {
    const char *close = *g->at == '\'' ? strchr(g->at + 1, '\'') : NULL;
    Comparand comparand = {g->at, strcspn(g->at, ", "), false};
    if (close) {
        comparand = (Comparand){g->at + 1, (size_t)(close - g->at - 1), true};
    }
    g->at = close ? close + 1 : g->at + comparand.length;
    return comparand;
}

// In the collating sequence, the shorter being filled with blanks.
static int compare_strings(Comparand left, Comparand right) {
    const PunchCode *code = ge_code();
    int order = 0;
    for (size_t i = 0; order == 0 && (i < left.length || i < right.length); i++) {
        order =
            character_of_code_point(code, i < left.length ? (unsigned char)left.text[i] : ' ') -
            character_of_code_point(code, i < right.length ? (unsigned char)right.text[i] : ' ');
    }
    return order;
}

// The later GMAP takes them as numbers: right-justified among zeros.
static int compare_justified(Comparand left, Comparand right) {
    const PunchCode *code = ge_code();
    int order = 0;
    for (size_t i = left.length > right.length ? left.length : right.length; order == 0 && i > 0;
         i--) {
        order = character_of_code_point(
                    code, i <= left.length ? (unsigned char)left.text[left.length - i] : '0') -
                character_of_code_point(
                    code, i <= right.length ? (unsigned char)right.text[right.length - i] : '0');
    }
    return order;
}

static int64_t value_of(Gmap *g, Comparand comparand) {
    const char *after = g->at;
    g->at = comparand.text;
    int64_t number = gmap_settled(g, gmap_lenient_expression(g)).number;
    if (g->at < comparand.text + comparand.length) {
        gmap_expect_end(g);
    }
    g->at = after;
    return g->later ? ge_signed_bits((GeWord)number, GE_HALF_BITS) : number;
}

void gmap_condition(Gmap *g) {
    Comparand left = scan_comparand(g);
    if (!gmap_accept(g, ',')) {
        gmap_error(g, 'A', g->at, "a conditional compares two subfields");
        return;
    }
    Comparand right = scan_comparand(g);
    int64_t order = 0;
    if (left.quoted || right.quoted) {
        order = (g->later ? compare_justified : compare_strings)(left, right);
    } else {
        order = value_of(g, left);
        order -= value_of(g, right);
    }
    int64_t count = gmap_accept(g, ',') && !gmap_at_end(g)
                        ? gmap_in_range(g, 0, GE_HALF_MASK, "the count of cards")
                        : 1;
    gmap_expect_end(g);
    unsigned found = order < 0 ? '<' : order > 0 ? '>' : '=';
    unsigned wanted = g->statement->operation->variant;
    if (wanted == '#' ? found == '=' : found != wanted) {
        gmap_skip_lines(g, count);
    }
}

void gmap_abs(Gmap *g) {
    bool relocates = g->words > 0 || g->symdefs.count > 0;
    for (size_t i = GMAP_BLANK_COUNTER; i < g->regions.count; i++) {
        relocates |= g->regions.items[i].kind != GMAP_COUNTER;
    }
    if (relocates && !g->module->absolute) {
        gmap_error_at(g, 'O', GMAP_OPERATION_COLUMN, "%s has to come before the program",
                      g->statement->operation->name);
        return;
    }
    g->module->absolute = true;
    g->switches = (g->switches & ~(1U << GMAP_FULL)) | g->statement->operation->variant
                                                           << GMAP_FULL;
}

// LBL label,comment
void gmap_lbl(Gmap *g) {
    GmapName label = gmap_scan_name(g);
    if (strlen(label.text) > GE_LABEL_LENGTH) {
        gmap_error(g, 'A', g->statement->field, "a label has at most eight characters");
    }
    if (gmap_accept(g, ',')) {
        g->punch.comment = arena_text(&g->arena, g->at, strnlen(g->at, LONGEST_COMMENT));
    } else {
        gmap_expect_end(g);
    }
    ge_punch_relabel(&g->punch, label.text);
}

// Each card to be punched becomes a statement, whose field is the character for its column 1.
void gmap_dcard(Gmap *g) {
    static const GmapOperation PUNCHED = {"DCARD", .second = gmap_punch_dcard};
    int64_t count = gmap_in_range(g, 0, GE_HALF_MASK, "the count of cards");
    if (!gmap_accept(g, ',') ||
        (*g->at && character_of_code_point(ge_code(), (unsigned char)*g->at) == NO_CHARACTER)) {
        gmap_error(g, 'A', g->at, "DCARD takes a count and the character for column 1");
        g->at = "";
    }
    const char *identifier = arena_text(&g->arena, g->at, strnlen(g->at, 1));
    g->punch.enclosed = false;
    for (GmapLine line; count > 0 && gmap_next_line(g, &line); count--) {
        GmapStatement *statement = gmap_add_statement(g, line);
        statement->operation = &PUNCHED;
        statement->field = identifier;
    }
}

void gmap_punch_dcard(Gmap *g) {
    Card card = ge_holes_of(g->assembly, g->statement->line.card, 2, GMAP_LAST_COLUMN);
    ge_card_type_text(&card, 0, g->statement->field);
    ge_punch_card(&g->punch, &card);
}

void gmap_transfer(Gmap *g) {
    bool is_end = g->statement->operation->variant;
    if (is_end && gmap_at_end(g)) {
        return;
    }
    if (!g->module->absolute) {
        gmap_error(g, 'A', g->at,
                   "a relocatable subprogram is entered at its first SYMDEF or by $ ENTRY, and "
                   "has no transfer card; ABS makes it absolute");
        return;
    }
    GmapValue start = gmap_expression(g);
    gmap_expect_end(g);
    gmap_show(g, start);
    if (gmap_is_on(g, GMAP_PUNCH)) {
        uint32_t address = gmap_address(g, start).offset;
        LIST_ADD(&g->module->transfers, (GeTransfer){g->module->text.count, address});
        ge_punch_transfer(&g->punch, address);
    }
}

void gmap_maxsz(Gmap *g) {
    g->estimated_size = gmap_in_range(g, 0, GE_MEMORY_WORDS, "the size");
    gmap_expect_end(g);
}

void gmap_punm(Gmap *g) {
    g->punches_macros = true;
}

void gmap_stray(Gmap *g) {
    const char *name = g->statement->operation->name;
    gmap_error_at(g, 'O', GMAP_OPERATION_COLUMN,
                  strcmp(name, "ETC") == 0
                      ? "%s goes on with a VFD, a CALL or a macro whose field ends in a comma"
                      : "%s belongs in a macro's prototype",
                  name);
}
