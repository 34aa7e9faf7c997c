// Logical records as lines of print, by the carriage control of ASA, IBM, the Series 200 or GCOS.
#ifndef FORMATS_TAPE_TOOLS_FILES_FILE_PRINT_H
#define FORMATS_TAPE_TOOLS_FILES_FILE_PRINT_H

#include "formats/listing/listing.h"
#include "formats/tape/tools/files/file_text.h"

// Zeroed but for the first group, it is ready.
typedef struct {
    const Extractor *extractor;
    ListingWriter *listing;
    Carriage carriage; // in place of what the tape shows
    bool single_space;
    bool as_printed;

    TextLosses losses;
    bool begun; // a record of this file has come
    Carriage chosen;
    PaperMotion owed; // to the next line
    LIST(CodePoint) line;
} FilePrinter;

// Hooks for a FileVisitor whose context is a FilePrinter.
void file_printer_record(void *context, const LogicalRecord *record);
void file_printer_end_file(void *context);

void file_printer_free(FilePrinter *printer);

#endif
