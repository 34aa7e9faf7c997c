#include "cmd/common/program_options.h"

#include "cmd/common/deck_options.h"
#include "cmd/common/tape_options.h"
#include "emu/job/families.h"
#include "emu/job/languages.h"

static const char *model_name(const void *context, size_t index) {
    (void)context;
    return model_at(index) ? model_at(index)->name : NULL;
}

static const char *take_model(const char *value, void *target) {
    *(const char **)target = value;
    return model_named(value, NULL) ? NULL : one_of(model_name, NULL);
}

static const char *language_name(const void *context, size_t index) {
    (void)context;
    return language_at(index) ? language_at(index)->name : NULL;
}

static const char *take_language(const char *value, void *target) {
    *(const Language **)target = language_named(value);
    return language_named(value) ? NULL : one_of(language_name, NULL);
}

// The name is taken from the table, so that it needs no copy.
static bool add_setting(PropertyList *settings, const MachineSetting *known, const char *value) {
    size_t length = strcspn(value, "=");
    for (; known && known->name; known++) {
        if (strlen(known->name) == length && strncmp(known->name, value, length) == 0) {
            LIST_ADD(settings, (Property){known->name, value + length + (value[length] == '=')});
            return true;
        }
    }
    return false;
}

static const char *take_setting(const char *value, void *target) {
    for (size_t i = 0; family_at(i); i++) {
        if (add_setting(target, family_at(i)->settings, value)) {
            return NULL;
        }
    }
    for (size_t i = 0; language_at(i); i++) {
        if (add_setting(target, language_at(i)->settings, value)) {
            return NULL;
        }
    }
    return "a setting that `hwrun --models` lists";
}

void cli_add_program_input(Cli *cli, ProgramRequest *request) {
    cli_add(cli, (Option){"model", 'm', "MODEL",
                          "the machine (default: one that has all that the program needs)",
                          take_model, &request->model});
    cli_add(cli, (Option){"language", 0, "NAME", "the language (default: told from the deck)",
                          take_language, &request->language});
    cli_add(cli, (Option){"set", 0, "NAME[=VALUE]", "a setting of the machine or its assembler",
                          take_setting, &request->settings});
    cli_add(cli, (Option){"library", 0, "DECK", "a deck of macros or library routines", take_texts,
                          &request->libraries});
    cli_add(cli, (Option){"keep-going", 'k', NULL,
                          "go on despite errors; a faulty word stops a run only if it is reached",
                          take_flag, &request->keep_going});
    cli_add_deck_input(cli, &request->decks);
    cli_add_layout(cli, &request->tapes.layout);
}

void cli_add_assembly_outputs(Cli *cli, AssemblyPaths *paths) {
    cli_add(cli, (Option){"listing", 'l', "FILE", "write the assembly listing", take_text,
                          &paths->listing});
    cli_add(cli, (Option){"map", 0, "FILE", "write the load map of a linked program", take_text,
                          &paths->map});
}

void cli_take_program_paths(const Cli *cli, ProgramRequest *request) {
    for (size_t i = 0; i < cli->operands.count; i++) {
        LIST_ADD(&request->paths, cli->operands.items[i]);
    }
}

Output *open_if_named(const char *path, Diag *diag) {
    return path ? output_open(path, OUTPUT_TEXT, diag) : NULL;
}

static void mention_further_cards(Source *rest, Diag *diag) {
    for (size_t ahead = 0; rest && source_peek(rest, ahead); ahead++) {
        const SourceCard *card = source_peek(rest, ahead);
        if (*card->text) {
            diag_note(diag, at_line(card->file, card->number, 0),
                      "warning: this card and any after it follow the program, and are left out");
            return;
        }
    }
}

bool program_end_input(Program *program, const ProgramRequest *request, SettingUse use,
                       Diag *diag) {
    mention_further_cards(program->rest, diag);
    Status before = diag->status;
    source_close(program->rest);
    program->rest = NULL;
    return diag->status == before &&
           settings_apply(program->family, program->language, &request->settings, use, diag);
}
