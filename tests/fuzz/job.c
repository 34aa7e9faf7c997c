// Job descriptors, and the JUnit reports that hwbatch merges and shows as a page.
#include "emu/job/batch/report.h"
#include "emu/job/job_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Diag diag = {0};
    Job job;
    job_init(&job);
    Input *input = input_from_memory("fuzz", data, size, &diag);
    job_read(&job, input, ".");
    input_close(input);
    job_free(&job);

    ResultStore results;
    result_store_init(&results, &diag);
    Shard shard;
    input = input_from_memory("fuzz", data, size, &diag);
    if (junit_read(input, &results, &shard)) {
        Output *page = output_to_memory(&diag);
        html_write(page, &results, &shard);
        output_close(page);
    }
    input_close(input);
    result_store_free(&results);
    return 0;
}
