// One face for the streaming decoders of zlib, libbz2, liblzma and libzstd.
#ifndef FORMATS_STREAM_DECODER_H
#define FORMATS_STREAM_DECODER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The most memory that a stream's header may ask for: enough for `xz -9` and `zstd --long`.
enum { DECODER_MAX_WINDOW_BITS = 27 };

typedef enum { CODEC_ZLIB, CODEC_GZIP, CODEC_BZIP2, CODEC_XZ, CODEC_LZIP, CODEC_ZSTD } Codec;

// Decodes one stream, and verifies its checksum.
typedef struct Decoder Decoder;

// Input and room for output, each under 4 GiB. A step moves both on.
typedef struct {
    const uint8_t *in;
    size_t in_left;
    uint8_t *out;
    size_t out_left;
} Flow;

// After the last two, the decoder can only be freed. What it has put out by then is still good.
typedef enum { DECODE_GOES_ON, DECODE_ENDED, DECODE_FAILED } Decoded;

Decoder *decoder_new(Codec codec);
void decoder_free(Decoder *decoder); // takes NULL

Decoded decoder_step(Decoder *decoder, Flow *flow);

// Why it failed, as a phrase.
const char *decoder_fault(const Decoder *decoder);

// Whether that is a limit of ours, and so says nothing against the data.
bool decoder_refused(const Decoder *decoder);

#endif
