#include "formats/card/card.h"

#include "formats/base/bytes.h"

int card_spell(const Card *card, const PunchCode *code, char text[CARD_TEXT_BYTES]) {
    size_t length = card_length(card);
    // Nearly every card is all ASCII, which needs no test for each column.
    unsigned all = 0;
    for (size_t i = 0; i < length; i++) {
        uint8_t byte = code->ascii_by_holes[card->holes[i] & HOLES_MASK];
        text[i] = (char)byte;
        all |= byte;
    }
    char *end = text + length;
    if (all >= NOT_ASCII) {
        end = text;
        for (size_t i = 0; i < length; i++) {
            int character = character_of_holes(code, card->holes[i]);
            if (character == NO_CHARACTER) {
                return -1;
            }
            end += utf8_encode(code->code_points[character], end);
        }
    }
    *end = '\0';
    return (int)(end - text);
}

void card_to_octal(const Card *card, bool spaced, char text[CARD_OCTAL_BYTES]) {
    size_t length = card_length(card);
    for (size_t i = 0; i < length; i++) {
        if (spaced && i > 0) {
            *text++ = ' ';
        }
        for (int shift = 9; shift >= 0; shift -= 3) {
            *text++ = (char)('0' + (card->holes[i] >> shift & 7));
        }
    }
    *text = '\0';
}

unsigned card_from_octal(const char *text, Card *card) {
    for (unsigned column = 0;; column++) {
        while (*text == ' ' || *text == '\t' || *text == '\n' || *text == '\r') {
            text++;
        }
        if (*text == '\0') {
            return 0;
        }
        unsigned holes = 0;
        for (int digit = 0; digit < 4; digit++, text++) {
            if (column == CARD_COLUMNS || *text < '0' || *text > '7') {
                return column + 1;
            }
            holes = holes << 3 | (unsigned)(*text - '0');
        }
        card->holes[column] = (Holes)holes;
    }
}

unsigned card_repunch(Card *card, const PunchCode *from, const PunchCode *to) {
    unsigned first_kept = 0;
    for (unsigned i = 0; i < CARD_COLUMNS; i++) {
        int before = character_of_holes(from, card->holes[i]);
        int after = before == NO_CHARACTER ? before
                                           : character_of_code_point(to, from->code_points[before]);
        // A stand-in would make it another character.
        if (after != NO_CHARACTER && to->code_points[after] == from->code_points[before]) {
            card->holes[i] = to->holes[after];
        } else if (first_kept == 0) {
            first_kept = i + 1;
        }
    }
    return first_kept;
}

bool scan_columns(const char **text, ColumnRange *range) {
    uint64_t first = 0;
    if (!scan_number(text, 10, &first)) {
        return false;
    }
    uint64_t last = first;
    if (**text == '-') {
        ++*text;
        if (!scan_number(text, 10, &last)) {
            return false;
        }
    }
    *range = (ColumnRange){(size_t)first - 1, (size_t)(last - first) + 1};
    return first >= 1 && first <= last && last <= CARD_COLUMNS;
}

Holes holes_reversed(Holes holes) {
    static const uint8_t REVERSED[16] = {0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15};
    return (Holes)(REVERSED[holes & 15] << 8 | REVERSED[holes >> 4 & 15] << 4 |
                   REVERSED[holes >> 8 & 15]);
}
