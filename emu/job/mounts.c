#include "emu/job/mounts.h"

#include <unistd.h>

#include "emu/device/device_set.h"
#include "emu/job/equipment.h"
#include "formats/archive/deck_open.h"

// What a device writes to. It passes the bytes on to a file, to a spool, or to both.
typedef struct {
    Output *stream;
    Output *file;
    bool owns_file;
    bool prompt; // someone may be watching: pass every line on at once
    Spool *kept;
    unsigned unit;
} Channel;

struct Wiring {
    Machine *machine;
    Job *job;
    Terminal terminal;
    Channel *channels; // one for each of the job's outputs, then one for results
};

static bool pass_on(void *context, const uint8_t *bytes, size_t size) {
    Channel *channel = context;
    if (channel->file) {
        output_write(channel->file, bytes, size);
        if (channel->file->interactive || (channel->prompt && bytes[size - 1] == '\n')) {
            output_flush(channel->file);
        }
    }
    return (!channel->kept || spool_append(channel->kept, bytes, size)) &&
           !(channel->file && channel->file->failed);
}

static void begin_stream(Channel *channel, const char *name, Diag *diag) {
    channel->stream = output_to_sink(channel->file ? channel->file->name : name,
                                     (OutputSink){pass_on, channel}, diag);
}

static void mount_tapes(Machine *machine, const MountList *mounts, const TapeOptions *options) {
    bool paper = !options;
    for (size_t i = 0; i < mounts->count; i++) {
        const Mount *mount = &mounts->items[i];
        unsigned unit = 0;
        if (!equipment_find_unit(machine, paper ? UNIT_PAPER_READER : UNIT_TAPE, mount->unit,
                                 &unit)) {
            continue;
        }
        if (paper ? machine->devices->paper_readers[unit] != NULL
                  : drive_position(machine->devices, unit).mounted) {
            diag_trouble(machine->diag, NOWHERE, "two tapes are given for unit %s", mount->unit);
        } else if (paper) {
            machine->devices->paper_readers[unit] = input_open(mount->path, machine->diag);
        } else {
            TapeReader *image = tape_reader_open(mount->path, options, machine->diag);
            if (image) {
                drive_mount(machine->devices, unit, image);
            }
        }
    }
}

// An operator at a terminal types a line at a time, so nothing there may be read ahead to sniff it.
static void open_keyboard(Devices *devices, const Job *job, Diag *diag) {
    bool live = strcmp(job->keyboard, "/dev/tty") == 0 ||
                (strcmp(job->keyboard, "-") == 0 && isatty(STDIN_FILENO));
    devices->keyboard_input = (live ? input_open_raw : input_open)(job->keyboard, diag);
    if (devices->keyboard_input) {
        devices->keyboard_input->line_at_a_time = live;
        devices->keyboard =
            text_reader_open(devices->keyboard_input, &(TextOptions){.keep_tabs = true});
    }
}

static void open_inputs(Machine *machine, const Job *job) {
    Devices *devices = machine->devices;
    DeckOptions decks = job->program.decks;
    decks.code = devices->code;
    if (job->cards) {
        devices->cards = deck_reader_open(job->cards, &decks, machine->diag);
    }
    if (job->keyboard) {
        open_keyboard(devices, job, machine->diag);
    }
    mount_tapes(machine, &job->tapes, &job->program.tapes);
    mount_tapes(machine, &job->paper_tapes, NULL);
}

static bool find_kind(const JobOutput *output, OutputKind *kind, Diag *diag) {
    *kind = output->device >= OUT_TAPE ? OUTPUT_BINARY : OUTPUT_TEXT;
    if (!output->format) {
        return true;
    }
    const DeckFormat *deck = output->device == OUT_PUNCH ? deck_format_named(output->format) : NULL;
    const TapeFormat *tape = output->device == OUT_TAPE ? tape_format_named(output->format) : NULL;
    if (!deck && !tape) {
        diag_trouble(diag, NOWHERE, "no %s format is named %s",
                     output->device == OUT_PUNCH ? "deck" : "tape", output->format);
        return false;
    }
    *kind = deck ? deck->kind : tape->kind;
    return true;
}

static void open_file(Wiring *wiring, size_t index, OutputKind kind) {
    const JobOutput *output = &wiring->job->outputs.items[index];
    Channel *channel = &wiring->channels[index];
    if (!output->path) {
        channel->prompt = output->device == OUT_CONSOLE;
        channel->file = output->device == OUT_PRINT ? wiring->terminal.out
                        : channel->prompt           ? wiring->terminal.messages
                                                    : NULL;
        return;
    }
    if (kind == OUTPUT_TEXT && strcmp(output->path, "-") == 0) {
        channel->file = wiring->terminal.out;
        return;
    }
    // Printer and console may go to one file, in the order in which they wrote.
    for (size_t i = 0; i < index && output->device <= OUT_CONSOLE; i++) {
        const JobOutput *other = &wiring->job->outputs.items[i];
        if (other->device <= OUT_CONSOLE && other->path && strcmp(other->path, output->path) == 0) {
            channel->file = wiring->channels[i].file;
            return;
        }
    }
    channel->file = output_open(output->path, kind, wiring->machine->diag);
    channel->owns_file = true;
}

static void open_output(Wiring *wiring, size_t index) {
    Machine *machine = wiring->machine;
    Devices *devices = machine->devices;
    JobOutput *output = &wiring->job->outputs.items[index];
    Channel *channel = &wiring->channels[index];
    OutputKind kind = OUTPUT_TEXT;
    if (output->device == OUT_TAPE && !output->format) {
        output->format = wiring->job->saved_tape_format;
    }
    if ((!output->path && !output->keep && output->device > OUT_CONSOLE) ||
        !find_kind(output, &kind, machine->diag) ||
        (output->unit &&
         !equipment_find_unit(machine, output->device == OUT_TAPE ? UNIT_TAPE : UNIT_PAPER_PUNCH,
                              output->unit, &channel->unit))) {
        return;
    }
    open_file(wiring, index, kind);
    if (output->keep) {
        channel->kept = output->kept = spool_new(machine->diag);
    }
    begin_stream(channel, output_device_name(output->device), machine->diag);
    switch (output->device) {
    case OUT_PRINT: devices->printer.output = channel->stream; break;
    case OUT_CONSOLE: devices->console = channel->stream; break;
    case OUT_PAPER_TAPE: devices->paper_punches[channel->unit] = channel->stream; break;
    case OUT_PUNCH: {
        DeckOptions options = {.format = output->format ? deck_format_named(output->format) : NULL,
                               .code = devices->code};
        devices->punch = deck_writer_new(channel->stream, &options);
        break;
    }
    case OUT_TAPE: break;
    }
}

Wiring *wiring_open(Machine *machine, Job *job, Source *trailing_cards, Terminal terminal) {
    job_output(job, OUT_PRINT, NULL);
    job_output(job, OUT_CONSOLE, NULL);
    Wiring *wiring = allocate(1, sizeof *wiring);
    *wiring = (Wiring){machine, job, terminal, allocate(job->outputs.count + 1, sizeof(Channel))};

    Devices *devices = machine->devices;
    devices->code = job->program.decks.code ? job->program.decks.code : devices->code;
    devices->layout = job->program.tapes.layout;
    devices->trailing_cards = trailing_cards;
    devices->printer.run_on = job->run_on;
    devices->output_limit = job->max_output;
    devices->messages = terminal.messages;
    if (!equipment_suits(machine, job, trailing_cards != NULL)) {
        return wiring;
    }
    open_inputs(machine, job);
    for (size_t i = 0; i < job->outputs.count; i++) {
        open_output(wiring, i);
    }
    return wiring;
}

Output *wiring_results(Wiring *wiring) {
    Channel *results = &wiring->channels[wiring->job->outputs.count];
    if (!results->stream) {
        results->file = wiring->terminal.out;
        results->kept = job_output(wiring->job, OUT_PRINT, NULL)->kept;
        begin_stream(results, "results", wiring->machine->diag);
    }
    return results->stream;
}

static void end_stream(Wiring *wiring, JobOutput *output, Channel *channel, bool ran) {
    Machine *machine = wiring->machine;
    if (output->device == OUT_PUNCH) {
        deck_writer_close(machine->devices->punch);
    } else if (output->device == OUT_TAPE && ran) {
        const TapeFormat *format = output->format ? tape_format_named(output->format)
                                                  : drive_format(machine->devices, channel->unit);
        output->format = format->name;
        TapeWriter *writer = tape_writer_new(channel->stream, format);
        drive_save(machine->devices, channel->unit, writer);
        tape_writer_close(writer);
    } else {
        output_close(channel->stream);
    }
}

void wiring_close(Wiring *wiring, bool ran) {
    const Job *job = wiring->job;
    output_close(wiring->channels[job->outputs.count].stream);
    for (size_t i = 0; i < job->outputs.count; i++) {
        if (wiring->channels[i].stream) {
            end_stream(wiring, &job->outputs.items[i], &wiring->channels[i], ran);
        }
    }
    for (size_t i = 0; i < job->outputs.count; i++) {
        if (wiring->channels[i].owns_file && ran) {
            output_close(wiring->channels[i].file);
        } else if (wiring->channels[i].owns_file) {
            output_discard(wiring->channels[i].file);
        }
    }
    if (ran) {
        devices_check_unread(wiring->machine->devices);
    }
    free(wiring->channels);
    free(wiring);
}
