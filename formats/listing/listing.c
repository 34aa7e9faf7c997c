#include "formats/listing/listing.h"

extern const ListingFormat LISTING_TEXT, LISTING_ASA, LISTING_HTML, LISTING_XML;

static const ListingFormat *const FORMATS[] = {&LISTING_TEXT, &LISTING_ASA, &LISTING_HTML,
                                               &LISTING_XML};

const ListingFormat *listing_format_at(size_t index) {
    return index < COUNT_OF(FORMATS) ? FORMATS[index] : NULL;
}

const ListingFormat *listing_format_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        if (strcmp(FORMATS[i]->name, name) == 0) {
            return FORMATS[i];
        }
    }
    return NULL;
}

const ListingFormat *listing_format_sniff(Sample sample, Bid *bid) {
    const ListingFormat *best = NULL;
    Bid best_bid = BID_NONE;
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        Bid offer = FORMATS[i]->sniff(sample);
        best = offer > best_bid ? FORMATS[i] : best;
        best_bid = offer > best_bid ? offer : best_bid;
    }
    if (bid) {
        *bid = best_bid;
    }
    return best;
}

// Every ASA listing is text as well, so the choice between those two is never made in silence.
static const ListingFormat *format_of_sample(Input *input, Sample sample) {
    Place place = at_file(input->name);
    const ListingFormat *best = listing_format_sniff(sample, NULL);
    Bid asa = LISTING_ASA.sniff(sample);
    if (!best) {
        diag_trouble(input->diag, place,
                     "not a listing in any format that its content shows; tape2list takes one "
                     "from a print tape, --encoding names a code page, and --from a format");
        input_advise(input);
    } else if (asa == BID_FITS) {
        diag_trouble(input->diag, place,
                     "the listing fits both text and asa, which give different pages; --from says "
                     "which it is");
        return NULL;
    } else if (asa == BID_CERTAIN) {
        diag_note(input->diag, place,
                  "read as asa, with column 1 as carriage control; --from text prints that column");
    } else if (asa == BID_GUESS) {
        diag_note(input->diag, place,
                  "read as text; if column 1 is carriage control, --from asa obeys it");
    }
    return best;
}

// Records of a fixed length, as they come off a tape or a mainframe, have nothing between them.
static void suspect_fixed_length(const Input *input, Sample sample) {
    static const size_t LENGTHS[] = {133, 121, 132, 137, 120, 161, 81, 80};
    size_t length = 0;
    for (size_t i = 0; i < sample.size; i++) {
        if (strchr("\n\r\f", sample.bytes[i]) && i + 2 < sample.size) {
            return;
        }
        length += sample.bytes[i] >= ' ' && (sample.bytes[i] & 0xC0) != 0x80;
    }
    size_t i = 0;
    while (i + 1 < COUNT_OF(LENGTHS) && length % LENGTHS[i] != 0) {
        i++;
    }
    if (length >= 2 * LENGTHS[i]) {
        diag_note(
            input->diag, at_file(input->name),
            "it has no line ends, and is read as one line; if its records have a fixed length, "
            "`fold -b -w %zu` parts them",
            length % LENGTHS[i] == 0 ? LENGTHS[i] : LENGTHS[0]);
    }
}

// Text in a code page such as EBCDIC shows nothing until it is decoded.
static const ListingFormat *choose_format(Input *input, const ListingOptions *options) {
    Sample sample = input_sample(input);
    Diag quiet = {0};
    Input *stored = input_from_memory("sample", sample.bytes, sample.size, &quiet);
    bool named = options->text.encoding != NULL;
    TextReader *text = text_reader_open(stored, &(TextOptions){.encoding = options->text.encoding});
    Sample decoded = text ? text_reader_sample(text) : sample;
    const ListingFormat *format = options->format;
    if (!format) {
        format = named && !listing_format_sniff(decoded, NULL)
                     ? &LISTING_TEXT
                     : format_of_sample(input, named ? decoded : sample);
    }
    if (format == &LISTING_TEXT || format == &LISTING_ASA) {
        suspect_fixed_length(input, decoded);
    }
    text_reader_close(text);
    input_close(stored);
    return format;
}

ListingReader *listing_reader_open(const char *path, const ListingOptions *options, Diag *diag) {
    Input *input = input_open(path, diag);
    return input ? listing_reader_new(input, options) : NULL;
}

ListingReader *listing_reader_new(Input *input, const ListingOptions *options) {
    ListingReader *reader = allocate(1, sizeof *reader);
    *reader = (ListingReader){choose_format(input, options), input, input->diag, *options, NULL};
    if (reader->format && reader->format->begin_reading(reader)) {
        return reader;
    }
    input_close(input);
    free(reader);
    return NULL;
}

void listing_reader_close(ListingReader *reader) {
    if (reader) {
        reader->format->end_reading(reader);
        input_close(reader->input);
        free(reader);
    }
}

ReadResult listing_read(ListingReader *reader, PrintLine *line) {
    *line = (PrintLine){.advance = 1};
    return reader->format->read(reader, line);
}

ListingWriter *listing_writer_for(const ListingOptions *options, void *state, Diag *diag) {
    ListingWriter *writer = allocate(1, sizeof *writer);
    *writer = (ListingWriter){.format = options->format ? options->format : &LISTING_TEXT,
                              .diag = diag,
                              .options = *options,
                              .state = state};
    if (writer->options.form.page_length == 0) {
        writer->options.form.page_length = DEFAULT_PAGE_LENGTH;
    }
    return writer;
}

ListingWriter *listing_writer_new(Output *output, const ListingOptions *options) {
    ListingWriter *writer = listing_writer_for(options, NULL, output->diag);
    writer->output = output;
    if (writer->format->begin_writing) {
        writer->format->begin_writing(writer);
    }
    return writer;
}

ListingWriter *listing_writer_open(const char *path, const ListingOptions *options, Diag *diag) {
    Output *output = output_open_empty(path, OUTPUT_TEXT, diag);
    return output ? listing_writer_new(output, options) : NULL;
}

static void put(ListingWriter *writer, const PrintLine *line) {
    writer->format->write(writer, line);
    writer->count++;
    unsigned moved = line->channel == HEAD_OF_FORM ? 1 : writer->line_on_page + line->advance;
    writer->line_on_page = moved == 0 ? 1 : (moved - 1) % writer->options.form.page_length + 1;
}

// Turns a skip to a channel into plain movement. A stop at or above this line is on the next page.
static void resolve_channel(ListingWriter *writer, PrintLine *line) {
    unsigned channel = line->channel;
    unsigned stop = writer->options.form.stops[channel];
    line->channel = 0;
    if (stop == 0) {
        line->advance = 1;
        if (!(writer->told_of_channels & 1U << channel)) {
            diag_loss(
                writer->diag, line->place,
                "each skip to channel %u is written as one line; --channel %u=LINE says where "
                "it stops",
                channel, channel);
        }
        writer->told_of_channels |= 1U << channel;
    } else if (stop > writer->line_on_page) {
        line->advance = stop - writer->line_on_page;
    } else if (stop == 1) {
        line->channel = HEAD_OF_FORM;
    } else {
        put(writer, &(PrintLine){.channel = HEAD_OF_FORM, .place = line->place});
        line->advance = stop - 1;
    }
}

bool listing_write(ListingWriter *writer, const PrintLine *line) {
    PrintLine resolved = *line;
    if (line->channel > HEAD_OF_FORM && !(writer->format->takes & TAKES_CHANNELS)) {
        resolve_channel(writer, &resolved);
    }
    if (writer->format->takes & TAKES_TABS_AND_BACKSPACES) {
        put(writer, &resolved);
    } else {
        strikes_begin(&writer->strikes, &resolved, writer->diag);
        for (PrintLine strike; strikes_next(&writer->strikes, &strike);) {
            put(writer, &strike);
        }
    }
    return !diag_in_trouble(writer->diag);
}

bool listing_writer_close(ListingWriter *writer) {
    if (!writer) {
        return false;
    }
    if (writer->format->end_writing) {
        writer->format->end_writing(writer);
    }
    if (writer->output && writer->count > 0) {
        writer->output->empty = false;
    }
    bool stands = writer->output ? output_close(writer->output) : !diag_in_trouble(writer->diag);
    strikes_free(&writer->strikes);
    free(writer);
    return stands;
}
