// The mnemonics of Autocoder and SPS.
#include "emu/liberator/easytran/easytran.h"

static const char DISC[] = "disc storage";
static const char IOCS[] = "IBM's input-output control system";

// clang-format off
#define WITH_D(name, code, d) {name, code, d, FORM_GENERAL, NULL}
#define PLAIN(name, code) WITH_D(name, code, 0)

static const Operation OPERATIONS[] = {
    PLAIN("A", 'A'), PLAIN("S", 'S'), PLAIN("ZA", '?'), PLAIN("ZS", '!'), PLAIN("M", '@'),
    PLAIN("D", '%'), PLAIN("C", 'C'), PLAIN("MCW", 'M'), PLAIN("MLC", 'M'), PLAIN("MU", 'M'),
    PLAIN("LCA", 'L'), PLAIN("MLCWA", 'L'), PLAIN("LU", 'L'), PLAIN("MN", 'D'), PLAIN("MLNS", 'D'),
    PLAIN("MZ", 'Y'), PLAIN("MLZS", 'Y'), PLAIN("MCM", 'P'), PLAIN("MRCM", 'P'), PLAIN("MCE", 'E'),
    PLAIN("MCS", 'Z'), PLAIN("MIZ", 'X'), PLAIN("MA", '#'), PLAIN("SAR", 'Q'), PLAIN("SBR", 'H'),
    PLAIN("SW", ','), PLAIN("CW", ')'), PLAIN("CS", '/'), PLAIN("NOP", 'N'), PLAIN("H", '.'),

    PLAIN("B", 'B'), {"BCE", 'B', 0, FORM_TEST, NULL}, {"BWZ", 'V', 0, FORM_TEST, NULL},
    {"BBE", 'W', 0, FORM_TEST, NULL},
    WITH_D("BW", 'V', '1'), WITH_D("BM", 'V', 'K'), WITH_D("BU", 'B', '/'), WITH_D("BE", 'B', 'S'),
    WITH_D("BL", 'B', 'T'), WITH_D("BH", 'B', 'U'), WITH_D("BAV", 'B', 'Z'),
    WITH_D("BEF", 'B', 'K'), WITH_D("BER", 'B', 'L'), WITH_D("BLC", 'B', 'A'),
    WITH_D("BC9", 'B', '9'), WITH_D("BCV", 'B', '@'), WITH_D("BPB", 'B', 'P'),
    WITH_D("BPCB", 'B', 'R'), {"BIN", 'B', 0, FORM_A_AND_D, NULL},
    {"BSS", 'B', 0, FORM_A_AND_D, NULL},

    PLAIN("R", '1'), PLAIN("W", '2'), PLAIN("WR", '3'), PLAIN("P", '4'), PLAIN("RP", '5'),
    PLAIN("WP", '6'), PLAIN("WRP", '7'), PLAIN("SRF", '8'), PLAIN("SPF", '9'),
    WITH_D("WM", '2', ')'), WITH_D("RCB", '1', 'C'), WITH_D("PCB", '4', 'C'),
    WITH_D("RF", '4', 'R'), WITH_D("WRF", '6', 'R'), {"CC", 'F', 0, FORM_D_ONLY, NULL},
    {"CCB", 'F', 0, FORM_A_AND_D, NULL}, {"SS", 'K', 0, FORM_D_ONLY, NULL},
    {"SSB", 'K', 0, FORM_A_AND_D, NULL}, {"CU", 'U', 0, FORM_A_AND_D, NULL},

    {"RT", 'M', 'R', FORM_TAPE, "U"}, {"WT", 'M', 'W', FORM_TAPE, "U"},
    {"RTB", 'M', 'R', FORM_TAPE, "B"}, {"WTB", 'M', 'W', FORM_TAPE, "B"},
    {"RTW", 'L', 'R', FORM_TAPE, "U"}, {"WTW", 'L', 'W', FORM_TAPE, "U"},
    {"RWD", 'U', 'R', FORM_TAPE, "U"}, {"RWU", 'U', 'U', FORM_TAPE, "U"},
    {"BSP", 'U', 'B', FORM_TAPE, "U"}, {"WTM", 'U', 'M', FORM_TAPE, "U"},
    {"SKP", 'U', 'E', FORM_TAPE, "U"},

    {"SD", 'M', 0, FORM_REFUSED, DISC}, {"RD", 'M', 0, FORM_REFUSED, DISC},
    {"RDW", 'L', 0, FORM_REFUSED, DISC}, {"RDT", 'M', 0, FORM_REFUSED, DISC},
    {"RDTW", 'L', 0, FORM_REFUSED, DISC}, {"WD", 'M', 0, FORM_REFUSED, DISC},
    {"WDW", 'L', 0, FORM_REFUSED, DISC}, {"WDT", 'M', 0, FORM_REFUSED, DISC},
    {"WDTW", 'L', 0, FORM_REFUSED, DISC}, {"WDC", 'M', 0, FORM_REFUSED, DISC},
    {"WDCW", 'L', 0, FORM_REFUSED, DISC}, {"RCP", 'M', 0, FORM_REFUSED, "the inquiry console"},
    {"WCP", 'M', 0, FORM_REFUSED, "the inquiry console"},
    {"MBC", 'M', 0, FORM_REFUSED, "column binary"}, {"MBD", 'M', 0, FORM_REFUSED, "column binary"},
    {"ECR", 'U', 0, FORM_REFUSED, "the character reader"},
    {"DCR", 'U', 0, FORM_REFUSED, "the character reader"}, {"DIOCS", 'N', 0, FORM_REFUSED, IOCS},
    {"DTF", 'N', 0, FORM_REFUSED, IOCS}, {"OPEN", 'N', 0, FORM_REFUSED, IOCS},
    {"CLOSE", 'N', 0, FORM_REFUSED, IOCS}, {"GET", 'N', 0, FORM_REFUSED, IOCS},
    {"PUT", 'N', 0, FORM_REFUSED, IOCS},
};
// clang-format on

const Operation *easytran_operation(const char *name) {
    for (size_t i = 0; i < COUNT_OF(OPERATIONS); i++) {
        if (strcmp(OPERATIONS[i].name, name) == 0) {
            return &OPERATIONS[i];
        }
    }
    return NULL;
}

bool easytran_is_directive(const char *name) {
    static const char *const NAMES[] = {"DCW",   "DC",    "DSA",  "DS",    "DA",   "EQU", "ORG",
                                        "END",   "EX",    "XFR",  "JOB",   "CTL",  "SFX", "ENT",
                                        "CHAIN", "LTORG", "CALL", "INCLD", "HEADR"};
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        if (strcmp(NAMES[i], name) == 0) {
            return true;
        }
    }
    return false;
}
