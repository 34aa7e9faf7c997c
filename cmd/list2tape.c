#include "cmd/common/listing_options.h"
#include "cmd/common/reel_maker.h"
#include "formats/tape/tools/print_tape.h"

static const Command COMMAND = {
    "list2tape",
    "[LISTING...]",
    "Write listings to a labelled Honeywell print tape: a record for each line, a file for each "
    "listing.",
    "list2tape --name REPORT payroll.lst -o print.htap",
};

typedef struct {
    ListingOptions listing;
    const PunchCode *code;
} Options;

static bool write_listing(const char *path, LabelledWriter *tape, const void *context, Diag *diag) {
    const Options *options = context;
    ListingReader *listing = listing_reader_open(path, &options->listing, diag);
    bool whole = listing && print_tape_write(listing, &options->listing.form, options->code, tape);
    listing_reader_close(listing);
    return whole;
}

int main(int argc, char **argv) {
    Options options = {0};
    ReelOptions reel = {0};

    Cli cli;
    cli_begin(&cli, &COMMAND);
    cli_add_reel_options(&cli, &reel, "PRINT", "PRINT");
    cli_add_printer_code(&cli, &options.code);
    cli_add_listing_input(&cli, &options.listing);
    cli_add_page_length(&cli, &options.listing.form);
    cli_add_channel(&cli, &options.listing.form);
    cli_parse(&cli, argc, argv);
    cli_check_form(&cli, &options.listing.form);

    make_reel(&cli, &reel, write_listing, &options);
    return cli_end(&cli);
}
