#include "formats/card/deck.h"

#include "formats/base/bytes.h"

extern const DeckFormat DECK_TEXT, DECK_PCD, DECK_SIMH, DECK_CBN, DECK_PACKED, DECK_EBCDIC,
    DECK_H80, DECK_H82, DECK_COMDK, DECK_XML, DECK_SVG;

static const DeckFormat *const FORMATS[] = {
    &DECK_TEXT, &DECK_PCD, &DECK_SIMH,  &DECK_CBN, &DECK_PACKED, &DECK_EBCDIC,
    &DECK_H80,  &DECK_H82, &DECK_COMDK, &DECK_XML, &DECK_SVG,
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

DeckReader *deck_reader_as(Input *input, const DeckFormat *format, const DeckOptions *options) {
    DeckReader *reader = allocate(1, sizeof *reader);
    reader->input = input;
    reader->diag = input->diag;
    if (options) {
        reader->options = *options;
    }
    reader->code_given = reader->options.code != NULL;
    if (!reader->code_given) {
        reader->options.code = punch_code_default();
    }
    reader->format = format;
    if (format && format->code && !reader->code_given) {
        reader->options.code = punch_code_named(format->code);
    }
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

static bool may_fold(DeckReader *reader, Place place, CodePoint code_point) {
    if (reader->options.no_fold) {
        diag_trouble(reader->diag, place, "lower-case %s has no punch, and --no-fold was given",
                     code_point_name(code_point).text);
        return false;
    }
    if (!reader->told_of_folding) {
        reader->told_of_folding = true;
        diag_note(reader->diag, place, "lower-case %s is read as upper case, as are any others",
                  code_point_name(code_point).text);
    }
    return true;
}

static const char *keyboard_form(CodePoint code_point) {
    if (code_point == U'‘' || code_point == U'’' || code_point == U'´') {
        return "'";
    }
    if (code_point == U'“' || code_point == U'”' || code_point == U'„') {
        return "\"";
    }
    if ((code_point >= U'‐' && code_point <= U'—') || code_point == U'−') {
        return "-";
    }
    return code_point == U'…' ? "..." : NULL;
}

static void refuse_code_point(const DeckReader *reader, Place place, CodePoint code_point) {
    char advice[128] = "";
    if (keyboard_form(code_point)) {
        snprintf(advice, sizeof advice, "; a word processor may have put it for %s",
                 keyboard_form(code_point));
    } else if (code_point == '\f') {
        snprintf(advice, sizeof advice, "; if this is a listing, list2deck recovers its cards");
    }
    size_t length = 0;
    for (size_t i = 0; punch_code_at(i) && length < sizeof advice; i++) {
        if (character_of_code_point(punch_code_at(i), code_point) != NO_CHARACTER) {
            length += (size_t)snprintf(advice + length, sizeof advice - length, "%s%s",
                                       length ? " or " : "; it has one with --code ",
                                       punch_code_at(i)->name);
        }
    }
    diag_trouble(reader->diag, place, "%s has no punch in the %s code%s",
                 code_point_name(code_point).text, reader->options.code->name, advice);
}

static bool punch_with_care(DeckReader *reader, const DeckEntry *entry, Card *card) {
    const PunchCode *code = reader->options.code;
    for (size_t i = 0; i < entry->length; i++) {
        CodePoint code_point = entry->code_points[i];
        Place place = at_card(reader->input->name, entry->number, (unsigned)i + 1);
        if (i >= CARD_COLUMNS) {
            if (code_point == ' ') {
                continue;
            }
            diag_trouble(reader->diag, place, "%s lies past column 80%s",
                         code_point_name(code_point).text,
                         entry->number == 1 && entry->length >= 2 * CARD_COLUMNS
                             ? "; if the cards have no line ends, `fold -w 80` adds them"
                             : "");
            return false;
        }
        int character = character_of_code_point(code, code_point);
        if (character == NO_CHARACTER) {
            character = character_of_code_point(code, code_point_upper(code_point));
            if (character == NO_CHARACTER) {
                refuse_code_point(reader, place, code_point);
                return false;
            }
            if (!may_fold(reader, place, code_point)) {
                return false;
            }
        }
        card->holes[i] = code->holes[character];
    }
    return true;
}

// Succeeds if the card is all ASCII that the code has, as nearly every card is.
static bool punch_quickly(const PunchCode *code, const DeckEntry *entry, Card *card) {
    if (entry->length > CARD_COLUMNS) {
        return false;
    }
    CodePoint all_code_points = 0;
    unsigned all_holes = 0;
    for (size_t i = 0; i < entry->length; i++) {
        all_code_points |= entry->code_points[i];
        all_holes |= card->holes[i] = code->holes_by_ascii[entry->code_points[i] % NOT_ASCII];
    }
    return all_code_points < NOT_ASCII && all_holes < NO_HOLES;
}

bool deck_punch_entry(DeckReader *reader, const DeckEntry *entry, Card *card) {
    *card = entry->card;
    if (!entry->typed || punch_quickly(reader->options.code, entry, card)) {
        return true;
    }
    *card = entry->card;
    return punch_with_care(reader, entry, card);
}

ReadResult deck_read(DeckReader *reader, Card *card) {
    DeckEntry entry;
    ReadResult result = deck_read_entry(reader, &entry);
    return result == READ_OK && !deck_punch_entry(reader, &entry, card) ? READ_FAILED : result;
}

Place deck_place(const DeckReader *reader) {
    return at_card(reader->input->name, reader->cards, 0);
}

ReadResult deck_take_bytes(DeckReader *reader, size_t size, const uint8_t **bytes) {
    Input *input = reader->input;
    size_t held = input_peek(input, size, bytes);
    if (held >= size) {
        input_skip(input, size);
        return READ_OK;
    }
    if (held == 0) {
        return input_end_result(input);
    }
    diag_finding(reader->diag, at_card(input->name, reader->cards + 1, 0),
                 "the deck is cut short: the card has %zu byte%s of its %zu", held, plural(held),
                 size);
    input_skip(input, held);
    return READ_FAILED;
}

void deck_signal_end_of_file(DeckReader *reader) {
    Place place = at_card(reader->input->name, reader->cards + 1, 0);
    if (reader->on_end_of_file) {
        reader->on_end_of_file(reader->context, place);
    } else {
        diag_note(reader->diag, place,
                  "the end-of-file signal before this place is no card, and is passed over");
    }
}

static const DeckFormat *format_to_write(const DeckOptions *options) {
    return options && options->format ? options->format : &DECK_TEXT;
}

DeckWriter *deck_writer_open(const char *path, const DeckOptions *options, Diag *diag) {
    Output *output = output_open_empty(path, format_to_write(options)->kind, diag);
    return output ? deck_writer_new(output, options) : NULL;
}

DeckWriter *deck_writer_new(Output *output, const DeckOptions *options) {
    DeckWriter *writer = allocate(1, sizeof *writer);
    writer->format = format_to_write(options);
    writer->output = output;
    writer->diag = output->diag;
    writer->code = options && options->code ? options->code : punch_code_default();
    writer->keeps_quotes = options && options->text.quotes == QUOTES_KEEP;
    if (writer->format->begin_writing) {
        writer->format->begin_writing(writer);
    }
    return writer;
}

// Ink and cardboard are not data, so to drop them is no finding. Holes are.
static void tell_what_is_dropped(DeckWriter *writer, const Card *card) {
    const DeckFormat *format = writer->format;
    if (!writer->told_of_printing && !(format->keeps & KEEPS_PRINTING) && card_has_printing(card)) {
        writer->told_of_printing = true;
        diag_note(writer->diag, writer->origin,
                  "%s does not record which columns are printed; pcd and xml do", format->name);
    }
    if (!writer->told_of_stock && !(format->keeps & KEEPS_STOCK) && card->stock[0]) {
        writer->told_of_stock = true;
        diag_note(writer->diag, writer->origin,
                  "%s does not record the colour and form of cards; h80 and xml do", format->name);
    }
    if (!(format->keeps & KEEPS_EDGES) && (card->edges[0] || card->edges[1])) {
        diag_loss(writer->diag, writer->origin,
                  "%s has no place for the holes in columns 0 and 81; h82 and xml have",
                  format->name);
    }
}

bool deck_write(DeckWriter *writer, const Card *card, Place origin) {
    writer->origin = origin.file ? origin : at_card(writer->output->name, writer->cards + 1, 0);
    tell_what_is_dropped(writer, card);
    writer->format->write(writer, card);
    writer->cards++;
    writer->output->empty = false;
    return !writer->output->failed;
}

bool deck_write_doubted(DeckWriter *writer, const Card *card, const CardDoubts *doubts,
                        Place origin) {
    writer->doubts = doubts;
    bool going = deck_write(writer, card, origin);
    writer->doubts = NULL;
    return going;
}

void deck_write_end_of_file(DeckWriter *writer, Place origin) {
    if (writer->format->write_end_of_file) {
        writer->format->write_end_of_file(writer);
    } else {
        diag_loss(writer->diag, origin,
                  "%s has no place for the end-of-file signal before this place; text, cbn and "
                  "xml have",
                  writer->format->name);
    }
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
