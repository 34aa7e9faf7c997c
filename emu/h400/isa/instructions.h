// The instructions of the Honeywell 400 and 1400. This one table feeds the assembler, the
// disassembler and the processor. EASY II manual, Section IV and Appendix D.
//
//     bits  1-6        7-8  9-10  11-12  13-24  25-36  37-48
//           operation  Ai   Bi    Ci     A      B      C
#ifndef EMU_H400_ISA_INSTRUCTIONS_H
#define EMU_H400_ISA_INSTRUCTIONS_H

#include "formats/tape/word.h"

typedef enum { H400_A, H400_B, H400_C, H400_FIELDS } H400Field;

enum {
    H400_FIELD_BITS = 12,
    H400_FIELD_MASK = 07777,
    H400_INDEX_REGISTERS = 3,
    H400_BANK_WORDS = 4096,
    H400_MODULE_WORDS = 1024, // the unit in which an H-400's memory was sold
    H1400_BANKS = 8,
    H400_MAX_WORDS = H1400_BANKS * H400_BANK_WORDS,
    H400_TAPES = 8,
    H1400_TAPES = 16,
    H400_PRINT_POSITIONS = 120,
    H400_BLANK = 015,
};

// clang-format off
typedef enum {
    H400_UNASSIGNED,
    H400_ADD, H400_SUB, H400_MPY, H400_DIV, H400_BAD, H400_BSU,
    H400_EXT, H400_SST, H400_HAD, H400_SMP, H400_SRP, H400_SLP, H400_SLB,
    H400_NAC, H400_NNC, H400_LAC, H400_LNC, H400_EXC,
    H400_TSC, H400_TSN, H400_SCH, H400_SCO, H400_SEL, H400_NOP, H400_HLT, H400_SUP,
    H400_SET, H400_STX, H400_RTX, H400_LUP, H400_SPX, H400_RPX, H400_COC, H400_CHP,
    H400_ECA, H400_ECO, H400_ECD, H400_ECU, H400_PCA, H400_PCO, H400_PCD, H400_PCU,
    H400_EPA, H400_EPO, H400_EPD, H400_PDE,
    H400_RDT, H400_WRT, H400_RWT, H400_BST,
    H400_RCW, H400_RCI, H400_REJ, H400_PCW, H400_PCI, H400_OFS,
    H400_PRS, H400_TAC, H400_TOC, H400_TDC,
    H400_RDP, H400_WRP, H400_CPI, H400_CPO, H400_LDA,
    H400_SBI, H400_FPA, H400_FPS, H400_FPM, H400_FPD, H400_FLT, H400_UNF,
    H400_EXIT, H400_RDSEG, H400_RDSEGX, H400_MON,
    H400_OPERATIONS,
} H400Operation;
// clang-format on

// What an address field means to its instruction.
typedef enum {
    USE_NONE,       // assembled, but not interpreted
    USE_BLANK,      // must be zero
    USE_SOURCE,     // a word that is read
    USE_RESULT,     // a word that is written
    USE_JUMP,       // becomes the sequence register
    USE_CALL,       // an instruction executed out of sequence
    USE_SELF,       // the instruction's own address
    USE_VALUE,      // an address or a number, used as it stands
    USE_COUNT,      // a number up to `most`
    USE_POSITION,   // a card column or print position, from 1
    USE_EDIT,       // m,n: first position, up to `most`, and number of characters
    USE_PREPARE,    // p1,p2 of PDE
    USE_SWITCHES,   // breakpoint switch numbers
    USE_HALT,       // the same, or blank for always
    USE_TAPE,       // t
    USE_TAPE_READ,  // t,b
    USE_TAPE_WRITE, // t,n
    USE_SPACING,    // H or E, then lines
    USE_MORE,       // M holds the typewriter's carriage
    USE_CHANNEL,    // channel, up to `most`, then a count or an order
    USE_NAME,       // A, B and C together hold the six characters of a segment's name
} H400Use;

// Layouts within the B field.
enum {
    H400_EDIT_COUNT_BITS = 8,    // below m
    H400_TAPE_COUNT_BITS = 9,    // below t
    H400_CHANNEL_COUNT_BITS = 8, // below the channel
    H400_STALL_BIT = 0100,       // tells SUP from TOC
    H400_HALT_ALWAYS = 020,      // above the four switches, of which number 1 is the low bit
    H400_SWITCH_MASK = 017,
    H400_HEAD_OF_FORM = 0200,
    H400_END_OF_FORM = 0100,
    H400_LINES_MASK = 077,
    H400_MORE_TO_FOLLOW = 1,
    H400_TAPE_CHANNELS = 9,
};

// The digits beyond 9, as PDE writes them and the decimal edits read them.
typedef enum {
    H400_DIGIT_BLANK = 10,
    H400_DIGIT_ASTERISK,
    H400_DIGIT_SKIP, // as PDE's p2: float
    H400_DIGIT_MINUS,
    H400_DIGIT_DOLLAR,
    H400_DIGIT_PLUS, // as PDE's p1: keep the sign
} H400Digit;

enum {
    H400_BI_IN_CODE = 1 << 0,  // Bi is part of the operation code, and equals `variant`
    H400_B_UNINDEXED = 1 << 1, // Bi is stored but indexes nothing
    H400_TAPE_ORDER = 1 << 2,  // on the H-1400, Ci = 1 picks the second eight tapes
    H400_MULTIPLIER = 1 << 3,  // needs the multiply-divide option
    H400_ONLY_1400 = 1 << 4,
    H400_MONITOR_CALL = 1 << 5, // stands for a jump into Monitor, whose code is lost
};

typedef struct {
    const char *mnemonic;
    uint8_t code;
    uint8_t variant;
    H400Use uses[H400_FIELDS];
    uint16_t cycles; // of memory, in the basic time
    uint8_t flags;
    uint16_t most; // the largest parameter that makes sense in B
} H400Instruction;

extern const H400Instruction H400_INSTRUCTIONS[H400_OPERATIONS];

// H400_UNASSIGNED if there is none.
H400Operation h400_operation_named(const char *mnemonic);
H400Operation h400_operation_of(Word word);

// The word with its operation code alone: all three fields are blank.
Word h400_bare_instruction(H400Operation operation);

// Whether the processor adds an index register to this field.
bool h400_field_is_indexable(const H400Instruction *instruction, H400Field field);

static inline unsigned h400_code(Word word) {
    return (unsigned)(word >> 42);
}

static inline unsigned h400_field_shift(H400Field field) {
    return H400_FIELD_BITS * (H400_C - field);
}

static inline unsigned h400_index_shift(H400Field field) {
    return 36 + 2 * (H400_C - field);
}

static inline unsigned h400_field(Word word, H400Field field) {
    return (unsigned)(word >> h400_field_shift(field)) & H400_FIELD_MASK;
}

static inline unsigned h400_index(Word word, H400Field field) {
    return (unsigned)(word >> h400_index_shift(field)) & 3U;
}

static inline Word h400_with_field(Word word, H400Field field, unsigned value) {
    unsigned shift = h400_field_shift(field);
    return (word & ~((Word)H400_FIELD_MASK << shift)) | (Word)(value & H400_FIELD_MASK) << shift;
}

static inline Word h400_with_index(Word word, H400Field field, unsigned index) {
    unsigned shift = h400_index_shift(field);
    return (word & ~((Word)3 << shift)) | (Word)(index & 3U) << shift;
}

#endif
