// Decks for tests are written a card to a line, with bars between the fields:
// location|command|S/C|A|B|C|remarks. A line without a bar is a card as it stands.
#ifndef TESTS_UNIT_H800_DECK_H
#define TESTS_UNIT_H800_DECK_H

#include "tests/unit/rig.h"

enum { ORIGIN = 512 };

// The caller frees it.
static inline char *punched(const char *lines) {
    static const size_t STARTS[] = {10, 22, 23, 37, 51, 65};
    char *deck = allocate(strlen(lines) + 1, 16);
    size_t length = 0;
    size_t card = 0;
    size_t field = 0;
    for (const char *at = lines; *at; at++) {
        if (*at == '|') {
            while (length - card < STARTS[field]) {
                deck[length++] = ' ';
            }
            field++;
            continue;
        }
        deck[length++] = *at;
        card = *at == '\n' ? length : card;
        field = *at == '\n' ? 0 : field;
    }
    return deck;
}

static inline void load_deck(Rig *rig, const char *settings, const char *lines) {
    char *deck = punched(lines);
    rig_load(rig, "h1800", settings, deck);
    free(deck);
}

// A program that starts at its first word, with MXR set for groups 0.
static inline void load_cards(Rig *rig, const char *lines) {
    char *whole = format_string("%sZ,SC|SPEC||||512\nZ,MXR|MASKBASE||S,0|F,0\n|END\n", lines);
    load_deck(rig, NULL, whole);
    free(whole);
    if (!rig->machine) {
        unit_stop(unit_messages(), __FILE__, __LINE__);
    }
}

static inline uint64_t word_at(const Rig *rig, const char *tag, uint32_t offset) {
    return rig_word(rig, rig_address(rig, tag) + offset);
}

// Names the case if it fails.
#define CHECK_CASE(what, actual, expected)                                                         \
    unit_equal((uint64_t)(actual), (uint64_t)(expected), what, __FILE__, __LINE__)

#endif
