// The Monitor's dumps, on the printer. Their layout is a reconstruction.
#ifndef EMU_H400_SYSTEM_DUMP_H
#define EMU_H400_SYSTEM_DUMP_H

#include "emu/h400/cpu/cpu.h"

// Words beyond the end of memory are left out.
void h400_dump_memory(H400 *cpu, uint32_t from, uint32_t count);

// The first `count` records, or all for 0. The tape is left where it was.
void h400_dump_tape(H400 *cpu, unsigned unit, uint64_t count);

#endif
