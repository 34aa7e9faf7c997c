#include "formats/tape/convention/packing.h"

enum { WORD_BITS = 36 };

const char *packing_name(size_t packing) {
    static const char *const NAMES[] = {"bytes", "frames", "stream", "core-dump"};
    return packing < COUNT_OF(NAMES) ? NAMES[packing] : NULL;
}

RecordParity record_parity(const TapeRecord *record) {
    unsigned bits = 0;
    size_t odd = 0;
    for (size_t i = 0; i < record->rows; i++) {
        bits |= record_byte(record, i);
        odd += (size_t)__builtin_parity(record_byte(record, i));
    }
    bool kept = (bits & FRAME_PARITY) ||
                (record->form == ROWS_7_TRACK && (odd == 0 || odd == record->rows));
    if (!kept || bits > FRAME_BITS) {
        return PARITY_NOT_KEPT;
    }
    return 2 * odd >= record->rows ? PARITY_ODD : PARITY_EVEN;
}

RowStyle record_row_style(const TapeRecord *record, Packing packing) {
    return (RowStyle){record->form, packing,
                      packing == PACKING_FRAMES ? record_parity(record) : PARITY_NOT_KEPT};
}

static uint64_t stream_bits(const TapeRecord *record, size_t first, unsigned count) {
    size_t end = (first + count + 7) / 8;
    uint64_t bits = 0;
    for (size_t row = first / 8; row < end; row++) {
        bits = bits << 8 | record_byte(record, row);
    }
    return bits >> (8 * end - first - count) & ((UINT64_C(1) << count) - 1);
}

size_t record_character_count(const TapeRecord *record, Packing packing) {
    return packing == PACKING_STREAM      ? record->rows * 8 / 6
           : packing == PACKING_CORE_DUMP ? record->rows / 5 * GE_WORD_CHARACTERS
                                          : record->rows;
}

uint8_t record_character(const TapeRecord *record, Packing packing, size_t index) {
    if (packing == PACKING_STREAM) {
        return (uint8_t)stream_bits(record, 6 * index, 6);
    }
    if (packing == PACKING_CORE_DUMP) {
        GeWord word = record_ge_word(record, packing, index / GE_WORD_CHARACTERS);
        return (uint8_t)ge_character(&word, index % GE_WORD_CHARACTERS);
    }
    return record_byte(record, index) & (packing == PACKING_FRAMES ? FRAME_DATA : ROW_DATA);
}

Characters record_characters(const TapeRecord *record, Packing packing, ByteList *room) {
    if (packing == PACKING_BYTES && record->form != ROWS_9_BIT && record->rows > 0) {
        return (Characters){record->bytes, record->rows};
    }
    room->count = record_character_count(record, packing);
    room->items = reserve(room->items, &room->capacity, room->count + 1, 1);
    for (size_t i = 0; i < room->count; i++) {
        room->items[i] = record_character(record, packing, i);
    }
    return (Characters){room->items, room->count};
}

size_t record_ge_word_count(const TapeRecord *record, Packing packing) {
    return packing == PACKING_BYTES ? record->rows / 4
                                    : record_character_count(record, packing) / GE_WORD_CHARACTERS;
}

size_t rows_of_ge_words(size_t count, Packing packing) {
    return packing == PACKING_STREAM      ? (9 * count + 1) / 2
           : packing == PACKING_CORE_DUMP ? 5 * count
           : packing == PACKING_FRAMES    ? 6 * count
                                          : 4 * count;
}

GeWord record_ge_word(const TapeRecord *record, Packing packing, size_t index) {
    if (packing == PACKING_STREAM) {
        return stream_bits(record, WORD_BITS * index, WORD_BITS);
    }
    if (packing == PACKING_CORE_DUMP) {
        return stream_bits(record, 40 * index, 32) << 4 | (record_byte(record, 5 * index + 4) & 15);
    }
    size_t rows = rows_of_ge_words(1, packing);
    GeWord word = 0;
    for (size_t i = 0; i < rows; i++) {
        word = word << WORD_BITS / rows | record_character(record, packing, rows * index + i);
    }
    return word;
}

void record_ge_words(const TapeRecord *record, Packing packing, GeWordList *words) {
    words->count = record_ge_word_count(record, packing);
    words->items = reserve(words->items, &words->capacity, words->count + 1, sizeof(GeWord));
    for (size_t i = 0; i < words->count; i++) {
        words->items[i] = record_ge_word(record, packing, i);
    }
}

// Writing.

typedef struct {
    RecordBuffer *buffer;
    RowStyle style;
    size_t rows;
    uint64_t bits; // of a stream, that do not yet fill a row
    unsigned bit_count;
} RowWriter;

static void put_row(RowWriter *writer, unsigned value) {
    RecordParity parity = writer->style.parity;
    if (parity != PARITY_NOT_KEPT && __builtin_parity(value) != (parity == PARITY_ODD)) {
        value |= FRAME_PARITY;
    }
    if (writer->style.form == ROWS_9_BIT) {
        store_le16(writer->buffer->bytes + 2 * writer->rows++, row_with_parity((uint8_t)value));
    } else {
        writer->buffer->bytes[writer->rows++] = (uint8_t)value;
    }
}

static void put_bits(RowWriter *writer, uint64_t bits, unsigned count) {
    unsigned width = writer->style.packing == PACKING_FRAMES ? 6 : 8;
    writer->bits = writer->bits << count | bits;
    for (writer->bit_count += count; writer->bit_count >= width; writer->bit_count -= width) {
        put_row(writer, (unsigned)(writer->bits >> (writer->bit_count - width)) % (1U << width));
    }
}

static void fill_last_row(RowWriter *writer) {
    put_bits(writer, 0, (8 - writer->bit_count) % 8);
}

void record_from_characters(RecordBuffer *buffer, RowStyle style, Characters characters) {
    size_t count = characters.count;
    record_buffer_prepare(buffer, style.form,
                          style.packing == PACKING_STREAM ? (6 * count + 7) / 8 : count);
    RowWriter writer = {.buffer = buffer, .style = style};
    for (size_t i = 0; i < count; i++) {
        put_bits(&writer, characters.at[i], style.packing == PACKING_BYTES ? 8 : 6);
    }
    fill_last_row(&writer);
}

void record_from_ge_words(RecordBuffer *buffer, RowStyle style, const GeWord *words, size_t count) {
    record_buffer_prepare(buffer, style.form, rows_of_ge_words(count, style.packing));
    RowWriter writer = {.buffer = buffer, .style = style};
    for (size_t i = 0; i < count; i++) {
        if (style.packing == PACKING_BYTES) {
            for (size_t j = 0; j < 4; j++) {
                put_row(&writer, ge_nine_bits(&words[i], j) & ROW_DATA);
            }
        } else if (style.packing == PACKING_CORE_DUMP) {
            put_bits(&writer, words[i] >> 4 << 8 | (words[i] & 15), 40);
        } else {
            put_bits(&writer, words[i], WORD_BITS);
        }
    }
    fill_last_row(&writer);
}
