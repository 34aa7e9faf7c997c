// The System/360 card code, which gives each of the 256 bytes a pattern of holes: any of rows 12,
// 11, 0, 8 and 9, with at most one of rows 1-7.
#ifndef FORMATS_CARD_EBCDIC_H
#define FORMATS_CARD_EBCDIC_H

#include "formats/card/punch_code.h"

enum { EBCDIC_BYTES = 256, EBCDIC_BLANK = 0x40 };

Holes holes_of_ebcdic(uint8_t byte);

#endif
