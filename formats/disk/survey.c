// The volume's layout is that of durgadas311/honeywell.
#include "formats/disk/survey.h"

#include "formats/card/punch_code.h"

enum { LABEL_TRACK = 1, USUAL_DIRECTORY_TRACK = 2 };
enum {
    AT_VOLUME = 5,
    VOLUME_LENGTH = 6,
    AT_DIRECTORY_FLAG = 19,
    AT_DIRECTORY = 23,
    LABEL_END = 27
};
enum { DIRECTORY_IS_MOVED = 010, ITEM_LENGTH = 30, NAME_LENGTH = 10, FREE_ITEM = 077, BLANK = 015 };

static const uint8_t LABEL_MARK[] = {001, 065, 046, 043, BLANK}; // "1VOL "
static const uint8_t END_OF_DATA[] = {076, 025, 046, 024, 077};

static DiskName name_at(const uint8_t *characters, size_t length) {
    const PunchCode *code = punch_code_named("h200");
    while (length > 0 && characters[length - 1] == BLANK) {
        length--;
    }
    DiskName name = {""};
    for (size_t i = 0, used = 0; i < length; i++) {
        used += utf8_encode(code->code_points[characters[i] & DISK_CHARACTER], name.text + used);
    }
    return name;
}

static void read_label(DiskSurvey *survey, const Track *track) {
    DiskRecord record;
    if (track_record_at(track, 0, &record) != TRACK_RECORD || record.length < LABEL_END) {
        return;
    }
    const uint8_t *label = track_data(track, &record);
    if (memcmp(label, LABEL_MARK, sizeof LABEL_MARK) == 0) {
        survey->labelled = true;
        survey->volume = name_at(label + AT_VOLUME, VOLUME_LENGTH);
        survey->directory = label[AT_DIRECTORY_FLAG] != DIRECTORY_IS_MOVED
                                ? USUAL_DIRECTORY_TRACK
                                : load_pair(label + AT_DIRECTORY) * track->type->heads +
                                      load_pair(label + AT_DIRECTORY + 2);
    }
}

// Items run on from one record into the next.
static void read_directory(DiskSurvey *survey, const Track *track) {
    uint8_t *items = allocate(track->type->track_bytes, 1);
    size_t size = 0;
    DiskRecord record;
    for (size_t at = 0; track_record_at(track, at, &record) == TRACK_RECORD;
         at = disk_record_end(&record)) {
        if (!(record.flags & FLAG_LINK)) {
            memcpy(items + size, track_data(track, &record), record.length);
            size += record.length;
        }
    }
    for (size_t at = 0;
         at + ITEM_LENGTH <= size && memcmp(items + at, END_OF_DATA, sizeof END_OF_DATA) != 0;
         at += ITEM_LENGTH) {
        if (items[at] != FREE_ITEM) {
            LIST_ADD(&survey->files, name_at(items + at, NAME_LENGTH));
        }
    }
    free(items);
}

void disk_survey_track(DiskSurvey *survey, const DiskReader *reader) {
    const Track *track = &reader->track;
    survey->tracks++;
    DiskRecord record;
    for (size_t at = 0; track_record_at(track, at, &record) == TRACK_RECORD;
         at = disk_record_end(&record)) {
        survey->records++;
    }
    size_t offset = 0;
    const char *damage = track_damage(track, &offset);
    if (damage) {
        survey->damaged_tracks++;
        diag_finding(reader->input->diag, disk_place(reader, offset), "cylinder %u, track %u: %s",
                     track->number / track->type->heads, track->number % track->type->heads,
                     damage);
    }
    if (track->type->kind == DISK_PACK && track->number == LABEL_TRACK) {
        read_label(survey, track);
    } else if (survey->labelled && track->number == survey->directory) {
        read_directory(survey, track);
    }
}

DiskSurvey disk_survey(DiskReader *reader) {
    DiskSurvey survey = {0};
    while (disk_read(reader) == READ_OK) {
        disk_survey_track(&survey, reader);
    }
    return survey;
}

void disk_survey_free(DiskSurvey *survey) {
    free(survey->files.items);
}
