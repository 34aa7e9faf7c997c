// Tapes without a label, whose files tape marks part and whose code only their content can tell.
#include "formats/tape/convention/volume.h"

enum { PLAIN_IN_TEN = 9, LEAST_FRAME_VALUES = 8, BCD_BLANK_FRAME = FRAME_PARITY | 020 };

typedef struct {
    size_t shown, usual; // characters that text has; and of those, blanks, letters and digits
} Legibility;

static Legibility legibility(const size_t counts[TAPE_CODE_CHARACTERS], const TapeCode *code) {
    Legibility found = {0};
    for (unsigned i = 0; i < TAPE_CODE_CHARACTERS; i++) {
        CodePoint letter = code_point_upper(code->code_points[i]);
        bool usual =
            letter == ' ' || (letter >= 'A' && letter <= 'Z') || (letter >= '0' && letter <= '9');
        bool shown = (letter >= ' ' && letter <= '~') || (letter >= '\t' && letter <= '\r');
        found.usual += usual ? counts[i] : 0;
        found.shown += shown ? counts[i] : 0;
    }
    return found;
}

// A few letters of ASCII may all have one parity by chance.
static bool shows_frames(const size_t counts[TAPE_CODE_CHARACTERS]) {
    size_t values[2] = {0};
    for (unsigned i = 0; i < TAPE_CODE_CHARACTERS; i++) {
        values[__builtin_parity(i)] += counts[i] > 0;
    }
    return values[1] == 0 ? values[0] >= LEAST_FRAME_VALUES || counts[BCD_BLANK_FRAME] > 1
                          : values[0] == 0 && values[1] >= 2 * LEAST_FRAME_VALUES;
}

// Six-bit characters without their parity are all digits, signs and controls in ASCII. Only a
// block of numbers and blanks is like that in truth.
static bool may_have_six_bits(const size_t counts[TAPE_CODE_CHARACTERS]) {
    size_t controls = 0;
    size_t high = 0;
    for (unsigned i = 0; i < TAPE_CODE_CHARACTERS; i++) {
        controls += i < ' ' && i != '\n' && i != '\r' && i != '\t' ? counts[i] : 0;
        high += i > FRAME_DATA ? counts[i] : 0;
    }
    return high == 0 && controls > 0;
}

const TapeCode *guess_code(const TapeRecord *block, bool frames) {
    if (block->form == ROWS_6_BIT) {
        return tape_code_named("h200"); // the container is that of its simulator
    }
    size_t counts[TAPE_CODE_CHARACTERS] = {0};
    for (size_t i = 0; i < block->rows; i++) {
        counts[record_byte(block, i)]++;
    }
    RecordParity parity = record_parity(block);
    if (frames || block->form == ROWS_7_TRACK ||
        (parity != PARITY_NOT_KEPT && shows_frames(counts))) {
        return parity == PARITY_EVEN ? tape_code_named("bcd") : NULL;
    }
    if (may_have_six_bits(counts)) {
        return NULL;
    }
    const TapeCode *codes[] = {tape_code_named("ascii"), tape_code_named("ebcdic")};
    Legibility found[] = {legibility(counts, codes[0]), legibility(counts, codes[1])};
    size_t best = found[1].usual > found[0].usual;
    bool plain = 10 * found[best].shown >= PLAIN_IN_TEN * (block->rows - counts[0]) &&
                 found[best].usual > counts[0] / 16;
    return plain && found[best].usual > found[!best].usual ? codes[best] : NULL;
}

// The first block that tells speaks for its file. On seven tracks each has its own parity.
static void deblock(Volume *volume, const TapeRecord *block) {
    Deblocker *records = &volume->records;
    const Recording *recording = &volume->recording;
    const TapeCode *code = records->code;
    if (!code && recording->packing > PACKING_FRAMES) {
        records->guess = NULL; // the rows are no characters
    } else if (!code && (!records->guess || records->guess->family == CODE_BCD)) {
        code = guess_code(block, recording->frames || records->guess);
        records->guess = code ? code : records->guess;
    } else if (!code) {
        code = records->guess;
    }
    bool six_bits = code ? code_has_six_bits(code)
                         : recording->packing != PACKING_BYTES || records->guess != NULL;
    Packing packing = !six_bits                             ? PACKING_BYTES
                      : recording->packing == PACKING_BYTES ? PACKING_FRAMES
                                                            : recording->packing;
    deblock_plain(volume, record_like(volume, code, six_bits),
                  record_characters(block, packing, &records->room));
}

// A reel that begins badly may turn out late to be Honeywell's, so both are followed in one way.
static void follow(Volume *volume, const TapeRecord *record, RecordTrust trust) {
    CONVENTION_HONEYWELL.follow(volume, record, trust);
}

static void end(Volume *volume) {
    CONVENTION_HONEYWELL.end(volume);
}

const TapeConvention CONVENTION_UNLABELLED = {
    .name = "unlabelled",
    .description = "unlabelled tape",
    .follow = follow,
    .deblock = deblock,
    .end = end,
};
