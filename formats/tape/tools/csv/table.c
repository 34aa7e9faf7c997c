#include "formats/tape/tools/csv/table.h"

#include <inttypes.h>

#include "formats/tape/tools/file_reader.h"

// Spreadsheets may trim blanks before they look for a formula.
static bool starts_like_formula(const char *text) {
    text += strspn(text, " ");
    return *text && strchr("=+-@\t\r\n", *text);
}

// Any separator is quoted, since a spreadsheet may split at another than ours and so start a cell.
static void put_text(const CsvTable *table, const char *text) {
    Output *output = table->output;
    bool guarded = !table->options.raw_text && starts_like_formula(text);
    bool quoted = guarded || *text == ' ' || strpbrk(text, "\",;|\t\r\n") ||
                  (!*text && table->layout->fields.count == 1);
    output_string(output, guarded ? "\"'" : quoted ? "\"" : "");
    for (const char *quote = NULL; (quote = strchr(text, '"')); text = quote + 1) {
        output_write(output, text, (size_t)(quote - text));
        output_string(output, "\"\"");
    }
    output_string(output, text);
    output_string(output, quoted ? "\"" : "");
}

static void end_cell(const CsvTable *table, size_t field) {
    bool last = field + 1 == table->layout->fields.count;
    output_byte(table->output, last ? '\n' : (uint8_t)table->options.separator);
}

static void put_logical_record(void *context, const LogicalRecord *record);
static void end_file(void *context);

void csv_table_begin(CsvTable *table, Output *output, const ItemLayout *layout, CsvOptions options,
                     ExtractOptions files) {
    char separator = options.separator = (char)(options.separator ? options.separator : ',');
    *table = (CsvTable){output, layout, options,
                        .cells = allocate(layout->fields.count, sizeof(FieldText))};
    files.code = files.code || !layout->by_column ? files.code : layout->tape_code;
    extractor_begin(&table->extractor, &files,
                    (FileVisitor){NULL, NULL, put_logical_record, end_file, table, output},
                    output->diag);
    if (options.byte_order_mark) {
        output_string(output, "\xEF\xBB\xBF");
    }
    if (options.no_header) {
        return;
    }
    if (options.places) {
        output_printf(output, "file%crecord%citem%cdamaged%c", separator, separator, separator,
                      separator);
    }
    for (size_t i = 0; i < layout->fields.count; i++) {
        put_text(table, layout->fields.items[i].name);
        end_cell(table, i);
    }
}

void csv_table_end(CsvTable *table) {
    extractor_end(&table->extractor);
    text_losses_end(&table->losses, table->output->diag);
    for (size_t i = 0; i < table->layout->fields.count; i++) {
        free(table->cells[i].text);
    }
    free(table->cells);
}

static bool is_kept(CsvTable *table, Item item) {
    const ItemLayout *layout = table->layout;
    bool asked = false;
    bool met = false;
    for (size_t i = 0; i < layout->tests.count; i++) {
        const ItemTest *test = &layout->tests.items[i];
        FieldText *cell = &table->cells[test->field];
        field_spell(&layout->fields.items[test->field], item, cell);
        bool equal = strcmp(cell->text, test->equals) == 0;
        if (equal && !test->keeps) {
            return false;
        }
        asked |= test->keeps;
        met |= equal;
    }
    return met || !asked;
}

typedef struct {
    uint64_t file;
    Place place;
    size_t number;
    bool damaged;
} Origin;

static void put_item(CsvTable *table, Origin origin, Item item) {
    const ItemLayout *layout = table->layout;
    char separator = table->options.separator;
    if (table->options.places) {
        output_printf(table->output, "%" PRIu64 "%c%" PRIu64 "%c%zu%c%d%c", origin.file, separator,
                      origin.place.number, separator, origin.number, separator, origin.damaged,
                      separator);
    }
    for (size_t i = 0; i < layout->fields.count; i++) {
        const Field *field = &layout->fields.items[i];
        FieldText *cell = &table->cells[i];
        bool valid = field_spell(field, item, cell);
        if (!valid) {
            diag_finding(table->output->diag, origin.place, "item %zu: %s is not a number: %s",
                         origin.number, field->name, cell->text + 1);
        }
        if (field->type == FIELD_ALPHANUMERIC || !valid || cell->length == 0) {
            put_text(table, cell->text);
        } else {
            output_write(table->output, cell->text, cell->length);
        }
        end_cell(table, i);
    }
}

static void put_record(CsvTable *table, const TapeFileReader *files, const FileRecord *entry) {
    const ItemLayout *layout = table->layout;
    Diag *diag = files->tape->diag;
    Place place = record_place(&entry->record);
    size_t least = layout->item_words ? 0 : layout->words_needed;
    if (entry->count < layout->header_words + least) {
        diag_loss(diag, place, "it has %zu word%s and the layout needs %zu; it is left out",
                  entry->count, plural(entry->count), layout->header_words + least);
        return;
    }
    size_t words = entry->count - layout->header_words;
    size_t item_words = layout->item_words ? layout->item_words : words;
    for (size_t i = 0; i < words / item_words; i++) {
        Item item = {entry->words + layout->header_words + i * item_words, layout->code, NULL};
        if (is_kept(table, item)) {
            put_item(table, (Origin){files->file_number, place, i + 1, entry->damaged}, item);
        }
    }
    if (words % item_words != 0) {
        diag_loss(diag, place, "%zu word%s not whole items of %zu; the last %zu %s left out", words,
                  words == 1 ? " is" : "s are", item_words, words % item_words,
                  words % item_words == 1 ? "is" : "are");
    }
}

// Text may lack its trailing blanks, but a number that is cut short is another number.
static const Field *field_cut_short(const ItemLayout *layout, size_t length) {
    for (size_t i = 0; i < layout->fields.count; i++) {
        const Field *field = &layout->fields.items[i];
        bool may_be_blank = field->type == FIELD_ALPHANUMERIC ||
                            (field->type == FIELD_NUMERALS && field->column > length);
        if (!may_be_blank && field->column - 1 + field->length > length) {
            return field;
        }
    }
    return NULL;
}

static void put_logical_record(void *context, const LogicalRecord *record) {
    CsvTable *table = context;
    const Extractor *extractor = &table->extractor;
    table->item = record->place.number == table->block ? table->item + 1 : 1;
    table->block = record->place.number;
    table->output->empty = false;
    if (!record_is_text(&table->losses, extractor, record)) {
        return;
    }
    const Field *cut = field_cut_short(table->layout, record->characters.count);
    Item item = {.record = record};
    if (extractor->damaged && !table->options.with_damaged) {
        if (table->item == 1) {
            diag_note(extractor->diag, record->place,
                      "its items are left out; --with-damaged writes them");
        }
    } else if (cut) {
        diag_loss(extractor->diag, record->place,
                  "item %zu ends at column %zu, before the end of %s; it is left out", table->item,
                  record->characters.count, cut->name);
    } else if (is_kept(table, item)) {
        put_item(table,
                 (Origin){extractor->file.number, record->place, table->item, extractor->damaged},
                 item);
    }
}

static void end_file(void *context) {
    CsvTable *table = context;
    text_losses_end_file(&table->losses, &table->extractor);
}

static bool suits_words(const CsvTable *table, const TapeFileReader *files) {
    TapeReader *tape = files->tape;
    if (!files->survey.honeywell && files->survey.has_record) {
        diag_trouble(
            tape->diag, at_file(tape->input->name),
            "the layout's fields lie in 48-bit words, and no record shows orthowords; give "
            "them columns for a tape of characters");
        return false;
    }
    return extract_options_suit_words(&table->extractor.options, tape);
}

void csv_table_add_tape(CsvTable *table, TapeReader *tape) {
    table->block = 0;
    if (table->layout->by_column) {
        extract_tape(&table->extractor, tape);
        return;
    }
    TapeFileReader files;
    tape_files_begin(&files, tape, table->extractor.options.wanted);
    bool suits = suits_words(table, &files);
    FileRecord entry;
    while (suits && !table->output->failed && tape_files_read(&files, &entry) == READ_OK) {
        table->output->empty = false;
        if (entry.damaged && !table->options.with_damaged) {
            diag_note(tape->diag, record_place(&entry.record),
                      "its items are left out; --with-damaged writes them");
        } else if (entry.damaged || !files.labelled || !banner_is_identification(entry.words[0])) {
            put_record(table, &files, &entry);
        }
    }
    tape_files_end(&files);
}
