// An IBM 024 or 026 behind its couplers, which read and punch a column for each instruction:
// Auerbach Standard EDP Reports, Monrobot XI, sections 075 and 076.
#include "emu/device/device_set.h"
#include "emu/monrobot/io/peripherals.h"

// The report tells of instructions that skip and release, and does not give them (chosen).
enum { RELEASE_READ_CARD = MON_TAB, RELEASE_PUNCHED_CARD = MON_END_OF_LINE };

static MonrobotBuffer *buffer_of(Monrobot *monrobot) {
    return &monrobot->buffers[monrobot->keypunch.device];
}

static unsigned release_time(unsigned columns_left) {
    return columns_left * MON_SKIPPED_COLUMN_TIME + MON_CARD_FEED_TIME;
}

bool monrobot_read_column(Monrobot *monrobot, MonrobotCharacter *character) {
    Keypunch *keypunch = &monrobot->keypunch;
    if (keypunch->columns_left == 0) {
        if (!reader_take_card(monrobot->machine.devices, &keypunch->reading)) {
            return false;
        }
        keypunch->columns_left = CARD_COLUMNS;
    }
    unsigned column = CARD_COLUMNS - keypunch->columns_left--;
    monrobot_occupy(monrobot, &buffer_of(monrobot)->input_ready,
                    MON_COLUMN_TIME + (keypunch->columns_left == 0 ? release_time(0) : 0));
    Holes holes = keypunch->reading.holes[column];
    int code = monrobot_code_of_holes(holes);
    *character = (MonrobotCharacter){code == MON_NO_CODE ? 0 : (unsigned)code, code == MON_NO_CODE};
    if (code == MON_NO_CODE && monrobot_first_warning(monrobot, MON_WARNED_OF_HOLES)) {
        machine_warn(&monrobot->machine, monrobot->control.address,
                     "the coupler has no code for %s in column %u; such holes are read as a blank "
                     "with a parity error",
                     holes_name(holes).text, column + 1);
    }
    return true;
}

static void release_punched_card(Monrobot *monrobot) {
    Keypunch *keypunch = &monrobot->keypunch;
    monrobot_occupy(monrobot, &buffer_of(monrobot)->output_ready,
                    release_time(CARD_COLUMNS - keypunch->columns_punched));
    punch_card(monrobot->machine.devices, &keypunch->punching);
    keypunch->punching = (Card){0};
    keypunch->columns_punched = 0;
}

// A full card stays until the next code, so that a release after column 80 makes no blank one.
static void punch_code(Monrobot *monrobot, unsigned code) {
    Keypunch *keypunch = &monrobot->keypunch;
    if (keypunch->columns_punched == CARD_COLUMNS) {
        release_punched_card(monrobot);
    }
    monrobot_occupy(monrobot, &buffer_of(monrobot)->output_ready, MON_COLUMN_TIME);
    Holes holes = monrobot_holes_of_code(code);
    if (holes == NO_HOLES && monrobot_first_warning(monrobot, MON_WARNED_OF_PUNCHING)) {
        machine_warn(&monrobot->machine, monrobot->control.address,
                     "the coupler has no holes for code %s; such codes leave a column blank",
                     monrobot_number(code, 2).text);
    }
    keypunch->punching.holes[keypunch->columns_punched++] = holes == NO_HOLES ? 0 : holes;
}

// Without --cards or --punch there is no keypunch, and the device is a paper-tape punch.
bool monrobot_punch_column(Monrobot *monrobot, unsigned code) {
    Keypunch *keypunch = &monrobot->keypunch;
    const Devices *devices = monrobot->machine.devices;
    if (code == RELEASE_READ_CARD && devices->cards) {
        if (keypunch->columns_left > 0) {
            monrobot_occupy(monrobot, &buffer_of(monrobot)->input_ready,
                            release_time(keypunch->columns_left));
        }
        keypunch->columns_left = 0;
    } else if (!devices->punch) {
        return false;
    } else if (code == RELEASE_PUNCHED_CARD) {
        release_punched_card(monrobot);
    } else {
        punch_code(monrobot, code);
    }
    return true;
}

void monrobot_finish_punching(Machine *machine) {
    Monrobot *monrobot = (Monrobot *)machine;
    if (monrobot->keypunch.columns_punched > 0) {
        release_punched_card(monrobot);
    }
}
