#include <inttypes.h>

#include "cmd/common/deck_options.h"
#include "emu/ge635/isa/word.h"
#include "emu/object/object_file.h"
#include "formats/disk/gcos_library.h"

static const Command COMMAND = {
    "gcoslib",
    "[LIBRARY [NAME...]]",
    "List and check the members of a stored GCOS library, a file or a folder of components; or "
    "take "
    "members out: a module as an object file, and subroutines as their binary decks.",
    "gcoslib software GELOAD | hwdis",
};

typedef struct {
    const char *name;
    GcosWords words;
    Diag *diag;
} Library;

static void judge(const Library *library, GcosMember member, GcosVerdict verdict) {
    if (verdict != MEMBER_SOUND) {
        diag_finding(library->diag, at_file(library->name), "%s %s",
                     gcos_name_text(member.name).text, gcos_verdict_text(verdict));
    }
}

static void list(const Library *library, const GcosCatalog *catalog, Output *output) {
    bool has_decks = gcos_library_kind(&library->words) == GCOS_OBJECT_DECKS;
    output_printf(output, "NAME     OFFSET  %s\n", has_decks ? "CARDS" : " WORDS  ORIGIN   ENTRY");
    for (size_t i = 0; i < catalog->count; i++) {
        GcosMember member = catalog->items[i];
        size_t size = 0;
        GcosVerdict verdict = gcos_check_member(&library->words, member, &size);
        output_printf(output, "%-6s %8zu  %*zu", gcos_name_text(member.name).text, member.offset,
                      has_decks ? 5 : 6, size);
        if (!has_decks) {
            GcosModule module;
            gcos_read_module(&library->words, member.offset, &module);
            output_printf(output, "  %06" PRIo32 "  %06" PRIo32, module.origin, module.entry);
        }
        output_printf(output, "%s%s\n", verdict ? "  " : "",
                      verdict ? gcos_verdict_text(verdict) : "");
        judge(library, member, verdict);
    }
}

static void write_decks(const Library *library, const GcosCatalog *chosen, DeckWriter *writer) {
    for (size_t i = 0; writer && i < chosen->count; i++) {
        GcosDeck deck = {0};
        judge(library, chosen->items[i],
              gcos_read_deck(&library->words, chosen->items[i].offset, &deck));
        for (size_t j = 0; j < deck.count; j++) {
            deck_write(writer, &deck.items[j], at_file(library->name));
        }
        free(deck.items);
    }
    if (writer) {
        deck_writer_close(writer);
    }
}

// Each module is a segment, at the addresses that its words refer to.
static void write_modules(const Library *library, const GcosCatalog *chosen, Output *output) {
    Object object = {.family = "ge635", .model = "h6000"};
    for (size_t i = 0; i < chosen->count; i++) {
        GcosModule module;
        judge(library, chosen->items[i],
              gcos_read_module(&library->words, chosen->items[i].offset, &module));
        Segment *segment =
            object_add_segment(&object, gcos_name_text(chosen->items[i].name).text, "");
        uint32_t shift = module.origin > GCOS_RELOCATABLE ? module.origin - GCOS_RELOCATABLE : 0;
        segment->has_start = true;
        segment->start = ge_lower(module.entry + shift);
        for (size_t j = 0; j < module.length; j++) {
            LIST_ADD(&segment->words,
                     (ObjectWord){module.text[j], .address = ge_lower(module.address + shift + j)});
        }
    }
    if (output) {
        object_write(&object, output);
    }
    output_close(output);
    object_free(&object);
}

static void choose(const Library *library, const StringList *operands, GcosCatalog *chosen) {
    for (size_t i = 1; i < operands->count; i++) {
        char name[GE_WORD_CHARACTERS + 1] = "";
        const char *given = operands->items[i];
        for (size_t j = 0; j < GE_WORD_CHARACTERS && given[j]; j++) {
            name[j] = (char)code_point_upper((unsigned char)given[j]);
        }
        GcosMember member = {.name = ge_word_of_text(name)};
        if (strlen(given) <= GE_WORD_CHARACTERS &&
            gcos_find_member(&library->words, member.name, &member.offset)) {
            LIST_ADD(chosen, member);
        } else {
            diag_trouble(library->diag, at_file(library->name), "there is no member %s", given);
        }
    }
}

static void carry_out(Cli *cli, const Library *library, const char *path, DeckOptions *decks) {
    bool has_decks = gcos_library_kind(&library->words) == GCOS_OBJECT_DECKS;
    bool named = cli->operands.count > 1;
    GcosCatalog members = {0};
    if (!has_decks && cli_given(cli, "to all")) {
        diag_trouble(library->diag, at_file(library->name),
                     "--%s is for object decks, and this library has modules",
                     cli_given(cli, "to all"));
    } else if (named) {
        choose(library, &cli->operands, &members);
    } else if (!gcos_read_catalog(&library->words, &members)) {
        diag_finding(library->diag, at_file(library->name), "the catalogue breaks off");
    }
    if (diag_in_trouble(library->diag)) {
        // Nothing is written.
    } else if (!named && !cli_given(cli, "all")) {
        Output *output = output_open(path, OUTPUT_TEXT, library->diag);
        if (output) {
            list(library, &members, output);
        }
        output_close(output);
    } else if (has_decks) {
        write_decks(library, &members, deck_writer_open(path, decks, library->diag));
    } else {
        write_modules(library, &members, output_open(path, OUTPUT_TEXT, library->diag));
    }
    free(members.items);
}

int main(int argc, char **argv) {
    const char *path = NULL;
    bool all = false;
    DeckOptions decks = {.format = deck_format_named("simh"), .code = ge_code()};
    Cli cli;
    cli_begin(&cli, &COMMAND);
    cli_add_output(&cli, &path);
    cli_add(&cli, (Option){"all", 'a', NULL, "take out every object deck", take_flag, &all});
    cli_add(&cli, (Option){"to", 't', "FORMAT", "the format of object decks (default simh)",
                           take_deck_format, &decks.format});
    cli_add_allow_loss(&cli);
    cli_parse(&cli, argc, argv);
    cli_default_to_standard_input(&cli);
    if (cli.operands.count > 1) {
        cli_refuse(&cli, "all", "does not go with names");
    } else if (!all) {
        cli_refuse(&cli, "to allow-loss", "goes with --all or with names");
    }

    Input *input = gcos_open_stored(cli.operands.items[0], &cli.diag);
    char *name = copy_string(input ? input->name : "");
    Library library = {.name = name, .diag = &cli.diag};
    if (gcos_read_library(input, &library.words)) {
        carry_out(&cli, &library, path, &decks);
    }
    free(library.words.items);
    free(name);
    return cli_end(&cli);
}
