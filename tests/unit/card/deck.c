#include "formats/card/deck.h"

#include "formats/archive/deck_open.h"
#include "formats/tape/punch_record.h"
#include "tests/unit/streams.h"

enum { MOST_CARDS = 64 };

typedef struct {
    Card cards[MOST_CARDS];
    size_t count;
    const char *format; // as sniffed
    ReadResult result;
} Deck;

static DeckOptions options_for(const char *format, const char *code) {
    return (DeckOptions){.format = format ? deck_format_named(format) : NULL,
                         .code = code ? punch_code_named(code) : NULL};
}

static Output *written(const Deck *deck, const char *format, const char *code) {
    Output *memory = output_to_memory(unit_diag());
    DeckOptions options = options_for(format, code);
    DeckWriter *writer = deck_writer_new(output_into(memory), &options);
    for (size_t i = 0; i < deck->count; i++) {
        deck_write(writer, &deck->cards[i], NOWHERE);
    }
    deck_writer_close(writer);
    return memory;
}

static Deck read_back(Bytes bytes, const char *format, const char *code) {
    DeckOptions options = options_for(format, code);
    DeckReader *reader = deck_reader_new(trickled_input(bytes, 97), &options);
    Deck deck = {.format = reader ? reader->format->name : "none", .result = READ_FAILED};
    while (reader && deck.count < MOST_CARDS &&
           (deck.result = deck_read(reader, &deck.cards[deck.count])) == READ_OK) {
        deck.count++;
    }
    deck_reader_close(reader);
    return deck;
}

static Deck typed(const char *text) {
    return read_back(bytes_of_text(text), "text", NULL);
}

static bool same_holes(const Card *one, const Card *other) {
    return memcmp(one->holes, other->holes, sizeof one->holes) == 0;
}

static bool same_card(const Card *one, const Card *other) {
    return same_holes(one, other) && memcmp(one->edges, other->edges, sizeof one->edges) == 0 &&
           memcmp(one->printed, other->printed, sizeof one->printed) == 0 &&
           memcmp(one->stock, other->stock, sizeof one->stock) == 0;
}

static void check_round_trip(const Deck *deck, const char *format, const char *code) {
    Output *memory = written(deck, format, code);
    Deck back = read_back(bytes_written(memory), format, code);
    bool same = back.count == deck->count && back.result == READ_END;
    for (size_t i = 0; same && i < deck->count; i++) {
        same = same_card(&back.cards[i], &deck->cards[i]);
    }
    CHECK_TEXT(same ? format : "other cards", format);
    CHECK_EQUAL(take_status(), STATUS_CLEAN);
    output_discard(memory);
}

static const char *const WHOLE_FORMATS[] = {"text", "pcd", "simh", "cbn", "packed",
                                            "h80",  "h82", "xml",  "svg"};

static Deck every_pattern(void) {
    Deck deck = {.count = HOLE_PATTERNS / CARD_COLUMNS + 1};
    for (size_t i = 0; i < HOLE_PATTERNS; i++) {
        deck.cards[i / CARD_COLUMNS].holes[i % CARD_COLUMNS] = (Holes)i;
    }
    return deck;
}

TEST(all_4096_patterns_survive_every_format_but_ebcdic) {
    Deck deck = every_pattern();
    for (size_t i = 0; i < COUNT_OF(WHOLE_FORMATS); i++) {
        check_round_trip(&deck, WHOLE_FORMATS[i], NULL);
    }
}

// Alone on its card, a pattern is spelled if it can be, and must not be mistaken for an escape.
TEST(each_pattern_alone_survives_text_and_xml_in_every_code) {
    for (size_t code = 0; punch_code_at(code); code++) {
        for (size_t first = 0; first < HOLE_PATTERNS; first += MOST_CARDS / 2) {
            Deck deck = {.count = MOST_CARDS / 2};
            for (size_t i = 0; i < deck.count; i++) {
                deck.cards[i].holes[0] = (Holes)(first + i);
            }
            check_round_trip(&deck, "text", punch_code_at(code)->name);
            check_round_trip(&deck, "xml", punch_code_at(code)->name);
        }
    }
}

// Short cards of few signs, so that quotation marks and markup often come first and last.
static Deck random_deck(const PunchCode *code, uint64_t *seed) {
    static const char AWKWARD[] = "\"\",<>&!-/ H80";
    Deck deck = {.count = unit_random(seed) % 8};
    for (Card *card = deck.cards; card < deck.cards + deck.count; card++) {
        bool awkward = unit_random(seed) % 2;
        size_t length = unit_random(seed) % (awkward ? 6 : CARD_COLUMNS + 1);
        for (size_t i = 0; i < length; i++) {
            uint64_t pick = unit_random(seed);
            int character = awkward ? character_of_code_point(code, AWKWARD[pick % strlen(AWKWARD)])
                                    : (int)(pick % CODE_CHARACTERS);
            card->holes[i] = character < 0 ? 0 : code->holes[character];
        }
    }
    return deck;
}

TEST(random_decks_survive_every_format) {
    uint64_t seed = 4;
    for (size_t code = 0; punch_code_at(code); code++) {
        for (int round = 0; round < 40; round++) {
            Deck deck = random_deck(punch_code_at(code), &seed);
            for (size_t i = 0; i < COUNT_OF(WHOLE_FORMATS); i++) {
                check_round_trip(&deck, WHOLE_FORMATS[i], punch_code_at(code)->name);
            }
            check_round_trip(&deck, "ebcdic", NULL);
        }
    }
}

TEST(sniffing_gives_the_right_cards_or_refuses) {
    static const char *const SNIFFED[] = {"text", "pcd", "simh", "cbn", "ebcdic", "h80", "xml"};
    uint64_t seed = 5;
    size_t refused = 0;
    for (int round = 0; round < 300; round++) {
        Deck deck = random_deck(punch_code_default(), &seed);
        for (size_t i = 0; i < COUNT_OF(SNIFFED); i++) {
            Output *memory = written(&deck, SNIFFED[i], NULL);
            Deck back = read_back(bytes_written(memory), NULL, NULL);
            bool right = back.count == deck.count;
            for (size_t card = 0; right && card < deck.count; card++) {
                right = same_holes(&back.cards[card], &deck.cards[card]);
            }
            refused += !right;
            CHECK_TEXT(take_status() == STATUS_TROUBLE || right ? SNIFFED[i] : back.format,
                       SNIFFED[i]);
            output_discard(memory);
        }
    }
    CHECK(refused < 300 * COUNT_OF(SNIFFED) / 20);
}

TEST(the_bytes_of_a_card_with_a_and_b) {
    static const struct {
        const char *format;
        Bytes start;
        size_t size;
    } LAYOUTS[] = {
        {"simh", BYTES_OF("\x00\x90\x00\x88\0\0"), 160},
        {"pcd", BYTES_OF("\x00\x09\x80\x08\0\0"), 160},
        {"cbn", BYTES_OF("\xE4\x40\x62\x40\x40\x40"), 160},
        {"packed", BYTES_OF("\x90\x08\x80\0"), 120},
        {"ebcdic", BYTES_OF("\xC1\xC2\x40"), 80},
        {"h80", BYTES_OF("H80\x82\x80\x80\x90\x08\x80\0"), 126},
        {"h82", BYTES_OF("H82\x82\x80\x80\x00\x09\x00\x88\0"), 129},
    };
    Deck deck = typed("AB\n");
    for (size_t i = 0; i < COUNT_OF(LAYOUTS); i++) {
        Output *memory = written(&deck, LAYOUTS[i].format, NULL);
        Bytes bytes = bytes_written(memory);
        CHECK_EQUAL(bytes.size, LAYOUTS[i].size);
        CHECK(bytes_equal((Bytes){bytes.data, LAYOUTS[i].start.size}, LAYOUTS[i].start));
        output_discard(memory);
    }
}

TEST(a_deck_that_fits_two_formats_is_refused_naming_both) {
    // Row 1 to pcd, and row 5 to SIMH.
    uint8_t card[160] = {0x00, 0x01};
    CHECK_TEXT(read_back((Bytes){card, sizeof card}, NULL, NULL).format, "none");
    CHECK_CONTAINS(unit_messages(), "fits both pcd and simh");
    memset(card, '@', sizeof card);
    CHECK_TEXT(read_back((Bytes){card, sizeof card}, NULL, NULL).format, "none");
    CHECK_CONTAINS(unit_messages(), "fits both text and");
}

TEST(blank_cards_are_the_same_in_both_formats_that_they_fit) {
    const uint8_t cards[320] = {0};
    CHECK_EQUAL(read_back((Bytes){cards, sizeof cards}, NULL, NULL).count, 2);
    CHECK_EQUAL(take_status(), STATUS_CLEAN);
}

TEST(two_lines_of_79_blanks_are_not_one_binary_card) {
    char *text = format_string("%79s\n%79s\n", "", "");
    CHECK_EQUAL(read_back(bytes_of_text(text), NULL, NULL).count, 2);
    free(text);
}

TEST(a_cut_deck_gives_every_whole_card_and_a_finding) {
    static const char *const CUT[] = {"pcd", "simh", "cbn", "packed", "ebcdic", "h80", "h82"};
    Deck deck = typed("FIRST 6789\nSECOND\nTHIRD\n");
    for (size_t i = 0; i < COUNT_OF(CUT); i++) {
        Output *memory = written(&deck, CUT[i], NULL);
        Bytes bytes = bytes_written(memory);
        bytes.size -= 7;
        Deck back = read_back(bytes, strcmp(CUT[i], "packed") == 0 ? CUT[i] : NULL, NULL);
        CHECK_TEXT(back.format, CUT[i]);
        CHECK(back.count == 2 && same_holes(&back.cards[1], &deck.cards[1]));
        CHECK_EQUAL(take_status(), STATUS_FINDING);
        output_discard(memory);
    }
    CHECK_CONTAINS(unit_messages(), "in:card 3: the deck is cut short");
}

TEST(simhs_escapes) {
    Deck deck = typed("~eor\n~EOF\n~eoi\n~78\n~\n~raw77770001\n~raw\n");
    static const Holes FIRST_COLUMNS[] = {00007, 00015, 00017, 00006, 07777, 0};
    REQUIRE(deck.count == COUNT_OF(FIRST_COLUMNS));
    for (size_t i = 0; i < deck.count; i++) {
        CHECK_EQUAL(deck.cards[i].holes[0], FIRST_COLUMNS[i]);
    }
    CHECK_EQUAL(deck.cards[4].holes[1], 1);
    CHECK_EQUAL(typed("~raw0001002\n").result, READ_FAILED);
    CHECK_CONTAINS(unit_messages(), "in:card 1, column 2: ~raw takes four octal digits");
    char *long_card = format_string("~raw%0324d\n", 0);
    CHECK_EQUAL(typed(long_card).result, READ_FAILED);
    CHECK_CONTAINS(unit_messages(), "column 81");
    free(long_card);
}

TEST(ebcdic_reports_the_patterns_that_it_lacks) {
    Deck deck = typed("A\n~raw000006000003\n");
    output_discard(written(&deck, "ebcdic", NULL));
    CHECK_CONTAINS(unit_messages(), "card 2, column 2: holes 1-2 have no byte in ebcdic");
    CHECK_EQUAL(take_status(), STATUS_FINDING);
}

TEST(xml_keeps_printing_stock_and_margins) {
    Deck deck = {.count = 2};
    deck.cards[0] = (Card){.edges = {04001, 7}, .stock = {0x9A, 0xC1, 0x85}};
    memset(deck.cards[0].printed, 0xDB, sizeof deck.cards[0].printed);
    memset(deck.cards[1].printed, 0xFF, sizeof deck.cards[1].printed);
    check_round_trip(&deck, "xml", NULL);
    output_discard(written(&deck, "h80", NULL));
    CHECK_CONTAINS(unit_messages(), "h80 does not record which columns are printed");
    CHECK_CONTAINS(unit_messages(), "card 1: h80 has no place for the holes in columns 0 and 81");
    CHECK_EQUAL(take_status(), STATUS_FINDING);
}

TEST(bits_that_a_format_does_not_allow_are_findings) {
    static const struct {
        const char *format;
        size_t offset;
        uint8_t flipped;
        const char *message;
    } FAULTS[] = {
        {"simh", 164, 0x01, "card 2, column 3: 0001 has bits set that simh does not use"},
        {"pcd", 165, 0x80, "card 2, column 3: 8000 has bits set that pcd does not use"},
        {"cbn", 165, 0x01, "card 2, column 3: the column has bad parity"},
        {"cbn", 160, 0x80, "card 1: the framing is lost"},
        {"h80", 127, 0x80, "card 2: the framing is lost"},
    };
    Deck deck = typed("A\nB\n");
    for (size_t i = 0; i < COUNT_OF(FAULTS); i++) {
        Output *memory = written(&deck, FAULTS[i].format, NULL);
        ((uint8_t *)output_contents(memory, NULL))[FAULTS[i].offset] ^= FAULTS[i].flipped;
        read_back(bytes_written(memory), FAULTS[i].format, NULL);
        CHECK_CONTAINS(unit_messages(), FAULTS[i].message);
        CHECK_EQUAL(take_status(), STATUS_FINDING);
        output_discard(memory);
    }
}

TEST(all_4096_patterns_survive_both_transcriptions) {
    Deck deck = every_pattern();
    for (const Card *card = deck.cards; card < deck.cards + deck.count; card++) {
        Word words[TRANSCRIBED_CARD_WORDS];
        Card back;
        card_to_halves(card, words);
        card_from_halves(words, &back);
        CHECK(same_card(card, &back));
        card_to_transcription(card, words);
        card_from_transcription(words, &back);
        CHECK(same_card(card, &back));
    }
}

TEST(the_words_of_a_punch_record) {
    Word words[TRANSCRIBED_CARD_WORDS];
    Card card = typed("A9 -\n").cards[0];
    CHECK_EQUAL(card_to_characters(&card, words), 0);
    CHECK_EQUAL(words[0], 02111154015151515);
    CHECK_EQUAL(words[9], 01515151515151515);
    // Row 9 is the high bit of a column, and row 12 the low.
    card_to_transcription(&card, words);
    CHECK_EQUAL(words[0], 00011400000000002);
    card_to_halves(&card, words);
    CHECK_EQUAL(words[0], 00040000000000000);
    CHECK_EQUAL(words[10], 01100000200000000);
    card.holes[79] = 07777;
    CHECK_EQUAL(card_to_characters(&card, words), 80);
}
