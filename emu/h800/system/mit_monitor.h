// A stand-in for the monitor of MIT's 1800, which is lost. Every convention is inferred from the
// calls that YUL makes; docs/h800.md lists them. Its entries are the 256 words from X7 on. Each
// holds an unassigned command code, so that a whole service is one instruction and groups cannot
// get in each other's way.
#ifndef EMU_H800_SYSTEM_MIT_MONITOR_H
#define EMU_H800_SYSTEM_MIT_MONITOR_H

#include "emu/h800/system/system.h"

#define MIT_CALL UINT64_C(0x602E00000000) // with the entry's number

enum {
    MIT_FIRST_WORD = 192,
    MIT_SAVED_CARD = MIT_FIRST_WORD,
    MIT_LOG_BLOCK = 208,
    MIT_ENTRIES = 256,
    MIT_END = 512,
    MIT_UNITS = 8,
    MIT_DRIVES = 32,
    MIT_CARD_WORDS = 10,
};

typedef struct {
    bool known;  // it has been claimed once
    bool worker; // else a library, which is found by its name
    Word name;
} MitReel;

typedef struct MitMonitor {
    const Segment *first;
    H800Register base; // of the segment that was loaded last
    unsigned main_group;
    unsigned asleep, woken; // sets of groups; the woken do not fall asleep at their next try
    unsigned turns_waited;  // by a load
    Word date;

    Word card[MIT_CARD_WORDS]; // read ahead
    bool has_card, cards_ended;

    uint8_t drive[MIT_UNITS]; // of each logical unit; 0 unless it is claimed
    MitReel reels[MIT_DRIVES];
} MitMonitor;

// Reads the settings, and leaves system->mit NULL unless they ask for the monitor.
bool mit_create(H800System *system);

// After the first segment has been loaded.
bool mit_begin(H800System *system, const Segment *first, bool start_given);

// False if there is no monitor.
bool mit_serve(H800 *cpu, unsigned entry);

// A service. It finds its parameters and its way back in the registers of the calling group.
typedef void MitService(H800 *cpu, MitMonitor *mit);

// The three ways back: from a jump in sequence, from one in cosequence, and from a simulator
// instruction. Each passes over `skip` words.
void mit_return_by_history(H800 *cpu, unsigned skip);
void mit_return_to_sequence(H800 *cpu, unsigned skip);
void mit_return_from_simulator(H800 *cpu, unsigned skip);

// The word so many after where a register points.
static inline unsigned mit_location(const H800 *cpu, unsigned number, unsigned offset) {
    return location_in(stepped(cpu->own[number], offset));
}

// mit_text.c
Word mit_word_of_text(const char *text);
bool mit_take_call_card(H800 *cpu, MitMonitor *mit, bool first_job); // false if no job is left
MitService mit_peek, mit_read, mit_print, mit_type, mit_split_sentence, mit_to_decimal;

// mit_tapes.c
MitService mit_tape, mit_release, mit_claim, mit_is_claimed, mit_write_ends, mit_label;

#endif
