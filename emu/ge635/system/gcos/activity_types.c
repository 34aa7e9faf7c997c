// The figures are those of the GCOS simulator of Multics.
#include "emu/ge635/system/gcos/activity_types.h"

#include "formats/base/memory.h"

static const char COBOL_FILES[] = "G*4L *14L *21L *315R *610R";

static const GcosActivityType TYPES[] = {
    {"GMAP", "GMAP", ACTIVITY_COMPILER, "G*", NULL, 25, 0203000, "*14L"},
    {"355MAP", "355MAP", ACTIVITY_COMPILER, "G*", NULL, 32, 0003000, "*14L *B2L"},
    {"COBOL", "COBOL", ACTIVITY_COMPILER, "S*", NULL, 33, 0002200, COBOL_FILES},
    {"CBL68", "CBL68", ACTIVITY_COMPILER, "S*", NULL, 33, 0002200, COBOL_FILES},
    {"IDS", "IDS", ACTIVITY_COMPILER, "*S", NULL, 33, 0002200, "S*6L G*4L *14L *21L *315R"},
    {"ALGOL", "ALGOL", ACTIVITY_COMPILER, "S*", NULL, 28, 0002200, "*14L"},
    {"JOVIAL", "JOVIAL", ACTIVITY_COMPILER, "S*", NULL, 29, 0002200, "*14L *21L"},
    {"FORTRAN", "FORTX", ACTIVITY_COMPILER, "S*", NULL, 27, 0200216, "*14L"},
    {"FORTY", "FORTX", ACTIVITY_COMPILER, "S*", NULL, 27, 0200216, "*14L"},
    {"EXECUTE", "GELOAD", ACTIVITY_LOADER, "I*", "R*", 17, 0, "H*5L"},
    {"PROGRAM", NULL, ACTIVITY_OTHER, "I*", NULL, 17, 0, ""},
    {"UTILITY", "UTILIT", ACTIVITY_OTHER, "U*", "U*", 11, 0, ""},
    {"UTL2", "UTL2", ACTIVITY_OTHER, "*U", NULL, 35, 0, ""},
    {"CONVER", "CONVER", ACTIVITY_OTHER, "MC", "MC", 9, 0, ""},
    {"355SIM", "355SIM", ACTIVITY_OTHER, "*B", NULL, 25, 0, ""},
};

bool gcos_is_named(const char *name, const char *wanted) {
    return strncmp(name, wanted, GE_WORD_CHARACTERS) == 0;
}

const GcosActivityType *gcos_activity_type(const char *name) {
    for (size_t i = 0; i < COUNT_OF(TYPES); i++) {
        if (gcos_is_named(name, TYPES[i].name)) {
            return &TYPES[i];
        }
    }
    return NULL;
}

bool gcos_apply_option(const char *name, uint32_t *switches) {
    static const struct {
        const char *on, *off;
        uint32_t bit;
    } OPTIONS[] = {
        {"DUMP", "NDUMP", 0400000},
        {"XREF", "NXREF", 0100000},
        {"SYMTAB", "NSYMTAB", 0100000},
        {"PURGE", "NPURGE", 0040000},
        {"CLEAR", "NCLEAR", 0020000},
        {"COMDK", "NCOMDK", 04000},
        {"DECK", "NDECK", 02000},
        {"LSTOU", "NLSTOU", 01000},
        {"LSTIN", "NLSTIN", 0200},
        {"DEBUG", "NDEBUG", 0100},
        {"STAB", "NSTAB", 0100},
        {"NGMAC", "GMAC", 0100},
        {"MAP", "NOMAP", 040},
        {"COPY", "NCOPY", 010},
        {"GESAVE", NULL, 04},
        {"ON1", NULL, 04000},
        {"ON2", NULL, 02000},
        {"ON3", NULL, 01000},
        {"ON4", NULL, 0400},
        {"ON5", NULL, 0200},
        {"ON6", NULL, 0100},
        // There is no restart after a failure of the system, so these change nothing.
        {"REST", "NREST", 0},
        {"JREST", "NJREST", 0},
    };
    for (size_t i = 0; i < COUNT_OF(OPTIONS); i++) {
        if (gcos_is_named(name, OPTIONS[i].on)) {
            *switches |= OPTIONS[i].bit;
            return true;
        }
        if (OPTIONS[i].off && gcos_is_named(name, OPTIONS[i].off)) {
            *switches &= ~OPTIONS[i].bit;
            return true;
        }
    }
    return false;
}
