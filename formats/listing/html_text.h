// Takes the listing out of an HTML document.
#ifndef FORMATS_LISTING_HTML_TEXT_H
#define FORMATS_LISTING_HTML_TEXT_H

#include "formats/stream/input.h"
#include "formats/stream/output.h"

// The classes by which the writer marks what plain text marks with a control character.
#define CLASS_AFTER_FORM_FEED "sheet fed"
#define CLASS_OVERPRINT "over"

enum { HTML_MAX_DEPTH = 1000 }; // old pages leave many tags unclosed

// Writes the text of every <pre> element as a text listing. Returns false after reporting.
bool html_to_text(Input *html, Output *text);

#endif
