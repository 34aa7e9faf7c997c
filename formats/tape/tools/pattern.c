#include "formats/tape/tools/pattern.h"

enum { CHARACTER_BITS = 6 };

static bool add_bits(Pattern *pattern, uint64_t value, unsigned count, bool known) {
    if (pattern->bits + count > PATTERN_MAX_CHARACTERS * CHARACTER_BITS) {
        return false;
    }
    for (; count-- > 0; pattern->bits++) {
        uint8_t bit = (uint8_t)(known ? 040U >> pattern->bits % CHARACTER_BITS : 0);
        pattern->mask[pattern->bits / CHARACTER_BITS] |= bit;
        pattern->value[pattern->bits / CHARACTER_BITS] |= value >> count & 1 ? bit : 0;
    }
    return true;
}

static const char *parse_digits(Pattern *pattern, const char *digits, unsigned bits) {
    pattern->digits = digits;
    pattern->digit_bits = bits;
    for (; *digits; digits++) {
        uint64_t value = 0;
        if (*digits != '.' && !parse_number((char[]){*digits, '\0'}, 1U << bits, 15, &value)) {
            return bits == 3 ? "has more than octal digits and dots after 0o"
                             : "has more than hexadecimal digits and dots after 0x";
        }
        if (!add_bits(pattern, value, bits, *digits != '.')) {
            return "is longer than 32 words";
        }
    }
    return NULL;
}

static const char *parse_text(Pattern *pattern, const char *text, const PunchCode *code) {
    pattern->text = text;
    while (*text) {
        int character = character_of_code_point(code, code_point_upper(utf8_next(&text)));
        pattern->in_code = pattern->in_code && character >= 0 && character < CODE_CHARACTERS;
        if (!add_bits(pattern, (uint64_t)character, CHARACTER_BITS, true)) {
            return "is longer than 256 characters";
        }
    }
    return NULL;
}

const char *pattern_parse(Pattern *pattern, const char *spelling, const PunchCode *code) {
    *pattern = (Pattern){.in_code = true};
    const char *rest = spelling;
    uint64_t position = 0;
    if (scan_number(&rest, 10, &position) && *rest == '=') {
        pattern->position = position;
        spelling = rest + 1;
    }
    const char *fault = strncmp(spelling, "0o", 2) == 0   ? parse_digits(pattern, spelling + 2, 3)
                        : strncmp(spelling, "0x", 2) == 0 ? parse_digits(pattern, spelling + 2, 4)
                                                          : parse_text(pattern, spelling, code);
    return !fault && pattern->bits == 0 ? "is empty" : fault;
}

bool pattern_is_text(const char *spelling) {
    Pattern pattern;
    return spelling && !pattern_parse(&pattern, spelling, punch_code_default()) && pattern.text;
}

// A record as a string of characters.
typedef struct {
    const TapeRecord *record;
    RowLayout layout;
    size_t held; // which word `word` is, from 1
    Word word;
} WordString;

static unsigned character_at(WordString *string, size_t at) {
    if (string->held != at / CHARACTERS_PER_WORD + 1) {
        string->held = at / CHARACTERS_PER_WORD + 1;
        string->word = record_word(string->record, string->held - 1, string->layout);
    }
    return word_character(string->word, at % CHARACTERS_PER_WORD);
}

bool pattern_in_words(const Pattern *pattern, const TapeRecord *record, RowLayout layout) {
    size_t size = record_data_words(record, layout) * CHARACTERS_PER_WORD;
    size_t length = (pattern->bits + CHARACTER_BITS - 1) / CHARACTER_BITS;
    if (pattern->position > size || !pattern->in_code) {
        return false;
    }
    WordString string = {.record = record, .layout = layout};
    size_t first = pattern->position ? (size_t)(pattern->position - 1) * CHARACTERS_PER_WORD : 0;
    for (size_t at = first; at + length <= size && (!pattern->position || at == first);
         at += pattern->text ? 1 : CHARACTERS_PER_WORD) {
        size_t same = 0;
        while (same < length &&
               (character_at(&string, at + same) & pattern->mask[same]) == pattern->value[same]) {
            same++;
        }
        if (same == length) {
            return true;
        }
    }
    return false;
}

// A key in lower case finds upper case too, except in ASCII.
static bool text_is_at(const char *text, const TapeRecord *record, size_t row,
                       const TapeCode *code) {
    for (; *text && row < record->rows; row++) {
        uint8_t byte = record_byte(record, row);
        CodePoint found = code->code_points[byte];
        if (found == CODE_POINT_REPLACEMENT) { // which may be part of UTF-8
            if (byte != (uint8_t)*text++) {
                return false;
            }
            continue;
        }
        CodePoint typed = utf8_next(&text);
        if (found != typed && (code->family == CODE_ASCII || found != code_point_upper(typed))) {
            return false;
        }
    }
    return !*text;
}

static bool digits_are_at(const Pattern *pattern, const TapeRecord *record, size_t row) {
    unsigned bits = pattern->digit_bits;
    size_t width = bits == 3 && row_data_mask(record->form) == ROW_DATA ? 3 : 2;
    for (size_t i = 0; pattern->digits[i]; i++) {
        if (row + i / width >= record->rows) {
            return false;
        }
        unsigned shift = (unsigned)(width - 1 - i % width) * bits;
        unsigned digit = record_byte(record, row + i / width) >> shift & ((1U << bits) - 1);
        CodePoint typed = code_point_upper((uint8_t)pattern->digits[i]);
        if (typed != '.' && typed != (CodePoint) "0123456789ABCDEF"[digit]) {
            return false;
        }
    }
    return true;
}

bool pattern_in_rows(const Pattern *pattern, const TapeRecord *record, const TapeCode *code) {
    uint64_t end = pattern->position ? pattern->position : record->rows;
    for (uint64_t row = pattern->position ? end - 1 : 0; row < end && row < record->rows; row++) {
        if (pattern->text ? text_is_at(pattern->text, record, (size_t)row, code)
                          : digits_are_at(pattern, record, (size_t)row)) {
            return true;
        }
    }
    return false;
}

Word pattern_applied(const Pattern *pattern, size_t index, Word old) {
    Word value = 0;
    Word mask = 0;
    for (size_t i = index * CHARACTERS_PER_WORD; i < (index + 1) * CHARACTERS_PER_WORD; i++) {
        value = value << CHARACTER_BITS | pattern->value[i];
        mask = mask << CHARACTER_BITS | pattern->mask[i];
    }
    return (old & ~mask) | value;
}
