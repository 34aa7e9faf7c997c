// The pages of an assembly listing; each assembler lays out its own lines.
#include "emu/asm/assembly.h"
#include "emu/asm/message.h"

enum { TITLE_COLUMNS = 108, HEADING_LINES = 3 };

static void write_line(Output *output, const char *text) {
    const char *end = text + strlen(text);
    while (end > text && end[-1] == ' ') {
        end--;
    }
    while (text < end) {
        CodePoint code_point = utf8_next(&text);
        output_code_point(output,
                          code_point_is_control(code_point) ? CODE_POINT_REPLACEMENT : code_point);
    }
    output_byte(output, '\n');
}

void listing_heading(Assembly *assembly, const char *title, const char *column_heads) {
    if (assembly->listing) {
        assembly->title = arena_string(&assembly->arena, title);
        assembly->column_heads = arena_string(&assembly->arena, column_heads);
    }
}

void listing_new_page(Assembly *assembly) {
    assembly->page_line = 0;
}

static void begin_page(Assembly *assembly) {
    if (assembly->page++ > 0) {
        output_byte(assembly->listing, '\f');
    }
    char *heading = format_string("%-*s  PAGE %4u", TITLE_COLUMNS,
                                  assembly->title ? assembly->title : "", assembly->page);
    write_line(assembly->listing, heading);
    write_line(assembly->listing, assembly->column_heads ? assembly->column_heads : "");
    write_line(assembly->listing, "");
    free(heading);
    assembly->page_line = HEADING_LINES;
}

void listing_line(Assembly *assembly, const char *format, ...) {
    if (!assembly->listing) {
        return;
    }
    if (assembly->page_line == 0 || assembly->page_line >= LISTING_PAGE_LINES) {
        begin_page(assembly);
    }
    va_list arguments;
    va_start(arguments, format);
    char *line = format_string_list(format, arguments);
    va_end(arguments);
    write_line(assembly->listing, line);
    free(line);
    assembly->page_line++;
}

void listing_messages(Assembly *assembly, const SourceCard *card) {
    for (const AsmMessage *message = card->messages; message; message = message->next) {
        listing_line(assembly, "***** %s", message->text);
    }
}
