// The table of languages.
#ifndef EMU_JOB_LANGUAGES_H
#define EMU_JOB_LANGUAGES_H

#include "emu/machine/machine.h"

const Language *language_at(size_t index); // NULL past the last
const Language *language_named(const char *name);
const Language *language_translated(const Object *object); // what it was translated from, or NULL

bool language_is_for(const Language *language, const MachineFamily *family);

// Of a machine with several processors, the family of the one that the language is for; or NULL.
const MachineFamily *language_side(const Language *language, const MachineFamily *whole);

// The code of its source decks. `family` is NULL for the machine that it has unless told.
const PunchCode *language_code(const Language *language, const MachineFamily *family);
const MachineFamily *language_family(const Language *language);

// The language that bids most for a deck, of those for `family`, or of all if that is NULL. With
// no bid it is the family's own. NULL after reporting.
const Language *language_of(Source *source, const MachineFamily *family, Diag *diag);

// The language that bids most of all, if `family` does not have it; else NULL.
const Language *language_foreign(Source *source, const MachineFamily *family);

#endif
