// Logical records as cards: a character a column, or two frames a column in column binary.
#ifndef FORMATS_TAPE_TOOLS_FILES_FILE_CARDS_H
#define FORMATS_TAPE_TOOLS_FILES_FILE_CARDS_H

#include "formats/card/deck.h"
#include "formats/tape/tools/files/file_text.h"

// Zeroed but for the first two, it is ready.
typedef struct {
    const Extractor *extractor;
    DeckWriter *deck;

    TextLosses losses;
    bool told_of_blocking, told_of_folding;
} CardPunch;

// Hooks for a FileVisitor whose context is a CardPunch.
void card_punch_record(void *context, const LogicalRecord *record);
void card_punch_end_file(void *context);

#endif
