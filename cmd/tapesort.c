#include "cmd/common/tape_options.h"
#include "formats/tape/tools/sort/tape_sort.h"

static const Command COMMAND = {
    "tapesort",
    "[TAPE...]",
    "Sort or merge the items of tape files, stably and in their machine's order.",
    "tapesort --item 5 -k 1.1-1.4 -k 3nr reel1.htap reel2.htap -o sorted.htap",
};

enum { USUAL_MEGABYTES = 40, MOST_MEGABYTES = 2047 };

typedef struct {
    TapeSortOptions sort;
    TapeOptions tapes;
    const char *path;
    const TapeFormat *format;
    bool check_only;
} Request;

static const char *take_key(const char *value, void *keys) {
    return sort_keys_add(keys, value);
}

static bool store_count(const char *value, uint64_t most, size_t *target) {
    uint64_t count = 0;
    bool sound = parse_number(value, 10, most, &count) && count > 0;
    *target = (size_t)count;
    return sound;
}

static const char *take_size(const char *value, void *target) {
    return store_count(value, SORT_MAX_ITEM_WORDS, target) ? NULL : "a number from 1 to 4096";
}

static const char *take_megabytes(const char *value, void *target) {
    return store_count(value, MOST_MEGABYTES, target) ? NULL : "a number from 1 to 2047";
}

static void read_request(Cli *cli, int argc, char **argv, Request *request) {
    TapeSortOptions *sort = &request->sort;
    size_t megabytes = USUAL_MEGABYTES;
    const Option options[] = {
        {"key", 'k', "KEY",
         "WORD[.PLACE][-WORD[.PLACE]], then d (digits), n (signed), r (reverse); on a tape of "
         "characters, COLUMN[-COLUMN][r]",
         take_key, &sort->keys},
        {"item", 'i', "SIZE",
         "the words of an item, or its characters (default: a record without its banner)",
         take_size, &sort->item_words},
        {"block", 'b', "ITEMS", "items to an output record (default: as in the input)", take_size,
         &sort->block_items},
        {"merge", 'm', NULL, "the files are in order already; name each item that is not",
         take_flag, &sort->expects_order},
        {"check", 'c', NULL, "only name the items that are out of order", take_flag,
         &request->check_only},
        {"name", 'n', "NAME", "the output file's name (default: the first input's)",
         take_label_name, &sort->file_name},
        {"reel", 0, "NAME", "the name in the output's tape label (default: the first input's)",
         take_reel_name, &sort->reel_name},
        {"code", 0, "CODE", "the characters of a tape that does not show them", take_tape_code,
         &sort->code},
        {"memory", 'S', "MB", "memory for items (default 40)", take_megabytes, &megabytes},
    };
    cli_add_output(cli, &request->path);
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        cli_add(cli, options[i]);
    }
    cli_add_tape_file(cli, &sort->file);
    cli_add_tape_input(cli, &request->tapes);
    cli_add_tape_output(cli, &request->format, "the container to write (default: the input's)");
    cli_add_allow_loss(cli);
    cli_parse(cli, argc, argv);
    cli_default_to_standard_input(cli);

    if (request->check_only && request->path) {
        cli_usage_error(cli, "--check writes nothing, so it takes no -o");
    }
    if (request->check_only) {
        cli_refuse(cli, "to name reel block memory",
                   "does not go with --check, which writes nothing");
    }
    if (sort->reel_name == 0) {
        cli_refuse(cli, "reel", "takes a name that is not eight zeros");
    }
    sort->expects_order = sort->expects_order || request->check_only;
    sort->memory = request->check_only ? 0 : megabytes * SORT_LEAST_MEMORY;
}

int main(int argc, char **argv) {
    Request request = {0};
    Cli cli;
    cli_begin(&cli, &COMMAND);
    read_request(&cli, argc, argv, &request);

    Diag *diag = &cli.diag;
    TapeSort *sort = tape_sort_new(&request.sort, diag);
    TapeWriter *writer = NULL;
    for (size_t i = 0; i < cli.operands.count && !diag_in_trouble(diag); i++) {
        TapeReader *reel =
            cli_open_tape(&cli, cli.operands.items[i], cli.operands.count, request.tapes);
        if (reel && i == 0 && !request.check_only) {
            writer = tape_writer_open_like(request.path, request.format, reel);
        }
        if (reel && !diag_in_trouble(diag)) {
            tape_sort_read(sort, reel);
        }
        tape_reader_close(reel);
    }
    if (!diag_in_trouble(diag)) {
        tape_sort_end_input(sort);
        if (writer && !diag_in_trouble(diag)) {
            tape_sort_write(sort, writer, writer->style.layout);
        }
    }
    tape_writer_close(writer);
    tape_sort_free(sort);
    return cli_end(&cli);
}
