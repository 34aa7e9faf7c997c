// The Series 200 as its programmer sees it: characters and marks, addresses, operations, models.
// The assembler, the disassembler and the processor all work from the table declared here.
#ifndef EMU_H200_ISA_INSTRUCTIONS_H
#define EMU_H200_ISA_INSTRUCTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// A storage position is a byte: six data bits and two marks.
enum {
    NUMERIC_BITS = 017,
    ZONE_BITS = 060,
    DATA_BITS = 077,
    WORD_MARK = 0100,
    ITEM_MARK = 0200,
    RECORD_MARK = WORD_MARK | ITEM_MARK,
    ALL_BITS = 0377,

    ZONE_PLUS = 020,
    ZONE_MINUS = 040,
    BLANK = 015,

    H200_MAX_MEMORY = 524288,
    MODULE_BITS = 12, // storage is counted in modules of 4,096 positions
};

typedef enum {
    OP_BMS = 004,
    OP_BIM = 005,
    OP_FAA = 006,
    OP_FMA = 007,
    OP_EXM = 010,
    OP_MOS = 013,
    OP_MCW = 014,
    OP_LCA = 015,
    OP_ZA = 016,
    OP_ZS = 017,
    OP_SI = 020,
    OP_CI = 021,
    OP_SW = 022,
    OP_CW = 023,
    OP_SCR = 024,
    OP_LCR = 025,
    OP_M = 026,
    OP_D = 027,
    OP_HA = 030,
    OP_EXT = 031,
    OP_SST = 032,
    OP_C = 033,
    OP_BA = 034,
    OP_BS = 035,
    OP_A = 036,
    OP_S = 037,
    OP_NOP = 040,
    OP_RNM = 041,
    OP_CAM = 042,
    OP_CSM = 043,
    OP_MC = 044,
    OP_H = 045,
    OP_SVI = 046,
    OP_MGC = 047, // chosen
    OP_BCC = 054,
    OP_BCE = 055,
    OP_BBE = 056,
    OP_TLU = 057,
    OP_MAT = 060,
    OP_MIT = 062,
    OP_PCB = 064,
    OP_B = 065, // BCT when it has a variant, or no address
    OP_PDT = 066,
    OP_RVI = 067,
    OP_MCE = 074,
    OP_SIB = 076,
    OP_LIB = 077,
    H200_OP_CODES = 64,
} H200Code;

// Of SW, SI, CW and CI.
static inline uint8_t h200_mark_of(H200Code code) {
    return code == OP_SW || code == OP_CW ? WORD_MARK : ITEM_MARK;
}

static inline bool h200_sets_mark(H200Code code) {
    return code == OP_SW || code == OP_SI;
}

// Optional features, which only some models have.
typedef enum {
    FEATURE_MULTIPLY = 1 << 0,
    FEATURE_LONG_ADDRESSES = 1 << 1,
    FEATURE_LOOK_UP = 1 << 2,
    FEATURE_PROTECT = 1 << 3,
    FEATURE_SCIENTIFIC = 1 << 4,
    FEATURE_MASTER_GROUP = 1 << 5,
} H200Feature;

typedef enum {
    A_SERVES_AS_B = 1 << 0,   // when there is no B address
    ENDS_UNMARKED = 1 << 1,   // after two addresses, word mark or not
    KEEPS_REGISTERS = 1 << 2, // its addresses pass AAR and BAR by
    LAST_IS_VARIANT = 1 << 3, // which character after the addresses goes to V
    FIRST_IS_VARIANT = 1 << 4,
    HAS_CONTROLS = 1 << 5, // it reads several characters after its addresses, and needs some
    PRIVILEGED = 1 << 6,
    BRANCHES = 1 << 7, // its A address is that of an instruction
} H200Trait;

// Memory cycles beyond those that fetch the instruction and pass over its fields.
typedef struct {
    uint8_t cycles;
    int8_t on_120, on_1200, on_2200; // to be added
    uint8_t tenths_on_4200;          // instead
} H200Timing;

typedef struct H200 H200;
typedef struct H200Instruction H200Instruction;
typedef void H200Action(H200 *cpu, const H200Instruction *instruction);

typedef struct {
    const char *mnemonic; // NULL for an unassigned code
    H200Action *action;
    uint8_t addresses;
    uint8_t traits;
    uint8_t feature; // 0 if every model has it
    H200Timing timing;
} H200Operation;

extern const H200Operation h200_operations[H200_OP_CODES];

// The code of a mnemonic, or -1.
int h200_code_named(const char *mnemonic);

typedef enum {
    MODEL_120,
    MODEL_200,
    MODEL_1200,
    MODEL_2200,
    MODEL_4200,
    MODEL_8200, // its character processor, which is a 4200's
    H200_MODELS,
} H200ModelId;

// The ways of passing over a field, which differ in speed on the 4200.
typedef enum {
    PASS_PLAIN,
    PASS_ADD,
    PASS_COMPARE,
    PASS_TRANSLATE,
    PASS_EDIT,
    H200_PASSES
} H200Pass;

// The part of an instruction's time that its fields decide.
typedef struct {
    unsigned positions[H200_PASSES]; // hundredths of a cycle for each one that is read or written
    // In tenths: for each digit of multiplier or divisor, and for each pair of digits.
    unsigned multiplier_digit, multiplied_pair, divisor_digit, divided_pair;
} H200FieldTiming;

// A model with its largest memory and every option.
typedef struct {
    H200ModelId id;
    const char *name;
    uint32_t memory;
    unsigned features;
    unsigned cycle_nanoseconds;
    const H200FieldTiming *fields;
} H200Model;

// Its memory cycle moves four characters, and it has times of its own.
static inline bool h200_is_4200(const H200Model *model) {
    return model->id >= MODEL_4200;
}

extern const H200Model h200_models[H200_MODELS];

const char *h200_feature_name(unsigned feature);

// An address is 2, 3 or 4 characters wide, as the mode says. Its modifier is the same here in
// every mode: 1-15 are X1-X15, and 17-31 are Y1-Y15.
enum { MODIFIER_NONE = 0, MODIFIER_INDIRECT = 16, SHORT_INDIRECT = 7, SHORT_INDEXES = 6 };

typedef struct {
    uint32_t base;
    uint8_t modifier;
} H200Address;

static inline bool h200_is_index(unsigned modifier) {
    return modifier != MODIFIER_NONE && modifier != MODIFIER_INDIRECT;
}

static inline unsigned h200_address_bits(unsigned width) {
    return width == 2 ? 12 : width == 3 ? 15 : 19;
}

static inline uint32_t h200_address_mask(unsigned width) {
    return (UINT32_C(1) << h200_address_bits(width)) - 1;
}

// The data bits of up to five positions, as one number.
static inline uint32_t h200_number(const uint8_t *positions, unsigned count) {
    uint32_t number = 0;
    for (unsigned i = 0; i < count; i++) {
        number = number << 6 | (positions[i] & DATA_BITS);
    }
    return number;
}

static inline void h200_encode_number(uint64_t number, uint8_t *positions, size_t count) {
    for (size_t i = count; i-- > 0; number >>= 6) {
        positions[i] = number & DATA_BITS;
    }
}

H200Address h200_unpack_address(uint32_t number, unsigned width);
uint32_t h200_pack_address(H200Address address, unsigned width);

// The width that CAM's variant selects, and the reverse.
unsigned h200_width_of_variant(unsigned variant);
uint8_t h200_variant_of_width(unsigned width);

// How an instruction's characters divide.
typedef struct {
    uint32_t length; // 0 if no word mark ends it
    unsigned addresses;
    H200Address address[2];
    uint32_t variants;
} H200Layout;

// `available` positions can be read at `text`, which is taken for an `operation`.
H200Layout h200_lay_out(const H200Operation *operation, const uint8_t *text, size_t available,
                        unsigned width);

// The time that an instruction takes whatever its fields hold, in tenths of a cycle.
unsigned h200_fixed_time(const H200Model *model, H200Code code, const H200Layout *layout);

#endif
