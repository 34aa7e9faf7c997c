// The libraries of GCOS: of modules, which GECALL loads, and of object decks, which the loader
// links. docs/gcos.md has the layouts.
#ifndef FORMATS_DISK_GCOS_LIBRARY_H
#define FORMATS_DISK_GCOS_LIBRARY_H

#include "formats/disk/gcos_words.h"

enum {
    GCOS_SECTOR_WORDS = 64,
    GCOS_ENTRIES_IN_A_SECTOR = 15, // of a catalogue: four words each, from word 2
    GCOS_RELOCATABLE = 0400000,    // an origin above it is a flag: the text is stored to begin at 0
    GCOS_MODULE_BIAS = 1024,       // by which a module's data control words overstate its address
};

typedef enum {
    GCOS_NO_LIBRARY,
    GCOS_PACKED_MODULES,   // the system library: one catalogue, and modules end to end
    GCOS_SECTORED_MODULES, // a job's own: a chain of catalogue sectors
    GCOS_OBJECT_DECKS,     // a random subroutine library, such as L*
} GcosLibraryKind;

// Its first words tell.
GcosLibraryKind gcos_library_kind(const GcosWords *library);

// As gcos_read_words, but it is trouble if they are no library.
bool gcos_read_library(Input *input, GcosWords *library);

typedef struct {
    GeWord name;   // of a deck, its first SYMDEF
    size_t offset; // in words
} GcosMember;

typedef LIST(GcosMember) GcosCatalog;

// Adds the members in order. False if the catalogue breaks off, or leads round in a circle.
bool gcos_read_catalog(const GcosWords *library, GcosCatalog *catalog);

// A deck goes by any of its SYMDEFs. Where a name recurs, the first counts.
bool gcos_find_member(const GcosWords *library, GeWord name, size_t *offset);

typedef struct {
    uint32_t entry, origin;
    uint32_t address; // of the text, if it is not moved
    const GeWord *text;
    size_t length;
    const GeWord *relocation; // a bit for each half word of the text, from the left
    size_t relocation_length;
} GcosModule;

typedef enum { MEMBER_SOUND, MEMBER_CUT_SHORT, MEMBER_BAD_CHECKSUM } GcosVerdict;

// A phrase to follow a member's name; NULL if it is sound.
const char *gcos_verdict_text(GcosVerdict verdict);

// A module whose checksums are zero has none. One that is cut short is left empty.
GcosVerdict gcos_read_module(const GcosWords *library, size_t offset, GcosModule *module);

// The sum of words with every carry added back.
GeWord gcos_checksum(const GeWord *words, size_t count);

typedef LIST(Card) GcosDeck;

// Adds the cards from $ OBJECT through $ DKEND.
GcosVerdict gcos_read_deck(const GcosWords *library, size_t offset, GcosDeck *deck);

// Either of the two, for its verdict and its words of text or its cards.
GcosVerdict gcos_check_member(const GcosWords *library, GcosMember member, size_t *size);

typedef struct {
    char text[GE_WORD_CHARACTERS + 1];
} GcosName;

GcosName gcos_name_text(GeWord name); // without trailing blanks

#endif
