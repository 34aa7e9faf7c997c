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
    free(job->inputs.items);
    free(job->dumps.items);
    free(job->media.items);
    free(job->outputs.items);
    arena_free(&job->arena);
}

const char *job_input_path(const Job *job, const DeviceType *device) {
    for (size_t i = 0; i < job->inputs.count; i++) {
        if (job->inputs.items[i].device == device) {
            return job->inputs.items[i].path;
        }
    }
    return NULL;
}

JobOutput *job_output(Job *job, const DeviceType *device, const char *unit) {
    for (size_t i = 0; i < job->outputs.count; i++) {
        JobOutput *output = &job->outputs.items[i];
        if (output->device == device && (!unit || strcmp(output->unit, unit) == 0)) {
            return output;
        }
    }
    LIST_ADD(&job->outputs, (JobOutput){.device = device, .unit = unit});
    return &job->outputs.items[job->outputs.count - 1];
}

static void visit_pieces(Job *job, JobInputVisitor *visit, void *context) {
    Pieces *pieces = &job->program.pieces;
    for (size_t i = 0; i < pieces->errata.count; i++) {
        visit(&pieces->errata.items[i], context);
    }
    for (size_t i = 0; i < pieces->overlays.count; i++) {
        visit(&pieces->overlays.items[i].path, context);
    }
    for (size_t i = 0; i < pieces->images.count; i++) {
        visit(&pieces->images.items[i].path, context);
    }
    for (size_t i = 0; i < job->media.count; i++) {
        visit(&job->media.items[i], context);
    }
    if (job->script) {
        visit(&job->script, context);
    }
}

void job_visit_inputs(Job *job, JobInputVisitor *visit, void *context) {
    for (size_t i = 0; i < job->program.paths.count; i++) {
        visit(&job->program.paths.items[i], context);
    }
    for (size_t i = 0; i < job->program.libraries.count; i++) {
        visit(&job->program.libraries.items[i], context);
    }
    for (size_t i = 0; i < job->inputs.count; i++) {
        visit(&job->inputs.items[i].path, context);
    }
    visit_pieces(job, visit, context);
}

void job_settle_boot(Job *job) {
    if (job->boot == BOOT_NONE) {
        return;
    }
    StringList *operands = &job->program.paths;
    const char *medium = operands->count == 1 ? operands->items[0] : "-";
    const DeviceType *device = device_booted(job->boot);
    bool has_units = device->naming != UNIT_NONE;
    if (!job_input_path(job, device) || (has_units && operands->count == 1)) {
        const char *unit = has_units ? default_boot_unit(job->program.model) : NULL;
        LIST_ADD(&job->inputs, (JobInput){device, unit, medium});
        operands->count -= operands->count == 1;
    }
    if (!job->program.model) {
        job->program.model = default_boot_model(job->boot);
    }
}
