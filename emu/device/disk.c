// One track is in memory at a time. The others stay in the mounted file, which is read in place, or
// lie in a spool: those that the program has changed, and those of an image that came compressed or
// through a pipe. A blank track is nowhere.
#include "emu/device/disk.h"

#include "emu/device/device_set.h"
#include "emu/device/disk_motion.h"
#include "formats/stream/spool.h"

enum { MOST_MISTAKES = 100 };

typedef enum { KEPT_NOWHERE, KEPT_IN_IMAGE, KEPT_IN_SPOOL } Keeping;

typedef struct {
    Keeping kept;
    uint32_t stored;       // bytes in the image
    uint64_t image_offset; // also for messages, once the track is in the spool
    uint64_t spool_offset;
    const char *doubt;
    bool told;
} Slot;

struct Disk {
    Devices *devices;
    unsigned unit;
    DiskReader *image;
    Spool *spool;
    Slot **cylinders; // NULL for one that was never touched
    Track track;
    size_t position;
    bool holds_track, changed, was_written;
    unsigned cylinder;
    uint64_t arm_ready;
    LIST(uint32_t) mistakes;
};

static Disk *attach(Devices *devices, unsigned unit, const DiskType *type) {
    Disk *disk = allocate(1, sizeof *disk);
    *disk = (Disk){.devices = devices,
                   .unit = unit,
                   .spool = spool_new(devices->diag),
                   .cylinders = allocate(type->cylinders, sizeof(Slot *)),
                   .track = {.type = type, .bytes = allocate(type->track_bytes, 1)}};
    disk_free(devices->disks[unit]);
    return devices->disks[unit] = disk;
}

void disk_free(Disk *disk) {
    if (!disk) {
        return;
    }
    for (unsigned i = 0; i < disk->track.type->cylinders; i++) {
        free(disk->cylinders[i]);
    }
    disk_reader_close(disk->image);
    spool_free(disk->spool);
    free((void *)disk->cylinders);
    free(disk->track.bytes);
    free(disk->mistakes.items);
    free(disk);
}

static bool unit_takes(const Devices *devices, unsigned unit, DiskKind kind) {
    return devices->equipment->disks[kind] >> unit & 1;
}

static const DiskType *first_type(const Devices *devices, unsigned unit) {
    DiskKind kind = 0;
    while (kind + 1 < DISK_KINDS && !unit_takes(devices, unit, kind)) {
        kind++;
    }
    return &DISK_TYPES[kind];
}

Disk *disk_at(Devices *devices, unsigned unit) {
    Disk *disk = devices->disks[unit];
    return disk ? disk : attach(devices, unit, first_type(devices, unit));
}

bool disk_is_attached(const Devices *devices, unsigned unit) {
    return devices->disks[unit] != NULL;
}

void disk_choose_type(Devices *devices, unsigned unit, const DiskType *type) {
    const Disk *disk = devices->disks[unit];
    if (!disk || !disk->image) {
        attach(devices, unit, type);
    }
}

const DiskType *disk_type(const Disk *disk) {
    return disk->track.type;
}

static Slot *slot_of(Disk *disk, uint32_t number) {
    unsigned heads = disk->track.type->heads;
    Slot **cylinder = &disk->cylinders[number / heads];
    if (!*cylinder) {
        *cylinder = allocate(heads, sizeof **cylinder);
    }
    return &(*cylinder)[number % heads];
}

static void put_in_spool(Disk *disk, const Track *track) {
    Slot *slot = slot_of(disk, track->number);
    size_t size = track->type->track_bytes;
    bool stored = false;
    if (slot->kept == KEPT_IN_SPOOL) {
        stored = spool_overwrite(disk->spool, slot->spool_offset, track->bytes, size);
    } else {
        slot->spool_offset = spool_size(disk->spool);
        stored = spool_append(disk->spool, track->bytes, size);
    }
    slot->kept = KEPT_IN_SPOOL;
    slot->doubt = track->doubt;
    if (!stored) {
        disk->devices->stop(disk->devices->machine, false, "a write failed");
    }
}

void disk_mount(Devices *devices, unsigned unit, DiskReader *image) {
    const DiskType *type = image->track.type;
    if (!unit_takes(devices, unit, type->kind)) {
        diag_trouble(devices->diag, at_file(image->input->name),
                     "the image is of the %s, but unit %u is the %s", type->title, unit,
                     first_type(devices, unit)->title);
        disk_reader_close(image);
        return;
    }
    Disk *disk = attach(devices, unit, type);
    disk->image = image;
    bool in_place = input_file_size(image->input) > 0;
    while (disk_read(image) == READ_OK) {
        *slot_of(disk, image->track.number) = (Slot){.kept = KEPT_IN_IMAGE,
                                                     .stored = (uint32_t)image->stored,
                                                     .image_offset = image->offset,
                                                     .doubt = image->track.doubt};
        if (!in_place) {
            put_in_spool(disk, &image->track);
        }
    }
}

static void write_back(Disk *disk) {
    if (disk->changed) {
        put_in_spool(disk, &disk->track);
        disk->changed = false;
    }
}

static bool is_beyond_break(const Disk *disk, uint32_t number) {
    return disk->image && disk->image->broken && number >= disk->image->passed;
}

static Track *fetch(Disk *disk, uint32_t number) {
    Track *track = &disk->track;
    if (disk->holds_track && track->number == number) {
        return track;
    }
    write_back(disk);
    const Slot *slot = slot_of(disk, number);
    size_t size = track->type->track_bytes;
    bool lost = slot->kept == KEPT_NOWHERE && is_beyond_break(disk, number);
    track->number = number;
    track->doubt = lost ? "the image breaks off before this track" : slot->doubt;
    disk->holds_track = true;
    disk->position = 0;
    memset(track->bytes, 0, size);
    if ((slot->kept == KEPT_IN_SPOOL &&
         !spool_read(disk->spool, slot->spool_offset, track->bytes, size)) ||
        (slot->kept == KEPT_IN_IMAGE &&
         input_read_at(disk->image->input, slot->image_offset, track->bytes, slot->stored) !=
             (ssize_t)slot->stored)) {
        devices_input_failed(disk->devices);
    }
    return track;
}

Track *disk_track(Disk *disk, unsigned head) {
    return fetch(disk, disk->cylinder * disk->track.type->heads + head);
}

// Only a track's first change takes more room, so only that counts against the limit.
void disk_changed(Disk *disk) {
    if (!disk->changed && slot_of(disk, disk->track.number)->kept != KEPT_IN_SPOOL) {
        devices_account(disk->devices, disk->track.type->track_bytes, NULL);
    }
    disk->changed = disk->was_written = true;
}

bool disk_was_written(const Disk *disk) {
    return disk && disk->was_written;
}

size_t *disk_position(Disk *disk) {
    return &disk->position;
}

void disk_tell_damage(Disk *disk, size_t offset, const char *damage) {
    const Track *track = &disk->track;
    Slot *slot = slot_of(disk, track->number);
    if (slot->told) {
        return;
    }
    slot->told = true;
    const char *file = disk->image ? disk->image->input->name : NULL;
    devices_flush(disk->devices);
    diag_note(disk->devices->diag,
              slot->stored ? at_offset(file, slot->image_offset + offset) : at_file(file),
              "warning: error on disk %u, cylinder %u, track %u: %s", disk->unit,
              track->number / track->type->heads, track->number % track->type->heads, damage);
}

static bool is_sound(Disk *disk, const Track *track) {
    size_t offset = 0;
    const char *damage = track_damage(track, &offset);
    if (damage) {
        disk_tell_damage(disk, offset, damage);
    }
    return !damage;
}

bool disk_read_sector(Disk *disk, unsigned head, unsigned sector, uint8_t *characters) {
    const Track *track = disk_track(disk, head);
    DiskRecord record;
    bool written = track_find_sector(track, sector, &record) == TRACK_RECORD;
    for (unsigned i = 0; i < track->type->record_length; i++) {
        characters[i] = written ? track_data(track, &record)[i] & DISK_CHARACTER : 0;
    }
    return is_sound(disk, track);
}

// A new checksum would vouch for the track's other records too, so a damaged track is left alone.
bool disk_write_sector(Disk *disk, unsigned head, unsigned sector, const uint8_t *characters) {
    Track *track = disk_track(disk, head);
    if (!is_sound(disk, track)) {
        return false;
    }
    DiskRecord record = track_add_sector(track, sector);
    memcpy(track_data(track, &record), characters, record.length);
    disk_changed(disk);
    return true;
}

bool disk_first_mistake_at(Disk *disk, uint32_t address) {
    for (size_t i = 0; i < disk->mistakes.count; i++) {
        if (disk->mistakes.items[i] == address) {
            return false;
        }
    }
    if (disk->mistakes.count == MOST_MISTAKES) {
        return false;
    }
    LIST_ADD(&disk->mistakes, address);
    return true;
}

uint64_t disk_arm_ready(const Disk *disk) {
    return disk->arm_ready;
}

uint64_t disk_turn(const Disk *disk) {
    return turn_of(disk_type(disk));
}

static uint64_t when_at_rest(const Disk *disk, uint64_t now) {
    return now > disk->arm_ready ? now : disk->arm_ready;
}

void disk_seek(Disk *disk, unsigned cylinder, uint64_t now) {
    disk->arm_ready =
        when_at_rest(disk, now) + seek_time(disk_type(disk), disk->cylinder, cylinder);
    disk->cylinder = cylinder;
}

DiskPass disk_sector_pass(const Disk *disk, unsigned sector, uint64_t now) {
    return sector_pass(disk_type(disk), sector, when_at_rest(disk, now));
}

DiskPass disk_record_pass(const Disk *disk, const DiskRecord *record, uint64_t now) {
    return record_pass(disk_type(disk), record, when_at_rest(disk, now));
}

void disk_save(Disk *disk, Output *output) {
    const DiskType *type = disk_type(disk);
    DiskWriter writer = disk_writer_begin(output, type);
    write_back(disk);
    for (uint32_t number = 0; number < disk_tracks(type); number++) {
        const Slot *cylinder = disk->cylinders[number / type->heads];
        // A lost track is saved as a damaged one, where the format can say so, and not as blank.
        if ((cylinder && cylinder[number % type->heads].kept != KEPT_NOWHERE) ||
            (type->kind != DISK_PACK && is_beyond_break(disk, number))) {
            disk_write(&writer, fetch(disk, number));
        }
    }
    disk_writer_end(&writer, disk->image ? disk->image->passed : 0);
}
