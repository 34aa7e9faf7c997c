#include "emu/monrobot/cpu/cpu.h"

#include "emu/machine/hot.h"

enum { JUMP_CODE = 0x3000 };

#define SIGN_BIT UINT32_C(0x80000000)

static const int64_t POWERS_OF_TEN[] = {1,      10,      100,      1000,     10000,
                                        100000, 1000000, 10000000, 100000000};

static int64_t signed_value(uint32_t word) {
    return (int64_t)(word ^ SIGN_BIT) - (int64_t)SIGN_BIT;
}

static void multiply(uint32_t *drum, uint32_t factor) {
    uint32_t a = drum[MON_ACCUMULATOR];
    int64_t multiplier = a == SIGN_BIT ? (int64_t)SIGN_BIT : signed_value(a);
    uint64_t product = (uint64_t)(multiplier * signed_value(factor));
    drum[MON_ACCUMULATOR] = (uint32_t)(product >> 32);
    drum[MON_FA5] = (uint32_t)product;
    drum[MON_FA4] = factor;
}

// A word goes into itself once, whatever its sign, which makes 1406 a way to move A to FA4.
static bool detract_ends(uint32_t a, uint32_t divisor) {
    return signed_value(divisor) > 0 || (divisor == a && a != 0);
}

static uint32_t times_contained(uint32_t a, uint32_t divisor) {
    return a == divisor ? 1 : a & SIGN_BIT ? 0 : a / divisor;
}

// The machine subtracts again and again; returns how often. A carry out of FA5 is taken from A.
static uint32_t detract(uint32_t *drum, uint32_t divisor) {
    uint32_t a = drum[MON_ACCUMULATOR];
    uint32_t count = times_contained(a, divisor);
    uint32_t until_carry = -drum[MON_FA5];
    if (until_carry != 0 && count >= until_carry) {
        a--;
        uint32_t left = a - until_carry * divisor;
        count = until_carry + (left & SIGN_BIT ? 0 : left / divisor);
    }
    drum[MON_ACCUMULATOR] = a - count * divisor;
    drum[MON_FA5] += count;
    drum[MON_FA4] = divisor;
    return count;
}

static void exchange(uint32_t *drum, uint32_t address) {
    uint32_t word = drum[address];
    drum[address] = drum[MON_ACCUMULATOR];
    drum[MON_ACCUMULATOR] = word;
}

static void rotate(uint32_t *drum, unsigned count) {
    uint64_t pair = (uint64_t)drum[MON_ACCUMULATOR] << 32 | drum[MON_FA5];
    pair = pair << count | pair >> (-count & 63U);
    drum[MON_ACCUMULATOR] = (uint32_t)(pair >> 32);
    drum[MON_FA5] = (uint32_t)pair;
}

INLINE uint32_t shifted(MonrobotOperation operation, uint32_t word, unsigned count) {
    switch (operation) {
    case MON_LEFT_DECIMAL: return (uint32_t)(word * POWERS_OF_TEN[count]);
    case MON_RIGHT_DECIMAL: return (uint32_t)(signed_value(word) / POWERS_OF_TEN[count]);
    case MON_LEFT: return word << count;
    case MON_LEFT_ONES: return word << count | (1U << count) >> 1;
    case MON_RIGHT_ONES: return ~(~word >> count);
    case MON_RIGHT_SIGNED: return word & SIGN_BIT ? ~(~word >> count) : word >> count;
    default: return word >> count;
    }
}

// A conditional jump that is not taken still comes out of the control register as the jump that
// would have followed it: Advanced Programming Information, page 7.
static uint32_t recirculated(uint32_t instruction) {
    return (instruction & 0xE000U) == 0x6000U ? JUMP_CODE | monrobot_following(instruction)
                                              : instruction;
}

// The two instructions that wait behind the one being executed.
static uint32_t instruction_register(uint32_t address, uint32_t word, MonrobotTurn turn) {
    uint32_t jump = JUMP_CODE | monrobot_following(address);
    return turn == MON_TURN_LEFT ? word << 16 | jump : jump << 16 | recirculated(word >> 16);
}

void monrobot_pause(Monrobot *monrobot, StopReason reason, const char *message) {
    if (monrobot->restarts_used < monrobot->restarts.count) {
        monrobot->control.address = monrobot->restarts.items[monrobot->restarts_used++];
        monrobot->control.turn = MON_TURN_FETCH;
    } else {
        machine_stop(&monrobot->machine, reason, monrobot->control.address, "%s", message);
    }
}

// Devices are timed in whole sectors, so that the drum's position can be told from the clock.
void monrobot_occupy(Monrobot *monrobot, ReadyAt *ready, unsigned microseconds) {
    uint64_t sectors =
        (microseconds * MICROSECOND + MON_SECTOR_NANOSECONDS / 2) / MON_SECTOR_NANOSECONDS;
    uint64_t waited = monrobot->machine.waited;
    elapsed_occupy(&monrobot->machine, monrobot_nanoseconds(monrobot), ready,
                   sectors * MON_SECTOR_NANOSECONDS);
    monrobot->control.sectors += (monrobot->machine.waited - waited) / MON_SECTOR_NANOSECONDS;
}

static void shift_negative_decimal(Monrobot *monrobot, MonrobotOperation operation,
                                   uint16_t instruction) {
    unsigned count = monrobot_shift_count(instruction);
    uint32_t *a = &monrobot->drum[MON_ACCUMULATOR];
    *a = shifted(operation, *a, count);
    if (count > (operation == MON_LEFT_DECIMAL ? 1 : 0) &&
        monrobot_first_warning(monrobot, MON_WARNED_OF_SHIFT)) {
        machine_warn(&monrobot->machine, monrobot->control.address,
                     "%s shifts a negative number; this gives the true result, which the real "
                     "machine did not",
                     monrobot_number(instruction, 4).text);
    }
}

INLINE void pass_on(MonrobotControl *control) {
    if (control->turn == MON_TURN_LEFT) {
        control->turn = MON_TURN_RIGHT;
    } else if (control->turn == MON_TURN_RIGHT) {
        control->turn = MON_TURN_FETCH;
        control->address = monrobot_following(control->address);
    }
}

INLINE uint32_t instruction_due(const MonrobotControl *control) {
    return control->turn == MON_TURN_LEFT ? control->word >> 16 : control->word & UINT16_MAX;
}

// Whatever may stop the machine, warn, or use a device.
static void execute_rare(Monrobot *monrobot) {
    Machine *machine = &monrobot->machine;
    uint32_t address = monrobot->control.address;
    uint16_t instruction = (uint16_t)instruction_due(&monrobot->control);
    MonrobotOperation operation = (MonrobotOperation)monrobot->operations[instruction];
    switch (operation) {
    case MON_STOP: monrobot_pause(monrobot, STOP_HALT, "halt"); break;
    case MON_DETRACT:
    case MON_DETRACT_FAST:
        machine_stop(machine, STOP_FAULT, address, "detract by a word that is not positive");
        break;
    case MON_LEFT_DECIMAL:
    case MON_RIGHT_DECIMAL: shift_negative_decimal(monrobot, operation, instruction); break;
    case MON_ILLEGAL:
        machine_stop(machine, STOP_FAULT, address,
                     monrobot_decode(instruction) == MON_ILLEGAL
                         ? "illegal instruction %s"
                         : "instruction %s needs the 2,048-word drum (--set large-drum)",
                     monrobot_number(instruction, 4).text);
        break;
    default: monrobot_transfer(monrobot, operation, instruction);
    }
    monrobot->control.sectors += MON_PLAIN_SECTORS;
    pass_on(&monrobot->control);
}

// The word that an instruction addresses, once it has come round to the heads.
INLINE uint32_t *operand(uint32_t *drum, MonrobotControl *control, uint32_t address) {
    if (address >= MON_FAST_REGISTERS) {
        control->sectors += monrobot_latency(control->sectors, address);
    }
    return &drum[address];
}

// This is the work of a jump, the program's or the automatic one, and takes its time.
INLINE void fetch(uint32_t *drum, MonrobotControl *control) {
    control->word = *operand(drum, control, control->address);
    control->sectors += MON_PLAIN_SECTORS;
    control->turn = MON_TURN_LEFT;
}

uint16_t monrobot_next_instruction(const Monrobot *monrobot) {
    const MonrobotControl *control = &monrobot->control;
    return control->turn == MON_TURN_FETCH ? (uint16_t)(monrobot->drum[control->address] >> 16)
                                           : (uint16_t)instruction_due(control);
}

typedef enum { GO_ON, GO_JUMPED, GO_EXCHANGED, GO_RARE } Outcome;

INLINE Outcome jump(MonrobotControl *control, uint32_t address) {
    control->address = address;
    control->turn = MON_TURN_FETCH;
    return GO_JUMPED;
}

// One to FA2 itself exchanges that with the instruction register.
INLINE Outcome jump_mark(uint32_t *drum, MonrobotControl *control, uint32_t address) {
    uint32_t mark = instruction_register(control->address, control->word, control->turn);
    jump(control, address);
    if (address == MON_FA2) {
        fetch(drum, control);
    }
    drum[MON_FA2] = mark;
    return address == MON_FA2 ? GO_EXCHANGED : GO_JUMPED;
}

INLINE Outcome execute_detract(uint32_t *drum, MonrobotControl *control, uint32_t address,
                               unsigned sectors) {
    if (!detract_ends(drum[MON_ACCUMULATOR], drum[address])) {
        return GO_RARE;
    }
    uint32_t divisor = *operand(drum, control, address);
    control->sectors += (uint64_t)detract(drum, divisor) + sectors;
    return GO_ON;
}

INLINE Outcome execute_multiply(uint32_t *drum, MonrobotControl *control, uint32_t address,
                                unsigned sectors) {
    multiply(drum, *operand(drum, control, address));
    control->sectors += sectors;
    return GO_ON;
}

INLINE Outcome execute_shift(uint32_t *drum, MonrobotControl *control, MonrobotOperation operation,
                             uint32_t instruction) {
    unsigned count = monrobot_shift_count((uint16_t)instruction);
    uint32_t *a = &drum[MON_ACCUMULATOR];
    control->sectors += MON_SHIFT_SECTORS + count;
    if (operation == MON_ROTATE || operation == MON_ROTATE_FLAG) {
        drum[MON_FA5] |= operation == MON_ROTATE_FLAG ? SIGN_BIT : 0;
        rotate(drum, count);
    } else if ((operation == MON_LEFT_DECIMAL || operation == MON_RIGHT_DECIMAL) && *a & SIGN_BIT) {
        control->sectors -= MON_PLAIN_SECTORS; // which execute_rare adds
        return GO_RARE;
    } else {
        *a = shifted(operation, *a, count);
    }
    return GO_ON;
}

INLINE Outcome execute(Monrobot *monrobot, MonrobotControl *control) {
    uint32_t instruction = instruction_due(control);
    MonrobotOperation operation = (MonrobotOperation)monrobot->operations[instruction];
    uint32_t *drum = monrobot->drum;
    uint32_t *a = &drum[MON_ACCUMULATOR];
    uint32_t y = instruction & MON_ADDRESS_MASK;
    Outcome outcome = GO_ON;
    switch (operation) {
    case MON_NO_OPERATION: break;
    case MON_LOAD: *a = *operand(drum, control, y); break;
    case MON_STORE: *operand(drum, control, y) = *a; break;
    case MON_ADD: *a += *operand(drum, control, y); break;
    case MON_SUBTRACT: *a -= *operand(drum, control, y); break;
    case MON_EXTRACT: *a &= *operand(drum, control, y); break;
    case MON_MULTIPLY: return execute_multiply(drum, control, y, MON_MULTIPLY_SECTORS);
    case MON_MULTIPLY_FAST: return execute_multiply(drum, control, y, MON_MULTIPLY_SECTORS - 1);
    case MON_DETRACT: return execute_detract(drum, control, y, MON_DETRACT_SECTORS);
    case MON_DETRACT_FAST: return execute_detract(drum, control, y, MON_DETRACT_SECTORS - 1);
    case MON_EXCHANGE: exchange(drum, y); break;
    case MON_CLEAR: *a = 0; break;
    case MON_CLEAR_FA5: drum[MON_FA5] = 0; break;
    case MON_ALL_ONES: *a = UINT32_MAX; break;
    case MON_SWITCH: *a = monrobot->machine.switches >> 1 & y & 0xFFU ? UINT32_MAX : 0; break;
    case MON_JUMP: return jump(control, y);
    case MON_JUMP_MARK: return jump_mark(drum, control, y);
    case MON_JUMP_ZERO: outcome = *a == 0 ? jump(control, y) : GO_ON; break;
    case MON_JUMP_NEGATIVE: outcome = *a & SIGN_BIT ? jump(control, y) : GO_ON; break;
    case MON_LEFT: return execute_shift(drum, control, MON_LEFT, instruction);
    case MON_RIGHT: return execute_shift(drum, control, MON_RIGHT, instruction);
    case MON_LEFT_DECIMAL:
    case MON_RIGHT_DECIMAL:
    case MON_LEFT_ONES:
    case MON_RIGHT_ONES:
    case MON_RIGHT_SIGNED:
    case MON_ROTATE:
    case MON_ROTATE_FLAG: return execute_shift(drum, control, operation, instruction);
    case MON_ILLEGAL:
    case MON_STOP:
    case MON_INPUT:
    case MON_OUTPUT_FA5:
    case MON_OUTPUT_CODE:
    case MON_CARD_READ:
    case MON_CARD_WRITE:
    case MON_CARD_EJECT:
    case MON_OUTPUT_EITHER: return GO_RARE;
    default: __builtin_unreachable();
    }
    control->sectors += outcome == GO_ON ? MON_PLAIN_SECTORS : 0;
    return outcome;
}

static void step(Monrobot *monrobot) {
    MonrobotControl *control = &monrobot->control;
    if (control->turn == MON_TURN_FETCH) {
        fetch(monrobot->drum, control);
    }
    Outcome outcome = execute(monrobot, control);
    if (outcome == GO_ON) {
        pass_on(control);
    } else if (outcome == GO_RARE) {
        execute_rare(monrobot);
    }
}

// The same for whole words, up to a rare instruction; returns what is left of the budget. Each half
// has its own copy of the dispatch, which the host then predicts better.
static uint64_t run_words(Monrobot *monrobot, uint64_t budget) {
    MonrobotControl control = monrobot->control;
    Outcome outcome = GO_ON;
    while (budget >= 2) {
        fetch(monrobot->drum, &control);
        budget--;
        outcome = execute(monrobot, &control);
        if (outcome == GO_ON) {
            pass_on(&control);
            budget--;
            outcome = execute(monrobot, &control);
        }
        if (outcome == GO_ON) {
            pass_on(&control);
        } else if (outcome != GO_JUMPED) {
            break;
        }
    }
    monrobot->control = control;
    if (outcome == GO_RARE) {
        execute_rare(monrobot);
    }
    return budget;
}

void monrobot_run(Machine *machine, uint64_t budget) {
    Monrobot *monrobot = (Monrobot *)machine;
    uint64_t left = budget;
    while (left > 0 && machine_running(machine)) {
        if (monrobot->control.turn == MON_TURN_FETCH && left >= 2) {
            left = run_words(monrobot, left);
        } else {
            step(monrobot);
            left--;
        }
    }
    machine->instructions += budget - left;
    machine->nanoseconds = monrobot_nanoseconds(monrobot);
}
