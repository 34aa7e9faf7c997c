// Loads an object deck by running its own bootstrap.
#ifndef EMU_LIBERATOR_BRIDGE_LOADER_H
#define EMU_LIBERATOR_BRIDGE_LOADER_H

#include "emu/liberator/conversion.h"

// Makes the conversion's one overlay and sets its registers. `origins` gets the card that loaded
// each position, or NULL. False after reporting.
bool bridge_load(Conversion *conversion, SourceCard *origins[IBM_STORAGE]);

#endif
