// Moving, comparing and scanning strings of characters and of bits. Strings that overlap are worked
// a character at a time, in the instruction's direction.
#include "emu/ge635/cpu/eis.h"
#include "emu/ge635/cpu/eis/operand.h"

enum { OVERPUNCH_FILL = 0400, PACKED_PLUS = 014, PACKED_MINUS = 015 };

static unsigned fill_of(GeWord instruction) {
    return ge_bits(instruction, 0, 9);
}

static uint32_t shorter(const GeString *a, const GeString *b) {
    return a->length < b->length ? a->length : b->length;
}

// The index of the character that is `done` from where the work begins.
INLINE uint32_t along(const GeString *string, uint32_t done, GeDirection direction) {
    return direction == GE_FORWARD ? done : string->length - 1 - done;
}

// Most moves are between strings that begin with their words. Returns the characters moved.
static uint32_t move_whole_words(const GeString *from, const GeString *to) {
    unsigned in_word = from->bits == 9 ? 4 : 6;
    if (from->bits != to->bits || from->bits == 4 || from->first % in_word != 0 ||
        to->first % in_word != 0) {
        return 0;
    }
    uint32_t words = shorter(from, to) / in_word;
    uint32_t source = from->first / in_word;
    uint32_t target = to->first / in_word;
    for (uint32_t i = 0; i < words; i++) {
        to->memory[(target + i) & GE_HALF_MASK] = from->memory[(source + i) & GE_HALF_MASK];
    }
    return words * in_word;
}

// A digit under the minus zone, which makes it one of ^ and J to R, is negative.
static unsigned sign_of_overpunch(unsigned character) {
    return (character & 060) == 040 ? PACKED_MINUS : PACKED_PLUS;
}

void ge_move_string(GeCpu *cpu, GeWord instruction, GeDirection direction) {
    GeEis eis = ge_eis_begin(cpu, instruction, 2);
    GeString from = ge_alphanumeric_operand(&eis, 0, 0);
    GeString to = ge_alphanumeric_operand(&eis, 1, 0);
    unsigned fill = fill_of(instruction);
    unsigned last = 0;
    uint32_t done = direction == GE_FORWARD ? move_whole_words(&from, &to) : 0;
    for (uint32_t count = shorter(&from, &to); done < count; done++) {
        last = ge_get(&from, along(&from, done, direction));
        ge_put(&to, along(&to, done, direction), last);
    }
    for (; done < to.length; done++) {
        ge_put(&to, along(&to, done, direction), fill);
    }
    if (direction == GE_FORWARD && (fill & OVERPUNCH_FILL) && from.bits == 6 && to.bits == 4 &&
        from.length < to.length) {
        ge_put(&to, to.length - 1, sign_of_overpunch(last));
    }
    ge_note_truncation(&eis, from.length > to.length);
}

static GeString table_at(const GeEis *eis, unsigned operand) {
    return (GeString){eis->cpu->memory, 4 * ge_pointer_operand(eis, operand), 01000, 9};
}

static unsigned get_or(const GeString *string, uint32_t index, unsigned fill) {
    return index < string->length ? ge_get(string, index) : fill;
}

void ge_translate_string(GeCpu *cpu, GeWord instruction) {
    GeEis eis = ge_eis_begin(cpu, instruction, 3);
    GeString from = ge_alphanumeric_operand(&eis, 0, 0);
    GeString to = ge_alphanumeric_operand(&eis, 1, 0);
    GeString table = table_at(&eis, 2);
    unsigned fill = fill_of(instruction) % (1U << from.bits);
    for (uint32_t i = 0; i < to.length; i++) {
        ge_put(&to, i, ge_get(&table, get_or(&from, i, fill)));
    }
    ge_note_truncation(&eis, from.length > to.length);
}

static void compare(GeCpu *cpu, const GeString *left, const GeString *right, unsigned fill) {
    unsigned a = 0;
    unsigned b = 0;
    for (uint32_t i = 0; a == b && (i < left->length || i < right->length); i++) {
        a = get_or(left, i, fill);
        b = get_or(right, i, fill);
    }
    cpu->zero = a == b;
    cpu->carry = a >= b;
}

void ge_compare_strings(GeCpu *cpu, GeWord instruction) {
    GeEis eis = ge_eis_begin(cpu, instruction, 2);
    GeString left = ge_alphanumeric_operand(&eis, 0, 0);
    GeString right = ge_alphanumeric_operand(&eis, 1, left.bits);
    compare(cpu, &left, &right, fill_of(instruction));
}

// The last word of a scan receives how many places were passed.
static void end_scan(const GeEis *eis, uint32_t passed, uint32_t places, GeWord entry) {
    eis->cpu->memory[ge_pointer_operand(eis, 2)] = entry << 27 | passed;
    eis->cpu->tally_runout = passed == places;
}

void ge_scan_for_pair(GeCpu *cpu, GeWord instruction, GeDirection direction) {
    GeEis eis = ge_eis_begin(cpu, instruction, 3);
    GeString string = ge_alphanumeric_operand(&eis, 0, 0);
    GeString pair = ge_test_characters(&eis, string.bits);
    string.length -= string.length > 0; // the places at which a pair can begin
    uint32_t passed = 0;
    for (; passed < string.length; passed++) {
        uint32_t at = along(&string, passed, direction);
        if (ge_get(&string, at) == ge_get(&pair, 0) &&
            ge_get(&string, at + 1) == ge_get(&pair, 1)) {
            break;
        }
    }
    end_scan(&eis, passed, string.length, 0);
}

void ge_scan_with_mask(GeCpu *cpu, GeWord instruction, GeDirection direction) {
    GeEis eis = ge_eis_begin(cpu, instruction, 3);
    GeString string = ge_alphanumeric_operand(&eis, 0, 0);
    GeString test = ge_test_characters(&eis, string.bits);
    unsigned wanted = ge_get(&test, 0);
    unsigned compared = ~fill_of(instruction);
    uint32_t passed = 0;
    while (passed < string.length &&
           ((ge_get(&string, along(&string, passed, direction)) ^ wanted) & compared)) {
        passed++;
    }
    end_scan(&eis, passed, string.length, 0);
}

void ge_scan_with_table(GeCpu *cpu, GeWord instruction, GeDirection direction) {
    GeEis eis = ge_eis_begin(cpu, instruction, 3);
    GeString string = ge_alphanumeric_operand(&eis, 0, 0);
    GeString table = table_at(&eis, 1);
    unsigned entry = 0;
    uint32_t passed = 0;
    while (passed < string.length &&
           (entry = ge_get(&table, ge_get(&string, along(&string, passed, direction)))) == 0) {
        passed++;
    }
    end_scan(&eis, passed, string.length, entry);
}

// Bits 5-8 are a truth table: the results for 00, 01, 10 and 11.
static void combine(GeCpu *cpu, GeWord instruction, GeDirection direction, bool stores) {
    GeEis eis = ge_eis_begin(cpu, instruction, 2);
    GeString from = ge_bit_operand(&eis, 0);
    GeString to = ge_bit_operand(&eis, 1);
    cpu->zero = true;
    for (uint32_t done = 0; done < to.length; done++) {
        unsigned left = done < from.length ? ge_get(&from, along(&from, done, direction))
                                           : ge_bits(instruction, 0, 1);
        uint32_t at = along(&to, done, direction);
        unsigned result = ge_bits(instruction, 5 + 2 * left + ge_get(&to, at), 1);
        cpu->zero &= result == 0;
        if (stores) {
            ge_put(&to, at, result);
        }
    }
    ge_note_truncation(&eis, from.length > to.length);
}

void ge_combine_bits(GeCpu *cpu, GeWord instruction, GeDirection direction) {
    combine(cpu, instruction, direction, true);
}

void ge_test_bits(GeCpu *cpu, GeWord instruction, GeDirection direction) {
    combine(cpu, instruction, direction, false);
}

void ge_compare_bits(GeCpu *cpu, GeWord instruction) {
    GeEis eis = ge_eis_begin(cpu, instruction, 2);
    GeString left = ge_bit_operand(&eis, 0);
    GeString right = ge_bit_operand(&eis, 1);
    compare(cpu, &left, &right, ge_bits(instruction, 0, 1));
}
