// The control of the disk packs, and that of the mass memories, which works alike. The orders and
// the address register are those of durgadas311/honeywell; no manual at hand gives them.
#ifndef EMU_H200_IO_DISK_CONTROL_H
#define EMU_H200_IO_DISK_CONTROL_H

#include "emu/device/disk.h"

// The two status characters of the address register.
enum {
    PERMIT_FORMAT = 00001,
    PERMIT_DATA = 00002,
    PERMIT_A_FILE = FLAG_A_FILE,
    PERMIT_B_FILE = FLAG_B_FILE,
    PERMITS = 00017,
    TRACK_OVERFLOW = 00020,
    FORMAT_VIOLATION = 00040,
    LINK_FOUND = 00100,
    NOT_FOUND = 00200,
    READ_CHECK = 00400,
    PROTECTION_VIOLATION = 01000,
    DEVICE_ERROR = 02000,
};

typedef struct {
    // The address register.
    unsigned drive;
    DiskAddress address;
    unsigned status, length;
    bool formats_link;

    uint8_t lost; // a bit for each drive whose last seek named no cylinder
    bool error, link_found;
    bool seeks_interrupt, seek_interrupted;
} DiskControl;

#endif
