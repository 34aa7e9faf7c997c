// Program text from an object. Whatever control can reach from a start is code, and gets its
// instructions as a comment; the rest is data, and gets its value.
#include <inttypes.h>

#include "emu/monrobot/system/directives.h"
#include "emu/monrobot/text/program_text.h"

typedef struct {
    uint32_t words[MON_ADDRESS_END];
    bool loaded[MON_ADDRESS_END], code[MON_ADDRESS_END], entered[MON_ADDRESS_END];
    LIST(uint32_t) pending;
} Image;

static void enter(Image *image, uint32_t address) {
    image->entered[address] = true;
    LIST_ADD(&image->pending, address);
}

// Returns whether control can pass to the next instruction.
static bool follow(Image *image, uint16_t instruction) {
    MonrobotOperation operation = monrobot_decode(instruction);
    if (operation >= MON_JUMP && operation <= MON_JUMP_MARK) {
        enter(image, instruction & MON_ADDRESS_MASK);
    }
    return operation != MON_JUMP && operation != MON_STOP && operation != MON_ILLEGAL;
}

static void find_code(Image *image) {
    while (image->pending.count > 0) {
        uint32_t address = image->pending.items[--image->pending.count];
        for (; image->loaded[address] && !image->code[address];
             address = monrobot_following(address)) {
            uint32_t word = image->words[address];
            image->code[address] = true;
            if (!follow(image, (uint16_t)(word >> 16)) || !follow(image, (uint16_t)word)) {
                break;
            }
        }
    }
}

static bool take_segment(Image *image, const Segment *segment) {
    for (size_t i = 0; i < segment->words.count; i++) {
        const ObjectWord *word = &segment->words.items[i];
        if (!monrobot_is_address(word->address) || word->value > UINT32_MAX) {
            return false;
        }
        image->words[word->address] = (uint32_t)word->value;
        image->loaded[word->address] = true;
    }
    return !segment->has_start || monrobot_is_address(segment->start);
}

static void write_directives(Image *image, const Object *object, Output *output) {
    if (object->segments.count > 0 && object->segments.items[0]->has_start) {
        uint32_t start = object->segments.items[0]->start;
        output_printf(output, "start %s\n", monrobot_number(start, 3).text);
        enter(image, start);
    }
    for (size_t i = 0; i < object->properties.count; i++) {
        const Property *line = &object->properties.items[i];
        MonrobotNumbers numbers;
        if (!monrobot_parse_directive(line->name, line->value, &numbers)) {
            output_printf(output, "%s %.*s\n", line->name, (int)strcspn(line->value, "#"),
                          line->value);
            if (strcmp(line->name, "then") == 0) {
                enter(image, numbers.items[0]);
            }
        }
    }
}

static void write_word(const Image *image, uint32_t address, Output *output) {
    uint32_t word = image->words[address];
    output_printf(output, "%s %s  # ", monrobot_number(address, 3).text,
                  monrobot_number(word, 8).text);
    if (image->code[address]) {
        Instruction pair;
        monrobot_describe_pair(word, &pair);
        output_printf(output, "%s%s\n", image->entered[address] ? "-> " : "   ", pair.text);
    } else {
        output_printf(output, "data %" PRId32 "\n", (int32_t)word);
    }
}

bool monrobot_disassemble(const Object *object, Output *output) {
    Image *image = allocate(1, sizeof *image);
    bool fits = true;
    for (size_t i = 0; fits && i < object->segments.count; i++) {
        fits = take_segment(image, object->segments.items[i]);
    }
    if (fits) {
        write_directives(image, object, output);
        find_code(image);
        for (uint32_t address = 0; address < MON_ADDRESS_END; address++) {
            if (image->loaded[address]) {
                write_word(image, address, output);
            }
        }
    } else {
        diag_trouble(output->diag, at_file(object->origin),
                     "a word or an address does not fit the drum");
    }
    free(image->pending.items);
    free(image);
    return fits;
}
