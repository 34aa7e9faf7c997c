// The edit instructions, which move characters between memory and the card and print areas. EASY II
// manual, Section IV, "Edit Instructions".
#include "emu/h400/cpu/orders.h"
#include "emu/h400/isa/decimal.h"
#include "emu/h400/isa/logic.h"

typedef enum { FORM_ALPHANUMERIC, FORM_OCTAL, FORM_SIGNED, FORM_UNSIGNED } Form; // as in Bi

enum {
    COLUMN_BITS = 12,
    PRINT_BITS = 6,
    X_PUNCH = 2, // in a column as memory holds it: rows 9 to 0, X, R
    TICKS_TO_PRINT = 1250,
    TICKS_TO_PUNCH = 1500,
};

static const unsigned BITS_OF_FORM[] = {6, 3, 4, 4};

// For each character, from an even column and from an odd one.
static const unsigned TICKS_TO_READ[][2] = {{1500, 1250}, {1250, 1125}, {1334, 1168}, {1334, 1135}};

// 10 to 15 are blank, *, blank, -, $ and +.
static const uint8_t CHARACTER_OF_DIGIT[16] = {0, 1, 2,   3,   4,   5,   6,   7,
                                               8, 9, 015, 054, 015, 040, 053, 020};

// A place among the characters of consecutive words.
typedef struct {
    uint32_t address;
    unsigned bits;  // in a character
    unsigned shift; // of this one within its word
} Cursor;

typedef struct {
    Form form;
    unsigned count;
    Cursor data, area;
} Edit;

static Cursor cursor_at(uint32_t address, unsigned bits, unsigned characters_before) {
    return (Cursor){address, bits, WORD_BITS - bits * (characters_before + 1)};
}

static void advance(const H400 *cpu, Cursor *cursor) {
    if (cursor->shift == 0) {
        cursor->address = h400_following(cpu, cursor->address);
        cursor->shift = WORD_BITS;
    }
    cursor->shift -= cursor->bits;
}

static unsigned take(const H400 *cpu, Cursor *cursor) {
    Word rest = cpu->memory[cursor->address] >> cursor->shift;
    advance(cpu, cursor);
    return (unsigned)rest & ((1U << cursor->bits) - 1);
}

static void put(H400 *cpu, Cursor *cursor, unsigned character) {
    Word mask = (((Word)1 << cursor->bits) - 1) << cursor->shift;
    Word word = cpu->memory[cursor->address];
    h400_store(cpu, cursor->address,
               word_substituted(word, (Word)character << cursor->shift, mask));
    advance(cpu, cursor);
}

// The manual tabulates what the four bits of m mean when they point past the word.
static unsigned characters_before(Form form, unsigned m) {
    static const uint8_t DECIMAL_POSITION[16] = {1, 1, 2,  3,  4,  5,  6,  7,
                                                 8, 9, 10, 11, 12, 11, 12, 12};
    switch (form) {
    case FORM_ALPHANUMERIC: return (m + 15) % 8;
    case FORM_OCTAL: return (m + 15) % 16;
    default: return DECIMAL_POSITION[m] - 1U;
    }
}

// False if there is nothing to do.
static bool begin_edit(H400 *cpu, const H400Order *order, H400Location area, unsigned area_bits,
                       Edit *edit) {
    edit->form = (Form)H400_INSTRUCTIONS[order->operation].variant;
    edit->count = order->b % (1U << H400_EDIT_COUNT_BITS);
    unsigned before = characters_before(edit->form, order->b >> H400_EDIT_COUNT_BITS);
    edit->data = cursor_at(order->a, BITS_OF_FORM[edit->form], before);
    if (edit->form == FORM_SIGNED && edit->count > DECIMAL_DIGITS + 1 - before) {
        edit->count = DECIMAL_DIGITS + 1 - before;
    }
    unsigned offset = (order->c - 1) & H400_FIELD_MASK;
    unsigned per_word = WORD_BITS / area_bits;
    edit->area = cursor_at((area + offset / per_word) & cpu->wrap, area_bits, offset % per_word);
    return edit->count > 0;
}

// NO_CHARACTER for a punching that the form does not allow.
static int character_of_column(const PunchCode *code, Form form, unsigned column) {
    int character = character_of_holes(code, holes_reversed((Holes)column));
    int most = form == FORM_ALPHANUMERIC ? CODE_CHARACTERS - 1 : form == FORM_OCTAL ? 7 : 9;
    return character <= most ? character : NO_CHARACTER;
}

void h400_edit_from_card(H400 *cpu, const H400Order *order) {
    Edit edit;
    if (!begin_edit(cpu, order, H400_READ_AREA, COLUMN_BITS, &edit)) {
        return;
    }
    const PunchCode *code = punch_code_default();
    unsigned bad_column = 0;
    bool any_bad = false;
    bool plus = true;
    for (unsigned i = 0; i < edit.count; i++) {
        unsigned column = take(cpu, &edit.area);
        if (i == 0 && edit.form == FORM_SIGNED) {
            plus = !(column & X_PUNCH);
            column &= ~(unsigned)X_PUNCH;
            h400_store(cpu, order->a, 0);
        }
        int character = character_of_column(code, edit.form, column);
        if (character == NO_CHARACTER && !any_bad) {
            any_bad = true;
            bad_column = order->c + i;
        }
        put(cpu, &edit.data, character == NO_CHARACTER ? 0 : (unsigned)character);
    }
    if (edit.form == FORM_SIGNED) {
        h400_store(cpu, order->a, decimal_signed(plus, decimal_digits(cpu->memory[order->a])));
    }
    cpu->ticks += edit.count * TICKS_TO_READ[edit.form][order->c % 2];
    if (any_bad) {
        char condition[64];
        snprintf(condition, sizeof condition, "illegal punch in card column %u", bad_column);
        h400_call_for_error(cpu, H400_CALL_BAD_PUNCH, condition);
    }
}

static unsigned take_as_character(const H400 *cpu, Edit *edit) {
    unsigned value = take(cpu, &edit->data);
    return edit->form == FORM_ALPHANUMERIC ? value : CHARACTER_OF_DIGIT[value];
}

void h400_edit_to_card(H400 *cpu, const H400Order *order) {
    Edit edit;
    if (!begin_edit(cpu, order, H400_PUNCH_AREA, COLUMN_BITS, &edit)) {
        return;
    }
    const PunchCode *code = punch_code_default();
    bool minus = edit.form == FORM_SIGNED && !decimal_is_plus(cpu->memory[order->a]);
    for (unsigned i = 0; i < edit.count; i++) {
        unsigned column = holes_reversed(code->holes[take_as_character(cpu, &edit)]);
        put(cpu, &edit.area, minus && i == 0 ? column | X_PUNCH : column);
    }
    cpu->ticks += edit.count * TICKS_TO_PUNCH;
    h400_spend(cpu, edit.form == FORM_SIGNED && edit.count > 6);
}

void h400_edit_to_print(H400 *cpu, const H400Order *order) {
    Edit edit;
    begin_edit(cpu, order, H400_PRINT_AREA, PRINT_BITS, &edit);
    for (unsigned i = 0; i < edit.count; i++) {
        put(cpu, &edit.area, take_as_character(cpu, &edit));
    }
    cpu->ticks += edit.count * TICKS_TO_PRINT;
}

// Digits are numbered from 1, which is the sign.
static Word with_digit(Word word, unsigned position, unsigned digit) {
    unsigned shift = WORD_BITS - 4 * position;
    return word_substituted(word, (Word)digit << shift, (Word)0xF << shift);
}

void h400_prepare_edit(H400 *cpu, const H400Order *order) {
    enum { LAST_SUPPRESSED = 9 };
    Word word = cpu->memory[order->a];
    unsigned lead = order->b >> 4 & 0xFU;
    unsigned fill = order->b & 0xFU;
    bool keeps_sign = lead == H400_DIGIT_PLUS || lead == H400_DIGIT_MINUS;
    bool floats = fill == H400_DIGIT_SKIP;
    if (keeps_sign) {
        lead = decimal_is_plus(word) ? H400_DIGIT_PLUS : H400_DIGIT_MINUS;
    }
    unsigned last = 1; // the last leading zero, or the sign
    while (last < LAST_SUPPRESSED && (word >> (WORD_BITS - 4 * (last + 1)) & 0xFU) == 0) {
        last++;
    }
    for (unsigned position = 1; position <= last; position++) {
        word = with_digit(word, position, floats ? H400_DIGIT_BLANK : fill);
    }
    h400_store(cpu, order->c, with_digit(word, floats ? last : 1, lead));

    unsigned zeros = last - 1;
    h400_spend(cpu, 2 * zeros + (zeros < 6) + (zeros < 8) + keeps_sign + floats);
}
