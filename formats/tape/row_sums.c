// Row positions repeat every 12 bytes, or every 24 where a row takes two. So any block of 24 bytes
// can be added to any other without unpacking its rows, and only the total need be taken apart.
#include "formats/tape/row_sums.h"

#include <string.h>

#ifdef __x86_64__
#include <immintrin.h>
#endif

enum { LANES = 3, BLOCK_BYTES = LANES * 8, VECTOR_BYTES = 32, STRIDE_BYTES = LANES * VECTOR_BYTES };

#define IN_EACH_ROW(bits) (UINT64_C(0x0001000100010001) * (bits))

typedef struct {
    uint64_t lanes[LANES]; // the exclusive or of the blocks
    bool suspect, marked;  // meaningless unless rows take two bytes
} Totals;

static inline uint64_t load_le64(const uint8_t *bytes) {
    return load_le32(bytes) | (uint64_t)load_le32(bytes + 4) << 32;
}

// Returns the number of bytes added.
static size_t add_blocks(Totals *totals, const uint8_t *bytes, size_t size) {
    uint64_t lanes[LANES] = {0};
    uint64_t odd = IN_EACH_ROW(1);
    uint64_t seen = 0;
    size_t done = 0;
    for (; size - done >= BLOCK_BYTES; done += BLOCK_BYTES) {
#pragma GCC unroll 3
        for (size_t lane = 0; lane < LANES; lane++) {
            uint64_t rows = load_le64(bytes + done + 8 * lane);
            uint64_t folded = rows ^ rows >> 4;
            folded ^= folded >> 2;
            odd &= folded ^ folded >> 1 ^ rows >> 8;
            seen |= rows;
            lanes[lane] ^= rows;
        }
    }
    for (size_t lane = 0; lane < LANES; lane++) {
        totals->lanes[lane] ^= lanes[lane];
    }
    totals->suspect |= odd != IN_EACH_ROW(1) || (seen & IN_EACH_ROW(ROW_DOUBT)) != 0;
    totals->marked |= (seen & IN_EACH_ROW(ROW_MARKED)) != 0;
    return done;
}

#ifdef __x86_64__
__attribute__((target("avx2"))) static size_t add_strides(Totals *totals, const uint8_t *bytes,
                                                          size_t size) {
    const __m256i is_even =
        _mm256_broadcastsi128_si256(_mm_setr_epi8(1, 0, 0, 1, 0, 1, 1, 0, 0, 1, 1, 0, 1, 0, 0, 1));
    const __m256i nibble = _mm256_set1_epi16(0xF);
    __m256i sums[LANES] = {_mm256_setzero_si256(), _mm256_setzero_si256(), _mm256_setzero_si256()};
    __m256i even = _mm256_setzero_si256();
    __m256i seen = _mm256_setzero_si256();
    size_t done = 0;
    for (; size - done >= STRIDE_BYTES; done += STRIDE_BYTES) {
#pragma GCC unroll 3
        for (size_t lane = 0; lane < LANES; lane++) {
            __m256i rows = _mm256_loadu_si256((const void *)(bytes + done + VECTOR_BYTES * lane));
            // Bits 9-11 are folded in too, so a doubted or marked row goes the portable way.
            __m256i folded = rows ^ _mm256_srli_epi16(rows, 4) ^ _mm256_srli_epi16(rows, 8);
            even |= _mm256_shuffle_epi8(is_even, folded & nibble);
            seen |= rows;
            sums[lane] ^= rows;
        }
    }
    if (!_mm256_testz_si256(seen, _mm256_set1_epi16(~(ROW_DATA | ROW_PARITY)))) {
        return 0; // rare, and left to the portable code
    }
    uint64_t parts[STRIDE_BYTES / 8];
    memcpy(parts, sums, sizeof parts);
    for (size_t lane = 0; lane < LANES; lane++) {
        totals->lanes[lane] ^= parts[lane] ^ parts[lane + 3] ^ parts[lane + 6] ^ parts[lane + 9];
    }
    totals->suspect |= !_mm256_testz_si256(even, _mm256_set1_epi16(1));
    return done;
}
#endif

// The data channels of four rows that take two bytes each.
static inline uint32_t data_of_rows(uint64_t rows) {
    rows &= IN_EACH_ROW(ROW_DATA);
    rows = (rows | rows >> 8) & UINT64_C(0x0000FFFF0000FFFF);
    return (uint32_t)(rows | rows >> 16);
}

static inline uint32_t four_bytes(const Totals *totals, size_t index) {
    return (uint32_t)(totals->lanes[index / 2] >> index % 2 * 32);
}

// Adds the bytes from `done` on, and sorts the totals into row positions.
static RowSums finish(Totals *totals, const TapeRecord *record, size_t done) {
    bool wide = record->form == ROWS_9_BIT;
    size_t size = record_size(record);
    if (size - done >= BLOCK_BYTES) {
        done += add_blocks(totals, record->bytes + done, size - done);
    }
    for (size_t at = 0; done + at < size; at += 1 + wide) {
        totals->lanes[at / 8] ^= (uint64_t)record->bytes[done + at] << at % 8 * 8;
        if (wide) {
            Row row = load_le16(record->bytes + done + at);
            totals->suspect |= row_is_suspect(row);
            totals->marked |= (row & ROW_MARKED) != 0;
        }
    }
    RowSums sums = {.suspect = wide && totals->suspect, .marked = wide && totals->marked};
#pragma GCC unroll 3
    for (size_t i = 0; i < LANES; i++) {
        store_le32(sums.syndrome.at + 4 * i,
                   ~(wide ? data_of_rows(totals->lanes[i])
                          : four_bytes(totals, i) ^ four_bytes(totals, i + LANES)));
    }
    return sums;
}

RowSums sum_rows_portably(const TapeRecord *record) {
    return finish(&(Totals){0}, record, 0);
}

RowSums sum_rows(const TapeRecord *record) {
#ifdef __x86_64__
    if (record->form == ROWS_9_BIT && __builtin_cpu_supports("avx2")) {
        Totals totals = {0};
        return finish(&totals, record, add_strides(&totals, record->bytes, record_size(record)));
    }
#endif
    return sum_rows_portably(record);
}

bool syndrome_is_clear(const Syndrome *syndrome) {
    return memcmp(syndrome->at, (Syndrome){{0}}.at, ROW_POSITIONS) == 0;
}

void syndrome_remove_end_word(Syndrome *syndrome, size_t rows, RowLayout layout) {
    uint8_t end[ROWS_PER_WORD];
    word_to_rows(END_OF_RECORD_WORD, layout, end);
    for (size_t i = 0; i < ROWS_PER_WORD; i++) {
        syndrome->at[(rows + ROWS_PER_WORD + i) % ROW_POSITIONS] ^= end[i];
    }
}

unsigned end_word_rows_seen(const TapeRecord *record, RowLayout layout) {
    if (record_word_count(record) <= H400_MIN_RECORD_WORDS) {
        return 0;
    }
    uint8_t end[ROWS_PER_WORD];
    word_to_rows(END_OF_RECORD_WORD, layout, end);
    unsigned seen = 0;
    for (size_t i = 0; i < ROWS_PER_WORD; i++) {
        seen += row_holds(record_row(record, record->rows - ROWS_PER_WORD + i), end[i]);
    }
    return seen;
}

Syndrome record_syndrome(const TapeRecord *record, RowLayout layout) {
    Syndrome syndrome = sum_rows(record).syndrome;
    if (!syndrome_is_clear(&syndrome) &&
        end_word_rows_seen(record, layout) >= END_WORD_RECOGNISED) {
        syndrome_remove_end_word(&syndrome, record->rows, layout);
    }
    return syndrome;
}
