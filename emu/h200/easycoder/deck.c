// From cards to statements: what kind each is, and its marks.
#include "emu/h200/easycoder/easycoder.h"

static const struct {
    const char *name;
    EzKind kind;
} DIRECTIVES[] = {
    {"DCW", EZ_DCW},     {"DC", EZ_DC},         {"DSA", EZ_DSA},        {"RESV", EZ_RESV},
    {"DA", EZ_DA},       {"PROG", EZ_PROG},     {"SEG", EZ_SEG},        {"ORG", EZ_ORG},
    {"MORG", EZ_MORG},   {"LITORG", EZ_LITORG}, {"ADMODE", EZ_ADMODE},  {"EQU", EZ_EQU},
    {"CEQU", EZ_CEQU},   {"REP", EZ_REP},       {"GEN", EZ_GEN},        {"SFX", EZ_SFX},
    {"CLEAR", EZ_CLEAR}, {"HSM", EZ_HSM},       {"EX", EZ_EX},          {"XFR", EZ_XFR},
    {"END", EZ_END},     {"SKIP", EZ_SKIP},     {"SETLIN", EZ_IGNORED}, {"RANGE", EZ_IGNORED},
};

EzKind h200_kind_of_card(const SourceCard *card, int *code) {
    char type = h200_column(card, COLUMN_TYPE);
    if (type == '*' || type == 'T' || source_is_blank(card, COLUMN_TYPE, card->width)) {
        return EZ_REMARK;
    }
    char name[8];
    source_field(card, COLUMN_OPERATION, COLUMN_OPERANDS - 1, name);
    if (!*name) {
        return source_is_blank(card, COLUMN_TYPE, COLUMN_OPERANDS + 1) ? EZ_REMARK : EZ_FIELD;
    }
    for (size_t i = 0; i < COUNT_OF(DIRECTIVES); i++) {
        if (strcmp(name, DIRECTIVES[i].name) == 0) {
            return DIRECTIVES[i].kind;
        }
    }
    if (strncmp(name, "RESV,", strlen("RESV,")) == 0) {
        return EZ_RESV;
    }
    uint64_t octal;
    bool is_octal = strlen(name) == 2 && parse_number(name, 8, DATA_BITS, &octal);
    *code = is_octal ? (int)octal : h200_code_named(name);
    return *code < 0 ? EZ_UNKNOWN : EZ_INSTRUCTION;
}

unsigned h200_recognise_source(Source *source) {
    enum { CARDS_TO_SAMPLE = 40, CERTAIN = 96, LIKELY = 45, POSSIBLE = 5 };
    unsigned known = 0;
    unsigned unknown = 0;
    const SourceCard *card;
    for (size_t i = 0; known + unknown < CARDS_TO_SAMPLE && (card = source_peek(source, i)); i++) {
        int code;
        EzKind kind = h200_kind_of_card(card, &code);
        bool in_column = h200_column(card, COLUMN_OPERATION) >= 'A';
        if (in_column && (kind == EZ_PROG || kind == EZ_ADMODE)) {
            return CERTAIN;
        }
        known += in_column && kind != EZ_UNKNOWN && kind != EZ_REMARK;
        unknown += kind == EZ_UNKNOWN;
        if (kind == EZ_END) {
            break;
        }
    }
    return known > 2 * unknown ? LIKELY : known > 0 && 2 * known >= unknown ? POSSIBLE : 0;
}

bool h200_marks_of_letter(char letter, uint8_t *left, uint8_t *right) {
    // 1 is a word mark, 2 an item mark and 3 both (Easycoder manual, lesson VI, frames 53 and 54).
    static const char LETTERS[] = "ABCDEFGHIJKMNPST";
    static const char LEFT[] = "1230002221110333";
    static const char RIGHT[] = "0001232132130123";
    const char *found = letter ? strchr(LETTERS, letter) : NULL;
    if (found) {
        *left = (uint8_t)((LEFT[found - LETTERS] - '0') << 6);
        *right = (uint8_t)((RIGHT[found - LETTERS] - '0') << 6);
    }
    return found;
}

static void read_marks(Assembly *assembly, EzStatement *statement) {
    EzKind kind = statement->kind;
    char letter = h200_column(statement->card, COLUMN_MARK);
    bool word_marked = kind == EZ_INSTRUCTION || kind == EZ_DCW || kind == EZ_DSA;
    statement->left_marks = word_marked ? WORD_MARK : 0;
    if (letter == 'L') {
        statement->left_marks |= ITEM_MARK;
    } else if (letter == 'R') {
        statement->right_marks = ITEM_MARK;
    } else if (letter != ' ' &&
               !h200_marks_of_letter(letter, &statement->left_marks, &statement->right_marks)) {
        asm_error(assembly, statement->card, COLUMN_MARK, "%s is no mark code",
                  code_point_name(source_code_point(statement->card, COLUMN_MARK)).text);
    }
}

EzStatement *h200_add_statement(Easycoder *assembler, SourceCard *card, EzKind kind) {
    EzStatement *statement = arena_allocate(assembler->arena, sizeof *statement);
    *statement = (EzStatement){.card = card, .kind = kind, .copies = 1};
    *(assembler->last ? &assembler->last->next : &assembler->first) = statement;
    assembler->last = statement;
    assembler->statements++;
    if (kind != EZ_REMARK) {
        read_marks(assembler->assembly, statement);
    }
    return statement;
}

// The two card codes exchange the punches of + and - with those of ? and !. Source has far more
// signs than those, so the commoner holes tell which code a punched deck is in.
static bool is_in_special_code(Source *source) {
    int votes = 0;
    const SourceCard *card;
    for (size_t i = 0; (card = source_peek(source, i)) && card->punched; i++) {
        int code;
        EzKind kind = h200_kind_of_card(card, &code);
        bool has_text = kind == EZ_REMARK || strpbrk(card->columns, "@:");
        for (size_t column = COLUMN_OPERANDS; !has_text && h200_column(card, column) != ' ';
             column++) {
            Holes holes = card->punched->holes[column - 1];
            votes += (holes == ROW_12 || holes == ROW_11) -
                     (holes == (ROW_12 | ROW_0) || holes == (ROW_11 | ROW_0));
        }
        if (kind == EZ_END) {
            break;
        }
    }
    return votes > 0;
}

void h200_read_statements(Easycoder *assembler) {
    Assembly *assembly = assembler->assembly;
    const PunchCode *code = source_code(assembly->source);
    h200_read_libraries(assembler);
    if (is_in_special_code(assembly->source)) {
        source_set_code(assembly->source, punch_code_named("h400"));
    }
    bool ended = false;
    for (SourceCard *card; !ended && (card = asm_next_card(assembly));) {
        ended = h200_add_program_card(assembler, card)->kind == EZ_END;
    }
    source_set_code(assembly->source, code);
    if (!ended) {
        SourceCard *last = assembler->last ? assembler->last->card : NULL;
        asm_error(assembly, last, 0, "the deck has no END card");
        SourceCard *end = source_make_card(assembler->arena, "              END", last);
        h200_add_statement(assembler, end, EZ_END)->generated = true;
    }
}
