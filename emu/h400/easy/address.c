// Tags and address arithmetic. EASY II manual, Section III.
#include "emu/asm/undefined.h"
#include "emu/h400/easy/easy.h"

enum { MAX_NUMBER = 999999999 };

Symbol *easy_find_tag(const EasyAssembler *easy, const char *name) {
    const EasySegment *segments = easy->program->segments.items;
    size_t own = (size_t)(easy->segment - segments);
    for (size_t back = 0; back <= own && back <= EASY_MAX_COMMON; back++) {
        const EasySegment *segment = &segments[own - back];
        Symbol *tag = back <= segment->common_to ? symbol_find(&segment->tags, name) : NULL;
        if (tag) {
            return tag;
        }
    }
    return NULL;
}

void easy_need_1400(EasyAssembler *easy, unsigned column, const char *what) {
    const char *asked = easy->assembly->model;
    if (asked && strcmp(asked, "h1400") != 0) {
        easy_error(easy, column, "%s needs an H-1400", what);
    }
    easy->assembly->object->model = "h1400";
}

static EasyValue tag_value(EasyAssembler *easy, const char *name, unsigned column) {
    const Symbol *tag = easy_find_tag(easy, name);
    if (tag) {
        return (EasyValue){true, tag->value, tag->kind};
    }
    if (!easy->placing && asm_takes_stub(easy->assembly, easy->card, name)) {
        return (EasyValue){true, easy->here % H400_BANK_WORDS, easy->here / H400_BANK_WORDS};
    }
    const SymbolTable *tags = &easy->segment->tags;
    const Symbol *likely =
        easy->placing ? NULL : asm_likely_meant(easy->assembly, easy->card, &tags, 1, name);
    easy_error(easy, column, "%s",
               asm_undefined_tag(name, easy->placing, likely ? likely->name : NULL).text);
    return (EasyValue){0};
}

static EasyValue term_value(EasyAssembler *easy, const char *term, unsigned column) {
    uint64_t number;
    bool is_sign = term[0] && !term[1];
    if (is_sign && easy_is_here_sign(term[0])) {
        return (EasyValue){true, easy->here % H400_BANK_WORDS, easy->here / H400_BANK_WORDS};
    }
    if (is_sign && term[0] == '*') {
        return (EasyValue){true, easy->bank_words - 1, 0};
    }
    if (is_sign && easy_is_pool_sign(term[0])) {
        return tag_value(easy, "%", column);
    }
    if (parse_number(term, 10, MAX_NUMBER, &number)) {
        return (EasyValue){true, (int64_t)number, 0};
    }
    if (easy_is_tag(term)) {
        return tag_value(easy, term, column);
    }
    if (term[0]) {
        easy_error(easy, column, "%s is neither a number nor a tag of up to six characters", term);
    } else {
        easy_error(easy, column, "a number or tag must follow the sign");
    }
    return (EasyValue){0};
}

// Steps over a sign, if there is one, and the term after it. Returns whether it is subtracted.
static bool next_term(const char **text, EasyField *term) {
    bool minus = **text == '-';
    *text += minus || **text == '+';
    size_t length = strcspn(*text, "+-");
    snprintf(term->text, sizeof term->text, "%.*s", (int)length, *text);
    *text += length;
    return minus;
}

EasyValue easy_evaluate(EasyAssembler *easy, const char *text, unsigned column) {
    EasyValue sum = {.valid = true};
    const char *rest = text;
    for (unsigned terms = 1; *rest; terms++) {
        if (terms > EASY_MAX_TERMS) {
            easy_error(easy, column, "more than %d terms", EASY_MAX_TERMS);
            return (EasyValue){0};
        }
        EasyField term;
        bool minus = next_term(&rest, &term);
        unsigned term_column = column + (unsigned)((size_t)(rest - text) - strlen(term.text));
        if (terms > 1 && easy_is_pool_sign(text[0]) && easy_is_tag(term.text)) {
            easy_error(easy, term_column, "only a number can address the storage pool");
        }
        EasyValue value = term_value(easy, term.text, term_column);
        sum.valid = sum.valid && value.valid;
        sum.value += minus ? -value.value : value.value;
        sum.bank = sum.bank ? sum.bank : value.bank;
    }
    return sum.valid ? sum : (EasyValue){0};
}

unsigned easy_address(EasyAssembler *easy, const char *text, unsigned column) {
    EasyValue address = easy_evaluate(easy, text, column);
    if (address.value > H400_FIELD_MASK && !text[strspn(text, "0123456789")]) {
        easy_error(easy, column, "address %s is above %d", text, H400_FIELD_MASK);
    }
    return (unsigned)address.value & H400_FIELD_MASK;
}

static void note_pool_address(EasyField field, EasyPool *pool) {
    bool is_tag_term = field.text[0] == 'T' && easy_is_term(field.text);
    field.text[strcspn(field.text, ",")] = '\0';
    const char *rest = field.text + (is_tag_term ? 2 : 0);
    if (!easy_is_pool_sign(*rest)) {
        return;
    }
    int64_t offset = 0;
    while (*rest) {
        EasyField term;
        bool minus = next_term(&rest, &term);
        uint64_t number;
        if (parse_number(term.text, 10, H400_FIELD_MASK, &number)) {
            offset += minus ? -(int64_t)number : (int64_t)number;
        }
    }
    pool->used = true;
    pool->from_zero = pool->from_zero || offset <= 0;
    pool->highest = offset > pool->highest ? (unsigned)offset : pool->highest;
}

void easy_note_pool_use(const EasyStatement *statement, EasyPool *pool) {
    EasyKind kind = statement->kind;
    if (kind == EASY_MIXED_CONSTANT) {
        note_pool_address(easy_command_field(statement->card), pool);
    }
    if (kind == EASY_MIXED_CONSTANT || kind == EASY_INSTRUCTION || kind == EASY_BEGIN ||
        kind == EASY_EQUALS) {
        for (H400Field field = H400_A; field < H400_FIELDS; field++) {
            note_pool_address(easy_address_field(statement->card, field), pool);
        }
    }
}
