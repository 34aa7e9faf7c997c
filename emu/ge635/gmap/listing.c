// A line has the flags in positions 1-6, the location in 8-13, the word in 15-28, its relocation in
// 30-32, the alter number in 34-39 and the card in 41-120. Only a source card has an alter number,
// and that is how list2deck knows one.
#include "emu/ge635/gmap/listing.h"

#include <inttypes.h>

#include "formats/base/stable_sort.h"

enum { FLAG_POSITIONS = 6, CARD_POSITION = 40, USES_IN_A_LINE = 16 };

static const char TITLE[] = "GE-625/635 GMAP";
static const char NOT_ALTERABLE[] = "     -"; // a control card, or a remark of the listing's own

typedef struct {
    char flags[sizeof GMAP_FLAGS], location[12], word[24], relocation[4], alter[12];
} Margin;

static void put_line(Assembly *assembly, const Margin *margin, const char *text) {
    listing_line(assembly, "%-6.6s %6s %-14s %3s %6s %s", margin->flags, margin->location,
                 margin->word, margin->relocation, margin->alter, text);
}

static void put_unnumbered(Assembly *assembly, const char *text) {
    listing_line(assembly, "%*s%s %s", GMAP_ALTER_POSITION, "", NOT_ALTERABLE, text);
}

void gmap_set_heading(Assembly *assembly, const char *title, const char *subtitle) {
    char *first = format_string("%-*s%s", CARD_POSITION, TITLE, title);
    char *second =
        format_string("%-*s%s", CARD_POSITION, "FLAGS  PLACE  WORD           REL  ALTER", subtitle);
    listing_heading(assembly, first, second);
    free(first);
    free(second);
}

void gmap_list_control_card(Assembly *assembly, const SourceCard *card) {
    put_unnumbered(assembly, card->text);
}

static bool is_listed(const Gmap *g) {
    return g->options->listed && g->assembly->listing;
}

void gmap_eject(Gmap *g) {
    if (is_listed(g) && gmap_is_on(g, GMAP_LIST)) {
        listing_new_page(g->assembly);
    }
}

void gmap_title(Gmap *g) {
    bool is_subtitle = g->statement->operation->variant;
    g->title = is_subtitle ? g->title : g->at;
    if (is_listed(g)) {
        gmap_set_heading(g->assembly, g->title, is_subtitle ? g->at : "");
    }
    gmap_eject(g);
}

static void list_entries(Gmap *g, const char *heading, const GeEntry *entries, size_t count,
                         GeEntryKind least, GeEntryKind most) {
    for (size_t i = 0; i < count; i++) {
        if (entries[i].kind < least || entries[i].kind > most) {
            continue;
        }
        if (heading) {
            listing_line(g->assembly, "%s", heading);
            heading = NULL;
        }
        if (least < GE_REFERENCE) {
            listing_line(g->assembly, "%8s%-6s  %06" PRIo32, "", entries[i].name, entries[i].value);
        } else if (least == GE_REFERENCE) {
            listing_line(g->assembly, "%6zu  %s", i + 1, entries[i].name);
        } else {
            listing_line(g->assembly, "%6zu  %-6s  %06" PRIo32, i + 1, entries[i].name,
                         entries[i].value);
        }
    }
}

void gmap_list_preface(Gmap *g) {
    const GeModule *module = g->module;
    if (!is_listed(g) || module->absolute) {
        return;
    }
    const GeEntry *definitions = module->definitions.items;
    const GeEntry *externals = module->externals.items;
    listing_line(g->assembly, "PREFACE");
    listing_line(g->assembly, "PROGRAM LENGTH  %06" PRIo32, module->length);
    listing_line(g->assembly, "BLANK COMMON    %06" PRIo32, module->blank_common);
    list_entries(g, "PRIMARY SYMDEF", definitions, module->definitions.count, GE_PRIMARY,
                 GE_PRIMARY);
    list_entries(g, "SECONDARY SYMDEF", definitions, module->definitions.count, GE_SECONDARY,
                 GE_SECONDARY);
    list_entries(g, "LABELED COMMON", externals, module->externals.count, GE_COMMON,
                 GE_DEBUG_COMMON);
    list_entries(g, "SYMREF", externals, module->externals.count, GE_REFERENCE, GE_REFERENCE);
    listing_line(g->assembly, "%s", "");
}

static void show_word(const Gmap *g, const GmapListed *listed, Margin *margin) {
    static const char *const PICTURES[] = {
        [GMAP_AS_COMMAND] = "xx xxxx xxxxxx", [GMAP_AS_DATA] = "xxxxxxxxxxxx",
        [GMAP_AS_HALVES] = "xxxxxx xxxxxx",   [GMAP_AS_INSTRUCTION] = "xxxxxx xxxx xx",
        [GMAP_AS_DCW] = "xxxxxx xx xxxx",
    };
    const char *picture = PICTURES[listed->format];
    unsigned shift = GE_WORD_BITS;
    for (size_t i = 0; picture[i]; i++) {
        shift -= picture[i] == 'x' ? 3 : 0;
        margin->word[i] = (char)(picture[i] == 'x' ? '0' + (listed->word.value >> shift & 7) : ' ');
    }
    snprintf(margin->location, sizeof margin->location, "%06" PRIo32, listed->address);
    if (!g->module->absolute) {
        margin->relocation[0] = '0';
        margin->relocation[1] = (char)('0' + ge_relocation_code(listed->word.upper));
        margin->relocation[2] = (char)('0' + ge_relocation_code(listed->word.lower));
    }
}

static void list_words(const Gmap *g, size_t begin, size_t end) {
    for (size_t i = begin; i < end && gmap_is_on(g, GMAP_DETAIL); i++) {
        Margin margin = {0};
        show_word(g, &g->listed.items[i], &margin);
        put_line(g->assembly, &margin, "");
    }
}

// The LIST card that ends the listing, or begins it again, is itself shown.
static bool is_wanted(Gmap *g) {
    const GmapStatement *statement = g->statement;
    const GmapLine *line = &statement->line;
    bool listing = (statement->switches | g->switches) >> GMAP_LIST & 1;
    if (statement->flags || (line->card->messages && !line->repeated)) {
        return true;
    }
    if (!listing && !line->generated && g->first_unlisted == 0) {
        g->first_unlisted = line->alter;
    }
    bool controls = statement->operation && (statement->operation->traits & GMAP_CONTROLS_LISTING);
    GmapSwitch shows_it = line->repeated ? GMAP_DETAIL : line->generated ? GMAP_PMC : GMAP_LIST;
    return listing && (!controls || gmap_is_on(g, GMAP_PCC)) &&
           (!line->generated || gmap_is_on(g, shows_it) || g->statement->region == g->last_region);
}

// A deck recovered from the listing will have this remark where cards are missing.
static void list_omission(Gmap *g, uint32_t next_alter) {
    if (g->first_unlisted != 0 && next_alter > g->first_unlisted) {
        char *remark = format_string("* CARDS %" PRIu32 " TO %" PRIu32 " ARE NOT LISTED",
                                     g->first_unlisted, next_alter - 1);
        put_unnumbered(g->assembly, remark);
        free(remark);
        g->first_unlisted = 0;
    }
}

static void list_card(Gmap *g, const GmapStatement *statement, Margin *margin) {
    for (size_t i = 0, count = 0; GMAP_FLAGS[i]; i++) {
        if (statement->flags >> i & 1) {
            margin->flags[count++] = GMAP_FLAGS[i];
        }
    }
    if (!statement->line.generated) {
        list_omission(g, statement->line.alter);
        snprintf(margin->alter, sizeof margin->alter, "%05" PRIu32,
                 statement->line.alter % 1000000);
    }
    put_line(g->assembly, margin, statement->line.card->text);
    if (!statement->line.repeated) {
        listing_messages(g->assembly, statement->line.card);
    }
}

void gmap_list_statement(Gmap *g) {
    if (!is_listed(g) || !is_wanted(g)) {
        return;
    }
    size_t first = 0;
    while (first < g->listed.count && g->listed.items[first].is_filler) {
        first++;
    }
    list_words(g, 0, first);
    Margin margin = {0};
    if (first < g->listed.count) {
        show_word(g, &g->listed.items[first], &margin);
    } else if (g->statement->has_value) {
        snprintf(margin.location, sizeof margin.location, "%06" PRIo32,
                 gmap_address(g, g->statement->value).offset);
    }
    list_card(g, g->statement, &margin);
    list_words(g, first + 1, g->listed.count);
}

void gmap_list_unfinished(Gmap *g) {
    for (size_t i = 0; is_listed(g) && i < g->statements.count; i++) {
        const GmapStatement *statement = g->statements.items[i];
        if (!statement->line.generated || statement->flags) {
            list_card(g, statement, &(Margin){0});
        }
    }
    for (size_t i = g->cards_taken; is_listed(g) && i < g->deck->count; i++) {
        GmapStatement unread = {.line = {g->deck->items[i], (uint32_t)i + 1, false, false}};
        list_card(g, &unread, &(Margin){0});
    }
}

static int by_line(const void *left, const void *right) {
    uint64_t a = ((const Mention *)left)->line;
    uint64_t b = ((const Mention *)right)->line;
    return (a > b) - (a < b);
}

// The first alter number is that of the definition.
static void list_symbol(Gmap *g, const GmapSymbol *symbol, Mentions uses) {
    const Symbol *entry = &symbol->entry;
    char line[256];
    int length =
        entry->defined || symbol->is_system
            ? sprintf(line, "%06" PRIo32 "      %-8s",
                      gmap_address(g, (GmapValue){entry->value, entry->kind}).offset, symbol->shown)
            : sprintf(line, "UNDEFINED   %-8s", symbol->shown);
    stable_sort(uses.items, uses.count, sizeof(Mention), by_line);
    size_t first = entry->defined;
    for (size_t i = 0; i < first + uses.count; i++) {
        if (i > 0 && i % USES_IN_A_LINE == 0) {
            listing_line(g->assembly, "%s,", line);
            length = sprintf(line, "%20s", "");
        }
        uint64_t alter = i < first ? symbol->alter : uses.items[i - first].line;
        length += sprintf(line + length, "%c%05" PRIu64, i % USES_IN_A_LINE ? ',' : ' ', alter);
    }
    listing_line(g->assembly, "%s", line);
}

void gmap_list_symbols(Gmap *g) {
    if (!is_listed(g)) {
        return;
    }
    list_omission(g, (uint32_t)g->deck->count + 1);
    listing_line(g->assembly, "%s", "");
    listing_line(g->assembly, "NEXT AVAILABLE LOCATION %06" PRIo32 "; %" PRIu32 " WORDS",
                 g->module->length, g->words);
    if (g->estimated_size > 0) {
        listing_line(g->assembly, "MAXSZ %" PRId64, g->estimated_size);
    }
    listing_line(g->assembly, "%s", "");
    listing_line(g->assembly, "DEFINITION  SYMBOL   ALTER NUMBERS");
    Symbol **sorted = symbols_sorted(&g->symbols);
    cross_reference_sort(&g->uses);
    Mentions left = {g->uses.items, g->uses.count};
    for (size_t i = 0; i < g->symbols.count; i++) {
        Mentions uses = mentions_take(&left, sorted[i]);
        if (uses.count > 0 || (sorted[i]->defined && gmap_is_on(g, GMAP_REF))) {
            list_symbol(g, (const GmapSymbol *)sorted[i], uses);
        }
    }
    free(sorted);
    gmap_set_heading(g->assembly, "", "");
    listing_new_page(g->assembly);
}

bool gmap_recognise_listing(const char *line) {
    return strncmp(line, TITLE, strlen(TITLE)) == 0;
}

const char *gmap_listed_card(char *line, unsigned *state) {
    (void)state;
    size_t length = strlen(line);
    if (length < CARD_POSITION - 1 || strspn(line, GMAP_FLAGS " ") < FLAG_POSITIONS + 1 ||
        line[GMAP_ALTER_POSITION - 1] != ' ') {
        return NULL;
    }
    const char *alter = line + GMAP_ALTER_POSITION;
    bool numbered = strspn(alter + (*alter == ' '), "0123456789") == (*alter == ' ' ? 5 : 6);
    if (!numbered && strncmp(alter, NOT_ALTERABLE, strlen(NOT_ALTERABLE)) != 0) {
        return NULL;
    }
    return length > CARD_POSITION ? line + CARD_POSITION : "";
}
