// One Object for both programs of an H-8200. The word program's addresses begin at
// FIRST_WORD_ADDRESS, and each of its segments has the property "processor word".
#ifndef EMU_H8200_PROGRAM_H
#define EMU_H8200_PROGRAM_H

#include "emu/h8200/h8200.h"

// Moves the word program into the character program's Object.
void h8200_join_programs(Object *characters, Object *words);

// Each part lasts as long as the whole. False after reporting, if a program is out of its place;
// the parts are to be freed either way.
bool h8200_part_programs(const Object *whole, Side sides[SIDES], Diag *diag);
void h8200_free_part(Object *part);

#endif
