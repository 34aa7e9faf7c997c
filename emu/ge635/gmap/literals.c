// Literals and their pools. One that may hold symbols, =V or =M, has a place of its own, and gets
// its value in the second pass.
#include "emu/ge635/gmap/gmap.h"
#include "formats/base/bytes.h"

enum { BASE_BITS = 14, LONGEST_HOLLERITH = 53, DEEPEST_LITERAL = 8 };

// A pool's unit holds a word's relocation above its value.
static uint64_t unit_of(GeRelocatable word) {
    return word.value | ((uint64_t)word.upper << BASE_BITS | word.lower) << GE_WORD_BITS;
}

static GeRelocatable word_of(uint64_t unit) {
    return (GeRelocatable){unit & GE_WORD_MASK, (GeBase)(unit >> (GE_WORD_BITS + BASE_BITS)),
                           (unit >> GE_WORD_BITS) % (1U << BASE_BITS)};
}

typedef struct {
    GmapWords words;
    bool is_constant;
    bool is_left_justified; // so DU and DL take its upper half
} Item;

static void scan_instruction(Gmap *g, Item *item) {
    const char *where = g->at;
    const GmapOperation *operation = gmap_find_operation(g, gmap_scan_name(g).text);
    GeRelocatable word = {0};
    if (!operation || operation->first != gmap_instruction) {
        gmap_refuse_item(g, where, "=M takes an instruction");
    } else if (g->literal_depth == DEEPEST_LITERAL) {
        gmap_refuse_item(g, where, "=M literals are nested more than 8 deep");
    } else {
        gmap_accept(g, ' ');
        g->literal_depth++;
        word = gmap_instruction_word(g, operation);
        g->literal_depth--;
    }
    LIST_ADD(&item->words, word);
}

// A count, a type and so many characters. The later GMAP takes a word's worth if there is no count.
static bool scan_characters(Gmap *g, Item *item) {
    const char *at = g->at;
    uint64_t count = *at == 'H' ? GE_WORD_CHARACTERS : 4;
    if ((!scan_number(&at, 10, &count) && !g->later) || !*at ||
        !strchr(g->later ? "HAU" : "H", *at)) {
        return false;
    }
    if (count < 1 || count > LONGEST_HOLLERITH) {
        gmap_error(g, 'C', g->at, "a Hollerith literal has 1 to %d characters", LONGEST_HOLLERITH);
        count = 1;
    }
    g->at = at + 1;
    gmap_characters(g, count, *at, &item->words);
    item->is_left_justified = true;
    item->is_constant = !g->later || item->words.count <= 2;
    return true;
}

static void scan_item(Gmap *g, Item *item) {
    item->is_constant = *g->at != 'V' && *g->at != 'M';
    if (gmap_accept(g, 'V')) {
        gmap_bit_fields(g, &item->words);
    } else if (gmap_accept(g, 'M')) {
        scan_instruction(g, item);
    } else if (gmap_accept(g, 'O')) {
        LIST_ADD(&item->words, (GeRelocatable){.value = gmap_octal(g)});
    } else if (!scan_characters(g, item)) {
        if (gmap_at_subfield_end(g)) {
            gmap_error(g, 'C', g->at, "the literal has no value");
        }
        GmapNumber number = gmap_decimal(g);
        item->is_left_justified = number.floating;
        for (size_t i = 0; i < number.count; i++) {
            LIST_ADD(&item->words, (GeRelocatable){.value = number.words[i]});
        }
    }
}

// Pairs come first, so that all of them are even. The later GMAP keeps its constants in order, and
// has the rest after them.
static LiteralPool *part_for(Gmap *g, const Item *item) {
    bool comes_first = g->later ? item->is_constant : item->words.count == 2;
    return &g->literals[comes_first ? 0 : 1];
}

static GmapValue pooled(Gmap *g, const Item *item) {
    size_t count = item->words.count;
    uint64_t *units = arena_allocate(&g->arena, count * sizeof *units);
    for (size_t i = 0; i < count; i++) {
        units[i] = unit_of(item->words.items[i]);
    }
    if (!g->second_pass) {
        Literal *literal = literal_add(part_for(g, item), units, count, item->is_constant,
                                       g->statement->line.card);
        LIST_ADD(&g->literal_uses, (GmapLiteralUse){literal, g->pools.count});
        return (GmapValue){0};
    }
    // An operation redefined between the passes can change what an =M holds.
    if (g->literal_use == g->literal_uses.count ||
        g->literal_uses.items[g->literal_use].literal->count != count) {
        gmap_error(g, 'P', NULL, "the literal is not what it was in the first pass");
        return (GmapValue){0};
    }
    GmapLiteralUse use = g->literal_uses.items[g->literal_use++];
    use.literal->units = units;
    GmapValue origin = g->pools.items[use.pool].origin;
    return (GmapValue){origin.number + use.literal->address, origin.region};
}

// The region that has a base, for the half of a word that is already relocated.
static uint32_t region_of(const Gmap *g, GeBase base) {
    uint32_t region = GMAP_NO_REGION;
    while (g->regions.items[region].base != base) {
        region++;
    }
    return region;
}

static bool direct_tag_follows(const Gmap *g) {
    return (strncmp(g->at, ",DU", 3) == 0 || strncmp(g->at, ",DL", 3) == 0) &&
           strchr(" (", g->at[3]);
}

GmapValue gmap_operand(Gmap *g) {
    if (!gmap_accept(g, '=')) {
        return gmap_expression(g);
    }
    Item item = {0};
    scan_item(g, &item);
    GmapValue value = {0};
    if (item.words.count > 0 && direct_tag_follows(g)) {
        GeRelocatable word = item.words.items[0];
        value = item.is_left_justified
                    ? (GmapValue){.number = ge_upper(word.value)}
                    : (GmapValue){ge_lower(word.value), region_of(g, word.lower)};
    } else {
        value = pooled(g, &item);
    }
    free(item.words.items);
    return value;
}

// A literal that has to be even may have a hole before it.
static void emit(Gmap *g, const GmapPool *pool) {
    gmap_align(g, pool->has_pair ? 'E' : ' ');
    uint32_t words = 0;
    for (size_t i = 0; i < pool->count; i++) {
        const Literal *literal = pool->literals[i];
        if (literal->address > words) {
            gmap_emit(g, (GeRelocatable){0}, GMAP_AS_DATA, WORD_DATA);
        }
        for (size_t j = 0; j < literal->count; j++) {
            gmap_emit(g, word_of(literal->units[j]), GMAP_AS_DATA, WORD_DATA);
        }
        words = literal->address + (uint32_t)literal->count;
    }
}

void gmap_lay_pool(Gmap *g) {
    size_t count = g->literals[0].pending.count + g->literals[1].pending.count;
    if (g->pools.count == GMAP_MOST_POOLS && g->last_region == 0) {
        gmap_give_up(g, "a program may have at most %d LIT cards", GMAP_MOST_POOLS);
    }
    GmapPool pool = {.literals = arena_allocate(&g->arena, (count + 1) * sizeof(Literal *))};
    uint32_t words = 0;
    for (size_t part = 0; part < COUNT_OF(g->literals); part++) {
        for (size_t i = 0; i < g->literals[part].pending.count; i++) {
            Literal *literal = g->literals[part].pending.items[i];
            bool is_pair = part == 0 && literal->count == 2;
            pool.has_pair |= is_pair;
            pool.literals[pool.count++] = literal;
            literal->address = words + (is_pair && words % 2 != 0);
            words = literal->address + (uint32_t)literal->count;
        }
        literals_restart(&g->literals[part]);
    }
    emit(g, &pool);
    pool.origin = gmap_region(g)->shown;
    pool.origin.number -= words;
    LIST_ADD(&g->pools, pool);
}

void gmap_emit_pool(Gmap *g) {
    emit(g, &g->pools.items[g->pools_emitted++]);
}
