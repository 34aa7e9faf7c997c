// The table of a tape's files.
#include <inttypes.h>

#include "formats/tape/tools/dump.h"
#include "formats/text/escape.h"

enum { LABEL_NAME_WIDTH = 17 };

typedef struct {
    uint64_t first, last, records, rows, damaged, missing;
    TapeFile labels;
    const TapeCode *code; // NULL if no block has shown one
} FileTally;

typedef struct {
    Output *output;
    const TapeSelector *selector;
    bool plain; // a tape of 48-bit words has no more to say of a file than its name
    int name_width;
    uint64_t records, marks, faults;
    FileTally file;
} Table;

static void put_labels(Output *output, const FileTally *file) {
    const TapeFile *labels = &file->labels;
    char format[64] = "-";
    if (*labels->format || labels->record_length > 0) {
        int length = snprintf(format, sizeof format, "%s", *labels->format ? labels->format : "F");
        if (labels->record_length > 0) {
            snprintf(format + length, sizeof format - (size_t)length, "/%zu",
                     labels->record_length);
        }
    }
    output_printf(output, "  %-9s  %-10s  %s", format,
                  labels->created.known ? date_text(labels->created).text : "-",
                  file->code ? file->code->name : "-");
    if (labels->section > 1) {
        output_printf(output, ", section %" PRIu64, labels->section);
    }
    output_string(output, labels->goes_on ? ", goes on" : "");
}

static void put_file(const Table *table) {
    const FileTally *file = &table->file;
    if (file->labels.number == 0) {
        return;
    }
    const char *name = *file->labels.name.text ? file->labels.name.text : "-";
    int padding = table->name_width - (int)utf8_length(name);
    output_printf(table->output,
                  "%4" PRIu64 "  %s%*s %8" PRIu64 " %8" PRIu64 " %8" PRIu64 " %10" PRIu64
                  " %8" PRIu64 " %8" PRIu64,
                  file->labels.number, name, padding > 0 ? padding : 0, "", file->first, file->last,
                  file->records, file->rows, file->damaged, file->missing);
    if (!table->plain) {
        put_labels(table->output, file);
    }
    output_byte(table->output, '\n');
}

static void tally_record(Table *table, const SelectedRecord *selected) {
    FileTally *file = &table->file;
    if (selected->tracked.file != file->labels.number) {
        put_file(table);
        *file = (FileTally){.first = selected->record.index};
    }
    bool is_content = selected->tracked.role == ROLE_CONTENT;
    file->labels = table->selector->volume.file;
    file->code = table->selector->code_is_shown ? table->selector->code : file->code;
    file->last = selected->record.index;
    file->records += is_content;
    file->rows += is_content ? selected->record.rows : 0;
    file->damaged += selected->fault != NULL;
    file->missing += selected->tracked.missing;
}

static void put_summary(const Table *table, const TapeReader *tape) {
    Output *output = table->output;
    const Volume *volume = &table->selector->volume;
    const TapeConvention *convention = volume->recording.convention;
    output_plain_text(output, tape->input->name);
    output_printf(output, ": %s%s, ", tape->style.dialect.big_endian ? "big-endian " : "",
                  tape->format->name);
    if (convention_is_foreign(convention)) {
        output_printf(output, "%s, ", convention->description);
    }
    output_printf(output, "%s%s, %" PRIu64 " record%s, %" PRIu64 " tape mark%s",
                  !volume->labelled    ? "no label"
                  : *volume->name.text ? "reel "
                                       : "a nameless reel",
                  volume->name.text, table->records, plural(table->records), table->marks,
                  plural(table->marks));
    if (table->faults > 0) {
        output_printf(output, ", %" PRIu64 " faulty", table->faults);
        diag_raise(tape->diag, STATUS_FINDING);
    }
    output_byte(output, '\n');
}

static void list_files(TapeSelector *selector, Output *output) {
    TapeReader *tape = selector->survey.tape;
    bool foreign = convention_is_foreign(selector->volume.recording.convention);
    Table table = {output, selector, selector->survey.honeywell,
                   .name_width = foreign ? LABEL_NAME_WIDTH : CHARACTERS_PER_WORD};
    output_printf(output, "file  %-*s    first     last  records       rows  damaged  missing%s\n",
                  table.name_width, "name", table.plain ? "" : "  format     created     code");
    SelectedRecord selected;
    ReadResult result = READ_FAILED;
    while (!output->failed && (result = selector_read(selector, &selected)) == READ_OK) {
        table.marks += selected.record.kind == TAPE_MARK;
        table.records += selected.record.kind == TAPE_DATA;
        table.faults += selected.fault || selected.tracked.fault != ORDER_KEPT;
        if (selected.tracked.remark) {
            diag_note(tape->diag, record_place(&selected.record), "%s", selected.tracked.remark);
        }
        if (selected.chosen && selected.tracked.file != 0 && selected.record.kind == TAPE_DATA) {
            tally_record(&table, &selected);
        }
    }
    put_file(&table);
    output->empty = output->empty && table.records + table.marks == 0;
    put_summary(&table, tape);
    const char *complaint = foreign && result == READ_END ? volume_end(&selector->volume) : NULL;
    if (complaint) {
        diag_finding(tape->diag, at_offset(tape->input->name, tape->input->offset), "%s",
                     complaint);
    }
}

void tape_list_files(TapeReader *tape, Selection *selection, Output *output) {
    TapeSelector selector;
    if (selector_begin(&selector, tape, selection)) {
        list_files(&selector, output);
    }
    selector_end(&selector);
}
