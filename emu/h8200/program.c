#include "emu/h8200/program.h"

#include "emu/object/image.h"

#define PROPERTY_PROCESSOR "processor"

void h8200_join_programs(Object *characters, Object *words) {
    size_t first = characters->segments.count;
    object_append(characters, words);
    for (size_t i = first; i < characters->segments.count; i++) {
        Segment *segment = characters->segments.items[i];
        segment->properties.count--; // it is not PROPERTY_APPENDED, once the two are parted
        object_add_property(characters, &segment->properties, PROPERTY_PROCESSOR, "word");
        segment->start += segment->has_start ? FIRST_WORD_ADDRESS : 0;
        for (size_t j = 0; j < segment->words.count; j++) {
            segment->words.items[j].address += FIRST_WORD_ADDRESS;
        }
        for (size_t j = 0; j < segment->symbols.count; j++) {
            segment->symbols.items[j].address += FIRST_WORD_ADDRESS;
        }
    }
}

// The side's loader has no use for tags.
static Segment *own_copy(const Segment *segment, SideId side) {
    Segment *copy = allocate(1, sizeof *copy);
    *copy = (Segment){.program = segment->program,
                      .name = segment->name,
                      .has_start = segment->has_start,
                      .start = segment->start % FIRST_WORD_ADDRESS};
    for (size_t i = 0; i < segment->properties.count; i++) {
        LIST_ADD(&copy->properties, segment->properties.items[i]);
    }
    for (size_t i = 0; i < segment->words.count; i++) {
        ObjectWord word = segment->words.items[i];
        word.address -= whole_address(side, 0);
        LIST_ADD(&copy->words, word);
    }
    return copy;
}

static bool keeps_to_its_blocks(const Object *whole, const Segment *segment, Diag *diag) {
    enum { SIZE = CHARACTER_PROGRAM_WORDS * CHARACTERS_PER_WORD };
    for (size_t i = 0; i < segment->words.count; i++) {
        const ObjectWord *word = &segment->words.items[i];
        if (word->address >= SIZE) {
            diag_trouble(diag,
                         word->card ? object_card_place(whole, word->card) : at_file(whole->origin),
                         "beside a word program, the character program must lie below %d; this is "
                         "loaded at %u",
                         SIZE, word->address);
            return false;
        }
    }
    return true;
}

bool h8200_part_programs(const Object *whole, Side sides[SIDES], Diag *diag) {
    for (SideId side = 0; side < SIDES; side++) {
        sides[side].program = (Object){.model = whole->model,
                                       .origin = whole->origin,
                                       .properties = whole->properties,
                                       .cards = whole->cards};
    }
    for (size_t i = 0; i < whole->segments.count; i++) {
        const Segment *segment = whole->segments.items[i];
        if (property_text(&segment->properties, PROPERTY_IMAGE)) {
            continue; // the executor loads it
        }
        SideId side =
            property_text(&segment->properties, PROPERTY_PROCESSOR) ? WORD_SIDE : CHARACTER_SIDE;
        if (side == CHARACTER_SIDE && !keeps_to_its_blocks(whole, segment, diag)) {
            return false;
        }
        LIST_ADD(&sides[side].program.segments, own_copy(segment, side));
    }
    return true;
}

void h8200_free_part(Object *part) {
    for (size_t i = 0; i < part->segments.count; i++) {
        segment_free(part->segments.items[i]);
        free(part->segments.items[i]);
    }
    free(part->segments.items);
}
