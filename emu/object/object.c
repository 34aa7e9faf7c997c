#include "emu/object/object.h"

#include <ctype.h>
#include <string.h>

#include "formats/base/bytes.h"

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

static bool is_same_tag(const char *a, const char *b) {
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

void segment_free(Segment *segment) {
    free(segment->properties.items);
    free(segment->words.items);
    free(segment->symbols.items);
}

void object_free(Object *object) {
    for (size_t i = 0; i < object->segments.count; i++) {
        segment_free(object->segments.items[i]);
    }
    free(object->properties.items);
    free(object->segments.items);
    free(object->cards.items);
    arena_free(&object->arena);
    *object = (Object){0};
}
