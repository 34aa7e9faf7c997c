#include "emu/debug/command_source.h"

#include <histedit.h>

#include "formats/stream/unread.h"
#include "formats/text/text_reader.h"

enum { HISTORY_LINES = 200 };

struct CommandSource {
    Input *script;
    TextReader *reader;
    uint64_t number;
    FILE *keys, *screen;
    EditLine *editor;
    History *history;
    TextBuffer line;
};

static const char *prompt(EditLine *editor) {
    (void)editor;
    return "(hwrun) ";
}

// The terminal is opened by name, since the deck may be coming down standard input.
static bool open_terminal(CommandSource *source, Diag *diag) {
    source->keys = fopen("/dev/tty", "r");
    source->screen = fopen("/dev/tty", "w");
    if (!source->keys || !source->screen) {
        diag_trouble(diag, NOWHERE,
                     "there is no terminal; --debug-script names a file of commands");
        return false;
    }
    source->editor = el_init("hwrun", source->keys, source->screen, stderr);
    source->history = history_init();
    if (!source->editor || !source->history) {
        memory_exhausted();
    }
    HistEvent event;
    history(source->history, &event, H_SETSIZE, HISTORY_LINES);
    el_set(source->editor, EL_HIST, history, source->history);
    el_set(source->editor, EL_PROMPT, prompt);
    el_set(source->editor, EL_EDITOR, "emacs");
    el_set(source->editor, EL_SIGNAL, 1);
    return true;
}

CommandSource *command_source_open(const char *script, Diag *diag) {
    CommandSource *source = allocate(1, sizeof *source);
    if (script ? (source->script = input_open(script, diag)) &&
                     (source->reader = text_reader_open(source->script, NULL))
               : open_terminal(source, diag)) {
        return source;
    }
    command_source_close(source);
    return NULL;
}

void command_source_close(CommandSource *source) {
    if (!source) {
        return;
    }
    text_reader_close(source->reader);
    input_check_unread(source->script);
    input_close(source->script);
    if (source->editor) {
        el_end(source->editor);
        history_end(source->history);
    }
    if (source->keys) {
        fclose(source->keys);
    }
    if (source->screen) {
        fclose(source->screen);
    }
    free(source->line.items);
    free(source);
}

static bool read_typed(CommandSource *source) {
    int count = 0;
    const char *typed = el_gets(source->editor, &count);
    for (const char *at = typed; at && *at && *at != '\n'; at++) {
        LIST_ADD(&source->line, *at);
    }
    if (source->line.count > 0) {
        HistEvent event;
        history(source->history, &event, H_ENTER, typed);
    }
    return typed != NULL;
}

static bool read_scripted(CommandSource *source) {
    TextLine line;
    if (text_read_line(source->reader, &line) != READ_OK) {
        return false;
    }
    source->number = line.number;
    for (size_t i = 0; i < line.length; i++) {
        char bytes[UTF8_MAX_BYTES];
        CodePoint code_point =
            code_point_is_control(line.code_points[i]) ? '?' : line.code_points[i];
        text_buffer_append(&source->line, bytes, utf8_encode(code_point, bytes));
    }
    return true;
}

char *command_source_next(CommandSource *source) {
    source->line.count = 0;
    if (!(source->editor ? read_typed(source) : read_scripted(source))) {
        return NULL;
    }
    LIST_ADD(&source->line, '\0');
    return source->line.items;
}

Place command_source_place(const CommandSource *source) {
    return source->script ? at_line(source->script->name, source->number, 0) : NOWHERE;
}
