// What ibm.c, with the labels of IBM and ANSI, needs of ibm_blocks.c.
#ifndef FORMATS_TAPE_CONVENTION_IBM_H
#define FORMATS_TAPE_CONVENTION_IBM_H

#include "formats/tape/convention/volume.h"

enum {
    IBM_DESCRIPTOR_BYTES = 4, // of a block, and of a record
    ANSI_LENGTH_DIGITS = 4,
    ANSI_PADDING = '^',
};

// The segment codes of IBM's spanned records, and of ANSI's.
enum { IBM_WHOLE, IBM_FIRST, IBM_LAST, IBM_MIDDLE };
enum { ANSI_WHOLE = '0', ANSI_FIRST, ANSI_MIDDLE, ANSI_LAST };

void ibm_deblock(Volume *volume, const TapeRecord *record);

#endif
