// For a person: a line for each fault or remark, then what the tape is and the verdict.
#include <inttypes.h>

#include "formats/base/progress.h"
#include "formats/tape/tools/report/check_report.h"
#include "formats/text/escape.h"

static void begin_line(CheckReport *report, Place place) {
    progress_clear(report->output->diag);
    char *where = place_text(place);
    output_plain_text(report->output, where);
    output_string(report->output, ": ");
    free(where);
}

static void end_line(CheckReport *report, const char *text) {
    output_plain_text(report->output, text);
    output_byte(report->output, '\n');
    if (report->output->interactive) {
        output_flush(report->output);
    }
}

static void write_record(CheckReport *report, const CheckedRecord *checked) {
    if (*checked->detail) {
        begin_line(report, record_place(checked->record));
        end_line(report, checked->detail);
    } else if (report->verbose) {
        begin_line(report, record_place(checked->record));
        output_string(report->output, record_role_name(checked->role));
        if (checked->role != ROLE_MARK) {
            output_printf(report->output, ", %zu row%s, ok%s", checked->record->rows,
                          plural(checked->record->rows), checked->name ? ": " : "");
        }
        end_line(report, checked->name ? checked->name : "");
    }
}

static void write_description(CheckReport *report, const CheckSummary *summary) {
    Output *output = report->output;
    output_printf(output, "%s, ", report->tape->format->name);
    char *description = check_description(summary);
    output_plain_text(output, description);
    free(description);
    output_printf(output, ", %" PRIu64 " file%s, %" PRIu64 " record%s, %" PRIu64 " tape mark%s",
                  summary->files, plural(summary->files), summary->records,
                  plural(summary->records), summary->marks, plural(summary->marks));
}

static void end_tape(CheckReport *report, const CheckSummary *summary) {
    // A terminal has just shown these as messages.
    for (size_t i = 0; !report->output->interactive && i < report->notices.count; i++) {
        begin_line(report, report->notices.items[i].place);
        end_line(report, report->notices.items[i].message);
    }
    Place place = at_file(report->tape->input->name);
    if (!summary->refused) {
        begin_line(report, place);
        write_description(report, summary);
        end_line(report, "");
    }
    char *verdict = check_verdict(summary);
    begin_line(report, place);
    end_line(report, verdict);
    free(verdict);
}

const ReportFormat REPORT_TEXT = {.name = "text", .record = write_record, .end_tape = end_tape};
