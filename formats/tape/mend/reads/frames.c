#include "formats/tape/mend/reads/frames.h"

#include "formats/tape/frame_tally.h"

// Half the frames of a burst have good parity by chance, so none near two bad ones is believed.
enum { BURST_REACH = 3, BAD_FRAMES_OF_A_BURST = 2 };

typedef struct {
    const TapeRecord *copies[MAX_READS];
    size_t count, rows;
    bool odd; // the parity of the record
} Frames;

// The copies of the first one's length; none unless they hold frames with parity.
static Frames frames_of(const CopyGroup *group) {
    Frames frames = {.rows = group->copies[0]->record.rows};
    FrameTally tally = {0};
    bool seven_track = true;
    size_t odd = 0;
    for (size_t i = 0; i < group->count; i++) {
        const TapeRecord *record = &group->copies[i]->record;
        if (record->rows == frames.rows &&
            (record->form == ROWS_7_TRACK || record->form == ROWS_8_BIT)) {
            frames.copies[frames.count++] = record;
            seven_track &= record->form == ROWS_7_TRACK;
            frame_tally_add(&tally, record);
            for (size_t row = 0; row < record->rows; row++) {
                odd += (size_t)__builtin_parity(record->bytes[row]);
            }
        }
    }
    frames.odd = 2 * odd >= frames.count * frames.rows;
    return seven_track || frame_tally_shows_parity(&tally) ? frames : (Frames){0};
}

static bool is_bad(const Frames *frames, const TapeRecord *copy, size_t row) {
    return __builtin_parity(copy->bytes[row]) != frames->odd;
}

static bool is_believed(const Frames *frames, const TapeRecord *copy, size_t row) {
    unsigned bad = 0;
    for (size_t near = row < BURST_REACH ? 0 : row - BURST_REACH;
         near <= row + BURST_REACH && near < frames->rows; near++) {
        bad += is_bad(frames, copy, near);
    }
    return !is_bad(frames, copy, row) && bad < BAD_FRAMES_OF_A_BURST;
}

// Returns NULL, or why no frame can be chosen.
static const char *choose_frame(const Frames *frames, size_t row, uint8_t *chosen) {
    uint8_t believed[MAX_READS];
    size_t count = 0;
    for (size_t i = 0; i < frames->count; i++) {
        if (is_believed(frames, frames->copies[i], row)) {
            believed[count++] = frames->copies[i]->bytes[row];
        }
    }
    for (size_t i = 0; i < count; i++) {
        size_t votes = 0;
        for (size_t j = 0; j < count; j++) {
            votes += believed[j] == believed[i];
        }
        if (2 * votes > count) {
            *chosen = believed[i];
            return NULL;
        }
    }
    return count == 0 ? "every read is damaged in the same place"
                      : "the reads differ in a frame whose parity is good";
}

Mend combine_frames(const CopyGroup *group, RecordBuffer *buffer) {
    Frames frames = frames_of(group);
    if (frames.count < 2) {
        return mend_refusal(NULL);
    }
    uint8_t *bytes = record_buffer_prepare(buffer, frames.copies[0]->form, frames.rows);
    for (size_t row = 0; row < frames.rows; row++) {
        const char *reason = choose_frame(&frames, row, &bytes[row]);
        if (reason) {
            return mend_refusal(reason);
        }
    }
    for (size_t i = 0; i < frames.count; i++) {
        if (same_data(frames.copies[i], &buffer->record)) {
            return mend_refusal("its reader flagged an error that parity cannot find");
        }
    }
    return mend_repair(MEND_BY_COMBINING, NULL);
}
