#include "cmd/common/deck_options.h"

#include "formats/base/bytes.h"

static const char *deck_format_name(const void *context, size_t index) {
    (void)context;
    return deck_format_at(index) ? deck_format_at(index)->name : NULL;
}

const char *take_deck_format(const char *value, void *target) {
    const DeckFormat *format = *(const DeckFormat **)target = deck_format_named(value);
    return format ? NULL : one_of(deck_format_name, NULL);
}

static const char *punch_code_name(const void *context, size_t index) {
    (void)context;
    return punch_code_at(index) ? punch_code_at(index)->name : NULL;
}

const char *take_punch_code(const char *value, void *target) {
    const PunchCode *code = *(const PunchCode **)target = punch_code_named(value);
    return code ? NULL : one_of(punch_code_name, NULL);
}

static const char *take_tab_width(const char *value, void *target) {
    uint64_t width = 0;
    if (!parse_number(value, 10, CARD_COLUMNS, &width) || width == 0) {
        return "a width from 1 to 80";
    }
    *(unsigned *)target = (unsigned)width;
    return NULL;
}

static const char *take_quote_rule(const char *value, void *target) {
    static const char *const NAMES[] = {"keep", "strip", NULL};
    Choice choice = {NAMES, 0};
    const char *wanted = take_choice(value, &choice);
    *(QuoteRule *)target = choice.chosen ? QUOTES_STRIP : QUOTES_KEEP;
    return wanted;
}

static void add_code(Cli *cli, DeckOptions *options) {
    cli_add(cli, (Option){"code", 0, "CODE",
                          "the punch code of text: h400, h200, h800, ge, 026, 026f, 029 or 1401",
                          take_punch_code, &options->code});
}

void cli_add_text_input(Cli *cli, TextOptions *options) {
    cli_add(cli,
            (Option){"encoding", 0, "NAME", "the encoding of text, if its content does not tell",
                     take_text, &options->encoding});
    cli_add(cli, (Option){"tabs", 0, "N", "tab stops every N columns (default 8)", take_tab_width,
                          &options->tab_width});
    cli_add(cli, (Option){"quotes", 0, "keep|strip",
                          "what to do with a spreadsheet's quotation marks around lines",
                          take_quote_rule, &options->quotes});
}

void cli_add_deck_input(Cli *cli, DeckOptions *options) {
    cli_add(cli, (Option){"from", 0, "FORMAT", "the deck's format, if its content does not tell",
                          take_deck_format, &options->format});
    add_code(cli, options);
    cli_add_text_input(cli, &options->text);
    cli_add(cli, (Option){"no-fold", 0, NULL, "refuse lower case instead of folding it", take_flag,
                          &options->no_fold});
}

void cli_add_deck_target(Cli *cli, DeckOptions *options) {
    cli_add(cli, (Option){"to", 0, "FORMAT", "the deck format to write (default text)",
                          take_deck_format, &options->format});
}

void cli_add_deck_output(Cli *cli, DeckOptions *options) {
    cli_add_deck_target(cli, options);
    add_code(cli, options);
}
