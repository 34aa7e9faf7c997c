// The instruction table, which the processor, the assembler and the disassembler all read.
// Table II and Figure III-2 of the manual.
#ifndef EMU_H800_ISA_INSTRUCTIONS_H
#define EMU_H800_ISA_INSTRUCTIONS_H

#include "emu/h800/isa/layout.h"

// clang-format off
typedef enum {
    OP_BA, OP_BS, OP_DA, OP_DS, OP_WA, OP_WD, OP_HA, OP_SM,
    OP_NA, OP_NN, OP_LA, OP_LN, OP_TX, OP_TS, OP_CP,
    OP_EBA, OP_EBS, OP_BM, OP_DM, OP_BT, OP_DT, OP_EX, OP_SS,
    OP_MT, OP_TN, OP_RT, OP_IT, OP_CC,
    OP_SWE, OP_SWS, OP_SPE, OP_SPS, OP_SSL,
    OP_FBA, OP_FBS, OP_FDA, OP_FDS, OP_FBAU, OP_FBSU, OP_FDAU, OP_FDSU, OP_FBAE, OP_FBSE,
    OP_FBM, OP_FDM, OP_FBD, OP_FDD, OP_BD, OP_DD, OP_FLN, OP_FFN, OP_ULD, OP_FCON,
    OP_RF, OP_RB, OP_WF, OP_RW, OP_PRINT, OP_MPC, OP_PR, OP_S,
    OPERATIONS,
    OP_ILLEGAL = OPERATIONS,
} Operation;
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
} Form;

// What the C address is for.
typedef enum { C_RESULT, C_BRANCH, C_JUMP, C_UNUSED } CRole;

enum { TICKS_PER_CYCLE = 100 }; // some of the manual's times are averages

typedef struct {
    const char *mnemonic;
    uint16_t code; // the command field with all that varies left zero
    Form form;
    CRole c_role;
    uint16_t ticks; // the basic time of section XIV
} OperationInfo;

extern const OperationInfo H800_OPERATIONS[OPERATIONS];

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
    Operation operation;
    uint16_t b_bits;
    bool lists_zeros; // the groups that it names are the zeros of B
} ExtendedMnemonic;

// NULL past the last.
const ExtendedMnemonic *h800_extended_mnemonic(size_t index);

// The extended mnemonic that spells a print or control instruction with this B field, or NULL.
const ExtendedMnemonic *h800_extended_for(Operation operation, unsigned b_field);

Operation h800_operation_of(unsigned command);

static inline bool h800_is_masked(Operation operation, unsigned command) {
    return H800_OPERATIONS[operation].form == FORM_FIELD && (command & MASKED_BIT);
}

// Whether the command has room for the bits that make its addresses name special registers.
bool h800_has_designators(Operation operation, unsigned command);

// Whether the first bit of the command chooses the next counter.
bool h800_chooses_counter(Operation operation);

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
