// Making and ending a machine, and finding the source of what it holds. For the executor only.
#ifndef EMU_MACHINE_LIFECYCLE_H
#define EMU_MACHINE_LIFECYCLE_H

#include "emu/machine/machine.h"

// A machine with idle devices, to be connected before `create` is called.
Machine *machine_new(const MachineFamily *family, const MachineModel *model, const Object *program,
                     const PropertyList *settings, Diag *diag);

// One processor of `whole`, whose devices and settings it shares.
Machine *machine_new_side(Machine *whole, const MachineFamily *family, const Object *program);

// Calls `destroy`; takes NULL.
void machine_free(Machine *machine);

// The word that was last loaded at an address, though the program may have changed it since.
typedef struct {
    const Object *object;
    const ObjectWord *word; // NULL if there is none
} WordOrigin;

WordOrigin machine_origin(const Machine *machine, uint32_t address);

// Its card, or NULL.
const ObjectCard *machine_card_at(const Machine *machine, uint32_t address);

// Reports `what` with the address, and with its source card if one is known.
void machine_report(Machine *machine, Status severity, uint32_t address, const char *what,
                    const char *afterword);

// A stop that belongs to no instruction.
void machine_stop_anywhere(Machine *machine, StopReason reason, const char *format, ...)
    PRINTF_LIKE(3, 4);

#endif
