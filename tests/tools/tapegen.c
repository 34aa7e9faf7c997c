#include "cmd/common/tape_options.h"
#include "formats/tape/label.h"
#include "tests/tools/dice.h"

static const Command COMMAND = {
    "tapegen",
    "",
    "Write a sound Honeywell tape of made-up records, for tests.",
    "tapegen --records 500 --words 20-60 --files 2 > true.htap",
};

enum { MOST_WORDS = 4096 };

typedef enum { CONTENT_RANDOM, CONTENT_CARDS, CONTENT_BLANK } Content;

typedef struct {
    TapeWriter *writer;
    RowLayout layout;
    Dice dice;
    Range words;
    Content content;
    bool end_word, decimal, labelled;
    uint64_t count; // of the next record
    RecordBuffer buffer;
} Maker;

static const char *take_word_range(const char *value, void *target) {
    Range *range = target;
    return parse_range(value, range) && range->least >= H400_MIN_RECORD_WORDS &&
                   range->most <= MOST_WORDS
               ? NULL
               : "N or N-M, from 3 to 4096";
}

static Word count_bits(const Maker *maker) {
    Word digits = 0;
    for (uint64_t rest = maker->count, shift = 0; shift < 16; rest /= 10, shift += 4) {
        digits |= rest % 10 << shift;
    }
    return maker->decimal ? digits : maker->count & BANNER_COUNT_MASK;
}

// `words` has room for the orthowords and an end-of-record word.
static void put_record(Maker *maker, BannerType type, Word *words, size_t count) {
    if (maker->labelled) {
        words[0] = make_banner(type) | count_bits(maker);
    }
    maker->count++;
    compute_orthowords(words, count, words + count);
    words[count + ORTHOWORDS] = END_OF_RECORD_WORD;
    record_from_words(&maker->buffer, words, count + ORTHOWORDS + maker->end_word, maker->layout);
    tape_write(maker->writer, &maker->buffer.record);
}

static void identify(Maker *maker, BannerType type, const char *name) {
    Word words[LABEL_WORDS + ORTHOWORDS + 1] = {0};
    word_from_text(name, CHARACTERS_PER_WORD, &words[1]);
    put_record(maker, type, words, type == BANNER_TAPE_LABEL ? LABEL_WORDS : IDENTIFICATION_WORDS);
}

// Cards are mostly blank, and differ from each other only in a few digits.
static Word make_word(Maker *maker, size_t index) {
    Word word = 0;
    if (maker->content == CONTENT_RANDOM) {
        word = (Word)roll(&maker->dice, 1 << 24) << 24;
        return word | roll(&maker->dice, 1 << 24);
    }
    char text[16] = "";
    if (maker->content == CONTENT_CARDS && index % 4 == 1) {
        snprintf(text, sizeof text, "%zu", roll(&maker->dice, 10000));
    }
    word_from_text(text, CHARACTERS_PER_WORD, &word);
    return word;
}

static void put_data(Maker *maker, uint64_t records) {
    Word words[MOST_WORDS + 1] = {0};
    for (uint64_t i = 0; i < records && !maker->writer->output->failed; i++) {
        size_t count =
            roll_between(&maker->dice, maker->words.least, maker->words.most) - ORTHOWORDS;
        for (size_t j = 0; j < count; j++) {
            words[j] = make_word(maker, j);
        }
        put_record(maker, BANNER_DATA, words, count);
    }
}

static void put_files(Maker *maker, uint64_t files, uint64_t records) {
    identify(maker, BANNER_TAPE_LABEL, "REEL0001");
    for (uint64_t i = 0; i < files; i++) {
        char name[16];
        snprintf(name, sizeof name, "FILE%02u", (unsigned)((i + 1) % 100));
        identify(maker, BANNER_BEGIN_FILE, name);
        put_data(maker, records * (i + 1) / files - records * i / files);
        identify(maker, BANNER_END_FILE, name);
    }
    identify(maker, BANNER_END_OF_INFORMATION, "");
    identify(maker, BANNER_DATA, "");
}

int main(int argc, char **argv) {
    static const char *const CONTENTS[] = {"random", "cards", "blank", NULL};
    const char *path = NULL;
    const TapeFormat *format = NULL;
    uint64_t seed = 1;
    uint64_t records = 10;
    uint64_t files = 0;
    Choice content = {CONTENTS, CONTENT_RANDOM};
    Maker maker = {.words = {20, 60}};

    Cli cli;
    cli_begin(&cli, &COMMAND);
    cli_add_output(&cli, &path);
    cli_add(&cli, (Option){"seed", 0, "N", "of the contents", take_number, &seed});
    cli_add(&cli, (Option){"records", 0, "N", "data records (10)", take_number, &records});
    cli_add(&cli, (Option){"words", 0, "N[-M]", "in each, with its orthowords (20-60)",
                           take_word_range, &maker.words});
    cli_add(&cli, (Option){"content", 0, "KIND", "random, cards or blank", take_choice, &content});
    cli_add(&cli, (Option){"files", 0, "N", "write a label, and share the records among N files",
                           take_number, &files});
    cli_add(&cli, (Option){"decimal", 0, NULL, "count in decimal", take_flag, &maker.decimal});
    cli_add(&cli, (Option){"end-word", 0, NULL, "as the H-800 does", take_flag, &maker.end_word});
    cli_add_layout(&cli, &maker.layout);
    cli_add_tape_output(&cli, &format, "the container (htap)");
    cli_parse(&cli, argc, argv);

    maker.dice = dice_from(seed);
    maker.content = (Content)content.chosen;
    maker.labelled = files > 0;
    maker.writer = tape_writer_open(path, format, &cli.diag);
    if (maker.writer && maker.labelled) {
        put_files(&maker, files, records);
    } else if (maker.writer) {
        put_data(&maker, records);
    }
    tape_writer_close(maker.writer);
    record_buffer_free(&maker.buffer);
    return cli_end(&cli);
}
