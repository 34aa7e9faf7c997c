#include "cmd/common/program_options.h"

static const Command COMMAND = {
    "hwdis",
    "[PROGRAM]",
    "Turn an object file, a program tape or a binary deck into source that assembles to the same "
    "words.",
    "hwdis payroll.obj > payroll.ezy",
};

int main(int argc, char **argv) {
    const char *path = NULL;
    ProgramRequest request = {0};

    Cli cli;
    cli_begin(&cli, &COMMAND);
    cli_add_output(&cli, &path);
    cli_add_program_input(&cli, &request);
    cli_add_allow_loss(&cli);
    cli_parse(&cli, argc, argv);
    cli_take_program_paths(&cli, &request);

    Input *input = program_input(&request, &cli.diag);
    Program program = {0};
    if (input && program_read(&program, input, &request, (AssemblyOutputs){0}) &&
        program_end_input(&program, &request, SETTING_OBJECT, &cli.diag)) {
        Output *output = output_open(path, OUTPUT_TEXT, &cli.diag);
        if (output && !program.family->disassemble(&program.object, output)) {
            diag_raise(&cli.diag, STATUS_FINDING);
        }
        output_close(output);
    }
    program_free(&program);
    program_request_free(&request);
    return cli_end(&cli);
}
