// A loader cannot be told from its program, nor the program's data from a further stage of loading.
// So the machine runs on, and storage is copied whenever control enters something that has been
// read in since the last copy. The last copy is the program as it was about to start.
#include "emu/job/boot_program.h"

#include "emu/device/device_set.h"
#include "emu/job/run.h"

enum { MOST_STEPS_AFTER_READING = 200000 };

typedef struct {
    const char *until;
    Output *output;
    Diag *diag;
    Object object;
    Segment *segment;
    uint32_t size;
    uint64_t *words;
    bool *executed; // since the copy
} Capture;

// A figure that changes whenever something is read.
static uint64_t reading(Devices *devices) {
    uint64_t total = devices->cards_read;
    for (unsigned unit = 0; unit < TAPE_UNITS; unit++) {
        total += devices->drives[unit] ? drive_position(devices, unit).records : 0;
    }
    for (unsigned unit = 0; unit < PAPER_TAPE_UNITS; unit++) {
        total += devices->paper_readers[unit] ? devices->paper_readers[unit]->offset : 0;
    }
    return total;
}

static void copy_storage(Capture *capture, const Machine *machine) {
    capture->segment->start = machine->family->next_address(machine);
    capture->segment->properties.count = 0;
    if (inspector_of(machine)->note_mode) {
        inspector_of(machine)->note_mode(machine, &capture->object, capture->segment);
    }
    for (uint32_t address = 0; address < capture->size; address++) {
        machine->family->examine(machine, address, &capture->words[address]);
        capture->executed[address] = false;
    }
}

// False if `until` was given and never reached.
static bool follow_loader(Capture *capture, Run *run, uint32_t until) {
    Machine *machine = run->machine;
    uint64_t read = reading(machine->devices);
    bool read_since_copy = false;
    copy_storage(capture, machine);
    for (uint64_t idle = 0; idle < MOST_STEPS_AFTER_READING; idle++) {
        uint32_t address = machine->family->next_address(machine);
        bool arrived = capture->until && address == until;
        if (address >= capture->size || (!machine_running(machine) && machine->stop != STOP_HALT)) {
            break;
        }
        if (arrived || (read_since_copy && capture->words[address] == 0)) {
            copy_storage(capture, machine);
            read_since_copy = false;
        }
        if (arrived || !machine_running(machine)) {
            return arrived || !capture->until;
        }
        capture->executed[address] = true;
        run_advance(run, 1);
        if (reading(machine->devices) != read) {
            read = reading(machine->devices);
            read_since_copy = true;
            idle = 0;
        }
    }
    return !capture->until;
}

// Short runs of zeros are kept, since they lie within instructions and tables.
static void gather_words(const Capture *capture, Segment *segment) {
    enum { LONGEST_GAP = 8 };
    uint32_t next = 0;
    for (uint32_t address = 0; address < capture->size; address++) {
        if (capture->words[address] == 0) {
            continue;
        }
        bool bridged = segment->words.count > 0 && address - next <= LONGEST_GAP;
        for (next = bridged ? next : address; next <= address; next++) {
            WordKind kind = capture->executed[next] ? WORD_INSTRUCTION : WORD_DATA;
            LIST_ADD(&segment->words, (ObjectWord){capture->words[next], next, 0, kind});
        }
    }
}

static void write_source(const Capture *capture, const Machine *machine) {
    gather_words(capture, capture->segment);
    diag_note(capture->diag, NOWHERE, "storage is shown as it was when control came to %s",
              address_numeral(machine->family, capture->segment->start).text);
    if (!machine->family->disassemble(&capture->object, capture->output)) {
        diag_raise(capture->diag, STATUS_FINDING);
    }
}

static void capture_program(Run *run, void *context) {
    Capture *capture = context;
    Machine *machine = run->machine;
    uint32_t until = 0;
    if (capture->until &&
        !parse_address(machine->family, machine->program, capture->until, &until)) {
        diag_trouble(capture->diag, NOWHERE, "%s is no address in the digits %s", capture->until,
                     machine->family->address_digits);
        return;
    }
    capture->object = (Object){.family = machine->family->name, .model = machine->model->name};
    capture->segment = object_add_segment(&capture->object, "BOOTED", "");
    capture->segment->has_start = true;
    capture->size = machine->family->memory_size(machine);
    capture->words = allocate(capture->size, sizeof *capture->words);
    capture->executed = allocate(capture->size, sizeof *capture->executed);
    if (follow_loader(capture, run, until)) {
        write_source(capture, machine);
    } else {
        diag_finding(capture->diag, NOWHERE, "control never came to %s", capture->until);
    }
    // A fault may be the loader's, and so is told; an ordinary end is of no interest.
    machine->stop = machine->stop < STOP_FAULT ? STOP_NONE : machine->stop;
    object_free(&capture->object);
    free(capture->words);
    free(capture->executed);
}

void boot_and_disassemble(Job *job, const char *until, Output *output, Diag *diag) {
    Capture capture = {.until = until, .output = output, .diag = diag};
    job_settle_boot(job);
    run_job(job, NULL, &(RunView){.control = capture_program, .control_context = &capture}, diag);
}
