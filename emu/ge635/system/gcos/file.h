// A file of GCOS. One on disc is held whole in memory, and grows as it is written.
#ifndef EMU_GE635_SYSTEM_GCOS_FILE_H
#define EMU_GE635_SYSTEM_GCOS_FILE_H

#include "emu/ge635/isa/word.h"
#include "formats/disk/gcos_words.h"
#include "formats/tape/convention/gcos_records.h"

enum { GCOS_BLOCKS_IN_A_LINK = 12 };

typedef uint16_t GcosCode; // two characters

// False unless the text is two characters of the GE's code, not both blank.
bool gcos_parse_code(const char *text, GcosCode *code);
GcosCode gcos_code(const char *text); // of its first two characters

typedef enum {
    DEVICE_LINKED, // on disc, in blocks
    DEVICE_RANDOM, // on disc, in sectors
    DEVICE_TAPE,   // of as many tracks as its reel shows, or else seven
    DEVICE_TAPE_7,
    DEVICE_TAPE_9,
    DEVICE_SYSOUT,
    DEVICE_CONSOLE,
} GcosDevice;

typedef struct {
    GcosDevice device;
    GcosWords words;
    size_t position; // in words
    size_t blocks;   // its size, as programs are told
    unsigned drive;
    GeWord serial;
    const char *unit; // under which it is saved for a later activity, or NULL
    char disposition; // see GcosRequest
    bool lasts;       // its words are wanted until the job is over
    bool accessed;
} GcosFile;

static inline bool gcos_is_on_disc(const GcosFile *file) {
    return file->device <= DEVICE_RANDOM;
}

static inline bool gcos_is_on_tape(const GcosFile *file) {
    return file->device >= DEVICE_TAPE && file->device <= DEVICE_TAPE_9;
}

// Adds zeros if the file is shorter.
void gcos_extend(GcosFile *file, size_t words);

size_t gcos_size_in_blocks(const GcosFile *file);

// These add to a file in system standard format. A record has at most GCOS_BLOCK_WORDS - 2 words.
typedef LIST(const Card *) GcosCardList;

void gcos_append_record(GcosFile *file, const GcosRecord *record);
void gcos_append_card(GcosFile *file, const Card *card);
void gcos_append_cards(GcosFile *file, const GcosCardList *cards);
void gcos_append_end(GcosFile *file);

// A column, from 1, whose holes are no character; or 0. A binary card has none such.
unsigned gcos_illegal_column(const Card *card);

#endif
