// The table of media. Of two equal bids the earlier wins.
#include "formats/archive/media/text.h"

extern const MediumKind MEDIUM_DISK, MEDIUM_GCOS, MEDIUM_PAPER_TAPE;

static const MediumKind *const KINDS[] = {
    &MEDIUM_GCOS, &MEDIUM_DISK, &MEDIUM_TAPE, &MEDIUM_PAPER_TAPE, &MEDIUM_LISTING, &MEDIUM_DECK,
};

const MediumKind *medium_kind_at(size_t index) {
    return index < COUNT_OF(KINDS) ? KINDS[index] : NULL;
}
