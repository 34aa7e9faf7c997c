// Easycoder manual, "Format of a Memory Dump": 32 positions a line, as characters and in octal.
// Under a marked position stands 1 for a word mark, 2 for an item mark or 3 for both.
#include "emu/h200/system/system.h"

enum { PER_LINE = 32, PER_GROUP = 8, ADDRESS_COLUMNS = 7 };

static void write_marks(const uint8_t *positions, uint32_t count, Output *output) {
    uint32_t column = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (positions[i] > DATA_BITS) {
            uint32_t own = ADDRESS_COLUMNS + 2 + i + i / PER_GROUP;
            output_printf(output, "%*d", (int)(own - column), positions[i] >> 6);
            column = own;
        }
    }
    output_byte(output, '\n');
}

void h200_write_dump(const H200 *cpu, uint32_t first, uint32_t last, Output *output) {
    const CodePoint *printed = punch_code_named("h200")->printed;
    for (uint32_t address = first; address <= last; address += PER_LINE) {
        const uint8_t *positions = cpu->memory + address;
        uint32_t count = last - address < PER_LINE ? last - address + 1 : PER_LINE;
        output_printf(output, "%0*o", ADDRESS_COLUMNS, address);
        for (uint32_t i = 0; i < PER_LINE; i++) {
            output_string(output, i % PER_GROUP ? "" : " ");
            output_code_point(output, i < count ? printed[positions[i] & DATA_BITS] : ' ');
        }
        for (uint32_t i = 0; i < count; i++) {
            output_printf(output, "%s%02o", i % PER_GROUP ? "" : " ", positions[i] & DATA_BITS);
        }
        output_byte(output, '\n');
        write_marks(positions, count, output);
    }
}
