// The three input and three output devices. Device 1 is the typewriter or a Teletype, one of the
// others may be a keypunch, and any may be a paper-tape reader or punch.
#ifndef EMU_MONROBOT_IO_PERIPHERALS_H
#define EMU_MONROBOT_IO_PERIPHERALS_H

#include "emu/monrobot/cpu/cpu.h"

// From the settings. False after reporting.
bool monrobot_set_up_devices(Monrobot *monrobot);

// A character as it enters the machine.
typedef struct {
    unsigned code;
    bool even_parity;
} MonrobotCharacter;

// The next row of a device's paper tape; devices count from 0 here. False if there is none.
bool monrobot_read_row(Monrobot *monrobot, unsigned device, MonrobotCharacter *character);

// typewriter.c: device 1, of either kind. False if no key is left, or the machine has stopped.
bool monrobot_take_key(Monrobot *monrobot, MonrobotCharacter *character);
unsigned monrobot_type(Monrobot *monrobot, unsigned code); // returns the microseconds taken

// keypunch.c. False if no card is left, or if the code is not for the keypunch.
bool monrobot_read_column(Monrobot *monrobot, MonrobotCharacter *character);
bool monrobot_punch_column(Monrobot *monrobot, unsigned code);
void monrobot_finish_punching(Machine *machine);

// magnetic_cards.c
void monrobot_use_magnetic_card(Monrobot *monrobot, MonrobotOperation operation, unsigned place);

#endif
