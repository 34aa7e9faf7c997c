// The files of tapes as the members of one tar archive, through libarchive.
#ifndef FORMATS_TAPE_TOOLS_FILES_FILE_TAR_H
#define FORMATS_TAPE_TOOLS_FILES_FILE_TAR_H

#include "formats/tape/tools/files/extract.h"

typedef struct TarWriter TarWriter;

// The extractor need not have begun. The output stays the caller's.
TarWriter *tar_writer_new(const Extractor *extractor, Output *output, bool as_text);
FileVisitor tar_writer_visitor(TarWriter *writer);
void tar_writer_close(TarWriter *writer);

// A block as it is stored, a byte for each row.
void output_block(Output *output, const TapeRecord *block);

#endif
