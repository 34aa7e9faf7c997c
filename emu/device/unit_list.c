#include "emu/device/unit_list.h"

#include "formats/base/bytes.h"
#include "formats/base/memory.h"

static bool parse_decimal(const char *text, unsigned *unit) {
    uint64_t number = 0;
    bool is_number = parse_number(text, 10, 63, &number);
    *unit = (unsigned)number;
    return is_number;
}

bool parse_unit_list(const char *text, UnitParser *parse, uint64_t allowed, uint64_t *units) {
    *units = 0;
    while (text) {
        size_t length = strcspn(text, ",");
        char *name = copy_text(text, length);
        unsigned unit = 0;
        bool known = (parse ? parse : parse_decimal)(name, &unit) && allowed >> unit & 1;
        free(name);
        if (!known) {
            return false;
        }
        *units |= UINT64_C(1) << unit;
        text = text[length] ? text + length + 1 : NULL;
    }
    return true;
}
