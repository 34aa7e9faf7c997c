// The tags that a program's cards use and do not define, and the stubs that stand in for them.
#ifndef EMU_OBJECT_LOST_TAGS_H
#define EMU_OBJECT_LOST_TAGS_H

#include "emu/object/object.h"

// From --stub.
typedef struct {
    const char *name; // of a lost tag, or any tag or address
    uint64_t skip;    // words of parameters that follow a call
} Stub;

typedef struct StubList {
    Stub *items;
    size_t count, capacity;
} StubList;

void object_add_lost_tag(Object *object, uint32_t card, const char *name);

// If a property of the object notes a lost tag: its name, and in `card` who needs it. Else NULL.
const char *lost_tag_of(const Object *object, const Property *property, uint32_t *card);

#endif
