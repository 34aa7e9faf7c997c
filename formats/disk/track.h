// A track, laid out as in a .dpi image. Its records lie end to end from the first byte:
//
//     304, flags, cylinder (2), head (2), record (2), length (2), 305, data
//
// and 306 follows the last. But for those three marks (octal), a byte is a six-bit character. A
// track of zeros is blank.
#ifndef FORMATS_DISK_TRACK_H
#define FORMATS_DISK_TRACK_H

#include <stdbool.h>
#include <stddef.h>

#include "formats/disk/disk_type.h"

enum {
    RECORD_OVERHEAD = 11,
    TRACK_SLACK = 2, // bytes that formatting must leave after a record
    LINK_LENGTH = 6, // of a track-linking record: the next cylinder, head and record
    DISK_CHARACTER = 077,
};

enum { FLAG_A_FILE = 004, FLAG_B_FILE = 010, FLAG_LINK = 040 };

typedef struct {
    const DiskType *type;
    uint32_t number;
    uint8_t *bytes;    // type->track_bytes of them
    const char *doubt; // NULL, or why the image does not vouch for any of them
} Track;

typedef struct {
    unsigned cylinder, head, record;
} DiskAddress;

typedef struct {
    unsigned flags;
    DiskAddress address; // as its header has it, which need not be where it lies
    unsigned length;
    size_t offset; // in the track
} DiskRecord;

typedef enum { TRACK_RECORD, TRACK_END, TRACK_BROKEN } TrackStep;

// Reads the header at `offset`, which is 0 or the end of a record.
TrackStep track_record_at(const Track *track, size_t offset, DiskRecord *record);

static inline uint8_t *track_data(const Track *track, const DiskRecord *record) {
    return track->bytes + record->offset + RECORD_OVERHEAD;
}

static inline size_t disk_record_end(const DiskRecord *record) {
    return record->offset + RECORD_OVERHEAD + record->length;
}

// NULL if the record's data can be trusted; else why not, as a phrase.
const char *disk_record_damage(const Track *track, const DiskRecord *record);

// The track's first damage as a phrase, with its offset; NULL if it has none.
const char *track_damage(const Track *track, size_t *offset);

// Makes `record`, filled with zeros, the track's last. False if it does not fit.
bool track_format(Track *track, const DiskRecord *record);

// For a type with fixed records, of which a track holds only those that have been written.
TrackStep track_find_sector(const Track *track, unsigned sector, DiskRecord *record);
DiskRecord track_add_sector(Track *track, unsigned sector); // the track must be undamaged

// A number in two characters, the high one first.
static inline unsigned load_pair(const uint8_t *characters) {
    return (characters[0] & DISK_CHARACTER) * 64U + (characters[1] & DISK_CHARACTER);
}

static inline void store_pair(uint8_t *characters, unsigned number) {
    characters[0] = number >> 6 & DISK_CHARACTER;
    characters[1] = number & DISK_CHARACTER;
}

static inline DiskAddress load_disk_address(const uint8_t *characters) {
    return (DiskAddress){load_pair(characters), load_pair(characters + 2),
                         load_pair(characters + 4)};
}

// The length without the zeros at the end.
size_t used_length(const uint8_t *bytes, size_t size);

#endif
