// The assembly listing, and the way back from it to the cards. A line is laid out as
//
//      LINE   OCTAL DECIMAL MK CHARACTERS                    CARD
//         7 0002476    1342 W- 16 003467 003510              01070  ROUND  ZA    SEED,PROD-6
//
// MK shows the marks at the left and right ends. A plus sign after the line number marks a card
// that a macro made; literals and GEN's copies have no line number.
#include <ctype.h>

#include "emu/h200/easycoder/easycoder.h"

enum { NUMBER_WIDTH = 7, CODE_WIDTH = 29, CARD_OFFSET = 57, USES_A_LINE = 12 };

static const char TITLE[] = "EASYCODER ASSEMBLY";
static const char COLUMN_HEADS[] = "   LINE   OCTAL DECIMAL MK CHARACTERS                    CARD";

typedef struct {
    char text[CODE_WIDTH + 1];
    size_t length;
    bool is_cut;
} Code;

void h200_list_heading(Assembly *assembly, const char *program, const char *segment) {
    char *title = format_string("%s    PROGRAM %-6s%s%s", TITLE, program,
                                *segment ? "    SEGMENT " : "", segment);
    listing_heading(assembly, title, COLUMN_HEADS);
    free(title);
}

// Adds a group of characters in octal; an asterisk stands for those that do not fit.
static const uint8_t *add_group(Code *code, const uint8_t *positions, uint32_t count) {
    for (uint32_t i = 0; i < count && !code->is_cut; i++) {
        const char *gap = i == 0 && code->length > 0 ? " " : "";
        code->is_cut = code->length + strlen(gap) + 2 >= CODE_WIDTH;
        char *end = code->text + code->length;
        size_t room = sizeof code->text - code->length;
        code->length += (size_t)(code->is_cut ? snprintf(end, room, "*")
                                              : snprintf(end, room, "%s%02o", gap, positions[i]));
    }
    return positions + count;
}

static Code code_of(const EzStatement *statement, const uint8_t *positions) {
    Code code = {0};
    if (!positions) {
        return code;
    }
    positions =
        add_group(&code, positions,
                  statement->operands ? statement->kind == EZ_INSTRUCTION : statement->length);
    for (const EzOperand *operand = statement->operands; operand; operand = operand->next) {
        positions = add_group(&code, positions, h200_operand_length(statement, operand));
    }
    return code;
}

// SKIP n leaves n blank lines; with anything else it begins a page.
static void skip(Assembly *assembly, const SourceCard *card) {
    char field[8];
    uint64_t lines;
    source_field(card, COLUMN_OPERANDS, COLUMN_OPERANDS + 1, field);
    if (!parse_number(field, 10, LISTING_PAGE_LINES, &lines)) {
        listing_new_page(assembly);
        return;
    }
    while (lines-- > 0) {
        listing_line(assembly, "%s", "");
    }
}

void h200_list_statement(Assembly *assembly, const EzStatement *statement, uint32_t copy,
                         const uint8_t *positions) {
    static const char MARKS[] = "-WIR";
    if (!assembly->listing) {
        return;
    }
    char number[32] = "";
    char place[32] = "";
    char marks[3] = "";
    bool shows_card = copy == 0 && !statement->is_literal;
    if (shows_card) {
        snprintf(number, sizeof number, "%*llu%c", NUMBER_WIDTH,
                 (unsigned long long)statement->card->number, statement->generated ? '+' : ' ');
    }
    if (statement->placed) {
        uint32_t address = statement->shown + copy * statement->length;
        snprintf(place, sizeof place, "%07o %7u", address, address);
    }
    if (positions || statement->left_marks || statement->right_marks) {
        marks[0] = MARKS[statement->left_marks >> 6];
        marks[1] = MARKS[statement->right_marks >> 6];
    }
    listing_line(assembly, "%*s%15s %2s %-*s %s", NUMBER_WIDTH + 1, number, place, marks,
                 CODE_WIDTH, code_of(statement, positions).text,
                 shows_card              ? statement->card->text
                 : statement->is_literal ? "(LITERAL)"
                                         : "");
    if (statement->kind == EZ_SKIP) {
        skip(assembly, statement->card);
    }
}

static void list_tag(Assembly *assembly, const Symbol *tag, Mentions mentions) {
    char line[256];
    char octal[16] = "";
    if (tag->defined && tag->value >= 0) {
        snprintf(octal, sizeof octal, "%07o", (unsigned)tag->value);
    }
    int margin =
        snprintf(line, sizeof line, "%*s%-7s %7s %7lld %7llu ", NUMBER_WIDTH + 1, "", tag->name,
                 octal, (long long)tag->value, (unsigned long long)mentions.items[0].line);
    size_t use = 1;
    do {
        int length = margin;
        for (unsigned i = 0; use < mentions.count && i < USES_A_LINE; i++, use++) {
            length += snprintf(line + length, sizeof line - (size_t)length, " %5u",
                               (unsigned)mentions.items[use].line);
        }
        listing_line(assembly, "%s", line);
        memset(line, ' ', (size_t)margin);
    } while (use < mentions.count);
}

void h200_list_cross_reference(Easycoder *assembler) {
    Assembly *assembly = assembler->assembly;
    if (!assembly->listing || assembler->tags.count == 0) {
        return;
    }
    char *title = format_string("%s    CROSS-REFERENCE", TITLE);
    listing_heading(assembly, title, "        TAG       OCTAL DECIMAL    LINE  USED ON LINES");
    listing_new_page(assembly);
    free(title);
    Symbol **sorted = symbols_sorted(&assembler->tags);
    cross_reference_sort(&assembler->mentions);
    Mentions left = {assembler->mentions.items, assembler->mentions.count};
    for (size_t i = 0; i < assembler->tags.count; i++) {
        list_tag(assembly, sorted[i], mentions_take(&left, sorted[i]));
    }
    free(sorted);
}

// The original listing has the card in print positions 1-62 and an octal address in 65-70
// (Easycoder manual, Figure 17).
enum { ORIGINAL_CARD_COLUMNS = 62, ORIGINAL_ADDRESS = 64, CARD_NUMBER_DIGITS = 5 };

static bool begins_with_card_number(const char *line) {
    return strspn(line, "0123456789") == CARD_NUMBER_DIGITS;
}

bool h200_recognise_listing(const char *line) {
    const char *address = utf8_skip(line, ORIGINAL_ADDRESS);
    if (begins_with_card_number(line) && strspn(address, "01234567") == 6 &&
        strspn(address - 2, " ") == 2) {
        char name[8] = "";
        sscanf(utf8_skip(line, COLUMN_OPERATION - 1), "%6[A-Z]", name);
        return h200_code_named(name) >= 0;
    }
    return strncmp(line + strspn(line, " "), TITLE, strlen(TITLE)) == 0;
}

// NOLINTNEXTLINE(readability-non-const-parameter): the hook's type
const char *h200_listed_card(char *line, unsigned *state) {
    (void)state;
    if (begins_with_card_number(line)) {
        line[utf8_skip(line, ORIGINAL_CARD_COLUMNS) - line] = '\0';
        return line;
    }
    size_t blanks = strspn(line, " ");
    size_t digits = strspn(line + blanks, "0123456789");
    if (digits == 0 || blanks + digits != NUMBER_WIDTH ||
        isgraph((unsigned char)line[NUMBER_WIDTH])) {
        return NULL;
    }
    return line + strnlen(line, CARD_OFFSET);
}
