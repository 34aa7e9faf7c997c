#include "formats/tape/check.h"

#include <inttypes.h>

#include "formats/tape/survey.h"

enum { DETAIL_BYTES = 768, ROWS_NAMED = 6, FRAME_BITS = 0x7F };

typedef struct {
    CheckOptions options;
    CheckObserver observer;
    Diag *diag;
    Diag original; // for its listener
    TapeSurvey survey;
    LabelTracker tracker;
    MendOptions mend_options;
    RecordBuffer mended;
    CheckSummary summary;

    CheckedRecord checked;
    LIST(BadRow) bad_rows;
    char detail[DETAIL_BYTES];
    size_t detail_length;
} Checker;

const char *fault_name(Fault fault) {
    static const char *const NAMES[] = {
        [FAULT_NONE] = "ok",         [FAULT_LENGTH] = "length",    [FAULT_PARITY] = "parity",
        [FAULT_DOUBT] = "doubt",     [FAULT_END_WORD] = "endword", [FAULT_ORTHOWORDS] = "ortho",
        [FAULT_FLAGGED] = "flagged", [FAULT_MISSING] = "missing",  [FAULT_REPEATED] = "repeated",
        [FAULT_BANNER] = "banner",   [FAULT_LABEL] = "label",
    };
    return NAMES[fault];
}

// Describing a record.

PRINTF_LIKE(2, 3) static void say(Checker *checker, const char *format, ...) {
    size_t room = DETAIL_BYTES - checker->detail_length;
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(checker->detail + checker->detail_length, room, format, arguments);
    va_end(arguments);
    checker->detail_length += (size_t)length < room ? (size_t)length : room - 1;
}

// Begins the next clause of the detail.
static void add_fault(Checker *checker, Fault fault) {
    Fault *known = &checker->checked.fault;
    if (fault != FAULT_NONE && (*known == FAULT_NONE || fault < *known)) {
        *known = fault;
    }
    if (checker->detail_length > 0) {
        say(checker, "; ");
    }
}

static void list_bad_row(Checker *checker, BadRow row) {
    if (checker->checked.bad_row_count++ < CHECK_MAX_BAD_ROWS) {
        LIST_ADD(&checker->bad_rows, row);
    }
    checker->checked.channels |= row.wrong;
}

// Names the first few listed rows that have bad parity, or that are doubted, of `count` in all.
static void describe_rows(Checker *checker, Fault fault, size_t count, const char *unit) {
    if (count == 0) {
        return;
    }
    add_fault(checker, fault);
    say(checker, "%s %s%s", fault == FAULT_PARITY ? "bad parity in" : "the reader doubts", unit,
        plural(count));
    size_t named = 0;
    for (size_t i = 0; i < checker->bad_rows.count && named < ROWS_NAMED; i++) {
        const BadRow *row = &checker->bad_rows.items[i];
        if (fault == FAULT_PARITY ? row->bad_parity : row->doubted) {
            say(checker, "%s %zu", named++ > 0 ? "," : "", row->number);
        }
    }
    if (named < count) {
        say(checker, " and %zu more", count - named);
    }
}

static void describe_channels(Checker *checker, unsigned channels) {
    say(checker, "channel%s", plural((unsigned)__builtin_popcount(channels)));
    for (unsigned i = 0; i < CHANNELS; i++) {
        if (channels >> i & 1) {
            say(checker, "%s %u", channels & ((1U << i) - 1) ? "," : "", i + 1);
        }
    }
}

// Checks of the record itself.

static void check_frames(Checker *checker, const TapeRecord *record) {
    size_t odd = 0;
    for (size_t i = 0; i < record->rows; i++) {
        odd += (size_t)__builtin_parity(record->bytes[i] & FRAME_BITS);
    }
    ExpectedParity parity = checker->options.parity;
    bool want_odd = parity == EXPECT_MAJORITY ? 2 * odd >= record->rows : parity == EXPECT_ODD;
    size_t bad = want_odd ? record->rows - odd : odd;
    for (size_t i = 0; bad > 0 && i < record->rows; i++) {
        if (__builtin_parity(record->bytes[i] & FRAME_BITS) != want_odd) {
            list_bad_row(checker, (BadRow){.number = i + 1, .bad_parity = true});
        }
    }
    describe_rows(checker, FAULT_PARITY, bad, "frame");
}

// `mended` is NULL, or the record as it should be, row for row.
static void check_rows(Checker *checker, const TapeRecord *record, const TapeRecord *mended) {
    size_t bad_parity = 0;
    size_t doubted = 0;
    for (size_t i = 0; i < record->rows; i++) {
        Row row = record_row(record, i);
        if (row_is_suspect(row)) {
            BadRow bad = {i + 1, !row_parity_is_good(row), (row & ROW_DOUBT) != 0,
                          mended ? (row ^ record_row(mended, i)) & (ROW_DATA | ROW_PARITY) : 0};
            bad_parity += bad.bad_parity;
            doubted += bad.doubted;
            list_bad_row(checker, bad);
        }
    }
    describe_rows(checker, FAULT_PARITY, bad_parity, "row");
    describe_rows(checker, FAULT_DOUBT, doubted, "row");
}

static void check_orthowords(Checker *checker, const TapeRecord *record, const TapeRecord *mended) {
    RowLayout layout = checker->mend_options.layout;
    Syndrome syndrome = record_syndrome(record, layout);
    unsigned seen = end_word_rows_seen(record, layout);
    if (mended && seen < END_WORD_RECOGNISED && record_has_end_word(mended, layout)) {
        syndrome_remove_end_word(&syndrome, record->rows, layout);
    }
    unsigned channels = 0;
    for (size_t i = 0; i < ROW_POSITIONS; i++) {
        channels |= syndrome.at[i];
    }
    checker->checked.syndrome = syndrome;
    checker->checked.channels |= channels;
    TapeRecord body = {.form = record->form, .bytes = record->bytes};
    body.rows = record->rows - ROWS_PER_WORD;
    RowSums sums = sum_rows(&body);
    if (seen >= END_WORD_RECOGNISED && seen < ROWS_PER_WORD && syndrome_is_clear(&sums.syndrome)) {
        add_fault(checker, FAULT_END_WORD);
        say(checker, "the end-of-record word is damaged");
    } else if (channels != 0 ||
               (seen >= END_WORD_RECOGNISED && !syndrome_is_clear(&sums.syndrome))) {
        add_fault(checker, FAULT_ORTHOWORDS);
        say(checker, "the orthowords fail%s", channels ? " in " : "");
        if (channels) {
            describe_channels(checker, channels);
        }
    }
}

static void check_flag(Checker *checker, const TapeRecord *record) {
    if (record->flagged) {
        add_fault(checker, FAULT_FLAGGED);
        say(checker, "flagged as read with an error");
    }
}

// Returns the record whose banner can be believed: this one, its repair, or NULL.
static const TapeRecord *check_honeywell(Checker *checker, const TapeRecord *record) {
    Mend mend = mend_record(record, &checker->mend_options, &checker->mended);
    mend_learn(&checker->mend_options, record, mend, &checker->mended);
    if (mend.outcome == MEND_SOUND) {
        return record;
    }
    const TapeRecord *mended = mend.outcome == MEND_PROVED ? &checker->mended.record : NULL;
    bool whole = rows_make_a_record(record->rows);
    if (!whole) {
        add_fault(checker, FAULT_LENGTH);
        say(checker, "%zu row%s %s", record->rows, record->rows == 1 ? " is" : "s are",
            record->rows % ROWS_PER_WORD ? "not whole words" : "fewer than three words");
    }
    check_rows(checker, record, whole ? mended : NULL);
    if (whole) {
        check_orthowords(checker, record, mended);
    }
    check_flag(checker, record);
    add_fault(checker, FAULT_NONE);
    if (mended) {
        checker->checked.mendable = true;
        say(checker, "mendable");
    } else {
        say(checker, "not mendable: %s", mend.reason);
    }
    return mended ? mended : checker->checked.fault == FAULT_FLAGGED ? record : NULL;
}

static void check_foreign(Checker *checker, const TapeRecord *record) {
    if (record->form == ROWS_7_TRACK) {
        check_frames(checker, record);
    } else if (record->form == ROWS_9_BIT && sum_rows(record).suspect) {
        check_rows(checker, record, NULL);
    }
    check_flag(checker, record);
}

// Checks of its place on the tape.

static void check_order(Checker *checker, const TapeRecord *record, RecordTrust trust) {
    static const Fault FAULTS[] = {[ORDER_MISSING] = FAULT_MISSING,
                                   [ORDER_REPEATED] = FAULT_REPEATED,
                                   [ORDER_BANNER] = FAULT_BANNER,
                                   [ORDER_LABEL] = FAULT_LABEL};
    LabelTracker *tracker = &checker->tracker;
    TrackedRecord tracked = label_track(tracker, record, trust);
    CheckedRecord *checked = &checker->checked;
    checked->role = tracked.role;
    checked->file = tracked.file;
    checked->opens_file = tracked.opens_file;
    if (tracked.role == ROLE_TAPE_LABEL || tracked.role == ROLE_BEGIN_FILE) {
        checked->name = (tracked.opens_file ? &tracker->file_name : &tracker->reel_name)->text;
    }
    if (tracked.fault != ORDER_KEPT) {
        add_fault(checker, FAULTS[tracked.fault]);
        say(checker, "%s", tracker->complaint);
        checker->summary.missing += tracked.missing;
    }
}

static bool is_plainly_label(const TapeRecord *record, RowLayout layout) {
    return record_is_tape_label(record, layout) &&
           banner_has_bypass(record_word(record, 0, layout));
}

// Orthowords hold in either layout, so the wrong one shows only in the labels, if at all.
static void suggest_layout(Checker *checker, const TapeRecord *first) {
    bool straight = checker->tracker.layout == LAYOUT_STRAIGHT;
    RowLayout other = straight ? LAYOUT_INTERLEAVED : LAYOUT_STRAIGHT;
    if (is_plainly_label(first, other) && !is_plainly_label(first, checker->tracker.layout)) {
        diag_note(checker->diag, record_place(first), "this is a tape label with --layout %s",
                  straight ? "interleaved" : "straight");
    }
}

static void check_data(Checker *checker, const TapeRecord *record) {
    CheckedRecord *checked = &checker->checked;
    const TapeRecord *believed = NULL;
    RecordTrust trust = RECORD_FOREIGN;
    if (checker->survey.honeywell) {
        believed = check_honeywell(checker, record);
        trust = believed ? RECORD_TRUSTED : RECORD_DAMAGED;
    } else {
        checked->foreign = true;
        check_foreign(checker, record);
    }
    checked->damaged = checked->fault != FAULT_NONE;
    check_order(checker, believed ? believed : record, trust);
    uint64_t length = checker->options.record_length;
    if (length != 0 && record->rows != length && checked->role == ROLE_CONTENT) {
        add_fault(checker, FAULT_LENGTH);
        say(checker, "%zu row%s where %" PRIu64 " %s expected", record->rows, plural(record->rows),
            length, length == 1 ? "is" : "are");
    }
    if (checker->summary.records == 0) {
        suggest_layout(checker, record);
    }
}

static void tally(CheckSummary *summary, const CheckedRecord *checked) {
    summary->marks += checked->role == ROLE_MARK;
    summary->records += checked->role != ROLE_MARK;
    summary->rows += checked->record->rows;
    if (checked->fault != FAULT_NONE) {
        summary->faulty++;
        summary->damaged += checked->damaged;
        summary->mendable += checked->mendable;
        for (unsigned i = 0; i < CHANNELS; i++) {
            summary->by_channel[i] += checked->channels >> i & 1;
        }
    }
}

static bool check_record(Checker *checker, const TapeRecord *record) {
    CheckedRecord *checked = &checker->checked;
    *checked = (CheckedRecord){.record = record, .detail = checker->detail};
    checker->detail[0] = '\0';
    checker->detail_length = checker->bad_rows.count = 0;
    if (record->kind == TAPE_MARK) {
        check_order(checker, record, RECORD_FOREIGN);
    } else {
        check_data(checker, record);
    }
    checked->bad_rows = checker->bad_rows.items;
    checked->bad_rows_listed = checker->bad_rows.count;
    tally(&checker->summary, checked);
    return !checker->observer.record ||
           checker->observer.record(checker->observer.context, checked);
}

// Containers report broken framing to the Diag. It is counted and shown to the observer on its way.
static void overhear(void *context, Status severity, Place place, const char *message) {
    Checker *checker = context;
    checker->summary.findings += severity != STATUS_CLEAN;
    if (checker->observer.notice) {
        checker->observer.notice(checker->observer.context, severity, place, message);
    }
    Diag *diag = checker->diag;
    diag->listener = checker->original.listener;
    diag->listener_context = checker->original.listener_context;
    diag_report(diag, severity, place, "%s", message);
    diag->listener = overhear;
    diag->listener_context = checker;
}

CheckSummary tape_check(TapeReader *tape, const CheckOptions *options,
                        const CheckObserver *observer) {
    Diag *diag = tape->diag;
    Checker checker = {.options = options ? *options : (CheckOptions){0},
                       .observer = observer ? *observer : (CheckObserver){0},
                       .diag = diag,
                       .original = *diag,
                       .tracker.layout = tape->options.layout,
                       .mend_options.layout = tape->options.layout};
    diag->listener = overhear;
    diag->listener_context = &checker;

    survey_begin(&checker.survey, tape, checker.options.insist);
    TapeRecord record;
    ReadResult result = READ_OK;
    do {
        result = survey_read(&checker.survey, &record);
    } while (result == READ_OK && check_record(&checker, &record));
    const char *unfinished = result == READ_END ? label_track_end(&checker.tracker) : NULL;
    if (unfinished) {
        diag_finding(diag, at_offset(tape->input->name, tape->input->offset), "%s", unfinished);
    }

    diag->listener = checker.original.listener;
    diag->listener_context = checker.original.listener_context;
    CheckSummary summary = checker.summary;
    summary.honeywell = checker.survey.honeywell;
    summary.labelled = checker.tracker.labelled;
    summary.reel_name = checker.tracker.reel_name;
    summary.files = checker.tracker.files;
    summary.complete = result == READ_END;
    if (summary.faulty > 0) {
        diag_raise(diag, STATUS_FINDING);
    }
    survey_end(&checker.survey);
    record_buffer_free(&checker.mended);
    free(checker.bad_rows.items);
    return summary;
}

char *check_verdict(const CheckSummary *summary) {
    if (check_is_sound(summary)) {
        return copy_string("sound");
    }
    Diag diag = {0};
    Output *text = output_to_memory(&diag);
    if (summary->damaged > 0) {
        output_printf(text, ", %" PRIu64 " damaged record%s (%" PRIu64 " mendable)",
                      summary->damaged, plural(summary->damaged), summary->mendable);
    }
    uint64_t others = summary->faulty - summary->damaged;
    if (others > 0) {
        output_printf(text, ", %" PRIu64 " fault%s of order, label or length", others,
                      plural(others));
    }
    if (summary->missing > 0) {
        output_printf(text, ", %" PRIu64 " record%s missing", summary->missing,
                      plural(summary->missing));
    }
    if (!summary->complete) {
        output_string(text, ", the image cannot be read to its end");
    } else if (summary->findings > 0) {
        output_printf(text, ", %" PRIu64 " fault%s of the tape as a whole", summary->findings,
                      plural(summary->findings));
    }
    char *verdict = copy_string(output_contents(text, NULL) + strlen(", "));
    output_close(text);
    return verdict;
}
