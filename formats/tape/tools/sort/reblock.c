#include "formats/tape/tools/sort/reblock.h"

#include "formats/tape/convention/ibm.h"

enum { LONGEST_IBM_BLOCK = 32760, LONGEST_ANSI_SEGMENT = 9999, SHORTEST_BLOCK = 18 };

void block_style_add_block(BlockStyle *style, const Volume *volume, const TapeRecord *block) {
    Packing packing = volume->recording.packing;
    size_t length = record_character_count(block, packing);
    style->longest_block = length > style->longest_block ? length : style->longest_block;
    if (!style->code) {
        style->rows = record_row_style(block, packing);
        style->rows.parity = record_parity(block); // should its code turn out to have six bits
        for (size_t i = 0; i < length && i < LONGEST_PREFIX; i++) {
            style->prefix[i] = record_character(block, packing, i);
        }
    }
}

static void adopt(BlockStyle *style, const Volume *volume, const LogicalRecord *record) {
    style->code = record->code;
    style->recording = volume->recording;
    style->blocking = volume->file.blocking;
    style->labelled_length = volume->file.block_length;
    style->prefix_length = volume->file.block_prefix;
    if (record->six_bits && style->rows.packing == PACKING_BYTES) {
        style->rows.packing = PACKING_FRAMES;
    }
    if (style->rows.packing != PACKING_FRAMES) {
        style->rows.parity = PARITY_NOT_KEPT;
    }
}

const char *block_style_add_record(BlockStyle *style, const Volume *volume,
                                   const LogicalRecord *record, size_t number) {
    const TapeFile *file = &volume->file;
    if (!record->code) {
        return "it is not text in any code that the tape shows; --code names one";
    }
    if (file->blocking == BLOCKING_LINES || file->blocking == BLOCKING_COUNTED ||
        record->carriage == CARRIAGE_DECODED) {
        return "its format is only read; tape2text gives lines that sort(1) takes";
    }
    size_t length = file->blocking == BLOCKING_FIXED       ? file->record_length
                    : file->blocking <= BLOCKING_UNDEFINED ? volume->records.record_length
                                                           : 0;
    if (!style->code) {
        adopt(style, volume, record);
        style->record_length = length;
    }
    style->most_records = number > style->most_records ? number : style->most_records;
    bool alike = record->code == style->code && file->blocking == style->blocking &&
                 length == style->record_length &&
                 volume->recording.convention == style->recording.convention;
    return alike ? NULL : "its code or its format is not that of the first";
}

static void put_decimal(uint8_t *digits, size_t number) {
    for (size_t i = ANSI_LENGTH_DIGITS; i-- > 0; number /= 10) {
        digits[i] = (uint8_t)('0' + number % 10);
    }
}

static void put_descriptor(uint8_t *bytes, size_t length, uint8_t segment) {
    memcpy(bytes, (uint8_t[]){(uint8_t)(length >> 8), (uint8_t)length, segment, 0},
           IBM_DESCRIPTOR_BYTES);
}

static bool is_ibm_variable(const BlockStyle *style) {
    return style->blocking == BLOCKING_VARIABLE || style->blocking == BLOCKING_SPANNED;
}

static uint8_t *claim(Reblocker *blocks, size_t count) {
    ByteList *block = &blocks->block;
    block->items = reserve(block->items, &block->capacity, block->count + count + 1, 1);
    block->count += count;
    return block->items + block->count - count;
}

static void flush(Reblocker *blocks) {
    const BlockStyle *style = &blocks->style;
    ByteList *block = &blocks->block;
    if (blocks->records == 0) {
        return;
    }
    if (style->blocking == BLOCKING_GCOS) {
        record_from_ge_words(&blocks->buffer, style->rows, blocks->gcos.words, blocks->gcos.count);
        gcos_block_restart(&blocks->gcos);
    } else {
        if (is_ibm_variable(style)) {
            put_descriptor(block->items + style->prefix_length, block->count - style->prefix_length,
                           0);
        } else if (style->prefix_length == ANSI_LENGTH_DIGITS) {
            put_decimal(block->items, block->count); // such a buffer offset holds the length
        }
        record_from_characters(&blocks->buffer, style->rows,
                               (Characters){block->items, block->count});
    }
    tape_write(blocks->tape, &blocks->buffer.record);
    blocks->blocks++;
    block->count = blocks->records = 0;
}

static void begin_block(Reblocker *blocks) {
    const BlockStyle *style = &blocks->style;
    if (blocks->records == 0) {
        blocks->block.count = 0;
        memcpy(claim(blocks, style->prefix_length), style->prefix, style->prefix_length);
        claim(blocks, is_ibm_variable(style) ? IBM_DESCRIPTOR_BYTES : 0);
    }
}

static size_t room_in_block(Reblocker *blocks) {
    const BlockStyle *style = &blocks->style;
    size_t limit = style->labelled_length ? style->labelled_length : style->longest_block;
    size_t least = style->prefix_length + SHORTEST_BLOCK;
    size_t most = is_ibm_variable(style) ? LONGEST_IBM_BLOCK : LONGEST_ANSI_SEGMENT;
    limit = limit < least ? least : limit > most ? most : limit;
    begin_block(blocks);
    return limit > blocks->block.count ? limit - blocks->block.count : 0;
}

static void add_segment(Reblocker *blocks, Characters piece, size_t head, bool first, bool last) {
    uint8_t *at = claim(blocks, head + piece.count);
    if (is_ibm_variable(&blocks->style)) {
        put_descriptor(at, head + piece.count,
                       first ? (last ? IBM_WHOLE : IBM_FIRST) : (last ? IBM_LAST : IBM_MIDDLE));
    } else {
        *at = first ? (last ? ANSI_WHOLE : ANSI_FIRST) : (last ? ANSI_LAST : ANSI_MIDDLE);
        put_decimal(at + head - ANSI_LENGTH_DIGITS, head + piece.count);
    }
    memcpy(at + head, piece.at, piece.count);
    blocks->records++;
}

// A record is cut only if it is longer than a block.
static void add_variable(Reblocker *blocks, Characters rest) {
    Blocking blocking = blocks->style.blocking;
    size_t head = blocking == BLOCKING_SEGMENTED ? ANSI_LENGTH_DIGITS + 1 : IBM_DESCRIPTOR_BYTES;
    bool spans = blocking == BLOCKING_SPANNED || blocking == BLOCKING_SEGMENTED;
    if (head + rest.count > room_in_block(blocks) || blocks->style.most_records == 1) {
        flush(blocks);
    }
    for (bool first = true, last = false; !last; first = false) {
        size_t room = room_in_block(blocks) - head;
        last = !spans || rest.count <= room;
        size_t count = last ? rest.count : room;
        add_segment(blocks, (Characters){rest.at, count}, head, first, last);
        rest = (Characters){rest.at + count, rest.count - count};
        if (!last) {
            flush(blocks);
        }
    }
}

static void add_gcos(Reblocker *blocks, const LogicalRecord *record) {
    bool six_bits = code_has_six_bits(blocks->style.code);
    size_t in_a_word = six_bits ? GE_WORD_CHARACTERS : 4;
    size_t length = record->characters.count;
    GcosRecord gcos = {.count = (length + in_a_word - 1) / in_a_word,
                       .last_characters = six_bits ? 0 : length % 4,
                       .media = record->media,
                       .report = record->report};
    GeWord *words = allocate(gcos.count + 1, sizeof *words);
    for (size_t i = 0; i < gcos.count * in_a_word; i++) {
        GeWord *word = &words[i / in_a_word];
        *word = *word << 36 / in_a_word | (i < length ? record->characters.at[i] : 0177);
    }
    gcos.words = words;
    if (!gcos_block_add(&blocks->gcos, &gcos)) {
        flush(blocks);
        if (!gcos_block_add(&blocks->gcos, &gcos)) {
            diag_trouble(blocks->tape->diag, NOWHERE, "a record of %zu words fits no block",
                         gcos.count);
        }
    }
    blocks->records++;
    free(words);
}

void reblock(Reblocker *blocks, const LogicalRecord *record) {
    const BlockStyle *style = &blocks->style;
    if (style->blocking == BLOCKING_GCOS) {
        add_gcos(blocks, record);
    } else if (style->blocking > BLOCKING_FIXED) {
        add_variable(blocks, record->characters);
    } else {
        begin_block(blocks);
        memcpy(claim(blocks, record->characters.count), record->characters.at,
               record->characters.count);
        if (++blocks->records >= style->most_records || style->record_length == 0) {
            flush(blocks);
        }
    }
}

uint64_t reblocker_end(Reblocker *blocks) {
    flush(blocks);
    free(blocks->block.items);
    record_buffer_free(&blocks->buffer);
    return blocks->blocks;
}
