#include "emu/object/object.h"

#include <ctype.h>
#include <string.h>

#include "emu/object/lost_tags.h"
#include "formats/base/bytes.h"
#include "formats/base/path.h"

Segment *object_add_segment(Object *object, const char *program, const char *name) {
    Segment *segment = arena_allocate(&object->arena, sizeof *segment);
    segment->program = arena_string(&object->arena, program ? program : "");
    segment->name = arena_string(&object->arena, name ? name : "");
    LIST_ADD(&object->segments, segment);
    return segment;
}

void object_add_symbol(Object *object, Segment *segment, const char *name, uint32_t address) {
    LIST_ADD(&segment->symbols, (ObjectSymbol){arena_string(&object->arena, name), address});
}

void object_add_property(Object *object, PropertyList *list, const char *name, const char *format,
                         ...) {
    va_list arguments;
    va_start(arguments, format);
    char *value = format_string_list(format, arguments);
    va_end(arguments);
    LIST_ADD(list,
             (Property){arena_string(&object->arena, name), arena_string(&object->arena, value)});
    free(value);
}

const char *property_text(const PropertyList *list, const char *name) {
    for (size_t i = 0; list && i < list->count; i++) {
        if (strcmp(list->items[i].name, name) == 0) {
            return list->items[i].value;
        }
    }
    return NULL;
}

uint64_t property_number(const PropertyList *list, const char *name, uint64_t most,
                         uint64_t absent) {
    const char *text = property_text(list, name);
    uint64_t number = 0;
    return text && parse_number(text, 10, most, &number) ? number : absent;
}

bool is_same_tag(const char *a, const char *b) {
    for (;; a++, b++) {
        a += strspn(a, " ");
        b += strspn(b, " ");
        if (!*a || toupper((unsigned char)*a) != toupper((unsigned char)*b)) {
            return !*a && !*b;
        }
    }
}

const ObjectSymbol *object_find_symbol(const Object *object, const char *name) {
    for (size_t i = 0; i < object->segments.count; i++) {
        const Segment *segment = object->segments.items[i];
        for (size_t j = 0; j < segment->symbols.count; j++) {
            if (is_same_tag(segment->symbols.items[j].name, name)) {
                return &segment->symbols.items[j];
            }
        }
    }
    return NULL;
}

Place object_card_place(const Object *object, uint32_t card) {
    if (card == 0 || card > object->cards.count) {
        return NOWHERE;
    }
    const ObjectCard *source = &object->cards.items[card - 1];
    return at_line(source->file ? source->file : object->origin, source->number, 0);
}

static void append_segment(Object *object, const Segment *from, uint32_t cards_before) {
    Segment *segment = object_add_segment(object, from->program, from->name);
    segment->has_start = from->has_start;
    segment->start = from->start;
    for (size_t i = 0; i < from->properties.count; i++) {
        const Property *property = &from->properties.items[i];
        object_add_property(object, &segment->properties, property->name, "%s", property->value);
    }
    for (size_t i = 0; i < from->words.count; i++) {
        ObjectWord word = from->words.items[i];
        word.card += word.card ? cards_before : 0;
        LIST_ADD(&segment->words, word);
    }
    for (size_t i = 0; i < from->symbols.count; i++) {
        object_add_symbol(object, segment, from->symbols.items[i].name,
                          from->symbols.items[i].address);
    }
}

void object_append(Object *object, Object *other) {
    uint32_t cards_before = (uint32_t)object->cards.count;
    size_t segments_before = object->segments.count;
    for (size_t i = 0; i < other->segments.count; i++) {
        append_segment(object, other->segments.items[i], cards_before);
        PropertyList *properties = &object->segments.items[segments_before + i]->properties;
        object_add_property(object, properties, PROPERTY_APPENDED, "%zu", segments_before);
    }
    const char *file = "";
    for (size_t i = 0; i < other->cards.count; i++) {
        const ObjectCard *card = &other->cards.items[i];
        const char *name = card->file ? card->file : path_last_part(other->origin);
        file = strcmp(file, name) == 0 ? file : arena_string(&object->arena, name);
        LIST_ADD(&object->cards,
                 (ObjectCard){file, card->number, arena_string(&object->arena, card->text)});
    }
    for (size_t i = 0; i < other->properties.count; i++) {
        uint32_t card = 0;
        const char *tag = lost_tag_of(other, &other->properties.items[i], &card);
        if (tag) {
            object_add_lost_tag(object, cards_before + card, tag);
        }
    }
    object_free(other);
}

void segment_free(Segment *segment) {
    free(segment->properties.items);
    free(segment->words.items);
    free(segment->symbols.items);
}

void object_free(Object *object) {
    for (size_t i = 0; i < object->segments.count; i++) {
        segment_free(object->segments.items[i]);
    }
    for (size_t i = 0; i < object->set_aside.count; i++) {
        segment_free(object->set_aside.items[i]);
    }
    free(object->set_aside.items);
    free(object->properties.items);
    free(object->segments.items);
    free(object->cards.items);
    arena_free(&object->arena);
    *object = (Object){0};
}
