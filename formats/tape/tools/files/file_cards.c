#include "formats/tape/tools/files/file_cards.h"

// A machine with 36-bit words rounds a card up to whole words.
enum {
    WORD_CARD = 84,
    BINARY_CARD = 2 * CARD_COLUMNS,
    GCOS_BINARY_CARD = 162,
    WORD_BINARY_CARD = 168
};

static void punch_binary(const CardPunch *punch, Characters frames, Place place) {
    Card card = {0};
    for (size_t i = 0; i < CARD_COLUMNS; i++) {
        card.holes[i] = (Holes)(frames.at[2 * i] << 6 | frames.at[2 * i + 1]);
    }
    deck_write(punch->deck, &card, place);
}

// ASCII was never punched, so it goes by the deck's own code.
static Holes holes_of_ascii(CardPunch *punch, CodePoint code_point, Place place, bool *told) {
    const PunchCode *code = punch->deck->code;
    int character = character_of_code_point(code, code_point_upper(code_point));
    if (character == NO_CHARACTER && !*told) {
        *told = true;
        diag_loss(punch->deck->diag, place,
                  "%s is not in the %s code; it and any more such on the card are left blank",
                  code_point_name(code_point).text, code->name);
    } else if (code_point != code_point_upper(code_point) && !punch->told_of_folding) {
        punch->told_of_folding = true;
        diag_note(punch->deck->diag, place,
                  "lower-case %s is punched as upper case, as are any others",
                  code_point_name(code_point).text);
    }
    return character == NO_CHARACTER ? 0 : code->holes[character];
}

static void punch_text(CardPunch *punch, const LogicalRecord *record, Characters text) {
    Card card = {0};
    bool told = false;
    for (size_t i = 0; i < text.count; i++) {
        CodePoint code_point = record->code->code_points[text.at[i]];
        if (i < CARD_COLUMNS) {
            card.holes[i] = record->code->family == CODE_ASCII
                                ? holes_of_ascii(punch, code_point, record->place, &told)
                                : tape_code_holes(record->code, text.at[i]);
        } else if (code_point != ' ' && !(text.count == WORD_CARD && code_point == '0')) {
            diag_loss(punch->deck->diag, record->place,
                      "a record of %zu characters is cut to the 80 of a card; --record-length "
                      "parts a block",
                      text.count);
            break;
        }
    }
    deck_write(punch->deck, &card, record->place);
}

// Where nothing gives a length, a block of whole cards is taken for that.
static size_t card_size(CardPunch *punch, const LogicalRecord *record) {
    size_t size = record->characters.count;
    size_t card = size % CARD_COLUMNS == 0                    ? CARD_COLUMNS
                  : size % WORD_CARD == 0 && record->six_bits ? WORD_CARD
                                                              : size;
    if (size <= card || punch->extractor->options.record_length ||
        punch->extractor->volume.file.blocking != BLOCKING_UNSAID) {
        return size;
    }
    if (!punch->told_of_blocking) {
        punch->told_of_blocking = true;
        diag_note(punch->deck->diag, record->place,
                  "a block of %zu characters is taken for cards of %zu", size, card);
    }
    return card;
}

void card_punch_record(void *context, const LogicalRecord *record) {
    CardPunch *punch = context;
    Characters all = record->characters;
    if (!record->code && record->six_bits &&
        (all.count == BINARY_CARD || all.count == GCOS_BINARY_CARD ||
         all.count == WORD_BINARY_CARD)) {
        punch->losses.delivered = true;
        punch_binary(punch, all, record->place);
        return;
    }
    const TapeCode *code = record->code;
    if (record_is_text(&punch->losses, punch->extractor, record) && code) {
        size_t size = card_size(punch, record);
        size_t at = 0;
        do {
            punch_text(punch, record, (Characters){all.at + at, size});
        } while ((at += size) < all.count);
    }
}

void card_punch_end_file(void *context) {
    CardPunch *punch = context;
    text_losses_end_file(&punch->losses, punch->extractor);
    punch->told_of_blocking = false;
}
