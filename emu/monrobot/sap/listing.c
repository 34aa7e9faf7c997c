// The lines as they were read, and then what the original typed: the names and the literals.
#include "emu/monrobot/sap/assembler.h"

enum { NUMBER_DIGITS = 5, LISTED_CARD_COLUMN = 23 };

static const char TITLE[] = "MONROBOT XI SYMBOLIC ASSEMBLY PROGRAM";

// The coding sheet calls a word's halves steps A and B.
static void list_line(Assembly *assembly, const SapStatement *line, size_t number) {
    char code[32] = "";
    if (line->placed && line->kind == SAP_CONSTANT) {
        snprintf(code, sizeof code, "%s   %s", monrobot_number(line->address, 3).text,
                 monrobot_number(line->value, 8).text);
    } else if (line->placed) {
        snprintf(code, sizeof code, "%s %c %s", monrobot_number(line->address, 3).text,
                 line->is_right_half ? 'B' : 'A', monrobot_number(line->code, 4).text);
    } else if (line->kind != SAP_COMMENT && !sap_is_correction(line)) {
        snprintf(code, sizeof code, "(removed)");
    }
    listing_line(assembly, "%05zu  %-14s  %s", number % 100000, code, line->card->text);
    listing_messages(assembly, line->card);
}

static void list_table(const SapAssembler *assembler) {
    Assembly *assembly = assembler->assembly;
    listing_heading(assembly, TITLE, "       REG   NAME OR LITERAL");
    listing_new_page(assembly);
    Symbol **names = symbols_sorted(&assembler->names);
    for (size_t i = 0; i < assembler->names.count; i++) {
        listing_line(assembly, "       %s   %s", monrobot_number((uint32_t)names[i]->value, 3).text,
                     names[i]->name);
    }
    free(names);
    for (size_t i = 0; i < assembler->literals.pending.count; i++) {
        const Literal *literal = assembler->literals.pending.items[i];
        listing_line(assembly, "       %s   /H%s", monrobot_number(literal->address, 3).text,
                     monrobot_number((uint32_t)literal->units[0], 8).text);
    }
}

void sap_list(const SapAssembler *assembler) {
    listing_heading(assembler->assembly, TITLE, " LINE  REG   CONTENTS  STATEMENT");
    for (size_t i = 0; i < assembler->lines.count; i++) {
        list_line(assembler->assembly, &assembler->lines.items[i], i + 1);
    }
    list_table(assembler);
}

bool sap_recognise_listing(const char *line) {
    return strncmp(line, TITLE, strlen(TITLE)) == 0;
}

const char *sap_listed_card(char *line, unsigned *state) {
    (void)state;
    return strspn(line, "0123456789") == NUMBER_DIGITS ? utf8_skip(line, LISTED_CARD_COLUMN) : NULL;
}
