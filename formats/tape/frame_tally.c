#include "formats/tape/frame_tally.h"

enum {
    VALUES_NEEDED = 14, // of one parity in one record, and few of the other: rare in any text
    AGREEING_FOR_EACH_DISSENTING = 12,
};

void frame_tally_add(FrameTally *tally, const TapeRecord *record) {
    bool seen[ROW_DATA + 1] = {false};
    size_t by_parity[2] = {0};
    for (size_t i = 0; record->kind == TAPE_DATA && i < record->rows; i++) {
        uint8_t value = record_byte(record, i);
        by_parity[__builtin_parity(value)] += !seen[value];
        seen[value] = true;
        tally->bits |= value;
    }
    bool odd = by_parity[1] > by_parity[0];
    tally->agreeing += by_parity[odd];
    tally->dissenting += by_parity[!odd];
    if (by_parity[odd] > tally->most_agreeing) {
        tally->most_agreeing = by_parity[odd];
    }
}

bool frame_tally_shows_parity(const FrameTally *tally) {
    return tally->bits > FRAME_DATA && tally->bits <= FRAME_BITS &&
           tally->most_agreeing >= VALUES_NEEDED &&
           tally->dissenting * AGREEING_FOR_EACH_DISSENTING <= tally->agreeing;
}
