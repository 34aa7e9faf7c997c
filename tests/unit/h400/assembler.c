// What cards assemble to, and what is said of faulty ones. An instruction reads best in octal.
#include "emu/h400/isa/notation.h"
#include "tests/unit/h400/terse.h"

typedef struct {
    const char *body;
    Word first; // in location 300
} Case;

static void check_cases(const Case *cases, size_t count) {
    for (size_t i = 0; i < count; i++) {
        Rig rig;
        terse_program(&rig, "h400", NULL, cases[i].body, "");
        if (!rig.machine) {
            unit_stop(unit_messages(), __FILE__, __LINE__);
        }
        CHECK_EQUAL(rig_word(&rig, TERSE_ORIGIN), cases[i].first);
        rig_free(&rig);
    }
}

TEST(operation_codes_are_those_of_the_manuals_chart) {
    static const char CHART[] =
        "ADD32 SUB33 BAD30 BSU31 MPY64 DIV65 EXT36 SST34 HAD37 SMP35 TSC22 TSN44 SCH07 SCO02 "
        "SEL20 NOP04 HLT03 SUP01 ECA12 EPA13 PCA11 PDE10 STX05 RTX27 SET26 LUP06 CHP23 COC24 "
        "SLP47 SLB46 SRP45 NAC52 NNC53 EXC54 LNC51 LAC50 RDT66 WRT67 RWT62 BST63 TAC01 PRS76 "
        "RDP74 WRP75 RCI71 RCW70 PCI73 PCW72 ";
    for (const char *at = CHART; *at; at += strlen("ADD32 ")) {
        char mnemonic[] = {at[0], at[1], at[2], '\0'};
        CHECK_EQUAL(h400_code(h400_bare_instruction(h400_operation_named(mnemonic))),
                    strtoul(at + 3, NULL, 8));
    }
    for (H400Operation operation = H400_ADD; operation < H400_OPERATIONS; operation++) {
        CHECK_EQUAL(h400_operation_of(h400_bare_instruction(operation)), operation);
    }
}

TEST(address_forms) {
    static const Case CASES[] = {
        {"|ADD|1|4095", 03200000177770000},
        {"|ADD|-1|-0|8 - 9", 03200777700007777},
        {"|ADD|@|@+7|@-300", 03200045404630000},
        {"|ADD|*|* - 23|*+1", 03200777777500000},
        {"1A|ADD|1A+2|-1A|LATER\nLATER|NOP", 03200045673240455},
        {"|ADD|1,1|2,2|3,3", 03233000100020003},
        {"|ADD|,X|2,0|3,\nX|EQUALS|3", 03260000000020003},
        {"|ADD|O#77|H#1G|A#A", 03200770007602115},
        {"|ADD|F#4095|T#@|O#1,2", 03202777704541000},
        {"|SET|%+1|%+3|H)+1", 02600045504570460},
        {"|SET|%|%+1|F)1\n%|RESV", 02600045504560457},
        {"|SET|H)+1|F)1|O)+1", 02600045504550455}, // all the same word
        {"|ADD|:+1|(+1|O=7", 03200045504557000},   // as the printer spells @, % and #
    };
    check_cases(CASES, COUNT_OF(CASES));
}

TEST(parameters) {
    static const Case CASES[] = {
        {"|ECA|1|8,80|2", 01200000141200002},
        {"|ECO|1|16,N|2,1\nN|EQUALS|5", 01205000100050002},
        {"|PCD|1|2,11|2", 01110000110130002},
        {"|EPD|1|12,120|2", 01314000161700002},
        {"|EPA|1|17,257|2", 01300000104010002},
        {"|PDE|1|$,F|2", 01000000103540002},
        {"|SCO|1|412|2", 00200000100130002},
        {"|SCO|1|ALL|2\nALL|EQUALS|4321", 00200000100170002},
        {"|HLT", 00300000000200000},
        {"|HLT||0|5", 00300000000000005},
        {"|SUP|@", 00104045401000000},
        {"|TAC|1|M", 00110000100010000},
        {"|RDT|1|7,9", 06600000170110000},
        {"|WRT|1,1|2,511,3", 06734000127770000},
        {"|PRS||H", 07600000002000000},
        {"|PRS||E,63", 07600000001770000},
        {"|PRS||0,2", 07600000000020000},
        {"|LUP|9|-1,3|2", 00614001177770002},
    };
    check_cases(CASES, COUNT_OF(CASES));
}

TEST(constants) {
    static const Case CASES[] = {
        {"|CON|A# PAGE", 01547212725151515},
        {"|CON|A#ABCDEFGHI", 02122232425262730},
        {"|CON|A$#AB$", 02122151515151515},
        {"|CON|H#123456789BCDEFG", 0x123456789ABC},
        {"|CON|H#+123456789 BCD", 0xF00123456789},
        {"|CON|H#-G", 0x00000000000F},
        {"|CON|H#12A3", 0x120000000000},
        {"|CON|O#001234567123456777", 00012345671234567},
        {"|CON|O#+3456712345", 07400003456712345},
        {"|CON|O#-377777777777777", 00377777777777777},
        {"|CON|F#124", 0xF0000000007C},
        {"|CON|F#124B24", 0xF0007C000000},
        {"|CON|F#-40B36", 0x000000028000},
        {"|CON|F#17592186044415", 0xFFFFFFFFFFFF},
        {"|CON|F#-1B5", 0x080000000000},
        {"|A#AB|H#1|F#9|T#@+1", 02122040000110455},
    };
    check_cases(CASES, COUNT_OF(CASES));
}

TEST(control_instructions_place_words) {
    Rig rig;
    terse_program(&rig, "h400", NULL,
                  "N|EQUALS|4096+7-2\nA|RESV|N+N-1\n99|NOP\nB|CON|A/#NINE LONG/\n|REP|2\n"
                  "C|SCH|||@\nD|SETLOC|C-A+1000\nE|ADD|A)X\n|SETLOC|-96",
                  "");
    CHECK_EQUAL(rig_address(&rig, "B"), 309);
    CHECK_EQUAL(rig_word(&rig, 310), 02715151515151515);
    CHECK_EQUAL(rig_word(&rig, 312), 00700000000000000 + 312);
    CHECK_EQUAL(rig_address(&rig, "D"), 1011);
    CHECK_EQUAL(h400_field(terse_word(&rig, "E"), H400_A), 4000);
    CHECK_EQUAL(rig_word(&rig, 4000), 06715151515151515);
    CHECK_TEXT(unit_messages(), "");
    rig_free(&rig);
}

TEST(a_setloc_for_the_literals_may_follow_begin) {
    Rig rig;
    terse_deck(&rig, "h400", NULL,
               "|PROGRAM|P\n|SEGMENT|P|S\n|NOP\nGO|ADD|F)-7\nGO-1|BEGIN|1|GO|-1\n|SETLOC|2000");
    CHECK_EQUAL(rig_word(&rig, 2000), 7);
    CHECK_EQUAL(rig_word(&rig, 16), 00001045577770454);
    rig_free(&rig);
}

TEST(segments_go_in_order_of_name_and_share_a_common_ones_tags) {
    Rig rig;
    terse_deck(&rig, "h400", NULL,
               "|PROGRAM|P\n"
               "|SEGMENT|P|C\nGO|TSN|16|1|SAVE+1\n|HLT\nGO|BEGIN|4|5|6\n"
               "|SEGMENT|P|B\nGO|TSN|16|1|SAVE\n|L,RDSEGX|C\nGO|BEGIN|1|2|3\n"
               "|SEGMENT,2|P|A\nTOP|L,RDSEG|B\nSAVE|RESV|2\nTOP|BEGIN");
    CHECK_EQUAL(rig_run(&rig, 9), STOP_HALT);
    CHECK_EQUAL(rig_word(&rig, 301), 00001000200030000 + 304);
    CHECK_EQUAL(rig_word(&rig, 302), 00001000200030000 + 304);
    rig_free(&rig);
}

TEST(cards_are_sorted_and_identified_on_request) {
    Rig rig;
    terse_deck(&rig, "h400", NULL,
               "00101         PROGRAM   P                     S I                        OURS\n"
               "00102         SEGMENT   P          S                                     OURS\n"
               "00104         CON       F#-3                                             OURS\n"
               "00103500      CON       F#-2                                             OURS\n"
               "00103700      CON       F#-9                                             THEIRS\n"
               "00103         CON       F#-1                                             OURS\n"
               "00105   300   BEGIN                                                      OURS\n");
    for (uint32_t i = 0; i < 3; i++) {
        CHECK_EQUAL(rig_word(&rig, TERSE_ORIGIN + i), i + 1);
    }
    CHECK_CONTAINS(unit_messages(), "deck:5: warning: column 74: the identification");
    rig_free(&rig);
}

static void check_message(const char *deck, bool is_body, const char *message) {
    size_t before = strlen(unit_messages());
    Rig rig;
    if (is_body) {
        terse_program(&rig, "h400", NULL, deck, "");
    } else {
        terse_deck(&rig, "h400", NULL, deck);
    }
    CHECK_CONTAINS(unit_messages() + before, message);
    CHECK_EQUAL(rig.machine == NULL, strstr(message, "error:") != NULL);
    rig_free(&rig);
}

TEST(faults_of_statements_name_card_and_column) {
    static const char *const CASES[][2] = {
        {"|ADE", "3: error: column 15: unknown command code ADE"},
        {"X||1", "3: error: column 15: there is no command code"},
        {"|ADD|1|2|NONE", "3: error: column 47: undefined tag NONE"},
        {"TOTAL|ADD|1|5+TOTL", "3: error: column 38: undefined tag TOTL; is it TOTAL?"},
        {"X|NOP\nX|NOP", "4: error: column 9: X is already defined, on card 3"},
        {"X+1|NOP", "3: error: column 9: X+1 cannot be a tag"},
        {"*|NOP", "3: error: column 9: * cannot be a tag"},
        {"4096|NOP", "3: error: column 9: location 4096 is outside"},
        {"|ADD|4096", "3: error: column 25: address 4096 is above 4095"},
        {"|ADD|TOOLONG", "3: error: column 25: TOOLONG is neither"},
        {"|ADD|1+", "3: error: column 27: a number or tag must follow"},
        {"|ADD|1,4", "3: error: column 27: the index register is 1, 2 or 3"},
        {"|ADD|1,1,1", "3: error: column 27: too many commas"},
        {"|ADD|1|2|H)+1", "3: error: column 47: a literal cannot be a result"},
        {"|SCH|||F)1", "3: error: column 47: a literal cannot be the target"},
        {"|TSN|1|F)1|2", "3: error: column 36: a literal cannot be a parameter"},
        {"|ADD|H)1,1", "3: error: column 25: a literal cannot be indexed"},
        {"|EPA|1|1,1,1|1", "3: error: column 40: the B field of EPA cannot be indexed"},
        {"|SCO|1|15|1", "3: error: column 36: the breakpoint switches"},
        {"|SCO|1|1,1|1", "3: warning: column 38: SCO will not index"},
        {"|PRS||2", "3: error: column 36: spacing is written"},
        {"|PRS||,64", "3: warning: column 37: a spacing of 64 does not fit, and becomes 0"},
        {"|TAC|1|X", "3: error: column 36: only M"},
        {"|ECD|1|1,5|1", "3: warning: column 36: a first position of 1 is outside 2 to 12"},
        {"|ECA|1|1,5|81", "3: warning: column 47: a position of 81 is outside 1 to 80"},
        {"|SRP|1|12|1", "3: warning: column 36: a count of 12 is outside 0 to 11"},
        {"|RDT|1|8", "3: warning: column 36: a tape of 8 does not fit"},
        {"|RDT|1|1|2", "3: warning: column 47: the C field of RDT must be blank"},
        {"|SUP|@+1", "3: warning: column 25: SUP should name its own address"},
        {"|FPA|1|2|3", "3: error: column 15: FPA needs an H-1400"},
        {"|CON|X#1", "3: error: column 25: a constant begins with"},
        {"|CON|O#128", "3: warning: column 29: an octal constant ends"},
        {"|CON|O#+400000000000000", "3: warning: column 27: the first digit does not fit"},
        {"|CON|F#17592186044416", "3: error: column 27: the number does not fit"},
        {"|CON|F#1B4", "3: error: column 29: the B position is from 5 to 48"},
        {"|CON|A#A\u00D8", "3: error: column 28: the H-400 has no such character"},
        {"|CON|A$#OPEN", "3: warning: column 26: the terminator never comes"},
        {"|F#4096", "3: error: column 17: a twelve-bit term is at most 4095"},
        {"|O#0|T#1,1", "3: error: column 27: a T# term cannot be indexed"},
        {"|O#0|5", "3: error: column 25: each part of a mixed constant"},
        {"|SETLOC|X\nX|NOP", "3: error: column 25: X must be defined before"},
        {"|SETLOC|@+1", "3: error: column 25: @ cannot be used"},
        {"|EQUALS|1", "3: error: column 9: EQUALS has no tag"},
        {"X|EQUALS|1+1+1+1+1+1+1", "3: error: column 25: more than 6 terms"},
        {"|RESV", "3: error: column 25: the A field is blank"},
        {"|RESV|3797", "3: error: column 15: the program runs past the last location"},
        {"|RESV|3795\n|ADD|1|F)1", "4: error: column 36: memory has no room for this literal"},
        {"|REP|0\n|NOP", "3: error: column 25: REP takes a number"},
        {"|REP|2\n|RESV|1", "3: error: column 15: an instruction or constant must follow REP"},
        {"|NOP\n300|NOP", "4: warning: column 9: this replaces a word"},
        {"|CONT|1", "3: error: column 15: CONT must follow a library call"},
        {"|L,RDSEG|NONE", "3: warning: column 25: this deck has no segment NONE"},
        {"P|A TITLE", "3: warning: column 9: taken for a remark"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        check_message(CASES[i][0], true, CASES[i][1]);
    }
}

TEST(faults_of_decks_name_card_and_column) {
    static const char *const CASES[][2] = {
        {"|PROGRAM|P\n|SEGMENT|P|S\n|NOP", "3: error: the deck ends without a BEGIN card"},
        {"|PROGRAM|P\n|SEGMENT|P|S\n|BEGIN", "3: error: column 9: BEGIN needs the starting"},
        {"|PROGRAM|P\n|SEGMENT|P|S\n1|BEGIN|1,1", "3: error: column 25: the fields of BEGIN"},
        {"OLD|PROGRAM|P\n|SEGMENT|P|S\n1|BEGIN", "1: error: column 9: the action is NEW"},
        {"|PROGRAM|TOOLONG\n|SEGMENT|P|S\n1|BEGIN", "1: error: column 25: a program's name"},
        {"|PROGRAM|P\n|SEGMENT,0|P|S\n1|BEGIN",
         "2: error: column 15: a segment is common to 1 to 99"},
        {"|PROGRAM|P\n|SEGMENT|Q|S\n1|BEGIN", "2: warning: column 25: the program is P"},
        {"|PROGRAM|P\n|SEGMENT|P|S\n|MPY\n1|BEGIN", "3: warning: column 15: MPY needs an S"},
        {"|PROGRAM|P\n|SEGMENT|P|S\n1|BEGIN\n|SEGMENT|P|S\n1|BEGIN",
         "4: error: column 36: there is already a segment S"},
        {"|PROGRAM|P\n|SEGMENT|P|A\nX|BEGIN\n|SEGMENT|P|B\nX|NOP\nX|BEGIN",
         "3: error: column 9: undefined tag X"},
        {"|PROGRAM|P\n|SEGMENT|P|S\n1|BEGIN\n|PROGRAM|P\n|SEGMENT|P|S\n1|BEGIN",
         "4: error: column 25: the deck already has a program P"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        check_message(CASES[i][0], false, CASES[i][1]);
    }
}

TEST(the_listing_shows_line_address_word_and_card) {
    Rig rig;
    terse_program(&rig, "h400", NULL, "GO|ADD|H)+1|GO,2|NONE", "");
    const char *listing = rig_text(rig.listing);
    CHECK_CONTAINS(listing, "      3  00454     300  3210 0455 0454 0000          GO    ADD ");
    CHECK_CONTAINS(listing, "undefined tag NONE");
    CHECK_CONTAINS(listing, "00455     301  7400 0000 0000 0001  LITERAL");
    CHECK_CONTAINS(listing, "GO     00454     300");
    rig_free(&rig);
}

TEST(any_word_that_is_spelled_exactly_assembles_to_itself) {
    enum { WORDS = 3000 };
    uint64_t seed = 1962;
    Word words[WORDS];
    unsigned instructions = 0;
    Output *body = output_to_memory(unit_diag());
    for (size_t i = 0; i < WORDS; i++) {
        words[i] = unit_random(&seed) & WORD_MASK;
        words[i] &= i % 3 ? unit_random(&seed) | (Word)077 << 42 : WORD_MASK;
        H400Notation notation = h400_instruction_notation(words[i], NULL);
        instructions += notation.exact && strcmp(notation.command, "CON") != 0;
        notation = notation.exact && i % 5 ? notation : h400_constant_notation(words[i]);
        output_printf(body, "|%s|%s|%s|%s\n", notation.command, notation.fields[H400_A],
                      notation.fields[H400_B], notation.fields[H400_C]);
    }
    Rig rig;
    terse_program(&rig, "h1400", NULL, rig_text(body), "");
    for (uint32_t i = 0; i < WORDS; i++) {
        CHECK_EQUAL(rig_word(&rig, TERSE_ORIGIN + i), words[i]);
    }
    CHECK(instructions > WORDS / 2);
    rig_free(&rig);
    output_close(body);
}
