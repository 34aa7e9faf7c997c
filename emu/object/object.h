// An assembled program, for any machine: segments of words to load, their tags, and the cards that
// they came from. object_file.h stores one.
#ifndef EMU_OBJECT_OBJECT_H
#define EMU_OBJECT_OBJECT_H

#include "formats/base/arena.h"
#include "formats/base/diag.h"

enum { OBJECT_MAX_WORDS = 4 * 1024 * 1024 };

typedef enum {
    WORD_DATA,
    WORD_INSTRUCTION, // its first unit, where an instruction has several
    WORD_FAULTY,      // its card had an error; the run stops if it is reached
} WordKind;

// One addressable unit: a word, or a Series 200 character with its marks.
typedef struct {
    uint64_t value;
    uint32_t address;
    uint32_t card; // from 1, in Object.cards; 0 for none
    WordKind kind;
} ObjectWord;

typedef struct {
    const char *name;
    uint32_t address;
} ObjectSymbol;

// What only one machine needs, such as first register values. Names are single words and may
// repeat. They are stored in object files, so a name once released keeps its meaning.
typedef struct {
    const char *name, *value;
} Property;

typedef LIST(Property) PropertyList;

// Of a segment from a further program: how many segments stood before that program's first. If the
// whole was appended to yet another, there is one for each time.
#define PROPERTY_APPENDED "appended"

// Of a segment that is loaded only when it is asked for by name.
#define PROPERTY_OVERLAY "overlay"

typedef struct {
    const char *program, *name; // may be ""
    bool has_start;
    uint32_t start;
    PropertyList properties;
    LIST(ObjectWord) words; // in order of loading
    LIST(ObjectSymbol) symbols;
} Segment;

typedef struct {
    const char *file; // NULL for the program's first deck, whose name is not part of the object
    uint64_t number;
    const char *text;
} ObjectCard;

// A zeroed Object is empty.
typedef struct {
    const char *family; // MachineFamily.name
    const char *model;  // one that has all that the program needs; NULL for the family's first
    const char *origin; // the file that it came from, for messages
    PropertyList properties;
    LIST(Segment *) segments;
    LIST(Segment *) set_aside; // loaded already, and no longer for a monitor to see
    LIST(ObjectCard) cards;
    Arena arena; // holds the strings
} Object;

// These copy their strings.
Segment *object_add_segment(Object *object, const char *program, const char *name);
void object_add_symbol(Object *object, Segment *segment, const char *name, uint32_t address);
void object_add_property(Object *object, PropertyList *list, const char *name, const char *format,
                         ...) PRINTF_LIKE(4, 5);

// The first of that name, or NULL.
const char *property_text(const PropertyList *list, const char *name);

// A decimal property. `absent` is returned if there is none, or it is no number up to `most`.
uint64_t property_number(const PropertyList *list, const char *name, uint64_t most,
                         uint64_t absent);

// Case and blanks do not count.
bool is_same_tag(const char *a, const char *b);

// Looks through the segments in order.
const ObjectSymbol *object_find_symbol(const Object *object, const char *name);

// Where a word's card is, as a line of its file; NOWHERE for card 0.
Place object_card_place(const Object *object, uint32_t card);

// Moves another program's segments and cards to the end of `object`, and leaves `other` empty.
void object_append(Object *object, Object *other);

void segment_free(Segment *segment); // one that has been taken out of its object's list
void object_free(Object *object);

#endif
