#include "formats/tape/tools/report/check_report.h"

extern const ReportFormat REPORT_TEXT, REPORT_TSV, REPORT_JSON, REPORT_XML, REPORT_HTML;

static const ReportFormat *const FORMATS[] = {
    &REPORT_TEXT, &REPORT_TSV, &REPORT_JSON, &REPORT_XML, &REPORT_HTML,
};

const ReportFormat *report_format_at(size_t index) {
    return index < COUNT_OF(FORMATS) ? FORMATS[index] : NULL;
}

void check_report_begin(CheckReport *report, const ReportFormat *format, Output *output,
                        bool verbose) {
    *report = (CheckReport){.format = format, .output = output, .verbose = verbose};
    if (format->begin) {
        format->begin(report);
    }
}

static bool take_record(void *context, const CheckedRecord *checked) {
    CheckReport *report = context;
    report->format->record(report, checked);
    report->listed++;
    return !report->output->failed;
}

static void take_notice(void *context, Status severity, Place place, const char *message) {
    CheckReport *report = context;
    if (report->notices.count == REPORT_MAX_NOTICES) {
        report->notices_left_out++;
        return;
    }
    place.file = report->tape->input->name;
    LIST_ADD(&report->notices, (Notice){severity, place, arena_string(&report->arena, message)});
}

void check_report_tape(CheckReport *report, TapeReader *tape, const CheckOptions *options) {
    report->tape = tape;
    report->listed = report->notices_left_out = report->notices.count = 0;
    if (report->format->begin_tape) {
        report->format->begin_tape(report);
    }
    CheckSummary summary =
        tape_check(tape, options, &(CheckObserver){take_record, take_notice, report});
    if (report->format->end_tape) {
        report->format->end_tape(report, &summary);
    }
    report->tapes++;
    arena_free(&report->arena);
    report->arena = (Arena){0};
}

void check_report_end(CheckReport *report) {
    if (report->format->end) {
        report->format->end(report);
    }
    free(report->notices.items);
}
