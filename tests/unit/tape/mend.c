// Every single fault of one record, and the double faults that tempt a wrong repair. The rates over
// many records are measured in tests/cli/tapemend.test.sh.
#include "formats/tape/mend/mend.h"

#include <string.h>

#include "formats/tape/row_sums.h"
#include "tests/unit/unit.h"

enum { DATA_WORDS = 7, MOST_ROWS = (DATA_WORDS + ORTHOWORDS + 1) * ROWS_PER_WORD + 1 };

typedef struct {
    Row rows[MOST_ROWS];
    size_t count;
} Rows;

static Rows sound_rows(uint64_t seed, bool end_word) {
    Word words[DATA_WORDS + ORTHOWORDS + 1];
    for (size_t i = 0; i < DATA_WORDS; i++) {
        words[i] = unit_random(&seed) & WORD_MASK;
    }
    compute_orthowords(words, DATA_WORDS, words + DATA_WORDS);
    words[DATA_WORDS + ORTHOWORDS] = END_OF_RECORD_WORD;
    RecordBuffer buffer = {0};
    record_from_words(&buffer, words, DATA_WORDS + ORTHOWORDS + end_word, LAYOUT_INTERLEAVED);
    Rows sound = {.count = buffer.record.rows};
    for (size_t i = 0; i < sound.count; i++) {
        sound.rows[i] = record_row(&buffer.record, i);
    }
    record_buffer_free(&buffer);
    return sound;
}

static TapeRecord as_record(const Rows *rows, uint8_t bytes[2 * MOST_ROWS]) {
    for (size_t i = 0; i < rows->count; i++) {
        store_le16(bytes + 2 * i, rows->rows[i]);
    }
    return (TapeRecord){.form = ROWS_9_BIT, .bytes = bytes, .rows = rows->count};
}

static void learn_rows(ReelProfile *profile, Rows rows) {
    uint8_t bytes[2 * MOST_ROWS];
    TapeRecord record = as_record(&rows, bytes);
    profile_learn(profile, &record);
}

// Whatever is proved must be the sound record.
static Mend mend_rows(const Rows *hurt, const Rows *sound, MendOptions options) {
    uint8_t bytes[2 * MOST_ROWS];
    TapeRecord record = as_record(hurt, bytes);
    RecordBuffer mended = {0};
    Mend mend = mend_record(&record, &options, &mended);
    if (mend.outcome == MEND_PROVED) {
        bool right = mended.record.rows == sound->count && !mended.record.flagged;
        for (size_t i = 0; right && i < sound->count; i++) {
            right = record_row(&mended.record, i) == sound->rows[i];
        }
        CHECK(right);
    }
    CHECK(mend.outcome != MEND_GUESSED || mended.record.flagged);
    record_buffer_free(&mended);
    return mend;
}

static MendOutcome outcome_of(const Rows *hurt, const Rows *sound) {
    return mend_rows(hurt, sound, (MendOptions){0}).outcome;
}

TEST(any_one_bit_is_mended_and_any_two_in_a_row_are_refused) {
    for (int end_word = 0; end_word <= 1; end_word++) {
        const Rows sound = sound_rows(1, end_word);
        for (size_t row = 0; row < sound.count; row++) {
            for (unsigned one = 0; one < CHANNELS; one++) {
                for (unsigned other = 0; other <= one; other++) {
                    Rows hurt = sound;
                    hurt.rows[row] ^= (Row)(1U << one | 1U << other);
                    CHECK_EQUAL(outcome_of(&hurt, &sound),
                                one == other ? MEND_PROVED : MEND_REFUSED);
                }
            }
        }
    }
}

TEST(a_marked_burst_is_mended_up_to_twelve_rows) {
    uint64_t seed = 2;
    for (int end_word = 0; end_word <= 1; end_word++) {
        const Rows sound = sound_rows(2, end_word);
        ReelProfile *profile = profile_new(LAYOUT_INTERLEAVED);
        for (uint64_t other = 100; other < 110; other++) {
            learn_rows(profile, sound_rows(other, end_word));
        }
        MendOptions options = {.profile = profile};
        for (size_t length = 1; length <= ROW_POSITIONS + 1; length++) {
            for (size_t start = 0; start + length <= sound.count; start++) {
                Rows hurt = sound;
                for (size_t i = start; i < start + length; i++) {
                    hurt.rows[i] = (Row)(unit_random(&seed) % ROW_DOUBT | ROW_DOUBT);
                }
                CHECK_EQUAL(mend_rows(&hurt, &sound, options).outcome,
                            length <= ROW_POSITIONS ? MEND_PROVED : MEND_REFUSED);
            }
        }
        profile_free(profile);
    }
}

TEST(a_channel_stuck_either_way_is_named_and_mended) {
    const Rows sound = sound_rows(3, false);
    for (unsigned channel = 0; channel < CHANNELS; channel++) {
        for (unsigned value = 0; value <= 1; value++) {
            Rows hurt = sound;
            for (size_t i = 0; i < hurt.count; i++) {
                hurt.rows[i] = (Row)((hurt.rows[i] & ~(1U << channel)) | value << channel);
            }
            Mend mend = mend_rows(&hurt, &sound, (MendOptions){0});
            CHECK_EQUAL(mend.outcome, MEND_PROVED);
            CHECK_EQUAL(mend.channel, channel + 1);
        }
    }
}

TEST(two_dead_channels_are_refused) {
    for (uint64_t seed = 0; seed < 200; seed++) {
        const Rows sound = sound_rows(seed, false);
        for (unsigned one = 0; one < CHANNELS; one++) {
            for (unsigned other = 0; other < one; other++) {
                Rows hurt = sound;
                for (size_t i = 0; i < hurt.count; i++) {
                    hurt.rows[i] &= (Row) ~(1U << one | 1U << other);
                }
                CHECK_EQUAL(outcome_of(&hurt, &sound), MEND_REFUSED);
            }
        }
    }
}

TEST(a_row_lost_or_gained_anywhere_is_mended) {
    const Rows sound = sound_rows(4, false);
    for (size_t row = 0; row < sound.count; row++) {
        size_t rest = (sound.count - row) * sizeof(Row);
        Rows lost = sound;
        memcpy(lost.rows + row, sound.rows + row + 1, rest - sizeof(Row));
        lost.count--;
        CHECK_EQUAL(outcome_of(&lost, &sound), MEND_PROVED);
        Rows gained = sound;
        memcpy(gained.rows + row + 1, sound.rows + row, rest);
        gained.rows[row] = 0x5A;
        gained.count++;
        CHECK_EQUAL(outcome_of(&gained, &sound), MEND_PROVED);
    }
}

// Putting the syndrome into the row with bad parity would pass every check.
TEST(two_faults_in_one_position_are_not_put_into_one_row) {
    const Rows sound = sound_rows(5, false);
    for (unsigned bit = 1; bit < ROW_DATA; bit <<= 1) {
        for (unsigned other = 1; other <= ROW_DATA; other++) {
            Rows hurt = sound;
            hurt.rows[3] ^= (Row)bit;
            hurt.rows[3 + ROW_POSITIONS] ^= (Row)other;
            bool mimics_one_bit = __builtin_popcount(bit ^ other) == 1;
            if (!mimics_one_bit) {
                CHECK_EQUAL(outcome_of(&hurt, &sound), MEND_REFUSED);
            }
        }
    }
}

TEST(what_is_not_proved_is_only_ever_a_guess) {
    const Rows sound = sound_rows(6, false);
    Rows hurt = sound;
    hurt.rows[10] ^= 0x07;
    CHECK_EQUAL(outcome_of(&hurt, &sound), MEND_REFUSED);
    CHECK_EQUAL(mend_rows(&hurt, &sound, (MendOptions){.guess = true}).outcome, MEND_GUESSED);
}

// The complement of a row has its parity bit, so that channel is often steady in three words.
TEST(a_channel_that_is_steady_by_chance_is_not_blamed_for_errors_that_cancel) {
    const uint8_t word[ROWS_PER_WORD] = {0x03, 0x05, 0x09, 0x11, 0x21, 0x41};
    Rows sound = {.count = (size_t)H400_MIN_RECORD_WORDS * ROWS_PER_WORD};
    for (size_t i = 0; i < ROWS_PER_WORD; i++) {
        sound.rows[i] = row_with_parity(word[i]);
        sound.rows[i + ROWS_PER_WORD] = row_with_parity(ROW_DATA);
        sound.rows[i + ROW_POSITIONS] = row_with_parity((uint8_t)~word[i]);
    }
    CHECK_EQUAL(outcome_of(&sound, &sound), MEND_SOUND);
    Rows hurt = sound;
    hurt.rows[2] ^= 0x10;
    hurt.rows[2 + ROW_POSITIONS] ^= 0x10;
    CHECK_EQUAL(outcome_of(&hurt, &sound), MEND_REFUSED);
}
