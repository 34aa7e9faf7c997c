// The system standard format of GCOS, on tape and on disk: blocks of up to 320 words, each with a
// block control word and then records that have a record control word each.
#ifndef FORMATS_TAPE_CONVENTION_GCOS_RECORDS_H
#define FORMATS_TAPE_CONVENTION_GCOS_RECORDS_H

#include "formats/card/ge_card.h"

enum { GCOS_BLOCK_WORDS = 320, GCOS_END_OF_FILE = 017 };

typedef enum {
    GCOS_MEDIA_PLAIN,       // BCD or data
    GCOS_MEDIA_BINARY_CARD, // 27 words
    GCOS_MEDIA_BCD_CARD,    // 14 words
    GCOS_MEDIA_BCD_PRINT,
    GCOS_MEDIA_USER,
    GCOS_MEDIA_OLD_ASCII,
    GCOS_MEDIA_ASCII,
    GCOS_MEDIA_ASCII_PRINT,
    GCOS_MEDIA_HEADER, // of a time-sharing file
} GcosMedia;

typedef struct {
    const GeWord *words;
    size_t count;
    unsigned last_characters; // of nine bits, in the last word; 0 for all four
    unsigned mark;            // of a record without words: GCOS_END_OF_FILE, another mark, or 0
    unsigned media;           // a GcosMedia, or any other six bits
    unsigned report;
} GcosRecord;

// Reading.

typedef struct {
    unsigned serial; // from 1 in each file
    size_t size;     // with its control word
    const GeWord *words;
    size_t at;
} GcosBlock;

// False unless `count` words hold the size that the block states, and its records fill just that.
// The block then still gives the records that fit.
bool gcos_block_open(GcosBlock *block, const GeWord *words, size_t count);
bool gcos_block_next(GcosBlock *block, GcosRecord *record); // false at the end

// Writing. Zeroed, it is at the start of a file.

typedef struct {
    GeWord words[GCOS_BLOCK_WORDS];
    size_t count; // with the control word; 0 while there is no record
    unsigned blocks_done;
} GcosBlockWriter;

// False if the block has no room for it: write out `words`, call gcos_block_restart and add it
// again. A record of more than GCOS_BLOCK_WORDS - 2 words never fits.
bool gcos_block_add(GcosBlockWriter *block, const GcosRecord *record);
void gcos_block_restart(GcosBlockWriter *block);

#endif
