// Takes an instruction word apart, once, into the form that the processor runs.
#include "emu/h800/cpu/operand.h"
#include "emu/h800/isa/timing.h"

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

static void take_apart(Decoded *decoded, Operation operation, unsigned command) {
    Word word = decoded->word;
    unsigned bank = decoded->address & BANK_BITS;
    Operand *operands[FIELDS] = {NULL, &decoded->a, &decoded->b, &decoded->c};
    unsigned designators = h800_has_designators(operation, command) ? command : 0;
    for (Field field = FIELD_A; field <= FIELD_C; field++) {
        *operands[field] =
            decode_operand(word_field(word, field), designators & designator_bit(field), bank);
    }
    decoded->count = (uint8_t)(word_field(word, FIELD_B) >> COUNT_SHIFT);
    decoded->mask = (uint8_t)(word_field(word, FIELD_B) % SHIFT_MASKS);
    decoded->masked = h800_is_masked(operation, command);
    if (decoded->masked) {
        decoded->mask = (uint8_t)((command >> MASK_NUMBER_SHIFT) % FIELD_MASKS);
    }
    if (operation == OP_S || h800_chooses_counter(operation)) {
        bool cosequence = operation == OP_S || (command & COSEQUENCE_BIT);
        decoded->next = cosequence ? IN_COSEQUENCE : IN_SEQUENCE;
    }
    decoded->hunts = hunts(operation, command, decoded->c);
    decoded->ticks = (uint16_t)h800_instruction_ticks(operation, word);
}

void h800_decode(Decoded *decoded, Word word) {
    unsigned command = word_field(word, FIELD_COMMAND);
    Operation operation = word > WORD_MASK ? OP_ILLEGAL : h800_operation_of(command);
    *decoded = (Decoded){
        .word = word,
        .address = decoded->address,
        .operation = (uint8_t)operation,
        .next = IN_SAME_COUNTER,
    };
    if (operation != OP_ILLEGAL) {
        take_apart(decoded, operation, command);
    }
    decoded->cost = meter_cost(decoded->ticks);
    h800_choose_handler(decoded);
}
