// Honeywell's three-quarter-inch tape, whose labels label_tracker.c follows.
#include "formats/tape/convention/volume.h"

static void follow(Volume *volume, const TapeRecord *record, RecordTrust trust) {
    LabelTracker *banners = &volume->banners;
    TrackedRecord tracked = volume->tracked = label_track(banners, record, trust);
    if (tracked.fault != ORDER_KEPT) {
        snprintf(volume->complaint, sizeof volume->complaint, "%s", banners->complaint);
    }
    if (tracked.opens_file) {
        volume->file = (TapeFile){0};
        snprintf(volume->file.name.text, sizeof volume->file.name, "%s", banners->file_name.text);
    }
    if (tracked.role == ROLE_TAPE_LABEL) {
        snprintf(volume->name.text, sizeof volume->name, "%s", banners->reel_name.text);
    }
    volume->file.number = banners->files;
    volume->file.blocks += tracked.role == ROLE_CONTENT;
    volume->labelled = banners->labelled;
    volume->in_file = banners->in_file;
}

static void end(Volume *volume) {
    const char *complaint = label_track_end(&volume->banners);
    if (complaint) {
        volume_complain(volume, ORDER_LABEL, "%s", complaint);
    }
}

// The characters after the banner or control word.
static void deblock_words(Volume *volume, const TapeRecord *block) {
    RowLayout layout = volume->banners.layout;
    ByteList *room = &volume->records.room;
    room->count = 0;
    for (size_t i = 1, count = record_data_words(block, layout); i < count; i++) {
        Word word = record_word(block, i, layout);
        for (unsigned j = 0; j < CHARACTERS_PER_WORD; j++) {
            LIST_ADD(room, (uint8_t)word_character(word, j));
        }
    }
    deblock_fixed(volume, record_like(volume, volume->recording.code, true),
                  (Characters){room->items, room->count}, deblock_record_length(volume));
}

const TapeConvention CONVENTION_HONEYWELL = {
    .name = "honeywell",
    .description = "Honeywell tape",
    .checks = "labels and record counts",
    .follow = follow,
    .deblock = deblock_words,
    .end = end,
};

Recording honeywell_recording(void) {
    return (Recording){&CONVENTION_HONEYWELL, PACKING_WIDE, tape_code_named("h400"), false};
}
