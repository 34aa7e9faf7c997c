// What all descriptors share: one namespace, and a root element that names the kind and the schema.
#ifndef FORMATS_XML_XML_H
#define FORMATS_XML_XML_H

#include "formats/stream/input.h"

#define DESCRIPTOR_NAMESPACE "urn:orthotools:descriptors"

// The `version` attribute of every root element that this release writes, and the newest it reads.
enum { DESCRIPTOR_VERSION = 1 };

// Whether the sample is XML whose root element is `root`, such as "tape"; any XML if NULL.
bool xml_sniff(Sample sample, const char *root);

// Whether the text is an XML or HTML document, and so neither cards nor print.
bool text_is_markup(Sample sample);

#endif
