#include <inttypes.h>

#include "cmd/common/tape_options.h"
#include "tests/tools/dice.h"

static const Command COMMAND = {
    "tapesignal",
    "[TAPE]",
    "Play a tape as a drive's lines would show it, for tests: a VCD of D0 to D8 and the strobe S. "
    "A "
    "row takes 100 ticks. The lines change at tick 0, and the strobe rises at 50 and falls at 70.",
    "tapegen --records 5 | tapesignal --jitter 5 --skew 15 --missing 40 > reel.vcd",
};

enum { PERIOD = 100, GAP_ROWS = 80, LINES = 9, STROBE = LINES };

typedef struct {
    uint64_t time;
    int line;
    bool level;
} Edge;

typedef struct {
    uint64_t jitter, skew, missing, doubled, late; // the last three are rows of the tape, from 1
    Dice dice;
    uint64_t time, rows;
    Row levels;
} Drive;

static int compare_edges(const void *one, const void *other) {
    const Edge *a = one, *b = other;
    return a->time != b->time ? (a->time < b->time ? -1 : 1) : a->line - b->line;
}

static void play(Drive *drive, Row row, bool strobed) {
    Edge edges[LINES + 4];
    size_t count = 0;
    drive->rows += strobed;
    for (int line = 0; line < LINES; line++) {
        if ((row ^ drive->levels) >> line & 1) {
            uint64_t delay =
                drive->skew * (uint64_t)line / (LINES - 1) + roll(&drive->dice, drive->jitter + 1);
            bool late = strobed && drive->rows == drive->late;
            edges[count++] = (Edge){late ? 56 : delay, line, row >> line & 1};
        }
    }
    uint64_t rise = drive->rows == drive->late ? 50 : 50 + roll(&drive->dice, drive->jitter + 1);
    for (int pulse = 0;
         strobed && drive->rows != drive->missing && pulse <= (drive->rows == drive->doubled);
         pulse++) {
        edges[count++] = (Edge){pulse ? 85 : rise, STROBE, true};
        edges[count++] = (Edge){pulse ? 95 : 70, STROBE, false};
    }
    qsort(edges, count, sizeof *edges, compare_edges);
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || edges[i].time != edges[i - 1].time) {
            printf("\n#%" PRIu64, drive->time + edges[i].time);
        }
        printf(" %d%c", edges[i].level, '!' + edges[i].line);
    }
    drive->levels = row;
    drive->time += PERIOD;
}

static void play_record(Drive *drive, const TapeRecord *record) {
    for (size_t i = 0; i < record->rows; i++) {
        play(drive, record->form == ROWS_7_TRACK ? record->bytes[i] : record_row(record, i), true);
    }
    if (record->kind == TAPE_MARK) { // of seven tracks, with its check frame
        for (int i = 0; i < 5; i++) {
            play(drive, i % 4 == 0 ? 017 : 0, i % 4 == 0);
        }
    }
    play(drive, 0, false);
    drive->time += (uint64_t)GAP_ROWS * PERIOD;
}

int main(int argc, char **argv) {
    Cli cli;
    cli_begin(&cli, &COMMAND);
    Drive drive = {.dice = dice_from(1), .time = (uint64_t)GAP_ROWS * PERIOD};
    cli_add(&cli, (Option){"jitter", 0, "TICKS", "the most that any edge is late", take_number,
                           &drive.jitter});
    cli_add(&cli, (Option){"skew", 0, "TICKS", "from the first line to the last", take_number,
                           &drive.skew});
    cli_add(&cli, (Option){"missing", 0, "ROW", "has no strobe", take_number, &drive.missing});
    cli_add(&cli, (Option){"doubled", 0, "ROW", "has two", take_number, &drive.doubled});
    cli_add(&cli,
            (Option){"late", 0, "ROW", "comes just after its strobe", take_number, &drive.late});
    cli_parse(&cli, argc, argv);
    cli_default_to_standard_input(&cli);
    TapeReader *reader = tape_reader_open(cli.operands.items[0], NULL, &cli.diag);
    puts("$timescale 1 us $end\n$scope module drive $end");
    for (int line = 0; line < LINES; line++) {
        printf("$var wire 1 %c D%d $end\n", '!' + line, line);
    }
    printf("$var wire 1 %c S $end\n$upscope $end\n$enddefinitions $end\n#0", '!' + STROBE);
    for (int line = 0; line <= STROBE; line++) {
        printf(" 0%c", '!' + line);
    }
    for (TapeRecord record; reader && tape_read(reader, &record) == READ_OK;) {
        play_record(&drive, &record);
    }
    printf("\n#%" PRIu64 "\n", drive.time);
    tape_reader_close(reader);
    return cli_end(&cli);
}
