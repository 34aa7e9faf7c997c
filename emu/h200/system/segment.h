// What a Series 200 object holds beyond characters and their marks.
#ifndef EMU_H200_SYSTEM_SEGMENT_H
#define EMU_H200_SYSTEM_SEGMENT_H

#include "emu/h200/isa/instructions.h"
#include "emu/object/object.h"

// A word with this bit, and marks but no data, punctuates a position and leaves its character.
enum { MARKS_ONLY = 0400, PROGRAM_NAME_LENGTH = 6, SEGMENT_NAME_LENGTH = 2 };

// Of a segment: the width of the addresses at its start.
#define PROPERTY_ADMODE "admode"
// Of the object: the loading area that END names, and the limits of HSM's dump.
#define PROPERTY_LOADER "loader"
#define PROPERTY_DUMP_FROM "dump-from"
#define PROPERTY_DUMP_TO "dump-to"

static inline bool h200_is_marks_only(uint64_t value) {
    return value != MARKS_ONLY && (value & ~(uint64_t)RECORD_MARK) == MARKS_ONLY;
}

// Reports an object file with an address or a character that no Series 200 could load.
bool h200_check_object(const Object *object, Diag *diag);

// The monitors start a program with three-character addresses.
static inline unsigned h200_starting_width(const Segment *segment) {
    uint64_t width = property_number(&segment->properties, PROPERTY_ADMODE, 4, 3);
    return width < 2 ? 3 : (unsigned)width;
}

#endif
