#include "formats/tape/label.h"
#include "formats/tape/mend/wiring/opinion.h"
#include "tests/unit/unit.h"

enum { RECORDS = 100, MOST_WORDS = 16 };

typedef enum { TEXT, PADDED_TEXT, NOISE } Content;

typedef struct {
    Content content;
    size_t words; // before the orthowords
    RowLayout layout;
    bool end_word;
} Shape;

static Wiring any_wiring(uint64_t *seed) {
    Wiring wiring = WIRING_AS_READ;
    for (size_t i = 1; i < CHANNELS; i++) {
        size_t other = unit_random(seed) % (i + 1);
        wiring.source[i] = wiring.source[other];
        wiring.source[other] = (uint8_t)i;
    }
    wiring.inverted = unit_random(seed) & ALL_CHANNELS;
    wiring.reversed = unit_random(seed) & 1;
    return wiring;
}

static void make_record(Shape shape, uint64_t *seed, RecordBuffer *record) {
    static const char *const FIELDS[] = {"TOTAL", "%u", "NET %u", "A+%u", "JOB", "", "", ""};
    Word words[MOST_WORDS] = {make_banner(BANNER_DATA)};
    for (size_t i = 1; i < shape.words; i++) {
        const char *field = FIELDS[unit_random(seed) % COUNT_OF(FIELDS)];
        int letters = (int)strcspn(field, "%");
        char text[CHARACTERS_PER_WORD + 1];
        snprintf(text, sizeof text, "%.*s%.0u", letters, field,
                 field[letters] ? (unsigned)(unit_random(seed) % 1000) : 0);
        REQUIRE(word_from_text(text, CHARACTERS_PER_WORD, &words[i]));
        if (shape.content == NOISE) {
            words[i] = unit_random(seed) & WORD_MASK;
        } else if (shape.content == PADDED_TEXT && i > 1) {
            words[i] = UINT64_C(06060606060606060);
        }
    }
    compute_orthowords(words, shape.words, words + shape.words);
    words[shape.words + ORTHOWORDS] = END_OF_RECORD_WORD;
    record_from_words(record, words, shape.words + ORTHOWORDS + shape.end_word, shape.layout);
}

// The opinion of a reel as a rig with this wiring reads it.
static WiringOpinion opinion_of(Shape shape, const Wiring *rig, uint64_t seed) {
    Stretch stretch = {0};
    RecordBuffer record = {0};
    RecordBuffer read = {0};
    for (size_t n = 0; n < RECORDS; n++) {
        make_record(shape, &seed, &record);
        size_t rows = record.record.rows;
        uint8_t *bytes = record_buffer_prepare(&read, ROWS_9_BIT, rows);
        for (size_t i = 0; i < rows; i++) {
            Row row = record_row(&record.record, rig->reversed ? rows - 1 - i : i);
            unsigned stored = rig->inverted;
            for (unsigned channel = 0; channel < CHANNELS; channel++) {
                stored ^= (row >> channel & 1U) << rig->source[channel];
            }
            store_le16(bytes + 2 * i, (Row)stored);
        }
        stretch_add(&stretch, &read.record);
    }
    WiringOpinion opinion = wiring_opinion(&stretch, LAYOUT_INTERLEAVED, false);
    stretch_free(&stretch);
    record_buffer_free(&record);
    record_buffer_free(&read);
    return opinion;
}

// Each remainder of the word count by four leaves the orthowords blind to something else.
TEST(a_wiring_is_found_for_every_shape_of_record) {
    uint64_t seed = 1;
    for (unsigned i = 0; i < 16; i++) {
        Shape shape = {TEXT, 8 + i % 4, (RowLayout)(i / 4 % 2), i / 8};
        Wiring rig = any_wiring(&seed);
        WiringOpinion opinion = opinion_of(shape, &rig, seed);
        REQUIRE(opinion.verdict == WIRING_FOUND);
        CHECK(wirings_equal(&opinion.wiring, &rig));
        CHECK_EQUAL(strstr(opinion.text, "--layout straight") != NULL, i / 4 % 2);
        free(opinion.text);
        CHECK_EQUAL(opinion_of(shape, &WIRING_AS_READ, seed).verdict, WIRING_RIGHT);
    }
}

TEST(padding_that_could_be_made_blanks_is_no_alarm) {
    for (size_t words = 8; words < 12; words++) {
        Shape shape = {.content = PADDED_TEXT, .words = words};
        CHECK_EQUAL(opinion_of(shape, &WIRING_AS_READ, words).verdict, WIRING_UNTOLD);
    }
}

TEST(random_words_show_only_what_the_checks_show) {
    Shape shape = {.content = NOISE, .words = 11};
    Wiring rig = {.source = {1, 0, 2, 3, 4, 5, 6, 7, 8}};
    CHECK_EQUAL(opinion_of(shape, &rig, 1).verdict, WIRING_UNTOLD);
    rig.inverted = 1 << 4;
    WiringOpinion opinion = opinion_of(shape, &rig, 1);
    REQUIRE(opinion.verdict == WIRING_AMBIGUOUS);
    CHECK_CONTAINS(opinion.text, "with '--invert 5' 100 of the first 100 records pass");
    free(opinion.text);
}

TEST(flags_are_read_back_as_the_same_wiring) {
    uint64_t seed = 2;
    for (unsigned i = 0; i < 200; i++) {
        Wiring wiring = any_wiring(&seed);
        wiring.inverted |= 1;
        wiring.skew = (Skew){(uint8_t)(i % CHANNELS), i % 2 ? 1 : -1};
        char *flags = wiring_flags(&wiring, ROWS_9_BIT);
        char channels[20], inverted[20], skew[20];
        REQUIRE(sscanf(flags, "--channels %19s --invert %19s --skew %19s", channels, inverted,
                       skew) == 3);
        Wiring parsed = {.reversed = strstr(flags, " --reverse") != NULL};
        CHECK(wiring_parse_channels(channels, &parsed));
        CHECK(wiring_parse_inverted(inverted, &parsed));
        CHECK(wiring_parse_skew(skew, &parsed));
        CHECK(wirings_equal(&parsed, &wiring));
        free(flags);
    }
}
