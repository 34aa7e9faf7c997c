// Counts messages that are alike: of one severity, and the same but for their places and numbers.
// A flood of one kind then neither fills the terminal nor hides a message of another.
#ifndef FORMATS_BASE_FLOOD_H
#define FORMATS_BASE_FLOOD_H

#include <stdbool.h>
#include <stdio.h>

enum { FLOOD_SHOWN = 20 };

typedef struct Flood Flood;

Flood *flood_new(void);

// Whether to print `line`, which is `message` with its place. If not, it has been counted.
bool flood_admits(Flood *flood, int severity, const char *message, const char *line);

// Writes the last line of each kind that was cut short, with its count, and frees the flood.
// Takes NULL.
void flood_close(Flood *flood, FILE *sink);

#endif
