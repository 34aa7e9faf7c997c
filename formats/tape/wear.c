#include "formats/tape/wear.h"

#include "formats/tape/row_sums.h"

enum {
    // Until the tape shows otherwise, scattered errors are taken to be so much the commoner.
    SCATTER_PRESUMED = 10,
    // Fewer errors share a channel by chance too often to say anything of the tape.
    CHANNEL_FAULT_ERRORS = 3,
    // What it takes to show that a channel is weak along the tape, and that it no longer is.
    WEAK_RECORDS = 3,
    WEAK_ERRORS = 12,
    WEAK_RESPITE = 8,
    // Stray bits are few, and on average further apart than the bad rows of a burst.
    STREWN_LEAST_ROWS = 3,
    STREWN_MOST_ROWS = 2 * ROW_POSITIONS,
    STREWN_SPACING = 4,
    // The lead that shows a strewn tape. It grows little further, so that a change is soon
    // followed.
    STREWN_LEAD_NEEDED = 6,
    STREWN_LEAD_MOST = 10,
};

typedef struct {
    unsigned channels;  // that are known to hold errors, as bits of a Row
    unsigned positions; // whose orthoword bits fail
    size_t errors;      // rows that the repair changed
} Errors;

static Errors find_errors(const TapeRecord *record, const TapeRecord *mended, RowLayout layout) {
    Syndrome syndrome = record_syndrome(record, layout);
    Errors found = {0};
    for (size_t i = 0; i < ROW_POSITIONS; i++) {
        found.channels |= syndrome.at[i];
        found.positions |= (unsigned)(syndrome.at[i] != 0) << i;
    }
    for (size_t i = 0; mended && mended->rows == record->rows && i < record->rows; i++) {
        unsigned wrong = (record_row(record, i) ^ record_row(mended, i)) & (ROW_DATA | ROW_PARITY);
        found.channels |= wrong;
        found.errors += wrong != 0;
    }
    return found;
}

// Bad rows must share a position, or parity must miss one. Were a refusal enough, one refusal would
// lead to the next.
static bool has_strewn_rows(const TapeRecord *record, unsigned failing_positions) {
    size_t bad_rows = 0;
    size_t first = 0;
    size_t last = 0;
    unsigned positions = 0;
    for (size_t i = 0; i < record->rows && bad_rows <= STREWN_MOST_ROWS; i++) {
        if (!row_parity_is_good(record_row(record, i))) {
            first = bad_rows++ == 0 ? i : first;
            last = i;
            positions |= 1U << i % ROW_POSITIONS;
        }
    }
    bool unmendable =
        bad_rows > (size_t)__builtin_popcount(positions) || (failing_positions & ~positions);
    return unmendable && bad_rows >= STREWN_LEAST_ROWS && bad_rows <= STREWN_MOST_ROWS &&
           last - first >= STREWN_SPACING * bad_rows;
}

static void note_weak_channel(WeakChannel *weak, Errors found) {
    if (found.channels & ~weak->bit) {
        *weak = (WeakChannel){.bit = __builtin_popcount(found.channels) == 1 ? found.channels : 0};
    }
    weak->records += found.errors > 0;
    weak->errors += found.errors;
    weak->respite = 0;
}

void wear_note_sound(Wear *wear) {
    if (++wear->weak.respite > WEAK_RESPITE) {
        wear->weak = (WeakChannel){0};
    }
}

void wear_note_damage(Wear *wear, const TapeRecord *record, const TapeRecord *mended,
                      RowLayout layout) {
    Errors found = find_errors(record, mended, layout);
    bool several_channels = __builtin_popcount(found.channels) > 1;
    note_weak_channel(&wear->weak, found);
    wear->channel_faults =
        several_channels ? 0 : wear->channel_faults + (found.errors >= CHANNEL_FAULT_ERRORS);
    if (several_channels && !mended && has_strewn_rows(record, found.positions)) {
        wear->strewn_lead += wear->strewn_lead < STREWN_LEAD_MOST;
    } else {
        wear->strewn_lead -= wear->strewn_lead > 0;
    }
}

bool wear_is_weak(const Wear *wear, unsigned bit) {
    const WeakChannel *weak = &wear->weak;
    return weak->bit == bit && weak->records >= WEAK_RECORDS && weak->errors >= WEAK_ERRORS;
}

// By the rule of succession, n such faults in a row make the next n + 1 to 1.
double wear_channel_odds(const Wear *wear) {
    size_t faults = wear->channel_faults;
    return faults >= WEAK_RECORDS ? (double)(faults + 1) : 1.0 / SCATTER_PRESUMED;
}

bool wear_is_strewn(const Wear *wear) {
    return wear->strewn_lead >= STREWN_LEAD_NEEDED;
}
