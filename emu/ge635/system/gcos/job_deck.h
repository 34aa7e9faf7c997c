// A job deck, read into steps before anything runs so that a faulty control card costs nothing.
#ifndef EMU_GE635_SYSTEM_GCOS_JOB_DECK_H
#define EMU_GE635_SYSTEM_GCOS_JOB_DECK_H

#include "emu/asm/source.h"
#include "emu/ge635/system/gcos/activity_types.h"
#include "emu/ge635/system/gcos/file.h"

enum { GCOS_IDENT_WORDS = 10, GCOS_MOST_ACTIVITIES = 63, GCOS_MOST_FILE_CARDS = 64 };

// A file as a control card, or the activity's type, asks for it.
typedef struct {
    GcosCode code;
    GcosDevice device;
    const char
        *unit; // by which a later activity gets it: a logical unit or a permanent file's name
    char disposition; // S saved and rewound, C saved as it stands; else released
    uint32_t links;
    GeWord serial;      // of a reel, in five characters
    bool must_exist;    // a permanent file that may only be read
    GcosCardList cards; // that the deck has for it
} GcosRequest;

typedef struct {
    uint64_t instructions, lines; // 0 for no limit
} GcosLimits;

typedef struct {
    const GcosActivityType *type;
    const char *module;
    unsigned number;
    Place place;
    GeWord ident[GCOS_IDENT_WORDS];
    GeWord options;  // bits 0-17 of the switch word
    uint32_t memory; // in words
    int32_t shared;  // of the loader's own memory, which the program may overlay
    GcosLimits limits;
    LIST(GcosRequest *) requests;
    GcosCardList directives; // its control cards that the loader reads
} GcosActivity;

typedef enum {
    STEP_ACTIVITY,
    STEP_LOADER_CARD,
    STEP_SET,
    STEP_GOTO, // and IF
    STEP_LABEL,
    STEP_BREAK,
} GcosStepKind;

typedef struct {
    GcosStepKind kind;
    GcosActivity *activity;
    const Card *card;
    GeWord on, off;        // switches, for $ SET alone or within an activity
    const char *condition; // NULL for always
    const char *label;
    Place place;
} GcosStep;

typedef struct {
    GeWord snumb; // five characters, at the right
    GcosLimits limits;
    LIST(GcosStep) steps;
    unsigned activities, last_execute;
    GcosRequest *last_data; // the file that a further card would go to
    Arena arena;
} GcosJobDeck;

// False after reporting. The deck is to be freed either way.
bool gcos_read_job_deck(GcosJobDeck *deck, Source *source, Diag *diag);
void gcos_job_deck_free(GcosJobDeck *deck);

// Adds a card after the last activity's own. Returns NULL, or why it cannot.
const char *gcos_add_data_card(GcosJobDeck *deck, const Card *card);

// Works out the condition of an $ IF card, such as 18*/19+20. False if it is ill-formed.
bool gcos_condition(const char *text, GeWord switches, bool *holds);

#endif
