// The cards of the Easycoder that a conversion becomes.
#ifndef EMU_LIBERATOR_WRITER_H
#define EMU_LIBERATOR_WRITER_H

#include "emu/liberator/conversion.h"

// Where the run-time routines keep things. Their use of an address's bits depends on these.
enum { CORE_PLACE = 16384, MAP_OFFSET = 16384, ROWS_PLACE = 48800, ROWS_SIZE = 64 * 64 };

typedef struct {
    Conversion *conversion;
    SymbolTable taken;        // every tag so far
    SymbolTable runtime;      // the routines' tags; `detail` is the name that each has here
    Item *item;               // that the cards now being written stand for; or NULL
    const char *tag, *remark; // for the next card; or NULL
    char indented[8];
    int place;        // in the 1401's storage, of the next position; or IBM_NO_ADDRESS
    size_t positions; // no fewer than the translated instructions and directories take
} Writer;

// In `operands`, a word in lower case is a tag of the run-time routines.
void write_marked(Writer *writer, char mark, const char *operation, const char *operands, ...)
    PRINTF_LIKE(4, 5);
#define write_card(writer, ...) write_marked(writer, ' ', __VA_ARGS__)

void indent_tag(Writer *writer, const char *tag); // so that it names the next card's left end
void write_line(Writer *writer, const char *line);
void write_remark(Writer *writer, const char *text);
void write_heading(Writer *writer, const char *text);

// A tag that nothing else has, as like `wanted` as may be.
const char *new_tag(Writer *writer, const char *wanted);
const char *numbered_tag(Writer *writer, char letter, unsigned place);

// Brackets the cards of an item, which get its origin, tag and remark.
void begin_item(Writer *writer, Item *item, const char *tag);
void end_item(Writer *writer);

// runtime.c. The program's own tags are entered first, so that the routines' give way to them.
void runtime_name_tags(Writer *writer);
const char *runtime_tag(const Writer *writer, const char *name);
void runtime_write(Writer *writer);

// procedure.c
void procedure_name_tags(Writer *writer);
void procedure_write(Writer *writer);
void procedure_write_traps(Writer *writer); // the table of the routines' numbers

// storage.c
void storage_write(Writer *writer, unsigned overlay);
void storage_write_directory(Writer *writer, unsigned overlay);

#endif
