// The jobs of LAMP-PSP: a master tape's routines and programs, kept in order of name, and the
// selection of a run tape. EASY II manual, Introduction and Section V.
#ifndef EMU_H400_EASY_MASTER_H
#define EMU_H400_EASY_MASTER_H

#include "emu/asm/symbols.h"
#include "emu/h400/system/program_tape.h"
#include "formats/card/deck.h"

typedef struct {
    Diag *diag;
    Output *changes; // for a line on each; may be NULL
    Word reel_name;
    bool is_run_tape;
    Object programs;
    bool is_in_order;     // the programs are, so that a name is found by halving
    SymbolTable routines; // of FiledRoutine
    bool lost_characters; // from their cards
} Master;

// An empty one. Whatever fails is reported to `diag`.
Master h400_master_new(const char *reel_name, Diag *diag);

// Takes the place of an empty Master, and closes the image. Takes NULL.
bool h400_master_read(Master *master, TapeReader *image);
bool h400_master_write(Master *master, RowLayout layout, TapeWriter *writer);
void h400_master_free(Master *master);

// Without `replace`, what the tape already has stays and is a finding, unless a card says RENEW.
// False if the tape would be too long.
bool h400_master_add_programs(Master *master, const Object *programs, bool replace);

// From a deck, which it closes. Takes NULL. False if the deck has errors.
bool h400_master_add_routines(Master *master, Input *deck, const DeckOptions *options,
                              bool replace);

// Its routines and its programs.
bool h400_master_add_master(Master *master, const Master *other, bool replace);

// A `name` is PROGRAM or PROGRAM/SEGMENT, in either case; to delete, also L,ROUTINE.
void h400_master_delete(Master *master, const char *name);
void h400_master_correct(Master *master, const char *name, const char *correction);
void h400_master_select(const Master *master, const char *name, Master *run_tape);

void h400_master_list(const Master *master, Output *output);

#endif
