// For the fuzzers that serve every machine. $FUZZ_MACHINE names the one to try.
#ifndef TESTS_FUZZ_MACHINES_H
#define TESTS_FUZZ_MACHINES_H

#include "emu/job/families.h"
#include "emu/job/run.h"

enum { FUZZ_STEPS = 2000, FUZZ_OUTPUT_BYTES = 256 * 1024 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline const MachineModel *fuzz_model(size_t choice, const MachineFamily **family) {
    const char *name = getenv("FUZZ_MACHINE");
    *family = name ? family_named(name) : family_at(0);
    if (!*family) {
        abort();
    }
    size_t count = 1;
    while ((*family)->models[count].name) {
        count++;
    }
    return &(*family)->models[choice % count];
}

// Does with a program what hwdis, hwasm and hwrun would.
static inline void fuzz_program(const void *bytes, size_t size, const char *model) {
    Diag diag = {0};
    Job job;
    job_init(&job);
    job.program.model = model;
    job.program.keep_going = true;
    job.max_steps = FUZZ_STEPS;
    job.max_output = FUZZ_OUTPUT_BYTES;
    Output *output = output_to_memory(&diag);

    Program program;
    if (program_read(&program, input_from_memory("fuzz", bytes, size, &diag), &job.program,
                     (AssemblyOutputs){.listing = output, .map = output})) {
        const MachineFamily *family = program.family;
        family->disassemble(&program.object, output);
        if (family->write_cards && program.errors == 0) {
            DeckOptions options = {.code = punch_code_named(family->punch_code)};
            DeckWriter *deck = deck_writer_new(output_to_memory(&diag), &options);
            family->write_cards(&program.object, &job.program.settings, deck);
            deck_writer_close(deck);
        }
        if (family->write_tape && program.errors == 0) {
            TapeWriter *tape = tape_writer_new(output_to_memory(&diag), NULL);
            family->write_tape(&program.object, &job.program.settings, tape);
            tape_writer_close(tape);
        }
        diag.status = STATUS_CLEAN;
        RunView view = {.terminal = {output, output}, .watch.coverage = size % 8 ? NULL : output};
        run_job(&job, input_from_memory("fuzz", bytes, size, &diag), &view, &diag);
    }
    program_free(&program);
    output_close(output);
    job_free(&job);
}

#endif
