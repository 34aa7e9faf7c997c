// Orders, polarities, directions and layouts make 743 million readings. But a reading with some of
// its channels right already makes some sense, so the search climbs: it exchanges or inverts
// channels for as long as that helps, from several starts.
#include "formats/tape/mend/wiring/search.h"

enum {
    WAYS = 4, // two directions in two layouts
    RANDOM_STARTS = 24,
    MOST_NEIGHBOURS = 4 * CHANNELS * CHANNELS / 2,
};

static Reading reading_for(const Evidence *evidence, unsigned way) {
    Reading reading = {WIRING_AS_READ, (RowLayout)(way % 2)};
    reading.wiring.reversed = way / 2;
    reading.wiring.skew = evidence->skew;
    return reading;
}

bool checks_allow(const Evidence *evidence, const Reading *reading) {
    const Wiring *wiring = &reading->wiring;
    const ChannelOptions *options = &evidence->options[wiring->reversed][reading->layout];
    for (unsigned channel = 0; channel < CHANNELS; channel++) {
        unsigned source = wiring->source[channel];
        if (!(options->sources[channel][wiring->inverted >> source & 1] >> source & 1)) {
            return false;
        }
    }
    return __builtin_parity(wiring->inverted) == evidence->even_parity &&
           wiring->skew.rows == evidence->skew.rows;
}

// Starts.

// The score for taking a channel of the tape from one of the image, upright or inverted.
typedef struct {
    float of[CHANNELS][CHANNELS][2];
} Worth;

// The best way to fill the tape's first channels from a set of the image's.
typedef struct {
    bool reached;
    uint8_t last; // the source of the last of them
    uint16_t inverted;
    float worth;
} Partial;

static void extend(Partial table[][2], unsigned used, bool odd, const ChannelOptions *options,
                   const Worth *worth) {
    const Partial *from = &table[used][odd];
    int channel = __builtin_popcount(used);
    for (unsigned inverted = 0; from->reached && inverted < 2; inverted++) {
        for (unsigned open = options->sources[channel][inverted] & ~used; open; open &= open - 1) {
            int source = __builtin_ctz(open);
            Partial next = {true, (uint8_t)source, (uint16_t)(from->inverted | inverted << source),
                            from->worth + worth->of[channel][source][inverted]};
            Partial *known = &table[used | 1U << source][odd != inverted];
            if (!known->reached || next.worth > known->worth) {
                *known = next;
            }
        }
    }
}

// Gives the reading the allowed order and polarity of most worth. False if none is allowed.
static bool assign(const Evidence *evidence, const Worth *worth, Reading *reading) {
    Wiring *wiring = &reading->wiring;
    Partial table[ALL_CHANNELS + 1][2] = {{{.reached = true}}};
    for (unsigned state = 0; state < 2 * ALL_CHANNELS; state++) {
        extend(table, state / 2, state % 2, &evidence->options[wiring->reversed][reading->layout],
               worth);
    }
    const Partial *whole = &table[ALL_CHANNELS][evidence->even_parity];
    wiring->inverted = whole->inverted;
    for (unsigned used = ALL_CHANNELS; whole->reached && used;) {
        uint8_t source = table[used][__builtin_parity(wiring->inverted & used)].last;
        used &= ~(1U << source);
        wiring->source[__builtin_popcount(used)] = source;
    }
    return whole->reached;
}

static Worth worth_of_plainness(void) {
    Worth worth;
    for (unsigned channel = 0; channel < CHANNELS; channel++) {
        for (unsigned source = 0; source < CHANNELS; source++) {
            worth.of[channel][source][false] = (float)(channel == source);
            worth.of[channel][source][true] = (float)(channel == source) - 1;
        }
    }
    return worth;
}

static Worth worth_of_blanks(const Evidence *evidence, const Reading *reading) {
    float likeness[CHANNELS][CHANNELS];
    sense_likeness(evidence, reading->wiring.reversed, reading->layout, likeness);
    Worth worth;
    for (unsigned channel = 0; channel < CHANNELS; channel++) {
        for (unsigned source = 0; source < CHANNELS; source++) {
            worth.of[channel][source][false] = likeness[channel][source];
            worth.of[channel][source][true] = -likeness[channel][source];
        }
    }
    return worth;
}

static Worth worth_by_chance(unsigned short seed[3]) {
    Worth worth;
    for (unsigned channel = 0; channel < CHANNELS; channel++) {
        for (unsigned source = 0; source < CHANNELS; source++) {
            worth.of[channel][source][false] = (float)erand48(seed);
            worth.of[channel][source][true] = (float)erand48(seed);
        }
    }
    return worth;
}

bool search_plainest(const Evidence *evidence, Reading *reading) {
    Worth worth = worth_of_plainness();
    for (unsigned way = 0; way < WAYS; way++) {
        *reading = reading_for(evidence, way);
        if (assign(evidence, &worth, reading)) {
            return true;
        }
    }
    return false;
}

// Climbing.

// The allowed readings with two channels exchanged in any polarity, or one inverted. The parity
// channel is inverted with them as need be.
static size_t neighbours(const Evidence *evidence, const Reading *reading, Reading *found) {
    size_t count = 0;
    const uint8_t *source = reading->wiring.source;
    for (unsigned a = 0; a < DATA_CHANNELS; a++) {
        for (unsigned b = a; b < CHANNELS; b++) {
            for (unsigned flips = a == b; flips < (a == b || b == PARITY_CHANNEL ? 2 : 4);
                 flips++) {
                Reading next = *reading;
                Wiring *wiring = &next.wiring;
                wiring->source[a] = source[b];
                wiring->source[b] = source[a];
                unsigned flipped = (flips & 1) << source[b] | (flips >> 1) << source[a];
                flipped ^= (unsigned)__builtin_parity(flipped) << wiring->source[PARITY_CHANNEL];
                wiring->inverted ^= (uint16_t)flipped;
                if (checks_allow(evidence, &next)) {
                    found[count++] = next;
                }
            }
        }
    }
    return count;
}

static Reading climb(const Judge *judge, Reading reading) {
    float score = sense_score(judge, &reading);
    for (bool rose = true; rose;) {
        Reading near[MOST_NEIGHBOURS];
        size_t count = neighbours(judge->evidence, &reading, near);
        rose = false;
        for (size_t i = 0; i < count; i++) {
            float next = sense_score(judge, &near[i]);
            if (next > score) {
                score = next;
                reading = near[i];
                rose = true;
            }
        }
    }
    return reading;
}

// Returns whether it has a place among them now, and had none as good before.
static bool nominate(Leaders *leaders, const Judge *judge, const Reading *reading) {
    float score = sense_score(judge, reading);
    size_t at = 0;
    while (at < leaders->count && !wirings_equal(&leaders->readings[at].wiring, &reading->wiring)) {
        at++;
    }
    at -= at == MOST_LEADERS;
    if (at < leaders->count && leaders->scores[at] >= score) {
        return false;
    }
    leaders->count += at == leaders->count;
    for (; at > 0 && leaders->scores[at - 1] < score; at--) {
        leaders->readings[at] = leaders->readings[at - 1];
        leaders->scores[at] = leaders->scores[at - 1];
    }
    leaders->readings[at] = *reading;
    leaders->scores[at] = score;
    return true;
}

static void climb_from(Leaders *leaders, const Judge *judge, const Worth *worth, Reading start) {
    if ((judge->ground == BY_TEXT || sense_may_count(judge->evidence, start.wiring.reversed)) &&
        assign(judge->evidence, worth, &start)) {
        Reading top = climb(&(Judge){judge->evidence, judge->ground, true}, start);
        nominate(leaders, judge, &top);
    }
}

Leaders search_quickly(const Evidence *evidence, Ground ground) {
    Leaders leaders = {0};
    for (unsigned way = 0; way < WAYS; way++) {
        Reading start = reading_for(evidence, way);
        Worth worth = ground == BY_TEXT ? worth_of_blanks(evidence, &start) : worth_of_plainness();
        climb_from(&leaders, &(Judge){evidence, ground, false}, &worth, start);
    }
    return leaders;
}

Leaders search_thoroughly(const Evidence *evidence, Ground ground) {
    Judge judge = {evidence, ground, false};
    Leaders leaders = search_quickly(evidence, ground);
    unsigned short seed[3] = {0}; // the same image must give the same answer
    for (unsigned i = 0; i < WAYS * RANDOM_STARTS; i++) {
        Worth worth = worth_by_chance(seed);
        climb_from(&leaders, &judge, &worth, reading_for(evidence, i % WAYS));
    }
    for (bool changed = true; changed;) {
        Leaders before = leaders;
        changed = false;
        for (size_t i = 0; i < before.count; i++) {
            Reading near[MOST_NEIGHBOURS];
            size_t count = neighbours(evidence, &before.readings[i], near);
            for (size_t j = 0; j < count; j++) {
                changed |= nominate(&leaders, &judge, &near[j]);
            }
        }
    }
    return leaders;
}
