#include "formats/card/comdk.h"

#include <inttypes.h>
#include <string.h>

enum {
    TEXT_WORD = GE_CHECKSUM_WORD + 1,
    TEXT_CHARACTERS = (GE_CARD_WORDS - TEXT_WORD) * GE_WORD_CHARACTERS,
    SEQUENCE_MASK = 077777777,
    LONGEST_FIELD = 067,
    BLANKS_WORTH_A_FIELD = 3,

    // In place of a field's length.
    END_OF_CARD = 000,
    END_OF_DECK = 076,
    END_OF_SOURCE_CARD = 077,
};

bool comdk_card_is(const Card *card) {
    return card->holes[0] == ge_control_word(GE_CARD_COMDK) >> 24;
}

static void flush(ComdkEncoder *encoder) {
    encoder->sequence = (encoder->sequence + 1) & SEQUENCE_MASK;
    encoder->words[0] = ge_control_word(GE_CARD_COMDK) | encoder->sequence;
    Card card = ge_card_sealed(encoder->words);
    encoder->emit(encoder->context, &card);
    memset(encoder->words, 0, sizeof encoder->words);
    encoder->used = 0;
}

// Later readers want each field on one card, and an END_OF_CARD after the last.
static void make_room(ComdkEncoder *encoder, size_t characters) {
    if (encoder->used + characters >= TEXT_CHARACTERS) {
        flush(encoder);
    }
}

static void put(ComdkEncoder *encoder, size_t character) {
    ge_set_character(encoder->words + TEXT_WORD, encoder->used++, (unsigned)character);
}

static size_t blanks_at(const uint8_t *text, size_t from, size_t end) {
    size_t at = from;
    while (at < end && text[at] == GE_BLANK) {
        at++;
    }
    return at - from;
}

// Returns where the next field starts.
static size_t put_field(ComdkEncoder *encoder, const uint8_t *text, size_t start, size_t length) {
    size_t limit = start + LONGEST_FIELD < length ? start + LONGEST_FIELD : length;
    size_t string = start + blanks_at(text, start, limit);
    size_t end = string;
    while (end < limit && blanks_at(text, end, length) < BLANKS_WORTH_A_FIELD) {
        end++;
    }
    make_room(encoder, 2 + end - string);
    put(encoder, end - start);
    put(encoder, end - string);
    for (size_t i = string; i < end; i++) {
        put(encoder, text[i]);
    }
    return end;
}

void comdk_encode(ComdkEncoder *encoder, const Card *source, Place origin, Diag *diag) {
    const PunchCode *code = ge_code();
    uint8_t text[CARD_COLUMNS];
    size_t length = 0;
    for (size_t i = 0; i < CARD_COLUMNS; i++) {
        int character = character_of_holes(code, source->holes[i]);
        if (character == NO_CHARACTER) {
            origin.column = (unsigned)i + 1;
            diag_loss(diag, origin,
                      "COMDK holds only GE characters, and %s is none: it becomes a blank",
                      holes_name(source->holes[i]).text);
            character = GE_BLANK;
        }
        text[i] = (uint8_t)character;
        length = character == GE_BLANK ? length : i + 1;
    }
    for (size_t at = 0; at < length;) {
        at = put_field(encoder, text, at, length);
    }
    make_room(encoder, 1);
    put(encoder, END_OF_SOURCE_CARD);
}

void comdk_encode_end(ComdkEncoder *encoder) {
    put(encoder, END_OF_DECK);
    flush(encoder);
    encoder->sequence = 0;
}

static void start_source_card(ComdkDecoder *decoder) {
    decoder->source = (Card){0};
    decoder->column = 0;
    decoder->expecting = COMDK_AT_LENGTH;
}

void comdk_offer(ComdkDecoder *decoder, const Card *card, Place place) {
    decoder->place = place;
    decoder->unread = TEXT_CHARACTERS;
    ge_card_words(card, decoder->words, GE_CARD_WORDS);
    GeWord sum = ge_checksum(decoder->words);
    if (sum != decoder->words[GE_CHECKSUM_WORD]) {
        diag_finding(decoder->diag, place,
                     "bad checksum: the COMDK card is punched %012" PRIo64
                     " but sums to %012" PRIo64,
                     decoder->words[GE_CHECKSUM_WORD], sum);
    }
    uint32_t sequence = decoder->words[0] & SEQUENCE_MASK;
    uint32_t due = decoder->open ? (decoder->sequence + 1) & SEQUENCE_MASK : 1;
    if (sequence != due && (decoder->open || sequence != 0)) {
        diag_finding(decoder->diag, place,
                     "out of sequence: this is COMDK card %" PRIu32 ", where %" PRIu32 " is due",
                     sequence, due);
        start_source_card(decoder);
    }
    decoder->sequence = sequence;
    decoder->open = true;
}

static void abandon_card(ComdkDecoder *decoder, const char *why) {
    diag_finding(decoder->diag, decoder->place, "%s; the rest of this COMDK card is not read", why);
    decoder->unread = 0;
    start_source_card(decoder);
}

// Returns whether a source card is complete.
static bool take_length(ComdkDecoder *decoder, unsigned length) {
    switch (length) {
    case END_OF_SOURCE_CARD: return true;
    case END_OF_CARD: decoder->unread = 0; return false;
    case END_OF_DECK:
        decoder->unread = 0;
        decoder->open = false;
        return decoder->column > 0;
    default:
        decoder->field_length = length;
        decoder->expecting = COMDK_AT_STRING_LENGTH;
        if (length > LONGEST_FIELD) {
            abandon_card(decoder, "a field begins with a reserved code");
        }
        return false;
    }
}

static void take_string_length(ComdkDecoder *decoder, unsigned length) {
    if (length > decoder->field_length) {
        abandon_card(decoder, "a string is longer than its field");
        return;
    }
    decoder->column += decoder->field_length - length;
    decoder->string_left = length;
    decoder->expecting = length > 0 ? COMDK_IN_STRING : COMDK_AT_LENGTH;
}

// A card was 14 words to the compressor, so blanks may run on to column 84.
static void take_character(ComdkDecoder *decoder, Holes holes) {
    if (decoder->column < CARD_COLUMNS) {
        decoder->source.holes[decoder->column] = holes;
    } else if (holes != 0) {
        abandon_card(decoder, "a source card runs past column 80");
        return;
    }
    decoder->column++;
    if (--decoder->string_left == 0) {
        decoder->expecting = COMDK_AT_LENGTH;
    }
}

bool comdk_take(ComdkDecoder *decoder, Card *source) {
    const PunchCode *code = ge_code();
    while (decoder->unread > 0) {
        unsigned next =
            ge_character(decoder->words + TEXT_WORD, TEXT_CHARACTERS - decoder->unread--);
        if (decoder->expecting == COMDK_IN_STRING) {
            take_character(decoder, code->holes[next]);
        } else if (decoder->expecting == COMDK_AT_STRING_LENGTH) {
            take_string_length(decoder, next);
        } else if (take_length(decoder, next)) {
            *source = decoder->source;
            start_source_card(decoder);
            return true;
        }
    }
    return false;
}

void comdk_decode_end(ComdkDecoder *decoder) {
    if (decoder->open) {
        diag_finding(decoder->diag, decoder->place,
                     "the compressed deck breaks off after COMDK card %" PRIu32
                     ", without its end code",
                     decoder->sequence);
    }
    decoder->open = false;
    start_source_card(decoder);
}
