#include "formats/tape/convention/volume.h"

#include <inttypes.h>

void volume_begin(Volume *volume, Recording recording, RowLayout layout) {
    *volume = (Volume){.recording = recording, .banners.layout = layout};
}

void volume_free(Volume *volume) {
    deblocker_free(&volume->records);
}

void volume_follow(Volume *volume, const TapeRecord *record, RecordTrust trust) {
    bool is_mark = record->kind == TAPE_MARK;
    volume->tracked = (TrackedRecord){.role = is_mark ? ROLE_MARK : ROLE_CONTENT};
    volume->marks_in_a_row = is_mark ? volume->marks_in_a_row + 1 : 0;
    volume->in_file = volume->in_file && !(is_mark && !volume->file.labelled);
    volume->recording.convention->follow(volume, record, trust);
}

void volume_deblock(Volume *volume, const TapeRecord *block) {
    volume->records.place = record_place(block);
    volume->recording.convention->deblock(volume, block);
    volume->records.begun = true;
}

void volume_verify(Volume *volume, const TapeRecord *record) {
    RecordRole role = volume->tracked.role;
    if (volume->tracked.opens_file) {
        deblocker_restart(&volume->records, volume->file.section > 1);
    }
    if (role == ROLE_END_FILE && !volume->file.goes_on && !deblocker_finish(&volume->records)) {
        volume_complain(volume, ORDER_BLOCK, "%s", LAST_SEGMENT_MISSING);
    }
    if (role == ROLE_CONTENT && volume_checks_blocks(volume)) {
        volume_deblock(volume, record);
    }
}

const char *volume_end(Volume *volume) {
    volume->tracked = (TrackedRecord){0};
    volume->recording.convention->end(volume);
    return volume->tracked.fault == ORDER_KEPT ? NULL : volume->complaint;
}

void volume_complain(Volume *volume, OrderFault fault, const char *format, ...) {
    if (volume->tracked.fault == ORDER_KEPT) {
        volume->tracked.fault = fault;
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(volume->complaint, sizeof volume->complaint, format, arguments);
        va_end(arguments);
    }
}

void volume_leave_file(Volume *volume) {
    if (volume->in_file && volume->file.labelled) {
        volume_complain(volume, ORDER_LABEL, "file %" PRIu64 " (%s) has no trailer label",
                        volume->file.number, volume->file.name.text);
    }
    volume->in_file = false;
}

static void open_next(Volume *volume, TapeFile file) {
    volume_leave_file(volume);
    file.number = volume->tracked.file = volume->file.number + 1;
    volume->file = file;
    volume->in_file = volume->tracked.opens_file = true;
}

void volume_open_file(Volume *volume, LabelName name, LabelDate created, uint64_t section) {
    // Some labels number the reel, but only its first file can have begun on another.
    bool follows_whole_file = volume->file.labelled && !volume->file.goes_on;
    open_next(volume, (TapeFile){.name = name,
                                 .created = created,
                                 .labelled = true,
                                 .section = section == NO_NUMBER ? 0
                                            : follows_whole_file ? 1
                                                                 : section});
    volume->tracked.role = ROLE_BEGIN_FILE;
    volume->labelled = true;
    volume->closed = false;
}

void volume_take_block(Volume *volume) {
    if (!volume->in_file) {
        if (volume->closed) {
            volume->tracked.remark =
                "older data follows the end of the volume, and is kept as a nameless file";
        } else if (volume->labelled) {
            volume_complain(volume, ORDER_LABEL, "no header label comes before it");
        }
        open_next(volume, (TapeFile){0});
    }
    volume->tracked.file = volume->file.number;
    volume->file.blocks++;
}

static void compare_count(Volume *volume, uint64_t stated, uint64_t modulus) {
    const TapeFile *file = &volume->file;
    uint64_t accounted = (file->blocks + file->missing) % modulus;
    if (stated == accounted || stated == file->blocks % modulus) {
        return;
    }
    volume->tracked.missing = stated > accounted ? stated - accounted : 0;
    volume_complain(volume, stated > accounted ? ORDER_MISSING : ORDER_REPEATED,
                    "the trailer counts %" PRIu64 " block%s, but file %" PRIu64
                    " (%s) has %" PRIu64,
                    stated, plural(stated), file->number, file->name.text, file->blocks);
}

void volume_close_file(Volume *volume, uint64_t blocks, uint64_t modulus, bool goes_on) {
    volume->tracked.role = ROLE_END_FILE;
    if (!volume->in_file && (volume->file.labelled || volume->file.number == 0)) {
        volume_complain(volume, ORDER_LABEL, "it ends a file that has not begun");
        return;
    }
    if (!volume->labelled) {
        volume_complain(volume, ORDER_LABEL, "it ends a file that has no header label");
    }
    volume->tracked.file = volume->file.number;
    volume->in_file = false;
    volume->closed = volume->file.goes_on = goes_on;
    volume->uncounted |= blocks == NO_NUMBER;
    if (blocks != NO_NUMBER) {
        compare_count(volume, blocks, modulus);
    }
}

void volume_check_closed(Volume *volume) {
    volume_leave_file(volume);
    if (volume->labelled && !volume->closed && volume->marks_in_a_row < 2) {
        volume_complain(volume, ORDER_LABEL,
                        "the tape stops before the end of its volume, so files may be missing");
    }
}
