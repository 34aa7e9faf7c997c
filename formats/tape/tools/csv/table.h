// Writes the items of a tape's files as the lines of one CSV table, quoted as in RFC 4180.
#ifndef FORMATS_TAPE_TOOLS_CSV_TABLE_H
#define FORMATS_TAPE_TOOLS_CSV_TABLE_H

#include "formats/tape/tools/csv/layout.h"
#include "formats/tape/tools/files/file_text.h"

// Zeroed options write commas, a header, and text that no spreadsheet takes for a formula.
typedef struct {
    char separator;
    bool no_header;
    bool byte_order_mark;
    bool raw_text;     // nothing is put before text that starts like a formula
    bool places;       // each line starts with its file, record and item, and whether it is damaged
    bool with_damaged; // write the items of damaged records too
} CsvOptions;

typedef struct {
    Output *output; // stays the caller's, as does the layout
    const ItemLayout *layout;
    CsvOptions options;
    FieldText *cells; // one for each field

    // For a layout by columns.
    Extractor extractor;
    TextLosses losses;
    uint64_t block; // its place on the tape
    size_t item;    // in that block
} CsvTable;

void csv_table_begin(CsvTable *table, Output *output, const ItemLayout *layout, CsvOptions options,
                     ExtractOptions files);

// Whatever does not fit the layout is a finding.
void csv_table_add_tape(CsvTable *table, TapeReader *tape);

void csv_table_end(CsvTable *table);

#endif
