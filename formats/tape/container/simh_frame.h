// SIMH framing, which htap, tap and e11 share: every object begins with a 32-bit word, and a record
// ends with the same word again. SIMH Magtape Representation and Handling, 2022.
#ifndef FORMATS_TAPE_CONTAINER_SIMH_FRAME_H
#define FORMATS_TAPE_CONTAINER_SIMH_FRAME_H

#include "formats/tape/container/tape.h"

#define SIMH_END_OF_MEDIUM UINT32_C(0xFFFFFFFF)
#define SIMH_GAP UINT32_C(0xFFFFFFFE)
#define SIMH_HALF_GAP UINT32_C(0xFFFEFFFF)

enum {
    SIMH_WORD_BYTES = 4,
    SIMH_CLASS_SHIFT = 28,
    SIMH_LENGTH_MASK = 0x0FFFFFFF,
    SIMH_CLASS_GOOD = 0x0,
    SIMH_CLASS_PRIVATE_MARKER = 0x7,
    SIMH_CLASS_BAD = 0x8,
    SIMH_CLASS_RESERVED_MARKER = 0xF,
};

typedef struct {
    bool big_endian;
    bool unpadded; // E11
} SimhFraming;

typedef enum {
    FRAME_RECORD, // of any class
    FRAME_MARK,
    FRAME_GAP,
    FRAME_MARKER,
    FRAME_END,
    FRAME_INVALID,
} FrameKind;

typedef struct {
    FrameKind kind;
    uint32_t word;
    size_t size;   // of a record's data
    size_t extent; // of the whole object
} SimhFrame;

static inline uint32_t simh_word(const uint8_t *bytes, SimhFraming framing) {
    return framing.big_endian ? load_be32(bytes) : load_le32(bytes);
}

static inline bool simh_is_data(SimhFrame frame) {
    uint32_t class = frame.word >> SIMH_CLASS_SHIFT;
    return frame.kind == FRAME_RECORD && (class == SIMH_CLASS_GOOD || class == SIMH_CLASS_BAD);
}

// What the word at `bytes` announces.
static inline SimhFrame simh_frame(const uint8_t *bytes, SimhFraming framing) {
    SimhFrame frame = {.word = simh_word(bytes, framing), .extent = SIMH_WORD_BYTES};
    uint32_t class = frame.word >> SIMH_CLASS_SHIFT;
    size_t size = frame.word & SIMH_LENGTH_MASK;
    if (frame.word == 0) {
        frame.kind = FRAME_MARK;
    } else if (class != SIMH_CLASS_PRIVATE_MARKER && class != SIMH_CLASS_RESERVED_MARKER) {
        frame.kind = size <= TAPE_MAX_RECORD_BYTES ? FRAME_RECORD : FRAME_INVALID;
        frame.size = size;
        frame.extent += size + (framing.unpadded ? 0 : size % 2) + SIMH_WORD_BYTES;
    } else if (frame.word == SIMH_GAP || frame.word == SIMH_HALF_GAP) {
        frame.kind = FRAME_GAP;
        frame.extent = frame.word == SIMH_GAP ? SIMH_WORD_BYTES : SIMH_WORD_BYTES / 2;
    } else if (frame.word == SIMH_END_OF_MEDIUM) {
        frame.kind = FRAME_END;
    } else {
        // The words above the half gap are how gaps look to a drive that reads backward.
        frame.kind = frame.word < SIMH_HALF_GAP ? FRAME_MARKER : FRAME_INVALID;
    }
    return frame;
}

// Whether the record that begins at `bytes` is all there, and ends with its word.
static inline bool simh_frame_is_sound(SimhFrame frame, const uint8_t *bytes, size_t held) {
    return frame.extent <= held &&
           memcmp(bytes, bytes + frame.extent - SIMH_WORD_BYTES, SIMH_WORD_BYTES) == 0;
}

// What a sample says about the image.
typedef struct {
    Bid bid;
    SimhFraming framing;
    bool padding_known; // a record of odd length was seen
    bool may_be_rows;   // of htap
    bool may_be_bytes;
} SimhSurvey;

SimhSurvey simh_survey(Sample sample);

// Where the first record would end if the sample is in this framing; 0 if it cannot be.
size_t simh_first_record_end(Sample sample);

// For TapeFormat.find_frame. `may_be_unpadded` tries E11's framing too.
bool simh_find_frame(Input *input, SimhFraming framing, bool may_be_unpadded);

#endif
