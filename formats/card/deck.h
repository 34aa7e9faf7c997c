// Reading and writing decks of cards in any format. A format is one file that defines a DeckFormat,
// and one row in the table in deck.c.
#ifndef FORMATS_CARD_DECK_H
#define FORMATS_CARD_DECK_H

#include "formats/card/card_doubts.h"
#include "formats/stream/sniff.h"
#include "formats/text/text_reader.h"

typedef struct DeckFormat DeckFormat;

// Zeroed options sniff the format on reading, write text, and use the default code.
typedef struct {
    const DeckFormat *format;
    const PunchCode *code;
    TextOptions text;
    bool no_fold; // refuse lower case
} DeckOptions;

// A card as its format holds it. A typed card is a line of text that has not been punched yet, so
// that an assembler can choose the code, and let pass in remarks what no keypunch could make.
typedef struct {
    bool typed;
    Card card; // unless typed
    const CodePoint
        *code_points; // if typed: as written, without trailing blanks; valid until the next read
    size_t length;
    uint64_t number; // from 1
} DeckEntry;

typedef struct {
    const DeckFormat *format;
    Input *input;
    Diag *diag;
    DeckOptions options; // the code is never NULL, and may be changed between cards
    uint64_t cards;      // read so far
    bool code_given;     // by the caller; if not, a descriptor's own code takes its place
    bool told_of_folding;
    const CardDoubts *doubts; // of the card read last, or NULL; they have been reported

    // Text, cbn and XML can signal an end of file between cards. Unless this is set, it is noted.
    void (*on_end_of_file)(void *context, Place place);
    void *context;

    void *state; // the format's own
} DeckReader;

typedef struct {
    const DeckFormat *format;
    Output *output;
    Diag *diag;
    const PunchCode *code;
    uint64_t cards;           // written so far
    Place origin;             // of the card being written, for a message about loss
    bool keeps_quotes;        // its reader will be told to, so they need no escape
    const CardDoubts *doubts; // of that card, or NULL
    bool told_of_printing, told_of_stock;
    void *state; // the format's own
} DeckWriter;

// What a format keeps of a Card besides its 80 columns.
enum { KEEPS_PRINTING = 1, KEEPS_STOCK = 2, KEEPS_EDGES = 4 };

// Hooks that a format does not need are NULL.
struct DeckFormat {
    const char *name;
    const char *description;
    OutputKind kind;
    unsigned keeps;
    const char *code; // if it holds only one code's characters: the default for its text
    Bid (*sniff)(Sample sample);
    bool (*begin_reading)(DeckReader *reader);
    ReadResult (*read)(DeckReader *reader, DeckEntry *entry);
    void (*end_reading)(DeckReader *reader);
    void (*begin_writing)(DeckWriter *writer);
    void (*write)(DeckWriter *writer, const Card *card);
    void (*write_end_of_file)(DeckWriter *writer);
    void (*end_writing)(DeckWriter *writer);
};

const DeckFormat *deck_format_named(const char *name);
const DeckFormat *deck_format_at(size_t index); // NULL past the last

// The best bidder for a sample, or NULL; reports nothing. `bid` may be NULL.
const DeckFormat *deck_format_sniff(Sample sample, Bid *bid);

// A reader owns its Input, and closes it even if it fails to open. Takes NULL options. Returns NULL
// after reporting, or if the format is NULL. deck_open.h has the calls that tell the format.
DeckReader *deck_reader_as(Input *input, const DeckFormat *format, const DeckOptions *options);
void deck_reader_close(DeckReader *reader); // takes NULL

ReadResult deck_read(DeckReader *reader, Card *card);

// deck_read in its two steps. Punching returns false after reporting.
ReadResult deck_read_entry(DeckReader *reader, DeckEntry *entry);
bool deck_punch_entry(DeckReader *reader, const DeckEntry *entry, Card *card);

// The card read last.
Place deck_place(const DeckReader *reader);

// A writer owns its Output. deck_writer_open returns NULL after reporting.
DeckWriter *deck_writer_open(const char *path, const DeckOptions *options, Diag *diag);
DeckWriter *deck_writer_new(Output *output, const DeckOptions *options);

// `origin` may be NOWHERE. Returns false once the output has failed.
bool deck_write(DeckWriter *writer, const Card *card, Place origin);

// The same for a card whose doubts have been reported. A descriptor keeps them. They may be NULL.
bool deck_write_doubted(DeckWriter *writer, const Card *card, const CardDoubts *doubts,
                        Place origin);

// A loss in a format that has no such signal.
void deck_write_end_of_file(DeckWriter *writer, Place origin);

// As output_close.
bool deck_writer_close(DeckWriter *writer);

// For formats: consumes the `size` bytes of the next card. A card cut short is a finding.
ReadResult deck_take_bytes(DeckReader *reader, size_t size, const uint8_t **bytes);

// For formats: passes on an end-of-file signal that comes before the next card.
void deck_signal_end_of_file(DeckReader *reader);

#endif
