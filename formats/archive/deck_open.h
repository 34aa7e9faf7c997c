// Opens a deck of any format. This lies above the media, since a deck must be told from a tape.
#ifndef FORMATS_ARCHIVE_DECK_OPEN_H
#define FORMATS_ARCHIVE_DECK_OPEN_H

#include "formats/card/deck.h"

// A reader owns its Input, and closes it even if it fails to open. Both take NULL options, and
// return NULL after reporting.
DeckReader *deck_reader_open(const char *path, const DeckOptions *options, Diag *diag);
DeckReader *deck_reader_new(Input *input, const DeckOptions *options);

// A format that fits as well as the best bidder does, and gives other cards; or NULL.
const DeckFormat *deck_format_rival(Sample sample);

#endif
