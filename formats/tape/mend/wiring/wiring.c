#include "formats/tape/mend/wiring/wiring.h"

#include "formats/stream/output.h"

bool wirings_equal(const Wiring *a, const Wiring *b) {
    return memcmp(a->source, b->source, sizeof a->source) == 0 && a->inverted == b->inverted &&
           a->reversed == b->reversed && a->skew.rows == b->skew.rows &&
           (a->skew.rows == 0 || a->skew.channel == b->skew.channel);
}

// As text.

static bool parse_channel(char digit, uint8_t *channel) {
    *channel = (uint8_t)(digit - '1');
    return *channel < CHANNELS;
}

// Different channels with commas between them. Returns them as bits too, or 0 for a bad list.
static unsigned parse_list(const char *text, uint8_t channels[CHANNELS]) {
    unsigned seen = 0;
    for (uint8_t channel = 0; parse_channel(text[0], &channel) && !(seen >> channel & 1);) {
        *channels++ = channel;
        seen |= 1U << channel;
        if (text[1] != ',') {
            return text[1] == '\0' ? seen : 0;
        }
        text += 2;
    }
    return 0;
}

bool wiring_parse_channels(const char *text, Wiring *wiring) {
    wiring->source[PARITY_CHANNEL] = PARITY_CHANNEL;
    unsigned listed = parse_list(text, wiring->source);
    return listed == ALL_CHANNELS || listed == ROW_DATA;
}

bool wiring_parse_inverted(const char *text, Wiring *wiring) {
    uint8_t channels[CHANNELS];
    wiring->inverted =
        (uint16_t)(strcmp(text, "all") == 0 ? ALL_CHANNELS : parse_list(text, channels));
    return wiring->inverted != 0;
}

bool wiring_parse_skew(const char *text, Wiring *wiring) {
    if (!parse_channel(text[0], &wiring->skew.channel)) {
        return false;
    }
    wiring->skew.rows = (int8_t)((strcmp(text + 1, ":+1") == 0) - (strcmp(text + 1, ":-1") == 0));
    return wiring->skew.rows != 0;
}

char *wiring_flags(const Wiring *wiring, RowForm form) {
    Diag diag = {0};
    Output *text = output_to_memory(&diag);
    if (memcmp(wiring->source, WIRING_AS_READ.source, CHANNELS) != 0) {
        for (unsigned i = 0; i < CHANNELS; i++) {
            output_printf(text, "%s%d", i ? "," : " --channels ", wiring->source[i] + 1);
        }
    }
    unsigned inverted = wiring->inverted & (form == ROWS_9_BIT ? ALL_CHANNELS : ROW_DATA);
    for (unsigned i = 0; i < CHANNELS; i++) {
        if (inverted >> i & 1) {
            output_printf(text, "%s%u", inverted & ((1U << i) - 1) ? "," : " --invert ", i + 1);
        }
    }
    if (wiring->skew.rows) {
        output_printf(text, " --skew %d:%+d", wiring->skew.channel + 1, wiring->skew.rows);
    }
    if (wiring->reversed) {
        output_string(text, " --reverse");
    }
    size_t size = 0;
    const char *contents = output_contents(text, &size);
    char *flags = copy_string(size > 0 ? contents + 1 : "as read");
    output_close(text);
    return flags;
}

// Applied to rows.

RowMap wiring_row_map(const Wiring *wiring) {
    enum { LOW_CHANNELS = 5 };
    RowMap map = {{0}, {0}};
    Row target[CHANNELS] = {0};
    for (unsigned i = 0; i < CHANNELS; i++) {
        target[wiring->source[i]] = (Row)(1U << i);
        map.low[0] |= (Row)((wiring->inverted >> wiring->source[i] & 1U) << i);
    }
    for (unsigned i = 0; i < CHANNELS; i++) {
        Row *half = i < LOW_CHANNELS ? map.low : map.high;
        unsigned filled = 1U << i % LOW_CHANNELS;
        for (unsigned j = 0; j < filled; j++) {
            half[filled + j] = half[j] ^ target[i];
        }
    }
    return map;
}

size_t skew_remove(Skew skew, Row *rows, size_t count) {
    Row mask = (Row)(1U << skew.channel);
    size_t at = skew.rows > 0 ? 0 : count - 1;
    for (size_t i = 1; i < count; i++, at += skew.rows) {
        rows[at] ^= (rows[at] ^ rows[at + skew.rows]) & mask;
    }
    return at;
}

Rewirer rewirer_for(const Wiring *wiring) {
    return (Rewirer){.wiring = *wiring, .map = wiring_row_map(wiring)};
}

void rewirer_free(Rewirer *rewirer) {
    free(rewirer->rows.items);
    record_buffer_free(&rewirer->result);
}

const char *wiring_objection(const Wiring *wiring, RowForm form) {
    if (form == ROWS_9_BIT) {
        return NULL;
    }
    if (form != ROWS_8_BIT) {
        Wiring backwards = WIRING_AS_READ;
        backwards.reversed = wiring->reversed;
        return wirings_equal(wiring, &backwards)
                   ? NULL
                   : "--channels, --invert and --skew are for nine channels, not seven tracks";
    }
    if (wiring->skew.rows) {
        return "--skew needs parity to restore a bit of each record, and this image has none";
    }
    return wiring->inverted & ROW_PARITY ? "this image has no channel 9 to invert" : NULL;
}

// A rig either cuts off the skewed channel's overhanging bit, which parity then restores, or
// stores it in a row of its own, which goes. Returns the first row, and changes the count.
static const Row *straighten(const Wiring *wiring, Row *rows, size_t *count) {
    size_t edge = skew_remove(wiring->skew, rows, *count);
    Row mask = (Row)(1U << wiring->skew.channel);
    Row others = ALL_CHANNELS & ~mask;
    bool empty = !(rows[edge] & others) || !((rows[edge] ^ wiring->inverted) & others);
    if (empty && *count > 1 && *count % ROWS_PER_WORD == 1) {
        --*count;
        return edge == 0 ? rows + 1 : rows;
    }
    rows[edge] ^= row_parity_is_good(rows[edge] ^ wiring->inverted) ? 0 : mask;
    return rows;
}

static void rewire_bytes(Rewirer *rewirer, TapeRecord *record) {
    const Wiring *wiring = &rewirer->wiring;
    Row parity_flip = __builtin_parity(wiring->inverted) ? ROW_PARITY : 0;
    uint8_t *bytes = record_buffer_prepare(&rewirer->result, record->form, record->rows);
    for (size_t i = 0; i < record->rows; i++) {
        Row row = record_row(record, wiring->reversed ? record->rows - 1 - i : i);
        bytes[i] = (uint8_t)row_mapped(&rewirer->map, row ^ parity_flip);
    }
    record->bytes = bytes;
}

void rewire_record(Rewirer *rewirer, TapeRecord *record) {
    const Wiring *wiring = &rewirer->wiring;
    size_t count = record->rows;
    if (count == 0) {
        return;
    }
    if (record->form != ROWS_9_BIT) {
        rewire_bytes(rewirer, record);
        return;
    }
    Row *copy = reserve(rewirer->rows.items, &rewirer->rows.capacity, count, sizeof *copy);
    rewirer->rows.items = copy;
    for (size_t i = 0; i < count; i++) {
        copy[i] = record_row(record, i);
    }
    const Row *rows = wiring->skew.rows ? straighten(wiring, copy, &count) : copy;
    uint8_t *bytes = record_buffer_prepare(&rewirer->result, ROWS_9_BIT, count);
    for (size_t i = 0; i < count; i++) {
        Row row = rows[wiring->reversed ? count - 1 - i : i];
        store_le16(bytes + 2 * i, (Row)(row_mapped(&rewirer->map, row) | (row & ~ALL_CHANNELS)));
    }
    record->bytes = bytes;
    record->rows = count;
}
