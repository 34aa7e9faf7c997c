#include "tests/unit/h400/terse.h"

static void write_card(Output *deck, const char *line, size_t length) {
    static const size_t COLUMNS[] = {9, 15, 25, 36, 47, 58};
    if (!memchr(line, '|', length)) {
        output_printf(deck, "%.*s\n", (int)length, line);
        return;
    }
    size_t column = 1;
    size_t field = 0;
    for (size_t i = 0; i < length; i++) {
        if (line[i] == '|') {
            field++;
            continue;
        }
        REQUIRE(field < COUNT_OF(COLUMNS));
        for (; column < COLUMNS[field]; column++) {
            output_byte(deck, ' ');
        }
        output_byte(deck, (uint8_t)line[i]);
        column++;
    }
    output_byte(deck, '\n');
}

void terse_deck(Rig *rig, const char *model, const char *settings, const char *deck) {
    Output *cards = output_to_memory(unit_diag());
    while (*deck) {
        size_t length = strcspn(deck, "\n");
        write_card(cards, deck, length);
        deck += length + (deck[length] == '\n');
    }
    rig_load(rig, model, settings, rig_text(cards));
    output_close(cards);
}

void terse_program(Rig *rig, const char *model, const char *settings, const char *body,
                   const char *data) {
    char *deck =
        format_string("|PROGRAM|TEST|||4S\n|SEGMENT|TEST|ONLY\n%s\n300|BEGIN\n%s", body, data);
    terse_deck(rig, model, settings, deck);
    free(deck);
}

StopReason terse_run(Rig *rig, const char *body) {
    terse_program(rig, "h400", NULL, body, "");
    return rig_run(rig, 1000000);
}
