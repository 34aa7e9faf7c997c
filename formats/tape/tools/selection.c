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

// Returns as tape_decline_option.
static bool choose_packing(TapeSelector *selector) {
    const Selection *selection = selector->selection;
    TapeReader *tape = selector->survey.tape;
    Recording recording = selector->survey.recording;
    const char *obstacle = NULL;
    if (selection->has_packing) {
        obstacle = recording_repack(&recording, selection->packing);
    } else if (selection->ge_words) {
        recording_repack(&recording, PACKING_STREAM); // unless the tape shows another
    }
    selector->packing = recording.packing;
    selector->ge_words =
        recording.convention->has_ge_words || (selection->ge_words && !selector->survey.honeywell);
    volume_begin(&selector->volume, recording, tape->options.layout);
    return !obstacle || tape_decline_option(tape, "packing", obstacle);
}

// Nothing on a tape tells BCD's two sets of signs apart. Dumps and keys have the commercial one.
static const TapeCode *with_commercial_signs(const TapeCode *code) {
    return code == tape_code_named("bcd") ? tape_code_named("bcd-commercial") : code;
}

static bool choose_code(TapeSelector *selector) {
    const TapeCode *wanted = selector->selection->code;
    const Recording *recording = &selector->volume.recording;
    bool words = selector->survey.honeywell || selector->ge_words;
    const char *obstacle = NULL;
    if (wanted && (words ? wanted->family != CODE_MACHINE
                         : recording->packing != PACKING_BYTES && !code_has_six_bits(wanted))) {
        obstacle = code_has_six_bits(wanted) ? "words hold their machine's code"
                                             : "this tape has six-bit characters";
    }
    const TapeCode *shown = selector->ge_words ? tape_code_named("ge") : recording->code;
    selector->code = wanted && !obstacle ? wanted : with_commercial_signs(shown);
    selector->code_is_shown = selector->code != NULL;
    if (!selector->code) {
        selector->code = tape_code_named(recording->packing == PACKING_BYTES    ? "ascii"
                                         : recording->packing == PACKING_FRAMES ? "bcd-commercial"
                                                                                : "h200");
    }
    return !obstacle ||
           tape_decline_option(selector->survey.tape, selector->selection->code_option, obstacle);
}

bool selector_begin(TapeSelector *selector, TapeReader *tape, Selection *selection) {
    *selector = (TapeSelector){.selection = selection,
                               .stage = selection->start_key ? BEFORE_START : BETWEEN_KEYS};
    survey_begin(&selector->survey, tape, selection->insist);
    bool suits = tape_suits_word_options(&selector->survey, selection->insist);
    suits = choose_packing(selector) && suits;
    suits = choose_code(selector) && suits;
    const PunchCode *code =
        selector->code->family == CODE_MACHINE ? selector->code->punch : punch_code_default();
    for (size_t i = 0; i < selection->keys.count; i++) {
        LIST_ADD(&selector->keys, (Pattern){0});
        pattern_parse(&selector->keys.items[i], selection->keys.items[i], code);
    }
    if (selection->start_key) {
        pattern_parse(&selector->start, selection->start_key, code);
    }
    if (selection->stop_key) {
        pattern_parse(&selector->stop, selection->stop_key, code);
    }
    return suits;
}

void selector_end(TapeSelector *selector) {
    survey_end(&selector->survey);
    volume_free(&selector->volume);
    record_buffer_free(&selector->mended);
    free(selector->keys.items);
    free(selector->characters.items);
    free(selector->words.items);
}

// Without labels, each file may have a code of its own.
static void follow_code(TapeSelector *selector, const SelectedRecord *selected) {
    const TapeSurvey *survey = &selector->survey;
    if (survey->honeywell && selector->code->family != CODE_MACHINE) {
        selector->code = honeywell_recording().code; // it has shown itself late
    } else if (selected->tracked.opens_file && !selector->selection->code && !survey->honeywell &&
               !selector->ge_words && selector->packing <= PACKING_FRAMES &&
               survey->recording.convention == &CONVENTION_UNLABELLED) {
        const TapeCode *guess = guess_code(&selected->record, survey->frames);
        selector->code = guess ? with_commercial_signs(guess) : selector->code;
        selector->code_is_shown = guess != NULL;
    }
}

static void track(TapeSelector *selector, SelectedRecord *selected) {
    const TapeRecord *record = &selected->record;
    selected->fault =
        volume_follow_surveyed(&selector->volume, &selector->survey, record, &selector->mended);
    volume_verify(&selector->volume, record);
    selected->tracked = selector->volume.tracked;
    if (record->kind == TAPE_MARK) {
        selected->tracked.file = selector->last_file;
    }
    selector->last_file = selected->tracked.file;
    follow_code(selector, selected);
}

static bool is_in_files(TapeSelector *selector, const TrackedRecord *tracked) {
    Selection *selection = selector->selection;
    selector->file_named = selector->file_named && !tracked->opens_file;
    for (size_t i = 0; tracked->opens_file && i < selection->files.count; i++) {
        if (tape_file_is(selection->files.items[i], tracked->file,
                         selector->volume.file.name.text)) {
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

TapeRecord selector_unpacked(TapeSelector *selector, const TapeRecord *record) {
    TapeRecord unpacked = *record;
    if (selector->packing == PACKING_STREAM || selector->packing == PACKING_CORE_DUMP) {
        Characters characters = record_characters(record, selector->packing, &selector->characters);
        unpacked.form = ROWS_6_BIT;
        unpacked.bytes = characters.at;
        unpacked.rows = characters.count;
    }
    return unpacked;
}

// As characters of six bits, or of nine. A position counts words.
static bool ge_words_hold(TapeSelector *selector, const TapeRecord *record, const Pattern *key) {
    const GeWordList *words = &selector->words;
    ByteList *characters = &selector->characters;
    record_ge_words(record, selector->packing, &selector->words);
    for (size_t each = GE_WORD_CHARACTERS; each >= (key->text ? 4 : GE_WORD_CHARACTERS);
         each -= 2) {
        bool six_bits = each == GE_WORD_CHARACTERS;
        characters->count = 0;
        for (size_t i = 0; i < each * words->count; i++) {
            unsigned character =
                six_bits ? ge_character(words->items, i) : ge_nine_bits(words->items, i);
            LIST_ADD(characters, (uint8_t)(character > UINT8_MAX ? 0 : character));
        }
        Pattern placed = *key;
        placed.position = key->position ? (key->position - 1) * each + 1 : 0;
        TapeRecord rows = {.form = six_bits ? ROWS_6_BIT : ROWS_8_BIT,
                           .bytes = characters->items,
                           .rows = characters->count};
        if (pattern_in_rows(&placed, &rows, six_bits ? selector->code : tape_code_named("ascii"))) {
            return true;
        }
    }
    return false;
}

static bool holds(TapeSelector *selector, const TapeRecord *record, const Pattern *key) {
    if (record->kind != TAPE_DATA) {
        return false;
    }
    if (selector->survey.honeywell && row_data_mask(record->form) == ROW_DATA) {
        return pattern_in_words(key, record, selector->survey.tape->options.layout);
    }
    if (selector->ge_words) {
        return ge_words_hold(selector, record, key);
    }
    TapeRecord unpacked = selector_unpacked(selector, record);
    return pattern_in_rows(key, &unpacked, selector->code);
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
