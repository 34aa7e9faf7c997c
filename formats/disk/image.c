#include "formats/disk/image.h"

#include <zlib.h>

#include "formats/base/bytes.h"

// An .hdsk begins with the magic, the type's name and their checksum. A frame of four little-endian
// numbers comes before each track, and one for END_OF_IMAGE ends the file.
static const uint8_t MAGIC[8] = {0x89, 'H', 'D', 'S', 'K', '\r', '\n', 1};
enum { AT_NUMBER = 0, AT_SIZE = 4, AT_TRACK_SUM = 8, AT_FRAME_SUM = 12, FRAME_BYTES = 16 };
#define END_OF_IMAGE UINT32_MAX

static const DiskType *const PACK = &DISK_TYPES[DISK_PACK];

const char *disk_format_name(const DiskType *type) {
    return type == PACK ? "dpi" : "hdsk";
}

static uint32_t checksum(const uint8_t *bytes, size_t size) {
    return (uint32_t)crc32(0, bytes, (unsigned)size);
}

static void make_header(const DiskType *type, uint8_t header[FRAME_BYTES]) {
    memset(header, 0, FRAME_BYTES);
    memcpy(header, MAGIC, sizeof MAGIC);
    memcpy(header + sizeof MAGIC, type->name, strnlen(type->name, AT_FRAME_SUM - sizeof MAGIC));
    store_le32(header + AT_FRAME_SUM, checksum(header, AT_FRAME_SUM));
}

static bool has_magic(Sample sample) {
    return sample.size >= sizeof MAGIC && memcmp(sample.bytes, MAGIC, sizeof MAGIC) == 0;
}

// A .dpi has no header. It is known by tracks that begin with a record, where they should.
static Bid bid_for_pack(Sample sample) {
    Track track = {PACK, 0, allocate(PACK->track_bytes, 1), NULL};
    size_t formatted = 0;
    size_t others = 0;
    for (size_t at = 0; at < sample.size; at += PACK->track_bytes) {
        size_t size = sample.size - at < PACK->track_bytes ? sample.size - at : PACK->track_bytes;
        if (size < PACK->track_bytes && !sample.whole) {
            break;
        }
        memset(track.bytes, 0, PACK->track_bytes);
        memcpy(track.bytes, sample.bytes + at, size);
        DiskRecord record;
        TrackStep step = track_record_at(&track, 0, &record);
        formatted += step == TRACK_RECORD;
        others += step == TRACK_BROKEN;
    }
    free(track.bytes);
    return formatted == 0 ? BID_NONE : formatted >= others ? BID_CERTAIN : BID_GUESS;
}

Bid disk_image_bid(Sample sample) {
    return has_magic(sample) ? BID_CERTAIN : bid_for_pack(sample);
}

static const DiskType *read_header(Input *input) {
    Sample sample = input_sample(input);
    if (!has_magic(sample)) {
        // A pack's first cylinders may be blank, and then nothing tells for or against it.
        if (bid_for_pack(sample) != BID_NONE || used_length(sample.bytes, sample.size) == 0) {
            return PACK;
        }
        diag_trouble(input->diag, at_file(input->name), "not a disk image (dpi or hdsk)");
        input_advise(input);
        return NULL;
    }
    uint8_t found[FRAME_BYTES] = {0};
    input_read(input, found, sizeof found);
    for (const DiskType *type = PACK + 1; type < DISK_TYPES + DISK_KINDS; type++) {
        uint8_t header[FRAME_BYTES];
        make_header(type, header);
        if (memcmp(header, found, sizeof header) == 0) {
            return type;
        }
    }
    diag_trouble(input->diag, at_offset(input->name, sizeof MAGIC),
                 "the header is damaged, or names no known type of disk");
    return NULL;
}

DiskReader *disk_reader_new(Input *input) {
    const DiskType *type = input ? read_header(input) : NULL;
    if (!type) {
        input_close(input);
        return NULL;
    }
    DiskReader *reader = allocate(1, sizeof *reader);
    *reader =
        (DiskReader){.input = input, .track = {type, 0, allocate(type->track_bytes, 1), NULL}};
    return reader;
}

void disk_reader_close(DiskReader *reader) {
    if (reader) {
        input_close(reader->input);
        free(reader->track.bytes);
        free(reader);
    }
}

static ReadResult break_off(DiskReader *reader, uint64_t offset, const char *why) {
    Input *input = reader->input;
    if (!input->failed) {
        diag_finding(input->diag, at_offset(input->name, offset), "%s", why);
    }
    reader->broken = true;
    return READ_FAILED;
}

static void take_bytes(DiskReader *reader, size_t size) {
    reader->offset = reader->input->offset;
    reader->stored = input_read(reader->input, reader->track.bytes, size);
    memset(reader->track.bytes + reader->stored, 0,
           reader->track.type->track_bytes - reader->stored);
}

static ReadResult read_pack(DiskReader *reader) {
    do {
        take_bytes(reader, PACK->track_bytes);
        if (reader->input->failed && reader->stored < PACK->track_bytes) {
            return break_off(reader, reader->offset, "");
        }
        if (reader->stored == 0) {
            return READ_END;
        }
        if (reader->passed == disk_tracks(PACK)) {
            return break_off(reader, reader->offset, "the image goes on after a pack's last track");
        }
        reader->track.number = reader->passed++;
    } while (used_length(reader->track.bytes, reader->stored) == 0);
    return READ_OK;
}

static ReadResult read_framed(DiskReader *reader) {
    Input *input = reader->input;
    Track *track = &reader->track;
    uint64_t start = input->offset;
    uint8_t frame[FRAME_BYTES];
    if (input_read(input, frame, sizeof frame) < sizeof frame) {
        return break_off(reader, start, "the image is cut short; later tracks are lost");
    }
    uint32_t number = load_le32(frame + AT_NUMBER);
    uint32_t size = load_le32(frame + AT_SIZE);
    bool in_order = number >= reader->passed && number < disk_tracks(track->type);
    if (load_le32(frame + AT_FRAME_SUM) != checksum(frame, AT_FRAME_SUM) ||
        size > track->type->track_bytes || !(in_order || number == END_OF_IMAGE)) {
        return break_off(reader, start, "a track's frame is broken; it and later tracks are lost");
    }
    if (number == END_OF_IMAGE) {
        reader->passed = disk_tracks(track->type);
        return input_read(input, frame, 1) == 0 && !input->failed
                   ? READ_END
                   : break_off(reader, start + FRAME_BYTES, "bytes follow the end of the image");
    }
    take_bytes(reader, size);
    track->number = number;
    track->doubt = reader->stored < size ? "the image ends within the track"
                   : checksum(track->bytes, size) != load_le32(frame + AT_TRACK_SUM)
                       ? "the track fails its checksum"
                       : NULL;
    reader->passed = number + 1;
    return READ_OK;
}

ReadResult disk_read(DiskReader *reader) {
    return reader->track.type == PACK ? read_pack(reader) : read_framed(reader);
}

Place disk_place(const DiskReader *reader, size_t offset) {
    return at_offset(reader->input->name, reader->offset + offset);
}

DiskWriter disk_writer_begin(Output *output, const DiskType *type) {
    if (type != PACK) {
        make_header(type, output_claim(output, FRAME_BYTES));
    }
    return (DiskWriter){output, type, 0};
}

static void write_blank_tracks(DiskWriter *writer, uint32_t until) {
    for (; writer->passed < until; writer->passed++) {
        memset(output_claim(writer->output, PACK->track_bytes), 0, PACK->track_bytes);
    }
}

static void write_frame(Output *output, uint32_t number, size_t size, uint32_t sum) {
    uint8_t *frame = output_claim(output, FRAME_BYTES);
    store_le32(frame + AT_NUMBER, number);
    store_le32(frame + AT_SIZE, (uint32_t)size);
    store_le32(frame + AT_TRACK_SUM, sum);
    store_le32(frame + AT_FRAME_SUM, checksum(frame, AT_FRAME_SUM));
}

void disk_write(DiskWriter *writer, const Track *track) {
    size_t size = writer->type->track_bytes;
    if (writer->type == PACK) {
        write_blank_tracks(writer, track->number);
    } else {
        size = used_length(track->bytes, size);
        uint32_t sum = checksum(track->bytes, size);
        write_frame(writer->output, track->number, size, track->doubt ? ~sum : sum);
    }
    output_write(writer->output, track->bytes, size);
    writer->passed = track->number + 1;
}

void disk_writer_end(DiskWriter *writer, uint32_t tracks) {
    if (writer->type == PACK) {
        write_blank_tracks(writer, tracks);
    } else {
        write_frame(writer->output, END_OF_IMAGE, 0, 0);
    }
}
