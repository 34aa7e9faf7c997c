// The likeliest records behind damage that the checks cannot undo. Content chooses among them, so
// they are never more than guesses.
#ifndef FORMATS_TAPE_MEND_GUESS_H
#define FORMATS_TAPE_MEND_GUESS_H

#include "formats/tape/mend/propose.h"

// Adds the best record for each kind of dropout that fits, and for a burst.
void propose_guesses(Proposals *proposals, const Symptoms *symptoms);

#endif
