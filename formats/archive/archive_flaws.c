#include "formats/archive/archive_reader.h"

#include "formats/base/bytes.h"

enum {
    TAR_TYPE_AT = 156,
    TAR_HISTORY = 8 * TAR_BLOCK,
    ZIP_FLAGS_AT = 6,
    ZIP_STORED_SIZE_AT = 18,
    ZIP_NAME_LENGTH_AT = 26,
    ZIP_EXTRA_LENGTH_AT = 28,
    ZIP_UTF8_NAME = 1 << 11,
    ZIP_END_BYTES = 22,
    ZIP_END_COUNT_AT = 10,
};

void archive_remember(ArchiveReader *reader, const uint8_t *bytes, size_t count) {
    size_t wanted = reader->kind == KIND_ZIP ? ZIP_LONGEST_HEADER : TAR_HISTORY;
    TextBuffer *history = &reader->history;
    if (count >= wanted) {
        history->count = 0;
        bytes += count - wanted;
        count = wanted;
    } else if (history->count > 4 * wanted) {
        memmove(history->items, history->items + history->count - wanted, wanted);
        history->count = wanted;
    }
    if (count > 0) {
        text_buffer_append(history, (const char *)bytes, count);
    }
}

// Up to `most` bytes that end at an offset near where libarchive stands. They last until the next.
static Sample bytes_before(ArchiveReader *reader, uint64_t end, size_t most) {
    TextBuffer *window = &reader->window;
    window->items = reserve(window->items, &window->capacity, most, 1);
    uint8_t *bytes = (uint8_t *)window->items;
    uint64_t now = reader->input->offset;
    uint64_t least = reader->random ? 0 : now - reader->history.count;
    if (end < least || (!reader->random && end > now + reader->lent)) {
        return (Sample){0};
    }
    size_t size = end - least < most ? (size_t)(end - least) : most;
    if (reader->random) {
        bool whole = input_read_at(reader->file, end - size, bytes, size) == (ssize_t)size;
        return (Sample){bytes, whole ? size : 0, false};
    }
    const uint8_t *lent = NULL;
    input_peek(reader->input, 0, &lent);
    for (uint64_t at = end - size, i = 0; at < end; at++, i++) {
        bytes[i] = at < now ? (uint8_t)reader->history.items[at - least] : lent[at - now];
    }
    return (Sample){bytes, size, false};
}

// GNU tar has a type for it, and in the pax format a made-up folder.
bool tar_member_is_continued(ArchiveReader *reader, const char *path) {
    Sample header = bytes_before(reader, archive_offset(reader), TAR_BLOCK);
    return strstr(path, "GNUFileParts") ||
           (header.size == TAR_BLOCK && header.bytes[TAR_TYPE_AT] == 'M' && archive_kind(header));
}

bool tar_ends_in_zeros(ArchiveReader *reader) {
    const uint8_t *bytes = NULL;
    uint64_t end = reader->input->offset + reader->lent;
    size_t odd = (size_t)((end - reader->first_offset) % TAR_BLOCK);
    if (input_peek(reader->input, reader->lent + 1, &bytes) > reader->lent ||
        reader->input->failed || end < reader->member_end + TAR_BLOCK + odd) {
        return false;
    }
    Sample tail = bytes_before(reader, end, TAR_BLOCK + odd);
    return tail.size == TAR_BLOCK + odd && tail.bytes[0] == 0 &&
           memcmp(tail.bytes, tail.bytes + 1, tail.size - 1) == 0;
}

static const char *utf8_name(ArchiveReader *reader, const uint8_t *header) {
    size_t length = load_le16(header + ZIP_NAME_LENGTH_AT);
    const uint8_t *name = header + ZIP_HEADER_BYTES;
    unsigned bits = 0;
    for (size_t i = 0; i < length; i++) {
        bits |= name[i];
    }
    if (!(load_le16(header + ZIP_FLAGS_AT) & ZIP_UTF8_NAME) || bits < 0x80) {
        return NULL;
    }
    reader->stored_name.count = 0;
    text_buffer_append(&reader->stored_name, (const char *)name, length);
    text_buffer_append(&reader->stored_name, "", 1);
    return reader->stored_name.items;
}

// Nearly every header is short. The target of a link is read with its header.
ZipHeader zip_header(ArchiveReader *reader) {
    static const size_t REACHES[] = {TAR_BLOCK, ZIP_LONGEST_HEADER};
    uint64_t end = archive_offset(reader);
    for (size_t i = 0; i < COUNT_OF(REACHES); i++) {
        Sample before = bytes_before(reader, end, REACHES[i]);
        for (size_t back = ZIP_HEADER_BYTES; back <= before.size; back++) {
            const uint8_t *header = before.bytes + before.size - back;
            size_t size = ZIP_HEADER_BYTES + (size_t)load_le16(header + ZIP_NAME_LENGTH_AT) +
                          load_le16(header + ZIP_EXTRA_LENGTH_AT);
            if (memcmp(header, "PK\3\4", ZIP_MAGIC_BYTES) == 0 &&
                (size == back || size + load_le32(header + ZIP_STORED_SIZE_AT) == back)) {
                return (ZipHeader){true, end - back, utf8_name(reader, header)};
            }
        }
    }
    return (ZipHeader){0};
}

static bool find_magic(ArchiveReader *reader, uint64_t offset, const char *magic, size_t size) {
    Input *input = reader->input;
    const uint8_t *bytes = NULL;
    reader->history.count = reader->lent = 0;
    for (size_t held = 0; (held = input_peek(input, size, &bytes)) >= size;) {
        if (input->offset >= offset && memcmp(bytes, magic, ZIP_MAGIC_BYTES) == 0) {
            return true;
        }
        uint64_t distance = input->offset < offset ? offset - input->offset : 1;
        input_skip(input, distance < held ? (size_t)distance : held);
    }
    return false;
}

long zip_stated_members(ArchiveReader *reader) {
    const uint8_t *bytes = NULL;
    if (!find_magic(reader, archive_offset(reader), "PK\5\6", ZIP_END_BYTES)) {
        return -1;
    }
    input_peek(reader->input, ZIP_END_BYTES, &bytes);
    return load_le16(bytes + ZIP_END_COUNT_AT);
}

bool zip_find_member(ArchiveReader *reader, uint64_t offset) {
    return find_magic(reader, offset, "PK\3\4", ZIP_MAGIC_BYTES);
}
