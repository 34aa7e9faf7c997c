// Each machine knows its assembler's layout. This finds the machine, and hands it the lines.
#include <inttypes.h>

#include "cmd/common/deck_options.h"
#include "cmd/common/listing_options.h"
#include "emu/job/families.h"
#include "formats/archive/deck_open.h"
#include "formats/base/bytes.h"
#include "formats/stream/spool.h"

static const Command COMMAND = {
    "list2deck",
    "[LISTING...]",
    "Recover the source deck from an assembly listing.",
    "list2deck payroll.lst | hwrun",
};

// Lines held while no heading has yet named the assembler.
enum { MOST_LINES_UNRECOGNISED = 2000, MOST_BYTES_UNRECOGNISED = 4 * 1024 * 1024 };

typedef struct {
    const MachineFamily *family;
    Output *deck;
    uint64_t cards;
    uint64_t highest_number;
    uint64_t first_absent; // the number at which the count first jumped; 0 if it never did
    unsigned state;        // the family's
    LIST(CodePoint) line;  // with its overprints so far
    LIST(char) text;
    LIST(char *) held;
    size_t held_bytes;
} Recovery;

static const char *listing_model_name(const void *context, size_t index) {
    (void)context;
    return model_at(index) ? model_at(index)->name : NULL;
}

static const char *take_family(const char *value, void *target) {
    const MachineFamily **family = target;
    if (!model_named(value, family)) {
        return one_of(listing_model_name, NULL);
    }
    return (*family)->language->listed_card ? NULL : "a model whose assembler makes a listing";
}

static const MachineFamily *family_of_line(const char *line) {
    for (size_t i = 0; family_at(i); i++) {
        if (family_at(i)->language->recognise_listing &&
            family_at(i)->language->recognise_listing(line)) {
            return family_at(i);
        }
    }
    return NULL;
}

static uint64_t listed_number(const char *line, ColumnRange field) {
    const char *digits = utf8_skip(line, field.first);
    size_t blanks = strspn(digits, " ");
    uint64_t number = 0;
    digits += blanks;
    return blanks < field.count && scan_number(&digits, 10, &number) ? number : 0;
}

static void recover_card(Recovery *recovery, char *line) {
    uint64_t number = listed_number(line, recovery->family->language->listed_number);
    const char *card = recovery->family->language->listed_card(line, &recovery->state);
    // A card at the very start of its line has no count before it, only its own columns.
    if (card && card != line && number > recovery->highest_number) {
        if (number - 1 > recovery->highest_number && recovery->first_absent == 0) {
            recovery->first_absent = recovery->highest_number + 1;
        }
        recovery->highest_number = number;
    }
    if (card) {
        size_t size = size_without_trailing_blanks(card, strlen(card));
        output_write(recovery->deck, card, size);
        output_byte(recovery->deck, '\n');
        recovery->cards++;
    }
}

static void release_held_lines(Recovery *recovery) {
    for (size_t i = 0; i < recovery->held.count; i++) {
        if (recovery->family) {
            recover_card(recovery, recovery->held.items[i]);
        }
        free(recovery->held.items[i]);
    }
    recovery->held.count = 0;
}

// Returns false once too much has passed unrecognised.
static bool finish_line(Recovery *recovery) {
    size_t length = length_without_trailing_blanks(recovery->line.items, recovery->line.count);
    char *text = recovery->text.items =
        reserve(recovery->text.items, &recovery->text.capacity, length * UTF8_MAX_BYTES + 1, 1);
    char *end = text;
    for (size_t i = 0; i < length; i++) {
        CodePoint code_point = recovery->line.items[i];
        end += utf8_encode(code_point == 0 ? CODE_POINT_REPLACEMENT : code_point, end);
    }
    *end = '\0';
    recovery->line.count = 0;
    if (recovery->family || (recovery->family = family_of_line(text))) {
        release_held_lines(recovery);
        recover_card(recovery, text);
        return true;
    }
    LIST_ADD(&recovery->held, copy_string(text));
    recovery->held_bytes += (size_t)(end - text);
    return recovery->held.count < MOST_LINES_UNRECOGNISED &&
           recovery->held_bytes < MOST_BYTES_UNRECOGNISED;
}

// An overprint may fill a gap, but underlining is no part of a card.
static void strike(Recovery *recovery, const PrintLine *line) {
    bool over = print_line_overprints(line);
    for (size_t i = 0; i < line->length; i++) {
        CodePoint code_point = over && line->code_points[i] == '_' ? ' ' : line->code_points[i];
        if (i == recovery->line.count) {
            LIST_ADD(&recovery->line, code_point);
        } else if (code_point != ' ' &&
                   (recovery->line.items[i] == ' ' || recovery->line.items[i] == '_')) {
            recovery->line.items[i] = code_point;
        }
    }
}

static void read_lines(ListingReader *reader, Recovery *recovery) {
    Strikes strikes = {0};
    PrintLine line;
    bool begun = false;
    bool going = true;
    for (; going && listing_read(reader, &line) == READ_OK; begun = true) {
        unsigned lines_ended = line.channel ? begun : line.advance - (!begun && line.advance > 0);
        for (unsigned i = 0; going && i < lines_ended; i++) {
            going = finish_line(recovery) && !recovery->deck->failed;
        }
        strikes_begin(&strikes, &line, reader->diag);
        while (strikes_next(&strikes, &line)) {
            strike(recovery, &line);
        }
    }
    if (going && begun) {
        finish_line(recovery);
    }
    strikes_free(&strikes);
}

// Returns the listing's family, or NULL after reporting.
static const MachineFamily *recover_deck(ListingReader *reader, const MachineFamily *family,
                                         Output *deck) {
    Recovery recovery = {.family = family, .deck = deck};
    read_lines(reader, &recovery);
    Place place = at_file(reader->input->name);
    if (!recovery.family && !diag_in_trouble(reader->diag)) {
        diag_trouble(reader->diag, place,
                     "no known assembler's listing begins in the first %d lines; if its headings "
                     "are lost, --model names the machine",
                     MOST_LINES_UNRECOGNISED);
    } else if (recovery.cards == 0 && !diag_in_trouble(reader->diag)) {
        diag_trouble(reader->diag, place, "no line shows a card where %s lists them",
                     recovery.family->language->title);
    } else if (recovery.cards < recovery.highest_number) {
        // An assembler may list its cards sorted, so a jump alone proves nothing.
        diag_finding(reader->diag, place,
                     "the listing counts %" PRIu64 " cards but shows %" PRIu64
                     "; the first gap is at number %" PRIu64,
                     recovery.highest_number, recovery.cards, recovery.first_absent);
    }
    release_held_lines(&recovery);
    free(recovery.held.items);
    free(recovery.line.items);
    free(recovery.text.items);
    return recovery.family;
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
    const MachineFamily *family = NULL;
    ListingOptions listing_options = {0};
    DeckOptions deck_options = {0};

    Cli cli;
    cli_begin(&cli, &COMMAND);
    cli_add_output(&cli, &path);
    cli_add(&cli,
            (Option){"model", 'm', "MODEL", "the machine, if the listing's headings do not tell",
                     take_family, &family});
    cli_add_listing_input(&cli, &listing_options);
    cli_add_deck_output(&cli, &deck_options);
    cli_add_allow_loss(&cli);
    cli_parse(&cli, argc, argv);
    cli_default_to_standard_input(&cli);

    // Text is written as it was listed, since remarks may hold what no keypunch could make.
    bool punching = deck_options.format && deck_options.format != deck_format_named("text");
    Spool *spool = punching ? spool_new(&cli.diag) : NULL;
    Output *text = spool ? spool_output(spool) : output_open(path, OUTPUT_TEXT, &cli.diag);
    for (size_t i = 0; i < cli.operands.count && !diag_in_trouble(&cli.diag); i++) {
        ListingReader *reader =
            listing_reader_open(cli.operands.items[i], &listing_options, &cli.diag);
        const MachineFamily *found = reader ? recover_deck(reader, family, text) : NULL;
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
    return cli_end(&cli);
}
