// Within an ArchiveReader: archive.c drives libarchive, and archive_flaws.c looks at the stored
// bytes for what that passes over or respells.
#ifndef FORMATS_ARCHIVE_ARCHIVE_READER_H
#define FORMATS_ARCHIVE_ARCHIVE_READER_H

#include <archive_entry.h>
#include <locale.h>

#include "formats/archive/archive.h"
#include "formats/archive/archive_blocks.h"

enum {
    TAR_BLOCK = 512,
    ZIP_MAGIC_BYTES = 4,
    ZIP_HEADER_BYTES = 30,
    ZIP_LONGEST_HEADER = ZIP_HEADER_BYTES + 2 * 0xFFFF,
    PIECE_BYTES = 64 * 1024,
};

typedef enum { KIND_TAR, KIND_ZIP, KIND_7Z, KIND_ISO, KIND_NONE } ArchiveKind;

struct ArchiveReader {
    Input *input;
    ArchiveKind kind;
    struct archive *archive; // NULL once there is no more to read
    locale_t names;          // libarchive converts names to the locale's encoding
    uint64_t first_offset;   // of the input
    uint64_t origin;         // where libarchive began, from there
    uint64_t members;
    uint64_t members_before; // in the zips before this one, where several were joined
    uint64_t member_end;     // of the latest in a tar
    bool damaged;
    bool unsized; // the current member ends where its data says so
    TextBuffer stored_name, window;

    // One pass over `input`,
    size_t lent;
    TextBuffer history; // the last bytes before those
    // or random access to a file or to memory.
    bool random;
    const Input *file;
    const uint8_t *held;
    int64_t size, position;
    uint8_t piece[PIECE_BYTES];
};

// How far libarchive has read.
uint64_t archive_offset(const ArchiveReader *reader);

// Keeps enough of the bytes that are about to be skipped.
void archive_remember(ArchiveReader *reader, const uint8_t *bytes, size_t count);

// After a header: whether the member is the rest of one that began on another volume.
bool tar_member_is_continued(ArchiveReader *reader, const char *path);

// After a failure: whether nothing follows the last member but zeros, a block of them or more.
bool tar_ends_in_zeros(ArchiveReader *reader);

typedef struct {
    bool found;
    uint64_t offset;
    const char *name; // as it is stored, if that is said to be UTF-8 and is not ASCII; else NULL
} ZipHeader;

// The one that has just been read.
ZipHeader zip_header(ArchiveReader *reader);

// Moves the input on to the record that ends a zip, and returns the members that it counts; or -1.
long zip_stated_members(ArchiveReader *reader);

// Moves the input on to the next member's header at or past an offset. False if there is none.
bool zip_find_member(ArchiveReader *reader, uint64_t offset);

#endif
