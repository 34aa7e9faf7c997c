#include "emu/job/job.h"

#include "emu/job/families.h"

void job_init(Job *job) {
    *job = (Job){.max_steps = DEFAULT_MAX_STEPS, .max_output = DEFAULT_MAX_OUTPUT};
}

void job_free(Job *job) {
    for (size_t i = 0; i < job->outputs.count; i++) {
        spool_free(job->outputs.items[i].kept);
    }
    program_request_free(&job->program);
    free(job->tapes.items);
    free(job->paper_tapes.items);
    free(job->dumps.items);
    free(job->outputs.items);
    arena_free(&job->arena);
}

JobOutput *job_output(Job *job, OutputDevice device, const char *unit) {
    for (size_t i = 0; i < job->outputs.count; i++) {
        JobOutput *output = &job->outputs.items[i];
        if (output->device == device && (!unit || strcmp(output->unit, unit) == 0)) {
            return output;
        }
    }
    LIST_ADD(&job->outputs, (JobOutput){.device = device, .unit = unit});
    return &job->outputs.items[job->outputs.count - 1];
}

void job_visit_inputs(Job *job, JobInputVisitor *visit, void *context) {
    for (size_t i = 0; i < job->program.paths.count; i++) {
        visit(&job->program.paths.items[i], context);
    }
    for (size_t i = 0; i < job->program.libraries.count; i++) {
        visit(&job->program.libraries.items[i], context);
    }
    for (size_t i = 0; i < job->tapes.count; i++) {
        visit(&job->tapes.items[i].path, context);
    }
    for (size_t i = 0; i < job->paper_tapes.count; i++) {
        visit(&job->paper_tapes.items[i].path, context);
    }
    if (job->cards) {
        visit(&job->cards, context);
    }
    if (job->keyboard) {
        visit(&job->keyboard, context);
    }
}

const char *output_device_name(OutputDevice device) {
    static const char *const NAMES[] = {"print", "console", "punch", "tape", "paper-tape"};
    return NAMES[device];
}

void job_settle_boot(Job *job) {
    if (job->boot == BOOT_NONE) {
        return;
    }
    StringList *operands = &job->program.paths;
    const char *medium = operands->count == 1 ? operands->items[0] : "-";
    if (job->boot == BOOT_CARDS && !job->cards) {
        job->cards = medium;
        operands->count -= operands->count == 1;
    } else if (job->boot == BOOT_TAPE && (operands->count == 1 || job->tapes.count == 0)) {
        LIST_ADD(&job->tapes, (Mount){"0", medium});
        operands->count -= operands->count == 1;
    }
    if (!job->program.model) {
        job->program.model = default_boot_model(job->boot);
    }
}
