// The fields of a card (section III), in Honeywell's columns or in those of MIT's listings.
#include "emu/h800/argus/argus.h"

static const Columns LAYOUTS[2][AREAS] = {
    {
        [AREA_LOCATION] = {1, 10},
        [AREA_COMMAND] = {11, 12},
        [AREA_COUNTER] = {23, 1},
        [AREA_A] = {24, 14},
        [AREA_B] = {38, 14},
        [AREA_C] = {52, 14},
        [AREA_CONSTANTS] = {24, 42},
        [AREA_NUMBER] = {66, 8},
        [AREA_REMARKS] = {74, 7},
    },
    {
        [AREA_NUMBER] = {2, 6},
        [AREA_LOCATION] = {9, 10},
        [AREA_COMMAND] = {20, 12},
        [AREA_A] = {33, 14},
        [AREA_B] = {47, 14},
        [AREA_C] = {61, 14},
        [AREA_CONSTANTS] = {33, 42},
        [AREA_COUNTER] = {76, 1},
        [AREA_REMARKS] = {81, 40},
    },
};

static const struct {
    const char *name;
    CardKind kind;
} OTHER_CODES[] = {
    {"ALF", CARD_ALF},
    {"OCT", CARD_OCT},
    {"DEC", CARD_DEC},
    {"FXBIN", CARD_FXBIN},
    {"FLDEC", CARD_FLDEC},
    {"FLBIN", CARD_FLBIN},
    {"EBC", CARD_EBC},
    {"SPEC", CARD_SPEC},
    {"CAC", CARD_CAC},
    {"MASKBASE", CARD_MASKBASE},
    {"CONTROL", CARD_CONTROL},
    {"M", CARD_M},
    {"TAC", CARD_TAC},
    {"LINK", CARD_LINK},
    {"SEGNAME", CARD_SEGNAME},
    {"SUBCALL", CARD_SUBCALL},
    {"SETLOC", CARD_SETLOC},
    {"EVEN", CARD_EVEN},
    {"MODLOC", CARD_MODLOC},
    {"SIMULATE", CARD_SIMULATE},
    {"RESERVE", CARD_RESERVE},
    {"EQUALS", CARD_EQUALS},
    {"ASSIGN", CARD_ASSIGN},
    {"TAS", CARD_TAS},
    {"MASKGRP", CARD_MASKGRP},
    {"L", CARD_CALL},
    {"P", CARD_CALL},
    {"DUMP", CARD_DERAIL},
    {"COREDUMP", CARD_DERAIL},
    {"END", CARD_END},
    {"ARGUS", CARD_ARGUS},
    {"ENDARGUS", CARD_ENDARGUS},
    {"U", CARD_UPDATE},
    {"PROGRAM", CARD_PROGRAM},
    {"SEGMENT", CARD_SEGMENT},
    {"MACRODEF", CARD_MACRODEF},
    {"FINIS", CARD_FINIS},
    {"LAMP", CARD_LAMP},
    {"ENDLAMP", CARD_LAMP},
    {"TESTDATA", CARD_TEST_DATA},
    {"D", CARD_TEST_DATA},
    {"X", CARD_TEST_DATA},
    {"DELETE", CARD_ELIMINATION},
    {"ELIMSEG", CARD_ELIMINATION},
    {"ELIMDATA", CARD_ELIMINATION},
    {"ELIMDERL", CARD_ELIMINATION},
    {"ELIMMAC", CARD_ELIMINATION},
    {"ELIMSUB", CARD_ELIMINATION},
};

static void enter_code(SymbolTable *codes, const char *name, const char *suffix, CommandCode code) {
    char spelling[2 * TAG_LENGTH];
    snprintf(spelling, sizeof spelling, "%s%s", name, suffix);
    Symbol *symbol = symbol_enter(codes, spelling);
    symbol->defined = true;
    symbol->detail = arena_copy(&codes->arena, &code, sizeof code);
}

static unsigned implied_unit(H800Operation operation) {
    switch (operation) {
    case H800_OP_NA:
    case H800_OP_LA: return ALPHANUMERIC_UNIT;
    case H800_OP_BA:
    case H800_OP_BS:
    case H800_OP_DA:
    case H800_OP_DS:
    case H800_OP_NN:
    case H800_OP_LN: return DIGIT_UNIT;
    default: return 0;
    }
}

void argus_enter_codes(SymbolTable *codes) {
    for (H800Operation operation = 0; operation < OPERATIONS; operation++) {
        const H800OperationInfo *info = &H800_OPERATIONS[operation];
        CommandCode code = {CARD_INSTRUCTION, operation, NULL, implied_unit(operation)};
        if (operation != H800_OP_PRINT) {
            enter_code(codes, info->mnemonic, "", code);
        }
        if (info->form == FORM_FIELD && code.unit == 0) {
            code.unit = ALPHANUMERIC_UNIT;
            enter_code(codes, info->mnemonic, "A", code);
            code.unit = DIGIT_UNIT;
            enter_code(codes, info->mnemonic, "D", code);
        }
    }
    for (size_t i = 0; h800_extended_mnemonic(i); i++) {
        const ExtendedMnemonic *extended = h800_extended_mnemonic(i);
        enter_code(codes, extended->mnemonic, "",
                   (CommandCode){CARD_INSTRUCTION, extended->operation, extended, 0});
    }
    for (size_t i = 0; i < COUNT_OF(OTHER_CODES); i++) {
        enter_code(codes, OTHER_CODES[i].name, "", (CommandCode){.kind = OTHER_CODES[i].kind});
    }
}

Columns argus_columns(const Statement *statement, Area area) {
    return LAYOUTS[statement->in_mit_layout][area];
}

// A character that has several spellings gets the same one in every tag.
static CodePoint usual_spelling(CodePoint code_point) {
    const PunchCode *code = punch_code_named("h800");
    int character = character_of_code_point(code, code_point);
    return character == NO_CHARACTER ? code_point : code->code_points[character];
}

Text argus_text(const Statement *statement, Area area) {
    const SourceCard *card = statement->card;
    Columns columns = argus_columns(statement, area);
    size_t last = columns.first + columns.width - 1;
    Text field;
    char *end = field.text;
    for (size_t column = columns.first; column <= last && column <= card->width; column++) {
        char character = card->columns[column - 1];
        if (character == SOURCE_NOT_ASCII) {
            end += utf8_encode(usual_spelling(source_code_point(card, column)), end);
        } else if (character != ' ') {
            *end++ = character;
        }
    }
    *end = '\0';
    return field;
}

Text argus_qualifier(const Statement *statement) {
    Text command = argus_text(statement, AREA_COMMAND);
    const char *comma = strchr(command.text, ',');
    const char *rest = comma ? comma + 1 : "";
    memmove(command.text, rest, strlen(rest) + 1);
    return command;
}

unsigned argus_comma_column(const Statement *statement, Area area, unsigned ordinal) {
    Columns columns = argus_columns(statement, area);
    for (unsigned column = columns.first; column < columns.first + columns.width; column++) {
        if (source_code_point(statement->card, column) == ',' && --ordinal == 0) {
            return column;
        }
    }
    return 0;
}

char *argus_next_item(char **list, char separator) {
    char *item = *list;
    char *end = item ? strchr(item, separator) : NULL;
    *list = end ? end + 1 : NULL;
    if (end) {
        *end = '\0';
    }
    return item;
}

static bool is_remark(const Statement *statement) {
    const char *columns = statement->card->columns;
    bool lettered = columns[0] == 'R' || columns[0] == 'P';
    if (statement->in_mit_layout) {
        return lettered || source_is_blank(statement->card, 9, 80);
    }
    return (lettered && columns[1] == ',') || source_is_blank(statement->card, 1, 65);
}

void argus_classify(const SymbolTable *codes, Statement *statement) {
    static const CommandCode REMARK = {.kind = CARD_REMARK};
    static const CommandCode UNKNOWN = {.kind = CARD_UNKNOWN};
    statement->code = &REMARK;
    if (!is_remark(statement)) {
        Text command = argus_text(statement, AREA_COMMAND);
        size_t length = strcspn(command.text, ",");
        bool qualified = command.text[length] == ',';
        command.text[length] = '\0';
        const Symbol *symbol = symbol_find(codes, command.text);
        statement->code = symbol && (qualified || length > 1) ? symbol->detail : &UNKNOWN;
    }
    statement->kind = statement->code->kind;
    statement->counter = statement->card->columns[argus_columns(statement, AREA_COUNTER).first - 1];
}

Statement *argus_new_statement(Argus *argus, SourceCard *card, bool in_mit_layout) {
    Statement *statement = arena_allocate(argus->arena, sizeof *statement);
    statement->card = card;
    statement->in_mit_layout = in_mit_layout;
    argus_classify(&argus->codes, statement);
    return statement;
}

static void PRINTF_LIKE(5, 0) report(Argus *argus, const Statement *statement, Area area,
                                     bool is_error, const char *format, va_list arguments) {
    if (argus->quiet) {
        return;
    }
    Columns columns = argus_columns(statement, area);
    Text field;
    unsigned column =
        source_field(statement->card, columns.first, columns.first + columns.width - 1, field.text);
    char *cause = format_string_list(format, arguments);
    bool generated = statement->expansion != 0; // the line that is named is then the call's
    (is_error ? asm_error : asm_warning)(argus->assembly, statement->card, generated ? 0 : column,
                                         "%s%s", generated ? "in the macro routine: " : "", cause);
    free(cause);
}

bool argus_error(Argus *argus, const Statement *statement, Area area, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(argus, statement, area, true, format, arguments);
    va_end(arguments);
    return false;
}

void argus_warning(Argus *argus, const Statement *statement, Area area, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(argus, statement, area, false, format, arguments);
    va_end(arguments);
}

int argus_hex_digit(char character) {
    const char *digit = character ? strchr(HEX_DIGITS, character) : NULL;
    return digit ? (int)(digit - HEX_DIGITS) : -1;
}
