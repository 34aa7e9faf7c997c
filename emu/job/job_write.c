#include "emu/job/job_file.h"
#include "formats/base/path.h"
#include "formats/xml/xml_writer.h"

// Leaves the element open.
static void start_file(XmlWriter *xml, const char *element, const char *unit, const char *folder,
                       const char *path) {
    char *inner = path_within(folder, path);
    xml_start(xml, element);
    xml_put_attribute(xml, "unit", unit);
    xml_put_attribute(xml, "file", inner ? inner : path);
    free(inner);
}

static void put_files(XmlWriter *xml, const char *element, const char *folder,
                      const char *const *paths, size_t count) {
    for (size_t i = 0; i < count && paths[i]; i++) {
        start_file(xml, element, NULL, folder, paths[i]);
        xml_end(xml);
    }
}

static void put_inputs(XmlWriter *xml, const Job *job, const DeviceType *device,
                       const char *folder) {
    for (size_t i = 0; i < job->inputs.count; i++) {
        const JobInput *input = &job->inputs.items[i];
        if (input->device == device) {
            start_file(xml, device->name, input->unit, folder, input->path);
            xml_end(xml);
        }
    }
}

static void put_expected(XmlWriter *xml, const Job *job, const DeviceType *device,
                         const char *folder) {
    for (size_t i = 0; i < job->outputs.count; i++) {
        const JobOutput *output = &job->outputs.items[i];
        if (output->device == device && output->expected) {
            start_file(xml, device->name, output->unit, folder, output->expected);
            xml_put_attribute(xml, "format", output->format);
            xml_end(xml);
        }
    }
}

static void put_simple(XmlWriter *xml, const char *element, const char *attribute,
                       const char *value) {
    xml_start(xml, element);
    xml_put_attribute(xml, attribute, value);
    xml_end(xml);
}

static void put_count(XmlWriter *xml, const char *element, const char *attribute, uint64_t value) {
    xml_start(xml, element);
    xml_put_number(xml, attribute, value);
    xml_end(xml);
}

static void put_reading(XmlWriter *xml, const DeckOptions *decks, const TapeOptions *tapes) {
    if (decks->format || decks->code || decks->text.encoding || decks->text.tab_width ||
        decks->text.quotes || decks->no_fold) {
        xml_start(xml, "decks");
        xml_put_attribute(xml, "format", decks->format ? decks->format->name : NULL);
        xml_put_attribute(xml, "code", decks->code ? decks->code->name : NULL);
        xml_put_attribute(xml, "encoding", decks->text.encoding);
        if (decks->text.tab_width) {
            xml_put_number(xml, "tabs", decks->text.tab_width);
        }
        if (decks->text.quotes) {
            xml_put_attribute(xml, "quotes", decks->text.quotes == QUOTES_STRIP ? "strip" : "keep");
        }
        xml_put_attribute(xml, "fold", decks->no_fold ? "no" : NULL);
        xml_end(xml);
    }
    if (tapes->format || tapes->layout == LAYOUT_STRAIGHT) {
        xml_start(xml, "tapes");
        xml_put_attribute(xml, "format", tapes->format ? tapes->format->name : NULL);
        xml_put_attribute(xml, "layout", tapes->layout == LAYOUT_STRAIGHT ? "straight" : NULL);
        xml_end(xml);
    }
}

static void put_controls(XmlWriter *xml, const Job *job) {
    for (size_t i = 0; i < job->program.settings.count; i++) {
        const Property *setting = &job->program.settings.items[i];
        xml_start(xml, "set");
        xml_put_attribute(xml, "name", setting->name);
        xml_put_attribute(xml, "value", *setting->value ? setting->value : NULL);
        xml_end(xml);
    }
    for (unsigned number = 0; number < 64; number++) {
        if (job->switches >> number & 1) {
            put_count(xml, "switch", "number", number);
        }
    }
    if (job->resumes > 0) {
        put_count(xml, "resume", "count", job->resumes);
    }
    if (job->boot != BOOT_NONE) {
        put_simple(xml, "boot", "medium", device_booted(job->boot)->name);
    }
    if (job->start) {
        put_simple(xml, "start", "address", job->start);
    }
    for (size_t i = 0; i < job->dumps.count; i++) {
        xml_start(xml, "dump");
        xml_put_attribute(xml, "from", job->dumps.items[i].from);
        xml_put_number(xml, "count", job->dumps.items[i].count);
        xml_end(xml);
    }
    if (job->run_on) {
        put_simple(xml, "run-on", NULL, NULL);
    }
    if (job->program.keep_going) {
        put_simple(xml, "keep-going", NULL, NULL);
    }
    if (job->allow_loss) {
        put_simple(xml, "allow-loss", NULL, NULL);
    }
    if (job->max_steps != DEFAULT_MAX_STEPS || job->max_output != DEFAULT_MAX_OUTPUT) {
        xml_start(xml, "limits");
        xml_put_number(xml, "steps", job->max_steps);
        xml_put_number(xml, "output", job->max_output);
        xml_end(xml);
    }
}

static void put_pieces(XmlWriter *xml, const char *element, const char *attribute,
                       const char *folder, const PieceList *pieces) {
    for (size_t i = 0; i < pieces->count; i++) {
        start_file(xml, element, NULL, folder, pieces->items[i].path);
        xml_put_attribute(xml, attribute, pieces->items[i].label);
        xml_end(xml);
    }
}

static void put_salvage(XmlWriter *xml, const Job *job, const char *folder) {
    const Pieces *pieces = &job->program.pieces;
    put_files(xml, "errata", folder, pieces->errata.items, pieces->errata.count);
    if (pieces->segments) {
        put_simple(xml, "segments", "names", pieces->segments);
    }
    put_pieces(xml, "overlay", "segments", folder, &pieces->overlays);
    put_pieces(xml, "image", "address", folder, &pieces->images);
    for (size_t i = 0; i < pieces->stubs.count; i++) {
        xml_start(xml, "stub");
        xml_put_attribute(xml, "name", pieces->stubs.items[i].name);
        if (pieces->stubs.items[i].skip > 0) {
            xml_put_number(xml, "skip", pieces->stubs.items[i].skip);
        }
        xml_end(xml);
    }
    if (job->only_code) {
        put_simple(xml, "only-code", NULL, NULL);
    }
    put_files(xml, "script", folder, &job->script, 1);
}

void job_write(const Job *job, const char *folder, Output *output) {
    const ProgramRequest *program = &job->program;
    XmlWriter *xml = xml_writer_open(output, "job");
    xml_put_attribute(xml, "model", program->model);
    xml_put_attribute(xml, "language", program->language ? program->language->name : NULL);
    put_files(xml, "program", folder, program->paths.items, program->paths.count);
    put_files(xml, "library", folder, program->libraries.items, program->libraries.count);
    for (size_t i = 0; device_at(i); i++) {
        put_inputs(xml, job, device_at(i), folder);
    }
    put_reading(xml, &program->decks, &program->tapes);
    put_salvage(xml, job, folder);
    put_controls(xml, job);
    xml_start(xml, "expect");
    xml_put_number(xml, "status", job->expected_status);
    xml_put_attribute(xml, "stop", job->expected_stop);
    xml_put_attribute(xml, "address", job->expected_address);
    for (size_t i = 0; device_at(i); i++) {
        put_expected(xml, job, device_at(i), folder);
    }
    xml_writer_close(xml);
}

void run_report_write(const RunResult *result, Status status, Output *output) {
    XmlWriter *xml = xml_writer_open(output, "run");
    xml_put_number(xml, "status", status);
    if (result->ran) {
        xml_put_attribute(xml, "model", result->model);
        xml_start(xml, "stop");
        xml_put_attribute(xml, "reason", stop_reason_name(result->stop));
        xml_put_attribute(xml, "address", result->has_address ? result->address.text : NULL);
        if (result->card) {
            xml_put_number(xml, "card", result->card);
        }
        xml_put_text(xml, result->message);
        xml_end(xml);
        xml_start(xml, "counts");
        xml_put_number(xml, "instructions", result->instructions);
        xml_put_number(xml, "nanoseconds", result->nanoseconds);
        xml_put_number(xml, "cards-read", result->cards_read);
        xml_put_number(xml, "cards-punched", result->cards_punched);
        xml_put_number(xml, "lines-printed", result->lines_printed);
        if (result->elapsed_nanoseconds > result->nanoseconds) {
            xml_put_number(xml, "elapsed-nanoseconds", result->elapsed_nanoseconds);
        }
    }
    xml_writer_close(xml);
}
