#include "formats/disk/gcos_library.h"

#define RANL ((GeWord)0355121454355) // "(RANL)", which begins each block of a directory
#define END_OF_DIRECTORY GE_WORD_MASK

enum {
    HALF = 0777777,
    BLOCK_WORDS = 320,
    CARDS_IN_A_BLOCK = 13,
    MOST_PACKED_ENTRIES = 4096,
    HOLLERITH_CARD = 6, // the type of a stored card whose characters follow its first word
};

// The words of a module's head.
enum { TEXT_SUM, RELOCATION_SUM, NAME = 3, ENTRY_AND_ORIGIN, LENGTHS, FIRST_DCW };

static uint32_t upper(GeWord word) {
    return (uint32_t)(word >> 18);
}

GcosName gcos_name_text(GeWord name) {
    GcosName result = {{0}};
    for (size_t i = GE_WORD_CHARACTERS; i-- > 0;) {
        unsigned character = ge_character(&name, i);
        if (character != GE_BLANK || result.text[i + 1]) {
            result.text[i] = (char)ge_code()->code_points[character];
        }
    }
    return result;
}

GcosLibraryKind gcos_library_kind(const GcosWords *library) {
    const GeWord *words = library->items;
    if (library->count < 4) {
        return GCOS_NO_LIBRARY;
    }
    if (words[0] == RANL) {
        return GCOS_OBJECT_DECKS;
    }
    if (words[0] == 0 && words[1] - 1 < MOST_PACKED_ENTRIES && words[3] >= 2 + 2 * words[1]) {
        return GCOS_PACKED_MODULES;
    }
    // The first block of a sequential file also begins with 1, but then with a record that fits it.
    bool has_record = upper(words[1]) > 0 && upper(words[1]) < (words[0] & HALF);
    return upper(words[0]) == 1 && !has_record && words[2] != 0 ? GCOS_SECTORED_MODULES
                                                                : GCOS_NO_LIBRARY;
}

bool gcos_read_library(Input *input, GcosWords *library) {
    char *name = copy_string(input ? input->name : "");
    Diag *diag = input ? input->diag : NULL;
    bool sound = gcos_read_words(input, library, STATUS_TROUBLE);
    if (sound && gcos_library_kind(library) == GCOS_NO_LIBRARY) {
        diag_trouble(diag, at_file(name),
                     "no GCOS library: it does not begin with a catalogue (of a folder, give the "
                     "whole; its files without .9 have lost the ninth bit)");
        sound = false;
    }
    free(name);
    return sound;
}

static bool read_packed(const GcosWords *library, GcosCatalog *catalog) {
    size_t end = 2 + 2 * library->items[1];
    for (size_t at = 2; at < end && at + 1 < library->count; at += 2) {
        LIST_ADD(catalog, (GcosMember){library->items[at], library->items[at + 1]});
    }
    return end <= library->count;
}

static bool read_sectored(const GcosWords *library, GcosCatalog *catalog) {
    size_t sectors = library->count / GCOS_SECTOR_WORDS;
    size_t sector = 0;
    for (size_t taken = 0; taken < sectors && sector < sectors; taken++) {
        const GeWord *words = library->items + sector * GCOS_SECTOR_WORDS;
        for (const GeWord *entry = words + 2; entry < words + 2 + 4 * GCOS_ENTRIES_IN_A_SECTOR;
             entry += 4) {
            if (entry[0] != 0) {
                LIST_ADD(catalog, (GcosMember){entry[0], (entry[1] & HALF) * GCOS_SECTOR_WORDS});
            }
        }
        sector = words[0] & HALF;
        if (sector == 0) {
            return true;
        }
    }
    return false;
}

// A deck's SYMDEFs are followed by a word of 77 and its place. A deck that has the `wanted` one
// goes by that.
static bool read_directory(const GcosWords *library, GcosCatalog *catalog, GeWord wanted) {
    GeWord name = 0;
    for (size_t at = 0; at < library->count; at++) {
        GeWord word = library->items[at];
        if (word == END_OF_DIRECTORY || (at % BLOCK_WORDS == 0 && word != RANL)) {
            return word == END_OF_DIRECTORY;
        }
        if (word >> 30 == 077) {
            size_t offset = (word >> 3 & 01777) * BLOCK_WORDS + (word >> 13 & 037) * GE_CARD_WORDS;
            LIST_ADD(catalog, (GcosMember){name, offset});
            name = 0;
        } else if (word != 0 && word != RANL && (name == 0 || word == wanted)) {
            name = word;
        }
    }
    return false;
}

static bool read_catalog(const GcosWords *library, GcosCatalog *catalog, GeWord wanted) {
    switch (gcos_library_kind(library)) {
    case GCOS_PACKED_MODULES: return read_packed(library, catalog);
    case GCOS_SECTORED_MODULES: return read_sectored(library, catalog);
    case GCOS_OBJECT_DECKS: return read_directory(library, catalog, wanted);
    default: return false;
    }
}

bool gcos_read_catalog(const GcosWords *library, GcosCatalog *catalog) {
    return read_catalog(library, catalog, 0);
}

bool gcos_find_member(const GcosWords *library, GeWord name, size_t *offset) {
    GcosCatalog catalog = {0};
    bool found = false;
    read_catalog(library, &catalog, name);
    for (size_t i = 0; i < catalog.count && !found; i++) {
        found = catalog.items[i].name == name;
        *offset = catalog.items[i].offset;
    }
    free(catalog.items);
    return found;
}

const char *gcos_verdict_text(GcosVerdict verdict) {
    return verdict == MEMBER_CUT_SHORT      ? "is not whole"
           : verdict == MEMBER_BAD_CHECKSUM ? "has a bad checksum"
                                            : NULL;
}

GeWord gcos_checksum(const GeWord *words, size_t count) {
    GeWord sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += words[i];
        sum = (sum & GE_WORD_MASK) + (sum >> 36);
    }
    return sum;
}

// Adds up the counts of the data control words. Returns the length of the head, or 0.
static size_t read_head(const GeWord *head, size_t room, GcosModule *module) {
    for (size_t at = FIRST_DCW; at < room && at < GCOS_SECTOR_WORDS; at++) {
        module->length += ((head[at] - 1) & 07777) + 1;
        if ((head[at] >> 12 & 7) == 0) {
            module->entry = upper(head[ENTRY_AND_ORIGIN]);
            module->origin = head[ENTRY_AND_ORIGIN] & HALF;
            module->address = (upper(head[FIRST_DCW]) - GCOS_MODULE_BIAS) & HALF;
            return at + 1;
        }
    }
    return 0;
}

GcosVerdict gcos_read_module(const GcosWords *library, size_t offset, GcosModule *module) {
    size_t room = offset < library->count ? library->count - offset : 0;
    const GeWord *head = library->items + (room > 0 ? offset : 0);
    GcosModule found = {0};
    *module = found;
    size_t text = read_head(head, room, &found);
    if (text == 0) {
        return MEMBER_CUT_SHORT;
    }
    bool sectored = gcos_library_kind(library) == GCOS_SECTORED_MODULES;
    size_t unit = sectored ? GCOS_SECTOR_WORDS : 1;
    text = sectored ? GCOS_SECTOR_WORDS : text;
    size_t relocation = text + (sectored ? (head[LENGTHS] & HALF) * unit : found.length);
    found.relocation_length = upper(head[LENGTHS]) * unit;
    if (sectored && found.relocation_length > (found.length + 17) / 18) {
        found.relocation_length = (found.length + 17) / 18; // the rest of the sector is not its own
    }
    if (text + found.length > room ||
        (found.relocation_length > 0 && relocation + found.relocation_length > room)) {
        return MEMBER_CUT_SHORT;
    }
    found.text = head + text;
    found.relocation = found.relocation_length > 0 ? head + relocation : NULL;
    *module = found;
    bool sound = (!head[TEXT_SUM] || head[TEXT_SUM] == gcos_checksum(found.text, found.length)) &&
                 (!head[RELOCATION_SUM] || !found.relocation ||
                  head[RELOCATION_SUM] == gcos_checksum(found.relocation, found.relocation_length));
    return sound ? MEMBER_SOUND : MEMBER_BAD_CHECKSUM;
}

static Card stored_card(const GeWord *words) {
    Card card = {0};
    if (words[0] >> 33 != HOLLERITH_CARD) {
        ge_card_punch(&card, words, GE_CARD_WORDS);
        return card;
    }
    for (size_t column = 0; column < CARD_COLUMNS; column++) {
        card.holes[column] = ge_code()->holes[ge_character(words + 1, column)];
    }
    return card;
}

GcosVerdict gcos_read_deck(const GcosWords *library, size_t offset, GcosDeck *deck) {
    GcosVerdict verdict = MEMBER_SOUND;
    for (size_t at = offset; at + GE_CARD_WORDS <= library->count;) {
        const GeWord *words = library->items + at;
        Card card = stored_card(words);
        if ((at == offset) != ge_card_begins(&card, "$      OBJECT") || words[0] == 0) {
            break;
        }
        LIST_ADD(deck, card);
        if (ge_card_begins(&card, "$      DKEND")) {
            return verdict;
        }
        if (words[0] >> 33 != HOLLERITH_CARD && ge_checksum(words) != words[GE_CHECKSUM_WORD]) {
            verdict = MEMBER_BAD_CHECKSUM;
        }
        at += GE_CARD_WORDS;
        if (at % BLOCK_WORDS == CARDS_IN_A_BLOCK * GE_CARD_WORDS) {
            at += BLOCK_WORDS - CARDS_IN_A_BLOCK * GE_CARD_WORDS;
        }
    }
    return MEMBER_CUT_SHORT;
}

GcosVerdict gcos_check_member(const GcosWords *library, GcosMember member, size_t *size) {
    GcosDeck deck = {0};
    GcosModule module = {0};
    GcosVerdict verdict = gcos_library_kind(library) == GCOS_OBJECT_DECKS
                              ? gcos_read_deck(library, member.offset, &deck)
                              : gcos_read_module(library, member.offset, &module);
    *size = deck.count + module.length;
    free(deck.items);
    return verdict;
}
