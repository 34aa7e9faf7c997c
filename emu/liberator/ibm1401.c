#include "emu/liberator/ibm1401.h"

#include <stdio.h>
#include <string.h>

#include "formats/card/punch_code.h"

static const char CODES[] = "MLDYP,)/?!ASC@%ZE#QHBVWN.1234567FK89UX";
static const char *const MNEMONICS[] = {
    "MCW", "LCA", "MN",  "MZ",  "MCM", "SW",  "CW",  "CS", "ZA",  "ZS",  "A",   "S",   "C",
    "M",   "D",   "MCS", "MCE", "MA",  "SAR", "SBR", "B",  "BWZ", "BBE", "NOP", "H",   "R",
    "W",   "WR",  "P",   "RP",  "WP",  "WRP", "CC",  "SS", "SRF", "SPF", "CU",  "MIZ",
};

static const PunchCode *punch_code(void) {
    static const PunchCode *code;
    return code = code ? code : punch_code_named("1401");
}

int ibm_character(char spelling) {
    return character_of_code_point(punch_code(), (unsigned char)spelling);
}

char ibm_spelling(uint8_t position) {
    return (char)punch_code()->code_points[position & IBM_CHARACTER];
}

uint8_t ibm_converted(uint8_t position) {
    static const uint8_t DIGITS[] = {015, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 013, 014, 012, 016, 017};
    return (uint8_t)(DIGITS[position & IBM_DIGIT] | (-(position & IBM_ZONE) & IBM_ZONE));
}

uint8_t ibm_original(unsigned converted) {
    uint8_t character = 0;
    while (ibm_converted(character) != (converted & IBM_CHARACTER)) {
        character++;
    }
    return (uint8_t)(character | (converted & IBM_MARK));
}

unsigned ibm_digit_value(uint8_t position) {
    unsigned digit = position & IBM_DIGIT;
    return digit < IBM_ZERO ? digit : digit == IBM_ZERO ? 0 : digit - 8;
}

unsigned ibm_rank(uint8_t position) {
    static const char ORDER[] =
        " .)[<\"&$*];_-/,%=\\+^#@:>(?ABCDEFGHI!JKLMNOPQR'STUVWXYZ0123456789";
    return (unsigned)(strchr(ORDER, ibm_spelling(position)) - ORDER);
}

static unsigned zone_of(uint8_t position) {
    return (position & IBM_ZONE) >> 4;
}

unsigned ibm_address_value(const uint8_t *hundreds) {
    return 4000 * zone_of(hundreds[2]) + 1000 * zone_of(hundreds[0]) +
           100 * ibm_digit_value(hundreds[0]) + 10 * ibm_digit_value(hundreds[1]) +
           ibm_digit_value(hundreds[2]);
}

IbmAddress ibm_address_at(const uint8_t *hundreds) {
    IbmAddress address = {(int)ibm_address_value(hundreds), zone_of(hundreds[1])};
    for (unsigned i = 0; i < 3 && !address.index; i++) {
        unsigned digit = hundreds[i] & IBM_DIGIT;
        address.place = digit == 0 || digit > IBM_ZERO ? IBM_NO_ADDRESS : address.place;
    }
    return address;
}

void ibm_put_address(uint8_t *hundreds, unsigned place, unsigned index) {
    const unsigned digits[] = {place / 100 % 10, place / 10 % 10, place % 10};
    const unsigned zones[] = {place / 1000 % 4, index, place / 4000};
    for (unsigned i = 0; i < 3; i++) {
        hundreds[i] = (uint8_t)((hundreds[i] & IBM_MARK) | zones[i] << 4 |
                                (digits[i] ? digits[i] : IBM_ZERO));
    }
}

unsigned ibm_field_length(const uint8_t *storage, int end) {
    for (int at = end; at > 0; at--) {
        if (storage[at] & IBM_MARK) {
            return (unsigned)(end - at + 1);
        }
    }
    return 0;
}

static bool ends_unmarked(const uint8_t *text, char code, unsigned length) {
    return length == 7 ? code == ',' || code == '/'
                       : length == 4 && code == 'B' && text[length] == 0;
}

bool ibm_decode(const uint8_t *storage, unsigned place, IbmInstruction *instruction) {
    if (place >= IBM_STORAGE || !(storage[place] & IBM_MARK)) {
        return false;
    }
    const uint8_t *text = storage + place;
    const IbmAddress none = {IBM_NO_ADDRESS, 0};
    char code = ibm_spelling(*text);
    unsigned length = 1;
    while (place + length < IBM_STORAGE && !(text[length] & IBM_MARK) &&
           !ends_unmarked(text, code, length)) {
        length++;
    }
    if (place + length == IBM_STORAGE) {
        return false;
    }
    *instruction = (IbmInstruction){.place = place,
                                    .length = length,
                                    .code = code,
                                    .d = ibm_spelling(text[length - 1]),
                                    .a = length >= 4 ? ibm_address_at(text + 1) : none,
                                    .b = length >= 7 ? ibm_address_at(text + 4) : none,
                                    .is_marked = text[length] & IBM_MARK};
    if (length >= 4 && ibm_code_is(instruction, "MLU") && ibm_spelling(text[1]) == '%') {
        instruction->device[0] = ibm_spelling(text[2]);
        instruction->device[1] = ibm_spelling(text[3]);
        instruction->a = none;
    }
    return true;
}

bool ibm_code_is(const IbmInstruction *instruction, const char *codes) {
    return strchr(codes, instruction->code) != NULL;
}

bool ibm_code_is_valid(const IbmInstruction *instruction) {
    return ibm_code_is(instruction, CODES);
}

bool ibm_has_d(const IbmInstruction *instruction) {
    return instruction->length == 2 || instruction->length == 5 || instruction->length >= 8;
}

bool ibm_always_branches(const IbmInstruction *instruction) {
    unsigned length = instruction->length;
    return (length == 4 && ibm_code_is(instruction, "B.")) ||
           (length == 7 && instruction->code == '/') ||
           ((length == 4 || length == 5) && ibm_code_is(instruction, "1234567FK"));
}

bool ibm_may_branch(const IbmInstruction *instruction) {
    return ibm_always_branches(instruction) || ibm_code_is(instruction, "BVW");
}

static const char *lacking_device(const IbmInstruction *instruction) {
    char number = instruction->device[1];
    switch (instruction->device[0]) {
    case 'U':
    case 'B':
        if (number < '0' || number > '7') {
            return "a tape drive other than 0 to 7";
        }
        return instruction->length > 8 ||
                       strchr(instruction->code == 'U' ? "RUBME" : "RW", instruction->d)
                   ? NULL
                   : "a special tape operation";
    case 'T': return "the inquiry console";
    case 'F': return "disc storage";
    case 'C': return "compressed tape";
    case 'P': return "paper tape";
    default: return "a device other than cards, printer and tape";
    }
}

const char *ibm_lacking_equipment(const IbmInstruction *instruction) {
    if (instruction->device[0]) {
        return lacking_device(instruction);
    }
    if (instruction->code == 'X') {
        return "compressed tape";
    }
    if (!ibm_code_is(instruction, "1234567") || !ibm_has_d(instruction) ||
        (ibm_code_is(instruction, "2367") && strchr("S)", instruction->d))) {
        return NULL;
    }
    return instruction->d == 'C'   ? "column binary"
           : instruction->d == 'R' ? "punch feed read"
                                   : "a special feature of the reader, punch or printer";
}

static int spell_address(char *text, size_t size, const char *before, IbmAddress address) {
    if (address.place == IBM_NO_ADDRESS) {
        return snprintf(text, size, "%s???", before);
    }
    return snprintf(text, size, address.index ? "%s%d+X%u" : "%s%d", before, address.place,
                    address.index);
}

IbmText ibm_describe(const IbmInstruction *instruction) {
    IbmText said;
    const char *known = strchr(CODES, instruction->code);
    const char *name = !known ? "(invalid)"
                       : instruction->code != 'B' || instruction->length == 4
                           ? MNEMONICS[known - CODES]
                       : instruction->length == 5 ? "BIN"
                                                  : "BCE";
    char *end = said.text;
    const char *limit = end + sizeof said.text;
    end += snprintf(end, sizeof said.text, instruction->length > 1 ? "%-4s" : "%s", name);
    if (instruction->device[0]) {
        end += snprintf(end, (size_t)(limit - end), " %%%s", instruction->device);
    } else if (instruction->length >= 4) {
        end += spell_address(end, (size_t)(limit - end), " ", instruction->a);
    }
    if (instruction->length >= 7) {
        end += spell_address(end, (size_t)(limit - end), ",", instruction->b);
    }
    if (ibm_has_d(instruction)) {
        snprintf(end, (size_t)(limit - end), "%c%c", instruction->length == 2 ? ' ' : ',',
                 instruction->d);
    }
    return said;
}
