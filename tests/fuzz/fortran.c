// FORTRAN decks, through each back end, its assembler and a short run.
#include <string.h>

#include "emu/job/languages.h"
#include "tests/fuzz/machines.h"

static void check_message(void *context, Status severity, Place place, const char *message) {
    (void)context;
    (void)severity;
    // The compiler's own source must always assemble.
    if (place.file && strcmp(place.file, "translation") == 0 && strstr(message, "error")) {
        abort();
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const MODELS[] = {"h400", "h1400", "h800", "h200", "h1200"};
    Diag diag = {.listener = check_message};
    Job job;
    job_init(&job);
    job.program.model = MODELS[size % COUNT_OF(MODELS)];
    job.program.language = language_named("fortran");
    job.max_steps = UINT64_C(10) * FUZZ_STEPS;
    job.max_output = FUZZ_OUTPUT_BYTES;
    Output *output = output_to_memory(&diag);
    RunView view = {.terminal = {output, output}};
    run_job(&job, input_from_memory("fuzz", data, size, &diag), &view, &diag);
    output_close(output);
    job_free(&job);
    return 0;
}
