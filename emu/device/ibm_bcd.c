#include "emu/device/ibm_bcd.h"

// clang-format off
static const uint8_t HONEYWELL[FRAME_DATA + 1] = {
    012, 001, 002, 003, 004, 005, 006, 007, 010, 011, 000, 013, 014, 060, 016, 017, // no zone
    015, 061, 062, 063, 064, 065, 066, 067, 070, 071, 072, 073, 074, 075, 076, 077, // 0
    057, 041, 042, 043, 044, 045, 046, 047, 050, 051, 040, 053, 054, 055, 056, 052, // 11
    037, 021, 022, 023, 024, 025, 026, 027, 030, 031, 020, 033, 034, 035, 036, 032, // 12
};
// clang-format on

uint8_t honeywell_of_bcd(uint8_t frame) {
    return HONEYWELL[frame & FRAME_DATA];
}

uint8_t bcd_of_honeywell(uint8_t character) {
    const uint8_t *found = memchr(HONEYWELL, character & FRAME_DATA, sizeof HONEYWELL);
    return (uint8_t)(found - HONEYWELL);
}

bool bcd_seal_record(RecordBuffer *buffer) {
    bool exact = true;
    for (size_t i = 0; i < buffer->record.rows; i++) {
        uint8_t frame = buffer->bytes[i] ? buffer->bytes[i] : BCD_BLANK;
        exact = exact && frame == buffer->bytes[i];
        buffer->bytes[i] = frame | (__builtin_parity(frame) ? FRAME_PARITY : 0);
    }
    buffer->record.form = ROWS_7_TRACK;
    return exact;
}
