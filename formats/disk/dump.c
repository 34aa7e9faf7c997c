#include "formats/disk/dump.h"

#include <inttypes.h>

#include "formats/base/bytes.h"
#include "formats/disk/survey.h"

enum { GROUP = 8, BESIDE_OCTAL = 3 * GROUP, CHARACTERS_ALONE = 8 * GROUP };

static void write_address(Output *output, const char *before, DiskAddress address) {
    output_printf(output, "%scylinder %u, track %u, record %u", before, address.cylinder,
                  address.head, address.record);
}

static void write_heading(const Track *track, const DiskRecord *record, Output *output) {
    enum { CYLINDERS_IN_HEADER = 4096 };
    DiskAddress place = {track->number / track->type->heads, track->number % track->type->heads,
                         record->address.record};
    write_address(output, "", place);
    output_printf(output, ": %u character%s%s%s", record->length, plural(record->length),
                  record->flags & FLAG_A_FILE ? ", A-file" : "",
                  record->flags & FLAG_B_FILE ? ", B-file" : "");
    if (record->address.cylinder != place.cylinder % CYLINDERS_IN_HEADER ||
        record->address.head != place.head) {
        write_address(output, ", headed as ", record->address);
    }
    if ((record->flags & FLAG_LINK) && record->length >= LINK_LENGTH) {
        write_address(output, ", a link to ", load_disk_address(track_data(track, record)));
    }
    const char *damage = disk_record_damage(track, record);
    output_printf(output, "%s%s\n", damage ? "; damaged: " : "", damage ? damage : "");
}

// The bar at the end shows where blanks stop. A byte that is no character is shown as ** and
// U+FFFD.
static void write_line(const uint8_t *data, size_t count, const DiskDumpOptions *options,
                       Output *output) {
    for (size_t i = 0; options->octal && i < (options->characters ? BESIDE_OCTAL : count); i++) {
        output_string(output, i % GROUP == 0 ? "  " : "");
        if (i < count && data[i] <= DISK_CHARACTER) {
            output_printf(output, "%02o", data[i]);
        } else {
            output_string(output, i < count ? "**" : "  ");
        }
    }
    if (options->characters) {
        output_string(output, "  |");
        for (size_t i = 0; i < count; i++) {
            output_code_point(output, data[i] <= DISK_CHARACTER
                                          ? options->code->code_points[data[i]]
                                          : U'\uFFFD');
        }
        output_byte(output, '|');
    }
    output_byte(output, '\n');
}

static void write_data(const uint8_t *data, size_t length, const DiskDumpOptions *options,
                       Output *output) {
    size_t width = options->octal ? BESIDE_OCTAL : CHARACTERS_ALONE;
    size_t used = used_length(data, length);
    for (size_t at = 0; at < length; at += width) {
        output_printf(output, "%6zu", at);
        if (at >= used && length - at > width) {
            output_string(output, "  zeros to the end\n");
            return;
        }
        write_line(data + at, length - at < width ? length - at : width, options, output);
    }
}

static bool is_within(DiskRange range, uint64_t number) {
    return number >= range.first && number <= range.last;
}

static uint64_t dump_track(const Track *track, const DiskDumpOptions *options, Output *output) {
    uint64_t shown = 0;
    DiskRecord record;
    for (size_t at = 0; track_record_at(track, at, &record) == TRACK_RECORD;
         at = disk_record_end(&record), shown++) {
        write_heading(track, &record, output);
        if (options->octal || options->characters) {
            write_data(track_data(track, &record), record.length, options, output);
        }
    }
    return shown;
}

uint64_t disk_dump(DiskReader *reader, const DiskDumpOptions *options, Output *output) {
    const Track *track = &reader->track;
    DiskKind kind = track->type->kind;
    DiskDumpOptions settled = *options;
    if (!settled.code) {
        settled.code = punch_code_named(kind == DISK_H460 || kind == DISK_H860 ? "h400" : "h200");
    }
    DiskSurvey survey = {0};
    uint64_t shown = 0;
    while (!output->failed && disk_read(reader) == READ_OK) {
        disk_survey_track(&survey, reader);
        if (is_within(options->cylinders, track->number / track->type->heads) &&
            is_within(options->heads, track->number % track->type->heads)) {
            shown += dump_track(track, &settled, output);
        }
    }
    disk_survey_free(&survey);
    return shown;
}

void disk_list(DiskReader *reader, Output *output) {
    const DiskType *type = reader->track.type;
    DiskSurvey survey = disk_survey(reader);
    output_printf(output, "%s (%s): %" PRIu64 " record%s on %" PRIu64 " track%s; ", type->title,
                  disk_format_name(type), survey.records, plural(survey.records), survey.tracks,
                  plural(survey.tracks));
    if (survey.damaged_tracks > 0 || reader->broken) {
        output_printf(output, "%" PRIu64 " damaged%s\n", survey.damaged_tracks,
                      reader->broken ? ", and the image is broken" : "");
    } else if (survey.records == 0) {
        output_string(output, "it is blank\n");
        diag_finding(reader->input->diag, at_file(reader->input->name), "there is no record");
    } else {
        output_string(output, type->kind == DISK_PACK
                                  ? "the marks hold, but a dpi has no checksums for its data\n"
                                  : "every checksum holds\n");
    }
    if (survey.labelled) {
        output_printf(output, "volume %s\n", survey.volume.text);
    }
    for (size_t i = 0; i < survey.files.count; i++) {
        output_printf(output, "file %s\n", survey.files.items[i].text);
    }
    disk_survey_free(&survey);
}
