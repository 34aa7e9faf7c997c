#include "formats/text/utf8.h"

enum { LAST_CODE_POINT = 0x10FFFF, CONTROL_PICTURES = 0x2400 };

size_t utf8_decode(const uint8_t *bytes, size_t size, CodePoint *code_point) {
    static const CodePoint LEAST[] = {0, 0, 0x80, 0x800, 0x10000};
    if (size == 0) {
        return 0;
    }
    if (bytes[0] < 0x80) {
        *code_point = bytes[0];
        return 1;
    }
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8) {
        return 0;
    }
    size_t length = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    CodePoint value = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if (i == size || (bytes[i] & 0xC0) != 0x80) {
            return 0;
        }
        value = value << 6 | (bytes[i] & 0x3FU);
    }
    bool surrogate = value >= 0xD800 && value <= 0xDFFF;
    if (value < LEAST[length] || value > LAST_CODE_POINT || surrogate) {
        return 0;
    }
    *code_point = value;
    return length;
}

CodePoint utf8_next(const char **text) {
    CodePoint code_point = CODE_POINT_REPLACEMENT;
    // The string's NUL is no continuation byte, so decoding cannot pass it.
    size_t length = utf8_decode((const uint8_t *)*text, UTF8_MAX_BYTES, &code_point);
    *text += length ? length : 1;
    return code_point;
}

size_t utf8_encode(CodePoint code_point, char *bytes) {
    if (code_point < 0x80) {
        bytes[0] = (char)code_point;
        return 1;
    }
    size_t length = code_point < 0x800 ? 2 : code_point < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--) {
        bytes[i] = (char)(0x80 | (code_point & 0x3F));
        code_point >>= 6;
    }
    bytes[0] = (char)((0xF00U >> length) | code_point);
    return length;
}

size_t utf8_length(const char *text) {
    size_t count = 0;
    for (; *text; count++) {
        utf8_next(&text);
    }
    return count;
}

const char *utf8_skip(const char *text, size_t count) {
    for (; count > 0 && *text; count--) {
        utf8_next(&text);
    }
    return text;
}

CodePoint code_point_for_markup(CodePoint code_point) {
    if (code_point < ' ') {
        return code_point == '\t' || code_point == '\n' ? code_point
                                                        : CONTROL_PICTURES + code_point;
    }
    return code_point == 0xFFFE || code_point == 0xFFFF ? CODE_POINT_REPLACEMENT : code_point;
}

CodePointName code_point_name(CodePoint code_point) {
    CodePointName name;
    char spelling[UTF8_MAX_BYTES + 1] = {0};
    utf8_encode(code_point, spelling);
    if (code_point_is_control(code_point)) {
        snprintf(name.text, sizeof name.text, "U+%04X", (unsigned)code_point);
    } else if (code_point < 0x80) {
        snprintf(name.text, sizeof name.text, "'%s'", spelling);
    } else {
        snprintf(name.text, sizeof name.text, "'%s' (U+%04X)", spelling, (unsigned)code_point);
    }
    return name;
}
