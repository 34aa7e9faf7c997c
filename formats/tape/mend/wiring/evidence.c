// In a sound record each channel, summed over every twelfth row, gives a bit that depends only on
// the number of rows summed. So the sums of positions 1-6 agree, and those of 7-12, in any order
// and polarity of the channels. What they are tells data from parity and upright from inverted.
#include "formats/tape/mend/wiring/evidence.h"

enum {
    LONGEST_RECORD = STRETCH_MAX_ROWS / 8,
    FEWEST_WITNESSES = 4,
    WORD_SLOTS = 4 * EVIDENCE_MAX_WORDS,
    WORDS_FROM_A_RECORD = 64,
};

bool stretch_add(Stretch *stretch, const TapeRecord *record) {
    if (record->kind != TAPE_DATA || record->rows > LONGEST_RECORD ||
        record->rows < (size_t)H400_MIN_RECORD_WORDS * ROWS_PER_WORD ||
        (record->form != ROWS_9_BIT && record->form != ROWS_8_BIT)) {
        stretch->passed_over++;
    } else {
        stretch->form = record->form;
        stretch->rows.items = reserve(stretch->rows.items, &stretch->rows.capacity,
                                      stretch->rows.count + record->rows, sizeof(Row));
        for (size_t i = 0; i < record->rows; i++) {
            stretch->rows.items[stretch->rows.count++] = record_row(record, i) & ALL_CHANNELS;
        }
        LIST_ADD(&stretch->lengths, record->rows);
    }
    return stretch->lengths.count < STRETCH_MAX_RECORDS && stretch->rows.count < STRETCH_MAX_ROWS &&
           stretch->passed_over < STRETCH_MAX_RECORDS;
}

void stretch_free(Stretch *stretch) {
    free(stretch->rows.items);
    free(stretch->lengths.items);
    *stretch = (Stretch){0};
}

// Parity, which gives the skew.

// The parity that all rows have once the skew is removed: 1 odd, 0 even, or -1 if they differ.
static int common_parity(const Row *rows, size_t count, Skew skew) {
    Row mask = (Row)(skew.rows ? 1U << skew.channel : 0);
    int common = -1;
    for (size_t i = skew.rows < 0; i < count - (skew.rows > 0); i++) {
        int parity = __builtin_parity((rows[i] & ~mask) | (rows[i + skew.rows] & mask));
        if (common >= 0 && parity != common) {
            return -1;
        }
        common = parity;
    }
    return common;
}

// Takes this skew if more records than `*most` have one parity throughout with it.
static void try_skew(Evidence *evidence, const Stretch *stretch, Skew skew, size_t *most) {
    size_t records[2] = {0};
    const Row *rows = stretch->rows.items;
    for (size_t i = 0; i < stretch->lengths.count; rows += stretch->lengths.items[i++]) {
        int parity = common_parity(rows, stretch->lengths.items[i], skew);
        records[parity > 0] += parity >= 0;
    }
    bool even = records[0] > records[1];
    if (records[!even] > *most) {
        *most = records[!even];
        evidence->skew = skew;
        evidence->even_parity = even;
    }
}

static void find_skew(Evidence *evidence, const Stretch *stretch) {
    size_t most = 0;
    try_skew(evidence, stretch, (Skew){0}, &most);
    for (uint8_t channel = 0; channel < CHANNELS && most < stretch->lengths.count; channel++) {
        try_skew(evidence, stretch, (Skew){channel, +1}, &most);
        try_skew(evidence, stretch, (Skew){channel, -1}, &most);
    }
}

// Orthowords, which narrow down the channels.

typedef struct {
    Evidence *evidence;
    unsigned against[2][2][CHANNELS][2][CHANNELS]; // witnesses, for each bit of the ChannelOptions
    uint16_t slots[WORD_SLOTS];                    // a hash table of words: their places, from 1
    Row rows[LONGEST_RECORD];
} Hearing;

// The rows that orthowords cover, and an end-of-record word at one end of them or none.
typedef struct {
    const Row *rows;
    size_t words;
    Row sums[ROW_POSITIONS];
    const Row *end_word;
} Body;

static bool body_balances(Body *body) {
    for (size_t word = 0; word < body->words; word++) {
        for (size_t i = 0; i < ROWS_PER_WORD; i++) {
            body->sums[word % 2 * ROWS_PER_WORD + i] ^= body->rows[word * ROWS_PER_WORD + i];
        }
    }
    for (size_t i = 0; i < ROW_POSITIONS; i++) {
        if (body->sums[i] != body->sums[i - i % ROWS_PER_WORD]) {
            return false;
        }
    }
    return body->words >= H400_MIN_RECORD_WORDS;
}

static bool find_body(const Row *rows, size_t count, Body *body) {
    size_t words = count / ROWS_PER_WORD;
    const Body bodies[] = {{rows, words, {0}, NULL},
                           {rows, words - 1, {0}, rows + count - ROWS_PER_WORD},
                           {rows + ROWS_PER_WORD, words - 1, {0}, rows}};
    for (size_t i = 0; count % ROWS_PER_WORD == 0 && i < COUNT_OF(bodies); i++) {
        *body = bodies[i];
        if (body_balances(body)) {
            return true;
        }
    }
    return false;
}

// The channels of a row that do not hold this bit.
static unsigned unlike(Row row, bool bit) {
    return bit ? ALL_CHANNELS & ~row : row;
}

// The channels of the image that cannot be this one of the tape. Eight odd sums make an even one,
// so the parity channel's sum is the number of rows, which inversion adds to any channel's.
static unsigned ruled_out(const Body *body, bool backwards, const uint8_t *end_word,
                          unsigned channel, bool inverted) {
    unsigned ruled = 0;
    for (size_t half = 0; half < 2; half++) {
        bool odd_rows = (body->words + 1 - half) / 2 % 2;
        bool sum = (channel == PARITY_CHANNEL ? odd_rows : true) != (inverted && odd_rows);
        ruled |= unlike(body->sums[half * ROWS_PER_WORD], sum);
    }
    if (body->end_word && (body->end_word < body->rows) != backwards) {
        return ALL_CHANNELS;
    }
    for (size_t i = 0; body->end_word && i < ROWS_PER_WORD; i++) {
        bool bit = row_with_parity(end_word[i]) >> channel & 1;
        ruled |= unlike(body->end_word[backwards ? ROWS_PER_WORD - 1 - i : i], bit != inverted);
    }
    return ruled;
}

static void hear_checks(Hearing *hearing, const Body *body, bool backwards, RowLayout layout) {
    uint8_t end_word[ROWS_PER_WORD];
    word_to_rows(END_OF_RECORD_WORD, layout, end_word);
    for (unsigned channel = 0; channel < CHANNELS; channel++) {
        for (unsigned inverted = 0; inverted < 2; inverted++) {
            unsigned *against = hearing->against[backwards][layout][channel][inverted];
            unsigned ruled = ruled_out(body, backwards, end_word, channel, inverted);
            for (; ruled; ruled &= ruled - 1) {
                against[__builtin_ctz(ruled)]++;
            }
        }
    }
}

// Two records run together pass for a witness, and a false one, so a few against do not decide.
static ChannelOptions options_left(const Hearing *hearing, bool backwards, RowLayout layout) {
    ChannelOptions options = {{{0}}};
    for (unsigned channel = 0; channel < CHANNELS; channel++) {
        for (unsigned inverted = 0; inverted < 2; inverted++) {
            const unsigned *against = hearing->against[backwards][layout][channel][inverted];
            for (unsigned source = 0; source < CHANNELS; source++) {
                bool open = 3 * (size_t)against[source] <= hearing->evidence->witness_count;
                options.sources[channel][inverted] |= (uint16_t)(open << source);
            }
        }
    }
    return options;
}

// Content, which is left to tell the rest.

static RawWord word_at(const Body *body, size_t index) {
    RawWord word;
    memcpy(word.rows, body->rows + index * ROWS_PER_WORD, sizeof word.rows);
    return word;
}

// NULL for a new word when there is no room.
static SeenWord *seen_word(Hearing *hearing, RawWord word) {
    Evidence *evidence = hearing->evidence;
    uint32_t hash = 0;
    for (size_t i = 0; i < ROWS_PER_WORD; i++) {
        hash = (hash + word.rows[i]) * 0x9E3779B1U;
    }
    size_t slot = (hash >> 16) % WORD_SLOTS;
    for (; hearing->slots[slot]; slot = (slot + 1) % WORD_SLOTS) {
        SeenWord *seen = &evidence->words[hearing->slots[slot] - 1];
        if (memcmp(&seen->word, &word, sizeof word) == 0) {
            return seen;
        }
    }
    if (evidence->word_count == EVIDENCE_MAX_WORDS) {
        return NULL;
    }
    evidence->words[evidence->word_count].word = word;
    hearing->slots[slot] = (uint16_t)++evidence->word_count;
    return &evidence->words[evidence->word_count - 1];
}

static void hear_content(Hearing *hearing, const Body *body, size_t place) {
    Evidence *evidence = hearing->evidence;
    evidence->witnesses[evidence->witness_count++] =
        (Witness){{word_at(body, 0), word_at(body, body->words - 1)}, place};
    for (size_t i = 1; i + 1 < body->words && i <= WORDS_FROM_A_RECORD; i++) {
        SeenWord *seen = seen_word(hearing, word_at(body, i));
        if (seen) {
            seen->times[false] += i + ORTHOWORDS < body->words;
            seen->times[true] += i >= ORTHOWORDS;
        }
    }
}

// Without parity, a dead channel looks like a live one that is wired wrongly.
static bool has_dead_channel(const Row *rows, size_t count) {
    unsigned live = 0;
    for (size_t i = 0; i < count; i++) {
        live |= rows[i] ^ rows[0];
    }
    return (live & ROW_DATA) != ROW_DATA;
}

// Returns whether the record is a witness.
static bool straighten(Hearing *hearing, const Row *rows, size_t count, Body *body) {
    const Evidence *evidence = hearing->evidence;
    int parity = !evidence->even_parity;
    if (common_parity(rows, count, evidence->skew) != parity) {
        return false;
    }
    if (!evidence->skew.rows) {
        return find_body(rows, count, body);
    }
    Row *copy = memcpy(hearing->rows, rows, count * sizeof *rows);
    size_t edge = skew_remove(evidence->skew, copy, count);
    copy[edge] ^= (Row)((__builtin_parity(copy[edge]) != parity) << evidence->skew.channel);
    bool overhang = count % ROWS_PER_WORD == 1;
    return find_body(copy + (overhang && edge == 0), count - overhang, body);
}

static void hear_records(Hearing *hearing, const Stretch *stretch) {
    const Row *rows = stretch->rows.items;
    for (size_t i = 0; i < stretch->lengths.count; rows += stretch->lengths.items[i++]) {
        size_t count = stretch->lengths.items[i];
        Body body;
        if (straighten(hearing, rows, count, &body) &&
            (stretch->form == ROWS_9_BIT || !has_dead_channel(rows, count))) {
            hear_content(hearing, &body, i);
            for (unsigned way = 0; way < 4; way++) {
                hear_checks(hearing, &body, way / 2, (RowLayout)(way % 2));
            }
        }
    }
}

Evidence *evidence_of(const Stretch *stretch) {
    if (stretch->lengths.count < FEWEST_WITNESSES) {
        return NULL;
    }
    Evidence *evidence = allocate(1, sizeof *evidence);
    Hearing *hearing = allocate(1, sizeof *hearing);
    hearing->evidence = evidence;
    evidence->records = stretch->lengths.count;
    find_skew(evidence, stretch);
    hear_records(hearing, stretch);
    for (unsigned way = 0; way < 4; way++) {
        evidence->options[way / 2][way % 2] = options_left(hearing, way / 2, (RowLayout)(way % 2));
    }
    free(hearing);
    if (evidence->witness_count < FEWEST_WITNESSES ||
        8 * evidence->witness_count < evidence->records) {
        free(evidence);
        return NULL;
    }
    return evidence;
}
