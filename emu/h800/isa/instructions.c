#include "emu/h800/isa/instructions.h"

#include <string.h>

const H800OperationInfo H800_OPERATIONS[OPERATIONS] = {
    [H800_OP_BA] = {"BA", 02011, FORM_FIELD, C_RESULT, 400},
    [H800_OP_BS] = {"BS", 02031, FORM_FIELD, C_RESULT, 400},
    [H800_OP_DA] = {"DA", 02001, FORM_FIELD, C_RESULT, 400},
    [H800_OP_DS] = {"DS", 02021, FORM_FIELD, C_RESULT, 400},
    [H800_OP_WA] = {"WA", 02015, FORM_FIELD, C_RESULT, 400},
    [H800_OP_WD] = {"WD", 02035, FORM_FIELD, C_RESULT, 400},
    [H800_OP_HA] = {"HA", 02025, FORM_FIELD, C_RESULT, 400},
    [H800_OP_SM] = {"SM", 02005, FORM_FIELD, C_RESULT, 400},
    [H800_OP_NA] = {"NA", 02014, FORM_FIELD, C_BRANCH, 400},
    [H800_OP_NN] = {"NN", 02010, FORM_FIELD, C_BRANCH, 400},
    [H800_OP_LA] = {"LA", 02034, FORM_FIELD, C_BRANCH, 400},
    [H800_OP_LN] = {"LN", 02030, FORM_FIELD, C_BRANCH, 400},
    [H800_OP_TX] = {"TX", 02020, FORM_FIELD, C_RESULT, 300},
    [H800_OP_TS] = {"TS", 02004, FORM_FIELD, C_JUMP, 400},
    [H800_OP_CP] = {"CP", 02024, FORM_FIELD, C_BRANCH, 400},
    [H800_OP_EBA] = {"EBA", 03013, FORM_GENERAL, C_RESULT, 400},
    [H800_OP_EBS] = {"EBS", 03033, FORM_GENERAL, C_RESULT, 400},
    [H800_OP_BM] = {"BM", 00013, FORM_GENERAL, C_RESULT, 3300},
    [H800_OP_DM] = {"DM", 00003, FORM_GENERAL, C_RESULT, 2700},
    [H800_OP_BT] = {"BT", 02013, FORM_COUNT, C_RESULT, 300},
    [H800_OP_DT] = {"DT", 02003, FORM_COUNT, C_RESULT, 300},
    [H800_OP_EX] = {"EX", 00016, FORM_GENERAL, C_RESULT, 500},
    [H800_OP_SS] = {"SS", 00006, FORM_GENERAL, C_RESULT, 500},
    [H800_OP_MT] = {"MT", 00020, FORM_COUNT, C_RESULT, 100},
    [H800_OP_TN] = {"TN", 01020, FORM_COUNT, C_RESULT, 500},
    [H800_OP_RT] = {"RT", 03030, FORM_GENERAL, C_RESULT, 700},
    [H800_OP_IT] = {"IT", 01030, FORM_GENERAL, C_RESULT, 700},
    [H800_OP_CC] = {"CC", 01010, FORM_GENERAL, C_RESULT, 1100},
    [H800_OP_SWE] = {"SWE", 02016, FORM_SHIFT, C_RESULT, 500},
    [H800_OP_SWS] = {"SWS", 02006, FORM_SHIFT, C_RESULT, 500},
    [H800_OP_SPE] = {"SPE", 02012, FORM_SHIFT, C_RESULT, 500},
    [H800_OP_SPS] = {"SPS", 02002, FORM_SHIFT, C_RESULT, 500},
    [H800_OP_SSL] = {"SSL", 02026, FORM_SHIFT, C_JUMP, 600},
    [H800_OP_FBA] = {"FBA", 01001, FORM_GENERAL, C_RESULT, 495},
    [H800_OP_FBS] = {"FBS", 01011, FORM_GENERAL, C_RESULT, 495},
    [H800_OP_FDA] = {"FDA", 01021, FORM_GENERAL, C_RESULT, 650},
    [H800_OP_FDS] = {"FDS", 01031, FORM_GENERAL, C_RESULT, 650},
    [H800_OP_FBAU] = {"FBAU", 03001, FORM_GENERAL, C_RESULT, 500},
    [H800_OP_FBSU] = {"FBSU", 03011, FORM_GENERAL, C_RESULT, 500},
    [H800_OP_FDAU] = {"FDAU", 03021, FORM_GENERAL, C_RESULT, 600},
    [H800_OP_FDSU] = {"FDSU", 03031, FORM_GENERAL, C_RESULT, 600},
    [H800_OP_FBAE] = {"FBAE", 00001, FORM_GENERAL, C_RESULT, 600},
    [H800_OP_FBSE] = {"FBSE", 00011, FORM_GENERAL, C_RESULT, 600},
    [H800_OP_FBM] = {"FBM", 03005, FORM_GENERAL, C_RESULT, 500},
    [H800_OP_FDM] = {"FDM", 03025, FORM_GENERAL, C_RESULT, 1000},
    [H800_OP_FBD] = {"FBD", 01005, FORM_GENERAL, C_RESULT, 1400},
    [H800_OP_FDD] = {"FDD", 01025, FORM_GENERAL, C_RESULT, 2000},
    [H800_OP_BD] = {"BD", 00005, FORM_GENERAL, C_RESULT, 1500},
    [H800_OP_DD] = {"DD", 00025, FORM_GENERAL, C_RESULT, 2200},
    [H800_OP_FLN] = {"FLN", 00030, FORM_GENERAL, C_BRANCH, 400},
    [H800_OP_FFN] = {"FFN", 00015, FORM_GENERAL, C_RESULT, 400},
    [H800_OP_ULD] = {"ULD", 03015, FORM_GENERAL, C_RESULT, 400},
    [H800_OP_FCON] = {"FCON", 00035, FORM_GENERAL, C_RESULT, 900},
    [H800_OP_RF] = {"RF", 00072, FORM_PERIPHERAL, C_JUMP, 700},
    [H800_OP_RB] = {"RB", 00052, FORM_PERIPHERAL, C_JUMP, 700},
    [H800_OP_WF] = {"WF", 00056, FORM_PERIPHERAL, C_JUMP, 700},
    [H800_OP_RW] = {"RW", 00042, FORM_PERIPHERAL, C_UNUSED, 300},
    [H800_OP_PRINT] = {"PRINT", 00046, FORM_PRINT, C_JUMP, 500},
    [H800_OP_MPC] = {"MPC", 02000, FORM_CONTROL, C_RESULT, 400},
    [H800_OP_PR] = {"PR", 00000, FORM_PROCEED, C_UNUSED, 200},
    [H800_OP_S] = {"S", 00007, FORM_SIMULATOR, C_UNUSED, 700},
};

static const ExtendedMnemonic EXTENDED[] = {
    {"PRA", H800_OP_PRINT, PRINT_ALPHANUMERIC, false},
    {"PRD", H800_OP_PRINT, PRINT_HEXADECIMAL, false},
    {"PRO", H800_OP_PRINT, PRINT_OCTAL, false},
    {"STOP", H800_OP_MPC, CONTROL_STOP << CONTROL_ACTION_SHIFT, false},
    {"DOFF", H800_OP_MPC, CONTROL_ZEROS_OFF << CONTROL_ACTION_SHIFT, true},
    {"DON", H800_OP_MPC, CONTROL_ONES_ON << CONTROL_ACTION_SHIFT, false},
    {"SPCR", H800_OP_MPC, CONTROL_NOTHING << CONTROL_ACTION_SHIFT, false},
    {"SCON", H800_OP_MPC, CONTROL_ZEROS_ON_IN_SC << CONTROL_ACTION_SHIFT, true},
    {"CSCON", H800_OP_MPC, CONTROL_ONES_ON_IN_CSC << CONTROL_ACTION_SHIFT, false},
    {"FNN", H800_OP_NA, 0, false},
};

static const char *const REGISTER_NAMES[] = {
    "AU1", "AU2", "SC", "CSC", "SH", "CSH", "UTR", "MXR", "X0",  "X1",   "X2",  "X3",
    "X4",  "X5",  "X6", "X7",  "R0", "R1",  "R2",  "R3",  "R4",  "R5",   "R6",  "R7",
    "S0",  "S1",  "S2", "S3",  "S4", "S5",  "S6",  "S7",  "RAC", "DRAC", "WAC", "DWAC",
};

const ExtendedMnemonic *h800_extended_mnemonic(size_t index) {
    return index < COUNT_OF(EXTENDED) ? &EXTENDED[index] : NULL;
}

const ExtendedMnemonic *h800_extended_for(H800Operation operation, unsigned b_field) {
    if (operation != H800_OP_PRINT && operation != H800_OP_MPC) {
        return NULL;
    }
    unsigned bits = b_field & (operation == H800_OP_PRINT ? PRINT_MODE_BITS : ~CONTROL_GROUP_BITS);
    for (size_t i = 0; i < COUNT_OF(EXTENDED); i++) {
        if (EXTENDED[i].operation == operation && EXTENDED[i].b_bits == bits) {
            return &EXTENDED[i];
        }
    }
    return NULL;
}

static bool command_is(const H800OperationInfo *info, unsigned command) {
    switch (info->form) {
    case FORM_SIMULATOR: return (command & 07) == info->code;
    case FORM_PRINT:
    case FORM_PERIPHERAL: return (command & 077) == info->code;
    case FORM_PROCEED: return (command & 03477) == info->code;
    case FORM_FIELD:
        if (command & MASKED_BIT) {
            return (command & 037) == (info->code & 037U);
        }
        break;
    default: break;
    }
    return (command & 03077) == info->code;
}

H800Operation h800_operation_of(unsigned command) {
    H800Operation operation = 0;
    while (operation < OPERATIONS && !command_is(&H800_OPERATIONS[operation], command)) {
        operation++;
    }
    return operation;
}

bool h800_has_designators(H800Operation operation, unsigned command) {
    H800Form form = H800_OPERATIONS[operation].form;
    return form != FORM_PERIPHERAL && form != FORM_SIMULATOR && !h800_is_masked(operation, command);
}

bool h800_chooses_counter(H800Operation operation) {
    H800Form form = H800_OPERATIONS[operation].form;
    return form != FORM_PERIPHERAL && form != FORM_SIMULATOR && form != FORM_PROCEED;
}

const char *h800_register_name(unsigned number) {
    return REGISTER_NAMES[number % GROUP_REGISTERS];
}

int h800_register_named(const char *name) {
    for (int i = 0; i < (int)COUNT_OF(REGISTER_NAMES); i++) {
        if (name[0] == REGISTER_NAMES[i][0] && strcmp(name, REGISTER_NAMES[i]) == 0) {
            return i < GROUP_REGISTERS ? i : i - GROUP_REGISTERS + REGISTER_RAC;
        }
    }
    return -1;
}
