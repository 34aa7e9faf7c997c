#include <unistd.h>

#include "cmd/common/job_options.h"
#include "cmd/common/program_options.h"
#include "emu/core/run.h"

static const Command COMMAND = {
    "hwrun",
    "[DECK... | OBJECT | JOB]",
    "Assemble a program if need be, load it and run it. Cards after its last feed the reader.",
    "tape2deck --file PAYROL reel.htap | hwrun --switch 1 > report.txt",
};

int main(int argc, char **argv) {
    Job job;
    job_init(&job);
    AssemblyPaths paths = {0};
    const char *profile = NULL;
    const char *coverage = NULL;
    bool trace = false;
    bool models = false;
    RunView view = {0};

    Cli cli;
    cli_begin(&cli, &COMMAND);
    cli_add_job(&cli, &job);
    cli_add_assembly_outputs(&cli, &paths);
    cli_add(&cli, (Option){"trace", 0, NULL, "show each instruction", take_flag, &trace});
    cli_add(&cli, (Option){"stats", 0, NULL, "count instructions", take_flag, &view.stats});
    cli_add(&cli, (Option){"profile", 0, "FILE", "count operations", take_text, &profile});
    cli_add(&cli, (Option){"coverage", 0, "FILE", "count cards", take_text, &coverage});
    cli_add(&cli, (Option){"models", 0, NULL, "list the models", take_flag, &models});
    cli_add_allow_loss(&cli);
    cli_parse(&cli, argc, argv);
    cli_take_program_paths(&cli, &job.program);

    Diag *diag = &cli.diag;
    view.terminal.out = output_open(NULL, OUTPUT_TEXT, diag);
    view.terminal.messages = output_to_descriptor("(standard error)", STDERR_FILENO, diag);
    view.assembly =
        (AssemblyOutputs){open_if_named(paths.listing, diag), open_if_named(paths.map, diag)};
    view.watch = (WatchOutputs){trace ? view.terminal.messages : NULL, open_if_named(profile, diag),
                                open_if_named(coverage, diag)};
    if (models && view.terminal.out) {
        write_models(view.terminal.out);
    } else if (!diag_in_trouble(diag)) {
        run_job(&job, NULL, &view, diag);
    }
    output_close(view.terminal.messages);
    output_close(view.terminal.out);
    output_close(view.assembly.listing);
    output_close(view.assembly.map);
    output_close(view.watch.profile);
    output_close(view.watch.coverage);
    job_free(&job);
    return cli_end(&cli);
}
