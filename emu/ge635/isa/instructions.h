// The instruction table, and the names of tags, supervisor services and input/output commands.
#ifndef EMU_GE635_ISA_INSTRUCTIONS_H
#define EMU_GE635_ISA_INSTRUCTIONS_H

#include "emu/ge635/isa/word.h"

enum { GE_OPCODES = 02000 };

typedef enum { GE_635, GE_625, GE_H6000 } GeModel;

typedef enum {
#define OP(name, code, use, time, time_625, action) GE_OP_##name = (code),
#include "emu/ge635/isa/instructions.def"
#undef OP
} GeOpcode;

// What an instruction does with its address, which decides the tags that it may have and whether
// it may be repeated.
typedef enum {
    USE_CHARACTER,       // reads a word, a direct operand or a character
    USE_WORD,            // reads a word or a direct operand
    USE_PAIR,            // reads two words
    USE_STORE_CHARACTER, // writes a word or a character
    USE_STORE,           // writes a word, perhaps after reading it
    USE_STORE_PAIR,
    USE_MASKED, // the tag picks characters, and modifies nothing
    USE_BLOCK,  // eight words
    USE_ADDRESS,
    USE_SHIFT,
    USE_TRANSFER,
    USE_CONTROL, // takes control from the word there
    USE_REPEAT,  // the tag is the delta
    USE_ENTRY,   // leaves the program; the address is for whoever takes over
    USE_NOTHING,
    USE_ANY, // forms any address, and ignores it

    USE_DISPLACEMENT, // the address names an address register, and the tag a count

    // The rest are followed by descriptors.
    USE_MOVE,
    USE_TRANSLATE,
    USE_SCAN,
    USE_TABLE_SCAN,
    USE_EDIT,
    USE_EDIT_NUMBER,
    USE_COMBINE_BITS,
    USE_COMPARE_BITS,
    USE_CONVERT,
    USE_DECIMAL_2,
    USE_DECIMAL_3,
} GeUse;

typedef struct {
    const char *name; // NULL for an unassigned code
    GeUse use;
    uint8_t time, time_625; // in tenths of a microsecond
} GeInstruction;

extern const GeInstruction GE_INSTRUCTIONS[GE_OPCODES];

// Whether only the Honeywell 6000 has it.
static inline bool ge_is_later(unsigned opcode) {
    return GE_INSTRUCTIONS[opcode].name && GE_INSTRUCTIONS[opcode].time == 0;
}

static inline bool ge_use_has_descriptors(GeUse use) {
    return use > USE_DISPLACEMENT;
}

// DU and DL.
static inline bool ge_use_takes_direct(GeUse use) {
    return use == USE_WORD || use == USE_CHARACTER || use == USE_ANY || use == USE_NOTHING ||
           use == USE_ENTRY;
}

// CI and SC.
static inline bool ge_use_takes_character(GeUse use) {
    return use == USE_STORE_CHARACTER || (use != USE_WORD && ge_use_takes_direct(use));
}

// As GMAP writes it: "" for no modification, NULL for a tag that has no meaning.
const char *ge_tag_name(unsigned tag);

// The transfer that one of the REPEAT_CONDITIONS is named after.
const char *ge_condition_name(unsigned bit);

// The address of an MME (appendix E, and the later services of GCOS).
typedef enum {
    GEINOS = 1,
    GEROAD = 2,
    GEFADD = 3,
    GERELS = 4,
    GESNAP = 5,
    GELAPS = 6,
    GEFINI = 7,
    GEBORT = 8,
    GEMORE = 9,
    GEFCON = 10,
    GESETS = 12,
    GERETS = 13,
    GEENDC = 14,
    GERELC = 15,
    GETIME = 17,
    GECALL = 18,
    GESAVE = 19,
    GERSTR = 20,
    GEMREL = 21,
    GESYOT = 22,
    GECHEK = 23,
    GE_LAST_SERVICE_OF_1964 = 25,
    GELOOP = 27,
    GEWAKE = 28,
    GEPRIO = 34,
    GEINFO = 37,
    GE_LAST_SERVICE = 37,
} GeService;

const char *ge_service_name(uint32_t number); // NULL if there is none

typedef enum {
    COMMAND_PLAIN,   // DA,CA
    COMMAND_COUNTED, // N,DA,CA
    COMMAND_MARK,    // CC,DA,CA
    COMMAND_DCW,     // A,C
} GeCommandForm;

// What the supervisor does for a command. Commands of different devices may share their bits: the
// first in the table gives the meaning.
typedef enum {
    IO_NOT_SIMULATED,
    IO_STATUS,
    IO_READ_BINARY_CARD,
    IO_READ_DECIMAL_CARD,
    IO_READ_MIXED_CARD,
    IO_PUNCH_BINARY,
    IO_PUNCH_DECIMAL,
    IO_PUNCH_EDITED,
    IO_PRINT,
    IO_PRINT_EDITED,
    IO_TYPE,
    IO_READ_TAPE,
    IO_WRITE_TAPE,
    IO_WRITE_MARK,
    IO_BACKSPACE_RECORDS,
    IO_BACKSPACE_FILE,
    IO_SKIP_RECORDS,
    IO_SKIP_FILE,
    IO_REWIND,
} GeIoAction;

typedef struct {
    const char *name;
    GeWord word;
    GeCommandForm form;
    GeIoAction action;
} GeCommand;

// The command that the later GMAP makes of WEF.
#define GE_LATER_WEF ((GeWord)0550000020001)

// Input/output commands and data control words. NULL past the last.
const GeCommand *ge_command_at(size_t index);

// The command that a word is, whatever its device, channel, count and mark; or NULL.
const GeCommand *ge_command_of(GeWord word);

// Bits 22-23 of a data control word.
typedef enum { DCW_IOTD, DCW_IOTP, DCW_TDCW, DCW_IONTP } GeDcwKind;

static inline GeDcwKind ge_dcw_kind(GeWord dcw) {
    return (GeDcwKind)(dcw >> 12 & 3);
}

#endif
