// PDT and PCB: the read-write channels, and the way to each control.
#include "emu/h200/io/peripherals.h"

#include "emu/h200/isa/actions.h"

enum {
    COUNTER_OF_CHANNEL = 027,
    BOOT_CHANNEL = 011,
    BOOT_TAPE_ORDER = 060,
    BOOT_DISK_ORDER = 020,
    TEST_BUSY = 010,
    TEST_HOPPER_EMPTY = 043,
    FORBID_INTERRUPTS = 070,
    ALLOW_INTERRUPTS = 071,
    CLEAR_INTERRUPT = 074,
    TEST_INTERRUPT = 075,
};

// A channel's counter is as wide as memory, whatever the addressing mode.
static uint32_t next_position(const H200Transfer *transfer) {
    H200 *cpu = transfer->cpu;
    uint32_t address = transfer->start + transfer->moved;
    if (address >= cpu->size || address + cpu->relocation >= cpu->size) {
        h200_stop(cpu, H200_FAULT, "no record mark ends the area at %o (decimal %u) within memory",
                  transfer->start, transfer->start);
    }
    return address;
}

bool h200_send(H200Transfer *transfer, uint8_t *character) {
    uint8_t position = h200_fetch(transfer->cpu, next_position(transfer), 0);
    *character = position & DATA_BITS;
    transfer->moved += position < RECORD_MARK;
    return position < RECORD_MARK;
}

bool h200_receive(H200Transfer *transfer, uint8_t character, int32_t direction) {
    uint32_t address = next_position(transfer);
    h200_store(transfer->cpu, address, 0, character, transfer->clears_marks ? ALL_BITS : DATA_BITS);
    transfer->moved += direction;
    return h200_fetch(transfer->cpu, address, 0) < RECORD_MARK;
}

static void notice_failure(H200 *cpu) {
    if (!machine_running(cpu->peripherals->machine)) {
        h200_stop(cpu, H200_DEVICE_FAILED, "a device failed");
    }
}

void h200_starve(H200 *cpu, const char *why) {
    notice_failure(cpu);
    cpu->sr = cpu->at;
    h200_stop(cpu, H200_STARVED, "%s", why);
}

static bool is_tape(const H200 *cpu, uint8_t device) {
    unsigned trunk = device & ~DEVICE_INPUT;
    return trunk == TRUNK_TAPE || trunk == cpu->peripherals->wide_trunk;
}

static bool is_disk(const H200 *cpu, uint8_t device) {
    unsigned trunk = device & ~DEVICE_INPUT;
    return !is_tape(cpu, device) && (trunk == TRUNK_DISK || trunk == TRUNK_MASS_MEMORY);
}

// A disk control has one interrupt for both directions.
static uint64_t interrupt_bit(const H200 *cpu, uint8_t device) {
    return UINT64_C(1) << (is_disk(cpu, device) ? device & ~DEVICE_INPUT : device);
}

static void use_device(H200Transfer *transfer) {
    if (is_tape(transfer->cpu, transfer->device)) {
        h200_move_tape(transfer);
        return;
    }
    if (is_disk(transfer->cpu, transfer->device)) {
        h200_use_disk(transfer);
        return;
    }
    switch (transfer->device) {
    case TRUNK_DRUM | DEVICE_INPUT:
    case TRUNK_DRUM: h200_use_drum(transfer); break;
    case TRUNK_PAPER_TAPE | DEVICE_INPUT: h200_read_paper_tape(transfer); break;
    case TRUNK_PAPER_TAPE: h200_punch_paper_tape(transfer); break;
    case TRUNK_LINE | DEVICE_INPUT: h200_receive_message(transfer); break;
    case TRUNK_LINE: h200_send_message(transfer); break;
    case TRUNK_CLOCK | DEVICE_INPUT: h200_read_clock(transfer); break;
    case TRUNK_CARDS | DEVICE_INPUT: h200_read_card(transfer); break;
    case TRUNK_CARDS: h200_punch_card(transfer); break;
    case TRUNK_PRINTER: h200_print(transfer); break;
    case TRUNK_CONSOLE | DEVICE_INPUT: h200_read_keys(transfer); break;
    case TRUNK_CONSOLE: h200_type(transfer); break;
    default: h200_stop(transfer->cpu, H200_FAULT, "no device has address %02o", transfer->device);
    }
}

static void carry_out(H200Transfer *transfer, uint8_t channel) {
    H200 *cpu = transfer->cpu;
    use_device(transfer);
    notice_failure(cpu);
    unsigned counter = channel & COUNTER_OF_CHANNEL;
    cpu->registers[counter] = transfer->start + transfer->moved;
    cpu->registers[counter + REGISTER_STARTING_COUNTER] = transfer->start;
    h200_occupy(transfer, counter);
    h200_steal_cycles(cpu, (uint32_t)abs(transfer->moved));
}

// Takes C1, any sector prefix and C2 from the controls, and returns C2.
static uint8_t take_device(H200Controls *controls) {
    bool prefixed = controls->count > 2 && h200_control_at(*controls, 1) >> 3 == 1;
    uint32_t taken = prefixed ? 3 : 2;
    uint8_t device = h200_control_at(*controls, taken - 1);
    *controls = (H200Controls){controls->positions + taken, controls->count - taken};
    return device;
}

void h200_transfer(H200 *cpu, const H200Instruction *instruction) {
    H200Controls controls = h200_controls(cpu, instruction, 2);
    uint8_t channel = h200_control_at(controls, 0);
    uint8_t device = take_device(&controls);
    carry_out(&(H200Transfer){cpu, cpu->aar, 0, device, controls, false, 0, 0}, channel);
    H200Peripherals *peripherals = cpu->peripherals;
    if (peripherals->interrupts_allowed & interrupt_bit(cpu, device)) {
        peripherals->interrupts_raised |= interrupt_bit(cpu, device);
        h200_interrupt(cpu, CAUSE_DEVICE);
    }
}

bool h200_bootstrap(H200 *cpu, uint8_t device, uint32_t address) {
    static const uint8_t ORDERS[] = {BOOT_TAPE_ORDER, BOOT_DISK_ORDER};
    cpu->at = cpu->sr = cpu->aar = cpu->bar = address;
    cpu->after_step = NULL;
    cpu->peripherals->packs = (DiskControl){0};
    if (is_disk(cpu, device)) {
        disk_seek(disk_at(cpu->peripherals->machine->devices, 0), 0, h200_elapsed(cpu));
    }
    if (setjmp(cpu->escape)) {
        return false;
    }
    carry_out(
        &(H200Transfer){cpu, address, 0, device, {&ORDERS[is_disk(cpu, device)], 1}, true, 0, 0},
        BOOT_CHANNEL);
    return true;
}

// An order that a control does not know is ignored.
static bool obey(H200 *cpu, uint8_t device, uint8_t order) {
    H200Peripherals *peripherals = cpu->peripherals;
    uint64_t bit = interrupt_bit(cpu, device);
    switch (order) {
    case FORBID_INTERRUPTS: peripherals->interrupts_allowed &= ~bit; return false;
    case ALLOW_INTERRUPTS: peripherals->interrupts_allowed |= bit; return false;
    case CLEAR_INTERRUPT: peripherals->interrupts_raised &= ~bit; return false;
    case TEST_INTERRUPT: return peripherals->interrupts_raised & bit;
    case TEST_BUSY: h200_await_control(cpu, device); break;
    default: break;
    }
    if (is_tape(cpu, device)) {
        return h200_test_tape(cpu, device, order);
    }
    switch (device) {
    case TRUNK_CARDS | DEVICE_INPUT:
        if (order == TEST_HOPPER_EMPTY) {
            bool empty = reader_is_empty(peripherals->machine->devices);
            notice_failure(cpu);
            return empty;
        }
        return h200_test_cards(&peripherals->reader, order);
    case TRUNK_CARDS: return h200_test_cards(&peripherals->punch, order);
    case TRUNK_PRINTER: return h200_test_printer(peripherals, order);
    case TRUNK_PAPER_TAPE | DEVICE_INPUT: return h200_test_paper_reader(peripherals, order);
    case TRUNK_PAPER_TAPE: return h200_test_rows(&peripherals->paper_punch, order);
    case TRUNK_DRUM | DEVICE_INPUT:
    case TRUNK_DRUM: return h200_test_drum(peripherals, order);
    case TRUNK_LINE | DEVICE_INPUT:
    case TRUNK_LINE: return h200_test_line(peripherals, order);
    default: return false;
    }
}

// A disk or the timer takes one order and its parameters, and any other control a string of orders.
static bool obey_all(H200 *cpu, uint8_t device, H200Controls controls) {
    if (controls.count > 0 && is_disk(cpu, device)) {
        return obey(cpu, device, h200_control_at(controls, 0)) ||
               h200_test_disk(cpu, device, controls);
    }
    if ((device & ~DEVICE_INPUT) == TRUNK_CLOCK && !is_tape(cpu, device)) {
        return h200_test_timer(cpu, controls);
    }
    bool branch = false;
    for (uint32_t i = 0; i < controls.count; i++) {
        branch |= obey(cpu, device, h200_control_at(controls, i));
    }
    return branch;
}

void h200_control(H200 *cpu, const H200Instruction *instruction) {
    H200Controls controls = h200_controls(cpu, instruction, 0);
    uint8_t channel = h200_control_at(controls, 0);
    if (channel != 0) {
        h200_await(cpu, cpu->peripherals->channels_ready[channel & COUNTER_OF_CHANNEL]);
    }
    if (controls.count < 2) {
        return; // it asks only whether a channel is busy
    }
    uint8_t device = take_device(&controls);
    if (obey_all(cpu, device, controls)) {
        h200_take_branch(cpu);
    }
}
