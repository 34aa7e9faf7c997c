// The H-800 and H-1800 central processor. Eight groups of special registers each direct a program.
// An instruction is decoded once and kept beside its word; the copy serves for as long as the word
// is unchanged, so stores need not know of it. All that is unusual (a stop, an unprogrammed
// transfer, another program's turn) raises `attention`.
//
// execute.c executes one instruction at a time, exactly as the manual tells it. fast_run.c executes
// long stretches of the common instructions while nothing wants attention.
#ifndef EMU_H800_CPU_CPU_H
#define EMU_H800_CPU_CPU_H

#include "emu/h800/isa/floating.h"
#include "emu/h800/isa/instructions.h"
#include "emu/machine/machine.h"
#include "emu/machine/meter.h"

// A word of memory keeps what is wrong with it above its 48 bits: a bit for each row that came
// from tape with bad parity, and one if its card could not be assembled.
#define BAD_ROW(row) (UINT64_C(1) << (WORD_BITS + (row)))
#define BAD_ROWS (BAD_ROW(ROWS_PER_WORD) - BAD_ROW(0))
#define FAULTY_WORD BAD_ROW(ROWS_PER_WORD)

typedef enum {
    MODE_DIRECT,
    MODE_INDEXED,
    MODE_REGISTER,
    MODE_INDIRECT,
    MODE_INDEXED_SPECIAL, // a register or an indirect address, as the sum turns out
    MODE_INACTIVE,
} Mode;

typedef struct {
    uint8_t mode;   // a Mode
    uint8_t number; // of a register in the running group
    uint16_t value; // an address, an augmenter or an increment
} Operand;

typedef enum { IN_SEQUENCE, IN_COSEQUENCE, IN_SAME_COUNTER } Counter;

#define NOT_DECODED UINT64_MAX

typedef struct Processor Processor;
typedef struct Decoded Decoded;
typedef Meter Handler(Processor *cpu, const Decoded *at, Meter meter, Counter idle);

struct Decoded {
    Word word; // as memory held it, or NOT_DECODED
    Handler *handler;
    Meter cost; // one instruction, and `ticks`
    Operand a, b, c;
    uint16_t address; // its own, whether decoded or not
    uint16_t ticks;
    uint8_t operation;
    uint8_t next;  // the Counter that fetches the next instruction
    uint8_t count; // of words or places
    uint8_t mask;  // its number in the field or shift group
    bool masked;   // it is the masked form of a field instruction
    bool is_fast;  // its handler may execute it
    bool hunts;    // unless it jumps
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
} Trap;

enum {
    ATTENTION_STOPPED = 1,
    ATTENTION_TRAP = 2,
    ATTENTION_DIVERTED = 4, // the instruction came from the table at U
    ATTENTION_HUNTING = 8,  // the running group is not the only one that is on
    ATTENTION_STALL = 16,
};

typedef struct {
    Floating accumulator; // FLAC, whose exponent may be out of range while a trap is delayed
    bool holds_fixed;     // FLAC holds the bits of a fixed-point word
    Word low_order;       // FLOP
    Trap delayed, low_order_trap;
} FloatingUnit;

typedef enum { CHANNEL_UNSTATED, CHANNEL_EMPTY, CHANNEL_TAPES, CHANNEL_TERMINALS } ChannelUse;

typedef struct {
    bool read_error, write_error, locked;
} TapeState;

typedef struct {
    ChannelUse channels[GROUPS];
    TapeState tapes[DEVICES];
    uint64_t tapes_used, terminals_used; // a bit for each device code
    unsigned fixed_start;
    bool transcribing, as_typed;
    bool told_of_illegal_punch;
    bool message_open; // the last print promised more
    unsigned message_group, message_typewriter;
    bool line_open;
    Word record[MEMORY_WORDS];
    RecordBuffer buffer;
} Peripherals;

struct Processor {
    Machine machine;

    Register *own;    // the running group's registers
    Register *source; // the register that fetches the next instruction
    Counter counter;
    unsigned attention;
    Word accumulator, low_order_product, mask_register;
    uint64_t ticks;

    unsigned group;
    unsigned demand, bisequence, stalled; // sets of groups
    unsigned awaiting_input;              // those of the stalled whose reader is empty
    unsigned hunt_among;                  // those that the next hunt prefers
    bool jumped;
    Trap trap;
    Register diversion; // fetches the one instruction of an unprogrammed transfer
    const Decoded *running;

    Register registers[ALL_REGISTERS];
    FloatingUnit floating;
    Word memory[MEMORY_WORDS];
    Decoded decoded[MEMORY_WORDS];
    Peripherals peripherals;
};

// decode.c
void h800_decode(Decoded *decoded, Word word);

static inline const Decoded *h800_decoded(Processor *cpu, unsigned address) {
    if (cpu->decoded[address].word != cpu->memory[address]) {
        h800_decode(&cpu->decoded[address], cpu->memory[address]);
    }
    return &cpu->decoded[address];
}

// execute.c
void h800_execute(Processor *cpu, const Decoded *instruction);

// fast_run.c. It returns how many instructions it has executed, which may be none.
uint64_t h800_fast_run(Processor *cpu, uint64_t budget);
void h800_choose_handler(Decoded *instruction);

// sequencing.c
void h800_run(Processor *cpu, uint64_t budget);
void h800_select_group(Processor *cpu, unsigned group);
void h800_turn_on(Processor *cpu, unsigned group);
void h800_control_error(Processor *cpu, const char *format, ...) PRINTF_LIKE(2, 3);
void h800_raise_trap(Processor *cpu, Trap trap);
void h800_stall(Processor *cpu);
Word h800_damaged_operand(Processor *cpu, unsigned address);
void h800_control_program(Processor *cpu, const Decoded *instruction);
Word h800_program_control_register(const Processor *cpu);

// transfers.c
void h800_transfer_repeatedly(Processor *cpu, const Decoded *instruction);
void h800_transfer_words(Processor *cpu, const Decoded *instruction);
void h800_transfer_to_end_word(Processor *cpu, const Decoded *instruction);
void h800_compute_orthocount(Processor *cpu, const Decoded *instruction);
void h800_check_parity(Processor *cpu, const Decoded *instruction, Word mask);

// scientific.c
void h800_scientific(Processor *cpu, const Decoded *instruction);

// peripherals.c, magnetic_tape.c and console.c
bool h800_set_equipment(Peripherals *peripherals, const char *code);
void h800_peripheral(Processor *cpu, const Decoded *instruction);
void h800_use_tape(Processor *cpu, const Decoded *instruction, unsigned device);
unsigned h800_drive_of_device(unsigned device);
void h800_print(Processor *cpu, const Decoded *instruction);

// executive.c
bool h800_load_program(Processor *cpu, bool start_given);
bool h800_call_executive(Processor *cpu, const Decoded *instruction);

#endif
