// Tags that nothing defines: what may have been meant, the errata that would say so, and stubs for
// routines that are lost.
#ifndef EMU_ASM_UNDEFINED_H
#define EMU_ASM_UNDEFINED_H

#include "emu/asm/assembly.h"

// Notes in the object that the card needs a tag which the program lacks. True if the user has asked
// for a stub of that name: the tag then stands for the card's own address, and is no error.
bool asm_takes_stub(Assembly *assembly, SourceCard *card, const char *name);
bool asm_has_stub(const Assembly *assembly, const char *name);

// Counts a card that defines or uses a tag. An assembler that never calls it has the words of all
// its cards counted instead.
void asm_count_mention(Assembly *assembly, const char *name);

// The defined tag that an undefined one on this card most likely stands for, or NULL. A tag that
// nothing uses is favoured. The answer is kept for the draft.
const Symbol *asm_likely_meant(Assembly *assembly, const SourceCard *card,
                               const SymbolTable *const *tables, size_t count, const char *name);

// Keeps any other suggestion for the draft. `typed` is sought from `column` on, blanks aside.
void asm_suggest(Assembly *assembly, const SourceCard *card, unsigned column, const char *typed,
                 const char *meant, const char *reason);

// The same for a card that assembles as it is. The draft has it as a comment.
void asm_suggest_doubtfully(Assembly *assembly, const SourceCard *card, unsigned column,
                            const char *typed, const char *meant, const char *reason);

// Writes the suggestions as an errata file.
void asm_write_draft(Assembly *assembly, Output *output);

void asm_forget_suggestions(Assembly *assembly);

#endif
