// Gathers each printed line with its overprints, and hands it to emu/job/proof.
#include "cmd/common/deck_options.h"
#include "cmd/common/listing_options.h"
#include "emu/job/families.h"
#include "emu/job/proof/proofread.h"
#include "formats/archive/deck_open.h"
#include "formats/base/bytes.h"
#include "formats/stream/spool.h"

static const Command COMMAND = {
    "list2deck",
    "[LISTING...]",
    "Recover the source deck from an assembly listing, and check it against the printed code.",
    "list2deck payroll.lst | hwrun",
};

typedef struct {
    Recovery recovery;
    LIST(CodePoint) line; // with its overprints so far
    LIST(char) text;
} Page;

typedef struct {
    const char *model;
    ColumnRange columns;
    bool check;
    StringList libraries;
} Request;

static const char *listing_model_name(const void *context, size_t index) {
    (void)context;
    return model_at(index) ? model_at(index)->name : NULL;
}

static const char *take_model(const char *value, void *target) {
    const MachineFamily *family = NULL;
    *(const char **)target = value;
    if (!model_named(value, &family)) {
        return one_of(listing_model_name, NULL);
    }
    return layout_of_family(family) ? NULL : "a model whose assembler makes a listing";
}

static const char *take_positions(const char *value, void *target) {
    uint64_t first = 0;
    uint64_t last = 0;
    if (!scan_number(&value, 10, &first) || *value != '-' ||
        !parse_number(value + 1, 10, TEXT_MAX_COLUMNS, &last) || first == 0 || first > last) {
        return "the first and last print positions of the cards, as in 41-120";
    }
    *(ColumnRange *)target = (ColumnRange){first - 1, last - first + 1};
    return NULL;
}

// Returns false once too much has passed unrecognised.
static bool finish_line(Page *page) {
    size_t length = length_without_trailing_blanks(page->line.items, page->line.count);
    char *text = page->text.items =
        reserve(page->text.items, &page->text.capacity, length * UTF8_MAX_BYTES + 1, 1);
    char *end = text;
    for (size_t i = 0; i < length; i++) {
        CodePoint code_point = page->line.items[i];
        end += utf8_encode(code_point == 0 ? CODE_POINT_REPLACEMENT : code_point, end);
    }
    *end = '\0';
    page->line.count = 0;
    return recovery_take_line(&page->recovery, text);
}

// An overprint may fill a gap, but underlining is no part of a card.
static void strike(Page *page, const PrintLine *line) {
    bool over = print_line_overprints(line);
    for (size_t i = 0; i < line->length; i++) {
        CodePoint code_point = over && line->code_points[i] == '_' ? ' ' : line->code_points[i];
        if (i == page->line.count) {
            LIST_ADD(&page->line, code_point);
        } else if (code_point != ' ' &&
                   (page->line.items[i] == ' ' || page->line.items[i] == '_')) {
            page->line.items[i] = code_point;
        }
    }
}

static void read_lines(ListingReader *reader, Page *page) {
    Strikes strikes = {0};
    PrintLine line;
    bool begun = false;
    bool going = true;
    for (; going && listing_read(reader, &line) == READ_OK; begun = true) {
        unsigned lines_ended = line.channel ? begun : line.advance - (!begun && line.advance > 0);
        for (unsigned i = 0; going && i < lines_ended; i++) {
            going = finish_line(page) && !page->recovery.deck->failed;
        }
        strikes_begin(&strikes, &line, reader->diag);
        while (strikes_next(&strikes, &line)) {
            strike(page, &line);
        }
    }
    if (going && begun) {
        finish_line(page);
    }
    strikes_free(&strikes);
}

static void check_listing(const Recovery *recovery, const Request *request) {
    const ListingLayout *layout = recovery->layout;
    if (layout && !layout->printed) {
        diag_trouble(recovery->diag, at_file(recovery->name),
                     "--check has no use, since this listing prints no code apart from its source");
        return;
    }
    ProgramRequest program = {.model = request->model,
                              .language = layout ? layout_language(layout) : NULL,
                              .libraries = request->libraries};
    proofread(recovery->rows, recovery->name, &program, recovery->diag);
}

// Returns the listing's family, or NULL if that is not known.
static const MachineFamily *recover_deck(ListingReader *reader, const Request *request,
                                         Output *deck) {
    ListedLines rows = {0};
    Page page = {.recovery = {.name = reader->input->name,
                              .diag = reader->diag,
                              .columns = request->columns,
                              .deck = deck,
                              .rows = request->check ? &rows : NULL}};
    Recovery *recovery = &page.recovery;
    if (request->model) {
        model_named(request->model, &recovery->family);
    }
    read_lines(reader, &page);
    recovery_finish(recovery);
    if (request->check && !diag_in_trouble(reader->diag)) {
        check_listing(recovery, request);
    }
    rows_free(&rows);
    free(page.line.items);
    free(page.text.items);
    return recovery->layout ? family_named(recovery->layout->family) : recovery->family;
}

static void punch_cards(Spool *text, const char *path, DeckOptions options, Diag *diag) {
    DeckOptions reading = {
        .format = deck_format_named("text"), .code = options.code, .text.quotes = QUOTES_KEEP};
    DeckReader *reader = deck_reader_new(spool_input(text, "(recovered deck)"), &reading);
    DeckWriter *writer = reader ? deck_writer_open(path, &options, diag) : NULL;
    Card card;
    for (bool going = writer != NULL; going;) {
        going =
            deck_read(reader, &card) == READ_OK && deck_write(writer, &card, deck_place(reader));
    }
    deck_writer_close(writer);
    deck_reader_close(reader);
}

int main(int argc, char **argv) {
    const char *path = NULL;
    Request request = {0};
    ListingOptions listing_options = {0};
    DeckOptions deck_options = {0};

    Cli cli;
    cli_begin(&cli, &COMMAND);
    cli_add_output(&cli, &path);
    cli_add(&cli,
            (Option){"model", 'm', "MODEL", "the machine, if the listing's headings do not tell",
                     take_model, &request.model});
    cli_add(&cli, (Option){"columns", 0, "FROM-TO",
                           "the print positions of the cards, in a listing of any layout",
                           take_positions, &request.columns});
    cli_add(&cli, (Option){"check", 0, NULL,
                           "assemble the cards, and name each line whose printed code disagrees",
                           take_flag, &request.check});
    cli_add(&cli, (Option){"library", 0, "DECK", "macros or library routines that --check needs",
                           take_texts, &request.libraries});
    cli_add_listing_input(&cli, &listing_options);
    cli_add_deck_output(&cli, &deck_options);
    cli_add_allow_loss(&cli);
    cli_parse(&cli, argc, argv);
    cli_default_to_standard_input(&cli);
    if (!request.check) {
        cli_refuse(&cli, "library", "goes with --check");
    }

    // Text is written as it was listed, since remarks may hold what no keypunch could make.
    bool punching = deck_options.format && deck_options.format != deck_format_named("text");
    Spool *spool = punching ? spool_new(&cli.diag) : NULL;
    Output *text = spool ? spool_output(spool) : output_open(path, OUTPUT_TEXT, &cli.diag);
    for (size_t i = 0; i < cli.operands.count && !diag_in_trouble(&cli.diag); i++) {
        ListingReader *reader =
            listing_reader_open(cli.operands.items[i], &listing_options, &cli.diag);
        const MachineFamily *found = reader ? recover_deck(reader, &request, text) : NULL;
        if (found && !deck_options.code) {
            deck_options.code = punch_code_named(found->punch_code);
        }
        listing_reader_close(reader);
    }
    if (text) {
        text->empty = output_offset(text) == 0;
    }
    output_close(text);
    if (spool && !diag_in_trouble(&cli.diag)) {
        punch_cards(spool, path, deck_options, &cli.diag);
    }
    spool_free(spool);
    free(request.libraries.items);
    return cli_end(&cli);
}
