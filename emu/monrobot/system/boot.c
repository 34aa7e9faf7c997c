// The machine has no load key. Its operator keyed in a bootstrap, which read the loader from tape,
// which read programs. This stands in for either, by the kind of tape that is on device 2.
#include <inttypes.h>

#include "emu/monrobot/io/peripherals.h"
#include "emu/monrobot/system/loader.h"

enum {
    BOOT_DEVICE = 1, // from 0
    START_CODE = 0xBF,
    END_CODE = 0xA0,
    LAST_DIGIT = 15,
    DIGITS_IN_A_WORD = 8,
    LOADER_FIRST_WORD = 0x3E6,
    LOADER_ENTRY = 0x3F0,
};

typedef struct {
    Monrobot *monrobot;
    uint64_t rows;
    unsigned code; // of the last
    uint32_t address;
} Loading;

static bool refuse(const Loading *loading, const char *what) {
    Machine *machine = &loading->monrobot->machine;
    if (machine_running(machine)) {
        diag_finding(machine->diag, NOWHERE, "the boot tape, row %" PRIu64 ": %s", loading->rows,
                     what);
    }
    return false;
}

// A leader may have anything in it, such as legible holes.
static bool read_leader_row(Loading *loading, bool *sound) {
    MonrobotCharacter character = {0};
    bool present = monrobot_read_row(loading->monrobot, BOOT_DEVICE, &character);
    loading->rows += present;
    loading->code = character.code;
    *sound = present && !character.even_parity;
    return present;
}

static bool read_row(Loading *loading) {
    bool sound = false;
    if (!read_leader_row(loading, &sound)) {
        return refuse(loading, "the tape ends before the program does");
    }
    return sound || refuse(loading, "the row has even parity");
}

static bool store(Loading *loading, uint32_t word) {
    if (!monrobot_on_drum(loading->monrobot, loading->address)) {
        return refuse(loading, monrobot_is_address(loading->address)
                                   ? "the word needs the 2,048-word drum (--set large-drum)"
                                   : "the word's address is not on the drum");
    }
    loading->monrobot->drum[loading->address] = word;
    return true;
}

// Adds rows to a number, each behind a shift of so many places. It stops early at the end code.
static bool read_number(Loading *loading, const char *shifts, uint32_t *number) {
    *number = 0;
    for (const char *shift = shifts; *shift; shift++) {
        if (!read_row(loading)) {
            return false;
        }
        if (loading->code == END_CODE && shift == shifts) {
            return true;
        }
        if (loading->code & MON_END_OF_LINE) {
            return refuse(loading, "a row with channel 8 comes within a word");
        }
        *number = (*number << (*shift - '0')) + loading->code;
    }
    return true;
}

// Behind the start code come an address in two rows, words in six, and the end code.
static bool load_program_tape(Loading *loading, uint32_t *first) {
    if (!read_number(loading, "66", &loading->address)) {
        return false;
    }
    *first = loading->address;
    for (uint32_t word = 0; loading->code != END_CODE; loading->address++) {
        if (!read_number(loading, "664664", &word)) {
            return false;
        }
        if (loading->code == END_CODE && loading->address > *first) {
            return true;
        }
        if (loading->code != END_CODE && !store(loading, word)) {
            return false;
        }
    }
    return refuse(loading, "the program has no words");
}

static bool read_digits(Loading *loading, uint32_t *word) {
    for (unsigned i = 0; i < DIGITS_IN_A_WORD; i++) {
        if (!read_row(loading)) {
            return false;
        }
        if (loading->code > LAST_DIGIT) {
            return refuse(loading, "expected one of a word's eight digits");
        }
        *word = *word << 4 | loading->code;
    }
    return true;
}

// Words of eight digits, parted by a carriage return and the step to the next address. The first
// word and its carriage return have been read.
static bool load_bootstrap_tape(Loading *loading, uint32_t word) {
    bool sound = true;
    while (store(loading, word)) {
        if (!sound || loading->code != MON_END_OF_LINE) {
            return loading->code == 0 || refuse(loading, "expected a carriage return");
        }
        if (!read_row(loading)) {
            return false;
        }
        loading->address += loading->code;
        if (!read_digits(loading, &word)) {
            return false;
        }
        if (loading->address == MON_BAND_MASK) {
            return store(loading, word);
        }
        read_leader_row(loading, &sound);
    }
    return false;
}

static bool load_tape(Loading *loading, Boot boot, uint32_t *entry) {
    uint32_t word = 0;
    uint64_t digits = 0;
    bool only_digits = true;
    for (bool sound = false; read_leader_row(loading, &sound);) {
        if (sound && loading->code == START_CODE) {
            bool loaded = load_program_tape(loading, entry);
            *entry = boot.has_address ? boot.address : *entry;
            return loaded;
        }
        if (sound && loading->code == MON_END_OF_LINE && only_digits &&
            digits >= DIGITS_IN_A_WORD) {
            loading->address = boot.has_address ? boot.address : LOADER_FIRST_WORD;
            *entry = boot.has_address ? boot.address : LOADER_ENTRY;
            return load_bootstrap_tape(loading, word);
        }
        bool unpunched = !sound && loading->code == 0;
        only_digits = only_digits && (unpunched || (sound && loading->code <= LAST_DIGIT));
        digits = unpunched ? 0 : digits + 1;
        word = word << 4 | loading->code;
    }
    return refuse(loading, "the tape ends without a start code (TX) or a line of eight digits");
}

bool monrobot_boot(Machine *machine, Boot boot) {
    Monrobot *monrobot = (Monrobot *)machine;
    if (boot.medium != BOOT_PAPER_TAPE ||
        !paper_tape_is_attached(machine->devices, BOOT_DEVICE + 1) ||
        monrobot->buffers[BOOT_DEVICE].five_track) {
        diag_trouble(machine->diag, NOWHERE,
                     "the monrobot boots only from eight-track paper tape, on device 2");
        return false;
    }
    Loading loading = {.monrobot = monrobot};
    uint32_t entry = 0;
    if (!load_tape(&loading, boot, &entry)) {
        return false;
    }
    monrobot_set_next_address(machine, entry);
    return machine_running(machine);
}
