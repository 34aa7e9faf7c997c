// A job: source decks, binary decks and GECOS control cards, in any mixture.
#ifndef EMU_GE635_GMAP_JOB_H
#define EMU_GE635_GMAP_JOB_H

#include "emu/asm/assembly.h"

unsigned ge_recognise(Source *source);
void ge_assemble_job(Assembly *assembly);

#endif
