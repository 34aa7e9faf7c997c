// Images of discs, drums and mass memories.
#include "formats/archive/media/medium.h"
#include "formats/disk/survey.h"

// A pack whose first cylinders are blank shows nothing in a sample, and must be read to be told.
static bool begins_blank(Sample sample) {
    return !sample.whole && used_length(sample.bytes, sample.size) == 0;
}

static Bid bid_for_disk(Sample sample) {
    return begins_blank(sample) ? BID_FITS : disk_image_bid(sample);
}

// Passes over blank tracks, and says whether a record comes next.
static bool find_first_record(DiskReader *reader) {
    Diag *diag = reader->input->diag;
    Diag quiet = {0};
    reader->input->diag = &quiet;
    DiskRecord record;
    bool found =
        disk_read(reader) == READ_OK && track_record_at(&reader->track, 0, &record) == TRACK_RECORD;
    reader->input->diag = diag;
    return found;
}

static Medium examine_disk(Input *input, bool verify) {
    bool unproved = begins_blank(input_sample(input));
    bool guessed = bid_for_disk(input_sample(input)) == BID_GUESS;
    DiskReader *reader = disk_reader_new(input);
    if (!reader || (unproved && !find_first_record(reader))) {
        disk_reader_close(reader);
        return (Medium){.kind = "unknown"};
    }
    DiskSurvey survey = {0};
    if (unproved) {
        disk_survey_track(&survey, reader);
    }
    while (disk_read(reader) == READ_OK) {
        disk_survey_track(&survey, reader);
    }
    if (verify && survey.records == 0) {
        diag_finding(reader->input->diag, at_file(reader->input->name), "there is no record");
    }
    const DiskType *type = reader->track.type;
    Medium medium = {.kind = "disk",
                     .format = disk_format_name(type),
                     .guessed = guessed,
                     .unit = "records",
                     .count = survey.records,
                     .verified = verify && type->kind != DISK_PACK,
                     .framed = verify && type->kind == DISK_PACK};
    medium.labelled = survey.labelled;
    snprintf(medium.reel.text, sizeof medium.reel.text, "%s", survey.volume.text);
    for (size_t i = 0; i < survey.files.count; i++) {
        medium_add_name(&medium, survey.files.items[i].text);
    }
    disk_survey_free(&survey);
    disk_reader_close(reader);
    return medium;
}

const MediumKind MEDIUM_DISK = {bid_for_disk, examine_disk};
