#include "cmd/common/program_options.h"
#include "cmd/common/tape_options.h"
#include "emu/h400/easy/master.h"
#include "emu/object/object_file.h"

static const Command COMMAND = {
    "hwlib",
    "ACTION [TAPE] [OPERAND...]",
    "Keep a master tape of H-400 programs and routines, and select run tapes from it. The actions "
    "are `new PROGRAM...`, `list TAPE`, `add TAPE PROGRAM...`, `replace TAPE PROGRAM...`, `delete "
    "TAPE NAME...`, `correct TAPE NAME ADDRESS=OCTAL...` and `select TAPE NAME...`; all but list "
    "write a new tape. A NAME is PROGRAM or PROGRAM/SEGMENT, or to delete also L,ROUTINE.",
    "hwlib new load.ezy report.ezy | hwlib select - LOAD REPORT | hwrun --boot tape",
};

typedef enum { NEW, LIST_TAPE, ADD, REPLACE, DELETE, CORRECT, SELECT } Action;

static const char *const ACTION_NAMES[] = {"new",    "list",    "add",    "replace",
                                           "delete", "correct", "select", NULL};

// With the action itself.
static const size_t LEAST_OPERANDS[] = {1, 1, 2, 2, 3, 4, 3};

typedef struct {
    Action action;
    const char *const *operands; // those after the tape
    size_t count;
    ProgramRequest request;
    StringList routines;
    const char *path, *listing;
    const TapeFormat *format;
    Word reel_name; // 0 keeps the old one
} Order;

static bool add_tape(Master *master, Input *input, const Order *order) {
    Master other = h400_master_new("", master->diag);
    bool sound = h400_master_read(&other, tape_reader_new(input, &order->request.tapes)) &&
                 h400_master_add_master(master, &other, order->action == REPLACE);
    h400_master_free(&other);
    return sound;
}

static bool add_program(Master *master, const char *path, const Order *order) {
    // An earlier finding, such as a clash of names, is no reason to distrust this program.
    Diag diag = *master->diag;
    diag.status = STATUS_CLEAN;
    Input *input = input_open(path, &diag);
    bool sound = input != NULL;
    if (sound && source_is_tape(input, &order->request.decks)) {
        sound = add_tape(master, input, order);
    } else if (sound) {
        ProgramRequest request = order->request;
        request.filed_routines = &master->routines;
        if (object_sniff(input_sample(input))) { // these are for the other programs
            request.libraries.count = 0;
            request.language = NULL;
        }
        Program program;
        sound = program_read(&program, input, &request, (AssemblyOutputs){0});
        if (sound && strcmp(program.family->name, "h400") != 0) {
            diag_trouble(&diag, at_file(program.object.origin),
                         "a program for the %s, not the H-400", program.family->name);
        } else if (sound) {
            sound = program_end_input(&program, &request, SETTING_TAPE, &diag) &&
                    h400_master_add_programs(master, &program.object, order->action == REPLACE);
        }
        program_free(&program);
    }
    diag_raise(master->diag, diag.status);
    master->diag->text_options_used |= diag.text_options_used;
    return sound;
}

static bool add_all(Master *master, const Order *order) {
    bool sound = true;
    for (size_t i = 0; i < order->routines.count; i++) {
        Input *deck = input_open(order->routines.items[i], master->diag);
        if (deck && input_sample(deck).size == 0) {
            diag_trouble(master->diag, at_file(deck->name), "there are no cards");
        }
        sound &=
            h400_master_add_routines(master, deck, &order->request.decks, order->action == REPLACE);
    }
    if (order->count + order->routines.count == 0) {
        return add_program(master, "-", order);
    }
    for (size_t i = 0; i < order->count; i++) {
        sound &= add_program(master, order->operands[i], order);
    }
    return sound;
}

// False if no tape is to be written.
static bool update(Master *master, const Order *order) {
    if (master->is_run_tape && order->action != CORRECT) {
        diag_trouble(master->diag, at_file(master->programs.origin),
                     "this is a run tape; `hwlib new` makes a master of it");
    } else if (order->action == DELETE) {
        for (size_t i = 0; i < order->count; i++) {
            h400_master_delete(master, order->operands[i]);
        }
    } else if (order->action == CORRECT) {
        for (size_t i = 1; i < order->count && !diag_in_trouble(master->diag); i++) {
            h400_master_correct(master, order->operands[0], order->operands[i]);
        }
    } else if (!add_all(master, order)) {
        return false;
    }
    return !diag_in_trouble(master->diag);
}

static void write_tape(Master *master, const Order *order, Output *listing) {
    master->reel_name = order->reel_name ? order->reel_name : master->reel_name;
    TapeWriter *writer = tape_writer_open(order->path, order->format, master->diag);
    if (writer && h400_master_write(master, order->request.tapes.layout, writer) && listing) {
        h400_master_list(master, listing);
    }
    tape_writer_close(writer);
}

static void carry_out(Master *master, const Order *order) {
    Output *listing =
        order->action == LIST_TAPE
            ? output_open(order->path ? order->path : order->listing, OUTPUT_TEXT, master->diag)
            : open_if_named(order->listing, master->diag);
    master->changes = listing;
    if (order->action == LIST_TAPE && listing) {
        h400_master_list(master, listing);
    } else if (order->action == SELECT) {
        Master run_tape = h400_master_new("RUN", master->diag);
        run_tape.is_run_tape = true;
        for (size_t i = 0; i < order->count; i++) {
            h400_master_select(master, order->operands[i], &run_tape);
        }
        if (!diag_in_trouble(master->diag)) {
            write_tape(&run_tape, order, listing);
        }
        h400_master_free(&run_tape);
    } else if (!diag_in_trouble(master->diag) && update(master, order)) {
        write_tape(master, order, listing);
    } else if (listing) {
        output_discard(listing);
        return;
    }
    output_close(listing);
}

static void take_operands(Cli *cli, Order *order) {
    Choice action = {ACTION_NAMES, NEW};
    const char *wanted = take_choice(cli->operands.count ? cli->operands.items[0] : "", &action);
    if (wanted) {
        cli_usage_error(cli, "the action is %s", wanted);
    }
    order->action = (Action)action.chosen;
    if (order->action == LIST_TAPE && cli->operands.count == 1) {
        LIST_ADD(&cli->operands, "-");
    }
    if (cli->operands.count < LEAST_OPERANDS[order->action] ||
        (order->action == LIST_TAPE && cli->operands.count > 2)) {
        cli_usage_error(cli, "%s has too %s operands", ACTION_NAMES[order->action],
                        order->action == LIST_TAPE ? "many" : "few");
    }
    if (order->action == LIST_TAPE || order->action > REPLACE) {
        cli_refuse(cli, "routines model language set library keep-going from code",
                   "goes with new, add or replace");
    }
    if (order->action == LIST_TAPE) {
        cli_refuse(cli, "reel to", "does not go with list, which writes no tape");
    }
    size_t taken = order->action == NEW ? 1 : 2;
    order->operands = cli->operands.items + taken;
    order->count = cli->operands.count - taken;
}

int main(int argc, char **argv) {
    Order order = {0};
    Cli cli;
    cli_begin(&cli, &COMMAND);
    cli_add_output(&cli, &order.path);
    cli_add(&cli, (Option){"routines", 'r', "DECK", "library routines to add or replace",
                           take_texts, &order.routines});
    cli_add(&cli, (Option){"listing", 'l', "FILE", "write the changes and the new tape's contents",
                           take_text, &order.listing});
    cli_add(&cli, (Option){"reel", 0, "NAME", "the name in the new tape's label", take_reel_name,
                           &order.reel_name});
    cli_add_tape_output(&cli, &order.format, "the container to write (default: the old tape's)");
    cli_add(&cli, (Option){"tape-from", 0, "FORMAT",
                           "the container of a tape that is read, if its content does not tell",
                           take_tape_format, &order.request.tapes.format});
    cli_add_program_input(&cli, &order.request);
    cli_add_allow_loss(&cli);
    cli_parse(&cli, argc, argv);
    take_operands(&cli, &order);

    Master master = h400_master_new("MASTER", &cli.diag);
    TapeReader *old = order.action == NEW ? NULL
                                          : tape_reader_open(cli.operands.items[1],
                                                             &order.request.tapes, &cli.diag);
    order.format = order.format || !old ? order.format : old->format;
    if (order.action == NEW || h400_master_read(&master, old)) {
        carry_out(&master, &order);
    }
    h400_master_free(&master);
    free(order.routines.items);
    program_request_free(&order.request);
    return cli_end(&cli);
}
