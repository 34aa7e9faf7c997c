#include "cmd/common/deck_options.h"
#include "cmd/common/tape_options.h"
#include "formats/tape/labelled_writer.h"
#include "formats/tape/punch_record.h"

static const Command COMMAND = {
    "deck2tape",
    "[DECK...]",
    "Write cards to a labelled Honeywell tape: a record for each card, a file for each deck.",
    "deck2tape --name PAYROL payroll.ezy -o reel.htap",
};

typedef LIST(Word) NameList;

static const char *take_name(const char *value, void *target) {
    Word name = 0;
    const char *wanted = take_label_name(value, &name);
    LIST_ADD((NameList *)target, name);
    return wanted;
}

// Decks beyond the names given share the last one.
static Word name_of_file(const NameList *names, size_t index) {
    Word name = 0;
    if (names->count == 0) {
        word_from_text("DECK", LABEL_NAME_LENGTH, &name);
        return name;
    }
    return names->items[index < names->count ? index : names->count - 1];
}

static void write_file(DeckReader *deck, LabelledWriter *tape, Word name, bool transcription) {
    labelled_begin_file(tape, name, 0);
    Card card;
    ReadResult result = READ_OK;
    while ((result = deck_read(deck, &card)) == READ_OK) {
        Word words[1 + TRANSCRIBED_CARD_WORDS] = {make_banner(BANNER_PRINT_OR_PUNCH)};
        Place place = deck_place(deck);
        if (transcription) {
            card_to_transcription(&card, words + 1);
        } else if ((place.column = card_to_characters(&card, words + 1)) != 0) {
            diag_loss(deck->diag, place,
                      "holes %s are no Honeywell character and are written as a blank; "
                      "--transcription keeps every hole",
                      holes_name(card.holes[place.column - 1]).text);
        }
        size_t count = 1 + (transcription ? TRANSCRIBED_CARD_WORDS : ALPHANUMERIC_CARD_WORDS);
        if (!labelled_write(tape, words, count)) {
            return;
        }
    }
    // A deck that broke off leaves its file open, so that the tape does not pass as whole.
    if (result == READ_END) {
        labelled_end_file(tape, name);
    }
}

int main(int argc, char **argv) {
    const char *path = NULL;
    DeckOptions deck_options = {0};
    const TapeFormat *format = NULL;
    RowLayout layout = LAYOUT_INTERLEAVED;
    NameList names = {0};
    Word reel = 0;
    bool transcription = false;
    word_from_text("CARDS", CHARACTERS_PER_WORD, &reel);

    Cli cli;
    cli_begin(&cli, &COMMAND);
    cli_add_output(&cli, &path);
    cli_add(&cli,
            (Option){"name", 'n', "NAME", "the file's name (default DECK); once for each deck",
                     take_name, &names});
    cli_add(&cli, (Option){"reel", 0, "NAME", "the name in the tape label (default CARDS)",
                           take_reel_name, &reel});
    cli_add(&cli, (Option){"transcription", 't', NULL, "keep every hole, in 20 words a card",
                           take_flag, &transcription});
    cli_add_deck_input(&cli, &deck_options);
    cli_add_tape_output(&cli, &format, "the container to write (default htap)");
    cli_add_layout(&cli, &layout);
    cli_add_allow_loss(&cli);
    cli_parse(&cli, argc, argv);
    cli_default_to_standard_input(&cli);
    if (names.count > cli.operands.count) {
        cli_usage_error(&cli, "there are more names than decks");
    }

    TapeWriter *writer = tape_writer_open(path, format, &cli.diag);
    if (writer) {
        LabelledWriter tape;
        labelled_begin(&tape, writer, layout, reel);
        for (size_t i = 0; i < cli.operands.count && !diag_in_trouble(&cli.diag); i++) {
            DeckReader *deck = deck_reader_open(cli.operands.items[i], &deck_options, &cli.diag);
            if (deck) {
                write_file(deck, &tape, name_of_file(&names, i), transcription);
            }
            deck_reader_close(deck);
        }
        labelled_end(&tape);
        tape_writer_close(writer);
    }
    free(names.items);
    return cli_end(&cli);
}
