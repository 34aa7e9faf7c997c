// The EASY II assembler. EASY II manual, Sections II, III, V and VI.
//
// A deck is taken a program at a time. deck.c reads the program's cards and divides them into
// segments; the library inserts the routines that they call; then assembler.c makes two passes
// over each segment, one to place its words and one to encode them.
#ifndef EMU_H400_EASY_EASY_H
#define EMU_H400_EASY_EASY_H

#include "emu/asm/assembly.h"
#include "emu/asm/literals.h"
#include "emu/h400/isa/segment.h"

// The family's hooks.
unsigned easy_recognise(Source *source);
void easy_assemble(Assembly *assembly);
bool easy_recognise_listing(const char *line);
const char *easy_listed_card(char *line, unsigned *state);

// The card.

enum {
    EASY_NUMBER_WIDTH = 8,
    EASY_LOCATION = 9,
    EASY_COMMAND = 15,
    EASY_A = 25,
    EASY_FIELD_WIDTH = 11,
    EASY_B = EASY_A + EASY_FIELD_WIDTH,
    EASY_C = EASY_B + EASY_FIELD_WIDTH,
    EASY_REMARKS = EASY_C + EASY_FIELD_WIDTH,
    EASY_IDENTIFICATION = 74,

    // The options of a PROGRAM or SEGMENT card.
    EASY_SORT_OPTION = 47,
    EASY_IDENTIFY_OPTION = 49,
    EASY_PUNCH_OPTION = 50,
    EASY_MEMORY_OPTION = 58,
    EASY_MULTIPLY_OPTION = 59,

    EASY_ORIGIN = 300, // the first word that neither the hardware nor Monitor uses
    EASY_MAX_COMMON = 99,
    EASY_MAX_REPEAT = 4096,
    EASY_MAX_TERMS = 6,
    EASY_MAX_CONSTANT_WORDS = 4,
};

typedef enum {
    EASY_REMARK, // or a blank card
    EASY_PROGRAM,
    EASY_SEGMENT,
    EASY_SETLOC,
    EASY_EQUALS,
    EASY_RESV,
    EASY_REP,
    EASY_BEGIN,
    EASY_CONSTANT,
    EASY_MIXED_CONSTANT,
    EASY_INSTRUCTION, // EXIT and L,RDSEG too
    EASY_LIBRARY_CALL,
    EASY_CONT,
    EASY_UNKNOWN,
} EasyKind;

// Some columns of a card, without their blanks.
typedef struct {
    char text[EASY_REMARKS - EASY_A + 1];
    unsigned column; // of the first character
} EasyField;

EasyField easy_field(const SourceCard *card, unsigned first, unsigned last);
EasyField easy_location_field(const SourceCard *card);
EasyField easy_command_field(const SourceCard *card);
EasyKind easy_kind(const SourceCard *card);

static inline unsigned easy_field_column(H400Field field) {
    return EASY_A + EASY_FIELD_WIDTH * field;
}

static inline EasyField easy_address_field(const SourceCard *card, H400Field field) {
    return easy_field(card, easy_field_column(field), easy_field_column(field + 1) - 1);
}

// `director` may be NULL.
static inline bool easy_has_option(const SourceCard *director, unsigned column, char letter) {
    return director && director->columns[column - 1] == letter;
}

// The keypunch's #, @ and % make holes that the printer spells =, : and (. Either spelling serves.
static inline bool easy_is_number_sign(char character) {
    return character == '#' || character == '=';
}

static inline bool easy_is_here_sign(char character) {
    return character == '@' || character == ':';
}

static inline bool easy_is_pool_sign(char character) {
    return character == '%' || character == '(';
}

// Up to six characters, not all digits, and none that means something in an address.
bool easy_is_tag(const char *text);

// Programs.

typedef struct {
    SourceCard *card;
    EasyKind kind;  // EASY_REMARK also for a card that is listed but not assembled
    bool generated; // by the library

    // From the first pass.
    uint32_t address; // of its first word; or the value to list
    unsigned copies;  // 0 if it makes no words
} EasyStatement;

typedef LIST(EasyStatement) EasyStatements;

// How much of the storage pool is addressed.
typedef struct {
    bool used;
    bool from_zero; // % itself, and not only %+1 onward
    unsigned highest;
} EasyPool;

typedef struct {
    char name[H400_NAME_LENGTH + 1];
    SourceCard *director; // NULL if there is no SEGMENT card
    unsigned common_to;   // this many of the segments that follow
    EasyStatements statements;

    // The assembler's.
    SymbolTable tags;
    EasyPool pool;
    uint32_t end; // the address after its literals
} EasySegment;

typedef struct {
    char name[H400_NAME_LENGTH + 1];
    SourceCard *director; // NULL if there is no PROGRAM card
    unsigned modules;
    bool may_multiply;
    EasyStatements heading;     // cards that belong to no segment
    LIST(EasySegment) segments; // in order of name
} EasyProgram;

// Reads a program's cards, checked and sorted as its directors ask. Returns whether another program
// follows.
bool easy_read_program(Assembly *assembly, EasyProgram *program);
bool easy_has_segment(const EasyProgram *program, const char *name);
void easy_free_program(EasyProgram *program);

// Assembling one segment.

typedef struct {
    Assembly *assembly;
    EasyProgram *program;
    EasySegment *segment;
    Segment *output;
    unsigned bank_words;
    uint32_t *occupant; // for each address, the last segment of the deck to use it, from 1

    SourceCard *card; // being assembled
    uint32_t here;    // with its bank
    bool placing;     // the first pass, in which tags must already be defined

    LiteralPool literals;
    uint32_t first_literal;
    unsigned literal_room; // from there to the end of the bank
} EasyAssembler;

#define easy_error(easy, ...) asm_error((easy)->assembly, (easy)->card, __VA_ARGS__)
#define easy_warning(easy, ...) asm_warning((easy)->assembly, (easy)->card, __VA_ARGS__)

// In the segment, or one that is common to it. A tag's `kind` is its bank.
Symbol *easy_find_tag(const EasyAssembler *easy, const char *name);

// Notes that the program needs an H-1400; an error if another model was asked for.
void easy_need_1400(EasyAssembler *easy, unsigned column, const char *what);

typedef struct {
    bool valid;    // if not, the error has been reported and the rest is zero
    int64_t value; // not yet reduced modulo 4096
    unsigned bank; // of its first tag
} EasyValue;

// Numbers, tags, @, * and %, added and subtracted. Nothing at all is zero.
EasyValue easy_evaluate(EasyAssembler *easy, const char *text, unsigned column);

// The same, in twelve bits. A plain number must fit them.
unsigned easy_address(EasyAssembler *easy, const char *text, unsigned column);

// Widens `pool` to take in whatever the statement addresses there.
void easy_note_pool_use(const EasyStatement *statement, EasyPool *pool);

// A CON card. Returns the number of words.
unsigned easy_constant(EasyAssembler *easy, Word words[EASY_MAX_CONSTANT_WORDS]);
Word easy_mixed_constant(EasyAssembler *easy);

// Whether the text begins like A#, H#, O#, F# or T#; and the twelve bits of such a term.
bool easy_is_term(const char *text);
unsigned easy_term(EasyAssembler *easy, unsigned first, unsigned last);

// Whether the text begins like A), H), O) or F); and the address that such a literal is given.
bool easy_is_literal(const char *text);
unsigned easy_literal(EasyAssembler *easy, unsigned first, unsigned last);

Word easy_instruction(EasyAssembler *easy);

// The listing. `word` may be NULL.
void easy_list_heading(Assembly *assembly, const EasyProgram *program, const EasySegment *segment);
void easy_list_statement(Assembly *assembly, const EasyStatement *statement, const Word *word);
void easy_list_word(Assembly *assembly, uint32_t address, Word word, const char *remark);
void easy_list_tags(Assembly *assembly, EasySegment *segment);

#endif
