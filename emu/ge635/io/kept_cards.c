#include "emu/ge635/io/kept_cards.h"

void ge_keep_card(void *object, const Card *card) {
    char octal[CARD_OCTAL_BYTES];
    card_to_octal(card, false, octal);
    object_add_property(object, &((Object *)object)->properties, "punched", "%s", octal);
}

bool ge_kept_card(const Property *property, Card *card) {
    *card = (Card){0};
    return strcmp(property->name, "punched") == 0 && card_from_octal(property->value, card) == 0;
}
