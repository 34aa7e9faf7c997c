// The content of a record in a tape descriptor: words, characters and rows as elements.
#ifndef FORMATS_TAPE_CONTAINER_XML_ROWS_H
#define FORMATS_TAPE_CONTAINER_XML_ROWS_H

#include "formats/card/punch_code.h"
#include "formats/tape/container/tape.h"
#include "formats/xml/xml_reader.h"
#include "formats/xml/xml_writer.h"

// What the root element says about all records.
typedef struct {
    RowLayout layout;
    const PunchCode *code;
} RowSpelling;

void xml_write_rows(XmlWriter *xml, const TapeRecord *record, RowSpelling spelling);

// Reads through the end of the current element into `rows`, whose record has its form and as yet no
// rows. False after reporting.
bool xml_read_rows(XmlReader *xml, RecordBuffer *rows, RowSpelling spelling);

#endif
