#include "formats/listing/print_line.h"

void output_print_line(Output *output, const PrintLine *line) {
    enum { STRETCH = 256 };
    for (size_t done = 0; done < line->length; done += STRETCH) {
        size_t count = line->length - done < STRETCH ? line->length - done : STRETCH;
        char *start = (char *)output_claim(output, count * UTF8_MAX_BYTES);
        char *end = start;
        for (const Glyph *glyph = line->glyphs + done; glyph < line->glyphs + done + count;
             glyph++) {
            if (*glyph < 0x80) {
                *end++ = (char)*glyph;
            } else {
                end += utf8_encode(*glyph, end);
            }
        }
        output_unclaim(output, count * UTF8_MAX_BYTES - (size_t)(end - start));
    }
}

// Gathers the characters that strike their position for the `layer`th time, from 0, and returns the
// number of layers, up to one too many.
static unsigned gather_layer(Strikes *strikes, unsigned layer) {
    const PrintLine *line = &strikes->line;
    strikes->glyphs.count = strikes->depths.count = 0;
    unsigned layers = 1;
    size_t position = 0;
    for (size_t i = 0; i < line->length; i++) {
        Glyph glyph = line->glyphs[i];
        if (glyph == '\b') {
            position -= position > 0;
            continue;
        }
        position += glyph == '\t' ? TEXT_DEFAULT_TAB_WIDTH - position % TEXT_DEFAULT_TAB_WIDTH : 1;
        while (strikes->depths.count < position) {
            LIST_ADD(&strikes->depths, 0);
        }
        uint8_t *depth = &strikes->depths.items[position - 1];
        if (glyph == ' ' || glyph == '\t' || *depth > PRINT_MAX_STRIKES) {
            continue;
        }
        if ((*depth)++ == layer) {
            while (strikes->glyphs.count < position) {
                LIST_ADD(&strikes->glyphs, ' ');
            }
            strikes->glyphs.items[position - 1] = glyph;
        }
        layers = *depth > layers ? *depth : layers;
    }
    return layers;
}

void strikes_begin(Strikes *strikes, const PrintLine *line, Diag *diag) {
    strikes->line = *line;
    strikes->next = 0;
    strikes->plain = true;
    for (size_t i = 0; i < line->length && strikes->plain; i++) {
        strikes->plain = line->glyphs[i] != '\b' && line->glyphs[i] != '\t';
    }
    strikes->count = strikes->plain ? 1 : gather_layer(strikes, 0);
    if (strikes->count > PRINT_MAX_STRIKES) {
        strikes->count = PRINT_MAX_STRIKES;
        diag_loss(diag, line->place,
                  "backspaces strike a position more than %d times; the rest are dropped",
                  PRINT_MAX_STRIKES);
    }
}

bool strikes_next(Strikes *strikes, PrintLine *strike) {
    if (strikes->next == strikes->count) {
        return false;
    }
    *strike = strikes->line;
    if (!strikes->plain) {
        gather_layer(strikes, strikes->next);
        strike->glyphs = strikes->glyphs.items;
        strike->length = strikes->glyphs.count;
    }
    if (strikes->next++ > 0) {
        strike->channel = strike->advance = 0;
    }
    return true;
}

void strikes_free(Strikes *strikes) {
    free(strikes->glyphs.items);
    free(strikes->depths.items);
}
