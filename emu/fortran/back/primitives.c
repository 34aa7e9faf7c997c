// The routines that each machine has in its own assembler. Their file has a line for each card, as
// TAG OPERATION A B C with blanks between and a point for an empty field, or a remark after a *.
// Names in lower case are its own; those with a $ are shared with the compiler and the run time.
// An empty line parts sections. The first is always linked, and any other if a tag of it is named.
#include <ctype.h>
#include <string.h>

#include "emu/fortran/back/coder.h"
#include "formats/base/embedded.h"

enum { FIELDS = 5, LONGEST = 100 };

struct Section {
    const char *text, *end;
    int64_t lines;
    bool is_linked, is_added;
};

static size_t name_length(const char *at) {
    if (*at != '$' && !islower((unsigned char)*at)) {
        return 0;
    }
    size_t length = 1;
    while (isalnum((unsigned char)at[length])) {
        length++;
    }
    return length;
}

static const char *next_line(const char *at) {
    return strchr(at, '\n') + 1;
}

void primitives_read(Coder *coder) {
    const char *at = embedded_file(coder->back_end->primitives)->text;
    for (; *at; at += *at == '\n') {
        struct Section section = {.text = at, .is_linked = coder->sections.count == 0};
        for (; *at && *at != '\n'; at = next_line(at), section.lines++) {
            if (name_length(at) > 0) {
                const char *name = arena_text(&coder->program->arena, at, name_length(at));
                symbol_enter(&coder->primitives, name)->value = (int64_t)coder->sections.count;
            }
        }
        section.end = at;
        LIST_ADD(&coder->sections, section);
    }
}

static Label *label_of(Coder *coder, const char *name) {
    return &ir_subroutine(coder->program, name)->entry;
}

const char *primitive_tag(Coder *coder, const char *name) {
    const Symbol *symbol = symbol_find(&coder->primitives, name);
    if (symbol) {
        coder->sections.items[symbol->value].is_linked = true;
    }
    return coder_label(coder, label_of(coder, name));
}

int64_t primitives_size(const Coder *coder) {
    int64_t lines = 0;
    for (size_t i = 0; i < coder->sections.count; i++) {
        lines += coder->sections.items[i].lines;
    }
    return lines;
}

static bool is_routine(const Coder *coder, const char *name) {
    return symbol_find(&coder->primitives, name) || symbol_find(&coder->program->subroutines, name);
}

void primitives_each_global(Coder *coder, void (*visit)(Coder *coder, Storage *storage)) {
    for (const char *at = strchr(coder->sections.items[0].text, '$'); at;
         at = strchr(at + 1, '$')) {
        const char *name = arena_text(&coder->program->arena, at, name_length(at));
        if (!is_routine(coder, name)) {
            visit(coder, coder_global(coder, name));
        }
    }
}

static const char *with_tags(Coder *coder, const char *field) {
    char text[LONGEST];
    char *end = text;
    while (*field && strcmp(field, ".") != 0) {
        size_t length = name_length(field);
        if (length == 0) {
            *end++ = *field++;
            continue;
        }
        const char *name = arena_text(&coder->program->arena, field, length);
        end = stpcpy(end, is_routine(coder, name)
                              ? primitive_tag(coder, name)
                              : coder_address(coder, coder_global(coder, name), 0));
        field += length;
    }
    return arena_text(&coder->program->arena, text, (size_t)(end - text));
}

static void add_line(Coder *coder, const char *at) {
    if (*at == '*') {
        coder_remark(coder, at + 1, strcspn(at + 1, "\n"));
        return;
    }
    const char *fields[FIELDS];
    for (size_t i = 0; i < FIELDS; i++) {
        size_t length = strcspn(at, " \n");
        fields[i] = with_tags(coder, arena_text(&coder->program->arena, at, length));
        at += length + strspn(at + length, " ");
    }
    coder->next_tag = *fields[0] ? fields[0] : coder->next_tag;
    coder_line(coder, fields[1], fields[2], fields[3], fields[4]);
}

// The first line of the first section has no tag of its own.
void primitives_add(Coder *coder) {
    coder->next_tag = coder_label(coder, &coder->primitives_entry);
    for (size_t i = 0; i < coder->sections.count; i++) {
        struct Section *section = &coder->sections.items[i];
        if (!section->is_linked || section->is_added) {
            continue;
        }
        section->is_added = true;
        for (const char *at = section->text; at < section->end; at = next_line(at)) {
            add_line(coder, at);
        }
        i = 0; // it may have linked an earlier one
    }
    for (size_t i = 0; i < coder->primitives.count; i++) {
        label_of(coder, symbol_at(&coder->primitives, i)->name)->bank = coder->bank;
    }
}
