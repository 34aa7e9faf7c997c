// How long a disk's arm and rotation take, in nanoseconds.
#ifndef EMU_DEVICE_DISK_MOTION_H
#define EMU_DEVICE_DISK_MOTION_H

#include "emu/device/disk.h"

uint64_t seek_time(const DiskType *type, unsigned from, unsigned to);
uint64_t turn_of(const DiskType *type);

// The first pass that begins at or after `ready`. Every disk is at its index at time 0.
DiskPass sector_pass(const DiskType *type, unsigned sector, uint64_t ready);
DiskPass record_pass(const DiskType *type, const DiskRecord *record, uint64_t ready);

#endif
