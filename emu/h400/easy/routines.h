// Library routines in their general form, as decks and master tapes define them. The manual tells
// only how a routine is called; the form of a definition is reconstructed in docs/easy-system.md.
#ifndef EMU_H400_EASY_ROUTINES_H
#define EMU_H400_EASY_ROUTINES_H

#include "emu/h400/easy/easy.h"

// EASY II manual, Section VII.
enum { EASY_MAX_PARAMETERS = 25, EASY_PARAMETER_LENGTH = 16 };

// One parameter of a call, or of the card that heads a routine.
typedef struct {
    CodePoint code_points[EASY_PARAMETER_LENGTH];
    unsigned length;
    SourceCard *card;
    unsigned column;
} EasyParameter;

typedef struct {
    EasyParameter items[EASY_MAX_PARAMETERS];
    unsigned count;
} EasyParameters;

// Adds those of a call, header or CONT card. False after reporting.
bool easy_scan_parameters(Assembly *assembly, SourceCard *card, EasyParameters *parameters);

typedef struct {
    char name[EASY_PARAMETER_LENGTH + 1];
    bool is_optional;
    EasyParameter fallback; // what follows its equals sign
} EasyFormal;

typedef LIST(SourceCard *) EasyCards;

typedef struct {
    const char *name;
    EasyCards preface; // the remarks before its header
    EasyCards cards;   // from its header to MACTER
    size_t body;       // the first card that a call inserts
    LIST(EasyFormal) formals;
    SymbolTable tags; // those that it defines
    bool once;        // in a segment
    bool has_errors;
} EasyRoutine;

// A zeroed set is empty. Each symbol's `detail` is an EasyRoutine.
typedef struct {
    SymbolTable by_name;
} EasyRoutines;

// Adds a deck's routines, except those whose names the set has from an earlier deck. Their cards
// stay the Source's. Takes a NULL Source.
void easy_read_routines(Assembly *assembly, Source *deck, EasyRoutines *routines);

// A routine as a master tape holds it, a card a line. It is not `defined` once it is deleted.
typedef struct {
    Symbol symbol;
    TextBuffer cards;
} FiledRoutine;

// Adds it to a set. Its cards become the Assembly's.
void easy_read_filed_routine(Assembly *assembly, const FiledRoutine *filed, EasyRoutines *routines);

// Opens a library deck, or the library file of a master tape. NULL after reporting.
Source *easy_open_routines(Assembly *assembly, const char *path);

const EasyRoutine *easy_find_routine(const EasyRoutines *routines, const char *name);
void easy_free_routines(EasyRoutines *routines);

static inline bool easy_command_is(const SourceCard *card, const char *command) {
    return easy_kind(card) != EASY_REMARK && strcmp(easy_command_field(card).text, command) == 0;
}

#endif
