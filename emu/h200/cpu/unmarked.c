#include "emu/h200/cpu/unmarked.h"

#include <string.h>

#include "emu/h200/cpu/notation.h"

enum {
    LEAST_WIDTH = 2,
    MOST_WIDTH = 4,
    MOST_CONTROLS = 4,
    LONGEST = 1 + 2 * MOST_WIDTH + MOST_CONTROLS
};

// The best reading from some character on, in some addressing mode.
typedef struct {
    size_t score;
    uint8_t length; // of its first instruction; 0 if this character is none
    uint8_t width;  // of addresses after that
} Reading;

typedef Reading Readings[MOST_WIDTH + 1];

static void consider(Readings *here, size_t left, unsigned width, Reading reading) {
    if (reading.length <= left) {
        reading.score += here[reading.length][reading.width].score;
        here[0][width] = reading.score > here[0][width].score ? reading : here[0][width];
    }
}

// An instruction scores by its operation code, and by each address that is in low memory, where
// most programs lie. One with neither address would fit anywhere, and is not tried.
static size_t worth(const uint8_t *text, size_t addresses, unsigned width) {
    size_t score = 2 + addresses * width;
    for (size_t i = 0; i < addresses && width > LEAST_WIDTH; i++) {
        score += text[1 + i * width] == 0 ? width : 0;
    }
    return score;
}

static void read_at(Readings *here, const uint8_t *text, size_t left, unsigned width) {
    const H200Operation *operation = &h200_operations[text[0] & DATA_BITS];
    here[0][width] = (Reading){here[1][width].score, 0, (uint8_t)width};
    if (!operation->mnemonic || (text[0] & DATA_BITS) == OP_NOP) {
        consider(here, operation->mnemonic ? left : 0, width, (Reading){1, 1, (uint8_t)width});
        return;
    }
    bool controls = (operation->traits & HAS_CONTROLS) != 0;
    size_t most = controls ? MOST_CONTROLS : (operation->traits & LAST_IS_VARIANT) != 0;
    size_t fewest = operation->traits & A_SERVES_AS_B ? 1 : operation->addresses;
    for (size_t addresses = fewest; addresses <= operation->addresses; addresses++) {
        for (size_t variants = controls; variants <= most; variants++) {
            size_t length = 1 + addresses * width + variants;
            if (length <= left) {
                bool changes_mode = (text[0] & DATA_BITS) == OP_CAM && variants > 0;
                consider(
                    here, left, width,
                    (Reading){worth(text, addresses, width) + variants, (uint8_t)length,
                              (uint8_t)(changes_mode ? h200_width_of_variant(text[1]) : width)});
            }
        }
    }
}

void h200_describe_unmarked(const uint8_t *characters, size_t count, InstructionSink *take,
                            void *context) {
    Readings *readings = allocate(count + 1, sizeof *readings);
    for (size_t at = count; at-- > 0;) {
        for (unsigned width = LEAST_WIDTH; width <= MOST_WIDTH; width++) {
            read_at(&readings[at], characters + at, count - at, width);
        }
    }
    uint8_t memory[LONGEST + 1];
    H200 *cpu = allocate(1, sizeof *cpu);
    cpu->memory = memory;
    cpu->size = sizeof memory;
    cpu->width = LEAST_WIDTH;
    for (unsigned width = LEAST_WIDTH; width <= MOST_WIDTH; width++) {
        cpu->width = readings[0][width].score > readings[0][cpu->width].score ? width : cpu->width;
    }
    for (size_t at = 0; at < count;) {
        Instruction instruction = {.length = 1, .operation = NO_OPERATION};
        Reading reading = readings[at][cpu->width];
        if (reading.length > 0) {
            memcpy(memory, characters + at, reading.length);
            memory[reading.length] = WORD_MARK;
            h200_describe(cpu, 0, &instruction);
        }
        take(context, at, &instruction);
        at += instruction.length;
        cpu->width = reading.width;
    }
    free(cpu);
    free(readings);
}
