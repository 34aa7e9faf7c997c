// Assembled programs on cards. The EASY II manual says that Assembly could punch them but not how,
// so the format is this project's own: see easy-deck(5).
#ifndef EMU_H400_SYSTEM_BINARY_DECK_H
#define EMU_H400_SYSTEM_BINARY_DECK_H

#include "emu/asm/assembly.h"
#include "formats/tape/word.h"

// By the first word of its image in memory.
bool h400_is_binary_card(Word first);

// Whether the next card of the source bears the mark of a binary card, however damaged the rest.
bool h400_binary_deck_is_next(Source *source);

// Reads one binary deck, and any that follow it directly, into the assembly's object.
void h400_read_binary_decks(Assembly *assembly);

// The family's `write_cards`.
bool h400_write_binary_deck(const Object *object, const PropertyList *settings, DeckWriter *deck);

#endif
