#include "formats/tape/damage.h"

#include "formats/tape/label.h"
#include "formats/tape/row_sums.h"

enum {
    CHANNEL_8 = 0x80,
    CLEAN_POSITIONS_NEEDED = 6, // 48 check bits that hold
    CLEAN_CHANNELS_NEEDED = 6,  // 72
};

static bool has_suspect_row(const TapeRecord *record) {
    return record->form == ROWS_9_BIT && sum_rows(record).suspect;
}

Damage wide_record_damage(const TapeRecord *record, RowLayout layout) {
    if (record->kind != TAPE_DATA) {
        return (Damage){DAMAGE_NONE, NULL};
    }
    if (record->form != ROWS_9_BIT && record->form != ROWS_8_BIT) {
        return (Damage){DAMAGE_FORM, "seven-track frames, which this drive cannot read"};
    }
    const char *fault = record_fault(record, layout);
    if (!fault) {
        return (Damage){DAMAGE_NONE, NULL};
    }
    bool read_error = record->flagged || record->rows == 0 || record->rows % ROWS_PER_WORD != 0 ||
                      has_suspect_row(record);
    return (Damage){read_error ? DAMAGE_READ_ERROR : DAMAGE_ORTHOWORDS, fault};
}

static unsigned channels_used(const TapeRecord *record) {
    unsigned channels = 0;
    for (size_t i = 0; i < record->rows; i++) {
        channels |= record_byte(record, i);
    }
    return channels;
}

static bool uses_channel_8(const TapeRecord *record) {
    return (row_data_mask(record->form) & CHANNEL_8) && (channels_used(record) & CHANNEL_8);
}

bool record_looks_wide(const TapeRecord *record) {
    return record->kind == TAPE_DATA && (uses_channel_8(record) || has_suspect_row(record));
}

// A binary record is all odd and a BCD record all even, and one reel may have both.
static bool has_mixed_parity(const TapeRecord *record) {
    for (size_t i = 1; i < record->rows; i++) {
        if (__builtin_parity(record_byte(record, i) ^ record_byte(record, 0))) {
            return true;
        }
    }
    return false;
}

static const char *bad_frames(const TapeRecord *record, bool *keeps_parity) {
    if (record->form == ROWS_6_BIT) {
        return NULL;
    }
    if (has_suspect_row(record)) {
        return "bad parity or a doubted row";
    }
    if (!*keeps_parity && !(channels_used(record) & FRAME_PARITY)) {
        return NULL;
    }
    if (has_mixed_parity(record)) {
        return "bad parity";
    }
    *keeps_parity = true;
    return NULL;
}

Damage seven_track_damage(const TapeRecord *record, bool *keeps_parity) {
    if (record->kind != TAPE_DATA) {
        return (Damage){DAMAGE_NONE, NULL};
    }
    if (uses_channel_8(record)) {
        return (Damage){DAMAGE_FORM, "more than seven tracks, which this drive cannot read"};
    }
    const char *fault = bad_frames(record, keeps_parity);
    fault = !fault && record->flagged ? "an error flag" : fault;
    return (Damage){fault ? DAMAGE_READ_ERROR : DAMAGE_NONE, fault};
}

// Rows of all ones, the padding of many other tapes, can satisfy the orthowords by themselves.
bool could_be_honeywell(const TapeRecord *record) {
    if (record->kind != TAPE_DATA || (record->form != ROWS_8_BIT && record->form != ROWS_9_BIT)) {
        return false;
    }
    size_t ones = 0;
    for (size_t i = 0; i < record->rows; i++) {
        ones += record_byte(record, i) == ROW_DATA;
    }
    return ones < record->rows - record->rows / 4;
}

static bool has_traces_of_orthowords(const TapeRecord *record, RowLayout layout) {
    Syndrome syndrome = record_syndrome(record, layout);
    unsigned clean_positions = 0;
    unsigned bad_channels = 0;
    for (size_t i = 0; i < ROW_POSITIONS; i++) {
        clean_positions += syndrome.at[i] == 0;
        bad_channels |= syndrome.at[i];
    }
    return clean_positions >= CLEAN_POSITIONS_NEEDED ||
           DATA_CHANNELS - __builtin_popcount(bad_channels) >= CLEAN_CHANNELS_NEEDED;
}

bool record_has_honeywell_traces(const TapeRecord *record, RowLayout layout) {
    if (!could_be_honeywell(record)) {
        return false;
    }
    return sum_rows(record).suspect || (rows_make_a_record(record->rows) &&
                                        (has_traces_of_orthowords(record, layout) ||
                                         (record_is_tape_label(record, layout) &&
                                          banner_has_bypass(record_word(record, 0, layout)))));
}
