// The H-860 disc file (Auerbach, Honeywell 800, "Magnetic Disc File"). The report gives no orders,
// so they are chosen: RF or WF, with the record's area in A and its address word in B. Without B
// the next record is meant, and without A the cabinet only seeks.
#include "emu/device/disc_file.h"
#include "emu/h800/io/peripherals.h"

static uint64_t elapsed_now(const H800 *cpu) {
    return elapsed_at(cpu->peripherals->machine, h800_nanoseconds(cpu));
}

static bool move_record(H800 *cpu, const H800Decoded *instruction, unsigned device, Disk *disk,
                        uint32_t record) {
    bool writing = instruction->operation == H800_OP_WF;
    H800Register *counter = h800_start_transfer(cpu, instruction, device);
    uint64_t now = elapsed_now(cpu);
    h800_occupy_channel(cpu, disc_pass(disk, record, now).ends - now);
    Word words[DISC_RECORD_WORDS];
    bool sound = writing || disc_read(disk, record, words);
    for (size_t i = 0; i < DISC_RECORD_WORDS; i++) {
        if (writing) {
            words[i] = load(cpu, count_off(counter));
        } else {
            h800_set_word(cpu, count_off(counter), words[i]);
        }
    }
    add_cycles(cpu, DISC_RECORD_WORDS);
    return writing && h800_goes_on(cpu) ? disc_write(disk, record, words) : sound;
}

// Returns false for an error.
static bool access_record(H800 *cpu, const H800Decoded *instruction, unsigned device) {
    unsigned unit = h800_drive_of_device(device);
    Disk *disk = disk_at(h800_devices(cpu), unit);
    uint32_t *record = &cpu->peripherals->disc_records[unit];
    if (is_active(instruction->b)) {
        *record = disc_record_number(read_operand(cpu, instruction->b, 0));
    }
    if (*record == DISC_RECORDS) {
        if (disk_first_mistake_at(disk, instruction->address)) {
            machine_warn(cpu->peripherals->machine, instruction->address,
                         "error on disk %c%c: the address is no record from 0 to %d",
                         device_letter(device / CHANNEL_DEVICES), device_letter(device),
                         DISC_RECORDS - 1);
        }
        return false;
    }
    disc_seek(disk, *record, elapsed_now(cpu));
    return !is_active(instruction->a) || move_record(cpu, instruction, device, disk, (*record)++);
}

// As on tape, an error is kept until the next read, or the next write.
void h800_use_disc(H800 *cpu, const H800Decoded *instruction, unsigned device) {
    H800Operation operation = instruction->operation;
    if (operation != H800_OP_RF && operation != H800_OP_WF) {
        h800_control_error(cpu, "%s cannot use device %c%c, which is a disc file",
                           H800_OPERATIONS[operation].mnemonic,
                           device_letter(device / CHANNEL_DEVICES), device_letter(device));
        return;
    }
    TapeState *state = &cpu->peripherals->tapes[h800_drive_of_device(device)];
    bool *error = operation == H800_OP_WF ? &state->write_error : &state->read_error;
    bool only_seeks = !is_active(instruction->a) && is_active(instruction->b);
    if (!only_seeks) {
        h800_occupy_channel(cpu, 0);
    }
    if (*error) {
        *error = false;
        cpu->fixed_start = 1;
        h800_raise_trap(cpu, TRAP_DEVICE_ERROR);
    } else if (only_seeks || is_active(instruction->a)) {
        *error = !access_record(cpu, instruction, device);
    }
}
