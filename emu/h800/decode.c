// Takes an instruction word apart, once, into the form that the processor runs.
#include "emu/h800/operand.h"
#include "emu/h800/timing.h"

static Operand decode_operand(unsigned bits, bool special, unsigned bank) {
    if (bits == INACTIVE) {
        return (Operand){.mode = MODE_INACTIVE};
    }
    if (bits & INDEXED_BIT) {
        return (Operand){special ? MODE_INDEXED_SPECIAL : MODE_INDEXED,
                         (uint8_t)(REGISTER_X0 + (bits >> INDEX_SHIFT & 7)), bits & AUGMENTER_BITS};
    }
    if (special) {
        return (Operand){bits & INDIRECT_BIT ? MODE_INDIRECT : MODE_REGISTER,
                         bits % GROUP_REGISTERS, (uint16_t)(bits >> INCREMENT_SHIFT)};
    }
    return (Operand){MODE_DIRECT, 0, (uint16_t)(bank | bits)};
}

// Section II, "Multiprogram Control".
static bool hunts(Operation operation, unsigned command, Operand c) {
    switch (operation) {
    case OP_RW: return true;
    case OP_MPC: return command & designator_bit(FIELD_B);
    case OP_BM:
    case OP_DM:
    case OP_RF:
    case OP_RB:
    case OP_WF:
    case OP_PRINT:
    case OP_S: return false;
    default: return is_active(c);
    }
}

static uint8_t action_of(const Decoded *decoded, bool masked) {
    Operation operation = decoded->operation;
    Form form = H800_OPERATIONS[operation].form;
    bool common =
        form == FORM_FIELD || form == FORM_SHIFT || operation == OP_EX || operation == OP_SS;
    if (!common || operation == OP_CP || operation == OP_SSL) {
        return ACTION_OTHER;
    }
    bool ignores_b = form == FORM_SHIFT || operation == OP_TX;
    bool direct = decoded->a.mode == MODE_DIRECT && decoded->c.mode == MODE_DIRECT &&
                  (ignores_b || decoded->b.mode == MODE_DIRECT);
    return (uint8_t)((masked ? ACTION_MASKED : operation) + (direct ? ALL_DIRECT : 0));
}

void h800_decode(Decoded *decoded, Word word, unsigned address) {
    unsigned command = word_field(word, FIELD_COMMAND);
    Operation operation = word > WORD_MASK ? OP_ILLEGAL : h800_operation_of(command);
    *decoded = (Decoded){
        .word = word,
        .address = (uint16_t)address,
        .action = ACTION_OTHER,
        .operation = (uint8_t)operation,
        .next = IN_SAME_COUNTER,
        .leaves = address + 1 == STOPPER ? 1 << IN_SEQUENCE | 1 << IN_COSEQUENCE : 0,
    };
    if (operation == OP_ILLEGAL) {
        return;
    }

    Operand *operands[FIELDS] = {NULL, &decoded->a, &decoded->b, &decoded->c};
    unsigned designators = h800_has_designators(operation, command) ? command : 0;
    for (Field field = FIELD_A; field <= FIELD_C; field++) {
        *operands[field] = decode_operand(word_field(word, field),
                                          designators & designator_bit(field), address & BANK_BITS);
    }
    decoded->count = (uint8_t)(word_field(word, FIELD_B) >> COUNT_SHIFT);
    decoded->mask = (uint8_t)(word_field(word, FIELD_B) % SHIFT_MASKS);
    if (h800_is_masked(operation, command)) {
        decoded->mask = (uint8_t)((command >> MASK_NUMBER_SHIFT) % FIELD_MASKS);
    }
    if (operation == OP_S || h800_chooses_counter(operation)) {
        bool cosequence = operation == OP_S || (command & COSEQUENCE_BIT);
        decoded->next = cosequence ? IN_COSEQUENCE : IN_SEQUENCE;
        decoded->leaves |= (uint8_t)(1U << (cosequence ? IN_SEQUENCE : IN_COSEQUENCE));
    }
    decoded->action = action_of(decoded, h800_is_masked(operation, command));
    decoded->hunts = hunts(operation, command, decoded->c);
    decoded->ticks = (uint16_t)h800_instruction_ticks(operation, word);
}
