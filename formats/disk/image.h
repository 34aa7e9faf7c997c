// Disk images, read and written a track at a time. A Series 200 pack is kept as .dpi, which is all
// its tracks in turn. Every other type is kept as .hdsk, which names the type and holds only the
// tracks in use, each with a checksum. See hdsk(5).
#ifndef FORMATS_DISK_IMAGE_H
#define FORMATS_DISK_IMAGE_H

#include "formats/disk/track.h"
#include "formats/stream/output.h"
#include "formats/stream/sniff.h"

const char *disk_format_name(const DiskType *type);

Bid disk_image_bid(Sample sample);

typedef struct {
    Input *input;
    Track track;     // the last one read
    uint64_t offset; // of its bytes in the image
    size_t stored;   // how many of them the image holds; the rest are zeros
    uint32_t passed; // tracks with lower numbers have been read, or are blank
    bool broken;     // the image ends early or loses its framing; this has been reported
} DiskReader;

// Takes the input. Returns NULL after reporting, if it is no disk image. An input without a byte is
// a blank pack.
DiskReader *disk_reader_new(Input *input);
void disk_reader_close(DiskReader *reader); // takes NULL

// The next track that is not blank. Damage within a track is the caller's to look for.
ReadResult disk_read(DiskReader *reader);

// Where `offset` in the last track lies in the image.
Place disk_place(const DiskReader *reader, size_t offset);

typedef struct {
    Output *output;
    const DiskType *type;
    uint32_t passed;
} DiskWriter;

// Tracks must come in order. A doubted one stays so in the image. `tracks` pads a .dpi with blank
// tracks to so many.
DiskWriter disk_writer_begin(Output *output, const DiskType *type);
void disk_write(DiskWriter *writer, const Track *track);
void disk_writer_end(DiskWriter *writer, uint32_t tracks);

#endif
