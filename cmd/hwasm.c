#include "cmd/common/deck_options.h"
#include "cmd/common/piece_options.h"
#include "cmd/common/program_options.h"
#include "cmd/common/tape_options.h"
#include "emu/object/object_file.h"

static const Command COMMAND = {
    "hwasm",
    "[DECK...]",
    "Assemble or compile a deck into an object file: EASY II, Easycoder, ARGUS, GMAP, FORTRAN, "
    "the Monrobot's languages, or an IBM 1401 program for the Series 200.",
    "hwasm -l payroll.lst -o payroll.obj payroll.ezy",
};

typedef enum { TO_OBJECT, TO_CARDS, TO_TAPE, TO_SOURCE } ObjectForm;

static const char *const FORM_NAMES[] = {"object", "cards", "tape", "source", NULL};
static const SettingUse FORM_USES[] = {SETTING_OBJECT, SETTING_CARDS, SETTING_TAPE, SETTING_OBJECT};

typedef struct {
    const char *path;
    Choice form;
    DeckOptions deck;
    const TapeFormat *tape_format;
} Target;

static void write_cards(const Program *program, const ProgramRequest *request, Target *target,
                        Diag *diag) {
    target->deck.code =
        request->decks.code ? request->decks.code : punch_code_named(program->family->punch_code);
    DeckWriter *deck = deck_writer_open(target->path, &target->deck, diag);
    if (deck && !program->family->write_cards(&program->object, &request->settings, deck)) {
        diag_raise(diag, STATUS_TROUBLE);
    }
    deck_writer_close(deck);
}

static void write_tape(const Program *program, const ProgramRequest *request, const Target *target,
                       Diag *diag) {
    const TapeFormat *format = target->tape_format;
    TapeWriter *tape = tape_writer_open(
        target->path, format ? format : tape_format_named(program->family->tape_format), diag);
    if (tape) {
        tape->style.layout = request->tapes.layout;
    }
    if (tape && !program->family->write_tape(&program->object, &request->settings, tape)) {
        diag_raise(diag, STATUS_TROUBLE);
    }
    tape_writer_close(tape);
}

static void write_program(const Program *program, const ProgramRequest *request, Target *target,
                          Diag *diag) {
    ObjectForm form = (ObjectForm)target->form.chosen;
    if (form == TO_OBJECT) {
        Output *output = output_open(target->path, OUTPUT_TEXT, diag);
        if (output) {
            object_write(&program->object, output);
        }
        output_close(output);
    } else if (program->errors > 0) {
        diag_trouble(diag, NOWHERE, "only an object file can mark the words that did not assemble");
    } else if (form == TO_CARDS && program->family->write_cards) {
        write_cards(program, request, target, diag);
    } else if (form == TO_TAPE && program->family->write_tape) {
        write_tape(program, request, target, diag);
    } else {
        diag_trouble(diag, NOWHERE, "%s programs cannot be written as %s",
                     program->family->language->title, FORM_NAMES[form]);
    }
}

static void refuse_idle_options(Cli *cli, ObjectForm form, bool listing_only) {
    if (listing_only) {
        cli_refuse(cli, "to", "needs -o when the listing takes standard output");
    }
    if (form != TO_CARDS) {
        cli_refuse(cli, "punch-format", "goes with --to cards");
    }
    if (form != TO_TAPE) {
        cli_refuse(cli, "tape-format", "goes with --to tape");
    }
}

static bool is_standard(const char *path) {
    return path && strcmp(path, "-") == 0;
}

int main(int argc, char **argv) {
    ProgramRequest request = {0};
    AssemblyPaths paths = {0};
    const char *draft = NULL;
    Target target = {.form = {FORM_NAMES, TO_OBJECT}};

    Cli cli;
    cli_begin(&cli, &COMMAND);
    cli_add_output(&cli, &target.path);
    cli_add_assembly_outputs(&cli, &paths);
    cli_add(&cli, (Option){"to", 0, "FORM",
                           "object (default); the machine's own binary cards or tape; or the "
                           "source that a translated language becomes",
                           take_choice, &target.form});
    cli_add(&cli, (Option){"punch-format", 0, "FORMAT", "the deck format of --to cards",
                           take_deck_format, &target.deck.format});
    cli_add(&cli, (Option){"tape-format", 0, "FORMAT", "the container of --to tape",
                           take_tape_format, &target.tape_format});
    cli_add_program_input(&cli, &request);
    cli_add_pieces(&cli, &request.pieces);
    cli_add(&cli, (Option){"draft-errata", 0, "FILE",
                           "write the likely corrections as an errata file", take_text, &draft});
    cli_add_allow_loss(&cli);
    cli_parse(&cli, argc, argv);
    cli_take_program_paths(&cli, &request);

    Diag *diag = &cli.diag;
    // With a listing or draft on standard output, the object is written only to a file of its own.
    bool listing_only = !target.path && (is_standard(paths.listing) || is_standard(draft));
    refuse_idle_options(&cli, (ObjectForm)target.form.chosen, listing_only);
    bool to_source = target.form.chosen == TO_SOURCE;
    AssemblyOutputs outputs = {open_if_named(paths.listing, diag), open_if_named(paths.map, diag),
                               to_source ? output_open(target.path, OUTPUT_TEXT, diag) : NULL,
                               open_if_named(draft, diag)};
    Program program = {0};
    if (!diag_in_trouble(diag) && program_gather(&program, NULL, &request, outputs, diag) &&
        program_end_input(&program, &request, FORM_USES[target.form.chosen], diag) &&
        !listing_only && !to_source) {
        write_program(&program, &request, &target, diag);
    }
    if (program.errors > 0) {
        diag_raise(diag, STATUS_FINDING);
    }
    output_close(outputs.listing);
    output_close(outputs.map);
    output_close(outputs.source);
    output_close(outputs.draft);
    program_free(&program);
    program_request_free(&request);
    return cli_end(&cli);
}
