#include "formats/tape/container/het_codec.h"

#define ZLIB_CONST
#include <bzlib.h>
#include <zlib.h>

#include "formats/stream/decoder.h"

enum {
    USUAL_LEVEL = 4, // as Hercules writes, so that the same records make the same image
    STEP_BYTES = 64 * 1024,
};

struct HetExpander {
    Decoder *decoder;
    bool done;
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
    expander->decoder = decoder_new(method == HET_ZLIB ? CODEC_ZLIB : CODEC_BZIP2);
    return expander;
}

void het_expander_free(HetExpander *expander) {
    if (expander) {
        decoder_free(expander->decoder);
        free(expander);
    }
}

Expansion het_expand(HetExpander *expander, const uint8_t *chunk, size_t size, ByteList *record) {
    Flow flow = {.in = chunk, .in_left = size};
    while (!expander->done && (flow.in_left > 0 || flow.out_left == 0)) {
        record->items = reserve(record->items, &record->capacity, record->count + STEP_BYTES, 1);
        flow.out = record->items + record->count;
        flow.out_left = STEP_BYTES;
        Decoded result = decoder_step(expander->decoder, &flow);
        record->count += STEP_BYTES - flow.out_left;
        if (result == DECODE_FAILED || record->count > TAPE_MAX_RECORD_BYTES) {
            return result == DECODE_FAILED ? EXPAND_DAMAGED : EXPAND_TOO_LONG;
        }
        expander->done = result == DECODE_ENDED;
    }
    return !expander->done ? EXPAND_WANTS_MORE : flow.in_left == 0 ? EXPAND_DONE : EXPAND_DAMAGED;
}
