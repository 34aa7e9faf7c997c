// What --set offers.
#ifndef EMU_GE635_IO_SETTINGS_H
#define EMU_GE635_IO_SETTINGS_H

#include "emu/ge635/isa/word.h"
#include "emu/machine/machine.h"

extern const MachineSetting GE_SETTINGS[];

// False after reporting a value that is not of its form.
bool ge_settings_are_sound(const PropertyList *settings, Diag *diag);

bool ge_is_h6000(const char *model); // which may be NULL

const char *ge_date(const PropertyList *settings);     // MMDDYY
uint32_t ge_time_of_day(const PropertyList *settings); // in seconds

// Which file code each tape unit serves.
typedef struct {
    bool bound, by_setting;
    uint16_t code; // two characters
} GeTapeFile;

bool ge_bind_tapes(const PropertyList *settings, GeTapeFile files[TAPE_UNITS]);

#endif
