#include "formats/tape/tools/dump.h"

#include <inttypes.h>

#include "formats/tape/row_sums.h"

enum { LINE_WIDTH = 102, DECIMAL_DIGITS = 11, INTEGER_DIGITS = 15, WIDE = 48, GE = 36 };

const char *view_name(size_t view) {
    static const char *const NAMES[] = {"octal",      "hex",      "decimal",      "integer",
                                        "characters", "nine-bit", "instructions", "rows"};
    return view < VIEWS ? NAMES[view] : NULL;
}

// An item is a word, or else a row or a character.
typedef struct {
    Output *output;
    const DumpOptions *options;
    TapeSelector *selector;
    const TapeRecord *record;
    TapeRecord unpacked;
    RowLayout layout;
    unsigned word_bits; // 0 if an item is no word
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

static bool is_text_view(unsigned view) {
    return view == VIEW_CHARACTERS || view == VIEW_NINE_BIT;
}

// Without the blank that follows all but characters.
static unsigned item_width(const Dump *dump, unsigned view) {
    static const unsigned OF_WIDE[VIEWS] = {16, 12, 1 + DECIMAL_DIGITS, INTEGER_DIGITS, 8};
    static const unsigned OF_GE[VIEWS] = {12, 9, 12, 11, 6, 4};
    static const unsigned OF_32_BITS[VIEWS] = {11, 8, 12, 10, 4};
    static const unsigned OF_ROWS[VIEWS] = {3, 2, 3, 3, 1};
    bool six_bits = row_data_mask(dump->unpacked.form) != ROW_DATA;
    return dump->word_bits == WIDE          ? OF_WIDE[view]
           : dump->word_bits == GE          ? OF_GE[view]
           : dump->word_bits                ? OF_32_BITS[view]
           : six_bits && view == VIEW_OCTAL ? 2
                                            : OF_ROWS[view];
}

// How many rows so many items fill.
static size_t rows_of_items(const Dump *dump, size_t count) {
    return dump->word_bits == GE ? rows_of_ge_words(count, dump->selector->packing)
           : dump->word_bits     ? count * dump->word_bits / 8
                                 : count * dump->record->rows / dump->unpacked.rows;
}

static size_t item_count(const Dump *dump) {
    return dump->word_bits == GE ? record_ge_word_count(dump->record, dump->selector->packing)
           : dump->word_bits     ? dump->record->rows / (dump->word_bits / 8)
                                 : dump->unpacked.rows;
}

static uint64_t item_value(const Dump *dump, size_t index) {
    switch (dump->word_bits) {
    case WIDE: return record_word(dump->record, index, dump->layout);
    case GE: return record_ge_word(dump->record, dump->selector->packing, index);
    case 0: return record_byte(&dump->unpacked, index);
    default: break;
    }
    uint64_t word = 0;
    for (size_t i = 4 * index; i < 4 * (index + 1); i++) {
        word = word << 8 | record_byte(dump->record, i);
    }
    return word;
}

static void put_characters(const Dump *dump, unsigned view, uint64_t value) {
    unsigned count = item_width(dump, view);
    unsigned bits = dump->word_bits ? dump->word_bits / count : 8;
    while (count-- > 0) {
        CodePoint code_point = (CodePoint)(value >> bits * count) & ((1U << bits) - 1);
        code_point = view == VIEW_CHARACTERS  ? dump->selector->code->code_points[code_point]
                     : code_point < NOT_ASCII ? code_point
                                              : 0;
        bool shown = !code_point_is_control(code_point) && code_point != CODE_POINT_REPLACEMENT;
        output_code_point(dump->output, shown ? code_point : '.');
    }
}

static void put_item(const Dump *dump, unsigned view, size_t index) {
    Output *output = dump->output;
    unsigned width = item_width(dump, view);
    uint64_t value = item_value(dump, index);
    if (view == VIEW_OCTAL || view == VIEW_HEX) {
        put_digits(output, value, width, view == VIEW_OCTAL ? 3 : 4);
    } else if (view == VIEW_INSTRUCTIONS) {
        dump->options->write_instruction(output, value, dump->options->context);
    } else if (is_text_view(view)) {
        put_characters(dump, view, value);
    } else if (view == VIEW_DECIMAL && dump->word_bits == WIDE) {
        put_decimal(output, value);
    } else if (view == VIEW_DECIMAL && dump->word_bits) { // in two's complement
        int64_t sign = INT64_C(1) << (dump->word_bits - 1);
        output_printf(output, "%+*" PRId64, (int)width, ((int64_t)value ^ sign) - sign);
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
    for (unsigned view = 0; view <= VIEW_NINE_BIT; view++) {
        width += shows(dump, view) ? item_width(dump, view) + !is_text_view(view) : 0;
    }
    size_t count = 1;
    while (count < LINE_WIDTH && 2 * count * width <= LINE_WIDTH) {
        count *= 2;
    }
    // Characters alone show a card on one line, behind its control word.
    return dump->views != 1U << VIEW_CHARACTERS ? count
           : dump->word_bits == GE              ? 15
           : dump->word_bits                    ? 12
                                                : 80;
}

// '!' if the items have a suspect row, or else '*' if one that was mended.
static char margin_sign(const Dump *dump, size_t first, size_t end) {
    bool marked = false;
    for (size_t i = rows_of_items(dump, first);
         dump->record->form == ROWS_9_BIT && i < rows_of_items(dump, end); i++) {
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
            size_t gap = !is_text_view(view);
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
    output_printf(output, "    row  %s%s%s\n", dump->word_bits == WIDE ? "word  " : "",
                  has_parity ? "P " : "", digits + 8 - channels);
    for (size_t i = first; i < record->rows; i++) {
        Row row = record_row(record, i);
        output_printf(output, "%7zu  ", i + 1);
        if (dump->word_bits == WIDE) {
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

static void put_found(void *context, size_t first, size_t length, const char *text) {
    enum { LONGEST = 13 };
    const Dump *dump = context;
    output_printf(dump->output, "%7zu%c", first + 1, margin_sign(dump, first, first + length));
    size_t padding = 0;
    for (unsigned view = 0; view <= VIEW_CHARACTERS; view++) {
        size_t gap = !is_text_view(view);
        if (shows(dump, view)) {
            put_blanks(dump->output, padding + 1);
            for (size_t i = first; i < first + length; i++) {
                put_blanks(dump->output, i > first ? gap : 0);
                put_item(dump, view, i);
            }
            padding =
                (length < LONGEST ? LONGEST - length : 0) * (item_width(dump, view) + gap) + 1;
        }
    }
    put_blanks(dump->output, *text ? padding + 1 : 0);
    output_printf(dump->output, "%s\n", text);
}

static void put_items(Dump *dump) {
    const TapeRecord *record = dump->record;
    size_t count = item_count(dump);
    if (shows(dump, VIEW_INSTRUCTIONS) && !dump->word_bits) {
        ByteList room = {0};
        dump->options->find_instructions(record_characters(&dump->unpacked, PACKING_FRAMES, &room),
                                         put_found, dump, dump->options->context);
        free(room.items);
    } else if (dump->word_bits == WIDE && rows_make_a_record(record->rows) &&
               !dump->selector->selection->insist) {
        size_t data = record_data_words(record, dump->layout);
        put_lines(dump, 0, data, NULL);
        put_lines(dump, data, data + ORTHOWORDS, "ortho");
        put_lines(dump, data + ORTHOWORDS, count, "end");
    } else {
        put_lines(dump, 0, count, NULL);
    }
}

static bool has_whole_words(const Dump *dump) {
    return dump->word_bits && rows_of_items(dump, item_count(dump)) == dump->record->rows;
}

static void put_content(Dump *dump) {
    if ((dump->views & ~(1U << VIEW_ROWS)) != 0) {
        put_items(dump);
    }
    if (shows(dump, VIEW_ROWS)) {
        put_row_lines(dump, 0);
    } else if (dump->word_bits && !has_whole_words(dump)) {
        put_row_lines(dump, rows_of_items(dump, item_count(dump)));
    }
}

// Where a 48-bit word's is that of the model, nothing has been assumed.
static void put_assumptions(const Dump *dump) {
    if (dump->word_bits == WIDE || dump->options->headings_only) {
        return;
    }
    if (dump->word_bits == GE || dump->selector->packing > PACKING_FRAMES) {
        output_printf(dump->output, "; packing %s", packing_name(dump->selector->packing));
    }
    if (shows(dump, VIEW_CHARACTERS)) {
        output_printf(dump->output, "; shown in %s", dump->selector->code->description);
    }
    if (shows(dump, VIEW_NINE_BIT)) {
        output_printf(dump->output, "%s nine-bit ASCII",
                      shows(dump, VIEW_CHARACTERS) ? " and" : "; shown in");
    }
    if (shows(dump, VIEW_INSTRUCTIONS) && !dump->word_bits) {
        output_string(dump->output,
                      "; without word marks, the lengths of instructions are guessed");
    }
}

static void put_heading(const Dump *dump, const SelectedRecord *selected) {
    const TapeRecord *record = dump->record;
    const Volume *volume = &dump->selector->volume;
    Output *output = dump->output;
    output_printf(output, "record %" PRIu64 ", offset %" PRIu64, record->index, record->offset);
    if (record->kind == TAPE_MARK) {
        output_printf(output, ": tape mark%s%s\n", selected->tracked.fault ? "; " : "",
                      selected->tracked.fault ? volume->complaint : "");
        return;
    }
    if (selected->tracked.file != 0) {
        output_printf(output, ", file %" PRIu64 "%s%s", selected->tracked.file,
                      *volume->file.name.text ? " " : "", volume->file.name.text);
    }
    bool in_words = has_whole_words(dump);
    size_t count = in_words ? item_count(dump) : record->rows;
    output_printf(output, ": %s, %zu %s%s", record_role_name(selected->tracked.role), count,
                  in_words ? "word" : "row", plural(count));
    put_assumptions(dump);
    if (selected->fault) {
        output_printf(output, "; it has %s", selected->fault);
    }
    if (selected->tracked.fault != ORDER_KEPT) {
        output_printf(output, "; %s", volume->complaint);
    }
    if (selected->tracked.remark) {
        output_printf(output, "; %s", selected->tracked.remark);
    }
    size_t marked = record_marked_rows(record);
    if (marked > 0) {
        output_printf(output, "; %zu row%s marked as mended", marked,
                      marked == 1 ? " is" : "s are");
    }
    output_byte(output, '\n');
}

static unsigned usual_views(const Dump *dump) {
    if (dump->word_bits == GE) {
        bool multics = dump->selector->volume.recording.convention == &CONVENTION_MULTICS;
        return 1U << VIEW_OCTAL | (multics ? 0 : 1U << VIEW_CHARACTERS) | 1U << VIEW_NINE_BIT;
    }
    bool in_bytes = dump->word_bits != WIDE && row_data_mask(dump->unpacked.form) == ROW_DATA;
    return 1U << (in_bytes ? VIEW_HEX : VIEW_OCTAL) | 1U << VIEW_CHARACTERS;
}

// Returns NULL, or why the record cannot be shown as asked.
static const char *choose_items(Dump *dump) {
    TapeSelector *selector = dump->selector;
    const DumpOptions *options = dump->options;
    bool is_bytes = row_data_mask(dump->record->form) == ROW_DATA;
    dump->word_bits = selector->survey.honeywell && is_bytes ? WIDE
                      : selector->ge_words                   ? GE
                      : options->word_bits < GE && is_bytes  ? options->word_bits
                                                             : 0;
    dump->unpacked = dump->word_bits ? *dump->record : selector_unpacked(selector, dump->record);
    dump->views = options->views ? options->views : usual_views(dump);
    if (shows(dump, VIEW_NINE_BIT) && dump->word_bits != GE) {
        return "nine-bit characters are shown only for 36-bit words; --model ge635 takes the rows "
               "for those";
    }
    if (shows(dump, VIEW_INSTRUCTIONS) && dump->word_bits != options->word_bits) {
        return options->word_bits == WIDE
                   ? "the model's instructions are 48-bit words, and this tape has no orthowords; "
                     "--model names another, and --ortho insists"
                   : "the tape's words are not those of this model";
    }
    return selector->selection->ge_words && dump->word_bits != GE
               ? "--model does not apply: this tape has 48-bit words"
               : NULL;
}

void tape_dump(TapeReader *tape, Selection *selection, const DumpOptions *options, Output *output) {
    TapeSelector selector;
    SelectedRecord selected;
    bool suits = selector_begin(&selector, tape, selection);
    Dump dump = {output, options, &selector, &selected.record, .layout = tape->options.layout};
    while (suits && !output->failed && selector_read(&selector, &selected) == READ_OK) {
        output->empty = false;
        if (!selected.chosen) {
            continue;
        }
        const char *obstacle = choose_items(&dump);
        if (obstacle) {
            diag_trouble(tape->diag, at_file(tape->input->name), "%s", obstacle);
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
