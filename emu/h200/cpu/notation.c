#include "emu/h200/cpu/notation.h"

static bool is_conditional(H200Code code, const H200Layout *layout) {
    return code == OP_B && (layout->addresses == 0 || layout->variants > 0);
}

const char *h200_mnemonic(H200Code code, const H200Layout *layout) {
    return is_conditional(code, layout) ? "BCT" : h200_operations[code].mnemonic;
}

void h200_address_notation(char *text, size_t size, const char *place, unsigned modifier) {
    if (modifier == MODIFIER_NONE || modifier == MODIFIER_INDIRECT) {
        snprintf(text, size, modifier ? "(%s)" : "%s", place);
    } else {
        snprintf(text, size, "%s+%c%u", place, modifier < MODIFIER_INDIRECT ? 'X' : 'Y',
                 modifier % MODIFIER_INDIRECT);
    }
}

// Operations are numbered in the order of their codes, and then comes BCT. MGC has the next number,
// but only the H-8200 names it.
static bool is_listed(unsigned code) {
    return h200_operations[code].mnemonic && code != OP_MGC;
}

static int operations_before(unsigned code) {
    int count = 0;
    for (unsigned other = 0; other < code; other++) {
        count += is_listed(other);
    }
    return count;
}

const char *h200_operation_name(size_t operation) {
    for (unsigned code = 0; code < H200_OP_CODES; code++) {
        if (is_listed(code) && operation-- == 0) {
            return h200_operations[code].mnemonic;
        }
    }
    return operation == 0 ? "BCT" : NULL;
}

void h200_describe(const H200 *cpu, uint32_t address, Instruction *instruction) {
    enum { MOST_VARIANTS = 12 };
    *instruction = (Instruction){.length = 1, .operation = NO_OPERATION};
    uint8_t first = address < cpu->size ? cpu->memory[address] : 0;
    H200Code code = cpu->trapping && (first & ITEM_MARK) ? OP_CSM : first & DATA_BITS;
    if (!h200_operations[code].mnemonic) {
        snprintf(instruction->text, sizeof instruction->text, "(op code %02o)", code);
        return;
    }
    const uint8_t *text = cpu->memory + address;
    H200Layout layout = h200_lay_out(&h200_operations[code], text, cpu->size - address, cpu->width);
    instruction->length = layout.length ? layout.length : 1;
    instruction->operation =
        code == OP_MGC ? operations_before(H200_OP_CODES) + 1
                       : operations_before(is_conditional(code, &layout) ? H200_OP_CODES : code);

    char *end = instruction->text;
    const char *limit = end + sizeof instruction->text;
    end += snprintf(end, (size_t)(limit - end), layout.length > 1 ? "%-4s" : "%s",
                    h200_mnemonic(code, &layout));
    for (unsigned i = 0; i < layout.addresses; i++) {
        char octal[16];
        snprintf(octal, sizeof octal, "%o", layout.address[i].base);
        *end++ = i == 0 ? ' ' : ',';
        h200_address_notation(end, (size_t)(limit - end), octal, layout.address[i].modifier);
        end += strlen(end);
    }
    for (uint32_t i = 0; i < layout.variants && i < MOST_VARIANTS; i++) {
        end += snprintf(end, (size_t)(limit - end), "%c%02o%s", i + layout.addresses ? ',' : ' ',
                        text[layout.length - layout.variants + i] & DATA_BITS,
                        i + 1 == MOST_VARIANTS && layout.variants > MOST_VARIANTS ? ",..." : "");
    }
}
