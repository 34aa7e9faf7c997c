// Data constants: section IX. Conversion to binary is exact, and what does not fit is cut off.
#include "emu/asm/decimal_constant.h"
#include "emu/h800/argus/argus.h"
#include "emu/h800/isa/floating.h"

enum { ALF_MOST_WORDS = 5, OCTAL_UNIT = 3, LARGEST_EXPONENT = 999, LARGEST_MAGNITUDE = 80 };

// One constant of a list.
typedef struct {
    Argus *argus;
    const Statement *statement;
    const char *whole, *text; // with and without its sign
    bool is_signed, plus;
} Item;

static bool refuse(const Item *item, const char *why) {
    return argus_error(item->argus, item->statement, AREA_CONSTANTS, "the constant '%s' %s",
                       item->whole, why);
}

// The characters of an ALF constant, or 0 if its command or its terminator is wrong.
static unsigned alf_length(const Statement *statement) {
    Text qualifier = argus_qualifier(statement);
    const char *rest = qualifier.text;
    CodePoint mark = *rest ? utf8_next(&rest) : '1';
    if (*rest || mark == '0') {
        return 0;
    }
    if (mark >= '1' && mark <= '0' + ALF_MOST_WORDS) {
        return (mark - '0') * CHARACTERS_PER_WORD;
    }
    const PunchCode *code = punch_code_named("h800");
    int terminator = character_of_code_point(code, mark);
    Columns columns = argus_columns(statement, AREA_CONSTANTS);
    for (unsigned i = 0; i < columns.width; i++) {
        if (source_character(statement->card, columns.first + i, code) == terminator) {
            return i;
        }
    }
    return 0;
}

unsigned argus_data_words(const Statement *statement) {
    if (statement->kind == CARD_ALF) {
        unsigned length = alf_length(statement);
        return length == 0 ? 1 : (length + CHARACTERS_PER_WORD - 1) / CHARACTERS_PER_WORD;
    }
    Text list = argus_text(statement, AREA_CONSTANTS);
    unsigned count = 1;
    for (const char *at = list.text; *at; at++) {
        count += *at == ',';
    }
    count *= statement->kind == CARD_EBC ? 2 : 1;
    return count < MAX_CARD_WORDS ? count : MAX_CARD_WORDS; // more can only be empty
}

static bool alphanumeric(Argus *argus, const Statement *statement, Word *words) {
    unsigned length = alf_length(statement);
    if (length == 0) {
        return argus_error(argus, statement, AREA_COMMAND,
                           "ALF takes a count of 1 to 5, or a character that then ends the text");
    }
    unsigned first = argus_columns(statement, AREA_CONSTANTS).first;
    for (unsigned i = 0; i < statement->words * CHARACTERS_PER_WORD; i++) {
        CodePoint code_point = i < length ? source_code_point(statement->card, first + i) : ' ';
        int character = character_of_code_point(argus->characters, code_point);
        if (character == NO_CHARACTER) {
            return argus_error(argus, statement, AREA_CONSTANTS,
                               "character %u of the text is not in the H-800's code", i + 1);
        }
        Word *word = &words[i / CHARACTERS_PER_WORD];
        *word = *word << ALPHANUMERIC_UNIT | (Word)character;
    }
    Text count = argus_qualifier(statement);
    if (!count.text[strspn(count.text, "12345")] &&
        source_code_point(statement->card, first + length) != ' ') {
        argus_warning(argus, statement, AREA_CONSTANTS, "the text runs on past its %u word%s",
                      statement->words, plural(statement->words));
    }
    return true;
}

static bool octal(const Item *item, Word *word) {
    size_t length = strlen(item->text);
    uint64_t value = 0;
    if (length == 0 || strspn(item->text, "01234567") != length) {
        return refuse(item, "is not made of the digits 0 to 7");
    }
    if (!parse_number(item->text, 8, item->is_signed ? MAGNITUDE_BITS : WORD_MASK, &value) ||
        length * OCTAL_UNIT > WORD_BITS) {
        return refuse(item, "is too long for a word");
    }
    *word = item->is_signed ? signed_word(item->plus, value)
                            : value << (WORD_BITS - length * OCTAL_UNIT);
    return true;
}

// Digits with perhaps a point, and perhaps P and the position of the units digit.
static bool decimal(const Item *item, Word *word) {
    const char *at = item->text;
    Word digits = 0;
    unsigned count = 0;
    int after_point = -1;
    for (; argus_hex_digit(*at) >= 0 || (*at == '.' && after_point < 0); at++) {
        after_point += after_point >= 0 || *at == '.';
        if (*at != '.') {
            digits = digits << DIGIT_UNIT | (Word)argus_hex_digit(*at);
            count++;
        }
    }
    uint64_t last = item->is_signed ? WORD_DIGITS : count; // the position of the last digit
    if (count == 0 || (*at && (*at != 'P' || !parse_number(at + 1, 10, WORD_DIGITS, &last)))) {
        return refuse(item, "is not digits 0 to 9 and B to G, with perhaps P1 to P12 after them");
    }
    if (after_point >= 0 && !*at) {
        return refuse(item, "has a point, and so needs P and the position of its units digit");
    }
    last += after_point > 0 ? (unsigned)after_point : 0;
    if (last > WORD_DIGITS || last < count + item->is_signed) {
        return refuse(item, "does not fit a word");
    }
    *word = digits << (WORD_DIGITS - last) * DIGIT_UNIT;
    *word |= item->is_signed && item->plus ? SIGN_BITS : 0;
    return true;
}

// Digits, a point and an exponent. Returns what follows them, or NULL after reporting.
static const char *read_number(const Item *item, DecimalConstant *number) {
    static const char DIGITS[] = "0123456789";
    const char *rest = item->text;
    bool has_point = false;
    size_t digits = decimal_scan(&rest, number, &has_point);
    long exponent = 0;
    if (*rest == 'E' && strspn(rest + 1 + (rest[1] == '+' || rest[1] == '-'), DIGITS) > 0) {
        char *end = NULL;
        exponent = strtol(rest + 1, &end, 10);
        exponent = exponent > LARGEST_EXPONENT ? LARGEST_EXPONENT : exponent;
        exponent = exponent < -LARGEST_EXPONENT ? -LARGEST_EXPONENT : exponent;
        rest = end;
    }
    if (digits == 0 || (*rest && (*rest != 'B' || item->statement->kind != CARD_FXBIN))) {
        refuse(item, "is not a decimal number");
        return NULL;
    }
    number->power += (int)exponent;
    if (number->count > 0 && abs((int)number->count + number->power) > LARGEST_MAGNITUDE) {
        refuse(item, "is out of range");
        return NULL;
    }
    return rest;
}

static bool fixed_binary(const Item *item, Word *word) {
    DecimalConstant number;
    const char *rest = read_number(item, &number);
    uint64_t units_bit = WORD_BITS;
    if (!rest) {
        return false;
    }
    if (*rest && (!parse_number(rest + 1, 10, WORD_BITS, &units_bit) ||
                  units_bit < WORD_BITS - MAGNITUDE_WIDTH)) {
        return refuse(item, "must have its units bit from B4 to B48");
    }
    if (!*rest && strchr(item->text, '.') && !strchr(item->text, 'E')) {
        return refuse(item, "has a point, and so needs B and the position of its units bit");
    }
    Uint128 magnitude = binary_scaled(decimal_to_binary(&number), (int)(WORD_BITS - units_bit));
    *word = signed_word(item->plus, (Word)magnitude);
    return magnitude <= MAGNITUDE_BITS || refuse(item, "does not fit a word");
}

static bool finish_floating(const Item *item, int exponent, Word fraction, Word *word) {
    *word = word_of_floating((H800Floating){item->plus, exponent + EXPONENT_BIAS, fraction});
    return (exponent >= -EXPONENT_BIAS && exponent < EXPONENT_BIAS) ||
           refuse(item, "is out of range");
}

static bool floating_decimal(const Item *item, const DecimalConstant *number, Word *word) {
    Word fraction = 0;
    for (unsigned i = 0; i < FRACTION_DIGITS; i++) {
        fraction = fraction << DIGIT_UNIT | number->digits[i];
    }
    for (unsigned at = FRACTION_DIGITS; at < number->count; at++) {
        if (number->digits[at] != 0) {
            argus_warning(item->argus, item->statement, AREA_CONSTANTS,
                          "only ten digits of '%s' are kept", item->whole);
        }
    }
    return finish_floating(item, (int)number->count + number->power, fraction, word);
}

// The low-order word of an EBC constant has the same sign, and an exponent ten less.
static bool floating_binary(const Item *item, const DecimalConstant *number, Word *words) {
    BinaryConstant binary = decimal_to_binary(number);
    // The machine's exponent is of 16, so the binary one is divided by four and rounded up.
    int exponent = (binary.exponent + (binary.exponent > 0 ? DIGIT_UNIT - 1 : 0)) / DIGIT_UNIT;
    Uint128 fraction = binary_scaled(binary, 2 * FRACTION_WIDTH - DIGIT_UNIT * exponent);
    if (item->statement->kind == CARD_EBC) {
        words[1] =
            word_of_floating((H800Floating){item->plus, exponent + EXPONENT_BIAS - FRACTION_DIGITS,
                                            (Word)fraction & FRACTION_BITS});
    }
    return finish_floating(item, exponent, (Word)(fraction >> FRACTION_WIDTH), words);
}

static bool floating(const Item *item, Word *words) {
    DecimalConstant number;
    CardKind kind = item->statement->kind;
    if (!read_number(item, &number)) {
        return false;
    }
    if (number.count == 0) {
        words[0] = words[kind == CARD_EBC] = word_of_floating(NORMAL_ZERO);
        return true;
    }
    return kind == CARD_FLDEC ? floating_decimal(item, &number, words)
                              : floating_binary(item, &number, words);
}

static bool convert(Argus *argus, const Statement *statement, const char *text, Word *words) {
    bool is_signed = *text == '+' || *text == '-';
    Item item = {argus, statement, text, text + is_signed, is_signed, *text != '-'};
    switch (statement->kind) {
    case CARD_OCT: return octal(&item, words);
    case CARD_DEC: return decimal(&item, words);
    case CARD_FXBIN: return fixed_binary(&item, words);
    default: return floating(&item, words);
    }
}

bool argus_data(Argus *argus, Statement *statement, Word words[MAX_CARD_WORDS]) {
    if (statement->kind == CARD_ALF) {
        return alphanumeric(argus, statement, words);
    }
    bool sound = !*argus_qualifier(statement).text ||
                 argus_error(argus, statement, AREA_COMMAND, "nothing follows this constant code");
    Text field = argus_text(statement, AREA_CONSTANTS);
    char *list = field.text;
    unsigned step = statement->kind == CARD_EBC ? 2 : 1;
    for (unsigned i = 0; i < statement->words; i += step) {
        sound &= convert(argus, statement, argus_next_item(&list, ','), words + i);
    }
    return sound;
}
