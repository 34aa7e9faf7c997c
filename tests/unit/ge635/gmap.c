// Each pseudo-operation by the words that it makes, and each kind of fault by its card and column.
#include "tests/unit/ge635/cards.h"

// Words in octal without leading zeros, each run after its address and a colon.
static void check_loaded(Rig *rig, const char *expected) {
    Output *text = output_to_memory(unit_diag());
    uint32_t next = UINT32_MAX;
    for (size_t i = 0; i < rig->object.segments.count; i++) {
        const Segment *segment = rig->object.segments.items[i];
        for (size_t j = 0; j < segment->words.count; j++) {
            const ObjectWord *word = &segment->words.items[j];
            output_string(text, next == UINT32_MAX ? "" : " ");
            if (word->address != next) {
                output_printf(text, "%o: ", word->address);
            }
            output_printf(text, "%llo", (unsigned long long)word->value);
            next = word->address + 1;
        }
    }
    CHECK_TEXT(output_contents(text, NULL), expected);
    CHECK_TEXT(unit_messages(), "");
    output_close(text);
    rig_free(rig);
}

static void absolute(const char *brief, const char *expected) {
    Rig rig;
    load_absolute(&rig, NULL, brief);
    check_loaded(&rig, expected);
}

static void relocatable(const char *brief, const char *expected) {
    Rig rig;
    load_cards(&rig, "unresolved", brief);
    check_loaded(&rig, expected);
}

static void refused(const char *brief, const char *message, char flag) {
    Rig rig;
    size_t earlier = strlen(unit_messages());
    load_cards(&rig, NULL, brief);
    CHECK(!rig.machine);
    CHECK_CONTAINS(unit_messages() + earlier, message);
    CHECK_CONTAINS(rig_text(rig.listing), ((char[]){'\n', flag, ' ', '\0'}));
    rig_free(&rig);
}

TEST(tags_and_special_words) {
    absolute("I:EQU 3|LDA 1,I|LDA 1,I+0*|LDA 1,*I+1|LDA ,N*|LDA **,*N|STCA 1,77",
             "100: 1235051 1235033 1235074 235020 235060 1751077");
    absolute("TALLY 1,2,3|TALLYB 1,2,3|TALLYD 1,4096,63|TALLYC 1,-1,*QU",
             "100: 1000203 1000243 1000077 1777762");
    absolute("INHIB ON|NOP|INHIB SAVE,OFF|NOP|INHIB RESTORE|NOP|INHIB|NOP",
             "100: 11200 11000 11200 11000");
    absolute("RPT 1,2,TZE,TOV|RPL 0,104|RPDX ,3|RPTX ,1|RPLX|RPDB 2,1",
             "100: 2301520202 304500200 11000 560203 520201 500200 11000 4600560201");
    absolute("BSR ,1,2|FSR 9|WFM 23|WCD 1|IONTP 1,2|TDCW 1",
             "100: 460102020001 440000020011 150000102300 120100040014 1030002 1020000");
}

TEST(decimal_items_are_exact_and_chopped) {
    absolute("DEC .1,-.5,1E38,34359738367,-34359738368|DEC 1B35,-1B0,3B36,1B17E1",
             "100: 772631463146 777000000000 376454732312 377777777777 400000000000 1 "
             "400000000000 1 12000000");
    absolute("DEC 1|X:DEC -1D0B71,2,1D0|ZERO X",
             "100: 1 11000 777777777777 777777777777 2 11000 2400000000 0 102000000");
}

TEST(expressions_of_both_kinds) {
    absolute("ZERO -7/2,***|ZERO **2,2*-3|A:BOOL 17-5+100|B:BOOL /A*777/1|ZERO A,B",
             "100: 777775010000 202777772 112000664");
    absolute("VFD 30/0,H12/AB,O30//0", "100: 21 227777777777");
}

TEST(literals_share_words_and_pairs_are_even) {
    absolute("LDA =1|LDA =O1|DFLD =1D0|LIT|LDA =1|LDA =2HA ,DU|LDA =V18/*,18/5,DL",
             "100: 106235000 106235000 104433000 11000 2400000000 0 1 112235000 212020235003 "
             "5235007 1");
    absolute("XEC =MLDA L,1|L:LDA =7HA, B CD,2",
             "100: 104716000 102235012 217320222023 242020202020 101235011");
}

TEST(counters_are_chained_in_order_of_appearance) {
    absolute("OCT 1|USE A|X:OCT 2|USE B|>      EOCT     3|USE PREVIOUS|OCT 4|USE|ZERO X",
             "100: 1 102: 2 104: 3 103: 4 101: 102000000");
    absolute("X:OCT 1|BEGIN C,X+8|USE C|LDA =5|USE D|OCT 2", "100: 1 110: 111235000 101: 2 111: 5");
    absolute("LOC 512|X:TRA X|ORG 80|Y:BFS 2|ZERO Y", "100: 1000710000 122: 122000000");
    absolute("NOP|X:EIGHT|Y:ODD|Z:EVEN|ZERO Y,Z",
             "100: 11000 110710000 110: 11000 11000 111000112");
}

TEST(headings_keep_symbols_apart) {
    absolute("A:EQU 1|HEAD X,Y|A:EQU 2|SIXSIX:EQU 3|HEAD Z|A:EQU 4|ZERO A,$A|ZERO X$A,Y0000A|"
             "HEAD|ZERO A,SIXSIX",
             "100: 4000001 2000002 1000003");
}

TEST(symbols_may_wait_or_change) {
    absolute("A:FEQU B|ZERO A|B:NULL|S:SET 1|ZERO S|S:SET S+1|ZERO S|M:MAX B,*,3|ZERO M",
             "100: 101000000 1000000 2000000 103000000");
}

TEST(operations_can_be_defined) {
    absolute(
        "GET:OPD O12/2350,6/,O2/2,6/,O3/4,5/,O2/3|GET 6,5*|PUT:OPD 18/,O2/3,O6/15,10/0|PUT 1,2|"
        "ALSO:OPSYN GET|ALSO 1|NONOP:OPSYN ARG|WHAT 2",
        "100: 6235035 150102000000 1235000 2000000");
}

TEST(conditionals_compare_numbers_and_strings) {
    absolute("IFL -1,0|OCT 1|IFE LATER,0|OCT 2|IFG 'B',A|OCT 3|IFL '9','A'|OCT 4|INE 'A B','A B',2|"
             "OCT 5|OCT 6|IFE *,68|OCT 7|LATER:NULL",
             "100: 1 2 3 4 7");
}

TEST(macro_arguments_of_every_form) {
    absolute("M:MACRO|#1:ZERO #1,#2|ENDM M|ORGCSM 7|M #,1|M X,|ZERO .007.",
             "100: 100000001 101000000 100000000");
    absolute("M:MACRO|IDRP #1|OCT #1|IDRP|OCT 7|ENDM|M [1,   2,|ETC 3]|M ,|M ((4,5),6)",
             "100: 1 2 3 7 7 4 5 6 7");
    absolute("M:MACRO|VFD 6/#1,|ETC 30/#2|ENDM|CRSM OFF|M 1|M (2),|ETC 3",
             "100: 10000000000 20000000003");
    absolute("LDA:MACRO|OCT 1|ENDM|LDA 0|DELM LDA|LDA 0", "100: 1 235000");
    absolute("M:MACRO|DUP 1,#1|OCT #1|ENDM|DUP 2,2|X:M 2|OCT 0|DUP 1,0|ZERO X",
             "100: 2 2 0 2 2 0 100000000");
}

TEST(relocatable_linkage_goes_through_the_error_linkage) {
    relocatable("S:SAVE 3|CALL S,2(=1)S'9'|RETURN S,1|END",
                "100: 103710000 223003 117630000 117754000 117741000 101743000 "
                "100701012 113710000 117000011 121000000 100710000 "
                "117221020 1161003 117741000 101710000 0 622020202020 1");
    relocatable("ERLK|SYMDEF -B,A|A:ZERO .E.L..|B:ZERO B-A,2*B-A|END",
                "100: 0 222020202020 100000000 1000104");
}

TEST(subprograms_share_common_and_symbols) {
    relocatable("SYMREF B|ZERO B-1,C+1|BLOCK K|BSS 1|C:OCT 5|END|"
                "SYMDEF B|>B     8ZERO    U,V|BLOCK|U:BSS 9|BLOCK K|V:BSS 12|END",
                "100: 107000122 121: 5 101: 0 202020202020 110: 140000120 0 222020202020");
}

TEST(faults_name_their_card_column_and_flag) {
    refused("TOTAL:NOP|LDA 1+TOTEL|END",
            "deck:2: error: column 18: undefined tag TOTEL; is it TOTAL?", 'U');
    refused("BSS N|N:EQU 1|END", "deck:1: error: column 16: N must be defined before this card",
            'U');
    refused("A:NOP|A:NOP|END", "deck:2: error: column 1: A is already defined, on card 1", 'M');
    refused("A:EQU 1|A:SET 2|END", "deck:2: error: column 1: A is already defined", 'M');
    refused("LDA 1)|END", "deck:1: error: column 17: ) is not expected", 'A');
    refused("VFD 6/1,|ETC 6/2+|END", "deck:2: error: column 20: the expression is not finished",
            'A');
    refused("TALLY 0,0,6|END", "column 20: the character position is 6, not 0 to 5", 'A');
    refused("RETURN X|X:NOP|END", "RETURN needs the symbol of a SAVE", 'A');
    refused("BLOCK|OCT 1|END", "deck:2: error: blank common can only be reserved", 'A');
    refused("X:NOP|END X", "deck:2: error: column 16: a relocatable subprogram is entered", 'A');
    refused("STA 0,DU|END", "column 18: STA cannot have the tag DU", 'X');
    refused("LDA 0,8|END", "column 18: an index register is 0 to 7", 'X');
    refused("LDA 0,ID*|END", "ID* is no modification", 'X');
    refused("A:LDA A+A|END", "neither absolute nor relocatable", 'R');
    refused("SYMREF A|B:EQU A|END", "deck:2: error: column 16: a symbol cannot be equated", 'R');
    refused(">      XNOP|END", "deck:1: error: column 7: only E, O or 8", 'E');
    refused("OCT 1,8|END", "column 18: up to twelve octal digits", 'C');
    refused("DEC 34359738368|END", "does not fit", 'C');
    refused("DEC 2E38|END", "outside the range of floating point", 'C');
    refused("BCI 1,Aé|END", "column 19: this character has no punch", 'C');
    refused("123:NOP|END", "column 1: 123 is no symbol", 'L');
    refused("LDZ 1|END", "deck:1: error: column 8: LDZ is no operation", 'O');
    refused("ABS|SYMDEF A|END", "SYMDEF has no place in an absolute assembly", 'O');
    refused("M:MACRO|NOP|END", "deck:1: error: the macro M has no ENDM", 'O');
    refused("M:MACRO|LDA #1|ENDM|M X|END",
            "deck:4: error: undefined tag X, in the generated `LDA X`", 'U');
    refused("DUP 11,2|NOP|END", "the count of cards is 11, not 0 to 10", 'A');
}

TEST(runaway_expansion_meets_a_limit) {
    refused("M:MACRO|M|ENDM|M|END", "deck:4: error: macros are nested more than 63 deep", 'T');
    refused("DUP 5,250000|NULL|NULL|NULL|NULL|NULL|END", "more than 1000000 cards", 'T');
    refused("DUP 1,250000|OCT ,,,,|END", "more than 1000000 words", 'T');
    refused("M:MACRO|#1:NULL|ENDM|DUP 1,1000|M|END", "created symbols have passed .999.", 'T');
    refused("DUP 1,64|LIT|END", "at most 63 LIT cards", 'T');
}

TEST(the_listing_has_the_manuals_fields_and_table) {
    Rig rig;
    load_cards(&rig, NULL, "BETA:ZERO BETA,BETA|LIST OFF|NOP|LIST ON|LDA 6,5*|END");
    const char *listing = rig_text(rig.listing);
    CHECK_CONTAINS(listing, "\n       000000 000000 000000  011  00001 BETA   ZERO    BETA,BETA\n");
    CHECK_CONTAINS(listing, "\n       000002 000006 2350 35 000  00005        LDA     6,5*\n");
    CHECK_CONTAINS(listing, "* CARDS 3 TO 3 ARE NOT LISTED");
    CHECK_CONTAINS(listing, "\n000000      BETA     00001,00001,00001\n");
    rig_free(&rig);
}
