// The keys and the printing of device 1: a typewriter, or with five-track code a Teletype Model 28.
#include "emu/monrobot/io/peripherals.h"

// A line feed ends the line. A return without one goes back over it.
static void print_on_teletype(Teletype *teletype, Devices *devices, unsigned code) {
    CodePoint printed = teletype_printed(teletype->printing, code);
    if (code == TELETYPE_TO_FIGURES || code == TELETYPE_TO_LETTERS) {
        teletype->printing = code == TELETYPE_TO_FIGURES ? TELETYPE_FIGURES : TELETYPE_LETTERS;
    } else if (code == TELETYPE_RETURN) {
        teletype->returned = teletype->line_begun;
    } else if (code == TELETYPE_LINE_FEED) {
        printer_type(devices, '\n');
        teletype->line_begun = teletype->returned = false;
    } else if (printed) {
        if (teletype->returned) {
            printer_type(devices, '\r');
        }
        printer_type(devices, printed);
        teletype->line_begun = true;
        teletype->returned = false;
    }
}

unsigned monrobot_type(Monrobot *monrobot, unsigned code) {
    if (monrobot->buffers[0].five_track) {
        print_on_teletype(&monrobot->teletype, monrobot->machine.devices, code & TELETYPE_MASK);
        return MON_KEY_TIME;
    }
    if (monrobot_typed(code)) {
        printer_type(monrobot->machine.devices, monrobot_typed(code));
    } else if (code != MON_LOWER_CASE && code != MON_UPPER_CASE &&
               monrobot_first_warning(monrobot, MON_WARNED_OF_CODE)) {
        machine_warn(&monrobot->machine, monrobot->control.address,
                     "the typewriter has no character for code %s; such codes type nothing",
                     monrobot_number(code, 2).text);
    }
    return code == MON_END_OF_LINE ? MON_RETURN_TIME : MON_KEY_TIME;
}

static bool lacks_key(Monrobot *monrobot, const char *keyboard, CodePoint key) {
    machine_stop(&monrobot->machine, STOP_FAULT, monrobot->control.address,
                 "the %s has no key for %s", keyboard, code_point_name(key).text);
    return false;
}

// The operator changes case where the text needs it.
static bool take_teletype_key(Monrobot *monrobot, MonrobotCharacter *character) {
    Teletype *teletype = &monrobot->teletype;
    if (teletype->keyed_taken == teletype->keyed_count) {
        CodePoint key = 0;
        if (!keyboard_take_key(monrobot->machine.devices, &key)) {
            return false;
        }
        teletype->keyed_taken = 0;
        teletype->keyed_count = teletype_encode(&teletype->keying, key, teletype->keyed);
        if (teletype->keyed_count == 0) {
            return lacks_key(monrobot, "Teletype", key);
        }
    }
    unsigned code = teletype->keyed[teletype->keyed_taken++];
    *character = (MonrobotCharacter){code, !__builtin_parity(code)};
    return true;
}

static bool take_typewriter_key(Monrobot *monrobot, MonrobotCharacter *character) {
    CodePoint key = 0;
    if (!keyboard_take_key(monrobot->machine.devices, &key)) {
        return false;
    }
    int code = monrobot_code_of_key(key);
    *character = (MonrobotCharacter){.code = (unsigned)code};
    return code != MON_NO_CODE || lacks_key(monrobot, "typewriter", key);
}

bool monrobot_take_key(Monrobot *monrobot, MonrobotCharacter *character) {
    MonrobotBuffer *buffer = &monrobot->buffers[0];
    bool taken = buffer->five_track ? take_teletype_key(monrobot, character)
                                    : take_typewriter_key(monrobot, character);
    if (taken) {
        monrobot_occupy(monrobot, &buffer->input_ready, MON_KEY_TIME);
    }
    return taken;
}
