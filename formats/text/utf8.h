// Unicode characters, and UTF-8, the encoding of all text that orthotools writes.
#ifndef FORMATS_TEXT_UTF8_H
#define FORMATS_TEXT_UTF8_H

#include "formats/stream/output.h"

typedef uint32_t CodePoint; // a Unicode code point

enum { UTF8_MAX_BYTES = 4, CODE_POINT_REPLACEMENT = 0xFFFD };

// Returns the length of the character at `bytes`, or 0 if it is malformed or cut short.
size_t utf8_decode(const uint8_t *bytes, size_t size, CodePoint *code_point);

// Takes one character from a string. A malformed byte gives CODE_POINT_REPLACEMENT.
CodePoint utf8_next(const char **text);

// Returns the number of bytes stored; adds no NUL.
size_t utf8_encode(CodePoint code_point, char *bytes);

// The number of characters in a string.
size_t utf8_length(const char *text);

// The string after its first `count` characters, or its end.
const char *utf8_skip(const char *text, size_t count);

static inline void output_code_point(Output *output, CodePoint code_point) {
    size_t size = utf8_encode(code_point, (char *)output_claim(output, UTF8_MAX_BYTES));
    output_unclaim(output, UTF8_MAX_BYTES - size);
}

static inline bool code_point_is_control(CodePoint code_point) {
    return code_point < ' ' || (code_point >= 0x7F && code_point < 0xA0);
}

static inline CodePoint code_point_upper(CodePoint code_point) {
    return code_point >= 'a' && code_point <= 'z' ? code_point - 'a' + 'A' : code_point;
}

static inline size_t length_without_trailing_blanks(const CodePoint *code_points, size_t length) {
    while (length > 0 && code_points[length - 1] == ' ') {
        length--;
    }
    return length;
}

// The same for `size` bytes of text.
static inline size_t size_without_trailing_blanks(const char *text, size_t size) {
    while (size > 0 && text[size - 1] == ' ') {
        size--;
    }
    return size;
}

// The character itself, or a visible substitute for one that XML and HTML cannot carry.
CodePoint code_point_for_markup(CodePoint code_point);

// A character as a message names it: '}' or '§' (U+00A7) or U+0007.
typedef struct {
    char text[24];
} CodePointName;

CodePointName code_point_name(CodePoint code_point);

#endif
