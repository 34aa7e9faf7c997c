#include "formats/card/scan/sides.h"

enum { FLIPS = 4, FLIP_ACROSS = 1, FLIP_DOWN = 2 };

// The positions that both sides are sure of, and read differently.
static size_t count_conflicts(const Punching *one, const Punching *other) {
    Holes conflicts[CARD_COLUMNS];
    for (int i = 0; i < CARD_COLUMNS; i++) {
        conflicts[i] =
            (Holes)((one->holes[i] ^ other->holes[i]) & ~(one->doubts[i] | other->doubts[i]));
    }
    return count_holes(conflicts);
}

// Either side may have been turned wrongly.
static size_t fewest_conflicts(const ScannedCard *card, const ScannedCard *other, int *best_flip) {
    size_t fewest = SIZE_MAX;
    for (int flip = 0; flip < FLIPS; flip++) {
        Punching laid = punching_flipped(&other->punching, flip & FLIP_ACROSS, flip & FLIP_DOWN);
        size_t conflicts = count_conflicts(&card->punching, &laid);
        if (conflicts < fewest) {
            fewest = conflicts;
            *best_flip = flip;
        }
    }
    return fewest;
}

static void join_positions(JoinedCard *joined) {
    Punching *own = &joined->card.punching;
    Punching laid =
        punching_flipped(&joined->other->punching, joined->flip_across, joined->flip_down);
    for (int i = 0; i < CARD_COLUMNS; i++) {
        Holes settled = joined->settled[i] = own->doubts[i] ^ laid.doubts[i];
        Holes differ = own->holes[i] ^ laid.holes[i];
        Holes by_the_sure =
            (Holes)((own->holes[i] & laid.doubts[i]) | (laid.holes[i] & own->doubts[i]));
        own->holes[i] = (Holes)((settled & by_the_sure) | (own->holes[i] & laid.holes[i]));
        own->doubts[i] = (Holes)(~settled & (own->doubts[i] | differ));
    }
}

static unsigned join_doubts(const JoinedCard *joined) {
    const ScannedCard *face = &joined->card, *back = joined->other;
    unsigned doubts = face->doubts & back->doubts;
    if (joined->flip_down) {
        doubts |= face->doubts & DOUBT_TOP || !(back->doubts & DOUBT_TOP) ? DOUBT_TOP : 0;
    }
    if (face->printed > back->printed + 0.15 && !face->from_behind) {
        return doubts & ~(unsigned)DOUBT_SIDE; // the print has told them apart
    }
    return doubts | (face->doubts & DOUBT_SIDE) | (joined->flip_across ? DOUBT_SIDE : 0);
}

JoinedCard join_sides(const ScannedCard *card, const Sheet *others, bool *taken) {
    size_t fewest = SIZE_MAX, chosen = 0;
    int flip = 0;
    for (size_t i = 0; i < others->cards.count; i++) {
        int tried = 0;
        size_t conflicts =
            taken[i] ? SIZE_MAX : fewest_conflicts(card, &others->cards.items[i], &tried);
        if (conflicts < fewest) {
            fewest = conflicts;
            chosen = i;
            flip = tried;
        }
    }
    if (fewest > 2 + count_holes(card->punching.holes) / 4) {
        JoinedCard alone = {.card = *card};
        alone.card.doubts |= DOUBT_PAIR;
        return alone;
    }
    taken[chosen] = true;
    const ScannedCard *other = &others->cards.items[chosen];
    bool is_face = card->printed + 0.05 >= other->printed;
    JoinedCard joined = {is_face ? *card : *other,
                         is_face ? other : card,
                         flip & FLIP_ACROSS,
                         flip & FLIP_DOWN,
                         {0}};
    join_positions(&joined);
    joined.card.doubts = join_doubts(&joined);
    return joined;
}
