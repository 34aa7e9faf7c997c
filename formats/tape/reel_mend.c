#include "formats/tape/reel_mend.h"

#include "formats/tape/label_tracker.h"
#include "formats/tape/reads/align.h"
#include "formats/tape/survey.h"

typedef struct {
    TapeSurvey survey;
    MendOptions options;
    LabelTracker tracker;
    Copy *ahead;    // its count may show that of a damaged record before it
    int last_count; // of the record before, or NO_COUNT
} Read;

typedef struct {
    Read reads[MAX_READS];
    size_t count;
    TapeWriter *writer;
    MendObserver observer;
    MendOptions options;
    LabelTracker tracker; // of the output
    bool was_loose;
    RecordBuffer combined, narrowed;
    MendSummary summary;
} Mender;

// Reading.

// One read may be too damaged to be known for Honeywell's by itself.
static bool is_honeywell(const Mender *mender) {
    bool honeywell = false;
    for (size_t i = 0; i < mender->count; i++) {
        honeywell |= mender->reads[i].survey.honeywell;
    }
    return honeywell;
}

static RecordTrust trust_in(bool honeywell, bool whole) {
    return !honeywell ? RECORD_FOREIGN : whole ? RECORD_TRUSTED : RECORD_DAMAGED;
}

static int claimed_count(const Copy *copy, RowLayout layout) {
    const TapeRecord *record = copy_best(copy);
    return record_word_count(record) > 0 ? (int)banner_count(record_word(record, 0, layout))
                                         : NO_COUNT;
}

static bool follows(int count, int next) {
    return count != NO_COUNT && next != NO_COUNT &&
           record_count_follows((unsigned)count, (unsigned)next);
}

// A damaged record has the count that it claims if that fits between its neighbours, or else the
// only one that does.
static int infer_count(int before, int claimed, int after) {
    bool bounded = before != NO_COUNT && after != NO_COUNT;
    if (follows(before, claimed) || (bounded && before < claimed && claimed < after)) {
        return claimed;
    }
    if (bounded && follows(before + 1, after)) {
        return before + 1;
    }
    return bounded && follows(before, after - 1) ? after - 1 : NO_COUNT;
}

static void track_copy(Read *read, Copy *copy) {
    bool whole = copy_is_whole(copy);
    TrackedRecord tracked =
        label_track(&read->tracker, copy_best(copy), trust_in(copy->honeywell, whole));
    copy->labelled = tracked.counted || tracked.role == ROLE_TAPE_LABEL;
    if (tracked.counted && whole && tracked.fault != ORDER_REPEATED) {
        int count = claimed_count(copy, read->options.layout);
        copy->count = count != 0 ? count : NO_COUNT;
    }
}

static Copy *read_copy(Mender *mender, unsigned number) {
    Read *read = &mender->reads[number];
    TapeRecord record;
    if (survey_read(&read->survey, &record) != READ_OK) {
        return NULL;
    }
    bool honeywell = is_honeywell(mender);
    Copy *copy = mender->count == 1 ? copy_borrow(&record, honeywell, &read->options)
                                    : copy_new(number, &record, honeywell, &read->options);
    if (record.kind != TAPE_EXTRA) {
        track_copy(read, copy);
    }
    return copy;
}

static Copy *next_copy(void *context, unsigned number) {
    Mender *mender = context;
    Read *read = &mender->reads[number];
    Copy *copy = read->ahead ? read->ahead : read_copy(mender, number);
    read->ahead = NULL;
    if (copy && mender->count > 1 && copy->labelled && !copy_is_whole(copy)) {
        read->ahead = read_copy(mender, number);
        copy->count = infer_count(read->last_count, claimed_count(copy, read->options.layout),
                                  read->ahead ? read->ahead->count : NO_COUNT);
    }
    read->last_count = copy ? copy->count : NO_COUNT;
    return copy;
}

// Writing.

// A repair does not give parity to an image that had none.
static TapeRecord in_form_of(const TapeRecord *model, const TapeRecord *record,
                             RecordBuffer *buffer) {
    TapeRecord result = *model;
    result.rows = record->rows;
    result.bytes = record->bytes;
    if (model->form != record->form) {
        uint8_t *bytes = record_buffer_prepare(buffer, model->form, record->rows);
        for (size_t i = 0; i < record->rows; i++) {
            bytes[i] = record_byte(record, i);
        }
        result.bytes = bytes;
    }
    return result;
}

static void watch_order(Mender *mender, const CopyGroup *group, const TapeRecord *record) {
    Diag *diag = mender->writer->diag;
    if (group->loose && !mender->was_loose) {
        diag_finding(diag, record_place(record),
                     "the reads have different records here; all are kept, in an unknown order");
    }
    mender->was_loose = group->loose;
    RecordTrust trust = trust_in(group->copies[0]->honeywell, !record->flagged);
    TrackedRecord tracked = label_track(&mender->tracker, record, trust);
    if (tracked.fault == ORDER_MISSING || tracked.fault == ORDER_REPEATED) {
        diag_finding(diag, record_place(record), "%s", mender->tracker.complaint);
    }
}

static bool write_group(Mender *mender, const CopyGroup *group) {
    const Copy *first = group->copies[0];
    if (first->record.kind != TAPE_DATA) {
        if (first->record.kind == TAPE_MARK) {
            watch_order(mender, group, &first->record);
        }
        return tape_write(mender->writer, &first->record);
    }
    mender->options.profile = mender->reads[first->read].options.profile;
    Resolution resolution = resolve_copies(group, &mender->options, &mender->combined);
    MendOutcome outcome = resolution.mend.outcome;
    const Copy *source = resolution.taken ? resolution.taken : first;
    TapeRecord record = in_form_of(&source->record, resolution.record, &mender->narrowed);
    record.flagged = outcome == MEND_GUESSED || outcome == MEND_REFUSED;
    mender->summary.by_outcome[outcome]++;
    if (record.flagged) {
        diag_raise(mender->writer->diag, STATUS_FINDING);
    }
    if (outcome != MEND_SOUND && mender->observer.record) {
        mender->observer.record(mender->observer.context,
                                &(MendedRecord){mender->writer->count + 1, group, resolution});
    }
    watch_order(mender, group, &record);
    return tape_write(mender->writer, &record);
}

MendSummary reel_mend(TapeReader *const *readers, size_t count, TapeWriter *writer,
                      const ReelOptions *options, MendObserver observer) {
    Mender mender = {.count = count,
                     .writer = writer,
                     .observer = observer,
                     .options = options->mend,
                     .tracker.layout = options->mend.layout};
    for (size_t i = 0; i < count; i++) {
        Read *read = &mender.reads[i];
        *read = (Read){.options = options->mend,
                       .tracker.layout = options->mend.layout,
                       .last_count = NO_COUNT};
        survey_begin(&read->survey, readers[i], options->insist);
    }
    bool honeywell = is_honeywell(&mender);
    for (size_t i = 0; i < count; i++) {
        mender.reads[i].survey.honeywell = honeywell;
        survey_learn(&mender.reads[i].survey);
        mender.reads[i].options.profile = mender.reads[i].survey.profile;
    }
    if (!honeywell) {
        diag_note(writer->diag, at_file(readers[0]->input->name),
                  "not a Honeywell tape, so only parity and error flags tell what is sound; "
                  "--ortho insists on orthowords");
    }

    Aligner *aligner = aligner_new(count, next_copy, &mender);
    CopyGroup group;
    for (bool writing = true; writing && aligner_next(aligner, &group);) {
        writing = write_group(&mender, &group);
        copy_group_free(&group);
    }
    aligner_free(aligner);
    for (size_t i = 0; i < count; i++) {
        copy_free(mender.reads[i].ahead);
        survey_end(&mender.reads[i].survey);
    }
    record_buffer_free(&mender.combined);
    record_buffer_free(&mender.narrowed);
    return mender.summary;
}
