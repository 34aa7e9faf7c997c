// EASY decks written without counting columns: "TAG|ADD|A|B|C", a card to a line. A line with no
// bar is a card as it stands.
#ifndef TESTS_UNIT_H400_TERSE_H
#define TESTS_UNIT_H400_TERSE_H

#include "tests/unit/rig.h"

enum { TERSE_ORIGIN = 300, TERSE_FIRST_CARD = 3 };

// A whole deck.
void terse_deck(Rig *rig, const char *model, const char *settings, const char *deck);

// The body of a program, which begins at 300 on card 3. The cards of `data` feed the reader.
void terse_program(Rig *rig, const char *model, const char *settings, const char *body,
                   const char *data);

// Loads a body on an H-400 and runs it until it stops.
StopReason terse_run(Rig *rig, const char *body);

static inline uint64_t terse_word(const Rig *rig, const char *tag) {
    return rig_word(rig, rig_address(rig, tag));
}

#endif
