// Takes an instruction word apart, once, into the form that the processor runs.
#include "emu/h800/cpu/operand.h"

static H800Operand decode_operand(unsigned bits, bool special, unsigned bank) {
    if (bits == INACTIVE) {
        return (H800Operand){.mode = MODE_INACTIVE};
    }
    if (bits & INDEXED_BIT) {
        return (H800Operand){special ? MODE_INDEXED_SPECIAL : MODE_INDEXED,
                             (uint8_t)(REGISTER_X0 + (bits >> INDEX_SHIFT & 7)),
                             bits & AUGMENTER_BITS};
    }
    if (special) {
        return (H800Operand){bits & INDIRECT_BIT ? MODE_INDIRECT : MODE_REGISTER,
                             bits % GROUP_REGISTERS, (uint16_t)(bits >> INCREMENT_SHIFT)};
    }
    return (H800Operand){MODE_DIRECT, 0, (uint16_t)(bank | bits)};
}

// Section II, "Multiprogram Control".
static bool hunts(H800Operation operation, unsigned command, H800Operand c) {
    switch (operation) {
    case H800_OP_RW: return true;
    case H800_OP_MPC: return command & designator_bit(FIELD_B);
    case H800_OP_BM:
    case H800_OP_DM:
    case H800_OP_RF:
    case H800_OP_RB:
    case H800_OP_WF:
    case H800_OP_PRINT:
    case H800_OP_S: return false;
    default: return is_active(c);
    }
}

static void take_apart(const H800Model *model, H800Decoded *decoded, H800Operation operation,
                       unsigned command) {
    Word word = decoded->word;
    unsigned bank = decoded->address & ~(unsigned)SUBADDRESS_BITS;
    H800Operand *operands[FIELDS] = {NULL, &decoded->a, &decoded->b, &decoded->c};
    unsigned designators = h800_has_designators(operation, command) ? command : 0;
    for (H800Field field = FIELD_A; field <= FIELD_C; field++) {
        *operands[field] =
            decode_operand(word_field(word, field), designators & designator_bit(field), bank);
    }
    decoded->count = (uint8_t)(word_field(word, FIELD_B) >> COUNT_SHIFT);
    decoded->mask = (uint8_t)(word_field(word, FIELD_B) % SHIFT_MASKS);
    decoded->masked = h800_is_masked(operation, command);
    if (decoded->masked) {
        decoded->mask = (uint8_t)((command >> MASK_NUMBER_SHIFT) % FIELD_MASKS);
    }
    if (operation == H800_OP_S || h800_chooses_counter(operation)) {
        bool cosequence = operation == H800_OP_S || (command & COSEQUENCE_BIT);
        decoded->next = cosequence ? IN_COSEQUENCE : IN_SEQUENCE;
    }
    decoded->hunts = hunts(operation, command, decoded->c);
    decoded->ticks = (uint16_t)h800_instruction_ticks(model, operation, word);
}

void h800_decode(const H800Model *model, H800Decoded *decoded, Word word) {
    unsigned command = word_field(word, FIELD_COMMAND);
    H800Operation operation = word > WORD_MASK ? H800_OP_ILLEGAL : h800_operation_of(command);
    *decoded = (H800Decoded){
        .word = word,
        .address = decoded->address,
        .operation = (uint8_t)operation,
        .next = IN_SAME_COUNTER,
        .hunts = true, // as a call of the monitor does
    };
    if (operation != H800_OP_ILLEGAL) {
        take_apart(model, decoded, operation, command);
    }
    decoded->cost = meter_cost(decoded->ticks);
    h800_choose_handler(decoded);
}
