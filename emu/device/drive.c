// A tape drive. What it holds lies in a spool, each record between two copies of a frame so that
// the head can move either way. A mounted image is copied in as the head first reaches each record;
// the image itself is never written.
#include "emu/device/device_set.h"
#include "formats/stream/spool.h"
#include "formats/stream/unread.h"

// It lives only in the spool, so its layout is no format.
typedef struct {
    uint64_t index, offset; // in the image; the index is 0 if the program wrote it
    uint32_t rows;
    uint16_t form;
    uint8_t kind;
    bool flagged : 1, even : 1;
} Frame;

struct Drive {
    TapeReader *image;
    bool image_ahead; // the spool does not yet hold all of the tape
    Spool *spool;
    uint64_t head;
    DrivePosition position;
    RecordBuffer buffer;
    bool wide, bcd, nine_tracks, written;
    bool keeps_parity; // of seven-track frames
    bool writes_even, fetched_even;
    Damage damage;    // of the record last read
    uint64_t told_of; // the index in the image of the last record that drew a warning
};

static Drive *drive_at(Devices *devices, unsigned unit) {
    Drive **drive = &devices->drives[unit % TAPE_UNITS];
    if (!*drive) {
        *drive = allocate(1, sizeof **drive);
        (*drive)->spool = spool_new(devices->diag);
        (*drive)->wide = !devices->equipment->seven_track_tape;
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

// Some images in a seven-track container leave every parity bit clear.
static bool shows_parity(TapeReader *image) {
    Sample sample = image->format->form == ROWS_7_TRACK ? input_sample(image->input) : (Sample){0};
    for (size_t i = 0; i < sample.size; i++) {
        if (sample.bytes[i] & FRAME_PARITY) {
            return true;
        }
    }
    return false;
}

void drive_mount(Devices *devices, unsigned unit, TapeReader *image) {
    Drive *drive = drive_at(devices, unit);
    drive->image = image;
    drive->keeps_parity = shows_parity(image);
    drive->image_ahead = drive->position.mounted = true;
}

static size_t stored_size(const TapeRecord *record) {
    return record->kind == TAPE_DATA ? record_size(record) : 0;
}

static bool append(Devices *devices, Drive *drive, const TapeRecord *record, bool from_image) {
    Frame frame = {from_image ? record->index : 0,
                   record->offset,
                   record->kind == TAPE_DATA ? (uint32_t)record->rows : 0,
                   (uint16_t)record->form,
                   (uint8_t)record->kind,
                   record->flagged,
                   drive->writes_even && !from_image};
    bool stored = spool_append(drive->spool, &frame, sizeof frame) &&
                  spool_append(drive->spool, record->bytes, stored_size(record)) &&
                  spool_append(drive->spool, &frame, sizeof frame);
    if (!stored) {
        devices->stop(devices->machine, false, "a write failed");
    }
    return stored;
}

// Broken framing has been reported as a finding; to the program the tape simply ends there.
static bool read_image(Devices *devices, Drive *drive, TapeRecord *record) {
    drive->image_ahead = drive->image_ahead && tape_read(drive->image, record) == READ_OK;
    if (diag_in_trouble(devices->diag)) {
        devices_input_failed(devices);
    }
    return drive->image_ahead;
}

// Reads the record that begins at *offset, or if `backward` ends there, and moves *offset past it.
static bool fetch(Devices *devices, Drive *drive, uint64_t *offset, bool backward,
                  TapeRecord *record) {
    Frame frame;
    if (!spool_read(drive->spool, backward ? *offset - sizeof frame : *offset, &frame,
                    sizeof frame)) {
        devices_input_failed(devices);
        return false;
    }
    uint8_t *bytes = record_buffer_prepare(&drive->buffer, (RowForm)frame.form, frame.rows);
    *record = drive->buffer.record;
    record->kind = (RecordKind)frame.kind;
    record->flagged = frame.flagged;
    drive->fetched_even = frame.even;
    record->file = frame.index ? drive->image->input->name : NULL;
    record->index = frame.index;
    record->offset = frame.offset;
    uint64_t span = 2 * sizeof frame + stored_size(record);
    uint64_t start = backward ? *offset - span : *offset;
    if (!spool_read(drive->spool, start + sizeof frame, bytes, stored_size(record))) {
        devices_input_failed(devices);
        return false;
    }
    *offset = backward ? start : start + span;
    return true;
}

static Damage bcd_damage(Drive *drive, const TapeRecord *record) {
    Damage damage = seven_track_damage(record, &drive->keeps_parity);
    if (damage.kind == DAMAGE_NONE && record->kind == TAPE_DATA && record->rows > 0 &&
        record->form != ROWS_6_BIT && drive->keeps_parity &&
        __builtin_parity(record_byte(record, 0))) {
        return (Damage){DAMAGE_READ_ERROR, "odd parity, and so is not BCD"};
    }
    return damage;
}

static Damage nine_track_damage(const TapeRecord *record) {
    bool suspect = false;
    for (size_t i = 0; record->form == ROWS_9_BIT && i < record->rows; i++) {
        suspect |= row_is_suspect(record_row(record, i));
    }
    const char *fault = suspect           ? "bad parity or a doubted row"
                        : record->flagged ? "an error flag"
                                          : NULL;
    return (Damage){fault ? DAMAGE_READ_ERROR : DAMAGE_NONE, fault};
}

// A program may never test its indicator, so the user is told too: once for each record, and not of
// what the program wrote itself.
static void judge(Devices *devices, unsigned unit, const TapeRecord *record) {
    Drive *drive = drive_at(devices, unit);
    drive->wide = !drive->bcd &&
                  (drive->wide || (devices->equipment->wide_tape && record_looks_wide(record)));
    drive->damage = drive->bcd           ? bcd_damage(drive, record)
                    : drive->nine_tracks ? nine_track_damage(record)
                    : drive->wide        ? wide_record_damage(record, devices->layout)
                                         : seven_track_damage(record, &drive->keeps_parity);
    if (drive->damage.kind != DAMAGE_NONE && record->index > drive->told_of) {
        drive->told_of = record->index;
        devices_flush(devices);
        diag_note(devices->diag, record_place(record),
                  "warning: read error on tape %u: the record has %s", unit, drive->damage.what);
    }
}

Damage drive_damage(Devices *devices, unsigned unit) {
    return drive_at(devices, unit)->damage;
}

void drive_make_wide(Devices *devices, unsigned unit) {
    drive_at(devices, unit)->wide = !drive_is_bcd(devices, unit);
}

void drives_make_bcd(Devices *devices, uint64_t units) {
    for (unsigned unit = 0; unit < TAPE_UNITS; unit++) {
        if (units >> unit & 1) {
            drive_at(devices, unit)->bcd = true;
            drive_at(devices, unit)->wide = false;
        }
    }
}

bool drive_is_bcd(Devices *devices, unsigned unit) {
    return drive_at(devices, unit)->bcd;
}

void drive_set_nine_tracks(Devices *devices, unsigned unit, bool nine_tracks) {
    drive_at(devices, unit)->nine_tracks = nine_tracks;
}

void drive_set_even_parity(Devices *devices, unsigned unit, bool even) {
    drive_at(devices, unit)->writes_even = even;
}

bool drive_is_wide(Devices *devices, unsigned unit) {
    return drive_at(devices, unit)->wide;
}

bool drive_read(Devices *devices, unsigned unit, TapeRecord *record) {
    Drive *drive = drive_at(devices, unit);
    if (drive->head == spool_size(drive->spool) &&
        !(read_image(devices, drive, record) && append(devices, drive, record, true))) {
        return false;
    }
    if (!fetch(devices, drive, &drive->head, false, record)) {
        return false;
    }
    drive->position.records++;
    drive->position.rows += record->rows;
    judge(devices, unit, record);
    return true;
}

bool drive_read_backward(Devices *devices, unsigned unit, TapeRecord *record) {
    Drive *drive = drive_at(devices, unit);
    if (drive->head == 0 || !fetch(devices, drive, &drive->head, true, record)) {
        return false;
    }
    drive->position.records--;
    drive->position.rows -= record->rows;
    judge(devices, unit, record);
    return true;
}

void drive_erase(Devices *devices, unsigned unit) {
    Drive *drive = drive_at(devices, unit);
    drive->image_ahead = false;
    drive->written = true;
    spool_truncate(drive->spool, drive->head);
}

void drive_write(Devices *devices, unsigned unit, const TapeRecord *record) {
    Drive *drive = drive_at(devices, unit);
    drive_erase(devices, unit);
    if (append(devices, drive, record, false)) {
        drive->head = spool_size(drive->spool);
        drive->position.records++;
        drive->position.rows += record->kind == TAPE_DATA ? record->rows : 0;
        devices_account(devices, sizeof(Frame) + stored_size(record), NULL);
    }
}

bool drive_was_written(const Drive *drive) {
    return drive && drive->written;
}

static bool copy_rest(Spool *from, uint64_t offset, Spool *to) {
    uint8_t piece[4096];
    for (uint64_t end = spool_size(from); offset < end; offset += sizeof piece) {
        size_t size = end - offset < sizeof piece ? (size_t)(end - offset) : sizeof piece;
        if (!spool_read(from, offset, piece, size) || !spool_append(to, piece, size)) {
            return false;
        }
    }
    return true;
}

void drive_rewrite(Devices *devices, unsigned unit, const TapeRecord *record) {
    Drive *drive = drive_at(devices, unit);
    DrivePosition position = drive->position;
    uint64_t head = drive->head;
    TapeRecord old = {0};
    drive_read(devices, unit, &old);
    bool image_ahead = drive->image_ahead;
    Spool *rest = spool_new(devices->diag);
    bool kept = copy_rest(drive->spool, drive->head, rest);
    drive->position = position;
    drive->head = head;
    drive_write(devices, unit, record);
    drive->image_ahead = image_ahead;
    if (!kept || !copy_rest(rest, 0, drive->spool)) {
        devices->stop(devices->machine, false, "a write failed");
    }
    spool_free(rest);
}

void drive_exchange(Devices *devices, unsigned one, unsigned other) {
    Drive *first = drive_at(devices, one);
    devices->drives[one % TAPE_UNITS] = drive_at(devices, other);
    devices->drives[other % TAPE_UNITS] = first;
}

void drive_rewind(Devices *devices, unsigned unit) {
    Drive *drive = drive_at(devices, unit);
    drive->head = drive->position.records = drive->position.rows = 0;
}

DrivePosition drive_position(Devices *devices, unsigned unit) {
    return drive_at(devices, unit)->position;
}

RowLayout drive_layout(const Devices *devices) {
    return devices->layout;
}

const TapeFormat *drive_format(const Devices *devices, unsigned unit) {
    const Drive *drive = devices->drives[unit];
    if (drive && drive->image) {
        return drive->image->format;
    }
    if (drive && drive->bcd) {
        return tape_format_named("p7b");
    }
    // Where a machine has drives of two kinds, the rows tell which wrote this tape.
    Frame first;
    if (drive && spool_size(drive->spool) > 0 &&
        spool_read(drive->spool, 0, &first, sizeof first) && first.form == ROWS_9_BIT) {
        return tape_format_named("htap");
    }
    const char *own = devices->tape_format;
    return tape_format_named(own ? own : "tap");
}

// Frames without parity would be taken for damage among an image's frames that have it.
static void add_parity(Drive *drive, TapeRecord *record) {
    for (size_t i = 0; i < record->rows; i++) {
        drive->buffer.bytes[i] |=
            __builtin_parity(record->bytes[i]) == drive->fetched_even ? FRAME_PARITY : 0;
    }
    record->form = ROWS_7_TRACK;
}

void drive_save(Devices *devices, unsigned unit, TapeWriter *writer) {
    Drive *drive = drive_at(devices, unit);
    TapeRecord record;
    for (uint64_t offset = 0; offset < spool_size(drive->spool);) {
        if (!fetch(devices, drive, &offset, false, &record)) {
            return;
        }
        bool shows_even = drive->fetched_even && writer->format->form == ROWS_7_TRACK;
        if ((drive->keeps_parity || shows_even) && record.form == ROWS_6_BIT) {
            add_parity(drive, &record);
        }
        if (!tape_write(writer, &record)) {
            return;
        }
    }
    while (read_image(devices, drive, &record) && tape_write(writer, &record)) {
    }
}

// A wrong length may break the framing only some records after the one that it spoiled. But many
// images end in rubbish that no program reaches, so this is a warning. A pipe may be endless.
void drive_check_unread(Drive *drive) {
    TapeReader *image = drive ? drive->image : NULL;
    if (!image) {
        return;
    }
    Diag *diag = image->diag;
    Input *input = image->input;
    Status before = diag->status;
    uint64_t faults = image->faults;
    uint64_t first = input->offset;
    image->options.extras = EXTRAS_RETURNED; // so that they pass without a word
    TapeRecord record;
    while ((input->compression || input_file_size(input) > 0) &&
           input->offset - first <= UNREAD_MAX_BYTES && tape_read(image, &record) == READ_OK) {
    }
    if (image->faults > faults && !input->failed) {
        diag->status = before;
        diag_note(diag, at_file(input->name),
                  "warning: the framing breaks beyond the last record that the program read");
    }
    input_check_unread(input);
}
