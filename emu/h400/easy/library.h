// Library calls. EASY II manual, Section VII.
#ifndef EMU_H400_EASY_LIBRARY_H
#define EMU_H400_EASY_LIBRARY_H

#include "emu/h400/easy/easy.h"

typedef struct EasyLibrary EasyLibrary;

// One serves all the programs of a deck.
EasyLibrary *easy_library_open(Assembly *assembly);
void easy_library_close(EasyLibrary *library);

// Inserts each routine's statements, marked `generated`, after its call, and reports calls that it
// cannot serve. The assembler gives a call's tag to the next word, and only lists CONT cards.
void easy_library_expand(EasyLibrary *library, EasyProgram *program);

#endif
