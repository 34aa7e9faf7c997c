#include "cmd/common/deck_options.h"
#include "cmd/common/reel_maker.h"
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

static bool write_card(const Card *card, Place place, bool transcription, LabelledWriter *tape,
                       Diag *diag) {
    Word words[1 + TRANSCRIBED_CARD_WORDS] = {make_banner(BANNER_PRINT_OR_PUNCH)};
    if (card->edges[0] || card->edges[1]) {
        diag_loss(diag, place, "a tape has no place for the holes in columns 0 and 81");
    }
    if (transcription) {
        words[0] |= PUNCH_TRANSCRIPTION;
        card_to_halves(card, words + 1);
    } else if ((place.column = card_to_characters(card, words + 1)) != 0) {
        diag_loss(diag, place,
                  "holes %s are no Honeywell character and are written as a blank; "
                  "--transcription keeps every hole",
                  holes_name(card->holes[place.column - 1]).text);
    }
    return labelled_write(tape, words,
                          1 + (transcription ? TRANSCRIBED_CARD_WORDS : ALPHANUMERIC_CARD_WORDS));
}

static bool write_deck(const char *path, LabelledWriter *tape, const void *context, Diag *diag) {
    const Options *options = context;
    DeckReader *deck = deck_reader_open(path, &options->deck, diag);
    Card card;
    ReadResult result = deck ? READ_OK : READ_FAILED;
    while (result == READ_OK && (result = deck_read(deck, &card)) == READ_OK) {
        if (!write_card(&card, deck_place(deck), options->transcription, tape, diag)) {
            result = READ_FAILED;
        }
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
