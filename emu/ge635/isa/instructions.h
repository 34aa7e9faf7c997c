// The instruction table, and the names of tags, supervisor services and input/output commands.
#ifndef EMU_GE635_ISA_INSTRUCTIONS_H
#define EMU_GE635_ISA_INSTRUCTIONS_H

#include "emu/ge635/isa/word.h"

enum { GE_OPCODES = 01000 };

typedef enum {
#define OP(name, code, use, time, action) GE_OP_##name = (code),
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
} GeUse;

typedef struct {
    const char *name; // NULL for an unassigned code
    GeUse use;
    uint8_t time; // in tenths of a microsecond
} GeInstruction;

extern const GeInstruction GE_INSTRUCTIONS[GE_OPCODES];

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

// The address of an MME (appendix E).
typedef enum {
    GEINOS = 1,
    GEROAD = 2,
    GESNAP = 5,
    GELAPS = 6,
    GEFINI = 7,
    GEBORT = 8,
    GESETS = 12,
    GERETS = 13,
    GERELC = 15,
    GETIME = 17,
    GESYOT = 22,
    GE_LAST_SERVICE = 25,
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
