// Reads the cards in one picture. It reports nothing, so that any thread may run it.
#ifndef FORMATS_CARD_SCAN_SHEET_H
#define FORMATS_CARD_SCAN_SHEET_H

#include "formats/card/scan/orientation.h"
#include "formats/card/scan/picture_file.h"

enum { SCAN_LEAST_DPI = 60 };

typedef struct {
    CardHints hints;
    bool portraits;
} ScanOptions;

typedef struct {
    Punching punching; // as seen from the face, upright
    unsigned doubts;   // of the whole card
    bool from_behind;
    double printed; // as in Looks
    Quad quad;
    uint8_t
        *portrait; // if asked for: a JPEG of the card as `punching` has it, with a Flat's margin
    size_t portrait_size;
} ScannedCard;

typedef struct {
    char *refusal;           // why there is no card; NULL if there is one
    LIST(ScannedCard) cards; // in rows from the top, each from the left
    LIST(Point) unread;      // the pixels at which something else looks like a card
} Sheet;

Sheet sheet_read(const PictureFile *file, int page, const ScanOptions *options);
void sheet_free(Sheet *sheet);

void scanned_card_split(const ScannedCard *scanned, Card *card, CardDoubts *doubts);

#endif
