#include "cmd/common/tape_options.h"
#include "formats/tape/tools/csv/table.h"

static const Command COMMAND = {
    "tape2csv",
    "LAYOUT [TAPE...]",
    "Write the data records of a tape as CSV. LAYOUT is the descriptor of their fields.",
    "tape2csv stock.xml --file STOCK reel.htap -o stock.csv",
};

static const char *take_separator(const char *value, void *target) {
    value = strcmp(value, "tab") == 0 ? "\t" : value;
    *(char *)target = *value;
    return strlen(value) == 1 && strchr(",;|\t", *value) ? NULL : "one of , ; | or tab";
}

static void add_csv_options(Cli *cli, CsvOptions *options) {
    const Option table[] = {
        {"separator", 0, "CHARACTER", "between fields: , (default) ; | or tab", take_separator,
         &options->separator},
        {"no-header", 0, NULL, "leave out the line of names", take_flag, &options->no_header},
        {"bom", 0, NULL, "begin with a byte-order mark, by which Excel knows UTF-8", take_flag,
         &options->byte_order_mark},
        {"raw-text", 0, NULL, "put no apostrophe before text that starts like a formula", take_flag,
         &options->raw_text},
        {"places", 0, NULL, "add the columns file, record, item and damaged", take_flag,
         &options->places},
        {"with-damaged", 0, NULL, "write the items of damaged records too", take_flag,
         &options->with_damaged},
    };
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        cli_add(cli, table[i]);
    }
}

static void add_tapes(Cli *cli, CsvTable *table, const TapeOptions *options) {
    for (size_t i = 1; i < cli->operands.count && !diag_in_trouble(&cli->diag); i++) {
        TapeReader *tape =
            cli_open_tape(cli, cli->operands.items[i], cli->operands.count - 1, *options);
        if (tape) {
            csv_table_add_tape(table, tape);
        }
        tape_reader_close(tape);
    }
}

int main(int argc, char **argv) {
    const char *path = NULL;
    ExtractOptions files = {0};
    TapeOptions tape_options = {0};
    CsvOptions options = {0};

    Cli cli;
    cli_begin(&cli, &COMMAND);
    cli_add_output(&cli, &path);
    cli_add_tape_file(&cli, &files.wanted);
    cli_add_deblocking(&cli, &files, "code");
    add_csv_options(&cli, &options);
    cli_add_tape_input(&cli, &tape_options);
    cli_add_allow_loss(&cli);
    cli_parse(&cli, argc, argv);
    if (cli.operands.count == 0) {
        cli_usage_error(&cli, "a layout descriptor is needed");
    }
    if (cli.operands.count == 1) {
        LIST_ADD(&cli.operands, "-");
    }

    ItemLayout layout = {0};
    Input *input = input_open(cli.operands.items[0], &cli.diag);
    bool usable = input && item_layout_read(&layout, input);
    input_close(input);
    Output *output = usable ? output_open_empty(path, OUTPUT_TEXT, &cli.diag) : NULL;
    if (output) {
        CsvTable table;
        csv_table_begin(&table, output, &layout, options, files);
        add_tapes(&cli, &table, &tape_options);
        csv_table_end(&table);
        output_close(output);
    }
    item_layout_free(&layout);
    return cli_end(&cli);
}
