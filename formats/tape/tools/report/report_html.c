// One page that needs no other file: assets/check.html, the findings as JSON, and the script that
// draws them. To keep the page small, like records in a row share one entry, which is an array:
//     [count, index, offset, bytes from one to the next, rows, kind, file, name, fault]
// The last two may be absent. A remark, such as of marked rows, is a fault with the status "ok".
#include <inttypes.h>

#include "formats/base/embedded.h"
#include "formats/tape/tools/report/check_report.h"
#include "formats/text/escape.h"

// Past so many, damaged records are still listed but their rows are not.
enum { HTML_MAX_BAD_ROWS = 1000 * 1000 };

enum { SHOW_BAD_PARITY = 1 << CHANNELS, SHOW_DOUBT = 2 << CHANNELS };

typedef struct {
    uint64_t count, index, offset, stride, file;
    size_t rows;
    RecordRole role;
} Run;

typedef struct {
    Run run;
    uint64_t entries; // of this tape
    uint64_t bad_rows;
} Page;

static void put_asset(Output *output, const char *before, const char *path, const char *after) {
    output_printf(output, "%s%s%s", before, embedded_file(path)->text, after);
}

static void begin(CheckReport *report) {
    report->state = allocate(1, sizeof(Page));
    put_asset(report->output, "", "formats/tape/tools/report/assets/check.html", "");
    put_asset(report->output, "<style>\n", "formats/tape/tools/report/assets/check.css",
              "</style>\n");
    output_string(report->output, "<script id=\"findings\" type=\"application/json\">[");
}

// Writes the run and leaves its array open.
static void begin_entry(CheckReport *report) {
    Page *page = report->state;
    const Run *run = &page->run;
    output_printf(report->output,
                  "%s\n[%" PRIu64 ",%" PRIu64 ",%" PRIu64 ",%" PRIu64 ",%zu,\"%s\",%" PRIu64,
                  page->entries++ > 0 ? "," : "", run->count, run->index, run->offset, run->stride,
                  run->rows, record_role_name(run->role), run->file);
    page->run.count = 0;
}

static void end_run(CheckReport *report) {
    if (((Page *)report->state)->run.count > 0) {
        begin_entry(report);
        output_byte(report->output, ']');
    }
}

static bool extend_run(Run *run, const CheckedRecord *checked) {
    uint64_t distance = checked->record->offset - run->offset;
    if (run->count == 0 || checked->record->rows != run->rows || checked->role != run->role ||
        checked->file != run->file || (run->count > 1 && distance != run->count * run->stride)) {
        return false;
    }
    run->stride = distance / run->count++;
    return true;
}

static void put_marked_rows(CheckReport *report, const TapeRecord *record) {
    Page *page = report->state;
    output_string(report->output, ",\"marked\":[");
    size_t listed = 0;
    for (size_t i = 0; i < record->rows && listed < CHECK_MAX_BAD_ROWS; i++) {
        if ((record_row(record, i) & ROW_MARKED) && page->bad_rows++ < HTML_MAX_BAD_ROWS) {
            output_printf(report->output, "%s%zu", listed++ > 0 ? "," : "", i + 1);
        }
    }
    output_byte(report->output, ']');
}

static void put_fault(CheckReport *report, const CheckedRecord *checked) {
    Page *page = report->state;
    Output *output = report->output;
    output_printf(output, ",{\"status\":\"%s\",\"detail\":", fault_name(checked->fault));
    output_json_string(output, checked->detail);
    if (checked->suspicion != SUSPICION_NONE) {
        output_string(output, ",\"suspect\":1");
    }
    if (checked->marked_rows > 0) {
        put_marked_rows(report, checked->record);
    }
    if (checked->damaged) {
        output_printf(output, ",\"mendable\":%d,\"channels\":%u,\"bad\":%zu,\"syndrome\":\"",
                      checked->mendable, checked->channels, checked->bad_row_count);
        for (size_t i = 0; i < ROW_POSITIONS; i++) {
            output_printf(output, "%02x", checked->syndrome.at[i]);
        }
        output_string(output, "\",\"rows\":[");
        page->bad_rows += checked->bad_rows_listed;
        for (size_t i = 0; page->bad_rows <= HTML_MAX_BAD_ROWS && i < checked->bad_rows_listed;
             i++) {
            const BadRow *row = &checked->bad_rows[i];
            output_printf(output, "%s%zu,%u", i > 0 ? "," : "", row->number,
                          row->wrong | (row->bad_parity ? SHOW_BAD_PARITY : 0) |
                              (row->doubted ? SHOW_DOUBT : 0));
        }
        output_byte(output, ']');
    }
    output_byte(output, '}');
}

static void write_record(CheckReport *report, const CheckedRecord *checked) {
    Page *page = report->state;
    const TapeRecord *record = checked->record;
    bool plain = !*checked->detail && !checked->name;
    if (plain && extend_run(&page->run, checked)) {
        return;
    }
    end_run(report);
    page->run =
        (Run){1, record->index, record->offset, 0, checked->file, record->rows, checked->role};
    if (!plain) {
        begin_entry(report);
        output_byte(report->output, ',');
        output_json_string(report->output, checked->name ? checked->name : "");
        if (*checked->detail) {
            put_fault(report, checked);
        }
        output_byte(report->output, ']');
    }
}

static void end_tape(CheckReport *report, const CheckSummary *summary) {
    end_run(report);
    ((Page *)report->state)->entries = 0;
    json_end_tape(report, summary);
}

static void end(CheckReport *report) {
    output_string(report->output, "\n]</script>\n");
    put_asset(report->output, "<script>\n", "formats/tape/tools/report/assets/check.js",
              "</script>\n</body>\n</html>\n");
    free(report->state);
}

const ReportFormat REPORT_HTML = {
    .name = "html",
    .begin = begin,
    .begin_tape = json_begin_tape,
    .record = write_record,
    .end_tape = end_tape,
    .end = end,
};
