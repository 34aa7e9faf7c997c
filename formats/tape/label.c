#include "formats/tape/label.h"

#include "formats/card/punch_code.h"

Word make_banner(BannerType type) {
    Word banner = (Word)type << 16;
    return banner_is_identification(banner) ? banner | BANNER_BYPASS : banner;
}

const char *banner_type_name(BannerType type) {
    switch (type) {
    case BANNER_PRINT_OR_PUNCH: return "print or punch";
    case BANNER_PROGRAM: return "program";
    case BANNER_DATA: return "data";
    case BANNER_TAPE_LABEL: return "tape label";
    case BANNER_BEGIN_FILE: return "begin file";
    case BANNER_BEGIN_SEGMENT: return "begin segment";
    case BANNER_BEGIN_OTHER: return "begin other";
    case BANNER_END_OF_INFORMATION: return "end of information";
    case BANNER_END_FILE: return "end file";
    case BANNER_END_SEGMENT: return "end segment";
    case BANNER_END_OTHER: return "end other";
    }
    return "unknown";
}

// The type alone would make a label of one unlabelled tape's first record in 32. The manual gives
// the whole banner, in octal: SSSS xxxx 0020 xxxx, with the bypass bits for S. Either part will do.
bool record_is_tape_label(const TapeRecord *record, RowLayout layout) {
    size_t words = record_word_count(record);
    if (record->kind != TAPE_DATA || words <= H400_MIN_RECORD_WORDS ||
        words > H400_MAX_RECORD_WORDS + ORTHOWORDS + 1) {
        return false;
    }
    Word banner = record_word(record, 0, layout);
    return banner_type(banner) == BANNER_TAPE_LABEL &&
           (banner_has_bypass(banner) || (banner >> 12 & 07777) == 00020);
}

WordText word_text(Word word) {
    const PunchCode *code = punch_code_default();
    WordText spelled = {{0}};
    size_t length = 0;
    for (unsigned i = 0; i < CHARACTERS_PER_WORD; i++) {
        length += utf8_encode(code->code_points[word_character(word, i)], spelled.text + length);
    }
    spelled.text[size_without_trailing_blanks(spelled.text, length)] = '\0';
    return spelled;
}

bool word_from_text(const char *text, unsigned most, Word *word) {
    if (utf8_length(text) > most || most > CHARACTERS_PER_WORD) {
        return false;
    }
    Word packed = 0;
    for (unsigned i = 0; i < CHARACTERS_PER_WORD; i++) {
        CodePoint code_point = *text ? code_point_upper(utf8_next(&text)) : ' ';
        int character = character_of_code_point(punch_code_default(), code_point);
        if (character == NO_CHARACTER) {
            return false;
        }
        packed = packed << 6 | (Word)character;
    }
    *word = packed;
    return true;
}

unsigned count_value(unsigned count, Counting counting) {
    if (counting != COUNTING_DECIMAL) {
        return count;
    }
    unsigned value = 0;
    for (int shift = 12; shift >= 0; shift -= 4) {
        if ((count >> shift & 15U) > 9) {
            return NO_STEP;
        }
        value = value * 10 + (count >> shift & 15U);
    }
    return value;
}

unsigned count_step(unsigned from, unsigned to, Counting counting) {
    unsigned modulus = counting == COUNTING_DECIMAL ? DECIMAL_COUNTS : BINARY_COUNTS;
    from = count_value(from, counting);
    to = count_value(to, counting);
    return from == NO_STEP || to == NO_STEP ? NO_STEP : (to + modulus - from) % modulus;
}

bool record_count_follows(unsigned count, unsigned next) {
    return count_step(count, next, COUNTING_BINARY) == 1 ||
           count_step(count, next, COUNTING_DECIMAL) == 1;
}
