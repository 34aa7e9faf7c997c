#include "formats/tape/tools/file_reader.h"

#include <inttypes.h>
#include <strings.h>

#include "formats/tape/damage.h"
#include "formats/tape/mend/mend.h"
#include "formats/tape/row_sums.h"

enum { IBM_NAME_LENGTH = 17 }; // the last characters of a longer one

void tape_files_begin(TapeFileReader *reader, TapeReader *tape, const char *wanted) {
    *reader =
        (TapeFileReader){.tape = tape, .wanted = wanted, .tracker.layout = tape->options.layout};
    reader->wiring.layout = tape->options.layout;
    survey_begin(&reader->survey, tape, false);
}

void tape_files_end(TapeFileReader *reader) {
    wiring_watch_end(&reader->wiring, reader->tape->diag, at_file(reader->tape->input->name));
    survey_end(&reader->survey);
    free(reader->words.items);
    record_buffer_free(&reader->mended);
}

// A name such as 1962 is taken both ways, so that a file so named can be asked for.
bool tape_file_is(const char *wanted, uint64_t number, const char *name) {
    uint64_t wanted_number = 0;
    size_t length = strlen(wanted);
    size_t lost =
        length > IBM_NAME_LENGTH && strlen(name) == IBM_NAME_LENGTH ? length - IBM_NAME_LENGTH : 0;
    return (*name && strcasecmp(wanted + lost, name) == 0) ||
           (parse_number(wanted, 10, UINT64_MAX, &wanted_number) && wanted_number == number);
}

// Points *record at its repair, if it has one.
static RecordTrust trust_mended(const TapeRecord **record, bool damaged, RowLayout layout,
                                RecordBuffer *mended) {
    MendOptions options = {.layout = layout, .trust_checks = true};
    if (damaged && mend_record(*record, &options, mended).outcome != MEND_PROVED) {
        return RECORD_DAMAGED;
    }
    *record = damaged ? &mended->record : *record;
    return RECORD_TRUSTED;
}

TrackedRecord label_track_mended(LabelTracker *tracker, const TapeRecord *record, bool damaged,
                                 RecordBuffer *mended) {
    RecordTrust trust = trust_mended(&record, damaged, tracker->layout, mended);
    return label_track(tracker, record, trust);
}

static const char *foreign_damage(const TapeSurvey *survey, const TapeRecord *record) {
    if (survey->frames || record->form == ROWS_7_TRACK) {
        bool keeps_parity = survey->frames;
        Damage damage = seven_track_damage(record, &keeps_parity);
        return damage.kind == DAMAGE_FORM ? "a frame of more than seven bits" : damage.what;
    }
    if (record->form == ROWS_9_BIT && sum_rows(record).suspect) {
        return "bad parity or a doubted row";
    }
    return record->flagged ? "an error flag" : NULL;
}

const char *volume_follow_surveyed(Volume *volume, const TapeSurvey *survey,
                                   const TapeRecord *record, RecordBuffer *mended) {
    RowLayout layout = survey->tape->options.layout;
    RecordTrust trust = RECORD_FOREIGN;
    const char *damage = NULL;
    if (record->kind == TAPE_DATA && survey->honeywell) {
        damage = record_fault(record, layout);
        trust = trust_mended(&record, damage != NULL, layout, mended);
    } else if (record->kind == TAPE_DATA) {
        damage = foreign_damage(survey, record);
    }
    volume_follow(volume, record, trust);
    return damage;
}

static TrackedRecord track(TapeFileReader *reader, const TapeRecord *record, bool damaged) {
    TrackedRecord tracked = label_track_mended(&reader->tracker, record, damaged, &reader->mended);
    reader->labelled = reader->tracker.labelled;
    if (tracked.opens_file) {
        reader->file_number = tracked.file;
        reader->file_name = reader->tracker.file_name;
        reader->selected = !reader->wanted || tape_file_is(reader->wanted, reader->file_number,
                                                           reader->file_name.text);
        reader->found = reader->found || reader->selected;
    }
    return tracked;
}

static void load_words(TapeFileReader *reader, FileRecord *entry) {
    RowLayout layout = reader->tape->options.layout;
    entry->count = record_data_words(&entry->record, layout);
    reader->words.items =
        reserve(reader->words.items, &reader->words.capacity, entry->count, sizeof(Word));
    record_words(&entry->record, entry->count, layout, reader->words.items);
    entry->words = reader->words.items;
}

static ReadResult finish(TapeFileReader *reader, ReadResult result) {
    Place place = at_offset(reader->tape->input->name, reader->tape->input->offset);
    // A tape that stops between two files may have had more.
    bool files_may_be_lost = !reader->wanted && reader->tracker.stage == IN_INFORMATION;
    if (result == READ_END && reader->labelled && (reader->selected || files_may_be_lost)) {
        diag_finding(reader->tape->diag, place, "%s", label_track_end(&reader->tracker));
        reader->tape->diag->losses++;
    } else if (result == READ_END && !reader->has_record) {
        diag_finding(reader->tape->diag, at_file(place.file), "the image holds no record");
    }
    reader->selected = false;
    if (reader->wanted && !reader->found) {
        diag_trouble(reader->tape->diag, at_file(place.file),
                     "no file %s among its %" PRIu64 "; `tapedump --list` names them",
                     reader->wanted, reader->file_number);
        return READ_FAILED;
    }
    return result;
}

ReadResult tape_files_read(TapeFileReader *reader, FileRecord *entry) {
    const TapeRecord *record = &entry->record;
    ReadResult result = READ_OK;
    while ((result = survey_read(&reader->survey, &entry->record)) == READ_OK) {
        reader->has_record |= record->kind == TAPE_DATA;
        wiring_watch(&reader->wiring, record);
        const char *fault =
            record->kind == TAPE_DATA ? record_fault(record, reader->tracker.layout) : NULL;
        bool was_selected = reader->selected;
        TrackedRecord tracked = track(reader, record, fault != NULL);
        bool chosen = !reader->wanted || (reader->selected && tracked.file != 0);
        reader->selected = reader->selected && reader->tracker.in_file;

        // Until the wanted file is found, a loss between files may be the start of it.
        bool may_hide_file = !reader->found && tracked.role == ROLE_CONTENT &&
                             (tracked.file == 0 || (reader->labelled && tracked.opens_file));
        if (fault && (chosen || may_hide_file)) {
            diag_finding(reader->tape->diag, record_place(record),
                         "the record has %s; tapemend may repair it", fault);
        }
        if (tracked.fault != ORDER_KEPT && (chosen || was_selected || may_hide_file)) {
            diag_finding(reader->tape->diag, record_place(record), "%s", reader->tracker.complaint);
            reader->tape->diag->losses++;
        }
        bool bounds_file = tracked.role == ROLE_BEGIN_FILE || tracked.role == ROLE_END_FILE;
        entry->identifies = reader->with_labels && !fault &&
                            (tracked.role == ROLE_TAPE_LABEL || (chosen && bounds_file));
        if (entry->identifies || (chosen && tracked.role == ROLE_CONTENT)) {
            entry->damaged = fault != NULL;
            load_words(reader, entry);
            return READ_OK;
        }
    }
    return finish(reader, result);
}
