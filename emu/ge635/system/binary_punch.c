#include <ctype.h>

#include "emu/ge635/io/kept_cards.h"
#include "emu/ge635/io/settings.h"
#include "emu/ge635/system/binary.h"
#include "emu/ge635/system/link.h"

enum { COMMENT_COLUMN = 15, DATE_COLUMN = 66 };

static size_t stem_length(const GeCardLabel *label) {
    size_t length = strlen(label->text);
    while (length > 0 && isdigit((unsigned char)label->text[length - 1])) {
        length--;
    }
    return length;
}

GeCardLabel ge_label_after(GeCardLabel label) {
    size_t stem = stem_length(&label);
    for (size_t i = strlen(label.text); i > stem; i--) {
        if (label.text[i - 1]++ != '9') {
            break;
        }
        label.text[i - 1] = '0';
    }
    return label;
}

bool ge_labels_share_stem(const GeCardLabel *a, const GeCardLabel *b) {
    return stem_length(a) == stem_length(b) && strncmp(a->text, b->text, stem_length(a)) == 0;
}

static void emit_labelled(GePunch *punch, Card card) {
    ge_card_type_text(&card, GE_LABEL_COLUMN, punch->label.text);
    punch->label = ge_label_after(punch->label);
    punch->emit(punch->context, &card);
}

static GeWord control_word(GeCardType type, GeWord n1, GeWord n2, uint32_t n3) {
    return ge_control_word(type) | n1 << GE_N1_SHIFT | n2 << GE_N2_SHIFT | (n3 & GE_HALF_MASK);
}

// The manual's V.
static unsigned pointer_bits(const GeModule *module) {
    unsigned bits = GE_LEAST_POINTER_BITS;
    while (module->externals.count >> bits != 0) {
        bits++;
    }
    return bits;
}

static void punch_preface(GePunch *punch) {
    const GeModule *module = punch->module;
    size_t definitions = module->definitions.count;
    size_t total = definitions + module->externals.count;
    size_t done = 0;
    do {
        GeWord words[GE_CARD_WORDS] = {0};
        size_t used = GE_FIRST_TEXT_WORD;
        words[used++] = ge_halves(module->blank_common,
                                  (module->needs_eight ? GE_PREFACE_EIGHT : 0) | 2 * total);
        for (size_t i = 0; i < GE_PREFACE_ENTRIES && done < total; i++, done++) {
            const GeEntry *entry = done < definitions
                                       ? &module->definitions.items[done]
                                       : &module->externals.items[done - definitions];
            words[used++] = ge_word_of_text(entry->name);
            words[used++] = ge_halves(entry->value, entry->kind);
        }
        words[0] = control_word(GE_CARD_PREFACE, pointer_bits(module), used - GE_FIRST_TEXT_WORD,
                                module->length);
        emit_labelled(punch, ge_card_sealed(words));
    } while (done < total);
}

static void begin(GePunch *punch) {
    if (punch->begun) {
        return;
    }
    punch->begun = true;
    if (punch->enclosed) {
        Card card = {0};
        ge_card_type_text(&card, 0, "$      OBJECT");
        ge_card_type_text(&card, COMMENT_COLUMN, punch->comment ? punch->comment : "");
        ge_card_type_text(&card, DATE_COLUMN, punch->date);
        emit_labelled(punch, card);
    }
    if (!punch->module->absolute) {
        punch_preface(punch);
    }
}

static void flush(GePunch *punch) {
    if (punch->used > 0 && punch->full) {
        Card card = {0};
        ge_card_punch(&card, punch->words, GE_FULL_CARD_WORDS);
        punch->emit(punch->context, &card);
    } else if (punch->used > 0) {
        emit_labelled(punch, ge_card_sealed(punch->words));
    }
    memset(punch->words, 0, sizeof punch->words);
    punch->used = punch->relocated = 0;
}

// A card without addresses can pass over reserved words only by filling them.
static void punch_full(GePunch *punch, GeWord value, uint32_t address) {
    if (!punch->full || address < punch->next.offset) {
        flush(punch);
        punch->full = true;
        punch->next.offset = address;
    }
    for (; punch->next.offset <= address; punch->next.offset++) {
        if (punch->used == GE_FULL_CARD_WORDS) {
            flush(punch);
        }
        punch->words[punch->used++] = punch->next.offset == address ? value : 0;
    }
}

// A word, and after it one for any addends too large for their special entries.
typedef struct {
    GeWord words[2];
    size_t count;
} Encoded;

static void encode_half(Encoded *encoded, uint32_t half, GeBase base, unsigned shift,
                        unsigned pointer_width) {
    if (base >= GE_FIRST_EXTERNAL) {
        unsigned addend_bits = GE_MOST_POINTER_BITS - pointer_width;
        uint32_t all_ones = (1U << addend_bits) - 1;
        uint32_t sign = half & GE_ADDEND_SIGN;
        uint32_t magnitude = sign ? -half & GE_HALF_MASK : half;
        if (magnitude >= all_ones) {
            encoded->words[1] |= (GeWord)magnitude << shift;
            encoded->count = 2;
            magnitude = all_ones;
        }
        half = sign | (base - GE_FIRST_EXTERNAL + 1) << addend_bits | magnitude;
    }
    encoded->words[0] |= (GeWord)half << shift;
}

static void make_room(GePunch *punch, size_t words, GeAddress at) {
    bool follows = at.base == punch->next.base && at.offset == punch->next.offset;
    if (punch->full || punch->used + words + !follows > GE_CARD_WORDS) {
        flush(punch);
        punch->full = false;
    }
    if (punch->used > 0 && follows) {
        return;
    }
    bool absolute = punch->module->absolute;
    size_t first = absolute ? GE_FIRST_TEXT_WORD : GE_FIRST_RELOCATED_WORD;
    punch->control = punch->used;
    punch->used = punch->used == 0 ? first : punch->used + 1;
    punch->words[punch->control] = control_word(
        absolute ? GE_CARD_ABSOLUTE : GE_CARD_RELOCATABLE,
        at.base < GE_FIRST_EXTERNAL ? 0 : at.base - GE_FIRST_EXTERNAL + 1, 0, at.offset);
}

void ge_punch_word(GePunch *punch, GeRelocatable word, GeAddress at, bool full) {
    begin(punch);
    if (full) {
        punch_full(punch, word.value, at.offset);
        return;
    }
    Encoded encoded = {.count = 1};
    unsigned pointer_width = pointer_bits(punch->module);
    encode_half(&encoded, ge_upper(word.value), word.upper, GE_HALF_BITS, pointer_width);
    encode_half(&encoded, ge_lower(word.value), word.lower, 0, pointer_width);
    make_room(punch, encoded.count, at);
    for (size_t i = 0; i < encoded.count; i++) {
        punch->words[punch->used++] = encoded.words[i];
    }
    punch->words[punch->control] += (GeWord)encoded.count << GE_N2_SHIFT;
    punch->next = (GeAddress){at.base, at.offset + 1};
    if (!punch->module->absolute) {
        GeWord identifier = ge_relocation_code(word.upper) << 2 | ge_relocation_code(word.lower);
        size_t n = punch->relocated++;
        punch->words[GE_FIRST_TEXT_WORD + n / GE_IDENTIFIERS_IN_A_WORD] |=
            identifier << ge_identifier_shift(n);
    }
}

void ge_punch_transfer(GePunch *punch, uint32_t address) {
    begin(punch);
    flush(punch);
    Card card = {0};
    GeWord word = control_word(GE_CARD_TRANSFER, 0, 0, address);
    ge_card_punch(&card, &word, 1);
    emit_labelled(punch, card);
}

void ge_punch_card(GePunch *punch, const Card *card) {
    flush(punch);
    punch->emit(punch->context, card);
}

// Within a deck the count of one stem runs on, or the loader would find it out of sequence.
void ge_punch_relabel(GePunch *punch, const char *text) {
    GeCardLabel label = {"00000000"};
    for (size_t i = 0; i < GE_LABEL_LENGTH && text[i]; i++) {
        label.text[i] = text[i];
    }
    flush(punch);
    if (!punch->begun || !ge_labels_share_stem(&label, &punch->label)) {
        punch->label = label;
    }
}

void ge_punch_end(GePunch *punch) {
    begin(punch);
    flush(punch);
    if (punch->enclosed) {
        Card card = {0};
        ge_card_type_text(&card, 0, "$      DKEND");
        emit_labelled(punch, card);
    }
}

static void write_card(void *deck, const Card *card) {
    deck_write(deck, card, NOWHERE);
}

static bool write_image(const Object *object, const char *date, DeckWriter *deck) {
    const GeModule module = {.absolute = true};
    GePunch punch = {
        .module = &module, .emit = write_card, .context = deck, .enclosed = true, .date = date};
    ge_punch_relabel(&punch, "");
    for (size_t i = 0; i < object->segments.count; i++) {
        const Segment *segment = object->segments.items[i];
        for (size_t j = 0; j < segment->words.count; j++) {
            const ObjectWord *word = &segment->words.items[j];
            if (word->value > GE_WORD_MASK || word->address > GE_HALF_MASK) {
                diag_trouble(deck->diag, at_file(object->origin),
                             "the word at %o is not one that a GE-635 can hold", word->address);
                return false;
            }
            ge_punch_word(&punch, (GeRelocatable){.value = word->value},
                          (GeAddress){.offset = word->address}, false);
        }
        if (segment->has_start) {
            ge_punch_transfer(&punch, segment->start);
        }
    }
    ge_punch_end(&punch);
    return true;
}

bool ge_write_cards(const Object *object, const PropertyList *settings, DeckWriter *deck) {
    if (!property_text(&object->properties, "deck") || property_text(settings, "absolute")) {
        return ge_is_resolved(object, deck->diag) && write_image(object, ge_date(settings), deck);
    }
    for (size_t i = 0; i < object->properties.count; i++) {
        Card card;
        if (ge_kept_card(&object->properties.items[i], &card)) {
            write_card(deck, &card);
        }
    }
    return true;
}
