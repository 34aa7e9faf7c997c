#include "emu/job/verdict.h"

#include <unistd.h>

#include "emu/job/difference.h"
#include "formats/base/path.h"
#include "formats/stream/file_guard.h"
#include "formats/text/escape.h"

static bool is_text(const JobOutput *output) {
    OutputKind kind = OUTPUT_TEXT;
    device_output_kind(output->device, output->format, &kind);
    return output->device->kind == OUTPUT_TEXT && kind == OUTPUT_TEXT;
}

// A machine that never ran has written nothing.
static Input *actual_output(const JobOutput *output, Diag *diag) {
    return output->kept ? spool_input(output->kept, "(output)")
                        : input_from_memory("(output)", NULL, 0, diag);
}

static bool differs(const JobOutput *output, Output *details, Diag *diag) {
    size_t mark = file_guard_mark();
    Input *expected = input_open_raw(output->expected, diag);
    file_guard_forget_since(mark);
    if (!expected) {
        return true;
    }
    Output *hunk = output_to_memory(diag);
    bool differ = (is_text(output) ? write_text_difference : write_binary_difference)(
        expected, actual_output(output, diag), hunk);
    if (differ) {
        output_string(details, "--- ");
        output_plain_text(details, path_last_part(output->expected));
        output_printf(details, "\n+++ %s\n%s", output->device->name, output_contents(hunk, NULL));
    }
    output_close(hunk);
    return differ;
}

static bool renew(const JobOutput *output, Diag *diag) {
    Output *file = output_open(output->expected, OUTPUT_BINARY, diag);
    if (file && !output_copy(file, actual_output(output, diag))) {
        diag_raise(diag, STATUS_TROUBLE);
    }
    return output_close(file);
}

static bool ends_as_expected(const Job *job, const RunResult *result, Judgement *judgement) {
    const char *stop = result->ran ? stop_reason_name(result->stop) : "nothing";
    bool right_stop = !job->expected_stop || strcmp(job->expected_stop, stop) == 0;
    if (right_stop && (!job->expected_address || result->at_expected_address)) {
        return true;
    }
    snprintf(judgement->cause, sizeof judgement->cause, "it ends in %s%s%.20s, not%s%.20s%s%.40s",
             stop, result->has_address ? " at " : "",
             result->has_address ? result->address.text : "", right_stop ? "" : " in ",
             right_stop ? "" : job->expected_stop, job->expected_address ? " at " : "",
             job->expected_address ? job->expected_address : "");
    return false;
}

Judgement judge_job(Job *job, const RunResult *result, Status status, bool update,
                    Output *details) {
    Judgement judgement = {VERDICT_PASSED, ""};
    if (status != job->expected_status) {
        judgement.verdict = VERDICT_FAILED;
        snprintf(judgement.cause, sizeof judgement.cause, "status %d, not %d", (int)status,
                 (int)job->expected_status);
        update = false;
    } else if (!ends_as_expected(job, result, &judgement)) {
        judgement.verdict = VERDICT_FAILED;
        update = false;
    }
    // Comparing has a status of its own: a job may expect its run to end in trouble.
    Diag diag = *details->diag;
    diag.status = STATUS_CLEAN;
    for (size_t i = 0; i < job->outputs.count; i++) {
        const JobOutput *output = &job->outputs.items[i];
        bool is_new = update && output->expected && access(output->expected, F_OK) != 0;
        if (!output->expected || !(is_new || differs(output, details, &diag))) {
            continue;
        }
        if (update && renew(output, &diag)) {
            judgement.verdict =
                judgement.verdict == VERDICT_FAILED ? VERDICT_FAILED : VERDICT_UPDATED;
        } else if (judgement.verdict != VERDICT_FAILED) {
            judgement.verdict = VERDICT_FAILED;
            snprintf(judgement.cause, sizeof judgement.cause, "the %s output differs from %s",
                     output->device->name, path_last_part(output->expected));
        }
    }
    return judgement;
}
