#include "formats/tape/tools/sort/key.h"

#include <string.h>

enum { BITS_A_WORD = 48, CHARACTER_BITS = 6, DIGIT_BITS = 4 };

typedef struct {
    uint64_t word, place; // from 1; the place is 0 if none is given
} Position;

static bool scan_position(const char **text, Position *position) {
    *position = (Position){0};
    if (!scan_number(text, 10, &position->word) || position->word < 1 ||
        position->word > SORT_MAX_ITEM_WORDS) {
        return false;
    }
    if (**text != '.') {
        return true;
    }
    ++*text;
    return scan_number(text, 10, &position->place) && position->place >= 1;
}

const char *sort_keys_add(SortKeys *keys, const char *text) {
    Position first;
    bool sound = scan_position(&text, &first);
    Position last = first;
    if (sound && *text == '-') {
        text++;
        sound = scan_position(&text, &last);
    }
    if (!sound || text[strspn(text, "dnr")]) {
        return "WORD[.PLACE][-WORD[.PLACE]], from 1 to 4096, and then any of d, n and r";
    }
    unsigned width = strchr(text, 'd') ? DIGIT_BITS : CHARACTER_BITS;
    if (first.place > BITS_A_WORD / width || last.place > BITS_A_WORD / width) {
        return "places from 1 to 8, or with d to 12";
    }
    SortKey key = {
        .first_bit = (unsigned)((first.word - 1) * BITS_A_WORD +
                                (first.place ? (first.place - 1) * width : 0)),
        .end_bit = (unsigned)((last.word - 1) * BITS_A_WORD +
                              (last.place ? last.place * width : BITS_A_WORD)),
        .is_number = strchr(text, 'n') != NULL,
        .descends = strchr(text, 'r') != NULL,
        .needs_words = first.place || last.place || strpbrk(text, "dn"),
    };
    if (key.end_bit <= key.first_bit) {
        return "a key that ends after it begins";
    }
    unsigned bits = key.end_bit - key.first_bit;
    if (key.is_number && (first.word != last.word || bits != BITS_A_WORD)) {
        return "one whole word for a signed key";
    }
    if (keys->count == SORT_MAX_KEYS || keys->bits + bits > SORT_MAX_KEY_BITS) {
        return "up to 32 keys, of 4096 words in all";
    }
    keys->items[keys->count++] = key;
    keys->bits += bits;
    keys->reach = last.word > keys->reach ? (size_t)last.word : keys->reach;
    return NULL;
}

bool sort_keys_as_columns(const SortKeys *keys, SortKeys *columns) {
    enum { COLUMNS_A_WORD = BITS_A_WORD / 8 };
    *columns = *keys;
    columns->bits /= COLUMNS_A_WORD;
    columns->reach = (keys->reach + COLUMNS_A_WORD - 1) / COLUMNS_A_WORD;
    for (SortKey *key = columns->items; key < columns->items + columns->count; key++) {
        key->first_bit /= COLUMNS_A_WORD;
        key->end_bit /= COLUMNS_A_WORD;
        if (key->needs_words) {
            return false;
        }
    }
    return true;
}

// As LNC orders words: only a sign of zero is minus, and minus zero equals plus zero.
static Word rank_of_number(Word word) {
    const Word zero = UINT64_C(1) << (BITS_A_WORD - DIGIT_BITS);
    return word >= zero ? zero + word % zero : zero - word;
}

void sort_keys_pack(const SortKeys *keys, const Word *item, uint64_t *units) {
    memset(units, 0, sort_key_units(keys) * sizeof *units);
    size_t packed = 0;
    for (const SortKey *key = keys->items; key < keys->items + keys->count; key++) {
        for (unsigned bit = key->first_bit, width = 0; bit < key->end_bit; bit += width) {
            Word word = item[bit / BITS_A_WORD];
            word = key->is_number ? rank_of_number(word) : word;
            unsigned left = BITS_A_WORD - bit % BITS_A_WORD;
            width = key->end_bit - bit < left ? key->end_bit - bit : left;

            // The key's share of this word, at the left of a unit. It may run over into the next.
            uint64_t bits = (key->descends ? ~word : word) >> (left - width) << (64 - width);
            unsigned used = packed % 64;
            units[packed / 64] |= bits >> used;
            if (used > 0 && used + width > 64) {
                units[packed / 64 + 1] = bits << (64 - used);
            }
            packed += width;
        }
    }
}
