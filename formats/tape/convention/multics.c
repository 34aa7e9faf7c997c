// Multics standard tapes: a label, one stream of data, and an end-of-reel record. Tape marks part
// nothing. Each record has 8 words of header, a data space and 8 words of trailer, as the Multics
// include file mstr declares them.
#include <inttypes.h>

#include "formats/tape/convention/volume.h"

#define HEADER_FIRST ((GeWord)0670314355245)
#define HEADER_LAST ((GeWord)0512556146073)
#define TRAILER_FIRST ((GeWord)0107463422532)
#define TRAILER_LAST ((GeWord)0265221631704)
#define FLAG(bit) ((GeWord)1 << (35 - (bit)))

enum { FRAME_WORDS = 8, WORD_BITS = 36, HALF_BITS = 18, LABEL_FIELD = 32 };
enum { IDENTIFIER_WORD = 1, BITS_WORD = 4, FLAGS_WORD = 5, CHECKSUM_WORD = 6, NUMBER_WORD = 6 };
enum { NOT_DATA = 0, IS_LABEL = 1, END_OF_REEL = 2, WRITTEN_AGAIN = 15 };

typedef struct {
    GeWord header[FRAME_WORDS], trailer[FRAME_WORDS];
    size_t data;       // the first word
    size_t characters; // of nine bits, that are used
    bool framed;       // by the constants of both header and trailer
} Block;

static void load_frame(const TapeRecord *record, Packing packing, size_t first, GeWord *words) {
    size_t count = record_ge_word_count(record, packing);
    for (size_t i = 0; i < FRAME_WORDS; i++) {
        words[i] = first + i < count ? record_ge_word(record, packing, first + i) : 0;
    }
}

static bool has_header(const Block *block) {
    return block->header[0] == HEADER_FIRST && block->header[FRAME_WORDS - 1] == HEADER_LAST;
}

// Of a damaged one it makes what it can.
static Block parse(const TapeRecord *record, Packing packing) {
    Block block = {.data = 2 * FRAME_WORDS};
    load_frame(record, packing, FRAME_WORDS, block.header); // a label to boot from
    if (!has_header(&block) || record_ge_word(record, packing, 0) == HEADER_FIRST) {
        block.data = FRAME_WORDS;
        load_frame(record, packing, 0, block.header);
    }
    size_t count = record_ge_word_count(record, packing);
    size_t room = count > block.data ? count - block.data : 0;
    size_t space = (block.header[BITS_WORD] & 0777777) / WORD_BITS;
    size_t used = (size_t)(block.header[BITS_WORD] >> HALF_BITS);
    load_frame(record, packing, block.data + space, block.trailer);
    block.framed = has_header(&block) && used <= space * WORD_BITS &&
                   block.trailer[0] == TRAILER_FIRST &&
                   block.trailer[FRAME_WORDS - 1] == TRAILER_LAST;
    block.characters = (used + 8) / 9 <= 4 * room && has_header(&block) ? (used + 8) / 9
                       : room > FRAME_WORDS                             ? 4 * (room - FRAME_WORDS)
                                                                        : 0;
    return block;
}

// It covers the header and the trailer, and not the data.
static GeWord checksum(const Block *block) {
    GeWord sum = 0;
    GeWord carry = 0;
    for (size_t i = 0; i < 2 * FRAME_WORDS; i++) {
        if (i != CHECKSUM_WORD) {
            sum += (i < FRAME_WORDS ? block->header[i] : block->trailer[i - FRAME_WORDS]) + carry;
            carry = sum >> WORD_BITS;
            sum &= GE_WORD_MASK;
            sum = (sum << 1 | sum >> (WORD_BITS - 1)) & GE_WORD_MASK;
        }
    }
    sum += carry;
    return (sum + (sum >> WORD_BITS)) & GE_WORD_MASK;
}

static bool recognise(const TapeRecord *record, Recording *recording) {
    for (Packing packing = PACKING_FRAMES; packing <= PACKING_CORE_DUMP; packing++) {
        Block block = parse(record, packing);
        if (has_header(&block)) {
            recording->packing = packing;
            recording->code = tape_code_named("ascii");
            return true;
        }
    }
    return false;
}

static unsigned character_at(const TapeRecord *record, Packing packing, const Block *block,
                             size_t index) {
    GeWord word = record_ge_word(record, packing, block->data + index / 4);
    return ge_nine_bits(&word, index % 4);
}

// The leading 64 bits of it, which hold the time.
static uint64_t identifier_of(const Block *block) {
    return block->header[IDENTIFIER_WORD] << 28 | block->header[IDENTIFIER_WORD + 1] >> 8;
}

// Its second field is the reel's name.
static void take_label(Volume *volume, const TapeRecord *record, const Block *block, bool sound) {
    LabelText label = {0};
    for (size_t i = 0; i < LABEL_FIELD && LABEL_FIELD + i < block->characters; i++) {
        unsigned character =
            character_at(record, volume->recording.packing, block, LABEL_FIELD + i);
        label.at[i + 1] = character < 0x80 ? character : '?';
    }
    volume->name = label_name(&label, 1, LABEL_FIELD);
    volume->identifier = sound ? identifier_of(block) : 0;
    volume->tracked.role = ROLE_TAPE_LABEL;
    volume->labelled = true;
}

// Returns false for a record that was written again although its first copy is sound.
static bool follow_number(Volume *volume, const Block *block) {
    uint64_t number = block->trailer[NUMBER_WORD];
    uint64_t due = volume->sequence;
    if (number + 1 == due && !volume->block_was_sound) {
        volume->tracked.replaces = true;
    } else if (number < due) {
        if (!(block->header[FLAGS_WORD] & FLAG(WRITTEN_AGAIN))) {
            volume_complain(volume, ORDER_REPEATED, "record %" PRIu64 " of the tape comes again",
                            number);
        }
        return false;
    } else if (number > due && volume->labelled) {
        volume->tracked.missing = number - due;
        volume_complain(volume, ORDER_MISSING,
                        "record %" PRIu64 " of the tape follows %" PRIu64 ": %" PRIu64 " missing",
                        number, due - 1, number - due);
    }
    volume->sequence = number + 1;
    return true;
}

static void take_data(Volume *volume) {
    if (!volume->in_file || !volume->file.labelled) {
        if (!volume->labelled) {
            volume_complain(volume, ORDER_LABEL, "the tape label is missing");
        }
        volume_open_file(volume, volume->name, (LabelDate){0}, 0);
        volume->tracked.role = ROLE_CONTENT;
        volume->file.blocking = BLOCKING_LINES;
    }
    volume_take_block(volume);
}

static bool check_block(Volume *volume, const Block *block) {
    if (!block->framed) {
        volume_complain(volume, ORDER_BLOCK, "its header or trailer is damaged");
    } else if (checksum(block) != block->header[CHECKSUM_WORD]) {
        volume_complain(volume, ORDER_CHECKSUM, "the checksum of its header and trailer fails");
    }
    return volume->tracked.fault == ORDER_KEPT;
}

static void follow(Volume *volume, const TapeRecord *record, RecordTrust trust) {
    (void)trust;
    if (record->kind == TAPE_MARK) {
        volume->tracked.ends_volume = volume->closed;
        return;
    }
    if (volume->closed) {
        volume_take_block(volume);
        return;
    }
    Block block = parse(record, volume->recording.packing);
    bool sound = check_block(volume, &block);
    if (sound && identifier_of(&block) < volume->identifier) {
        volume->tracked.role = ROLE_SPARE;
        volume->tracked.remark = "it is left from an earlier use of the reel, and is in no file";
        return;
    }
    if (sound && !follow_number(volume, &block)) {
        volume->tracked.role = ROLE_SPARE;
        return;
    }
    volume->sequence += !sound;
    volume->block_was_sound = sound && !record->flagged;
    GeWord flags = has_header(&block) ? block.header[FLAGS_WORD] : 0;
    if (flags & FLAG(NOT_DATA) && flags & FLAG(IS_LABEL) && !volume->in_file) {
        take_label(volume, record, &block, sound);
    } else if (flags & FLAG(NOT_DATA) && flags & FLAG(END_OF_REEL)) {
        volume->tracked.role = ROLE_END_OF_INFORMATION;
        volume->in_file = false;
        volume->closed = true;
    } else if (flags & FLAG(NOT_DATA) && sound) {
        volume->tracked.role = ROLE_OTHER_LABEL;
    } else {
        take_data(volume);
        volume->tracked.provisional = !volume->block_was_sound;
    }
}

static void deblock(Volume *volume, const TapeRecord *record) {
    if (!volume->records.sink.take) {
        return;
    }
    Packing packing = volume->recording.packing;
    Block block = parse(record, packing);
    GeWordList *words = &volume->records.words;
    ByteList *text = &volume->records.room;
    record_ge_words(record, packing, words);
    text->items = reserve(text->items, &text->capacity, block.characters + 1, 1);
    for (size_t i = 0; i < block.characters; i++) {
        unsigned character = ge_nine_bits(words->items + block.data, i);
        text->items[i] = (uint8_t)(character > UINT8_MAX ? UINT8_MAX : character);
    }
    deblock_lines(volume, record_like(volume, volume->recording.code, false),
                  (Characters){text->items, block.characters});
}

static void end(Volume *volume) {
    if (!volume->closed) {
        volume_complain(volume, ORDER_LABEL, "the tape has no end-of-reel record");
    }
}

const TapeConvention CONVENTION_MULTICS = {
    .name = "multics",
    .description = "Multics standard tape",
    .checks = "record numbers, and checksums that cover headers and trailers but no data",
    .has_ge_words = true,
    .recognise = recognise,
    .follow = follow,
    .deblock = deblock,
    .end = end,
};
