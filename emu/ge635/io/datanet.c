// The DATANET-30. The GMAP manual gives only its two commands (Appendix E), whose bits are also
// RCB's and WPR's, so the rest is chosen: the file codes L0 to L7 are its lines, a message is a
// line of ASCII, and the DATANET translates it to and from the GE's characters.
#include <ctype.h>

#include "emu/device/line.h"
#include "emu/ge635/io/machine.h"
#include "formats/card/ge_card.h"

enum { LINES = 8, READ_DATANET = 001, WRITE_DATANET = 010, COMMAND_SHIFT = 30, IGNORE = 017 };

static unsigned line_of(GeWord file) {
    return file % CODE_CHARACTERS;
}

bool ge_is_line(const Ge635 *ge, GeWord file) {
    return ge_code()->printed[file / CODE_CHARACTERS % CODE_CHARACTERS] == 'L' &&
           line_of(file) < LINES && line_is_attached(ge->machine.devices, line_of(file));
}

static unsigned character_of(uint8_t byte) {
    unsigned character = 0;
    while (character < CODE_CHARACTERS &&
           ge_code()->printed[character] != (CodePoint)toupper(byte)) {
        character++;
    }
    return character;
}

// What the data control words have no room for is left for the next read.
static GeStatus receive_message(Ge635 *ge, GeRequest *request, unsigned line) {
    Devices *devices = ge->machine.devices;
    size_t room = ge_words_asked(ge, request) * GE_WORD_CHARACTERS;
    size_t length = 0;
    GeStatus status = GE_STATUS_READY;
    for (uint8_t byte; line_peek(devices, line, &byte);) {
        if (length == room && byte != '\r' && byte != '\n') {
            break;
        }
        line_receive(devices, line, &byte);
        if (byte == '\n') {
            break;
        }
        unsigned character = character_of(byte);
        if (byte != '\r' && character == CODE_CHARACTERS) {
            character = IGNORE;
            if (status == GE_STATUS_READY) {
                line_tell_of_garble(devices, line, byte);
            }
            status = GE_STATUS_DATA_ALERT;
        }
        if (byte != '\r') {
            ge_set_character(ge->record.words, length++, character);
        }
    }
    while (length == 0 || length % GE_WORD_CHARACTERS != 0) {
        ge_set_character(ge->record.words, length++, GE_BLANK);
    }
    ge->record.count = length / GE_WORD_CHARACTERS;
    ge_follow_dcws(ge, request, true);
    return status;
}

static void send_message(Ge635 *ge, unsigned line) {
    const GeWord *words = ge->record.words;
    size_t length = ge->record.count * GE_WORD_CHARACTERS;
    while (length > 0 && ge_character(words, length - 1) == GE_BLANK) {
        length--;
    }
    for (size_t i = 0; i < length; i++) {
        line_send(ge->machine.devices, line, (uint8_t)ge_code()->printed[ge_character(words, i)]);
    }
    line_send(ge->machine.devices, line, '\n');
}

GeStatus ge_use_line(Ge635 *ge, GeRequest *request, const GeCommand *command) {
    unsigned line = line_of(request->file);
    if (command->word == (GeWord)READ_DATANET << COMMAND_SHIFT) {
        if (line_has_data(ge->machine.devices, line)) {
            return receive_message(ge, request, line);
        }
        machine_stop(&ge->machine, STOP_EMPTY, ge->cpu.ic, "nothing more arrives on line %u", line);
    } else if (command->word == (GeWord)WRITE_DATANET << COMMAND_SHIFT) {
        if (ge_follow_dcws(ge, request, false)) {
            send_message(ge, line);
        }
    } else if (command->action != IO_STATUS) {
        machine_stop(&ge->machine, STOP_FAULT, ge->cpu.ic,
                     "GEINOS with %s for file L%u, which is a line of the DATANET-30,",
                     command->name, line);
    }
    return GE_STATUS_READY;
}
