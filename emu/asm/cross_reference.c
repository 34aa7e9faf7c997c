#include "emu/asm/cross_reference.h"

#include "formats/base/stable_sort.h"

void cross_reference_add(CrossReference *mentions, const Symbol *tag, uint64_t line) {
    Mention mention = {.line = line};
    memcpy(mention.tag, tag->name, strnlen(tag->name, sizeof mention.tag));
    LIST_ADD(mentions, mention);
}

static bool is_of(const Mention *mention, const Symbol *tag) {
    return strncmp(mention->tag, tag->name, sizeof mention->tag) == 0;
}

bool cross_reference_has(const CrossReference *mentions, size_t first, const Symbol *tag) {
    while (first < mentions->count && !is_of(&mentions->items[first], tag)) {
        first++;
    }
    return first < mentions->count;
}

static int by_tag(const void *left, const void *right) {
    const Mention *a = left;
    const Mention *b = right;
    return memcmp(a->tag, b->tag, sizeof a->tag);
}

void cross_reference_sort(CrossReference *mentions) {
    stable_sort(mentions->items, mentions->count, sizeof(Mention), by_tag);
}

Mentions mentions_take(Mentions *left, const Symbol *tag) {
    Mentions taken = {left->items, 0};
    while (left->count > 0 && is_of(left->items, tag)) {
        left->items++;
        left->count--;
        taken.count++;
    }
    return taken;
}
