#include "emu/ge635/isa/descriptors.h"

#include <string.h>

const char *ge_descriptor_kinds(GeUse use) {
    switch (use) {
    case USE_MOVE: return "AA";
    case USE_TRANSLATE:
    case USE_SCAN: return "AAP";
    case USE_TABLE_SCAN: return "APP";
    case USE_EDIT: return "AAA";
    case USE_EDIT_NUMBER: return "NAA";
    case USE_COMBINE_BITS:
    case USE_COMPARE_BITS: return "BB";
    case USE_CONVERT:
    case USE_DECIMAL_2: return "NN";
    case USE_DECIMAL_3: return "NNN";
    default: return "";
    }
}

unsigned ge_modification_count(GeUse use) {
    return (unsigned)strcspn(ge_descriptor_kinds(use), "P");
}

#define FILL                                                                                       \
    { "the fill", 0, 9 }
#define FILL_BIT                                                                                   \
    { "the fill bit", 0, 1 }
#define PLUS                                                                                       \
    { "the choice of plus sign", 0, 1 }
#define TRUNCATION                                                                                 \
    { "the truncation flag", 9, 1 }
#define ROUND                                                                                      \
    { "the rounding flag", 10, 1 }
#define FIELDS(name, ...) static const GeControlField name[] = {__VA_ARGS__, {0}}

const GeControlField *ge_control_fields(unsigned opcode) {
    FIELDS(MOVE, FILL, TRUNCATION);
    FIELDS(COMPARE, FILL);
    FIELDS(SCAN, {"the mask", 0, 9});
    FIELDS(COMBINE, {"the truth table", 5, 4}, FILL_BIT, TRUNCATION);
    FIELDS(COMPARE_BITS, FILL_BIT);
    FIELDS(ARITHMETIC, ROUND, PLUS, TRUNCATION);
    FIELDS(DIVIDE, ROUND, PLUS);
    FIELDS(CONVERT, PLUS);
    FIELDS(NONE, {0});
    switch (opcode) {
    case GE_OP_CMPC: return COMPARE;
    case GE_OP_SCM:
    case GE_OP_SCMR: return SCAN;
    case GE_OP_CMPB: return COMPARE_BITS;
    case GE_OP_DV2D:
    case GE_OP_DV3D: return DIVIDE;
    case GE_OP_BTD: return CONVERT;
    case GE_OP_CMPN: return NONE;
    default: break;
    }
    switch (GE_INSTRUCTIONS[opcode].use) {
    case USE_MOVE:
    case USE_TRANSLATE: return MOVE;
    case USE_COMBINE_BITS: return COMBINE;
    case USE_DECIMAL_2:
    case USE_DECIMAL_3: return ARITHMETIC;
    default: return NONE;
    }
}

const char *ge_register_name(unsigned designator) {
    return designator == TAG_AL   ? "A"
           : designator == TAG_QL ? "Q"
           : designator == TAG_DL ? NULL
                                  : ge_tag_name(designator);
}
