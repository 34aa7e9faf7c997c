// libarchive passes over some damage without a word: a tar that stops between members, members of
// a streamed zip whose headers it cannot find, and all but one of several zips that were joined.
// Those are looked for here, and every warning that it does give is a finding.
#include <inttypes.h>
#include <string.h>

#include "formats/archive/archive_reader.h"
#include "formats/base/bytes.h"

enum {
    TAR_SUM_AT = 148,
    TAR_SUM_BYTES = 8,
    TAR_MAGIC_AT = 257,
    ISO_MAGIC_AT = 32769,
    ZIP64_COUNT = 0xFFFF,
};

static const char *const KIND_NAMES[] = {"tar", "zip", "7z", "iso", NULL};

static bool has_magic(Sample sample, size_t at, const char *magic, size_t size) {
    return sample.size >= at + size && memcmp(sample.bytes + at, magic, size) == 0;
}

// The oldest tar files have no magic, only a checksum, and some summed signed bytes.
static bool has_tar_checksum(Sample sample) {
    if (sample.size < TAR_BLOCK) {
        return false;
    }
    char digits[TAR_SUM_BYTES + 1] = "";
    memcpy(digits, sample.bytes + TAR_SUM_AT, TAR_SUM_BYTES);
    uint64_t sum = 0;
    uint64_t high_bytes = 0;
    for (size_t i = 0; i < TAR_BLOCK; i++) {
        sum += i >= TAR_SUM_AT && i < TAR_SUM_AT + TAR_SUM_BYTES ? ' ' : sample.bytes[i];
        high_bytes += sample.bytes[i] >> 7;
    }
    const char *text = digits + strspn(digits, " ");
    uint64_t stated = 0;
    return scan_number(&text, 8, &stated) && (stated == sum || stated == sum - 256 * high_bytes) &&
           memchr(sample.bytes, 0, TAR_BLOCK);
}

static ArchiveKind kind_of(Sample sample) {
    // A zip that was meant for several disks begins with a marker.
    size_t marker = has_magic(sample, 0, "PK00", 4) || has_magic(sample, 0, "PK\7\10", 4) ? 4 : 0;
    if (has_magic(sample, marker, "PK\3\4", 4) || has_magic(sample, 0, "PK\5\6", 4)) {
        return KIND_ZIP;
    }
    if (has_magic(sample, 0, "7z\xBC\xAF\x27\x1C", 6)) {
        return KIND_7Z;
    }
    if (has_magic(sample, TAR_MAGIC_AT, "ustar\0", 6) ||
        has_magic(sample, TAR_MAGIC_AT, "ustar  \0", 8) || has_tar_checksum(sample)) {
        return KIND_TAR;
    }
    return has_magic(sample, ISO_MAGIC_AT, "CD001\1", 6) ? KIND_ISO : KIND_NONE;
}

const char *archive_kind(Sample sample) {
    return KIND_NAMES[kind_of(sample)];
}

const char *archive_plain_path(const char *path) {
    while (path[0] == '/' || (path[0] == '.' && path[1] == '/')) {
        path++;
    }
    return path;
}

// Feeding libarchive.

static la_ssize_t lend_next(struct archive *archive, void *context, const void **buffer) {
    (void)archive;
    ArchiveReader *reader = context;
    const uint8_t *bytes = NULL;
    input_peek(reader->input, 0, &bytes);
    archive_remember(reader, bytes, reader->lent);
    input_skip(reader->input, reader->lent);
    size_t held = input_peek(reader->input, 1, &bytes);
    reader->lent = held < PIECE_BYTES ? held : PIECE_BYTES;
    *buffer = bytes;
    return (la_ssize_t)reader->lent; // a failed input has told its own story, and is just short
}

static la_ssize_t read_at_position(struct archive *archive, void *context, const void **buffer) {
    (void)archive;
    ArchiveReader *reader = context;
    int64_t left = reader->position < reader->size ? reader->size - reader->position : 0;
    ssize_t count = left < PIECE_BYTES ? (ssize_t)left : PIECE_BYTES;
    *buffer = reader->piece;
    if (count > 0 && reader->held) {
        *buffer = reader->held + reader->position;
    } else if (count > 0) {
        count =
            input_read_at(reader->file, (uint64_t)reader->position, reader->piece, (size_t)count);
    }
    reader->position += count > 0 ? count : 0;
    return count;
}

static la_int64_t seek(struct archive *archive, void *context, la_int64_t offset, int whence) {
    (void)archive;
    ArchiveReader *reader = context;
    int64_t base = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? reader->position : reader->size;
    if (offset < -base || offset > INT64_MAX - base) {
        return ARCHIVE_FATAL;
    }
    return reader->position = base + offset;
}

uint64_t archive_offset(const ArchiveReader *reader) {
    la_int64_t consumed =
        archive_filter_count(reader->archive) > 0 ? archive_filter_bytes(reader->archive, -1) : 0;
    return reader->first_offset + reader->origin + (consumed > 0 ? (uint64_t)consumed : 0);
}

static void report_damage(ArchiveReader *reader, const char *cause) {
    reader->damaged = true;
    diag_finding(reader->input->diag, at_offset(reader->input->name, archive_offset(reader)),
                 "the %s archive is damaged or cut short after %" PRIu64 " member%s (%s)",
                 KIND_NAMES[reader->kind], reader->members, plural(reader->members), cause);
}

static void report_library_error(ArchiveReader *reader) {
    char *cause = archive_cause(reader->archive);
    report_damage(reader, cause);
    free(cause);
}

static void stop_library(ArchiveReader *reader) {
    archive_read_free(reader->archive);
    reader->archive = NULL;
    reader->lent = 0;
}

// Only the one format is enabled, and no filter, so libarchive cannot come to another opinion.
static void start_library(ArchiveReader *reader) {
    static const int CODES[] = {[KIND_TAR] = ARCHIVE_FORMAT_TAR,
                                [KIND_ZIP] = ARCHIVE_FORMAT_ZIP,
                                [KIND_7Z] = ARCHIVE_FORMAT_7ZIP,
                                [KIND_ISO] = ARCHIVE_FORMAT_ISO9660};
    struct archive *archive = reader->archive = archive_read_new();
    if (!archive) {
        memory_exhausted();
    }
    if (reader->kind == KIND_TAR) {
        // Without a bid, a tar whose first header is damaged can still be read on.
        archive_read_set_format(archive, ARCHIVE_FORMAT_TAR);
        archive_read_set_format_option(archive, "tar", "read_concatenated_archives", "1");
    } else {
        archive_read_support_format_by_code(archive, CODES[reader->kind]);
    }
    if (reader->random) {
        archive_read_set_seek_callback(archive, seek);
    }
    if (archive_read_open(archive, reader, NULL, reader->random ? read_at_position : lend_next,
                          NULL) != ARCHIVE_OK) {
        report_library_error(reader);
        stop_library(reader);
    }
}

static bool hold_in_memory(ArchiveReader *reader) {
    size_t size = input_peek(reader->input, ARCHIVE_MAX_HELD_BYTES + 1, &reader->held);
    if (size > ARCHIVE_MAX_HELD_BYTES) {
        diag_report(reader->input->diag, STATUS_LIMIT, at_file(reader->input->name),
                    "a 7z archive of more than %d MiB can be read only as a file of its own; "
                    "mediacat copies it out",
                    ARCHIVE_MAX_HELD_BYTES >> 20);
        return false;
    }
    reader->size = (int64_t)size;
    reader->random = true;
    return true;
}

ArchiveReader *archive_reader_new(Input *input, const Input *file) {
    ArchiveReader *reader = allocate(1, sizeof *reader);
    reader->input = input;
    reader->kind = kind_of(input_sample(input));
    reader->first_offset = input->offset;
    // Where it cannot convert a tar's name, libarchive leaves it as it is stored.
    reader->names =
        newlocale(LC_CTYPE_MASK, reader->kind == KIND_TAR ? "C" : "C.UTF-8", (locale_t)0);
    reader->file = file ? file : input;
    reader->size = input->offset == 0 ? (int64_t)input_file_size(reader->file) : 0;
    reader->random = reader->size > 0 && (reader->kind == KIND_ZIP || reader->kind == KIND_7Z);
    if (reader->kind != KIND_NONE &&
        (reader->kind != KIND_7Z || reader->random || hold_in_memory(reader))) {
        start_library(reader);
    }
    return reader;
}

void archive_reader_close(ArchiveReader *reader) {
    stop_library(reader);
    if (reader->names) {
        freelocale(reader->names);
    }
    free(reader->history.items);
    free(reader->window.items);
    free(reader->stored_name.items);
    free(reader);
}

// Damage.

// libarchive gives up on a zip at its first broken member, but each member has a header of its own.
static void resume_zip(ArchiveReader *reader, uint64_t offset) {
    uint64_t least = reader->first_offset + reader->origin + !reader->random;
    stop_library(reader);
    if (zip_find_member(reader, offset > least ? offset : least)) {
        reader->origin = reader->input->offset - reader->first_offset;
        reader->random = false;
        start_library(reader);
    }
}

static void check_the_end(ArchiveReader *reader) {
    if (reader->kind == KIND_TAR && archive_filter_bytes(reader->archive, -1) ==
                                        archive_read_header_position(reader->archive)) {
        report_damage(reader, "it has no end-of-archive block");
    } else if (reader->kind == KIND_ZIP && !reader->random) {
        long stated = zip_stated_members(reader);
        if (stated < 0) {
            report_damage(reader, "it has no directory at its end");
        } else if (stated != ZIP64_COUNT &&
                   (uint64_t)stated != ((reader->members - reader->members_before) & ZIP64_COUNT)) {
            char *cause = format_string("its directory lists %ld", stated);
            report_damage(reader, cause);
            free(cause);
        }
    }
}

static ArchiveMember describe(struct archive_entry *entry) {
    const char *path = archive_entry_pathname(entry);
    const char *target = archive_entry_hardlink(entry);
    mode_t type = archive_entry_filetype(entry);
    ArchiveMember member = {
        .kind = target || type == AE_IFLNK      ? MEMBER_LINK
                : type == AE_IFDIR              ? MEMBER_FOLDER
                : type == AE_IFREG || type == 0 ? MEMBER_FILE
                                                : MEMBER_SPECIAL,
        .path = path ? archive_plain_path(path) : "",
        .is_hard_link = target != NULL,
        .target = target ? archive_plain_path(target) : archive_entry_symlink(entry),
        .has_time = archive_entry_mtime_is_set(entry) != 0,
        .modified = archive_entry_mtime(entry),
    };
    member.path = *member.path ? member.path : "(no name)";
    member.target = member.kind != MEMBER_LINK ? NULL : member.target ? member.target : "";
    return member;
}

// Skipping such a member, libarchive would take the end of one in a zip within it for its own.
static void read_past_unsized(ArchiveReader *reader) {
    const void *bytes = NULL;
    size_t size = 0;
    la_int64_t offset = 0;
    while (reader->unsized) {
        reader->unsized =
            archive_read_data_block(reader->archive, &bytes, &size, &offset) == ARCHIVE_OK;
    }
}

// A name that cannot be converted is taken as it is stored, where that is to be had.
static void report_warning(ArchiveReader *reader, const ArchiveMember *member,
                           bool has_stored_name) {
    char *cause = archive_cause(reader->archive);
    if (!has_stored_name || !strstr(cause, "be converted")) {
        diag_finding(reader->input->diag, at_offset(reader->input->name, archive_offset(reader)),
                     "the header of member %" PRIu64 ", %s, may not be read rightly (%s)",
                     reader->members, member->path, cause);
    }
    free(cause);
}

// Returns false if the directory of a zip passes over members before this one. They are then read
// from the start, in one pass.
static bool take_member(ArchiveReader *reader, struct archive_entry *entry, bool warned,
                        ArchiveMember *member) {
    ZipHeader zip = reader->kind == KIND_ZIP ? zip_header(reader) : (ZipHeader){0};
    if (reader->random && reader->members == 0 && zip.offset > ZIP_MAGIC_BYTES) {
        resume_zip(reader, 0);
        return false;
    }
    reader->members++;
    reader->unsized = !archive_entry_size_is_set(entry);
    *member = describe(entry);
    if (zip.name) {
        member->path = archive_plain_path(zip.name);
    } else if (reader->kind == KIND_TAR) {
        member->is_continued = tar_member_is_continued(reader, member->path);
        reader->member_end = archive_offset(reader) + (uint64_t)archive_entry_size(entry);
    }
    if (warned) {
        report_warning(reader, member, zip.name || reader->kind == KIND_TAR);
    }
    return true;
}

// Another zip may be joined to this one, or lie before an empty one.
static void end_archive(ArchiveReader *reader) {
    if (!reader->damaged) {
        check_the_end(reader);
    }
    if (reader->kind == KIND_ZIP && (!reader->random || reader->members == 0)) {
        reader->members_before = reader->members;
        resume_zip(reader, reader->random ? 0 : archive_offset(reader));
    } else {
        stop_library(reader);
    }
}

static bool next_member(ArchiveReader *reader, ArchiveMember *member) {
    read_past_unsized(reader);
    uint64_t failed_at = UINT64_MAX;
    while (reader->archive) {
        struct archive_entry *entry = NULL;
        int result = archive_read_next_header(reader->archive, &entry);
        if (result == ARCHIVE_OK || result == ARCHIVE_WARN) {
            if (take_member(reader, entry, result == ARCHIVE_WARN, member)) {
                return true;
            }
            continue;
        }
        if (result == ARCHIVE_EOF) {
            end_archive(reader);
            continue;
        }
        uint64_t offset = archive_offset(reader);
        bool padded =
            result == ARCHIVE_FATAL && reader->kind == KIND_TAR && tar_ends_in_zeros(reader);
        if (failed_at == UINT64_MAX && !padded) {
            report_library_error(reader);
        }
        // A tar is tried again at each following block, which is one stretch of damage.
        if (result == ARCHIVE_FATAL && reader->kind == KIND_ZIP) {
            resume_zip(reader, reader->random && reader->members == 0 ? 0 : offset);
        } else if (result == ARCHIVE_FATAL || offset == failed_at) {
            stop_library(reader);
        }
        failed_at = offset;
    }
    return false;
}

char *archive_composed_name(const char *name) {
    locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    struct archive_entry *entry = archive_entry_new();
    if (!entry) {
        memory_exhausted();
    }
    locale_t before = uselocale(utf8);
    bool converted = archive_entry_update_pathname_utf8(entry, name);
    char *composed = copy_string(converted ? archive_entry_pathname(entry) : name);
    uselocale(before);
    archive_entry_free(entry);
    if (utf8) {
        freelocale(utf8);
    }
    return composed;
}

bool archive_reader_next(ArchiveReader *reader, ArchiveMember *member) {
    locale_t before = uselocale(reader->names);
    bool found = next_member(reader, member);
    uselocale(before);
    if (!found && (!reader->random || reader->held)) {
        input_skip_rest(reader->input); // a compressed file's checksum comes last
    }
    return found;
}

// A member's content.

typedef struct {
    struct archive *archive;
    const Input *input;
    ArchiveBlocks blocks;
} Content;

static ssize_t read_content(void *context, uint8_t *bytes, size_t size) {
    Content *content = context;
    ssize_t count = archive_blocks_read(&content->blocks, content->archive, bytes, size);
    if (count < 0) {
        char *cause = archive_cause(content->archive);
        diag_finding(content->input->diag,
                     at_offset(content->input->name, (uint64_t)content->blocks.delivered),
                     "the member cannot be read whole from its archive (%s)", cause);
        free(cause);
    }
    return count;
}

Input *archive_reader_content(ArchiveReader *reader, const char *name, Diag *diag) {
    Content *content = allocate(1, sizeof *content);
    Input *input = input_from_source(name, (InputSource){read_content, free, content}, diag);
    *content = (Content){.archive = reader->archive, .input = input};
    return input;
}
