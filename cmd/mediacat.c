#include <sys/stat.h>

#include "cmd/common/walk_options.h"
#include "formats/archive/archive_member.h"

static const Command COMMAND = {
    "mediacat",
    "ARCHIVE [MEMBER...]",
    "Copy members out of an archive or a folder, through any archives nested in it, or files off a "
    "tape. A path as "
    "mediascan shows it, ARCHIVE/MEMBER, will do too.",
    "mediacat dump.tar.xz 'reels.zip/box 3/reel7.htap' | tapecheck",
};

// The length of the longest part of `path` that exists on disk.
static size_t length_on_disk(const char *path) {
    char *part = copy_string(path);
    struct stat status;
    for (char *slash = NULL; stat(part, &status) != 0 && (slash = strrchr(part, '/'));) {
        *slash = '\0';
    }
    size_t length = stat(part, &status) == 0 ? strlen(part) : strlen(path);
    free(part);
    return length;
}

static void copy_whole_path(const char *path, MemberRequest request, Output *output) {
    char *start = copy_text(path, length_on_disk(path));
    request.path = path + strlen(start);
    request.decompress = request.decompress || !*request.path;
    archive_copy_member(start, &request, output);
    free(start);
}

int main(int argc, char **argv) {
    const char *path = NULL;
    MemberRequest request = {0};

    Cli cli;
    cli_begin(&cli, &COMMAND);
    cli_add_output(&cli, &path);
    cli_add(&cli, (Option){"decompress", 'd', NULL, "undo a member's own compression too",
                           take_flag, &request.decompress});
    cli_add(&cli, (Option){"occurrence", 0, "N", "the Nth of several members of one name",
                           take_number, &request.occurrence});
    cli_add_walk_limits(&cli, &request.limits);
    cli_parse(&cli, argc, argv);
    cli_default_to_standard_input(&cli);
    const char *start = cli.operands.items[0];
    if (cli.operands.count > 2 && strcmp(start, "-") == 0) {
        cli_usage_error(&cli, "standard input can be read for only one member");
    }

    Output *output = output_open(path, OUTPUT_BINARY, &cli.diag);
    if (output && cli.operands.count == 1) {
        copy_whole_path(start, request, output);
    }
    for (size_t i = 1; output && i < cli.operands.count && cli.diag.status <= STATUS_FINDING; i++) {
        request.path = cli.operands.items[i];
        archive_copy_member(start, &request, output);
    }
    if (output && cli.diag.status == STATUS_LIMIT) {
        output_discard(output);
    } else if (output) {
        output->empty = output_offset(output) == 0;
        output_close(output);
    }
    return cli_end(&cli);
}
