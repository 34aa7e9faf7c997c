#include "formats/card/card_doubts.h"

#include "formats/base/bytes.h"

// In the order of their bits.
static const struct {
    const char *word, *sentence;
} WHOLE[] = {
    {"top", "it is doubtful which edge is the top: the card may have been read upside down"},
    {"side", "it is doubtful which side this is: the columns may be in reverse order"},
    {"grid", "the holes do not fit the card's outline: columns may be miscounted"},
    {"faint", "the picture is too faint or too coarse to tell holes from print"},
    {"pair", "the pictures of its two sides do not show the same card"},
};

bool card_has_doubts(const CardDoubts *doubts) {
    static const Holes NONE[CARD_COLUMNS];
    return doubts->whole != 0 || memcmp(doubts->positions, NONE, sizeof NONE) != 0;
}

char *card_doubts_text(const CardDoubts *doubts) {
    char text[sizeof " 80:12" * (CARD_COLUMNS * CARD_ROWS + COUNT_OF(WHOLE))] = " ";
    size_t size = 0;
    for (size_t i = 0; i < COUNT_OF(WHOLE); i++) {
        if (doubts->whole >> i & 1) {
            size += (size_t)snprintf(text + size, sizeof text - size, " %s", WHOLE[i].word);
        }
    }
    for (int i = 0; i < CARD_COLUMNS * CARD_ROWS; i++) {
        if (doubts->positions[i / CARD_ROWS] & ROW_12 >> i % CARD_ROWS) {
            size += (size_t)snprintf(text + size, sizeof text - size, " %d:%d", i / CARD_ROWS + 1,
                                     row_number(i % CARD_ROWS));
        }
    }
    return copy_string(text + 1);
}

static bool scan_doubt(const char **text, CardDoubts *doubts) {
    for (size_t i = 0; i < COUNT_OF(WHOLE); i++) {
        if (strncmp(*text, WHOLE[i].word, strlen(WHOLE[i].word)) == 0) {
            *text += strlen(WHOLE[i].word);
            doubts->whole |= 1U << i;
            return true;
        }
    }
    uint64_t column = 0, row = 0;
    if (!scan_number(text, 10, &column) || *(*text)++ != ':' || !scan_number(text, 10, &row) ||
        column < 1 || column > CARD_COLUMNS || row > 12 || row == 10) {
        return false;
    }
    doubts->positions[column - 1] |= (Holes)(row > 10 ? ROW_12 >> (12 - row) : ROW(row));
    return true;
}

bool card_doubts_parse(const char *text, CardDoubts *doubts) {
    *doubts = (CardDoubts){.whole = 0};
    while (*(text += strspn(text, " "))) {
        if (!scan_doubt(&text, doubts) || (*text && *text != ' ')) {
            return false;
        }
    }
    return true;
}

void card_doubts_tell(const CardDoubts *doubts, const Card *card, DoubtTeller *tell,
                      void *context) {
    for (size_t i = 0; i < COUNT_OF(WHOLE); i++) {
        if (doubts->whole >> i & 1) {
            tell(context, 0, WHOLE[i].sentence);
        }
    }
    for (int i = 0; i < CARD_COLUMNS * CARD_ROWS; i++) {
        int column = i / CARD_ROWS, hole = ROW_12 >> i % CARD_ROWS;
        if (doubts->positions[column] & hole) {
            char sentence[64];
            snprintf(sentence, sizeof sentence, "row %d is doubtful, and was read as %s",
                     row_number(i % CARD_ROWS), card->holes[column] & hole ? "a hole" : "no hole");
            tell(context, (unsigned)column + 1, sentence);
        }
    }
}

typedef struct {
    Diag *diag;
    Place place;
} Report;

static void report_doubt(void *context, unsigned column, const char *sentence) {
    Report *report = context;
    report->place.column = column;
    diag_finding(report->diag, report->place, "%s", sentence);
}

void card_doubts_report(const CardDoubts *doubts, const Card *card, Diag *diag, Place place) {
    card_doubts_tell(doubts, card, report_doubt, &(Report){diag, place});
}
