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

// Intervals that end during one wait make one interrupt.
static void mind_timer(H200 *cpu) {
    H200Clock *clock = &cpu->peripherals->clock;
    uint64_t now = h200_elapsed(cpu);
    if (now >= clock->due) {
        clock->due = now + clock->interval - (now - clock->due) % clock->interval;
        clock->interrupted = true;
        h200_interrupt(cpu, CAUSE_DEVICE);
    }
}

static _Noreturn void start_timer(H200 *cpu, uint64_t milliseconds) {
    H200Clock *clock = &cpu->peripherals->clock;
    clock->interval = (milliseconds > 0 ? milliseconds : 1) * MILLISECOND;
    clock->due = h200_elapsed(cpu) + clock->interval;
    h200_watch_steps(cpu, mind_timer);
}

bool h200_test_timer(H200 *cpu, H200Controls controls) {
    H200Clock *clock = &cpu->peripherals->clock;
    switch (h200_control_at(controls, 0)) {
    case STOP_TIMER: cpu->after_step = NULL; return false;
    case START_TIMER: start_timer(cpu, USUAL_MILLISECONDS);
    case START_TIMER_FOR:
        start_timer(cpu, (uint64_t)h200_control_at(controls, 1) << 12 |
                             (uint64_t)h200_control_at(controls, 2) << 6 |
                             h200_control_at(controls, 3));
    case CLEAR:
    case CLEAR_TOO: clock->interrupted = false; return false;
    case TEST:
    case TEST_TOO: return clock->interrupted;
    default: return false;
    }
}
