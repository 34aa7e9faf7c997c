// RDP, WRP, CPI, CPO and LDA, with paper tape and the 480 line control. Auerbach, Honeywell 400 and
// 1400, on the 409 reader, the 410 punch and the 480.
#include "emu/h400/io/channels.h"

#include "emu/device/disk.h"
#include "emu/device/line.h"
#include "emu/h400/isa/logic.h"

enum { READING = 1000000, PUNCHING = 9090000, SENDING = 6666667 }; // nanoseconds a frame
enum { CALLED_INPUTS = 3, CALLED_OUTPUTS = 2, BUFFER_OF_480 = 150 };

// Steps to the next frame, and returns where this one lies in its word.
static unsigned pass_frame(H400Frames *frames) {
    unsigned shift = WORD_BITS - H400_FIELD_BITS * (frames->moved++ % FRAMES_A_WORD + 1);
    frames->address = shift == 0 ? h400_following(frames->cpu, frames->address) : frames->address;
    h400_spend(frames->cpu, 2);
    return shift;
}

unsigned h400_take_frame(H400Frames *frames) {
    Word word = frames->cpu->memory[frames->address];
    return (unsigned)(word >> pass_frame(frames)) & H400_FIELD_MASK;
}

void h400_put_frame(H400Frames *frames, unsigned frame) {
    uint32_t address = frames->address;
    unsigned shift = pass_frame(frames);
    h400_store(frames->cpu, address,
               word_substituted(frames->cpu->memory[address], (Word)frame << shift,
                                (Word)H400_FIELD_MASK << shift));
}

H400Location h400_channel_call(unsigned channel, bool input) {
    if (channel > (input ? CALLED_INPUTS : CALLED_OUTPUTS)) {
        return 0;
    }
    return (input ? H400_CALL_INPUT_DONE : H400_CALL_OUTPUT_DONE) + 2 * (channel - 1);
}

// The error's location comes just before the completion's.
void h400_channel_error(const H400Frames *frames, const char *condition) {
    H400Location done = h400_channel_call(frames->channel, frames->input);
    if (done) {
        h400_call_for_error(frames->cpu, done - 1, condition);
    } else {
        h400_fault(frames->cpu, "%s on channel %u, which has no location to call", condition,
                   frames->channel);
    }
}

static void move_paper_tape(H400Frames *frames) {
    H400 *cpu = frames->cpu;
    while (frames->moved < frames->frames && machine_running(&cpu->machine)) {
        uint8_t row;
        if (!frames->input) {
            paper_tape_punch(cpu->machine.devices, frames->channel,
                             (uint8_t)h400_take_frame(frames));
        } else if (paper_tape_read(cpu->machine.devices, frames->channel, &row)) {
            h400_put_frame(frames, row);
        } else {
            pass_frame(frames);
            machine_stop(&cpu->machine, STOP_EMPTY, cpu->current,
                         "no paper tape left on input channel %u", frames->channel);
        }
        cpu->waited += frames->input ? READING : PUNCHING;
    }
}

// The H-400 leaves the line's code to the program; the H-1400's control translates it.
static bool receive_block(H400Frames *frames) {
    Devices *devices = frames->cpu->machine.devices;
    LineBlock block = {0};
    if (!line_has_data(devices, frames->channel)) {
        return false;
    }
    if (frames->cpu->model->is_1400) {
        line_receive_block(devices, frames->channel, frames->frames, &block);
    } else {
        while (block.count < frames->frames &&
               line_receive(devices, frames->channel, &block.characters[block.count])) {
            block.count++;
        }
    }
    while (frames->moved < frames->frames) {
        h400_put_frame(frames, block.characters[frames->moved]); // zeros after a short block
    }
    if (block.garbled) {
        h400_channel_error(frames, "line error");
    }
    return true;
}

static void send_block(H400Frames *frames) {
    Devices *devices = frames->cpu->machine.devices;
    bool translates = frames->cpu->model->is_1400;
    LineBlock block = {0};
    while (block.count < frames->frames) {
        uint8_t frame = (uint8_t)h400_take_frame(frames);
        block.characters[block.count++] = frame % CODE_CHARACTERS;
        if (!translates) {
            line_send(devices, frames->channel, frame);
        }
    }
    if (translates) {
        line_send_block(devices, frames->channel, &block);
    }
}

static void move_block(H400Frames *frames) {
    H400 *cpu = frames->cpu;
    if (!cpu->model->is_1400 && frames->frames > BUFFER_OF_480) {
        h400_fault(cpu, "the line control holds %d characters, not %u", BUFFER_OF_480,
                   frames->frames);
    } else if (!frames->input) {
        send_block(frames);
    } else if (!receive_block(frames)) {
        machine_stop(&cpu->machine, STOP_EMPTY, cpu->current, "nothing more arrives on line %u",
                     frames->channel);
    }
    cpu->waited += (uint64_t)frames->moved * SENDING;
}

static void transfer(H400Frames *frames) {
    Devices *devices = frames->cpu->machine.devices;
    if (disk_is_attached(devices, frames->channel)) {
        h400_move_record(frames);
        return;
    }
    (line_is_attached(devices, frames->channel) ? move_block : move_paper_tape)(frames);
    H400Location done = h400_channel_call(frames->channel, frames->input);
    if (done) {
        h400_call_when_done(frames->cpu, done);
    }
}

void h400_channel_order(H400 *cpu, const H400Order *order) {
    enum { FURTHER_CHANNELS_OF_1400 = 2 };
    Devices *devices = cpu->machine.devices;
    H400Operation operation = order->operation;
    bool input = operation == H400_RDP || operation == H400_CPI;
    unsigned channel = order->b >> H400_CHANNEL_COUNT_BITS;
    unsigned channels = (input ? CALLED_INPUTS : CALLED_OUTPUTS) +
                        (cpu->model->is_1400 ? FURTHER_CHANNELS_OF_1400 : 0);
    if (channel < 1 || channel > channels) {
        h400_fault(cpu, "there is no %s channel %u", input ? "input" : "output", channel);
    } else if (operation == H400_RDP || operation == H400_WRP) {
        unsigned count = (order->b + MOST_FRAMES - 1) % MOST_FRAMES + 1;
        transfer(&(H400Frames){cpu, channel, input, order->a, count, 0});
    } else if (operation != H400_LDA) {
        return; // CPI and CPO start and stop devices, which here are always ready
    } else if (line_is_attached(devices, channel) || paper_tape_is_attached(devices, channel)) {
        h400_fault(cpu, "LDA finds no disc file on output channel %u, which has another device",
                   channel);
    } else {
        h400_locate_record(cpu, channel, cpu->memory[order->a]);
    }
}

bool h400_check_channels(const H400 *cpu) {
    const Devices *devices = cpu->machine.devices;
    for (unsigned channel = 1; channel < H400_CHANNELS; channel++) {
        if (disk_is_attached(devices, channel) + line_is_attached(devices, channel) +
                paper_tape_is_attached(devices, channel) >
            1) {
            diag_trouble(cpu->machine.diag, NOWHERE,
                         "channel %u can have only one of a disc, a line and paper tape", channel);
            return false;
        }
    }
    return true;
}
