#include "emu/liberator/writer.h"

#include <ctype.h>

#include "emu/asm/translation.h"
#include "emu/h200/isa/instructions.h"

enum { TAG_LENGTH = 6, REMARK_COLUMN = 46, REMARK_ROOM = CARD_COLUMNS - 7 };

// A directory keeps addresses below this, where a trap's operands show their index register.
enum { MOST_POSITIONS = 1 << 18 };

void write_line(Writer *writer, const char *line) {
    Conversion *conversion = writer->conversion;
    asm_translate(conversion->assembly, writer->item ? writer->item->card : NULL, "%s", line);
    if (conversion->assembly->listing) {
        LIST_ADD(&conversion->lines, arena_string(&conversion->assembly->arena, line));
    }
}

void write_remark(Writer *writer, const char *text) {
    do {
        size_t size = (size_t)(utf8_skip(text, REMARK_ROOM) - text);
        size_t cut = size;
        while (text[size] && cut > 0 && text[cut] != ' ') {
            cut--;
        }
        size = cut ? cut : size;
        char *line = format_string("     *%s%.*s", size ? " " : "", (int)size, text);
        write_line(writer, line);
        free(line);
        text += size + strspn(text + size, " ");
    } while (*text);
}

void write_heading(Writer *writer, const char *text) {
    write_remark(writer, "");
    write_remark(writer, text);
    write_remark(writer, "");
}

static void append_operands(const Writer *writer, TextBuffer *line, const char *operands) {
    while (*operands) {
        size_t length = islower((unsigned char)*operands)
                            ? strspn(operands, "abcdefghijklmnopqrstuvwxyz0123456789")
                            : 0;
        char name[TAG_LENGTH + 1] = "";
        for (size_t i = 0; i < length && i < TAG_LENGTH; i++) {
            name[i] = (char)toupper((unsigned char)operands[i]);
        }
        const char *text = length ? runtime_tag(writer, name) : operands;
        text_buffer_append(line, text, length ? strlen(text) : 1);
        operands += length ? length : 1;
    }
}

void write_marked(Writer *writer, char mark, const char *operation, const char *operands, ...) {
    va_list arguments;
    va_start(arguments, operands);
    char *formatted = format_string_list(operands, arguments);
    va_end(arguments);
    char head[32];
    int size = snprintf(head, sizeof head, *formatted ? "      %c%-7s%-6s" : "      %c%-7s%s", mark,
                        writer->tag ? writer->tag : "", operation);
    TextBuffer line = {0};
    text_buffer_append(&line, head, (size_t)size);
    append_operands(writer, &line, formatted);

    const char *remark = writer->remark;
    size_t column = line.count + 2 > REMARK_COLUMN ? line.count + 2 : REMARK_COLUMN;
    if (remark && column + strlen(remark) > CARD_COLUMNS) {
        write_remark(writer, remark);
    } else if (remark) {
        while (line.count < column) {
            LIST_ADD(&line, ' ');
        }
        text_buffer_append(&line, remark, strlen(remark));
    }
    LIST_ADD(&line, '\0');
    write_line(writer, line.items);
    writer->tag = writer->remark = NULL;
    if (writer->place == IBM_NO_ADDRESS) {
        writer->positions += strchr(formatted, '#') || *formatted == '+' ? 13
                             : strchr(formatted, ',')                    ? 10
                                                                         : 5;
    }
    free(line.items);
    free(formatted);
}

void indent_tag(Writer *writer, const char *tag) {
    snprintf(writer->indented, sizeof writer->indented, " %s", tag);
    writer->tag = writer->indented;
}

const char *new_tag(Writer *writer, const char *wanted) {
    char stem[TAG_LENGTH + 1] = "";
    size_t length = 0;
    for (; *wanted && length < TAG_LENGTH; wanted++) {
        if (length == 0 && isdigit((unsigned char)*wanted)) {
            stem[length++] = 'T';
        }
        if (isalnum((unsigned char)*wanted)) {
            stem[length++] = *wanted;
        }
    }
    char tag[24];
    snprintf(tag, sizeof tag, "%s", length ? stem : "T");
    for (size_t number = 1; symbol_find(&writer->taken, tag); number += 1 + number / 8) {
        int digits = snprintf(NULL, 0, "%zu", number > 99 ? writer->taken.count + number : number);
        snprintf(tag, sizeof tag, "%.*s%zu", TAG_LENGTH - digits, length ? stem : "T",
                 number > 99 ? writer->taken.count + number : number);
    }
    return symbol_enter(&writer->taken, tag)->name;
}

const char *numbered_tag(Writer *writer, char letter, unsigned place) {
    char wanted[16];
    snprintf(wanted, sizeof wanted, "%c%05u", letter, place);
    return new_tag(writer, wanted);
}

void begin_item(Writer *writer, Item *item, const char *tag) {
    writer->item = item;
    writer->tag = tag;
    writer->remark = item->remark;
    item->first_line = writer->conversion->lines.count;
}

void end_item(Writer *writer) {
    writer->item->lines = writer->conversion->lines.count - writer->item->first_line;
    writer->item = NULL;
    writer->tag = writer->remark = NULL;
}

static bool can_be_tag(const char *label) {
    return isupper((unsigned char)*label) &&
           !label[strspn(label, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789")];
}

static void name_tags(Writer *writer) {
    const Conversion *conversion = writer->conversion;
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < conversion->items.count; i++) {
            Item *item = conversion->items.items[i];
            if (item->label && (can_be_tag(item->label) && !item->is_literal) == (pass == 0)) {
                item->tag = new_tag(writer, item->label);
                item->flags |= (unsigned)(pass > 0 && !item->is_literal) << FLAG_RENAMED;
            }
        }
    }
    runtime_name_tags(writer);
    procedure_name_tags(writer);
}

static void write_equate(Writer *writer, const char *name, const char *base, int number) {
    writer->tag = runtime_tag(writer, name);
    write_card(writer, "EQU", "%s%d", base, number);
}

static void write_prologue(Writer *writer) {
    const Conversion *conversion = writer->conversion;
    write_card(writer, "PROG", "%s", conversion->name);
    write_heading(writer, conversion->is_bridge ? "CONVERTED FROM AN IBM 1401 OBJECT DECK."
                                                : "TRANSLATED FROM IBM 1401 SOURCE.");
    write_remark(writer, "CORE IS THE 1401'S POSITION 0. L IN COLUMN 7 TRAPS AN INSTRUCTION TO THE "
                         "ROUTINE THAT DOES IT AS THE 1401 DID. #3B THEN GIVES THE ADDRESS OF THE "
                         "1401'S NEXT INSTRUCTION. SAMEA AND SAMEB CHAIN.");
    write_remark(writer, "");
    write_card(writer, "ADMODE", "4");
    write_equate(writer, "CORE", "", CORE_PLACE);
    write_equate(writer, "MAP", "", MAP_OFFSET);
    write_equate(writer, "ROWS", "", ROWS_PLACE);
    write_equate(writer, "SAMEA", "0+X", 4);
    write_equate(writer, "SAMEB", "0+X", 5);
    write_card(writer, "CLEAR", "core,core+%d,15", IBM_STORAGE - 1);
    write_card(writer, "ORG", "rows+%d", ROWS_SIZE);
}

// Returns its tag.
static const char *write_start(Writer *writer, unsigned overlay) {
    const Conversion *conversion = writer->conversion;
    const char *tag = numbered_tag(writer, 'G', overlay + 1);
    const char *directory = numbered_tag(writer, 'D', overlay + 1);
    write_heading(writer, "THE START, AND THE DIRECTORY OF WHAT IS TRANSLATED");
    writer->tag = tag;
    write_card(writer, "CAM", "64");
    write_card(writer, "B", "begin");
    write_card(writer, "DSA", "%s,%d", directory, overlay + 1 < conversion->overlays.count);
    if (!conversion->switch_a) {
        write_card(writer, "MCW", "#1B0,sensea");
    }
    if (conversion->is_bridge) {
        write_card(writer, "MCW", "+core%+d,areg", conversion->a_register);
        write_card(writer, "MCW", "+core%+d,breg", conversion->b_register);
        write_card(writer, "MCW", "#1C%02o,dchar",
                   ibm_converted((uint8_t)ibm_character(conversion->d_register)));
        write_card(writer, "MCW", "#1B%u,order", conversion->comparison);
        write_card(writer, "MCW", "#1B%d,ovflow", conversion->overflow);
    }
    write_card(writer, "B", "obey");
    write_card(writer, "DSA", "core+%u", conversion->overlays.items[overlay]->start);
    indent_tag(writer, directory);
    storage_write_directory(writer, overlay);
    return tag;
}

// Without -m, the smallest model from the 200 on is chosen. The buffer takes what it has left.
static void write_buffer(Writer *writer) {
    enum { LEAST_BUFFER = 4001, MOST_BUFFER = 2 * IBM_STORAGE };
    Assembly *assembly = writer->conversion->assembly;
    size_t used = ROWS_PLACE + ROWS_SIZE + writer->positions + 1;
    const H200Model *model = &h200_models[assembly->model ? 0 : MODEL_200];
    while (model->id < MODEL_4200 && (assembly->model ? strcmp(model->name, assembly->model) != 0
                                                      : model->memory < used + LEAST_BUFFER)) {
        model++;
    }
    assembly->model = assembly->model ? assembly->model : model->name;
    size_t room = model->memory < MOST_POSITIONS ? model->memory : MOST_POSITIONS;
    if (used + LEAST_BUFFER > room) {
        asm_error(assembly, NULL, 0,
                  "the converted program needs %zu positions, and has %zu on the %s",
                  used + LEAST_BUFFER, room, model->name);
        room = used + LEAST_BUFFER;
    }
    write_heading(writer, "FOR A TAPE RECORD, A MULTIPLICAND OR A DIVISOR");
    indent_tag(writer, runtime_tag(writer, "BUFFER"));
    write_card(writer, "RESV", "%zu", room - used < MOST_BUFFER ? room - used : MOST_BUFFER);
    writer->tag = runtime_tag(writer, "BUFEND");
    write_card(writer, "DCW", "#1");
    write_equate(writer, "FACTOR", "bufend-", 1);
}

void conversion_write(Conversion *conversion) {
    Writer writer = {.conversion = conversion, .place = IBM_NO_ADDRESS};
    const char *starts[LIBERATOR_MAX_OVERLAYS] = {0};
    name_tags(&writer);
    write_prologue(&writer);
    procedure_write(&writer);
    for (unsigned i = 0; i < conversion->overlays.count; i++) {
        starts[i] = write_start(&writer, i);
    }
    write_card(&writer, "LITORG", "%s", "");
    write_buffer(&writer);
    for (unsigned i = 0; i < conversion->overlays.count; i++) {
        storage_write(&writer, i);
        if (i == 0) {
            runtime_write(&writer);
        }
        write_card(&writer, i + 1 < conversion->overlays.count ? "EX" : "END", "%s", starts[i]);
    }
    symbols_free(&writer.taken);
    symbols_free(&writer.runtime);
}
