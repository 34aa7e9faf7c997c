#include "cmd/common/tape_options.h"
#include "formats/base/arena.h"
#include "formats/tape/signal/transcriber.h"

static const Command COMMAND = {
    "signal2tape",
    "[CAPTURE...]",
    "Make a tape image from a logic analyser's capture of a drive, in CSV or VCD as sigrok and "
    "Saleae write them. Each strobe gives a row, and gaps in time part the records. A row is "
    "doubted "
    "if a line changes near its strobe, or the strobe is missing or doubled. No real drive has "
    "been "
    "tried; for analogue captures, see readtape.",
    "signal2tape --lines D0,D1,D2,D3,D4,D5,D6,D7,D8 --strobe D9 reel.vcd | tapemend --rewire -o "
    "reel.htap",
};

typedef struct {
    const char *path, *lines, *strobe;
    const TapeFormat *format;
    Choice from, edge;
    SamplerOptions sampling;
} Request;

static const char *take_gap(const char *value, void *target) {
    return parse_number(value, 10, SIGNAL_MAX_GAP, target) && *(uint64_t *)target >= 2
               ? NULL
               : "a number of rows from 2 to 1000";
}

static const char *take_margin(const char *value, void *target) {
    return parse_number(value, 10, 49, target) ? NULL : "a percentage from 0 to 49";
}

static void add_options(Cli *cli, Request *request) {
    cli_add(cli,
            (Option){"lines", 0, "LIST",
                     "the names of channels 1 to 8 and parity; or of 1, 2, 4, 8, A, B and parity",
                     take_text, &request->lines});
    cli_add(cli, (Option){"strobe", 0, "NAME", "the line that says when a row is ready", take_text,
                          &request->strobe});
    cli_add(cli, (Option){"edge", 0, "rising|falling|both", "when it says so (default rising)",
                          take_choice, &request->edge});
    cli_add(cli, (Option){"active-low", 0, NULL, "a data line is low for a one", take_flag,
                          &request->sampling.inverted});
    cli_add(cli,
            (Option){"gap", 0, "ROWS", "the time without a strobe that ends a record (default 50)",
                     take_gap, &request->sampling.gap});
    cli_add(cli,
            (Option){"margin", 0, "PERCENT",
                     "of a row's time: doubt it if a line changes so near its strobe (default 10)",
                     take_margin, &request->sampling.margin});
    cli_add(cli,
            (Option){"from", 0, "csv|vcd", "the capture's format, if its content does not tell",
                     take_choice, &request->from});
    cli_add_output(cli, &request->path);
    cli_add_tape_output(cli, &request->format,
                        "the container to write (default: htap for nine lines, p7b for seven)");
    cli_add_allow_loss(cli);
}

// The data lines, and then the strobe.
static StringList name_lines(Cli *cli, const Request *request, Arena *arena) {
    if (!request->lines || !request->strobe) {
        cli_usage_error(cli, "--lines and --strobe must name the capture's lines");
    }
    const char *found[CAPTURE_MAX_LINES + 1];
    size_t count = 0;
    for (const char *at = request->lines; at && count < CAPTURE_MAX_LINES; count++) {
        at += strspn(at, " ");
        size_t length = strcspn(at, ",");
        found[count] = arena_text(arena, at, length);
        at = at[length] ? at + length + 1 : NULL;
    }
    if (count != 7 && count != 9) {
        cli_usage_error(cli, "--lines takes nine names or seven, with commas between");
    }
    found[count++] = request->strobe;
    for (size_t i = 0; i < count * count; i++) {
        if (i / count < i % count && strcmp(found[i / count], found[i % count]) == 0) {
            cli_usage_error(cli, "the line '%s' is named twice", found[i / count]);
        }
    }
    return (StringList){arena_copy(arena, found, count * sizeof *found), count, count};
}

int main(int argc, char **argv) {
    static const char *const FORMAT_NAMES[] = {"csv", "vcd", NULL};
    static const CaptureFormat *const FORMATS[] = {&CAPTURE_CSV, &CAPTURE_VCD};
    static const char *const EDGE_NAMES[] = {"rising", "falling", "both", NULL};
    static Arena arena; // a usage error leaves from within
    Cli cli;
    cli_begin(&cli, &COMMAND);
    Request request = {.from = {FORMAT_NAMES, -1},
                       .edge = {EDGE_NAMES, EDGE_RISING},
                       .sampling = {.gap = SIGNAL_DEFAULT_GAP, .margin = SIGNAL_DEFAULT_MARGIN}};
    add_options(&cli, &request);
    cli_parse(&cli, argc, argv);
    cli_default_to_standard_input(&cli);
    request.sampling.edge = (StrobeEdge)request.edge.chosen;
    StringList names = name_lines(&cli, &request, &arena);
    if (!request.format) {
        request.format = tape_format_named(names.count == CAPTURE_MAX_LINES ? "htap" : "p7b");
    }

    TapeWriter *writer = tape_writer_open(request.path, request.format, &cli.diag);
    for (size_t i = 0; i < cli.operands.count && !diag_in_trouble(&cli.diag); i++) {
        Capture *capture =
            capture_open(input_open(cli.operands.items[i], &cli.diag),
                         request.from.chosen < 0 ? NULL : FORMATS[request.from.chosen], &names);
        if (capture) {
            transcribe_capture(capture, &request.sampling, writer);
        }
        capture_close(capture);
    }
    tape_writer_close(writer);
    arena_free(&arena);
    return cli_end(&cli);
}
