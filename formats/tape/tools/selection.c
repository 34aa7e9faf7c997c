#include "formats/tape/tools/selection.h"

#include "formats/tape/tools/file_reader.h"
#include "formats/tape/tools/word_options.h"

enum { REMEMBERED_FILES = 64 };

bool selection_is_by_record(const Selection *selection) {
    return selection->ranges.count > 0 || selection->keys.count > 0 || selection->start_key ||
           selection->stop_key;
}

bool selection_has_text(const Selection *selection) {
    bool found = pattern_is_text(selection->start_key) || pattern_is_text(selection->stop_key);
    for (size_t i = 0; !found && i < selection->keys.count; i++) {
        found = pattern_is_text(selection->keys.items[i]);
    }
    return found;
}

bool selection_add_ranges(Selection *selection, const char *text) {
    do {
        RecordRange range = {1, UINT64_MAX};
        bool has_first = scan_number(&text, 10, &range.first);
        range.first = has_first ? range.first : 1;
        if (*text == '-') {
            uint64_t last = 0;
            text++;
            range.last = scan_number(&text, 10, &last) ? last : UINT64_MAX;
        } else {
            range.last = has_first ? range.first : 0;
        }
        if (range.first == 0 || range.first > range.last || (*text != ',' && *text != '\0')) {
            return false;
        }
        LIST_ADD(&selection->ranges, range);
    } while (*text++ == ',');
    return true;
}

void selection_report(const Selection *selection, Diag *diag) {
    for (size_t i = 0; i < selection->files.count && i < REMEMBERED_FILES; i++) {
        if (!(selection->files_found >> i & 1)) {
            diag_trouble(diag, NOWHERE, "there is no file %s; `tapedump --list` names the files",
                         selection->files.items[i]);
        }
    }
    if (!selection->chose_any && selection_is_by_record(selection) && !diag_in_trouble(diag)) {
        diag_finding(diag, NOWHERE, "no record meets the conditions");
    }
}

void selection_free(Selection *selection) {
    free(selection->files.items);
    free(selection->ranges.items);
    free(selection->keys.items);
}

static bool suits_ebcdic(const TapeSurvey *survey) {
    return !survey->honeywell && row_data_mask(survey->tape->style.container->form) == ROW_DATA;
}

bool selector_begin(TapeSelector *selector, TapeReader *tape, Selection *selection) {
    *selector = (TapeSelector){
        .selection = selection,
        .tracker.layout = tape->options.layout,
        .code = selection->code ? selection->code : usual_tape_code(tape->style.container->form),
        .rows = {selection->code, selection->ebcdic},
        .stage = selection->start_key ? BEFORE_START : BETWEEN_KEYS};
    for (size_t i = 0; i < selection->keys.count; i++) {
        LIST_ADD(&selector->keys, (Pattern){0});
        pattern_parse(&selector->keys.items[i], selection->keys.items[i], selector->code);
    }
    if (selection->start_key) {
        pattern_parse(&selector->start, selection->start_key, selector->code);
    }
    if (selection->stop_key) {
        pattern_parse(&selector->stop, selection->stop_key, selector->code);
    }
    survey_begin(&selector->survey, tape, selection->insist);
    return tape_suits_word_options(&selector->survey, selection->insist) &&
           (!selection->ebcdic || suits_ebcdic(&selector->survey) ||
            tape_decline_option(tape, "ebcdic", "this tape has six-bit characters"));
}

void selector_end(TapeSelector *selector) {
    survey_end(&selector->survey);
    record_buffer_free(&selector->mended);
    free(selector->keys.items);
}

static void track(TapeSelector *selector, SelectedRecord *selected) {
    const TapeRecord *record = &selected->record;
    LabelTracker *tracker = &selector->tracker;
    if (record->kind == TAPE_DATA && selector->survey.honeywell) {
        selected->fault = record_fault(record, tracker->layout);
        selected->tracked =
            label_track_mended(tracker, record, selected->fault != NULL, &selector->mended);
    } else {
        selected->fault = record->flagged ? "an error flag" : NULL;
        selected->tracked = label_track(tracker, record, RECORD_FOREIGN);
    }
    if (record->kind == TAPE_MARK) {
        selected->tracked.file = selector->last_file;
    }
    selector->last_file = selected->tracked.file;
}

static bool is_in_files(TapeSelector *selector, const TrackedRecord *tracked) {
    Selection *selection = selector->selection;
    selector->file_named = selector->file_named && !tracked->opens_file;
    for (size_t i = 0; tracked->opens_file && i < selection->files.count; i++) {
        if (tape_file_is(selection->files.items[i], tracked->file,
                         selector->tracker.file_name.text)) {
            selector->file_named = true;
            selection->files_found |= i < REMEMBERED_FILES ? UINT64_C(1) << i : 0;
        }
    }
    return selection->files.count == 0 || (selector->file_named && tracked->file != 0);
}

static bool is_in_ranges(const Selection *selection, uint64_t index) {
    bool within = selection->ranges.count == 0;
    for (size_t i = 0; !within && i < selection->ranges.count; i++) {
        within =
            index >= selection->ranges.items[i].first && index <= selection->ranges.items[i].last;
    }
    return within;
}

static bool holds(const TapeSelector *selector, const TapeRecord *record, const Pattern *key) {
    if (record->kind != TAPE_DATA) {
        return false;
    }
    return selector->survey.honeywell && row_data_mask(record->form) == ROW_DATA
               ? pattern_in_words(key, record, selector->tracker.layout)
               : pattern_in_rows(key, record, selector->rows);
}

static bool meets_keys(TapeSelector *selector, const TapeRecord *record) {
    if (selector->stage == BEFORE_START && holds(selector, record, &selector->start)) {
        selector->stage = BETWEEN_KEYS;
    }
    if (selector->stage != BETWEEN_KEYS) {
        return false;
    }
    if (selector->selection->stop_key && holds(selector, record, &selector->stop)) {
        selector->stage = AFTER_STOP;
    }
    bool found = selector->keys.count == 0;
    for (size_t i = 0; !found && i < selector->keys.count; i++) {
        found = holds(selector, record, &selector->keys.items[i]);
    }
    return found;
}

ReadResult selector_read(TapeSelector *selector, SelectedRecord *selected) {
    Selection *selection = selector->selection;
    ReadResult result = survey_read(&selector->survey, &selected->record);
    if (result != READ_OK) {
        return result;
    }
    selected->fault = NULL;
    track(selector, selected);
    bool in_files = is_in_files(selector, &selected->tracked);
    bool meets = in_files && is_in_ranges(selection, selected->record.index) &&
                 meets_keys(selector, &selected->record);
    selected->chosen = meets != selection->invert;
    selected->file_chosen =
        selection->invert ? !in_files || selection_is_by_record(selection) : in_files;
    selection->chose_any = selection->chose_any || selected->chosen;
    return READ_OK;
}
