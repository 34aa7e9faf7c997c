// Disk images and their tracks.
#include "formats/disk/image.h"

#include "formats/disk/survey.h"
#include "tests/unit/unit.h"

enum { TRACKS = 6 };

static void fill_at_random(Track *track, uint64_t *seed) {
    const DiskType *type = track->type;
    size_t offset = 0;
    for (unsigned i = 0; i < 5; i++) {
        DiskRecord record = {0, {1, 2, i}, (unsigned)(unit_random(seed) % 150), offset};
        if (type->records > 0) {
            record = track_add_sector(track, (unsigned)(unit_random(seed) % type->records));
        } else {
            CHECK(track_format(track, &record));
        }
        for (unsigned at = 0; at < record.length; at++) {
            track_data(track, &record)[at] = unit_random(seed) & DISK_CHARACTER;
        }
        offset = disk_record_end(&record);
    }
}

// The caller frees the tracks' bytes.
static Output *random_image(const DiskType *type, uint64_t seed, Track tracks[TRACKS]) {
    Output *output = output_to_memory(unit_diag());
    DiskWriter writer = disk_writer_begin(output, type);
    for (size_t i = 0; i < TRACKS; i++) {
        uint32_t number = writer.passed + (uint32_t)(unit_random(&seed) % 9);
        tracks[i] = (Track){type, number, allocate(type->track_bytes, 1), NULL};
        fill_at_random(&tracks[i], &seed);
        disk_write(&writer, &tracks[i]);
    }
    disk_writer_end(&writer, 0);
    return output;
}

TEST(every_type_of_image_gives_back_its_tracks) {
    for (uint64_t seed = 0; seed < 10 * (uint64_t)DISK_KINDS; seed++) {
        const DiskType *type = &DISK_TYPES[seed % DISK_KINDS];
        Track tracks[TRACKS];
        Output *output = random_image(type, seed, tracks);
        size_t size = 0;
        const char *bytes = output_contents(output, &size);
        DiskReader *reader = disk_reader_new(input_from_memory("image", bytes, size, unit_diag()));
        REQUIRE(reader && reader->track.type == type);
        for (size_t i = 0; i < TRACKS; i++) {
            size_t offset = 0;
            CHECK_EQUAL(disk_read(reader), READ_OK);
            CHECK_EQUAL(reader->track.number, tracks[i].number);
            CHECK(memcmp(reader->track.bytes, tracks[i].bytes, type->track_bytes) == 0);
            CHECK(!track_damage(&reader->track, &offset));
            free(tracks[i].bytes);
        }
        CHECK_EQUAL(disk_read(reader), READ_END);
        disk_reader_close(reader);
        output_close(output);
    }
    CHECK_TEXT(unit_messages(), "");
}

static Status status_of(const char *bytes, size_t size) {
    Diag diag = {0};
    DiskReader *reader = disk_reader_new(input_from_memory("image", bytes, size, &diag));
    if (reader) {
        DiskSurvey survey = disk_survey(reader);
        disk_survey_free(&survey);
    }
    disk_reader_close(reader);
    return diag.status;
}

TEST(no_changed_or_missing_byte_of_an_hdsk_goes_unnoticed) {
    Track tracks[TRACKS];
    Output *output = random_image(&DISK_TYPES[DISK_251], 1, tracks);
    size_t size = 0;
    const char *sound = output_contents(output, &size);
    char *bytes = memcpy(allocate(size, 1), sound, size);
    CHECK_EQUAL(status_of(bytes, size), STATUS_CLEAN);
    for (size_t at = 0; at < size; at++) {
        bytes[at] ^= 2;
        CHECK_EQUAL(status_of(bytes, size) == STATUS_CLEAN ? at : SIZE_MAX, SIZE_MAX);
        bytes[at] ^= 2;
        CHECK(status_of(bytes, at) != STATUS_CLEAN || at == 0);
    }
    for (size_t i = 0; i < TRACKS; i++) {
        free(tracks[i].bytes);
    }
    free(bytes);
    output_close(output);
}

// Auerbach's capacities, in characters.
TEST(the_geometry_gives_the_published_capacities) {
    static const uint64_t CAPACITIES[DISK_KINDS] = {
        [DISK_270] = 2621440,   [DISK_251] = 15859712,        [DISK_252] = 63438848,
        [DISK_253] = 317194240, [DISK_H460] = 24 * 4194304UL, [DISK_H860] = 24 * 4194304UL};
    for (DiskKind kind = DISK_270; kind < DISK_KINDS; kind++) {
        const DiskType *type = &DISK_TYPES[kind];
        CHECK_EQUAL((uint64_t)disk_tracks(type) * (type->records ? type->records : 1) *
                        type->record_length,
                    CAPACITIES[kind]);
    }
}
