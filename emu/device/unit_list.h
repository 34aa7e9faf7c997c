// Lists of units in settings, such as --set ibm-tape=1,2.
#ifndef EMU_DEVICE_UNIT_LIST_H
#define EMU_DEVICE_UNIT_LIST_H

#include <stdbool.h>
#include <stdint.h>

typedef bool UnitParser(const char *text, unsigned *unit);

// Gives a bit for each unit. NULL is the empty list, and without `parse` units are decimal numbers.
// False if one is not among `allowed`.
bool parse_unit_list(const char *text, UnitParser *parse, uint64_t allowed, uint64_t *units);

#endif
