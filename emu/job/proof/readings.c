#include "emu/job/proof/readings.h"

#include <ctype.h>

#include "emu/asm/errata.h"
#include "emu/asm/spelling.h"
#include "formats/base/stable_sort.h"

// Chosen, like the costs of spelling. There are more digits in a word to go wrong, and more ways
// for each, than there are operations; so of two slips that explain a line, the operation's is
// likelier.
enum { SHIFT = 6, OTHER_OPERATION = 10, OTHER_DIGIT = 11, OTHER_WORD = 14, LONGEST_WORD = 12 };

static size_t word_length(const char *text) {
    size_t length = 0;
    while (isalnum((unsigned char)text[length])) {
        length++;
    }
    return length;
}

void vocabulary_gather(Vocabulary *vocabulary, const MachineFamily *family,
                       const char *const *cards, size_t count) {
    for (size_t i = 0; family->operation_name(i); i++) {
        symbol_enter(&vocabulary->words, family->operation_name(i))->kind = 1;
    }
    for (size_t card = 1; card <= count; card++) {
        for (const char *at = cards[card]; *at;) {
            size_t length = word_length(at);
            if (length > 0 && length <= LONGEST_WORD && !isdigit((unsigned char)*at)) {
                char *word = copy_text(at, length);
                symbol_enter(&vocabulary->words, word)->value++;
                free(word);
            }
            at += length ? length : 1;
        }
    }
}

static void add(Readings *readings, char *card, char *how, unsigned cost) {
    LIST_ADD(&readings->list, (Reading){arena_string(&readings->arena, card),
                                        arena_string(&readings->arena, how), cost});
    free(card);
    free(how);
}

// As an erratum would do it, which keeps the columns.
static void add_change(Readings *readings, const char *card, unsigned column, const char *old,
                       const char *new, unsigned cost) {
    CodePoints text = {0};
    for (const char *at = card; *at;) {
        LIST_ADD(&text, utf8_next(&at));
    }
    Erratum erratum = {.column = column, .old_text = old, .new_text = new};
    if (strcmp(old, new) != 0 && erratum_apply(NULL, &erratum, &text, false)) {
        char *changed = allocate(text.count * UTF8_MAX_BYTES + 1, 1);
        size_t size = 0;
        for (size_t i = 0; i < text.count; i++) {
            size += utf8_encode(text.items[i], changed + size);
        }
        changed[size_without_trailing_blanks(changed, size)] = '\0';
        add(readings, changed, format_string("%s should be %s", old, new), cost);
    }
    free(text.items);
}

static void vary_number(Readings *readings, const char *card, unsigned column, const char *word) {
    char *other = copy_string(word);
    for (size_t i = 0; word[i]; i++) {
        for (other[i] = '0'; isdigit((unsigned char)word[i]) && other[i] <= '9'; other[i]++) {
            add_change(readings, card, column, word, other, misprint_cost(word, other));
        }
        other[i] = word[i];
    }
    free(other);
}

static void vary_word(Readings *readings, const char *card, unsigned column, const char *word,
                      const Vocabulary *vocabulary) {
    const Symbol *known = symbol_find(&vocabulary->words, word);
    for (size_t i = 0; known && i < vocabulary->words.count; i++) {
        const Symbol *other = symbol_at(&vocabulary->words, i);
        unsigned cost = spelling_cost(word, other->name);
        unsigned plain = known->kind && other->kind ? OTHER_OPERATION : OTHER_WORD;
        if (cost != SPELLING_UNLIKE || known->kind == other->kind) {
            add_change(readings, card, column, word, other->name, cost < plain ? cost : plain);
        }
    }
    vary_number(readings, card, column, word);
}

static int by_cost(const void *left, const void *right) {
    unsigned a = ((const Reading *)left)->cost;
    unsigned b = ((const Reading *)right)->cost;
    return (a > b) - (a < b);
}

Readings readings_of(const char *card, const Vocabulary *vocabulary) {
    enum { MOST_WORDS = 8 }; // the rest are remarks
    Readings readings = {0};
    add(&readings, format_string(" %s", card),
        copy_string("the card has slipped a column to the left"), SHIFT);
    if (card[0] == ' ') {
        add(&readings, copy_string(card + 1),
            copy_string("the card has slipped a column to the right"), SHIFT);
    }
    unsigned column = 1;
    unsigned words = 0;
    for (const char *at = card; *at && words < MOST_WORDS && column < CARD_COLUMNS;) {
        size_t length = word_length(at);
        char *word = copy_text(at, length);
        if (length > 0 && length <= LONGEST_WORD) {
            vary_word(&readings, card, column, word, vocabulary);
            words++;
        }
        free(word);
        column += length ? (unsigned)length : 1;
        at = utf8_skip(at, length ? length : 1);
    }
    stable_sort(readings.list.items, readings.list.count, sizeof(Reading), by_cost);
    return readings;
}

void readings_free(Readings *readings) {
    free(readings->list.items);
    arena_free(&readings->arena);
}

unsigned misprint_cost(const char *typed, const char *meant) {
    size_t same = 0;
    while (typed[same] && typed[same] == meant[same]) {
        same++;
    }
    typed += same;
    meant += same;
    if (*typed && *meant && strcmp(typed + 1, meant + 1) == 0) {
        unsigned cost = spelling_cost((char[]){'#', *typed, '\0'}, (char[]){'#', *meant, '\0'});
        return cost < OTHER_DIGIT ? cost : OTHER_DIGIT;
    }
    bool exchanged = typed[0] && typed[1] && meant[0] && typed[0] == meant[1] &&
                     typed[1] == meant[0] && strcmp(typed + 2, meant + 2) == 0;
    bool dropped = *meant && strcmp(typed, meant + 1) == 0;
    bool added = *typed && strcmp(typed + 1, meant) == 0;
    return exchanged || dropped || added ? SPELLING_SLIP - 1 : SPELLING_UNLIKE;
}
