#include "cmd/common/deck_options.h"
#include "cmd/common/reel_maker.h"
#include "formats/archive/deck_open.h"
#include "formats/tape/punch_record.h"

static const Command COMMAND = {
    "deck2tape",
    "[DECK...]",
    "Write cards to a labelled Honeywell tape: a record for each card, a file for each deck.",
    "deck2tape --name PAYROL payroll.ezy -o reel.htap",
};

typedef struct {
    DeckOptions deck;
    bool transcription;
} Options;

typedef struct {
    LabelledWriter *tape;
    bool transcription;
} Punch;

static void write_card(DeckWriter *writer, const Card *card) {
    const Punch *punch = writer->state;
    Word words[1 + TRANSCRIBED_CARD_WORDS] = {make_banner(BANNER_PRINT_OR_PUNCH)};
    Place place = writer->origin;
    if (punch->transcription) {
        words[0] |= PUNCH_TRANSCRIPTION;
        card_to_halves(card, words + 1);
    } else if ((place.column = card_to_characters(card, words + 1)) != 0) {
        diag_loss(writer->diag, place,
                  "holes %s are no Honeywell character and are written as a blank; "
                  "--transcription keeps every hole",
                  holes_name(card->holes[place.column - 1]).text);
    }
    labelled_write(punch->tape, words,
                   1 + (punch->transcription ? TRANSCRIBED_CARD_WORDS : ALPHANUMERIC_CARD_WORDS));
}

static void drop_end_of_file(void *writer, Place place) {
    deck_write_end_of_file(writer, place);
}

// The tape poses as a deck format, so that what it cannot hold is told as for any other.
static bool write_deck(const char *path, LabelledWriter *tape, const void *context, Diag *diag) {
    static const DeckFormat TAPE = {.name = "a tape", .write = write_card};
    const Options *options = context;
    DeckReader *deck = deck_reader_open(path, &options->deck, diag);
    if (!deck) {
        return false;
    }
    Punch punch = {tape, options->transcription};
    DeckWriter writer = {
        .format = &TAPE, .output = tape->tape->output, .diag = diag, .state = &punch};
    deck->on_end_of_file = drop_end_of_file;
    deck->context = &writer;
    Card card;
    ReadResult result = deck_read(deck, &card);
    while (result == READ_OK && deck_write(&writer, &card, deck_place(deck))) {
        result = deck_read(deck, &card);
    }
    deck_reader_close(deck);
    return result == READ_END;
}

int main(int argc, char **argv) {
    Options options = {0};
    ReelOptions reel = {0};

    Cli cli;
    cli_begin(&cli, &COMMAND);
    cli_add_reel_options(&cli, &reel, "CARDS", "DECK");
    cli_add(&cli, (Option){"transcription", 't', NULL, "keep every hole, in 20 words a card",
                           take_flag, &options.transcription});
    cli_add_deck_input(&cli, &options.deck);
    cli_parse(&cli, argc, argv);

    make_reel(&cli, &reel, write_deck, &options);
    return cli_end(&cli);
}
