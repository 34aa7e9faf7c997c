#include "formats/card/card_sorter.h"
#include "tests/unit/streams.h"

static const ColumnRange FIELD = {72, 8};

// `text` ends at column 80.
static Card card_ending(const char *text, size_t length) {
    const PunchCode *code = punch_code_default();
    Card card = {0};
    for (size_t i = 0; i < length; i++) {
        card.holes[CARD_COLUMNS - length + i] = code->holes[character_of_code_point(code, text[i])];
    }
    return card;
}

// Commas part the cards.
static void check_deck(const char *cards, uint64_t step, Status status, const char *expected) {
    size_t before = strlen(unit_messages());
    SequenceChecker *checker = sequence_checker_new(FIELD, step, punch_code_default(), unit_diag());
    for (uint64_t number = 1; *cards; number++) {
        size_t length = strcspn(cards, ",");
        Card card = card_ending(cards, length);
        sequence_check(checker, &card, at_card("in", number, 0));
        cards += length + (cards[length] == ',');
    }
    sequence_checker_close(checker);
    CHECK_TEXT(unit_messages() + before, expected);
    CHECK_EQUAL(take_status(), status);
}

TEST(a_sound_deck_passes_in_silence) {
    check_deck("", 0, STATUS_CLEAN, "");
    check_deck("10", 0, STATUS_CLEAN, "");
    check_deck("8,9,10,11", 0, STATUS_CLEAN, "");
    check_deck("10,20,25,30,40,50", 0, STATUS_CLEAN, "");
    check_deck("PAYA0010,PAYA0020,PAYB0010,PAYB0020", 0, STATUS_CLEAN, "");
}

TEST(missing_cards_are_counted) {
    check_deck("10,20,50,60", 0, STATUS_FINDING,
               "in:card 3: 50 follows 20 in steps of 10: 2 cards are missing here\n");
    check_deck("2,4", 1, STATUS_FINDING,
               "in:card 2: 4 follows 2 in steps of 1: 1 card is missing here\n");
}

TEST(a_doubled_card_is_told_from_a_doubled_number) {
    check_deck("1,2,2,3", 0, STATUS_FINDING,
               "in:card 3: 2 is doubled: the two cards are the same\n");
    check_deck("X00000001,Y00000001", 0, STATUS_FINDING,
               "in:card 2: 00000001 is doubled: two different cards have the number\n");
}

TEST(a_misplaced_card_does_not_condemn_the_next) {
    check_deck("20,30,10,40,50", 0, STATUS_FINDING,
               "in:card 3: 10 is out of order: it follows 30\n");
}

TEST(a_deck_without_numbers_does_not_pass_as_checked) {
    check_deck(" , ", 0, STATUS_FINDING,
               "in:card 1: columns 73-80 are blank on 2 cards, from this one on; --sequence names "
               "other columns\n");
    check_deck("1, ,2", 0, STATUS_CLEAN,
               "in:card 2: columns 73-80 are blank on 1 card, from this one on\n");
}

TEST(a_number_that_does_not_fit_leaves_the_card_alone) {
    Card card = card_ending("PAYROL10", 8);
    Card expected = card_ending("PAYROL07", 8);
    CHECK_EQUAL(sequence_name_length(&card, FIELD), 6);
    CHECK(sequence_punch(&card, FIELD, card.holes + FIELD.first, 6, 7));
    CHECK(!sequence_punch(&card, FIELD, card.holes + FIELD.first, 6, 100));
    CHECK(memcmp(card.holes, expected.holes, sizeof card.holes) == 0);
}

// Every seventh card is unnumbered. Column 1 holds the key that each card should sort by.
static void check_sort(size_t count, uint64_t *seed) {
    CardSorter *sorter = card_sorter_new(FIELD, unit_diag());
    Holes key = 0;
    for (size_t i = 1; i <= count; i++) {
        Card card = {0};
        if (i % 7 != 0) {
            key = (Holes)(unit_random(seed) % 300);
            sequence_punch(&card, FIELD, NULL, 0, key);
        }
        card.holes[0] = key;
        card_sorter_add(sorter, &card, at_card("in", i, 0));
    }
    size_t in_order = 0;
    uint64_t previous = 0;
    Card card;
    for (Place place; card_sorter_next(sorter, &card, &place);) {
        uint64_t rank = (uint64_t)card.holes[0] << 32 | place.number;
        in_order += rank > previous;
        previous = rank;
    }
    CHECK_EQUAL(in_order, count);
    card_sorter_free(sorter);
}

TEST(the_sort_is_stable) {
    uint64_t seed = 16;
    check_sort(0, &seed);
    check_sort(1, &seed);
    check_sort(500, &seed);
    check_sort(9000, &seed);
    CHECK_EQUAL(take_status(), STATUS_CLEAN);
}
