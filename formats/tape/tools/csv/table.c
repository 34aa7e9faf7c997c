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

void csv_table_begin(CsvTable *table, Output *output, const ItemLayout *layout,
                     CsvOptions options) {
    char separator = options.separator = (char)(options.separator ? options.separator : ',');
    *table = (CsvTable){output, layout, options, allocate(layout->fields.count, sizeof(FieldText))};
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
    for (size_t i = 0; i < table->layout->fields.count; i++) {
        free(table->cells[i].text);
    }
    free(table->cells);
}

static bool is_kept(CsvTable *table, const Word *item) {
    const ItemLayout *layout = table->layout;
    bool asked = false;
    bool met = false;
    for (size_t i = 0; i < layout->tests.count; i++) {
        const ItemTest *test = &layout->tests.items[i];
        FieldText *cell = &table->cells[test->field];
        field_spell(&layout->fields.items[test->field], item, layout->code, cell);
        bool equal = strcmp(cell->text, test->equals) == 0;
        if (equal && !test->keeps) {
            return false;
        }
        asked |= test->keeps;
        met |= equal;
    }
    return met || !asked;
}

static void put_item(CsvTable *table, const TapeFileReader *files, const FileRecord *entry,
                     size_t number, const Word *item) {
    const ItemLayout *layout = table->layout;
    char separator = table->options.separator;
    if (table->options.places) {
        output_printf(table->output, "%" PRIu64 "%c%" PRIu64 "%c%zu%c%d%c", files->file_number,
                      separator, entry->record.index, separator, number, separator, entry->damaged,
                      separator);
    }
    for (size_t i = 0; i < layout->fields.count; i++) {
        const Field *field = &layout->fields.items[i];
        FieldText *cell = &table->cells[i];
        bool valid = field_spell(field, item, layout->code, cell);
        if (!valid) {
            diag_finding(files->tape->diag, record_place(&entry->record),
                         "item %zu: %s is not a number: %s", number, field->name, cell->text + 1);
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
        const Word *item = entry->words + layout->header_words + i * item_words;
        if (is_kept(table, item)) {
            put_item(table, files, entry, i + 1, item);
        }
    }
    if (words % item_words != 0) {
        diag_loss(diag, place, "%zu word%s not whole items of %zu; the last %zu %s left out", words,
                  words == 1 ? " is" : "s are", item_words, words % item_words,
                  words % item_words == 1 ? "is" : "are");
    }
}

void csv_table_add_tape(CsvTable *table, TapeReader *tape, const char *wanted) {
    TapeFileReader files;
    tape_files_begin(&files, tape, wanted);
    FileRecord entry;
    while (!table->output->failed && tape_files_read(&files, &entry) == READ_OK) {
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
