// Print tapes. A record is a control word and 120 characters; the paper moves after they are
// printed. H-1800 Programmers' Reference Manual, Section II, "High-Speed Printer".
#ifndef FORMATS_TAPE_TOOLS_PRINT_TAPE_H
#define FORMATS_TAPE_TOOLS_PRINT_TAPE_H

#include "formats/card/punch_code.h"
#include "formats/listing/listing.h"
#include "formats/tape/convention/labelled_writer.h"
#include "formats/tape/tools/file_reader.h"

enum { PRINT_WORDS = 15, PRINT_POSITIONS = PRINT_WORDS * CHARACTERS_PER_WORD };

typedef struct {
    const PunchCode *code;
    bool as_printed;   // leave blank what the printer left blank
    bool single_space; // ignore the control words
} PrintTapeOptions;

// Prints the records that `files` gives. One of another length is a loss.
void print_tape_read(TapeFileReader *files, const PrintTapeOptions *options,
                     ListingWriter *listing);

// Writes the listing as records of the file that is open on `tape`. Returns whether it was all
// read.
bool print_tape_write(ListingReader *listing, const Form *form, const PunchCode *code,
                      LabelledWriter *tape);

#endif
