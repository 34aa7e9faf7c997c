// Unicode characters, and UTF-8, the encoding of all text that orthotools writes.
#ifndef FORMATS_CODE_UTF8_H
#define FORMATS_CODE_UTF8_H

#include "formats/stream/output.h"

typedef uint32_t Glyph; // a Unicode code point

enum { UTF8_MAX_BYTES = 4, GLYPH_REPLACEMENT = 0xFFFD };

// Returns the length of the character at `bytes`, or 0 if it is malformed or cut short.
size_t utf8_decode(const uint8_t *bytes, size_t size, Glyph *glyph);

// Takes one character from a string. A malformed byte gives GLYPH_REPLACEMENT.
Glyph utf8_next(const char **text);

// Returns the number of bytes stored; adds no NUL.
size_t utf8_encode(Glyph glyph, char *bytes);

// The number of characters in a string.
size_t utf8_length(const char *text);

// The string after its first `count` characters, or its end.
const char *utf8_skip(const char *text, size_t count);

static inline void output_glyph(Output *output, Glyph glyph) {
    size_t size = utf8_encode(glyph, (char *)output_claim(output, UTF8_MAX_BYTES));
    output_unclaim(output, UTF8_MAX_BYTES - size);
}

static inline bool glyph_is_control(Glyph glyph) {
    return glyph < ' ' || (glyph >= 0x7F && glyph < 0xA0);
}

static inline Glyph glyph_upper(Glyph glyph) {
    return glyph >= 'a' && glyph <= 'z' ? glyph - 'a' + 'A' : glyph;
}

static inline size_t length_without_trailing_blanks(const Glyph *glyphs, size_t length) {
    while (length > 0 && glyphs[length - 1] == ' ') {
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
Glyph glyph_for_markup(Glyph glyph);

// A character as a message names it: '}' or '§' (U+00A7) or U+0007.
typedef struct {
    char text[24];
} GlyphName;

GlyphName glyph_name(Glyph glyph);

#endif
