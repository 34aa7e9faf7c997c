// A language that becomes another's source. Each card that it makes keeps its origin, so that
// messages, faults, traces and coverage name the user's own card.
#ifndef EMU_ASM_TRANSLATION_H
#define EMU_ASM_TRANSLATION_H

#include "emu/asm/assembly.h"

// Adds a card to the translation. `origin` came from asm_next_card or source_make_card, or is NULL
// for a card that stands for none of the user's, such as one of a library routine; the object has
// no card for its words.
void asm_translate(Assembly *assembly, SourceCard *origin, const char *format, ...)
    PRINTF_LIKE(3, 4);

// Gives the object a further symbol, such as a variable's own name, at `offset` past a tag.
void asm_alias(Assembly *assembly, const char *name, const char *tag, uint32_t offset);

void translation_write(const Assembly *assembly, Output *output);

// Runs an assembler on the translation, whose characters are those of `code`.
void translation_assemble(Assembly *assembly, const PunchCode *code, void (*assemble)(Assembly *));

#endif
