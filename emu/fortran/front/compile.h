// From a deck to the intermediate form, with as much of the run time as it calls.
#ifndef EMU_FORTRAN_FRONT_COMPILE_H
#define EMU_FORTRAN_FRONT_COMPILE_H

#include "emu/fortran/front/deck.h"
#include "emu/fortran/ir/ir.h"

enum { FORTRAN_MAX_TAPE_MOVES = 8 };

// What --set units and --set tapes say.
typedef struct {
    unsigned reader, printer, punch;
    struct {
        unsigned unit, drive;
    } moves[FORTRAN_MAX_TAPE_MOVES];
    size_t move_count;
} UnitSettings;

typedef struct {
    Assembly *assembly;
    FtnDeck program, library;
    UnitSettings settings;
} Compilation;

void ftn_read_run_time(Compilation *compilation);

// `program` has only its target. False if there were errors, which are reported unless `quiet`.
bool ftn_compile(const Compilation *compilation, IrProgram *program, bool quiet);

#endif
