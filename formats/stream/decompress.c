// The decoders are called directly, because libarchive's filters would lose data: that for gzip
// does not verify the CRC, and all drop the last 64 KB that they decoded before a cut or a stray
// byte.
#include "formats/stream/decompress.h"

#include <inttypes.h>
#include <string.h>

#include "formats/base/bytes.h"
#include "formats/stream/decoder.h"
#include "formats/stream/lzw.h"

enum { MAGIC_BYTES = 10, TRIAL_BYTES = 4096 };

typedef struct {
    const char *name;
    Codec codec;
    const char *magic; // '?' matches any byte
    size_t magic_size;
} Compression;

static const Compression COMPRESSIONS[] = {
    {"gzip", CODEC_GZIP, "\x1F\x8B\x08?", 4},
    {"bzip2", CODEC_BZIP2, "BZh?1AY&SY", 10},
    {"bzip2", CODEC_BZIP2, "BZh?\x17rE8P\x90", 10}, // of no data
    {"xz", CODEC_XZ, "\3757zXZ\0", 6},
    {"lzip", CODEC_LZIP, "LZIP\1", 5},
    {"lzip", CODEC_LZIP, "LZIP\0", 5},
    {"zstd", CODEC_ZSTD, "\x28\xB5\x2F\xFD", 4},
    {"zstd", CODEC_ZSTD, "?\x2A\x4D\x18", 4}, // a skippable frame, as from pzstd
};

static const Compression *find_compression(Input *stored) {
    const uint8_t *bytes = NULL;
    size_t size = input_peek(stored, MAGIC_BYTES, &bytes);
    for (size_t i = 0; i < COUNT_OF(COMPRESSIONS); i++) {
        const Compression *kind = &COMPRESSIONS[i];
        size_t same = 0;
        while (same < size && same < kind->magic_size &&
               (kind->magic[same] == '?' || (uint8_t)kind->magic[same] == bytes[same])) {
            same++;
        }
        if (same == kind->magic_size) {
            return kind;
        }
    }
    return NULL;
}

typedef struct {
    Input *stored;
    const Compression *kind;
    Decoder *decoder; // NULL between streams
} Source;

// Streams may be joined, and zeros may pad a file that was itself kept on tape. Anything else would
// be lost. Returns 1 for another stream, and otherwise as an InputSource does.
static ssize_t begin_stream(Source *source) {
    Input *stored = source->stored;
    const uint8_t *bytes = NULL;
    size_t held = 0;
    while ((held = input_peek(stored, 1, &bytes)) > 0 && bytes[0] == 0) {
        input_skip(stored, 1);
    }
    if (held == 0) {
        return stored->failed ? -1 : 0;
    }
    const Compression *next = find_compression(stored);
    if (next && next->codec == source->kind->codec) {
        source->decoder = decoder_new(next->codec);
        return 1;
    }
    Place place = at_offset(stored->name, stored->offset);
    uint64_t count = input_skip_rest(stored);
    diag_finding(stored->diag, place, "%" PRIu64 " byte%s after the %s data not read", count,
                 plural(count), source->kind->name);
    return -1;
}

static ssize_t report_damage(const Source *source, const char *cause) {
    const Input *stored = source->stored;
    if (!stored->failed) {
        diag_finding(stored->diag, at_offset(stored->name, stored->offset),
                     "the %s data is damaged or cut short (%s)", source->kind->name, cause);
    }
    return -1;
}

static ssize_t report_refusal(const Source *source) {
    diag_trouble(source->stored->diag, at_file(source->stored->name),
                 "cannot decompress this %s data: %s; decompress it with %s first",
                 source->kind->name, decoder_fault(source->decoder), source->kind->name);
    return -1;
}

// What was decoded before a fault is delivered first.
static ssize_t read_decoded(void *context, uint8_t *bytes, size_t size) {
    Source *source = context;
    Flow flow = {.out = bytes, .out_left = size};
    while (flow.out_left == size) {
        ssize_t begun = source->decoder ? 1 : begin_stream(source);
        if (begun <= 0) {
            return begun;
        }
        if (decoder_refused(source->decoder)) {
            return report_refusal(source);
        }
        if (decoder_fault(source->decoder)) {
            return report_damage(source, decoder_fault(source->decoder));
        }
        size_t held = flow.in_left = input_peek(source->stored, 1, &flow.in);
        Decoded result = decoder_step(source->decoder, &flow);
        input_skip(source->stored, held - flow.in_left);
        if (result == DECODE_ENDED) {
            decoder_free(source->decoder);
            source->decoder = NULL;
        } else if (result == DECODE_GOES_ON && held == 0 && flow.out_left == size) {
            return report_damage(source, "it ends too soon");
        }
    }
    return (ssize_t)(size - flow.out_left);
}

static void close_source(void *context) {
    Source *source = context;
    decoder_free(source->decoder);
    input_close(source->stored);
    free(source);
}

static InputSource decoded_source(Input *stored, const Compression *kind) {
    Source *source = allocate(1, sizeof *source);
    *source = (Source){.stored = stored, .kind = kind};
    return (InputSource){read_decoded, close_source, source};
}

// The gzip magic is also a valid record length in a tape image. It is no gzip file if that length
// comes again as a trailer, or if not one byte will inflate.
static bool is_really_gzip(Input *stored) {
    const uint8_t *bytes = NULL;
    size_t size = input_peek(stored, TRIAL_BYTES, &bytes);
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
    Flow flow = {bytes, size, &first, sizeof first};
    Decoder *trial = decoder_new(CODEC_GZIP);
    bool inflates = decoder_step(trial, &flow) != DECODE_FAILED || flow.out_left == 0;
    decoder_free(trial);
    return inflates;
}

Input *input_decompressed(Input *stored) {
    for (unsigned layers = 0;; layers++) {
        const Compression *kind = find_compression(stored);
        if (kind ? kind->codec == CODEC_GZIP && !is_really_gzip(stored) : !is_lzw(stored)) {
            return stored;
        }
        if (layers == COMPRESSION_MAX_LAYERS) {
            diag_trouble(stored->diag, at_file(stored->name), "compressed more than %d times over",
                         COMPRESSION_MAX_LAYERS);
            input_close(stored);
            return NULL;
        }
        stored = input_from_source(
            stored->name, kind ? decoded_source(stored, kind) : lzw_source(stored), stored->diag);
        stored->compression = kind ? kind->name : "compress";
    }
}
