// Seeded properties of every container: round trips, cuts and salvage.
#include "formats/tape/container/tape.h"
#include "tests/unit/unit.h"

enum { RECORDS = 12, LONGEST = 200, SHORTEST = 16 };

typedef struct {
    RecordBuffer records[RECORDS];
    size_t ends[RECORDS]; // of each in the image
    Output *image;
    const uint8_t *bytes;
    size_t size;
} Reel;

static void make_record(RecordBuffer *buffer, RowForm form, uint64_t *seed) {
    size_t rows = SHORTEST + unit_random(seed) % (LONGEST - SHORTEST);
    uint8_t *bytes = record_buffer_prepare(buffer, form, rows);
    for (size_t i = 0; i < rows; i++) {
        uint8_t byte = (uint8_t)unit_random(seed) & row_data_mask(form);
        if (form == ROWS_9_BIT) {
            store_le16(bytes + 2 * i, row_with_parity(byte));
        } else {
            bytes[i] = form == ROWS_7_TRACK && !__builtin_parity(byte) ? byte ^ 0x40 : byte;
        }
    }
}

static bool keep_bytes(void *context, const uint8_t *bytes, size_t size) {
    output_write(context, bytes, size);
    return true;
}

static void make_reel(Reel *reel, const TapeFormat *format, uint64_t *seed) {
    *reel = (Reel){.image = output_to_memory(unit_diag())};
    TapeWriter *writer = tape_writer_new(
        output_to_sink("reel", (OutputSink){keep_bytes, reel->image}, unit_diag()), format);
    for (size_t i = 0; i < RECORDS; i++) {
        if (i % 5 == 4) {
            reel->records[i].record.kind = TAPE_MARK;
        } else {
            make_record(&reel->records[i], format->form, seed);
        }
        tape_write(writer, &reel->records[i].record);
        reel->ends[i] = (size_t)output_offset(writer->output);
    }
    tape_writer_close(writer);
    reel->bytes = (const uint8_t *)output_contents(reel->image, &reel->size);
}

static void free_reel(Reel *reel) {
    for (size_t i = 0; i < RECORDS; i++) {
        record_buffer_free(&reel->records[i]);
    }
    output_close(reel->image);
}

static bool same_record(const TapeRecord *one, const TapeRecord *other) {
    return one->kind == other->kind && one->rows == other->rows &&
           (one->rows == 0 || memcmp(one->bytes, other->bytes, record_size(one)) == 0);
}

typedef struct {
    unsigned found; // a bit for each of the reel's records that came, in order
    size_t strange; // records that are none of them
    Status status;
} Reading;

static Reading read_back(const Reel *reel, const uint8_t *bytes, size_t size, TapeOptions options) {
    Diag diag = {0};
    Reading reading = {0};
    TapeReader *reader = tape_reader_new(input_from_memory("reel", bytes, size, &diag), &options);
    size_t next = 0;
    for (TapeRecord record; reader && tape_read(reader, &record) == READ_OK;) {
        size_t at = next;
        while (at < RECORDS && !same_record(&record, &reel->records[at].record)) {
            at++;
        }
        reading.strange += at == RECORDS;
        reading.found |= at < RECORDS ? 1U << at : 0;
        next = at < RECORDS ? at + 1 : next;
    }
    tape_reader_close(reader);
    reading.status = diag.status;
    return reading;
}

TEST(every_container_is_sniffed_and_read_back) {
    uint64_t seed = 1;
    for (size_t i = 0; tape_format_at(i); i++) {
        for (int round = 0; round < (tape_format_at(i)->descriptor ? 10 : 200); round++) {
            Reel reel;
            make_reel(&reel, tape_format_at(i), &seed);
            Reading reading = read_back(&reel, reel.bytes, reel.size, (TapeOptions){0});
            CHECK_EQUAL(reading.found, (1U << RECORDS) - 1);
            CHECK_EQUAL(reading.strange, 0);
            CHECK_EQUAL(reading.status, STATUS_CLEAN);
            free_reel(&reel);
        }
    }
}

// P7B has no lengths, so it cannot know that it is cut.
TEST(a_cut_anywhere_yields_the_whole_records_before_it) {
    static const char *const NAMES[] = {"htap", "tap", "e11", "tpc", "aws", "het", "mti"};
    uint64_t seed = 2;
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        Reel reel;
        const TapeFormat *format = tape_format_named(NAMES[i]);
        make_reel(&reel, format, &seed);
        for (size_t size = 1, whole = 0; size < reel.size; size++) {
            whole += size == reel.ends[whole];
            bool between = whole > 0 && size == reel.ends[whole - 1];
            Reading reading = read_back(&reel, reel.bytes, size, (TapeOptions){.format = format});
            CHECK_EQUAL(reading.found, (1U << whole) - 1);
            CHECK_EQUAL(reading.strange, 0);
            CHECK_EQUAL(reading.status, between ? STATUS_CLEAN : STATUS_FINDING);
        }
        free_reel(&reel);
    }
}

// The image is sniffed too, though its first frame may be the broken one.
TEST(salvage_loses_only_the_record_whose_framing_is_broken) {
    static const char *const NAMES[] = {"htap", "tap", "e11", "aws"};
    uint64_t seed = 3;
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        for (int round = 0; round < 300; round++) {
            Reel reel;
            make_reel(&reel, tape_format_named(NAMES[i]), &seed);
            size_t victim = unit_random(&seed) % (RECORDS - 1); // nothing confirms the last in aws
            victim -= reel.records[victim].record.kind == TAPE_MARK;
            uint8_t *bytes = (uint8_t *)copy_text((const char *)reel.bytes, reel.size);
            size_t start = victim > 0 ? reel.ends[victim - 1] : 0;
            bytes[start + unit_random(&seed) % 4] ^= (uint8_t)(1U << unit_random(&seed) % 8);
            Reading reading = read_back(&reel, bytes, reel.size, (TapeOptions){.salvage = true});
            CHECK_EQUAL(reading.found | 1U << victim, (1U << RECORDS) - 1);
            CHECK_EQUAL(reading.strange, 0);
            CHECK_EQUAL(reading.status, STATUS_FINDING);
            free(bytes);
            free_reel(&reel);
        }
    }
}
