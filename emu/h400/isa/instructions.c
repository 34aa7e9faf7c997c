// Codes are those of the EASY II manual's Appendix D, except where a comment says otherwise. Times
// are counted in memory cycles, which lets the same figures serve both models.
#include "emu/h400/isa/instructions.h"

#include <string.h>

#define OPERATE                                                                                    \
    { USE_SOURCE, USE_SOURCE, USE_RESULT }
#define COMPARE                                                                                    \
    { USE_SOURCE, USE_SOURCE, USE_JUMP }
#define COUNTED                                                                                    \
    { USE_SOURCE, USE_COUNT, USE_RESULT }
#define EDIT_IN                                                                                    \
    { USE_RESULT, USE_EDIT, USE_POSITION }
#define EDIT_OUT                                                                                   \
    { USE_SOURCE, USE_EDIT, USE_POSITION }
#define ONLY_B(use)                                                                                \
    { USE_NONE, use, USE_NONE }
#define TYPE                                                                                       \
    { USE_SOURCE, USE_MORE, USE_NONE }
#define SEGMENT_NAME                                                                               \
    { USE_NAME, USE_NAME, USE_NAME }

enum {
    VARIANT = H400_BI_IN_CODE,
    UNINDEXED = H400_B_UNINDEXED,
    TAPE = H400_TAPE_ORDER,
    MONITOR = H400_MONITOR_CALL | H400_BI_IN_CODE,
};

const H400Instruction H400_INSTRUCTIONS[H400_OPERATIONS] = {
    [H400_UNASSIGNED] = {"", 0, 0, ONLY_B(USE_NONE), 0, 0, 0},

    [H400_ADD] = {"ADD", 032, 0, OPERATE, 12, 0, 0},
    [H400_SUB] = {"SUB", 033, 0, OPERATE, 12, 0, 0},
    [H400_MPY] = {"MPY", 064, 0, OPERATE, 136, H400_MULTIPLIER, 0},
    [H400_DIV] = {"DIV", 065, 0, OPERATE, 185, H400_MULTIPLIER, 0},
    [H400_BAD] = {"BAD", 030, 0, OPERATE, 11, 0, 0},
    [H400_BSU] = {"BSU", 031, 0, OPERATE, 11, 0, 0}, // the chart repeats SST's 34

    [H400_EXT] = {"EXT", 036, 0, OPERATE, 12, 0, 0},
    [H400_SST] = {"SST", 034, 0, OPERATE, 12, 0, 0},
    [H400_HAD] = {"HAD", 037, 0, OPERATE, 10, 0, 0},
    [H400_SMP] = {"SMP", 035, 0, OPERATE, 12, 0, 0},
    [H400_SRP] = {"SRP", 045, 0, COUNTED, 7, 0, 11},
    [H400_SLP] = {"SLP", 047, 0, COUNTED, 7, 0, 11},
    [H400_SLB] = {"SLB", 046, 0, COUNTED, 7, 0, 48},

    [H400_NAC] = {"NAC", 052, 0, COMPARE, 12, 0, 0},
    [H400_NNC] = {"NNC", 053, 0, COMPARE, 12, 0, 0},
    [H400_LAC] = {"LAC", 050, 0, COMPARE, 12, 0, 0},
    [H400_LNC] = {"LNC", 051, 0, COMPARE, 12, 0, 0},
    [H400_EXC] = {"EXC", 054, 0, COMPARE, 5, 0, 0},

    [H400_TSC] = {"TSC", 022, 0, {USE_SOURCE, USE_RESULT, USE_JUMP}, 9, 0, 0},
    [H400_TSN] = {"TSN", 044, 0, COUNTED, 5, 0, 4095},
    [H400_SCH] = {"SCH", 007, 0, {USE_NONE, USE_NONE, USE_JUMP}, 5, 0, 0},
    [H400_SCO] = {"SCO", 002, 0, {USE_JUMP, USE_SWITCHES, USE_JUMP}, 8, UNINDEXED, 0},
    [H400_SEL] = {"SEL", 020, 0, {USE_SOURCE, USE_SOURCE, USE_CALL}, 13, 0, 0},
    [H400_NOP] = {"NOP", 004, 0, ONLY_B(USE_NONE), 5, 0, 0},
    [H400_HLT] = {"HLT", 003, 0, {USE_BLANK, USE_HALT, USE_NONE}, 7, UNINDEXED, 0},
    [H400_SUP] = {"SUP", 001, 1, {USE_SELF, USE_BLANK, USE_NONE}, 7, VARIANT, 0},

    [H400_SET] = {"SET", 026, 0, {USE_VALUE, USE_VALUE, USE_VALUE}, 8, 0, 0},
    [H400_STX] = {"STX", 005, 0, {USE_RESULT, USE_NONE, USE_JUMP}, 9, 0, 0},
    [H400_RTX] = {"RTX", 027, 0, {USE_SOURCE, USE_NONE, USE_SOURCE}, 9, 0, 0},
    [H400_LUP] = {"LUP", 006, 0, {USE_VALUE, USE_COUNT, USE_JUMP}, 7, 0, 4095},
    [H400_COC] = {"COC", 024, 0, COUNTED, 13, 0, 511},
    [H400_CHP] = {"CHP", 023, 0, {USE_SOURCE, USE_COUNT, USE_CALL}, 10, 0, 4095},

    [H400_ECA] = {"ECA", 012, 0, EDIT_IN, 8, VARIANT, 8},
    [H400_ECO] = {"ECO", 012, 1, EDIT_IN, 8, VARIANT, 16},
    [H400_ECD] = {"ECD", 012, 2, EDIT_IN, 9, VARIANT, 12},
    [H400_ECU] = {"ECU", 012, 3, EDIT_IN, 8, VARIANT, 12},
    [H400_PCA] = {"PCA", 011, 0, EDIT_OUT, 8, VARIANT, 8},
    [H400_PCO] = {"PCO", 011, 1, EDIT_OUT, 8, VARIANT, 16},
    [H400_PCD] = {"PCD", 011, 2, EDIT_OUT, 8, VARIANT, 12},
    [H400_PCU] = {"PCU", 011, 3, EDIT_OUT, 8, VARIANT, 12},
    [H400_EPA] = {"EPA", 013, 0, EDIT_OUT, 8, VARIANT, 8},
    [H400_EPO] = {"EPO", 013, 1, EDIT_OUT, 8, VARIANT, 16},
    [H400_EPD] = {"EPD", 013, 3, EDIT_OUT, 8, VARIANT, 12},
    [H400_PDE] = {"PDE", 010, 0, {USE_SOURCE, USE_PREPARE, USE_RESULT}, 9, UNINDEXED, 0},

    [H400_RDT] = {"RDT", 066, 0, {USE_RESULT, USE_TAPE_READ, USE_BLANK}, 0, TAPE, 0},
    [H400_WRT] = {"WRT", 067, 0, {USE_SOURCE, USE_TAPE_WRITE, USE_BLANK}, 0, TAPE, 0},
    [H400_RWT] = {"RWT", 062, 0, ONLY_B(USE_TAPE), 10, TAPE, 0},
    [H400_BST] = {"BST", 063, 0, ONLY_B(USE_TAPE), 0, TAPE | VARIANT, 0},

    [H400_RCW] = {"RCW", 070, 0, ONLY_B(USE_NONE), 6, 0, 0},
    [H400_RCI] = {"RCI", 071, 0, ONLY_B(USE_NONE), 6, 0, 0},
    [H400_PCW] = {"PCW", 072, 0, ONLY_B(USE_NONE), 6, 0, 0},
    [H400_PCI] = {"PCI", 073, 0, ONLY_B(USE_NONE), 6, 0, 0},
    [H400_REJ] = {"REJ", 063, 1, ONLY_B(USE_COUNT), 10, VARIANT, 2}, // Bi is chosen
    [H400_OFS] = {"OFS", 063, 2, ONLY_B(USE_NONE), 10, VARIANT, 0},  // Bi is chosen
    [H400_PRS] = {"PRS", 076, 0, ONLY_B(USE_SPACING), 6, 0, 0},
    [H400_TOC] = {"TOC", 001, 1, TYPE, 0, VARIANT, 0},
    [H400_TAC] = {"TAC", 001, 2, TYPE, 0, VARIANT, 0},
    [H400_TDC] = {"TDC", 001, 3, TYPE, 0, VARIANT, 0},
    [H400_RDP] = {"RDP", 074, 0, {USE_RESULT, USE_CHANNEL, USE_NONE}, 8, 0, 3},
    [H400_WRP] = {"WRP", 075, 0, {USE_SOURCE, USE_CHANNEL, USE_NONE}, 8, 0, 2},

    // Known only from Auerbach's instruction lists, which give no codes. These are chosen.
    [H400_CPI] = {"CPI", 060, 0, ONLY_B(USE_CHANNEL), 10, 0, 3},
    [H400_CPO] = {"CPO", 061, 0, ONLY_B(USE_CHANNEL), 10, 0, 2},
    [H400_LDA] = {"LDA", 057, 0, {USE_SOURCE, USE_CHANNEL, USE_NONE}, 12, 0, 2},
    [H400_SPX] = {"SPX", 015, 0, {USE_RESULT, USE_COUNT, USE_JUMP}, 18, UNINDEXED, 4095},
    [H400_RPX] = {"RPX", 025, 0, {USE_SOURCE, USE_NONE, USE_SOURCE}, 11, UNINDEXED, 0},
    [H400_SBI] = {"SBI", 021, 0, {USE_COUNT, USE_COUNT, USE_JUMP}, 5, H400_ONLY_1400, 4095},
    [H400_FPA] = {"FPA", 040, 0, OPERATE, 20, H400_ONLY_1400, 0},
    [H400_FPS] = {"FPS", 041, 0, OPERATE, 20, H400_ONLY_1400, 0},
    [H400_FPM] = {"FPM", 042, 0, OPERATE, 156, H400_ONLY_1400, 0},
    [H400_FPD] = {"FPD", 043, 0, OPERATE, 136, H400_ONLY_1400, 0},
    [H400_FLT] = {"FLT", 055, 0, OPERATE, 12, H400_ONLY_1400, 0},
    [H400_UNF] = {"UNF", 056, 0, OPERATE, 12, H400_ONLY_1400, 0},

    // One word each, under a code that is chosen, and timed as a sequence change.
    [H400_EXIT] = {"EXIT", 077, 0, {USE_BLANK, USE_BLANK, USE_BLANK}, 5, MONITOR, 0},
    [H400_RDSEG] = {"L,RDSEG", 077, 1, SEGMENT_NAME, 5, MONITOR, 0},
    [H400_RDSEGX] = {"L,RDSEGX", 077, 2, SEGMENT_NAME, 5, MONITOR, 0},
    // Any other service: B says which, and A and C are its operands.
    [H400_MON] = {"MON", 017, 0, {USE_VALUE, USE_COUNT, USE_VALUE}, 5, 0, 4095},
};

H400Operation h400_operation_named(const char *mnemonic) {
    for (H400Operation operation = H400_ADD; operation < H400_OPERATIONS; operation++) {
        if (strcmp(H400_INSTRUCTIONS[operation].mnemonic, mnemonic) == 0) {
            return operation;
        }
    }
    return H400_UNASSIGNED;
}

H400Operation h400_operation_of(Word word) {
    for (H400Operation operation = H400_ADD; operation < H400_OPERATIONS; operation++) {
        const H400Instruction *instruction = &H400_INSTRUCTIONS[operation];
        bool variant_differs = instruction->flags & H400_BI_IN_CODE &&
                               instruction->variant != h400_index(word, H400_B);
        if (instruction->code != h400_code(word) || variant_differs) {
            continue;
        }
        bool stalls = h400_field(word, H400_B) & H400_STALL_BIT;
        return operation == H400_SUP && !stalls ? H400_TOC : operation;
    }
    return H400_UNASSIGNED;
}

Word h400_bare_instruction(H400Operation operation) {
    const H400Instruction *instruction = &H400_INSTRUCTIONS[operation];
    Word word = h400_with_index((Word)instruction->code << 42, H400_B, instruction->variant);
    return operation == H400_SUP ? h400_with_field(word, H400_B, H400_STALL_BIT) : word;
}

bool h400_field_is_indexable(const H400Instruction *instruction, H400Field field) {
    if (instruction->flags & H400_MONITOR_CALL) {
        return false;
    }
    if (field == H400_B) {
        return !(instruction->flags & (H400_BI_IN_CODE | H400_B_UNINDEXED));
    }
    return !(field == H400_C && instruction->flags & H400_TAPE_ORDER);
}
