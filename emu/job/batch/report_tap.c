// Test Anything Protocol, version 13. The plan comes last, so a harness notices a cut report.
#include <inttypes.h>

#include "emu/job/batch/report.h"
#include "formats/text/escape.h"

void tap_begin(Output *output) {
    output_string(output, "TAP version 13\n");
}

// An unescaped "# SKIP" or "# TODO" in a folder's name would excuse its failure.
static void write_name(Output *output, const char *name) {
    while (*name) {
        size_t length = strcspn(name, "#");
        char *part = copy_text(name, length);
        output_plain_text(output, part);
        free(part);
        name += length;
        if (*name) {
            output_string(output, "\\#");
            name++;
        }
    }
}

// Comments need no quoting rules, and harnesses show them as they are.
static void write_comments(Output *output, const char *text) {
    while (*text) {
        size_t length = strcspn(text, "\r\n");
        output_string(output, "#   ");
        output_write(output, text, length);
        output_byte(output, '\n');
        text += length + (text[length] != '\0');
    }
}

void tap_result(Output *output, uint64_t number, const JobResult *result) {
    output_printf(output, "%sok %" PRIu64 " - ", result_is_failure(result) ? "not " : "", number);
    write_name(output, result->name);
    output_byte(output, '\n');
    if (result->outcome != OUTCOME_PASSED) {
        output_string(output, "# ");
        output_plain_text(output,
                          result_is_failure(result) ? result->cause : "expected output updated");
        output_byte(output, '\n');
        write_comments(output, result->messages);
        write_comments(output, result->difference);
    }
    output_flush(output);
}

void write_totals(Output *output, const ResultStore *results) {
    output_printf(output, "%" PRIu64 " passed, %" PRIu64 " failed",
                  results->outcomes[OUTCOME_PASSED], result_store_failures(results));
    if (results->outcomes[OUTCOME_UPDATED] > 0) {
        output_printf(output, ", %" PRIu64 " updated", results->outcomes[OUTCOME_UPDATED]);
    }
}

void tap_end(Output *output, const ResultStore *results) {
    output_printf(output, "1..%" PRIu64 "\n# ", results->count);
    write_totals(output, results);
    output_byte(output, '\n');
}
