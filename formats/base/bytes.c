#include "formats/base/bytes.h"

#include <ctype.h>

static unsigned digit_value(char character) {
    unsigned char byte = (unsigned char)character;
    if (isdigit(byte)) {
        return byte - '0';
    }
    return isxdigit(byte) ? (unsigned)(toupper(byte) - 'A' + 10) : UINT8_MAX;
}

bool scan_number(const char **text, unsigned radix, uint64_t *value) {
    const char *at = *text;
    uint64_t sum = 0;
    for (; digit_value(*at) < radix; at++) {
        if (sum > (UINT64_MAX - digit_value(*at)) / radix) {
            return false;
        }
        sum = sum * radix + digit_value(*at);
    }
    if (at == *text) {
        return false;
    }
    *text = at;
    *value = sum;
    return true;
}

bool parse_number(const char *text, unsigned radix, uint64_t most, uint64_t *value) {
    uint64_t number = 0;
    if (!scan_number(&text, radix, &number) || *text != '\0' || number > most) {
        return false;
    }
    *value = number;
    return true;
}
