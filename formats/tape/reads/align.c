// The reads are joined one at a time: each stage lines up one read with what the stages before it
// have made of the earlier ones. While the two agree there is nothing to decide. Where they do not,
// the stage finds the best pairing of a window of each, as diff does, and follows the first half.
#include "formats/tape/reads/align.h"

#include <string.h>

enum { FIRST_WINDOW = 128, WINDOW_GROWTH = 4 };

typedef enum { EARLIER, LATER, SIDES } Side;

// The first two are the sides, for a record that only one has.
typedef enum { TAKE_EARLIER, TAKE_LATER, TAKE_BOTH } Move;

typedef struct {
    LIST(CopyGroup) groups;
    size_t first; // those before it have been given out
    size_t bytes;
    bool ended;
    CopyLikeness *judge; // in the later window
} Window;

typedef struct {
    Move move;
    bool loose;
} Step;

typedef struct {
    Window windows[SIDES];
    LIST(Step) plan;
    size_t next_step;
} Stage;

struct Aligner {
    CopySource *source;
    void *context;
    size_t reads;
    Stage stages[MAX_READS]; // by the read that each adds; the first read needs none
};

static size_t window_size(const Window *window) {
    return window->groups.count - window->first;
}

static CopyGroup *window_at(const Window *window, size_t index) {
    return &window->groups.items[window->first + index];
}

static size_t group_footprint(const CopyGroup *group) {
    size_t bytes = 0;
    for (size_t i = 0; i < group->count; i++) {
        bytes += copy_footprint(group->copies[i]);
    }
    return bytes;
}

static CopyGroup window_take(Window *window) {
    CopyGroup group = window->groups.items[window->first++];
    window->bytes -= group_footprint(&group);
    if (window->first >= window_size(window)) {
        window->groups.count = window_size(window);
        memmove(window->groups.items, window_at(window, 0), window->groups.count * sizeof group);
        window->first = 0;
    }
    return group;
}

static bool read_alone(Aligner *aligner, unsigned read, CopyGroup *group) {
    *group = (CopyGroup){.copies = {aligner->source(aligner->context, read)}, .count = 1};
    return group->copies[0] != NULL;
}

static bool next_group(Aligner *aligner, unsigned read, CopyGroup *group);

// Returns whether either window grew.
static bool fill_windows(Aligner *aligner, unsigned read, size_t wanted) {
    size_t most_bytes = ALIGN_MAX_BYTES / (SIDES * (aligner->reads - 1));
    bool grew = false;
    for (Side side = EARLIER; side < SIDES; side++) {
        Window *window = &aligner->stages[read].windows[side];
        while (!window->ended && window_size(window) < wanted && window->bytes < most_bytes) {
            CopyGroup group;
            window->ended = side == EARLIER ? !next_group(aligner, read - 1, &group)
                                            : !read_alone(aligner, read, &group);
            if (!window->ended) {
                LIST_ADD(&window->groups, group);
                window->bytes += group_footprint(&group);
                grew = true;
            }
        }
    }
    return grew;
}

// A copy that is whole speaks for its group.
static int32_t likeness(const CopyGroup *group, const Window *later, size_t index) {
    int32_t best[2] = {LIKENESS_NONE, LIKENESS_NONE};
    bool any_whole = false;
    for (size_t i = 0; i < group->count; i++) {
        bool whole = copy_is_whole(group->copies[i]);
        if (whole || !any_whole) {
            int32_t score = later->judge(group->copies[i], window_at(later, index)->copies[0]);
            best[whole] = score > best[whole] ? score : best[whole];
        }
        any_whole |= whole;
    }
    return best[any_whole];
}

// Planning.

static size_t place_in(const Window *later, const CopyGroup *group) {
    for (size_t i = 0; i < window_size(later); i++) {
        if (likeness(group, later, i) == LIKENESS_EQUAL) {
            return i;
        }
    }
    return SIZE_MAX;
}

// The later read may show the order of neighbours that the earlier reads left open.
static void settle_loose_groups(const Window *earlier, const Window *later) {
    size_t *places = allocate(window_size(earlier), sizeof *places);
    for (size_t i = 0; i < window_size(earlier); i++) {
        CopyGroup group = *window_at(earlier, i);
        size_t place = group.loose ? place_in(later, &group) : SIZE_MAX;
        size_t to = i;
        for (; to > 0 && places[to - 1] != SIZE_MAX && places[to - 1] > place &&
               window_at(earlier, to - 1)->copies[0]->read != group.copies[0]->read;
             to--) {
            *window_at(earlier, to) = *window_at(earlier, to - 1);
            places[to] = places[to - 1];
        }
        *window_at(earlier, to) = group;
        places[to] = place;
    }
    free(places);
}

// The best first Move from each pair of places. Passing over a record costs just enough to break
// ties in favour of the nearer partner.
static uint8_t *find_best_moves(const Window *earlier, const Window *later) {
    size_t width = window_size(later);
    uint8_t *moves = allocate(window_size(earlier), width);
    int32_t *scores = allocate(width + 1, sizeof *scores);
    for (size_t i = window_size(earlier); i-- > 0;) {
        int32_t after_both = 0;
        for (size_t j = width; j-- > 0;) {
            Move move = scores[j] >= scores[j + 1] ? TAKE_EARLIER : TAKE_LATER;
            int32_t best = (move == TAKE_EARLIER ? scores[j] : scores[j + 1]) - 1;
            if (after_both + LIKENESS_EQUAL >= best) {
                int32_t pair = likeness(window_at(earlier, i), later, j);
                if (pair != LIKENESS_NONE && after_both + pair >= best) {
                    move = TAKE_BOTH;
                    best = after_both + pair;
                }
            }
            after_both = scores[j];
            scores[j] = best;
            moves[i * width + j] = (uint8_t)move;
        }
    }
    free(scores);
    return moves;
}

static int count_of(const CopyGroup *group) {
    for (size_t i = 0; i < group->count; i++) {
        if (group->copies[i]->count != NO_COUNT) {
            return group->copies[i]->count;
        }
    }
    return NO_COUNT;
}

// Plans the records without partners, up to `end` in each window. Where both sides have some, only
// their record counts can tell the order.
static void plan_unpaired(Stage *stage, size_t at[SIDES], const size_t end[SIDES]) {
    bool loose = false;
    while (at[EARLIER] < end[EARLIER] || at[LATER] < end[LATER]) {
        Side side = at[EARLIER] < end[EARLIER] ? EARLIER : LATER;
        if (side == EARLIER && at[LATER] < end[LATER]) {
            int earlier = count_of(window_at(&stage->windows[EARLIER], at[EARLIER]));
            int later = count_of(window_at(&stage->windows[LATER], at[LATER]));
            loose |= earlier == NO_COUNT || later == NO_COUNT;
            side = !loose && (int16_t)(later - earlier) < 0 ? LATER : EARLIER;
        }
        LIST_ADD(&stage->plan, (Step){(Move)side, loose});
        at[side]++;
    }
}

// Plans both windows to their ends, and returns the number of close pairs.
static size_t make_plan(Stage *stage) {
    const Window *earlier = &stage->windows[EARLIER];
    const Window *later = &stage->windows[LATER];
    const size_t sizes[SIDES] = {window_size(earlier), window_size(later)};
    settle_loose_groups(earlier, later);
    uint8_t *moves = find_best_moves(earlier, later);
    size_t planned[SIDES] = {0};
    size_t close_pairs = 0;
    stage->plan.count = stage->next_step = 0;
    for (size_t at[SIDES] = {0}; at[EARLIER] < sizes[EARLIER] && at[LATER] < sizes[LATER];) {
        Move move = moves[at[EARLIER] * sizes[LATER] + at[LATER]];
        if (move == TAKE_BOTH) {
            plan_unpaired(stage, planned, at);
            LIST_ADD(&stage->plan, (Step){TAKE_BOTH, false});
            close_pairs += likeness(window_at(earlier, planned[EARLIER]++), later,
                                    planned[LATER]++) >= LIKENESS_CLOSE;
        }
        at[EARLIER] += move != TAKE_LATER;
        at[LATER] += move != TAKE_EARLIER;
    }
    plan_unpaired(stage, planned, sizes);
    free(moves);
    return close_pairs;
}

// Near the end of a window a record's partner may lie just beyond the other.
static void keep_first_half(Stage *stage) {
    size_t taken[SIDES] = {0};
    for (size_t i = 0; i < stage->plan.count; i++) {
        for (Side side = EARLIER; side < SIDES; side++) {
            const Window *window = &stage->windows[side];
            Move move = stage->plan.items[i].move;
            taken[side] += move == (Move)side || move == TAKE_BOTH;
            if (!window->ended && 2 * taken[side] >= window_size(window)) {
                stage->plan.count = i + 1;
            }
        }
    }
}

static void plan_ahead(Aligner *aligner, unsigned read) {
    Stage *stage = &aligner->stages[read];
    size_t wanted = FIRST_WINDOW;
    fill_windows(aligner, read, wanted);
    size_t close_pairs = make_plan(stage);
    while (2 * close_pairs < stage->plan.count && wanted < ALIGN_MAX_RECORDS) {
        wanted *= WINDOW_GROWTH;
        if (fill_windows(aligner, read, wanted)) {
            close_pairs = make_plan(stage);
        }
    }
    keep_first_half(stage);
}

// Following the plan.

static CopyGroup take_step(Stage *stage, Step step) {
    Move move = step.move;
    CopyGroup group = window_take(&stage->windows[move == TAKE_LATER ? LATER : EARLIER]);
    if (move == TAKE_BOTH) {
        group.copies[group.count++] = window_take(&stage->windows[LATER]).copies[0];
    }
    group.loose = move != TAKE_BOTH && (group.loose || step.loose);
    return group;
}

static bool next_group(Aligner *aligner, unsigned read, CopyGroup *group) {
    if (read == 0) {
        return read_alone(aligner, read, group);
    }
    Stage *stage = &aligner->stages[read];
    const Window *earlier = &stage->windows[EARLIER];
    const Window *later = &stage->windows[LATER];
    Step step = {TAKE_BOTH, false};
    fill_windows(aligner, read, 1);
    if (stage->next_step < stage->plan.count) {
        step = stage->plan.items[stage->next_step++];
    } else if (window_size(earlier) == 0 && window_size(later) == 0) {
        return false;
    } else if (window_size(earlier) == 0 || window_size(later) == 0) {
        step.move = window_size(later) == 0 ? TAKE_EARLIER : TAKE_LATER;
    } else if (likeness(window_at(earlier, 0), later, 0) != LIKENESS_EQUAL) {
        plan_ahead(aligner, read);
        step = stage->plan.items[stage->next_step++];
    }
    *group = take_step(stage, step);
    return true;
}

Aligner *aligner_new(size_t reads, CopySource *source, void *context) {
    Aligner *aligner = allocate(1, sizeof *aligner);
    *aligner = (Aligner){.source = source, .context = context, .reads = reads};
    aligner_judge_by(aligner, copy_likeness);
    return aligner;
}

void aligner_judge_by(Aligner *aligner, CopyLikeness *judge) {
    for (size_t i = 0; i < MAX_READS; i++) {
        aligner->stages[i].windows[LATER].judge = judge;
    }
}

bool aligner_next(Aligner *aligner, CopyGroup *group) {
    return next_group(aligner, (unsigned)aligner->reads - 1, group);
}

void aligner_free(Aligner *aligner) {
    for (size_t i = 0; i < aligner->reads; i++) {
        for (Side side = EARLIER; side < SIDES; side++) {
            Window *window = &aligner->stages[i].windows[side];
            for (size_t j = 0; j < window_size(window); j++) {
                copy_group_free(window_at(window, j));
            }
            free(window->groups.items);
        }
        free(aligner->stages[i].plan.items);
    }
    free(aligner);
}
