// A numeric operand's value, for the files that work on one.
#ifndef EMU_GE635_CPU_EIS_NUMBERS_H
#define EMU_GE635_CPU_EIS_NUMBERS_H

#include "emu/ge635/cpu/eis/decimal.h"
#include "emu/ge635/cpu/eis/operand.h"

// Returns how many digits the operand has, leading zeros included. A bad digit or sign is a fault.
int ge_read_number(const GeEis *eis, const GeNumeric *operand, GeDecimal *number);

#endif
