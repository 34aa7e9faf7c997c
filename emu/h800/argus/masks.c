// Masks, their groups and their pools: section X. The field group and the shift group of one number
// share a block that begins on a multiple of 64: F and B masks in card order, then S masks.
#include <ctype.h>

#include "emu/h800/argus/argus.h"

MaskGroup *argus_mask_group(Argus *argus, ArgusSegment *segment, unsigned number) {
    MaskGroup **group = &segment->groups[number];
    if (!*group) {
        *group = segment->program->common_groups[number];
    }
    if (!*group) {
        *group = arena_allocate(argus->arena, sizeof **group);
        (*group)->number = number;
    }
    return *group;
}

bool argus_parse_mask_group(const char *text, char letter, unsigned *number) {
    uint64_t value = 0;
    if (text[0] != letter || text[1] != ',' ||
        !parse_number(text + 2, 10, MASK_GROUPS - 1, &value)) {
        return false;
    }
    *number = (unsigned)value;
    return true;
}

Text argus_numbered_mask_tag(const Statement *statement, const char *number) {
    Text name;
    snprintf(name.text, sizeof name.text, "%.12s;%u", number + strspn(number, "0"),
             statement->expansion);
    return name;
}

static bool has_room(const MaskGroup *group, MaskUse use) {
    unsigned both = group->counts[MASK_BOTH] + (use == MASK_BOTH);
    unsigned field = group->counts[MASK_FIELD] + (use == MASK_FIELD) + both;
    unsigned shift = group->counts[MASK_SHIFT] + (use == MASK_SHIFT);
    return field <= FIELD_MASKS && shift + (both > 0 ? field : 0) <= SHIFT_MASKS;
}

// Only a mask that is loaded with the same segment can be shared.
static Mask *find_in_pool(const MaskGroup *group, const Mask *wanted) {
    for (size_t i = 0; wanted->pooled && i < group->masks.count; i++) {
        Mask *mask = group->masks.items[i];
        if (mask->pooled && mask->value == wanted->value &&
            (mask->use == wanted->use || mask->use == MASK_BOTH) &&
            mask->first->scope->segment == wanted->first->scope->segment) {
            return mask;
        }
    }
    return NULL;
}

// A mask that finds no room is never placed.
static Mask *add_mask(Argus *argus, Mask wanted, Area area) {
    const Statement *statement = wanted.first;
    unsigned number = wanted.use == MASK_SHIFT ? statement->shift_group : statement->field_group;
    MaskGroup *group = wanted.group = argus_mask_group(argus, statement->scope->segment, number);
    Mask *mask = find_in_pool(group, &wanted);
    if (mask) {
        return mask;
    }
    mask = arena_copy(argus->arena, &wanted, sizeof wanted);
    if (has_room(group, mask->use)) {
        group->owner = group->owner ? group->owner : statement->scope;
        group->counts[mask->use]++;
        LIST_ADD(&group->masks, mask);
    } else {
        argus_error(argus, statement, area, "mask group %u is full", number);
    }
    return mask;
}

void argus_designate_mask(Argus *argus, Statement *statement, MaskUse use) {
    Mask wanted = {.use = use, .first = statement};
    if (use == MASK_BOTH && statement->shift_group != statement->field_group) {
        argus_error(argus, statement, AREA_LOCATION,
                    "a B mask needs shift and field groups of the same number");
    }
    if (is_data_constant(statement->kind) &&
        (statement->counter == 'C' || statement->expansion != 0)) {
        Word words[MAX_CARD_WORDS] = {0};
        wanted.pooled = argus_data(argus, statement, words);
        wanted.value = words[0];
    }
    statement->placement = PLACE_MASK;
    statement->mask = add_mask(argus, wanted, AREA_LOCATION);
    statement->location = (Value){&statement->mask->place, 0};
}

static Word ones(unsigned bits) {
    return (UINT64_C(1) << bits) - 1;
}

// "first,count,sign"
static bool mask_of_field(Argus *argus, Statement *statement, char *list, unsigned unit,
                          Word *mask) {
    uint64_t first = 0;
    uint64_t count = 0;
    if (!parse_number(argus_next_item(&list, ','), 10, WORD_BITS, &first) || !list ||
        !parse_number(argus_next_item(&list, ','), 10, WORD_BITS, &count)) {
        return argus_error(argus, statement, AREA_COMMAND,
                           "a mask to be generated is given as first,count or first,count,sign");
    }
    const char *sign = list && *list ? list : "0";
    if (sign[1] || !strchr("01234S", sign[0])) {
        return argus_error(argus, statement, AREA_COMMAND, "the sign of a mask is 0 to 4, or S");
    }
    *mask = sign[0] == 'S' ? SIGN_BITS : UINT64_C(1) << (WORD_BITS - (sign[0] - '0')) & SIGN_BITS;
    if (first == 0 || (count == 0 && *mask == 0) || (first - 1 + count) * unit > WORD_BITS) {
        return argus_error(argus, statement, AREA_COMMAND,
                           "the field of the mask must lie within positions 1 to %u",
                           WORD_BITS / unit);
    }
    *mask |= ones((unsigned)count * unit) << (WORD_BITS - (first - 1 + count) * unit);
    return true;
}

// A shift by characters or digits drops what comes round the end; one by bits keeps all.
static Word mask_of_shift(H800Operation operation, Shift shift) {
    if (shift.unit == BIT_UNIT) {
        return WORD_MASK;
    }
    Word moving = operation == H800_OP_SPE || operation == H800_OP_SPS ? MAGNITUDE_BITS : WORD_MASK;
    Word kept = shift.left ? moving << shift.distance & moving : moving >> shift.distance;
    return kept | (WORD_MASK & ~moving);
}

static bool asks_for_generation(const char *qualifier) {
    return isdigit((unsigned char)qualifier[0]) && strchr(qualifier, ',');
}

void argus_generate_mask(Argus *argus, Statement *statement) {
    const CommandCode *code = statement->code;
    H800Form form = H800_OPERATIONS[code->operation].form;
    if (form != FORM_FIELD && form != FORM_SHIFT) {
        return;
    }
    Text qualifier = argus_qualifier(statement);
    if (*qualifier.text ? !asks_for_generation(qualifier.text) : form == FORM_FIELD) {
        return;
    }
    Mask wanted = {.use = form == FORM_SHIFT ? MASK_SHIFT : MASK_FIELD,
                   .pooled = true,
                   .generated = true,
                   .first = statement};
    Shift shift = {.unit = code->unit};
    if (form == FORM_SHIFT) {
        argus->quiet = true; // a count of bits may be defined later, and is checked then
        bool known = argus_shift(argus, statement, &shift);
        argus->quiet = false;
        if (!known && shift.unit != BIT_UNIT) {
            return;
        }
        wanted.value = mask_of_shift(code->operation, shift);
    }
    if (shift.unit == 0) {
        argus_error(argus, statement, AREA_COMMAND,
                    "to generate a mask, the command code needs A or D after it, as in TXA");
    } else if (!*qualifier.text ||
               mask_of_field(argus, statement, qualifier.text, shift.unit, &wanted.value)) {
        statement->generated_mask = add_mask(argus, wanted, AREA_COMMAND);
    }
}

// Gives the next places to the shift masks, or the others, of the group's owner or of the rest.
static void place_some(Argus *argus, MaskGroup *group, bool owned, bool shift, int32_t *next) {
    for (size_t i = 0; i < group->masks.count; i++) {
        Mask *mask = group->masks.items[i];
        if ((mask->first->scope == group->owner) != owned || (mask->use == MASK_SHIFT) != shift) {
            continue;
        }
        if (shift || *next < group->field_base + FIELD_MASKS) {
            mask->place = (Anchor){true, (*next)++};
        } else {
            argus_error(argus, mask->first, AREA_COMMAND,
                        "field group %u has no room left by the cards that set it up",
                        group->number);
        }
    }
}

int32_t argus_place_masks(Argus *argus, MaskGroup *group, int32_t from, bool commit) {
    int32_t base = (from + SHIFT_MASKS - 1) / SHIFT_MASKS * SHIFT_MASKS;
    int32_t count = (int32_t)group->masks.count;
    bool apart = count > SHIFT_MASKS; // only if there is no B mask
    if (commit) {
        group->shift_base = base;
        group->field_base = apart ? base + SHIFT_MASKS : base;
        int32_t next_shift = base;
        int32_t next_field = group->field_base;
        int32_t *shift_counter = apart ? &next_shift : &next_field;
        place_some(argus, group, true, false, &next_field);
        place_some(argus, group, true, true, shift_counter);
        place_some(argus, group, false, false, &next_field);
        place_some(argus, group, false, true, shift_counter);
    }
    if (count == 0) {
        return from;
    }
    return base + (apart ? SHIFT_MASKS + (int32_t)group->counts[MASK_FIELD] : count);
}

static void check_reach(Argus *argus, const Statement *statement, const Mask *mask, bool shifts) {
    unsigned number = shifts ? statement->shift_group : statement->field_group;
    const MaskGroup *group = mask->group;
    int32_t distance = mask->place.address - (shifts ? group->shift_base : group->field_base);
    if (group->number != number) {
        argus_warning(argus, statement, AREA_COMMAND,
                      "the mask is in group %u, but MASKGRP has chosen group %u", group->number,
                      number);
    } else if (distance < 0 || distance >= (shifts ? SHIFT_MASKS : FIELD_MASKS)) {
        argus_warning(argus, statement, AREA_COMMAND,
                      "the mask is for %s instructions, and lies outside the %s group",
                      shifts ? "field" : "shift", shifts ? "shift" : "field");
    }
}

bool argus_mask_number(Argus *argus, Statement *statement, unsigned *number) {
    bool shifts = H800_OPERATIONS[statement->code->operation].form == FORM_SHIFT;
    Text name = argus_qualifier(statement);
    Value place = {0};
    if (statement->generated_mask) {
        place.anchor = &statement->generated_mask->place;
    } else if (!*name.text || asks_for_generation(name.text)) {
        return !asm_card_has_error(statement->card) &&
               argus_error(argus, statement, AREA_B,
                           "the count must be known by this card, for the mask to be generated");
    } else if (!name.text[strspn(name.text, "0123456789")]) {
        const Mask *mask =
            argus_mask_named(statement, argus_numbered_mask_tag(statement, name.text).text);
        if (!mask) {
            return argus_error(argus, statement, AREA_COMMAND,
                               "a number names a mask only in the macro routine that defines it");
        }
        place.anchor = &mask->place;
    } else if (!argus_value(argus, statement, AREA_COMMAND, name.text, &place)) {
        return false;
    }
    if (place.anchor && !place.anchor->placed) { // its group was full
        statement->spoiled = true;
        return false;
    }
    const Mask *named = argus_mask_named(statement, name.text);
    if (named) {
        check_reach(argus, statement, named, shifts);
    }
    *number = (unsigned)value_of(place) % (shifts ? SHIFT_MASKS : FIELD_MASKS);
    return true;
}
