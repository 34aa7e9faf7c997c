// Writing users' text so that it stays text. Bytes that are not UTF-8 come out as U+FFFD.
#ifndef FORMATS_TEXT_ESCAPE_H
#define FORMATS_TEXT_ESCAPE_H

#include "formats/stream/output.h"

// For HTML and SVG, between tags or in a quoted attribute. Control characters become their
// pictures.
void output_markup_text(Output *output, const char *text);

// With its quotation marks; safe inside an HTML script element too.
void output_json_string(Output *output, const char *text);

// For a line on a terminal or a field of TSV: backslashes and control characters are escaped as in
// C.
void output_plain_text(Output *output, const char *text);

#endif
