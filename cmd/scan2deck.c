// Pictures are read on several threads; their cards are reported and written in order on this one.
#include <unistd.h>

#include "cmd/common/deck_options.h"
#include "formats/base/bytes.h"
#include "formats/card/scan/proof.h"
#include "formats/card/scan/stack.h"

static const Command COMMAND = {
    "scan2deck",
    "[PICTURE...]",
    "Read punched cards from scans and photographs in PNG, JPEG or TIFF. A picture may show "
    "several "
    "cards, at any angle, from the face or the back. A position that is neither clearly hole nor "
    "card is named, and gives status 1.",
    "scan2deck --proof proof.html --to xml box7/*.png -o box7.xml",
};

enum { MOST_JOBS = 256 };

typedef struct {
    const char *path, *proof_path;
    DeckOptions writing;
    const PunchCode *repunch;
    ScanOptions scan;
    bool both_sides;
    uint64_t jobs;

    Diag *diag;
    DeckWriter *writer;
    Proof *proof;
} Scanning;

static const char *take_jobs(const char *value, void *target) {
    return parse_number(value, 10, MOST_JOBS, target) && *(uint64_t *)target > 0
               ? NULL
               : "a number from 1 to 256";
}

static void note_settled(const Scanning *job, const JoinedCard *joined, Place place) {
    for (int i = 0; i < CARD_COLUMNS * CARD_ROWS; i++) {
        int column = i / CARD_ROWS, hole = ROW_12 >> i % CARD_ROWS;
        if (joined->settled[column] & hole) {
            place.column = (unsigned)column + 1;
            diag_note(job->diag, place,
                      "row %d is doubtful on one side, and clearly %s on the other",
                      row_number(i % CARD_ROWS),
                      joined->card.punching.holes[column] & hole ? "a hole" : "no hole");
        }
    }
}

static void deliver(Scanning *job, const JoinedCard *joined, const char *picture) {
    Card card;
    CardDoubts doubts;
    scanned_card_split(&joined->card, &card, &doubts);
    Place place = at_card(picture, job->writer->cards + 1, 0);
    card_doubts_report(&doubts, &card, job->diag, place);
    note_settled(job, joined, place);
    if (job->proof) {
        proof_add(job->proof, joined, picture);
    }
    const PunchCode *code = job->scan.hints.code;
    if (job->repunch && (place.column = card_repunch(&card, code, job->repunch)) > 0) {
        diag_loss(job->diag, place,
                  "the character with holes %s in %s has no punch in %s, and keeps them",
                  holes_name(card.holes[place.column - 1]).text, code->name, job->repunch->name);
        place.column = 0;
    }
    deck_write_doubted(job->writer, &card, &doubts, place);
}

static bool next_sheet(Scanning *job, Stack *stack, Sheet *sheet, char **name) {
    bool more = stack_next(stack, sheet, name);
    if (more && job->proof && sheet->unread.count > 0) {
        proof_add_remark(job->proof, *name, "something that may be another card could not be read");
    }
    return more;
}

// A card that is on only one of the two sheets is kept, and doubted.
static void deliver_pairs(Scanning *job, Stack *stack, const Sheet *first, const char *first_name) {
    Sheet second = {0};
    char *second_name = NULL;
    if (!next_sheet(job, stack, &second, &second_name)) {
        diag_trouble(job->diag, at_file(first_name),
                     "--both-sides takes pictures in pairs, and none follows this one");
        return;
    }
    bool *taken = allocate(second.cards.count + 1, sizeof *taken);
    for (size_t i = 0; i < first->cards.count; i++) {
        JoinedCard joined = join_sides(&first->cards.items[i], &second, taken);
        deliver(job, &joined, first_name);
    }
    for (size_t i = 0; i < second.cards.count; i++) {
        if (!taken[i]) {
            JoinedCard alone = {.card = second.cards.items[i]};
            alone.card.doubts |= DOUBT_PAIR;
            deliver(job, &alone, second_name);
        }
    }
    free(taken);
    free(second_name);
    sheet_free(&second);
}

static void scan_pictures(Scanning *job, const StringList *paths) {
    Stack *stack = stack_open(paths, &job->scan, job->jobs, job->diag);
    Sheet sheet;
    for (char *name = NULL; next_sheet(job, stack, &sheet, &name); free(name)) {
        if (job->both_sides) {
            deliver_pairs(job, stack, &sheet, name);
        }
        for (size_t i = 0; i < sheet.cards.count && !job->both_sides; i++) {
            deliver(job, &(JoinedCard){.card = sheet.cards.items[i]}, name);
        }
        sheet_free(&sheet);
    }
    stack_close(stack);
}

static void add_options(Cli *cli, Scanning *job, Choice *side, Choice *cut) {
    cli_add_output(cli, &job->path);
    cli_add_deck_target(cli, &job->writing);
    cli_add(cli, (Option){"code", 0, "CODE",
                          "the cards' punch code: h400, h200, h800, ge, 026, 026f or 029",
                          take_punch_code, &job->scan.hints.code});
    cli_add(cli, (Option){"to-code", 0, "CODE", "spell the same holes in this code",
                          take_punch_code, &job->writing.code});
    cli_add(cli, (Option){"repunch", 0, "CODE", "punch the same characters in this code",
                          take_punch_code, &job->repunch});
    cli_add(cli, (Option){"proof", 0, "FILE",
                          "write a page of HTML that shows what was read on each card", take_text,
                          &job->proof_path});
    cli_add(cli, (Option){"both-sides", 0, NULL,
                          "every second picture shows the other side of the one before", take_flag,
                          &job->both_sides});
    cli_add(cli, (Option){"side", 0, "face|back",
                          "the side that the pictures show (default: told by the print)",
                          take_choice, side});
    cli_add(cli, (Option){"cut", 0, "left|right",
                          "the upper corner that is cut, as seen from the face", take_choice, cut});
    cli_add(cli,
            (Option){"jobs", 'j', "N", "read N pictures at once (default: one for each processor)",
                     take_jobs, &job->jobs});
    cli_add_allow_loss(cli);
}

static void choose_codes(Scanning *job) {
    const DeckFormat *format = job->writing.format;
    if (!job->scan.hints.code) {
        job->scan.hints.code =
            format && format->code ? punch_code_named(format->code) : punch_code_default();
    }
    if (!job->writing.code) {
        job->writing.code = job->repunch ? job->repunch : job->scan.hints.code;
    }
}

int main(int argc, char **argv) {
    static const char *const SIDE_NAMES[] = {"face", "back", NULL}, *const CUT_NAMES[] = {
                                                                        "left", "right", NULL};
    Cli cli;
    cli_begin(&cli, &COMMAND);
    Scanning job = {.jobs = (uint64_t)clamp((double)sysconf(_SC_NPROCESSORS_ONLN), 1, MOST_JOBS),
                    .diag = &cli.diag};
    Choice side = {SIDE_NAMES, -1}, cut = {CUT_NAMES, -1};
    add_options(&cli, &job, &side, &cut);
    cli_parse(&cli, argc, argv);
    cli_default_to_standard_input(&cli);
    if (job.both_sides) {
        cli_refuse(&cli, "side", "cannot go with --both-sides");
    }
    if (job.proof_path && strcmp(job.proof_path, job.path ? job.path : "-") == 0) {
        cli_usage_error(&cli, "--proof and the deck cannot go to the same place");
    }
    job.scan.hints.side = (ShownSide)(SHOWS_FACE + side.chosen);
    job.scan.hints.cut = (CutEnd)(CUT_LEFT + cut.chosen);
    job.scan.portraits = job.proof_path != NULL;
    choose_codes(&job);

    job.writer = deck_writer_open(job.path, &job.writing, job.diag);
    if (job.writer && job.proof_path) {
        job.proof = proof_open(job.proof_path, job.repunch ? job.scan.hints.code : job.writing.code,
                               job.diag);
    }
    if (!diag_in_trouble(job.diag)) {
        scan_pictures(&job, &cli.operands);
    }
    proof_close(job.proof);
    deck_writer_close(job.writer);
    return cli_end(&cli);
}
