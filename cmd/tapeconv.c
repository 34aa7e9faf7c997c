#include "cmd/common/tape_options.h"
#include "formats/tape/container/tape_copy.h"
#include "formats/tape/mend/wiring/rewire.h"

static const Command COMMAND = {
    "tapeconv",
    "[TAPE...]",
    "Copy tape images into another container: htap, tap, e11, tpc, p7b, aws, het, mti or xml.",
    "tapeconv --to aws reel.tap.gz -o reel.aws",
};

static const char *const METHODS[] = {"none", "zlib", "bzip2", NULL}; // from HET_PLAIN
static const char *const PARITIES[] = {[FRAMES_KEEP] = "keep",
                                       [FRAMES_ODD] = "odd",
                                       [FRAMES_EVEN] = "even",
                                       [FRAMES_STRIP] = "strip",
                                       NULL};

enum { NOT_CHOSEN = -1 };

typedef struct {
    bool exact, big_endian;
    unsigned chunk_bytes;
    Choice method;
} Wishes;

static const char *take_chunk(const char *value, void *target) {
    uint64_t bytes = 0;
    bool valid = parse_number(value, 10, AWS_MAX_CHUNK_BYTES, &bytes) && bytes > 0;
    *(unsigned *)target = (unsigned)bytes;
    return valid ? NULL : "a number from 1 to 65535";
}

static bool is_named(const TapeFormat *format, const char *name) {
    return format == tape_format_named(name);
}

static void check_wishes(Cli *cli, const TapeFormat *format, const Wishes *wishes) {
    if (wishes->big_endian && (format->descriptor || !format->keeps_flags)) {
        cli_usage_error(cli, "--big-endian is for htap, tap and e11");
    }
    if (wishes->chunk_bytes && !is_named(format, "aws") && !is_named(format, "het")) {
        cli_usage_error(cli, "--chunk is for aws and het");
    }
    if (wishes->method.chosen != NOT_CHOSEN && !is_named(format, "het")) {
        cli_usage_error(cli, "--compress is for het");
    }
}

// A descriptor spells out every extra, which is as good as asking for them.
static void choose_style(TapeWriter *writer, const TapeReader *first, const Wishes *wishes) {
    writer->exact = wishes->exact || first->format->descriptor;
    writer->style = first->style;
    TapeDialect *dialect = &writer->style.dialect;
    if (!writer->exact && !writer->format->descriptor) {
        *dialect = (TapeDialect){0};
    }
    dialect->big_endian = dialect->big_endian || wishes->big_endian;
    if (wishes->chunk_bytes) {
        dialect->chunk_bytes = wishes->chunk_bytes;
    }
    if (wishes->method.chosen != NOT_CHOSEN) {
        dialect->method = (HetMethod)(HET_PLAIN + wishes->method.chosen);
    }
}

static void add_wishes(Cli *cli, Wishes *wishes) {
    cli_add(cli, (Option){"exact", 0, NULL,
                          "keep gaps, private records, the end of medium and the framing's details",
                          take_flag, &wishes->exact});
    cli_add(cli, (Option){"big-endian", 0, NULL, "write big-endian lengths (htap, tap, e11)",
                          take_flag, &wishes->big_endian});
    cli_add(cli, (Option){"chunk", 0, "BYTES", "the longest chunk (aws, het; default 65535)",
                          take_chunk, &wishes->chunk_bytes});
    cli_add(cli, (Option){"compress", 0, "METHOD", "zlib (default), bzip2 or none (het)",
                          take_choice, &wishes->method});
}

static const char *take_channels(const char *value, void *target) {
    return wiring_parse_channels(value, target)
               ? NULL
               : "the channels 1 to 9, or 1 to 8, each once, such as 2,1,3,4,5,6,7,8,9";
}

static const char *take_inverted(const char *value, void *target) {
    return wiring_parse_inverted(value, target) ? NULL
                                                : "channels from 1 to 9, such as 3,9, or all";
}

static const char *take_skew(const char *value, void *target) {
    return wiring_parse_skew(value, target) ? NULL
                                            : "a channel from 1 to 9 and :+1 or :-1, such as 3:+1";
}

static void add_wiring(Cli *cli, Wiring *wiring) {
    cli_add(cli, (Option){"channels", 0, "LIST",
                          "the image's channels that hold the tape's 1, 2 ... 9; 9 is parity",
                          take_channels, wiring});
    cli_add(cli, (Option){"invert", 0, "LIST", "the image's channels that are inverted, or all",
                          take_inverted, wiring});
    cli_add(cli, (Option){"skew", 0, "N:+1|N:-1", "the image's channel N is a row late, or early",
                          take_skew, wiring});
    cli_add(cli, (Option){"reverse", 0, NULL, "the reel was read backwards", take_flag,
                          &wiring->reversed});
}

int main(int argc, char **argv) {
    const char *path = NULL;
    const TapeFormat *format = tape_format_named("htap");
    TapeOptions options = {.extras = EXTRAS_RETURNED};
    Wishes wishes = {.method = {METHODS, NOT_CHOSEN}};
    Choice parity = {PARITIES, FRAMES_KEEP};
    CopyOptions copy = {0};
    Wiring wiring = WIRING_AS_READ;

    Cli cli;
    cli_begin(&cli, &COMMAND);
    cli_add_output(&cli, &path);
    cli_add_tape_output(&cli, &format, "the container to write (default htap)");
    cli_add_tape_input(&cli, &options);
    add_wishes(&cli, &wishes);
    add_wiring(&cli, &wiring);
    cli_add(&cli, (Option){"parity", 0, "HOW",
                           "bit 6 of seven-track frames: keep (default), odd, even, strip",
                           take_choice, &parity});
    cli_add(&cli,
            (Option){"stop-at-double-mark", 0, NULL, "copy only as far as two tape marks in a row",
                     take_flag, &copy.stop_at_double_mark});
    cli_add_allow_loss(&cli);
    cli_parse(&cli, argc, argv);
    cli_default_to_standard_input(&cli);
    check_wishes(&cli, format, &wishes);
    copy.parity = (FrameParity)parity.chosen;

    TapeWriter *writer = tape_writer_open(path, format, &cli.diag);
    for (size_t i = 0; writer && i < cli.operands.count && !diag_in_trouble(&cli.diag); i++) {
        TapeReader *reader =
            cli_open_tape(&cli, cli.operands.items[i], cli.operands.count, options);
        if (reader) {
            if (i == 0) {
                choose_style(writer, reader, &wishes);
            }
            rewire_as(reader, &wiring);
            copy.last = i + 1 == cli.operands.count;
            tape_copy(reader, writer, copy);
        }
        tape_reader_close(reader);
    }
    tape_writer_close(writer);
    return cli_end(&cli);
}
