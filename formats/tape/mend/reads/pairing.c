// As in patience diff, records that share a key that no other has are anchors, and the longest
// chain of anchors in order is kept. Between them every pairing is tried, a small tile at a time.
#include "formats/tape/mend/reads/pairing.h"

enum {
    PIECES = 3,
    MOST_KEYS = PIECES + 2,
    MOST_PIECE_ROWS = 48,
    MOST_REPEATS = 16, // of a key, where no key is unique
    TILE = 24,
};

#define NO_PARTNER SIZE_MAX

// A copy that is whole speaks for its group.
int32_t group_likeness(const CopyGroup *group, const Copy *copy, CopyLikeness *judge) {
    int32_t best[2] = {LIKENESS_NONE, LIKENESS_NONE};
    bool any_whole = false;
    for (size_t i = 0; i < group->count; i++) {
        bool whole = copy_is_whole(group->copies[i]);
        if (whole || !any_whole) {
            int32_t score = judge(group->copies[i], copy);
            best[whole] = score > best[whole] ? score : best[whole];
        }
        any_whole |= whole;
    }
    return best[any_whole];
}

static int32_t likeness(const Stretches *stretches, size_t earlier, size_t later) {
    const CopyGroup *group = &stretches->groups[EARLIER][earlier];
    const Copy *copy = stretches->groups[LATER][later].copies[0];
    return group->count == 1 ? stretches->judge(group->copies[0], copy)
                             : group_likeness(group, copy, stretches->judge);
}

// Anchors.

typedef struct {
    uint32_t key;
    uint16_t counts[SIDES];
    uint32_t first[SIDES];
} Slot;

typedef struct {
    Slot *slots;
    size_t mask;
    const Slot **of_earlier; // MOST_KEYS for each group, or fewer and NULL
} KeyIndex;

static uint32_t mix(uint32_t hash, uint32_t value) {
    return (uint32_t)((((uint64_t)hash << 32 | value) * UINT64_C(0x9E3779B97F4A7C15)) >> 32) ^ hash;
}

// The record count, the whole content, and pieces from between the banner and the orthowords, by
// which a damaged or renumbered copy is still found.
static size_t keys_of(const CopyGroup *group, uint32_t keys[MOST_KEYS]) {
    const Copy *copy = group->copies[0];
    for (size_t i = 1; i < group->count && !copy_is_whole(copy); i++) {
        copy = group->copies[i];
    }
    if (copy->record.kind != TAPE_DATA) {
        return 0;
    }
    size_t count = 0;
    if (copy->count != NO_COUNT) {
        keys[count++] = mix(PIECES + 1, (uint32_t)copy->count);
    }
    keys[count++] = copy->digest;
    size_t words = (copy->record.rows + 1) / ROWS_PER_WORD;
    size_t piece = words > H400_MIN_RECORD_WORDS
                       ? (words - H400_MIN_RECORD_WORDS) * ROWS_PER_WORD / PIECES
                       : 0;
    for (size_t i = 0; i < PIECES && piece > 0; i++) {
        const uint8_t *rows = copy->data + ROWS_PER_WORD + i * piece;
        uint32_t hash = (uint32_t)i + 1;
        for (size_t row = 0; row < piece && row < MOST_PIECE_ROWS; row += sizeof hash) {
            hash = mix(hash, load_le32(rows + row));
        }
        keys[count++] = hash;
    }
    return count;
}

static Slot *slot_for(const KeyIndex *index, uint32_t key) {
    for (size_t at = mix(0, key);; at++) {
        Slot *slot = &index->slots[at & index->mask];
        if (slot->key == key || slot->counts[EARLIER] == 0) {
            return slot;
        }
    }
}

static KeyIndex index_keys(const Stretches *stretches) {
    size_t most = MOST_KEYS * stretches->sizes[EARLIER];
    size_t size = 1;
    while (size <= most + most / 2) {
        size *= 2;
    }
    KeyIndex index = {allocate(size, sizeof(Slot)), size - 1, allocate(most, sizeof(Slot *))};
    for (Side side = EARLIER; side < SIDES; side++) {
        for (size_t i = 0; i < stretches->sizes[side]; i++) {
            uint32_t keys[MOST_KEYS];
            size_t count = keys_of(&stretches->groups[side][i], keys);
            for (size_t k = 0; k < count; k++) {
                Slot *slot = slot_for(&index, keys[k]);
                if (side == EARLIER) {
                    slot->key = keys[k];
                    index.of_earlier[MOST_KEYS * i + k] = slot;
                }
                if (slot->key == keys[k] && slot->counts[side]++ == 0) {
                    slot->first[side] = (uint32_t)i;
                }
            }
        }
    }
    return index;
}

// Pairs the first bearers of each key that is no commoner than `most`. Returns whether any is.
static bool match_keys(const Stretches *stretches, const KeyIndex *index, unsigned most,
                       size_t *partners) {
    bool any = false;
    for (size_t i = 0; i < stretches->sizes[EARLIER]; i++) {
        const Slot *const *slots = &index->of_earlier[MOST_KEYS * i];
        partners[i] = NO_PARTNER;
        for (size_t k = 0; k < MOST_KEYS && slots[k] && partners[i] == NO_PARTNER; k++) {
            const Slot *slot = slots[k];
            if (slot->first[EARLIER] == i && slot->counts[EARLIER] <= most &&
                slot->counts[LATER] > 0 && slot->counts[LATER] <= most &&
                likeness(stretches, i, slot->first[LATER]) >= LIKENESS_CLOSE) {
                partners[i] = slot->first[LATER];
                any = true;
            }
        }
    }
    return any;
}

// For each earlier group, the later record that a key points to. The caller frees them.
static size_t *find_partners(const Stretches *stretches) {
    KeyIndex index = index_keys(stretches);
    size_t *partners = allocate(stretches->sizes[EARLIER], sizeof *partners);
    if (!match_keys(stretches, &index, 1, partners)) {
        match_keys(stretches, &index, MOST_REPEATS, partners);
    }
    free(index.slots);
    free((void *)index.of_earlier);
    return partners;
}

static void settle_loose_groups(CopyGroup *groups, size_t count, size_t *partners) {
    for (size_t i = 0; i < count; i++) {
        CopyGroup group = groups[i];
        size_t partner = partners[i];
        size_t to = i;
        for (;
             to > 0 && group.loose && groups[to - 1].loose && partners[to - 1] != NO_PARTNER &&
             partners[to - 1] > partner && groups[to - 1].copies[0]->read != group.copies[0]->read;
             to--) {
            groups[to] = groups[to - 1];
            partners[to] = partners[to - 1];
        }
        groups[to] = group;
        partners[to] = partner;
    }
}

// The longest rising subsequence of the partners.
static PairList chain_anchors(const size_t *partners, size_t count) {
    size_t *ends = allocate(count, sizeof *ends); // of the best chain of each length
    size_t *before = allocate(count, sizeof *before);
    size_t length = 0;
    for (size_t i = 0; i < count; i++) {
        if (partners[i] == NO_PARTNER) {
            continue;
        }
        size_t low = 0;
        for (size_t high = length; low < high;) {
            size_t middle = (low + high) / 2;
            if (partners[ends[middle]] < partners[i]) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        before[i] = low > 0 ? ends[low - 1] : 0;
        ends[low] = i;
        length += low == length;
    }
    PairList chain = {allocate(length, sizeof(Pair)), length, length};
    for (size_t i = length > 0 ? ends[length - 1] : 0; length-- > 0; i = before[i]) {
        chain.items[length] = (Pair){{i, partners[i]}};
    }
    free(ends);
    free(before);
    return chain;
}

// Between the anchors.

// Finds the best first move from each pair of places: a side to pass over, or SIDES to pair them.
// Passing over a record costs just enough to break ties in favour of the nearer partner.
static void find_best_moves(const Stretches *stretches, Pair from, size_t height, size_t width,
                            uint8_t *moves) {
    int32_t *scores = allocate(width + 1, sizeof *scores);
    for (size_t i = height; i-- > 0;) {
        int32_t after_both = 0;
        for (size_t j = width; j-- > 0;) {
            Side move = scores[j] >= scores[j + 1] ? EARLIER : LATER;
            int32_t best = (move == EARLIER ? scores[j] : scores[j + 1]) - 1;
            if (after_both + LIKENESS_EQUAL >= best) {
                int32_t pair = likeness(stretches, from.at[EARLIER] + i, from.at[LATER] + j);
                if (pair != LIKENESS_NONE && after_both + pair >= best) {
                    move = SIDES;
                    best = after_both + pair;
                }
            }
            after_both = scores[j];
            scores[j] = best;
            moves[i * width + j] = (uint8_t)move;
        }
    }
    free(scores);
}

// Adds the pairs of the tile's first half, or all if it reaches `to`. Returns where to go on.
static Pair pair_tile(const Stretches *stretches, Pair from, Pair to, PairList *pairs) {
    size_t height = to.at[EARLIER] - from.at[EARLIER];
    size_t width = to.at[LATER] - from.at[LATER];
    bool last = height <= TILE || width <= TILE; // a narrow strip costs no more than tiles
    height = last ? height : TILE;
    width = last ? width : TILE;
    uint8_t *moves = allocate(height, width);
    find_best_moves(stretches, from, height, width, moves);
    Pair next = {{from.at[EARLIER] + TILE / 2, from.at[LATER] + TILE / 2}};
    for (size_t i = 0, j = 0; i < height && j < width && (last || 2 * i < TILE || 2 * j < TILE);) {
        Side move = moves[i * width + j];
        if (move == SIDES) {
            LIST_ADD(pairs, (Pair){{from.at[EARLIER] + i, from.at[LATER] + j}});
            next = (Pair){{from.at[EARLIER] + i + 1, from.at[LATER] + j + 1}};
        }
        i += move != LATER;
        j += move != EARLIER;
    }
    free(moves);
    return last ? to : next;
}

static bool is_wanted(const Stretches *stretches, Pair place) {
    return place.at[EARLIER] < stretches->wanted[EARLIER] ||
           place.at[LATER] < stretches->wanted[LATER];
}

PairList pair_records(const Stretches *stretches) {
    size_t *partners = find_partners(stretches);
    settle_loose_groups(stretches->groups[EARLIER], stretches->sizes[EARLIER], partners);
    PairList anchors = chain_anchors(partners, stretches->sizes[EARLIER]);
    const Pair end = {{stretches->sizes[EARLIER], stretches->sizes[LATER]}};
    PairList pairs = {0};
    Pair from = {{0}};
    for (size_t i = 0; i <= anchors.count; i++) {
        Pair to = i < anchors.count ? anchors.items[i] : end;
        while (from.at[EARLIER] < to.at[EARLIER] && from.at[LATER] < to.at[LATER] &&
               is_wanted(stretches, from)) {
            from = pair_tile(stretches, from, to, &pairs);
        }
        if (i < anchors.count) {
            LIST_ADD(&pairs, to);
        }
        from = (Pair){{to.at[EARLIER] + 1, to.at[LATER] + 1}};
    }
    free(anchors.items);
    free(partners);
    return pairs;
}
