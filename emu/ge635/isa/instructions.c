#include "emu/ge635/isa/instructions.h"

#include "formats/base/memory.h"

const GeInstruction GE_INSTRUCTIONS[GE_OPCODES] = {
#define OP(name, code, use, time, time_625, action) [code] = {#name, use, time, time_625},
#include "emu/ge635/isa/instructions.def"
#undef OP
};

const char *ge_tag_name(unsigned tag) {
    // clang-format off
    static const char *const NAMES[GE_TAGS] = {
        "",   "AU",  "QU",  "DU",  "IC",  "AL",  "QL",  "DL",
        "0",  "1",   "2",   "3",   "4",   "5",   "6",   "7",
        "*",  "AU*", "QU*", NULL,  "IC*", "AL*", "QL*", NULL,
        "0*", "1*",  "2*",  "3*",  "4*",  "5*",  "6*",  "7*",
        "F",  NULL,  NULL,  NULL,  "SD",  "SCR", NULL,  NULL,
        "CI", "I",   "SC",  "AD",  "DI",  "DIC", "ID",  "IDC",
        "*N", "*AU", "*QU", "*DU", "*IC", "*AL", "*QL", "*DL",
        "*0", "*1",  "*2",  "*3",  "*4",  "*5",  "*6",  "*7",
    };
    // clang-format on
    return NAMES[tag];
}

const char *ge_condition_name(unsigned bit) {
    static const char *const NAMES[] = {"TOV", "TNC", "TRC", "TPL", "TMI", "TNZ", "TZE"};
    return NAMES[__builtin_ctz(bit)];
}

const char *ge_service_name(uint32_t number) {
    static const char *const NAMES[GE_LAST_SERVICE + 1] = {
        NULL,     "GEINOS", "GEROAD", "GEFADD", "GERELS", "GESNAP", "GELAPS", "GEFINI",
        "GEBORT", "GEMORE", "GEFCON", "GEFILS", "GESETS", "GERETS", "GEENDC", "GERELC",
        "GESPEC", "GETIME", "GECALL", "GESAVE", "GERSTR", "GEMREL", "GESYOT", "GECHEK",
        "GEROUT", "GEROLL", "GEUSER", "GELOOP", "GEWAKE", "GEIDSE", ".EMM",   "GELBAR",
        "GEFRCE", "GEFSYE", "GEPRIO", "GENEWS", "GESNUM", "GEINFO",
    };
    return number <= GE_LAST_SERVICE ? NAMES[number] : NULL;
}

// Appendix E, "Input/Output Command Formats" and "Data Control Word Formats".
static const GeCommand COMMANDS[] = {
    {"REQS", 0000000020001, COMMAND_PLAIN, IO_STATUS},
    {"RESS", 0400000020001, COMMAND_PLAIN, IO_STATUS},
    {"RCB", 0010000000000, COMMAND_PLAIN, IO_READ_BINARY_CARD},
    {"RCD", 0020000000000, COMMAND_PLAIN, IO_READ_DECIMAL_CARD},
    {"RCM", 0030000000000, COMMAND_PLAIN, IO_READ_MIXED_CARD},
    {"WCB", 0110000040014, COMMAND_PLAIN, IO_PUNCH_BINARY},
    {"WCD", 0120000040014, COMMAND_PLAIN, IO_PUNCH_DECIMAL},
    {"WCDE", 0130000040014, COMMAND_PLAIN, IO_PUNCH_EDITED},
    {"WPR", 0100000000000, COMMAND_PLAIN, IO_PRINT},
    {"WPRE", 0300000000000, COMMAND_PLAIN, IO_PRINT_EDITED},
    {"RTB", 0050000000000, COMMAND_PLAIN, IO_READ_TAPE},
    {"RTD", 0040000000000, COMMAND_PLAIN, IO_READ_TAPE},
    {"WTB", 0150000000000, COMMAND_PLAIN, IO_WRITE_TAPE},
    {"WTD", 0140000000000, COMMAND_PLAIN, IO_WRITE_TAPE},
    {"WEF", 0140000101700, COMMAND_PLAIN, IO_WRITE_MARK},
    {"WEF", GE_LATER_WEF, COMMAND_PLAIN, IO_WRITE_MARK},
    {"WFM", 0150000100000, COMMAND_MARK, IO_WRITE_MARK},
    {"WFMD", 0140000100000, COMMAND_MARK, IO_WRITE_MARK},
    {"ERASE", 0540000020001, COMMAND_PLAIN, IO_STATUS},
    {"BSR", 0460000020000, COMMAND_COUNTED, IO_BACKSPACE_RECORDS},
    {"BSF", 0470000020001, COMMAND_PLAIN, IO_BACKSPACE_FILE},
    {"FSR", 0440000020000, COMMAND_COUNTED, IO_SKIP_RECORDS},
    {"FSF", 0450000020001, COMMAND_PLAIN, IO_SKIP_FILE},
    {"REW", 0700000020001, COMMAND_PLAIN, IO_REWIND},
    {"REWS", 0720000020001, COMMAND_PLAIN, IO_REWIND},
    {"SLD", 0610000020001, COMMAND_PLAIN, IO_STATUS},
    {"SHD", 0600000020001, COMMAND_PLAIN, IO_STATUS},
    {"WTYP", 0130000000000, COMMAND_PLAIN, IO_TYPE},
    {"RTYP", 0030000000000, COMMAND_PLAIN, IO_NOT_SIMULATED},
    {"SDIA", 0340000000002, COMMAND_PLAIN, IO_NOT_SIMULATED},
    {"RDIC", 0250000002400, COMMAND_PLAIN, IO_NOT_SIMULATED},
    {"WDIC", 0310000002400, COMMAND_PLAIN, IO_NOT_SIMULATED},
    {"WDICV", 0330000002400, COMMAND_PLAIN, IO_NOT_SIMULATED},
    {"SDRA", 0340000000002, COMMAND_PLAIN, IO_NOT_SIMULATED},
    {"RDR", 0250000000000, COMMAND_PLAIN, IO_NOT_SIMULATED},
    {"WDR", 0310000000000, COMMAND_PLAIN, IO_NOT_SIMULATED},
    {"WDRV", 0330000000000, COMMAND_PLAIN, IO_NOT_SIMULATED},
    {"DRCV", 0110000000000, COMMAND_PLAIN, IO_NOT_SIMULATED},
    {"RDPT", 0020000000000, COMMAND_PLAIN, IO_NOT_SIMULATED},
    {"WPT", 0110000000000, COMMAND_PLAIN, IO_NOT_SIMULATED},
    {"WPTE", 0310000000000, COMMAND_PLAIN, IO_NOT_SIMULATED},
    {"WPTSC", 0160000000000, COMMAND_PLAIN, IO_NOT_SIMULATED},
    {"WPTDC", 0130000000000, COMMAND_PLAIN, IO_NOT_SIMULATED},
    {"RDN", 0010000000000, COMMAND_PLAIN, IO_NOT_SIMULATED},
    {"WDN", 0100000000000, COMMAND_PLAIN, IO_NOT_SIMULATED},
    {"IOTD", DCW_IOTD << 12, COMMAND_DCW, IO_NOT_SIMULATED},
    {"IOTP", DCW_IOTP << 12, COMMAND_DCW, IO_NOT_SIMULATED},
    {"TDCW", DCW_TDCW << 12, COMMAND_DCW, IO_NOT_SIMULATED},
    {"IONTP", DCW_IONTP << 12, COMMAND_DCW, IO_NOT_SIMULATED},
};

const GeCommand *ge_command_at(size_t index) {
    return index < COUNT_OF(COMMANDS) ? &COMMANDS[index] : NULL;
}

const GeCommand *ge_command_of(GeWord word) {
    static const GeWord FIXED_BITS[] = {
        [COMMAND_PLAIN] = 0770000777777,
        [COMMAND_COUNTED] = 0770000777700,
        [COMMAND_MARK] = 0770000770077,
    };
    for (const GeCommand *command = COMMANDS; command->form != COMMAND_DCW; command++) {
        if ((word & FIXED_BITS[command->form]) == command->word) {
            return command;
        }
    }
    return NULL;
}
