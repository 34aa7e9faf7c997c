#include "emu/object/image.h"

#include <string.h>

#include "formats/base/bytes.h"
#include "formats/text/text_reader.h"

typedef struct {
    Input *input;
    Segment *segment;
    uint32_t address;
    WordForm form;
} Image;

static bool add_word(Image *image, uint64_t value) {
    Segment *segment = image->segment;
    if (image->address + segment->words.count >= OBJECT_MAX_WORDS) {
        diag_trouble(image->input->diag, at_file(image->input->name),
                     "the image passes address %d, and no storage is so large", OBJECT_MAX_WORDS);
        return false;
    }
    uint32_t address = image->address + (uint32_t)segment->words.count;
    LIST_ADD(&segment->words, (ObjectWord){value, address, 0, WORD_DATA});
    return true;
}

static bool read_bits(Image *image) {
    uint64_t held = 0;
    unsigned count = 0;
    for (uint8_t byte; input_read(image->input, &byte, 1) == 1;) {
        held = held << 8 | byte;
        count += 8;
        if (count >= image->form.bits) {
            count -= image->form.bits;
            if (!add_word(image, held >> count)) {
                return false;
            }
            held &= (UINT64_C(1) << count) - 1;
        }
    }
    if (!image->input->failed && (count >= 8 || held != 0)) {
        diag_trouble(image->input->diag, at_file(image->input->name),
                     "the image ends %u bits into a word of %u", count, image->form.bits);
        return false;
    }
    return !image->input->failed;
}

// Blanks may stand between words, or within one.
static bool read_line(Image *image, const TextLine *line) {
    const WordForm *form = &image->form;
    uint64_t value = 0;
    unsigned digits = 0;
    size_t i = 0;
    for (; i < line->length; i++) {
        CodePoint code_point = code_point_upper(line->code_points[i]);
        const char *digit =
            code_point > ' ' && code_point < 0x7F ? strchr(form->digits, (int)code_point) : NULL;
        if (code_point == ' ') {
            continue;
        }
        value = digit ? value * strlen(form->digits) + (uint64_t)(digit - form->digits) : 0;
        if (!digit || value >> form->bits != 0) {
            break;
        }
        if (++digits == form->width) {
            if (!add_word(image, value)) {
                return false;
            }
            value = digits = 0;
        }
    }
    if (i < line->length || digits != 0) {
        diag_trouble(image->input->diag, at_line(image->input->name, line->number, (unsigned)i + 1),
                     "a word of %u bits is %u of the digits %s", form->bits, form->width,
                     form->digits);
        return false;
    }
    return true;
}

static bool read_text(Image *image) {
    TextReader *reader = text_reader_open(image->input, NULL);
    ReadResult result = READ_FAILED;
    TextLine line;
    while (reader && (result = text_read_line(reader, &line)) == READ_OK &&
           read_line(image, &line)) {
    }
    text_reader_close(reader);
    return result == READ_END;
}

bool image_read(Object *object, Input *input, uint32_t address, WordForm form) {
    Image image = {input, object_add_segment(object, "", ""), address, form};
    object_add_property(object, &image.segment->properties, PROPERTY_IMAGE, "1");
    bool whole =
        text_bid(input_sample(input)) == BID_CERTAIN ? read_text(&image) : read_bits(&image);
    if (whole && image.segment->words.count == 0) {
        diag_trouble(input->diag, at_file(input->name), "the image holds no word");
        return false;
    }
    return whole;
}
