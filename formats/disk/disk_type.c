// Sources: Auerbach's reports on the H-400 and H-800 ("Magnetic Disc File") and on the Series 200
// ("270 Random Access Drum Storage", "Mass Memory Files"). The pack is durgadas311/honeywell's.
#include "formats/disk/disk_type.h"

#include <string.h>

#include "formats/disk/track.h"

#define SECTORS(count, length) count, length, (count) * (RECORD_OVERHEAD + (length)) + 1

// Room for the longest record and a track-linking record. A cylinder is 16 tracks of one strip.
#define STRIP_TRACK 0, 968, 2 * RECORD_OVERHEAD + 968 + LINK_LENGTH + TRACK_SLACK

const DiskType DISK_TYPES[DISK_KINDS] = {
    {DISK_PACK, "pack", "Series 200 disk pack", 203, 20, 0, 4095, 10000},
    {DISK_270, "270", "270 drum", 8, 64, SECTORS(40, 128)}, // a zone counts as a cylinder
    {DISK_251, "251", "251 mass memory", 512 * 2, 16, STRIP_TRACK},
    {DISK_252, "252", "252 mass memory", 512 * 8, 16, STRIP_TRACK},
    {DISK_253, "253", "253 mass memory", 5 * 512 * 8, 16, STRIP_TRACK},
    {DISK_H460, "h460", "H-460 disc file", 128, 48, SECTORS(32, 512)}, // a band counts as a track
    {DISK_H860, "h860", "H-860 disc file", 128, 48, SECTORS(32, 512)},
};

const DiskType *disk_type_named(const char *name) {
    for (DiskKind kind = 0; kind < DISK_KINDS; kind++) {
        if (strcmp(DISK_TYPES[kind].name, name) == 0) {
            return &DISK_TYPES[kind];
        }
    }
    return NULL;
}
