// Makes a routine's cards into those of one call: its parameters are filled in, and its tags are
// renamed so that they meet neither the program's nor another call's.
#ifndef EMU_H400_EASY_SPECIALISE_H
#define EMU_H400_EASY_SPECIALISE_H

#include "emu/h400/easy/routines.h"

// A made tag is a dollar sign and three letters or digits, which leaves its field room for an
// offset and an index.
enum { EASY_MAX_MADE_TAGS = 36 * 36 * 36 };

// The tags made for a program. Zeroed to begin with.
typedef struct {
    SymbolTable taken;  // the program's own
    SymbolTable shared; // the segment's $ tags
    unsigned next;
} EasyMadeTags;

typedef struct {
    Assembly *assembly;
    EasyMadeTags *made;
    const EasyRoutine *routine;
    SourceCard *call;
    EasyParameters parameters;

    // Private.
    SymbolTable own_tags;
    bool failed;
} EasyCall;

// Appends the routine's statements. False after reporting, if the call does not suit it.
bool easy_specialise(EasyCall *call, EasyStatements *statements);

#endif
