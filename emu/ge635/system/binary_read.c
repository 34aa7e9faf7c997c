#include <inttypes.h>

#include "emu/ge635/system/binary.h"

typedef struct {
    Assembly *assembly;
    GeModule *module;
    SourceCard *card;
    GeWord words[GE_CARD_WORDS];
    size_t at; // the next word of the card
    GeCardLabel label;
    bool has_preface;
    size_t entries_due;
    unsigned pointer_bits;
    bool damaged; // once a preface is wrong, what depends on it says nothing new
} Reading;

static bool is_binary(const SourceCard *card) {
    return card && card->punched && ge_card_is_binary(card->punched) &&
           ge_card_type(card->punched) != GE_CARD_COMDK;
}

bool ge_begins_binary_deck(const SourceCard *card) {
    return is_binary(card) || ge_is_control(card, "OBJECT");
}

static bool PRINTF_LIKE(2, 3) refuse(Reading *reading, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *cause = format_string_list(format, arguments);
    va_end(arguments);
    asm_error(reading->assembly, reading->card, 0, "card %" PRIu64 ": %s", reading->card->number,
              cause);
    free(cause);
    return false;
}

// A card without a label, or with another stem, may be a patch and is let pass.
static void check_sequence(Reading *reading) {
    GeCardLabel label = {{0}};
    source_field(reading->card, GE_LABEL_COLUMN + 1, CARD_COLUMNS, label.text);
    if (strlen(label.text) < GE_LABEL_LENGTH) {
        return;
    }
    GeCardLabel due = ge_label_after(reading->label);
    if (*due.text && ge_labels_share_stem(&label, &due) && strcmp(label.text, due.text) != 0) {
        refuse(reading, "out of sequence: it is labelled %s, where %s is due", label.text,
               due.text);
    }
    reading->label = label;
}

static void take_card(Reading *reading, GeFeed *feed) {
    reading->card = ge_feed_next(feed);
    ge_feed_copy(feed, reading->card);
    check_sequence(reading);
}

static unsigned n1_of(GeWord control) {
    return control >> GE_N1_SHIFT & 077;
}

static unsigned n2_of(GeWord control) {
    return control >> GE_N2_SHIFT & 077;
}

static bool read_entry(Reading *reading, GeWord name, GeWord details) {
    GeModule *module = reading->module;
    GeEntry entry = {arena_string(&reading->assembly->arena, ge_text_of_word(name).text),
                     (GeEntryKind)ge_lower(details), ge_upper(details), reading->card};
    switch (entry.kind) {
    case GE_PRIMARY:
    case GE_SECONDARY:
        LIST_ADD(&module->definitions, entry);
        LIST_ADD(&module->labels, (GeLabel){entry.name, {GE_PROGRAM, entry.value}});
        return true;
    case GE_REFERENCE:
    case GE_COMMON:
    case GE_DEBUG_COMMON: LIST_ADD(&module->externals, entry); return true;
    default:
        return refuse(reading, "the preface gives %s the unknown type %" PRIu32, entry.name,
                      ge_lower(details));
    }
}

static bool read_preface(Reading *reading) {
    const GeWord *words = reading->words;
    GeModule *module = reading->module;
    if (module->text.count > 0 || module->absolute) {
        return refuse(reading, "out of sequence: a preface card after the text has begun");
    }
    if (!reading->has_preface) {
        GeWord sizes = words[GE_FIRST_TEXT_WORD];
        reading->has_preface = true;
        reading->pointer_bits = n1_of(words[0]);
        reading->entries_due = (sizes & (GE_PREFACE_EIGHT - 1)) / 2;
        module->length = ge_lower(words[0]);
        module->blank_common = ge_upper(sizes);
        module->needs_eight = sizes & GE_PREFACE_EIGHT;
    }
    size_t entries = n2_of(words[0]) / 2;
    if (reading->pointer_bits > GE_MOST_POINTER_BITS) {
        return refuse(reading, "the preface gives V as %u, and the most is %d",
                      reading->pointer_bits, GE_MOST_POINTER_BITS);
    }
    if (entries > GE_PREFACE_ENTRIES || entries > reading->entries_due) {
        return refuse(reading, "the preface has more symbols than it announced");
    }
    reading->entries_due -= entries;
    for (size_t i = 0; i < entries; i++) {
        const GeWord *pair = &words[GE_FIRST_TEXT_WORD + 1 + 2 * i];
        if (!read_entry(reading, pair[0], pair[1])) {
            return false;
        }
    }
    return true;
}

// Turns a special entry into its base, and leaves the addend in the word.
static bool decode_special(Reading *reading, GeWord *value, unsigned shift, GeBase *base) {
    unsigned addend_bits = GE_MOST_POINTER_BITS - reading->pointer_bits;
    uint32_t all_ones = (1U << addend_bits) - 1;
    uint32_t half = ge_lower(*value >> shift);
    uint32_t pointer = (half & ~(uint32_t)GE_ADDEND_SIGN) >> addend_bits;
    uint32_t addend = half & all_ones;
    if (pointer == 0 || pointer > reading->module->externals.count) {
        return refuse(reading, "a word refers to entry %" PRIu32 ", which the preface lacks",
                      pointer);
    }
    if (addend == all_ones) {
        if (reading->at == GE_CARD_WORDS) {
            return refuse(reading, "an addend lies past the end of the card");
        }
        addend = ge_lower(reading->words[reading->at++] >> shift);
    }
    *base = GE_FIRST_EXTERNAL + pointer - 1;
    *value ^= (GeWord)(half ^ ge_lower(half & GE_ADDEND_SIGN ? GE_MEMORY_WORDS - addend : addend))
              << shift;
    return true;
}

static bool read_relocation(Reading *reading, size_t n, GeRelocatable *word) {
    GeWord identifier =
        reading->words[GE_FIRST_TEXT_WORD + n / GE_IDENTIFIERS_IN_A_WORD] >> ge_identifier_shift(n);
    word->upper = identifier >> 2 & 3;
    word->lower = identifier & 3;
    return (word->upper < GE_FIRST_EXTERNAL ||
            decode_special(reading, &word->value, GE_HALF_BITS, &word->upper)) &&
           (word->lower < GE_FIRST_EXTERNAL ||
            decode_special(reading, &word->value, 0, &word->lower));
}

// The base to which a control word's words are loaded, provided that they fit there.
static bool find_region(Reading *reading, GeWord control, GeBase *base) {
    const GeModule *module = reading->module;
    unsigned region = n1_of(control);
    uint32_t length = module->absolute ? GE_MEMORY_WORDS : module->length;
    *base = module->absolute ? GE_ABSOLUTE : GE_PROGRAM;
    if (region > 0) {
        if (region > module->externals.count ||
            module->externals.items[region - 1].kind == GE_REFERENCE) {
            return refuse(reading, "it loads into entry %u, which is no labelled common", region);
        }
        *base = GE_FIRST_EXTERNAL + region - 1;
        length = module->externals.items[region - 1].value;
    }
    return ge_lower(control) + n2_of(control) <= length ||
           refuse(reading, "its words at %06" PRIo32 " pass the end of their region, %06" PRIo32,
                  ge_lower(control), length);
}

static bool read_text(Reading *reading) {
    GeModule *module = reading->module;
    reading->at = module->absolute ? GE_FIRST_TEXT_WORD : GE_FIRST_RELOCATED_WORD;
    size_t relocated = 0;
    for (GeWord control = reading->words[0]; control != 0;) {
        GeText text = {.at.offset = ge_lower(control)};
        if (!find_region(reading, control, &text.at.base)) {
            return false;
        }
        for (unsigned left = n2_of(control); left > 0; left--, text.at.offset++) {
            if (reading->at == GE_CARD_WORDS) {
                return refuse(reading, "its word count passes the end of the card");
            }
            text.word = (GeRelocatable){.value = reading->words[reading->at++]};
            if (!module->absolute && !read_relocation(reading, relocated++, &text.word)) {
                return false;
            }
            LIST_ADD(&module->text, text);
        }
        control = reading->at + 2 <= GE_CARD_WORDS ? reading->words[reading->at++] : 0;
    }
    return true;
}

bool ge_is_bare_transfer(const GeWord words[GE_CARD_WORDS]) {
    return ge_upper(words[0]) == ge_upper(ge_control_word(GE_CARD_TRANSFER)) &&
           words[GE_CHECKSUM_WORD] == 0 && ge_checksum(words) == words[0];
}

// A transfer card need have no checksum. If it has more than its first word and no good one, it is
// some other card whose type has lost its holes.
static bool checksum_holds(Reading *reading) {
    const GeWord *words = reading->words;
    GeWord sum = ge_checksum(words);
    return ge_is_bare_transfer(words) || sum == words[GE_CHECKSUM_WORD] ||
           refuse(reading, "bad checksum: it is punched %012" PRIo64 " but sums to %012" PRIo64,
                  words[GE_CHECKSUM_WORD], sum);
}

static void read_card(Reading *reading) {
    GeModule *module = reading->module;
    GeCardType type = ge_card_type(reading->card->punched);
    ge_card_words(reading->card->punched, reading->words, GE_CARD_WORDS);
    if (!checksum_holds(reading) || reading->damaged) {
        reading->damaged |= type == GE_CARD_PREFACE;
    } else if (type == GE_CARD_PREFACE) {
        reading->damaged = !read_preface(reading);
    } else if (type == GE_CARD_RELOCATABLE && (!reading->has_preface || reading->entries_due > 0)) {
        reading->damaged = !refuse(reading, "out of sequence: a preface card is due before it");
    } else if (type == GE_CARD_RELOCATABLE) {
        read_text(reading);
    } else if (type != GE_CARD_ABSOLUTE && type != GE_CARD_TRANSFER) {
        refuse(reading, "no binary card is of type %d", type);
    } else if (reading->has_preface) {
        refuse(reading, "an absolute or transfer card in a relocatable deck");
    } else if (type == GE_CARD_ABSOLUTE) {
        module->absolute = true;
        read_text(reading);
    } else {
        module->absolute = true;
        LIST_ADD(&module->transfers, (GeTransfer){module->text.count, ge_lower(reading->words[0])});
    }
}

// A deck without control cards ends with its transfer card, or where another begins.
static bool bare_deck_has_ended(const Reading *reading, const SourceCard *next) {
    return reading->module->transfers.count > 0 ||
           (reading->has_preface && reading->entries_due == 0 &&
            ge_card_type(next->punched) == GE_CARD_PREFACE);
}

void ge_read_binary_deck(GeFeed *feed, GeModule *module) {
    Reading reading = {.assembly = feed->assembly, .module = module};
    bool enclosed = ge_is_control(ge_feed_peek(feed, 0), "OBJECT");
    if (enclosed) {
        take_card(&reading, feed);
        module->card = reading.card;
    }
    for (const SourceCard *next = ge_feed_peek(feed, 0);
         is_binary(next) && (enclosed || !bare_deck_has_ended(&reading, next));
         next = ge_feed_peek(feed, 0)) {
        take_card(&reading, feed);
        module->card = module->card ? module->card : reading.card;
        read_card(&reading);
    }
    if (!reading.card) {
        return;
    }
    if (reading.entries_due > 0 && !reading.damaged) {
        refuse(&reading, "the deck ends before its preface does");
    }
    if (ge_is_control(ge_feed_peek(feed, 0), "DKEND")) {
        take_card(&reading, feed);
    } else if (enclosed) {
        refuse(&reading, "the next is neither a binary card nor $ DKEND (for a FUL deck, use "
                         "--boot cards)");
    }
}
