// Literals: decimal, hexadecimal, Teletype and eight-channel. Characters stand at the right of the
// word, and `_` is a space (both chosen).
#include "emu/monrobot/isa/codes.h"
#include "emu/monrobot/sap/statement.h"

enum { MOST_DECIMAL_DIGITS = 9, MOST_DIGITS = 8, MOST_TYPED = 5, MOST_TELETYPED = 6 };

static CodePoint key_of(char spelling) {
    return spelling == '_' ? ' ' : (CodePoint)spelling;
}

static const char *decimal(const char *text, size_t length, uint32_t *value) {
    size_t sign = length > 0 && (*text == '-' || *text == '+');
    size_t digits = length - sign;
    if (digits == 0 || digits > MOST_DECIMAL_DIGITS || strspn(text + sign, "0123456789") < digits) {
        return "/D takes one to nine decimal digits, and perhaps a sign";
    }
    *value = (uint32_t)strtol(text, NULL, 10);
    return NULL;
}

static const char *typed(const char *text, size_t length, uint32_t *value) {
    for (size_t i = 0; i < length; i++) {
        int code = monrobot_code_of_key(key_of(text[i]));
        if (code == MON_NO_CODE) {
            return "/F takes only characters that the typewriter has";
        }
        *value = *value << 6 | (uint32_t)code;
    }
    return length >= 1 && length <= MOST_TYPED ? NULL : "/F takes one to five characters";
}

static const char *teletyped(const char *text, size_t length, uint32_t *value) {
    TeletypeCase shift = TELETYPE_LETTERS;
    size_t total = 0;
    for (size_t i = 0; i < length; i++) {
        uint8_t codes[2];
        size_t count = teletype_encode(&shift, key_of(text[i]), codes);
        if (count == 0) {
            return "/T takes only characters that the Teletype has";
        }
        for (size_t j = 0; j < count; j++, total++) {
            *value = *value << 5 | codes[j];
        }
    }
    return total >= 1 && total <= MOST_TELETYPED
               ? NULL
               : "/T takes one to six characters, and each change of case is one";
}

const char *sap_literal_value(const char *text, size_t length, uint32_t *value) {
    *value = 0;
    size_t rest = length - 1;
    switch (length > 0 ? *text : ' ') {
    case 'D': return decimal(text + 1, rest, value);
    case 'F': return typed(text + 1, rest, value);
    case 'T': return teletyped(text + 1, rest, value);
    case 'H':
        return rest >= 1 && rest <= MOST_DIGITS &&
                       monrobot_parse(text + 1, rest, (unsigned)rest, value)
                   ? NULL
                   : "/H takes one to eight digits, of 0-9 and S-X";
    default: return "a literal begins with /D, /H, /T or /F";
    }
}
