// The run time stops with a number in $FAULT, and costs nothing to keep track of the user's card:
// each routine has its return address in a cell, and these are followed back afterwards.
#include "emu/fortran/explain.h"

#include <inttypes.h>
#include <string.h>

#include "emu/fortran/inspect.h"
#include "emu/machine/lifecycle.h"

typedef enum { TELLS_NOTHING, TELLS_UNIT, TELLS_COLUMN } Detail;

// By the n of the run time's STOP n.
static const struct {
    const char *text;
    Detail detail;
} FAULTS[] = {
    [1] = {"the format is ill-formed", TELLS_NOTHING},
    [2] = {"the format has no field for the rest of the list", TELLS_NOTHING},
    [3] = {"the format's field does not suit the type of its item", TELLS_NOTHING},
    [4] = {"the reader cannot write, nor the printer or punch read (--set units)", TELLS_UNIT},
    [5] = {"the record is too long", TELLS_COLUMN},
    [6] = {"read past the end of the file", TELLS_UNIT},
    [7] = {"bad datum", TELLS_COLUMN},
    [8] = {"a tape is needed, not the reader, printer or punch (--set units)", TELLS_UNIT},
    [9] = {"the machine has no such tape (--set tapes)", TELLS_UNIT},
    [10] = {"tape read error", TELLS_UNIT},
    [11] = {"a formatted read of a binary record", TELLS_UNIT},
    [12] = {"a binary read of a record that was not written so", TELLS_UNIT},
    [13] = {"the list is longer than the binary record", TELLS_UNIT},
    [14] = {"reader empty", TELLS_NOTHING},
    [15] = {"there is no such sense light or switch", TELLS_NOTHING},
    [16] = {"overflow", TELLS_NOTHING},
    [17] = {"division by zero", TELLS_NOTHING},
    [18] = {"the variable of the GO TO was not assigned a statement", TELLS_NOTHING},
    [19] = {"a function or power cannot take this argument", TELLS_NOTHING},
};

enum { FAULT_LAST_CARD = 14, DEEPEST_CALL = 32 };

// Of a cell of the run time; 0 if the program has none.
static int64_t integer_at(FortranMemory memory, const char *tag) {
    const ObjectSymbol *symbol = object_find_symbol(memory.machine->program, tag);
    return symbol ? fortran_integer(memory, symbol->address) : 0;
}

static uint32_t return_address(FortranMemory memory, const char *tag) {
    const ObjectSymbol *symbol = object_find_symbol(memory.machine->program, tag);
    return symbol ? fortran_return_address(memory, symbol->address) : 0;
}

// A place within the instruction that made the call.
static uint32_t caller_in(FortranMemory memory, const char *tag) {
    enum { BRANCH_CHARACTERS = 5 };
    return return_address(memory, tag) -
           (memory.shape->code == CODE_EASYCODER ? BRANCH_CHARACTERS : 1);
}

// The property "routine" has the tags of an entry and of its return address.
static const char *link_of_routine_at(const Object *program, uint32_t address) {
    const char *link = NULL;
    uint32_t nearest = 0;
    for (size_t i = 0; i < program->properties.count; i++) {
        const Property *property = &program->properties.items[i];
        const char *blank = strchr(property->value, ' ');
        if (strcmp(property->name, "routine") != 0 || !blank) {
            continue;
        }
        char *tag = copy_text(property->value, (size_t)(blank - property->value));
        const ObjectSymbol *entry = object_find_symbol(program, tag);
        free(tag);
        if (entry && entry->address <= address && entry->address >= nearest) {
            nearest = entry->address;
            link = blank + 1;
        }
    }
    return link;
}

static void move_to_users_card(Machine *machine, FortranMemory memory, uint32_t address) {
    for (unsigned depth = 0; depth < DEEPEST_CALL; depth++) {
        if (machine_card_at(machine, address)) {
            machine->stop_address = address;
            machine->stop_has_address = true;
            return;
        }
        const char *link = link_of_routine_at(machine->program, address);
        if (!link) {
            return;
        }
        address = caller_in(memory, link);
    }
}

static void reword(Machine *machine, FortranMemory memory, size_t fault) {
    char *message = machine->stop_message;
    size_t room = sizeof machine->stop_message;
    machine->stop = fault == FAULT_LAST_CARD ? STOP_EMPTY : STOP_FAULT;
    if (FAULTS[fault].detail == TELLS_NOTHING) {
        snprintf(message, room, "%s", FAULTS[fault].text);
    } else if (FAULTS[fault].detail == TELLS_UNIT) {
        snprintf(message, room, "unit %" PRId64 ": %s", integer_at(memory, "$UNIT"),
                 FAULTS[fault].text);
    } else {
        char card[40] = "";
        if (integer_at(memory, "$ONCARD") > 0) {
            snprintf(card, sizeof card, ", data card %" PRId64, integer_at(memory, "$ONCARD"));
        }
        snprintf(message, room, "unit %" PRId64 "%s, column %" PRId64 ": %s",
                 integer_at(memory, "$UNIT"), card, integer_at(memory, "$COLUMN"),
                 FAULTS[fault].text);
    }
}

void fortran_explain_stop(Machine *machine) {
    FortranMemory memory = fortran_memory(machine);
    if (!memory.shape || machine->stop == STOP_NONE || machine->stop == STOP_TROUBLE) {
        return;
    }
    bool has_ended = return_address(memory, "$HALTED") != 0;
    int64_t fault = has_ended ? integer_at(memory, "$FAULT") : 0;
    if (has_ended) {
        machine->stop = STOP_EXIT;
        snprintf(machine->stop_message, sizeof machine->stop_message, "stop");
    }
    if (fault > 0 && fault < (int64_t)COUNT_OF(FAULTS)) {
        reword(machine, memory, (size_t)fault);
    }
    move_to_users_card(machine, memory,
                       has_ended ? caller_in(memory, "$HALTED") : machine->stop_address);
}
