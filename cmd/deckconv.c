// Cards pass from the reader through the sorter, the checker and the renumbering to the writer.
#include <inttypes.h>

#include "cmd/common/deck_options.h"
#include "formats/archive/deck_open.h"
#include "formats/base/arena.h"
#include "formats/card/card_sorter.h"

static const Command COMMAND = {
    "deckconv",
    "[DECK...]",
    "Convert decks of cards between formats and punch codes; check, sort and renumber them. The "
    "formats are text, pcd, simh, cbn, packed, ebcdic, h80, h82, comdk, xml and svg.",
    "deckconv --sort --check --to pcd dropped.txt -o payroll.pcd",
};

enum { DEFAULT_STEP = 10 };

// The doubts of a card that is in the sorter.
typedef struct {
    Place place;
    CardDoubts doubts;
} HeldDoubts;

typedef struct {
    const char *path;
    DeckOptions reading, writing;
    const PunchCode *repunch;
    ColumnRange field;
    bool check, sort, renumber, strip;
    uint64_t step, next_number;
    const char *name;

    Diag *diag;
    Arena file_names; // places outlast their readers
    Holes name_holes[SEQUENCE_MAX_COLUMNS];
    size_t name_length;
    const PunchCode *code; // in which the cards were read
    CardSorter *sorter;
    LIST(HeldDoubts) held;
    SequenceChecker *checker;
    DeckWriter *writer;
} Conversion;

static const char *take_field(const char *value, void *target) {
    ColumnRange *field = target;
    return scan_columns(&value, field) && *value == '\0' && field->count <= SEQUENCE_MAX_COLUMNS
               ? NULL
               : "up to 16 columns, such as 73-80";
}

static const char *take_step(const char *value, void *target) {
    return take_number(value, target) || *(uint64_t *)target == 0 ? "a number from 1" : NULL;
}

static bool renumber(Conversion *job, Card *card, Place place) {
    size_t length = job->name ? job->name_length : sequence_name_length(card, job->field);
    const Holes *name = job->name ? job->name_holes : card->holes + job->field.first;
    if (!sequence_punch(card, job->field, name, length, job->next_number)) {
        diag_trouble(job->diag, place,
                     "number %" PRIu64 " does not fit the %zu columns left for it; --step, --name "
                     "or --sequence makes room",
                     job->next_number, job->field.count - length);
        return false;
    }
    uint64_t step = job->step ? job->step : DEFAULT_STEP;
    job->next_number = job->next_number > UINT64_MAX - step ? UINT64_MAX : job->next_number + step;
    return true;
}

static bool deliver(Conversion *job, Card *card, const CardDoubts *doubts, Place place) {
    if (job->checker) {
        sequence_check(job->checker, card, place);
    }
    for (size_t i = 0; job->strip && i < job->field.count; i++) {
        card->holes[job->field.first + i] = 0;
        card_set_printed(card, job->field.first + i, false);
    }
    if (job->renumber && !renumber(job, card, place)) {
        return false;
    }
    if (job->repunch && (place.column = card_repunch(card, job->code, job->repunch)) > 0) {
        diag_loss(job->diag, place,
                  "the character with holes %s in %s has no punch in %s, and keeps them",
                  holes_name(card->holes[place.column - 1]).text, job->code->name,
                  job->repunch->name);
        place.column = 0;
    }
    return !job->writer || deck_write_doubted(job->writer, card, doubts, place);
}

static void pass_end_of_file(void *context, Place place) {
    Conversion *job = context;
    if (job->sorter) {
        diag_loss(job->diag, place, "sorting drops the end-of-file signal before this place");
    } else if (job->writer) {
        deck_write_end_of_file(job->writer, place);
    }
}

// Waits for the first deck, since a descriptor brings its own code.
static void begin(Conversion *job, const PunchCode *code) {
    job->code = code;
    bool only_checking = job->check && !job->path && !job->writing.format && !job->writing.code &&
                         !job->sort && !job->renumber && !job->strip && !job->repunch;
    if (!job->writing.code) {
        job->writing.code = job->repunch ? job->repunch : code;
    }
    if (!only_checking) {
        job->writer = deck_writer_open(job->path, &job->writing, job->diag);
    }
    if (job->sort) {
        job->sorter = card_sorter_new(job->field, job->diag);
    }
    if (job->check) {
        job->checker = sequence_checker_new(job->field, job->step, code, job->diag);
    }
    for (const char *name = job->name; name && *name && !diag_in_trouble(job->diag);) {
        int character = character_of_code_point(code, code_point_upper(utf8_next(&name)));
        if (character == NO_CHARACTER || job->name_length + 1 >= job->field.count) {
            diag_trouble(job->diag, NOWHERE, "--name takes up to %zu characters of the %s code",
                         job->field.count - 1, code->name);
        } else {
            job->name_holes[job->name_length++] = code->holes[character];
        }
    }
}

static void read_deck(Conversion *job, const char *path) {
    DeckReader *reader = deck_reader_open(path, &job->reading, job->diag);
    if (!reader) {
        return;
    }
    if (!job->code) {
        begin(job, reader->options.code);
    }
    reader->on_end_of_file = pass_end_of_file;
    reader->context = job;
    const char *file = arena_string(&job->file_names, reader->input->name);
    Card card;
    for (bool going = !diag_in_trouble(job->diag); going && deck_read(reader, &card) == READ_OK;) {
        Place place = at_card(file, reader->cards, 0);
        if (job->sorter && reader->doubts) {
            LIST_ADD(&job->held, (HeldDoubts){place, *reader->doubts});
        }
        going = job->sorter ? card_sorter_add(job->sorter, &card, place)
                            : deliver(job, &card, reader->doubts, place);
    }
    deck_reader_close(reader);
}

// A HeldDoubts begins with its Place. Each deck has its own copy of its name.
static int compare_places(const void *one, const void *other) {
    const Place *a = one, *b = other;
    if (a->file != b->file) {
        return (uintptr_t)a->file < (uintptr_t)b->file ? -1 : 1;
    }
    return (a->number > b->number) - (a->number < b->number);
}

static const CardDoubts *held_doubts(const Conversion *job, Place place) {
    const HeldDoubts *held =
        job->held.count == 0
            ? NULL
            : bsearch(&place, job->held.items, job->held.count, sizeof *held, compare_places);
    return held ? &held->doubts : NULL;
}

static void finish(Conversion *job) {
    if (job->held.count > 0) {
        qsort(job->held.items, job->held.count, sizeof *job->held.items, compare_places);
    }
    Card card;
    Place place;
    for (bool going = job->sorter && !diag_in_trouble(job->diag); going;) {
        going = card_sorter_next(job->sorter, &card, &place) &&
                deliver(job, &card, held_doubts(job, place), place);
    }
    sequence_checker_close(job->checker);
    card_sorter_free(job->sorter);
    deck_writer_close(job->writer);
    free(job->held.items);
    arena_free(&job->file_names);
}

static void add_sequence_options(Cli *cli, Conversion *job) {
    cli_add(cli, (Option){"sequence", 0, "FROM-TO", "the sequence columns (default 73-80)",
                          take_field, &job->field});
    cli_add(cli,
            (Option){"check", 'c', NULL,
                     "report missing, doubled and misplaced cards; on its own it writes no deck",
                     take_flag, &job->check});
    cli_add(cli,
            (Option){"sort", 's', NULL, "sort by the sequence columns", take_flag, &job->sort});
    cli_add(cli, (Option){"renumber", 'r', NULL, "punch new sequence numbers", take_flag,
                          &job->renumber});
    cli_add(cli, (Option){"strip", 0, NULL, "blank the sequence columns", take_flag, &job->strip});
    cli_add(cli, (Option){"step", 0, "N",
                          "from one number to the next (default: the deck's own to check, 10 to "
                          "renumber)",
                          take_step, &job->step});
    cli_add(cli, (Option){"start", 0, "N", "the first new number (default: the step)", take_number,
                          &job->next_number});
    cli_add(cli, (Option){"name", 0, "NAME", "what precedes each new number (default: what did)",
                          take_text, &job->name});
}

static void refuse_idle_options(Cli *cli, const Conversion *job) {
    if (!job->renumber) {
        cli_refuse(cli, "start name", "goes with --renumber");
    }
    if (!job->renumber && !job->check) {
        cli_refuse(cli, "step", "goes with --check or --renumber");
    }
    if (!cli_given(cli, "check sort renumber strip")) {
        cli_refuse(cli, "sequence", "goes with --check, --sort, --renumber or --strip");
    }
    if (job->writing.format && job->writing.format->kind == OUTPUT_BINARY &&
        !job->writing.format->code) {
        cli_refuse(cli, "to-code",
                   "is for formats that spell their cards; --repunch changes holes");
    }
}

int main(int argc, char **argv) {
    Cli cli;
    cli_begin(&cli, &COMMAND);
    Conversion job = {.field = {72, 8}, .next_number = UINT64_MAX, .diag = &cli.diag};
    cli_add_output(&cli, &job.path);
    cli_add_deck_input(&cli, &job.reading);
    cli_add_deck_target(&cli, &job.writing);
    cli_add(&cli, (Option){"to-code", 0, "CODE", "spell the same holes in this code",
                           take_punch_code, &job.writing.code});
    cli_add(&cli, (Option){"repunch", 0, "CODE", "punch the same characters in this code",
                           take_punch_code, &job.repunch});
    add_sequence_options(&cli, &job);
    cli_add_allow_loss(&cli);
    cli_parse(&cli, argc, argv);
    cli_default_to_standard_input(&cli);
    if (!job.reading.code && job.writing.format && job.writing.format->code) {
        job.reading.code = punch_code_named(job.writing.format->code);
    }
    refuse_idle_options(&cli, &job);
    job.writing.text.quotes = job.reading.text.quotes;
    if (job.next_number == UINT64_MAX) {
        job.next_number = job.step ? job.step : DEFAULT_STEP;
    }

    for (size_t i = 0; i < cli.operands.count && !diag_in_trouble(&cli.diag); i++) {
        read_deck(&job, cli.operands.items[i]);
    }
    finish(&job);
    return cli_end(&cli);
}
