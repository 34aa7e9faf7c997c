#include "formats/tape/signal/transcriber.h"

enum { SEVEN_TRACK_MARK = 017, NINE_TRACK_MARK = 0x13 };

typedef struct {
    const Capture *capture;
    TapeWriter *writer;
    bool seven_track, told_of_check_frames;
    RecordBuffer buffer;
} Transcriber;

static Place place_of(const Transcriber *job) {
    return (Place){.file = job->capture->input->name, .kind = PLACE_FILE};
}

// Half-inch tape ends a record with three blank rows and a frame that makes every channel even.
// Images leave it out, so it goes if it holds.
static void drop_check_frame(Transcriber *job, SampledRecord *record) {
    size_t count = record->rows.count, silence = record->last_silence;
    if (silence < 2 || silence > (job->seven_track ? 4 : 8) || count < silence + 2 ||
        (!job->seven_track && count > silence + 2)) {
        return;
    }
    Row sum = record->rows.items[count - 1];
    for (size_t i = 0; i < count - 1 - silence; i++) {
        sum ^= record->rows.items[i] & ~ROW_DOUBT;
    }
    if (sum != 0) {
        return;
    }
    record->rows.count -= silence + 1;
    record->causes[STROBE_MISSING] -= silence;
    if (!job->told_of_check_frames) {
        job->told_of_check_frames = true;
        diag_note(job->writer->diag, place_of(job),
                  "longitudinal check frames that hold are left out");
    }
}

static void report_doubts(const Transcriber *job, const SampledRecord *record, size_t doubted,
                          size_t first) {
    static const char *const CAUSES[DOUBT_CAUSES] = {
        [ROW_UNSTEADY] = "with a line unsteady at the strobe",
        [STROBE_MISSING] = "without a strobe",
        [STROBE_DOUBLED] = "with two strobes",
        [STROBE_ASTRAY] = "with a strobe out of step",
    };
    char causes[256] = "";
    for (size_t i = 0, size = 0; i < DOUBT_CAUSES; i++) {
        if (record->causes[i] > 0) {
            size += (size_t)snprintf(causes + size, sizeof causes - size, "%s%zu %s",
                                     size ? ", " : "", record->causes[i], CAUSES[i]);
        }
    }
    diag_finding(job->writer->diag, place_of(job),
                 "record %.0f, at time %.10g: %zu of its %zu rows doubted, first row %zu: %s%s",
                 (double)job->writer->count + 1, record->time, doubted, record->rows.count,
                 first + 1, causes,
                 2 * record->causes[ROW_UNSTEADY] > record->rows.count ? "; try another --edge"
                                                                       : "");
}

// p7b has no bit for doubt, so a doubted frame keeps its six bits and gets the wrong parity.
static void store_frames(const SampledRecord *record, uint8_t *frames) {
    size_t odd = 0, sure = 0;
    for (size_t i = 0; i < record->rows.count; i++) {
        Row row = record->rows.items[i];
        sure += !(row & ROW_DOUBT);
        odd += !(row & ROW_DOUBT) && __builtin_parity(row);
    }
    for (size_t i = 0; i < record->rows.count; i++) {
        Row row = record->rows.items[i];
        bool looks_sound = __builtin_parity(row & FRAME_BITS) == (2 * odd >= sure);
        frames[i] =
            (uint8_t)((row & FRAME_BITS) ^ (row & ROW_DOUBT && looks_sound ? FRAME_PARITY : 0));
    }
}

static bool write_rows(Transcriber *job, const SampledRecord *record) {
    const Row *rows = record->rows.items;
    if (record->rows.count == 1 &&
        rows[0] == (job->seven_track ? SEVEN_TRACK_MARK : NINE_TRACK_MARK)) {
        return tape_write_mark(job->writer);
    }
    bool frames = job->seven_track && job->writer->format->form != ROWS_9_BIT;
    uint8_t *bytes =
        record_buffer_prepare(&job->buffer, frames ? ROWS_7_TRACK : ROWS_9_BIT, record->rows.count);
    if (frames) {
        store_frames(record, bytes);
    }
    for (size_t i = 0; i < record->rows.count && !frames; i++) {
        Row row = job->seven_track ? row_with_parity(rows[i] & FRAME_BITS) | (rows[i] & ROW_DOUBT)
                                   : rows[i];
        store_le16(bytes + 2 * i, row);
    }
    return tape_write(job->writer, &job->buffer.record);
}

static bool take_record(void *context, SampledRecord *record) {
    Transcriber *job = context;
    drop_check_frame(job, record);
    size_t doubted = 0, first = 0;
    for (size_t i = record->rows.count; i-- > 0;) {
        if (record->rows.items[i] & ROW_DOUBT) {
            doubted++;
            first = i;
        }
    }
    if (doubted > 0) {
        report_doubts(job, record, doubted, first);
    }
    if (record->at_start || record->at_end) {
        diag_note(job->writer->diag, place_of(job),
                  "record %.0f may lack rows: the capture %s with no gap",
                  (double)job->writer->count + 1, record->at_start ? "begins" : "ends");
    }
    return write_rows(job, record);
}

void transcribe_capture(Capture *capture, const SamplerOptions *options, TapeWriter *writer) {
    Transcriber job = {capture, writer, .seven_track = capture->names->count < CAPTURE_MAX_LINES};
    sample_capture(capture, options, take_record, &job);
    record_buffer_free(&job.buffer);
}
