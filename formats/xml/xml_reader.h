// Reads a descriptor as a stream of elements, validating it on the way against the built-in
// schemas/ROOT.xsd. A document type declaration is refused, so no entity is ever fetched or
// expanded.
#ifndef FORMATS_XML_XML_READER_H
#define FORMATS_XML_XML_READER_H

#include "formats/xml/xml.h"

typedef struct XmlReader XmlReader;

typedef enum { XML_START, XML_END, XML_DONE, XML_FAILED } XmlEvent;

// libxml2 takes time with the square of a tag's length, and holds all that lies between two tags.
enum { XML_MAX_MARKUP_BYTES = 128 * 1024, XML_MAX_TEXT_BYTES = 1024 * 1024 };

// Leaves the reader at the start of the root element, whose attributes can then be read. The Input
// stays the caller's. Returns NULL after reporting.
XmlReader *xml_reader_open(Input *input, const char *root);

// The same for someone else's vocabulary, such as SVG, which is validated only if it has a schema
// here.
XmlReader *xml_reader_open_foreign(Input *input, const char *root);

void xml_reader_close(XmlReader *reader); // takes NULL

// Steps to the next start or end of an element; an empty element has both. XML_FAILED has been
// reported as trouble, with its line, and is final.
XmlEvent xml_next(XmlReader *reader);

// Whether the current element has this local name.
bool xml_is(const XmlReader *reader, const char *name);

// The following hold at an XML_START. Strings are UTF-8, valid until the next step.

const char *xml_attribute(XmlReader *reader, const char *name); // NULL if absent

// An xs:boolean; false if absent.
bool xml_flag(XmlReader *reader, const char *name);

// A non-negative integer; `absent` if absent. One beyond 64 bits fails the reader.
uint64_t xml_number(XmlReader *reader, const char *name, uint64_t absent);

// Reads the element's text, as written, and consumes its XML_END. NULL if the reader has failed.
const char *xml_content(XmlReader *reader);

// The line of the latest start tag.
Place xml_place(const XmlReader *reader);

// Reports at that line what the schema cannot check, and fails the reader.
void xml_refuse(XmlReader *reader, const char *format, ...) PRINTF_LIKE(2, 3);

// Before readers are opened on several threads.
void xml_prepare_for_threads(void);

#endif
