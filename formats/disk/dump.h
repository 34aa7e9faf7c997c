// A disk image as text, for diskdump.
#ifndef FORMATS_DISK_DUMP_H
#define FORMATS_DISK_DUMP_H

#include "formats/card/punch_code.h"
#include "formats/disk/image.h"

typedef struct {
    uint64_t first, last;
} DiskRange;

typedef struct {
    DiskRange cylinders, heads;
    bool octal, characters; // with neither, only each record's heading is shown
    const PunchCode *code;  // NULL for that of the disk's machine
} DiskDumpOptions;

// Each reads the whole image, and reports its damage.

// Returns the number of records shown.
uint64_t disk_dump(DiskReader *reader, const DiskDumpOptions *options, Output *output);

// The type, the counts and the verdict; then any volume's name and files.
void disk_list(DiskReader *reader, Output *output);

#endif
