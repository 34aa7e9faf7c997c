// IBM 1401 object decks, Autocoder and SPS: converted, listed and run.
#include "emu/job/languages.h"
#include "emu/job/run.h"

enum { STEPS = 20000, OUTPUT_BYTES = 64 * 1024 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Diag diag = {0};
    Job job;
    job_init(&job);
    bool is_deck = size > 0 && data[0] == ',';
    job.program.language = language_named(is_deck ? "ibm1401" : size % 4 ? "autocoder" : "sps");
    job.program.keep_going = true;
    job.max_steps = STEPS;
    job.max_output = OUTPUT_BYTES;
    Output *output = output_to_memory(&diag);
    RunView view = {.terminal = {output, output}, .assembly.listing = size % 8 ? NULL : output};
    run_job(&job, input_from_memory("fuzz", data, size, &diag), &view, &diag);
    output_close(output);
    job_free(&job);
    return 0;
}
