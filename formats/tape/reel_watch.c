#include "formats/tape/reel_watch.h"

#include "formats/tape/label.h"

void reel_watch(ReelWatch *watch, const TapeRecord *record, RowLayout layout) {
    if (!watch->begun) {
        watch->begun = true;
        watch->unfinished = record_is_tape_label(record, layout) && !record_fault(record, layout);
    } else if (watch->unfinished && record_word_count(record) > 0) {
        Word banner = record_word(record, 0, layout);
        unsigned count = banner_count(banner);
        watch->has_gap |= count != watch->count + 1 && !record_count_follows(watch->count, count);
        watch->count = count;
        watch->unfinished = banner_type(banner) != BANNER_END_OF_INFORMATION;
    }
}
