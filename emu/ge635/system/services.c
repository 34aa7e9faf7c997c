// The supervisor's services. The manual gives only their names and numbers (appendix E); the
// calling sequences are those of a later GCOS.
#include <inttypes.h>

#include "emu/ge635/io/machine.h"

enum {
    TICKS_A_SECOND = 64000,
    TENTHS_OF_MICROSECONDS_A_SECOND = 10000000,
    SNAP_WITHOUT_REGISTERS = 0200000,
    SNAP_COUNT_MASK = 077777,
    SNAP_LINE_WORDS = 4,
};

static void PRINTF_LIKE(2, 3) type(Ge635 *ge, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = format_string_list(format, arguments);
    va_end(arguments);
    console_type_text(ge->machine.devices, text);
    free(text);
}

static void snap_registers(Ge635 *ge) {
    const GeCpu *cpu = &ge->cpu;
    type(ge, "A %012" PRIo64 " Q %012" PRIo64 " E %03o IR %06" PRIo32 "\nX", cpu->registers[GE_A],
         cpu->registers[GE_Q], (unsigned)cpu->exponent & 0377, ge_indicators(cpu));
    for (size_t i = GE_X0; i < GE_A; i++) {
        type(ge, " %06" PRIo32, ge_upper(cpu->registers[i]));
    }
    type(ge, "\n");
}

// Lines that repeat the one before are shown as one star, but the last is always shown.
static void snap(Ge635 *ge) {
    GeWord request = ge_take_argument(ge);
    uint32_t first = ge_upper(request);
    uint32_t count = request & SNAP_COUNT_MASK;
    uint32_t end =
        count == 0 || first + count > ge_memory_bound(ge) ? ge_memory_bound(ge) : first + count;
    type(ge, "SNAP AT %06" PRIo32 "\n", ge->cpu.ic);
    if (!(request & SNAP_WITHOUT_REGISTERS)) {
        snap_registers(ge);
    }
    bool starred = false;
    for (uint32_t at = first; at < end && machine_running(&ge->machine); at += SNAP_LINE_WORDS) {
        const GeWord *words = ge_memory(ge, at);
        if (at > first && at + SNAP_LINE_WORDS < end &&
            memcmp(words, words - SNAP_LINE_WORDS, SNAP_LINE_WORDS * sizeof *words) == 0) {
            if (!starred) {
                type(ge, "*\n");
            }
            starred = true;
            continue;
        }
        starred = false;
        type(ge, "%06" PRIo32, at);
        for (uint32_t i = 0; i < SNAP_LINE_WORDS && at + i < end; i++) {
            type(ge, " %012" PRIo64, words[i]);
        }
        type(ge, "\n");
    }
}

// The 6000, whose times are not published, is taken to run an instruction a microsecond.
static GeWord ticks_since(const Ge635 *ge, uint64_t instructions) {
    GeUint128 elapsed = ge->cpu.model == GE_H6000
                            ? (GeUint128)10 * (ge->machine.instructions - instructions)
                            : ge_elapsed(&ge->cpu);
    return ge_low(elapsed * TICKS_A_SECOND / TENTHS_OF_MICROSECONDS_A_SECOND);
}

GeWord ge_processor_ticks(const Ge635 *ge) {
    return ticks_since(ge, ge->activity_began);
}

static void tell_time(Ge635 *ge) {
    const PropertyList *settings = ge->machine.settings;
    GeWord day = (GeWord)24 * 60 * 60 * TICKS_A_SECOND;
    ge->cpu.registers[GE_A] = ge_word_of_text(ge_date(settings));
    ge->cpu.registers[GE_Q] =
        ((GeWord)ge_time_of_day(settings) * TICKS_A_SECOND + ticks_since(ge, 0)) % day;
}

// Switch N is bit N of the word, counted from the left.
static uint64_t reversed(uint64_t bits) {
    uint64_t result = 0;
    for (unsigned i = 0; i < GE_WORD_BITS; i++) {
        result = result << 1 | (bits >> i & 1);
    }
    return result;
}

GeWord ge_switch_word(const Ge635 *ge) {
    return reversed(ge->machine.switches);
}

void ge_set_switch_word(Ge635 *ge, GeWord word) {
    ge->machine.switches = reversed(word);
}

static void change_switches(Ge635 *ge, bool on) {
    GeWord *q = &ge->cpu.registers[GE_Q];
    *q = on ? ge_switch_word(ge) | *q : ge_switch_word(ge) & ~*q;
    ge_set_switch_word(ge, *q);
}

void ge_serve(Ge635 *ge, uint32_t service) {
    Machine *machine = &ge->machine;
    GeCpu *cpu = &ge->cpu;
    switch (service) {
    case GEINOS: ge_start_io(ge); break;
    case GESYOT: ge_write_sysout(ge); break;
    case GEROAD:
    case GERELC: break; // no transfer is ever outstanding
    case GESNAP: snap(ge); break;
    case GELAPS: cpu->registers[GE_Q] = ge_processor_ticks(ge); break;
    case GETIME: tell_time(ge); break;
    case GESETS:
    case GERETS: change_switches(ge, service == GESETS); break;
    case GEFINI: machine_stop(machine, STOP_EXIT, cpu->ic, "normal end (GEFINI)"); break;
    case GEBORT:
        machine_stop(machine, STOP_FAULT, cpu->ic, "abort (GEBORT) with code %s",
                     ge_file_code_text(cpu->registers[GE_Q]).text);
        break;
    default:
        if (service <= GE_LAST_SERVICE_OF_1964 && ge_service_name(service)) {
            machine_stop(machine, STOP_FAULT, cpu->ic, "MME %s is not simulated",
                         ge_service_name(service));
        } else {
            machine_stop(machine, STOP_FAULT, cpu->ic, "MME %" PRIu32 " is no service of GECOS",
                         service);
        }
    }
}
