// The instruction table, which the processor, the assembler and the disassembler all read.
// Table II and Figure III-2 of the manual.
#ifndef EMU_H800_ISA_INSTRUCTIONS_H
#define EMU_H800_ISA_INSTRUCTIONS_H

#include "emu/h800/isa/layout.h"

// clang-format off
typedef enum {
    H800_OP_BA, H800_OP_BS, H800_OP_DA, H800_OP_DS, H800_OP_WA, H800_OP_WD, H800_OP_HA, H800_OP_SM,
    H800_OP_NA, H800_OP_NN, H800_OP_LA, H800_OP_LN, H800_OP_TX, H800_OP_TS, H800_OP_CP,
    H800_OP_EBA, H800_OP_EBS, H800_OP_BM, H800_OP_DM, H800_OP_BT, H800_OP_DT, H800_OP_EX, H800_OP_SS,
    H800_OP_MT, H800_OP_TN, H800_OP_RT, H800_OP_IT, H800_OP_CC,
    H800_OP_SWE, H800_OP_SWS, H800_OP_SPE, H800_OP_SPS, H800_OP_SSL,
    H800_OP_FBA, H800_OP_FBS, H800_OP_FDA, H800_OP_FDS, H800_OP_FBAU, H800_OP_FBSU, H800_OP_FDAU, H800_OP_FDSU, H800_OP_FBAE, H800_OP_FBSE,
    H800_OP_FBM, H800_OP_FDM, H800_OP_FBD, H800_OP_FDD, H800_OP_BD, H800_OP_DD, H800_OP_FLN, H800_OP_FFN, H800_OP_ULD, H800_OP_FCON,
    H800_OP_RF, H800_OP_RB, H800_OP_WF, H800_OP_RW, H800_OP_PRINT, H800_OP_MPC, H800_OP_PR, H800_OP_S,
    OPERATIONS,
    H800_OP_ILLEGAL = OPERATIONS,
} H800Operation;
// clang-format on

// What the command and the B field hold besides the operation.
typedef enum {
    FORM_GENERAL,    // B is an address
    FORM_FIELD,      // the same, and it has a masked form
    FORM_COUNT,      // B is a number of words
    FORM_SHIFT,      // B is a number of places and a mask
    FORM_PRINT,      // B is a mode and a typewriter
    FORM_CONTROL,    // B is an action and a set of groups
    FORM_PROCEED,    // the addresses mean nothing
    FORM_PERIPHERAL, // the command holds a device
    FORM_SIMULATOR,  // the command is an address
} H800Form;

// What the C address is for.
typedef enum { C_RESULT, C_BRANCH, C_JUMP, C_UNUSED } CRole;

enum { TICKS_PER_CYCLE = 100 }; // some of the manual's times are averages

typedef struct {
    const char *mnemonic;
    uint16_t code; // the command field with all that varies left zero
    H800Form form;
    CRole c_role;
    uint16_t ticks; // the basic time of section XIV
} H800OperationInfo;

extern const H800OperationInfo H800_OPERATIONS[OPERATIONS];

// The B field of a print instruction.
enum {
    PRINT_NO_RETURN = 01000,
    PRINT_MORE = 00400,
    PRINT_MODE_BITS = 00300,
    PRINT_OCTAL = 00100,
    PRINT_ALPHANUMERIC = 00200,
    PRINT_HEXADECIMAL = 00300,
    PRINT_TYPEWRITER_BITS = 00077,
    LAST_TYPEWRITER = 46,
};

// The top four bits of the B field of MPC (Figure XII-2).
typedef enum {
    CONTROL_STOP,
    CONTROL_ZEROS_OFF,
    CONTROL_ONES_ON,
    CONTROL_SET_DEMAND,
    CONTROL_NOTHING,
    CONTROL_ZEROS_ON_IN_SC,
    CONTROL_ONES_ON_IN_CSC,
    CONTROL_SET_BISEQUENCE,
    CONTROL_CALL,
} ControlAction;

enum { CONTROL_ACTION_SHIFT = 8, CONTROL_GROUP_BITS = 0377 };

// A mnemonic of ARGUS that stands for an operation and part of its B field.
typedef struct {
    const char *mnemonic;
    H800Operation operation;
    uint16_t b_bits;
    bool lists_zeros; // the groups that it names are the zeros of B
} ExtendedMnemonic;

// NULL past the last.
const ExtendedMnemonic *h800_extended_mnemonic(size_t index);

// The extended mnemonic that spells a print or control instruction with this B field, or NULL.
const ExtendedMnemonic *h800_extended_for(H800Operation operation, unsigned b_field);

H800Operation h800_operation_of(unsigned command);

static inline bool h800_is_masked(H800Operation operation, unsigned command) {
    return H800_OPERATIONS[operation].form == FORM_FIELD && (command & MASKED_BIT);
}

// Whether the command has room for the bits that make its addresses name special registers.
bool h800_has_designators(H800Operation operation, unsigned command);

// Whether the first bit of the command chooses the next counter.
bool h800_chooses_counter(H800Operation operation);

const char *h800_register_name(unsigned number);

// A number below GROUP_REGISTERS, or -1.
int h800_register_named(const char *name);

// Channels and devices are lettered A to G for 1 to 7, and H for 0.
static inline char device_letter(unsigned number) {
    return "HABCDEFG"[number % CHANNEL_DEVICES];
}

// -1 for any other character.
static inline int device_of_letter(char letter) {
    return letter >= 'A' && letter <= 'H' ? (letter - 'A' + 1) % CHANNEL_DEVICES : -1;
}

#endif
