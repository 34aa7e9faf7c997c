// Takes files off the tapes of any convention, as blocks and as logical records. Volumes that are
// given in order continue a file. Whatever is wrong anywhere on them is a finding, and what is
// there is delivered all the same.
#ifndef FORMATS_TAPE_TOOLS_FILES_EXTRACT_H
#define FORMATS_TAPE_TOOLS_FILES_EXTRACT_H

#include "formats/tape/convention/volume.h"
#include "formats/tape/mend/survey.h"

// Zeroed, it takes every file as the tape describes it.
typedef struct {
    const char *wanted;  // a file's name or number
    uint64_t occurrence; // of that name, from 1; 0 for all
    bool may_be_absent;
    const TapeCode *code;
    const char *code_option; // by which that was given, for messages
    size_t record_length;
    bool has_packing;
    Packing packing; // of a tape without labels
    bool has_report;
    unsigned report; // GCOS's code
} ExtractOptions;

typedef struct Extractor Extractor;

// Any hook may be NULL. They are called only for the files that are wanted, and for labels that
// belong to no file.
typedef struct {
    void (*label)(void *context, const TapeRecord *record); // or a tape mark
    void (*block)(void *context, const TapeRecord *block);
    void (*record)(void *context, const LogicalRecord *record);
    void (*end_file)(void *context);
    void *context;
    const Output *output; // reading stops once this has failed
} FileVisitor;

struct Extractor {
    ExtractOptions options;
    FileVisitor visitor;
    Diag *diag;
    Volume volume;
    TapeFile file;    // the current one; its number runs on through the volumes of a set
    uint64_t serial;  // the same, but through all tapes
    uint64_t matches; // files that were wanted, so far
    bool damaged;     // the current block is

    // Private.
    uint64_t files_before; // on the earlier volumes of a set
    bool open, selected, follows_wanted;
    char *tape_name;
    RecordBuffer mended, held;
    bool holding;
    uint64_t reports; // a bit for each that this file has shown
    bool code_used, report_used, any_record;
};

void extractor_begin(Extractor *extractor, const ExtractOptions *options, FileVisitor visitor,
                     Diag *diag);

void extract_tape(Extractor *extractor, TapeReader *tape);
void extract_surveyed(Extractor *extractor, TapeSurvey *survey); // which has handed out no record

// It is trouble if the wanted file was not there, or if an option found no use.
void extractor_end(Extractor *extractor);

// For a command that reads 48-bit words in a way of its own. Returns as tape_decline_option.
bool extract_options_suit_words(const ExtractOptions *options, TapeReader *tape);

// "file 2 (NAME)", for messages.
typedef struct {
    char text[sizeof(LabelName) + 32];
} FileTitle;

FileTitle file_title(const TapeFile *file);

#endif
