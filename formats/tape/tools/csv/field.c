#include "formats/tape/tools/csv/field.h"

#include <inttypes.h>
#include <string.h>

#include "formats/tape/tools/files/file_text.h"

enum { MINUS_SIGN = 0, ROOM_FOR_A_NUMBER = 32 };

static const struct {
    const char *name;
    unsigned unit_bits;
} TYPES[FIELD_TYPES] = {
    [FIELD_ALPHANUMERIC] = {"alphanumeric", 6},
    [FIELD_NUMERALS] = {"numerals", 6},
    [FIELD_UNSIGNED] = {"unsigned", 4},
    [FIELD_SIGNED] = {"signed", 4},
    [FIELD_OCTAL] = {"octal", 3},
    [FIELD_BINARY] = {"binary", 1},
    [FIELD_ZONED] = {"zoned", 6},
    [FIELD_PACKED] = {"packed", 4},
};

const char *field_type_name(FieldType type) {
    return TYPES[type].name;
}

unsigned field_unit_bits(FieldType type) {
    return TYPES[type].unit_bits;
}

size_t field_words_needed(const Field *field) {
    size_t end = field->first_bit + field->length * field_unit_bits(field->type);
    return (end + FIELD_WORD_BITS - 1) / FIELD_WORD_BITS;
}

// Every unit divides a word, so none lies across two.
static unsigned unit_at(const Field *field, const Word *item, size_t index) {
    unsigned bits = field_unit_bits(field->type);
    size_t first = field->first_bit + index * bits;
    size_t shift = FIELD_WORD_BITS - first % FIELD_WORD_BITS - bits;
    return (unsigned)(item[first / FIELD_WORD_BITS] >> shift) & ((1U << bits) - 1);
}

// Each returns the length of what it writes.

static size_t put_characters(const Field *field, const Word *item, const PunchCode *code,
                             char *text) {
    size_t length = 0;
    for (size_t i = 0; i < field->length; i++) {
        length += utf8_encode(code->code_points[unit_at(field, item, i)], text + length);
    }
    return length;
}

// Honeywell wrote the values 10 to 15 as B to G.
static size_t put_digits(const Field *field, const Word *item, char *text) {
    for (size_t i = 0; i < field->length; i++) {
        text[i] = "0123456789BCDEFG"[unit_at(field, item, i)];
    }
    return field->length;
}

static size_t put_binary(const Field *field, const Word *item, char *text) {
    uint64_t value = 0;
    for (size_t i = 0; i < field->length; i++) {
        value = value << 1 | unit_at(field, item, i);
    }
    return (size_t)snprintf(text, ROOM_FOR_A_NUMBER, "%" PRIu64, value);
}

// Fields by column.

static uint8_t character_at(const Field *field, const LogicalRecord *record, size_t index) {
    size_t at = field->column - 1 + index;
    return at < record->characters.count ? record->characters.at[at] : record->code->blank;
}

static size_t put_columns(const Field *field, const LogicalRecord *record, char *text) {
    size_t length = 0;
    for (size_t i = 0; i < field->length; i++) {
        length += utf8_encode(visible(record->code->code_points[character_at(field, record, i)]),
                              text + length);
    }
    return length;
}

static size_t put_column_bits(const Field *field, const LogicalRecord *record, char *text) {
    uint64_t value = 0;
    size_t length = 0;
    for (size_t i = 0; i < field->length; i++) {
        uint8_t character = character_at(field, record, i);
        value = value << (record->six_bits ? 6 : 8) | character;
        if (field->type != FIELD_BINARY) {
            length += (size_t)sprintf(text + length,
                                      field->type == FIELD_PACKED ? "%02X"
                                      : record->six_bits          ? "%02o"
                                                                  : "%03o",
                                      character);
        }
    }
    return field->type == FIELD_BINARY ? (size_t)sprintf(text, "%" PRIu64, value) : length;
}

// Takes the sign off the end of a field's text, if the rest is digits. Packed decimal has a digit
// of its own for it; a zoned number has a punch in row 12 or 11 over its last.
static bool take_sign(const Field *field, const LogicalRecord *record, char *raw, size_t *count) {
    size_t last = strspn(raw, " ");
    last += strspn(raw + last, "0123456789");
    if (last == *count || utf8_length(raw + last) > 1) {
        return false;
    }
    if (field->type == FIELD_PACKED) {
        bool negative = raw[last] == 'B' || raw[last] == 'D';
        raw[ *count = last] = '\0';
        return negative;
    }
    const PunchCode *punch = record->code->punch;
    uint8_t character = character_at(field, record, field->length - 1);
    int typed = record->code->family == CODE_ASCII ? character_of_code_point(punch, character)
                                                   : NO_CHARACTER;
    Holes holes =
        typed == NO_CHARACTER ? tape_code_holes(record->code, character) : punch->holes[typed];
    // A signed zero is a bare zone in the Series 200's memory.
    bool bare = record->code->family == CODE_MACHINE && (holes == ROW_11 || holes == ROW_12);
    for (unsigned digit = 0; digit <= 9; digit++) {
        if (bare || holes == (ROW_11 | ROW(digit)) || holes == (ROW_12 | ROW(digit))) {
            raw[last] = (char)('0' + digit);
            raw[ *count = last + 1] = '\0';
            return (holes & ROW_11) != 0;
        }
    }
    return false;
}

// `digits` may lie within `text`, if it leaves room before it for a sign, a point and the zeros.
static size_t put_number(bool negative, const char *digits, size_t count, size_t decimals,
                         char *text) {
    for (; count > 0 && *digits == '0'; count--) {
        digits++;
    }
    size_t length = 0;
    if (negative) {
        text[length++] = '-';
    }
    for (size_t place = count > decimals ? count : decimals + 1; place > 0; place--) {
        if (place == decimals) {
            text[length++] = '.';
        }
        text[length++] = (char)(place > count ? '0' : digits[count - place]);
    }
    return length;
}

// Returns false, for no number.
static bool spell_as_it_is(const char *raw, size_t count, FieldText *spelled) {
    spelled->text[0] = '#';
    memmove(spelled->text + 1, raw, count);
    spelled->length = 1 + count;
    return false;
}

// `raw` is the field unit by unit. Blanks may stand for leading zeros, but all blanks are no
// number.
static bool spell_number(const Field *field, const char *raw, size_t count, bool negative,
                         FieldText *spelled) {
    size_t skipped = field->type == FIELD_SIGNED ? 1 : strspn(raw, " ");
    negative = negative || (field->type == FIELD_SIGNED && *raw == '0' + MINUS_SIGN);
    if (skipped + strspn(raw + skipped, "0123456789") < count) {
        return spell_as_it_is(raw, count, spelled);
    }
    spelled->length = skipped == count ? 0
                                       : put_number(negative, raw + skipped, count - skipped,
                                                    field->decimals, spelled->text);
    return true;
}

static size_t put_raw(const Field *field, Item item, char *raw) {
    switch (field->type) {
    case FIELD_ALPHANUMERIC:
    case FIELD_NUMERALS:
    case FIELD_ZONED:
        return item.record ? put_columns(field, item.record, raw)
                           : put_characters(field, item.words, item.code, raw);
    default:
        return item.record                   ? put_column_bits(field, item.record, raw)
               : field->type == FIELD_BINARY ? put_binary(field, item.words, raw)
                                             : put_digits(field, item.words, raw);
    }
}

bool field_spell(const Field *field, Item item, FieldText *spelled) {
    bool numeric = field->type != FIELD_ALPHANUMERIC && field->type != FIELD_OCTAL;
    size_t lead = numeric ? field->decimals + sizeof "-0." : 0;
    spelled->text = reserve(spelled->text, &spelled->capacity,
                            lead + field->length * UTF8_MAX_BYTES + ROOM_FOR_A_NUMBER, 1);
    char *raw = spelled->text + lead;
    size_t count = put_raw(field, item, raw);
    if (field->type == FIELD_ALPHANUMERIC) {
        count = size_without_trailing_blanks(raw, count);
    }
    raw[count] = '\0';
    // Packed decimal that ends in a digit, as blanks do, has no sign and is no number.
    bool unsigned_packed = field->type == FIELD_PACKED && raw[count - 1] <= '9';
    bool negative =
        item.record && field->type >= FIELD_ZONED && take_sign(field, item.record, raw, &count);
    spelled->length = count;
    bool valid = !numeric || (unsigned_packed ? spell_as_it_is(raw, count, spelled)
                                              : spell_number(field, raw, count, negative, spelled));
    spelled->text[spelled->length] = '\0';
    return valid;
}
