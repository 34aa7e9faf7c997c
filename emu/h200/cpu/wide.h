// The commonest field operations, eight positions at a time. Part of fast_run.c, which calls them
// only when nothing is protected or relocated. Each returns false, having changed nothing, unless
// it is sure to match the serial action: the fields lie within memory, do not wrap round, and do
// not overlap so that a position is read after it has been written.
#ifndef EMU_H200_CPU_WIDE_H
#define EMU_H200_CPU_WIDE_H

#include <string.h>

#include "emu/h200/cpu/cpu.h"
#include "emu/machine/hot.h"
#include "formats/base/bytes.h"

// Eight positions, the rightmost in the low byte.
typedef uint64_t Lanes;

enum { LANES = 8 };

#define EVERY_LANE(bits) (UINT64_C(0x0101010101010101) * (bits))

INLINE Lanes in_storage_order(Lanes lanes) {
    return __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? __builtin_bswap64(lanes) : lanes;
}

INLINE Lanes load_lanes(const uint8_t *rightmost) {
    Lanes lanes;
    memcpy(&lanes, rightmost - (LANES - 1), sizeof lanes);
    return in_storage_order(lanes);
}

INLINE void store_lanes(uint8_t *rightmost, Lanes value, Lanes bits) {
    Lanes lanes = in_storage_order((load_lanes(rightmost) & ~bits) | (value & bits));
    memcpy(rightmost - (LANES - 1), &lanes, sizeof lanes);
}

// The lanes up to and including the first word mark; all of them if there is none.
INLINE Lanes through_mark(Lanes marks) {
    return marks << 1 ^ ((marks << 1) - 1);
}

INLINE int32_t lanes_through_mark(Lanes marks) {
    return (int32_t)((unsigned)__builtin_ctzll(marks) / 8 + 1);
}

INLINE Lanes lowest_lanes(int32_t count) {
    return count >= LANES ? ~(Lanes)0 : count <= 0 ? 0 : ((Lanes)1 << 8 * count) - 1;
}

// The positions up to the first word mark in either of two fields. Marks in the margin end the
// search for one that has none.
INLINE int32_t length_to_mark(const uint8_t *one, const uint8_t *other) {
    for (int32_t passed = 0;; passed += LANES) {
        Lanes marks =
            (load_lanes(one - passed) | load_lanes(other - passed)) & EVERY_LANE(WORD_MARK);
        if (marks) {
            return passed + lanes_through_mark(marks);
        }
    }
}

typedef enum { A_ENDS_IT, B_ENDS_IT, EITHER_ENDS_IT } Ending;

// The two addresses, and the longest field that will do: a constant, so that what it rules out is
// not compiled. Index registers and counters lie close together, and a load that overlaps part of a
// recent store is slow; so the shortest fields are taken four positions at a time.
typedef enum { UP_TO_FOUR = 4, UP_TO_EIGHT = 8, ANY_LENGTH } Span;

typedef struct {
    uint32_t a, b;
    Span span;
} Reach;

INLINE Lanes load_span(Reach reach, const uint8_t *rightmost) {
    return reach.span == UP_TO_FOUR ? load_be32(rightmost - 3) : load_lanes(rightmost);
}

INLINE void store_span(Reach reach, uint8_t *rightmost, Lanes value, Lanes bits) {
    if (reach.span != UP_TO_FOUR) {
        store_lanes(rightmost, value, bits);
        return;
    }
    Lanes lanes = in_storage_order((load_span(reach, rightmost) & ~bits) | (value & bits));
    memcpy(rightmost - 3, (uint8_t *)&lanes + 4, 4);
}

// The part of each field that an operation passes over. A's is never the longer.
typedef struct {
    Reach reach;
    uint8_t *a, *b; // the rightmost positions
    int32_t a_length, b_length;
    Lanes a_first, b_first; // the lanes of each among its first eight
} Fields;

INLINE bool measure(const H200 *cpu, Reach reach, Ending ending, Fields *fields) {
    if ((reach.a | reach.b) >= cpu->size) { // a power of two
        return false;
    }
    uint8_t *a = cpu->memory + reach.a;
    uint8_t *b = cpu->memory + reach.b;
    const uint8_t *other = ending == A_ENDS_IT ? a : b;
    bool brief = reach.span != ANY_LENGTH;
    Lanes a_marks = (load_span(reach, a) | load_span(reach, other)) & EVERY_LANE(WORD_MARK);
    Lanes b_marks = ending == B_ENDS_IT ? load_span(reach, b) & EVERY_LANE(WORD_MARK) : a_marks;
    if (brief && !b_marks) {
        return false;
    }
    *fields = (Fields){reach, a, b, 0, 0, through_mark(a_marks), through_mark(b_marks)};
    fields->a_length = brief ? lanes_through_mark(a_marks) : length_to_mark(a, other);
    fields->b_length = ending != B_ENDS_IT ? fields->a_length
                       : brief             ? lanes_through_mark(b_marks)
                                           : length_to_mark(b, b);
    return (uint32_t)fields->a_length <= (reach.a & cpu->mask) &&
           (uint32_t)fields->b_length <= (reach.b & cpu->mask) &&
           reach.a - reach.b - 1 >= (uint32_t)fields->a_length - 1;
}

INLINE bool b_goes_past(const Fields *fields, int32_t passed) {
    return (fields->reach.span == ANY_LENGTH || passed < LANES) && passed < fields->b_length;
}

// The chosen bits of A's positions from `passed` on, filled out with zeros.
INLINE Lanes a_lanes(const Fields *fields, int32_t passed, unsigned bits) {
    if (passed >= fields->a_length) {
        return 0;
    }
    return load_lanes(fields->a - passed) & lowest_lanes(fields->a_length - passed) &
           EVERY_LANE(bits);
}

INLINE bool finish_fields(H200 *cpu, const Fields *fields, H200Pass kind, int32_t passes_over_b) {
    cpu->aar = fields->reach.a - fields->a_length;
    cpu->bar = fields->reach.b - fields->b_length;
    cpu->passed[kind] += (uint32_t)(fields->a_length + passes_over_b * fields->b_length);
    return true;
}

// MCW, LCA, HA and EXT.
INLINE bool wide_combine(H200 *cpu, Reach reach, H200Code code) {
    Fields fields;
    if (!measure(cpu, reach, code == OP_LCA ? A_ENDS_IT : EITHER_ENDS_IT, &fields)) {
        return false;
    }
    unsigned bits = code == OP_LCA ? ALL_BITS : code == OP_MCW ? DATA_BITS | ITEM_MARK : DATA_BITS;
    Lanes lanes = fields.b_first;
    for (int32_t passed = 0;; lanes = lowest_lanes(fields.b_length - passed)) {
        Lanes a = load_span(reach, fields.a - passed);
        Lanes b = load_span(reach, fields.b - passed);
        Lanes result = code == OP_HA ? a ^ b : code == OP_EXT ? a & b : a;
        store_span(reach, fields.b - passed, result, lanes & EVERY_LANE(bits));
        passed += LANES;
        if (!b_goes_past(&fields, passed)) {
            return finish_fields(cpu, &fields, PASS_PLAIN, code == OP_HA || code == OP_EXT ? 2 : 1);
        }
    }
}

// With the two spare bits of each lane set, a carry runs through them into the next.
INLINE Lanes binary_sum(Lanes a, Lanes b, bool subtract, bool *carry) {
    Lanes sum =
        ((subtract ? ~a : a) | EVERY_LANE(RECORD_MARK)) + (b & EVERY_LANE(DATA_BITS)) + *carry;
    *carry = !(sum >> 63);
    return sum;
}

INLINE bool wide_binary_add(H200 *cpu, Reach reach, bool subtract) {
    Fields fields;
    if (!measure(cpu, reach, B_ENDS_IT, &fields)) {
        return false;
    }
    bool carry = subtract;
    Lanes sum = binary_sum(load_span(reach, fields.a) & fields.a_first, load_span(reach, fields.b),
                           subtract, &carry);
    store_span(reach, fields.b, sum, fields.b_first & EVERY_LANE(DATA_BITS));
    for (int32_t passed = LANES; b_goes_past(&fields, passed); passed += LANES) {
        uint8_t *b = fields.b - passed;
        sum = binary_sum(a_lanes(&fields, passed, DATA_BITS), load_lanes(b), subtract, &carry);
        store_lanes(b, sum, lowest_lanes(fields.b_length - passed) & EVERY_LANE(DATA_BITS));
    }
    return finish_fields(cpu, &fields, PASS_ADD, 2);
}

INLINE bool wide_compare(H200 *cpu, Reach reach, unsigned indicators) {
    Fields fields;
    if (!measure(cpu, reach, B_ENDS_IT, &fields)) {
        return false;
    }
    Lanes a = load_span(reach, fields.a) & fields.a_first & EVERY_LANE(DATA_BITS);
    Lanes b = load_span(reach, fields.b) & fields.b_first & EVERY_LANE(DATA_BITS);
    for (int32_t passed = LANES; b_goes_past(&fields, passed); passed += LANES) {
        Lanes higher_a = a_lanes(&fields, passed, DATA_BITS);
        Lanes higher_b = load_lanes(fields.b - passed) & lowest_lanes(fields.b_length - passed) &
                         EVERY_LANE(DATA_BITS);
        if (higher_a != higher_b) {
            a = higher_a;
            b = higher_b;
        }
    }
    h200_indicate(cpu, indicators, LOW << ((b >= a) + (b > a)));
    return finish_fields(cpu, &fields, PASS_COMPARE, 1);
}

INLINE bool wide_zero_and_add(H200 *cpu, Reach reach, bool subtract) {
    Fields fields;
    if (!measure(cpu, reach, B_ENDS_IT, &fields)) {
        return false;
    }
    Lanes sign = h200_sign_zone(h200_is_minus(*fields.a) != subtract);
    store_span(reach, fields.b,
               (load_span(reach, fields.a) & fields.a_first & EVERY_LANE(NUMERIC_BITS)) | sign,
               fields.b_first & EVERY_LANE(DATA_BITS));
    for (int32_t passed = LANES; b_goes_past(&fields, passed); passed += LANES) {
        store_lanes(fields.b - passed, a_lanes(&fields, passed, NUMERIC_BITS),
                    lowest_lanes(fields.b_length - passed) & EVERY_LANE(DATA_BITS));
    }
    return finish_fields(cpu, &fields, PASS_PLAIN, 1);
}

// Up to sixteen digits, one to a lane.
typedef struct {
    Lanes low, high;
} Digits;

// A lane that did not carry, or that borrowed, is left 246 too high.
INLINE Lanes decimal_adjusted(Lanes lanes) {
    return (lanes & EVERY_LANE(0x0F)) - ((lanes & EVERY_LANE(0x60)) >> 4);
}

INLINE Digits digits_sum(Digits a, Digits b, bool *carry) {
    Lanes low = a.low + b.low + EVERY_LANE(0xF6);
    Lanes high = a.high + b.high + EVERY_LANE(0xF6) + !(low >> 63);
    *carry = !(high >> 63);
    return (Digits){decimal_adjusted(low), decimal_adjusted(high)};
}

INLINE Digits digits_difference(Digits larger, Digits smaller) {
    Lanes low = larger.low - smaller.low;
    return (Digits){decimal_adjusted(low),
                    decimal_adjusted(larger.high - smaller.high - (low >> 63))};
}

INLINE bool are_digits(Digits digits) {
    return !(((digits.low + EVERY_LANE(6)) | (digits.high + EVERY_LANE(6))) & EVERY_LANE(0x10));
}

// `b_high` is B's lanes beyond the first eight: a constant 0 spares short fields half the work.
INLINE bool add_digits(H200 *cpu, const Fields *fields, bool subtract, Lanes b_high) {
    const Lanes numeric = EVERY_LANE(NUMERIC_BITS);
    Lanes a_low = load_span(fields->reach, fields->a);
    Lanes b_low = load_span(fields->reach, fields->b);
    Digits a = {a_low & fields->a_first & numeric, 0};
    Digits b = {b_low & fields->b_first & numeric, 0};
    if (b_high) {
        a.high = a_lanes(fields, LANES, NUMERIC_BITS);
        b.high = load_lanes(fields->b - LANES) & b_high & numeric;
    }
    if (!are_digits(a) || !are_digits(b)) {
        return false;
    }
    bool a_minus = h200_is_minus((uint8_t)a_low) != subtract;
    bool b_minus = h200_is_minus((uint8_t)b_low);
    bool overflow = false;
    int32_t passes = 2;
    Lanes sign = b_low & ZONE_BITS;
    Digits result;
    if (a_minus == b_minus) {
        result = digits_sum(a, b, &overflow);
        overflow |= ((result.low & ~fields->b_first) | (result.high & ~b_high)) != 0;
    } else if (b.high != a.high ? b.high > a.high : b.low > a.low) {
        result = digits_difference(b, a);
        sign = h200_sign_zone(b_minus);
    } else {
        result = digits_difference(a, b);
        sign = h200_sign_zone(a_minus);
        passes = 4;
    }
    store_span(fields->reach, fields->b, result.low | sign,
               fields->b_first & EVERY_LANE(DATA_BITS));
    if (b_high) {
        store_lanes(fields->b - LANES, result.high, b_high & EVERY_LANE(DATA_BITS));
    }
    bool zero = ((result.low & fields->b_first) | (result.high & b_high)) == 0;
    h200_indicate(cpu, ZERO_BALANCE, (zero ? ZERO_BALANCE : 0) | (overflow ? OVERFLOW : 0));
    return finish_fields(cpu, fields, PASS_ADD, passes);
}

INLINE bool wide_decimal_add(H200 *cpu, Reach reach, bool subtract) {
    Fields fields;
    if (!measure(cpu, reach, B_ENDS_IT, &fields) || b_goes_past(&fields, 2 * LANES)) {
        return false;
    }
    if (!b_goes_past(&fields, LANES)) {
        return add_digits(cpu, &fields, subtract, 0);
    }
    return add_digits(cpu, &fields, subtract, lowest_lanes(fields.b_length - LANES));
}

#endif
