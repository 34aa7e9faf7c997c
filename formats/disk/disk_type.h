// The discs, drums and strip files, and their geometry. All are "disks" here: cylinders of tracks,
// which hold records of six-bit characters.
#ifndef FORMATS_DISK_DISK_TYPE_H
#define FORMATS_DISK_DISK_TYPE_H

#include <stdint.h>

typedef enum {
    DISK_PACK,
    DISK_270,
    DISK_251,
    DISK_252,
    DISK_253,
    DISK_H460,
    DISK_H860,
    DISK_KINDS,
} DiskKind;

typedef struct {
    DiskKind kind;
    const char *name; // as an image's header has it
    const char *title;
    unsigned cylinders, heads;
    unsigned records;       // on a track; 0 where programs format their own tracks
    unsigned record_length; // in characters; the longest, where programs format
    unsigned track_bytes;   // in an image
} DiskType;

extern const DiskType DISK_TYPES[DISK_KINDS];

const DiskType *disk_type_named(const char *name); // or NULL

// Tracks are numbered from 0, a cylinder after another.
static inline uint32_t disk_tracks(const DiskType *type) {
    return type->cylinders * type->heads;
}

#endif
