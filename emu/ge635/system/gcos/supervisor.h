// The state of GCOS, and what its files ask of each other. A service that has to abort its activity
// stops the machine, and job.c takes over.
#ifndef EMU_GE635_SYSTEM_GCOS_SUPERVISOR_H
#define EMU_GE635_SYSTEM_GCOS_SUPERVISOR_H

#include "emu/ge635/system/gcos/gcos.h"
#include "emu/ge635/system/gcos/job_deck.h"
#include "formats/disk/gcos_library.h"

enum {
    GCOS_K = 1024,
    GCOS_MOST_MEMORY = 255 * GCOS_K,
    GCOS_MOST_DISC_WORDS = 1 << 25, // that a job's files may grow by
    GCOS_MOST_CODES = 256,          // of one activity
    GCOS_MOST_COURTESY_CALLS = 64,
};

// A file that the user gives or wants, or both.
typedef struct {
    GcosCode code;
    GcosFile *given;
    bool wanted;
    GcosFile *latest; // to have had its code
    bool declared;    // by some activity of the job, and so not offered to all
} GcosUserFile;

typedef struct {
    GcosCode code;
    GcosFile *file;
} GcosAssignment;

typedef struct {
    uint32_t waiting[GCOS_MOST_COURTESY_CALLS];
    size_t count;
    bool running;

    // Of the interrupted program.
    GeWord registers[GE_REGISTERS];
    uint32_t address_registers[GE_ADDRESS_REGISTERS];
    int exponent;
    uint32_t indicators, next;
} GcosCourtesy;

typedef struct Gcos {
    LIST(GcosFile *) libraries;
    LIST(GcosUserFile) user_files;
    LIST(GcosFile *) files; // that are assigned, saved or lasting
    size_t disc_words;      // that they have grown by

    // The job.
    Source *source; // NULL without a system library
    GcosJobDeck deck;
    size_t next_step;
    GcosCardList loader_cards; // for the next R*
    GeWord initial_switches;
    bool last_aborted, only_compiles, loading_cancelled;
    char *failure; // the latest, which has yet to be told
    uint64_t job_lines;
    bool page_begun;

    // The activity.
    const GcosActivity *activity; // NULL without a job, and after it
    LIST(GcosAssignment) assignments;
    uint64_t deadline; // in instructions; 0 for none
    bool wraps_up;     // it has been aborted, and runs its routine for that
    GcosCourtesy courtesy;
    GcosWords sysout; // print records with their control words
    uint64_t lines;
} Gcos;

// Stops with one of GCOS's abort codes.
void gcos_abort(Ge635 *ge, const char *code, const char *format, ...) PRINTF_LIKE(3, 4);

// allocation.c
Gcos *gcos_of(Machine *machine); // made on first use
GcosFile *gcos_new_file(Gcos *gcos, GcosDevice device);
GcosFile *gcos_file_of(const Gcos *gcos, GeWord code); // the code is in bits 24-35; NULL if none
void gcos_assign(Gcos *gcos, GcosCode code, GcosFile *file);
void gcos_allocate_files(Ge635 *ge); // to the activity, or to a lone program
void gcos_release(Ge635 *ge, GcosCode code);
void gcos_release_all(Ge635 *ge);
bool gcos_make_room(Ge635 *ge, GcosFile *file, size_t words); // false after an abort

// modules.c
bool gcos_has_module(const Gcos *gcos, const char *name);
void gcos_call(Ge635 *ge);
void gcos_restore(Ge635 *ge);
void gcos_save(Ge635 *ge);

// transfers.c
void gcos_start_io(Ge635 *ge);
void gcos_end_courtesy_call(Ge635 *ge);

// sysout.c
void gcos_write_sysout(Ge635 *ge);
void gcos_print_sysout(Ge635 *ge);

// What a print or text record says, and how the paper then moves.
enum { GCOS_LONGEST_LINE = 2048, GCOS_NEW_PAGE = 0777 };

typedef struct {
    CodePoint text[GCOS_LONGEST_LINE];
    size_t length;
    unsigned feed; // lines, or GCOS_NEW_PAGE
} GcosLine;

// False if its medium is not one of text.
bool gcos_line_of(const GcosRecord *record, GcosLine *line);

#endif
