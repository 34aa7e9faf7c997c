// PDT to a disk pack or a mass memory: formatting, searching, reading and writing. The cylinder is
// where the last seek left the arm; drive and head come from the address register.
#include "emu/h200/io/peripherals.h"

// The bits of C3.
enum { NEXT = 001, SEARCH = 002, REGISTER = 004, VERIFY = 010, EXTENDED = 020 };
enum { RECORD_NUMBERS = 4096 };

// One PDT on its way.
typedef struct {
    H200Transfer *transfer;
    DiskControl *control;
    unsigned unit;
    Disk *disk;
    uint8_t order;
    Track *track;
    DiskRecord record; // the one that has been reached
    uint64_t time;
} Access;

// These two return false, to end the transfer.

static bool refuse(Access *access, unsigned status, const char *why) {
    DiskControl *control = access->control;
    control->error = true;
    control->status |= status;
    h200_warn_of_disk(access->transfer->cpu, access->unit, "%s (cylinder %u, track %u, record %u)",
                      why, control->address.cylinder, control->address.head,
                      control->address.record);
    return false;
}

static bool report_damage(Access *access) {
    size_t offset = 0;
    const char *damage = track_damage(access->track, &offset);
    access->control->error = true;
    access->control->status |= READ_CHECK;
    disk_tell_damage(access->disk, offset, damage ? damage : "a record's header is broken");
    return false;
}

static bool select_track(Access *access) {
    DiskControl *control = access->control;
    if (control->lost >> control->drive & 1) {
        return refuse(access, NOT_FOUND, "the last seek named no cylinder");
    }
    if (control->address.head >= disk_type(access->disk)->heads) {
        return refuse(access, NOT_FOUND, "a cylinder has no such track");
    }
    access->track = disk_track(access->disk, control->address.head);
    return true;
}

// The record passes under the heads.
static void pass_record(Access *access) {
    DiskControl *control = access->control;
    access->time = disk_record_pass(access->disk, &access->record, access->time).ends;
    *disk_position(access->disk) = disk_record_end(&access->record);
    control->link_found = access->record.flags & FLAG_LINK;
    control->status =
        (control->status & ~(unsigned)LINK_FOUND) | (control->link_found ? LINK_FOUND : 0U);
}

static void count_record(DiskControl *control) {
    control->address.record = (control->address.record + 1) % RECORD_NUMBERS;
}

static bool same_address(DiskAddress a, DiskAddress b) {
    return a.cylinder == b.cylinder && a.head == b.head && a.record == b.record;
}

// Not to find a record is no error: programs learn so where their data ends.
static bool search_track(Access *access) {
    if (!select_track(access)) {
        return false;
    }
    DiskRecord *record = &access->record;
    TrackStep step = track_record_at(access->track, 0, record);
    while (step == TRACK_RECORD && !same_address(record->address, access->control->address)) {
        step = track_record_at(access->track, disk_record_end(record), record);
    }
    if (step == TRACK_RECORD) {
        pass_record(access);
        return true;
    }
    access->time += disk_turn(access->disk);
    access->control->status |= NOT_FOUND;
    return (step == TRACK_BROKEN || access->track->doubt) && report_damage(access);
}

// A link to another cylinder leaves its address in the register, for the program to seek.
static bool search(Access *access) {
    bool follows = access->order & (NEXT | EXTENDED);
    for (unsigned links = 0; search_track(access); links++) {
        if (!follows || !(access->record.flags & FLAG_LINK)) {
            return true;
        }
        if (disk_record_damage(access->track, &access->record)) {
            return report_damage(access);
        }
        if (links == disk_type(access->disk)->heads) {
            return refuse(access, NOT_FOUND, "the track-linking records lead in a circle");
        }
        access->control->address = load_disk_address(track_data(access->track, &access->record));
    }
    return false;
}

// Takes the record that comes next on the track, and copies its header to the register.
static bool take_next_header(Access *access, bool is_first) {
    DiskControl *control = access->control;
    TrackStep step = track_record_at(access->track, *disk_position(access->disk), &access->record);
    if (step == TRACK_END && is_first) {
        step = track_record_at(access->track, 0, &access->record);
    }
    if (step == TRACK_BROKEN || (step == TRACK_END && access->track->doubt)) {
        return report_damage(access);
    }
    if (step == TRACK_END) {
        return is_first && refuse(access, NOT_FOUND, "the track is not formatted");
    }
    pass_record(access);
    control->address = access->record.address;
    control->length = access->record.length;
    return true;
}

static bool reach_record(Access *access, bool is_first) {
    if (!(access->order & SEARCH)) {
        return take_next_header(access, is_first);
    }
    if (!is_first || (access->order & NEXT)) {
        count_record(access->control);
    }
    return search(access);
}

// A damaged record is delivered as it is, and ends the transfer.
static bool read_data(Access *access) {
    const uint8_t *data = track_data(access->track, &access->record);
    bool goes_on = access->record.length > 0;
    for (unsigned i = 0; i < access->record.length && goes_on; i++) {
        goes_on = h200_receive(access->transfer, data[i] & DATA_BITS, 1);
    }
    return disk_record_damage(access->track, &access->record) ? report_damage(access) : goes_on;
}

static void read_records(Access *access) {
    for (bool is_first = true;
         reach_record(access, is_first) && read_data(access) && (access->order & EXTENDED);) {
        is_first = false;
    }
}

// Returns whether the area holds more.
static bool write_data(Access *access) {
    uint8_t *data = track_data(access->track, &access->record);
    uint8_t character;
    disk_changed(access->disk);
    for (unsigned i = 0; i < access->record.length && h200_send(access->transfer, &character);) {
        data[i++] = character;
    }
    H200Transfer trial = *access->transfer;
    return h200_send(&trial, &character);
}

// A permit must be on both at the drive's switches and in the register.
static bool permits(const Access *access, unsigned wanted) {
    unsigned switched_off = access->transfer->cpu->peripherals->disk_switches_off;
    return (access->control->status & ~switched_off & wanted) == wanted;
}

static bool may_write_record(Access *access) {
    if (!permits(access, access->record.flags & (FLAG_A_FILE | FLAG_B_FILE))) {
        return refuse(access, PROTECTION_VIOLATION, "the record is protected");
    }
    return !access->track->doubt || report_damage(access);
}

static void write_records(Access *access) {
    if (!permits(access, PERMIT_DATA)) {
        refuse(access, PROTECTION_VIOLATION, "writing is not permitted");
        return;
    }
    for (bool is_first = true; reach_record(access, is_first); is_first = false) {
        if (!may_write_record(access) || !write_data(access)) {
            return;
        }
        if (!(access->order & EXTENDED) || access->record.length == 0) {
            refuse(access, 0, "the area is longer than the record");
            return;
        }
    }
    if (access->transfer->moved > 0 && !access->control->error) {
        refuse(access, NOT_FOUND, "the records end before the area does");
    }
}

static bool format_record(Access *access, bool is_next) {
    DiskControl *control = access->control;
    access->record = (DiskRecord){
        (control->status & (FLAG_A_FILE | FLAG_B_FILE)) | (control->formats_link ? FLAG_LINK : 0U),
        control->address, control->formats_link ? LINK_LENGTH : control->length,
        *disk_position(access->disk)};
    access->record.address.record = (control->address.record + is_next) % RECORD_NUMBERS;
    if (!track_format(access->track, &access->record)) {
        return refuse(access, TRACK_OVERFLOW, "the track has no room for the record");
    }
    control->address = access->record.address;
    pass_record(access);
    return true;
}

static void format_records(Access *access) {
    Track *track = access->track;
    if (!permits(access, PERMIT_FORMAT)) {
        refuse(access, FORMAT_VIOLATION, "formatting is not permitted");
        return;
    }
    if (track->doubt && *disk_position(access->disk) > 0) {
        report_damage(access);
        return;
    }
    for (bool is_next = access->order & NEXT; format_record(access, is_next); is_next = true) {
        track->doubt = NULL; // nothing that was doubted is left
        if (!write_data(access) || !(access->order & EXTENDED)) {
            return;
        }
    }
}

void h200_use_disk(H200Transfer *transfer) {
    H200 *cpu = transfer->cpu;
    uint8_t order = h200_control_at(transfer->controls, 0);
    if (transfer->controls.count == 0) {
        h200_stop(cpu, H200_FAULT, "a PDT to a disk needs a third control character");
    }
    if (order == REGISTER) {
        h200_move_disk_register(transfer);
        return;
    }
    if (order & ~(NEXT | SEARCH | VERIFY | EXTENDED)) {
        h200_stop(cpu, H200_FAULT, "a disk has no order %02o", order);
    }
    h200_await_control(cpu, transfer->device);
    Access access = {transfer, h200_disk_control(cpu, transfer->device), .order = order,
                     .time = h200_elapsed(cpu)};
    access.unit = h200_disk_unit(transfer->device, access.control->drive);
    access.disk = disk_at(cpu->peripherals->machine->devices, access.unit);
    if (!select_track(&access)) {
        return;
    }
    if (!(order & (NEXT | SEARCH))) {
        *disk_position(access.disk) = 0;
    }
    (transfer->device & DEVICE_INPUT ? read_records
     : order & SEARCH                ? write_records
                                     : format_records)(&access);
    h200_take_time(transfer, access.time - h200_elapsed(cpu), 0);
}
