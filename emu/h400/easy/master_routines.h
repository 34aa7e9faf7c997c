// What the two halves of a Master, its routines and its programs, ask of each other.
#ifndef EMU_H400_EASY_MASTER_ROUTINES_H
#define EMU_H400_EASY_MASTER_ROUTINES_H

#include "emu/h400/easy/master.h"

void master_note_change(const Master *master, const char *format, ...) PRINTF_LIKE(2, 3);

// From the text of a library file. False if it has errors.
bool master_add_library(Master *master, const char *name, const TextBuffer *text, bool replace);

// The routines as one deck, in order of name.
TextBuffer master_library(const Master *master);

void master_delete_routine(Master *master, const char *name);
void master_list_routines(const Master *master, Output *output);
void master_free_routines(Master *master);

#endif
