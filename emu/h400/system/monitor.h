// What the Monitor program did for a running program. Its code is lost, so the executor does the
// same jobs itself and the memory that Monitor occupied stays empty.
#ifndef EMU_H400_SYSTEM_MONITOR_H
#define EMU_H400_SYSTEM_MONITOR_H

#include "emu/h400/cpu/cpu.h"

// What the C field of MON asks for. A and B are the operands that emu/h400/library/monitor.ezy
// names.
typedef enum {
    MONITOR_DUMP_MEMORY = 1,
    MONITOR_DUMP_TAPE = 2,
    MONITOR_FAIL = 64, // plus a MonitorFailure
} MonitorService;

// The library gives these by number.
typedef enum {
    FAIL_BY_REQUEST,
    FAIL_NEGATIVE_ROOT,
    FAIL_OVERFLOW,
    FAIL_ZERO_DIVISOR,
    FAIL_WRONG_LINKAGE,
    FAIL_NOT_OPEN,
    FAIL_NO_LABEL,
    FAIL_NO_FILE,
    FAIL_LONG_RECORD,
    FAIL_ORTHOWORDS,
    FAIL_RECORD_COUNT,
    FAIL_PART_ITEM,
    FAIL_NO_END,
    FAIL_NOT_LAST_REEL,
    FAIL_NOT_ASSEMBLED,
    MONITOR_FAILURES,
} MonitorFailure;

bool h400_monitor_create(H400 *cpu); // false after reporting a wrong setting
void h400_monitor_destroy(H400 *cpu);

// The family's `load` and `boot`.
bool h400_monitor_load(H400 *cpu, bool start_given);
bool h400_monitor_boot(H400 *cpu, Boot boot);

#endif
