// A 1401 program on its way to the Series 200. Bridge and Easytran each describe one as storage and
// items. From there the road is the same: plan.c chooses a treatment for each instruction, and
// writer.c makes the Easycoder.
//
// The converted program keeps the 1401's storage whole, instructions included, so that every
// address that it computes still means what it meant. The translated instructions lie apart.
#ifndef EMU_LIBERATOR_CONVERSION_H
#define EMU_LIBERATOR_CONVERSION_H

#include "emu/liberator/ibm1401.h"
#include "emu/machine/machine.h"

enum { LIBERATOR_MAX_OVERLAYS = 40 };

typedef uint64_t OverlaySet; // a bit for each

typedef enum {
    ITEM_REMARK,
    ITEM_NAME, // a label and nothing more
    ITEM_AREA, // loads only what `marks` has
    ITEM_CONSTANT,
    ITEM_INSTRUCTION,
} ItemKind;

typedef enum { DIRECT, TRAPPED, INTERPRETED, TREATMENTS } Treatment;

typedef enum {
    FLAG_CHANGED,
    FLAG_IRREGULAR,
    FLAG_COMPUTED,
    FLAG_RENAMED,
    FLAG_INVALID,
    FLAG_CARRIAGE,
    FLAG_STACKER,
    FLAG_REFUSED,
    FLAGS,
} Flag;

// What an instruction may take from the one before it.
enum { REGISTER_A = 1, REGISTER_B = 2, REGISTER_D = 4 };

typedef struct Item Item;

// What one card of source stands for; or one instruction or field of an object deck.
struct Item {
    ItemKind kind;
    SourceCard *card;
    const char *label, *remark; // or NULL
    unsigned overlay;
    unsigned place, length;
    const uint8_t *marks; // of an area: its word marks, and any record and group marks
    unsigned named;       // the position that the label names
    const Item *bases[2]; // whose labels A and B were written with; or NULL
    bool is_literal;      // so its label is not the programmer's
    bool is_in_procedure; // a remark, whose text is its whole card, comes before an instruction
    bool is_entry;        // a computed branch or the interpreter may come to it

    // Filled by plan.c, for an instruction.
    IbmInstruction instruction;
    OverlaySet life; // the overlays in which it stands whole
    Treatment treatment;
    unsigned flags;      // a bit for each Flag
    unsigned needs;      // registers
    Item *next, *target; // if they are sure to be there whenever this is

    // Filled by writer.c.
    const char *tag;      // of its translation, or of its data
    const char *text_tag; // of an instruction's 1401 characters
    size_t first_line, lines;
};

// Storage as it is when the whole program, or one overlay, has been loaded.
typedef struct {
    uint8_t storage[IBM_STORAGE];
    unsigned start;
    SourceCard *card;
    Item *instruction_at[IBM_STORAGE]; // that covers each position; filled by plan.c
} Overlay;

typedef struct {
    Assembly *assembly;
    bool is_bridge;
    bool switch_a;
    const char *name; // for PROG
    LIST(Item *) items;
    LIST(Overlay *) overlays;

    // As an object deck's loader left them.
    int a_register, b_register;
    char d_register;
    uint8_t comparison; // 1 low, 2 equal, 4 high, or 0
    bool overflow;

    // Filled by plan.c: the overlays in which the translation relies on a position's character,
    // and on its word mark or the lack of one.
    OverlaySet fixed_text[IBM_STORAGE], fixed_mark[IBM_STORAGE];

    StringList lines; // the Easycoder, for the listing
} Conversion;

Conversion *conversion_new(Assembly *assembly);
Overlay *conversion_add_overlay(Conversion *conversion); // a copy of the last
Item *conversion_add_item(Conversion *conversion, Item item);

// Plans, writes and lists the program if it has an overlay, and frees the conversion.
void conversion_finish(Conversion *conversion);

void conversion_plan(Conversion *conversion);
void conversion_write(Conversion *conversion);
void conversion_list(Conversion *conversion);

// The registers that the instruction after this one, or the one that it branches to, may use.
unsigned item_needs_next(const Item *item);
unsigned item_needs_at_target(const Item *item);

typedef struct {
    char letter;
    const char *title, *advice;
    bool warns; // the converted program may differ from the original
} FlagMeaning;

extern const FlagMeaning FLAG_MEANINGS[FLAGS];

// For the rows of the table of languages.
extern const MachineSetting LIBERATOR_SETTINGS[];
void liberator_explain_stop(Machine *machine);
bool liberator_interprets(const Machine *machine, uint32_t *address, Instruction *instruction);

#endif
