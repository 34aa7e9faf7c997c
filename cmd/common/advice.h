// Which command takes a medium that was given to the wrong one.
#ifndef CMD_COMMON_ADVICE_H
#define CMD_COMMON_ADVICE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// For Diag.advise.
const char *advise_on_medium(const uint8_t *bytes, size_t size, bool whole);

#endif
