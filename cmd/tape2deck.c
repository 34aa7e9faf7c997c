#include "cmd/common/deck_options.h"
#include "cmd/common/tape_options.h"
#include "formats/tape/file_reader.h"
#include "formats/tape/punch_record.h"

static const Command COMMAND = {
    "tape2deck",
    "[TAPE...]",
    "Turn the punch records of a Honeywell tape back into cards.",
    "tape2deck --file PAYROL reel.htap | hwrun",
};

static void write_cards(TapeReader *tape, const char *wanted, DeckWriter *deck) {
    TapeFileReader files;
    tape_files_begin(&files, tape, wanted);
    FileRecord entry;
    while (tape_files_read(&files, &entry) == READ_OK) {
        Place place = record_place(&entry.record);
        Card card;
        if (entry.count == 1 + ALPHANUMERIC_CARD_WORDS) {
            card_from_characters(entry.words + 1, &card);
        } else if (entry.count == 1 + TRANSCRIBED_CARD_WORDS) {
            card_from_transcription(entry.words + 1, &card);
        } else {
            diag_loss(tape->diag, place, "a record of %zu rows is no card, and is left out",
                      entry.record.rows);
            continue;
        }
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
        TapeReader *tape = tape_reader_open(cli.operands.items[i], &tape_options, &cli.diag);
        if (tape) {
            write_cards(tape, wanted, deck);
        }
        tape_reader_close(tape);
    }
    deck_writer_close(deck);
    return cli_end(&cli);
}
