// COMDK, the compressed source deck of the GE-600 line (GE-625/635 Programming Reference Manual,
// "Compressed Decks"). Each source card is a run of fields, a field being its length, the length
// of what follows its leading blanks, and those characters; the fields fill numbered binary cards.
#ifndef FORMATS_CARD_COMDK_H
#define FORMATS_CARD_COMDK_H

#include "formats/base/diag.h"
#include "formats/card/ge_card.h"

bool comdk_card_is(const Card *card);

// A zeroed encoder with `emit` set is ready.
typedef struct {
    void (*emit)(void *context, const Card *card);
    void *context;

    // Private.
    GeWord words[GE_CARD_WORDS];
    size_t used; // characters of text
    uint32_t sequence;
} ComdkEncoder;

// A column that is no GE character becomes a blank, and is reported as a loss.
void comdk_encode(ComdkEncoder *encoder, const Card *source, Place origin, Diag *diag);
void comdk_encode_end(ComdkEncoder *encoder);

typedef enum { COMDK_AT_LENGTH, COMDK_AT_STRING_LENGTH, COMDK_IN_STRING } ComdkExpecting;

// A zeroed decoder with `diag` set is ready. Damage is a finding that names its card, and what can
// still be read is read.
typedef struct {
    Diag *diag;

    // Private.
    Place place;
    GeWord words[GE_CARD_WORDS];
    size_t unread; // characters of text
    uint32_t sequence;
    bool open; // a deck has begun and not ended
    ComdkExpecting expecting;
    unsigned field_length, string_left;
    Card source;
    size_t column;
} ComdkDecoder;

// Offer a compressed card, then take source cards until there is none.
void comdk_offer(ComdkDecoder *decoder, const Card *card, Place place);
bool comdk_take(ComdkDecoder *decoder, Card *source);

// No more compressed cards follow: reports a deck that lacks its end.
void comdk_decode_end(ComdkDecoder *decoder);

#endif
