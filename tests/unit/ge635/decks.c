// COMDK and binary cards against the manual's layouts, and their round trips on random contents.
#include "emu/ge635/gmap/disassembler.h"
#include "emu/ge635/isa/instructions.h"
#include "emu/ge635/system/binary.h"
#include "formats/card/comdk.h"
#include "tests/unit/rig.h"

typedef LIST(Card) Cards;

static void collect(void *cards, const Card *card) {
    LIST_ADD((Cards *)cards, *card);
}

static GeWord word_of(const Card *card, size_t index) {
    GeWord words[GE_CARD_WORDS];
    ge_card_words(card, words, GE_CARD_WORDS);
    return words[index];
}

static Cards compress(const char *text) {
    Cards cards = {0};
    ComdkEncoder encoder = {.emit = collect, .context = &cards};
    Card source = {0};
    ge_card_type_text(&source, 0, text);
    comdk_encode(&encoder, &source, NOWHERE, unit_diag());
    comdk_encode_end(&encoder);
    REQUIRE(cards.count == 1);
    return cards;
}

TEST(three_blanks_begin_a_field_and_two_do_not) {
    Cards cards = compress("A  B   C");
    CHECK_EQUAL(word_of(cards.items, 0), 0500500000001);
    CHECK_EQUAL(word_of(cards.items, 2), 0040421202022);
    CHECK_EQUAL(word_of(cards.items, 3), 0040123777600);
    CHECK_EQUAL(word_of(cards.items, 1), 0500500000001 + 0040421202022 + 0040123777600);
    free(cards.items);
}

// The manual's own example.
TEST(seventy_characters_make_fields_of_67_and_17) {
    char text[71] = "";
    memset(text, '1', 70);
    Cards cards = compress(text);
    CHECK_EQUAL(word_of(cards.items, 2), 0676701010101);
    CHECK_EQUAL(word_of(cards.items, 11), 0010101171701);
    free(cards.items);
}

TEST(a_checksum_carries_round) {
    GeWord words[GE_CARD_WORDS] = {0777777777777, 0123, 2};
    CHECK_EQUAL(ge_checksum(words), 2);
}

TEST(a_field_may_run_on_to_the_next_card) {
    ComdkDecoder decoder = {.diag = unit_diag()};
    GeWord first[GE_CARD_WORDS] = {0500500000001};
    for (size_t i = 2; i < GE_CARD_WORDS; i++) {
        first[i] = i + 1 < GE_CARD_WORDS ? 0777777777777 : 0777777030221;
    }
    GeWord second[GE_CARD_WORDS] = {0500500000002, 0, 0227776000000};
    Card cards[] = {ge_card_sealed(first), ge_card_sealed(second)};
    Card source = {0};
    size_t count = 0;
    for (size_t i = 0; i < 2; i++) {
        for (comdk_offer(&decoder, &cards[i], NOWHERE); comdk_take(&decoder, &source);) {
            count++;
        }
    }
    comdk_decode_end(&decoder);
    CHECK_EQUAL(count, 21 * 6 + 3 + 1);
    CHECK(ge_card_begins(&source, " AB "));
    CHECK_TEXT(unit_messages(), "");
}

TEST(random_cards_survive_compression) {
    uint64_t seed = 5;
    Cards sources = {0};
    Cards packed = {0};
    ComdkEncoder encoder = {.emit = collect, .context = &packed};
    for (unsigned i = 0; i < 2000; i++) {
        Card card = {0};
        for (size_t column = 0; column < CARD_COLUMNS; column++) {
            bool punched = unit_random(&seed) % 20 < i % 21;
            card.holes[column] = punched ? ge_code()->holes[unit_random(&seed) % 64] : 0;
        }
        collect(&sources, &card);
        comdk_encode(&encoder, &card, NOWHERE, unit_diag());
    }
    comdk_encode_end(&encoder);
    ComdkDecoder decoder = {.diag = unit_diag()};
    size_t same = 0;
    for (size_t i = 0; i < packed.count; i++) {
        comdk_offer(&decoder, &packed.items[i], NOWHERE);
        for (Card card; comdk_take(&decoder, &card) && same < sources.count;) {
            same += memcmp(card.holes, sources.items[same].holes, sizeof card.holes) == 0;
        }
    }
    CHECK_EQUAL(same, sources.count);
    CHECK_TEXT(unit_messages(), "");
    free(sources.items);
    free(packed.items);
}

TEST(a_relocatable_deck_has_the_manuals_layout) {
    Cards cards = {0};
    GeModule module = {.length = 9, .blank_common = 3};
    LIST_ADD(&module.definitions, (GeEntry){"A", GE_SECONDARY, 2, NULL});
    LIST_ADD(&module.externals, (GeEntry){"B", GE_REFERENCE, 0, NULL});
    GePunch punch = {.module = &module, .emit = collect, .context = &cards};
    ge_punch_word(&punch, (GeRelocatable){0777776000007, GE_FIRST_EXTERNAL, GE_PROGRAM},
                  (GeAddress){GE_PROGRAM, 1}, false);
    ge_punch_word(&punch, (GeRelocatable){0000005010000, GE_BLANK_COMMON, GE_FIRST_EXTERNAL},
                  (GeAddress){GE_PROGRAM, 4}, false);
    ge_punch_end(&punch);
    REQUIRE(cards.count == 2);
    const GeWord preface[] = {0405505000011, 0, 0000003000004, 0212020202020, 0000002000001,
                              0222020202020, 5};
    // The identifiers are 01101 and 01011. An addend of 4096 has a word, which counts.
    const GeWord text[] = {0200501000001, 0,     0325400000000, 0, 0, 0410002000007, 0200502000004,
                           0000005017777, 010000};
    for (size_t i = 0; i < COUNT_OF(text); i += i == 0 ? 2 : 1) {
        CHECK_EQUAL(word_of(&cards.items[0], i), i < COUNT_OF(preface) ? preface[i] : 0);
        CHECK_EQUAL(word_of(&cards.items[1], i), text[i]);
    }
    ge_module_clear(&module);
    free(cards.items);
}

static void check_same_words(const Object *one, const Object *other) {
    REQUIRE(one->segments.count == 1 && other->segments.count == 1);
    const Segment *a = one->segments.items[0];
    const Segment *b = other->segments.items[0];
    REQUIRE(a->words.count == b->words.count);
    size_t same = 0;
    for (size_t i = 0; i < a->words.count; i++) {
        same += a->words.items[i].value == b->words.items[i].value &&
                a->words.items[i].address == b->words.items[i].address;
    }
    CHECK_EQUAL(same, a->words.count);
    CHECK_EQUAL(a->start, b->start);
    CHECK_TEXT(unit_messages(), "");
}

static void write_random_half(Output *source, unsigned references, uint64_t *seed) {
    static const char *const BASES[] = {"0", "TOP", "BLANK", "NAMED"};
    uint64_t choice = unit_random(seed);
    if (choice & 4) {
        output_printf(source, "R%u", (unsigned)(choice >> 8) % references);
    } else {
        output_string(source, BASES[choice % 4]);
    }
    output_printf(source, "%c%u", choice & 8 ? '-' : '+',
                  (unsigned)(unit_random(seed) % (UINT64_C(1) << (choice >> 32) % 19)));
}

TEST(random_subprograms_link_the_same_from_source_and_from_cards) {
    uint64_t seed = 11;
    for (unsigned references = 1; references < 600; references *= 3) {
        Output *source = output_to_memory(unit_diag());
        output_string(source,
                      "       BLOCK\nBLANK  BSS     5\n       BLOCK   NAMED\nNAMED  DEC     "
                      "1\n       USE\nTOP    NULL\n");
        for (unsigned i = 0; i < 300; i++) {
            output_printf(source, "       BSS     %d\n       ZERO    ",
                          unit_random(&seed) % 5 == 0);
            write_random_half(source, references, &seed);
            output_byte(source, ',');
            write_random_half(source, references, &seed);
            output_byte(source, '\n');
        }
        for (unsigned i = 0; i < 2 * references; i++) {
            output_string(source, i == references ? "       END\n" : "");
            output_printf(source, i < references ? "       SYMREF  R%u\n" : "R%-5u SAVE\n",
                          i % references);
        }
        output_string(source, "       END\n");
        Rig assembled;
        Rig loaded;
        rig_load(&assembled, "ge635", NULL, output_contents(source, NULL));
        Output *cards = output_to_memory(unit_diag());
        DeckWriter *deck = deck_writer_new(cards, &(DeckOptions){.code = ge_code()});
        CHECK(ge_write_cards(&assembled.object, NULL, deck));
        rig_load(&loaded, "ge635", NULL, output_contents(cards, NULL));
        check_same_words(&assembled.object, &loaded.object);
        deck_writer_close(deck);
        output_close(source);
        rig_free(&assembled);
        rig_free(&loaded);
    }
}

// Every code with every tag, and other bits at random.
TEST(any_word_disassembles_to_itself) {
    uint64_t seed = 3;
    Object object = {.origin = "object"};
    Segment *segment = object_add_segment(&object, "", "");
    segment->has_start = true;
    for (uint32_t i = 0; i < GE_OPCODES * GE_TAGS; i++) {
        uint64_t bits = unit_random(&seed);
        GeWord word =
            ge_instruction_word(bits >> (8 + bits % 64 / 4 * 3), i / GE_TAGS, i % GE_TAGS);
        word |= bits & (i % 3 ? GE_INHIBIT_BIT : i % 7 ? 0 : 0700);
        LIST_ADD(&segment->words, (ObjectWord){word, i, 0, i % 11 ? WORD_INSTRUCTION : WORD_DATA});
    }
    Output *source = output_to_memory(unit_diag());
    CHECK(ge_disassemble(&object, source));
    Rig rig;
    rig_load(&rig, "ge635", NULL, output_contents(source, NULL));
    check_same_words(&object, &rig.object);
    rig_free(&rig);
    output_close(source);
    object_free(&object);
}
