// The disk-image reader and the dump on any bytes. What it reads must survive being written again,
// and a sector must be added to any track that passes as sound.
#include "formats/disk/dump.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static DiskReader *open_bytes(const void *bytes, size_t size, Diag *diag) {
    return disk_reader_new(input_from_memory("fuzz", bytes, size, diag));
}

static void check_round_trip(const Track *track) {
    Diag diag = {0};
    Output *output = output_to_memory(&diag);
    DiskWriter writer = disk_writer_begin(output, track->type);
    disk_write(&writer, track);
    disk_writer_end(&writer, 0);
    size_t size = 0;
    const char *bytes = output_contents(output, &size);
    DiskReader *reader = open_bytes(bytes, size, &diag);
    if (!reader || disk_read(reader) != READ_OK || reader->track.number != track->number ||
        !reader->track.doubt != !track->doubt ||
        memcmp(reader->track.bytes, track->bytes, track->type->track_bytes) != 0) {
        abort();
    }
    disk_reader_close(reader);
    output_close(output);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Diag diag = {0};
    Output *output = output_to_memory(&diag);
    DiskReader *reader = open_bytes(data, size, &diag);
    if (reader) {
        disk_dump(reader, &(DiskDumpOptions){{0, 1}, {0, 3}, true, true, NULL}, output);
    }
    disk_reader_close(reader);
    output_close(output);

    reader = open_bytes(data, size, &diag);
    while (reader && disk_read(reader) == READ_OK) {
        Track *track = &reader->track;
        DiskRecord record;
        size_t offset = 0;
        if (track->type->records > 0 || track_record_at(track, 0, &record) == TRACK_RECORD) {
            check_round_trip(track);
        }
        track->doubt = NULL; // the fuzzer seldom gets a checksum right
        if (track->type->records > 0 && !track_damage(track, &offset)) {
            track_add_sector(track, (unsigned)size % track->type->records);
            if (track_damage(track, &offset)) {
                abort();
            }
        }
    }
    disk_reader_close(reader);
    return 0;
}
