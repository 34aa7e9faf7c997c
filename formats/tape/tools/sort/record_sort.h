// Sorts the logical records of character and byte tapes by columns. The result is one file with the
// labels and the blocking of the first input.
#ifndef FORMATS_TAPE_TOOLS_SORT_RECORD_SORT_H
#define FORMATS_TAPE_TOOLS_SORT_RECORD_SORT_H

#include "formats/tape/mend/survey.h"
#include "formats/tape/tools/sort/tape_sort.h"

typedef struct RecordSort RecordSort;

// `options` must outlast it. Returns NULL after reporting one that is only for 48-bit words.
RecordSort *record_sort_new(const TapeSortOptions *options, const TapeReader *first);
void record_sort_free(RecordSort *sort); // takes NULL

void record_sort_read(RecordSort *sort, TapeSurvey *survey);
void record_sort_end_input(RecordSort *sort);
void record_sort_write(RecordSort *sort, TapeWriter *tape);

#endif
