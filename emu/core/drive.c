// A tape drive. What it holds lies in a spool, each record between two copies of a frame so that
// the head can move either way. A mounted image is copied in as the head first reaches each record;
// the image itself is never written.
#include "emu/core/device_set.h"
#include "emu/core/lifecycle.h"
#include "formats/stream/spool.h"

// It lives only in the spool, so its layout is no format.
typedef struct {
    uint64_t index, offset; // in the image; the index is 0 if the program wrote it
    uint32_t rows;
    uint16_t form;
    uint8_t kind, flagged;
} Frame;

struct Drive {
    TapeReader *image;
    bool image_ahead; // the spool does not yet hold all of the tape
    Spool *spool;
    uint64_t head;
    DrivePosition position;
    RecordBuffer buffer;
};

static Drive *drive_at(Machine *machine, unsigned unit) {
    Drive **drive = &machine->devices->drives[unit % TAPE_UNITS];
    if (!*drive) {
        *drive = allocate(1, sizeof **drive);
        (*drive)->spool = spool_new(machine->diag);
    }
    return *drive;
}

void drive_free(Drive *drive) {
    if (drive) {
        tape_reader_close(drive->image);
        spool_free(drive->spool);
        record_buffer_free(&drive->buffer);
        free(drive);
    }
}

void drive_mount(Machine *machine, unsigned unit, TapeReader *image) {
    Drive *drive = drive_at(machine, unit);
    drive->image = image;
    drive->image_ahead = drive->position.mounted = true;
}

static size_t stored_size(const TapeRecord *record) {
    return record->kind == TAPE_DATA ? record_size(record) : 0;
}

static bool append(Machine *machine, Drive *drive, const TapeRecord *record, bool from_image) {
    Frame frame = {from_image ? record->index : 0,
                   record->offset,
                   record->kind == TAPE_DATA ? (uint32_t)record->rows : 0,
                   (uint16_t)record->form,
                   (uint8_t)record->kind,
                   record->flagged};
    bool stored = spool_append(drive->spool, &frame, sizeof frame) &&
                  spool_append(drive->spool, record->bytes, stored_size(record)) &&
                  spool_append(drive->spool, &frame, sizeof frame);
    if (!stored) {
        machine_stop_anywhere(machine, STOP_TROUBLE, "a write failed");
    }
    return stored;
}

// Broken framing has been reported as a finding; to the program the tape simply ends there.
static bool read_image(Machine *machine, Drive *drive, TapeRecord *record) {
    drive->image_ahead = drive->image_ahead && tape_read(drive->image, record) == READ_OK;
    if (diag_in_trouble(machine->diag)) {
        devices_input_failed(machine);
    }
    return drive->image_ahead;
}

// Reads the record that begins at *offset, or if `backward` ends there, and moves *offset past it.
static bool fetch(Machine *machine, Drive *drive, uint64_t *offset, bool backward,
                  TapeRecord *record) {
    Frame frame;
    if (!spool_read(drive->spool, backward ? *offset - sizeof frame : *offset, &frame,
                    sizeof frame)) {
        devices_input_failed(machine);
        return false;
    }
    uint8_t *bytes = record_buffer_prepare(&drive->buffer, (RowForm)frame.form, frame.rows);
    *record = drive->buffer.record;
    record->kind = (RecordKind)frame.kind;
    record->flagged = frame.flagged;
    record->file = frame.index ? drive->image->input->name : NULL;
    record->index = frame.index;
    record->offset = frame.offset;
    uint64_t span = 2 * sizeof frame + stored_size(record);
    uint64_t start = backward ? *offset - span : *offset;
    if (!spool_read(drive->spool, start + sizeof frame, bytes, stored_size(record))) {
        devices_input_failed(machine);
        return false;
    }
    *offset = backward ? start : start + span;
    return true;
}

bool drive_read(Machine *machine, unsigned unit, TapeRecord *record) {
    Drive *drive = drive_at(machine, unit);
    if (drive->head == spool_size(drive->spool) &&
        !(read_image(machine, drive, record) && append(machine, drive, record, true))) {
        return false;
    }
    if (!fetch(machine, drive, &drive->head, false, record)) {
        return false;
    }
    drive->position.records++;
    drive->position.rows += record->rows;
    return true;
}

bool drive_read_backward(Machine *machine, unsigned unit, TapeRecord *record) {
    Drive *drive = drive_at(machine, unit);
    if (drive->head == 0 || !fetch(machine, drive, &drive->head, true, record)) {
        return false;
    }
    drive->position.records--;
    drive->position.rows -= record->rows;
    return true;
}

void drive_erase(Machine *machine, unsigned unit) {
    Drive *drive = drive_at(machine, unit);
    drive->image_ahead = false;
    spool_truncate(drive->spool, drive->head);
}

void drive_write(Machine *machine, unsigned unit, const TapeRecord *record) {
    Drive *drive = drive_at(machine, unit);
    drive_erase(machine, unit);
    if (append(machine, drive, record, false)) {
        drive->head = spool_size(drive->spool);
        drive->position.records++;
        drive->position.rows += record->kind == TAPE_DATA ? record->rows : 0;
        devices_account(machine, sizeof(Frame) + stored_size(record), NULL);
    }
}

void drive_rewind(Machine *machine, unsigned unit) {
    Drive *drive = drive_at(machine, unit);
    drive->head = drive->position.records = drive->position.rows = 0;
}

DrivePosition drive_position(Machine *machine, unsigned unit) {
    return drive_at(machine, unit)->position;
}

RowLayout drive_layout(const Machine *machine) {
    return machine->devices->layout;
}

const TapeFormat *drive_format(const Machine *machine, unsigned unit) {
    const Drive *drive = machine->devices->drives[unit];
    if (drive && drive->image) {
        return drive->image->format;
    }
    // Where a machine has drives of two kinds, the rows tell which wrote this tape.
    Frame first;
    if (drive && spool_size(drive->spool) > 0 &&
        spool_read(drive->spool, 0, &first, sizeof first) && first.form == ROWS_9_BIT) {
        return tape_format_named("htap");
    }
    const char *own = machine->family->tape_format;
    return tape_format_named(own ? own : "tap");
}

void drive_save(Machine *machine, unsigned unit, TapeWriter *writer) {
    Drive *drive = drive_at(machine, unit);
    TapeRecord record;
    for (uint64_t offset = 0; offset < spool_size(drive->spool);) {
        if (!fetch(machine, drive, &offset, false, &record) || !tape_write(writer, &record)) {
            return;
        }
    }
    while (read_image(machine, drive, &record) && tape_write(writer, &record)) {
    }
}
