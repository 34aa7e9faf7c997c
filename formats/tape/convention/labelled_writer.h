// Writes a tape by the EASY conventions: a label, files between identification records, an
// end-of-information record and a dummy, all with record counts and orthowords.
#ifndef FORMATS_TAPE_CONVENTION_LABELLED_WRITER_H
#define FORMATS_TAPE_CONVENTION_LABELLED_WRITER_H

#include "formats/tape/container/tape.h"
#include "formats/tape/label.h"

typedef struct {
    TapeWriter *tape; // stays the caller's
    RowLayout layout;
    uint64_t count; // records after the label
    RecordBuffer buffer;
} LabelledWriter;

// Writes the tape label.
void labelled_begin(LabelledWriter *writer, TapeWriter *tape, RowLayout layout, Word reel_name);

// The same, given all of the label's words before its orthowords.
void labelled_begin_with(LabelledWriter *writer, TapeWriter *tape, RowLayout layout,
                         const Word *label, size_t count);

// `dates` is the date obsolete and the date written, YYMMDD each, in decimal digits; 0 for none.
void labelled_begin_file(LabelledWriter *writer, Word name, Word dates);

// Leaves the file open if records were lost in making it, unless losses are allowed.
void labelled_end_file(LabelledWriter *writer, Word name);

// Puts the record count into words[0], the banner, and adds the orthowords. Returns false once the
// output has failed.
bool labelled_write(LabelledWriter *writer, Word *words, size_t count);

// Writes the last two records, unless the run is in trouble: a tape that lacks them is seen to be
// unfinished by whatever reads it down the pipe.
void labelled_end(LabelledWriter *writer);

#endif
