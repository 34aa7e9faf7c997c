#include "emu/h400/easy/master_routines.h"

#include <ctype.h>

#include "emu/h400/easy/routines.h"
#include "formats/base/stable_sort.h"

void master_note_change(const Master *master, const char *format, ...) {
    if (master->changes) {
        va_list arguments;
        va_start(arguments, format);
        char *line = format_string_list(format, arguments);
        va_end(arguments);
        output_printf(master->changes, "%s\n", line);
        free(line);
    }
}

// As the tape will hold it: in capitals, and with nothing that a punch record cannot.
static void copy_card(Master *master, const SourceCard *card, TextBuffer *text) {
    const PunchCode *code = punch_code_default();
    size_t end = size_without_trailing_blanks(card->columns, card->width);
    char line[CARD_TEXT_BYTES];
    size_t size = 0;
    bool told = false;
    for (size_t column = 1; column <= end; column++) {
        int character = source_character(card, column, code);
        bool fits =
            column <= CARD_COLUMNS && character != NO_CHARACTER && code->code_points[character];
        if (!fits && !told && card->columns[column - 1] != ' ') {
            told = master->lost_characters = true;
            diag_loss(master->diag, at_line(card->file, card->number, (unsigned)column),
                      "a tape holds 80 H-400 characters of a card, so %s is left out",
                      code_point_name(source_code_point(card, column)).text);
        }
        if (column <= CARD_COLUMNS) {
            size += utf8_encode(fits ? code->code_points[character] : ' ', line + size);
        }
    }
    line[size++] = '\n';
    text_buffer_append(text, line, size);
}

static void file_routine(Master *master, const EasyRoutine *routine, bool replace) {
    TextBuffer cards = {0};
    for (size_t i = 0; i < routine->preface.count; i++) {
        copy_card(master, routine->preface.items[i], &cards);
    }
    for (size_t i = 0; i < routine->cards.count; i++) {
        copy_card(master, routine->cards.items[i], &cards);
    }
    FiledRoutine *filed = symbol_enter_record(&master->routines, routine->name, sizeof *filed);
    if (filed->symbol.defined && !replace) {
        const SourceCard *header = routine->cards.items[0];
        diag_finding(master->diag, at_line(header->file, header->number, 0),
                     "the tape has a routine %s, which stays", routine->name);
        free(cards.items);
        return;
    }
    master_note_change(master, "%s L,%s", filed->symbol.defined ? "replaced" : "added",
                       routine->name);
    free(filed->cards.items);
    filed->cards = cards;
    filed->symbol.defined = true;
}

static bool file_routines(Master *master, Source *source, bool replace) {
    if (!source) {
        return false;
    }
    source_set_code(source, punch_code_default());
    Object cards = {0};
    Assembly assembly = {.source = source, .diag = master->diag, .object = &cards};
    EasyRoutines routines = {0};
    easy_read_routines(&assembly, source, &routines);
    bool sound = assembly.errors == 0 && !source_failed(source);
    for (size_t i = 0; sound && i < routines.by_name.count; i++) {
        file_routine(master, symbol_at(&routines.by_name, i)->detail, replace);
    }
    if (!sound) {
        diag_raise(master->diag, STATUS_FINDING);
    }
    easy_free_routines(&routines);
    assembly_finish(&assembly);
    object_free(&cards);
    source_close(source);
    return sound;
}

bool h400_master_add_routines(Master *master, Input *deck, const DeckOptions *options,
                              bool replace) {
    return file_routines(master, deck ? source_new(deck, NULL, 0, options) : NULL, replace);
}

bool master_add_library(Master *master, const char *name, const TextBuffer *text, bool replace) {
    return file_routines(master, source_of_text(name, text->items, text->count, master->diag),
                         replace);
}

void master_delete_routine(Master *master, const char *name) {
    char *capitals = copy_string(name);
    for (char *at = capitals; *at; at++) {
        *at = (char)toupper((unsigned char)*at);
    }
    Symbol *routine = symbol_find(&master->routines, capitals);
    if (routine && routine->defined) {
        master_note_change(master, "deleted L,%s", capitals);
        routine->defined = false;
    } else {
        diag_trouble(master->diag, at_file(master->programs.origin), "there is no routine %s",
                     name);
    }
    free(capitals);
}

static int by_routine_name(const void *left, const void *right) {
    return h400_compare_names((*(const Symbol *const *)left)->name,
                              (*(const Symbol *const *)right)->name);
}

typedef LIST(const FiledRoutine *) FiledRoutines;

static FiledRoutines in_order(const Master *master) {
    FiledRoutines routines = {0};
    for (size_t i = 0; i < master->routines.count; i++) {
        const Symbol *routine = symbol_at(&master->routines, i);
        if (routine->defined) {
            LIST_ADD(&routines, (const FiledRoutine *)routine);
        }
    }
    stable_sort(routines.items, routines.count, sizeof(FiledRoutine *), by_routine_name);
    return routines;
}

TextBuffer master_library(const Master *master) {
    TextBuffer library = {0};
    FiledRoutines routines = in_order(master);
    for (size_t i = 0; i < routines.count; i++) {
        text_buffer_append(&library, routines.items[i]->cards.items,
                           routines.items[i]->cards.count);
    }
    free(routines.items);
    return library;
}

void master_list_routines(const Master *master, Output *output) {
    FiledRoutines routines = in_order(master);
    for (size_t i = 0; i < routines.count; i++) {
        output_printf(output, "routine  %-6s         %5zu cards\n", routines.items[i]->symbol.name,
                      text_buffer_lines(&routines.items[i]->cards));
    }
    free(routines.items);
}

void master_free_routines(Master *master) {
    for (size_t i = 0; i < master->routines.count; i++) {
        free(((FiledRoutine *)symbol_at(&master->routines, i))->cards.items);
    }
    symbols_free(&master->routines);
}
