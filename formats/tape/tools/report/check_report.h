// The report of a check, written as the tapes go by. A style of report is one file that defines a
// ReportFormat, and one row in the table in check_report.c.
#ifndef FORMATS_TAPE_TOOLS_REPORT_CHECK_REPORT_H
#define FORMATS_TAPE_TOOLS_REPORT_CHECK_REPORT_H

#include "formats/base/arena.h"
#include "formats/tape/tools/check.h"

// The notices that a report keeps for each tape. All of them go to the Diag as well.
enum { REPORT_MAX_NOTICES = 1000 };

// The layout of the JSON report. It changes only if a member is removed or changes its meaning.
enum { REPORT_JSON_VERSION = 1 };

typedef struct ReportFormat ReportFormat;

typedef struct {
    Status severity;
    Place place;
    const char *message;
} Notice;

typedef struct {
    const ReportFormat *format;
    Output *output;
    bool verbose;   // list sound records in a format that would leave them out
    uint64_t tapes; // finished so far

    // Of the tape being checked.
    const TapeReader *tape;
    uint64_t listed; // records and marks so far
    LIST(Notice) notices;
    uint64_t notices_left_out;
    Arena arena;

    void *state; // the format's own
} CheckReport;

// Hooks that a format does not need are NULL.
struct ReportFormat {
    const char *name;
    void (*begin)(CheckReport *report);
    void (*begin_tape)(CheckReport *report);
    void (*record)(CheckReport *report, const CheckedRecord *checked);
    void (*end_tape)(CheckReport *report, const CheckSummary *summary);
    void (*end)(CheckReport *report);
};

const ReportFormat *report_format_at(size_t index); // NULL past the last; text is the first

// The Output stays the caller's.
void check_report_begin(CheckReport *report, const ReportFormat *format, Output *output,
                        bool verbose);
void check_report_tape(CheckReport *report, TapeReader *tape, const CheckOptions *options);
void check_report_end(CheckReport *report);

// For the formats.

static inline bool notice_has_offset(const Notice *notice) {
    return notice->place.kind == PLACE_RECORD || notice->place.kind == PLACE_OFFSET;
}

// NULL for none.
static inline const char *suspicion_name(SuspicionLevel level) {
    return level == SUSPICION_NONE ? NULL : level == SUSPICION_WEAK ? "weak" : "strong";
}

// The members that open and close a tape's JSON object, around its array of records.
void json_begin_tape(CheckReport *report);
void json_end_tape(CheckReport *report, const CheckSummary *summary);

#endif
