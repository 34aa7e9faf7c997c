// Allocating: section VI. A subsegment is its in-line words, then its out-of-sequence words, then
// its masks. One that was given no address goes at the next free multiple of 64, within one bank if
// it can. A common subsegment is kept clear in every segment.
#include "emu/h800/argus/argus.h"

enum { RELOCATION_UNIT = 64 };

typedef LIST(const Subsegment *) Neighbours;

static int32_t rounded_up(int32_t address, int32_t unit) {
    return (address + unit - 1) / unit * unit;
}

// Returns the address after what follows the in-line words.
static int32_t lay_out_tail(Argus *argus, Subsegment *subsegment, int32_t from, bool commit) {
    if (commit) {
        subsegment->out_of_sequence = (Anchor){true, from};
    }
    int32_t end = from + subsegment->out_of_sequence_words;
    for (size_t i = 0; i < subsegment->groups.count; i++) {
        end = argus_place_masks(argus, subsegment->groups.items[i], end, commit);
    }
    return end;
}

// `from`, or the end of something that lies in the way of `size` words there.
static int32_t past_obstacle(const Subsegment *other, int32_t from, int32_t size) {
    if (other->fixed && from < other->end && from + size > other->low) {
        return other->end;
    }
    int32_t start = other->start.address;
    int32_t end = other->fixed ? start + other->floating_words : other->end;
    return other->start.placed && from < end && from + size > start ? end : from;
}

static int32_t first_fit(const Neighbours *neighbours, int32_t from, int32_t size) {
    for (int32_t tried = -1; tried != from && from < MEMORY_WORDS;) {
        tried = from = rounded_up(from, RELOCATION_UNIT);
        if (size <= BANK_WORDS && from % BANK_WORDS + size > BANK_WORDS) {
            from = rounded_up(from, BANK_WORDS);
        }
        for (size_t i = 0; i < neighbours->count; i++) {
            from = past_obstacle(neighbours->items[i], from, size);
        }
    }
    return from;
}

static void place_fixed(Argus *argus, Subsegment *subsegment) {
    if (subsegment->fixed) {
        subsegment->end = lay_out_tail(argus, subsegment, subsegment->high, true);
    }
}

static void place_floating(Argus *argus, Subsegment *subsegment, const Neighbours *neighbours) {
    int32_t words = subsegment->floating_words;
    int32_t size = subsegment->fixed ? words : lay_out_tail(argus, subsegment, words, false);
    const Subsegment *before = subsegment->before;
    int32_t from = before && before->end > 0 ? before->end : FIRST_LOCATION;
    int32_t start = first_fit(neighbours, from, size);
    subsegment->start = (Anchor){true, start};
    if (!subsegment->fixed) {
        subsegment->end = lay_out_tail(argus, subsegment, start + words, true);
    }
}

void argus_allocate(Argus *argus, ArgusProgram *program) {
    Neighbours neighbours = {0};
    for (unsigned number = 1; number < SUBSEGMENTS; number++) {
        if (program->common[number]) {
            place_fixed(argus, program->common[number]);
            LIST_ADD(&neighbours, program->common[number]);
        }
    }
    size_t commons = neighbours.count;
    for (size_t i = 0; i < program->segments.count; i++) {
        const ArgusSegment *segment = program->segments.items[i];
        for (size_t j = 0; j < segment->own.count; j++) {
            place_fixed(argus, segment->own.items[j]);
            LIST_ADD(&neighbours, segment->own.items[j]);
        }
    }
    for (unsigned number = 1; number < SUBSEGMENTS; number++) {
        if (program->common[number]) {
            place_floating(argus, program->common[number], &neighbours);
        }
    }
    for (size_t i = 0; i < program->segments.count; i++) {
        const ArgusSegment *segment = program->segments.items[i];
        neighbours.count = commons;
        for (size_t j = 0; j < segment->own.count; j++) {
            LIST_ADD(&neighbours, segment->own.items[j]);
        }
        for (size_t j = 0; j < segment->own.count; j++) {
            place_floating(argus, segment->own.items[j], &neighbours);
        }
    }
    free(neighbours.items);
}
