#include "emu/debug/debugger.h"

#include <signal.h>
#include <strings.h>

#include "emu/machine/lifecycle.h"
#include "emu/machine/notation.h"

enum { HISTORY_LENGTH = 64, SHOWN_AT_FAULT = 8, CARDS_AROUND = 4, MOST_WORDS = 3 };

typedef struct {
    bool is_watch;
    uint32_t address;
    uint64_t value; // that a watched word last had
} Point;

typedef struct {
    uint32_t address;
    Instruction instruction;
} Executed;

typedef struct {
    Run *run;
    Machine *machine;
    const MachineFamily *family;
    CommandSource *commands;
    Output *output;
    LIST(Point) points;
    Executed history[HISTORY_LENGTH];
    uint64_t executed;
    bool quit;
} Debugger;

// A signal handler can reach nothing else.
static volatile sig_atomic_t interrupted;

static void on_interrupt(int number) {
    (void)number;
    interrupted = 1;
}

static bool PRINTF_LIKE(2, 3) complain(Debugger *debugger, const char *format, ...) {
    Place place = command_source_place(debugger->commands);
    output_flush(debugger->output);
    va_list arguments;
    va_start(arguments, format);
    diag_report_list(debugger->machine->diag, place.file ? STATUS_TROUBLE : STATUS_CLEAN, place,
                     format, arguments);
    va_end(arguments);
    debugger->quit = place.file != NULL;
    return false;
}

static bool take_address(Debugger *debugger, const char *text, uint32_t *address) {
    uint64_t value = 0;
    if (!text) {
        *address = debugger->family->next_address(debugger->machine);
    } else if (!parse_address(debugger->family, debugger->machine->program, text, address)) {
        return complain(debugger, "%s is neither a tag nor an address", text);
    } else if (!debugger->family->examine(debugger->machine, *address, &value)) {
        return complain(debugger, "%s lies outside memory", text);
    }
    return true;
}

static bool take_count(Debugger *debugger, const char *text, uint64_t usual, uint64_t *count) {
    *count = usual;
    return !text || parse_number(text, 10, UINT64_MAX, count) ||
           complain(debugger, "%s is no decimal count", text);
}

static uint64_t word_at(const Debugger *debugger, uint32_t address) {
    uint64_t value = 0;
    return debugger->family->examine(debugger->machine, address, &value) ? value : 0;
}

static Executed instruction_at(const Debugger *debugger, uint32_t address) {
    Executed seen = {address, {.length = 1}};
    debugger->family->describe(debugger->machine, address, &seen.instruction);
    return seen;
}

static unsigned show_instruction(const Debugger *debugger, uint32_t address) {
    Executed seen = instruction_at(debugger, address);
    write_instruction(debugger->output, debugger->machine, address, &seen.instruction);
    return seen.instruction.length;
}

static void show_history(const Debugger *debugger, uint64_t count) {
    count = count < HISTORY_LENGTH ? count : HISTORY_LENGTH;
    for (uint64_t i = debugger->executed > count ? debugger->executed - count : 0;
         i < debugger->executed; i++) {
        const Executed *past = &debugger->history[i % HISTORY_LENGTH];
        write_instruction(debugger->output, debugger->machine, past->address, &past->instruction);
    }
}

static void show_state(const Debugger *debugger) {
    const Machine *machine = debugger->machine;
    if (machine_running(machine)) {
        show_instruction(debugger, debugger->family->next_address(machine));
        return;
    }
    output_printf(debugger->output, "stopped: %s\n", machine->stop_message);
    show_history(debugger, machine->stop == STOP_FAULT ? SHOWN_AT_FAULT : 1);
}

static bool reached_point(Debugger *debugger) {
    const MachineFamily *family = debugger->family;
    bool reached = false;
    for (size_t i = 0; i < debugger->points.count; i++) {
        Point *point = &debugger->points.items[i];
        if (point->is_watch && word_at(debugger, point->address) != point->value) {
            uint64_t value = word_at(debugger, point->address);
            output_printf(debugger->output, "watchpoint %s: %s became %s by\n",
                          address_numeral(family, point->address).text,
                          word_numeral(family, point->value).text,
                          word_numeral(family, value).text);
            show_history(debugger, 1);
            point->value = value;
            reached = true;
        } else if (!point->is_watch && machine_running(debugger->machine) &&
                   point->address == family->next_address(debugger->machine)) {
            output_printf(debugger->output, "breakpoint %s\n",
                          address_numeral(family, point->address).text);
            reached = true;
        }
    }
    return reached;
}

static void advance(Debugger *debugger, uint64_t count) {
    Machine *machine = debugger->machine;
    struct sigaction before;
    struct sigaction action = {.sa_handler = on_interrupt};
    sigemptyset(&action.sa_mask);
    bool typed = !command_source_place(debugger->commands).file;
    interrupted = 0;
    sigaction(SIGINT, typed ? &action : NULL, &before);
    run_press_start(debugger->run);
    for (; count > 0 && machine_running(machine) && !interrupted; count--) {
        debugger->history[debugger->executed++ % HISTORY_LENGTH] =
            instruction_at(debugger, debugger->family->next_address(machine));
        run_advance(debugger->run, 1);
        if (reached_point(debugger)) {
            break;
        }
    }
    sigaction(SIGINT, &before, NULL);
    show_state(debugger);
}

// Each command gets its words after the first, NULL where they run out.
typedef void DebugAction(Debugger *debugger, char *const *words);

static void do_step(Debugger *debugger, char *const *words) {
    uint64_t count = 0;
    if (take_count(debugger, words[0], 1, &count)) {
        advance(debugger, count);
    }
}

static void do_continue(Debugger *debugger, char *const *words) {
    (void)words;
    advance(debugger, UINT64_MAX);
}

static void add_point(Debugger *debugger, const char *text, bool is_watch) {
    uint32_t address = 0;
    if (take_address(debugger, text, &address)) {
        LIST_ADD(&debugger->points, (Point){is_watch, address, word_at(debugger, address)});
    }
}

static void do_break(Debugger *debugger, char *const *words) {
    add_point(debugger, words[0], false);
}

static void do_watch(Debugger *debugger, char *const *words) {
    add_point(debugger, words[0], true);
}

static void do_clear(Debugger *debugger, char *const *words) {
    uint32_t address = 0;
    if (!take_address(debugger, words[0], &address)) {
        return;
    }
    size_t kept = 0;
    for (size_t i = 0; words[0] && i < debugger->points.count; i++) {
        if (debugger->points.items[i].address != address) {
            debugger->points.items[kept++] = debugger->points.items[i];
        }
    }
    debugger->points.count = kept;
}

static void do_points(Debugger *debugger, char *const *words) {
    (void)words;
    for (size_t i = 0; i < debugger->points.count; i++) {
        const Point *point = &debugger->points.items[i];
        output_printf(debugger->output, "%s %s\n", point->is_watch ? "watch" : "break",
                      address_numeral(debugger->family, point->address).text);
    }
}

static void do_registers(Debugger *debugger, char *const *words) {
    const MachineRegister *registers = debugger->family->registers;
    bool shown = false;
    for (size_t i = 0; registers[i].name; i++) {
        if (!words[0] || strcasecmp(words[0], registers[i].name) == 0) {
            uint64_t value = debugger->family->get_register(debugger->machine, i);
            output_printf(debugger->output, "%-8s %s\n", registers[i].name,
                          register_numeral(debugger->family, value, registers[i].bits).text);
            shown = true;
        }
    }
    if (!shown) {
        complain(debugger, "no register is named %s", words[0] ? words[0] : "");
    }
}

static bool take_word(Debugger *debugger, const char *text, unsigned bits, uint64_t *value) {
    return (parse_word(debugger->family, text, value) && (bits >= 64 || *value >> bits == 0)) ||
           complain(debugger, "%s is no value of %u bits in the digits %s", text, bits,
                    debugger->family->word_digits);
}

static void do_set(Debugger *debugger, char *const *words) {
    const MachineRegister *registers = debugger->family->registers;
    size_t index = 0;
    while (registers[index].name && strcasecmp(words[0], registers[index].name) != 0) {
        index++;
    }
    uint64_t value = 0;
    if (!registers[index].name) {
        complain(debugger, "no register is named %s", words[0]);
    } else if (take_word(debugger, words[1], registers[index].bits, &value)) {
        debugger->family->set_register(debugger->machine, index, value);
    }
}

static void do_examine(Debugger *debugger, char *const *words) {
    uint32_t address = 0;
    uint64_t count = 0;
    uint64_t value = 0;
    if (!take_address(debugger, words[0], &address) || !take_count(debugger, words[1], 1, &count)) {
        return;
    }
    for (; count > 0 && debugger->family->examine(debugger->machine, address, &value); count--) {
        output_printf(debugger->output, "%s  %s\n",
                      address_numeral(debugger->family, address++).text,
                      word_numeral(debugger->family, value).text);
    }
}

static void do_deposit(Debugger *debugger, char *const *words) {
    uint32_t address = 0;
    uint64_t value = 0;
    if (!take_address(debugger, words[0], &address) ||
        !take_word(debugger, words[1], debugger->family->word_bits, &value)) {
        return;
    }
    debugger->family->deposit(debugger->machine, address, value);
    for (size_t i = 0; i < debugger->points.count; i++) {
        debugger->points.items[i].value = word_at(debugger, debugger->points.items[i].address);
    }
}

static void do_list(Debugger *debugger, char *const *words) {
    uint32_t address = 0;
    uint64_t count = 0;
    if (take_address(debugger, words[0], &address) && take_count(debugger, words[1], 8, &count)) {
        for (; count > 0 && address < debugger->family->memory_size(debugger->machine); count--) {
            address += show_instruction(debugger, address);
        }
    }
}

static void do_source(Debugger *debugger, char *const *words) {
    uint32_t address = 0;
    if (!take_address(debugger, words[0], &address)) {
        return;
    }
    WordOrigin origin = machine_origin(debugger->machine, address);
    if (!origin.word || origin.word->card == 0) {
        output_string(debugger->output, "no source card is known for that address\n");
        return;
    }
    size_t card = origin.word->card;
    for (size_t i = card > CARDS_AROUND ? card - CARDS_AROUND : 1;
         i <= card + CARDS_AROUND && i <= origin.object->cards.count; i++) {
        output_string(debugger->output, i == card ? "=>" : "  ");
        write_card(debugger->output, &origin.object->cards.items[i - 1]);
    }
}

static void do_history(Debugger *debugger, char *const *words) {
    uint64_t count = 0;
    if (take_count(debugger, words[0], 16, &count)) {
        show_history(debugger, count);
    }
}

// It revives a machine that has stopped, so that a fault can be patched and tried again.
static void do_jump(Debugger *debugger, char *const *words) {
    uint32_t address = 0;
    if (take_address(debugger, words[0], &address)) {
        debugger->machine->stop = STOP_NONE;
        debugger->family->set_next_address(debugger->machine, address);
        show_state(debugger);
    }
}

static void do_quit(Debugger *debugger, char *const *words) {
    (void)words;
    debugger->quit = true;
}

static DebugAction do_help;

// A command may be shortened; the first that fits is meant.
static const struct {
    const char *name, *operands;
    size_t least, most;
    DebugAction *action;
    const char *help;
} COMMANDS[] = {
    {"step", "[N]", 0, 1, do_step, "execute one instruction, or N"},
    {"continue", "", 0, 0, do_continue, "run on; after a halt, press START"},
    {"break", "[ADDRESS]", 0, 1, do_break, "stop before the instruction there"},
    {"watch", "ADDRESS", 1, 1, do_watch, "stop when that word changes"},
    {"clear", "[ADDRESS]", 0, 1, do_clear, "remove its breakpoints and watchpoints, or all"},
    {"points", "", 0, 0, do_points, "list them"},
    {"registers", "[NAME]", 0, 1, do_registers, "show the registers, or one"},
    {"set", "NAME VALUE", 2, 2, do_set, "change a register"},
    {"examine", "ADDRESS [N]", 1, 2, do_examine, "show a word, or N"},
    {"deposit", "ADDRESS VALUE", 2, 2, do_deposit, "change a word"},
    {"list", "[ADDRESS [N]]", 0, 2, do_list, "show memory as instructions"},
    {"source", "[ADDRESS]", 0, 1, do_source, "show the source card and its neighbours"},
    {"help", "", 0, 0, do_help, "show this list"},
    {"history", "[N]", 0, 1, do_history, "show the last instructions executed, up to 64"},
    {"jump", "ADDRESS", 1, 1, do_jump, "make it the next instruction"},
    {"quit", "", 0, 0, do_quit, "end the run"},
};

static void do_help(Debugger *debugger, char *const *words) {
    (void)words;
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        output_printf(debugger->output, "%-9s %-14s %s\n", COMMANDS[i].name, COMMANDS[i].operands,
                      COMMANDS[i].help);
    }
}

static void obey(Debugger *debugger, char *line) {
    char *words[MOST_WORDS + 2] = {0};
    char *rest = NULL;
    size_t count = 0;
    while (count <= MOST_WORDS && (words[count] = strtok_r(count ? NULL : line, " \t", &rest))) {
        count++;
    }
    if (count == 0 || words[0][0] == '#') {
        return;
    }
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        if (strncasecmp(COMMANDS[i].name, words[0], strlen(words[0])) != 0) {
            continue;
        }
        if (count - 1 < COMMANDS[i].least || count - 1 > COMMANDS[i].most) {
            complain(debugger, "usage: %s %s", COMMANDS[i].name, COMMANDS[i].operands);
        } else {
            COMMANDS[i].action(debugger, words + 1);
        }
        return;
    }
    complain(debugger, "no command is named %s; try `help`", words[0]);
}

void debug_run(Run *run, CommandSource *commands, Output *output) {
    Debugger debugger = {.run = run,
                         .machine = run->machine,
                         .family = run->machine->family,
                         .commands = commands,
                         .output = output};
    show_state(&debugger);
    output_flush(output);
    char *line = NULL;
    while (!debugger.quit && !output->failed && (line = command_source_next(commands))) {
        obey(&debugger, line);
        output_flush(output);
    }
    free(debugger.points.items);
}
