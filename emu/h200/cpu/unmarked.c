#include "emu/h200/cpu/unmarked.h"

#include <string.h>

#include "emu/h200/cpu/notation.h"

enum {
    LEAST_WIDTH = 2,
    MOST_WIDTH = 4,
    MOST_CONTROLS = 4,
    LONGEST = 1 + 2 * MOST_WIDTH + MOST_CONTROLS
};

typedef struct {
    size_t score;   // of the best reading from here on
    uint8_t length; // of its first instruction; 0 if this character is none
} Reading;

static void consider(Reading *readings, size_t at, size_t count, size_t length, size_t worth) {
    if (length <= count - at && worth + readings[at + length].score > readings[at].score) {
        readings[at] = (Reading){worth + readings[at + length].score, (uint8_t)length};
    }
}

// The full form counts for most, since short ones fit anywhere.
static void read_at(Reading *readings, const uint8_t *characters, size_t at, size_t count,
                    size_t width) {
    const H200Operation *operation = &h200_operations[characters[at] & DATA_BITS];
    readings[at] = (Reading){readings[at + 1].score, 0};
    if (!operation->mnemonic) {
        return;
    }
    bool controls = (operation->traits & HAS_CONTROLS) != 0;
    size_t most = controls ? MOST_CONTROLS : (operation->traits & LAST_IS_VARIANT) != 0;
    for (size_t variants = controls; variants <= most; variants++) {
        size_t length = 1 + operation->addresses * width + variants;
        consider(readings, at, count, length, 3 * length - variants);
    }
    for (size_t addresses = 0; addresses < operation->addresses && !controls; addresses++) {
        consider(readings, at, count, 1 + addresses * width, 1 + 2 * addresses * width);
    }
}

static size_t read_all(Reading *readings, const uint8_t *characters, size_t count, size_t width) {
    for (size_t at = count; at-- > 0;) {
        read_at(readings, characters, at, count, width);
    }
    return readings[0].score;
}

// A long instruction takes in more characters by chance, so each wider reading must do much better.
static unsigned likeliest_width(Reading *readings, const uint8_t *characters, size_t count) {
    unsigned best = LEAST_WIDTH;
    size_t best_score = 0;
    for (unsigned width = LEAST_WIDTH; width <= MOST_WIDTH; width++) {
        size_t score = read_all(readings, characters, count, width);
        if (score > best_score + best_score / 32) {
            best = width;
            best_score = score;
        }
    }
    return best;
}

void h200_describe_unmarked(const uint8_t *characters, size_t count, InstructionSink *take,
                            void *context) {
    Reading *readings = allocate(count + 1, sizeof *readings);
    uint8_t memory[LONGEST + 1];
    H200 *cpu = allocate(1, sizeof *cpu);
    cpu->memory = memory;
    cpu->size = sizeof memory;
    unsigned width = likeliest_width(readings, characters, count);
    cpu->width = width;
    read_all(readings, characters, count, width);
    for (size_t at = 0; at < count;) {
        Instruction instruction = {.length = 1, .operation = NO_OPERATION};
        size_t length = readings[at].length;
        if (length > 0) {
            memcpy(memory, characters + at, length);
            memory[length] = WORD_MARK;
            h200_describe(cpu, 0, &instruction);
        }
        take(context, at, &instruction);
        at += instruction.length;
    }
    free(cpu);
    free(readings);
}
