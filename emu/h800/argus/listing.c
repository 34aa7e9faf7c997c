// The listing, in the print positions of Figures 10 to 12, and the way back from it to the cards.
//
// Honeywell left position 10 blank. Here a colon in it marks a card with no line number: it is
// listed by its place in the file, with all from column 66 on as remarks. A full stop marks a
// remarks card, and a plus sign a card that a macro routine made. Lines of MIT's layout are listed
// as the cards they stand for.
#include "emu/h800/argus/argus.h"

// Print positions, from 1.
enum {
    AT_NUMBER = 2,
    AT_MARK = 10,
    AT_LOCATION = 11,
    AT_COMMAND = 22,
    AT_REMARK_CARD = 25,
    AT_COUNTER = 34,
    AT_ADDRESSES = 36,
    AT_ASSIGNED = 79,
    AT_REMARKS = 114,
    NUMBER_WIDTH = 8,
    ADDRESS_WIDTH = 8,
    MACHINE_WIDTH = AT_REMARKS - AT_ASSIGNED - 1,
};

static const char COLUMN_HEADS[] =
    "E LINE NO LOCATION   OPERATION   S A ADDRESS     B ADDRESS     C ADDRESS      "
    "B LOC MASK      A       B       C  REMARKS";

typedef struct {
    char text[64];
} Cell;

static Cell PRINTF_LIKE(1, 2) cell(const char *format, ...) {
    Cell result;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(result.text, sizeof result.text, format, arguments);
    va_end(arguments);
    return result;
}

static Cell address_cell(int32_t address) {
    return cell("%c%04u", HEX_DIGITS[(uint32_t)address >> BANK_SHIFT & (BANKS - 1)],
                (unsigned)address & SUBADDRESS_BITS);
}

static Cell field_cell(Address address) {
    unsigned bits = address.bits;
    unsigned index = bits >> INDEX_SHIFT & 7;
    char form = bits & INDIRECT_BIT ? 'N' : 'Z';
    if (bits == INACTIVE) {
        return cell("----");
    }
    if (!address.special) {
        return bits & INDEXED_BIT ? cell("%u,%03u", index, bits & AUGMENTER_BITS)
                                  : cell("%04u", bits);
    }
    return bits & INDEXED_BIT
               ? cell("%u,%c,%02u,%u", index, form, bits % GROUP_REGISTERS,
                      bits >> INCREMENT_SHIFT & MAX_INDEXED_INCREMENT)
               : cell("%c,%02u,%02u", form, bits % GROUP_REGISTERS, bits >> INCREMENT_SHIFT);
}

static Cell octal_cell(Word word) {
    return cell("    OCT  %04o %04o %04o %04o", word_field(word, FIELD_COMMAND),
                word_field(word, FIELD_A), word_field(word, FIELD_B), word_field(word, FIELD_C));
}

// The subaddress of the mask or the simulator routine, and the three addresses.
static Cell instruction_cell(const Statement *statement, Word word) {
    unsigned command = word_field(word, FIELD_COMMAND);
    H800Operation operation = statement->code->operation;
    H800Form form = H800_OPERATIONS[operation].form;
    unsigned designators = h800_has_designators(operation, command) ? command : 0;
    Cell fields[FIELDS] = {0};
    for (H800Field field = FIELD_A; field <= FIELD_C; field++) {
        fields[field] = field_cell(
            (Address){(uint16_t)word_field(word, field), designators & designator_bit(field)});
    }
    unsigned b = word_field(word, FIELD_B);
    if (form == FORM_SHIFT || form == FORM_COUNT || form == FORM_PRINT || form == FORM_CONTROL) {
        fields[FIELD_B] =
            cell("%04u", form == FORM_SHIFT || form == FORM_COUNT ? b >> COUNT_SHIFT : b);
    }
    MaskGroup *const *groups = statement->scope->segment->groups;
    if (form == FORM_SHIFT) {
        const MaskGroup *group = groups[statement->shift_group];
        fields[0] = cell("%04u", ((group ? group->shift_base : 0) + b % SHIFT_MASKS) % BANK_WORDS);
    } else if (h800_is_masked(operation, command)) {
        const MaskGroup *group = groups[statement->field_group];
        unsigned number = (command >> MASK_NUMBER_SHIFT) % FIELD_MASKS;
        fields[0] = cell("%04u", ((group ? group->field_base : 0) + number) % BANK_WORDS);
    } else if (form == FORM_SIMULATOR) {
        fields[0] = cell("%04u", command);
    }
    return cell("%4s%*s%*s%*s", fields[0].text, ADDRESS_WIDTH, fields[FIELD_A].text, ADDRESS_WIDTH,
                fields[FIELD_B].text, ADDRESS_WIDTH, fields[FIELD_C].text);
}

static Cell definition_cell(Argus *argus, Statement *statement) {
    Meaning meaning;
    if (!statement->definition || !argus_defined_meaning(argus, statement, &meaning)) {
        return cell("%s", "");
    }
    Cell value = meaning.value.anchor ? address_cell(value_of(meaning.value))
                                      : cell("%+05d", meaning.value.offset);
    return cell("%-10s%*s", meaning.has_value ? value.text : "", ADDRESS_WIDTH,
                meaning.has_complex ? field_cell(meaning.complex).text : "");
}

static Cell machine_cell(Argus *argus, Statement *statement, const Word *words) {
    CardKind kind = statement->kind;
    Cell place = address_cell(value_of(statement->location));
    if (kind == CARD_RESERVE) {
        return cell("%s     %*s", place.text, ADDRESS_WIDTH, cell("+%04u", statement->words).text);
    }
    if (!makes_words(kind)) {
        return kind < CARD_RESERVE ? place : definition_cell(argus, statement);
    }
    if (statement->placement == PLACE_REGISTER) {
        place = cell("%uZ,%02u", statement->special / GROUP_REGISTERS,
                     statement->special % GROUP_REGISTERS);
    }
    if (statement->spoiled) {
        return cell("%s     NOT ASSEMBLED", place.text);
    }
    bool decimal = kind == CARD_INSTRUCTION && !statement->scope->segment->program->listed_in_octal;
    return cell("%s %s", place.text,
                decimal ? instruction_cell(statement, words[0]).text : octal_cell(words[0]).text);
}

// A field as it was typed, filled out with blanks.
static Text typed(const Statement *statement, Area area) {
    Columns columns = argus_columns(statement, area);
    const char *from = utf8_skip(statement->card->text, columns.first - 1);
    Text field;
    char *end = field.text;
    for (unsigned i = 0; i < columns.width; i++) {
        end += utf8_encode(*from ? utf8_next(&from) : ' ', end);
    }
    *end = '\0';
    return field;
}

// Positions 1 to 10. `*remarks` becomes the column from which the card goes on at the right.
static Cell number_cell(const Statement *statement, unsigned *remarks) {
    Text number = typed(statement, AREA_NUMBER);
    char error = asm_card_has_error(statement->card) ? '*' : ' ';
    bool numbered = statement->kind != CARD_REMARK || statement->in_mit_layout;
    numbered &= !number.text[strspn(number.text, "0123456789 ")] && number.text[0] != ' ';
    bool from_number = !numbered && !statement->in_mit_layout;
    *remarks = argus_columns(statement, from_number ? AREA_NUMBER : AREA_REMARKS).first;
    if (!numbered) {
        char mark = statement->kind == CARD_REMARK ? '.' : ':';
        return cell("%c%*llu%c", error, NUMBER_WIDTH, (unsigned long long)statement->card->number,
                    statement->expansion != 0 ? '+' : mark);
    }
    return cell("%c%s%-*.*s ", error, statement->in_mit_layout ? "0" : "",
                NUMBER_WIDTH - statement->in_mit_layout, NUMBER_WIDTH, number.text);
}

static void list_remark(Assembly *assembly, const Statement *statement, const char *number) {
    const char *text = statement->card->text;
    if (statement->card->columns[0] == 'P') {
        listing_new_page(assembly);
    }
    if (statement->in_mit_layout) {
        listing_line(assembly, "%-*s%c,%s", AT_REMARK_CARD - 1, number,
                     statement->card->columns[0] == 'P' ? 'P' : 'R', utf8_skip(text, 8));
    } else {
        listing_line(assembly, "%-*s%s", AT_REMARK_CARD - 1, number, text);
    }
}

static void list_title(Assembly *assembly, const Statement *statement, const char *number) {
    const ArgusSegment *segment = statement->scope->segment;
    bool is_first = segment == segment->program->segments.items[0];
    listing_line(assembly, "%-*s%-14s%-14s%-*s%s", AT_COMMAND - 1, number,
                 is_first ? "PROGRAM" : "SEGMENT", segment->program->name,
                 AT_REMARKS - AT_ADDRESSES - 14, segment->name,
                 utf8_skip(statement->card->text, 8));
}

void argus_list_statement(Argus *argus, Statement *statement, const Word *words) {
    Assembly *assembly = argus->assembly;
    if (!assembly->listing) {
        return;
    }
    unsigned remarks = 0;
    Cell number = number_cell(statement, &remarks);
    if (statement->kind == CARD_REMARK) {
        list_remark(assembly, statement, number.text);
    } else if (statement->in_mit_layout && statement->card->columns[0] == 'L') {
        list_title(assembly, statement, number.text);
    } else {
        listing_line(assembly, "%s%s %s%s %s %-*.*s %s", number.text,
                     typed(statement, AREA_LOCATION).text, typed(statement, AREA_COMMAND).text,
                     typed(statement, AREA_COUNTER).text, typed(statement, AREA_CONSTANTS).text,
                     MACHINE_WIDTH, MACHINE_WIDTH, machine_cell(argus, statement, words).text,
                     utf8_skip(statement->card->text, remarks - 1));
    }
    for (uint32_t i = 1; i < statement->words && makes_words(statement->kind); i++) {
        if (!statement->spoiled) {
            listing_line(assembly, "%*s%s %s", AT_ASSIGNED - 1, "",
                         address_cell(value_of(statement->location) + (int32_t)i).text,
                         octal_cell(words[i]).text);
        }
    }
    listing_messages(assembly, statement->card);
}

void argus_list_heading(Argus *argus, const ArgusSegment *segment) {
    char *title =
        format_string("%-8s %-8s    ARGUS ASSEMBLY", segment->program->name, segment->name);
    listing_heading(argus->assembly, title, COLUMN_HEADS);
    listing_new_page(argus->assembly);
    free(title);
}

void argus_list_masks(Argus *argus, const ArgusSegment *segment) {
    for (unsigned number = 0; number < MASK_GROUPS && argus->assembly->listing; number++) {
        const MaskGroup *group = segment->groups[number];
        if (!group) {
            continue;
        }
        listing_line(argus->assembly, "%*sMASK GROUP %u: SHIFT BASE %s, FIELD BASE %s",
                     AT_LOCATION - 1, "", number, address_cell(group->shift_base).text,
                     address_cell(group->field_base).text);
        for (size_t i = 0; i < group->masks.count; i++) {
            const Mask *mask = group->masks.items[i];
            if (mask->generated && mask->first->scope->segment == segment) {
                listing_line(argus->assembly, "%*s%-*s%s %s", AT_COMMAND - 1, "",
                             AT_ASSIGNED - AT_COMMAND, "GENERATED",
                             address_cell(mask->place.address).text, octal_cell(mask->value).text);
            }
        }
    }
}

bool argus_recognise_listing(const char *line) {
    const char *heads = strstr(line, "E LINE NO");
    return heads && strstr(heads, "A ADDRESS") && strstr(heads, "B ADDRESS");
}

static char *at_position(char *line, unsigned position) {
    return line + (utf8_skip(line, position - 1) - line);
}

// Moves `width` positions of the line down to `end`, and returns the new end.
static char *move_field(char *end, const char *from, unsigned width) {
    size_t size = (size_t)(utf8_skip(from, width) - from);
    memmove(end, from, size);
    return end + size;
}

static size_t positions_in(const char *line) {
    size_t count = 0;
    for (; *line; count++) {
        utf8_next(&line);
    }
    return count;
}

// Rebuilds the card over the line. Honeywell's line numbers go back into columns 66 to 73, if the
// line reaches far enough to hold them.
static const char *rebuild_card(char *line, bool numbered) {
    char number[NUMBER_WIDTH];
    memcpy(number, line + AT_NUMBER - 1, sizeof number);
    bool reaches = positions_in(line) >= AT_ASSIGNED - 2;
    const char *location = at_position(line, AT_LOCATION);
    const char *command = at_position(line, AT_COMMAND);
    const char *addresses = at_position(line, AT_ADDRESSES);
    const char *remarks = at_position(line, AT_REMARKS);
    char *end = move_field(line, location, AT_COMMAND - AT_LOCATION - 1);
    end = move_field(end, command, AT_COUNTER - AT_COMMAND + 1);
    end = move_field(end, addresses, AT_ASSIGNED - AT_ADDRESSES - 1);
    if (numbered && reaches) {
        end = (char *)memcpy(end, number, sizeof number) + sizeof number;
    }
    memmove(end, remarks, strlen(remarks) + 1);
    return line;
}

// `*state` is the last line number, which Honeywell repeats for each further word of a card.
const char *argus_listed_card(char *line, unsigned *state) {
    size_t length = strspn(line + (line[0] != '\0'), "0123456789 ") + 1;
    if (!line[0] || !strchr(" *", line[0]) || (length < AT_MARK - 1 && line[length])) {
        return NULL;
    }
    char digits[NUMBER_WIDTH + 1] = "";
    memcpy(digits, line + 1, strnlen(line + 1, NUMBER_WIDTH));
    char mark = *at_position(line, AT_MARK);
    if (!strpbrk(digits, "0123456789") || !strchr(" :.", mark)) {
        return NULL;
    }
    const char *remark = at_position(line, AT_REMARK_CARD);
    if (mark == ':' || mark == '.') {
        return mark == '.' ? remark : rebuild_card(line, false);
    }
    unsigned number = (unsigned)strtoul(digits, NULL, 10);
    bool repeated = number == *state;
    *state = number;
    size_t blanks = strspn(at_position(line, AT_LOCATION), " ");
    if (blanks == AT_REMARK_CARD - AT_LOCATION && remark[0] && strchr("RP", remark[0]) &&
        remark[1] == ',') {
        return remark;
    }
    return repeated && blanks >= AT_COUNTER - AT_LOCATION ? NULL : rebuild_card(line, true);
}
