// The H-800 and H-1800 central processor. Eight groups of special registers each direct a program.
// An instruction is decoded once and kept beside its word; the copy serves for as long as the word
// is unchanged, so stores need not know of it. All that is unusual (a stop, an unprogrammed
// transfer, another program's turn) raises `attention`.
//
// execute.c executes one instruction at a time, exactly as the manual tells it. fast_run.c executes
// long stretches of the common instructions while nothing but the hunt wants attention.
#ifndef EMU_H800_CPU_CPU_H
#define EMU_H800_CPU_CPU_H

#include "emu/h800/isa/floating.h"
#include "emu/h800/isa/timing.h"
#include "emu/machine/meter.h"
#include "formats/base/memory.h"

// A word of memory keeps what is wrong with it above its 48 bits: a bit for each row that came
// from tape with bad parity, and one if its card could not be assembled.
#define BAD_ROW(row) (UINT64_C(1) << (WORD_BITS + (row)))
#define BAD_ROWS (BAD_ROW(ROWS_PER_WORD) - BAD_ROW(0))
#define FAULTY_WORD BAD_ROW(ROWS_PER_WORD)
#define SHARED_WORD (FAULTY_WORD << 1) // see H800SharedMemory

typedef enum {
    MODE_DIRECT,
    MODE_INDEXED,
    MODE_REGISTER,
    MODE_INDIRECT,
    MODE_INDEXED_SPECIAL, // a register or an indirect address, as the sum turns out
    MODE_INACTIVE,
} H800Mode;

typedef struct {
    uint8_t mode;   // an H800Mode
    uint8_t number; // of a register in the running group
    uint16_t value; // an address, an augmenter or an increment
} H800Operand;

typedef enum { IN_SEQUENCE, IN_COSEQUENCE, IN_SAME_COUNTER } H800Counter;

#define NOT_DECODED UINT64_MAX

typedef struct H800 H800;
typedef struct H800Decoded H800Decoded;
typedef Meter H800Handler(H800 *cpu, const H800Decoded *at, Meter meter, unsigned mode);

struct H800Decoded {
    Word word; // as memory held it, or NOT_DECODED
    H800Handler *handler;
    Meter cost; // one instruction, and `ticks`
    H800Operand a, b, c;
    uint16_t address; // its own, whether decoded or not
    uint16_t ticks;
    uint8_t operation;
    uint8_t next;    // the counter that fetches the next instruction
    uint8_t count;   // of words or places
    uint8_t mask;    // its number in the field or shift group
    bool masked;     // it is the masked form of a field instruction
    bool is_fast;    // its handler may execute it
    bool hunts;      // unless it jumps
    uint8_t detours; // the fast loop's modes in which the next word does not follow
};

// Unprogrammed transfers, by their distance from U (Figure V-5).
typedef enum {
    TRAP_NONE = 0,
    TRAP_PARITY = 2,
    TRAP_END_OF_TAPE = 4,
    TRAP_DEVICE_ERROR = 6,
    TRAP_OVERFLOW = 8,
    TRAP_DIVISION = 10,
    TRAP_EXPONENT_UNDERFLOW = 12,
    TRAP_EXPONENT_OVERFLOW = 14,
} H800Trap;

enum {
    ATTENTION_STOPPED = 1,
    ATTENTION_TRAP = 2,
    ATTENTION_DIVERTED = 4, // the instruction came from the table at U
    ATTENTION_HUNTING = 8,  // the running group is not the only one that is on
    ATTENTION_STALL = 16,
};

typedef struct {
    H800Floating accumulator; // FLAC, whose exponent may be out of range while a trap is delayed
    bool holds_fixed;         // FLAC holds the bits of a fixed-point word
    Word low_order;           // FLOP
    H800Trap delayed, low_order_trap;
} H800FloatingUnit;

typedef enum {
    H800_RUNNING,
    H800_EXITED,  // every program has stopped
    H800_STARVED, // every program waits, and one of them for input
    H800_FAULT,
    H800_DEVICE_FAILED, // already reported
} H800Stop;

// A memory that is another processor's too. Every word of `memory` is then SHARED_WORD, and the
// owner puts each instruction there for the one step that executes it.
typedef struct {
    Word (*read)(H800 *cpu, unsigned address);
    void (*write)(H800 *cpu, unsigned address, Word word);
    void (*call_master_group)(H800 *cpu, const H800Decoded *instruction); // MPC above action 8
} H800SharedMemory;

typedef struct H800Peripherals H800Peripherals;

struct H800 {
    H800Register *own;    // the running group's registers
    H800Register *source; // the register that fetches the next instruction
    H800Counter counter;
    unsigned attention;
    Word accumulator, low_order_product, mask_register;
    uint64_t ticks;
    const H800SharedMemory *shared; // NULL if memory is its own
    const H800Model *model;
    uint64_t steps;

    unsigned group;
    unsigned demand, bisequence, stalled; // sets of groups
    unsigned awaiting_input;              // those of the stalled whose reader is empty
    unsigned awaiting_line;               // of those, the ones for which it is the line instead
    unsigned hunt_among;                  // those that the next hunt prefers
    unsigned fixed_start;                 // as the program control register shows it
    uint8_t successor[GROUPS];            // in the hunt, for the fast loop
    unsigned successors_of;               // the set of groups that they were worked out for
    H800Register array;                   // the array bit of the running instruction
    H800Register last_array;              // REGISTER_ARRAY if there are two
    bool jumped;
    H800Trap trap;
    H800Register diversion; // fetches the one instruction of an unprogrammed transfer
    const H800Decoded *running;

    H800Register registers[ALL_REGISTERS];
    H800FloatingUnit floating;
    Word memory[MOST_MEMORY_WORDS];
    H800Decoded decoded[MOST_MEMORY_WORDS];
    H800Peripherals *peripherals;

    H800Stop stop;
    unsigned stop_address;
    char reason[256];
};

// `cpu` is all zeros.
void h800_init(H800 *cpu, const H800Model *model);

void h800_add_second_array(H800 *cpu);

static inline unsigned h800_memory_size(const H800 *cpu) {
    return cpu->last_array ? MOST_MEMORY_WORDS : MEMORY_WORDS;
}

// Executes at most `budget` instructions. For any result but H800_RUNNING, see `reason`.
H800Stop h800_run(H800 *cpu, uint64_t budget);

static inline uint64_t h800_nanoseconds(const H800 *cpu) {
    return cpu->ticks * cpu->model->tick_nanoseconds;
}

// A word of memory with its marks of damage. Outside the fast loop, all access goes through these
// two or through `load`.
INLINE Word h800_word(H800 *cpu, unsigned address) {
    return RARELY(cpu->shared != NULL) ? cpu->shared->read(cpu, address) : cpu->memory[address];
}

INLINE void h800_set_word(H800 *cpu, unsigned address, Word word) {
    if (RARELY(cpu->shared != NULL)) {
        cpu->shared->write(cpu, address, word);
    } else {
        cpu->memory[address] = word;
    }
}

// decode.c
void h800_decode(const H800Model *model, H800Decoded *decoded, Word word);

static inline const H800Decoded *h800_decoded(H800 *cpu, unsigned address) {
    if (cpu->decoded[address].word != cpu->memory[address]) {
        h800_decode(cpu->model, &cpu->decoded[address], cpu->memory[address]);
    }
    return &cpu->decoded[address];
}

// execute.c
void h800_execute(H800 *cpu, const H800Decoded *instruction);

// fast_run.c. It returns how many instructions it has executed, which may be none.
uint64_t h800_fast_run(H800 *cpu, uint64_t budget);
void h800_choose_handler(H800Decoded *instruction);

// sequencing.c
void h800_select_group(H800 *cpu, unsigned group);
unsigned h800_group_after(unsigned group, unsigned ready);
void h800_turn_on(H800 *cpu, unsigned group);
// The first stop counts. The instruction goes on to its end.
void h800_stop(H800 *cpu, H800Stop stop, unsigned address, const char *format, ...)
    PRINTF_LIKE(4, 5);
void h800_control_error(H800 *cpu, const char *format, ...) PRINTF_LIKE(2, 3);
void h800_raise_trap(H800 *cpu, H800Trap trap);
void h800_stall(H800 *cpu);
Word h800_damaged_operand(H800 *cpu, unsigned address);
void h800_control_program(H800 *cpu, const H800Decoded *instruction);
Word h800_program_control_register(const H800 *cpu);

// transfers.c
void h800_transfer_repeatedly(H800 *cpu, const H800Decoded *instruction);
void h800_transfer_words(H800 *cpu, const H800Decoded *instruction);
void h800_transfer_to_end_word(H800 *cpu, const H800Decoded *instruction);
void h800_compute_orthocount(H800 *cpu, const H800Decoded *instruction);
void h800_check_parity(H800 *cpu, const H800Decoded *instruction, Word mask);

// scientific.c
void h800_scientific(H800 *cpu, const H800Decoded *instruction);

// What the processor asks of io/ and system/.
void h800_peripheral(H800 *cpu, const H800Decoded *instruction);
void h800_print(H800 *cpu, const H800Decoded *instruction);
bool h800_call_executive(H800 *cpu, const H800Decoded *instruction); // false if it is no such call

#endif
