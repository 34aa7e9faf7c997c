#include "cmd/common/deck_options.h"
#include "cmd/common/tape_options.h"
#include "formats/tape/punch_record.h"
#include "formats/tape/tools/file_reader.h"
#include "formats/tape/tools/files/file_cards.h"

static const Command COMMAND = {
    "tape2deck",
    "[TAPE...]",
    "Turn the card images or punch records of a tape back into cards.",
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

static void write_cards(TapeFileReader *files, DeckWriter *deck) {
    CardTape tape = {.diag = deck->diag};
    FileRecord entry;
    while (tape_files_read(files, &entry) == READ_OK) {
        Place place = record_place(&entry.record);
        if (entry.count != 1 + ALPHANUMERIC_CARD_WORDS &&
            entry.count != 1 + TRANSCRIBED_CARD_WORDS) {
            diag_loss(tape.diag, place, "a record of %zu rows is no card, and is left out",
                      entry.record.rows);
            continue;
        }
        if (!tape.decided && !entry.damaged) {
            decide_order(&tape, files->labelled, &entry);
        }
        Card card;
        take_card(&tape, &entry, &card);
        if (!deck_write(deck, &card, place)) {
            break;
        }
    }
}

typedef struct {
    const char *path;
    DeckOptions deck_options;
    Extractor extractor;
    CardPunch punch;
} Run;

// Unless a code is asked for, the deck is spelled in that of the first tape.
static void open_deck(Run *run, const TapeSurvey *survey) {
    const TapeCode *code = run->extractor.options.code;
    code = code ? code : survey->recording.code;
    const DeckFormat *format = run->deck_options.format;
    if (!run->deck_options.code && !survey->honeywell && code && !(format && format->code)) {
        run->deck_options.code = code->punch;
    }
    run->punch.deck = deck_writer_open(run->path, &run->deck_options, survey->tape->diag);
    run->extractor.visitor.output = run->punch.deck ? run->punch.deck->output : NULL;
}

static void read_tape(Run *run, TapeReader *tape) {
    TapeFileReader files;
    tape_files_begin(&files, tape, run->extractor.options.wanted);
    if (!run->punch.deck) {
        open_deck(run, &files.survey);
    }
    if (run->punch.deck && !files.survey.honeywell) {
        extract_surveyed(&run->extractor, &files.survey);
    } else if (run->punch.deck && extract_options_suit_words(&run->extractor.options, tape)) {
        write_cards(&files, run->punch.deck);
    }
    tape_files_end(&files);
}

int main(int argc, char **argv) {
    Run run = {.punch.extractor = &run.extractor};
    TapeOptions tape_options = {0};
    ExtractOptions options = {0};

    Cli cli;
    cli_begin(&cli, &COMMAND);
    cli_add_output(&cli, &run.path);
    cli_add_tape_file(&cli, &options.wanted);
    cli_add_deblocking(&cli, &options, "tape-code");
    cli_add_tape_input(&cli, &tape_options);
    cli_add_deck_output(&cli, &run.deck_options);
    cli_add_allow_loss(&cli);
    cli_parse(&cli, argc, argv);
    cli_default_to_standard_input(&cli);

    FileVisitor visitor = {
        .record = card_punch_record, .end_file = card_punch_end_file, .context = &run.punch};
    extractor_begin(&run.extractor, &options, visitor, &cli.diag);
    for (size_t i = 0; i < cli.operands.count && !diag_in_trouble(&cli.diag); i++) {
        TapeReader *tape =
            cli_open_tape(&cli, cli.operands.items[i], cli.operands.count, tape_options);
        if (tape) {
            read_tape(&run, tape);
        }
        tape_reader_close(tape);
    }
    extractor_end(&run.extractor);
    text_losses_end(&run.punch.losses, &cli.diag);
    deck_writer_close(run.punch.deck);
    return cli_end(&cli);
}
