// A job: all that defines one run, whether it came from hwrun's options or from a descriptor.
#ifndef EMU_JOB_JOB_H
#define EMU_JOB_JOB_H

#include "emu/job/mount/device_table.h"
#include "emu/job/program.h"
#include "formats/stream/spool.h"

#define DEFAULT_MAX_STEPS UINT64_C(250000000)
#define DEFAULT_MAX_OUTPUT (UINT64_C(256) << 20)

// A file for a device to read.
typedef struct {
    const DeviceType *device;
    const char *unit; // NULL for a device that has none
    const char *path;
} JobInput;

typedef struct {
    const char *from; // an address or a tag
    uint64_t count;
} DumpRange;

// What becomes of one device's output. It may be written, kept for comparison, or both.
typedef struct {
    const DeviceType *device;
    const char *unit;     // NULL for a device that has none
    const char *format;   // NULL for the default
    const char *path;     // to write to, or NULL
    const char *expected; // the file that it should equal, or NULL
    bool keep;
    Spool *kept; // after the run; the job's to free
} JobOutput;

typedef struct {
    ProgramRequest program;
    const char *descriptor; // the file that it was read from, or NULL
    LIST(JobInput) inputs;
    uint64_t switches;
    uint64_t resumes;
    BootMedium boot;
    const char *start;
    LIST(DumpRange) dumps;
    const char *script; // the operator's, or NULL
    StringList media;   // that the script of a descriptor mounts
    bool only_code;
    bool run_on, allow_loss;
    uint64_t max_steps, max_output; // 0 for no limit
    LIST(JobOutput) outputs;
    const char *saved_tape_format; // for tapes whose entry names none
    bool has_expectations;
    Status expected_status;
    const char *expected_stop, *expected_address; // each NULL if any will do
    Arena arena;
} Job;

void job_init(Job *job);
void job_free(Job *job);

// The first file given for a device, or NULL.
const char *job_input_path(const Job *job, const DeviceType *device);

// Finds the entry for a device, or adds one. `unit` is NULL for a device that has none.
JobOutput *job_output(Job *job, const DeviceType *device, const char *unit);

// Fills in what a boot leaves unsaid: the model, and the medium, which is a lone operand or
// standard input.
void job_settle_boot(Job *job);

// Calls `visit` with the address of the name of each file that the job reads.
typedef void JobInputVisitor(const char **path, void *context);
void job_visit_inputs(Job *job, JobInputVisitor *visit, void *context);

#endif
