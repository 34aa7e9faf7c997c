// What a tape holds: records of rows, and tape marks. A record is a view of bytes that belong to
// someone else, in the form in which its container stored them.
#ifndef FORMATS_TAPE_RECORD_H
#define FORMATS_TAPE_RECORD_H

#include "formats/base/bytes.h"
#include "formats/base/diag.h"

// One row across the tape: channels 1-8 in bits 0-7, then the three bits below.
typedef uint16_t Row;

enum {
    ROW_DATA = 0xFF,
    ROW_PARITY = 0x100,
    ROW_DOUBT = 0x200,  // the reader was unsure of it
    ROW_MARKED = 0x400, // `tapemend --mark` changed it; this is no damage
    ROW_BITS = ROW_DATA | ROW_PARITY | ROW_DOUBT | ROW_MARKED,
};

// A seven-track frame, in a byte.
enum { FRAME_DATA = 0x3F, FRAME_PARITY = 0x40, FRAME_BITS = FRAME_DATA | FRAME_PARITY };

typedef enum {
    ROWS_8_BIT,   // a byte a row, with no parity: tap, e11, tpc, aws, het
    ROWS_9_BIT,   // a Row in two bytes, little-endian: htap
    ROWS_7_TRACK, // a byte a row: six bits, and parity in bit 6: p7b
    ROWS_6_BIT,   // a byte a row: six bits, with no parity: mti
} RowForm;

// An extra is what an image holds besides records and marks. Only a reader that asks gets them.
typedef enum { TAPE_DATA, TAPE_MARK, TAPE_EXTRA } RecordKind;

typedef enum {
    EXTRA_GAP,           // `value` bytes of erased tape
    EXTRA_END_OF_MEDIUM, // the word that says so
    EXTRA_MARKER,        // a private or reserved SIMH marker; `value` is its word
    EXTRA_RECORD,        // a private, reserved or descriptive SIMH record; `value` is its class
    EXTRA_APPENDED,      // some of the bytes after the end of medium
} ExtraKind;

typedef enum { HET_UNSAID, HET_PLAIN, HET_ZLIB, HET_BZIP2 } HetMethod;

// What its container did with a record, and only an exact copy repeats. Zeroed, it says nothing.
typedef struct {
    uint8_t pad;          // the byte after an odd record, or the spare bits of its terminator
    uint8_t level;        // of compression
    uint16_t chunk_bytes; // if it was cut into several
    HetMethod method;
} Framing;

typedef struct {
    RecordKind kind;
    RowForm form;
    const uint8_t *bytes;
    size_t rows;
    bool flagged; // read with an error

    // Where it came from. Records and tape marks are counted together, from 1.
    const char *file;
    uint64_t index;
    uint64_t offset;

    ExtraKind extra;
    uint32_t value; // of an extra; of a p7b mark, its frames after the first
    Framing framing;
} TapeRecord;

// The bits of a row's low byte that a form stores.
static inline uint8_t row_data_mask(RowForm form) {
    return form == ROWS_6_BIT ? 0x3F : form == ROWS_7_TRACK ? 0x7F : ROW_DATA;
}

static inline size_t record_size(const TapeRecord *record) {
    return record->form == ROWS_9_BIT ? 2 * record->rows : record->rows;
}

static inline Place record_place(const TapeRecord *record) {
    return at_record(record->file, record->index, record->offset);
}

// Eight channels with their odd parity.
static inline Row row_with_parity(uint8_t data) {
    return (Row)(__builtin_parity(data) ? data : data | ROW_PARITY);
}

static inline bool row_parity_is_good(Row row) {
    return __builtin_parity(row & (ROW_DATA | ROW_PARITY));
}

static inline bool row_is_suspect(Row row) {
    return !row_parity_is_good(row) || (row & ROW_DOUBT);
}

static inline uint8_t record_byte(const TapeRecord *record, size_t row) {
    return record->bytes[record->form == ROWS_9_BIT ? 2 * row : row];
}

// A form that stores no ninth bit gives good parity.
static inline Row record_row(const TapeRecord *record, size_t row) {
    return record->form == ROWS_9_BIT ? load_le16(record->bytes + 2 * row)
                                      : row_with_parity(record->bytes[row]);
}

// Whether a row has this data with good parity, undoubted. A repair mark makes no difference.
static inline bool row_holds(Row row, uint8_t data) {
    return (row & ~ROW_MARKED) == row_with_parity(data);
}

size_t record_marked_rows(const TapeRecord *record);

// A record that owns its bytes. A zeroed RecordBuffer is ready for use.
typedef struct {
    TapeRecord record;
    uint8_t *bytes;
    size_t capacity;
} RecordBuffer;

// Makes the buffer an unflagged data record from nowhere, and returns its bytes to be filled.
uint8_t *record_buffer_prepare(RecordBuffer *buffer, RowForm form, size_t rows);

void record_buffer_copy(RecordBuffer *buffer, const TapeRecord *record);
void record_buffer_free(RecordBuffer *buffer);

#endif
