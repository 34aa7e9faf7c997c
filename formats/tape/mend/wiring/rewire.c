#include "formats/tape/mend/wiring/rewire.h"

#include "formats/stream/spool.h"

// Records that have been read but not yet given are held in a Spool, each as its TapeRecord, its
// bytes and their number, so that they can be taken from either end.
typedef struct {
    TapeReader *reader;
    Rewirer rewirer;
    bool as_read;
    Spool *held;
    uint64_t first, end; // what is left of them
    bool drained;        // the tape is held to its end
    bool failed;
    RecordBuffer buffer;

    // It, and what follows it in the image, stay at the end of a reversed tape.
    TapeRecord end_of_medium;
    bool holds_end_of_medium;
} Filter;

static void hold(Filter *filter, const TapeRecord *record) {
    if (record->kind == TAPE_EXTRA && record->extra == EXTRA_END_OF_MEDIUM) {
        filter->end_of_medium = *record;
        filter->holds_end_of_medium = true;
        return;
    }
    uint64_t size = record_size(record);
    filter->failed = !spool_append(filter->held, record, sizeof *record) ||
                     !spool_append(filter->held, record->bytes, size) ||
                     !spool_append(filter->held, &size, sizeof size);
    filter->end = spool_size(filter->held);
}

// Returns false at the end of the tape.
static bool hold_next(Filter *filter, TapeRecord *record) {
    filter->drained = filter->drained || filter->failed || filter->holds_end_of_medium ||
                      tape_read_unfiltered(filter->reader, record) != READ_OK;
    if (!filter->drained) {
        hold(filter, record);
    }
    return !filter->drained;
}

static bool take_held(Filter *filter, bool last, TapeRecord *record) {
    uint64_t size = 0;
    uint64_t at = filter->first;
    if (last) {
        if (!spool_read(filter->held, filter->end - sizeof size, &size, sizeof size)) {
            return false;
        }
        at = filter->end -= sizeof *record + size + sizeof size;
    }
    if (!spool_read(filter->held, at, record, sizeof *record)) {
        return false;
    }
    size = record_size(record);
    filter->first += last ? 0 : sizeof *record + size + sizeof size;
    uint8_t *bytes = record_buffer_prepare(&filter->buffer, ROWS_8_BIT, size);
    record->bytes = bytes;
    return spool_read(filter->held, at + sizeof *record, bytes, size);
}

static ReadResult next_record(Filter *filter, TapeRecord *record) {
    bool reversed = filter->rewirer.wiring.reversed;
    while (reversed && hold_next(filter, record)) {
    }
    if (!filter->failed && filter->first < filter->end) {
        filter->failed = !take_held(filter, reversed, record);
        return filter->failed ? READ_FAILED : READ_OK;
    }
    if (filter->holds_end_of_medium) {
        filter->holds_end_of_medium = false;
        *record = filter->end_of_medium;
        return READ_OK;
    }
    return filter->failed ? READ_FAILED : tape_read_unfiltered(filter->reader, record);
}

static ReadResult read_rewired(void *context, TapeRecord *record) {
    Filter *filter = context;
    ReadResult result = next_record(filter, record);
    if (result != READ_OK || record->kind != TAPE_DATA || filter->as_read) {
        return result;
    }
    const char *objection = wiring_objection(&filter->rewirer.wiring, record->form);
    if (objection) {
        diag_trouble(filter->reader->diag, record_place(record), "%s", objection);
        filter->failed = true;
        return READ_FAILED;
    }
    rewire_record(&filter->rewirer, record);
    return READ_OK;
}

static void close_filter(void *context) {
    Filter *filter = context;
    rewirer_free(&filter->rewirer);
    spool_free(filter->held);
    record_buffer_free(&filter->buffer);
    free(filter);
}

static Filter *attach_filter(TapeReader *reader) {
    Filter *filter = allocate(1, sizeof *filter);
    *filter = (Filter){.reader = reader, .as_read = true, .held = spool_new(reader->diag)};
    reader->filter = (TapeFilter){read_rewired, close_filter, filter};
    return filter;
}

static void choose_wiring(Filter *filter, const Wiring *wiring) {
    filter->rewirer = rewirer_for(wiring);
    filter->as_read = false;
}

void rewire_as(TapeReader *reader, const Wiring *wiring) {
    if (!wiring_is_as_read(wiring)) {
        choose_wiring(attach_filter(reader), wiring);
    }
}

WiringVerdict rewire(TapeReader *reader) {
    Filter *filter = attach_filter(reader);
    Stretch stretch = {0};
    for (TapeRecord record; hold_next(filter, &record) && stretch_add(&stretch, &record);) {
    }
    WiringOpinion opinion = wiring_opinion(&stretch, reader->options.layout, true);
    stretch_free(&stretch);
    Diag *diag = reader->diag;
    Place place = at_file(reader->input->name);
    switch (opinion.verdict) {
    case WIRING_UNTOLD:
        diag_note(diag, place, "not rewired: its first records do not show the wiring");
        break;
    case WIRING_RIGHT: diag_note(diag, place, "not rewired: it makes sense as read"); break;
    case WIRING_AMBIGUOUS: diag_finding(diag, place, "not rewired: %s", opinion.text); break;
    case WIRING_FOUND:
        diag_note(diag, place, "rewired: %s", opinion.text);
        choose_wiring(filter, &opinion.wiring);
        break;
    }
    free(opinion.text);
    return opinion.verdict;
}
