// Why and where a compiled program stopped, in the program's own terms.
#ifndef EMU_FORTRAN_EXPLAIN_H
#define EMU_FORTRAN_EXPLAIN_H

#include "emu/machine/machine.h"

void fortran_explain_stop(Machine *machine);

#endif
