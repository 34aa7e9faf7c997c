// The translated instructions.
#include <ctype.h>

#include "emu/liberator/writer.h"

// A trap's operation code is its routine's number. Where the Series 200 has a like instruction, its
// code is the number, and the card reads as that instruction. Otherwise Bridge uses a code that the
// machine lacks, and Easytran calls the routine by name.
typedef struct {
    const char *codes; // of the 1401 instructions that it does
    const char *mnemonic;
    const char *call, *body;
    unsigned number;
} Routine;

enum { JUMP, TEST, TAPE, TAPE_CONTROL, READ, PUNCH, PRINT, HOLD, MARKS, FORMS };

static const Routine ROUTINES[] = {
    [JUMP] = {"", NULL, "jump", "taken", 001},
    [TEST] = {"", NULL, "test", "test1", 002},
    [TAPE] = {"", NULL, "tape", "tape1", 003},
    [TAPE_CONTROL] = {"", NULL, "tapec", "tapec1", 011},
    [READ] = {"", NULL, "read", "read1", 012},
    [PUNCH] = {"", NULL, "punch", "punch1", 047},
    [PRINT] = {"", NULL, "print", "print1", 050},
    [HOLD] = {"", NULL, "hold", "hold1", 051},
    [MARKS] = {"", NULL, "marks", "marks1", 052},
    [FORMS] = {"", NULL, "forms", "forms1", 053},
    {"/", NULL, "clear", "clear1", 061},
    {"Z", NULL, "suppr", "suppr1", 063},
    {"QH", NULL, "store", "store1", 070},
    {"M", "MCW", NULL, "move", 014},
    {"L", "LCA", NULL, "load", 015},
    {"DY", "SST", NULL, "part", 032},
    {"P", "EXM", NULL, "record", 010},
    {",", "SW", NULL, "setwm", 022},
    {")", "CW", NULL, "clrwm", 023},
    {"?", "ZA", NULL, "zadd", 016},
    {"!", "ZS", NULL, "zsub", 017},
    {"A", "A", NULL, "add", 036},
    {"S", "S", NULL, "subtr", 037},
    {"C", "C", NULL, "compar", 033},
    {"@", "M", NULL, "multip", 026},
    {"%", "D", NULL, "divide", 027},
    {"E", "MCE", NULL, "edit", 074},
    {"#", "BA", NULL, "modify", 034},
    {"B", "BCE", NULL, "ifchar", 055},
    {"V", "BCC", NULL, "ifzone", 054},
    {"W", "BBE", NULL, "ifbit", 056},
};

static const Routine *routine_for(const IbmInstruction *instruction) {
    const Routine *routine = ROUTINES;
    while (!ibm_code_is(instruction, routine->codes)) {
        routine++;
    }
    return routine;
}

void procedure_write_traps(Writer *writer) {
    write_heading(writer, "THE ROUTINES' NUMBERS");
    indent_tag(writer, runtime_tag(writer, "TRAPS"));
    for (size_t i = 0; i < COUNT_OF(ROUTINES); i++) {
        write_card(writer, "DSA", "%s,%u", ROUTINES[i].body, ROUTINES[i].number);
    }
    write_card(writer, "DSA", "0");
}

// Operands.

typedef struct {
    char text[32];
} Operand;

static Operand operand(const char *base, int offset, unsigned index) {
    Operand spelled;
    int size = snprintf(spelled.text, sizeof spelled.text, offset ? "%s%+d" : "%s", base, offset);
    if (index) {
        snprintf(spelled.text + size, sizeof spelled.text - (size_t)size, "+X%u", index);
    }
    return spelled;
}

static Item *instruction_at(const Writer *writer, const Item *from, int place) {
    return writer->conversion->overlays.items[from->overlay]->instruction_at[place];
}

// A place in the 1401's storage, by the tag that the source used, if that names data.
static Operand in_core(Writer *writer, const Item *item, unsigned which) {
    IbmAddress address = which ? item->instruction.b : item->instruction.a;
    const Item *base = item->bases[which];
    if (base && base->kind != ITEM_INSTRUCTION && base->tag) {
        return operand(base->tag, address.place - (int)base->named, address.index);
    }
    Item *text = address.index ? NULL : instruction_at(writer, item, address.place);
    if (!text) {
        return operand("core", address.place, address.index);
    }
    if (!text->text_tag) {
        text->text_tag = numbered_tag(writer, 'I', text->place);
    }
    return operand(text->text_tag, address.place - (int)text->place, 0);
}

static bool goes_straight(const Item *item) {
    return !(item->flags >> FLAG_COMPUTED & 1) &&
           !((item->target->needs | item_needs_next(item)) & REGISTER_A);
}

static Operand a_operand(Writer *writer, const Item *item) {
    const IbmInstruction *instruction = &item->instruction;
    if (ibm_may_branch(instruction) && goes_straight(item)) {
        return operand(item->target->tag, 0, 0);
    }
    return instruction->length == 1 ? operand("samea", 0, 0) : in_core(writer, item, 0);
}

static Operand b_operand(Writer *writer, const Item *item) {
    const IbmInstruction *instruction = &item->instruction;
    if (instruction->length >= 7) {
        return in_core(writer, item, 1);
    }
    if (instruction->code == 'Q') {
        return operand("samea", 0, 0);
    }
    return instruction->length == 1 || ibm_code_is(instruction, "MLH") ? operand("sameb", 0, 0)
                                                                       : in_core(writer, item, 0);
}

// A letter or digit stands for itself.
static Operand variant(char spelling) {
    Operand spelled;
    snprintf(spelled.text, sizeof spelled.text, isupper((unsigned char)spelling) ? ",%c" : ",%02o",
             isupper((unsigned char)spelling) ? (unsigned)spelling
                                              : ibm_converted((uint8_t)ibm_character(spelling)));
    return spelled;
}

static unsigned next_place(const Item *item) {
    return item->place + item->instruction.length;
}

// Instructions.

static void write_trap(Writer *writer, const Routine *routine, const char *a, const char *b,
                       const char *d) {
    char operation[8];
    snprintf(operation, sizeof operation, "%02o", routine->number);
    bool calls = routine->call && !writer->conversion->is_bridge;
    if (calls) {
        write_card(writer, "B", "%s", routine->call);
    }
    write_marked(writer, calls ? ' ' : 'L',
                 calls               ? "DSA"
                 : routine->mnemonic ? routine->mnemonic
                                     : operation,
                 "%s,%s,#3B%u%s", a, b, next_place(writer->item), d);
}

// For cards and printer, which need no operands and leave A alone.
static void write_transfer(Writer *writer, size_t routine) {
    if (writer->conversion->is_bridge) {
        write_trap(writer, &ROUTINES[routine], "samea", "sameb",
                   routine == FORMS ? variant(writer->item->instruction.d).text : "");
        return;
    }
    if (routine == FORMS) {
        write_card(writer, "MCW", "#1C%02o,dchar",
                   ibm_converted((uint8_t)ibm_character(writer->item->instruction.d)));
    }
    write_card(writer, "B", "%s", ROUTINES[routine].call);
}

static void write_branch(Writer *writer, const Item *item) {
    if (!goes_straight(item)) {
        write_trap(writer, &ROUTINES[JUMP], in_core(writer, item, 0).text, "0", "");
        return;
    }
    if (item->target->needs) {
        write_card(writer, "MCW", "+core+%u,breg", next_place(item));
    }
    write_card(writer, "B", "%s", item->target->tag);
}

static void write_halt(Writer *writer, const Item *item) {
    bool branches = ibm_always_branches(&item->instruction);
    bool restarts_there = branches && goes_straight(item) && !item->target->needs;
    write_card(writer, "H", "%s", restarts_there ? item->target->tag : "");
    if (branches && !restarts_there) {
        write_branch(writer, item);
    }
}

static void write_unit_record(Writer *writer, const Item *item) {
    const IbmInstruction *instruction = &item->instruction;
    if (instruction->code == 'F') {
        write_transfer(writer, FORMS);
    }
    if (ibm_code_is(instruction, "2367")) {
        write_transfer(writer, !ibm_has_d(instruction) ? PRINT
                               : instruction->d == 'S' ? HOLD
                                                       : MARKS);
    }
    if (ibm_code_is(instruction, "1357")) {
        write_transfer(writer, READ);
    }
    if (ibm_code_is(instruction, "4567")) {
        write_transfer(writer, PUNCH);
    }
    if (ibm_always_branches(instruction)) {
        write_branch(writer, item);
    } else if (instruction->code == 'K') {
        write_card(writer, "NOP", "%s", "");
    }
}

static void write_tape(Writer *writer, const Item *item) {
    const IbmInstruction *instruction = &item->instruction;
    bool controls = instruction->code == 'U';
    char drive[8];
    snprintf(drive, sizeof drive, "%d",
             instruction->device[1] - '0' + 8 * (instruction->device[0] == 'B') +
                 16 * (instruction->code == 'L'));
    write_trap(writer, &ROUTINES[controls ? TAPE_CONTROL : TAPE], drive,
               controls ? "0" : in_core(writer, item, 1).text, variant(instruction->d).text);
}

static void write_indicator_test(Writer *writer, const Item *item) {
    static const char COMPARISONS[] = "TS U/"; // by their bits in ORDER
    static const char *const SWITCHES[] = {"02", "04", "10", "21", "22", "24"};
    char d = item->instruction.d;
    const char *target = item->target->tag;
    if (d != ' ' && strchr(COMPARISONS, d)) {
        write_card(writer, "BBE", "%s,order,%02o", target,
                   (unsigned)(strchr(COMPARISONS, d) - COMPARISONS + 1));
    } else if (d >= 'B' && d <= 'G') {
        write_card(writer, "BCT", "%s,%s", target, SWITCHES[d - 'B']);
    } else if (d == 'L') {
        write_card(writer, "BBE", "%s,taperr,01", target);
    } else if (d == 'A' && writer->conversion->switch_a) {
        write_card(writer, "PCB", "%s,00,41,43", target);
    } else {
        write_card(writer, "NOP", "%s", "");
    }
}

// BCC's left digit tests the word mark, and its right digit the zone.
static void write_zone_test(Writer *writer, const Item *item, const char *a, const char *b) {
    uint8_t d = (uint8_t)ibm_character(item->instruction.d);
    unsigned zone = 4 + (ibm_converted(d) >> 4);
    if (d & 3) {
        write_card(writer, "BCC", "%s,%s,%02o", a, b, !(d & 2) ? 010 : d & 1 ? 070 + zone : zone);
    } else {
        write_card(writer, "NOP", "%s", "");
    }
}

static void write_data_operation(Writer *writer, const Item *item) {
    const IbmInstruction *instruction = &item->instruction;
    const Routine *routine = routine_for(instruction);
    Operand a = a_operand(writer, item);
    Operand b = b_operand(writer, item);
    Operand d = ibm_code_is(instruction, "BVW") ? variant(instruction->d)
                : instruction->code == 'D'      ? (Operand){",17"}
                : instruction->code == 'Y'      ? (Operand){",60"}
                                                : (Operand){""};
    if (item->treatment == TRAPPED) {
        write_trap(writer, routine, a.text, b.text, d.text);
    } else if (instruction->code == 'V') {
        write_zone_test(writer, item, a.text, b.text);
    } else if (instruction->code == '/') {
        int place = instruction->a.place;
        write_card(writer, "LCA", "%s,%s", operand("blanks", place % 100, 0).text, a.text);
        write_card(writer, "CW", "%s", operand("core", place - place % 100, 0).text);
    } else if (instruction->length == 4 && !*d.text) {
        write_card(writer, routine->mnemonic, "%s", a.text);
    } else {
        write_card(writer, routine->mnemonic, "%s,%s%s", a.text, b.text, d.text);
    }
}

static void write_obey(Writer *writer, const Item *text, unsigned place) {
    write_card(writer, "B", "obey");
    write_card(
        writer, "DSA", "%s",
        (text && text->text_tag ? operand(text->text_tag, 0, 0) : operand("core", (int)place, 0))
            .text);
}

static void write_translation(Writer *writer, const Item *item) {
    const IbmInstruction *instruction = &item->instruction;
    if (item->treatment == INTERPRETED) {
        write_obey(writer, item, item->place);
    } else if (instruction->device[0]) {
        write_tape(writer, item);
    } else if (ibm_code_is(instruction, "N89")) {
        write_card(writer, "NOP", "%s", "");
    } else if (instruction->code == '.') {
        write_halt(writer, item);
    } else if (ibm_code_is(instruction, "1234567FK")) {
        write_unit_record(writer, item);
    } else if (instruction->code != 'B' || instruction->length == 8) {
        write_data_operation(writer, item);
    } else if (instruction->length == 4) {
        write_branch(writer, item);
    } else if (item->treatment == DIRECT) {
        write_indicator_test(writer, item);
    } else {
        write_trap(writer, &ROUTINES[TEST], a_operand(writer, item).text, "0",
                   variant(instruction->d).text);
    }
}

static void write_flags(Writer *writer, const Item *item) {
    for (Flag flag = 0; flag < FLAGS && !writer->conversion->is_bridge; flag++) {
        if (flag != FLAG_COMPUTED && (item->flags >> flag & 1)) {
            bool shows_text = item->treatment == INTERPRETED && item->life;
            char *text =
                format_string("FLAG %c%s%s: %s", FLAG_MEANINGS[flag].letter, shows_text ? ", " : "",
                              shows_text ? ibm_describe(&item->instruction).text : "",
                              FLAG_MEANINGS[flag].advice);
            for (char *at = text; *at; at++) {
                *at = (char)toupper((unsigned char)*at);
            }
            write_remark(writer, text);
            free(text);
        }
    }
}

static bool runs_on(const Item *item) {
    return item->treatment != INTERPRETED && !ibm_always_branches(&item->instruction);
}

static Item *instruction_after(const Conversion *conversion, size_t index) {
    while (++index < conversion->items.count) {
        if (conversion->items.items[index]->kind == ITEM_INSTRUCTION) {
            return conversion->items.items[index];
        }
    }
    return NULL;
}

static void give_tag(Writer *writer, Item *item) {
    item->tag = item->tag ? item->tag : numbered_tag(writer, 'L', item->place);
}

void procedure_name_tags(Writer *writer) {
    const Conversion *conversion = writer->conversion;
    for (size_t i = 0; i < conversion->items.count; i++) {
        Item *item = conversion->items.items[i];
        if (item->kind != ITEM_INSTRUCTION) {
            continue;
        }
        if (item->treatment == INTERPRETED) {
            item->text_tag = numbered_tag(writer, 'I', item->place);
            continue;
        }
        if (item->is_entry) {
            give_tag(writer, item);
        }
        if (item->target) {
            give_tag(writer, item->target);
        }
        if (runs_on(item) && item->next && item->next != instruction_after(conversion, i)) {
            give_tag(writer, item->next);
        }
    }
}

void procedure_write(Writer *writer) {
    const Conversion *conversion = writer->conversion;
    write_heading(writer, "THE PROCEDURE");
    for (size_t i = 0; i < conversion->items.count; i++) {
        Item *item = conversion->items.items[i];
        if (item->kind == ITEM_REMARK && item->is_in_procedure) {
            begin_item(writer, item, NULL);
            write_line(writer, item->remark);
            end_item(writer);
        } else if (item->kind == ITEM_INSTRUCTION) {
            begin_item(writer, item, item->tag);
            write_flags(writer, item);
            write_translation(writer, item);
            if (runs_on(item) && !item->next) {
                write_obey(writer, NULL, next_place(item));
            } else if (runs_on(item) && item->next != instruction_after(conversion, i)) {
                write_card(writer, "B", "%s", item->next->tag);
            }
            end_item(writer);
        }
    }
}
