// For programs: one object, with a line for each record or tape mark.
#include <inttypes.h>

#include "formats/tape/tools/report/check_report.h"
#include "formats/text/escape.h"

static const char *truth(bool value) {
    return value ? "true" : "false";
}

static void put_text(Output *output, const char *member, const char *text) {
    output_printf(output, ", \"%s\": ", member);
    output_json_string(output, text);
}

static void put_channels(Output *output, unsigned channels) {
    output_string(output, ", \"channels\": [");
    for (unsigned i = 0; i < CHANNELS; i++) {
        if (channels >> i & 1) {
            output_printf(output, "%s%u", channels & ((1U << i) - 1) ? ", " : "", i + 1);
        }
    }
    output_byte(output, ']');
}

static void put_rows(Output *output, const CheckedRecord *checked, bool doubted) {
    output_printf(output, ", \"%s\": [", doubted ? "doubted_rows" : "parity_rows");
    const char *separator = "";
    for (size_t i = 0; i < checked->bad_rows_listed; i++) {
        const BadRow *row = &checked->bad_rows[i];
        if (doubted ? row->doubted : row->bad_parity) {
            output_printf(output, "%s%zu", separator, row->number);
            separator = ", ";
        }
    }
    output_byte(output, ']');
}

static void write_record(CheckReport *report, const CheckedRecord *checked) {
    const TapeRecord *record = checked->record;
    Output *output = report->output;
    output_printf(output,
                  "%s\n    {\"index\": %" PRIu64 ", \"offset\": %" PRIu64
                  ", \"kind\": \"%s\", \"rows\": %zu, \"status\": \"%s\"",
                  report->listed > 0 ? "," : "", record->index, record->offset,
                  record_role_name(checked->role), record->rows, fault_name(checked->fault));
    if (checked->file != 0) {
        output_printf(output, ", \"file\": %" PRIu64, checked->file);
    }
    if (checked->name) {
        put_text(output, "name", checked->name);
    }
    if (*checked->detail) {
        put_text(output, "detail", checked->detail);
    }
    if (checked->suspicion != SUSPICION_NONE) {
        put_text(output, "suspicion", suspicion_name(checked->suspicion));
    }
    if (checked->marked_rows > 0) {
        output_printf(output, ", \"marked_rows\": %zu", checked->marked_rows);
    }
    if (checked->damaged) {
        output_printf(output, ", \"mendable\": %s, \"bad_rows\": %zu", truth(checked->mendable),
                      checked->bad_row_count);
        put_channels(output, checked->channels);
        put_rows(output, checked, false);
        put_rows(output, checked, true);
    }
    output_byte(output, '}');
}

void json_begin_tape(CheckReport *report) {
    output_printf(report->output, "%s\n  {\"image\": ", report->tapes > 0 ? "," : "");
    output_json_string(report->output, report->tape->input->name);
    put_text(report->output, "container", report->tape->format->name);
    output_string(report->output, ", \"records\": [");
}

static void put_notices(CheckReport *report) {
    Output *output = report->output;
    output_string(output, "\"notices\": [");
    for (size_t i = 0; i < report->notices.count; i++) {
        const Notice *notice = &report->notices.items[i];
        output_printf(output, "%s\n    {\"finding\": %s", i > 0 ? "," : "",
                      truth(notice->severity != STATUS_CLEAN));
        if (notice_has_offset(notice)) {
            output_printf(output, ", \"offset\": %" PRIu64, notice->place.offset);
        }
        put_text(output, "message", notice->message);
        output_byte(output, '}');
    }
    output_printf(output, "], \"notices_left_out\": %" PRIu64, report->notices_left_out);
}

void json_end_tape(CheckReport *report, const CheckSummary *summary) {
    Output *output = report->output;
    output_string(output, "\n   ], ");
    put_notices(report);
    output_printf(output, ",\n   \"summary\": {\"sound\": %s, \"complete\": %s, \"honeywell\": %s",
                  truth(check_is_sound(summary)), truth(summary->complete),
                  truth(summary->honeywell));
    if (summary->labelled) {
        put_text(output, "label", summary->reel_name.text);
    }
    put_text(output, "convention", summary->convention->name);
    char *description = check_description(summary);
    put_text(output, "description", description);
    free(description);
    char *verdict = check_verdict(summary);
    put_text(output, "verdict", verdict);
    free(verdict);
    output_printf(output,
                  ", \"files\": %" PRIu64 ", \"records\": %" PRIu64 ", \"marks\": %" PRIu64
                  ", \"rows\": %" PRIu64 ", \"faulty\": %" PRIu64 ", \"damaged\": %" PRIu64
                  ", \"mendable\": %" PRIu64 ", \"missing\": %" PRIu64 ", \"by_channel\": [",
                  summary->files, summary->records, summary->marks, summary->rows, summary->faulty,
                  summary->damaged, summary->mendable, summary->missing);
    for (size_t i = 0; i < CHANNELS; i++) {
        output_printf(output, "%s%" PRIu64, i > 0 ? ", " : "", summary->by_channel[i]);
    }
    output_printf(output,
                  "], \"content_checked\": %s, \"suspect\": %" PRIu64 ", \"marked\": %" PRIu64 "}}",
                  truth(check_covers_content(summary)), summary->suspect, summary->marked);
}

static void begin(CheckReport *report) {
    output_printf(report->output, "{\"version\": %d, \"tapes\": [", REPORT_JSON_VERSION);
}

static void end(CheckReport *report) {
    output_string(report->output, "\n]}\n");
}

const ReportFormat REPORT_JSON = {
    .name = "json",
    .begin = begin,
    .begin_tape = json_begin_tape,
    .record = write_record,
    .end_tape = json_end_tape,
    .end = end,
};
