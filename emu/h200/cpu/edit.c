// Move Characters and Edit, by the six rules of the Easycoder manual's lesson VII. Positions in
// the control word are counted leftward from its right end.
#include "emu/h200/cpu/cpu.h"
#include "emu/h200/isa/actions.h"

enum {
    ZERO = 000,
    NINE = 011,
    AMPERSAND = 017,
    LETTER_C = 023,
    PERIOD = 033,
    KEYPUNCH_AMPERSAND = 037,
    MINUS = 040,
    LETTER_R = 051,
    DOLLAR = 053,
    ASTERISK = 054,
    COMMA = 073,
    CREDIT = 075,
    NO_ZERO = -1,
};

typedef struct {
    int32_t a_length, b_length; // so far
    bool a_ended;
    bool minus;
    int32_t zero_at;
    uint8_t request; // DOLLAR or ASTERISK, if one stands just left of the zero
} Edit;

static uint8_t next_of_a(H200 *cpu, Edit *edit) {
    if (edit->a_ended) {
        return BLANK;
    }
    uint8_t a = h200_fetch(cpu, cpu->aar, -edit->a_length);
    edit->a_ended = a & WORD_MARK;
    return a & (edit->a_length++ == 0 ? NUMERIC_BITS : DATA_BITS);
}

static uint8_t edited(H200 *cpu, Edit *edit, uint8_t control) {
    switch (control) {
    case ZERO:
        if (edit->zero_at == NO_ZERO) {
            edit->zero_at = edit->b_length;
        }
        return next_of_a(cpu, edit);
    case BLANK: return next_of_a(cpu, edit);
    case DOLLAR:
    case ASTERISK:
        if (edit->zero_at == NO_ZERO || edit->b_length != edit->zero_at + 1) {
            return control;
        }
        edit->request = control;
        return next_of_a(cpu, edit);
    case LETTER_C:
    case LETTER_R:
    case CREDIT:
    case MINUS: return edit->minus ? control : BLANK;
    case AMPERSAND:
    case KEYPUNCH_AMPERSAND: return BLANK;
    case COMMA: return edit->a_ended ? BLANK : COMMA;
    default: return control;
    }
}

// Returns the number of positions scanned.
static int32_t suppress_zeros(H200 *cpu, const Edit *edit) {
    int32_t leftmost = edit->b_length - 1;
    int32_t at = leftmost;
    for (; at >= edit->zero_at; at--) {
        uint8_t character = h200_fetch(cpu, cpu->bar, -at) & DATA_BITS;
        if ((character > ZERO && character <= NINE) || character == PERIOD) {
            break;
        }
        if (character == ZERO || character == COMMA || character == BLANK) {
            h200_store(cpu, cpu->bar, -at, edit->request == ASTERISK ? ASTERISK : BLANK, DATA_BITS);
        }
    }
    if (edit->request == DOLLAR && at < leftmost) {
        h200_store(cpu, cpu->bar, -(at + 1), DOLLAR, DATA_BITS);
    }
    return leftmost - at + (edit->request == DOLLAR);
}

void h200_edit(H200 *cpu, const H200Instruction *instruction) {
    (void)instruction;
    Edit edit = {.minus = h200_is_minus(h200_fetch(cpu, cpu->aar, 0)), .zero_at = NO_ZERO};
    for (bool ended = false; !ended; edit.b_length++) {
        uint8_t control = h200_fetch(cpu, cpu->bar, -edit.b_length);
        ended = control & WORD_MARK;
        h200_store(cpu, cpu->bar, -edit.b_length, edited(cpu, &edit, control & DATA_BITS),
                   DATA_BITS | WORD_MARK);
    }
    int32_t scanned = edit.zero_at == NO_ZERO ? 0 : suppress_zeros(cpu, &edit);
    h200_finish(cpu, -edit.a_length, -edit.b_length);
    cpu->passed[PASS_EDIT] += (uint32_t)(edit.a_length + 2 * edit.b_length + 2 * scanned);
}
