#include "emu/ge635/gmap_number.h"

#include <ctype.h>

#include "emu/ge635/real.h"
#include "formats/stream/bytes.h"

// A card's worth of digits times the greatest power of ten fits above the point, and the least
// power leaves more than a double word's bits below it.
enum { LIMBS = 40, LIMB_BITS = 32, POINT = 512, MOST_DIGITS = 72, GREATEST_POWER = 130 };

typedef struct {
    uint32_t limbs[LIMBS]; // the least first
} Magnitude;

typedef struct {
    Magnitude digits;
    int64_t power; // of ten
    int64_t scale; // after B
    bool negative, has_point, has_power, has_scale, is_double;
} Item;

static void times_ten_plus(Magnitude *number, unsigned digit) {
    uint64_t carry = 0;
    for (size_t i = 0; i < LIMBS; i++) {
        carry += (uint64_t)number->limbs[i] * 10 + (i == POINT / LIMB_BITS ? digit : 0);
        number->limbs[i] = (uint32_t)carry;
        carry >>= LIMB_BITS;
    }
}

static void divide_by_ten(Magnitude *number) {
    uint64_t rest = 0;
    for (size_t i = LIMBS; i-- > 0;) {
        rest = rest << LIMB_BITS | number->limbs[i];
        number->limbs[i] = (uint32_t)(rest / 10);
        rest %= 10;
    }
}

static int bit_length(const Magnitude *number) {
    for (int i = LIMBS; i > 0; i--) {
        if (number->limbs[i - 1] != 0) {
            return i * LIMB_BITS - __builtin_clz(number->limbs[i - 1]);
        }
    }
    return 0;
}

static GeInt128 bits_from(const Magnitude *number, int lowest) {
    GeInt128 bits = 0;
    for (int i = bit_length(number); i-- > lowest;) {
        bits = bits << 1 | (number->limbs[i / LIMB_BITS] >> i % LIMB_BITS & 1);
    }
    return bits;
}

static bool scan_sign(const char **text) {
    bool negative = **text == '-';
    *text += negative || **text == '+';
    return negative;
}

static bool scan_small(const char **text, int64_t *value) {
    bool negative = scan_sign(text);
    uint64_t number = 0;
    if (!scan_number(text, 10, &number) || number > UINT8_MAX) {
        return false;
    }
    *value += negative ? -(int64_t)number : (int64_t)number;
    return true;
}

static const char *scan_item(const char **text, Item *item) {
    item->negative = scan_sign(text);
    unsigned digits = 0;
    for (; isdigit((unsigned char)**text) || (**text == '.' && !item->has_point); ++*text) {
        if (**text == '.') {
            item->has_point = true;
        } else if (++digits <= MOST_DIGITS) {
            times_ten_plus(&item->digits, (unsigned)(**text - '0'));
            item->power -= item->has_point;
        }
    }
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
        if (!scan_small(text, is_power ? &item->power : &item->scale)) {
            return "E, D and B take a number up to 255";
        }
    }
}

static const char *make_floating(const Item *item, GmapNumber *number) {
    int length = bit_length(&item->digits);
    int kept = item->is_double ? 63 : 27;
    GeReal real = {0};
    if (length > 0) {
        GeInt128 mantissa = bits_from(&item->digits, length - kept) << (71 - kept);
        real = (GeReal){item->negative ? -mantissa : mantissa, length - POINT};
    }
    real = ge_real_normalize(real);
    if (real.exponent < GE_LEAST_EXPONENT || real.exponent > GE_GREATEST_EXPONENT) {
        return "the number is outside the range of floating point";
    }
    number->words[0] = ge_high(ge_real_pack(real));
    number->words[1] = ge_low(ge_real_pack(real));
    return NULL;
}

static const char *make_fixed(const Item *item, GmapNumber *number) {
    int bits = item->is_double ? 2 * GE_WORD_BITS : GE_WORD_BITS;
    int lowest = POINT - (item->has_scale ? bits - 1 - (int)item->scale : 0);
    GeInt128 limit = (GeInt128)1 << (bits - 1);
    bool fits = bit_length(&item->digits) - lowest <= bits;
    GeInt128 value = fits ? bits_from(&item->digits, lowest) : 0;
    if (!fits || value >= limit + item->negative) {
        return "the number does not fit its word";
    }
    GeUint128 pair = (GeUint128)(item->negative ? -value : value);
    number->words[0] = item->is_double ? ge_high(pair) : ge_low(pair);
    number->words[1] = ge_low(pair);
    return NULL;
}

const char *gmap_scan_decimal(const char **text, GmapNumber *number) {
    Item item = {0};
    const char *fault = scan_item(text, &item);
    *number = (GmapNumber){.count = item.is_double ? 2 : 1,
                           .floating = (item.has_point || item.has_power) && !item.has_scale};
    if (fault) {
        return fault;
    }
    if (item.power > GREATEST_POWER || item.power < -GREATEST_POWER) {
        return "the power of ten is out of range";
    }
    for (; item.power > 0; item.power--) {
        times_ten_plus(&item.digits, 0);
    }
    for (; item.power < 0; item.power++) {
        divide_by_ten(&item.digits);
    }
    return number->floating ? make_floating(&item, number) : make_fixed(&item, number);
}
