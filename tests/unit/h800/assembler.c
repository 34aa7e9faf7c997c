// ARGUS. Words are worked out from the ARGUS Manual of Assembly Language and from Table II of the
// Programmers' Reference Manual.
#include "tests/unit/h800/deck.h"

static const char TAGS[] = "N|EQUALS||20\nITEM|ASSIGN||3,5\nNEXT|ASSIGN||N,R3,12\n"
                           "F,F0|OCT||1\nB,B1|OCT||2\nS,S2|OCT||3\n";

static void check_word(const char *card, uint32_t offset, uint64_t expected) {
    char *cards = format_string("HERE%s\n%s", card, TAGS);
    Rig rig;
    load_cards(&rig, cards);
    CHECK_CASE(card, word_at(&rig, "HERE", offset), expected);
    rig_free(&rig);
    free(cards);
}

TEST(every_mnemonic_has_its_command_code) {
    static const struct {
        const char *mnemonic;
        uint64_t code;
    } CODES[] = {
        {"PR", 00000},    {"FBAE", 00001},  {"FBA", 01001},   {"DA", 02001},   {"FBAU", 03001},
        {"SPS", 02002},   {"DM", 00003},    {"DT", 02003},    {"TS", 02004},   {"BD", 00005},
        {"FBD", 01005},   {"SM", 02005},    {"FBM", 03005},   {"SS", 00006},   {"SWS", 02006},
        {"CC", 01010},    {"NN", 02010},    {"FBSE", 00011},  {"FBS", 01011},  {"BA", 02011},
        {"FBSU", 03011},  {"SPE", 02012},   {"BM", 00013},    {"BT", 02013},   {"EBA", 03013},
        {"NA", 02014},    {"FNN", 02014},   {"FFN", 00015},   {"WA", 02015},   {"ULD", 03015},
        {"EX", 00016},    {"SWE", 02016},   {"MT", 00020},    {"TN", 01020},   {"TX", 02020},
        {"FDA", 01021},   {"DS", 02021},    {"FDAU", 03021},  {"CP", 02024},   {"DD", 00025},
        {"FDD", 01025},   {"HA", 02025},    {"FDM", 03025},   {"SSL", 02026},  {"FLN", 00030},
        {"IT", 01030},    {"LN", 02030},    {"RT", 03030},    {"FDS", 01031},  {"BS", 02031},
        {"FDSU", 03031},  {"EBS", 03033},   {"LA", 02034},    {"FCON", 00035}, {"WD", 02035},
        {"RF,AB", 01272}, {"RB,HG", 00752}, {"WF,GH", 07056}, {"RW,5", 00542}, {"SPCR", 02000},
    };
    for (size_t i = 0; i < COUNT_OF(CODES); i++) {
        char *card = format_string("|%s\n", CODES[i].mnemonic);
        Rig rig;
        load_cards(&rig, card);
        CHECK_CASE(card, rig_word(&rig, ORIGIN) >> 36, CODES[i].code);
        rig_free(&rig);
        free(card);
    }
}

TEST(instructions_have_their_fields) {
    check_word("|WA|C|HERE + 3|C,-1|X,+2", 0, 06015100307771003);
    check_word("|WA||X3,N|Z,R1,5|N,31,31", 0, 02315542405213777);
    check_word("|WA||3,Z,R1,2|0,N,WAC|-", 0, 02615562140767777);
    check_word("|WA||ITEM|ITEM+N|NEXT", 0, 02115540554311463);
    check_word("|DA,B1|C|1|2|3", 0, 04141000100020003);
    check_word("|TN||1|N+1|2", 0, 01020000125000002);
    check_word("|SWS,S2||1|A,2,L|2", 0, 02006000144020002);
    check_word("|SPE,B1||1|D,1,L|2", 0, 02012000150010002);
    check_word("|SSL,S2||1|N|2", 0, 02026000124020002);
    check_word("|PRO,MR||1|S|-", 0, 00046000105017777);
    check_word("|PRD,M|C|Z,SC|46|2", 0, 04446000217560002);
    check_word("|DOFF,H|||0,7|-", 0, 02200000005767777);
    check_word("|DON|||1|-", 0, 02000000011007777);
    check_word("|SCON|||1|-", 0, 02000000026777777);
    check_word("|CSCON|||1|-", 0, 02000000031007777);
    check_word("|MPC|||7G0|-", 0, 02000000037607777);
    check_word("|RF,AA|C|1|-|-", 0, 01172000177777777);
}

TEST(data_constants_are_converted_exactly) {
    check_word("|ALF,2||A B", 1, 01515151515151515);
    check_word("|ALF,*||12345678Z*", 1, 07115151515151515);
    check_word("|OCT||1,+377777777777777,-0", 0, 01000000000000000);
    check_word("|OCT||1,+377777777777777,-0", 1, 07777777777777777);
    check_word("|DEC||12G", 0, 0x12F000000000);
    check_word("|DEC||+12.34P5", 0, 0xF00123400000);
    check_word("|DEC||7P12", 0, 7);
    check_word("|FXBIN||17592186044415", 0, 0xFFFFFFFFFFFF);
    check_word("|FXBIN||-.1B4", 0, 0x019999999999);
    check_word("|FXBIN||10.75B44", 0, 0xF000000000AC);
    check_word("|FXBIN||1E3", 0, 0xF000000003E8);
    check_word("|FLDEC||-0012.5E-3", 0, 0x3F1250000000);
    check_word("|FLDEC||1E-65,.9999999999E63", 0, 0x801000000000);
    check_word("|FLDEC||1E-65,.9999999999E63", 1, 0xFF9999999999);
    check_word("|FLDEC||-0", 0, 0x800000000000);
    check_word("|FLBIN||.1", 0, 0xC01999999999);
    check_word("|FLBIN||-256", 0, 0x431000000000);
    check_word("|FLBIN||.00390625", 0, 0xBF1000000000);
    check_word("|FLBIN||1E20", 0, 0xD156BC75E2D6); // 56BC75E2D63100000
    check_word("|EBC||1E20,.1", 1, 0xC73100000000);
    check_word("|EBC||1E20,.1", 3, 0xB69999999999);
}

TEST(control_constants) {
    check_word("|SPEC|-|||HERE+2048", 0, 05000);
    check_word("|SPEC||||STOPPER", 0, 0177777);
    check_word("|SPEC,B7||||6", 0, 0134006);
    check_word("|SPEC,G2||||NEXT", 0, 0111463);
    check_word("|SPEC,C||||Z,RAC", 0, 0114034);
    check_word("|CAC|-||N|HERE", 0, 0x000000140200);
    check_word("|MASKBASE||S,0|F,0", 0, 0101122); // both at 576
    check_word("|CONTROL,B||A|H", 0, 0x004000000080);
    check_word("|M,HERE|C|A, 1|D,1G0|Z,R0", 0, 05100150107600020);
    check_word("|TAC||AA,GG,HB", 0, 01177027777777777);
    check_word("|LINK||||HERE", 0, 0101000);
    check_word("|SUBCALL||||HERE+1", 0, 0101001);
}

TEST(expressions_have_precedence_and_may_look_ahead) {
    check_word("|SPEC||||E\nE|EQUALS||LAST - HERE + N*3 - 7/2\nLAST|RESERVE||1", 0,
               0100000 + 1 + 60 - 3);
    check_word("|TX||BOTH\nBOTH|EQUALS||T\nT|ASSIGN||1,1\nT|OCT||0", 0, 02020440100000000);
    check_word("|TX||T\nT|TAS||1,1\nT|TAS||2,2\n|TX||T", 0, 02020440100000000);
    check_word("|TX||T\nT|TAS||1,1\nT|TAS||2,2\n|TX||T", 1, 02020500200000000);
}

TEST(words_go_in_line_then_out_of_sequence_then_masks) {
    Rig rig;
    load_cards(&rig, "S,S|OCT||1\nX,OUT|OCT||2,3\nA|PR\nF,F|OCT|C|77\nE|EVEN\n|PR\nM|MODLOC||8\n"
                     "|TXA,1,1\n|TXA,1,2\nR|SIMULATE\nLAST|RESERVE||2\nB,B|OCT||5\n"
                     "|SETLOC,2\nTWO|RESERVE||1\n|MASKGRP,1||S,0|F,0\n"
                     "|SETLOC,3\nBIG|RESERVE||2000\n|SETLOC,4||5|BG\nFAR|PR\n");
    static const struct {
        const char *tag;
        uint32_t address;
    } PLACES[] = {{"A", 512}, {"E", 514}, {"M", 520}, {"R", 527},   {"LAST", 528}, {"OUT", 530},
                  {"F", 576}, {"B", 578}, {"S", 579}, {"TWO", 640}, {"BIG", 2048}, {"FAR", 30725}};
    for (size_t i = 0; i < COUNT_OF(PLACES); i++) {
        CHECK_CASE(PLACES[i].tag, rig_address(&rig, PLACES[i].tag), PLACES[i].address);
    }
    CHECK_EQUAL(rig_word(&rig, 577), 07777000000000000); // the other was in the pool
    rig_free(&rig);
}

TEST(cards_are_sorted_if_the_director_asks) {
    Rig rig;
    load_deck(&rig, NULL,
              "|PROGRAM|S|P|S\n|OCT||-3|||00002\n|OCT||-1|||00001\n|OCT||-2|||000015\n"
              "Z,SC|SPEC||||512|00003\n|END||P|S\n");
    CHECK_EQUAL(rig_word(&rig, 512), 1);
    CHECK_EQUAL(rig_word(&rig, 513), 2);
    CHECK_EQUAL(rig_word(&rig, 514), 3);
    rig_free(&rig);
}

TEST(a_macro_instruction_lends_its_tag_and_its_counter) {
    Rig rig;
    load_cards(&rig, "|MACRODEF\n|P,MOVE,K||FROM/R|HIGH|LOW\n|TN||FROM+1|K|N,R,K\n|TX|S|X,+0\n"
                     "X,|OCT||HIGH<LOW<7\nX,|ALF||K FROM\n|FINIS\nCALL|P,MOVE,3|C|CALL/R2|12|34\n");
    CHECK_EQUAL(word_at(&rig, "CALL", 0), 05120100103000362);
    CHECK_EQUAL(word_at(&rig, "CALL", 1), 02020100200000000);
    CHECK_EQUAL(word_at(&rig, "CALL", 2), 01234700000000000);
    CHECK_EQUAL(word_at(&rig, "CALL", 3), 00315232143431515);
    rig_free(&rig);
}

static size_t count_of(const char *text, const char *part) {
    size_t count = 0;
    for (; (text = strstr(text, part)); text++) {
        count++;
    }
    return count;
}

// Each deck has one fault, and no other card is blamed for it.
TEST(faults_name_their_card_and_column) {
    static const char *const CASES[][2] = {
        {"|TX||GROS PAY\nGROSSPAY|PR",
         "1: error: column 24: undefined tag GROSPAY; is it GROSSPAY?"},
        {"T|RESERV||1\n|TX||T", "1: error: column 11: unknown command code RESERV; is it RESERVE?"},
        {"T|PR\n  T|PR", "2: error: column 3: the tag is already defined, on line 1"},
        {"NINELONG1|PR\n|TX||NINELONG1",
         "1: error: column 1: the tag NINELONG1 has more than eight"},
        {"123|PR", "1: error: column 1: the tag 123 is all digits"},
        {"T|ASSIGN||0.69\n|TX||T\nU|EQUALS||T", "1: error: column 24: 0.69 is no form of address"},
        {"T|EQUALS||NONE\n|RESERVE||T", "1: error: column 24: undefined tag NONE"},
        {"T|EQUALS||U\nU|EQUALS||T", "1: error: column 24: the tag is defined by way of itself"},
        {"T|EQUALS||1/0", "1: error: column 24: division by zero"},
        {"T|PR\nU|EQUALS||T+T", "2: error: column 24: the expression is neither"},
        {"|RESERVE||T\nT|EQUALS||1", "1: error: column 24: the value must be known by this card"},
        {"|EQUALS||1", "1: error: column 1: the card has no tag to define"},
        {"|TX||1| Z,R8", "1: error: column 39: there is no special register 'R8'"},
        {"|TX||||N,R0,32", "1: error: column 52: the increment is 32, and must be from 0 to 31"},
        {"|TX||1,Z,R0,4", "1: error: column 24: the increment is 4, and must be from 0 to 3"},
        {"|TX||7,255", "1: error: column 24: the augmenter is 255, and must be from 0 to 254"},
        {"T|ASSIGN||N,R0\n|TX||T+1", "2: error: column 24: a tag assigned to a special register"},
        {"|TX|Q", "1: error: column 23: the S/C column"},
        {"|TN||1|64|2", "1: error: column 38: the count is 64"},
        {"|SWE||1|A,9|2", "1: error: column 38: the shift is 9, and must be from 0 to 8"},
        {"|TXA,1,1||Z,R0", "1: error: column 24: a masked, peripheral or simulator instruction"},
        {"|TX,1,1", "1: error: column 11: to generate a mask, the command code needs A or D"},
        {"|TXA,8,2", "1: error: column 11: the field of the mask must lie within positions 1 to 8"},
        {"|BM,M", "1: error: column 11: BM cannot be masked"},
        {"|MASKGRP||S,1|F,2\nB,M|OCT||1", "2: error: column 1: a B mask needs"},
        {"|RF,AJ", "1: error: column 11: a peripheral instruction names a device"},
        {"T|S,T", "1: error: column 11: a simulator routine's address"},
        {"|DON|||8", "1: error: column 38: this field lists groups"},
        {"|OCT||8", "1: error: column 24: the constant '8' is not made of the digits"},
        {"|OCT||+400000000000000", "is too long for a word"},
        {"|DEC||+123456789012", "does not fit a word"},
        {"|DEC||1.5", "needs P"},
        {"|FXBIN||17592186044416", "does not fit a word"},
        {"|FLDEC||1E63", "is out of range"},
        {"|FLBIN||1E-79", "is out of range"},
        {"|ALF,$||NO END", "1: error: column 11: ALF takes a count"},
        {"Z,R0|OCT||1,2", "1: error: column 1: Z, cannot stand on a card of several words"},
        {"|SETLOC,8", "1: error: column 11: a subsegment is numbered from 1 to 7"},
        {"|SETLOC||2048", "1: error: column 24: there is no subaddress 2048"},
        {"|MODLOC||3", "1: error: column 24: MODLOC takes"},
        {"|SETLOC||2047|BG\n|OCT||1,2", "2: error: column 11: the program runs past the end"},
        {"T|L,SORT\n|TX||T", "1: error: column 11: no macro routine SORT"},
        {"|SUBCALL||||SQRT", "1: error: column 52: the subroutine SQRT is not a tag"},
        {"|MACRODEF\n|P,M\n|P,M\n|FINIS\n|P,M",
         "5: error: in the macro routine: macro routines call"},
        {"|MACRODEF\n|P,M||A\n|PR\n|FINIS\n|P,M||1/2", "5: error: column 24: M takes 1 parameter"},
        {"|PROGRAM||P|ONE\nT|PR\n|SEGMENT||P|TWO\n|TX||T", "4: error: column 24: undefined tag T"},
        {"|PROGRAM|I|P|S||        ID\n|PR", "2: error: column 74: the identification"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        size_t told = strlen(unit_messages());
        char *cards = format_string("%s\n|END\n", CASES[i][0]);
        Rig rig;
        load_deck(&rig, NULL, cards);
        CHECK_CONTAINS(unit_messages() + told, CASES[i][1]);
        CHECK_CASE(CASES[i][0], count_of(unit_messages() + told, "error: "), 1);
        rig_free(&rig);
        free(cards);
    }
}

TEST(doubtful_cards_are_warned_of) {
    Rig rig;
    load_cards(&rig, "|TX||FAR\n|ALF||NINE LONG\n|SETLOC||512\n|PR\n|SETLOC,2||0|B1\nFAR|PR\n");
    CHECK_CONTAINS(unit_messages(), "1: warning: column 24: FAR is in bank 1");
    CHECK_CONTAINS(unit_messages(), "2: warning: column 24: the text runs on");
    CHECK_CONTAINS(unit_messages(), "4: warning: column 11: from address 01000 on");
    rig_free(&rig);
}

TEST(the_listing_has_honeywells_print_positions) {
    Rig rig;
    load_cards(&rig, "T|WA|C|T|N,X1,1|3,6|00065000REMARK\n|DEC||+1,+2\n");
    CHECK_CONTAINS(
        rig_text(rig.listing),
        "\n 00065000 T          WA          C T             N,X1,1        3,6            "
        "00512         0512 N,09,01   3,006 REMARK\n");
    CHECK_CONTAINS(
        rig_text(rig.listing),
        "\n        2:           DEC           +1,+2                                      "
        "00513     OCT  7400 0000 0000 0001\n");
    rig_free(&rig);
}

TEST(any_words_disassemble_to_themselves) {
    Rig first;
    rig_bare(&first, "h800", NULL);
    Segment *segment = object_add_segment(&first.object, "ANY", "WORDS");
    uint64_t seed = 1800;
    for (uint32_t i = 0; i < 3 * 4096; i++) { // every command code, with addresses of each sort
        uint64_t fields = unit_random(&seed) & (i < 4096 ? 0777777007777 : 0777777777777);
        fields |= i % 5 == 0 ? 07777 : 0;
        WordKind kind = i % 16 == 0 && i > 8192 ? WORD_DATA : WORD_INSTRUCTION;
        LIST_ADD(&segment->words,
                 (ObjectWord){(uint64_t)(i % 4096) << 36 | fields, 2 * i, 0, kind});
    }
    REQUIRE(first.machine->family->disassemble(&first.object, first.listing));
    Rig second;
    rig_load(&second, "h800", NULL, rig_text(first.listing));
    REQUIRE(second.machine && second.object.segments.items[0]->words.count == segment->words.count);
    for (size_t i = 0; i < segment->words.count; i++) {
        CHECK_EQUAL(rig_word(&second, segment->words.items[i].address),
                    segment->words.items[i].value);
    }
    rig_free(&first);
    rig_free(&second);
}
