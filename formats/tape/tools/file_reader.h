// Reads the contents of a tape's files, for commands that want data rather than records. Files are
// bounded by identification records on a labelled tape, and by tape marks on any other. Damaged,
// missing and repeated records in what is read, and a file or tape without its end, are findings.
// It is for 48-bit words: any other tape goes from `survey` to files/extract.h.
#ifndef FORMATS_TAPE_TOOLS_FILE_READER_H
#define FORMATS_TAPE_TOOLS_FILE_READER_H

#include "formats/tape/convention/volume.h"
#include "formats/tape/mend/survey.h"
#include "formats/tape/mend/wiring/opinion.h"

typedef struct {
    TapeReader *tape;     // stays the caller's
    const char *wanted;   // a file's name or its number from 1; NULL for every file
    uint64_t file_number; // of the file being read
    WordText file_name;
    bool labelled;

    // If set after tape_files_begin, the tape label and the sound records that begin and end a
    // selected file are returned too.
    bool with_labels;

    TapeSurvey survey;
    WiringWatch wiring;

    // Private.
    LabelTracker tracker;
    bool selected, found, has_record;
    RecordBuffer mended;
    LIST(Word) words;
} TapeFileReader;

// One record of a file, valid until the next read.
typedef struct {
    TapeRecord record;
    const Word *words; // before the orthowords; words[0] is the banner or control word
    size_t count;      // may be 0 if the record is damaged
    bool damaged;      // this has been reported
    bool identifies;   // one of those that with_labels asks for
} FileRecord;

void tape_files_begin(TapeFileReader *reader, TapeReader *tape, const char *wanted);

// Reads to the tape's end, so that a command up the pipe is not cut off. It is trouble if the
// wanted file is not there.
ReadResult tape_files_read(TapeFileReader *reader, FileRecord *entry);

void tape_files_end(TapeFileReader *reader);

// Whether `wanted`, as a user gives it, is this file's number or name.
bool tape_file_is(const char *wanted, uint64_t number, const char *name);

// Where a damaged record can be mended, the mended one says where the files begin and end.
TrackedRecord label_track_mended(LabelTracker *tracker, const TapeRecord *record, bool damaged,
                                 RecordBuffer *mended);

// volume_follow, likewise. Returns NULL, or what is wrong with the record itself, as record_fault.
const char *volume_follow_surveyed(Volume *volume, const TapeSurvey *survey,
                                   const TapeRecord *record, RecordBuffer *mended);

#endif
