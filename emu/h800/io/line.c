// The 880 line control. Auerbach only names it, as what the H-1400's 480 talks to, so it is chosen
// to send the same blocks. In memory a block is up to 64 words and an end-of-record word.
#include "emu/device/line.h"
#include "emu/h800/io/peripherals.h"

enum { SENDING = 6666667, BLANK = 015 }; // nanoseconds a character; what fills the last word

static void receive_block(H800 *cpu, H800Register *counter) {
    LineBlock block;
    if (!line_receive_block(h800_devices(cpu), 0, LINE_BLOCK_CHARACTERS, &block)) {
        h800_await_input(cpu);
        cpu->awaiting_line |= group_bit(cpu->group);
        return;
    }
    for (size_t first = 0; first < block.count; first += CHARACTERS_PER_WORD) {
        Word word = 0;
        for (size_t i = first; i < first + CHARACTERS_PER_WORD; i++) {
            word = word << 6 | (i < block.count ? block.characters[i] : BLANK);
        }
        h800_set_word(cpu, count_off(counter), word);
        add_cycles(cpu, 1);
    }
    h800_set_word(cpu, count_off(counter), END_OF_RECORD_WORD);
    cpu->peripherals->line_error = block.garbled;
    h800_occupy_channel(cpu, (uint64_t)block.count * SENDING);
}

static void send_block(H800 *cpu, H800Register *counter) {
    LineBlock block = {0};
    for (Word word; (word = load(cpu, count_off(counter))) != END_OF_RECORD_WORD;) {
        if (block.count == LINE_BLOCK_CHARACTERS) {
            h800_control_error(cpu, "no end-of-record word ends the block within 64 words");
            return;
        }
        for (unsigned i = 0; i < CHARACTERS_PER_WORD; i++) {
            block.characters[block.count++] = (uint8_t)word_character(word, i);
        }
        add_cycles(cpu, 1);
    }
    if (h800_goes_on(cpu)) {
        line_send_block(h800_devices(cpu), 0, &block);
        h800_occupy_channel(cpu, (uint64_t)block.count * SENDING);
    }
}

// As on tape, an error is kept until the next read.
void h800_use_line(H800 *cpu, const H800Decoded *instruction, unsigned device) {
    H800Operation operation = instruction->operation;
    if (operation != H800_OP_RF && operation != H800_OP_WF) {
        h800_control_error(cpu, "%s cannot use device GF, which is the line control",
                           H800_OPERATIONS[operation].mnemonic);
    } else if (operation == H800_OP_RF && cpu->peripherals->line_error) {
        cpu->peripherals->line_error = false;
        cpu->fixed_start = 1;
        h800_raise_trap(cpu, TRAP_DEVICE_ERROR);
    } else if (is_active(instruction->a)) {
        (operation == H800_OP_RF ? receive_block
                                 : send_block)(cpu, h800_start_transfer(cpu, instruction, device));
    } else {
        h800_occupy_channel(cpu, 0);
    }
}
