// The COMDK reader on any bytes, and on any text under good control words and checksums. What it
// reads must survive being compressed again.
#include "formats/card/comdk.h"
#include "formats/archive/deck_open.h"
#include "formats/card/deck.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static DeckReader *open_bytes(const void *bytes, size_t size, Diag *diag) {
    DeckOptions options = {.format = deck_format_named("comdk")};
    return deck_reader_new(input_from_memory("fuzz", bytes, size, diag), &options);
}

static void check_round_trip(const Card *card) {
    Diag diag = {0};
    Output *output = output_to_memory(&diag);
    DeckWriter writer = {.format = deck_format_named("comdk"), .output = output, .diag = &diag};
    writer.format->begin_writing(&writer);
    writer.format->write(&writer, card);
    writer.format->end_writing(&writer);
    size_t size = 0;
    const char *bytes = output_contents(output, &size);
    DeckReader *reader = open_bytes(bytes, size, &diag);
    Card again;
    if (deck_read(reader, &again) != READ_OK || diag.status != STATUS_CLEAN ||
        memcmp(card->holes, again.holes, sizeof again.holes) != 0) {
        abort();
    }
    deck_reader_close(reader);
    output_close(output);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    enum { TEXT_CHARACTERS = 132, MOST_CHECKED = 20 };
    Diag diag = {0};
    Card card;
    DeckReader *reader = open_bytes(data, size, &diag);
    while (deck_read(reader, &card) == READ_OK) {
    }
    deck_reader_close(reader);

    ComdkDecoder decoder = {.diag = &diag};
    unsigned checked = 0;
    for (size_t at = 0, sequence = 1; at < size; sequence++) {
        GeWord words[GE_CARD_WORDS] = {ge_control_word(GE_CARD_COMDK) | sequence};
        for (size_t i = 0; i < TEXT_CHARACTERS && at < size; i++) {
            ge_set_character(words + GE_CHECKSUM_WORD + 1, i, data[at++] % CODE_CHARACTERS);
        }
        card = ge_card_sealed(words);
        for (comdk_offer(&decoder, &card, NOWHERE); comdk_take(&decoder, &card);) {
            if (checked++ < MOST_CHECKED) {
                check_round_trip(&card);
            }
        }
    }
    comdk_decode_end(&decoder);
    return 0;
}
