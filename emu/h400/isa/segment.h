// What an EASY segment carries in an Object besides its words. A program is a run of segments with
// the same program name, in order of segment name.
#ifndef EMU_H400_ISA_SEGMENT_H
#define EMU_H400_ISA_SEGMENT_H

#include "emu/h400/isa/instructions.h"
#include "emu/object/object.h"
#include "formats/tape/label.h"

// Properties of a Segment. Those that would be zero or empty are left out.
#define H400_PROPERTY_MODULES "modules"               // PROGRAM column 58: memory in 1024s of words
#define H400_PROPERTY_PUNCH "punch"                   // 1 if column 50 asks for a binary deck
#define H400_PROPERTY_ACTION "action"                 // NEW or RENEW, from the SEGMENT card
#define H400_PROPERTY_PROGRAM_ACTION "program-action" // the same, from the PROGRAM card
#define H400_PROPERTY_FIRST "first"                   // 1 if a run tape has it loaded first
#define H400_PROPERTY_MODEL "model" // on a program tape, where programs may differ

enum { H400_MAX_MODULES = 4, H400_NAME_LENGTH = 6 };

// What BEGIN puts into index register 1, 2 or 3.
static inline const char *h400_index_property(unsigned number) {
    return number == 1 ? "index1" : number == 2 ? "index2" : "index3";
}

static inline unsigned h400_segment_index(const Segment *segment, unsigned number) {
    return (unsigned)property_number(&segment->properties, h400_index_property(number),
                                     H400_FIELD_MASK, 0);
}

static inline unsigned h400_segment_modules(const Segment *segment) {
    uint64_t modules =
        property_number(&segment->properties, H400_PROPERTY_MODULES, H400_MAX_MODULES, 0);
    return modules == 0 ? H400_MAX_MODULES : (unsigned)modules;
}

static inline bool h400_segment_is_first(const Segment *segment) {
    return property_number(&segment->properties, H400_PROPERTY_FIRST, 1, 0) == 1;
}

static inline bool h400_segment_needs_1400(const Object *object, const Segment *segment) {
    const char *model = property_text(&segment->properties, H400_PROPERTY_MODEL);
    model = model ? model : object->model;
    return model && strcmp(model, "h1400") == 0;
}

// The index after the last segment of the program that begins at `first`. A run tape may hold the
// same program twice running.
static inline size_t h400_program_end(const Object *object, size_t first) {
    Segment *const *segments = object->segments.items;
    size_t end = first + 1;
    while (end < object->segments.count &&
           strcmp(segments[end]->program, segments[first]->program) == 0 &&
           strcmp(segments[end]->name, segments[first]->name) != 0) {
        end++;
    }
    return end;
}

// In the machine's collating order, in which a blank falls between the digits and the letters.
static inline int h400_compare_names(const char *a, const char *b) {
    Word names[2] = {0};
    word_from_text(a, H400_NAME_LENGTH, &names[0]);
    word_from_text(b, H400_NAME_LENGTH, &names[1]);
    return (names[0] > names[1]) - (names[0] < names[1]);
}

// The name that an L,RDSEG word holds in its three address fields.
static inline WordText h400_called_segment(Word word) {
    return word_text((word << 12 | H400_BLANK << 6 | H400_BLANK) & WORD_MASK);
}

#endif
