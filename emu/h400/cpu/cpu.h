// The Honeywell 400 and 1400 processor.
//
// processor.c executes one instruction at a time, exactly as the manual tells it. fast_run.c
// executes long stretches of the common instructions, and leaves anything unusual to processor.c.
// As on the machine, the index and sequence registers live in word 16 of memory.
#ifndef EMU_H400_CPU_CPU_H
#define EMU_H400_CPU_CPU_H

#include "emu/h400/isa/instructions.h"
#include "emu/machine/machine.h"
#include "emu/machine/meter.h"

// EASY II manual, Appendix A.
typedef enum {
    H400_LOW_PRODUCT = 0,
    H400_REMAINDER = 10,
    H400_CHECK_AND_SELECT = 12,
    H400_TERMINATION = 13,
    H400_TAPE_MAP = 15,
    H400_REGISTERS = 16,
    H400_CALL_OVERFLOW = 17,
    H400_CALL_READ_ERROR = 18,
    H400_CALL_WRITE_ERROR = 19,
    H400_CALL_END_OF_TAPE = 20,
    H400_TAPE_RETURNS = 21,
    H400_CALL_BAD_PUNCH = 22,
    H400_CALL_PRINT_ERROR = 23,
    H400_CALL_PRINTED = 24,
    H400_CALL_CARD_MISREAD = 25,
    H400_CALL_CARD_READ = 26,
    H400_CALL_CARD_MISPUNCHED = 27,
    H400_CALL_CARD_PUNCHED = 28,
    H400_CALL_INPUT_DONE = 30,  // on channel 1; the next is two words on
    H400_CALL_OUTPUT_DONE = 36, // likewise
    H400_PRINT_AREA = 39,
    H400_READ_AREA = 54,
    H400_PUNCH_AREA = 74,
} H400Location;

// Index registers are numbered 1 to 3, as in an instruction.
enum { H400_SEQUENCE = 0, H400_REGISTER_COUNT = 4 };

// Time is counted in thousandths of a memory cycle, since edits take fractions of one.
enum { H400_TICKS = 1000 };

// A MachineModel's details.
typedef struct {
    unsigned cycle_nanoseconds;
    bool is_1400;
} H400Model;

extern const H400Model H400_MODEL, H1400_MODEL;

typedef struct H400Decoded H400Decoded;
typedef struct H400FastRun H400FastRun;
typedef Meter H400Handler(H400FastRun *run, Word *memory, const H400Decoded *at, Meter meter);

// A word of memory taken apart. It is good for as long as memory still holds `word`, so a store
// need not tell anyone.
struct H400Decoded {
    Word word;
    H400Handler *handler;
    Meter cost;      // one instruction, and `cycles`
    uint16_t cycles; // the basic time, with indexing
    uint16_t offset; // its own address, within the bank
    uint16_t field[H400_FIELDS];
    uint8_t index[H400_FIELDS]; // the register that is added to each field; 0 for none
    uint8_t operation;
};

// An instruction about to be executed.
typedef struct {
    H400Operation operation;
    Word word;
    // Effective, and formed before anything is stored. Operands have their bank; jumps and
    // parameters are of twelve bits.
    uint32_t a, b, c;
} H400Order;

typedef enum { TRANSFER_NONE, TRANSFER_READ, TRANSFER_PUNCH } H400TransferKind;

// A card that is on its way, after RCW or PCW.
typedef struct {
    H400TransferKind kind;
    uint32_t address;                   // of the instruction that started it
    uint64_t start_ticks, start_waited; // the clocks at that time
    uint64_t ends;                      // in nanoseconds
} H400Transfer;

enum { H400_CHANNELS = 6 }; // the general-purpose ones count from 1

// What LDA last asked of a channel's disc file.
typedef struct {
    uint32_t record;
    uint64_t ends; // in nanoseconds
} H400Search;

// These never fail of themselves, but a user may have them say so, to try a program's recovery.
typedef enum { H400_TAPE_WRITER, H400_PRINTER, H400_READER, H400_PUNCH, H400_DEVICES } H400Device;

typedef struct {
    bool print_storage;
    bool translates_ibm; // the 436-1 does
    unsigned form_lines; // 0 if the form has no end to sense
    uint64_t reel_words; // 0 if no tape has an end
} H400Options;

typedef struct {
    Machine machine;
    const H400Model *model;
    H400Options options;
    struct H400Monitor *monitor; // monitor.c's own

    uint32_t size;                       // of all memory
    unsigned stopper;                    // the highest address of a bank
    unsigned wrap;                       // the address bits that count
    uint32_t banks[H400_REGISTER_COUNT]; // the first address of each register's bank
    uint32_t current;                    // where the latest instruction came from

    uint64_t calls;     // bit N is on while a call to location N waits
    bool calls_held;    // the subsequence control register
    bool serving_error; // the latest instruction was called by an error
    bool has_selection; // SEL or CHP has chosen the next instruction
    uint32_t selection;
    uint32_t nesting; // selections in a row

    uint64_t ticks;  // spent in instructions
    uint64_t waited; // nanoseconds spent on peripherals
    uint64_t reader_ready, punch_ready, printer_ready, console_ready;
    uint64_t rewound[TAPE_UNITS];               // as elapsed.h counts time
    uint64_t overlap_instruction, overlap_time; // of an RDT that may run beside the latest WRT
    H400Transfer transfer;
    H400Search searches[H400_CHANNELS];
    unsigned searching; // a bit for each channel whose call is still to come
    RecordBuffer record;
    uint64_t until_error[H400_DEVICES]; // uses of the device; 0 for never
    bool mispunched;                    // the card that the next one pushes to the checking station

    bool told_of_digits, told_of_short_record;

    uint32_t bad_words; // how many have bad parity
    bool bad_parity[H400_MAX_WORDS];
    bool unusual[H400_MAX_WORDS]; // word 16, stoppers, and addresses that wrap or do not exist
    Word memory[H400_MAX_WORDS];
    H400Decoded decoded[H400_MAX_WORDS];
} H400;

// Clears memory and the registers for a new program that was written for `modules` times 1024
// words, from 1 to 4. An H-1400 offers its further banks to programs for 4096 words.
void h400_reset(H400 *cpu, unsigned modules);

// The family's hooks of the same names.
void h400_run(H400 *cpu, uint64_t budget);
uint32_t h400_next_address(const H400 *cpu);
void h400_set_next_address(H400 *cpu, uint32_t address);

// Executes one instruction, without the help of fast_run.
void h400_step(H400 *cpu);

// Executes up to `budget` instructions in sequence, and maybe none. No call, selection, card or
// search may be waiting, and no word may have bad parity.
void h400_fast_run(H400 *cpu, uint64_t budget);

// `indexed` has a bit for each such H400Field. For an operation that fast_run does not know, the
// handler only returns.
H400Handler *h400_handler(H400Operation operation, unsigned indexed);

void h400_decode(H400 *cpu, uint32_t address); // refreshes cpu->decoded

static inline const H400Decoded *h400_decoded(H400 *cpu, uint32_t address) {
    if (cpu->decoded[address].word != cpu->memory[address]) {
        h400_decode(cpu, address);
    }
    return &cpu->decoded[address];
}

// An unprogrammed subsequence call. If the program has left the location empty, the first stops
// the run, naming the condition, and the second does nothing.
void h400_call_for_error(H400 *cpu, H400Location location, const char *condition);
void h400_call_when_done(H400 *cpu, H400Location location);

// Counts a use of the device, and returns whether this is the one that fails.
static inline bool h400_device_fails(H400 *cpu, H400Device device) {
    return cpu->until_error[device] != 0 && --cpu->until_error[device] == 0;
}

#define h400_fault(cpu, ...) machine_stop(&(cpu)->machine, STOP_FAULT, (cpu)->current, __VA_ARGS__)

// False, with the machine stopped, if there is no such word.
bool h400_check_address(H400 *cpu, uint32_t address);

static inline void h400_set_parity(H400 *cpu, uint32_t address, bool bad) {
    cpu->bad_words += (uint32_t)bad - (uint32_t)cpu->bad_parity[address];
    cpu->bad_parity[address] = bad;
}

static inline void h400_store(H400 *cpu, uint32_t address, Word word) {
    cpu->memory[address] = word & WORD_MASK;
    if (cpu->bad_parity[address]) {
        h400_set_parity(cpu, address, false);
    }
}

static inline void h400_store_field(H400 *cpu, uint32_t address, H400Field field, unsigned value) {
    h400_store(cpu, address, h400_with_field(cpu->memory[address], field, value));
}

// The next word of a block. The stopper follows itself.
static inline uint32_t h400_following(const H400 *cpu, uint32_t address) {
    return address + ((address & H400_FIELD_MASK) != cpu->stopper);
}

// Where a register lies in word 16, or in a copy of it.
static inline unsigned h400_register_shift(unsigned number) {
    return H400_FIELD_BITS * ((H400_REGISTER_COUNT - number) % H400_REGISTER_COUNT);
}

static inline unsigned h400_register(const H400 *cpu, unsigned number) {
    return (unsigned)(cpu->memory[H400_REGISTERS] >> h400_register_shift(number)) & H400_FIELD_MASK;
}

static inline void h400_set_register(H400 *cpu, unsigned number, unsigned value) {
    unsigned shift = h400_register_shift(number);
    Word others = cpu->memory[H400_REGISTERS] & ~((Word)H400_FIELD_MASK << shift);
    h400_store(cpu, H400_REGISTERS, others | (Word)(value & H400_FIELD_MASK) << shift);
}

static inline void h400_spend(H400 *cpu, unsigned cycles) {
    cpu->ticks += (uint64_t)cycles * H400_TICKS;
}

static inline uint64_t h400_ticks_to_nanoseconds(const H400Model *model, uint64_t ticks) {
    return ticks / H400_TICKS * model->cycle_nanoseconds +
           ticks % H400_TICKS * model->cycle_nanoseconds / H400_TICKS;
}

static inline uint64_t h400_nanoseconds(const H400 *cpu) {
    return h400_ticks_to_nanoseconds(cpu->model, cpu->ticks) + cpu->waited;
}

#endif
