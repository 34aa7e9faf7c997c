// The reads are joined one at a time: each stage lines up one read with what the stages before it
// have made of the earlier ones. While the two agree there is nothing to decide. Where they do not,
// the stage pairs the records of a window of each, and follows the first half.
#include "formats/tape/mend/reads/align.h"

#include <string.h>

#include "formats/tape/mend/reads/pairing.h"

// The first two are the sides, for a record that only one has.
typedef enum { TAKE_EARLIER, TAKE_LATER, TAKE_BOTH } Move;

typedef struct {
    LIST(CopyGroup) groups;
    size_t first; // those before it have been given out
    size_t bytes;
    bool ended;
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
    CopyLikeness *judge;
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

static void fill_windows(Aligner *aligner, unsigned read, size_t wanted) {
    size_t most_bytes = ALIGN_MAX_BYTES / (SIDES * (aligner->reads - 1));
    for (Side side = EARLIER; side < SIDES; side++) {
        Window *window = &aligner->stages[read].windows[side];
        while (!window->ended && window_size(window) < wanted && window->bytes < most_bytes) {
            CopyGroup group;
            window->ended = side == EARLIER ? !next_group(aligner, read - 1, &group)
                                            : !read_alone(aligner, read, &group);
            if (!window->ended) {
                LIST_ADD(&window->groups, group);
                window->bytes += group_footprint(&group);
            }
        }
    }
}

// Planning.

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
    fill_windows(aligner, read, ALIGN_MAX_RECORDS);
    Stretches stretches = {.judge = aligner->judge};
    for (Side side = EARLIER; side < SIDES; side++) {
        const Window *window = &stage->windows[side];
        size_t size = window_size(window);
        stretches.groups[side] = window_at(window, 0);
        stretches.sizes[side] = size;
        stretches.wanted[side] = window->ended ? size : (size + 1) / 2;
    }
    PairList pairs = pair_records(&stretches);
    size_t planned[SIDES] = {0};
    stage->plan.count = stage->next_step = 0;
    for (size_t i = 0; i < pairs.count; i++) {
        plan_unpaired(stage, planned, pairs.items[i].at);
        LIST_ADD(&stage->plan, (Step){TAKE_BOTH, false});
        planned[EARLIER]++;
        planned[LATER]++;
    }
    plan_unpaired(stage, planned, stretches.sizes);
    keep_first_half(stage);
    free(pairs.items);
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
    } else if (group_likeness(window_at(earlier, 0), window_at(later, 0)->copies[0],
                              aligner->judge) != LIKENESS_EQUAL) {
        plan_ahead(aligner, read);
        step = stage->plan.items[stage->next_step++];
    }
    *group = take_step(stage, step);
    return true;
}

Aligner *aligner_new(size_t reads, CopySource *source, void *context) {
    Aligner *aligner = allocate(1, sizeof *aligner);
    *aligner =
        (Aligner){.source = source, .context = context, .judge = copy_likeness, .reads = reads};
    return aligner;
}

void aligner_judge_by(Aligner *aligner, CopyLikeness *judge) {
    aligner->judge = judge;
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
