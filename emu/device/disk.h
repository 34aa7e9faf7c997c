// The one device behind every disc, drum and strip file. A machine supplies the orders and the
// status bits. Every unit that a model has holds a disk: an image, or else a blank one.
#ifndef EMU_DEVICE_DISK_H
#define EMU_DEVICE_DISK_H

#include "emu/device/devices.h"
#include "formats/disk/image.h"

typedef struct Disk Disk;

// Puts a blank disk of the unit's first type there, if it is still empty.
Disk *disk_at(Devices *devices, unsigned unit);

// Whether the unit has been used, or named by the user.
bool disk_is_attached(const Devices *devices, unsigned unit);

// For a unit that takes several types. A mounted image keeps its own.
void disk_choose_type(Devices *devices, unsigned unit, const DiskType *type);

const DiskType *disk_type(const Disk *disk);

// A track of the cylinder under the heads. It lasts until another is asked for; call disk_changed
// after writing to it.
Track *disk_track(Disk *disk, unsigned head);
void disk_changed(Disk *disk);

// The offset in that track at which the last transfer ended; 0 when another track is asked for.
size_t *disk_position(Disk *disk);

// Warns of damage at `offset` in that track, once for each track.
void disk_tell_damage(Disk *disk, size_t offset, const char *damage);

// For types with fixed records. One that was never written holds zeros. Each returns false after a
// warning if the track is damaged: the read then delivers what is there, and the write is refused.
bool disk_read_sector(Disk *disk, unsigned head, unsigned sector, uint8_t *characters);
bool disk_write_sector(Disk *disk, unsigned head, unsigned sector, const uint8_t *characters);

// True the first time for an instruction, so that a mistake in a loop draws one warning.
bool disk_first_mistake_at(Disk *disk, uint32_t address);

// Motion. Times are in nanoseconds of the machine's elapsed time.

uint64_t disk_arm_ready(const Disk *disk);
uint64_t disk_turn(const Disk *disk); // how long one takes

// Starts the arm towards a cylinder that exists.
void disk_seek(Disk *disk, unsigned cylinder, uint64_t now);

typedef struct {
    uint64_t begins, ends;
} DiskPass;

// When a record next passes under the heads, once the arm is at rest.
DiskPass disk_sector_pass(const Disk *disk, unsigned sector, uint64_t now);
DiskPass disk_record_pass(const Disk *disk, const DiskRecord *record, uint64_t now);

// For the executor.

// Takes the reader. Reports, if the unit does not take that type.
void disk_mount(Devices *devices, unsigned unit, DiskReader *image);
bool disk_was_written(const Disk *disk); // takes NULL
void disk_save(Disk *disk, Output *output);
void disk_free(Disk *disk); // takes NULL

#endif
