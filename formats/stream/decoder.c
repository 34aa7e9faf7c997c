#include "formats/stream/decoder.h"

#define ZLIB_CONST
#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include "formats/base/memory.h"

enum { GZIP_ONLY = MAX_WBITS + 16, XZ_OVERHEAD = 1 << 20 };

static const char WINDOW_TOO_LARGE[] = "its window is past the limit of 128 MiB";
static const char NO_MEMORY[] = "out of memory";

struct Decoder {
    Codec codec;
    const char *fault;
    bool refused;
    size_t wanted; // by libzstd, for its next block
    union {
        z_stream zlib;
        bz_stream bzip2;
        lzma_stream xz;
        ZSTD_DStream *zstd;
    };
};

Decoder *decoder_new(Codec codec) {
    Decoder *decoder = allocate(1, sizeof *decoder);
    decoder->codec = codec;
    bool ready = false;
    switch (codec) {
    case CODEC_ZLIB: ready = inflateInit(&decoder->zlib) == Z_OK; break;
    case CODEC_GZIP: ready = inflateInit2(&decoder->zlib, GZIP_ONLY) == Z_OK; break;
    case CODEC_BZIP2: ready = BZ2_bzDecompressInit(&decoder->bzip2, 0, 0) == BZ_OK; break;
    case CODEC_XZ:
        ready = lzma_stream_decoder(&decoder->xz, (1U << DECODER_MAX_WINDOW_BITS) + XZ_OVERHEAD,
                                    0) == LZMA_OK;
        break;
    case CODEC_LZIP:
        ready = lzma_lzip_decoder(&decoder->xz, (1U << DECODER_MAX_WINDOW_BITS) + XZ_OVERHEAD, 0) ==
                LZMA_OK;
        break;
    case CODEC_ZSTD:
        decoder->zstd = ZSTD_createDStream();
        decoder->wanted = 1;
        ready = decoder->zstd && !ZSTD_isError(ZSTD_DCtx_setParameter(
                                     decoder->zstd, ZSTD_d_windowLogMax, DECODER_MAX_WINDOW_BITS));
        break;
    }
    if (!ready) {
        memory_exhausted();
    }
    return decoder;
}

void decoder_free(Decoder *decoder) {
    if (!decoder) {
        return;
    }
    switch (decoder->codec) {
    case CODEC_ZLIB:
    case CODEC_GZIP: inflateEnd(&decoder->zlib); break;
    case CODEC_BZIP2: BZ2_bzDecompressEnd(&decoder->bzip2); break;
    case CODEC_XZ:
    case CODEC_LZIP: lzma_end(&decoder->xz); break;
    case CODEC_ZSTD: ZSTD_freeDStream(decoder->zstd); break;
    }
    free(decoder);
}

static void move_on(Flow *flow, size_t in_left, size_t out_left) {
    flow->in += flow->in_left - in_left;
    flow->out += flow->out_left - out_left;
    flow->in_left = in_left;
    flow->out_left = out_left;
}

static void refuse(Decoder *decoder, const char *reason) {
    decoder->fault = reason;
    decoder->refused = true;
}

// Each returns whether the stream has ended. To want input or room is no fault.

static bool step_zlib(Decoder *decoder, Flow *flow) {
    z_stream *stream = &decoder->zlib;
    stream->next_in = flow->in;
    stream->avail_in = (uInt)flow->in_left;
    stream->next_out = flow->out;
    stream->avail_out = (uInt)flow->out_left;
    int result = inflate(stream, Z_NO_FLUSH);
    move_on(flow, stream->avail_in, stream->avail_out);
    if (result == Z_MEM_ERROR) {
        refuse(decoder, NO_MEMORY);
    } else if (result != Z_OK && result != Z_BUF_ERROR && result != Z_STREAM_END) {
        decoder->fault = stream->msg ? stream->msg : zError(result);
    }
    return result == Z_STREAM_END;
}

static bool step_bzip2(Decoder *decoder, Flow *flow) {
    bz_stream *stream = &decoder->bzip2;
    stream->next_in = (char *)flow->in; // it is not changed, but the interface lacks the const
    stream->avail_in = (unsigned)flow->in_left;
    stream->next_out = (char *)flow->out;
    stream->avail_out = (unsigned)flow->out_left;
    int result = BZ2_bzDecompress(stream);
    move_on(flow, stream->avail_in, stream->avail_out);
    if (result == BZ_MEM_ERROR) {
        refuse(decoder, NO_MEMORY);
    } else if (result < 0) {
        decoder->fault = "a block is corrupt";
    }
    return result == BZ_STREAM_END;
}

static bool step_xz(Decoder *decoder, Flow *flow) {
    lzma_stream *stream = &decoder->xz;
    stream->next_in = flow->in;
    stream->avail_in = flow->in_left;
    stream->next_out = flow->out;
    stream->avail_out = flow->out_left;
    lzma_ret result = lzma_code(stream, LZMA_RUN);
    move_on(flow, stream->avail_in, stream->avail_out);
    switch (result) {
    case LZMA_OK:
    case LZMA_BUF_ERROR:
    case LZMA_STREAM_END: break;
    case LZMA_MEMLIMIT_ERROR: refuse(decoder, WINDOW_TOO_LARGE); break;
    case LZMA_MEM_ERROR: refuse(decoder, NO_MEMORY); break;
    case LZMA_OPTIONS_ERROR: refuse(decoder, "it uses a filter that liblzma lacks"); break;
    default: decoder->fault = "a block is corrupt";
    }
    return result == LZMA_STREAM_END;
}

// A call that fails does not say how much it has put out, so each call gets one block at most.
static bool step_zstd(Decoder *decoder, Flow *flow) {
    ZSTD_inBuffer in = {flow->in, flow->in_left < decoder->wanted ? flow->in_left : decoder->wanted,
                        0};
    ZSTD_outBuffer out = {flow->out, flow->out_left, 0};
    size_t result = ZSTD_decompressStream(decoder->zstd, &out, &in);
    move_on(flow, flow->in_left - in.pos, flow->out_left - out.pos);
    switch (ZSTD_getErrorCode(result)) {
    case ZSTD_error_no_error: break;
    case ZSTD_error_frameParameter_windowTooLarge: refuse(decoder, WINDOW_TOO_LARGE); break;
    case ZSTD_error_memory_allocation: refuse(decoder, NO_MEMORY); break;
    case ZSTD_error_dictionary_wrong: refuse(decoder, "it needs a dictionary"); break;
    default: decoder->fault = ZSTD_getErrorName(result);
    }
    decoder->wanted = result;
    return result == 0;
}

Decoded decoder_step(Decoder *decoder, Flow *flow) {
    static bool (*const STEPS[])(Decoder *, Flow *) = {
        [CODEC_ZLIB] = step_zlib, [CODEC_GZIP] = step_zlib, [CODEC_BZIP2] = step_bzip2,
        [CODEC_XZ] = step_xz,     [CODEC_LZIP] = step_xz,   [CODEC_ZSTD] = step_zstd};
    bool ended = STEPS[decoder->codec](decoder, flow);
    return decoder->fault ? DECODE_FAILED : ended ? DECODE_ENDED : DECODE_GOES_ON;
}

const char *decoder_fault(const Decoder *decoder) {
    return decoder->fault;
}

bool decoder_refused(const Decoder *decoder) {
    return decoder->refused;
}
