// Tells an ARGUS deck from other decks, and MIT's listing layout from Honeywell's cards.
#include <ctype.h>

#include "emu/h800/argus/argus.h"

enum { CARDS_WEIGHED = 300 };

typedef struct {
    unsigned cards;       // remarks and notes apart
    unsigned known;       // with a command code of ARGUS
    unsigned aligned;     // of those, with the code in the first column of its field
    unsigned distinctive; // that no other language would have
} Evidence;

static bool has_mit_number(const SourceCard *card) {
    return card->columns[0] == ' ' &&
           (isdigit((unsigned char)card->columns[1]) || strncmp(card->columns, " SEQBRK", 7) == 0);
}

static void weigh_statement(Evidence *evidence, const Statement *statement) {
    const char *columns = statement->card->columns;
    evidence->cards += statement->kind != CARD_REMARK;
    if (statement->kind == CARD_REMARK || statement->kind == CARD_UNKNOWN ||
        (statement->in_mit_layout && !has_mit_number(statement->card))) {
        return;
    }
    bool aligned = columns[argus_columns(statement, AREA_COMMAND).first - 1] != ' ';
    evidence->known++;
    evidence->aligned += aligned;
    evidence->distinctive += statement->kind == CARD_ARGUS || statement->kind == CARD_ENDARGUS ||
                             statement->kind == CARD_MASKGRP ||
                             (aligned && statement->kind == CARD_PROGRAM) ||
                             strncmp(argus_text(statement, AREA_LOCATION).text, "Z,", 2) == 0;
}

// Of the deck that the next card belongs to.
static Evidence weigh(Source *source, bool in_mit_layout) {
    SymbolTable codes = {0};
    argus_enter_codes(&codes);
    Evidence evidence = {0};
    const SourceCard *peeked = source_peek(source, 0);
    const char *file = peeked ? peeked->file : NULL;
    for (size_t ahead = 1; peeked && peeked->file == file && evidence.cards < CARDS_WEIGHED;
         peeked = source_peek(source, ahead++)) {
        SourceCard card = *peeked;
        Statement statement = {.card = &card, .in_mit_layout = in_mit_layout};
        bool names_file = card.columns[0] == '$' && strstr(card.columns, ".ARGUS");
        if (in_mit_layout && (names_file || strncmp(card.columns, "L      @", 8) == 0)) {
            evidence = (Evidence){evidence.cards + 1, evidence.known + 1, evidence.aligned + 1,
                                  evidence.distinctive + 1};
        } else if (!in_mit_layout || card.columns[0] != '#') {
            argus_classify(&codes, &statement);
            weigh_statement(&evidence, &statement);
        }
        if (statement.kind == CARD_ENDARGUS) {
            break;
        }
    }
    symbols_free(&codes);
    return evidence;
}

static unsigned score(Evidence evidence) {
    if (evidence.distinctive > 0 && 2 * evidence.known > evidence.cards) {
        return 95;
    }
    if (2 * evidence.aligned > evidence.cards) {
        return 60;
    }
    if (evidence.distinctive > 0) {
        return 25;
    }
    return evidence.known > 0 && 4 * evidence.known >= 3 * evidence.cards ? 8 : 0;
}

bool argus_is_mit_layout(Source *source) {
    Evidence listing = weigh(source, true);
    return listing.aligned > 0 && listing.aligned > weigh(source, false).aligned &&
           score(listing) > 0;
}

unsigned argus_recognise(Source *source) {
    return score(weigh(source, argus_is_mit_layout(source)));
}
