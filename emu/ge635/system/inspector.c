// Addresses are worked out here without stepping a tally or faulting, as the processor would.
#include "emu/ge635/system/inspector.h"

#include "emu/ge635/cpu/eis/operand.h"
#include "emu/ge635/isa/descriptors.h"

enum { MOST_LINKS = 16, STRING_WORDS_WATCHED = 16 };

static uint32_t register_value(const GeCpu *cpu, unsigned tag) {
    unsigned designator = tag & TAG_DESIGNATOR;
    switch (designator) {
    case TAG_AU:
    case TAG_QU: return ge_upper(cpu->registers[GE_A + designator - TAG_AU]);
    case TAG_AL:
    case TAG_QL: return ge_lower(cpu->registers[GE_A + designator - TAG_AL]);
    case TAG_IC: return cpu->next;
    default: return designator >= TAG_X0 ? ge_upper(cpu->registers[designator - TAG_X0]) : 0;
    }
}

static uint32_t base_of(const GeCpu *cpu, GeWord word, bool by_register) {
    uint32_t address = ge_upper(word);
    return by_register ? (cpu->address_registers[address >> 15] >> 6) +
                             (uint32_t)ge_signed_bits(address, 15)
                       : address;
}

static uint32_t tallied_address(GeWord tally, unsigned tag) {
    bool steps_back = tag == TAG_DI || tag == TAG_DIC || (tag == TAG_SCR && tally % 8 == 0);
    return ge_upper(tally) - (tag == TAG_SD ? ge_tag(tally) : steps_back);
}

// `tally` receives the tally word on the way, if there is one.
static uint32_t operand_address(const GeCpu *cpu, GeWord instruction, Stretch *tally) {
    uint32_t address = base_of(cpu, instruction, instruction & GE_ADDRESS_REGISTER_BIT);
    unsigned tag = ge_tag(instruction);
    unsigned held = TAG_N; // by the latest IR, which it keeps as its kind
    for (unsigned links = 0;
         links < MOST_LINKS && (tag & TAG_KIND) != TAG_R && !(held && (tag & TAG_KIND) == TAG_IT);
         links++) {
        unsigned kind = tag & TAG_KIND;
        address = ge_lower(address + (kind == TAG_RI ? register_value(cpu, tag) : 0));
        GeWord word = cpu->memory[address];
        *tally = kind == TAG_IT ? (Stretch){address, 1} : *tally;
        held = kind == TAG_IR ? tag : held;
        address = kind == TAG_IT ? tallied_address(word, tag) : ge_upper(word);
        tag = kind == TAG_IT && tag != TAG_IDC && tag != TAG_DIC ? TAG_N : ge_tag(word);
    }
    return ge_lower(address + register_value(cpu, held ? held : tag));
}

// An EIS instruction stores only into its last operand; MVT's last is its table.
static Stretch string_destination(const GeCpu *cpu, GeWord instruction, GeUse use) {
    const char *kinds = ge_descriptor_kinds(use);
    unsigned operand = (unsigned)strlen(kinds) - 1 - (use == USE_TRANSLATE);
    unsigned modification =
        kinds[operand] == DESCRIPTOR_POINTER ? MF_INDIRECT : ge_modification(instruction, operand);
    GeWord word = cpu->memory[ge_lower(cpu->next + 1 + operand)];
    if (modification & MF_INDIRECT) {
        uint32_t address = operand_address(cpu, word & ~(GeWord)TAG_KIND, &(Stretch){0});
        if (kinds[operand] == DESCRIPTOR_POINTER) {
            return (Stretch){address, 1};
        }
        word = cpu->memory[address];
    }
    unsigned type =
        kinds[operand] == DESCRIPTOR_NUMERIC ? 2 * ge_bits(word, 21, 1) : ge_bits(word, 21, 2);
    unsigned bits = kinds[operand] == DESCRIPTOR_BITS ? 1 : type == 0 ? 9 : type == 1 ? 6 : 4;
    uint32_t offset = register_value(cpu, modification) /
                      ((modification & TAG_DESIGNATOR) == TAG_IC ? 1 : ge_characters_in_word(bits));
    return (Stretch){ge_lower(base_of(cpu, word, modification & MF_ADDRESS_REGISTER) + offset),
                     STRING_WORDS_WATCHED};
}

static size_t destinations(const Machine *machine, Stretch places[MOST_DESTINATIONS],
                           bool *surely) {
    const GeCpu *cpu = &((const Ge635 *)machine)->cpu;
    GeWord instruction = cpu->memory[cpu->next];
    GeUse use = GE_INSTRUCTIONS[ge_opcode(instruction)].use;
    *surely = use == USE_STORE_CHARACTER || use == USE_STORE || use == USE_STORE_PAIR ||
              use == USE_MASKED;
    if (ge_use_has_descriptors(use)) {
        places[0] = string_destination(cpu, instruction, use);
        return 1;
    }
    unsigned words = use == USE_BLOCK ? 8 : use == USE_STORE_PAIR ? 2 : 1;
    instruction -= use == USE_MASKED || use == USE_REPEAT ? ge_tag(instruction) : 0;
    places[1] = (Stretch){0};
    places[0] = (Stretch){operand_address(cpu, instruction, &places[1]) & ~(words - 1), words};
    return 1 + places[1].count;
}

static bool has_register(const Machine *machine, size_t index) {
    return index < GE_REGISTER_AR0 || ((const Ge635 *)machine)->cpu.model == GE_H6000;
}

const Inspector ge_inspector = {.destinations = destinations, .has_register = has_register};
