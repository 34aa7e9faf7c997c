// A subprogram before it is linked: what GMAP makes and a binary deck holds (GE-625/635 Programming
// Reference Manual, "Binary Decks"). It is punched by binary_punch.c, read by binary_read.c and
// placed in memory by link.c.
#ifndef EMU_GE635_SYSTEM_MODULE_H
#define EMU_GE635_SYSTEM_MODULE_H

#include "emu/asm/assembly.h"
#include "emu/ge635/isa/word.h"

// What an address is relative to. The first three are also the codes on a card; the rest are the
// module's externals, in order.
typedef uint32_t GeBase;
enum { GE_ABSOLUTE, GE_PROGRAM, GE_BLANK_COMMON, GE_FIRST_EXTERNAL };

typedef struct {
    GeBase base;
    uint32_t offset;
} GeAddress;

typedef struct {
    GeWord value;
    GeBase upper, lower;
} GeRelocatable;

typedef struct {
    GeRelocatable word;
    GeAddress at;
    WordKind kind;
    SourceCard *card; // may be NULL
} GeText;

// K on a preface card.
typedef enum {
    GE_PRIMARY = 0,
    GE_SECONDARY = 1,
    GE_REFERENCE = 5,
    GE_COMMON = 6,
    GE_DEBUG_COMMON = 7,
} GeEntryKind;

typedef struct {
    const char *name;
    GeEntryKind kind;
    uint32_t value; // a SYMDEF's offset, or a common block's length
    SourceCard *card;
} GeEntry;

typedef struct {
    const char *name;
    GeAddress at;
} GeLabel;

typedef struct {
    size_t words; // of the text that comes before it
    uint32_t address;
} GeTransfer;

typedef struct {
    SourceCard *card; // its first
    bool absolute;
    bool needs_eight; // its origin is to be a multiple of eight
    uint32_t length, blank_common;
    LIST(GeEntry) definitions; // SYMDEFs
    LIST(GeEntry) externals;   // labelled common, then SYMREFs
    LIST(GeText) text;
    LIST(GeTransfer) transfers;
    LIST(GeLabel) labels; // for the debugger
} GeModule;

typedef LIST(GeModule *) GeModuleList;

static inline void ge_module_clear(GeModule *module) {
    free(module->definitions.items);
    free(module->externals.items);
    free(module->text.items);
    free(module->transfers.items);
    free(module->labels.items);
    *module = (GeModule){0};
}

static inline void ge_modules_free(GeModuleList *modules) {
    for (size_t i = 0; i < modules->count; i++) {
        ge_module_clear(modules->items[i]);
    }
    free(modules->items);
}

// The two bits that a half-word has on a card and in the listing.
static inline unsigned ge_relocation_code(GeBase base) {
    return base < GE_FIRST_EXTERNAL ? base : GE_FIRST_EXTERNAL;
}

#endif
