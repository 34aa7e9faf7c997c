// Looks into a converted program as it runs, to tell what it does in the 1401's terms.
#include <ctype.h>

#include "emu/h200/isa/instructions.h"
#include "emu/liberator/writer.h"

// The right ends of fields that library/1-storage.ezc keeps at fixed places.
enum { BACK = 24, NEXT = 32, STEP_AT = 1343, WHY_AT = 1347, HERE = 1351, INSIDE = 1352 };
enum { WHY_LENGTH = 36, LONGEST_SHOWN = 9 };

static unsigned position_at(const Machine *machine, uint32_t address) {
    uint64_t position = 0;
    machine->family->examine(machine, address, &position);
    return (unsigned)position;
}

static uint32_t address_at(const Machine *machine, uint32_t end) {
    uint32_t number = 0;
    for (uint32_t at = end - 2; at <= end; at++) {
        number = number << 6 | (position_at(machine, at) & DATA_BITS);
    }
    return number;
}

bool liberator_interprets(const Machine *machine, uint32_t *address, Instruction *instruction) {
    if (*address >= CORE_PLACE || *address != address_at(machine, STEP_AT)) {
        return false;
    }
    *address = address_at(machine, NEXT);
    uint8_t storage[IBM_STORAGE];
    for (uint32_t i = 0; i < LONGEST_SHOWN; i++) {
        storage[i] = ibm_original(position_at(machine, *address + i));
    }
    storage[LONGEST_SHOWN] = IBM_MARK;
    IbmInstruction original;
    snprintf(instruction->text, sizeof instruction->text, "1401 %05u  %s", *address - CORE_PLACE,
             ibm_decode(storage, 0, &original) ? ibm_describe(&original).text : "");
    return true;
}

// The routines type why they stop, and then meet an illegal code.
static void take_typed_cause(Machine *machine) {
    const PunchCode *code = punch_code_named("h200");
    uint32_t first = address_at(machine, WHY_AT) - WHY_LENGTH + 1;
    size_t length = WHY_LENGTH;
    while (length > 0 &&
           (position_at(machine, first + (uint32_t)length - 1) & DATA_BITS) == BLANK) {
        length--;
    }
    for (size_t i = 0; i < length; i++) {
        CodePoint typed = code->code_points[position_at(machine, first + (uint32_t)i) & DATA_BITS];
        machine->stop_message[i] = (char)(typed < NOT_ASCII ? tolower((int)typed) : '?');
        machine->stop_message[i + 1] = '\0';
    }
}

void liberator_explain_stop(Machine *machine) {
    if (!machine->stop_has_address || machine->stop_address >= CORE_PLACE) {
        return;
    }
    if (machine->stop == STOP_FAULT) {
        take_typed_cause(machine);
    }
    if (position_at(machine, INSIDE) & DATA_BITS) {
        machine->stop_address = address_at(machine, HERE);
        char *cause = copy_string(machine->stop_message);
        snprintf(machine->stop_message, sizeof machine->stop_message,
                 "1401 address %u, interpreted: %s", machine->stop_address - CORE_PLACE, cause);
        free(cause);
        return;
    }
    for (uint32_t at = address_at(machine, BACK); at-- > CORE_PLACE;) {
        if (position_at(machine, at) & WORD_MARK) {
            machine->stop_address = at; // the trap or call
            return;
        }
    }
}
