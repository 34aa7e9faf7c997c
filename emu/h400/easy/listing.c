// The assembly listing, and the way back from it to the cards. A line is laid out as
//
//      LINE  OCTAL DECIMAL  WORD                 CARD
//         4  00620     400  2200 0712 0674 0621  00104000INIT  TSC       H)+1       NUM        @+1
//
// A plus sign after the line number marks a card that the library made.
#include <ctype.h>

#include "emu/h400/easy/easy.h"

enum { NUMBER_WIDTH = 7, CARD_OFFSET = 45, TAGS_A_LINE = 4 };

static const char TITLE[] = "EASY II ASSEMBLY";
static const char COLUMN_HEADS[] = "   LINE  OCTAL DECIMAL  WORD                 CARD";

typedef struct {
    char text[32];
} Column;

static Column address_column(uint32_t address) {
    Column column;
    snprintf(column.text, sizeof column.text, "%05o %7u", address, address);
    return column;
}

static Column word_column(Word word) {
    Column column;
    snprintf(column.text, sizeof column.text, "%04o %04o %04o %04o", (unsigned)(word >> 36),
             h400_field(word, H400_A), h400_field(word, H400_B), h400_field(word, H400_C));
    return column;
}

void easy_list_heading(Assembly *assembly, const EasyProgram *program, const EasySegment *segment) {
    char *title = format_string("%s    PROGRAM %-6s    SEGMENT %s", TITLE, program->name,
                                segment ? segment->name : "");
    listing_heading(assembly, arena_string(&assembly->arena, title), COLUMN_HEADS);
    listing_new_page(assembly);
    free(title);
}

static bool has_address(EasyKind kind) {
    return kind != EASY_REMARK && kind != EASY_PROGRAM && kind != EASY_SEGMENT && kind != EASY_CONT;
}

void easy_list_statement(Assembly *assembly, const EasyStatement *statement, const Word *word) {
    if (!assembly->listing) {
        return;
    }
    const SourceCard *card = statement->card;
    listing_line(assembly, "%*llu%c %13s  %19s  %s", NUMBER_WIDTH, (unsigned long long)card->number,
                 statement->generated ? '+' : ' ',
                 has_address(statement->kind) ? address_column(statement->address).text : "",
                 word ? word_column(*word).text : "", card->text);
}

void easy_list_word(Assembly *assembly, uint32_t address, Word word, const char *remark) {
    if (assembly->listing) {
        listing_line(assembly, "%*s  %s  %s  %s", NUMBER_WIDTH, "", address_column(address).text,
                     word_column(word).text, remark);
    }
}

void easy_list_tags(Assembly *assembly, EasySegment *segment) {
    size_t count = segment->tags.count;
    if (!assembly->listing || count == 0) {
        return;
    }
    Symbol **sorted = symbols_sorted(&segment->tags);
    listing_line(assembly, "%s", "");
    listing_line(assembly, "TAGS, IN OCTAL AND DECIMAL");
    for (size_t first = 0; first < count; first += TAGS_A_LINE) {
        char line[128];
        int length = 0;
        for (size_t i = first; i < first + TAGS_A_LINE && i < count; i++) {
            const Symbol *tag = sorted[i];
            uint32_t address = tag->kind * H400_BANK_WORDS + (uint32_t)tag->value;
            length += snprintf(line + length, sizeof line - (size_t)length, "%*s%-6s %s",
                               NUMBER_WIDTH + 2, "", tag->name, address_column(address).text);
        }
        listing_line(assembly, "%s", line);
    }
    free(sorted);
}

bool easy_recognise_listing(const char *line) {
    return strncmp(line + strspn(line, " "), TITLE, strlen(TITLE)) == 0;
}

// NOLINTNEXTLINE(readability-non-const-parameter): the hook's type
const char *easy_listed_card(char *line, unsigned *state) {
    (void)state;
    size_t blanks = strspn(line, " ");
    size_t digits = strspn(line + blanks, "0123456789");
    if (digits == 0 || blanks + digits != NUMBER_WIDTH ||
        isgraph((unsigned char)line[NUMBER_WIDTH])) {
        return NULL;
    }
    return line + strnlen(line, CARD_OFFSET);
}
