#include "formats/tape/mend/survey.h"

#include "formats/tape/damage.h"
#include "formats/tape/label.h"
#include "formats/tape/mend/mend.h"
#include "formats/tape/row_sums.h"

enum {
    // With parity intact, so many records without a trace of orthowords never had any.
    RECORDS_TO_DISOWN_HTAP = 8,
    BLOCKS_TO_GUESS_BY = 16,
};

bool record_shows_honeywell(const TapeRecord *record, RowLayout layout) {
    if (record_has_honeywell_traces(record, layout)) {
        return true;
    }
    if (!could_be_honeywell(record) || rows_make_a_record(record->rows)) {
        return false;
    }
    RecordBuffer mended = {0};
    Mend mend = mend_record(record, &(MendOptions){.layout = layout, .guess = true}, &mended);
    record_buffer_free(&mended);
    return mend.outcome != MEND_REFUSED;
}

// The record that would pass the limits stays in the reader's buffer, and ends the reading ahead.
static bool read_ahead(TapeSurvey *survey) {
    if (survey->holds_last || tape_read(survey->tape, &survey->last) != READ_OK) {
        return false;
    }
    survey->bytes += record_size(&survey->last);
    survey->holds_last =
        survey->bytes > SURVEY_MAX_BYTES || survey->ahead.count == SURVEY_MAX_RECORDS;
    if (!survey->holds_last) {
        LIST_ADD(&survey->ahead, (RecordBuffer){0});
        record_buffer_copy(&survey->ahead.items[survey->ahead.count - 1], &survey->last);
    }
    return true;
}

static void settle_unlabelled(TapeSurvey *survey) {
    Recording *recording = &survey->recording;
    bool six_bits = survey->frames || row_data_mask(survey->last.form) != ROW_DATA;
    recording->packing = six_bits ? PACKING_FRAMES : PACKING_BYTES;
    for (size_t i = 0; i < survey->ahead.count && i < BLOCKS_TO_GUESS_BY && !recording->code; i++) {
        recording->code = guess_code(&survey->ahead.items[i].record, survey->frames);
    }
}

static bool is_unlabelled(const TapeSurvey *survey) {
    return survey->recording.convention == &CONVENTION_UNLABELLED;
}

void survey_begin(TapeSurvey *survey, TapeReader *tape, bool insist) {
    *survey = (TapeSurvey){
        .tape = tape, .honeywell = insist, .recording.convention = &CONVENTION_UNLABELLED};
    const TapeRecord *record = &survey->last;
    size_t records = 0;
    bool native = false;
    while (!survey->honeywell && read_ahead(survey)) {
        if (is_unlabelled(survey) &&
            !(records < CONVENTION_REACH && recognise_convention(record, &survey->recording))) {
            survey->honeywell = record_shows_honeywell(record, tape->options.layout);
        }
        if (survey->tally.bits <= FRAME_BITS) {
            frame_tally_add(&survey->tally, record);
        }
        records += record->kind == TAPE_DATA;
        native |= record->form == ROWS_9_BIT &&
                  record_word_count(record) >= H400_MIN_RECORD_WORDS &&
                  (record->rows + 1) % ROWS_PER_WORD <= 2;
    }
    survey->honeywell |= native && records < RECORDS_TO_DISOWN_HTAP && is_unlabelled(survey);
    survey->frames = !survey->honeywell && frame_tally_shows_parity(&survey->tally);
    survey->has_record = records > 0;
    survey->recording.frames = survey->frames;
    if (survey->honeywell) {
        survey->recording = honeywell_recording();
    } else if (is_unlabelled(survey)) {
        settle_unlabelled(survey);
    }
}

const char *survey_insist_on_frames(TapeSurvey *survey) {
    if (survey->honeywell) {
        return "this is a Honeywell tape, not one of seven tracks";
    }
    if (survey->tally.bits > FRAME_BITS) {
        return "these rows have eight bits, and are no seven-track frames";
    }
    if (survey->tally.bits <= FRAME_DATA && survey->tally.dissenting > 0) {
        return "this image keeps no parity bits";
    }
    survey->frames = true;
    return NULL;
}

void survey_learn(TapeSurvey *survey) {
    survey->profile = profile_new(survey->tape->options.layout);
    while (read_ahead(survey)) {
    }
    for (size_t i = 0; survey->honeywell && i < survey->ahead.count; i++) {
        profile_learn(survey->profile, &survey->ahead.items[i].record);
    }
}

static ReadResult next_record(TapeSurvey *survey, TapeRecord *record) {
    if (survey->next < survey->ahead.count) {
        *record = survey->ahead.items[survey->next++].record;
        return READ_OK;
    }
    if (survey->holds_last) {
        survey->holds_last = false;
        *record = survey->last;
        return READ_OK;
    }
    ReadResult result = tape_read(survey->tape, record);
    if (result == READ_OK && !survey->honeywell && is_unlabelled(survey) &&
        rows_make_a_record(record->rows) && !record_fault(record, survey->tape->options.layout) &&
        could_be_honeywell(record)) {
        survey->honeywell = true;
        diag_finding(survey->tape->diag, record_place(record),
                     "this is a Honeywell record, but none before it has orthowords that hold; "
                     "--ortho examines those too");
    }
    if (result == READ_OK && survey->honeywell && survey->profile) {
        profile_learn(survey->profile, record);
    }
    return result;
}

// The record after `current`, or NULL. It may move `current` out of the reader's buffer.
static const TapeRecord *peek(TapeSurvey *survey, TapeRecord *current) {
    if (survey->next < survey->ahead.count) {
        return &survey->ahead.items[survey->next].record;
    }
    if (!survey->holds_last) {
        record_buffer_copy(&survey->held, current);
        *current = survey->held.record;
        survey->holds_last = tape_read(survey->tape, &survey->last) == READ_OK;
    }
    return survey->holds_last ? &survey->last : NULL;
}

// One that has lost rows may have been of any length.
static bool may_be_usual(const ReelProfile *profile, size_t rows) {
    return rows == profile->usual_rows || rows % ROWS_PER_WORD != 0;
}

// A file's short last block, or the first record of another kind, is no suspect.
static Suspicion suspect(TapeSurvey *survey, TapeRecord *record) {
    const ReelProfile *profile = survey->profile;
    if (length_is_odd(profile, record->rows) && may_be_usual(profile, survey->previous_rows)) {
        const TapeRecord *next = peek(survey, record);
        if (next && may_be_usual(profile, next->rows)) {
            return suspect_length(record, profile);
        }
    }
    return suspect_dropout(record, profile);
}

ReadResult survey_read(TapeSurvey *survey, TapeRecord *record) {
    ReadResult result = next_record(survey, record);
    survey->suspicion = (Suspicion){SUSPICION_NONE, NULL};
    if (result == READ_OK && survey->honeywell && survey->profile && record->kind == TAPE_DATA) {
        survey->suspicion = suspect(survey, record);
    }
    survey->previous_rows = result == READ_OK ? record->rows : 0;
    return result;
}

void survey_end(TapeSurvey *survey) {
    for (size_t i = 0; i < survey->ahead.count; i++) {
        record_buffer_free(&survey->ahead.items[i]);
    }
    free(survey->ahead.items);
    record_buffer_free(&survey->held);
    profile_free(survey->profile);
}
