// Other encodings reach the line splitter as UTF-8, through iconv. Text without a byte-order mark
// is UTF-8 or Latin-1 according to its first character outside ASCII, wherever that comes. Latin-1
// is taken with the additions of Windows-1252, as web browsers take it.
#include "formats/text/text_reader.h"

#include <iconv.h>

#include "formats/text/transcoder.h"

enum {
    NEXT_LINE = 0x85,
    LINE_SEPARATOR = 0x2028,
    PARAGRAPH_SEPARATOR = 0x2029,
    BYTE_ORDER_MARK = 0xFEFF,
    MOST_PADDING = 1024, // bytes of Ctrl-Z at the end
};

typedef enum { BYTES_UNDECIDED, BYTES_UTF8, BYTES_LATIN1 } ByteMeaning;

struct TextReader {
    Input *input;
    bool transcoded; // `input` is ours
    ByteMeaning meaning;
    iconv_t from_windows; // opened for the first byte that needs it
    TextOptions options;
    uint64_t lines;
    bool line_has_tab;
    LIST(CodePoint) line, expanded;
};

static bool is_text_byte(uint8_t byte) {
    return byte >= ' ' || (byte >= '\b' && byte <= '\r') || byte == CTRL_Z;
}

// Without a mark, UTF-16 shows as printable ASCII in one byte of nearly every pair and zero in the
// other. Column binary can look the same, but has no line ends and many blank, all-zero, columns.
static bool is_bare_utf16(Sample sample, size_t low) {
    size_t units = sample.size / 2;
    size_t ascii = 0;
    bool line_end = false;
    for (size_t i = 0; i < units; i++) {
        uint8_t byte = sample.bytes[2 * i + low];
        if (sample.bytes[2 * i + 1 - low] == 0) {
            if (!is_text_byte(byte)) {
                return false;
            }
            ascii++;
            line_end = line_end || byte == '\n' || byte == '\r';
        }
    }
    return units > 0 && ascii * 10 >= units * 9 && (line_end || units % 80 != 0);
}

static const char *wide_encoding(Sample sample) {
    if (sample_begins(sample, "\xFF\xFE\0\0", 4)) {
        return "UTF-32LE";
    }
    if (sample_begins(sample, "\0\0\xFE\xFF", 4)) {
        return "UTF-32BE";
    }
    if (sample_begins(sample, "\xFF\xFE", 2) || is_bare_utf16(sample, 0)) {
        return "UTF-16LE";
    }
    return sample_begins(sample, "\xFE\xFF", 2) || is_bare_utf16(sample, 1) ? "UTF-16BE" : NULL;
}

static bool is_utf8(Sample sample) {
    CodePoint code_point = 0;
    for (size_t i = 0, length = 0; i < sample.size; i += length) {
        length = utf8_decode(sample.bytes + i, sample.size - i, &code_point);
        if (length == 0) {
            return !sample.whole && sample.size - i < UTF8_MAX_BYTES;
        }
    }
    return true;
}

Bid text_bid(Sample sample) {
    if (sample.size == 0) {
        return BID_FITS;
    }
    bool line_feed = memchr(sample.bytes, '\n', sample.size) != NULL;
    bool line_end = line_feed || memchr(sample.bytes, '\r', sample.size);
    if (wide_encoding(sample)) {
        return line_end ? BID_CERTAIN : BID_FITS;
    }
    size_t strays = 0;
    for (size_t i = 0; i < sample.size; i++) {
        strays += !is_text_byte(sample.bytes[i]);
    }
    if (strays == 0) {
        return line_end ? BID_CERTAIN : is_utf8(sample) ? BID_FITS : BID_GUESS;
    }
    // A stray control character should be refused with its line, not make the file unrecognised.
    bool few = strays <= 2 + sample.size / 100;
    return few && line_feed && sample.bytes[0] != 0 ? BID_GUESS : BID_NONE;
}

bool text_sniff(Sample sample) {
    return text_bid(sample) != BID_NONE;
}

TextReader *text_reader_open(Input *input, const TextOptions *options) {
    TextOptions chosen = options ? *options : (TextOptions){0};
    input->diag->text_options_used |= chosen.encoding || chosen.tab_width || chosen.quotes;
    if (chosen.tab_width == 0) {
        chosen.tab_width = TEXT_DEFAULT_TAB_WIDTH;
    }
    const char *encoding = chosen.encoding ? chosen.encoding : wide_encoding(input_sample(input));
    if (encoding && !(input = input_transcoded(input, encoding))) {
        return NULL;
    }
    TextReader *reader = allocate(1, sizeof *reader);
    reader->input = input;
    reader->transcoded = encoding != NULL;
    reader->meaning = encoding ? BYTES_UTF8 : BYTES_UNDECIDED;
    reader->options = chosen;
    reader->line.items = reserve(NULL, &reader->line.capacity, 256, sizeof(CodePoint));
    return reader;
}

void text_reader_close(TextReader *reader) {
    if (!reader) {
        return;
    }
    if (reader->transcoded) {
        input_close(reader->input);
    }
    if (reader->from_windows) {
        iconv_close(reader->from_windows);
    }
    free(reader->line.items);
    free(reader->expanded.items);
    free(reader);
}

static Place place_now(const TextReader *reader) {
    return at_line(reader->input->name, reader->lines + 1, (unsigned)reader->line.count + 1);
}

// The five bytes that Windows leaves unassigned keep their meaning in Latin-1.
static CodePoint code_point_of_latin1(TextReader *reader, uint8_t byte) {
    if (!reader->from_windows) {
        reader->from_windows = iconv_open("UTF-8", "WINDOWS-1252");
    }
    char spelling[UTF8_MAX_BYTES + 1] = "";
    char *from = (char *)&byte;
    char *to = spelling;
    size_t from_left = 1;
    size_t to_left = UTF8_MAX_BYTES;
    iconv(reader->from_windows, &from, &from_left, &to, &to_left);
    const char *text = spelling;
    return *text ? utf8_next(&text) : byte;
}

static bool take_code_point(TextReader *reader, CodePoint *code_point) {
    const uint8_t *bytes = NULL;
    size_t held = input_peek(reader->input, UTF8_MAX_BYTES, &bytes);
    size_t length = reader->meaning == BYTES_LATIN1 ? 0 : utf8_decode(bytes, held, code_point);
    if (reader->meaning == BYTES_UNDECIDED && bytes[0] >= 0x80) {
        reader->meaning = length > 0 ? BYTES_UTF8 : BYTES_LATIN1;
        if (length == 0) {
            diag_note(reader->input->diag, place_now(reader),
                      "byte %02X is not UTF-8, so the text is read as Latin-1 (Windows-1252); "
                      "--encoding names another code page",
                      bytes[0]);
        }
    }
    if (length == 0 && reader->meaning == BYTES_UTF8) {
        diag_trouble(reader->input->diag, place_now(reader),
                     "byte %02X is not UTF-8, which the text before it is", bytes[0]);
        return false;
    }
    if (length == 0) {
        *code_point = code_point_of_latin1(reader, bytes[0]);
    }
    input_skip(reader->input, length ? length : 1);
    return true;
}

// Nearly all text is runs of printable ASCII.
static void take_plain_run(TextReader *reader, const uint8_t *bytes, size_t held) {
    size_t room = reader->line.capacity - reader->line.count;
    size_t most = held < room ? held : room;
    CodePoint *code_points = reader->line.items + reader->line.count;
    size_t count = 0;
    for (; count < most && (uint8_t)(bytes[count] - ' ') < 0x7F - ' '; count++) {
        code_points[count] = bytes[count];
    }
    reader->line.count += count;
    input_skip(reader->input, count);
}

static bool take_if_next(Input *input, uint8_t byte) {
    const uint8_t *bytes = NULL;
    bool found = input_peek(input, 1, &bytes) > 0 && bytes[0] == byte;
    input_skip(input, found);
    return found;
}

// CR CR LF is what a CRLF file becomes when it is converted to CRLF again.
static LineEnd take_line_end_after_cr(Input *input) {
    const uint8_t *bytes = NULL;
    if (input_peek(input, 2, &bytes) >= 2 && bytes[0] == '\r' && bytes[1] == '\n') {
        input_skip(input, 1);
    }
    return take_if_next(input, '\n') ? LINE_END_CRLF : LINE_END_CR;
}

// CP/M pads a file with Ctrl-Z, and some editors add a line end after it.
static bool take_final_padding(Input *input) {
    const uint8_t *bytes = NULL;
    size_t held = input_peek(input, MOST_PADDING + 1, &bytes);
    for (size_t i = 0; i < held; i++) {
        if (i == MOST_PADDING || (bytes[i] != CTRL_Z && bytes[i] != '\r' && bytes[i] != '\n')) {
            return false;
        }
    }
    input_skip(input, held);
    return true;
}

static void add_code_point(TextReader *reader, CodePoint code_point) {
    bool no_break_space = code_point == 0xA0 || code_point == 0x2007 || code_point == 0x202F;
    reader->line_has_tab = reader->line_has_tab || code_point == '\t';
    // A mark may begin any line, since files are joined with cat.
    if (code_point != BYTE_ORDER_MARK || reader->line.count > 0) {
        LIST_ADD(&reader->line, no_break_space ? ' ' : code_point);
    }
}

Quoting text_quoting(const CodePoint *code_points, size_t length) {
    if (length < 2 || code_points[0] != '"' || code_points[length - 1] != '"') {
        for (size_t i = 0; i < length; i++) {
            if (code_points[i] == ',' || code_points[i] == '"') {
                return QUOTING_ABSENT;
            }
        }
        return QUOTING_NO_SIGN;
    }
    bool needed = false;
    for (size_t i = 1; i < length - 1; i++) {
        needed = needed || code_points[i] == ',' || code_points[i] == '"';
        if (code_points[i] == '"' && (++i == length - 1 || code_points[i] != '"')) {
            return QUOTING_ABSENT;
        }
    }
    return needed ? QUOTING_NEEDED : QUOTING_OPTIONAL;
}

static void strip_quotes(TextReader *reader) {
    CodePoint *code_points = reader->line.items;
    if (text_quoting(code_points, reader->line.count) >= QUOTING_OPTIONAL) {
        size_t count = 0;
        for (size_t i = 1; i < reader->line.count - 1; i++) {
            i += code_points[i] == '"';
            code_points[count++] = code_points[i];
        }
        reader->line.count = count;
    }
}

// Stops once the line is too long, for the caller to refuse.
static void expand_tabs(TextReader *reader, TextLine *line) {
    reader->expanded.count = 0;
    size_t margin = 0; // a form feed starts a new line of print
    for (size_t i = 0; i < line->length && reader->expanded.count <= TEXT_MAX_COLUMNS; i++) {
        CodePoint code_point = line->code_points[i];
        do {
            LIST_ADD(&reader->expanded, code_point == '\t' ? ' ' : code_point);
        } while (code_point == '\t' &&
                 (reader->expanded.count - margin) % reader->options.tab_width);
        margin = code_point == '\f' ? reader->expanded.count : margin;
    }
    line->code_points = reader->expanded.items;
    line->length = reader->expanded.count;
}

// Returns false after reporting.
static bool gather_line(TextReader *reader, LineEnd *end) {
    Input *input = reader->input;
    const uint8_t *bytes = NULL;
    size_t held = 0;
    while (*end == LINE_END_NONE && reader->line.count <= TEXT_MAX_COLUMNS &&
           (held = input_peek(input, 1, &bytes)) > 0) {
        take_plain_run(reader, bytes, held);
        // Looking further than the line feed would keep someone at a keyboard waiting.
        if (take_if_next(input, '\n')) {
            *end = LINE_END_LF;
            break;
        }
        if (input_peek(input, 1, &bytes) == 0) {
            break;
        }
        CodePoint code_point = 0;
        if (!take_code_point(reader, &code_point)) {
            return false;
        }
        if (code_point == NEXT_LINE || code_point == LINE_SEPARATOR ||
            code_point == PARAGRAPH_SEPARATOR) {
            *end = LINE_END_LF;
        } else if (code_point == '\r') {
            *end = take_line_end_after_cr(input);
        } else if (code_point != CTRL_Z || !take_final_padding(input)) {
            add_code_point(reader, code_point);
        }
    }
    return true;
}

ReadResult text_read_line(TextReader *reader, TextLine *line) {
    Input *input = reader->input;
    reader->line.count = 0;
    reader->line_has_tab = false;
    LineEnd end = LINE_END_NONE;
    if (!gather_line(reader, &end)) {
        return READ_FAILED;
    }
    // A line that a failed input broke off is not passed on as whole.
    if (end == LINE_END_NONE && (reader->line.count == 0 || input->failed)) {
        return input_end_result(input);
    }
    if (reader->options.quotes == QUOTES_STRIP && reader->line.count <= TEXT_MAX_COLUMNS) {
        strip_quotes(reader);
    }
    *line = (TextLine){reader->line.items, reader->line.count, ++reader->lines, end};
    if (reader->line_has_tab && !reader->options.keep_tabs) {
        expand_tabs(reader, line);
    }
    if (line->length > TEXT_MAX_COLUMNS) {
        diag_trouble(input->diag, at_line(input->name, line->number, 0),
                     "the line is longer than %d characters", TEXT_MAX_COLUMNS);
        return READ_FAILED;
    }
    return READ_OK;
}

Sample text_reader_sample(TextReader *reader) {
    return input_sample(reader->input);
}

bool text_reader_at_end(TextReader *reader) {
    const uint8_t *bytes = NULL;
    return input_peek(reader->input, 1, &bytes) == 0 ||
           (bytes[0] == CTRL_Z && take_final_padding(reader->input));
}
