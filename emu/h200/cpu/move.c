// Moving, translating and punctuating.
#include "emu/h200/cpu/cpu.h"
#include "emu/h200/isa/actions.h"

// The mark that ends a move. The position that bears it is moved too.
typedef enum {
    AT_ONCE = 1 << 0,
    AT_A_WORD_MARK = 1 << 1,
    AT_B_WORD_MARK = 1 << 2,
    AT_A_ITEM_MARK = 1 << 3,
    AT_A_RECORD_MARK = 1 << 4,
    AT_RECORD_CHARACTER = 1 << 5, // the IBM 1410's record mark and group mark, as translated
    AT_GROUP_CHARACTER = 1 << 6,
    AT_EITHER_WORD_MARK = AT_A_WORD_MARK | AT_B_WORD_MARK,
} MoveEnd;

enum { LEFTWARD = -1, RIGHTWARD = 1, RECORD_CHARACTER = 073, GROUP_CHARACTER = 032 | WORD_MARK };

static unsigned ends_met(uint8_t a, uint8_t b) {
    return AT_ONCE | (a & WORD_MARK ? AT_A_WORD_MARK : 0) | (b & WORD_MARK ? AT_B_WORD_MARK : 0) |
           (a & ITEM_MARK ? AT_A_ITEM_MARK : 0) | (a >= RECORD_MARK ? AT_A_RECORD_MARK : 0) |
           ((a & DATA_BITS) == RECORD_CHARACTER ? AT_RECORD_CHARACTER : 0) |
           ((a & ~ITEM_MARK) == GROUP_CHARACTER ? AT_GROUP_CHARACTER : 0);
}

static void move_bits(H200 *cpu, int32_t direction, unsigned bits, unsigned end) {
    int32_t moved = 0;
    for (bool ended = false; !ended; moved++) {
        uint8_t a = h200_fetch(cpu, cpu->aar, direction * moved);
        ended = ends_met(a, h200_fetch(cpu, cpu->bar, direction * moved)) & end;
        if (bits) {
            h200_store(cpu, cpu->bar, direction * moved, a, bits);
        }
    }
    h200_finish(cpu, direction * moved, direction * moved);
    cpu->passed[PASS_PLAIN] += 2 * (uint32_t)moved;
}

void h200_move(H200 *cpu, const H200Instruction *instruction) {
    if (instruction->code == OP_LCA) {
        move_bits(cpu, LEFTWARD, ALL_BITS, AT_A_WORD_MARK);
    } else {
        move_bits(cpu, LEFTWARD, DATA_BITS | ITEM_MARK, AT_EITHER_WORD_MARK);
    }
}

void h200_extended_move(H200 *cpu, const H200Instruction *instruction) {
    static const uint8_t ENDS[] = {AT_ONCE, AT_A_WORD_MARK, AT_A_ITEM_MARK, AT_A_RECORD_MARK};
    (void)instruction;
    unsigned v = cpu->variant;
    unsigned bits = (v & 1 ? DATA_BITS : 0) | (v & 2 ? WORD_MARK : 0) | (v & 4 ? ITEM_MARK : 0);
    move_bits(cpu, v & 010 ? RIGHTWARD : LEFTWARD, bits, ENDS[v >> 4]);
}

void h200_move_or_scan(H200 *cpu, const H200Instruction *instruction) {
    static const uint8_t BITS[] = {0, NUMERIC_BITS, ZONE_BITS, DATA_BITS | ITEM_MARK};
    static const uint8_t ENDS[] = {
        AT_ONCE,
        AT_EITHER_WORD_MARK,
        AT_A_WORD_MARK,
        AT_RECORD_CHARACTER,
        AT_B_WORD_MARK,
        AT_GROUP_CHARACTER,
        AT_EITHER_WORD_MARK,
        AT_RECORD_CHARACTER | AT_GROUP_CHARACTER,
    };
    (void)instruction;
    unsigned v = cpu->variant;
    move_bits(cpu, v & 010 ? RIGHTWARD : LEFTWARD, BITS[v & 3] | (v & 4 ? WORD_MARK : 0),
              ENDS[v >> 3]);
}

// Two characters give the table's address divided by 64. Some assemblers write the whole address.
// An instruction with neither uses the table of the last translation.
static uint32_t find_table(H200 *cpu, const H200Instruction *instruction, uint32_t trailing) {
    H200Controls controls = h200_controls(cpu, instruction, 0);
    if (cpu->width > 2 && controls.count == cpu->width + trailing) {
        uint32_t address = h200_number(controls.positions, cpu->width) & cpu->mask;
        cpu->table = (cpu->at & ~cpu->mask) | (address & ~(uint32_t)DATA_BITS);
    } else if (controls.count > 0) {
        controls = h200_controls(cpu, instruction, 2 + trailing);
        cpu->table = (cpu->aar & 01000000) | h200_number(controls.positions, 2) << 6;
    }
    return cpu->table;
}

void h200_translate(H200 *cpu, const H200Instruction *instruction) {
    uint32_t table = find_table(cpu, instruction, 0);
    int32_t moved = 0;
    for (bool ended = false; !ended; moved++) {
        uint8_t a = h200_fetch(cpu, cpu->aar, -moved);
        uint8_t entry = h200_fetch(cpu, table + (a & DATA_BITS), 0);
        h200_store(cpu, cpu->bar, -moved, entry, DATA_BITS | ITEM_MARK);
        ended = (a | entry) & WORD_MARK;
    }
    h200_finish(cpu, -moved, -moved);
    cpu->passed[PASS_TRANSLATE] += 3 * (uint32_t)moved;
}

void h200_translate_item(H200 *cpu, const H200Instruction *instruction) {
    uint32_t table = find_table(cpu, instruction, 1);
    uint32_t unit_in = cpu->variant & 1 ? 2 : 1;
    uint32_t unit_out = cpu->variant & 2 ? 2 : 1;
    int32_t read = 0;
    int32_t written = 0;
    for (unsigned marks = 0; !(marks & ITEM_MARK);) {
        uint32_t code = 0;
        for (uint32_t i = 0; i < unit_in; i++) {
            uint8_t a = h200_fetch(cpu, cpu->aar, read++);
            code = code << 6 | (a & DATA_BITS);
            marks |= a;
        }
        uint32_t entry = table + unit_out * code;
        uint8_t unit[2] = {h200_fetch(cpu, entry, 0), h200_fetch(cpu, entry + unit_out - 1, 0)};
        if ((unit[0] | unit[1]) & WORD_MARK) {
            cpu->variant = unit[1] & DATA_BITS;
            h200_exchange_sequence(cpu, REGISTER_CSR);
            break;
        }
        for (uint32_t i = 0; i < unit_out; i++) {
            h200_store(cpu, cpu->bar, written++, unit[i], DATA_BITS | ITEM_MARK);
        }
    }
    h200_finish(cpu, read, written);
    cpu->passed[PASS_TRANSLATE] += (uint32_t)(read + 2 * written);
}

void h200_punctuate(H200 *cpu, const H200Instruction *instruction) {
    unsigned mark = h200_mark_of(instruction->code);
    unsigned value = h200_sets_mark(instruction->code) ? mark : 0;
    h200_store(cpu, cpu->aar, 0, value, mark);
    h200_store(cpu, cpu->bar, 0, value, mark);
    h200_finish(cpu, -1, -1);
}
