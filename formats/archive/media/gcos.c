// Stored files of GCOS. The components of a library are met one at a time, and only the first has
// the catalogue.
#include "formats/archive/media/medium.h"
#include "formats/base/path.h"
#include "formats/disk/gcos_library.h"

enum { FIRST_WORDS = 4 };

static GcosLibraryKind kind_of(Sample sample) {
    GeWord first[FIRST_WORDS];
    GcosWords words = {first, 0, FIRST_WORDS};
    for (; words.count < FIRST_WORDS && words.count < sample.size / GCOS_STORED_WORD_BYTES;
         words.count++) {
        first[words.count] = gcos_stored_word(sample.bytes + words.count * GCOS_STORED_WORD_BYTES);
    }
    return gcos_library_kind(&words);
}

// Text in UTF-16, or a table of small numbers, hardly ever sets the ninth bit.
static Bid bid_for_words(Sample sample) {
    if (!gcos_words_sniff(sample)) {
        return BID_NONE;
    }
    size_t ninth_bits = 0;
    size_t not_zero = 0;
    for (size_t at = 0; at + 1 < sample.size; at += 2) {
        ninth_bits += sample.bytes[at];
        not_zero += (sample.bytes[at] | sample.bytes[at + 1]) != 0;
    }
    bool is_likely = ninth_bits >= 32 && ninth_bits > not_zero / 8;
    return is_likely || kind_of(sample) != GCOS_NO_LIBRARY ? BID_CERTAIN : BID_NONE;
}

// Returns how many members lie beyond a first component, where they cannot be checked.
static size_t verify_members(const GcosWords *words, const GcosCatalog *catalog, const char *name,
                             Diag *diag) {
    size_t beyond = 0;
    for (size_t i = 0; i < catalog->count; i++) {
        size_t size = 0;
        GcosVerdict verdict = gcos_check_member(words, catalog->items[i], &size);
        if (verdict == MEMBER_CUT_SHORT && has_suffix(name, "0.9")) {
            beyond++;
        } else if (verdict != MEMBER_SOUND) {
            diag_finding(diag, at_file(name), "%s %s", gcos_name_text(catalog->items[i].name).text,
                         gcos_verdict_text(verdict));
        }
    }
    return beyond;
}

static Medium examine_words(Input *input, bool verify) {
    Diag *diag = input->diag;
    char *name = copy_string(input->name);
    GcosWords words = {0};
    GcosCatalog catalog = {0};
    gcos_read_words(input, &words, STATUS_FINDING);
    GcosLibraryKind kind = gcos_library_kind(&words);
    Medium medium = {
        .kind = "words", .format = "gcos", .unit = "words", .count = words.count, .framed = verify};
    if (kind != GCOS_NO_LIBRARY) {
        if (!gcos_read_catalog(&words, &catalog)) {
            diag_finding(diag, at_file(name), "the catalogue breaks off");
        }
        bool verified = verify && verify_members(&words, &catalog, name, diag) == 0;
        medium = (Medium){.kind = "library",
                          .format = kind == GCOS_OBJECT_DECKS ? "gcos-decks" : "gcos-modules",
                          .unit = "members",
                          .count = catalog.count,
                          .verified = verified,
                          .framed = verify && !verified};
    }
    for (size_t i = 0; i < catalog.count; i++) {
        medium_add_name(&medium, gcos_name_text(catalog.items[i].name).text);
    }
    free(catalog.items);
    free(words.items);
    free(name);
    return medium;
}

const MediumKind MEDIUM_GCOS = {bid_for_words, examine_words};
