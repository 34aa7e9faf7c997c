#include "formats/tape/container/het_codec.h"

#define ZLIB_CONST
#include <bzlib.h>
#include <zlib.h>

enum {
    USUAL_LEVEL = 4, // as Hercules writes, so that the same records make the same image
    STEP_BYTES = 64 * 1024,
};

struct HetExpander {
    HetMethod method;
    bool done;
    z_stream zlib;
    bz_stream bzip2;
};

uint8_t het_level(HetMethod method, const uint8_t *chunk, size_t size) {
    // zlib records only a class of levels (RFC 1950, FLEVEL); these are the usual ones in each.
    static const uint8_t ZLIB_LEVELS[] = {1, USUAL_LEVEL, 6, 9};
    if (size < 4) {
        return 0;
    }
    unsigned level = method == HET_ZLIB ? ZLIB_LEVELS[chunk[1] >> 6] : chunk[3] - (unsigned)'0';
    return level > 9 || level == USUAL_LEVEL ? 0 : (uint8_t)level;
}

size_t het_compress(HetMethod method, unsigned level, const uint8_t *bytes, size_t size,
                    uint8_t *packed) {
    int effort = level ? (int)level : USUAL_LEVEL;
    if (method == HET_ZLIB) {
        uLongf length = size;
        int result = compress2(packed, &length, bytes, size, effort);
        if (result == Z_MEM_ERROR) {
            memory_exhausted();
        }
        return result == Z_OK && length < size ? length : 0;
    }
    // libbz2 does not change its input, but its interface lacks the const.
    unsigned length = (unsigned)size;
    int result = BZ2_bzBuffToBuffCompress((char *)packed, &length, (char *)bytes, (unsigned)size,
                                          effort, 0, 0);
    if (result == BZ_MEM_ERROR) {
        memory_exhausted();
    }
    return result == BZ_OK && length < size ? length : 0;
}

HetExpander *het_expander_new(HetMethod method) {
    HetExpander *expander = allocate(1, sizeof *expander);
    expander->method = method;
    if (method == HET_ZLIB ? inflateInit(&expander->zlib) != Z_OK
                           : BZ2_bzDecompressInit(&expander->bzip2, 0, 0) != BZ_OK) {
        memory_exhausted();
    }
    return expander;
}

void het_expander_free(HetExpander *expander) {
    if (expander && expander->method == HET_ZLIB) {
        inflateEnd(&expander->zlib);
    } else if (expander) {
        BZ2_bzDecompressEnd(&expander->bzip2);
    }
    free(expander);
}

// What is left of a step's input and of its room for output.
typedef struct {
    const uint8_t *in;
    uint8_t *out;
    unsigned in_left, out_left;
} Step;

static Expansion step_zlib(z_stream *stream, Step *step) {
    stream->next_in = step->in;
    stream->avail_in = step->in_left;
    stream->next_out = step->out;
    stream->avail_out = step->out_left;
    int result = inflate(stream, Z_NO_FLUSH);
    step->in_left = stream->avail_in;
    step->out_left = stream->avail_out;
    if (result == Z_MEM_ERROR) {
        memory_exhausted();
    }
    return result == Z_STREAM_END                    ? EXPAND_DONE
           : result == Z_OK || result == Z_BUF_ERROR ? EXPAND_WANTS_MORE
                                                     : EXPAND_DAMAGED;
}

static Expansion step_bzip2(bz_stream *stream, Step *step) {
    stream->next_in = (char *)step->in;
    stream->avail_in = step->in_left;
    stream->next_out = (char *)step->out;
    stream->avail_out = step->out_left;
    int result = BZ2_bzDecompress(stream);
    step->in_left = stream->avail_in;
    step->out_left = stream->avail_out;
    if (result == BZ_MEM_ERROR) {
        memory_exhausted();
    }
    return result == BZ_STREAM_END ? EXPAND_DONE
           : result == BZ_OK       ? EXPAND_WANTS_MORE
                                   : EXPAND_DAMAGED;
}

Expansion het_expand(HetExpander *expander, const uint8_t *chunk, size_t size, ByteList *record) {
    Step step = {.in_left = (unsigned)size};
    while (!expander->done && (step.in_left > 0 || step.out_left == 0)) {
        record->items = reserve(record->items, &record->capacity, record->count + STEP_BYTES, 1);
        step = (Step){chunk + size - step.in_left, record->items + record->count, step.in_left,
                      STEP_BYTES};
        Expansion result = expander->method == HET_ZLIB ? step_zlib(&expander->zlib, &step)
                                                        : step_bzip2(&expander->bzip2, &step);
        record->count += STEP_BYTES - step.out_left;
        if (result == EXPAND_DAMAGED || record->count > TAPE_MAX_RECORD_BYTES) {
            return result == EXPAND_DAMAGED ? result : EXPAND_TOO_LONG;
        }
        expander->done = result == EXPAND_DONE;
    }
    return !expander->done ? EXPAND_WANTS_MORE : step.in_left == 0 ? EXPAND_DONE : EXPAND_DAMAGED;
}
