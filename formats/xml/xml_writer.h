// Writes XML, indented, through libxml2's streaming writer. Characters that XML cannot carry become
// visible substitutes; a lossless format must spell those some other way.
#ifndef FORMATS_XML_XML_WRITER_H
#define FORMATS_XML_XML_WRITER_H

#include "formats/stream/output.h"

typedef struct XmlWriter XmlWriter;

// Begins a descriptor: its root element, with the namespace and version. The Output stays the
// caller's, and records any failure to write.
XmlWriter *xml_writer_open(Output *output, const char *root);

// Begins a document of someone else's vocabulary, such as JUnit's.
XmlWriter *xml_writer_open_foreign(Output *output, const char *root);

// Ends all open elements and the document; takes NULL.
void xml_writer_close(XmlWriter *writer);

void xml_start(XmlWriter *writer, const char *name);
void xml_end(XmlWriter *writer);

void xml_put_attribute(XmlWriter *writer, const char *name, const char *value); // skips NULL
void xml_put_number(XmlWriter *writer, const char *name, uint64_t value);
void xml_put_flag(XmlWriter *writer, const char *name, bool value); // skips false
void xml_put_text(XmlWriter *writer, const char *text);

// An element that holds only text.
void xml_put_element(XmlWriter *writer, const char *name, const char *text);

#endif
