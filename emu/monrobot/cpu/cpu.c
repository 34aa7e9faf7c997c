#include "emu/monrobot/cpu/cpu.h"

enum { JUMP_CODE = 0x3000 };

#define SIGN_BIT UINT32_C(0x80000000)

static const int64_t POWERS_OF_TEN[] = {1,      10,      100,      1000,     10000,
                                        100000, 1000000, 10000000, 100000000};

static int64_t signed_value(uint32_t word) {
    return (int64_t)(word ^ SIGN_BIT) - (int64_t)SIGN_BIT;
}

static void multiply(uint32_t *drum, uint32_t factor) {
    uint64_t product = (uint64_t)(signed_value(drum[MON_ACCUMULATOR]) * signed_value(factor));
    drum[MON_ACCUMULATOR] = (uint32_t)(product >> 32);
    drum[MON_FA5] = (uint32_t)product;
    drum[MON_FA4] = factor;
}

// The machine subtracts again and again; false if that would never end.
static bool detract(uint32_t *drum, uint32_t divisor) {
    if (signed_value(divisor) <= 0) {
        return false;
    }
    if (!(drum[MON_ACCUMULATOR] & SIGN_BIT)) {
        drum[MON_FA5] += drum[MON_ACCUMULATOR] / divisor;
        drum[MON_ACCUMULATOR] %= divisor;
    }
    return true;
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

static uint32_t shifted(MonrobotOperation operation, uint32_t word, unsigned count) {
    switch (operation) {
    case MON_LEFT_DECIMAL: return (uint32_t)(word * POWERS_OF_TEN[count]);
    case MON_RIGHT_DECIMAL: return (uint32_t)(signed_value(word) / POWERS_OF_TEN[count]);
    case MON_LEFT: return word << count;
    case MON_LEFT_ONES: return ~(~word << count);
    case MON_RIGHT_ONES: return ~(~word >> count);
    case MON_RIGHT_SIGNED: return word & SIGN_BIT ? ~(~word >> count) : word >> count;
    default: return word >> count;
    }
}

// The two instructions that wait behind the one being executed.
static uint32_t instruction_register(uint32_t address, uint32_t word, MonrobotTurn turn) {
    uint32_t jump = JUMP_CODE | monrobot_following(address);
    return turn == MON_TURN_LEFT ? word << 16 | jump : jump << 16 | word >> 16;
}

void monrobot_pause(Monrobot *monrobot, StopReason reason, const char *message) {
    if (monrobot->restarts_used < monrobot->restarts.count) {
        monrobot->address = monrobot->restarts.items[monrobot->restarts_used++];
        monrobot->turn = MON_TURN_FETCH;
    } else {
        machine_stop(&monrobot->machine, reason, monrobot->address, "%s", message);
    }
}

// Whatever may stop the machine or use a device.
static void execute_rare(Monrobot *monrobot, MonrobotOperation operation, uint16_t instruction) {
    Machine *machine = &monrobot->machine;
    if (operation == MON_STOP) {
        monrobot_pause(monrobot, STOP_HALT, "halt");
    } else if (operation == MON_DETRACT) {
        machine_stop(machine, STOP_FAULT, monrobot->address,
                     "detract by a word that is not positive");
    } else if (operation != MON_ILLEGAL) {
        monrobot_transfer(monrobot, operation, instruction);
    } else {
        machine_stop(machine, STOP_FAULT, monrobot->address,
                     monrobot_decode(instruction) == MON_ILLEGAL
                         ? "illegal instruction %s"
                         : "instruction %s needs the 2,048-word drum (--set large-drum)",
                     monrobot_number(instruction, 4).text);
    }
    if (monrobot->turn == MON_TURN_LEFT) {
        monrobot->turn = MON_TURN_RIGHT;
    } else if (monrobot->turn == MON_TURN_RIGHT) {
        monrobot->turn = MON_TURN_FETCH;
        monrobot->address = monrobot_following(monrobot->address);
    }
}

typedef enum { GO_ON, GO_TO_OPERAND, GO_RARE } Outcome;

static inline Outcome execute(Monrobot *monrobot, MonrobotOperation operation,
                              uint16_t instruction) {
    uint32_t *drum = monrobot->drum;
    uint32_t *a = &drum[MON_ACCUMULATOR];
    uint32_t y = instruction & MON_ADDRESS_MASK;
    switch (operation) {
    case MON_NO_OPERATION: break;
    case MON_LOAD: *a = drum[y]; break;
    case MON_STORE: drum[y] = *a; break;
    case MON_ADD: *a += drum[y]; break;
    case MON_SUBTRACT: *a -= drum[y]; break;
    case MON_EXTRACT: *a &= drum[y]; break;
    case MON_MULTIPLY: multiply(drum, drum[y]); break;
    case MON_DETRACT: return detract(drum, drum[y]) ? GO_ON : GO_RARE;
    case MON_EXCHANGE: exchange(drum, y); break;
    case MON_CLEAR: *a = 0; break;
    case MON_CLEAR_FA5: drum[MON_FA5] = 0; break;
    case MON_ALL_ONES: *a = UINT32_MAX; break;
    case MON_SWITCH: *a = monrobot->machine.switches >> 1 & y & 0xFFU ? UINT32_MAX : 0; break;
    case MON_JUMP:
    case MON_JUMP_MARK: return GO_TO_OPERAND;
    case MON_JUMP_ZERO: return *a == 0 ? GO_TO_OPERAND : GO_ON;
    case MON_JUMP_NEGATIVE: return *a & SIGN_BIT ? GO_TO_OPERAND : GO_ON;
    case MON_LEFT_DECIMAL:
    case MON_RIGHT_DECIMAL:
    case MON_LEFT:
    case MON_RIGHT:
    case MON_LEFT_ONES:
    case MON_RIGHT_ONES:
    case MON_RIGHT_SIGNED: *a = shifted(operation, *a, monrobot_shift_count(instruction)); break;
    case MON_ROTATE: rotate(drum, monrobot_shift_count(instruction)); break;
    default: return GO_RARE;
    }
    return GO_ON;
}

// Runs until the budget is spent or a rare instruction has been executed; returns what is left.
static uint64_t run_stretch(Monrobot *monrobot, uint64_t budget) {
    uint32_t address = monrobot->address;
    uint32_t word = monrobot->word;
    MonrobotTurn turn = monrobot->turn;
    MonrobotOperation operation = MON_ILLEGAL;
    uint16_t instruction = 0;
    Outcome outcome = GO_ON;
    for (; budget > 0 && outcome != GO_RARE; budget--) {
        if (turn == MON_TURN_FETCH) {
            word = monrobot->drum[address];
            turn = MON_TURN_LEFT;
        }
        instruction = (uint16_t)(turn == MON_TURN_LEFT ? word >> 16 : word);
        operation = (MonrobotOperation)monrobot->operations[instruction];
        outcome = execute(monrobot, operation, instruction);
        if (outcome == GO_TO_OPERAND) {
            if (operation == MON_JUMP_MARK) {
                monrobot->drum[MON_FA2] = instruction_register(address, word, turn);
            }
            address = instruction & MON_ADDRESS_MASK;
            turn = MON_TURN_FETCH;
        } else if (outcome == GO_ON) {
            address = turn == MON_TURN_LEFT ? address : monrobot_following(address);
            turn = turn == MON_TURN_LEFT ? MON_TURN_RIGHT : MON_TURN_FETCH;
        }
    }
    monrobot->address = address;
    monrobot->word = word;
    monrobot->turn = turn;
    if (outcome == GO_RARE) {
        execute_rare(monrobot, operation, instruction);
    }
    return budget;
}

void monrobot_run(Machine *machine, uint64_t budget) {
    uint64_t left = budget;
    while (left > 0 && machine_running(machine)) {
        left = run_stretch((Monrobot *)machine, left);
    }
    machine->instructions += budget - left;
}
