#include "emu/ge635/isa/word.h"

GeWord ge_word_of_text(const char *text) {
    const PunchCode *code = ge_code();
    GeWord word = 0;
    for (size_t i = 0; i < GE_WORD_CHARACTERS; i++) {
        int character = *text ? character_of_code_point(code, (unsigned char)*text++) : GE_BLANK;
        ge_set_character(&word, i, character == NO_CHARACTER ? GE_BLANK : character);
    }
    return word;
}

GeWordText ge_text_of_word(GeWord word) {
    const PunchCode *code = ge_code();
    GeWordText result = {{0}};
    size_t length = GE_WORD_CHARACTERS;
    while (length > 0 && ge_character(&word, length - 1) == GE_BLANK) {
        length--;
    }
    for (size_t i = 0; i < length; i++) {
        result.text[i] = (char)code->code_points[ge_character(&word, i)];
    }
    return result;
}

GeWordText ge_file_code_text(GeWord word) {
    const PunchCode *code = ge_code();
    return (GeWordText){{(char)code->code_points[ge_character(&word, 4)],
                         (char)code->code_points[ge_character(&word, 5)]}};
}
