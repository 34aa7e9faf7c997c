// Logical records, and the ways of cutting them out of blocks that the conventions share.
#ifndef FORMATS_TAPE_CONVENTION_DEBLOCK_H
#define FORMATS_TAPE_CONVENTION_DEBLOCK_H

#include "formats/tape/convention/convention.h"

// A record that is joined from several blocks is cut at this length.
enum { LOGICAL_MAX_CHARACTERS = 1 << 24 };

typedef enum {
    BLOCKING_UNSAID,    // a block is a record, unless the user gives a length
    BLOCKING_UNDEFINED, // the same, and the label says so
    BLOCKING_FIXED,
    BLOCKING_VARIABLE,  // IBM's V
    BLOCKING_SPANNED,   // VS
    BLOCKING_DECIMAL,   // ANSI's D
    BLOCKING_SEGMENTED, // S
    BLOCKING_COUNTED,   // the Series 200's V
    BLOCKING_GCOS,
    BLOCKING_LINES, // a stream with line feeds
} Blocking;

typedef enum {
    CARRIAGE_UNSAID,
    CARRIAGE_NONE,
    CARRIAGE_ASA,       // these three are the record's first character
    CARRIAGE_MACHINE,   // IBM's, which acts after printing
    CARRIAGE_SERIES200, // likewise
    CARRIAGE_DECODED,   // the record has it as `after`
} Carriage;

typedef struct {
    unsigned channel; // 0 for none
    unsigned lines;
} PaperMotion;

typedef struct {
    Characters characters;
    const TapeCode *code; // NULL if it is not text, or not known to be
    bool six_bits;
    size_t spare; // characters that follow those, and only fill the last word of a card
    Carriage carriage;
    PaperMotion after;
    unsigned media, report; // GCOS's
    Place place;            // of the block in which it ends
} LogicalRecord;

typedef struct {
    void (*take)(void *context, const LogicalRecord *record); // NULL only verifies
    void *context;
} RecordSink;

typedef struct {
    // The caller may set these.
    RecordSink sink;
    const TapeCode *code; // in place of what the tape shows
    size_t record_length; // where no label tells

    bool length_used;

    // For the conventions.
    bool begun; // a block of this file has been seen
    Place place;
    const TapeCode *guess;
    ByteList room, line;
    GeWordList words;
    LogicalRecord joined_like;
    ByteList joined;
    bool joining, spanned, may_begin_within;
} Deblocker;

// For a new file, or for a later section of one whose start is elsewhere.
void deblocker_restart(Deblocker *records, bool within);

// Delivers any record that has been begun. False if it was to have had a further segment.
bool deblocker_finish(Deblocker *records);

extern const char LAST_SEGMENT_MISSING[];

void deblocker_free(Deblocker *records);

// For the conventions. `like` gives a record all but its characters.

// A record in this code unless the user names another, with the file's carriage control.
LogicalRecord record_like(const Volume *volume, const TapeCode *code, bool six_bits);

static inline void deliver(const Deblocker *records, LogicalRecord *like, const uint8_t *at,
                           size_t count) {
    if (records->sink.take) {
        like->characters = (Characters){at, count};
        records->sink.take(records->sink.context, like);
    }
}

// The label's, or else the user's, or 0.
size_t deblock_record_length(Volume *volume);

// A length of 0 gives the block as one record.
void deblock_fixed(Volume *volume, LogicalRecord like, Characters block, size_t length);

// A block for which no label speaks: records of the user's length, or lines, or one record.
void deblock_plain(Volume *volume, LogicalRecord like, Characters block);

void deblock_lines(Volume *volume, LogicalRecord like, Characters block);
void deblock_segment(Volume *volume, LogicalRecord like, Characters segment, bool first, bool last);

// Complains, and delivers what is left of a block as one record so that none of it is lost.
void deblock_give_up(Volume *volume, LogicalRecord like, Characters block, size_t at);

#endif
