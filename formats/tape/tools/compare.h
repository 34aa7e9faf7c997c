// Comparing two tapes record by record, whatever their containers.
#ifndef FORMATS_TAPE_TOOLS_COMPARE_H
#define FORMATS_TAPE_TOOLS_COMPARE_H

#include "formats/tape/container/tape.h"

typedef struct {
    bool data_only;     // parity, doubt and error flags do not count
    bool ignore_counts; // nor does the record count of a sound Honeywell record
    bool verbose;       // list every word or row that differs
} CompareOptions;

// Writes a line for each difference, which is a finding. With a NULL `output` it stops at the
// first.
void tape_compare(TapeReader *first, TapeReader *second, CompareOptions options, Output *output);

#endif
