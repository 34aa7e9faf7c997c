#include "formats/text/escape.h"

#include "formats/text/utf8.h"

void output_markup_text(Output *output, const char *text) {
    while (*text) {
        CodePoint code_point = utf8_next(&text);
        switch (code_point) {
        case '&': output_string(output, "&amp;"); break;
        case '<': output_string(output, "&lt;"); break;
        case '>': output_string(output, "&gt;"); break;
        case '"': output_string(output, "&quot;"); break;
        case '\'': output_string(output, "&#39;"); break;
        default: output_code_point(output, code_point_for_markup(code_point)); break;
        }
    }
}

void output_json_string(Output *output, const char *text) {
    output_byte(output, '"');
    while (*text) {
        CodePoint code_point = utf8_next(&text);
        if (code_point == '"' || code_point == '\\') {
            output_printf(output, "\\%c", (char)code_point);
        } else if (code_point_is_control(code_point) || code_point == '<') {
            output_printf(output, "\\u%04x", (unsigned)code_point);
        } else {
            output_code_point(output, code_point);
        }
    }
    output_byte(output, '"');
}

void output_plain_text(Output *output, const char *text) {
    while (*text) {
        CodePoint code_point = utf8_next(&text);
        if (code_point == '\\') {
            output_string(output, "\\\\");
        } else if (code_point == '\t') {
            output_string(output, "\\t");
        } else if (code_point == '\n') {
            output_string(output, "\\n");
        } else if (code_point_is_control(code_point)) {
            output_printf(output, "\\x%02x", (unsigned)code_point);
        } else {
            output_code_point(output, code_point);
        }
    }
}
