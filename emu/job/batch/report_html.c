// One page without scripts: the failures with their differences side by side, then every job.
#include <inttypes.h>

#include "emu/job/batch/report.h"
#include "formats/base/bytes.h"
#include "formats/base/embedded.h"
#include "formats/text/escape.h"

static const char *const OUTCOME_NAMES[OUTCOME_COUNT] = {"passed", "updated", "failed", "broken"};

// One side of a unified diff: where its next line is, and that line's number.
typedef struct {
    const char *at;
    uint64_t line;
} Side;

static const char *next_line(const char *text) {
    text += strcspn(text, "\n");
    return *text ? text + 1 : text;
}

static void write_line(Output *output, const char *text) {
    char *line = copy_text(text, strcspn(text, "\n"));
    output_markup_text(output, line);
    free(line);
}

static bool is_file_heading(const char *text) {
    const char *second = next_line(text);
    const char *third = next_line(second);
    return strncmp(text, "--- ", 4) == 0 && strncmp(second, "+++ ", 4) == 0 && *third &&
           !strchr(" +-.", *third);
}

static bool has_sign(const char *text, char sign) {
    return *text == sign && !is_file_heading(text);
}

static void write_cell(Output *output, Side *side, char sign, const char *class) {
    if (!has_sign(side->at, sign)) {
        output_string(output, "<th></th><td class=\"none\"></td>");
        return;
    }
    output_printf(output, "<th>%" PRIu64 "</th><td class=\"%s\">", side->line++, class);
    write_line(output, side->at + 1);
    output_string(output, "</td>");
    side->at = next_line(side->at);
}

// Sets lines that were removed beside those that took their place. Returns what follows them.
static const char *write_change(Output *output, const char *text, Side *old, Side *new) {
    old->at = new->at = text;
    while (has_sign(new->at, '-')) {
        new->at = next_line(new->at);
    }
    while (has_sign(old->at, '-') || has_sign(new->at, '+')) {
        output_string(output, "<tr>");
        write_cell(output, old, '-', "old");
        write_cell(output, new, '+', "new");
        output_string(output, "</tr>\n");
    }
    return new->at;
}

static const char *write_rows(Output *output, const char *text, Side *old, Side *new) {
    if (has_sign(text, '-') || has_sign(text, '+')) {
        return write_change(output, text, old, new);
    }
    if (is_file_heading(text)) {
        output_string(output, "<tr class=\"files\"><th></th><td>");
        write_line(output, text + 4);
        output_string(output, "</td><th></th><td>the ");
        text = next_line(text);
        write_line(output, text + 4);
        output_string(output, " output</td></tr>\n");
    } else if (strncmp(text, "@@ -", 4) == 0) {
        const char *digits = text + 4;
        scan_number(&digits, 10, &old->line);
        new->line = old->line;
    } else if (*text == ' ') {
        old->at = new->at = text;
        output_string(output, "<tr>");
        write_cell(output, old, ' ', "same");
        write_cell(output, new, ' ', "same");
        output_string(output, "</tr>\n");
    } else {
        output_string(output, "<tr><th></th><td colspan=\"3\" class=\"note\">");
        write_line(output, text);
        output_string(output, "</td></tr>\n");
    }
    return next_line(text);
}

static void write_details(Output *output, uint64_t number, const JobResult *result) {
    output_printf(output, "<section id=\"job%" PRIu64 "\" class=\"%s\"><h2>", number,
                  OUTCOME_NAMES[result->outcome]);
    output_markup_text(output, result->name);
    output_string(output, "</h2><p>");
    output_markup_text(output,
                       result_is_failure(result) ? result->cause : "expected output updated");
    output_string(output, "</p>\n");
    for (const char *text = result->messages; *text; text = next_line(text)) {
        output_string(output, "<p class=\"message\">");
        write_line(output, text);
        output_string(output, "</p>\n");
    }
    if (*result->difference) {
        Side old = {0};
        Side new = {0};
        output_string(output, "<table class=\"difference\">\n");
        for (const char *text = result->difference; *text;) {
            text = write_rows(output, text, &old, &new);
        }
        output_string(output, "</table>\n");
    }
    output_string(output, "</section>\n");
}

static void write_entry(Output *output, uint64_t number, const JobResult *result) {
    const char *outcome = OUTCOME_NAMES[result->outcome];
    output_printf(output, "<tr class=\"%s\"><th>%" PRIu64 "</th><td>", outcome, number);
    output_markup_text(output, result->name);
    if (result->outcome == OUTCOME_PASSED) {
        output_printf(output, "</td><td>%s", outcome);
    } else {
        output_printf(output, "</td><td><a href=\"#job%" PRIu64 "\">%s</a>", number, outcome);
    }
    output_printf(output, "</td><td>%" PRIu32 " ms</td></tr>\n", result->milliseconds);
}

void html_write(Output *output, ResultStore *results, const Shard *shard) {
    output_printf(output,
                  "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
                  "<meta name=\"viewport\" content=\"width=device-width\">\n"
                  "<title>hwbatch report</title>\n<style>\n%s</style>\n<h1 class=\"%s\">",
                  embedded_file("emu/job/batch/assets/report.css")->text,
                  result_store_failures(results) > 0 ? "failed" : "passed");
    write_totals(output, results);
    if (shard->count > 1) {
        output_printf(output, " in shard %" PRIu64 " of %" PRIu64, shard->number, shard->count);
    }
    output_string(output, "</h1>\n");

    JobResult result;
    for (uint64_t offset = 0, number = 1; result_store_next(results, &offset, &result); number++) {
        if (result.outcome != OUTCOME_PASSED) {
            write_details(output, number, &result);
        }
    }
    output_string(output, "<section><h2>All jobs</h2><table class=\"jobs\">\n");
    for (uint64_t offset = 0, number = 1; result_store_next(results, &offset, &result); number++) {
        write_entry(output, number, &result);
    }
    output_string(output, "</table></section>\n</html>\n");
}
