// FORMAT. The run time reads a format as text, like one from a card, so here it is only checked
// and packed into cells. Its fields tell which conversions must be linked.
#include <string.h>

#include "emu/fortran/front/front.h"

enum { DEEPEST = 6, LARGEST_NUMBER = 999 }; // as library/format.f allows

static const struct {
    const char *letters;
    const char *routines[2]; // to write, and to read
} FIELDS[] = {
    {"I", {"$PUTI", "$GETI"}}, {"FEDG", {"$PUTF", "$GETF"}}, {"A", {"$PUTA", "$GETA"}},
    {"O", {"$PUTO", "$GETO"}}, {"L", {"$PUTL", "$GETL"}},
};

void ftn_link_fields(Compiler *c, unsigned fields, bool reading) {
    for (size_t i = 0; i < COUNT_OF(FIELDS); i++) {
        if (fields >> i & 1) {
            ftn_link(c, FIELDS[i].routines[reading]);
        }
    }
}

static void count(Compiler *c, const char *what) {
    const char *at = c->at;
    if (ftn_digits(c, LARGEST_NUMBER, what) == 0) {
        ftn_fail(c, at, "%s cannot be 0", what);
    }
}

static unsigned field(Compiler *c) {
    char letter = *c->at;
    size_t row = 0;
    while (letter && row < COUNT_OF(FIELDS) && !strchr(FIELDS[row].letters, letter)) {
        row++;
    }
    if (!letter || row == COUNT_OF(FIELDS)) {
        ftn_expected(c, "a field");
    }
    if (letter == 'G' || letter == 'D') {
        ftn_extension(c, c->at, HAS_H, letter == 'G' ? "G field" : "D field");
    } else if (letter == 'L') {
        ftn_extension(c, c->at, HAS_FOUR, "L field");
    }
    c->at++;
    count(c, "a width");
    if (strchr("FEDG", letter)) {
        ftn_expect(c, ".");
        ftn_digits(c, LARGEST_NUMBER, "a number of places");
    }
    return 1U << row;
}

// One element that is neither a comma nor a slash. Returns its fields.
static unsigned element(Compiler *c, unsigned *depth) {
    const char *after = c->at + strspn(c->at, "+-");
    after += strspn(after, "0123456789");
    if (*c->at == MARK_HOLLERITH || *c->at == MARK_QUOTED) {
        ftn_constant(c);
    } else if (*after == 'P') {
        c->at += *c->at == '+' || *c->at == '-';
        ftn_digits(c, LARGEST_NUMBER, "a scale factor");
        c->at++;
    } else if (ftn_accept(c, "T")) {
        ftn_extension(c, c->at - 1, HAS_H, "T field");
        count(c, "a column");
    } else {
        if (ftn_at_digit(c)) {
            count(c, "a count");
        }
        if (*c->at == '(' && ++*depth > DEEPEST) {
            ftn_fail(c, c->at, "groups are nested more than %d deep", DEEPEST - 1);
        }
        return ftn_accept(c, "(") || ftn_accept(c, "X") ? 0 : field(c);
    }
    return 0;
}

static void add_text(TextBuffer *codes, const char *text) {
    const PunchCode *code = punch_code_named("h200");
    for (; *text; text++) {
        LIST_ADD(codes, (char)character_of_code_point(code, (unsigned char)*text));
    }
}

static Storage *packed(Compiler *c, const char *text) {
    TextBuffer codes = {0};
    for (; *text; text++) {
        char spelling[24] = {*text};
        if (*text == MARK_HOLLERITH || *text == MARK_QUOTED) {
            size_t length = 0;
            while (text[1 + length] & IN_TEXT) {
                length++;
            }
            snprintf(spelling, sizeof spelling, "%s%zuH",
                     text[-1] >= '0' && text[-1] <= '9' ? "," : "", length);
            add_text(&codes, length ? spelling : ",");
            text_buffer_append(&codes, text + 1, length);
            text += length;
        } else {
            add_text(&codes, spelling);
        }
    }
    Storage *storage =
        ftn_text_storage(c, codes.items, (int64_t)codes.count, c->shape->cell_characters);
    free(codes.items);
    return storage;
}

void ftn_format(Compiler *c, Numbered *numbered) {
    const char *text = c->at;
    ftn_expect(c, "(");
    for (unsigned depth = 1; depth > 0;) {
        if (ftn_accept(c, ")")) {
            depth--;
        } else if (!*c->at) {
            ftn_expected(c, "')'");
        } else if (!ftn_accept(c, ",") && !ftn_accept(c, "/")) {
            numbered->fields |= element(c, &depth);
        }
    }
    ftn_expect_end(c);
    const char *name = numbered->format->name;
    numbered->format = packed(c, text);
    numbered->format->name = name;
}
