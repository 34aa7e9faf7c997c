// One read's copy of a record, and how like it is to a copy in another read.
#ifndef FORMATS_TAPE_MEND_READS_COPY_H
#define FORMATS_TAPE_MEND_READS_COPY_H

#include "formats/tape/mend/mend.h"
#include "formats/tape/mend/survey.h"
#include "formats/tape/row_sums.h"

enum { MAX_READS = 8, NO_COUNT = -1 };

// How a copy came from records of its read whose gaps were in the wrong places.
typedef struct {
    MendMethod method; // MEND_BY_PARTING, MEND_BY_JOINING, or MEND_BY_NOTHING for any other copy
    size_t records;    // of the read that were put end to end, from the one that gives its place
    size_t first_row;  // of the copy among their rows, from 0
    size_t gaps[2];    // its rows that came after a gap that was closed; 0 for none
    bool opens, ends;  // at a gap that was put in
} Seam;

typedef struct {
    unsigned read;       // from 0
    TapeRecord record;   // as it was read
    const uint8_t *data; // its rows without parity, a byte each
    bool honeywell;
    Syndrome syndrome;

    // The result of mending this copy alone.
    Mend mend;
    RecordBuffer mended;
    uint32_t digest; // of copy_best, if the copy is whole

    Suspicion suspicion;
    Seam seam;

    bool labelled; // it lies where records are counted
    int count;     // from its banner, or NO_COUNT if that cannot be believed
} Copy;

// The copies that are taken for one record of the reel, in the order of the reads.
typedef struct {
    Copy *copies[MAX_READS];
    size_t count;
    bool loose; // no read shows whether it comes before or after its neighbour
} CopyGroup;

// A record of a tape that is not Honeywell's is judged by its parity and its error flag.
Copy *copy_new(unsigned read, const TapeRecord *record, bool honeywell, const MendOptions *options);

// For a read that has no others to be compared with. It lasts only as long as the record's bytes.
Copy *copy_borrow(const TapeRecord *record, RecordNature nature, const MendOptions *options);

// Makes a borrowed copy, which must not be used again, into one like copy_new's. Takes those too.
Copy *copy_keep(Copy *copy, RowLayout layout);

// Puts a verdict from wider evidence in place of a kept copy's own. `result` is for a repair.
void copy_overrule(Copy *copy, Mend mend, const TapeRecord *result);

void copy_free(Copy *copy); // takes NULL
void copy_group_free(CopyGroup *group);

size_t copy_footprint(const Copy *copy); // in bytes of memory

static inline bool copy_is_whole(const Copy *copy) {
    return copy->mend.outcome == MEND_SOUND || copy->mend.outcome == MEND_PROVED;
}

static inline const TapeRecord *copy_best(const Copy *copy) {
    return copy->mend.outcome == MEND_PROVED ? &copy->mended.record : &copy->record;
}

// Compares channels 1 to 8, so that the forms need not be the same.
bool same_data(const TapeRecord *one, const TapeRecord *other);

// Any two pairs outweigh one, so that an alignment pairs as many records as it can.
enum {
    LIKENESS_NONE = 0,
    LIKENESS_FAINT = (1 << 16) + 1,
    LIKENESS_CLOSE = 5 << 14,
    LIKENESS_EQUAL = 1 << 17,
};

// How well the two would pass for copies of one record.
typedef int32_t CopyLikeness(const Copy *one, const Copy *other);
int32_t copy_likeness(const Copy *one, const Copy *other);

// Where the shorter of two copies lacks rows: those before `at` match the start of the longer, and
// the rest match its end.
typedef struct {
    size_t at;
    size_t differing_bits;
} Split;

// Tries every `step`th row, for a step of 1 to 8.
Split copy_split(const Copy *one, const Copy *other, size_t step);

#endif
