// How long things take: Auerbach Standard EDP Reports, Monrobot XI, sections 041, 051 and 071 to
// 091. The processor's times are in sectors, of which the drum has 16.
#ifndef EMU_MONROBOT_ISA_TIMING_H
#define EMU_MONROBOT_ISA_TIMING_H

#include "emu/monrobot/isa/instructions.h"

#define MON_SECTOR_NANOSECONDS UINT64_C(731850) // at 5,124 turns a minute

enum {
    MON_PLAIN_SECTORS = 4,
    MON_MULTIPLY_SECTORS = 36, // the report's 29.2 ms less a share of the automatic jump
    MON_SHIFT_SECTORS = 5,     // and one for each place
    MON_DETRACT_SECTORS = 5,   // and one for each subtraction (chosen)
};

// In microseconds.
enum {
    MON_ROW_TIME = 50000,
    MON_KEY_TIME = 100000,
    MON_RETURN_TIME = 750000, // of the typewriter's carriage, at most
    MON_COLUMN_TIME = 62500,
    MON_SKIPPED_COLUMN_TIME = 12500,
    MON_CARD_FEED_TIME = 250000,
    MON_MAGNETIC_FORWARD_TIME = 56000, // for each of a magnetic card's six sectors
    MON_MAGNETIC_BACK_TIME = 37000,
    MON_MAGNETIC_FEED_TIME = 1500000,
};

// The sectors until a word comes round. An address is a track, a sector, and one of the four words
// that are interleaved there. The fast registers are never waited for.
static inline uint64_t monrobot_latency(uint64_t sectors, uint32_t address) {
    return ((address >> 2) - sectors) & 15U;
}

#endif
