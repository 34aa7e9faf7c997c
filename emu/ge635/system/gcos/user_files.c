// The files that --file gives and --file-out keeps: as text, a line to a record of system standard
// format, or as the words themselves.
#include "emu/ge635/system/gcos/supervisor.h"
#include "formats/archive/deck_open.h"

enum { CARD_WORDS = 14, LONGEST_RECORD = GCOS_BLOCK_WORDS - 2 };

// NULL after reporting.
static GcosUserFile *user_file_named(Machine *machine, const char *name) {
    Gcos *gcos = gcos_of(machine);
    GcosCode code = 0;
    if (!gcos_parse_code(name, &code)) {
        diag_trouble(machine->diag, NOWHERE,
                     "%s is no file code, which has two characters, such as IN or I*", name);
        return NULL;
    }
    for (size_t i = 0; i < gcos->user_files.count; i++) {
        if (gcos->user_files.items[i].code == code) {
            return &gcos->user_files.items[i];
        }
    }
    LIST_ADD(&gcos->user_files, (GcosUserFile){.code = code});
    return &gcos->user_files.items[gcos->user_files.count - 1];
}

// A line is a card image, unless it is longer.
static bool append_line(GcosFile *file, const TextLine *line, const Input *input) {
    GeWord words[LONGEST_RECORD] = {0};
    size_t count = (line->length + GE_WORD_CHARACTERS - 1) / GE_WORD_CHARACTERS;
    GcosRecord record = {words, count > CARD_WORDS ? count : CARD_WORDS,
                         .media = count > CARD_WORDS ? GCOS_MEDIA_PLAIN : GCOS_MEDIA_BCD_CARD};
    if (count > LONGEST_RECORD) {
        diag_trouble(input->diag, at_line(input->name, line->number, 0),
                     "a record has at most %d characters", LONGEST_RECORD * GE_WORD_CHARACTERS);
        return false;
    }
    for (size_t i = 0; i < record.count * GE_WORD_CHARACTERS; i++) {
        CodePoint code_point = i < line->length ? code_point_upper(line->code_points[i]) : ' ';
        int character = character_of_code_point(ge_code(), code_point);
        if (character == NO_CHARACTER) {
            diag_trouble(input->diag, at_line(input->name, line->number, (unsigned)i + 1),
                         "%s is not in the ge code", code_point_name(code_point).text);
            return false;
        }
        ge_set_character(words, i, (unsigned)character);
    }
    gcos_append_record(file, &record);
    return true;
}

static bool has_room(const GcosFile *file, const Input *input) {
    if (file->words.count >= GCOS_MOST_STORED_WORDS) {
        diag_trouble(input->diag, at_file(input->name), "a file may have at most %d words",
                     GCOS_MOST_STORED_WORDS);
    }
    return file->words.count < GCOS_MOST_STORED_WORDS;
}

static void read_text(GcosFile *file, Input *input, const DeckOptions *decks) {
    TextReader *reader = text_reader_open(input, &decks->text);
    TextLine line;
    while (reader && text_read_line(reader, &line) == READ_OK && has_room(file, input) &&
           append_line(file, &line, input)) {
    }
    text_reader_close(reader);
    input_close(input);
}

static void read_deck(GcosFile *file, Input *input, const DeckOptions *decks) {
    DeckOptions options = *decks;
    options.code = options.code ? options.code : ge_code();
    DeckReader *reader = deck_reader_new(input, &options);
    for (Card card;
         reader && deck_read(reader, &card) == READ_OK && has_room(file, reader->input);) {
        if (gcos_illegal_column(&card)) {
            diag_trouble(reader->diag, deck_place(reader),
                         "column %u has holes that are no GE character",
                         gcos_illegal_column(&card));
            break;
        }
        gcos_append_card(file, &card);
    }
    deck_reader_close(reader);
}

// Words may look like UTF-16, but hardly like its lines of ASCII.
static bool holds_words(Sample sample) {
    bool is_ascii = true;
    for (size_t at = 0; at + 1 < sample.size; at += 2) {
        uint8_t low = sample.bytes[at + 1];
        is_ascii &=
            sample.bytes[at] == 0 && low < 0177 && (low >= ' ' || (low && strchr("\t\n\r", low)));
    }
    return gcos_words_sniff(sample) && !is_ascii;
}

void gcos_give_file(Machine *machine, const char *code, const char *path,
                    const DeckOptions *decks) {
    GcosUserFile *user = user_file_named(machine, code);
    if (user && user->given) {
        diag_trouble(machine->diag, NOWHERE, "two files are given for the code %s", code);
    }
    Input *input = user && !user->given ? gcos_open_stored(path, machine->diag) : NULL;
    if (!input) {
        return;
    }
    GcosFile *file = user->given = gcos_new_file(gcos_of(machine), DEVICE_LINKED);
    Sample sample = input_sample(input);
    Bid bid = BID_NONE;
    const DeckFormat *format = deck_format_sniff(sample, &bid);
    bool is_text = sample.size == 0 || decks->text.encoding ||
                   (format ? format == deck_format_named("text") : text_sniff(sample));
    file->lasts = true;
    if (holds_words(sample) || (!is_text && bid < BID_FITS && !decks->format)) {
        gcos_read_words(input, &file->words, STATUS_TROUBLE);
        bool is_library = gcos_library_kind(&file->words) != GCOS_NO_LIBRARY;
        file->device = is_library ? DEVICE_RANDOM : DEVICE_LINKED;
        return;
    }
    if (is_text) {
        read_text(file, input, decks);
    } else {
        read_deck(file, input, decks);
    }
    gcos_append_end(file);
}

void gcos_want_file(Machine *machine, const char *code) {
    GcosUserFile *user = user_file_named(machine, code);
    if (user) {
        user->wanted = true;
    }
}

bool gcos_keeps_files(const Ge635 *ge) {
    bool keeps = false;
    for (size_t i = 0; ge->gcos && i < ge->gcos->user_files.count; i++) {
        keeps |= ge->gcos->user_files.items[i].wanted;
    }
    return keeps;
}

// A record that is longer than a card keeps its blanks, and so its length.
static void write_line(Output *output, const GcosRecord *record, GcosLine *line) {
    bool keeps_blanks = record->media == GCOS_MEDIA_PLAIN && record->count > CARD_WORDS;
    while (!keeps_blanks && line->length > 0 && line->text[line->length - 1] == ' ') {
        line->length--;
    }
    for (size_t i = 0; i < line->length; i++) {
        output_code_point(output, line->text[i]);
    }
    unsigned feeds = line->feed == GCOS_NEW_PAGE ? line->length > 0 : line->feed;
    for (unsigned i = 0; i < feeds; i++) {
        output_byte(output, '\n');
    }
    if (line->feed == GCOS_NEW_PAGE || (line->feed == 0 && line->length > 0)) {
        output_byte(output, line->feed == 0 ? '\r' : '\f');
    }
}

// With no output, only tells whether the file is records of text up to its end.
static bool write_text(const GcosFile *file, Output *output) {
    GcosLine line;
    for (size_t at = 0; at < file->words.count; at += GCOS_BLOCK_WORDS) {
        size_t left = file->words.count - at;
        GcosBlock block;
        if (!gcos_block_open(&block, file->words.items + at,
                             left < GCOS_BLOCK_WORDS ? left : GCOS_BLOCK_WORDS) ||
            block.serial == 0) {
            return false;
        }
        for (GcosRecord record; gcos_block_next(&block, &record);) {
            if (record.mark == GCOS_END_OF_FILE) {
                return true;
            }
            if (record.mark != 0 || !gcos_line_of(&record, &line)) {
                return false;
            }
            if (output) {
                write_line(output, &record, &line);
            }
        }
    }
    return true;
}

void gcos_save_file(Machine *machine, const char *code, Output *output) {
    const GcosUserFile *user = user_file_named(machine, code);
    GcosFile *file = user ? user->latest : NULL;
    const char *form = property_text(machine->settings, "files");
    if (!file || (!file->accessed && file->words.count == 0)) {
        diag_finding(machine->diag, NOWHERE,
                     "the job did not write file %s on disc or SYSOUT (--file-out)", code);
        return;
    }
    if (file->device == DEVICE_SYSOUT) {
        gcos_append_end(file);
    }
    bool is_text = file->device != DEVICE_RANDOM && write_text(file, NULL);
    if (is_text && (!form || strcmp(form, "text") == 0)) {
        write_text(file, output);
        return;
    }
    if (form && strcmp(form, "text") == 0) {
        diag_finding(machine->diag, NOWHERE,
                     "file %s is not records of text, so it is kept as words", code);
    }
    gcos_write_words(output, file->words.items, file->words.count);
}
