#include "emu/ge635/gmap/number.h"

#include "emu/asm/decimal_constant.h"
#include "emu/ge635/isa/floating.h"
#include "formats/base/bytes.h"

enum { MOST_DIGITS = 72, GREATEST_POWER = 130 };

typedef struct {
    DecimalConstant decimal;
    int scale; // after B
    bool rounds, negative, has_point, has_power, has_scale, is_double;
} Item;

static bool scan_sign(const char **text) {
    bool negative = **text == '-';
    *text += negative || **text == '+';
    return negative;
}

static bool scan_small(const char **text, int *value) {
    bool negative = scan_sign(text);
    uint64_t number = 0;
    if (!scan_number(text, 10, &number) || number > UINT8_MAX) {
        return false;
    }
    *value += negative ? -(int)number : (int)number;
    return true;
}

static const char *scan_item(const char **text, Item *item) {
    item->negative = scan_sign(text);
    size_t digits = decimal_scan(text, &item->decimal, &item->has_point);
    if (digits == 0 || digits > MOST_DIGITS) {
        return "a decimal number is expected";
    }
    for (;;) {
        bool is_power = (**text == 'E' || **text == 'D') && !item->has_power;
        if (!is_power && (**text != 'B' || item->has_scale)) {
            return NULL;
        }
        item->is_double |= *(*text)++ == 'D';
        *(is_power ? &item->has_power : &item->has_scale) = true;
        if (!scan_small(text, is_power ? &item->decimal.power : &item->scale)) {
            return "E, D and B take a number up to 255";
        }
    }
}

static GeUint128 scaled(const Item *item, BinaryConstant binary, int shift) {
    enum { GUARD_BITS = 48 };
    GeUint128 whole = binary_scaled(binary, shift);
    GeUint128 rest = binary_scaled(binary, shift + GUARD_BITS) % ((GeUint128)1 << GUARD_BITS);
    bool is_in_range = whole >> (2 * GE_WORD_BITS) == 0;
    return whole + (item->rounds && is_in_range && rest > (GeUint128)1 << (GUARD_BITS - 1));
}

static const char *make_floating(const Item *item, GmapNumber *number) {
    BinaryConstant binary = decimal_to_binary(&item->decimal);
    int kept = item->is_double ? 63 : 27;
    GeFloat floating = {0};
    if (binary.fraction != 0) {
        GeInt128 mantissa = (GeInt128)scaled(item, binary, kept - binary.exponent) << (70 - kept);
        floating = (GeFloat){item->negative ? -mantissa : mantissa, binary.exponent + 1};
    }
    floating = ge_float_normalize(floating);
    if (floating.exponent < GE_LEAST_EXPONENT || floating.exponent > GE_GREATEST_EXPONENT) {
        return "the number is outside the range of floating point";
    }
    number->words[0] = ge_high(ge_float_pack(floating));
    number->words[1] = ge_low(ge_float_pack(floating));
    return NULL;
}

static const char *make_fixed(const Item *item, GmapNumber *number) {
    int bits = item->is_double ? 2 * GE_WORD_BITS : GE_WORD_BITS;
    int shift = item->has_scale ? bits - 1 - item->scale : 0;
    GeUint128 value = scaled(item, decimal_to_binary(&item->decimal), shift);
    if (value >= ((GeUint128)1 << (bits - 1)) + item->negative) {
        return "the number does not fit its word";
    }
    GeUint128 pair = item->negative ? -value : value;
    number->words[0] = item->is_double ? ge_high(pair) : ge_low(pair);
    number->words[1] = ge_low(pair);
    return NULL;
}

const char *gmap_scan_decimal(const char **text, bool rounds, GmapNumber *number) {
    Item item = {.rounds = rounds};
    const char *error = scan_item(text, &item);
    *number = (GmapNumber){.count = item.is_double ? 2 : 1,
                           .floating = (item.has_point || item.has_power) && !item.has_scale};
    if (error) {
        return error;
    }
    if (item.decimal.power > GREATEST_POWER || item.decimal.power < -GREATEST_POWER) {
        return "the power of ten is out of range";
    }
    return number->floating ? make_floating(&item, number) : make_fixed(&item, number);
}
