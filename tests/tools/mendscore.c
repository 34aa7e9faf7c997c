#include <inttypes.h>

#include "cmd/common/tape_options.h"

static const Command COMMAND = {
    "mendscore",
    "TRUE MENDED [HURT [HURT]]",
    "Count the records of a mended tape that are right, flagged and wrong, and print the three.\n"
    "With HURT the tapes are compared in step, and a flagged record that was changed is wrong.\n"
    "Without it a record is right if it is one of TRUE's, in their order.\n"
    "With two, both 8-bit, only records are counted whose rows combine in one way, the right one.",
    "mendscore true.htap mended.htap hurt.htap",
};

typedef LIST(RecordBuffer) Reel;

typedef struct {
    uint64_t right, flagged, wrong;
} Score;

static Reel load(const char *path, Diag *diag) {
    Reel reel = {0};
    TapeReader *reader = tape_reader_open(path, NULL, diag);
    TapeRecord record;
    while (reader && tape_read(reader, &record) == READ_OK) {
        LIST_ADD(&reel, (RecordBuffer){0});
        record_buffer_copy(&reel.items[reel.count - 1], &record);
    }
    tape_reader_close(reader);
    return reel;
}

static void unload(Reel *reel) {
    for (size_t i = 0; i < reel->count; i++) {
        record_buffer_free(&reel->items[i]);
    }
    free(reel->items);
}

static bool has_at(const Reel *reel, size_t index, const TapeRecord *record) {
    return index < reel->count && record_size(&reel->items[index].record) == record_size(record) &&
           memcmp(reel->items[index].bytes, record->bytes, record_size(record)) == 0;
}

static Score score_in_step(const Reel *truth, const Reel *mended, const Reel *hurt) {
    Score score = {0};
    for (size_t i = 0; i < mended->count; i++) {
        const TapeRecord *record = &mended->items[i].record;
        bool as_due = has_at(record->flagged ? hurt : truth, i, record);
        score.right += as_due && !record->flagged;
        score.flagged += as_due && record->flagged;
        score.wrong += !as_due;
    }
    return score;
}

// Whether some rows of a position differ between the reads in ways that cancel.
static bool differences_cancel(const RecordBuffer *one, const RecordBuffer *other, size_t row) {
    bool is_sum[UINT8_MAX + 1] = {true};
    for (; row < one->record.rows; row += ROW_POSITIONS) {
        unsigned difference = one->bytes[row] ^ other->bytes[row];
        if (difference && is_sum[difference]) {
            return true;
        }
        for (unsigned sum = 0; difference && sum <= UINT8_MAX; sum++) {
            is_sum[sum ^ difference] |= is_sum[sum];
        }
    }
    return false;
}

static bool has_one_answer(const RecordBuffer *truth, const RecordBuffer *one,
                           const RecordBuffer *other) {
    size_t rows = truth->record.rows;
    bool single = one->record.rows == rows && other->record.rows == rows;
    for (size_t i = 0; single && i < rows; i++) {
        single = (one->bytes[i] == truth->bytes[i] || other->bytes[i] == truth->bytes[i]) &&
                 (i >= ROW_POSITIONS || !differences_cancel(one, other, i));
    }
    return single;
}

static Score score_mendable(const Reel *truth, const Reel *mended, const Reel reads[2]) {
    Score score = {0};
    for (size_t i = 0; i < truth->count && i < reads[0].count && i < reads[1].count; i++) {
        if (has_one_answer(&truth->items[i], &reads[0].items[i], &reads[1].items[i])) {
            bool flagged = i < mended->count && mended->items[i].record.flagged;
            bool right = !flagged && has_at(mended, i, &truth->items[i].record);
            score.right += right;
            score.flagged += flagged;
            score.wrong += !right && !flagged;
        }
    }
    return score;
}

static Score score_in_order(const Reel *truth, const Reel *mended) {
    Score score = {0};
    size_t next = 0;
    for (size_t i = 0; i < mended->count; i++) {
        const TapeRecord *record = &mended->items[i].record;
        size_t at = next;
        while (!record->flagged && at < truth->count && !has_at(truth, at, record)) {
            at++;
        }
        if (record->flagged) {
            score.flagged++;
        } else if (at < truth->count) {
            score.right++;
            next = at + 1;
        } else {
            score.wrong++;
        }
    }
    return score;
}

int main(int argc, char **argv) {
    Reel reels[4] = {{0}};
    Cli cli;
    cli_begin(&cli, &COMMAND);
    cli_parse(&cli, argc, argv);
    if (cli.operands.count < 2 || cli.operands.count > COUNT_OF(reels)) {
        cli_usage_error(&cli, "it takes two to four tapes");
    }
    for (size_t i = 0; i < cli.operands.count; i++) {
        reels[i] = load(cli.operands.items[i], &cli.diag);
    }
    Score score = cli.operands.count == 4   ? score_mendable(&reels[0], &reels[1], &reels[2])
                  : cli.operands.count == 3 ? score_in_step(&reels[0], &reels[1], &reels[2])
                                            : score_in_order(&reels[0], &reels[1]);
    printf("%" PRIu64 " %" PRIu64 " %" PRIu64 "\n", score.right, score.flagged, score.wrong);
    for (size_t i = 0; i < COUNT_OF(reels); i++) {
        unload(&reels[i]);
    }
    return cli_end(&cli);
}
