// The jobs of the EASY Sort and Collate programs: the items of labelled files, from any number of
// reels, become one file in order. Tapes of characters go to record_sort.h.
#ifndef FORMATS_TAPE_TOOLS_SORT_TAPE_SORT_H
#define FORMATS_TAPE_TOOLS_SORT_TAPE_SORT_H

#include "formats/tape/container/tape.h"
#include "formats/tape/convention/tape_code.h"
#include "formats/tape/tools/sort/item_sorter.h"

typedef struct {
    SortKeys keys;
    size_t item_words;  // or characters; 0 if each record is one item
    size_t block_items; // 0 for as many as the fullest input record has
    size_t memory;      // in bytes; 0 if no file is to be written
    bool expects_order;
    const char *file;          // as for a TapeFileReader
    Word file_name, reel_name; // 0 keeps the first input's
    const TapeCode *code;      // of a tape of characters; NULL for the one that it shows
} TapeSortOptions;

typedef struct TapeSort TapeSort;

// `options` must outlast it.
TapeSort *tape_sort_new(const TapeSortOptions *options, Diag *diag);
void tape_sort_free(TapeSort *sort);

// Each reel in turn. Whatever goes wrong is reported.
void tape_sort_read(TapeSort *sort, TapeReader *tape);
void tape_sort_end_input(TapeSort *sort);

void tape_sort_write(TapeSort *sort, TapeWriter *tape, RowLayout layout);

#endif
