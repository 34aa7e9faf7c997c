// A program's cards, as an assembler sees them. A Source reads one or more decks in turn, in any
// deck format. It can look ahead, so that the language can be told before the punch code is chosen,
// and what the assembler leaves unread is the card reader's.
#ifndef EMU_ASM_SOURCE_H
#define EMU_ASM_SOURCE_H

#include "formats/base/arena.h"
#include "formats/card/deck.h"

enum {
    SOURCE_MAX_CARDS = 1000000,
    SOURCE_MAX_LOOKAHEAD = 2000,
    SOURCE_NOT_ASCII = 0x7F,
};

typedef struct SourceCard {
    const char *file;
    uint64_t number; // in its file, from 1

    // UTF-8 as typed, lower case and all, without trailing blanks. It may pass column 80.
    const char *text;

    // One byte a column, for parsing: upper case, blank-filled to 80 columns at least, with a NUL
    // after. SOURCE_NOT_ASCII stands for anything but printable ASCII; see source_character.
    const char *columns;
    size_t width;

    const Card *punched; // the holes, or NULL if the card came as text

    // The Assembly's bookkeeping; zero in a new card.
    uint32_t serial;
    bool is_anonymous; // made by a translator for none of the user's cards, so not in the object
    struct AsmMessage *messages;
} SourceCard;

typedef struct Source Source;

// Whether what might be a deck is a tape image instead. `options` may be NULL.
bool source_is_tape(Input *input, const DeckOptions *options);

// "-" is standard input. `options` may be NULL. Both return NULL after reporting.
Source *source_open(const char *const *paths, size_t count, const DeckOptions *options, Diag *diag);

// Reads `first`, which it owns, and then the paths.
Source *source_new(Input *first, const char *const *paths, size_t count,
                   const DeckOptions *options);

// A card a line. The text must outlast the Source.
Source *source_of_text(const char *name, const char *text, size_t size, Diag *diag);

// Verifies the checksum of any compressed deck, and frees all its cards; takes NULL.
void source_close(Source *source);

// The code that spells punched cards and punches typed ones, unless the options named one. Cards
// that were only peeked at are spelled afresh.
void source_set_code(Source *source, const PunchCode *code);
const PunchCode *source_code(const Source *source);

// Corrects the cards that have yet to be read. The errata stay the caller's; NULL is none.
struct Errata;
void source_set_errata(Source *source, struct Errata *errata);
struct Errata *source_errata(const Source *source);

// The name of the first deck.
const char *source_name(const Source *source);

// NULL at the end, after a failure, or beyond SOURCE_MAX_LOOKAHEAD. Valid until the next call.
const SourceCard *source_peek(Source *source, size_t ahead);

// NULL at the end or after a failure, which has been reported. The card lasts as long as the
// Source.
SourceCard *source_next(Source *source);

// Takes the next card as data, strictly and without keeping it.
ReadResult source_next_data(Source *source, Card *card, Place *place);

// The very last card is no data if `is_job_card` says so: it told a monitor that the job was over.
void source_know_job_cards(Source *source, bool (*is_job_card)(const SourceCard *card));

// Passes over what is left if that is only empty lines, as editors leave at the end of a file.
void source_drop_empty_end(Source *source);

bool source_failed(const Source *source);

// A card made from text, as by a macro. It takes its file and number from `origin`.
SourceCard *source_make_card(Arena *arena, const char *text, const SourceCard *origin);

// Columns count from 1, and are blank beyond the card's end. The code point is folded to upper
// case.
CodePoint source_code_point(const SourceCard *card, size_t column);

// The six-bit character in a column, or NO_CHARACTER.
int source_character(const SourceCard *card, size_t column, const PunchCode *code);

// Copies columns `first` to `last` without the blanks at either end. `field` has room for them
// and a NUL. Returns the column at which the text begins, or `first` if there is none.
unsigned source_field(const SourceCard *card, unsigned first, unsigned last, char *field);

bool source_is_blank(const SourceCard *card, size_t first, size_t last);

#endif
