#include "cmd/common/tape_options.h"
#include "formats/tape/row_sums.h"
#include "tests/tools/dice.h"

static const Command COMMAND = {
    "tapehurt",
    "KIND:RECORDS...",
    "Copy a tape from standard input, damaging it in stated, repeatable ways.\n"
    "RECORDS is N, N-M, all, or a share such as 5%. KIND is one of:\n"
    "  bit       one bit                       pair      two bits in one row\n"
    "  bits      a bit in each of 2-12 row     three     a bit, and a pair in the same row\n"
    "            positions                               position but other channels\n"
    "  burst     1-12 rows of noise, doubted   long      13-48 rows of noise, doubted\n"
    "  dead      a channel reads zero          unmarked  13-48 rows of noise\n"
    "  noisy     a channel is wrong in one     wipe      13-48 rows read zero\n"
    "            row of ten                    scatter   a bit in one row of five\n"
    "  lost      a row is lost                 twice     two bits in one row position\n"
    "  gained    a row is gained               cut       2 rows or more are lost at the end\n"
    "  drop      the record is lost            flag      only the error flag is set\n"
    "  repeat    it is read twice              mimic     like three, with a channel in common\n"
    "  weak      like noisy, but always in channel 3\n"
    "  stray     3-12 bits, each anywhere      gap       2-36 rows are lost\n"
    "  fade      a channel reads zero for 1-48 rows\n"
    "  dropout   so do 2 or 3 adjacent ones    cancel    3 do, in the last 24 rows of data\n"
    "  words     the last four words of data are lost",
    "tapehurt --seed 7 dead:3 burst:5-6 drop:9 < true.htap > read.htap",
};

enum {
    LONGEST_BURST = 48,
    CANCELLING_ROWS = 2 * ROW_POSITIONS,
    SHORTEST_RECORD = H400_MIN_RECORD_WORDS * ROWS_PER_WORD
};

typedef struct {
    Row *rows; // with room for one more
    size_t count;
    unsigned channels; // that the container stores
    bool flagged;
    unsigned times; // that it is written
    Dice *dice;
} Victim;

static Row any_channel(Victim *victim) {
    return (Row)(1U << roll(victim->dice, victim->channels));
}

static Row other_channel(Victim *victim, Row taken) {
    Row bit = any_channel(victim);
    while (bit & taken) {
        bit = any_channel(victim);
    }
    return bit;
}

static size_t row_in_position(Victim *victim, size_t position) {
    size_t choices = (victim->count - position + ROW_POSITIONS - 1) / ROW_POSITIONS;
    return position + ROW_POSITIONS * roll(victim->dice, choices);
}

static void hurt_bit(Victim *victim) {
    Row bit = any_channel(victim);
    victim->rows[roll(victim->dice, victim->count)] ^= bit;
}

static void hurt_bits(Victim *victim) {
    size_t wanted = roll_between(victim->dice, 2, ROW_POSITIONS);
    for (size_t position = 0; position < ROW_POSITIONS; position++) {
        if (roll(victim->dice, ROW_POSITIONS - position) < wanted) {
            Row bit = any_channel(victim);
            victim->rows[row_in_position(victim, position)] ^= bit;
            wanted--;
        }
    }
}

static void overwrite(Victim *victim, size_t least, size_t most, size_t values, Row marks) {
    size_t length = roll_between(victim->dice, least, most < victim->count ? most : victim->count);
    size_t start = roll(victim->dice, victim->count - length + 1);
    for (size_t i = start; i < start + length; i++) {
        victim->rows[i] = (Row)(roll(victim->dice, values) | marks);
    }
}

static void hurt_burst(Victim *victim) {
    overwrite(victim, 1, ROW_POSITIONS, 1U << CHANNELS, ROW_DOUBT);
}

static void hurt_long(Victim *victim) {
    overwrite(victim, ROW_POSITIONS + 1, LONGEST_BURST, 1U << CHANNELS, ROW_DOUBT);
}

static void hurt_unmarked(Victim *victim) {
    overwrite(victim, ROW_POSITIONS + 1, LONGEST_BURST, 1U << CHANNELS, 0);
}

static void hurt_wipe(Victim *victim) {
    overwrite(victim, ROW_POSITIONS + 1, LONGEST_BURST, 1, 0);
}

static void hurt_dead(Victim *victim) {
    Row bit = any_channel(victim);
    for (size_t i = 0; i < victim->count; i++) {
        victim->rows[i] &= (Row)~bit;
    }
}

static void add_noise(Victim *victim, Row bit) {
    for (size_t i = 0; i < victim->count; i++) {
        victim->rows[i] ^= roll(victim->dice, 10) == 0 ? bit : 0;
    }
}

static void hurt_noisy(Victim *victim) {
    add_noise(victim, any_channel(victim));
}

static void hurt_weak(Victim *victim) {
    add_noise(victim, 1U << 2);
}

static void hurt_scatter(Victim *victim) {
    for (size_t i = 0; i < victim->count; i++) {
        victim->rows[i] ^= roll(victim->dice, 5) == 0 ? any_channel(victim) : 0;
    }
}

// Now and then three of them fall as in hurt_mimic.
static void hurt_stray(Victim *victim) {
    for (size_t left = roll_between(victim->dice, 3, 12); left > 0; left--) {
        hurt_bit(victim);
    }
}

static void hurt_lost(Victim *victim) {
    size_t row = roll(victim->dice, victim->count--);
    memmove(victim->rows + row, victim->rows + row + 1, (victim->count - row) * sizeof(Row));
}

static void hurt_gained(Victim *victim) {
    size_t row = roll(victim->dice, victim->count + 1);
    memmove(victim->rows + row + 1, victim->rows + row, (victim->count++ - row) * sizeof(Row));
    victim->rows[row] = (Row)roll(victim->dice, 1U << CHANNELS);
}

static void hurt_cut(Victim *victim) {
    victim->count = roll_between(victim->dice, victim->count / 2, victim->count - 2);
}

static void hurt_pair(Victim *victim) {
    Row bit = any_channel(victim);
    Row pair = bit | other_channel(victim, bit);
    victim->rows[roll(victim->dice, victim->count)] ^= pair;
}

static void hurt_two_rows(Victim *victim, Row one, Row other) {
    size_t position = roll(victim->dice, victim->count - ROW_POSITIONS) % ROW_POSITIONS;
    size_t first = row_in_position(victim, position);
    size_t second = first;
    while (second == first) {
        second = row_in_position(victim, position);
    }
    victim->rows[first] ^= one;
    victim->rows[second] ^= other;
}

static void hurt_twice(Victim *victim) {
    Row bit = any_channel(victim);
    hurt_two_rows(victim, bit, any_channel(victim));
}

static void hurt_three(Victim *victim) {
    Row bit = other_channel(victim, ROW_PARITY);
    Row pair = other_channel(victim, bit | ROW_PARITY);
    hurt_two_rows(victim, bit, pair | other_channel(victim, bit | pair | ROW_PARITY));
}

// No check can tell this from one bad bit.
static void hurt_mimic(Victim *victim) {
    Row bit = other_channel(victim, ROW_PARITY);
    hurt_two_rows(victim, bit, bit | other_channel(victim, bit | ROW_PARITY));
}

static void silence(Victim *victim, size_t width, size_t start, size_t length) {
    Row channels = (Row)(((1U << width) - 1) << roll(victim->dice, victim->channels - width + 1));
    for (size_t i = start; i < start + length; i++) {
        victim->rows[i] &= (Row)~channels;
    }
}

static void silence_anywhere(Victim *victim, size_t width) {
    size_t most = victim->count < LONGEST_BURST ? victim->count : LONGEST_BURST;
    size_t length = roll_between(victim->dice, 1, most);
    silence(victim, width, roll(victim->dice, victim->count - length + 1), length);
}

static void hurt_fade(Victim *victim) {
    silence_anywhere(victim, 1);
}

static void hurt_dropout(Victim *victim) {
    silence_anywhere(victim, roll_between(victim->dice, 2, 3));
}

static void hurt_cancel(Victim *victim) {
    if (victim->count >= CANCELLING_ROWS + ROW_POSITIONS) {
        silence(victim, 3, victim->count - ROW_POSITIONS - CANCELLING_ROWS, CANCELLING_ROWS);
    }
}

static void lose_rows(Victim *victim, size_t start, size_t count) {
    victim->count -= count;
    memmove(victim->rows + start, victim->rows + start + count,
            (victim->count - start) * sizeof(Row));
}

static void hurt_gap(Victim *victim) {
    size_t count = roll_between(victim->dice, 2, victim->count > 36 ? 36 : victim->count - 1);
    lose_rows(victim, roll(victim->dice, victim->count - count + 1), count);
}

static void hurt_words(Victim *victim) {
    if (victim->count > CANCELLING_ROWS + ROW_POSITIONS) {
        lose_rows(victim, victim->count - ROW_POSITIONS - CANCELLING_ROWS, CANCELLING_ROWS);
    }
}

static void hurt_flag(Victim *victim) {
    victim->flagged = true;
}

static void hurt_drop(Victim *victim) {
    victim->times = 0;
}

static void hurt_repeat(Victim *victim) {
    victim->times *= 2;
}

typedef struct {
    const char *name;
    void (*hurt)(Victim *victim);
} Kind;

static const Kind KINDS[] = {
    {"bit", hurt_bit},         {"bits", hurt_bits},       {"burst", hurt_burst},
    {"dead", hurt_dead},       {"noisy", hurt_noisy},     {"lost", hurt_lost},
    {"gained", hurt_gained},   {"pair", hurt_pair},       {"three", hurt_three},
    {"long", hurt_long},       {"wipe", hurt_wipe},       {"unmarked", hurt_unmarked},
    {"scatter", hurt_scatter}, {"twice", hurt_twice},     {"cut", hurt_cut},
    {"mimic", hurt_mimic},     {"flag", hurt_flag},       {"drop", hurt_drop},
    {"repeat", hurt_repeat},   {"weak", hurt_weak},       {"stray", hurt_stray},
    {"fade", hurt_fade},       {"dropout", hurt_dropout}, {"cancel", hurt_cancel},
    {"gap", hurt_gap},         {"words", hurt_words},
};

typedef struct {
    const Kind *kind;
    Range records;
    uint64_t percent;
} Order;

static Order parse_order(Cli *cli, const char *text) {
    Order order = {.records = {1, UINT64_MAX}, .percent = 100};
    size_t length = strcspn(text, ":");
    for (size_t i = 0; i < COUNT_OF(KINDS); i++) {
        if (strlen(KINDS[i].name) == length && strncmp(KINDS[i].name, text, length) == 0) {
            order.kind = &KINDS[i];
        }
    }
    const char *where = text + length + (text[length] == ':');
    bool understood = strchr(where, '%')
                          ? scan_number(&where, 10, &order.percent) && strcmp(where, "%") == 0
                          : strcmp(where, "all") == 0 || parse_range(where, &order.records);
    if (!order.kind || !understood) {
        cli_usage_error(cli, "%s is not KIND:RECORDS", text);
    }
    return order;
}

static void write_victim(TapeWriter *writer, TapeRecord record, const Victim *victim) {
    RecordBuffer buffer = {0};
    uint8_t *bytes = record_buffer_prepare(&buffer, record.form, victim->count);
    for (size_t i = 0; i < victim->count; i++) {
        if (record.form == ROWS_9_BIT) {
            store_le16(bytes + 2 * i, victim->rows[i]);
        } else {
            bytes[i] = (uint8_t)victim->rows[i];
        }
    }
    record.bytes = bytes;
    record.rows = victim->count;
    record.flagged = victim->flagged;
    for (unsigned i = 0; i < victim->times; i++) {
        tape_write(writer, &record);
    }
    record_buffer_free(&buffer);
}

static void hurt_tape(TapeReader *reader, TapeWriter *writer, const Order *orders, size_t count,
                      Dice dice) {
    TapeRecord record;
    while (!writer->output->failed && tape_read(reader, &record) == READ_OK) {
        Victim victim = {.rows = allocate(record.rows + count, sizeof(Row)),
                         .count = record.rows,
                         .channels = record.form == ROWS_9_BIT ? CHANNELS : DATA_CHANNELS,
                         .flagged = record.flagged,
                         .times = 1,
                         .dice = &dice};
        for (size_t i = 0; i < record.rows; i++) {
            victim.rows[i] = record_row(&record, i);
        }
        for (const Order *order = orders; order < orders + count; order++) {
            bool fits = victim.count >= SHORTEST_RECORD || order->kind->hurt == hurt_drop;
            if (record.index >= order->records.least && record.index <= order->records.most &&
                roll(&dice, 100) < order->percent && fits) {
                order->kind->hurt(&victim);
            }
        }
        write_victim(writer, record, &victim);
        free(victim.rows);
    }
}

int main(int argc, char **argv) {
    const char *path = NULL;
    uint64_t seed = 1;
    Cli cli;
    cli_begin(&cli, &COMMAND);
    cli_add_output(&cli, &path);
    cli_add(&cli, (Option){"seed", 0, "N", "of the places and the noise", take_number, &seed});
    cli_parse(&cli, argc, argv);

    Order *orders = allocate(cli.operands.count + 1, sizeof *orders);
    for (size_t i = 0; i < cli.operands.count; i++) {
        orders[i] = parse_order(&cli, cli.operands.items[i]);
    }
    TapeReader *reader = tape_reader_open(NULL, NULL, &cli.diag);
    TapeWriter *writer = reader ? tape_writer_open(path, reader->format, &cli.diag) : NULL;
    if (writer) {
        // Not the dice of a tape that was made from the same seed.
        hurt_tape(reader, writer, orders, cli.operands.count, dice_from(~seed * 3));
    }
    tape_writer_close(writer);
    tape_reader_close(reader);
    free(orders);
    return cli_end(&cli);
}
