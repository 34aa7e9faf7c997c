#include "cmd/common/deck_options.h"
#include "cmd/common/tape_options.h"
#include "formats/tape/punch_record.h"
#include "formats/tape/tools/file_reader.h"

static const Command COMMAND = {
    "tape2deck",
    "[TAPE...]",
    "Turn the punch records of a Honeywell tape back into cards.",
    "tape2deck --file PAYROL reel.htap | hwrun",
};

typedef struct {
    Diag *diag;
    bool decided;
    bool status_last; // an off-line reader wrote the tape
    bool told_of_image;
} CardTape;

// An off-line reader writes no label, and puts its status where a punch record has columns 73-80.
static void decide_order(CardTape *tape, bool labelled, const FileRecord *entry) {
    Word last = entry->words[entry->count - 1];
    tape->decided = true;
    tape->status_last = !labelled && last != 0 && (last & ~READER_STATUS_GOOD) == 0;
    if (tape->status_last) {
        diag_note(
            tape->diag, record_place(&entry->record),
            "read as the tape of an off-line card reader, with a status word after each card");
    }
}

static void take_card(CardTape *tape, const FileRecord *entry, Card *card) {
    Place place = record_place(&entry->record);
    const Word *words = tape->status_last ? entry->words : entry->words + 1;
    Word status = entry->words[entry->count - 1];
    if (tape->status_last && status != READER_STATUS_GOOD) {
        diag_finding(tape->diag, place, "the card reader %s",
                     status == READER_STATUS_ILLEGAL_PUNCH ? "found an illegal punch"
                     : status == READER_STATUS_MISREAD     ? "misread this card"
                                                           : "wrote no such status word");
    }
    if (entry->count == 1 + ALPHANUMERIC_CARD_WORDS) {
        card_from_characters(words, card);
    } else if (tape->status_last || (entry->words[0] & PUNCH_TRANSCRIPTION)) {
        card_from_halves(words, card);
    } else {
        card_from_transcription(words, card);
        if (!tape->told_of_image) {
            tape->told_of_image = true;
            diag_note(tape->diag, place,
                      "the control word does not ask for transcription, so the 20 words are read "
                      "as the H-400's card image, four columns a word");
        }
    }
}

static void write_cards(TapeReader *reader, const char *wanted, DeckWriter *deck) {
    CardTape tape = {.diag = reader->diag};
    TapeFileReader files;
    tape_files_begin(&files, reader, wanted);
    FileRecord entry;
    while (tape_files_read(&files, &entry) == READ_OK) {
        Place place = record_place(&entry.record);
        if (entry.count != 1 + ALPHANUMERIC_CARD_WORDS &&
            entry.count != 1 + TRANSCRIBED_CARD_WORDS) {
            diag_loss(tape.diag, place, "a record of %zu rows is no card, and is left out",
                      entry.record.rows);
            continue;
        }
        if (!tape.decided && !entry.damaged) {
            decide_order(&tape, files.labelled, &entry);
        }
        Card card;
        take_card(&tape, &entry, &card);
        if (!deck_write(deck, &card, place)) {
            break;
        }
    }
    tape_files_end(&files);
}

int main(int argc, char **argv) {
    const char *path = NULL;
    const char *wanted = NULL;
    TapeOptions tape_options = {0};
    DeckOptions deck_options = {0};

    Cli cli;
    cli_begin(&cli, &COMMAND);
    cli_add_output(&cli, &path);
    cli_add_tape_file(&cli, &wanted);
    cli_add_tape_input(&cli, &tape_options);
    cli_add_deck_output(&cli, &deck_options);
    cli_add_allow_loss(&cli);
    cli_parse(&cli, argc, argv);
    cli_default_to_standard_input(&cli);

    DeckWriter *deck = deck_writer_open(path, &deck_options, &cli.diag);
    for (size_t i = 0; deck && i < cli.operands.count && !diag_in_trouble(&cli.diag); i++) {
        TapeReader *tape =
            cli_open_tape(&cli, cli.operands.items[i], cli.operands.count, tape_options);
        if (tape) {
            write_cards(tape, wanted, deck);
        }
        tape_reader_close(tape);
    }
    deck_writer_close(deck);
    return cli_end(&cli);
}
