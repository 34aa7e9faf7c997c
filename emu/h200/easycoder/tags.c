// Tags. Under SFX a tag of up to five characters gets the suffix as its sixth.
#include <ctype.h>

#include "emu/h200/easycoder/easycoder.h"

typedef struct {
    char text[EASYCODER_TAG_LENGTH + 1];
} Suffixed;

static Suffixed with_suffix(const char *name, size_t length, char suffix) {
    Suffixed tag;
    snprintf(tag.text, sizeof tag.text, "%-5.*s%c", (int)(length < 5 ? length : 5), name, suffix);
    return tag;
}

EzLocation h200_location(const SourceCard *card) {
    EzLocation location;
    location.column = source_field(card, COLUMN_LOCATION, COLUMN_OPERATION - 1, location.text);
    location.indented = location.column > COLUMN_LOCATION;
    location.is_number = *location.text && !location.text[strspn(location.text, "0123456789")];
    return location;
}

// The section's own tag comes first; then one with no suffix; then another section's, written with
// that suffix straight after it.
Symbol *h200_find_tag(const Easycoder *assembler, const char *name, char suffix) {
    size_t length = strlen(name);
    Symbol *tag = NULL;
    if (suffix && length < EASYCODER_TAG_LENGTH) {
        tag = symbol_find(&assembler->tags, with_suffix(name, length, suffix).text);
    }
    tag = tag ? tag : symbol_find(&assembler->tags, name);
    if (!tag && length > 1 && length < EASYCODER_TAG_LENGTH) {
        tag = symbol_find(&assembler->tags, with_suffix(name, length - 1, name[length - 1]).text);
    }
    return tag;
}

static bool is_well_formed(Assembly *assembly, SourceCard *card, const EzLocation *location) {
    for (unsigned i = 0; location->text[i]; i++) {
        if (!(i == 0 ? isalpha(location->text[i]) : isalnum(location->text[i]))) {
            asm_error(assembly, card, location->column + i,
                      "a tag is a letter and then letters or digits");
            return false;
        }
    }
    if (strlen(location->text) > EASYCODER_TAG_LENGTH) {
        asm_error(assembly, card, location->column, "a tag has at most %d characters",
                  EASYCODER_TAG_LENGTH);
    }
    return true;
}

Symbol *h200_define_tag(Easycoder *assembler, EzStatement *statement, EzValue value) {
    EzLocation location = h200_location(statement->card);
    size_t length = strlen(location.text);
    if (length == 0 || !is_well_formed(assembler->assembly, statement->card, &location)) {
        return NULL;
    }
    Suffixed suffixed = with_suffix(location.text, length, statement->suffix);
    bool takes_suffix = statement->suffix && length < EASYCODER_TAG_LENGTH;
    Symbol *tag = symbol_enter(&assembler->tags, takes_suffix ? suffixed.text : location.text);
    if (tag->card) {
        asm_error(assembler->assembly, statement->card, location.column,
                  "the tag %s is already defined, on card %llu", location.text,
                  (unsigned long long)tag->card->number);
        return NULL;
    }
    if (assembler->assembly->listing) {
        cross_reference_add(&assembler->mentions, tag, statement->card->number);
    }
    tag->card = statement->card;
    tag->defined = true;
    tag->value = value.value;
    tag->kind = value.modifier;
    return tag;
}
