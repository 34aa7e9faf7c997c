// Addresses (section V) and the expressions of EQUALS and RESERVE (section VIII).
#include "emu/h800/argus/argus.h"

enum { LARGEST_NUMBER = 9999999 };

// NOLINTBEGIN(misc-no-recursion): by way of argus_look_up, which limits the depth

typedef struct {
    Argus *argus;
    Statement *statement;
    Area area;
    const char *at;
} Scan;

#define SCAN_ERROR(scan, ...)                                                                      \
    argus_error((scan)->argus, (scan)->statement, (scan)->area, __VA_ARGS__)

// A sum of numbers and locations. Its dimension counts the locations, with their signs.
typedef struct {
    int64_t number;
    int dimension;
    const Anchor *anchor;
} Total;

static Meaning number_meaning(int64_t number) {
    return (Meaning){.has_value = true, .value = {NULL, (int32_t)number}};
}

static bool read_factor(Scan *scan, Meaning *meaning) {
    Text name;
    size_t length = strcspn(scan->at, "+-*/");
    memcpy(name.text, scan->at, length);
    name.text[length] = '\0';
    scan->at += length;
    *meaning = (Meaning){0};
    uint64_t number = 0;
    if (length == 0) {
        return SCAN_ERROR(scan, "a tag or a number is missing");
    }
    if (strspn(name.text, "0123456789") == length) {
        if (!parse_number(name.text, 10, LARGEST_NUMBER, &number)) {
            return SCAN_ERROR(scan, "%s is too large", name.text);
        }
        *meaning = number_meaning((int64_t)number);
        return true;
    }
    if (strpbrk(name.text, ",.")) {
        return SCAN_ERROR(scan, "%s is no form of address%s", name.text,
                          argus_suggest_address(scan->argus, scan->statement, scan->area).text);
    }
    return argus_look_up(scan->argus, scan->statement, scan->area, name.text, meaning);
}

static bool is_number(Meaning meaning) {
    return meaning.has_value && !meaning.value.anchor;
}

static bool read_term(Scan *scan, Meaning *term) {
    if (!read_factor(scan, term)) {
        return false;
    }
    while (*scan->at == '*' || *scan->at == '/') {
        bool multiplies = *scan->at++ == '*';
        Meaning factor;
        if (!read_factor(scan, &factor)) {
            return false;
        }
        if (!is_number(*term) || !is_number(factor)) {
            return SCAN_ERROR(scan, "only numbers can be multiplied or divided, not addresses");
        }
        int64_t left = term->value.offset;
        int64_t right = factor.value.offset;
        if (!multiplies && right == 0) {
            return SCAN_ERROR(scan, "division by zero");
        }
        int64_t result = multiplies ? left * right : left / right;
        if (llabs(result) > LARGEST_NUMBER) {
            return SCAN_ERROR(scan, "the product is too large");
        }
        *term = number_meaning(result);
    }
    return true;
}

static bool add_value(Scan *scan, Total *total, Value value, int sign) {
    if (value.anchor && value.anchor->placed) {
        value = (Value){&scan->argus->origin, value_of(value)};
    }
    if (value.anchor && total->dimension != 0 && total->anchor != value.anchor) {
        return SCAN_ERROR(scan, "the distance between the addresses is not yet known");
    }
    total->number += (int64_t)sign * value.offset;
    total->dimension += value.anchor ? sign : 0;
    total->anchor = value.anchor ? value.anchor : total->anchor;
    return llabs(total->number) <= LARGEST_NUMBER || SCAN_ERROR(scan, "the sum is too large");
}

// Adds the signed terms that remain.
static bool read_modifier(Scan *scan, Total *total) {
    while (*scan->at) {
        int sign = *scan->at == '-' ? -1 : 1;
        scan->at += *scan->at == '-' || *scan->at == '+';
        Meaning term;
        if (!read_term(scan, &term)) {
            return false;
        }
        if (!term.has_value) {
            return SCAN_ERROR(scan, "a tag that has only a complex address must come first");
        }
        if (!add_value(scan, total, term.value, sign)) {
            return false;
        }
    }
    return true;
}

static bool indexed_address(Scan *scan, unsigned index, int64_t augmenter, Address *address) {
    unsigned most = index == 7 ? AUGMENTER_BITS - 1 : AUGMENTER_BITS; // 7,255 is inactive
    if (augmenter < 0 || augmenter > most) {
        return SCAN_ERROR(scan, "the augmenter is %lld, and must be from 0 to %u",
                          (long long)augmenter, most);
    }
    *address =
        (Address){(uint16_t)(INDEXED_BIT | index << INDEX_SHIFT | (unsigned)augmenter), false};
    return true;
}

// A modifier on a tag that is assigned to an indexed address goes to the augmenter, as at MIT.
static bool modify_complex(Scan *scan, Total modifier, Address *address) {
    if (address->special || modifier.dimension != 0) {
        return SCAN_ERROR(scan, "a tag assigned to %s takes no such address arithmetic",
                          address->special ? "a special register" : "an indexed address");
    }
    return indexed_address(scan, address->bits >> INDEX_SHIFT & 7,
                           (address->bits & AUGMENTER_BITS) + modifier.number, address);
}

// With `absolute`, a tag that has both assignments loses its complex one to any arithmetic.
static bool read_sum(Scan *scan, Meaning first, bool absolute, Meaning *meaning) {
    *meaning = first;
    if (!*scan->at) {
        return true;
    }
    Total total = {0};
    if (first.has_complex && !(absolute && first.has_value)) {
        meaning->has_value = false;
        return read_modifier(scan, &total) && modify_complex(scan, total, &meaning->complex);
    }
    if (!add_value(scan, &total, first.value, 1) || !read_modifier(scan, &total)) {
        return false;
    }
    if (total.dimension != 0 && total.dimension != 1) {
        return SCAN_ERROR(scan, "the expression is neither a number nor an address");
    }
    *meaning = (Meaning){.has_value = true,
                         .value = {total.dimension ? total.anchor : NULL, (int32_t)total.number}};
    return true;
}

static bool read_expression(Scan *scan, bool absolute, Meaning *meaning) {
    Meaning first = number_meaning(0);
    const char *at = scan->at;
    if ((at[0] == 'C' || at[0] == 'X') && at[1] == ',') {
        if (at[2] && !strchr("+-0123456789", at[2])) {
            return SCAN_ERROR(scan, "%c, is followed by a signed number, not %s", at[0], at + 2);
        }
        first.value = at[0] == 'C' ? scan->statement->clc : scan->statement->xlc;
        scan->at += 2;
    } else if (*at != '+' && *at != '-' && !read_term(scan, &first)) {
        return false;
    }
    return read_sum(scan, first, absolute, meaning);
}

bool argus_register(Argus *argus, Statement *statement, Area area, const char *text,
                    unsigned *number) {
    int named = h800_register_named(text);
    uint64_t absolute = 0;
    if (named < 0 && !parse_number(text, 10, GROUP_REGISTERS - 1, &absolute)) {
        return argus_error(argus, statement, area, "there is no special register '%s'%s", text,
                           argus_suggest_address(argus, statement, area).text);
    }
    *number = named < 0 ? (unsigned)absolute : (unsigned)named;
    return true;
}

// "Z,register,increment" or "N,register,increment", as bits for `index_bits` to join.
static bool read_special(Scan *scan, unsigned index_bits, Address *address) {
    Text copy;
    snprintf(copy.text, sizeof copy.text, "%s", scan->at + 2);
    char *increment_text = copy.text;
    const char *name = argus_next_item(&increment_text, ',');
    unsigned number = 0;
    unsigned increment = 0;
    if (!argus_register(scan->argus, scan->statement, scan->area, name, &number) ||
        (increment_text && !argus_number(scan->argus, scan->statement, scan->area, increment_text,
                                         index_bits ? MAX_INDEXED_INCREMENT : MAX_INCREMENT,
                                         "increment", &increment))) {
        return false;
    }
    unsigned indirect = scan->at[0] == 'N' ? INDIRECT_BIT : 0;
    *address =
        (Address){(uint16_t)(index_bits | increment << INCREMENT_SHIFT | indirect | number), true};
    return address->bits != INACTIVE ||
           SCAN_ERROR(scan, "this address has the bits of an inactive one");
}

static bool is_special_form(const char *text) {
    return (text[0] == 'Z' || text[0] == 'N') && text[1] == ',';
}

static bool read_any(Scan *scan, bool absolute, Meaning *meaning) {
    const char *digit = scan->at + (scan->at[0] == 'X');
    bool indexed = digit[0] >= '0' && digit[0] <= '7' && digit[1] == ',';
    if (!indexed && !is_special_form(scan->at)) {
        return read_expression(scan, absolute, meaning);
    }
    *meaning = (Meaning){.has_complex = true};
    if (!indexed) {
        return read_special(scan, 0, &meaning->complex);
    }
    unsigned index = (unsigned)(digit[0] - '0');
    scan->at = digit + 2;
    if (is_special_form(scan->at)) {
        return read_special(scan, INDEXED_BIT | index << INDEX_SHIFT, &meaning->complex);
    }
    unsigned augmenter = 0;
    return argus_number(scan->argus, scan->statement, scan->area, scan->at, AUGMENTER_BITS,
                        "augmenter", &augmenter) &&
           indexed_address(scan, index, augmenter, &meaning->complex);
}

bool argus_evaluate(Argus *argus, Statement *statement, Area area, const char *text,
                    Meaning *meaning) {
    return read_any(&(Scan){argus, statement, area, text}, statement->kind == CARD_EQUALS, meaning);
}

// A blank field is zero.
bool argus_value(Argus *argus, Statement *statement, Area area, const char *text, Value *value) {
    Scan scan = {argus, statement, area, text};
    Meaning meaning = number_meaning(0);
    if (*text && !read_expression(&scan, true, &meaning)) {
        return false;
    }
    *value = meaning.value;
    return meaning.has_value ||
           SCAN_ERROR(&scan, "%s has only a complex address, and no value", text);
}

bool argus_number(Argus *argus, Statement *statement, Area area, const char *text, unsigned most,
                  const char *what, unsigned *number) {
    Value value = {0};
    if (!argus_value(argus, statement, area, text, &value)) {
        return false;
    }
    if (value.anchor) {
        return argus_error(argus, statement, area, "the %s is an address, and must be a number",
                           what);
    }
    if (value.offset < 0 || (unsigned)value.offset > most) {
        return argus_error(argus, statement, area, "the %s is %d, and must be from 0 to %u", what,
                           value.offset, most);
    }
    *number = (unsigned)value.offset;
    return true;
}

// NOLINTEND(misc-no-recursion)

bool argus_address(Argus *argus, Statement *statement, Area area, const char *text,
                   Address *address) {
    Scan scan = {argus, statement, area, text};
    Meaning meaning = number_meaning(strcmp(text, "-") == 0 ? INACTIVE : 0);
    if (*text && strcmp(text, "-") != 0 && !read_any(&scan, false, &meaning)) {
        return false;
    }
    if (meaning.has_complex) {
        *address = meaning.complex;
        return true;
    }
    int32_t value = value_of(meaning.value);
    int32_t most = meaning.value.anchor ? ADDRESS_BITS : FIELD_BITS;
    if (value < 0 || value > most) {
        return SCAN_ERROR(&scan, "%s comes to %d, and must be from 0 to %d", text, value, most);
    }
    int32_t own_bank = value_of(statement->location) >> BANK_SHIFT;
    if (meaning.value.anchor && statement->kind == CARD_INSTRUCTION &&
        value >> BANK_SHIFT != own_bank && own_bank >= 0 && own_bank < BANKS) {
        argus_warning(argus, statement, area,
                      "%s is in bank %c, which a direct address in bank %c does not reach", text,
                      HEX_DIGITS[value >> BANK_SHIFT], HEX_DIGITS[own_bank]);
    }
    *address = (Address){(uint16_t)(meaning.value.anchor ? value & SUBADDRESS_BITS : value), false};
    return true;
}
