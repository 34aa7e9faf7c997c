// GMAP decks written briefly: "LABEL:OPERATION FIELD" for each card, with | between cards.
#ifndef TESTS_UNIT_GE635_CARDS_H
#define TESTS_UNIT_GE635_CARDS_H

#include "tests/unit/rig.h"

// A card that begins with > is taken as it stands after that.
static inline void load_for(Rig *rig, const char *model, const char *settings, const char *brief) {
    Output *deck = output_to_memory(unit_diag());
    while (*brief) {
        char *card = copy_text(brief, strcspn(brief, "|"));
        brief += strlen(card);
        brief += *brief == '|';
        size_t label = strcspn(card, ": ");
        const char *operation = card[label] == ':' ? card + label + 1 : card;
        size_t length = strcspn(operation, " ");
        if (*card == '>') {
            output_printf(deck, "%s\n", card + 1);
        } else {
            output_printf(deck, "%-7.*s%-8.*s%s\n", card[label] == ':' ? (int)label : 0, card,
                          (int)length, operation, operation + length + (operation[length] != '\0'));
        }
        free(card);
    }
    rig_load(rig, model, settings, output_contents(deck, NULL));
    output_close(deck);
}

static inline void load_cards(Rig *rig, const char *settings, const char *brief) {
    load_for(rig, "ge635", settings, brief);
}

// The same in an absolute program that starts at 64.
static inline void load_absolute(Rig *rig, const char *settings, const char *brief) {
    char *whole = format_string("ABS|ORG 64|%s|END 64", brief);
    load_cards(rig, settings, whole);
    free(whole);
}

#endif
