// Chooses a treatment for each instruction. An instruction is translated only while its characters
// stay as they are, and goes directly only if it provably keeps off every position that the
// translation relies on. Those positions are guarded when the program runs, against all other
// stores.
#include "emu/liberator/stores.h"

enum { LONGEST_PROOF = 256, BOTH_ADDRESSES = REGISTER_A | REGISTER_B };

static Overlay *overlay_of(const Conversion *conversion, const Item *item) {
    return conversion->overlays.items[item->overlay];
}

static bool touches(const OverlaySet *sets, const Item *item, int first, int last) {
    for (int at = first; at <= last; at++) {
        if (sets[at] & item->life) {
            return true;
        }
    }
    return false;
}

// An instruction lives until an overlay is loaded over any of it, or over the word mark after it.
static void find_life(Conversion *conversion, Item *item, const OverlaySet *loaded) {
    const uint8_t *own = overlay_of(conversion, item)->storage;
    unsigned end = item->place + item->instruction.length;
    for (size_t i = item->overlay; i < conversion->overlays.count; i++) {
        Overlay *overlay = conversion->overlays.items[i];
        bool whole = !((overlay->storage[end] ^ own[end]) & IBM_MARK);
        for (unsigned at = item->place; at < end; at++) {
            whole &= !overlay->instruction_at[at] && (i == item->overlay || !(loaded[at] >> i & 1));
        }
        if (!whole) {
            return;
        }
        item->life |= UINT64_C(1) << i;
        for (unsigned at = item->place; at < end; at++) {
            overlay->instruction_at[at] = item;
        }
    }
}

// Of two that are loaded at one place the later counts.
static void decode_all(Conversion *conversion) {
    OverlaySet *loaded = allocate(IBM_STORAGE, sizeof *loaded);
    for (size_t i = 0; i < conversion->items.count; i++) {
        const Item *item = conversion->items.items[i];
        for (unsigned at = 0; item->kind >= ITEM_AREA && at < item->length; at++) {
            bool loads = item->kind != ITEM_AREA || item->marks[at];
            loaded[item->place + at] |= (uint64_t)loads << item->overlay;
        }
    }
    for (size_t i = conversion->items.count; i-- > 0;) {
        Item *item = conversion->items.items[i];
        if (item->kind == ITEM_INSTRUCTION &&
            ibm_decode(overlay_of(conversion, item)->storage, item->place, &item->instruction)) {
            find_life(conversion, item, loaded);
        }
    }
    free(loaded);
}

static Item *link_to(const Conversion *conversion, const Item *from, int place) {
    Item *to = place < 0 ? NULL : overlay_of(conversion, from)->instruction_at[place];
    return to && (int)to->place == place && !(from->life & ~to->life) ? to : NULL;
}

static void set_flag(Item *item, Flag flag, bool is_so) {
    item->flags |= (unsigned)is_so << flag;
}

static void interpret(Item *item, Flag why) {
    item->treatment = INTERPRETED;
    set_flag(item, why, true);
}

static bool is_changed(const Item *item) {
    return item->flags >> FLAG_CHANGED & 1;
}

static void fix_text(Conversion *conversion, const Stores *stores, Item *item) {
    int first = (int)item->place;
    int end = first + (int)item->instruction.length;
    if (!item->life || !item->instruction.is_marked || first <= IBM_READ_END + 1 ||
        touches(stores->changed, item, first, end - 1) ||
        touches(stores->unmarked, item, first, end)) {
        interpret(item, FLAG_CHANGED);
        return;
    }
    for (int at = first; at < end; at++) {
        conversion->fixed_text[at] |= item->life;
        conversion->fixed_mark[at] |= item->life;
    }
}

// An overlay inherits storage as the one before it left it, so the mark is guarded from the start.
static void fix_mark(Conversion *conversion, int place) {
    for (size_t i = 0; i < conversion->overlays.count; i++) {
        if (conversion->overlays.items[i]->storage[place] & IBM_MARK) {
            conversion->fixed_mark[place] |= UINT64_C(1) << i;
        }
    }
}

// The registers.

unsigned item_needs_next(const Item *item) {
    return ibm_always_branches(&item->instruction) ? 0
           : item->next                            ? item->next->needs
                                                   : BOTH_ADDRESSES;
}

unsigned item_needs_at_target(const Item *item) {
    return !ibm_may_branch(&item->instruction) ? 0
           : item->target                      ? item->target->needs
                                               : BOTH_ADDRESSES;
}

static unsigned needs_of(const Item *item) {
    const IbmInstruction *instruction = &item->instruction;
    unsigned later = item_needs_next(item);
    if (is_changed(item)) {
        return BOTH_ADDRESSES | (instruction->length == 1 ? REGISTER_D : 0);
    }
    if (instruction->length > 1) {
        return instruction->length > 4           ? 0
               : instruction->code == 'Q'        ? REGISTER_A
               : ibm_code_is(instruction, "MLH") ? REGISTER_B
                                                 : 0;
    }
    return ibm_code_is(instruction, "N.89")      ? later
           : ibm_code_is(instruction, "1234567") ? later & ~(unsigned)REGISTER_B
           : ibm_code_is(instruction, "BVWFK")   ? BOTH_ADDRESSES | REGISTER_D
                                                 : BOTH_ADDRESSES | (later & REGISTER_D);
}

// Needs pass only backward through storage, so one sweep of each overlay finds them. An instruction
// links only to one that lives as long, which an earlier or the same overlay has loaded.
static void find_needs(const Conversion *conversion) {
    for (size_t i = 0; i < conversion->overlays.count; i++) {
        for (unsigned at = IBM_STORAGE; at-- > 0;) {
            Item *item = conversion->overlays.items[i]->instruction_at[at];
            if (item && item->place == at && item->overlay == i) {
                item->needs = needs_of(item);
            }
        }
    }
}

// The forms that have a translation.

static bool has_usual_length(const IbmInstruction *instruction) {
    unsigned length = instruction->length;
    if (instruction->device[0]) {
        return length == (instruction->code == 'U' ? 5 : 8);
    }
    switch (instruction->code) {
    case 'N':
    case '.':
    case '8':
    case '9': return true;
    case 'B': return length == 4 || length == 5 || length == 8;
    case 'V':
    case 'W': return length == 8;
    case 'F':
    case 'K': return length == 2 || length == 5;
    case '/': return length == 1 || length == 4;
    case 'C': return length == 4 || length >= 7;
    default: break;
    }
    return length == 1 || length == 4 ||
           (ibm_code_is(instruction, "1234567") ? length == 2 || length == 5 : length >= 7);
}

static bool is_invalid(const IbmInstruction *instruction) {
    bool shows_addresses =
        ibm_code_is(instruction, "N89") || (instruction->code == '.' && instruction->length != 4);
    bool has_a = instruction->length >= 4 && !instruction->device[0];
    bool has_b = instruction->length >= 7 && !ibm_code_is(instruction, "QH1234567FK");
    return !ibm_code_is_valid(instruction) ||
           (instruction->code == 'U' && !instruction->device[0]) ||
           (!shows_addresses && ((has_a && instruction->a.place == IBM_NO_ADDRESS) ||
                                 (has_b && instruction->b.place == IBM_NO_ADDRESS)));
}

// Whether what follows needs something of it that only the interpreter keeps.
static bool leaves_too_little(const Item *item) {
    const IbmInstruction *instruction = &item->instruction;
    unsigned next = item_needs_next(item);
    return ((next | item_needs_at_target(item)) & REGISTER_D) ||
           (next && instruction->length > 1 && ibm_code_is(instruction, "N.89FK1234567")) ||
           (instruction->length >= 7 && ibm_code_is(instruction, "QH") &&
            instruction->b.place == IBM_NO_ADDRESS);
}

static void flag_equipment(Item *item) {
    const IbmInstruction *instruction = &item->instruction;
    bool has_d = ibm_has_d(instruction);
    uint8_t d = (uint8_t)ibm_character(instruction->d);
    bool other_channel = (d & IBM_DIGIT) > 1 && (d & IBM_DIGIT) <= 12 &&
                         ((d & IBM_ZONE) == 0 || (d & IBM_ZONE) == IBM_PLUS);
    set_flag(
        item, FLAG_CARRIAGE,
        (instruction->code == 'F' && has_d && other_channel) ||
            (instruction->code == 'B' && instruction->length == 5 && strchr("9@", instruction->d)));
    set_flag(item, FLAG_STACKER,
             instruction->code == 'K' && has_d && strchr("1248", instruction->d));
    if (ibm_lacking_equipment(instruction)) {
        interpret(item, FLAG_REFUSED);
    }
}

// Proofs.

// The most positions that the field at `end` can have, by a word mark that is then guarded. 0 if
// there is no such mark within `most`.
static int prove_length(Conversion *conversion, const Stores *stores, const Item *item, int end,
                        int most) {
    for (int length = 1; length <= most && length <= LONGEST_PROOF; length++) {
        int at = end - length + 1;
        bool lasts = !stores->unmarked[at];
        for (size_t i = 0; i < conversion->overlays.count && lasts; i++) {
            lasts =
                !(item->life >> i & 1) || (conversion->overlays.items[i]->storage[at] & IBM_MARK);
        }
        if (lasts) {
            fix_mark(conversion, at);
            return length;
        }
    }
    return 0;
}

// The positions that a direct translation could store into, up to B; 0 if there is none that works
// alike and stays within storage.
static int prove_reach(Conversion *conversion, const Stores *stores, const Item *item, int a,
                       int b) {
    int most = a < b ? a : b;
    int length = 0;
    switch (item->instruction.code) {
    case 'M':
        return prove_length(conversion, stores, item, a, most) ||
               prove_length(conversion, stores, item, b, most);
    case 'L': return prove_length(conversion, stores, item, a, a > b && a - b < b ? a - b : most);
    case '?':
    case '!': return prove_length(conversion, stores, item, b, most) > 0;
    case '/': length = b % 100 + 1; break;
    case 'D':
    case 'Y':
    case ',':
    case ')': length = most > 0; break;
    default: break;
    }
    return length;
}

// Testing Z or K turns it off, and no card is the last while overlays remain.
static bool tests_alike(const Item *item, bool has_overlays) {
    const IbmInstruction *instruction = &item->instruction;
    if (!item->target || item->target->treatment == INTERPRETED || item->target->needs ||
        item_needs_next(item)) {
        return false;
    }
    return instruction->length == 5
               ? !strchr(has_overlays ? "ZKA" : "ZK", instruction->d)
               : instruction->code != 'W' && !instruction->b.index && instruction->b.place > 0;
}

static int b_of(const IbmInstruction *instruction) {
    return instruction->length == 4 ? instruction->a.place : instruction->b.place;
}

// Returns the reach of a direct store, which is yet to be checked against the guards; or 0.
static int choose(Conversion *conversion, const Stores *stores, Item *item) {
    const IbmInstruction *instruction = &item->instruction;
    bool computed =
        ibm_may_branch(instruction) && (!item->target || item->target->treatment == INTERPRETED);
    set_flag(item, FLAG_COMPUTED, computed);
    bool plain_branch = !computed && !(item_needs_at_target(item) & REGISTER_A);
    int reach = 0;
    bool direct = false;
    if (ibm_code_is(instruction, "N.89K") ||
        (instruction->code == 'B' && instruction->length == 4)) {
        direct = !ibm_always_branches(instruction) || plain_branch;
    } else if (ibm_code_is(instruction, "BVW")) {
        direct = tests_alike(item, conversion->overlays.count > 1);
    } else if (instruction->length > 1 && !item->needs && !item_needs_next(item) &&
               !instruction->device[0] && !instruction->a.index && !instruction->b.index) {
        reach = prove_reach(conversion, stores, item, instruction->a.place, b_of(instruction));
        direct = reach > 0;
    }
    item->treatment = direct ? DIRECT : TRAPPED;
    return reach;
}

static bool meets_guard(const Conversion *conversion, const Item *item, int reach) {
    int a = item->instruction.a.place;
    int b = b_of(&item->instruction);
    const OverlaySet *text = conversion->fixed_text;
    const OverlaySet *mark = conversion->fixed_mark;
    switch (item->instruction.code) {
    case ',': return touches(text, item, a, a) || touches(text, item, b, b);
    case ')': return touches(mark, item, a, a) || touches(mark, item, b, b);
    case '/': return touches(mark, item, b - reach + 1, b);
    case 'L': return touches(text, item, b - reach + 1, b) || touches(mark, item, b - reach + 2, b);
    default: return touches(text, item, b, b);
    }
}

// The passes.

static void link(Conversion *conversion, const Stores *stores, Item *item) {
    const IbmInstruction *instruction = &item->instruction;
    fix_text(conversion, stores, item);
    if (!item->life) {
        return;
    }
    unsigned end = item->place + instruction->length;
    item->next = link_to(conversion, item, (int)end);
    if (ibm_may_branch(instruction) && !instruction->a.index) {
        item->target = link_to(conversion, item, instruction->a.place);
    }
    if (!is_changed(item)) {
        fix_mark(conversion, (int)end);
    }
    flag_equipment(item);
}

static void sift(Item *item) {
    if (item->treatment == INTERPRETED) {
        return;
    }
    if (is_invalid(&item->instruction)) {
        interpret(item, FLAG_INVALID);
    } else if (!has_usual_length(&item->instruction) || leaves_too_little(item)) {
        interpret(item, FLAG_IRREGULAR);
    }
}

// The interpreter goes on until it meets an entry, so there is one wherever it is likely to come.
static void mark_entries(const Conversion *conversion, const Item *item) {
    const IbmInstruction *instruction = &item->instruction;
    Item *const *instruction_at = overlay_of(conversion, item)->instruction_at;
    Item *after = instruction_at[item->place + instruction->length];
    Item *named = instruction->a.place < 0 ? NULL : instruction_at[instruction->a.place];
    if (after && (item->treatment == INTERPRETED || ibm_always_branches(instruction) ||
                  !item->next || item_needs_at_target(item))) {
        after->is_entry = true;
    }
    if (named && (ibm_may_branch(instruction) || instruction->code == 'N') &&
        item->treatment != DIRECT) {
        named->is_entry = true;
    }
}

void conversion_plan(Conversion *conversion) {
    decode_all(conversion);
    Stores *stores = stores_guess(conversion);
    LIST(Item *) all = {0};
    for (size_t i = 0; i < conversion->items.count; i++) {
        if (conversion->items.items[i]->kind == ITEM_INSTRUCTION) {
            LIST_ADD(&all, conversion->items.items[i]);
            link(conversion, stores, conversion->items.items[i]);
        }
    }
    find_needs(conversion);
    for (size_t i = 0; i < all.count; i++) {
        sift(all.items[i]);
    }
    int *reaches = allocate(all.count, sizeof *reaches);
    for (size_t i = 0; i < all.count; i++) {
        if (all.items[i]->treatment != INTERPRETED) {
            reaches[i] = choose(conversion, stores, all.items[i]);
        }
    }
    for (size_t i = 0; i < all.count; i++) {
        if (reaches[i] && meets_guard(conversion, all.items[i], reaches[i])) {
            all.items[i]->treatment = TRAPPED;
        }
        if (all.items[i]->life) {
            mark_entries(conversion, all.items[i]);
        }
    }
    for (size_t i = 0; i < conversion->overlays.count; i++) {
        const Overlay *overlay = conversion->overlays.items[i];
        if (overlay->instruction_at[overlay->start]) {
            overlay->instruction_at[overlay->start]->is_entry = true;
        }
    }
    free(reaches);
    free(all.items);
    free(stores);
}
