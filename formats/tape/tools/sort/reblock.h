// Puts logical records into blocks again, in the style of those that they came from.
#ifndef FORMATS_TAPE_TOOLS_SORT_REBLOCK_H
#define FORMATS_TAPE_TOOLS_SORT_REBLOCK_H

#include "formats/tape/container/tape.h"
#include "formats/tape/convention/gcos_records.h"
#include "formats/tape/convention/volume.h"

enum { LONGEST_PREFIX = 99 };

// Zeroed, it has seen nothing.
typedef struct {
    const TapeCode *code; // NULL until a record has come
    Recording recording;
    RowStyle rows;
    Blocking blocking;
    size_t record_length;   // 0 unless all have one
    size_t labelled_length; // of a block; 0 if no label tells
    size_t longest_block, most_records;
    uint8_t prefix[LONGEST_PREFIX]; // a banner or a buffer offset, from the first block
    size_t prefix_length;
} BlockStyle;

// A block comes before its records.
void block_style_add_block(BlockStyle *style, const Volume *volume, const TapeRecord *block);

// `number` counts within the block. Returns NULL, or why it cannot be written in the style.
const char *block_style_add_record(BlockStyle *style, const Volume *volume,
                                   const LogicalRecord *record, size_t number);

// Zeroed but for the first two, it is ready.
typedef struct {
    BlockStyle style;
    TapeWriter *tape;

    ByteList block;
    size_t records;
    GcosBlockWriter gcos;
    RecordBuffer buffer;
    uint64_t blocks;
} Reblocker;

void reblock(Reblocker *blocks, const LogicalRecord *record);

// Returns the number of blocks written.
uint64_t reblocker_end(Reblocker *blocks);

#endif
