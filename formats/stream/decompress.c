// libarchive decodes bzip2, xz and zstd. gzip goes to zlib, because libarchive's gzip filter does
// not verify the CRC and would pass a corrupted image as sound.
#include "formats/stream/decompress.h"

#define ZLIB_CONST
#include <inttypes.h>
#include <string.h>
#include <zlib.h>

#include "formats/stream/archive_blocks.h"
#include "formats/stream/bytes.h"

enum { GZIP_ONLY = MAX_WBITS + 16, MAGIC_BYTES = 10, TRIAL_BYTES = 4096 };

static ssize_t report_damage(const Input *stored, uint64_t offset, const char *compression,
                             const char *cause) {
    if (!stored->failed) {
        diag_finding(stored->diag, at_offset(stored->name, offset),
                     "the %s data is damaged or cut short (%s)", compression, cause);
    }
    return -1;
}

// Zeros may pad a compressed file that was itself kept on tape. Anything else would be lost.
static ssize_t check_what_follows(Input *stored, const char *compression) {
    const uint8_t *bytes = NULL;
    while (input_peek(stored, 1, &bytes) > 0) {
        if (bytes[0] != 0) {
            Place place = at_offset(stored->name, stored->offset);
            uint64_t count = input_skip_rest(stored);
            diag_finding(stored->diag, place, "%" PRIu64 " byte%s after the %s data not read",
                         count, plural(count), compression);
            return -1;
        }
        input_skip(stored, 1);
    }
    return stored->failed ? -1 : 0;
}

typedef struct {
    Input *stored;
    z_stream stream;
    bool between_members;
} GzipSource;

static bool has_gzip_magic(const uint8_t *bytes, size_t size) {
    return size >= 4 && memcmp(bytes, "\x1F\x8B\x08", 3) == 0 && bytes[3] < 0x20;
}

static ssize_t read_gzip(void *context, uint8_t *bytes, size_t size) {
    GzipSource *gzip = context;
    z_stream *stream = &gzip->stream;
    stream->next_out = bytes;
    stream->avail_out = (uInt)size;
    while (stream->avail_out == size) {
        size_t held = input_peek(gzip->stored, MAGIC_BYTES, &stream->next_in);
        if (gzip->between_members) {
            if (!has_gzip_magic(stream->next_in, held)) {
                return check_what_follows(gzip->stored, "gzip");
            }
            inflateReset(stream);
        }
        stream->avail_in = (uInt)held;
        int result = inflate(stream, Z_NO_FLUSH);
        input_skip(gzip->stored, held - stream->avail_in);
        gzip->between_members = result == Z_STREAM_END;
        // After an error zlib repeats it, so what came before is delivered first.
        if (result != Z_OK && result != Z_STREAM_END && stream->avail_out == size) {
            return report_damage(gzip->stored, gzip->stored->offset, "gzip",
                                 stream->msg ? stream->msg : "it ends too soon");
        }
    }
    return (ssize_t)(size - stream->avail_out);
}

static void close_gzip(void *context) {
    GzipSource *gzip = context;
    inflateEnd(&gzip->stream);
    input_close(gzip->stored);
    free(gzip);
}

static InputSource open_gzip(Input *stored) {
    GzipSource *gzip = allocate(1, sizeof *gzip);
    gzip->stored = stored;
    if (inflateInit2(&gzip->stream, GZIP_ONLY) != Z_OK) {
        memory_exhausted();
    }
    return (InputSource){read_gzip, close_gzip, gzip};
}

// The gzip magic is also a valid record length in a tape image. It is no gzip file if that length
// comes again as a trailer, or if not one byte will inflate.
static bool is_gzip(Input *stored) {
    const uint8_t *bytes = NULL;
    size_t size = input_peek(stored, TRIAL_BYTES, &bytes);
    if (!has_gzip_magic(bytes, size)) {
        return false;
    }
    if (bytes[3] == 0) {
        size_t trailer = 4 + (size_t)load_le32(bytes);
        size = input_peek(stored, trailer + 5, &bytes);
        for (size_t at = trailer; at <= trailer + 1 && at + 4 <= size; at++) {
            if (memcmp(bytes, bytes + at, 4) == 0) {
                return false;
            }
        }
    }
    uint8_t first = 0;
    z_stream trial = {
        .next_in = bytes, .avail_in = (uInt)size, .next_out = &first, .avail_out = sizeof first};
    if (inflateInit2(&trial, GZIP_ONLY) != Z_OK) {
        memory_exhausted();
    }
    bool inflates = inflate(&trial, Z_NO_FLUSH) != Z_DATA_ERROR || trial.total_out > 0;
    inflateEnd(&trial);
    return inflates;
}

typedef struct {
    const char *name;
    const char *magic; // '?' matches any byte
    size_t magic_size;
    int (*enable)(struct archive *archive);
} Filter;

static const Filter FILTERS[] = {
    {"bzip2", "BZh?1AY&SY", 10, archive_read_support_filter_bzip2},
    {"bzip2", "BZh?\x17rE8P\x90", 10, archive_read_support_filter_bzip2}, // of no data
    {"xz", "\3757zXZ\0", 6, archive_read_support_filter_xz},
    {"zstd", "\x28\xB5\x2F\xFD", 4, archive_read_support_filter_zstd},
    {"zstd", "\x50\x2A\x4D\x18\x04\0\0\0", 8, archive_read_support_filter_zstd}, // from pzstd
};

typedef struct {
    Input *stored;
    const Filter *filter;
    struct archive *archive;
    uint64_t first_offset;
    size_t lent; // bytes of `stored` that libarchive is looking at
    bool started;
    ArchiveBlocks blocks;
} FilterSource;

static la_ssize_t lend_bytes(struct archive *archive, void *context, const void **buffer) {
    (void)archive;
    FilterSource *source = context;
    const uint8_t *bytes = NULL;
    input_skip(source->stored, source->lent);
    source->lent = input_peek(source->stored, 1, &bytes);
    *buffer = bytes;
    return source->lent == 0 && source->stored->failed ? -1 : (la_ssize_t)source->lent;
}

static la_ssize_t decode(FilterSource *source, uint8_t *bytes, size_t size) {
    if (!source->started) {
        source->started = true;
        struct archive_entry *entry = NULL;
        if (archive_read_open(source->archive, source, NULL, lend_bytes, NULL) != ARCHIVE_OK) {
            return -1;
        }
        int result = archive_read_next_header(source->archive, &entry);
        if (result != ARCHIVE_OK) {
            return result == ARCHIVE_EOF ? 0 : -1;
        }
    }
    return archive_blocks_read(&source->blocks, source->archive, bytes, size);
}

static ssize_t read_filtered(void *context, uint8_t *bytes, size_t size) {
    FilterSource *source = context;
    la_ssize_t count = decode(source, bytes, size);
    if (count > 0) {
        return count;
    }
    Input *stored = source->stored;
    la_int64_t consumed = archive_filter_bytes(source->archive, -1);
    uint64_t reached = source->first_offset + (consumed > 0 ? (uint64_t)consumed : 0);
    if (count < 0) {
        const char *cause = archive_error_string(source->archive);
        return report_damage(stored, reached, source->filter->name, cause ? cause : "no cause");
    }
    // libarchive stops without a word at bytes that begin no further stream.
    if (reached < stored->offset) {
        return report_damage(stored, reached, source->filter->name, "other bytes follow it");
    }
    input_skip(stored, (size_t)(reached - stored->offset));
    return check_what_follows(stored, source->filter->name);
}

static void close_filtered(void *context) {
    FilterSource *source = context;
    archive_read_free(source->archive);
    input_close(source->stored);
    free(source);
}

static InputSource open_filtered(Input *stored, const Filter *filter) {
    FilterSource *source = allocate(1, sizeof *source);
    *source = (FilterSource){stored, filter, archive_read_new(), .first_offset = stored->offset};
    if (!source->archive) {
        memory_exhausted();
    }
    filter->enable(source->archive);
    archive_read_support_format_raw(source->archive);
    archive_read_support_format_empty(source->archive);
    return (InputSource){read_filtered, close_filtered, source};
}

static const Filter *find_filter(Input *stored) {
    const uint8_t *bytes = NULL;
    size_t size = input_peek(stored, MAGIC_BYTES, &bytes);
    for (const Filter *filter = FILTERS; filter < FILTERS + COUNT_OF(FILTERS); filter++) {
        size_t same = 0;
        while (same < size && same < filter->magic_size &&
               (filter->magic[same] == '?' || (uint8_t)filter->magic[same] == bytes[same])) {
            same++;
        }
        if (same == filter->magic_size) {
            return filter;
        }
    }
    return NULL;
}

Input *input_decompressed(Input *stored) {
    for (unsigned layers = 0;; layers++) {
        const Filter *filter = find_filter(stored);
        if (!filter && !is_gzip(stored)) {
            return stored;
        }
        if (layers == COMPRESSION_MAX_LAYERS) {
            diag_trouble(stored->diag, at_file(stored->name), "compressed more than %d times over",
                         COMPRESSION_MAX_LAYERS);
            input_close(stored);
            return NULL;
        }
        InputSource source = filter ? open_filtered(stored, filter) : open_gzip(stored);
        stored = input_from_source(stored->name, source, stored->diag);
        stored->compression = filter ? filter->name : "gzip";
    }
}
