// The 436-1 control, for IBM's BCD tape (Auerbach, Honeywell 400, "Tape Control Unit"). Each frame
// is taken for a row of Honeywell tape whose channels 7 and 8 are zero, six to a word.
#include "emu/device/ibm_bcd.h"
#include "emu/h400/cpu/orders.h"
#include "formats/disk/track.h"

// The 729-II: a gap, and 556 frames to the inch at 75 inches a second. In nanoseconds.
static uint64_t time_to_pass(size_t frames) {
    return 10800000 + 24000 * (uint64_t)frames;
}

// The H-400's code is the Series 200's with the punches of the signs exchanged.
static uint8_t exchange_signs(uint8_t character) {
    enum { PLUS = 020, OTHER_PLUS = 037, MINUS = 040, OTHER_MINUS = 057 };
    bool is_sign = character == PLUS || character == OTHER_PLUS || character == MINUS ||
                   character == OTHER_MINUS;
    return is_sign ? character ^ (PLUS ^ OTHER_PLUS) : character;
}

// A short last word is filled with zero rows, or translated blanks. A tape mark is the one frame
// that it really is.
static void store_frames(H400 *cpu, const TapeRecord *record, uint32_t address) {
    bool is_mark = record->kind == TAPE_MARK;
    bool translates = cpu->options.translates_ibm;
    size_t frames = is_mark ? 1 : record->rows;
    for (size_t first = 0; first < frames; first += ROWS_PER_WORD) {
        uint8_t rows[ROWS_PER_WORD];
        memset(rows, translates && !is_mark ? honeywell_of_bcd(BCD_BLANK) : 0, sizeof rows);
        for (size_t i = 0; i < ROWS_PER_WORD && first + i < frames; i++) {
            uint8_t frame = is_mark ? BCD_TAPE_MARK : record_byte(record, first + i) & FRAME_DATA;
            rows[i] = translates ? exchange_signs(honeywell_of_bcd(frame)) : frame;
        }
        h400_store(cpu, address, word_from_rows(rows, drive_layout(cpu->machine.devices)));
        h400_store_field(cpu, H400_TERMINATION, H400_A, address);
        address = h400_following(cpu, address);
    }
}

void h400_read_ibm_record(H400 *cpu, unsigned unit, uint32_t address) {
    TapeRecord record;
    if (!drive_read(cpu->machine.devices, unit, &record)) {
        h400_fault(cpu, "reading past the last record of tape %u", unit);
        return;
    }
    DamageKind damage = drive_damage(cpu->machine.devices, unit).kind;
    if (damage == DAMAGE_FORM) {
        h400_fault(cpu, "tape %u is no seven-track image, and so not for the 436-1", unit);
        return;
    }
    store_frames(cpu, &record, address);
    cpu->waited += time_to_pass(record.rows);
    if (damage != DAMAGE_NONE) {
        h400_call_for_error(cpu, H400_CALL_READ_ERROR, "tape read error");
    }
}

// Even parity cannot record a frame of zeros, so those that end the last word are not sent. That
// lets a program write any length, and a tape mark.
void h400_write_ibm_record(H400 *cpu, unsigned unit, const Word *words, size_t count) {
    uint8_t *frames = record_buffer_prepare(&cpu->record, ROWS_6_BIT, count * ROWS_PER_WORD);
    TapeRecord *record = &cpu->record.record;
    for (size_t i = 0; i < count; i++) {
        word_to_rows(words[i], drive_layout(cpu->machine.devices), frames + i * ROWS_PER_WORD);
    }
    bool translates = cpu->options.translates_ibm;
    bool is_mark =
        count == 1 && frames[0] == BCD_TAPE_MARK && used_length(frames, ROWS_PER_WORD) == 1;
    size_t last_word = (count - 1) * ROWS_PER_WORD;
    for (size_t i = 0; i < record->rows; i++) {
        uint8_t row = frames[i] & FRAME_DATA;
        frames[i] = translates ? bcd_of_honeywell(exchange_signs(row)) : row;
    }
    size_t used = used_length(frames + last_word, ROWS_PER_WORD);
    record->rows = translates ? record->rows : last_word + (used > 0 ? used : 1);
    record->kind = is_mark ? TAPE_MARK : TAPE_DATA;
    bool exact = is_mark || bcd_seal_record(&cpu->record);
    drive_write(cpu->machine.devices, unit, record);
    cpu->waited += time_to_pass(record->rows);
    if (!exact) {
        h400_call_for_error(cpu, H400_CALL_WRITE_ERROR, "BCD tape cannot hold a frame of zeros");
    }
}

// Unlike Honeywell's tape, this has marks, and they count as records.
void h400_backspace_ibm_tape(H400 *cpu, unsigned unit) {
    TapeRecord record;
    if (drive_read_backward(cpu->machine.devices, unit, &record)) {
        cpu->waited += time_to_pass(record.rows);
    }
}
