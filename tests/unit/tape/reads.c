// Two damaged copies of a record, in the ways that tempt a wrong merge.
#include "formats/tape/mend/reads/resolve.h"
#include "tests/unit/unit.h"

enum { DATA_WORDS = 33, WORDS = DATA_WORDS + ORTHOWORDS, ROWS = WORDS * ROWS_PER_WORD };

// The bits that are inverted in each row.
typedef struct {
    Row in[ROWS];
} Damage;

typedef enum { RIGHT, FLAGGED, WRONG } Verdict;

static RecordBuffer sound_record(void) {
    uint64_t seed = 1;
    Word words[DATA_WORDS];
    for (size_t i = 0; i < DATA_WORDS; i++) {
        words[i] = unit_random(&seed) & WORD_MASK;
    }
    RecordBuffer sound = {0};
    record_with_orthowords(&sound, words, DATA_WORDS, LAYOUT_INTERLEAVED);
    return sound;
}

static Copy *damaged_copy(unsigned read, const TapeRecord *sound, RowForm form, Damage damage) {
    uint8_t bytes[2 * ROWS];
    for (size_t i = 0; i < ROWS; i++) {
        Row row = record_row(sound, i) ^ damage.in[i];
        if (form == ROWS_9_BIT) {
            store_le16(bytes + 2 * i, row);
        } else {
            bytes[i] = (uint8_t)row;
        }
    }
    TapeRecord record = {.form = form, .bytes = bytes, .rows = ROWS};
    return copy_new(read, &record, true, &(MendOptions){0});
}

static Verdict merged(RowForm form, Damage first, Damage second) {
    RecordBuffer sound = sound_record();
    CopyGroup group = {.copies = {damaged_copy(0, &sound.record, form, first),
                                  damaged_copy(1, &sound.record, form, second)},
                       .count = 2};
    RecordBuffer buffer = {0};
    Resolution result = resolve_copies(&group, &(MendOptions){0}, &buffer);
    Verdict verdict = result.mend.outcome == MEND_REFUSED       ? FLAGGED
                      : same_data(result.record, &sound.record) ? RIGHT
                                                                : WRONG;
    record_buffer_free(&buffer);
    record_buffer_free(&sound);
    copy_group_free(&group);
    return verdict;
}

TEST(a_burst_may_hide_a_stray_bit_that_cancels_another) {
    Damage burst = {{[156] = 0x74, 0x58, 0xE5, 0x90, 0x9B, 0xA1, 0xC0, 0x7B}};
    Damage strays = {{[7] = 0x80, [86] = 0x10, [102] = 0x02, [141] = 0x80}};
    CHECK_EQUAL(merged(ROWS_8_BIT, strays, burst), RIGHT);
    strays.in[124] = strays.in[160] = 0x02;
    CHECK_EQUAL(merged(ROWS_8_BIT, strays, burst), FLAGGED);
}

TEST(one_of_two_bits_that_cancel_is_not_blamed_on_a_read_with_a_burst) {
    Damage burst = {{[76] = 0xD7, 0x6F, 0xA7, 0xF0, 0x14, 0xDD}};
    CHECK_EQUAL(merged(ROWS_8_BIT, (Damage){{[37] = 0x80, [163] = 0x20}}, burst), RIGHT);
    CHECK_EQUAL(merged(ROWS_8_BIT, (Damage){{[37] = 0x80, [79] = 0x20, [163] = 0x20}}, burst),
                FLAGGED);
}

TEST(bursts_that_meet_are_combined_unless_one_lies_within_the_other) {
    Damage first = {{[40] = 0x74, 0x58, 0xE5, 0x97, 0x9B, 0xA1, 0xC7, 0x7B, 0x3D, 0xD2}};
    Damage second = {{[50] = 0x6E, 0xB3, 0x1F, 0xCA, 0x59, 0xF1, 0x2D, 0x8E}};
    CHECK_EQUAL(merged(ROWS_8_BIT, first, second), RIGHT);

    // Row 46 is wrong in both reads, and by chance the second's row 58 makes up for the first's.
    Damage long_burst = {{0}};
    for (size_t row = 36; row < 66; row++) {
        long_burst.in[row] = (Row)(0xE1 | row % 16 << 1);
    }
    long_burst.in[58] = 0x1F;
    CHECK_EQUAL(merged(ROWS_8_BIT, (Damage){{[46] = long_burst.in[58]}}, long_burst), FLAGGED);
}

TEST(stray_bits_of_two_reads_in_one_row_are_not_all_blamed_on_one) {
    Damage first = {{[59] = 0x80, [154] = 0x02, [155] = 0x80}};
    CHECK_EQUAL(merged(ROWS_8_BIT, first, (Damage){{[155] = 0x08}}), FLAGGED);
}

TEST(reads_with_many_stray_bits_may_share_one) {
    Damage first = {{[5] = 0x01,
                     [22] = 0x40,
                     [50] = 0x04,
                     [75] = 0x08,
                     [103] = 0x10,
                     [117] = 0x20,
                     [166] = 0x40,
                     [191] = 0x80}};
    Damage second = {{[12] = 0x02,
                      [37] = 0x04,
                      [64] = 0x08,
                      [90] = 0x10,
                      [140] = 0x20,
                      [166] = 0x40,
                      [179] = 0x01,
                      [200] = 0x80}};
    CHECK_EQUAL(merged(ROWS_8_BIT, first, second), FLAGGED);
}

// Alone, the first copy looks like one wrong bit in row 45, in the channel of 0x08.
TEST(a_read_that_is_bad_in_the_same_row_still_exposes_a_hidden_pair) {
    Damage mimic = {{[45] = 0x01, [69] = 0x09}};
    CHECK_EQUAL(merged(ROWS_9_BIT, mimic, (Damage){{[45] = 0x06}}), FLAGGED);
    CHECK_EQUAL(merged(ROWS_9_BIT, (Damage){{[45] = 0x08}}, (Damage){{[45] = 0x06}}), RIGHT);
}

TEST(a_hidden_pair_does_not_overrule_the_repair_of_a_channel) {
    Damage noisy = {0};
    for (size_t row = 45; row < ROWS; row += row < 69 ? 2 : 3) {
        noisy.in[row] = 0x40;
    }
    CHECK_EQUAL(merged(ROWS_9_BIT, noisy, (Damage){{[45] = 0x01, [69] = 0x09}}), FLAGGED);
    CHECK_EQUAL(merged(ROWS_9_BIT, noisy, (Damage){{[45] = 0x01}}), RIGHT);
}

enum { NO_ROW = ROWS };

static int32_t likeness_to_sound(Damage difference, size_t lost) {
    RecordBuffer sound = sound_record();
    Copy *whole = damaged_copy(0, &sound.record, ROWS_8_BIT, (Damage){0});
    uint8_t bytes[ROWS];
    size_t rows = 0;
    for (size_t from = 0; from < ROWS; from++) {
        bytes[rows] = (uint8_t)(record_byte(&sound.record, from) ^ difference.in[from]);
        rows += from != lost;
    }
    TapeRecord record = {.form = ROWS_8_BIT, .bytes = bytes, .rows = rows};
    Copy *damaged = copy_new(1, &record, true, &(MendOptions){0});
    int32_t likeness = copy_likeness(whole, damaged);
    copy_free(damaged);
    copy_free(whole);
    record_buffer_free(&sound);
    return likeness;
}

// Differences that cancel in the orthowords are another record's data. The error in row 90 keeps
// that record from being mended before it is compared.
TEST(a_record_that_lost_a_row_is_not_taken_for_its_like_neighbour) {
    Damage errors = {{[20] = 0x03, [41] = 0x40}};
    CHECK(likeness_to_sound(errors, 100) > LIKENESS_CLOSE);
    Damage other_data = {{[20] = 0x03, [41] = 0x40, [200] = 0x03, [197] = 0x40, [90] = 0x10}};
    CHECK_EQUAL(likeness_to_sound(other_data, 100), LIKENESS_NONE);
}

TEST(a_burst_does_not_hide_that_a_record_has_other_data) {
    Damage damage = {{[100] = 0x74, 0x58, 0xE5, 0x90, 0x9B, 0xA1, 0xC0, 0x7B}};
    CHECK(likeness_to_sound(damage, NO_ROW) > LIKENESS_NONE);
    damage.in[5] = damage.in[5 + 17 * ROW_POSITIONS] = 0x03;
    damage.in[20] = damage.in[20 + 15 * ROW_POSITIONS] = 0x40;
    CHECK_EQUAL(likeness_to_sound(damage, NO_ROW), LIKENESS_NONE);
}
