#include "formats/listing/print_line.h"

void output_print_line(Output *output, const PrintLine *line) {
    enum { STRETCH = 256 };
    for (size_t done = 0; done < line->length; done += STRETCH) {
        size_t count = line->length - done < STRETCH ? line->length - done : STRETCH;
        char *start = (char *)output_claim(output, count * UTF8_MAX_BYTES);
        char *end = start;
        for (const CodePoint *code_point = line->code_points + done;
             code_point < line->code_points + done + count; code_point++) {
            if (*code_point < 0x80) {
                *end++ = (char)*code_point;
            } else {
                end += utf8_encode(*code_point, end);
            }
        }
        output_unclaim(output, count * UTF8_MAX_BYTES - (size_t)(end - start));
    }
}

// Gathers the characters that strike their position for the `layer`th time, from 0, and returns the
// number of layers, up to one too many.
static unsigned gather_layer(Strikes *strikes, unsigned layer) {
    const PrintLine *line = &strikes->line;
    strikes->code_points.count = strikes->depths.count = 0;
    unsigned layers = 1;
    size_t position = 0;
    for (size_t i = 0; i < line->length; i++) {
        CodePoint code_point = line->code_points[i];
        if (code_point == '\b') {
            position -= position > 0;
            continue;
        }
        position +=
            code_point == '\t' ? TEXT_DEFAULT_TAB_WIDTH - position % TEXT_DEFAULT_TAB_WIDTH : 1;
        while (strikes->depths.count < position) {
            LIST_ADD(&strikes->depths, 0);
        }
        uint8_t *depth = &strikes->depths.items[position - 1];
        if (code_point == ' ' || code_point == '\t' || *depth > PRINT_MAX_STRIKES) {
            continue;
        }
        if ((*depth)++ == layer) {
            while (strikes->code_points.count < position) {
                LIST_ADD(&strikes->code_points, ' ');
            }
            strikes->code_points.items[position - 1] = code_point;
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
        strikes->plain = line->code_points[i] != '\b' && line->code_points[i] != '\t';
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
        strike->code_points = strikes->code_points.items;
        strike->length = strikes->code_points.count;
    }
    if (strikes->next++ > 0) {
        strike->channel = strike->advance = 0;
    }
    return true;
}

void strikes_free(Strikes *strikes) {
    free(strikes->code_points.items);
    free(strikes->depths.items);
}
