// The 213-3 interval timer and the 213-4 time-of-day clock, with the orders of
// durgadas311/honeywell. Both run on the machine's elapsed time, so every run is the same.
#include "emu/h200/io/peripherals.h"

enum { STOP_TIMER = 070, START_TIMER = 071, START_TIMER_FOR = 073 };
enum { CLEAR = 074, TEST = 075, CLEAR_TOO = 076, TEST_TOO = 077 };
enum { USUAL_MILLISECONDS = 500, SECONDS_A_DAY = 24 * 60 * 60 };

uint64_t h200_elapsed(const H200 *cpu) {
    return elapsed_at(cpu->peripherals->machine, h200_nanoseconds(cpu));
}

void h200_read_clock(H200Transfer *transfer) {
    uint64_t tenths = h200_elapsed(transfer->cpu) / (100 * MILLISECOND);
    unsigned seconds =
        (unsigned)((transfer->cpu->peripherals->clock.first_second + tenths / 10) % SECONDS_A_DAY);
    char text[sizeof "HH:MM:SS.t"];
    snprintf(text, sizeof text, "%02u:%02u:%02u.%u", seconds / 3600, seconds / 60 % 60,
             seconds % 60, (unsigned)(tenths % 10));
    const PunchCode *code = punch_code_named("h200");
    for (const char *next = text;
         *next &&
         h200_receive(transfer, (uint8_t)character_of_code_point(code, (CodePoint)*next), 1);) {
        next++;
    }
}

bool h200_test_timer(H200 *cpu, H200Controls controls) {
    (void)cpu;
    (void)controls;
    return false;
}
