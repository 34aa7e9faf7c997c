#include "emu/ge635/isa/notation.h"

#include <inttypes.h>

enum {
    UNUSED_BITS = 0500, // 27 and 29
    STEP_BITS = REPEAT_STEP_FIRST | REPEAT_STEP_SECOND,
};

// Operations are numbered in the order of instructions.def.
enum {
#define OP(name, code, use, time, action) OPERATION_##name,
#include "emu/ge635/isa/instructions.def"
#undef OP
    OPERATIONS
};

const char *ge_operation_name(size_t operation) {
    static const char *const NAMES[OPERATIONS] = {
#define OP(name, code, use, time, action) #name,
#include "emu/ge635/isa/instructions.def"
#undef OP
    };
    return operation < OPERATIONS ? NAMES[operation] : NULL;
}

static void PRINTF_LIKE(2, 3) append(GeSpelling *spelling, const char *format, ...) {
    size_t length = strlen(spelling->field);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(spelling->field + length, sizeof spelling->field - length, format, arguments);
    va_end(arguments);
}

static void spell_repeat(GeWord word, GeSpelling *spelling) {
    static const char *const DOUBLES[] = {"RPD", "RPDB", "RPDA", "RPD"};
    uint32_t control = ge_upper(word);
    unsigned opcode = ge_opcode(word);
    unsigned steps = (control & STEP_BITS) / REPEAT_STEP_SECOND;
    bool linked = opcode == GE_OP_RPL;
    bool counts = control & REPEAT_LOAD_X0;
    if (counts) {
        spelling->operation = opcode == GE_OP_RPD ? DOUBLES[steps] : spelling->operation;
        append(spelling, "%" PRIu32, control >> REPEAT_COUNT_SHIFT);
    } else {
        spelling->operation = linked ? "RPLX" : opcode == GE_OP_RPD ? "RPDX" : "RPTX";
    }
    if (!linked) {
        append(spelling, ",%u", ge_tag(word));
    }
    for (unsigned bit = REPEAT_TZE; counts && bit != 0; bit >>= 1) {
        if (control & bit) {
            append(spelling, ",%s", ge_condition_name(bit));
        }
    }
    spelling->exact &= (word & GE_INHIBIT_BIT) && (!linked || ge_tag(word) == 0) &&
                       (counts ? (steps != 0) == (opcode == GE_OP_RPD) : control == 0);
}

static bool suits(GeUse use, unsigned tag) {
    unsigned designator = tag & TAG_DESIGNATOR;
    if ((tag & TAG_KIND) == TAG_IT) {
        return (tag != TAG_CI && tag != TAG_SC) || ge_use_takes_character(use);
    }
    return (designator != TAG_DU && designator != TAG_DL) || ge_use_takes_direct(use);
}

bool ge_spell(GeWord word, const char *address, GeSpelling *spelling) {
    const GeInstruction *instruction = &GE_INSTRUCTIONS[ge_opcode(word)];
    unsigned tag = ge_tag(word);
    *spelling = (GeSpelling){instruction->name, .exact = !(word & UNUSED_BITS)};
    if (!instruction->name) {
        return false;
    }
    if (instruction->use == USE_REPEAT) {
        spell_repeat(word, spelling);
        return true;
    }
    const char *service = ge_opcode(word) == GE_OP_MME ? ge_service_name(ge_upper(word)) : NULL;
    bool is_blank = ge_upper(word) == 0 && tag == TAG_N &&
                    (instruction->use == USE_NOTHING || instruction->use == USE_ANY);
    append(spelling, "%s", service ? service : is_blank ? "" : address);
    if (instruction->use == USE_MASKED || !ge_tag_name(tag)) {
        append(spelling, ",%02o", tag);
        spelling->exact &= instruction->use == USE_MASKED;
    } else if (tag != TAG_N) {
        append(spelling, ",%s", ge_tag_name(tag));
        spelling->exact &= suits(instruction->use, tag);
    }
    return true;
}

void ge_describe(GeWord word, Instruction *instruction) {
    static const uint16_t NUMBERS[GE_OPCODES] = {
#define OP(name, code, use, time, action) [code] = OPERATION_##name,
#include "emu/ge635/isa/instructions.def"
#undef OP
    };
    char address[12];
    GeSpelling spelling;
    snprintf(address, sizeof address, "%06" PRIo32, ge_upper(word));
    *instruction = (Instruction){.length = 1, .operation = NO_OPERATION};
    if (ge_spell(word, address, &spelling)) {
        instruction->operation = NUMBERS[ge_opcode(word)];
        snprintf(instruction->text, sizeof instruction->text, "%s%s%s", spelling.operation,
                 *spelling.field ? " " : "", spelling.field);
    } else {
        snprintf(instruction->text, sizeof instruction->text, "OCT %012" PRIo64, word);
    }
}
