#include "formats/tape/tools/reel_mend.h"

#include "formats/tape/mend/mark.h"
#include "formats/tape/mend/reads/align.h"
#include "formats/tape/mend/reads/audit.h"
#include "formats/tape/mend/reads/gaps.h"
#include "formats/tape/tools/check.h"

typedef struct {
    TapeSurvey survey;
    MendOptions options;
    GapMender gaps;
    LabelTracker tracker;
    Copy *ahead;    // its count may show that of a damaged record before it
    int last_count; // of the record before, or NO_COUNT
} Read;

typedef struct {
    Read reads[MAX_READS];
    size_t count;
    TapeWriter *writer;
    MendObserver observer;
    bool quiet;
    Checker *checker; // of the output
    MergeAudit audit;
    RecordBuffer combined, narrowed, marked;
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
    read->survey.honeywell = is_honeywell(mender);
    Copy *copy = gaps_next(&read->gaps);
    if (!copy) {
        return NULL;
    }
    if (mender->count > 1) {
        copy = copy_keep(copy, read->options.layout);
        copy->read = number;
    }
    if (mender->count > 1 && copy->record.kind != TAPE_EXTRA) {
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

static void mark_repair(Mender *mender, const Copy *first, const Copy *source, TapeRecord *record) {
    mark_changes(&first->record, record, &mender->marked);
    seam_mark(&source->seam, &mender->marked);
    record->form = ROWS_9_BIT;
    record->bytes = mender->marked.bytes;
}

// Tells what a check of the output would find, beyond the damage that the observer has been told.
static void check_output(Mender *mender, const Copy *source, const TapeRecord *record) {
    RecordNature nature = !source->honeywell ? survey_nature(&mender->reads[source->read].survey)
                          : record->flagged  ? NATURE_HONEYWELL
                                             : NATURE_SOUND;
    const CheckedRecord *checked =
        checker_record(mender->checker, record, nature, source->suspicion);
    bool faulty = checked->fault != FAULT_NONE;
    if (!record->flagged && (faulty || checked->suspicion != SUSPICION_NONE)) {
        diag_report(mender->writer->diag, faulty ? STATUS_FINDING : STATUS_CLEAN,
                    record_place(record), "%s", checked->detail);
    }
}

static bool write_record(Mender *mender, const CopyGroup *group, const Copy *source,
                         const TapeRecord *record) {
    if (mender->count > 1) {
        audit_group(&mender->audit, group, record);
    }
    check_output(mender, source, record);
    return tape_write(mender->writer, record);
}

static bool write_data(Mender *mender, const CopyGroup *group) {
    const Copy *first = group->copies[0];
    Resolution resolution =
        resolve_copies(group, &mender->reads[first->read].options, &mender->combined);
    const Copy *source = resolution.taken ? resolution.taken : first;
    TapeRecord record = in_form_of(&source->record, resolution.record, &mender->narrowed);
    record.flagged =
        resolution.mend.outcome == MEND_GUESSED || resolution.mend.outcome == MEND_REFUSED;
    if (!record.flagged && resolution.taken == first && first->seam.method != MEND_BY_NOTHING) {
        resolution.mend.outcome = MEND_PROVED;
        resolution.mend.method = first->seam.method;
    }
    bool changed =
        resolution.mend.outcome == MEND_PROVED || resolution.mend.outcome == MEND_GUESSED;
    if (changed && source->honeywell && mender->reads[0].options.mark) {
        mark_repair(mender, first, source, &record);
    }
    mender->summary.by_outcome[resolution.mend.outcome]++;
    if (record.flagged) {
        diag_raise(mender->writer->diag, STATUS_FINDING);
    }
    if (resolution.mend.outcome != MEND_SOUND && mender->observer.record) {
        mender->observer.record(mender->observer.context,
                                &(MendedRecord){mender->writer->count + 1, group, resolution});
    }
    return write_record(mender, group, source, &record);
}

static bool write_group(Mender *mender, const CopyGroup *group) {
    const Copy *first = group->copies[0];
    if (first->record.kind != TAPE_DATA) {
        return first->record.kind == TAPE_MARK ? write_record(mender, group, first, &first->record)
                                               : tape_write(mender->writer, &first->record);
    }
    if (mender->count == 1 || !audit_is_repeat(&mender->audit, group)) {
        return write_data(mender, group);
    }
    if (!mender->quiet) {
        diag_note(mender->writer->diag, record_place(&first->record),
                  "its record count shows that it was read twice; it is written once");
    }
    return true;
}

// The whole reel.

static void begin_reads(Mender *mender, TapeReader *const *readers, const ReelOptions *options) {
    for (size_t i = 0; i < mender->count; i++) {
        Read *read = &mender->reads[i];
        *read = (Read){.options = options->mend,
                       .gaps = {.survey = &read->survey, .options = &read->options},
                       .tracker.layout = options->mend.layout,
                       .last_count = NO_COUNT};
        survey_begin(&read->survey, readers[i], options->insist);
    }
    bool honeywell = is_honeywell(mender);
    for (size_t i = 0; i < mender->count; i++) {
        Read *read = &mender->reads[i];
        read->survey.honeywell = honeywell;
        survey_learn(&read->survey);
        read->options.profile = read->survey.profile;
    }
    if (!honeywell) {
        diag_note(mender->writer->diag, at_file(readers[0]->input->name),
                  "not a Honeywell tape, so only parity and error flags tell what is sound; "
                  "--ortho insists on orthowords");
    }
}

static bool labels_differ(Mender *mender) {
    const Copy *known = NULL;
    for (unsigned i = 0; i < mender->count && mender->count > 1; i++) {
        RowLayout layout = mender->reads[i].options.layout;
        const Copy *copy = mender->reads[i].ahead = read_copy(mender, i);
        if (!copy || !copy->labelled || !copy_is_whole(copy) ||
            !record_is_tape_label(copy_best(copy), layout)) {
            continue;
        }
        if (known && !same_data(copy_best(known), copy_best(copy))) {
            WordText first = word_text(record_word(copy_best(known), 1, layout));
            WordText name = word_text(record_word(copy_best(copy), 1, layout));
            diag_trouble(mender->writer->diag, record_place(&copy->record),
                         "its tape label (%s) differs from that of %s (%s); only reads of one reel "
                         "can be merged",
                         name.text, known->record.file, first.text);
            return true;
        }
        known = copy;
    }
    return false;
}

// Returns whether all was written.
static bool merge(Mender *mender) {
    Aligner *aligner = aligner_new(mender->count, next_copy, mender);
    bool writing = true;
    CopyGroup group;
    while (writing && aligner_next(aligner, &group)) {
        writing = write_group(mender, &group);
        copy_group_free(&group);
    }
    aligner_free(aligner);
    unsigned stranger = writing ? audit_end(&mender->audit) : 0;
    if (stranger > 0) {
        diag_trouble(mender->writer->diag,
                     at_file(mender->reads[stranger].survey.tape->input->name),
                     "it has next to nothing in common with the first read; only reads of one reel "
                     "can be merged");
    }
    return writing && stranger == 0;
}

MendSummary reel_mend(TapeReader *const *readers, size_t count, TapeWriter *writer,
                      const ReelOptions *options, MendObserver observer) {
    RowLayout layout = options->mend.layout;
    Mender mender = {.count = count,
                     .writer = writer,
                     .observer = observer,
                     .quiet = options->quiet,
                     .audit = {.diag = writer->diag, .reads = count, .layout = layout}};
    begin_reads(&mender, readers, options);
    CheckOptions check = {.profile = mender.reads[0].survey.profile,
                          .recording = &mender.reads[0].survey.recording};
    mender.checker = checker_new(&check, layout, NULL, writer->diag);
    bool complete = !labels_differ(&mender) && merge(&mender);
    checker_end(mender.checker, at_file(readers[0]->input->name), complete);
    for (size_t i = 0; i < count; i++) {
        copy_free(mender.reads[i].ahead);
        gaps_end(&mender.reads[i].gaps);
        survey_end(&mender.reads[i].survey);
    }
    record_buffer_free(&mender.combined);
    record_buffer_free(&mender.narrowed);
    record_buffer_free(&mender.marked);
    return mender.summary;
}
