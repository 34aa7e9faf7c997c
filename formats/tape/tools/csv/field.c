#include "formats/tape/tools/csv/field.h"

#include <inttypes.h>
#include <string.h>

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

// `raw` is the field unit by unit. Blanks may stand for leading zeros, but all blanks are no
// number.
static bool spell_number(const Field *field, const char *raw, size_t count, FieldText *spelled) {
    size_t skipped = field->type == FIELD_SIGNED ? 1 : strspn(raw, " ");
    bool negative = field->type == FIELD_SIGNED && *raw == '0' + MINUS_SIGN;
    if (skipped + strspn(raw + skipped, "0123456789") < count) {
        spelled->text[0] = '#';
        memmove(spelled->text + 1, raw, count);
        spelled->length = 1 + count;
        return false;
    }
    spelled->length = skipped == count ? 0
                                       : put_number(negative, raw + skipped, count - skipped,
                                                    field->decimals, spelled->text);
    return true;
}

bool field_spell(const Field *field, const Word *item, const PunchCode *code, FieldText *spelled) {
    bool numeric = field->type != FIELD_ALPHANUMERIC && field->type != FIELD_OCTAL;
    size_t lead = numeric ? field->decimals + sizeof "-0." : 0;
    spelled->text = reserve(spelled->text, &spelled->capacity,
                            lead + field->length * UTF8_MAX_BYTES + ROOM_FOR_A_NUMBER, 1);
    char *raw = spelled->text + lead;
    size_t count = 0;
    switch (field->type) {
    case FIELD_ALPHANUMERIC:
    case FIELD_NUMERALS: count = put_characters(field, item, code, raw); break;
    case FIELD_BINARY: count = put_binary(field, item, raw); break;
    default: count = put_digits(field, item, raw);
    }
    if (field->type == FIELD_ALPHANUMERIC) {
        count = size_without_trailing_blanks(raw, count);
    }
    raw[count] = '\0';
    spelled->length = count;
    bool valid = !numeric || spell_number(field, raw, count, spelled);
    spelled->text[spelled->length] = '\0';
    return valid;
}
