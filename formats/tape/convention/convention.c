#include "formats/tape/convention/convention.h"

static const TapeConvention *const CONVENTIONS[] = {
    &CONVENTION_HONEYWELL, &CONVENTION_IBM,     &CONVENTION_ANSI,       &CONVENTION_SERIES200,
    &CONVENTION_GCOS,      &CONVENTION_MULTICS, &CONVENTION_UNLABELLED,
};

bool recognise_convention(const TapeRecord *record, Recording *recording) {
    for (size_t i = 0; record->kind == TAPE_DATA && i < COUNT_OF(CONVENTIONS); i++) {
        Recording trial = {.convention = CONVENTIONS[i], .frames = recording->frames};
        if (CONVENTIONS[i]->recognise && CONVENTIONS[i]->recognise(record, &trial)) {
            *recording = trial;
            return true;
        }
    }
    return false;
}

const char *recording_repack(Recording *recording, Packing packing) {
    if (packing == recording->packing) {
        return NULL;
    }
    if (recording->convention != &CONVENTION_UNLABELLED) {
        return "the tape shows another";
    }
    if (recording->packing == PACKING_FRAMES) {
        return "the tape has seven tracks";
    }
    recording->packing = packing;
    recording->code = NULL;
    return NULL;
}

const char *recording_refuses_code(const Recording *recording, const TapeCode *code) {
    bool has_bytes = recording->packing == PACKING_BYTES;
    if (recording->convention == &CONVENTION_GCOS) {
        return NULL; // its records have either
    }
    if (recording->convention == &CONVENTION_UNLABELLED && has_bytes) {
        return NULL; // an image of seven tracks may have dropped the parity
    }
    has_bytes = has_bytes || recording->convention == &CONVENTION_MULTICS;
    return code_has_six_bits(code) != has_bytes ? NULL
           : has_bytes                          ? "this tape does not have six-bit characters"
                                                : "this tape has six-bit characters";
}

const char *record_role_name(RecordRole role) {
    static const char *const NAMES[] = {
        [ROLE_CONTENT] = "data",      [ROLE_MARK] = "mark",
        [ROLE_TAPE_LABEL] = "label",  [ROLE_BEGIN_FILE] = "begin-file",
        [ROLE_END_FILE] = "end-file", [ROLE_END_OF_INFORMATION] = "end-information",
        [ROLE_DUMMY] = "dummy",       [ROLE_OTHER_LABEL] = "other-label",
        [ROLE_SPARE] = "spare",
    };
    return NAMES[role];
}
