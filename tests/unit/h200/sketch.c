#include "tests/unit/h200/sketch.h"

static void write_statement(Output *deck, char *text) {
    char mark = ' ';
    const char *tag = "";
    if (*text == '[') {
        mark = text[1];
        text += 3;
    }
    size_t word = strcspn(text, " ");
    if (word > 0 && text[word - 1] == ':') {
        tag = text;
        *text = (char)(*text == '>' ? ' ' : *text);
        text[word - 1] = '\0';
        text += word + (text[word] == ' ');
        word = strcspn(text, " ");
    }
    output_printf(deck, "      %c%-7s%-6.*s%s\n", mark, tag, (int)word, text,
                  text + word + (text[word] == ' '));
}

char *sketch_deck(const char *sketch) {
    Output *deck = output_to_memory(unit_diag());
    char *copy = copy_string(sketch);
    for (char *statement = copy, *end; statement; statement = end ? end + 2 : NULL) {
        if ((end = strstr(statement, "; "))) {
            *end = '\0';
        }
        write_statement(deck, statement);
    }
    char *text = copy_string(output_contents(deck, NULL));
    output_close(deck);
    free(copy);
    return text;
}

void sketch_assemble(Rig *rig, const char *model, const char *sketch) {
    char *deck = sketch_deck(sketch);
    rig_load(rig, model, NULL, deck);
    free(deck);
}

void sketch_load(Rig *rig, const char *model, const char *sketch, const char *cards) {
    char *whole = format_string("ORG 1000; ADMODE 3; %s; DCW #1; END 1000", sketch);
    char *program = sketch_deck(whole);
    char *deck = format_string("%s%s", program, cards ? cards : "");
    rig_load(rig, model, NULL, deck);
    free(deck);
    free(program);
    free(whole);
}

StopReason sketch_run(Rig *rig, const char *sketch) {
    sketch_load(rig, "h4200", sketch, NULL);
    return rig_run(rig, 100000);
}

Shown sketch_field(const Rig *rig, const char *tag, unsigned count) {
    Shown shown = {""};
    uint32_t first = rig_address(rig, tag) + 1 - count;
    for (size_t i = 0, size = 0; i < count; i++) {
        CodePoint code_point =
            punch_code_named("h200")->code_points[rig_word(rig, first + (uint32_t)i) & DATA_BITS];
        size += utf8_encode(code_point, shown.text + size);
    }
    return shown;
}

Shown sketch_octal(const Rig *rig, uint32_t address, unsigned count) {
    static const char *const MARKS[] = {"", "W", "I", "R"};
    Shown shown = {""};
    for (unsigned i = 0, size = 0; i < count; i++) {
        unsigned position = (unsigned)rig_word(rig, address + i);
        size += snprintf(shown.text + size, sizeof shown.text - size, "%s%s%02o", i ? " " : "",
                         MARKS[position >> 6], position & DATA_BITS);
    }
    return shown;
}
