// FORTRAN's carriage control: column 1 says how the paper moves before the rest is printed.
#include "formats/listing/listing.h"

static const char ADVANCES[] = "+ 0-";         // by the lines moved
static const char CHANNELS[] = "123456789ABC"; // from channel 1

enum { LONGEST_ADVANCE = sizeof ADVANCES - 2 };

// From 0; -1 if absent.
static int index_in(const char *controls, CodePoint code_point) {
    const char *found =
        code_point > 0 && code_point < 0x80 ? strchr(controls, (int)code_point) : NULL;
    return found ? (int)(found - controls) : -1;
}

typedef struct {
    bool opens_with_page; // the first line has a 1, and no number begins there
    bool has_blank, has_other;
    bool touches_word;    // a control runs into a letter, as a number or a sign seldom does
    unsigned not_numbers; // a bit for each control seen where no number can be meant
} Evidence;

static bool weigh_line(const TextLine *line, Evidence *evidence) {
    CodePoint control = line->length > 0 ? line->code_points[0] : ' ';
    CodePoint next = line->length > 1 ? code_point_upper(line->code_points[1]) : ' ';
    int kind = index_in(" 01+-", control);
    bool letter = next >= 'A' && next <= 'Z';
    if (kind == 0) {
        evidence->has_blank = evidence->has_blank || line->length > 0;
    } else if (kind > 0) {
        bool page = control == '1' && (letter || next == ' ');
        evidence->has_other = true;
        evidence->opens_with_page = evidence->opens_with_page || (page && line->number == 1);
        evidence->touches_word = evidence->touches_word || letter;
        evidence->not_numbers |= letter || page || (control == '0' && next == ' ') ? 1U << kind : 0;
    }
    return kind >= 0;
}

// Numbers and indented text begin with blanks, ones and zeros too. Such a file is a guess, and
// loses to text; one with some sign of control ties with text; one with several signs wins.
static Bid sniff(Sample sample) {
    if (sample.size == 0 || !text_sniff(sample) || memchr(sample.bytes, '\f', sample.size)) {
        return BID_NONE;
    }
    Diag quiet = {0};
    Input *input = input_from_memory("sample", sample.bytes, sample.size, &quiet);
    TextReader *text = text_reader_open(input, NULL);
    Evidence evidence = {0};
    bool fits = text != NULL;
    for (TextLine line; fits && text_read_line(text, &line) == READ_OK;) {
        fits = weigh_line(&line, &evidence);
    }
    text_reader_close(text);
    input_close(input);
    if (!fits || !evidence.has_other) {
        return BID_NONE;
    }
    int signs = __builtin_popcount(evidence.not_numbers) + evidence.opens_with_page;
    if (evidence.has_blank && signs >= 3 - evidence.touches_word) {
        return BID_CERTAIN;
    }
    return evidence.has_blank && evidence.touches_word ? BID_FITS : BID_GUESS;
}

static bool begin_reading(ListingReader *reader) {
    reader->state = text_reader_open(reader->input, &reader->options.text);
    return reader->state != NULL;
}

static void end_reading(ListingReader *reader) {
    text_reader_close(reader->state);
}

static ReadResult read_line(ListingReader *reader, PrintLine *line) {
    TextLine text;
    ReadResult result = text_read_line(reader->state, &text);
    if (result != READ_OK) {
        return result;
    }
    line->place = at_line(reader->input->name, text.number, 0);
    line->no_control = text.length == 0;
    if (line->no_control) {
        return READ_OK;
    }
    int advance = index_in(ADVANCES, text.code_points[0]);
    int channel = index_in(CHANNELS, text.code_points[0]) + 1;
    bool known = advance >= 0 || channel > 0;
    if (!known) {
        diag_finding(reader->diag, at_line(reader->input->name, text.number, 1),
                     "%s is no carriage control, so it is printed with its line",
                     code_point_name(text.code_points[0]).text);
    }
    line->channel = (unsigned)channel;
    line->advance = advance >= 0 ? (unsigned)advance : !known;
    line->code_points = text.code_points + known;
    line->length = text.length - known;
    // A last skip ejects the page, and starts no new one.
    line->unended =
        channel == HEAD_OF_FORM && line->length == 0 && text_reader_at_end(reader->state);
    return READ_OK;
}

static void write_line(ListingWriter *writer, const PrintLine *line) {
    unsigned advance = line->advance;
    for (; line->channel == 0 && advance > LONGEST_ADVANCE; advance -= LONGEST_ADVANCE) {
        output_printf(writer->output, "%c\n", ADVANCES[LONGEST_ADVANCE]);
    }
    const char *control = line->channel ? &CHANNELS[line->channel - 1] : &ADVANCES[advance];
    if (!line->no_control || *control != ' ' || line->length > 0) {
        output_write(writer->output, control, 1);
    }
    output_print_line(writer->output, line);
    output_byte(writer->output, '\n');
}

const ListingFormat LISTING_ASA = {
    .name = "asa",
    .description = "listing with ASA carriage control",
    .takes = TAKES_CHANNELS,
    .sniff = sniff,
    .begin_reading = begin_reading,
    .read = read_line,
    .end_reading = end_reading,
    .write = write_line,
};
