#include "formats/stream/escape.h"

#include "formats/code/utf8.h"

void output_markup_text(Output *output, const char *text) {
    while (*text) {
        Glyph glyph = utf8_next(&text);
        switch (glyph) {
        case '&': output_string(output, "&amp;"); break;
        case '<': output_string(output, "&lt;"); break;
        case '>': output_string(output, "&gt;"); break;
        case '"': output_string(output, "&quot;"); break;
        case '\'': output_string(output, "&#39;"); break;
        default: output_glyph(output, glyph_for_markup(glyph)); break;
        }
    }
}

void output_json_string(Output *output, const char *text) {
    output_byte(output, '"');
    while (*text) {
        Glyph glyph = utf8_next(&text);
        if (glyph == '"' || glyph == '\\') {
            output_printf(output, "\\%c", (char)glyph);
        } else if (glyph_is_control(glyph) || glyph == '<') {
            output_printf(output, "\\u%04x", (unsigned)glyph);
        } else {
            output_glyph(output, glyph);
        }
    }
    output_byte(output, '"');
}

void output_plain_text(Output *output, const char *text) {
    while (*text) {
        Glyph glyph = utf8_next(&text);
        if (glyph == '\\') {
            output_string(output, "\\\\");
        } else if (glyph == '\t') {
            output_string(output, "\\t");
        } else if (glyph == '\n') {
            output_string(output, "\\n");
        } else if (glyph_is_control(glyph)) {
            output_printf(output, "\\x%02x", (unsigned)glyph);
        } else {
            output_glyph(output, glyph);
        }
    }
}
