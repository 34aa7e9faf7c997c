#include "formats/card/deck.h"

extern const DeckFormat DECK_TEXT;

static const DeckFormat *const FORMATS[] = {
    &DECK_TEXT,
};

const DeckFormat *deck_format_at(size_t index) {
    return index < COUNT_OF(FORMATS) ? FORMATS[index] : NULL;
}

const DeckFormat *deck_format_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        if (strcmp(FORMATS[i]->name, name) == 0) {
            return FORMATS[i];
        }
    }
    return NULL;
}

static const DeckFormat *sniff_format(Input *input) {
    Sample sample = input_sample(input);
    const DeckFormat *best = NULL;
    Bid best_bid = BID_NONE;
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        Bid bid = FORMATS[i]->sniff ? FORMATS[i]->sniff(sample) : BID_NONE;
        if (bid > best_bid) {
            best = FORMATS[i];
            best_bid = bid;
        }
    }
    if (!best) {
        diag_trouble(input->diag, at_file(input->name),
                     "not a deck in any known format; --from names one");
    }
    return best;
}

DeckReader *deck_reader_open(const char *path, const DeckOptions *options, Diag *diag) {
    Input *input = input_open(path, diag);
    return input ? deck_reader_new(input, options) : NULL;
}

DeckReader *deck_reader_new(Input *input, const DeckOptions *options) {
    DeckReader *reader = allocate(1, sizeof *reader);
    reader->input = input;
    reader->diag = input->diag;
    if (options) {
        reader->options = *options;
    }
    if (!reader->options.code) {
        reader->options.code = punch_code_default();
    }
    const DeckFormat *format = reader->options.format;
    reader->format = format = format ? format : sniff_format(input);
    if (format && (!format->begin_reading || format->begin_reading(reader))) {
        return reader;
    }
    input_close(input);
    free(reader);
    return NULL;
}

void deck_reader_close(DeckReader *reader) {
    if (!reader) {
        return;
    }
    if (reader->format->end_reading) {
        reader->format->end_reading(reader);
    }
    input_close(reader->input);
    free(reader);
}

ReadResult deck_read_entry(DeckReader *reader, DeckEntry *entry) {
    *entry = (DeckEntry){.number = reader->cards + 1};
    ReadResult result = reader->format->read(reader, entry);
    if (result == READ_OK) {
        reader->cards = entry->number;
    }
    return result;
}

static bool may_fold(DeckReader *reader, Place place, Glyph glyph) {
    if (reader->options.no_fold) {
        diag_trouble(reader->diag, place, "lower-case %s has no punch, and --no-fold was given",
                     glyph_name(glyph).text);
        return false;
    }
    if (!reader->told_of_folding) {
        reader->told_of_folding = true;
        diag_note(reader->diag, place, "lower-case %s is read as upper case, as are any others",
                  glyph_name(glyph).text);
    }
    return true;
}

bool deck_punch_entry(DeckReader *reader, const DeckEntry *entry, Card *card) {
    *card = entry->card;
    const PunchCode *code = reader->options.code;
    for (size_t i = 0; entry->typed && i < entry->length; i++) {
        Glyph glyph = entry->glyphs[i];
        int character = character_of_glyph(code, glyph);
        if (character == NO_CHARACTER || (i >= CARD_COLUMNS && glyph != ' ')) {
            Place place = at_card(reader->input->name, entry->number, (unsigned)i + 1);
            character = character_of_glyph(code, glyph_upper(glyph));
            if (i >= CARD_COLUMNS) {
                diag_trouble(reader->diag, place, "%s lies past column 80", glyph_name(glyph).text);
                return false;
            }
            if (character == NO_CHARACTER) {
                diag_trouble(reader->diag, place,
                             "%s has no punch in the %s code; --code names another",
                             glyph_name(glyph).text, code->name);
                return false;
            }
            if (!may_fold(reader, place, glyph)) {
                return false;
            }
        }
        if (i < CARD_COLUMNS) {
            card->holes[i] = code->holes[character];
        }
    }
    return true;
}

ReadResult deck_read(DeckReader *reader, Card *card) {
    DeckEntry entry;
    ReadResult result = deck_read_entry(reader, &entry);
    return result == READ_OK && !deck_punch_entry(reader, &entry, card) ? READ_FAILED : result;
}

Place deck_place(const DeckReader *reader) {
    return at_card(reader->input->name, reader->cards, 0);
}

static const DeckFormat *format_to_write(const DeckOptions *options) {
    return options && options->format ? options->format : &DECK_TEXT;
}

DeckWriter *deck_writer_open(const char *path, const DeckOptions *options, Diag *diag) {
    Output *output = output_open(path, format_to_write(options)->kind, diag);
    return output ? deck_writer_new(output, options) : NULL;
}

DeckWriter *deck_writer_new(Output *output, const DeckOptions *options) {
    DeckWriter *writer = allocate(1, sizeof *writer);
    writer->format = format_to_write(options);
    writer->output = output;
    writer->diag = output->diag;
    writer->code = options && options->code ? options->code : punch_code_default();
    if (writer->format->begin_writing) {
        writer->format->begin_writing(writer);
    }
    return writer;
}

bool deck_write(DeckWriter *writer, const Card *card, Place origin) {
    writer->origin = origin.file ? origin : at_card(writer->output->name, writer->cards + 1, 0);
    writer->format->write(writer, card);
    writer->cards++;
    return !writer->output->failed;
}

bool deck_writer_close(DeckWriter *writer) {
    if (!writer) {
        return false;
    }
    if (writer->format->end_writing) {
        writer->format->end_writing(writer);
    }
    bool stands = output_close(writer->output);
    free(writer);
    return stands;
}
