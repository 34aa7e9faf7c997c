// The members of one tar, zip, 7z or ISO 9660 archive, in order, through libarchive. Nothing is
// written to disk. archive_walk.h goes on into folders and nested archives, within limits.
//
//     ArchiveReader *reader = archive_reader_new(input, NULL);
//     for (ArchiveMember member; archive_reader_next(reader, &member);) {
//         Input *content = archive_reader_content(reader, member.path, diag);
//         ...
//         input_close(content);
//     }
//     archive_reader_close(reader);
#ifndef FORMATS_ARCHIVE_ARCHIVE_H
#define FORMATS_ARCHIVE_ARCHIVE_H

#include "formats/stream/input.h"

// A 7z archive cannot be read in one pass, so one that is not a file of its own is held in memory.
enum { ARCHIVE_MAX_HELD_BYTES = 32 * 1024 * 1024 };

typedef struct ArchiveReader ArchiveReader;

typedef enum { MEMBER_FILE, MEMBER_FOLDER, MEMBER_LINK, MEMBER_SPECIAL } MemberKind;

// Valid until the next member.
typedef struct {
    MemberKind kind;
    const char *path;   // without a leading "/" or "./"; it may hold ".." and any bytes
    const char *target; // of a link, hard or symbolic
    bool is_hard_link;
    bool is_continued; // only the rest of a file that began on another volume of a tar
    bool has_time;
    int64_t modified; // in seconds since 1970
} ArchiveMember;

// "tar", "zip", "7z", "iso" or NULL.
const char *archive_kind(Sample sample);

// `input` has such a kind, and stays the caller's. `file` is NULL, or an input with the same bytes
// that may allow input_read_at where `input` does not.
ArchiveReader *archive_reader_new(Input *input, const Input *file);
void archive_reader_close(ArchiveReader *reader);

// False at the end. Damage is a finding, after which the reader goes on if it can.
bool archive_reader_next(ArchiveReader *reader, ArchiveMember *member);

// The current member's bytes, as stored. Close it before the next member. Damage is a finding for
// `diag`, and ends the input as failed.
Input *archive_reader_content(ArchiveReader *reader, const char *name, Diag *diag);

// With its accents joined to their letters, as the names in 7z and ISO 9660 are given. The caller
// frees it.
char *archive_composed_name(const char *name);

// Skips any leading "/" and "./".
const char *archive_plain_path(const char *path);

#endif
