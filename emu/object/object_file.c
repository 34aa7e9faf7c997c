// Each line is a keyword and fields parted by single blanks. The last line carries a CRC-32 of the
// lines before it, taken with LF line ends and no trailing blanks, which editors may change.
#include "emu/object/object_file.h"

#include <inttypes.h>
#include <zlib.h>

#include "formats/base/bytes.h"
#include "formats/text/text_reader.h"

static const char MAGIC[] = "orthotools-object ";

static const char *const WORD_KEYWORDS[] = {
    [WORD_DATA] = "data", [WORD_INSTRUCTION] = "code", [WORD_FAULTY] = "faulty"};

// Values for a line, and characters for a card; both keep lines within the text reader's limit.
enum { VALUES_PER_LINE = 16, LONGEST_TEXT = 4096, MOST_LINES = 16 * 1024 * 1024 };

typedef struct {
    Output *output;
    uLong checksum;
} Summed;

static bool write_summed(void *context, const uint8_t *bytes, size_t size) {
    Summed *summed = context;
    summed->checksum = crc32_z(summed->checksum, bytes, size);
    output_write(summed->output, bytes, size);
    return true;
}

// In quotation marks, with all but printable ASCII as \HEX;
static void write_text(Output *output, const char *text) {
    output_string(output, " \"");
    for (size_t count = 0; *text && count < LONGEST_TEXT; count++) {
        CodePoint code_point = utf8_next(&text);
        if (code_point < ' ' || code_point > '~' || code_point == '"' || code_point == '\\') {
            output_printf(output, "\\%X;", (unsigned)code_point);
        } else {
            output_byte(output, (uint8_t)code_point);
        }
    }
    output_byte(output, '"');
}

static void write_pair(Output *output, const char *keyword, const char *first, const char *second) {
    output_string(output, keyword);
    write_text(output, first);
    write_text(output, second);
    output_byte(output, '\n');
}

static void write_properties(Output *output, const PropertyList *list) {
    for (size_t i = 0; i < list->count; i++) {
        write_pair(output, "property", list->items[i].name, list->items[i].value);
    }
}

static void write_words(Output *output, const Segment *segment) {
    const ObjectWord *words = segment->words.items;
    for (size_t i = 0; i < segment->words.count;) {
        const ObjectWord *first = &words[i];
        output_printf(output, "%s %" PRIu32 " %" PRIu32, WORD_KEYWORDS[first->kind], first->card,
                      first->address);
        for (uint32_t run = 0;
             i < segment->words.count && run < VALUES_PER_LINE && words[i].card == first->card &&
             words[i].kind == first->kind && words[i].address == (uint64_t)first->address + run;
             run++, i++) {
            output_printf(output, " %" PRIo64, words[i].value);
        }
        output_byte(output, '\n');
    }
}

static void write_segment(Output *output, const Segment *segment) {
    write_pair(output, "segment", segment->program, segment->name);
    write_properties(output, &segment->properties);
    if (segment->has_start) {
        output_printf(output, "start %" PRIu32 "\n", segment->start);
    }
    for (size_t i = 0; i < segment->symbols.count; i++) {
        output_printf(output, "tag %" PRIu32, segment->symbols.items[i].address);
        write_text(output, segment->symbols.items[i].name);
        output_byte(output, '\n');
    }
    write_words(output, segment);
}

void object_write(const Object *object, Output *output) {
    Summed summed = {output, crc32_z(0, NULL, 0)};
    Output *body = output_to_sink(output->name, (OutputSink){write_summed, &summed}, output->diag);
    output_printf(body, "%s%d\n", MAGIC, OBJECT_FORMAT_VERSION);
    write_pair(body, "machine", object->family, object->model ? object->model : "");
    write_properties(body, &object->properties);
    for (size_t i = 0; i < object->cards.count; i++) {
        const ObjectCard *card = &object->cards.items[i];
        char keyword[32];
        snprintf(keyword, sizeof keyword, "card %" PRIu64, card->number);
        write_pair(body, keyword, card->file ? card->file : "", card->text);
    }
    for (size_t i = 0; i < object->segments.count; i++) {
        write_segment(body, object->segments.items[i]);
    }
    output_close(body);
    output_printf(output, "end %08lX\n", summed.checksum);
}

bool object_sniff(Sample sample) {
    // Past any byte-order mark, and the zero bytes of UTF-16.
    size_t matched = 0;
    for (size_t i = 0; i < sample.size && i < 4 * sizeof MAGIC && MAGIC[matched]; i++) {
        uint8_t byte = sample.bytes[i];
        if (byte != 0 && byte < 0x80 && byte != (uint8_t)MAGIC[matched++]) {
            return false;
        }
    }
    return !MAGIC[matched];
}

typedef struct {
    Object *object;
    Segment *segment;
    size_t words;
    LIST(char) line;
    const char *at;
    bool malformed;
} Parser;

static bool take_keyword(Parser *parser, const char *keyword) {
    size_t length = strlen(keyword);
    bool found = strncmp(parser->at, keyword, length) == 0 && parser->at[length] == ' ';
    parser->at += found ? length : 0;
    return found;
}

static bool take_character(Parser *parser, char character) {
    parser->malformed = parser->malformed || *parser->at != character;
    parser->at += !parser->malformed;
    return !parser->malformed;
}

static uint64_t take_value(Parser *parser, unsigned radix, uint64_t most) {
    uint64_t value = 0;
    parser->malformed =
        !take_character(parser, ' ') || !scan_number(&parser->at, radix, &value) || value > most;
    return value;
}

static const char *take_text(Parser *parser) {
    if (!take_character(parser, ' ') || !take_character(parser, '"')) {
        return "";
    }
    // No escape is shorter than the character that it stands for.
    char *text = arena_allocate(&parser->object->arena, strcspn(parser->at, "\"") + 1);
    for (char *end = text; *parser->at && *parser->at != '"' && !parser->malformed;) {
        uint64_t code_point = (uint8_t)*parser->at++;
        if (code_point == '\\') {
            parser->malformed = !scan_number(&parser->at, 16, &code_point) || code_point > 0x10FFFF;
            if (!take_character(parser, ';')) {
                break;
            }
        }
        end += utf8_encode((CodePoint)code_point, end);
    }
    take_character(parser, '"');
    return text;
}

static void parse_words(Parser *parser, WordKind kind) {
    ObjectWord word = {.kind = kind};
    word.card = (uint32_t)take_value(parser, 10, parser->object->cards.count);
    word.address = (uint32_t)take_value(parser, 10, UINT32_MAX);
    do {
        word.value = take_value(parser, 8, UINT64_MAX);
        parser->malformed = parser->malformed || ++parser->words > OBJECT_MAX_WORDS;
        LIST_ADD(&parser->segment->words, word);
        word.address++;
    } while (*parser->at && !parser->malformed);
}

static void parse_segment_line(Parser *parser) {
    Segment *segment = parser->segment;
    if (take_keyword(parser, "start")) {
        segment->has_start = true;
        segment->start = (uint32_t)take_value(parser, 10, UINT32_MAX);
    } else if (take_keyword(parser, "tag")) {
        uint32_t address = (uint32_t)take_value(parser, 10, UINT32_MAX);
        LIST_ADD(&segment->symbols, (ObjectSymbol){take_text(parser), address});
    } else {
        for (size_t kind = 0; kind < COUNT_OF(WORD_KEYWORDS); kind++) {
            if (take_keyword(parser, WORD_KEYWORDS[kind])) {
                parse_words(parser, (WordKind)kind);
            }
        }
    }
}

static void parse_line(Parser *parser) {
    Object *object = parser->object;
    if (take_keyword(parser, "machine")) {
        object->family = take_text(parser);
        const char *model = take_text(parser);
        object->model = *model ? model : NULL;
    } else if (take_keyword(parser, "property")) {
        PropertyList *list = parser->segment ? &parser->segment->properties : &object->properties;
        const char *name = take_text(parser);
        LIST_ADD(list, (Property){name, take_text(parser)});
    } else if (take_keyword(parser, "card")) {
        uint64_t number = take_value(parser, 10, UINT64_MAX);
        const char *file = take_text(parser);
        LIST_ADD(&object->cards, (ObjectCard){*file ? file : NULL, number, take_text(parser)});
    } else if (take_keyword(parser, "segment")) {
        const char *program = take_text(parser);
        parser->segment = object_add_segment(object, program, take_text(parser));
    } else if (parser->segment) {
        parse_segment_line(parser);
    }
}

// Returns NULL, or what is wrong with the line.
static const char *take_line(Parser *parser, const TextLine *line, uLong *checksum, bool *ended) {
    parser->line.count = 0;
    size_t length = length_without_trailing_blanks(line->code_points, line->length);
    for (size_t i = 0; i < length; i++) {
        CodePoint code_point = line->code_points[i];
        LIST_ADD(&parser->line, (char)(code_point >= ' ' && code_point <= '~' ? code_point : '?'));
    }
    LIST_ADD(&parser->line, '\0');
    parser->at = parser->line.items;
    if (*ended) {
        return *parser->at ? "text follows the object's end; give data with --cards" : NULL;
    }
    if (line->number > MOST_LINES) {
        return "an object file has at most 16777216 lines";
    }
    if (line->number == 1) {
        bool known = take_keyword(parser, "orthotools-object") &&
                     take_value(parser, 10, UINT64_MAX) == OBJECT_FORMAT_VERSION;
        if (!known) {
            return "this version of the object format needs a later orthotools";
        }
    } else if (take_keyword(parser, "end")) {
        *ended = true;
        if (take_value(parser, 16, UINT32_MAX) != *checksum) {
            return "the checksum is wrong: the object is damaged or was edited";
        }
    } else {
        parse_line(parser);
    }
    *checksum = crc32_z(*checksum, (const Bytef *)parser->line.items, parser->line.count - 1);
    *checksum = crc32_z(*checksum, (const Bytef *)"\n", 1);
    bool understood = !parser->malformed && !*parser->at;
    return understood ? NULL : "not a valid line of an object file";
}

bool object_read(Input *input, Object *object) {
    TextReader *reader = text_reader_open(input, NULL);
    if (!reader) {
        return false;
    }
    object->origin = arena_string(&object->arena, input->name);
    Parser parser = {.object = object};
    uLong checksum = crc32_z(0, NULL, 0);
    bool ended = false;
    const char *error = NULL;
    TextLine line = {0};
    ReadResult result = READ_OK;
    while (!error && (result = text_read_line(reader, &line)) == READ_OK) {
        error = take_line(&parser, &line, &checksum, &ended);
    }
    if (!error && result == READ_END && (!ended || !object->family)) {
        error = ended ? "the object names no machine" : "the object is cut short";
    }
    if (error) {
        diag_trouble(input->diag, at_line(input->name, line.number, 0), "%s", error);
    }
    free(parser.line.items);
    text_reader_close(reader);
    return !error && result == READ_END;
}
