#include "formats/tape/container/xml_rows.h"

#include <ctype.h>

enum {
    OCTAL_DIGITS = 16,
    WORDS_A_LINE = 4,
    CHARACTERS_A_LINE = 80,
    ROWS_A_LINE = 24,
    LINE_BYTES = CHARACTERS_A_LINE * UTF8_MAX_BYTES + 1,
};

static const char BLANKS[] = " \t\r\n";

// Writing. A line is one element, and holds things of one style.

typedef enum { STYLE_OCTAL, STYLE_TEXT, STYLE_ROWS } Style;

typedef struct {
    XmlWriter *xml;
    RowSpelling spelling;
    Style style;
    size_t items, size;
    char text[LINE_BYTES];
} Line;

static void end_line(Line *line) {
    static const char *const NAMES[] = {"octal", "text", "rows"};
    if (line->items > 0) {
        line->text[line->size] = '\0';
        xml_put_element(line->xml, NAMES[line->style], line->text);
    }
    line->items = line->size = 0;
}

static void begin_item(Line *line, Style style) {
    static const size_t MOST[] = {WORDS_A_LINE, CHARACTERS_A_LINE, ROWS_A_LINE};
    if (line->style != style || line->items == MOST[style]) {
        end_line(line);
    }
    if (line->items++ > 0 && style != STYLE_TEXT) {
        line->text[line->size++] = ' ';
    }
    line->style = style;
}

static void put_digits(Line *line, uint64_t value, unsigned count, unsigned bits) {
    while (count-- > 0) {
        line->text[line->size++] = "0123456789ABCDEF"[value >> count * bits & ((1U << bits) - 1)];
    }
}

static void put_row(Line *line, Row row) {
    begin_item(line, STYLE_ROWS);
    put_digits(line, row, row > ROW_BITS ? 4 : 2, 4);
    if (row <= ROW_BITS && !row_parity_is_good(row)) {
        line->text[line->size++] = '!';
    }
    if (row <= ROW_BITS && (row & ROW_DOUBT)) {
        line->text[line->size++] = '?';
    }
    if (row <= ROW_BITS && (row & ROW_MARKED)) {
        line->text[line->size++] = '*';
    }
}

static void put_character(Line *line, unsigned character) {
    begin_item(line, STYLE_TEXT);
    line->size += utf8_encode(line->spelling.code->code_points[character], line->text + line->size);
}

// Any word can be spelled either way; this only picks what a reader would expect. After text, any
// word that does not begin like a small number is taken for more of it.
static bool looks_like_text(const Line *line, Word word) {
    unsigned letters = 0;
    unsigned blanks = 0;
    for (unsigned i = 0; i < CHARACTERS_PER_WORD; i++) {
        CodePoint code_point = line->spelling.code->code_points[word_character(word, i)];
        if (code_point >= NOT_ASCII ||
            (!isalnum((int)code_point) && !strchr(" .,-+/$*()'", (int)code_point))) {
            return false;
        }
        letters += isalpha((int)code_point) != 0;
        blanks += code_point == ' ';
    }
    return blanks >= 2 || letters + blanks >= 5 ||
           (word >> 30 != 0 && line->style == STYLE_TEXT && line->items > 0);
}

static void put_word(Line *line, const TapeRecord *record, size_t index) {
    bool clean = true;
    for (size_t i = index * ROWS_PER_WORD; i < (index + 1) * ROWS_PER_WORD; i++) {
        clean = clean && record_row(record, i) == row_with_parity(record_byte(record, i));
    }
    Word word = record_word(record, index, line->spelling.layout);
    if (!clean) {
        for (size_t i = 0; i < ROWS_PER_WORD; i++) {
            put_row(line, record_row(record, index * ROWS_PER_WORD + i));
        }
    } else if (looks_like_text(line, word)) {
        for (unsigned i = 0; i < CHARACTERS_PER_WORD; i++) {
            put_character(line, word_character(word, i));
        }
    } else {
        begin_item(line, STYLE_OCTAL);
        put_digits(line, word, OCTAL_DIGITS, 3);
    }
}

// Computed orthowords would come back without such bits.
static bool has_marks_or_stray_bits(const TapeRecord *record) {
    for (size_t i = 0; record->form == ROWS_9_BIT && i < record->rows; i++) {
        if (record_row(record, i) >= ROW_MARKED) {
            return true;
        }
    }
    return false;
}

static bool is_sound(TapeRecord record, RowLayout layout) {
    record.flagged = false;
    return record.kind == TAPE_DATA && (record.form == ROWS_9_BIT || record.form == ROWS_8_BIT) &&
           !record_fault(&record, layout) && !has_marks_or_stray_bits(&record);
}

// Only orthowords that hold are left for the reader to compute, so that damage stays damage.
void xml_write_rows(XmlWriter *xml, const TapeRecord *record, RowSpelling spelling) {
    Line line = {.xml = xml, .spelling = spelling};
    bool sound = is_sound(*record, spelling.layout);
    size_t words = sound                        ? record_data_words(record, spelling.layout)
                   : record->form == ROWS_9_BIT ? record_word_count(record)
                                                : 0;
    for (size_t i = 0; i < words; i++) {
        put_word(&line, record, i);
    }
    for (size_t i = words * ROWS_PER_WORD; !sound && i < record->rows; i++) {
        if (record->form == ROWS_6_BIT) {
            put_character(&line, record->bytes[i] % CODE_CHARACTERS);
        } else {
            put_row(&line, record_row(record, i));
        }
    }
    end_line(&line);
    if (sound) {
        xml_put_element(xml, "orthowords", "");
    }
    if (sound && record_word_count(record) > words + ORTHOWORDS) {
        xml_put_element(xml, "end-of-record", "");
    }
}

// Reading.

typedef struct {
    XmlReader *xml;
    RecordBuffer *buffer;
    RowSpelling spelling;
} Builder;

static bool add_row(const Builder *builder, Row row) {
    RecordBuffer *buffer = builder->buffer;
    TapeRecord *record = &buffer->record;
    size_t at = record_size(record);
    record->rows++;
    if (record_size(record) > TAPE_MAX_RECORD_BYTES) {
        xml_refuse(builder->xml, "the record is longer than the limit of %d bytes",
                   TAPE_MAX_RECORD_BYTES);
        return false;
    }
    if (at + sizeof row > buffer->capacity) {
        record->bytes = buffer->bytes =
            reserve(buffer->bytes, &buffer->capacity, at + sizeof row, 1);
    }
    store_le16(buffer->bytes + at, row); // a narrower form's next row overwrites the high byte
    return true;
}

static bool add_word(const Builder *builder, Word word) {
    RowForm form = builder->buffer->record.form;
    if (form != ROWS_9_BIT && form != ROWS_8_BIT) {
        xml_refuse(builder->xml, "48-bit words need eight channels, which these rows lack");
        return false;
    }
    uint8_t rows[ROWS_PER_WORD];
    word_to_rows(word, builder->spelling.layout, rows);
    bool added = true;
    for (size_t i = 0; added && i < ROWS_PER_WORD; i++) {
        added = add_row(builder, row_with_parity(rows[i]));
    }
    return added;
}

static bool refuse_item(const Builder *builder, const char *item, const char *wanted) {
    size_t length = strcspn(item, BLANKS);
    xml_refuse(builder->xml, "'%.*s' is not %s", length < 40 ? (int)length : 40, item, wanted);
    return false;
}

static bool add_octal(const Builder *builder, const char *text) {
    while (*(text += strspn(text, BLANKS))) {
        const char *item = text;
        uint64_t word = 0;
        if (!scan_number(&text, 8, &word) || text - item != OCTAL_DIGITS ||
            !strchr(BLANKS, *text)) {
            return refuse_item(builder, item, "a word of 16 octal digits");
        }
        if (!add_word(builder, word)) {
            return false;
        }
    }
    return true;
}

static bool scan_row(const char **text, RowForm form, Row *row) {
    const char *item = *text;
    uint64_t value = 0;
    if (!scan_number(text, 16, &value)) {
        return false;
    }
    if (form == ROWS_9_BIT && *text - item == 4) {
        *row = (Row)value;
        return true;
    }
    if (*text - item != 2 || value > row_data_mask(form)) {
        return false;
    }
    *row = row_with_parity((uint8_t)value);
    if (form == ROWS_9_BIT && **text == '!') {
        *row ^= ROW_PARITY;
        ++*text;
    }
    if (form == ROWS_9_BIT && **text == '?') {
        *row |= ROW_DOUBT;
        ++*text;
    }
    if (form == ROWS_9_BIT && **text == '*') {
        *row |= ROW_MARKED;
        ++*text;
    }
    return true;
}

static bool add_rows(const Builder *builder, const char *text) {
    static const char *const WANTED[] = {
        [ROWS_8_BIT] = "a row from 00 to FF; only htap has !, ? and *",
        [ROWS_9_BIT] = "a row such as 5A, 5A!, 5A? or 5A*",
        [ROWS_7_TRACK] = "a seven-track frame, from 00 to 7F",
        [ROWS_6_BIT] = "a six-bit character, from 00 to 3F",
    };
    RowForm form = builder->buffer->record.form;
    while (*(text += strspn(text, BLANKS))) {
        const char *item = text;
        Row row = 0;
        if (!scan_row(&text, form, &row) || !strchr(BLANKS, *text)) {
            return refuse_item(builder, item, WANTED[form]);
        }
        if (!add_row(builder, row)) {
            return false;
        }
    }
    return true;
}

// Blanks fill the last word.
static bool add_text(const Builder *builder, const char *text) {
    const PunchCode *code = builder->spelling.code;
    bool by_rows = builder->buffer->record.form == ROWS_6_BIT;
    Word word = 0;
    for (size_t count = 0; *text || (!by_rows && count % CHARACTERS_PER_WORD != 0);) {
        CodePoint code_point = *text ? utf8_next(&text) : ' ';
        int character = character_of_code_point(code, code_point);
        count++;
        if (character == NO_CHARACTER || character >= CODE_CHARACTERS) {
            xml_refuse(builder->xml, "character %zu of the text, %s, is not in the %s code", count,
                       code_point_name(code_point).text, code->name);
            return false;
        }
        word = (word << 6 | (Word)character) & WORD_MASK;
        if (by_rows ? !add_row(builder, (Row)character)
                    : count % CHARACTERS_PER_WORD == 0 && !add_word(builder, word)) {
            return false;
        }
    }
    return true;
}

// Each row position must come to an odd number of ones in every channel.
static bool add_orthowords(const Builder *builder) {
    const TapeRecord *record = &builder->buffer->record;
    if (record->rows % ROWS_PER_WORD != 0) {
        xml_refuse(builder->xml, "orthowords follow whole words, but %zu rows come before them",
                   record->rows);
        return false;
    }
    size_t count = record_word_count(record);
    Word sums[ORTHOWORDS] = {WORD_MASK, WORD_MASK};
    for (size_t i = 0; i < count; i++) {
        sums[(count - i) % ORTHOWORDS] ^= record_word(record, i, builder->spelling.layout);
    }
    return add_word(builder, sums[0]) && add_word(builder, sums[1]);
}

static bool add_element(const Builder *builder) {
    XmlReader *xml = builder->xml;
    if (xml_is(xml, "orthowords")) {
        return add_orthowords(builder) && xml_content(xml);
    }
    if (xml_is(xml, "end-of-record")) {
        return add_word(builder, END_OF_RECORD_WORD) && xml_content(xml);
    }
    bool (*add)(const Builder *, const char *) = xml_is(xml, "octal")  ? add_octal
                                                 : xml_is(xml, "text") ? add_text
                                                                       : add_rows;
    const char *text = xml_content(xml);
    return text && add(builder, text);
}

bool xml_read_rows(XmlReader *xml, RecordBuffer *rows, RowSpelling spelling) {
    Builder builder = {xml, rows, spelling};
    XmlEvent event = XML_START;
    while ((event = xml_next(xml)) == XML_START) {
        if (!add_element(&builder)) {
            return false;
        }
    }
    return event == XML_END;
}
