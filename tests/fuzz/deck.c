// Decks in any format. The first byte picks the format to insist on, and the second the code and
// the format to write. Whatever is read must come back from that format hole for hole.
#include "formats/card/deck.h"
#include "formats/archive/deck_open.h"
#include "formats/card/card_sorter.h"
#include "formats/stream/spool.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { MOST_CARDS = 200 };

static size_t read_cards(Input *input, const DeckOptions *options, Card cards[MOST_CARDS]) {
    DeckReader *reader = deck_reader_new(input, options);
    size_t count = 0;
    while (reader && count < MOST_CARDS && deck_read(reader, &cards[count]) == READ_OK) {
        count++;
    }
    deck_reader_close(reader);
    return count;
}

static void check_round_trip(const Card *cards, size_t count, const DeckOptions *options) {
    static Card back[MOST_CARDS];
    Diag diag = {0};
    Spool *spool = spool_new(&diag);
    DeckWriter *writer = deck_writer_new(spool_output(spool), options);
    for (size_t i = 0; i < count; i++) {
        deck_write(writer, &cards[i], NOWHERE);
    }
    deck_writer_close(writer);
    if (diag.status == STATUS_CLEAN) {
        bool same = read_cards(spool_input(spool, "back"), options, back) == count;
        for (size_t i = 0; same && i < count; i++) {
            same = memcmp(back[i].holes, cards[i].holes, sizeof cards[i].holes) == 0;
        }
        if (!same) {
            abort();
        }
    }
    spool_free(spool);
}

static void sort_and_check(const Card *cards, size_t count, ColumnRange field, Diag *diag) {
    CardSorter *sorter = card_sorter_new(field, diag);
    SequenceChecker *checker = sequence_checker_new(field, 0, punch_code_default(), diag);
    for (size_t i = 0; i < count; i++) {
        sequence_check(checker, &cards[i], NOWHERE);
        card_sorter_add(sorter, &cards[i], NOWHERE);
    }
    Card card;
    for (Place place; card_sorter_next(sorter, &card, &place); count--) {
        sequence_check(checker, &card, place);
    }
    if (count != 0) {
        abort();
    }
    sequence_checker_close(checker);
    card_sorter_free(sorter);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static Card cards[MOST_CARDS];
    if (size < 2) {
        return 0;
    }
    Diag diag = {0};
    DeckOptions options = {.format = deck_format_at(data[0]), .code = punch_code_at(data[1] / 16)};
    size_t count =
        read_cards(input_from_memory("fuzz", data + 2, size - 2, &diag), &options, cards);
    options.format = deck_format_at(data[1] % 16);
    options.format = options.format ? options.format : deck_format_named("text");
    options.code = options.code ? options.code : punch_code_default();
    check_round_trip(cards, count, &options);
    sort_and_check(cards, count, (ColumnRange){0, 1 + size % SEQUENCE_MAX_COLUMNS}, &diag);
    return 0;
}
