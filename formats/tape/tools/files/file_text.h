// Logical records as lines of UTF-8.
#ifndef FORMATS_TAPE_TOOLS_FILES_FILE_TEXT_H
#define FORMATS_TAPE_TOOLS_FILES_FILE_TEXT_H

#include "formats/tape/tools/files/extract.h"

// A control character's picture, or any other character itself.
CodePoint visible(CodePoint code_point);

// What could not be given as text. Zeroed, there has been nothing.
typedef struct {
    uint64_t records, left_out; // of the file
    bool told_of_character;
    bool delivered, refused; // any record of any file
} TextLosses;

// False if the record has no code. Reports the first character of a file that its code lacks.
bool record_is_text(TextLosses *losses, const Extractor *extractor, const LogicalRecord *record);
void check_characters(TextLosses *losses, const Extractor *extractor, const LogicalRecord *record);

void text_losses_end_file(TextLosses *losses, const Extractor *extractor);

// If nothing at all was text, the losses are trouble.
void text_losses_end(const TextLosses *losses, Diag *diag);

// Zeroed but for the first two, it is ready.
typedef struct {
    const Extractor *extractor;
    Output *output;

    TextLosses losses;
    bool told_of_line_feed;
    const TapeCode *code;
    uint8_t ascii[TAPE_CODE_CHARACTERS]; // NOT_ASCII for any that needs more thought
} TextWriter;

// Hooks for a FileVisitor whose context is a TextWriter.
void text_writer_record(void *context, const LogicalRecord *record);
void text_writer_end_file(void *context);

#endif
