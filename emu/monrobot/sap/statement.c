#include "emu/monrobot/sap/statement.h"

#include <ctype.h>

typedef struct {
    const char *text;
    size_t length;
} Field;

typedef struct {
    const char *line;
    Field field;
    SapStatement statement;
} Scanner;

static bool next_field(Scanner *scanner) {
    const char *text = scanner->field.text + scanner->field.length;
    const char *start = text + strspn(text, " ");
    scanner->field =
        *start && *start != '#' ? (Field){start, strcspn(start, " ")} : (Field){text, 0};
    return scanner->field.length > 0;
}

static bool field_is(Field field, const char *text) {
    return strlen(text) == field.length && strncmp(field.text, text, field.length) == 0;
}

static unsigned column_of(const Scanner *scanner) {
    return (unsigned)(scanner->field.text - scanner->line) + 1;
}

// The first error counts.
static void require(Scanner *scanner, bool holds, const char *error) {
    if (!holds && !scanner->statement.error) {
        scanner->statement.error = error;
        scanner->statement.error_column = column_of(scanner);
    }
}

// The digits 0 to 3 begin addresses.
static bool is_address(Field field) {
    return field.length > 0 && field.text[0] >= '0' && field.text[0] <= '3';
}

static void take_name(Scanner *scanner, char name[SAP_NAME_LENGTH + 1]) {
    Field field = scanner->field;
    bool sound = field.length > 0 && field.length <= SAP_NAME_LENGTH && !is_address(field);
    for (size_t i = 0; i < field.length; i++) {
        sound = sound && isalnum((unsigned char)field.text[i]);
    }
    require(scanner, sound,
            "a name has one to four letters and digits, and does not begin with 0, 1, 2 or 3");
    memcpy(name, field.text, sound ? field.length : 0);
}

static uint32_t take_digits(Scanner *scanner, unsigned digits, const char *error) {
    uint32_t value = 0;
    bool sound = monrobot_parse(scanner->field.text, scanner->field.length, digits, &value);
    require(scanner, sound, error);
    return sound ? value : 0;
}

static unsigned take_one_to_eight(Scanner *scanner, const char *error) {
    uint32_t number = take_digits(scanner, 1, error);
    require(scanner, number >= 1 && number <= 8, error);
    return scanner->statement.error ? 0 : 1U << (number - 1);
}

static void take_literal(Scanner *scanner) {
    const char *error = sap_literal_value(scanner->field.text + 1, scanner->field.length - 1,
                                          &scanner->statement.value);
    require(scanner, !error, error);
}

static uint32_t take_address(Scanner *scanner, const MonrobotForm *form) {
    SapStatement *statement = &scanner->statement;
    statement->operand_column = column_of(scanner);
    require(scanner, scanner->field.length > 0, "expected an address, a name or a literal");
    if (form->variable != MON_ADDRESS_MASK) {
        static const char ERROR[] = "expected a fast register, from 000 to 006";
        uint32_t address = take_digits(scanner, 3, ERROR);
        require(scanner, address < MON_FAST_REGISTERS, ERROR);
        return address;
    }
    if (is_address(scanner->field)) {
        return take_digits(scanner, 3, "an address has three digits, of 0-9 and S-X");
    }
    if (scanner->field.text[0] == '/') {
        take_literal(scanner);
        statement->has_literal = !statement->error;
    } else {
        take_name(scanner, statement->operand);
    }
    return 0;
}

static uint32_t take_devices(Scanner *scanner, MonrobotOperation operation) {
    bool with_code = operation == MON_OUTPUT_CODE;
    const char *error =
        operation == MON_INPUT ? "expected a device: 2, 4 or 8"
        : with_code ? "expected a device (2, 4, 8 or their sum) and two digits of code, as in 280"
                    : "expected a device: 2, 4, 8 or their sum";
    uint32_t bits = take_digits(scanner, with_code ? 3 : 1, error) << (with_code ? 0 : 8);
    int devices = __builtin_popcount(bits & MON_DEVICE_BITS);
    require(scanner, !(bits & 0x100U) && (operation == MON_INPUT ? devices == 1 : devices > 0),
            error);
    return bits;
}

static uint32_t take_operand(Scanner *scanner, MonrobotOperation operation) {
    const MonrobotForm *form = monrobot_form(operation);
    if (form->operand == MON_OPERAND_NONE) {
        return 0;
    }
    next_field(scanner);
    if (operation == MON_SWITCH) {
        return take_one_to_eight(scanner, "expected a switch, from 1 to 8");
    }
    if (operation == MON_CARD_EJECT) {
        static const char ERROR[] = "expected a stacker, 0 or 1";
        uint32_t stacker = take_digits(scanner, 1, ERROR);
        require(scanner, stacker <= 1, ERROR);
        return stacker;
    }
    switch (form->operand) {
    case MON_OPERAND_ADDRESS: return take_address(scanner, form);
    case MON_OPERAND_SHIFT: return take_one_to_eight(scanner, "expected from 1 to 8 places");
    case MON_OPERAND_BYTE: return take_digits(scanner, 2, "expected a register, in two digits");
    default: return take_devices(scanner, operation);
    }
}

static MonrobotOperation operation_named(Field field) {
    for (MonrobotOperation operation = MON_STOP; operation < MON_OPERATIONS; operation++) {
        if (field_is(field, monrobot_form(operation)->name)) {
            return operation;
        }
    }
    return MON_ILLEGAL;
}

// C may name what it clears: 006, which is A, or 005.
static MonrobotOperation what_is_cleared(Scanner *scanner) {
    if (!next_field(scanner) || !is_address(scanner->field) || field_is(scanner->field, "006")) {
        return MON_CLEAR;
    }
    require(scanner, field_is(scanner->field, "005"), "only 005 and 006 can be cleared");
    return MON_CLEAR_FA5;
}

static void scan_instruction(Scanner *scanner) {
    SapStatement *statement = &scanner->statement;
    if (field_is(scanner->field, "G")) {
        next_field(scanner);
        statement->code = (uint16_t)take_digits(scanner, 4, "G takes four digits, of 0-9 and S-X");
        return;
    }
    MonrobotOperation operation = operation_named(scanner->field);
    require(scanner, operation != MON_ILLEGAL,
            scanner->field.length ? "there is no such operation" : "expected an operation");
    if (operation != MON_ILLEGAL) {
        operation = operation == MON_CLEAR ? what_is_cleared(scanner) : operation;
        uint32_t code = monrobot_form(operation)->code | take_operand(scanner, operation);
        statement->operation = operation;
        statement->code = statement->error ? 0 : (uint16_t)code;
    }
}

static void scan_correction(Scanner *scanner) {
    static const char USAGE[] = "a correction is *I, *E or *R, a name, and a count of up to 999";
    SapStatement *statement = &scanner->statement;
    Field type = scanner->field;
    statement->kind = field_is(type, "*E")   ? SAP_ELIMINATE
                      : field_is(type, "*R") ? SAP_REPLACE
                                             : SAP_INSERT;
    require(scanner, statement->kind != SAP_INSERT || field_is(type, "*I"), USAGE);
    require(scanner, next_field(scanner), USAGE);
    statement->operand_column = column_of(scanner);
    take_name(scanner, statement->operand);
    next_field(scanner);
    Field count = scanner->field;
    require(scanner,
            count.length >= 1 && count.length <= 3 &&
                strspn(count.text, "0123456789") == count.length,
            USAGE);
    statement->value = statement->error ? 0 : (uint32_t)strtoul(count.text, NULL, 10);
}

SapStatement sap_scan(const SourceCard *card) {
    Scanner scanner = {card->columns, {card->columns, 0}, {.kind = SAP_COMMENT}};
    if (!next_field(&scanner)) {
        return scanner.statement;
    }
    if (card->columns[0] == '*') {
        scan_correction(&scanner);
        return scanner.statement;
    }
    if (card->columns[0] != ' ') {
        take_name(&scanner, scanner.statement.name);
        next_field(&scanner);
    }
    scanner.statement.kind = scanner.field.text[0] == '/' ? SAP_CONSTANT : SAP_INSTRUCTION;
    if (scanner.statement.kind == SAP_CONSTANT) {
        take_literal(&scanner);
    } else {
        scan_instruction(&scanner);
    }
    return scanner.statement;
}
