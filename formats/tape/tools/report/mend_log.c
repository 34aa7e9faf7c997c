#include "formats/tape/tools/report/mend_log.h"

#include <inttypes.h>

// A message spells out so many rows; the descriptor has them all.
enum { ROWS_IN_MESSAGE = ROW_POSITIONS };

// From `row` on, some old rows gave way to some new.
typedef struct {
    size_t row, old_rows, new_rows;
} Change;

// Steps to the change after `change`, which starts zeroed. Records of different lengths have one.
static bool next_change(const TapeRecord *old, const TapeRecord *new, Change *change) {
    if (old->rows != new->rows && change->old_rows + change->new_rows > 0) {
        return false;
    }
    size_t row = change->row + change->old_rows;
    while (row < old->rows && row < new->rows &&record_row(old, row) == record_row(new, row)) {
        row++;
    }
    size_t old_end = old->rows;
    size_t new_end = new->rows;
    if (old->rows == new->rows) {
        old_end = row;
        while (old_end < old->rows && record_row(old, old_end) != record_row(new, old_end)) {
            old_end++;
        }
        new_end = old_end;
    }
    while (old_end > row && new_end > row &&
           record_row(old, old_end - 1) == record_row(new, new_end - 1)) {
        old_end--;
        new_end--;
    }
    *change = (Change){row, old_end - row, new_end - row};
    return change->old_rows + change->new_rows > 0;
}

// The caller frees it.
static char *rows_text(const TapeRecord *record, size_t first, size_t count) {
    static const size_t ROOM = sizeof " FFFF";
    char *text = allocate(count + 1, ROOM);
    char *end = text;
    for (size_t i = 0; i < count; i++) {
        end += snprintf(end, ROOM, "%s%03X", i > 0 ? " " : "", record_row(record, first + i));
    }
    return text;
}

// Messages.

static void describe_changes(Output *text, const TapeRecord *old, const TapeRecord *new) {
    size_t shown = 0;
    size_t left_out = 0;
    for (Change change = {0}; next_change(old, new, &change);) {
        size_t rows = change.old_rows > change.new_rows ? change.old_rows : change.new_rows;
        if (left_out > 0 || shown + rows > ROWS_IN_MESSAGE) {
            left_out += rows;
            continue;
        }
        char *before = rows_text(old, change.row, change.old_rows);
        char *after = rows_text(new, change.row, change.new_rows);
        output_printf(text, "%s row %zu %s -> %s", shown ? "," : ":", change.row + 1,
                      *before ? before : "none", *after ? after : "none");
        free(before);
        free(after);
        shown += rows;
    }
    if (left_out > 0) {
        output_printf(text, "%s %zu %srow%s", shown ? ", and" : ":", left_out, shown ? "more " : "",
                      plural(left_out));
    }
}

static void tell(MendLog *log, const MendedRecord *record) {
    const Copy *first = record->group->copies[0];
    const Copy *taken = record->resolution.taken;
    Mend mend = record->resolution.mend;
    Place place = record_place(&first->record);
    if (mend.outcome == MEND_REFUSED) {
        diag_finding(log->diag, place, "not mended: %s", mend.reason);
        return;
    }
    Output *text = output_to_memory(log->diag);
    if (mend.method == MEND_BY_COPYING && taken == first) {
        output_string(text, "a record that the first read lacks");
    } else if (mend.method == MEND_BY_CHANNEL) {
        output_printf(text, "channel %u rebuilt from parity", mend.channel);
    } else {
        output_string(text, mend_method_phrase(mend.method));
    }
    if (taken && taken != first) {
        output_printf(text, " (%s, record %" PRIu64 ")", taken->record.file, taken->record.index);
    }
    describe_changes(text, &first->record, record->resolution.record);
    if (mend.outcome == MEND_GUESSED) {
        diag_finding(log->diag, place, "guessed, although %s: %s", mend.reason,
                     output_contents(text, NULL));
    } else {
        diag_note(log->diag, place, "mended: %s", output_contents(text, NULL));
    }
    output_close(text);
}

// The descriptor.

static void put_rows(XmlWriter *xml, const char *name, const TapeRecord *record, size_t first,
                     size_t count) {
    char *text = rows_text(record, first, count);
    xml_put_attribute(xml, name, text);
    free(text);
}

static void write_record(XmlWriter *xml, const MendedRecord *record) {
    Mend mend = record->resolution.mend;
    xml_start(xml, "record");
    xml_put_number(xml, "index", record->index);
    xml_put_attribute(xml, "outcome", mend_outcome_name(mend.outcome));
    if (mend.outcome != MEND_REFUSED) {
        xml_put_attribute(xml, "method", mend_method_name(mend.method));
    }
    if (mend.channel != 0) {
        xml_put_number(xml, "channel", mend.channel);
    }
    xml_put_attribute(xml, "reason", mend.reason);
    for (size_t i = 0; i < record->group->count; i++) {
        const Copy *copy = record->group->copies[i];
        xml_start(xml, "copy");
        xml_put_number(xml, "read", copy->read + 1);
        xml_put_number(xml, "index", copy->record.index);
        xml_put_number(xml, "offset", copy->record.offset);
        xml_put_flag(xml, "flagged", copy->record.flagged);
        xml_put_flag(xml, "taken", copy == record->resolution.taken);
        xml_end(xml);
    }
    const TapeRecord *old = &record->group->copies[0]->record;
    const TapeRecord *new = record->resolution.record;
    for (Change change = {0}; next_change(old, new, &change);) {
        xml_start(xml, "change");
        xml_put_number(xml, "row", change.row + 1);
        put_rows(xml, "old", old, change.row, change.old_rows);
        put_rows(xml, "new", new, change.row, change.new_rows);
        xml_end(xml);
    }
    xml_end(xml);
}

static void log_record(void *context, const MendedRecord *record) {
    MendLog *log = context;
    if (!log->quiet || record->resolution.mend.outcome != MEND_PROVED) {
        tell(log, record);
    }
    if (log->xml) {
        write_record(log->xml, record);
    }
}

void mend_log_begin(MendLog *log, Output *output, TapeReader *const *readers, size_t count) {
    if (!output) {
        return;
    }
    XmlWriter *xml = log->xml = xml_writer_open(output, "report");
    xml_start(xml, "mend");
    for (size_t i = 0; i < count; i++) {
        xml_start(xml, "read");
        xml_put_number(xml, "number", i + 1);
        xml_put_attribute(xml, "image", readers[i]->input->name);
        xml_put_attribute(xml, "container", readers[i]->format->name);
        xml_end(xml);
    }
}

MendObserver mend_log_observer(MendLog *log) {
    return (MendObserver){log_record, log};
}

void mend_log_end(MendLog *log, const MendSummary *summary) {
    const uint64_t *counts = summary->by_outcome;
    uint64_t records = mend_summary_records(summary);
    if (!log->quiet && counts[MEND_SOUND] < records) {
        diag_note(log->diag, NOWHERE,
                  "%" PRIu64 " record%s: %" PRIu64 " sound, %" PRIu64 " mended, %" PRIu64
                  " guessed, %" PRIu64 " not mended",
                  records, plural(records), counts[MEND_SOUND], counts[MEND_PROVED],
                  counts[MEND_GUESSED], counts[MEND_REFUSED]);
    }
    if (log->xml) {
        xml_start(log->xml, "summary");
        xml_put_number(log->xml, "records", records);
        for (MendOutcome outcome = MEND_SOUND; outcome <= MEND_REFUSED; outcome++) {
            xml_put_number(log->xml, mend_outcome_name(outcome), counts[outcome]);
        }
        xml_writer_close(log->xml);
    }
}
