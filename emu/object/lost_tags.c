#include "emu/object/lost_tags.h"

#include <inttypes.h>

#include "formats/base/bytes.h"

static const char PROPERTY_LOST[] = "lost"; // a card, a blank and a tag

void object_add_lost_tag(Object *object, uint32_t card, const char *name) {
    object_add_property(object, &object->properties, PROPERTY_LOST, "%" PRIu32 " %s", card, name);
}

const char *lost_tag_of(const Object *object, const Property *property, uint32_t *card) {
    const char *text = property->value;
    uint64_t number = 0;
    if (strcmp(property->name, PROPERTY_LOST) != 0 || !scan_number(&text, 10, &number) ||
        number == 0 || number > object->cards.count || *text != ' ') {
        return NULL;
    }
    *card = (uint32_t)number;
    return text + 1;
}
