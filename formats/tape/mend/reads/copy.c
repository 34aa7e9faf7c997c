#include "formats/tape/mend/reads/copy.h"

#include <string.h>
#include <zlib.h>

enum {
    BITS_PER_ROW = DATA_CHANNELS,
    COARSE_STEP = sizeof(uint64_t),
    // Unrelated rows differ in 50 bits of 100.
    MOST_PERCENT_DIFFERING = 35,
    HALF_LIKENESS_AT_ONE_BIT_IN = 20,
    // A copy may have lost all but this part of its rows, and still be known.
    SHORTEST_PART = 4,
};

static Mend judge_foreign(const TapeRecord *record, bool frames) {
    bool bad_parity = record->form == ROWS_9_BIT && sum_rows(record).suspect;
    for (size_t i = 1; frames && i < record->rows; i++) {
        bad_parity |= __builtin_parity(record->bytes[i] ^ record->bytes[0]) != 0;
    }
    if (bad_parity || record->flagged) {
        return (Mend){.outcome = MEND_REFUSED,
                      .reason = "it was read with an error, and the tape has no orthowords"};
    }
    return (Mend){.outcome = MEND_SOUND};
}

static void strip_parity(const TapeRecord *record, size_t first, size_t count, uint8_t *data) {
    for (size_t i = 0; i < count; i++) {
        data[i] = record_byte(record, first + i);
    }
}

static uint32_t digest_of_mended(const TapeRecord *record) {
    uLong digest = 0;
    for (size_t i = 0; i + ROWS_PER_WORD <= record->rows; i += ROWS_PER_WORD) {
        uint8_t word[ROWS_PER_WORD];
        strip_parity(record, i, ROWS_PER_WORD, word);
        digest = crc32_z(digest, word, ROWS_PER_WORD);
    }
    return (uint32_t)digest;
}

Copy *copy_borrow(const TapeRecord *record, RecordNature nature, const MendOptions *options) {
    Copy *copy = allocate(1, sizeof *copy);
    *copy = (Copy){.record = *record, .honeywell = nature == NATURE_HONEYWELL, .count = NO_COUNT};
    if (record->kind == TAPE_DATA) {
        bool frames =
            record->form == ROWS_7_TRACK || (nature == NATURE_FRAMES && record->form == ROWS_8_BIT);
        copy->mend = copy->honeywell ? mend_record(record, options, &copy->mended)
                                     : judge_foreign(record, frames);
    }
    return copy;
}

static void take_digest(Copy *copy) {
    copy->digest = copy->mend.outcome == MEND_PROVED
                       ? digest_of_mended(&copy->mended.record)
                       : (uint32_t)crc32_z(0, copy->data, copy->record.rows);
}

Copy *copy_keep(Copy *copy, RowLayout layout) {
    if (copy->data) {
        return copy;
    }
    const TapeRecord record = copy->record;
    size_t size = record_size(&record);
    bool wide = record.form == ROWS_9_BIT;
    copy = reallocate(copy, 1, sizeof *copy + size + (wide ? record.rows : 0));
    uint8_t *bytes = (uint8_t *)(copy + 1);
    copy->record.bytes = bytes;
    copy->data = wide ? bytes + size : bytes;
    if (size > 0) {
        memcpy(bytes, record.bytes, size);
    }
    if (wide) {
        strip_parity(&record, 0, record.rows, bytes + size);
    }
    if (copy->honeywell && copy->mend.outcome != MEND_SOUND) {
        copy->syndrome = record_syndrome(&record, layout);
    }
    take_digest(copy);
    return copy;
}

Copy *copy_new(unsigned read, const TapeRecord *record, bool honeywell,
               const MendOptions *options) {
    Copy *copy = copy_borrow(record, honeywell ? NATURE_HONEYWELL : NATURE_FOREIGN, options);
    copy->read = read;
    return copy_keep(copy, options ? options->layout : LAYOUT_INTERLEAVED);
}

void copy_overrule(Copy *copy, Mend mend, const TapeRecord *result) {
    copy->mend = mend;
    if (result) {
        record_buffer_copy(&copy->mended, result);
    }
    take_digest(copy);
}

void copy_free(Copy *copy) {
    if (copy) {
        record_buffer_free(&copy->mended);
        free(copy);
    }
}

void copy_group_free(CopyGroup *group) {
    for (size_t i = 0; i < group->count; i++) {
        copy_free(group->copies[i]);
    }
    group->count = 0;
}

size_t copy_footprint(const Copy *copy) {
    return sizeof *copy + record_size(&copy->record) + copy->record.rows + copy->mended.capacity;
}

bool same_data(const TapeRecord *one, const TapeRecord *other) {
    if (one->rows != other->rows) {
        return false;
    }
    if (one->rows == 0 ||
        (one->form == other->form && memcmp(one->bytes, other->bytes, record_size(one)) == 0)) {
        return true;
    }
    for (size_t i = 0; i < one->rows; i++) {
        if (record_byte(one, i) != record_byte(other, i)) {
            return false;
        }
    }
    return true;
}

static inline size_t bits_differing(const uint8_t *one, const uint8_t *other, size_t rows) {
    uint64_t these = 0;
    uint64_t those = 0;
    if (rows == sizeof these) {
        memcpy(&these, one, sizeof these);
        memcpy(&those, other, sizeof those);
    } else {
        memcpy(&these, one, rows);
        memcpy(&those, other, rows);
    }
    return (size_t)__builtin_popcountll(these ^ those);
}

Split copy_split(const Copy *one, const Copy *other, size_t step) {
    const Copy *shorter = one->record.rows < other->record.rows ? one : other;
    const Copy *longer = shorter == one ? other : one;
    size_t rows = shorter->record.rows;
    size_t lack = longer->record.rows - rows;
    size_t ahead = 0;  // the bits that differ so far, with the starts together
    size_t behind = 0; // and with the ends together
    ptrdiff_t least = 0;
    size_t best = 0;
    for (size_t at = 0; at < rows; at += step) {
        size_t count = rows - at < step ? rows - at : step;
        behind += bits_differing(shorter->data + at, longer->data + at + lack, count);
        ahead =
            lack ? ahead + bits_differing(shorter->data + at, longer->data + at, count) : behind;
        if ((ptrdiff_t)ahead - (ptrdiff_t)behind <= least) {
            least = (ptrdiff_t)ahead - (ptrdiff_t)behind;
            best = at + count;
        }
    }
    return (Split){best, (size_t)((ptrdiff_t)behind + least)};
}

// Whether a second fault, hidden in each row position that was repaired, would account for all that
// differs between a mended copy and another.
static bool repair_was_misled(const Copy *copy, const TapeRecord *other) {
    if (copy->mend.method != MEND_BY_ROWS || copy->record.rows != other->rows) {
        return false;
    }
    unsigned differing = 0;
    unsigned explained = 0;
    for (size_t i = 0; i < other->rows; i++) {
        if (record_byte(&copy->mended.record, i) != record_byte(other, i)) {
            differing |= 1U << i % ROW_POSITIONS;
            explained |= (unsigned)row_is_suspect(record_row(&copy->record, i))
                         << i % ROW_POSITIONS;
        }
    }
    return differing == explained;
}

// For each row position, the channels in which two copies differ, and those in which either would
// fail the orthowords if they were of one length.
typedef struct {
    uint8_t touched[ROW_POSITIONS], failing[ROW_POSITIONS];
} Differences;

static void add_differences(const uint8_t *one, const uint8_t *other, size_t rows, size_t position,
                            Differences *differences) {
    for (size_t i = 0; i < rows; i++) {
        differences->touched[position] |= one[i] ^ other[i];
        differences->failing[position] ^= one[i] ^ other[i];
        position = position + 1 < ROW_POSITIONS ? position + 1 : 0;
    }
}

// The rows are numbered as in the copy that is likelier to have kept its length.
static Differences differences_of(const Copy *one, const Copy *other) {
    const Copy *shorter = one->record.rows < other->record.rows ? one : other;
    const Copy *longer = shorter == one ? other : one;
    const Copy *model = rows_make_a_record(longer->record.rows) ? longer : shorter;
    size_t rows = shorter->record.rows;
    size_t lack = longer->record.rows - rows;
    size_t at = lack ? copy_split(one, other, 1).at : rows;
    Differences differences = {{0}, {0}};
    add_differences(shorter->data, longer->data, at, 0, &differences);
    add_differences(shorter->data + at, longer->data + at + lack, rows - at,
                    (model == longer ? at + lack : at) % ROW_POSITIONS, &differences);
    for (size_t i = 0; i < ROW_POSITIONS; i++) {
        differences.failing[i] |= model->syndrome.at[i];
    }
    return differences;
}

// Damage upsets about half of the orthoword bits that it falls under, or more, and so shows in
// every channel that it touches much. What two different records disagree in upsets none.
static bool differ_by_more_than_damage(const Copy *one, const Copy *other) {
    enum { SPARE_BITS = 4 };
    const Differences differences = differences_of(one, other);
    unsigned bad_channels = 0;
    for (size_t i = 0; i < ROW_POSITIONS; i++) {
        bad_channels |= differences.failing[i];
    }
    int upset = 0;
    int undisturbed = 0;
    int in_good_channels = 0;
    for (size_t i = 0; i < ROW_POSITIONS; i++) {
        upset += __builtin_popcount(differences.failing[i]);
        undisturbed += __builtin_popcount(differences.touched[i] & ~differences.failing[i]);
        in_good_channels += __builtin_popcount(differences.touched[i] & ~bad_channels);
    }
    int channels = __builtin_popcount(bad_channels);
    bool in_other_channels = in_good_channels > upset / 2 + 1;
    if (in_other_channels || channels <= 2) {
        return in_other_channels;
    }
    // Errors seldom cancel while they are few, but then the bits that they upset level off.
    bool sparse = 4 * upset < ROW_POSITIONS * channels;
    return sparse && undisturbed > upset / 2 + SPARE_BITS;
}

static bool is_echo(const Copy *one, const Copy *other, size_t row) {
    for (size_t earlier = row % ROW_POSITIONS; earlier < row; earlier += ROW_POSITIONS) {
        if ((one->data[earlier] ^ other->data[earlier]) == (one->data[row] ^ other->data[row])) {
            return true;
        }
    }
    return false;
}

// Where two records differ in a row, their orthowords differ in just the same way. That shows even
// beside a burst, while damage makes such an echo only by chance, or along a bad channel.
static bool orthowords_echo_the_differences(const Copy *one, const Copy *other) {
    enum { LAST_ROWS = ROW_POSITIONS + ROWS_PER_WORD, MOST_ALIKE = 4 };
    size_t rows = one->record.rows;
    size_t alike[ROW_DATA + 1] = {0};
    size_t of_one_bit = 0;
    for (size_t i = 0; i < rows; i++) {
        unsigned difference = one->data[i] ^ other->data[i];
        alike[difference]++;
        of_one_bit += __builtin_popcount(difference) == 1;
    }
    size_t of_several = rows - alike[0] - of_one_bit;
    unsigned echoes = 0;
    double expected = 0;
    for (size_t i = rows < LAST_ROWS ? 0 : rows - LAST_ROWS; i < rows; i++) {
        unsigned difference = one->data[i] ^ other->data[i];
        if (difference != 0 && alike[difference] <= MOST_ALIKE) {
            echoes += is_echo(one, other, i);
            expected +=
                __builtin_popcount(difference) == 1
                    ? (double)(of_one_bit - 1) / DATA_CHANNELS / ROW_POSITIONS
                    : (double)(of_several - 1) / (DATA_CHANNELS * DATA_CHANNELS) / ROW_POSITIONS;
        }
    }
    double chance = 1;
    for (unsigned i = 1; i <= echoes; i++) {
        chance *= expected / i;
    }
    return echoes > 1 && chance * MEND_ODDS_NEEDED < 1;
}

// Orthowords do not hold in half of the row positions of a record that has lost or gained rows.
static bool has_its_true_length(const Copy *copy) {
    unsigned clean = 0;
    for (size_t i = 0; i < ROW_POSITIONS; i++) {
        clean += copy->syndrome.at[i] == 0;
    }
    return rows_make_a_record(copy->record.rows) && clean > ROW_POSITIONS / 2;
}

static int32_t likeness_of_damaged(const Copy *one, const Copy *other) {
    size_t fewer = one->record.rows < other->record.rows ? one->record.rows : other->record.rows;
    size_t more = one->record.rows + other->record.rows - fewer;
    if (one->honeywell && fewer != more && has_its_true_length(one) && has_its_true_length(other)) {
        return LIKENESS_NONE;
    }
    // Where records are counted, a wrong pairing cannot lose one unseen, so any wreck may be
    // paired.
    bool counted = one->labelled || other->labelled;
    size_t differing = copy_split(one, other, COARSE_STEP).differing_bits;
    bool recognisable = fewer * SHORTEST_PART >= more &&
                        differing * 100 <= fewer * BITS_PER_ROW * MOST_PERCENT_DIFFERING;
    if (!recognisable) {
        return counted ? LIKENESS_FAINT : LIKENESS_NONE;
    }
    if (one->honeywell && (differ_by_more_than_damage(one, other) ||
                           (fewer == more && orthowords_echo_the_differences(one, other)))) {
        return LIKENESS_NONE;
    }
    uint64_t bits = more * BITS_PER_ROW + 1;
    uint64_t wrong = differing + (more - fewer) * BITS_PER_ROW / 2;
    return LIKENESS_FAINT + (int32_t)((LIKENESS_EQUAL - LIKENESS_FAINT - 1) * bits /
                                      (bits + HALF_LIKENESS_AT_ONE_BIT_IN * wrong));
}

int32_t copy_likeness(const Copy *one, const Copy *other) {
    if (one->record.kind != TAPE_DATA || other->record.kind != TAPE_DATA) {
        return one->record.kind == other->record.kind ? LIKENESS_EQUAL : LIKENESS_NONE;
    }
    bool both_whole = copy_is_whole(one) && copy_is_whole(other);
    if (both_whole && one->digest == other->digest && same_data(copy_best(one), copy_best(other))) {
        return LIKENESS_EQUAL;
    }
    if (one->count != NO_COUNT && other->count != NO_COUNT) {
        return one->count == other->count ? LIKENESS_EQUAL - 1 : LIKENESS_NONE;
    }
    if (both_whole) {
        bool misled =
            repair_was_misled(one, copy_best(other)) || repair_was_misled(other, copy_best(one));
        return misled ? LIKENESS_FAINT : LIKENESS_NONE;
    }
    return likeness_of_damaged(one, other);
}
