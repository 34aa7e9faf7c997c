// A program that comes in pieces: its decks with their errata, further programs for it to load, and
// images of storage.
#ifndef EMU_JOB_PIECES_H
#define EMU_JOB_PIECES_H

#include "emu/job/program.h"

// Whether images of storage are all that there is.
bool program_is_images(const ProgramRequest *request);

// As program_read, with all of the request's pieces. `first` is NULL unless it is open already.
bool program_gather(Program *program, Input *first, const ProgramRequest *request,
                    AssemblyOutputs outputs, Diag *diag);

// As the family's `load`, with the images laid over the program and its overlays left for later.
// `object` is the machine's own.
bool program_load(Machine *machine, Object *object, bool start_given);

// Whether there is any piece that a file or a name gives.
bool pieces_are_given(const Pieces *pieces);

#endif
