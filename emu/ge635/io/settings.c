#include "emu/ge635/io/settings.h"

const MachineSetting GE_SETTINGS[] = {
    {"date", "MMDDYY", "for GETIME and the $ OBJECT card (default 010165)", SETTING_ALWAYS},
    {"time", "HHMMSS", "when the run begins, for GETIME (default 000000)", SETTING_RUN},
    {"tapes", "CODE:UNIT,...", "the tape unit of each two-character file code", SETTING_RUN},
    {"files", "text|words", "the form of --file-out (default: text, if the file is that)",
     SETTING_LOAD},
    {"unresolved", NULL, "run with unresolved SYMREFs, until an instruction that has one",
     SETTING_LOAD},
    {"absolute", NULL, "punch the linked program as one absolute deck, for --to cards",
     SETTING_CARDS},
    {0},
};

bool ge_is_h6000(const char *model) {
    return model && strcmp(model, "h6000") == 0;
}

// Three numbers of two digits.
static bool read_triple(const char *text, unsigned parts[3]) {
    uint64_t number = 0;
    bool sound = text && strlen(text) == 6 && parse_number(text, 10, UINT64_MAX, &number);
    parts[0] = (unsigned)(number / 10000);
    parts[1] = (unsigned)(number / 100 % 100);
    parts[2] = (unsigned)(number % 100);
    return sound;
}

static bool is_date(const char *text) {
    unsigned parts[3];
    return read_triple(text, parts) && parts[0] - 1 < 12 && parts[1] - 1 < 31;
}

const char *ge_date(const PropertyList *settings) {
    const char *date = property_text(settings, "date");
    return is_date(date) ? date : "010165";
}

static bool read_time(const char *text, uint32_t *seconds) {
    unsigned parts[3];
    bool sound = read_triple(text, parts) && parts[0] < 24 && parts[1] < 60 && parts[2] < 60;
    *seconds = sound ? (parts[0] * 60 + parts[1]) * 60 + parts[2] : 0;
    return sound;
}

uint32_t ge_time_of_day(const PropertyList *settings) {
    uint32_t seconds = 0;
    read_time(property_text(settings, "time"), &seconds);
    return seconds;
}

bool ge_bind_tapes(const PropertyList *settings, GeTapeFile files[TAPE_UNITS]) {
    const char *at = property_text(settings, "tapes");
    while (at && *at) {
        if (strcspn(at, ":") != 2 || at[2] != ':') {
            return false;
        }
        int first = character_of_code_point(ge_code(), code_point_upper((unsigned char)at[0]));
        int second = character_of_code_point(ge_code(), code_point_upper((unsigned char)at[1]));
        uint64_t unit = 0;
        at += 3;
        if (first == NO_CHARACTER || second == NO_CHARACTER || !scan_number(&at, 10, &unit) ||
            unit >= TAPE_UNITS || files[unit].bound || (*at && *at++ != ',')) {
            return false;
        }
        files[unit] = (GeTapeFile){true, true, (uint16_t)(first * CODE_CHARACTERS + second)};
    }
    return true;
}

bool ge_settings_are_sound(const PropertyList *settings, Diag *diag) {
    const char *date = property_text(settings, "date");
    const char *time = property_text(settings, "time");
    const char *form = property_text(settings, "files");
    uint32_t seconds = 0;
    GeTapeFile files[TAPE_UNITS] = {{0}};
    if (date && !is_date(date)) {
        diag_trouble(diag, NOWHERE, "the setting date takes MMDDYY, such as 123165");
    } else if (time && !read_time(time, &seconds)) {
        diag_trouble(diag, NOWHERE, "the setting time takes HHMMSS, such as 143000");
    } else if (form && strcmp(form, "text") != 0 && strcmp(form, "words") != 0) {
        diag_trouble(diag, NOWHERE, "the setting files takes text or words");
    } else if (!ge_bind_tapes(settings, files)) {
        diag_trouble(diag, NOWHERE,
                     "the setting tapes takes file codes with different units below %d, such as "
                     "IN:1,OT:2",
                     TAPE_UNITS);
    } else {
        return true;
    }
    return false;
}
