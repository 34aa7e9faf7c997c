#include "formats/disk/track.h"

#include <string.h>

enum { HEADER_MARK = 0304, DATA_MARK = 0305, END_MARK = 0306 };
enum { AT_FLAGS = 1, AT_ADDRESS = 2, AT_LENGTH = 8, AT_DATA_MARK = 10 };

size_t used_length(const uint8_t *bytes, size_t size) {
    // Most of an image is blank, and memcmp is the quickest way to tell.
    if (size > 0 && bytes[0] == 0 && memcmp(bytes, bytes + 1, size - 1) == 0) {
        return 0;
    }
    while (size > 0 && bytes[size - 1] == 0) {
        size--;
    }
    return size;
}

static bool are_characters(const uint8_t *bytes, size_t count) {
    unsigned bits = 0;
    for (size_t i = 0; i < count; i++) {
        bits |= bytes[i];
    }
    return bits <= DISK_CHARACTER;
}

static bool suits_type(const DiskType *type, const DiskRecord *record) {
    return type->records == 0
               ? record->length <= type->record_length
               : record->length == type->record_length && record->address.record < type->records;
}

TrackStep track_record_at(const Track *track, size_t offset, DiskRecord *record) {
    size_t size = track->type->track_bytes;
    const uint8_t *header = track->bytes + offset;
    *record = (DiskRecord){.offset = offset};
    if (header[0] == END_MARK || (offset == 0 && !header[0] && used_length(header, size) == 0)) {
        return TRACK_END;
    }
    if (size - offset <= RECORD_OVERHEAD || header[0] != HEADER_MARK ||
        header[AT_DATA_MARK] != DATA_MARK || !are_characters(header + 1, AT_DATA_MARK - 1)) {
        return TRACK_BROKEN;
    }
    *record = (DiskRecord){header[AT_FLAGS], load_disk_address(header + AT_ADDRESS),
                           load_pair(header + AT_LENGTH), offset};
    return disk_record_end(record) < size && suits_type(track->type, record) ? TRACK_RECORD
                                                                             : TRACK_BROKEN;
}

const char *disk_record_damage(const Track *track, const DiskRecord *record) {
    if (track->doubt) {
        return track->doubt;
    }
    const uint8_t *data = track_data(track, record);
    if (!are_characters(data, record->length)) {
        return "a byte of data is no six-bit character";
    }
    if ((record->flags & FLAG_LINK) && record->length < LINK_LENGTH) {
        return "a track-linking record is too short to hold an address";
    }
    uint8_t next = data[record->length];
    return next == HEADER_MARK || next == END_MARK ? NULL : "no mark follows a record";
}

const char *track_damage(const Track *track, size_t *offset) {
    DiskRecord record;
    TrackStep step;
    unsigned least_sector = 0;
    for (*offset = 0; (step = track_record_at(track, *offset, &record)) == TRACK_RECORD;
         *offset = disk_record_end(&record)) {
        const char *damage = disk_record_damage(track, &record);
        if (damage) {
            return damage;
        }
        if (track->type->records > 0 && record.address.record < least_sector) {
            return "its records are out of order";
        }
        least_sector = record.address.record + 1;
    }
    return step == TRACK_BROKEN && !track->doubt ? "a record's header is broken" : track->doubt;
}

static void put_record(Track *track, const DiskRecord *record) {
    uint8_t *header = track->bytes + record->offset;
    header[0] = HEADER_MARK;
    header[AT_FLAGS] = (uint8_t)record->flags;
    store_pair(header + AT_ADDRESS, record->address.cylinder);
    store_pair(header + AT_ADDRESS + 2, record->address.head);
    store_pair(header + AT_ADDRESS + 4, record->address.record);
    store_pair(header + AT_LENGTH, record->length);
    header[AT_DATA_MARK] = DATA_MARK;
    memset(track_data(track, record), 0, record->length);
}

bool track_format(Track *track, const DiskRecord *record) {
    if (disk_record_end(record) + TRACK_SLACK > track->type->track_bytes ||
        !suits_type(track->type, record)) {
        return false;
    }
    put_record(track, record);
    track->bytes[disk_record_end(record)] = END_MARK;
    return true;
}

TrackStep track_find_sector(const Track *track, unsigned sector, DiskRecord *record) {
    TrackStep step = track_record_at(track, 0, record);
    while (step == TRACK_RECORD && record->address.record != sector) {
        step = track_record_at(track, disk_record_end(record), record);
    }
    return step;
}

// Sectors are kept in order, so that an image does not depend on the order of writing.
DiskRecord track_add_sector(Track *track, unsigned sector) {
    const DiskType *type = track->type;
    DiskRecord record;
    if (track_find_sector(track, sector, &record) == TRACK_RECORD) {
        return record;
    }
    size_t end = record.offset;
    size_t at = 0;
    while (track_record_at(track, at, &record) == TRACK_RECORD && record.address.record < sector) {
        at = disk_record_end(&record);
    }
    DiskAddress address = {track->number / type->heads, track->number % type->heads, sector};
    record = (DiskRecord){0, address, type->record_length, at};
    size_t size = RECORD_OVERHEAD + record.length;
    memmove(track->bytes + at + size, track->bytes + at, end - at);
    track->bytes[end + size] = END_MARK;
    put_record(track, &record);
    return record;
}
