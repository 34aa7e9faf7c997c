// Availability and times: Auerbach Standard EDP Reports, Honeywell Series 200, 510:121
// "Instruction List" and its footnotes; memories and cycles: 510:011, "Central Processors".
// docs/times.md says which figure is followed where the reports disagree.
#include "emu/h200/isa/instructions.h"

#include <string.h>

#include "emu/h200/isa/actions.h"

enum {
    V = LAST_IS_VARIANT,
    PERIPHERAL = FIRST_IS_VARIANT | HAS_CONTROLS | PRIVILEGED,
    CYCLES_PER_MODIFIED_ADDRESS = 3,
};

// clang-format off
const H200Operation h200_operations[H200_OP_CODES] = {
    [OP_A]   = {"A",   h200_decimal_add, 2, A_SERVES_AS_B, 0, {2, -1, -1, 1, 45}},
    [OP_S]   = {"S",   h200_decimal_add, 2, A_SERVES_AS_B, 0, {2, -1, -1, 1, 45}},
    [OP_BA]  = {"BA",  h200_binary_add,  2, A_SERVES_AS_B, 0, {1, 0, 0, 1, 45}},
    [OP_BS]  = {"BS",  h200_binary_add,  2, A_SERVES_AS_B, 0, {1, 0, 0, 1, 45}},
    [OP_ZA]  = {"ZA",  h200_zero_and_add, 2, A_SERVES_AS_B, 0, {1, 0, 0, 1, 45}},
    [OP_ZS]  = {"ZS",  h200_zero_and_add, 2, A_SERVES_AS_B, 0, {1, 0, 0, 1, 45}},
    [OP_M]   = {"M",   h200_multiply,    2, 0, FEATURE_MULTIPLY, {5, 0, 0, 2, 75}},
    [OP_D]   = {"D",   h200_divide,      2, 0, FEATURE_MULTIPLY, {17, 0, 0, 1, 169}},

    [OP_EXT] = {"EXT", h200_logic,       2, 0, 0, {1, 0, 0, 1, 45}},
    [OP_HA]  = {"HA",  h200_logic,       2, 0, 0, {1, 0, 0, 1, 45}},
    [OP_SST] = {"SST", h200_substitute,  2, V, 0, {4, 0, 0, 1, 68}},
    [OP_C]   = {"C",   h200_compare,     2, 0, 0, {2, 0, 0, 2, 45}},
    [OP_B]   = {"B",   h200_branch,      1, V | BRANCHES, 0, {2, 0, 0, 1, 40}},
    [OP_BCC] = {"BCC", h200_branch_on_character, 2, V | BRANCHES, 0, {4, 0, 0, 1, 55}},
    [OP_BCE] = {"BCE", h200_branch_on_character, 2, V | BRANCHES, 0, {4, 0, 0, 1, 55}},
    [OP_BBE] = {"BBE", h200_branch_on_character, 2, V | BRANCHES, 0, {4, 0, 0, 1, 55}},

    [OP_SW]  = {"SW",  h200_punctuate,   2, A_SERVES_AS_B | ENDS_UNMARKED, 0, {3, 0, -1, 1, 45}},
    [OP_SI]  = {"SI",  h200_punctuate,   2, A_SERVES_AS_B | ENDS_UNMARKED, 0, {3, 0, -1, 1, 45}},
    [OP_CW]  = {"CW",  h200_punctuate,   2, A_SERVES_AS_B, 0, {3, 0, 0, 1, 45}},
    [OP_CI]  = {"CI",  h200_punctuate,   2, A_SERVES_AS_B, 0, {3, 0, 0, 1, 45}},
    [OP_H]   = {"H",   h200_halt,        2, V | PRIVILEGED, 0, {2, 0, 0, 2, 45}},
    [OP_NOP] = {"NOP", h200_no_operation, 2, V | KEEPS_REGISTERS, 0, {2, 0, -1, 1, 35}},
    [OP_CAM] = {"CAM", h200_change_addressing, 0, V, 0, {2, 0, -1, 1, 35}},
    [OP_CSM] = {"CSM", h200_change_sequence, 2, V, 0, {3, 0, -1, 1, 35}},
    [OP_SCR] = {"SCR", h200_store_register, 1, V | KEEPS_REGISTERS, 0, {5, 0, 0, 2, 45}},
    [OP_LCR] = {"LCR", h200_load_register, 1, V | KEEPS_REGISTERS, 0, {5, 0, 0, 2, 45}},
    [OP_LIB] = {"LIB", h200_load_barricade, 2, V | PRIVILEGED, FEATURE_PROTECT, {3, 0, 0, 1, 50}},
    [OP_SIB] = {"SIB", h200_store_barricade, 2, 0, FEATURE_PROTECT, {3, 0, 0, 1, 45}},

    [OP_MC]  = {"MC",  h200_monitor_call, 0, 0, FEATURE_PROTECT, {2, 0, -1, 1, 35}},
    [OP_SVI] = {"SVI", h200_store_indicators, 0, HAS_CONTROLS | PRIVILEGED, 0, {1, 0, 1, 2, 55}},
    [OP_RVI] = {"RVI", h200_restore_indicators, 1, V | KEEPS_REGISTERS | PRIVILEGED, 0,
                {2, 0, -1, 1, 45}},
    [OP_MGC] = {"MGC", h200_master_group_call, 2, PERIPHERAL | BRANCHES, FEATURE_MASTER_GROUP,
                {2, 0, 0, 1, 35}},
    [OP_RNM] = {"RNM", h200_resume,      2, V | PRIVILEGED, 0, {3, 0, -1, 2, 40}},

    [OP_MCW] = {"MCW", h200_move,        2, 0, 0, {1, 0, 0, 1, 45}},
    [OP_LCA] = {"LCA", h200_move,        2, 0, 0, {1, 0, 0, 1, 45}},
    [OP_EXM] = {"EXM", h200_extended_move, 2, V, 0, {1, 0, 0, 1, 45}},
    [OP_MOS] = {"MOS", h200_move_or_scan, 2, V, FEATURE_LOOK_UP, {1, 0, 0, 1, 45}},
    [OP_TLU] = {"TLU", h200_look_up,     2, V, FEATURE_LOOK_UP, {2, 0, 0, 2, 45}},
    [OP_MAT] = {"MAT", h200_translate,   2, V | HAS_CONTROLS, 0, {0, 0, 0, 4, 51}},
    [OP_MIT] = {"MIT", h200_translate_item, 2, V | HAS_CONTROLS, 0, {0, 0, 0, 1, 60}},
    [OP_MCE] = {"MCE", h200_edit,        2, 0, 0, {1, 0, 0, 1, 55}},

    [OP_PDT] = {"PDT", h200_transfer,    1, PERIPHERAL, 0, {3, 0, 0, 1, 45}},
    [OP_PCB] = {"PCB", h200_control,     1, PERIPHERAL | BRANCHES, 0, {3, 0, 0, 1, 45}},

    [OP_FMA] = {"FMA", h200_floating,    1, V | HAS_CONTROLS, FEATURE_SCIENTIFIC, {0, 0, 0, 1, 0}},
    [OP_FAA] = {"FAA", h200_floating,    0, V | HAS_CONTROLS, FEATURE_SCIENTIFIC, {0, 0, 0, 1, 0}},
    [OP_BMS] = {"BMS", h200_shift_mantissa, 0, V | HAS_CONTROLS, FEATURE_SCIENTIFIC,
                {6, 0, 0, 0, 45}},
    [OP_BIM] = {"BIM", h200_binary_multiply, 2, 0, FEATURE_SCIENTIFIC, {20, 0, -1, 1, 125}},
};
// clang-format on

enum {
    MODEL_200_FEATURES = FEATURE_MULTIPLY | FEATURE_LONG_ADDRESSES,
    EVERY_FEATURE = MODEL_200_FEATURES | FEATURE_LOOK_UP | FEATURE_PROTECT | FEATURE_SCIENTIFIC,
};

static const H200FieldTiming SERIAL = {{100, 100, 100, 100, 100}, 70, 70, 295, 150};

// From the 4200's own report, .41: a character adds 0.96 µs to an addition, which passes three
// times over it; 0.47 to a comparison, in two passes; and 1.7 to an edit, in three.
static const H200FieldTiming WORD_WIDE = {{25, 43, 31, 50, 75}, 33, 33, 157, 80};

const H200Model h200_models[H200_MODELS] = {
    {MODEL_120, "h120", 32768, 0, 3000, &SERIAL},
    {MODEL_200, "h200", 65536, MODEL_200_FEATURES, 2000, &SERIAL},
    {MODEL_1200, "h1200", 131072, EVERY_FEATURE, 1500, &SERIAL},
    {MODEL_2200, "h2200", 262144, EVERY_FEATURE, 1000, &SERIAL},
    {MODEL_4200, "h4200", H200_MAX_MEMORY, EVERY_FEATURE, 750, &WORD_WIDE},
    {MODEL_8200, "h8200", H200_MAX_MEMORY, EVERY_FEATURE | FEATURE_MASTER_GROUP, 750, &WORD_WIDE},
};

int h200_code_named(const char *mnemonic) {
    if (strcmp(mnemonic, "BCT") == 0) {
        return OP_B;
    }
    for (int code = 0; code < H200_OP_CODES; code++) {
        const char *name = h200_operations[code].mnemonic;
        if (name && strcmp(name, mnemonic) == 0) {
            return code;
        }
    }
    return -1;
}

const char *h200_feature_name(unsigned feature) {
    switch (feature) {
    case FEATURE_MULTIPLY: return "multiply and divide";
    case FEATURE_LONG_ADDRESSES: return "four-character addresses";
    case FEATURE_LOOK_UP: return "the table look-up package";
    case FEATURE_PROTECT: return "storage protection";
    case FEATURE_MASTER_GROUP: return "the Master Group of the h8200";
    default: return "the scientific unit";
    }
}

unsigned h200_fixed_time(const H200Model *model, H200Code code, const H200Layout *layout) {
    uint32_t length = layout->length;
    unsigned modified = (layout->address[0].modifier != 0) + (layout->address[1].modifier != 0);
    const H200Timing *timing = &h200_operations[code].timing;
    if (h200_is_4200(model)) {
        return 10 * ((length + 4) / 4 + modified) + timing->tenths_on_4200;
    }
    int adjustment = model->id == MODEL_120    ? timing->on_120
                     : model->id == MODEL_1200 ? timing->on_1200
                     : model->id == MODEL_2200 ? timing->on_2200
                                               : 0;
    if (model->id == MODEL_1200 && h200_sets_mark(code) && layout->addresses < 2) {
        adjustment = 0;
    }
    return 10 * (length + timing->cycles + adjustment + CYCLES_PER_MODIFIED_ADDRESS * modified);
}

H200Address h200_unpack_address(uint32_t number, unsigned width) {
    uint8_t modifier = (uint8_t)(number >> h200_address_bits(width));
    if (width == 3 && modifier == SHORT_INDIRECT) {
        modifier = MODIFIER_INDIRECT;
    }
    return (H200Address){number & h200_address_mask(width), modifier};
}

uint32_t h200_pack_address(H200Address address, unsigned width) {
    uint32_t modifier =
        width == 3 && address.modifier == MODIFIER_INDIRECT ? SHORT_INDIRECT : address.modifier;
    return modifier << h200_address_bits(width) | (address.base & h200_address_mask(width));
}

unsigned h200_width_of_variant(unsigned variant) {
    return (variant & 060) == 020 ? 2 : (variant & 060) == 060 ? 4 : 3;
}

uint8_t h200_variant_of_width(unsigned width) {
    return width == 2 ? 020 : width == 4 ? 060 : 000;
}

H200Layout h200_lay_out(const H200Operation *operation, const uint8_t *text, size_t available,
                        unsigned width) {
    size_t longest = operation->traits & ENDS_UNMARKED ? 1 + 2 * width : SIZE_MAX;
    uint32_t length = 1;
    while (length < available && length < longest && !(text[length] & WORD_MARK)) {
        length++;
    }
    if (length >= available && length < longest) {
        return (H200Layout){0};
    }
    H200Layout layout = {.length = length, .variants = length - 1};
    while (layout.addresses < operation->addresses && layout.variants >= width) {
        uint32_t number = h200_number(text + length - layout.variants, width);
        layout.address[layout.addresses++] = h200_unpack_address(number, width);
        layout.variants -= width;
    }
    return layout;
}
