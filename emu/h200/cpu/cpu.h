// The central processor. An instruction that cannot go on (a halt, a fault, an internal interrupt)
// leaves by longjmp to h200_run, so that no field loop has a result to check.
#ifndef EMU_H200_CPU_CPU_H
#define EMU_H200_CPU_CPU_H

#include <setjmp.h>

#include "emu/h200/isa/instructions.h"
#include "formats/base/memory.h"

enum {
    H200_MAX_FACTOR_DIGITS = 16384, // of a field in M or D
    H200_MAX_INDIRECTIONS = 4096,
    H200_ACCUMULATORS = 4,
    H200_MARGIN = 16, // readable bytes on either side of memory, for loads a word wide
};

#define NO_ADDRESS UINT32_MAX
#define PLAIN_KEY UINT32_C(0x80000000) // every instruction must go the plain way

// The numbers by which SCR and LCR name the registers. 00-37 are the channels' counters.
enum {
    REGISTER_STARTING_COUNTER = 010, // added to the number of a current counter
    REGISTER_FIRST_PROGRAM = 040,
    REGISTER_CSR = 064,
    REGISTER_EIR = 066,
    REGISTER_AAR = 067,
    REGISTER_BAR = 070,
    REGISTER_OPERAND = 074,
    REGISTER_IIR = 076,
    REGISTER_SR = 077,
    H200_REGISTERS = 64,
};

// The indicators, as BCT's variant names them.
enum { LOW = 001, EQUAL = 002, HIGH = 004, OVERFLOW = 010, ZERO_BALANCE = 020, COMPARISON = 007 };

// These three sets of bits lie as SVI stores them.
enum { MULTIPLY_OVERFLOW = 040, DIVIDE_CHECK = 020, EXPONENT_OVERFLOW = 010 };
enum { PROTECT = 040, TIME_OUT = 020, S_MODE = 010, PROCEED = 004, RELOCATE = 002 };
enum {
    CAUSE_ADDRESS = 040,
    CAUSE_MONITOR_CALL = 020, // external
    CAUSE_DEVICE = 004,       // external
    CAUSE_OP_CODE = 020,      // internal
    CAUSE_TIME_OUT = 010,     // internal
};

// Where a program finds its monitor (decimal).
enum {
    MONITOR_RESTART = 86,
    MONITOR_NEXT_SEGMENT = 130,
    MONITOR_RETURN_3 = 139, // these two hold addresses
    MONITOR_RETURN_4 = 164,
};

typedef enum {
    H200_RUNNING,
    H200_HALTED,
    H200_EXITED,       // to a monitor that is not there
    H200_NEXT_SEGMENT, // the same, asking for more
    H200_STARVED,      // of cards or typing; the instruction can be tried again
    H200_FAULT,
    H200_DEVICE_FAILED, // already reported
} H200Stop;

enum { MAY_FETCH = 1, MAY_STORE = 2 };

enum { LOADS_AAR = 1, LOADS_BAR = 2, LOADS_VARIANT = 4 };

// An instruction taken apart.
struct H200Instruction {
    uint32_t next;
    uint32_t a, b; // before modification
    uint16_t time; // tenths of a cycle
    uint8_t code;
    uint8_t addresses;
    uint8_t loads; // the other registers keep their values
    uint8_t a_modifier, b_modifier;
    uint8_t variant;
};

typedef struct H200Cached H200Cached;
typedef struct H200Peripherals H200Peripherals;

struct H200 {
    uint8_t *memory;
    uint32_t size;
    uint32_t sr, aar, bar;
    uint32_t at; // the instruction being executed
    uint8_t variant;
    uint8_t indicators;

    // Set by h200_set_mode.
    unsigned width;
    uint32_t mask;
    bool trapping;

    // Set by h200_review.
    uint32_t mode_key;   // tells apart the cached instructions of each mode; or PLAIN_KEY
    bool guarded;        // protection is in force
    uint32_t relocation; // added to every address
    uint32_t fetch_span, store_from, store_span; // what needs no h200_check_access

    uint64_t steps;
    uint64_t tenths;              // of a cycle
    uint64_t passed[H200_PASSES]; // positions, whose time comes on top

    const H200Model *model;
    H200Cached *cache;
    bool serial; // never use the cache or the word-wide paths; tests compare the two
    uint32_t registers[H200_REGISTERS];
    uint32_t table; // of the last translation
    uint8_t switches;

    bool in_external, in_internal;
    uint8_t external_causes, internal_causes;
    bool external_pending;
    uint8_t saved_status; // by an external interrupt
    uint8_t protection;
    bool proceeding;          // this instruction may be privileged
    bool sense_guarded;       // testing a switch is privileged
    bool lcr_permitted;       // under protection, for the program's own registers
    uint32_t barricade, base; // in modules

    uint64_t accumulators[H200_ACCUMULATORS], low_order;
    uint8_t floating_indicators;

    bool stands_in_for_monitor;
    uint32_t loader; // a branch to here asks for the next segment; or NO_ADDRESS
    H200Peripherals *peripherals;
    void (*after_step)(H200 *cpu); // while a timer runs; else NULL

    // On the H-8200, beside a word program.
    const uint8_t *access; // what the locks allow in each module; NULL if memory is its own
    H200Action *call_master_group;

    H200Stop stop;
    char reason[160];
    jmp_buf escape;
};

void h200_init(H200 *cpu, const H200Model *model);
void h200_release(H200 *cpu);

// Gives up its own memory for one that another processor uses too.
void h200_share_memory(H200 *cpu, uint8_t *memory, const uint8_t *access);

H200Cached *h200_new_cache(void);

// Executes at most `steps` instructions. For any result but H200_RUNNING, see `reason` and `at`.
H200Stop h200_run(H200 *cpu, uint64_t steps);

// Sets after_step. It must be the last act of an instruction.
_Noreturn void h200_watch_steps(H200 *cpu, void (*after_step)(H200 *cpu));

uint64_t h200_nanoseconds(const H200 *cpu);

void h200_set_mode(H200 *cpu, unsigned width, bool trapping);
void h200_set_loader(H200 *cpu, uint32_t address);

// The monitor service that a jump to `address` calls, when we stand in for it; H200_RUNNING if
// nothing.
H200Stop h200_monitor_request(const H200 *cpu, uint32_t address);

// Call after any change to the mode, or to the interrupt or protection state.
void h200_review(H200 *cpu);

// Raises an external interrupt. It must be the last act of an instruction.
void h200_interrupt(H200 *cpu, uint8_t cause);

_Noreturn void h200_stop(H200 *cpu, H200Stop stop, const char *format, ...) PRINTF_LIKE(3, 4);

// An internal interrupt if the program can take one, and otherwise a fault.
_Noreturn void h200_violation(H200 *cpu, uint8_t cause, const char *format, ...) PRINTF_LIKE(3, 4);
void h200_require_privilege(H200 *cpu, const char *what);

// Returns only if the program may use the position so.
__attribute__((cold)) void h200_check_access(H200 *cpu, uint32_t start, int32_t offset,
                                             unsigned use);

// The storage that the barricade leaves open to stores.
typedef struct {
    uint32_t from, span;
} H200Extent;

H200Extent h200_unprotected(const H200 *cpu);

// These three work on the instruction at `at`.
H200Instruction h200_decode(H200 *cpu);
uint32_t h200_modified_address(H200 *cpu, uint32_t address, unsigned modifier);
void h200_step_plainly(H200 *cpu);

static inline void h200_load_registers(H200 *cpu, const H200Instruction *instruction, uint32_t a,
                                       uint32_t b) {
    if (instruction->loads & LOADS_AAR) {
        cpu->aar = a;
    }
    if (instruction->loads & LOADS_BAR) {
        cpu->bar = b;
    }
    if (instruction->loads & LOADS_VARIANT) {
        cpu->variant = instruction->variant;
    }
    cpu->sr = instruction->next;
}

// The instruction's own A address, for one that keeps the registers; AAR if it has none.
uint32_t h200_own_address(H200 *cpu, const H200Instruction *instruction);

// The characters that follow an instruction's addresses.
typedef struct {
    const uint8_t *positions;
    uint32_t count;
} H200Controls;

// Faults if there are fewer than `least`.
H200Controls h200_controls(H200 *cpu, const H200Instruction *instruction, uint32_t least);

// 0 past the last.
static inline uint8_t h200_control_at(H200Controls controls, uint32_t index) {
    return index < controls.count ? controls.positions[index] & DATA_BITS : 0;
}

// An address register counts within the mode's width.
static inline uint32_t h200_stepped(const H200 *cpu, uint32_t address, int32_t offset) {
    return (address & ~cpu->mask) | ((address + offset) & cpu->mask);
}

// Ends an operation, by moving the address registers on.
static inline void h200_finish(H200 *cpu, int32_t a_offset, int32_t b_offset) {
    cpu->aar = h200_stepped(cpu, cpu->aar, a_offset);
    cpu->bar = h200_stepped(cpu, cpu->bar, b_offset);
}

// The memory cycles that a transfer takes from the processor.
static inline void h200_steal_cycles(H200 *cpu, uint32_t characters) {
    cpu->tenths += 10 * (uint64_t)characters;
}

// The position `offset` from the start of a field. A field that would wrap round is a fault.
static inline uint8_t h200_fetch(H200 *cpu, uint32_t start, int32_t offset) {
    uint32_t address = start + offset;
    uint32_t place = address + cpu->relocation;
    if ((address ^ start) > cpu->mask || place >= cpu->fetch_span) {
        h200_check_access(cpu, start, offset, MAY_FETCH);
    }
    return cpu->memory[place];
}

// Replaces the chosen bits of such a position.
static inline void h200_store(H200 *cpu, uint32_t start, int32_t offset, unsigned value,
                              unsigned bits) {
    uint32_t address = start + offset;
    uint32_t place = address + cpu->relocation;
    if ((address ^ start) > cpu->mask || place - cpu->store_from >= cpu->store_span) {
        h200_check_access(cpu, start, offset, MAY_STORE);
    }
    uint8_t *position = &cpu->memory[place];
    *position = (uint8_t)((*position & ~bits) | (value & bits));
}

// A binary number in `count` positions that end at `address`. Storing keeps the marks.
uint64_t h200_fetch_number(H200 *cpu, uint32_t address, unsigned count);
void h200_store_number(H200 *cpu, uint32_t address, unsigned count, uint64_t number);

static inline bool h200_is_minus(uint8_t units) {
    return (units & ZONE_BITS) == ZONE_MINUS;
}

static inline uint8_t h200_sign_zone(bool minus) {
    return minus ? ZONE_MINUS : ZONE_PLUS;
}

static inline void h200_indicate(H200 *cpu, unsigned which, unsigned value) {
    cpu->indicators = (uint8_t)((cpu->indicators & ~which) | value);
}

static inline void h200_take_branch(H200 *cpu) {
    cpu->bar = cpu->sr;
    cpu->sr = cpu->aar;
}

// A digit of BCC's variant: 0-3 name bits that must be on, and 4-7 the only bits that may be.
static inline bool h200_digit_holds(unsigned digit, unsigned bits) {
    return digit < 4 ? (bits & digit) == digit : bits == digit - 4;
}

// The test of BCE, BBE or BCC.
static inline bool h200_test_character(H200Code code, uint8_t position, unsigned variant) {
    if (code != OP_BCC) {
        return code == OP_BCE ? (position & DATA_BITS) == variant : (position & variant) != 0;
    }
    bool zone = h200_digit_holds(variant & 7, (position & ZONE_BITS) >> 4);
    if (variant >> 3 == 7) {
        return zone || (position & WORD_MARK);
    }
    return zone && h200_digit_holds(variant >> 3, position >> 6);
}

static inline void h200_exchange_sequence(H200 *cpu, unsigned with) {
    uint32_t other = cpu->registers[with];
    cpu->registers[with] = cpu->sr;
    cpu->sr = other;
}

// BCT with a variant of 40 or more. Testing overflow turns it off.
static inline bool h200_test_indicators(H200 *cpu) {
    bool any = cpu->indicators & cpu->variant;
    cpu->indicators &= (uint8_t) ~(cpu->variant & OVERFLOW);
    return any;
}

#endif
