// For awk and spreadsheets: a line for each record or tape mark. The detail always begins with
// words of ours, so that a name from the tape is never taken for a formula.
#include <inttypes.h>

#include "formats/tape/tools/report/check_report.h"
#include "formats/text/escape.h"

static void begin(CheckReport *report) {
    output_string(report->output, "index\toffset\tkind\trows\tstatus\tdetail\n");
}

static void write_record(CheckReport *report, const CheckedRecord *checked) {
    const TapeRecord *record = checked->record;
    Output *output = report->output;
    output_printf(output, "%" PRIu64 "\t%" PRIu64 "\t%s\t%zu\t%s\t", record->index, record->offset,
                  record_role_name(checked->role), record->rows, fault_name(checked->fault));
    output_plain_text(output, checked->detail);
    if (checked->name && *checked->name) {
        output_string(output, *checked->detail ? "; named " : "named ");
        output_plain_text(output, checked->name);
    } else if (checked->foreign && checked->opens_file && checked->file == 1) {
        output_printf(output, "%snot a Honeywell tape", *checked->detail ? "; " : "");
    }
    output_byte(output, '\n');
}

const ReportFormat REPORT_TSV = {.name = "tsv", .begin = begin, .record = write_record};
