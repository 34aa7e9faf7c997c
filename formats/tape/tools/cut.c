#include "formats/tape/tools/cut.h"

#include <inttypes.h>

#include "formats/tape/row_sums.h"

// Changing words.

static void store_word(RecordBuffer *buffer, size_t index, Word word, RowLayout layout) {
    uint8_t rows[ROWS_PER_WORD];
    word_to_rows(word, layout, rows);
    for (size_t i = 0, at = index * ROWS_PER_WORD; i < ROWS_PER_WORD; i++, at++) {
        if (buffer->record.form == ROWS_9_BIT) {
            Row old = record_row(&buffer->record, at); // keeps its mark if it stays the same
            store_le16(buffer->bytes + 2 * at,
                       row_holds(old, rows[i]) ? old : row_with_parity(rows[i]));
        } else {
            buffer->bytes[at] = rows[i];
        }
    }
}

// Every row gets good parity too.
static void renew_checks(RecordBuffer *buffer, size_t count, RowLayout layout) {
    Word *words = allocate(count + ORTHOWORDS, sizeof *words);
    record_words(&buffer->record, count, layout, words);
    compute_orthowords(words, count, words + count);
    for (size_t i = 0; i < count + ORTHOWORDS; i++) {
        store_word(buffer, i, words[i], layout);
    }
    free(words);
}

static bool apply_patch(TapeCutter *cutter, const TapeSelector *selector, const Patch *patch,
                        size_t words) {
    const TapeRecord *record = &cutter->patched.record;
    Pattern pattern;
    pattern_parse(&pattern, patch->spelling, selector->code->punch);
    size_t length = pattern_word_count(&pattern);
    Diag *diag = cutter->writer->diag;
    if (!pattern.in_code) {
        diag_trouble(diag, record_place(record),
                     "the patch %s has a character that the %s code lacks", patch->spelling,
                     selector->code->name);
        return false;
    }
    if (pattern.position > words || pattern.position - 1 + length > words) {
        diag_trouble(diag, record_place(record),
                     "the patch %s lies past the record's %zu word%s of data", patch->spelling,
                     words, plural(words));
        return false;
    }
    for (size_t i = 0, at = (size_t)pattern.position - 1; i < length; i++, at++) {
        Word old = record_word(record, at, cutter->layout);
        store_word(&cutter->patched, at, pattern_applied(&pattern, i, old), cutter->layout);
    }
    return true;
}

// New orthowords would vouch for whatever else is wrong with a damaged record. So it must come
// right under its old ones.
static bool seal_patched(TapeCutter *cutter, SelectedRecord *selected, size_t words) {
    TapeRecord *record = &cutter->patched.record;
    record->flagged = false;
    if (selected->fault && !cutter->force && record_fault(record, cutter->layout)) {
        diag_trouble(cutter->writer->diag, record_place(record),
                     "the record has %s, and does not pass its checks once patched; mend it first, "
                     "or --force gives it new ones",
                     selected->fault);
        return false;
    }
    renew_checks(&cutter->patched, words, cutter->layout);
    selected->record = *record;
    selected->fault = record_fault(record, cutter->layout);
    return true;
}

static bool patch_record(TapeCutter *cutter, const TapeSelector *selector,
                         SelectedRecord *selected) {
    const TapeRecord *record = &selected->record;
    size_t words = 0;
    for (size_t i = 0; i < cutter->patches.count; i++) {
        Patch *patch = &cutter->patches.items[i];
        if (patch->record != record->index) {
            continue;
        }
        patch->applied = true;
        if (!selector->survey.honeywell || !rows_make_a_record(record->rows) ||
            row_data_mask(record->form) != ROW_DATA) {
            diag_trouble(cutter->writer->diag, record_place(record),
                         "only a Honeywell record of whole words can be patched; any other can be "
                         "edited through `tapeconv --to xml`");
            return false;
        }
        if (words == 0) {
            record_buffer_copy(&cutter->patched, record);
            bool has_end_word =
                selected->fault ? end_word_rows_seen(record, cutter->layout) >= END_WORD_RECOGNISED
                                : record_has_end_word(record, cutter->layout);
            words = record_word_count(record) - ORTHOWORDS - has_end_word;
        }
        if (!apply_patch(cutter, selector, patch, words)) {
            return false;
        }
    }
    return words == 0 || seal_patched(cutter, selected, words);
}

// Keeping a labelled tape well formed.

// A gap in the counts stays a gap, and a damaged record stays as it is.
static void write_counted(TapeCutter *cutter, const TapeRecord *record, uint64_t step) {
    cutter->count += record->kind == TAPE_DATA ? step : 0;
    if (record->kind == TAPE_DATA && !record_fault(record, cutter->layout)) {
        Word banner = record_word(record, 0, cutter->layout);
        Word counted = (banner & ~(Word)BANNER_COUNT_MASK) | (cutter->count & BANNER_COUNT_MASK);
        if (counted != banner) {
            record_buffer_copy(&cutter->counted, record);
            store_word(&cutter->counted, 0, counted, cutter->layout);
            renew_checks(&cutter->counted, record_data_words(record, cutter->layout),
                         cutter->layout);
            record = &cutter->counted.record;
        }
    }
    tape_write(cutter->writer, record);
}

void cut_write_ending(TapeCutter *cutter) {
    for (size_t i = 0; i < cutter->ending_count; i++) {
        if (cutter->convention) {
            tape_write(cutter->writer, &cutter->ending[i].record);
        } else {
            write_counted(cutter, &cutter->ending[i].record, 1);
        }
        cutter->within_reel = false;
    }
    cutter->ending_count = 0;
}

void cut_hold_ending(TapeCutter *cutter, const TapeRecord *record) {
    if (cutter->ending_count == CUT_MAX_HELD) {
        cut_write_ending(cutter);
    }
    RecordBuffer *held = &cutter->ending[cutter->ending_count++];
    record_buffer_copy(held, record);
    held->record.file = NULL; // its reader may be closed before it is written
}

static void write_labelled(TapeCutter *cutter, const SelectedRecord *selected) {
    const TrackedRecord *tracked = &selected->tracked;
    bool ends = tracked->role == ROLE_END_OF_INFORMATION || tracked->role == ROLE_DUMMY ||
                (tracked->role == ROLE_MARK && cutter->ending_count > 0);
    if (cutter->convention) { // a tape of another convention came before
        cut_write_ending(cutter);
        cutter->convention = NULL;
        cutter->within_reel = false;
    }
    if (tracked->role == ROLE_TAPE_LABEL && cutter->within_reel) {
        cutter->ending_count = 0;
        diag_note(cutter->writer->diag, record_place(&selected->record),
                  "this label and the end of the reel before it are left out; --raw keeps them");
    } else if (tracked->role == ROLE_TAPE_LABEL) {
        cutter->within_reel = true;
        cutter->count = 0;
        tape_write(cutter->writer, &selected->record);
    } else if (ends && cutter->within_reel && cutter->ending_count < CUT_MAX_HELD) {
        cut_hold_ending(cutter, &selected->record);
    } else {
        cut_write_ending(cutter);
        if (cutter->within_reel) {
            write_counted(cutter, &selected->record,
                          tracked->fault == ORDER_REPEATED ? 0 : 1 + tracked->missing);
        } else {
            tape_write(cutter->writer, &selected->record);
        }
    }
}

static bool is_kept(const TapeCutter *cutter, const SelectedRecord *selected) {
    RecordRole role = selected->tracked.role;
    if (!cutter->keep_labels || role == ROLE_CONTENT) {
        return selected->chosen;
    }
    bool of_the_reel =
        selected->tracked.file == 0 && (role != ROLE_MARK || cutter->ending_count > 0);
    return of_the_reel || selected->file_chosen;
}

static void report_faults(const TapeCutter *cutter, const TapeSelector *selector,
                          const SelectedRecord *selected) {
    Place place = record_place(&selected->record);
    bool counted = cutter->keep_labels && selector->volume.labelled;
    if (selected->fault) {
        diag_finding(cutter->writer->diag, place, "the record has %s, and is copied as it is%s",
                     selected->fault,
                     counted && selector->survey.honeywell
                         ? ", with its old record count; mend it first"
                         : "");
    }
    if (counted && selected->tracked.fault != ORDER_KEPT) {
        diag_finding(cutter->writer->diag, place, "%s", selector->volume.complaint);
    }
}

void cut_tape(TapeCutter *cutter, TapeReader *tape) {
    TapeSelector selector;
    if (!selector_begin(&selector, tape, cutter->selection)) {
        selector_end(&selector);
        return;
    }
    cutter->layout = tape->options.layout;
    bool foreign =
        cutter->keep_labels && convention_is_foreign(selector.volume.recording.convention);
    SelectedRecord selected;
    ReadResult result = READ_OK;
    while (!cutter->writer->output->failed &&
           (result = selector_read(&selector, &selected)) == READ_OK) {
        if (!is_kept(cutter, &selected)) {
            if (foreign) {
                cut_foreign_record(cutter, &selector.volume, &selected);
            }
            continue;
        }
        if (!patch_record(cutter, &selector, &selected)) {
            break;
        }
        report_faults(cutter, &selector, &selected);
        if (foreign) {
            cut_foreign_record(cutter, &selector.volume, &selected);
        } else if (cutter->keep_labels && selector.volume.labelled) {
            write_labelled(cutter, &selected);
        } else {
            cut_write_ending(cutter);
            tape_write(cutter->writer, &selected.record);
        }
    }
    const char *complaint = volume_end(&selector.volume);
    if (result == READ_END && cutter->keep_labels && complaint) {
        diag_finding(tape->diag, at_offset(tape->input->name, tape->input->offset), "%s",
                     complaint);
        tape->diag->losses++;
    }
    selector_end(&selector);
}

void cut_end(TapeCutter *cutter, Diag *diag) {
    for (size_t i = 0; i < cutter->patches.count && !diag_in_trouble(diag); i++) {
        const Patch *patch = &cutter->patches.items[i];
        if (!patch->applied) {
            diag_trouble(diag, NOWHERE,
                         "record %" PRIu64 " is not among those copied, so it "
                         "cannot be patched",
                         patch->record);
        }
    }
    cut_write_ending(cutter);
    for (size_t i = 0; i < CUT_MAX_HELD; i++) {
        record_buffer_free(&cutter->ending[i]);
    }
    record_buffer_free(&cutter->patched);
    record_buffer_free(&cutter->counted);
    free(cutter->patches.items);
}
