// A line of the Symbolic Assembly Program: Auerbach Standard EDP Reports, Monrobot XI, sections 132
// and 172. The report shows its fields and not how they were typed, so here blanks part them.
#ifndef EMU_MONROBOT_SAP_STATEMENT_H
#define EMU_MONROBOT_SAP_STATEMENT_H

#include "emu/asm/assembly.h"
#include "emu/monrobot/isa/instructions.h"

enum { SAP_NAME_LENGTH = 4 };

typedef enum {
    SAP_COMMENT,
    SAP_INSTRUCTION,
    SAP_CONSTANT,
    SAP_INSERT, // the three that head a correction
    SAP_ELIMINATE,
    SAP_REPLACE,
} SapKind;

typedef struct {
    SourceCard *card;
    SapKind kind;
    char name[SAP_NAME_LENGTH + 1];
    MonrobotOperation operation;
    uint16_t code; // without the address of a named or literal operand
    char operand[SAP_NAME_LENGTH + 1];
    unsigned operand_column;
    bool has_literal;
    uint32_t value; // of the literal or the constant; a correction's increment

    const char *error; // or NULL
    unsigned error_column;

    // The assembler's.
    bool placed, is_right_half;
    uint32_t address;
} SapStatement;

// Leaves `card` NULL. A correction's name is its `operand`.
SapStatement sap_scan(const SourceCard *card);

static inline bool sap_is_correction(const SapStatement *statement) {
    return statement->kind >= SAP_INSERT;
}

// literal.c: the text after the stroke. Returns NULL, or what is wrong.
const char *sap_literal_value(const char *text, size_t length, uint32_t *value);

typedef LIST(SapStatement *) SapProgram;

// corrections.c: the instructions and constants that stand once the corrections are merged.
SapProgram sap_merge_corrections(Assembly *assembly, SapStatement *statements, size_t count);

#endif
