#include "formats/code/utf8.h"

enum { LAST_GLYPH = 0x10FFFF, CONTROL_PICTURES = 0x2400 };

size_t utf8_decode(const uint8_t *bytes, size_t size, Glyph *glyph) {
    static const Glyph LEAST[] = {0, 0, 0x80, 0x800, 0x10000};
    if (size == 0) {
        return 0;
    }
    if (bytes[0] < 0x80) {
        *glyph = bytes[0];
        return 1;
    }
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8) {
        return 0;
    }
    size_t length = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    Glyph value = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if (i == size || (bytes[i] & 0xC0) != 0x80) {
            return 0;
        }
        value = value << 6 | (bytes[i] & 0x3FU);
    }
    bool surrogate = value >= 0xD800 && value <= 0xDFFF;
    if (value < LEAST[length] || value > LAST_GLYPH || surrogate) {
        return 0;
    }
    *glyph = value;
    return length;
}

Glyph utf8_next(const char **text) {
    Glyph glyph = GLYPH_REPLACEMENT;
    // The string's NUL is no continuation byte, so decoding cannot pass it.
    size_t length = utf8_decode((const uint8_t *)*text, UTF8_MAX_BYTES, &glyph);
    *text += length ? length : 1;
    return glyph;
}

size_t utf8_encode(Glyph glyph, char *bytes) {
    if (glyph < 0x80) {
        bytes[0] = (char)glyph;
        return 1;
    }
    size_t length = glyph < 0x800 ? 2 : glyph < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--) {
        bytes[i] = (char)(0x80 | (glyph & 0x3F));
        glyph >>= 6;
    }
    bytes[0] = (char)((0xF00U >> length) | glyph);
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

Glyph glyph_for_markup(Glyph glyph) {
    if (glyph < ' ') {
        return glyph == '\t' || glyph == '\n' ? glyph : CONTROL_PICTURES + glyph;
    }
    return glyph == 0xFFFE || glyph == 0xFFFF ? GLYPH_REPLACEMENT : glyph;
}

GlyphName glyph_name(Glyph glyph) {
    GlyphName name;
    char spelling[UTF8_MAX_BYTES + 1] = {0};
    utf8_encode(glyph, spelling);
    if (glyph_is_control(glyph)) {
        snprintf(name.text, sizeof name.text, "U+%04X", (unsigned)glyph);
    } else if (glyph < 0x80) {
        snprintf(name.text, sizeof name.text, "'%s'", spelling);
    } else {
        snprintf(name.text, sizeof name.text, "'%s' (U+%04X)", spelling, (unsigned)glyph);
    }
    return name;
}
