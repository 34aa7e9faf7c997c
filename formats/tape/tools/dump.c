#include "formats/tape/tools/dump.h"

#include <inttypes.h>

#include "formats/tape/row_sums.h"
#include "formats/text/escape.h"

enum { LINE_WIDTH = 102, DECIMAL_DIGITS = 11, INTEGER_DIGITS = 15 };

const char *view_name(size_t view) {
    static const char *const NAMES[] = {"octal",      "hex",          "decimal", "integer",
                                        "characters", "instructions", "rows"};
    return view < VIEWS ? NAMES[view] : NULL;
}

// An item is a word of a Honeywell record, and a row of any other.
typedef struct {
    Output *output;
    const DumpOptions *options;
    const TapeSelector *selector;
    const TapeRecord *record;
    bool words;
    unsigned views;
} Dump;

static bool shows(const Dump *dump, unsigned view) {
    return (dump->views >> view & 1U) != 0;
}

static void put_digits(Output *output, uint64_t value, unsigned count, unsigned bits) {
    uint8_t *digits = output_claim(output, count);
    for (; count-- > 0; value >>= bits) {
        digits[count] = (uint8_t) "0123456789ABCDEF"[value & ((1U << bits) - 1)];
    }
}

static void put_blanks(Output *output, size_t count) {
    memset(output_claim(output, count), ' ', count);
}

// A sign of 0000 is minus, and any other plus. A group of four bits that is no digit is a dot.
static void put_decimal(Output *output, Word word) {
    output_byte(output, word >> 4 * DECIMAL_DIGITS ? '+' : '-');
    for (unsigned i = DECIMAL_DIGITS; i-- > 0;) {
        unsigned digit = word >> 4 * i & 15U;
        output_byte(output, digit <= 9 ? (uint8_t)('0' + digit) : '.');
    }
}

// Without the blank that follows all but characters.
static unsigned item_width(const Dump *dump, unsigned view) {
    static const unsigned OF_WORDS[VIEWS] = {16, 12, 1 + DECIMAL_DIGITS, INTEGER_DIGITS, 8};
    static const unsigned OF_ROWS[VIEWS] = {3, 2, 3, 3, 1};
    bool six_bits = row_data_mask(dump->record->form) != ROW_DATA;
    return dump->words ? OF_WORDS[view] : six_bits && view == VIEW_OCTAL ? 2 : OF_ROWS[view];
}

static void put_item(const Dump *dump, unsigned view, size_t index) {
    Output *output = dump->output;
    unsigned width = item_width(dump, view);
    uint64_t value = dump->words ? record_word(dump->record, index, dump->selector->tracker.layout)
                                 : record_byte(dump->record, index);
    if (view == VIEW_OCTAL || view == VIEW_HEX) {
        put_digits(output, value, width, view == VIEW_OCTAL ? 3 : 4);
    } else if (view == VIEW_INSTRUCTIONS) {
        dump->options->write_instruction(output, value, dump->options->context);
    } else if (view == VIEW_CHARACTERS) {
        for (unsigned i = 0; i < width; i++) {
            CodePoint code_point =
                dump->words
                    ? dump->selector->code->code_points[word_character(value, i)]
                    : row_code_point(dump->selector->rows, dump->record->form, (uint8_t)value);
            output_code_point(output, code_point ? code_point : '.');
        }
    } else if (view == VIEW_DECIMAL && dump->words) {
        put_decimal(output, value);
    } else {
        output_printf(output, "%*" PRIu64, (int)width, value);
    }
}

static size_t items_a_line(const Dump *dump) {
    if (shows(dump, VIEW_INSTRUCTIONS)) {
        return 1;
    }
    if (dump->options->per_line) {
        return (size_t)dump->options->per_line;
    }
    unsigned width = 0;
    for (unsigned view = 0; view <= VIEW_CHARACTERS; view++) {
        width += shows(dump, view) ? item_width(dump, view) + (view != VIEW_CHARACTERS) : 0;
    }
    size_t count = 1;
    while (count < LINE_WIDTH && 2 * count * width <= LINE_WIDTH) {
        count *= 2;
    }
    // Characters alone show a card on one line, behind its control word.
    return dump->views != 1U << VIEW_CHARACTERS ? count : dump->words ? 12 : 80;
}

// '!' if the items have a suspect row, or else '*' if one that was mended.
static char margin_sign(const Dump *dump, size_t first, size_t end) {
    size_t rows = dump->words ? ROWS_PER_WORD : 1;
    bool marked = false;
    for (size_t i = first * rows; dump->record->form == ROWS_9_BIT && i < end * rows; i++) {
        Row row = record_row(dump->record, i);
        if (row_is_suspect(row)) {
            return '!';
        }
        marked = marked || (row & ROW_MARKED);
    }
    return marked ? '*' : ' ';
}

// Items from `first` up to `end`. `label` stands in place of the number, unless it is NULL.
static void put_lines(const Dump *dump, size_t first, size_t end, const char *label) {
    Output *output = dump->output;
    for (size_t count = items_a_line(dump); first < end; first += count) {
        size_t stop = end - first < count ? end : first + count;
        char flaw = margin_sign(dump, first, stop);
        if (label) {
            output_printf(output, "%7s%c", label, flaw);
        } else {
            output_printf(output, "%7zu%c", first + 1, flaw);
        }
        size_t padding = 0;
        for (unsigned view = 0; view < VIEW_ROWS; view++) {
            if (!shows(dump, view) || (label && view == VIEW_INSTRUCTIONS)) {
                continue;
            }
            size_t gap = view != VIEW_CHARACTERS;
            put_blanks(output, padding + 1);
            for (size_t i = first; i < stop; i++) {
                put_blanks(output, i > first ? gap : 0);
                put_item(dump, view, i);
            }
            padding = (first + count - stop) * (item_width(dump, view) + gap) + 1;
        }
        output_byte(output, '\n');
    }
}

// A dot for a zero shows a dead channel at a glance.
static void put_row_lines(const Dump *dump, size_t first) {
    const TapeRecord *record = dump->record;
    Output *output = dump->output;
    int channels = __builtin_popcount(row_data_mask(record->form));
    bool has_parity = record->form == ROWS_9_BIT;
    const char *digits = record->form == ROWS_7_TRACK ? "-P654321" : "87654321";
    output_printf(output, "    row  %s%s%s\n", dump->words ? "word  " : "", has_parity ? "P " : "",
                  digits + 8 - channels);
    for (size_t i = first; i < record->rows; i++) {
        Row row = record_row(record, i);
        output_printf(output, "%7zu  ", i + 1);
        if (dump->words) {
            output_printf(output, "%4zu  ", i / ROWS_PER_WORD + 1);
        }
        output_string(output, !has_parity ? "" : row & ROW_PARITY ? "1 " : ". ");
        for (int channel = channels; channel-- > 0;) {
            output_byte(output, row >> channel & 1U ? '1' : '.');
        }
        put_blanks(output, 2);
        put_digits(output, row, 2, 4);
        output_string(output, row_parity_is_good(row) ? "" : "  bad parity");
        output_string(output, row & ROW_DOUBT ? "  doubted" : "");
        output_string(output, row & ROW_MARKED ? "  mended\n" : "\n");
    }
}

static void put_content(const Dump *dump) {
    const TapeRecord *record = dump->record;
    bool has_items = (dump->views & ~(1U << VIEW_ROWS)) != 0;
    size_t words = record_word_count(record);
    if (has_items && !dump->words) {
        put_lines(dump, 0, record->rows, NULL);
    } else if (has_items) {
        bool checked = rows_make_a_record(record->rows) && !dump->selector->selection->insist;
        size_t data = checked ? record_data_words(record, dump->selector->tracker.layout) : words;
        put_lines(dump, 0, data, NULL);
        if (checked) {
            put_lines(dump, data, data + ORTHOWORDS, "ortho");
            put_lines(dump, data + ORTHOWORDS, words, "end");
        }
    }
    if (shows(dump, VIEW_ROWS)) {
        put_row_lines(dump, 0);
    } else if (dump->words && record->rows % ROWS_PER_WORD != 0) {
        put_row_lines(dump, words * ROWS_PER_WORD);
    }
}

static void put_heading(const Dump *dump, const SelectedRecord *selected) {
    const TapeRecord *record = dump->record;
    const LabelTracker *tracker = &dump->selector->tracker;
    Output *output = dump->output;
    output_printf(output, "record %" PRIu64 ", offset %" PRIu64, record->index, record->offset);
    if (record->kind == TAPE_MARK) {
        output_string(output, ": tape mark\n");
        return;
    }
    if (selected->tracked.file != 0) {
        output_printf(output, ", file %" PRIu64 "%s%s", selected->tracked.file,
                      *tracker->file_name.text ? " " : "", tracker->file_name.text);
    }
    bool in_words = dump->words && record->rows % ROWS_PER_WORD == 0;
    size_t count = in_words ? record_word_count(record) : record->rows;
    output_printf(output, ": %s, %zu %s%s", record_role_name(selected->tracked.role), count,
                  in_words ? "word" : "row", plural(count));
    if (selected->fault) {
        output_printf(output, "; it has %s", selected->fault);
    }
    if (selected->tracked.fault != ORDER_KEPT) {
        output_printf(output, "; %s", tracker->complaint);
    }
    size_t marked = record_marked_rows(record);
    if (marked > 0) {
        output_printf(output, "; %zu row%s marked as mended", marked,
                      marked == 1 ? " is" : "s are");
    }
    output_byte(output, '\n');
}

void tape_dump(TapeReader *tape, Selection *selection, const DumpOptions *options, Output *output) {
    TapeSelector selector;
    SelectedRecord selected;
    bool suits = selector_begin(&selector, tape, selection);
    Dump dump = {output, options, &selector, .record = &selected.record};
    while (suits && !output->failed && selector_read(&selector, &selected) == READ_OK) {
        output->empty = false;
        if (!selected.chosen) {
            continue;
        }
        bool is_bytes = row_data_mask(selected.record.form) == ROW_DATA;
        dump.words = selector.survey.honeywell && is_bytes;
        dump.views = options->views            ? options->views
                     : is_bytes && !dump.words ? 1U << VIEW_HEX | 1U << VIEW_CHARACTERS
                                               : 1U << VIEW_OCTAL | 1U << VIEW_CHARACTERS;
        if (shows(&dump, VIEW_INSTRUCTIONS) && !dump.words) {
            diag_trouble(tape->diag, at_file(tape->input->name),
                         "instructions are shown only for 48-bit words, and this tape has no "
                         "orthowords; --ortho insists");
            break;
        }
        put_heading(&dump, &selected);
        if (selected.record.kind == TAPE_DATA && !options->headings_only) {
            put_content(&dump);
        }
        if (selected.fault || selected.tracked.fault != ORDER_KEPT) {
            diag_raise(tape->diag, STATUS_FINDING);
        }
    }
    selector_end(&selector);
}

// The table of files.

typedef struct {
    uint64_t number, first, last, records, rows, damaged, missing;
    WordText name;
} FileTally;

static void put_file(Output *output, const FileTally *file) {
    if (file->number == 0) {
        return;
    }
    const char *name = *file->name.text ? file->name.text : "-";
    output_printf(output,
                  "%4" PRIu64 "  %s%*s %8" PRIu64 " %8" PRIu64 " %8" PRIu64 " %10" PRIu64
                  " %8" PRIu64 " %8" PRIu64 "\n",
                  file->number, name, (int)(CHARACTERS_PER_WORD - utf8_length(name)), "",
                  file->first, file->last, file->records, file->rows, file->damaged, file->missing);
}

static void tally_record(FileTally *file, const SelectedRecord *selected) {
    bool is_content = selected->tracked.role == ROLE_CONTENT;
    file->last = selected->record.index;
    file->records += is_content;
    file->rows += is_content ? selected->record.rows : 0;
    file->damaged += selected->fault != NULL;
    file->missing += selected->tracked.missing;
}

void tape_list_files(TapeReader *tape, Selection *selection, Output *output) {
    TapeSelector selector;
    SelectedRecord selected;
    if (!selector_begin(&selector, tape, selection)) {
        selector_end(&selector);
        return;
    }
    FileTally file = {0};
    uint64_t records = 0;
    uint64_t marks = 0;
    uint64_t faults = 0;
    output_string(output,
                  "file  name        first     last  records       rows  damaged  missing\n");
    while (!output->failed && selector_read(&selector, &selected) == READ_OK) {
        marks += selected.record.kind == TAPE_MARK;
        records += selected.record.kind == TAPE_DATA;
        faults += selected.fault || selected.tracked.fault != ORDER_KEPT;
        if (!selected.chosen || selected.tracked.file == 0 || selected.record.kind == TAPE_MARK) {
            continue;
        }
        if (selected.tracked.file != file.number) {
            put_file(output, &file);
            file = (FileTally){selected.tracked.file, selected.record.index,
                               .name = selector.tracker.file_name};
        }
        tally_record(&file, &selected);
    }
    put_file(output, &file);
    output->empty = output->empty && records + marks == 0;
    output_plain_text(output, tape->input->name);
    output_printf(output, ": %s%s, %s%s, %" PRIu64 " record%s, %" PRIu64 " tape mark%s",
                  tape->style.dialect.big_endian ? "big-endian " : "", tape->format->name,
                  selector.tracker.labelled ? "reel " : "no label", selector.tracker.reel_name.text,
                  records, plural(records), marks, plural(marks));
    if (faults > 0) {
        output_printf(output, ", %" PRIu64 " faulty", faults);
        diag_raise(tape->diag, STATUS_FINDING);
    }
    output_byte(output, '\n');
    selector_end(&selector);
}
