// Examines files on all processors at once, and hands over the rows and the messages in the order
// in which the files were given, as if they had been read in turn.
#ifndef FORMATS_ARCHIVE_CATALOG_EXAMINERS_H
#define FORMATS_ARCHIVE_CATALOG_EXAMINERS_H

#include "formats/archive/archive_walk.h"
#include "formats/archive/media/medium.h"

// Each reads within its own bounds of memory, so there is a limit to them.
enum { MOST_EXAMINERS = 16 };

typedef struct {
    WalkLimits limits;
    unsigned digests; // as in a Walker
    bool verify;      // each tape
    bool quiet;       // as in a Walker
    bool alone;       // nothing is compared, so an operand that looks meant for that is a finding

    // These two are called on the caller's thread, during the calls below.
    bool (*row)(void *context, const WalkEntry *entry, const Medium *medium); // false ends all
    void (*turn)(void *context); // may be NULL; see examiners_add_turn
    void *context;
} Examination;

typedef struct Examiners Examiners;

// With a count of 1 there are no threads, and each file shows its own progress.
Examiners *examiners_new(unsigned count, Diag *diag);

// Comes to own the file. False once a `row` has said so.
bool examiners_add(Examiners *examiners, const Examination *how, DiskFile file);

// Has `turn` called once all that came before has been handed over.
void examiners_add_turn(Examiners *examiners, const Examination *how);

// For what the caller reports between files, so that it keeps its place among their messages.
Diag *examiners_diag(Examiners *examiners);

void examiners_wait(Examiners *examiners); // until all has been handed over
void examiners_free(Examiners *examiners);

#endif
