// A tape drawn as text, a line for each row: `| oo  . o |`. The dot is the sprocket hole, and has
// channels 3, 2 and 1 to its right. What follows the second bar is a comment, as is any other line.
#include <string.h>

#include "formats/base/memory.h"
#include "formats/papertape/paper_tape.h"
#include "formats/text/text_reader.h"

enum {
    FEWEST_CHANNELS = 5,
    MOST_CHANNELS = 8,
    CHANNELS_RIGHT_OF_SPROCKET = 3,
    CONVINCING_ROWS = 16,
    LINES_SNIFFED = 1000,
};

static bool is_one_of(CodePoint code_point, const char *set) {
    return code_point > 0 && code_point < 128 && strchr(set, (int)code_point);
}

static size_t span(const TextLine *line, size_t from, const char *set) {
    while (from < line->length && is_one_of(line->code_points[from], set)) {
        from++;
    }
    return from;
}

static size_t find(const TextLine *line, size_t from, CodePoint wanted) {
    while (from < line->length && line->code_points[from] != wanted) {
        from++;
    }
    return from;
}

// Past any indentation, and the quotation mark of a spreadsheet.
static size_t margin(const TextLine *line) {
    return span(line, 0, " \"");
}

// A row that has lost its first bar must not pass for a comment.
static bool is_meant_as_row(const TextLine *line) {
    size_t drawn = span(line, 0, " \"oO.|");
    size_t bar = find(line, 0, '|');
    return bar < drawn && (bar == margin(line) || find(line, 0, '.') < bar);
}

// Whatever it uses for holes, so that a picture in another style is refused and not read as bytes.
static bool has_shape_of_row(const TextLine *line) {
    size_t first = margin(line);
    size_t second = find(line, first + 1, '|');
    return second < line->length && line->code_points[first] == '|' &&
           second - first >= FEWEST_CHANNELS + 2 && second - first <= MOST_CHANNELS + 2 &&
           find(line, first, '.') < second;
}

static Bid bid_for_picture(Sample sample) {
    if (!memchr(sample.bytes, '|', sample.size) || !text_sniff(sample)) {
        return BID_NONE;
    }
    Diag quiet = {0};
    Input *input = input_from_memory("sample", sample.bytes, sample.size, &quiet);
    TextReader *text = text_reader_open(input, NULL);
    size_t rows = 0;
    size_t others = 0;
    TextLine line;
    while (text && rows + others < LINES_SNIFFED && text_read_line(text, &line) == READ_OK) {
        rows += has_shape_of_row(&line);
        others += !has_shape_of_row(&line) && margin(&line) < line.length;
    }
    text_reader_close(text);
    input_close(input);
    return rows == 0                                                ? BID_NONE
           : rows >= others || rows >= CONVINCING_ROWS + others / 2 ? BID_CERTAIN
                                                                    : BID_GUESS;
}

typedef struct {
    Input *file;
    TextReader *text;
    size_t channels; // of the first row; 0 until then
    bool broken;
} Picture;

// NULL, or what is wrong.
static const char *scan_row(Picture *picture, const TextLine *line, uint8_t *row) {
    size_t first = margin(line);
    size_t sprocket = span(line, first + 1, " oO");
    size_t second = span(line, sprocket + 1, " oO");
    if (second >= line->length || line->code_points[first] != '|' ||
        line->code_points[sprocket] != '.' || line->code_points[second] != '|') {
        return "a row has two bars, and between them a dot, `o` for a hole and a blank for none";
    }
    size_t channels = second - first - 2;
    if (second - sprocket - 1 != CHANNELS_RIGHT_OF_SPROCKET || channels < FEWEST_CHANNELS ||
        channels > MOST_CHANNELS) {
        return "a row has two to five channels before its dot, and three after it";
    }
    if (picture->channels != 0 && channels != picture->channels) {
        return "this row is not as wide as those before it";
    }
    picture->channels = channels;
    *row = 0;
    for (size_t i = first + 1; i < second; i++) {
        if (i != sprocket) {
            *row = (uint8_t)(*row << 1 | (line->code_points[i] != ' '));
        }
    }
    return NULL;
}

// The rows before a faulty line are delivered, and the tape breaks off there.
static ssize_t read_picture(void *context, uint8_t *rows, size_t size) {
    Picture *picture = context;
    size_t count = 0;
    while (count < size && !picture->broken) {
        TextLine line;
        ReadResult result = text_read_line(picture->text, &line);
        picture->broken = result == READ_FAILED;
        if (result != READ_OK) {
            break;
        }
        if (!is_meant_as_row(&line)) {
            continue;
        }
        const char *error = scan_row(picture, &line, &rows[count]);
        if (error) {
            diag_finding(picture->file->diag, at_line(picture->file->name, line.number, 0), "%s",
                         error);
            picture->broken = true;
        }
        count += !error;
    }
    return count == 0 && picture->broken ? -1 : (ssize_t)count;
}

static void close_picture(void *context) {
    Picture *picture = context;
    text_reader_close(picture->text);
    input_close(picture->file);
    free(picture);
}

static Input *open_picture(Input *file) {
    Picture *picture = allocate(1, sizeof *picture);
    *picture = (Picture){.file = file, .text = text_reader_open(file, NULL)};
    if (!picture->text) {
        close_picture(picture);
        return NULL;
    }
    Input *rows = input_from_source(file->name, (InputSource){read_picture, close_picture, picture},
                                    file->diag);
    rows->compression = file->compression; // so that it is read on to its checksum
    return rows;
}

const PaperTapeFormat PAPER_TAPE_PICTURE = {"picture", bid_for_picture, open_picture};
