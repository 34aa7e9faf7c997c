// In all these codes a character's high two bits give its zone (none, 12, 11 or 0) and its low four
// a digit 1-9, or 8 with a digit 2-7. They differ in spelling, and in a few irregular punches; the
// IBM 1401 has the zones in the order none, 0, 11, 12.
//
// Sources: EASY II manual, Appendix E; Auerbach's Series 200 data code table; H-1800 Programmers'
// Reference Manual, Table I; GE-625/635 Programming Reference Manual, character set appendix.
#include "formats/card/punch_code.h"

typedef struct StandIn {
    CodePoint code_point;
    uint8_t character;
} StandIn;

typedef struct {
    uint8_t character;
    Holes holes;
} IrregularPunch;

enum { IRREGULAR_PUNCHES = 7 };

typedef struct {
    const char *name;
    const char *description;
    const char *spellings; // in code order; a tilde marks a character with none
    const char *unprinted; // spellings that the printer leaves blank
    const IrregularPunch *irregular;
    const StandIn *stand_ins;
} CodeDefinition;

// The H-400 and H-800 code, which the Series 200 calls "special".
static const IrregularPunch HONEYWELL_PUNCHES[IRREGULAR_PUNCHES] = {
    {000, ROW_0},          {015, 0},      {060, ROW(8) | ROW(5)}, {020, ROW_12},
    {037, ROW_12 | ROW_0}, {040, ROW_11}, {057, ROW_11 | ROW_0},
};

static const IrregularPunch SERIES_200_PUNCHES[IRREGULAR_PUNCHES] = {
    {000, ROW_0},          {015, 0},      {060, ROW(8) | ROW(5)}, {037, ROW_12},
    {020, ROW_12 | ROW_0}, {057, ROW_11}, {040, ROW_11 | ROW_0},
};

static const IrregularPunch GE_PUNCHES[IRREGULAR_PUNCHES] = {
    {000, ROW_0},
    {020, 0},
    {032, ROW_12},
    {040, ROW_11 | ROW_0},
    {052, ROW_11},
    {060, ROW_12 | ROW_0},
    {072, ROW_0 | ROW(8) | ROW(2)}, // regular, but named to fill the list
};

static const IrregularPunch IBM_1401_PUNCHES[IRREGULAR_PUNCHES] = {
    {000, 0},      {012, ROW_0},          {020, ROW(8) | ROW(2)}, {040, ROW_11},
    {060, ROW_12}, {052, ROW_11 | ROW_0}, {072, ROW_12 | ROW_0},
};

static const StandIn HONEYWELL_STAND_INS[] = {
    {']', 036},
    {U'■', 036},
    {U'▪', 036},
    {U'█', 036},
    {'{', 037},
    {'\\', 056},
    {'!', 057},
    {U'½', 057},
    {'}', 057},
    {'~', 075},
    {U'␍', 075},
    {U'©', 075},
    {'[', 076},
    {U'□', 076},
    {U'⌑', 076},
    {'^', 077},
    // The H-800's console types these.
    {U'△', 037},
    {U'↓', 056},
    {U'◇', 060},
    {U'⊗', 077},
    {0, 0},
};

static const StandIn GE_STAND_INS[] = {
    {U'↑', 040}, {'}', 040}, {'{', 060}, {U'←', 072}, {0, 0},
};

// Braces and brackets are left out: in a deck for the 026 they show that it is in some other code.
static const StandIn IBM_026_STAND_INS[] = {
    {'+', 020}, {U'□', 034}, {U'¤', 034}, {'<', 034}, {0, 0},
};

static const StandIn IBM_026_FORTRAN_STAND_INS[] = {{'&', 020}, {0, 0}};

static const StandIn IBM_029_STAND_INS[] = {
    {'[', 032}, {U'│', 0100}, {U'¦', 0100}, {']', 052}, {'^', 0101}, {0, 0},
};

// SIMH's new spelling of the tape mark, record mark, word separator and group mark.
static const StandIn IBM_1401_STAND_INS[] = {
    {'{', 017}, {'|', 032}, {'~', 035}, {'}', 077}, {0, 0},
};

// The IBM keypunches number nothing. They borrow the Honeywell order, in which the 029's 12-7-8
// and 11-7-8 have no place and come last.
static const CodeDefinition DEFINITIONS[] = {
    {"h400", "Honeywell 400 and 1400",
     "0123456789'=: >&+ABCDEFGHI;.)%■?-JKLMNOPQR#$*\"≠!</STUVWXYZ@,(␍□¢", ">?≠!<□¢",
     HONEYWELL_PUNCHES, HONEYWELL_STAND_INS},
    {"h200", "Honeywell Series 200, standard code",
     "0123456789'=: >&+ABCDEFGHI;.)%■?-JKLMNOPQR#$*\"≠!</STUVWXYZ@,(©□¢", "", SERIES_200_PUNCHES,
     HONEYWELL_STAND_INS},
    {"h800", "Honeywell 800 and 1800",
     "0123456789'=: >&+ABCDEFGHI;.)%■?-JKLMNOPQR#$*\"≠!</STUVWXYZ@,(␍□¢", ">?≠!<□¢",
     HONEYWELL_PUNCHES, HONEYWELL_STAND_INS},
    {"ge", "GE-625 and GE-635",
     "0123456789[#@:>? ABCDEFGHI&.](<\\^JKLMNOPQR-$*);'+/STUVWXYZ_,%=\"!", "", GE_PUNCHES,
     GE_STAND_INS},
    {"026", "IBM 026, commercial",
     "0123456789~#@ ~~&ABCDEFGHI~.⌑~~?-JKLMNOPQR~$*~~!~/STUVWXYZ~,%~~~", "", HONEYWELL_PUNCHES,
     IBM_026_STAND_INS},
    {"026f", "IBM 026, FORTRAN", "0123456789~=' ~~+ABCDEFGHI~.)~~?-JKLMNOPQR~$*~~!~/STUVWXYZ~,(~~~",
     "", HONEYWELL_PUNCHES, IBM_026_FORTRAN_STAND_INS},
    {"029", "IBM 029", "0123456789:#@ =\"&ABCDEFGHI¢.<(+{-JKLMNOPQR!$*);}'/STUVWXYZ\\,%_>?|¬", "",
     HONEYWELL_PUNCHES, IBM_029_STAND_INS},
    {"1401", "IBM 1401, in SIMH's old spelling",
     " 1234567890#@:>(^/STUVWXYZ',%=\\+-JKLMNOPQR!$*];_&ABCDEFGHI?.)[<\"", "", IBM_1401_PUNCHES,
     IBM_1401_STAND_INS},
};

static Holes regular_holes(unsigned character) {
    static const Holes ZONES[] = {0, ROW_12, ROW_11, ROW_0};
    if (character >= CODE_CHARACTERS) {
        return (Holes)(ZONES[character - CODE_CHARACTERS + 1] | ROW(8) | ROW(7));
    }
    unsigned digit = character % 16;
    return (Holes)(ZONES[character / 16] | (digit < 10 ? ROW(digit) : ROW(8) | ROW(digit - 8)));
}

static bool string_holds(const char *text, CodePoint code_point) {
    while (*text) {
        if (utf8_next(&text) == code_point) {
            return true;
        }
    }
    return false;
}

static void derive(PunchCode *code, const CodeDefinition *definition) {
    *code = (PunchCode){.name = definition->name,
                        .description = definition->description,
                        .stand_ins = definition->stand_ins};
    for (unsigned character = 0; character < CODE_MAX_CHARACTERS; character++) {
        bool exchanged = definition->irregular == IBM_1401_PUNCHES && (character & 020);
        code->holes[character] = regular_holes(exchanged ? character ^ 040 : character);
    }
    for (size_t i = 0; i < IRREGULAR_PUNCHES; i++) {
        code->holes[definition->irregular[i].character] = definition->irregular[i].holes;
    }
    memset(code->by_holes, NO_CHARACTER, sizeof code->by_holes);
    const char *spelling = definition->spellings;
    for (int8_t character = 0; *spelling; character++) {
        CodePoint code_point = utf8_next(&spelling);
        if (code_point != '~') {
            code->code_points[character] = code_point;
            code->printed[character] =
                string_holds(definition->unprinted, code_point) ? ' ' : code_point;
            code->by_holes[code->holes[character]] = character;
        }
    }
    for (CodePoint code_point = 0; code_point < COUNT_OF(code->by_ascii); code_point++) {
        code->by_ascii[code_point] = (int8_t)punch_code_search(code, code_point);
        int character = character_of_code_point(code, code_point);
        code->holes_by_ascii[code_point] =
            character == NO_CHARACTER ? NO_HOLES : code->holes[character];
    }
    for (size_t holes = 0; holes < HOLE_PATTERNS; holes++) {
        int character = character_of_holes(code, (Holes)holes);
        bool ascii = character != NO_CHARACTER && code->code_points[character] < NOT_ASCII;
        code->ascii_by_holes[holes] = ascii ? (uint8_t)code->code_points[character] : NOT_ASCII;
    }
}

const PunchCode *punch_code_at(size_t index) {
    static PunchCode derived[COUNT_OF(DEFINITIONS)];
    if (index >= COUNT_OF(DEFINITIONS)) {
        return NULL;
    }
    if (!derived[index].name) {
        derive(&derived[index], &DEFINITIONS[index]);
    }
    return &derived[index];
}

const PunchCode *punch_code_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(DEFINITIONS); i++) {
        if (strcmp(DEFINITIONS[i].name, name) == 0) {
            return punch_code_at(i);
        }
    }
    return NULL;
}

const PunchCode *punch_code_default(void) {
    return punch_code_at(0);
}

int punch_code_search(const PunchCode *code, CodePoint code_point) {
    for (int character = 0; code_point != 0 && character < CODE_MAX_CHARACTERS; character++) {
        if (code->code_points[character] == code_point) {
            return character;
        }
    }
    for (const StandIn *stand_in = code->stand_ins; stand_in->code_point; stand_in++) {
        if (stand_in->code_point == code_point) {
            return stand_in->character;
        }
    }
    return NO_CHARACTER;
}

HolesName holes_name(Holes holes) {
    static const int ROWS[] = {12, 11, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9};
    HolesName name = {"blank"};
    size_t length = 0;
    for (size_t i = 0; i < COUNT_OF(ROWS); i++) {
        if (holes & ROW_12 >> i) {
            length += (size_t)snprintf(name.text + length, sizeof name.text - length, "%s%d",
                                       length ? "-" : "", ROWS[i]);
        }
    }
    return name;
}
