#include "formats/tape/pattern.h"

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
        int character = character_of_glyph(code, glyph_upper(utf8_next(&text)));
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

// A record as a string of characters.
typedef struct {
    const TapeRecord *record;
    bool words;
    RowLayout layout;
    size_t held; // which word `word` is, from 1
    Word word;
} Characters;

static unsigned character_at(Characters *string, size_t at) {
    if (!string->words) {
        return record_byte(string->record, at);
    }
    if (string->held != at / CHARACTERS_PER_WORD + 1) {
        string->held = at / CHARACTERS_PER_WORD + 1;
        string->word = record_word(string->record, string->held - 1, string->layout);
    }
    return word_character(string->word, at % CHARACTERS_PER_WORD);
}

bool pattern_found(const Pattern *pattern, const TapeRecord *record, bool words, RowLayout layout) {
    bool as_typed = pattern->text && !words && row_data_mask(record->form) == ROW_DATA;
    size_t unit = words ? CHARACTERS_PER_WORD : 1;
    size_t size = words ? record_data_words(record, layout) * unit : record->rows;
    size_t length =
        as_typed ? strlen(pattern->text) : (pattern->bits + CHARACTER_BITS - 1) / CHARACTER_BITS;
    if (pattern->position > size || (!as_typed && !pattern->in_code)) {
        return false;
    }
    Characters string = {.record = record, .words = words, .layout = layout};
    size_t first = pattern->position ? (size_t)(pattern->position - 1) * unit : 0;
    for (size_t at = first; at + length <= size && (!pattern->position || at == first);
         at += pattern->text ? 1 : unit) {
        size_t same = 0;
        while (same < length &&
               (as_typed ? character_at(&string, at + same) == (uint8_t)pattern->text[same]
                         : (character_at(&string, at + same) & pattern->mask[same]) ==
                               pattern->value[same])) {
            same++;
        }
        if (same == length) {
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
