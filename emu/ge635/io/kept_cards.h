// An object keeps the deck that its assembly punched, since linking leaves no relocation in it.
#ifndef EMU_GE635_IO_KEPT_CARDS_H
#define EMU_GE635_IO_KEPT_CARDS_H

#include "emu/object/object.h"
#include "formats/card/card.h"

void ge_keep_card(void *object, const Card *card);
bool ge_kept_card(const Property *property, Card *card);

#endif
