// What stands in for Honeywell's Executive: how an object tells it to start a program, and how a
// program asks it for a segment. Of a program's segments, the first in the object is loaded first.
#ifndef EMU_H800_SYSTEM_EXECUTIVE_H
#define EMU_H800_SYSTEM_EXECUTIVE_H

#include "emu/h800/isa/layout.h"
#include "emu/object/object.h"

// Properties of a segment.
#define PROPERTY_REGISTER "register"   // its number among all 256, a blank, and its value
#define PROPERTY_GROUP "group"         // to be turned on at the start
#define PROPERTY_EQUIPMENT "equipment" // a character for each channel

// L,READSEG is one word: an unassigned command code, the segment's place in the object, and the
// link tag's address.
#define READ_SEGMENT_CALL UINT64_C(0x602F00000000)
// L,LOAD has instead the address of a word that holds the segment's name. Without a link tag, the
// segment is entered at its first instruction.
#define LOAD_BY_NAME_CALL UINT64_C(0x602D00000000)
#define READ_SEGMENT_BITS UINT64_C(0xFFFF00000000)

enum { SEGMENT_NUMBER_SHIFT = 16 };

// False for a property that loads no register.
bool h800_register_load(const Property *property, unsigned *number, H800Register *value);

#endif
