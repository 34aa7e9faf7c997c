// Program text, a format of this project: drum words in the machine's own hexadecimal, and lines
// that stand for the operator.
#ifndef EMU_MONROBOT_TEXT_PROGRAM_TEXT_H
#define EMU_MONROBOT_TEXT_PROGRAM_TEXT_H

#include "emu/asm/assembly.h"

unsigned monrobot_recognise(Source *source);
void monrobot_assemble(Assembly *assembly);
bool monrobot_recognise_listing(const char *line);
const char *monrobot_listed_card(char *line, unsigned *state);
bool monrobot_disassemble(const Object *object, Output *output);

#endif
