#include "formats/tape/convention/gcos.h"

#include <inttypes.h>

enum { SERIAL_MODULUS = 1 << 18, CLOSING_FIRST_WORD = 4, CLOSING_WORDS = 6 };

// Nine tracks may round it up to an even number of words.
static bool has_label_length(const TapeRecord *record, Packing packing) {
    size_t count = record_ge_word_count(record, packing);
    return count == GCOS_LABEL_WORDS || count == GCOS_LABEL_WORDS + 1;
}

static bool is_header(const TapeRecord *record, Packing packing) {
    return has_label_length(record, packing) &&
           record_ge_word(record, packing, 0) == GCOS_HEADER_FIRST &&
           record_ge_word(record, packing, 1) == GCOS_HEADER_SECOND;
}

static bool is_first_standard_block(const TapeRecord *record, Packing packing) {
    size_t count = record_ge_word_count(record, packing);
    if (count < 3 || count > GCOS_BLOCK_WORDS ||
        record_ge_word(record, packing, 0) != (SERIAL_MODULUS | (count - 1))) {
        return false;
    }
    GeWordList words = {0};
    record_ge_words(record, packing, &words);
    GcosBlock block;
    bool fits = gcos_block_open(&block, words.items, count) && words.items[1] >= SERIAL_MODULUS;
    free(words.items);
    return fits;
}

static bool recognise(const TapeRecord *record, Recording *recording) {
    for (Packing packing = PACKING_FRAMES; packing <= PACKING_CORE_DUMP; packing++) {
        if (is_header(record, packing) || is_first_standard_block(record, packing)) {
            recording->packing = packing;
            recording->code = tape_code_named("ge");
            return true;
        }
    }
    return false;
}

static void take_header(Volume *volume, const TapeRecord *record) {
    GeWord bits = 0;
    for (size_t i = 0; i < CLOSING_WORDS; i++) {
        bits |= record_ge_word(record, volume->recording.packing, CLOSING_FIRST_WORD + i);
    }
    LabelText label = label_text(record, &volume->recording);
    volume->name = volume->labelled ? volume->name : label_name(&label, 19, 24);
    if (bits == 0) {
        volume_leave_file(volume);
        volume->tracked.role = ROLE_END_OF_INFORMATION;
        volume->labelled = volume->closed = true;
    } else {
        volume_open_file(volume, label_name(&label, 49, 60), label_date(&label, 38, 0),
                         label_number(&label, 31, 36));
    }
}

static void follow(Volume *volume, const TapeRecord *record, RecordTrust trust) {
    (void)trust;
    if (record->kind == TAPE_MARK) {
        volume->tracked.ends_volume = volume->stage == ROLE_END_OF_INFORMATION;
        return;
    }
    Packing packing = volume->recording.packing;
    GeWord first = has_label_length(record, packing) ? record_ge_word(record, packing, 0) : 0;
    if (is_header(record, packing)) {
        take_header(volume, record);
    } else if (first == GCOS_END_OF_FILE_WORD || first == GCOS_END_OF_REEL_WORD) {
        volume_close_file(volume, record_ge_word(record, packing, 1), GE_WORD_MASK + 1,
                          first == GCOS_END_OF_REEL_WORD);
    } else {
        volume_take_block(volume);
    }
    volume->stage = volume->tracked.role;
    volume->sequence = volume->tracked.opens_file ? 0 : volume->sequence;
}

// A later reel of a file goes on from some number that this one does not know.
static void follow_serial(Volume *volume, unsigned serial) {
    uint64_t before = volume->sequence;
    uint64_t step = (serial - before) % SERIAL_MODULUS;
    volume->sequence = serial;
    if (step == 1 || (volume->file.blocks == 1 && (volume->file.section > 1 || volume->closed))) {
        return;
    }
    bool gap = step > 1 && step < SERIAL_MODULUS / 2;
    volume->tracked.missing = gap ? step - 1 : 0;
    volume->file.missing += volume->tracked.missing;
    volume_complain(volume, gap ? ORDER_MISSING : ORDER_REPEATED,
                    "block %u follows %" PRIu64 ": %s", serial, before,
                    gap ? "blocks are missing" : "repeated, or out of order");
}

// A labelled file need not be in the standard format. One block that is shows that all should be.
static bool shows_standard_format(Volume *volume, const GcosBlock *block, size_t count) {
    TapeFile *file = &volume->file;
    if (block->size < 2 || block->serial == 0 ||
        (block->size + 1 < count && block->serial != file->blocks)) {
        return false;
    }
    if (file->blocks > 1) {
        volume_complain(volume, ORDER_BLOCK,
                        "this block is in system standard format, and those before it are not");
    }
    file->blocking = BLOCKING_GCOS;
    file->block_length = GCOS_BLOCK_WORDS;
    snprintf(file->format, sizeof file->format, "SSF");
    return true;
}

static void deblock(Volume *volume, const TapeRecord *record) {
    Deblocker *records = &volume->records;
    Packing packing = volume->recording.packing;
    record_ge_words(record, packing, &records->words);
    GcosBlock block;
    bool fits = gcos_block_open(&block, records->words.items, records->words.count);
    LogicalRecord like = record_like(volume, volume->recording.code, true);
    if (volume->file.blocking != BLOCKING_GCOS &&
        !(fits && shows_standard_format(volume, &block, records->words.count))) {
        volume->sequence++;
        deblock_plain(volume, like, record_characters(record, packing, &records->room));
        return;
    }
    follow_serial(volume, fits ? block.serial : (unsigned)(volume->sequence + 1) % SERIAL_MODULUS);
    for (GcosRecord next; gcos_block_next(&block, &next);) {
        if (records->sink.take) {
            gcos_deliver(volume, &next);
        }
    }
    if (!fits) {
        deblock_give_up(volume, like, record_characters(record, packing, &records->room),
                        block.at * GE_WORD_CHARACTERS);
    }
}

static void renew(const Recording *recording, RecordRole role, RecordBuffer *record,
                  Renewal renewal) {
    GeWordList words = {0};
    record_ge_words(&record->record, recording->packing, &words);
    if (role == ROLE_END_FILE && words.items[1] != renewal.blocks) {
        words.items[1] = renewal.blocks;
        record_from_ge_words(record, record_row_style(&record->record, recording->packing),
                             words.items, words.count);
    }
    free(words.items);
}

const TapeConvention CONVENTION_GCOS = {
    .name = "gcos",
    .description = "GCOS tape",
    .checks = "labels, block counts and control words",
    .has_ge_words = true,
    .recognise = recognise,
    .follow = follow,
    .deblock = deblock,
    .end = volume_check_closed,
    .renew = renew,
};
