// A GE-635 with as much of its supervisor, GECOS, as a program needs to do input and output.
#ifndef EMU_GE635_IO_MACHINE_H
#define EMU_GE635_IO_MACHINE_H

#include "emu/ge635/cpu/cpu.h"
#include "emu/ge635/io/settings.h"

enum {
    GE_LONGEST_RECORD = 65536, // words
    GE_MOST_DCWS = 4096,       // in one list
};

// Bits 2-11 of a status word: the major status and its detail.
typedef enum {
    GE_STATUS_READY = 00000,
    GE_STATUS_DATA_ALERT = 00300,
    GE_STATUS_BLANK_TAPE = 00302,
    GE_STATUS_END_OF_FILE = 00400,
} GeStatus;

// A record on its way between memory and a device.
typedef struct {
    GeWord words[GE_LONGEST_RECORD];
    size_t count;
} GeRecord;

typedef struct {
    Machine machine;
    GeCpu cpu;
    GeRecord record;
    RecordBuffer rows;
    GeTapeFile files[TAPE_UNITS];
    size_t next_kept;   // the property with the first card after a TCD, or 0
    bool booted;        // and no card has been read since
    bool reader_at_end; // and the program has been told
    bool told_of_illegal_punch;
} Ge635;

static inline GeWord *ge_memory(Ge635 *ge, uint64_t address) {
    return &ge->cpu.memory[address & GE_HALF_MASK];
}

// The next word of a calling sequence.
static inline GeWord ge_take_argument(Ge635 *ge) {
    GeWord word = *ge_memory(ge, ge->cpu.next);
    ge->cpu.next = (ge->cpu.next + 1) & GE_HALF_MASK;
    return word;
}

// services.c: the MME that has just been executed.
void ge_serve(Ge635 *ge, uint32_t service);

// inout.c
void ge_start_io(Ge635 *ge);
void ge_write_sysout(Ge635 *ge);

// peripherals.c: each moves ge->record.
GeStatus ge_read_card(Ge635 *ge, GeIoAction action);
void ge_write_unit_record(Ge635 *ge, GeIoAction action);
GeStatus ge_read_tape(Ge635 *ge, unsigned unit);
void ge_write_tape(Ge635 *ge, unsigned unit);
GeStatus ge_space_tape(Ge635 *ge, unsigned unit, bool backward, uint64_t records);

#endif
