#include <unistd.h>

#include "cmd/common/cli.h"
#include "emu/job/batch/batch.h"
#include "formats/base/bytes.h"

static const Command COMMAND = {
    "hwbatch",
    "[FOLDER | ARCHIVE | JOB]...",
    "Run every job under the given folders or archives against its expected output.",
    "hwbatch -j 4 --html report.html corpora",
};

typedef enum { FORMAT_TAP, FORMAT_JUNIT, FORMAT_HTML } ReportFormat;

typedef struct {
    Choice format;
    const char *output, *junit, *html;
} ReportPaths;

static const char *take_workers(const char *value, void *target) {
    return parse_number(value, 10, BATCH_MAX_WORKERS, target) ? NULL : "a number up to 512";
}

static const char *take_seconds(const char *value, void *target) {
    return parse_number(value, 10, INT32_MAX, target) ? NULL : "a whole number of seconds";
}

static const char *take_shard(const char *value, void *target) {
    return shard_parse(value, target) ? NULL : "K/N, with K from 1 to N";
}

static void add_options(Cli *cli, BatchRequest *request, ReportPaths *reports) {
    const Option options[] = {
        {"jobs", 'j', "N", "run N jobs at a time (default 1; 0 for one on each processor)",
         take_workers, &request->workers},
        {"filter", 0, "PATTERN", "only jobs whose name holds this shell pattern; may be repeated",
         take_texts, &request->filters},
        {"shard", 0, "K/N", "only every Nth job, from the Kth on", take_shard, &request->shard},
        {"timeout", 0, "SECONDS", "fail a job that takes longer (default 120; 0 for no limit)",
         take_seconds, &request->seconds},
        {"update", 0, NULL, "accept new output as the expected output", take_flag,
         &request->update},
        {"resume", 0, NULL, "go on with an interrupted batch", take_flag, &request->resume},
        {"journal", 0, "FILE", "where to keep what --resume needs", take_text, &request->journal},
        {"merge", 0, NULL, "run nothing: the operands are the JUnit reports of all shards",
         take_flag, &request->merge},
        {"format", 0, "FORMAT", "tap (the default), junit or html", take_choice, &reports->format},
        {"junit", 0, "FILE", "also write JUnit XML", take_text, &reports->junit},
        {"html", 0, "FILE", "also write a page with the differences side by side", take_text,
         &reports->html},
    };
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        cli_add(cli, options[i]);
    }
    cli_add_output(cli, &reports->output);
}

static bool is_standard_output(const char *path) {
    return path && strcmp(path, "-") == 0;
}

static BatchOutputs open_outputs(Cli *cli, const ReportPaths *reports) {
    const char *paths[] = {NULL, reports->junit, reports->html};
    const char **main_path = &paths[reports->format.chosen];
    if (*main_path && reports->output) {
        cli_usage_error(cli, "two files are named for one report");
    }
    if (reports->output) {
        *main_path = reports->output;
    } else if (!*main_path && !is_standard_output(reports->junit) &&
               !is_standard_output(reports->html)) {
        *main_path = "-";
    }
    Output *outputs[COUNT_OF(paths)] = {NULL};
    if (is_standard_output(paths[0]) + is_standard_output(paths[1]) + is_standard_output(paths[2]) >
        1) {
        cli_usage_error(cli, "only one report can go to standard output");
    }
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        outputs[i] = paths[i] ? output_open(paths[i], OUTPUT_TEXT, &cli->diag) : NULL;
    }
    return (BatchOutputs){outputs[FORMAT_TAP], outputs[FORMAT_JUNIT], outputs[FORMAT_HTML]};
}

static uint64_t processors(void) {
    long count = sysconf(_SC_NPROCESSORS_ONLN);
    return count < 1 ? 1 : count > BATCH_MAX_WORKERS ? BATCH_MAX_WORKERS : (uint64_t)count;
}

int main(int argc, char **argv) {
    static const char *const FORMATS[] = {"tap", "junit", "html", NULL};
    BatchRequest request = {.shard = {1, 1, ""}, .workers = 1, .seconds = BATCH_DEFAULT_SECONDS};
    ReportPaths reports = {.format = {FORMATS, FORMAT_TAP}};

    Cli cli;
    cli_begin(&cli, &COMMAND);
    add_options(&cli, &request, &reports);
    cli_parse(&cli, argc, argv);
    if (request.merge) {
        cli_refuse(&cli, "update resume filter shard jobs timeout journal",
                   "does not go with --merge, which runs no jobs");
    }
    if (cli.operands.count == 0 && isatty(STDIN_FILENO)) {
        cli_usage_error(&cli, "name a folder or an archive");
    }
    cli_default_to_standard_input(&cli);
    request.paths = cli.operands;
    request.workers = request.workers > 0 ? request.workers : processors();

    BatchOutputs outputs = open_outputs(&cli, &reports);
    if (!diag_in_trouble(&cli.diag)) {
        run_batch(&request, outputs, &cli.diag);
    }
    output_close(outputs.tap);
    output_close(outputs.junit);
    output_close(outputs.html);
    free(request.filters.items);
    return cli_end(&cli);
}
