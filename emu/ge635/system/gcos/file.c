#include "emu/ge635/system/gcos/file.h"

enum { TEXT_CARD_WORDS = 14, BINARY_CARD_WORDS = 27 };

GcosCode gcos_code(const char *text) {
    return (GcosCode)(ge_word_of_text(text) >> 24);
}

bool gcos_parse_code(const char *text, GcosCode *code) {
    char upper[3] = "";
    for (size_t i = 0; i < 2; i++) {
        upper[i] = (char)code_point_upper((unsigned char)text[i] % 0200);
        if (text[i] <= ' ' ||
            character_of_code_point(ge_code(), (CodePoint)upper[i]) == NO_CHARACTER) {
            return false;
        }
    }
    *code = gcos_code(upper);
    return text[2] == '\0';
}

void gcos_extend(GcosFile *file, size_t words) {
    GcosWords *list = &file->words;
    if (words > list->count) {
        list->items = reserve(list->items, &list->capacity, words, sizeof(GeWord));
        memset(list->items + list->count, 0, (words - list->count) * sizeof(GeWord));
        list->count = words;
    }
}

size_t gcos_size_in_blocks(const GcosFile *file) {
    size_t used = (file->words.count + GCOS_BLOCK_WORDS - 1) / GCOS_BLOCK_WORDS;
    return used > file->blocks ? used : file->blocks;
}

// The last block's control word tells how full it is.
void gcos_append_record(GcosFile *file, const GcosRecord *record) {
    size_t blocks = file->words.count / GCOS_BLOCK_WORDS;
    size_t used = blocks > 0 ? 1 + ge_lower(file->words.items[(blocks - 1) * GCOS_BLOCK_WORDS])
                             : GCOS_BLOCK_WORDS;
    if (used + 1 + record->count > GCOS_BLOCK_WORDS) {
        gcos_extend(file, ++blocks * GCOS_BLOCK_WORDS);
        used = 1;
    }
    GeWord *block = file->words.items + (blocks - 1) * GCOS_BLOCK_WORDS;
    block[0] = ge_halves(blocks, used + record->count);
    block[used++] =
        ge_halves(record->count, record->mark << 12 | record->media << 6 | record->report);
    for (size_t i = 0; i < record->count; i++) {
        block[used++] = record->words[i];
    }
}

unsigned gcos_illegal_column(const Card *card) {
    for (unsigned column = 0; column < CARD_COLUMNS && !ge_card_is_binary(card); column++) {
        if (character_of_holes(ge_code(), card->holes[column]) == NO_CHARACTER) {
            return column + 1;
        }
    }
    return 0;
}

void gcos_append_card(GcosFile *file, const Card *card) {
    GeWord words[BINARY_CARD_WORDS] = {0};
    GcosRecord record = {words, BINARY_CARD_WORDS, .media = GCOS_MEDIA_BINARY_CARD};
    if (ge_card_is_binary(card)) {
        ge_card_words(card, words, BINARY_CARD_WORDS);
    } else {
        const PunchCode *code = ge_code();
        record = (GcosRecord){words, TEXT_CARD_WORDS, .media = GCOS_MEDIA_BCD_CARD};
        for (size_t i = 0; i < TEXT_CARD_WORDS * GE_WORD_CHARACTERS; i++) {
            int character = i < CARD_COLUMNS ? character_of_holes(code, card->holes[i]) : GE_BLANK;
            ge_set_character(words, i, (unsigned)character % CODE_CHARACTERS);
        }
    }
    gcos_append_record(file, &record);
}

void gcos_append_cards(GcosFile *file, const GcosCardList *cards) {
    for (size_t i = 0; i < cards->count; i++) {
        gcos_append_card(file, cards->items[i]);
    }
}

void gcos_append_end(GcosFile *file) {
    gcos_append_record(file, &(GcosRecord){.mark = GCOS_END_OF_FILE});
}
