#include "emu/asm/undefined.h"

#include <ctype.h>

#include "emu/asm/errata.h"
#include "emu/asm/spelling.h"
#include "emu/object/lost_tags.h"
#include "formats/base/path.h"
#include "formats/base/stable_sort.h"

enum { UNUSED_BONUS = 4, MOST_COMPARED = 4000000 };

typedef struct {
    const char *file;
    Erratum erratum;
    bool doubtful; // it is written as a comment
} Suggestion;

typedef struct Suggestions {
    SymbolTable mentions; // `value` counts them
    uint64_t compared;
    LIST(Suggestion) list;
} Suggestions;

static Suggestions *suggestions_of(Assembly *assembly) {
    if (!assembly->suggestions) {
        assembly->suggestions = allocate(1, sizeof *assembly->suggestions);
    }
    return assembly->suggestions;
}

void asm_forget_suggestions(Assembly *assembly) {
    if (assembly->suggestions) {
        symbols_free(&assembly->suggestions->mentions);
        free(assembly->suggestions->list.items);
        free(assembly->suggestions);
    }
}

bool asm_takes_stub(Assembly *assembly, SourceCard *card, const char *name) {
    object_add_lost_tag(assembly->object, asm_card_serial(assembly, card), name);
    return asm_has_stub(assembly, name);
}

bool asm_has_stub(const Assembly *assembly, const char *name) {
    for (size_t i = 0; assembly->stubs && i < assembly->stubs->count; i++) {
        if (is_same_tag(assembly->stubs->items[i].name, name)) {
            return true;
        }
    }
    return false;
}

void asm_count_mention(Assembly *assembly, const char *name) {
    symbol_enter(&suggestions_of(assembly)->mentions, name)->value++;
}

static bool is_in_tags(char character) {
    return isalnum((unsigned char)character) || character == '.';
}

static void count_words(Assembly *assembly, const char *text) {
    char word[16];
    for (size_t length = 0;; text++) {
        if (is_in_tags(*text)) {
            word[length] = (char)toupper((unsigned char)*text);
            length += length + 1 < sizeof word;
        } else if (length > 0) {
            word[length] = '\0';
            asm_count_mention(assembly, word);
            length = 0;
        }
        if (!*text) {
            return;
        }
    }
}

static int64_t mentions_of(Assembly *assembly, const char *name) {
    const SymbolTable *mentions = &suggestions_of(assembly)->mentions;
    for (size_t i = 0, counted = mentions->count; !counted && i < assembly->object->cards.count;
         i++) {
        count_words(assembly, assembly->object->cards.items[i].text);
    }
    const Symbol *counted = symbol_find(mentions, name);
    return counted ? counted->value : 0;
}

typedef struct {
    unsigned column; // 0 if it was not found
    const char *text;
} Span;

static size_t match_length(const char *columns, const char *name) {
    size_t length = 0;
    for (; *name; name++, length++) {
        length += length > 0 && columns[length] == ' ';
        if (columns[length] != *name) {
            return 0;
        }
    }
    return length;
}

// ARGUS lets single blanks stand within a name. One that is no part of a longer word is preferred.
static Span find_span(Assembly *assembly, const SourceCard *card, unsigned from, const char *name) {
    const char *columns = card->columns;
    Span span = {0};
    for (size_t i = from - 1; i < card->width && i < ERRATUM_MAX_COLUMNS; i++) {
        size_t length = match_length(columns + i, name);
        bool alone = !isalnum((unsigned char)columns[i + length]) &&
                     (i == from - 1 || !isalnum((unsigned char)columns[i - 1]));
        if (length > 0 && (alone || !span.column)) {
            span = (Span){(unsigned)i + 1, arena_text(&assembly->arena, columns + i, length)};
        }
        if (length > 0 && alone) {
            break;
        }
    }
    return span;
}

// What must move with a name that grows by so much: all up to the first gap that can take it.
static size_t length_pushed(const char *after, size_t growth) {
    size_t length = strcspn(after, " ");
    size_t word = length;
    while (after[length] && strspn(after + length, " ") <= growth) {
        length += strspn(after + length, " ");
        length += strcspn(after + length, " ");
    }
    return length > word ? length : 0;
}

static void keep(Assembly *assembly, const SourceCard *card, Span old, const char *meant,
                 const char *reason, bool doubtful) {
    if (!old.column) {
        return;
    }
    Arena *arena = &assembly->arena;
    const char *start = card->columns + old.column - 1;
    size_t length = strlen(old.text);
    size_t pushed =
        strlen(meant) > length ? length_pushed(start + length, strlen(meant) - length) : 0;
    char *text = format_string("%s%.*s", meant, (int)pushed, start + length);
    Erratum erratum = {.line = card->number,
                       .column = old.column,
                       .old_text = arena_text(arena, start, length + pushed),
                       .new_text = arena_string(arena, text),
                       .reason = arena_string(arena, reason)};
    free(text);
    // Text that is pushed may be another field, and leave its columns.
    doubtful |= pushed > 0 && !strchr("+-", start[length + strspn(start + length, " ")]);
    LIST_ADD(&suggestions_of(assembly)->list,
             (Suggestion){arena_string(arena, card->file), erratum, doubtful});
}

void asm_suggest(Assembly *assembly, const SourceCard *card, unsigned column, const char *typed,
                 const char *meant, const char *reason) {
    keep(assembly, card, find_span(assembly, card, column, typed), meant, reason, false);
}

void asm_suggest_doubtfully(Assembly *assembly, const SourceCard *card, unsigned column,
                            const char *typed, const char *meant, const char *reason) {
    bool fills_blank = strcmp(typed, " ") == 0;
    Span old = fills_blank ? (Span){column, " "} : find_span(assembly, card, column, typed);
    keep(assembly, card, old, meant, reason, true);
}

// The name as its card spaces it, if that takes no more room than the text that it is to replace.
static const char *spelled_to_fit(Span as_spaced, const char *name, Span replaced) {
    return as_spaced.column && replaced.column && strlen(as_spaced.text) <= strlen(replaced.text)
               ? as_spaced.text
               : name;
}

// Where several cards agree on a spelling against a definition that nothing uses, it is the
// definition that is wrong.
static void draft(Assembly *assembly, const SourceCard *card, const char *name, const Symbol *meant,
                  const Symbol *rival) {
    bool unused = mentions_of(assembly, meant->name) == 1;
    Span use = find_span(assembly, card, 1, name);
    Span definition = meant->card ? find_span(assembly, meant->card, 1, meant->name) : (Span){0};
    char *reason = format_string("%s is not defined%s%s%s%s%s", name, unused ? ", and " : "",
                                 unused ? meant->name : "", unused ? " is never used" : "",
                                 rival ? "; as likely is " : "", rival ? rival->name : "");
    if (unused && definition.column && mentions_of(assembly, name) > 1) {
        keep(assembly, meant->card, definition, spelled_to_fit(use, name, definition), reason,
             rival);
    } else {
        keep(assembly, card, use, spelled_to_fit(definition, meant->name, use), reason, rival);
    }
    free(reason);
}

const Symbol *asm_likely_meant(Assembly *assembly, const SourceCard *card,
                               const SymbolTable *const *tables, size_t count, const char *name) {
    Suggestions *suggestions = suggestions_of(assembly);
    const Symbol *best = NULL;
    const Symbol *rival = NULL;
    unsigned least = SPELLING_UNLIKE;
    for (size_t i = 0; i < count && suggestions->compared < MOST_COMPARED; i++) {
        suggestions->compared += tables[i]->count;
        for (size_t j = 0; j < tables[i]->count; j++) {
            const Symbol *symbol = symbol_at(tables[i], j);
            unsigned cost = symbol->defined ? spelling_cost(name, symbol->name) : SPELLING_UNLIKE;
            if (cost == SPELLING_UNLIKE || (best && strcmp(best->name, symbol->name) == 0)) {
                continue;
            }
            cost -= mentions_of(assembly, symbol->name) == 1 ? UNUSED_BONUS : 0;
            rival = cost == least ? symbol : cost < least ? NULL : rival;
            best = cost < least ? symbol : best;
            least = cost < least ? cost : least;
        }
    }
    if (best) {
        draft(assembly, card, name, best, rival);
    }
    return best;
}

static int by_place(const void *left, const void *right) {
    const Suggestion *a = left;
    const Suggestion *b = right;
    int order = strcmp(a->file, b->file);
    order =
        order ? order : (a->erratum.line > b->erratum.line) - (a->erratum.line < b->erratum.line);
    // From the right, since a change may move the rest of its word.
    return order ? order : (int)b->erratum.column - (int)a->erratum.column;
}

void asm_write_draft(Assembly *assembly, Output *output) {
    Suggestions *suggestions = suggestions_of(assembly);
    Suggestion *list = suggestions->list.items;
    stable_sort(list, suggestions->list.count, sizeof *list, by_place);
    const char *file = NULL;
    for (int named = 0; named < 2; named++) { // a deck from standard input has no name to give
        for (size_t i = 0; i < suggestions->list.count; i++) {
            bool has_name = list[i].file[0] != '(';
            if (has_name != named || (i > 0 && by_place(&list[i - 1], &list[i]) == 0)) {
                continue;
            }
            if (named && (!file || strcmp(file, list[i].file) != 0)) {
                file = list[i].file;
                output_printf(output, "file %s\n", path_last_part(file));
            }
            output_string(output, list[i].doubtful ? "# " : "");
            erratum_write(&list[i].erratum, output);
        }
    }
}
