// Text is modelled by kinds of character only: blanks, digits, letters and signs each come in runs.
// Knowing no language, the model has no reason to prefer one deck's letters to another's.
#include "formats/tape/mend/wiring/sense.h"

#include <math.h>
#include <pthread.h>

#include "formats/card/punch_code.h"
#include "formats/tape/label.h"

enum { GLANCE = 40, BLANK = 015 };

#define BLANK_WORD UINT64_C(01515151515151515)

static const float BINARY_WORD = -4; // the least score: any word may be no text at all
static const float COUNT_STEP = 2, LABEL = 8;
static const float LONG_ODDS = 20, DEVIATIONS = 3, MOST_GAIN = 10;
static const float LEAST_BLANKS = 0.1F, LEAST_TEXT = 0.8F, LEAST_STEPS = 0.8F;

typedef enum { KIND_BLANK, KIND_DIGIT, KIND_LETTER, KIND_SIGN, KIND_RARE, KINDS } Kind;

// The chance of each kind after each kind, and at the start of a word. Chosen, not measured.
static const float FOLLOWS[KINDS + 1][KINDS] = {
    {0.70F, 0.11F, 0.16F, 0.028F, 0.002F}, {0.20F, 0.66F, 0.05F, 0.088F, 0.002F},
    {0.20F, 0.04F, 0.70F, 0.058F, 0.002F}, {0.20F, 0.32F, 0.25F, 0.220F, 0.010F},
    {0.25F, 0.25F, 0.25F, 0.100F, 0.150F}, {0.40F, 0.24F, 0.31F, 0.047F, 0.003F},
};

static Kind kind_of(unsigned character) {
    CodePoint code_point = punch_code_default()->code_points[character];
    if (code_point >= '0' && code_point <= '9') {
        return KIND_DIGIT;
    }
    if (code_point >= 'A' && code_point <= 'Z') {
        return KIND_LETTER;
    }
    if (code_point < NOT_ASCII && strchr("+-*/=.,()$'", (int)code_point)) {
        return KIND_SIGN;
    }
    return code_point == ' ' ? KIND_BLANK : KIND_RARE;
}

typedef struct {
    uint8_t kinds[CODE_CHARACTERS];
    float scores[KINDS + 1][KINDS];
} TextModel;

static TextModel shared_model;

static void make_text_model(void) {
    unsigned members[KINDS] = {0};
    for (unsigned i = 0; i < CODE_CHARACTERS; i++) {
        members[shared_model.kinds[i] = (uint8_t)kind_of(i)]++;
    }
    for (unsigned before = 0; before <= KINDS; before++) {
        for (unsigned kind = 0; kind < KINDS; kind++) {
            shared_model.scores[before][kind] =
                logf(FOLLOWS[before][kind] * CODE_CHARACTERS / (float)members[kind]);
        }
    }
}

static const TextModel *text_model(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_text_model);
    return &shared_model;
}

static float text_score(const TextModel *model, Word word) {
    float score = 0;
    unsigned before = KINDS;
    for (unsigned i = 0; i < CHARACTERS_PER_WORD; i++) {
        unsigned kind = model->kinds[word_character(word, i)];
        score += model->scores[before][kind];
        before = kind;
    }
    return score > BINARY_WORD ? score : BINARY_WORD;
}

// A reading that is ready for words.
typedef struct {
    const Evidence *evidence;
    const TextModel *model;
    RowMap map;
    bool backwards;
    RowLayout layout;
} Lens;

static Lens lens_for(const Evidence *evidence, const Reading *reading) {
    return (Lens){evidence, text_model(), wiring_row_map(&reading->wiring),
                  reading->wiring.reversed, reading->layout};
}

static Word read_word(const Lens *lens, const RawWord *word) {
    uint8_t rows[ROWS_PER_WORD];
    for (size_t i = 0; i < ROWS_PER_WORD; i++) {
        Row row = word->rows[lens->backwards ? ROWS_PER_WORD - 1 - i : i];
        rows[i] = (uint8_t)row_mapped(&lens->map, row);
    }
    return word_from_rows(rows, lens->layout);
}

// A word that comes again is little new evidence, so it counts by the logarithm of its times.
static float word_score(const Lens *lens, size_t index) {
    const SeenWord *seen = &lens->evidence->words[index];
    unsigned times = seen->times[lens->backwards];
    return times ? (float)(32 - __builtin_clz(times)) *
                       text_score(lens->model, read_word(lens, &seen->word))
                 : 0;
}

static Word read_banner(const Lens *lens, size_t index) {
    return read_word(lens, &lens->evidence->witnesses[index].banner[lens->backwards]);
}

static bool is_label(Word banner) {
    return banner_has_bypass(banner) && banner_is_identification(banner);
}

// Whether a witness's count is as far from that of the one before as its place is.
static bool count_steps(const Lens *lens, size_t index) {
    if (index == 0) {
        return false;
    }
    const Witness *witness = &lens->evidence->witnesses[index];
    Word step = read_banner(lens, index) - read_banner(lens, index - 1);
    return banner_count(lens->backwards ? -step : step) == witness->place - witness[-1].place;
}

static float banner_score(const Lens *lens, size_t index) {
    return (count_steps(lens, index) ? COUNT_STEP : 0) +
           (is_label(read_banner(lens, index)) ? LABEL : 0);
}

static size_t item_count(const Judge *judge) {
    return judge->ground == BY_TEXT ? judge->evidence->word_count : judge->evidence->witness_count;
}

static float item_score(const Judge *judge, const Lens *lens, size_t index) {
    return judge->ground == BY_TEXT ? word_score(lens, index) : banner_score(lens, index);
}

float sense_score(const Judge *judge, const Reading *reading) {
    Lens lens = lens_for(judge->evidence, reading);
    size_t count = item_count(judge);
    size_t looks = judge->glance && count > GLANCE ? GLANCE : count;
    // Words are taken from all over, but counts from a run, which carries into their higher bits.
    size_t span = judge->ground == BY_TEXT ? count : looks;
    float score = 0;
    for (size_t i = 0; i < looks; i++) {
        score += item_score(judge, &lens, i * span / looks);
    }
    return score;
}

// Among random words one wiring gains here and loses there; the sum is then within a few standard
// deviations of nothing. Counts are no matter of chance: a single carry tells two channels apart.
bool sense_leads(const Judge *judge, const Reading *a, const Reading *b) {
    Lens first = lens_for(judge->evidence, a);
    Lens second = lens_for(judge->evidence, b);
    float lead = 0;
    float squares = 0;
    for (size_t i = 0; i < item_count(judge); i++) {
        float gain = item_score(judge, &first, i) - item_score(judge, &second, i);
        gain = fmaxf(-MOST_GAIN, fminf(gain, MOST_GAIN)); // no one word decides
        lead += gain;
        squares += gain * gain;
    }
    return judge->ground == BY_BANNERS ? lead > 0
                                       : lead >= LONG_ODDS && lead >= DEVIATIONS * sqrtf(squares);
}

static float share(size_t part, size_t whole) {
    return whole ? (float)part / (float)whole : 0;
}

Sense sense_of(const Evidence *evidence, const Reading *reading) {
    Lens lens = lens_for(evidence, reading);
    size_t blanks = 0, characters = 0, texts = 0, words = 0, steps = 0;
    for (size_t i = 0; i < evidence->word_count; i++) {
        size_t times = evidence->words[i].times[lens.backwards];
        Word word = read_word(&lens, &evidence->words[i].word);
        for (unsigned j = 0; j < CHARACTERS_PER_WORD; j++) {
            blanks += word_character(word, j) == BLANK ? times : 0;
        }
        characters += times * CHARACTERS_PER_WORD;
        texts += times > 0 && text_score(lens.model, word) > 0;
        words += times > 0;
    }
    Sense sense = {.blanks = share(blanks, characters), .text = share(texts, words)};
    for (size_t i = 0; i < evidence->witness_count; i++) {
        steps += count_steps(&lens, i);
        sense.labels += is_label(read_banner(&lens, i));
    }
    sense.steps = share(steps, evidence->witness_count - 1);
    return sense;
}

bool sense_suffices(Sense sense, Ground ground) {
    return ground == BY_TEXT ? sense.blanks >= LEAST_BLANKS && sense.text >= LEAST_TEXT
                             : sense.labels > 0 && sense.steps >= LEAST_STEPS;
}

Word sense_commonest_word(const Evidence *evidence, const Reading *reading) {
    Lens lens = lens_for(evidence, reading);
    const SeenWord *commonest = evidence->words;
    for (size_t i = 0; i < evidence->word_count; i++) {
        if (evidence->words[i].times[lens.backwards] > commonest->times[lens.backwards]) {
            commonest = &evidence->words[i];
        }
    }
    return read_word(&lens, &commonest->word);
}

// The lowest bit of a count lies in the banner's last row in either layout.
bool sense_may_count(const Evidence *evidence, bool backwards) {
    size_t row = backwards ? 0 : ROWS_PER_WORD - 1;
    for (unsigned source = 0; source < CHANNELS; source++) {
        size_t steps = 0;
        for (size_t i = 1; i < evidence->witness_count; i++) {
            const Witness *now = &evidence->witnesses[i];
            Row changed = now->banner[backwards].rows[row] ^ now[-1].banner[backwards].rows[row];
            steps += (changed >> source & 1) == (now->place - now[-1].place) % 2;
        }
        if (share(steps, evidence->witness_count - 1) >= LEAST_STEPS) {
            return true;
        }
    }
    return false;
}

void sense_likeness(const Evidence *evidence, bool backwards, RowLayout layout,
                    float likeness[CHANNELS][CHANNELS]) {
    uint8_t blanks[ROWS_PER_WORD];
    word_to_rows(BLANK_WORD, layout, blanks);
    memset(likeness, 0, CHANNELS * sizeof *likeness);
    for (size_t row = 0; row < ROWS_PER_WORD; row++) {
        int excess[CHANNELS] = {0}; // of ones over zeros
        for (size_t i = 0; i < evidence->word_count; i++) {
            const SeenWord *seen = &evidence->words[i];
            int times = (int)seen->times[backwards];
            Row bits = seen->word.rows[backwards ? ROWS_PER_WORD - 1 - row : row];
            for (unsigned source = 0; source < CHANNELS; source++) {
                excess[source] += times * (2 * (bits >> source & 1) - 1);
            }
        }
        for (unsigned channel = 0; channel < CHANNELS; channel++) {
            int sign = row_with_parity(blanks[row]) >> channel & 1 ? 1 : -1;
            for (unsigned source = 0; source < CHANNELS; source++) {
                likeness[channel][source] += (float)(sign * excess[source]);
            }
        }
    }
}
