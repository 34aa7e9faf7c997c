// Shares no code with formats/tape/wiring, which it is there to test.
#include "cmd/common/tape_options.h"
#include "tests/tools/dice.h"

static const Command COMMAND = {
    "miswire",
    "FAULT...",
    "Copy an htap image from standard input as a miswired rig would have read it. FAULT is one "
    "of:\n"
    "  swap:AB    channels A and B change places    shuffle   all nine do, by chance\n"
    "  invert:A   channel A is inverted             flip      each is, by chance\n"
    "  late:A     it comes a row late               skew      some channel is late or early\n"
    "  early:A    or early                          overhang  that adds a row to each record\n"
    "  backwards  the reel is read from its end     any       a chance mixture of all these",
    "miswire --seed 7 shuffle backwards < true.htap > read.htap",
};

enum { HEADS = 9 };

typedef struct {
    unsigned track[HEADS]; // that each head lies over
    bool inverted[HEADS];
    int delay[HEADS];
    bool overhang, backwards;
} Rig;

static void swap_heads(Rig *rig, size_t a, size_t b) {
    unsigned track = rig->track[a];
    rig->track[a] = rig->track[b];
    rig->track[b] = track;
}

static void add_chance_faults(Rig *rig, const char *fault, Dice *dice) {
    bool any = strcmp(fault, "any") == 0;
    for (size_t i = 1; (any || strcmp(fault, "shuffle") == 0) && i < HEADS; i++) {
        swap_heads(rig, i, roll(dice, i + 1));
    }
    for (size_t i = 0; (any || strcmp(fault, "flip") == 0) && i < HEADS; i++) {
        rig->inverted[i] = roll(dice, 2);
    }
    if (strcmp(fault, "skew") == 0 || (any && roll(dice, 2))) {
        size_t head = roll(dice, HEADS);
        rig->delay[head] = roll(dice, 2) ? 1 : -1;
    }
    rig->overhang |= strcmp(fault, "overhang") == 0 || (any && roll(dice, 2));
    rig->backwards |= strcmp(fault, "backwards") == 0 || (any && roll(dice, 2));
}

// Whether `fault` is `kind` followed by so many channels.
static bool names(const char *fault, const char *kind, size_t count, size_t *heads) {
    size_t length = strlen(kind);
    if (strncmp(fault, kind, length) != 0 || strlen(fault) != length + count ||
        strspn(fault + length, "123456789") != count) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        heads[i] = (size_t)(fault[length + i] - '1');
    }
    return true;
}

static bool add_fault(Rig *rig, const char *fault, Dice *dice) {
    static const char *const PLAIN[] = {"shuffle", "flip", "skew", "overhang", "backwards", "any"};
    size_t heads[2];
    for (size_t i = 0; i < COUNT_OF(PLAIN); i++) {
        if (strcmp(fault, PLAIN[i]) == 0) {
            add_chance_faults(rig, fault, dice);
            return true;
        }
    }
    if (names(fault, "swap:", 2, heads)) {
        swap_heads(rig, heads[0], heads[1]);
    } else if (names(fault, "invert:", 1, heads)) {
        rig->inverted[heads[0]] = true;
    } else if (names(fault, "late:", 1, heads) || names(fault, "early:", 1, heads)) {
        rig->delay[heads[0]] = fault[0] == 'l' ? 1 : -1;
    } else {
        return false;
    }
    return true;
}

// What the rig stores at a moment when its heads should be over row `at`. The gap reads as zeros.
static Row sample(const Rig *rig, const TapeRecord *record, long at) {
    Row row = 0;
    long count = (long)record->rows;
    for (unsigned head = 0; head < HEADS; head++) {
        long under = at - rig->delay[head];
        Row bits = under < 0 || under >= count
                       ? 0
                       : record_row(record, (size_t)(rig->backwards ? count - 1 - under : under));
        row |= (Row)(((bits >> rig->track[head] & 1) ^ rig->inverted[head]) << head);
        row |= rig->delay[head] == 0 ? bits & ROW_DOUBT : 0;
    }
    return row;
}

static void misread(const Rig *rig, const TapeRecord *record, RecordBuffer *read) {
    long first = 0;
    long end = (long)record->rows;
    for (size_t head = 0; rig->overhang && record->rows > 0 && head < HEADS; head++) {
        first -= rig->delay[head] < 0;
        end += rig->delay[head] > 0;
    }
    uint8_t *bytes = record_buffer_prepare(read, ROWS_9_BIT, (size_t)(end - first));
    for (long at = first; at < end; at++) {
        store_le16(bytes + 2 * (at - first), sample(rig, record, at));
    }
    read->record.kind = record->kind;
    read->record.flagged = record->flagged;
}

static void copy(const Rig *rig, TapeReader *reader, TapeWriter *writer) {
    LIST(RecordBuffer) reel = {0};
    for (TapeRecord record; tape_read(reader, &record) == READ_OK;) {
        LIST_ADD(&reel, (RecordBuffer){0});
        misread(rig, &record, &reel.items[reel.count - 1]);
    }
    for (size_t i = 0; i < reel.count; i++) {
        RecordBuffer *next = &reel.items[rig->backwards ? reel.count - 1 - i : i];
        tape_write(writer, &next->record);
        record_buffer_free(next);
    }
    free(reel.items);
}

int main(int argc, char **argv) {
    uint64_t seed = 1;
    Cli cli;
    cli_begin(&cli, &COMMAND);
    cli_add(&cli, (Option){"seed", 0, "N", "of the chance faults", take_number, &seed});
    cli_parse(&cli, argc, argv);
    Dice dice = dice_from(seed);
    Rig rig = {.track = {0, 1, 2, 3, 4, 5, 6, 7, 8}};
    for (size_t i = 0; i < cli.operands.count; i++) {
        if (!add_fault(&rig, cli.operands.items[i], &dice)) {
            cli_usage_error(&cli, "'%s' is no fault of wiring", cli.operands.items[i]);
        }
    }
    TapeReader *reader =
        tape_reader_open("-", &(TapeOptions){.format = tape_format_named("htap")}, &cli.diag);
    TapeWriter *writer = reader ? tape_writer_open(NULL, NULL, &cli.diag) : NULL;
    if (writer) {
        copy(&rig, reader, writer);
    }
    tape_writer_close(writer);
    tape_reader_close(reader);
    return cli_end(&cli);
}
