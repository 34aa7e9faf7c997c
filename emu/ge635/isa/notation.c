#include "emu/ge635/isa/notation.h"

#include <inttypes.h>

#include "emu/ge635/isa/descriptors.h"

enum {
    STEP_BITS = REPEAT_STEP_FIRST | REPEAT_STEP_SECOND,
};

// Operations are numbered in the order of instructions.def.
enum {
#define OP(name, code, use, time, time_625, action) OPERATION_##name,
#include "emu/ge635/isa/instructions.def"
#undef OP
    OPERATIONS
};

const char *ge_operation_name(size_t operation) {
    static const char *const NAMES[OPERATIONS] = {
#define OP(name, code, use, time, time_625, action) #name,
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
    spelling->exact &= (word & GE_INHIBIT_BIT) && !(word & GE_ADDRESS_REGISTER_BIT) &&
                       (!linked || ge_tag(word) == 0) &&
                       (counts ? (steps != 0) == (opcode == GE_OP_RPD) : control == 0);
}

static bool suits(GeUse use, unsigned tag) {
    unsigned designator = tag & TAG_DESIGNATOR;
    if ((tag & TAG_KIND) == TAG_IT) {
        return !ge_tag_takes_character(tag) || ge_use_takes_character(use);
    }
    return (designator != TAG_DU && designator != TAG_DL) || ge_use_takes_direct(use);
}

static void drop_last_commas(GeSpelling *spelling) {
    for (size_t length = strlen(spelling->field);
         length > 0 && spelling->field[length - 1] == ',';) {
        spelling->field[--length] = '\0';
    }
}

static void append_register(GeSpelling *spelling, unsigned designator) {
    const char *name = ge_register_name(designator);
    append(spelling, "%s", name ? name : "DL");
    spelling->exact &= name != NULL;
}

static void spell_multiword(GeWord word, GeSpelling *spelling) {
    unsigned opcode = ge_opcode(word);
    GeWord spelt = ge_instruction_word(0, opcode, TAG_N) | GE_INHIBIT_BIT;
    for (unsigned i = 0; i < ge_modification_count(GE_INSTRUCTIONS[opcode].use); i++) {
        unsigned field = ge_modification(word, i);
        if (field != 0) {
            append(spelling, "(%s,%s,%s,", field & MF_ADDRESS_REGISTER ? "1" : "",
                   field & MF_LENGTH_IN_REGISTER ? "1" : "", field & MF_INDIRECT ? "1" : "");
            append_register(spelling, field & TAG_DESIGNATOR);
            drop_last_commas(spelling);
        }
        append(spelling, field != 0 ? ")," : ",");
        spelt |= (GeWord)MF_BITS << ge_modification_shift(i);
    }
    for (const GeControlField *field = ge_control_fields(opcode); field->name; field++) {
        append(spelling, "%.0o,", ge_bits(word, field->first, field->bits));
        spelt |= (GeWord)((1U << field->bits) - 1) << (GE_WORD_BITS - field->first - field->bits);
    }
    drop_last_commas(spelling);
    spelling->exact &= (word & ~spelt) == 0;
}

static void append_offset(GeSpelling *spelling, GeWord word) {
    append(spelling, "%" PRId32, ge_signed_bits(ge_upper(word), 15));
}

static void spell_displacement(GeWord word, GeSpelling *spelling) {
    static const char *const FROM_ZERO[] = {"A9BDX", "A6BDX", "A4BDX", "ABDX", [7] = "AWDX",
                                            "S9BDX", "S6BDX", "S4BDX", "SBDX", [15] = "SWDX"};
    unsigned opcode = ge_opcode(word);
    if (!(word & GE_ADDRESS_REGISTER_BIT)) {
        spelling->operation = FROM_ZERO[opcode % 8 + (opcode >= GE_OP_S9BD ? 8 : 0)];
    }
    append_offset(spelling, word);
    append(spelling, ",");
    append_register(spelling, word & TAG_DESIGNATOR);
    append(spelling, ",%u", ge_bits(word, 0, 3));
    spelling->exact &= !(word & TAG_KIND);
}

static void spell_address_and_tag(GeWord word, const char *address, GeUse use,
                                  GeSpelling *spelling) {
    unsigned tag = ge_tag(word);
    if (word & GE_ADDRESS_REGISTER_BIT) {
        append_offset(spelling, word);
    } else {
        append(spelling, "%s", address);
    }
    if (use == USE_MASKED || !ge_tag_name(tag)) {
        append(spelling, ",%02o", tag);
        spelling->exact &= use == USE_MASKED;
    } else if (tag != TAG_N || (word & GE_ADDRESS_REGISTER_BIT)) {
        append(spelling, ",%s", ge_tag_name(tag));
        spelling->exact &= suits(use, tag);
    }
    if (word & GE_ADDRESS_REGISTER_BIT) {
        append(spelling, ",%u", ge_bits(word, 0, 3));
    }
}

bool ge_spell(GeWord word, const char *address, GeSpelling *spelling) {
    unsigned opcode = ge_opcode(word);
    GeUse use = GE_INSTRUCTIONS[opcode].use;
    unsigned tag = ge_tag(word);
    *spelling = (GeSpelling){GE_INSTRUCTIONS[opcode].name, .exact = true};
    spelling->is_later = ge_is_later(opcode) || (word & GE_ADDRESS_REGISTER_BIT) ||
                         (tag == TAG_SCR && use != USE_MASKED && use != USE_REPEAT);
    if (!spelling->operation) {
        return false;
    }
    if (use == USE_REPEAT) {
        spell_repeat(word, spelling);
    } else if (use == USE_DISPLACEMENT) {
        spell_displacement(word, spelling);
    } else if (ge_use_has_descriptors(use)) {
        spell_multiword(word, spelling);
    } else {
        const char *service = opcode == GE_OP_MME ? ge_service_name(ge_upper(word)) : NULL;
        bool is_blank =
            ge_upper(word) == 0 && tag == TAG_N && (use == USE_NOTHING || use == USE_ANY);
        spelling->is_later |= service && ge_upper(word) > GE_LAST_SERVICE_OF_1964;
        spell_address_and_tag(word, service ? service : is_blank ? "" : address, use, spelling);
    }
    return true;
}

static void append_length(GeSpelling *spelling, unsigned length, unsigned modification) {
    append(spelling, ",");
    if (modification & MF_LENGTH_IN_REGISTER) {
        append_register(spelling, length & TAG_DESIGNATOR);
        spelling->exact &= length <= TAG_DESIGNATOR;
    } else {
        append(spelling, "%u", length);
    }
}

static void spell_characters(GeWord word, bool numeric, unsigned modification,
                             GeSpelling *spelling) {
    static const char *const NAMES[] = {"ADSC9", "ADSC6", "ADSC4", "ADSC?", "NDSC9", "NDSC4"};
    unsigned type = numeric ? 4 + ge_bits(word, 21, 1) : ge_bits(word, 21, 2);
    unsigned number = ge_bits(word, 18, 3);
    bool has_bytes = type % 4 == 0;
    spelling->operation = NAMES[type];
    append(spelling, ",%u", has_bytes ? number / 2 : number);
    append_length(spelling, numeric ? ge_tag(word) : word & GE_TALLY_MASK, modification);
    if (numeric) {
        append(spelling, ",%u,%" PRId32, ge_bits(word, 22, 2), ge_signed_bits(word >> 6, 6));
    }
    spelling->exact &= type != 3 && (numeric || !ge_bits(word, 23, 1)) &&
                       (has_bytes ? number % 2 == 0 : type != 1 || number <= 5);
}

static unsigned modification_of(GeWord instruction, unsigned operand) {
    bool has_one = operand < ge_modification_count(GE_INSTRUCTIONS[ge_opcode(instruction)].use);
    return has_one ? ge_modification(instruction, operand) : MF_INDIRECT;
}

bool ge_descriptor_has_address(GeWord instruction, unsigned operand, GeWord word) {
    unsigned modification = modification_of(instruction, operand);
    if (modification & MF_INDIRECT) {
        return !(word & GE_ADDRESS_REGISTER_BIT);
    }
    return !(modification & MF_ADDRESS_REGISTER) && (modification & TAG_DESIGNATOR) != TAG_DU &&
           (modification & TAG_DESIGNATOR) != TAG_IC;
}

void ge_spell_descriptor(GeWord instruction, unsigned operand, GeWord word, const char *address,
                         GeSpelling *spelling) {
    char kind = ge_descriptor_kinds(GE_INSTRUCTIONS[ge_opcode(instruction)].use)[operand];
    unsigned modification = modification_of(instruction, operand);
    *spelling = (GeSpelling){"ARG", .exact = true, .is_later = true};
    if (modification & MF_INDIRECT) {
        spelling->exact = ge_bits(word, 18, 11) == 0;
        spell_address_and_tag(word, address, USE_ANY, spelling);
        return;
    }
    if (modification & MF_ADDRESS_REGISTER) {
        append_offset(spelling, word);
    } else {
        append(spelling, "%s", address);
    }
    if (kind == DESCRIPTOR_BITS) {
        spelling->operation = "BDSC";
        append_length(spelling, word & GE_TALLY_MASK, modification);
        append(spelling, ",%u,%u", ge_bits(word, 18, 2), ge_bits(word, 20, 4));
        spelling->exact &= ge_bits(word, 20, 4) <= 8;
    } else {
        spell_characters(word, kind == DESCRIPTOR_NUMERIC, modification, spelling);
    }
    if (modification & MF_ADDRESS_REGISTER) {
        append(spelling, ",%u", ge_bits(word, 0, 3));
    }
}

void ge_describe_descriptors(const GeWord *memory, uint32_t address, Instruction *instruction) {
    GeWord first = memory[address];
    const char *kinds = ge_descriptor_kinds(GE_INSTRUCTIONS[ge_opcode(first)].use);
    for (unsigned i = 0; kinds[i]; i++) {
        GeWord word = memory[(address + instruction->length++) & GE_HALF_MASK];
        char octal[12];
        GeSpelling spelling;
        size_t used = strlen(instruction->text);
        snprintf(octal, sizeof octal, "%06" PRIo32, ge_upper(word));
        ge_spell_descriptor(first, i, word, octal, &spelling);
        snprintf(instruction->text + used, sizeof instruction->text - used, "; %s %s",
                 spelling.operation, spelling.field);
    }
}

void ge_describe(GeWord word, Instruction *instruction) {
    static const uint16_t NUMBERS[GE_OPCODES] = {
#define OP(name, code, use, time, time_625, action) [code] = OPERATION_##name,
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
