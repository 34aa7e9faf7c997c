// A card of SPS, whose fields all have fixed columns.
#include <ctype.h>

#include "emu/liberator/easytran/easytran.h"

enum {
    COUNT = 6,
    LABEL = 8,
    OPERATION = 14,
    A_FIELD = 17,
    B_FIELD = 28,
    D_COLUMN = 39,
    REMARK = 40,
    LAST = 55,
    // Within an operand's field; a constant has its sign where A has that of its adjustment.
    SIGN = 6,
    ADJUSTMENT = 7,
    INDEX = 10,
};

static bool read_number(const Easytran *easytran, const Statement *statement, unsigned first,
                        unsigned last, unsigned *number) {
    char text[16];
    uint64_t value = 0;
    unsigned column = source_field(statement->card, first, last, text);
    if (*text && !parse_number(text, 10, IBM_STORAGE - 1, &value)) {
        easytran_error(easytran, statement, column, "%s is no number below %d", text, IBM_STORAGE);
        return false;
    }
    *number = (unsigned)value;
    return true;
}

static void read_term(const Easytran *easytran, const Statement *statement, unsigned first,
                      Term *term) {
    const char *columns = statement->card->columns - 1;
    char text[LABEL_LENGTH + 1];
    *term = (Term){.column = source_field(statement->card, first, first + SIGN - 1, text)};
    term->kind = !*text           ? TERM_NONE
                 : *text == '*'   ? TERM_HERE
                 : *text == '%'   ? TERM_DEVICE
                 : isdigit(*text) ? TERM_NUMBER
                                  : TERM_LABEL;
    unsigned number = 0;
    unsigned adjustment = 0;
    if (term->kind == TERM_NUMBER) {
        read_number(easytran, statement, first, first + SIGN - 1, &number);
    }
    memcpy(term->name, text, sizeof text);
    read_number(easytran, statement, first + ADJUSTMENT, first + INDEX - 1, &adjustment);
    char sign = columns[first + SIGN];
    char index = columns[first + INDEX];
    if (!strchr(adjustment ? "+&-" : " +&-", sign)) {
        easytran_error(easytran, statement, first + SIGN, "an adjustment's sign belongs here");
    }
    if (!strchr(" 0123", index)) {
        easytran_error(easytran, statement, first + INDEX, "the index registers are 1 to 3");
        index = ' ';
    }
    term->offset = (int)number + (sign == '-' ? -(int)adjustment : (int)adjustment);
    term->index = index == ' ' ? NO_INDEX : index - '0';
}

// An asterisk for A puts it next; a number places its right end.
static void read_place(const Easytran *easytran, Statement *statement) {
    unsigned end = 0;
    if (statement->card->columns[A_FIELD - 1] != '*' &&
        read_number(easytran, statement, A_FIELD, A_FIELD + SIGN - 1, &end)) {
        statement->fixed_end = (int)end;
    }
}

// Returns the column at which a remark may begin.
static unsigned read_constant(const Easytran *easytran, Statement *statement, const char *name) {
    const unsigned first = A_FIELD + ADJUSTMENT;
    statement->is_marked = strcmp(name, "DC") != 0;
    read_place(easytran, statement);
    if (strcmp(name, "DSA") == 0) {
        statement->length = 3;
        read_term(easytran, statement, B_FIELD, &statement->a);
        return REMARK;
    }
    if (statement->length == 0 || first + statement->length - 1 > LAST) {
        easytran_error(easytran, statement, COUNT, "a constant has 1 to %u characters",
                       LAST - first + 1);
        statement->length = 1;
    }
    uint8_t *characters =
        easytran_characters(easytran, statement, statement->card, first, statement->length);
    char sign = statement->card->columns[A_FIELD + SIGN - 1];
    if (characters && strchr("+&-", sign)) {
        uint8_t *units = &characters[statement->length - 1];
        *units = (uint8_t)((*units & IBM_DIGIT) | (sign == '-' ? IBM_MINUS : IBM_PLUS));
    }
    statement->characters = characters;
    return first + statement->length > REMARK ? first + statement->length : REMARK;
}

static void read_instruction(Easytran *easytran, Statement *statement, const char *name) {
    const SourceCard *card = statement->card;
    bool is_machine_code = *name && source_is_blank(card, OPERATION, OPERATION + 1);
    const Operation *operation = is_machine_code ? NULL : easytran_operation(name);
    const uint8_t *code = easytran_characters(easytran, statement, card, OPERATION + 2, 1);
    const uint8_t *d = easytran_characters(easytran, statement, card, D_COLUMN, 1);
    if (operation && operation->form == FORM_REFUSED) {
        easytran_refuse(easytran, statement, operation);
        return;
    }
    if (!is_machine_code && (!operation || operation->d)) {
        easytran_error(easytran, statement, OPERATION, "'%s' is no operation of SPS", name);
    }
    statement->code = operation ? (uint8_t)ibm_character(operation->code) : code ? *code : 0;
    read_term(easytran, statement, A_FIELD, &statement->a);
    read_term(easytran, statement, B_FIELD, &statement->b);
    if (statement->a.kind == TERM_NONE && statement->b.kind != TERM_NONE) {
        easytran_error(easytran, statement, A_FIELD, "B is given without A");
    }
    bool tests_blank = ibm_spelling(statement->code) == 'B' && statement->b.kind != TERM_NONE;
    if (d && (*d || tests_blank || statement->length == 8)) {
        statement->d = *d;
    }
    easytran_size_instruction(easytran, statement);
}

static StatementKind kind_of(const SourceCard *card, const char *name) {
    if (strcmp(name, "DS") == 0) {
        return card->columns[A_FIELD - 1] == '*' ? STATEMENT_DS : STATEMENT_EQU;
    }
    return strcmp(name, "DCW") == 0 || strcmp(name, "DC") == 0 || strcmp(name, "DSA") == 0
               ? STATEMENT_CONSTANT
           : strcmp(name, "ORG") == 0 ? STATEMENT_ORG
           : strcmp(name, "EX") == 0  ? STATEMENT_EX
           : strcmp(name, "END") == 0 ? STATEMENT_END
                                      : STATEMENT_INSTRUCTION;
}

static void read_statement(Easytran *easytran, SourceCard *card, const char *name) {
    StatementKind kind = kind_of(card, name);
    if (kind == STATEMENT_EX || kind == STATEMENT_END) {
        easytran_place_literals(easytran); // of any Autocoder before it
    }
    Statement *statement = easytran_add(easytran, kind, card, card);
    source_field(card, LABEL, OPERATION - 1, statement->label);
    unsigned count = 0;
    read_number(easytran, statement, COUNT, LABEL - 1, &count);
    unsigned remark = REMARK;
    switch (kind) {
    case STATEMENT_CONSTANT:
        statement->length = count;
        remark = read_constant(easytran, statement, name);
        break;
    case STATEMENT_INSTRUCTION:
        statement->length = count;
        read_instruction(easytran, statement, name);
        break;
    case STATEMENT_DS: statement->length = count; break;
    default: read_term(easytran, statement, A_FIELD, &statement->a); break;
    }
    statement->remark = easytran_remark(easytran, card, remark);
}

void easytran_read_sps(Easytran *easytran, SourceCard *card) {
    char name[4];
    source_field(card, OPERATION, A_FIELD - 1, name);
    bool is_starred = card->columns[LABEL - 1] == '*';
    if (source_is_blank(card, COUNT, card->width)) {
        return;
    }
    if (!is_starred && strcmp(name, "CTL") != 0 && strcmp(name, "ENT") != 0) {
        read_statement(easytran, card, name);
        return;
    }
    easytran->is_sps = is_starred || strcmp(name, "ENT") != 0;
    char *line =
        format_string("     %s%s", is_starred ? "" : "* ", utf8_skip(card->text, LABEL - 1));
    easytran_add(easytran, STATEMENT_REMARK, card, card)->remark =
        arena_string(&easytran->assembly->arena, line);
    free(line);
}

unsigned easytran_recognise_sps(Source *source) {
    enum { CARDS_TO_SAMPLE = 40, LIKELY = 58, POSSIBLE = 7 };
    unsigned known = 0;
    unsigned unknown = 0;
    const SourceCard *card;
    for (size_t i = 0; known + unknown < CARDS_TO_SAMPLE && (card = source_peek(source, i)); i++) {
        char name[4];
        bool in_column = source_field(card, OPERATION, A_FIELD - 1, name) == OPERATION &&
                         strspn(card->columns + COUNT - 1, " 0123456789") >= 2;
        if (card->columns[LABEL - 1] == '*' || source_is_blank(card, COUNT, card->width)) {
            continue;
        }
        bool is_known = in_column && (easytran_operation(name) || easytran_is_directive(name));
        known += is_known;
        unknown += !is_known;
        if (is_known && strcmp(name, "END") == 0) {
            break;
        }
    }
    return known > 2 * unknown ? LIKELY : known > 1 && known >= unknown ? POSSIBLE : 0;
}
