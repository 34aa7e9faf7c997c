#include "emu/h400/isa/notation.h"

#include <ctype.h>

#include "emu/h400/isa/decimal.h"
#include "emu/h400/isa/segment.h"

typedef char FieldText[H400_NOTATION_SIZE];

// Each of these returns false if the value has no notation of its own.

static bool notate_switches(unsigned value, FieldText text) {
    size_t length = 0;
    for (unsigned number = 1; number <= 4; number++) {
        if (value >> (number - 1) & 1U) {
            text[length++] = (char)('0' + number);
        }
    }
    if (length == 0) {
        text[length++] = '0';
    }
    text[length] = '\0';
    return value <= H400_SWITCH_MASK;
}

static bool notate_prepare(unsigned value, FieldText text) {
    unsigned lead = value >> 4 & 0xFU;
    snprintf(text, sizeof(FieldText), "%c,%c", "0123456789B*??$S"[lead],
             "0123456789B*F-$+"[value & 0xFU]);
    return value >> 8 == 0 && text[0] != '?';
}

static bool notate_spacing(unsigned value, bool indexed, FieldText text) {
    if (value == H400_HEAD_OF_FORM && !indexed) {
        snprintf(text, sizeof(FieldText), "H");
    } else {
        snprintf(text, sizeof(FieldText), "%s%s,%u", value & H400_HEAD_OF_FORM ? "H" : "",
                 value & H400_END_OF_FORM ? "E" : "", value & H400_LINES_MASK);
    }
    return value >> 8 == 0;
}

static bool notate_tape(Word word, H400Use use, bool indexed, FieldText text) {
    unsigned value = h400_field(word, H400_B);
    unsigned unit = (value >> H400_TAPE_COUNT_BITS) + (h400_index(word, H400_C) == 1) * H400_TAPES;
    unsigned second = value % (1U << H400_TAPE_COUNT_BITS);
    if (use == USE_TAPE || (use == USE_TAPE_READ && second == 0 && !indexed)) {
        snprintf(text, sizeof(FieldText), "%u", unit);
        return second == 0;
    }
    snprintf(text, sizeof(FieldText), "%u,%u", unit, second);
    return true;
}

static bool notate_pair(unsigned first, unsigned second, FieldText text) {
    snprintf(text, sizeof(FieldText), "%u,%u", first, second);
    return true;
}

static bool notate_value(Word word, H400Field field, H400Use use, bool indexed, FieldText text) {
    unsigned value = h400_field(word, field);
    unsigned upper = value >> H400_EDIT_COUNT_BITS;
    unsigned lower = value % (1U << H400_EDIT_COUNT_BITS);
    text[0] = '\0';
    switch (use) {
    case USE_EDIT: return notate_pair(upper ? upper : 16, lower, text);
    case USE_CHANNEL: return notate_pair(upper, lower, text) && upper >= 1 && upper <= 2;
    case USE_PREPARE: return notate_prepare(value, text);
    case USE_HALT: return (value == H400_HALT_ALWAYS) || notate_switches(value, text);
    case USE_SWITCHES: return notate_switches(value, text);
    case USE_SPACING: return notate_spacing(value, indexed, text);
    case USE_TAPE:
    case USE_TAPE_READ:
    case USE_TAPE_WRITE: return notate_tape(word, use, indexed, text);
    case USE_MORE: text[0] = value ? 'M' : '\0'; return value <= H400_MORE_TO_FOLLOW;
    default:
        if (value != 0 || indexed || use != USE_NONE) {
            snprintf(text, sizeof(FieldText), "%u", value);
        }
        return true;
    }
}

// Returns the part of the word that the notation accounts for.
static Word notate_field(Word word, const H400Instruction *instruction, H400Field field,
                         const char *tag, FieldText text) {
    H400Use use = instruction->uses[field];
    if (use == USE_BLANK) {
        return 0;
    }
    bool has_index = h400_field_is_indexable(instruction, field) ||
                     (field == H400_B && instruction->flags & H400_B_UNINDEXED);
    unsigned index = has_index ? h400_index(word, field) : 0;
    Word spelled =
        h400_with_index(h400_with_field(0, field, h400_field(word, field)), field, index);
    memset(text, 0, sizeof(FieldText));
    if (tag) {
        snprintf(text, sizeof(FieldText), "%s", tag);
    } else if (!notate_value(word, field, use, index != 0, text)) {
        snprintf(text, sizeof(FieldText), "O#%04o", h400_field(word, field));
    } else if (field == H400_B && instruction->flags & H400_TAPE_ORDER) {
        spelled = h400_with_index(spelled, H400_C, h400_index(word, H400_C) == 1);
    }
    if (index != 0) {
        size_t length = strlen(text);
        snprintf(text + length, sizeof(FieldText) - length, ",%u", index);
    }
    return spelled;
}

static bool notate_name(Word word, FieldText text) {
    WordText name = h400_called_segment(word);
    size_t length = strlen(name.text);
    snprintf(text, sizeof(FieldText), "%.20s", name.text);
    return length > 0 && strspn(name.text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789") == length;
}

H400Notation h400_instruction_notation(Word word, const char *const tags[H400_FIELDS]) {
    H400Operation operation = h400_operation_of(word);
    if (operation == H400_UNASSIGNED) {
        return h400_constant_notation(word);
    }
    const H400Instruction *instruction = &H400_INSTRUCTIONS[operation];
    H400Notation notation = {.command = instruction->mnemonic};
    Word spelled = h400_bare_instruction(operation);
    if (instruction->uses[H400_A] == USE_NAME) {
        notation.exact = notate_name(word, notation.fields[H400_A]) && spelled >> 36 == word >> 36;
        return notation;
    }
    for (H400Field field = H400_A; field < H400_FIELDS; field++) {
        spelled |= notate_field(word, instruction, field, tags ? tags[field] : NULL,
                                notation.fields[field]);
    }
    notation.exact = spelled == word;
    return notation;
}

static bool looks_like_text(Word word, const char *text) {
    bool has_letter = strlen(text) < CHARACTERS_PER_WORD;
    for (const char *at = text; *at; at++) {
        if (!isalnum((unsigned char)*at) && !strchr(" .,$*/+-", *at)) {
            return false;
        }
        has_letter = has_letter || !isdigit((unsigned char)*at);
    }
    return has_letter && word_character(word, 0) != 0;
}

H400Notation h400_constant_notation(Word word) {
    H400Notation notation = {.command = "CON", .exact = true};
    char *text = notation.fields[H400_A];
    WordText characters = word_text(word);
    unsigned sign = (unsigned)(word >> DECIMAL_SIGN_SHIFT);
    if (looks_like_text(word, characters.text)) {
        snprintf(text, sizeof(FieldText), "A#%.8s", characters.text);
    } else if ((sign == 0xF || sign == 0) && word != 0 && bcd_are_proper(word, word)) {
        snprintf(text, sizeof(FieldText), "H#%c%llX", sign ? '+' : '-',
                 (unsigned long long)decimal_digits(word));
    } else {
        snprintf(text, sizeof(FieldText), "O#%0*llo", word ? 16 : 1, (unsigned long long)word);
    }
    return notation;
}

void h400_describe(Word word, char *text, size_t size) {
    H400Notation notation = h400_instruction_notation(word, NULL);
    const char *b = notation.fields[H400_B];
    const char *c = notation.fields[H400_C];
    bool any = notation.fields[H400_A][0] || *b || *c;
    snprintf(text, size, "%s%s%s%s%s%s%s", notation.command, any ? " " : "",
             notation.fields[H400_A], *b || *c ? "/" : "", b, *c ? "/" : "", c);
}
