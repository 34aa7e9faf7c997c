#include "formats/tape/tools/print_tape.h"

#define CONTROL_HEAD_OF_FORM (UINT64_C(1) << 47) // bit 1, which outranks the rest

enum { ADVANCE_SHIFT = 48 - 12, LONGEST_ADVANCE = 63 }; // bits 7-12

static size_t spell_record(const Word *words, const PrintTapeOptions *options,
                           CodePoint *code_points) {
    const CodePoint *table =
        options->as_printed ? options->code->printed : options->code->code_points;
    size_t length = 0;
    for (unsigned i = 0; i < PRINT_POSITIONS; i++) {
        code_points[i] =
            table[word_character(words[i / CHARACTERS_PER_WORD], i % CHARACTERS_PER_WORD)];
        length = code_points[i] == ' ' ? length : i + 1;
    }
    return length;
}

// The last record's movement is owed to no line. A single advance is only its line end.
static void finish_movement(ListingWriter *listing, const PrintLine *next) {
    if (next->channel == HEAD_OF_FORM) {
        listing_write(listing, &(PrintLine){.channel = HEAD_OF_FORM, .unended = true});
    } else if (next->advance > 1) {
        listing_write(listing, &(PrintLine){.advance = next->advance - 1});
    }
}

void print_tape_read(TapeFileReader *files, const PrintTapeOptions *options,
                     ListingWriter *listing) {
    CodePoint code_points[PRINT_POSITIONS];
    PrintLine line = {.advance = 1, .code_points = code_points};
    uint64_t records = 0;
    bool moved = false;
    FileRecord entry;
    while (!diag_in_trouble(listing->diag) && tape_files_read(files, &entry) == READ_OK) {
        line.place = record_place(&entry.record);
        if (entry.count != 1 + PRINT_WORDS) {
            diag_loss(listing->diag, line.place,
                      "a record of %zu rows is no line of print, and is left out",
                      entry.record.rows);
            continue;
        }
        Word control = options->single_space ? (Word)1 << ADVANCE_SHIFT : entry.words[0];
        bool eject = (control & CONTROL_HEAD_OF_FORM) != 0;
        line.length = spell_record(entry.words + 1, options, code_points);
        // A blank first record that ejects only brings the paper to the head of its form.
        if (records++ > 0 || line.length > 0 || !eject) {
            listing_write(listing, &line);
        }
        line.channel = eject ? HEAD_OF_FORM : 0;
        line.advance = eject ? 0 : (unsigned)(control >> ADVANCE_SHIFT) & LONGEST_ADVANCE;
        moved = moved || !print_line_overprints(&line);
    }
    finish_movement(listing, &line);
    if (records > 1 && !moved) {
        diag_note(listing->diag, at_file(line.place.file),
                  "no control word moves the paper, so every line overprints the first; "
                  "--single-space ignores them");
    }
}

// A record waits for the next line, which says how far the paper moves after it.
typedef struct {
    LabelledWriter *tape;
    const PunchCode *code;
    Word words[1 + PRINT_WORDS];
    bool told_of_folding;
} Printer;

static unsigned character_for(ListingWriter *writer, CodePoint code_point, Place place,
                              bool *told) {
    Printer *printer = writer->state;
    int character = character_of_code_point(printer->code, code_point_upper(code_point));
    if (character == NO_CHARACTER && !*told) {
        *told = true;
        diag_loss(
            writer->diag, place,
            "%s is not in the %s code; it and any more such on the line are written as blanks",
            code_point_name(code_point).text, printer->code->name);
    } else if (code_point != code_point_upper(code_point) && !printer->told_of_folding) {
        printer->told_of_folding = true;
        diag_note(writer->diag, place, "lower-case %s is written as upper case, as are any others",
                  code_point_name(code_point).text);
    }
    return (unsigned)(character == NO_CHARACTER ? character_of_code_point(printer->code, ' ')
                                                : character);
}

static void set_line(ListingWriter *writer, const PrintLine *line) {
    Printer *printer = writer->state;
    Place place = line->place;
    bool told = false;
    Word word = 0;
    for (unsigned i = 0; i < PRINT_POSITIONS; i++) {
        CodePoint code_point = i < line->length ? line->code_points[i] : ' ';
        int character = character_of_code_point(printer->code, code_point);
        place.column = i + 1;
        word =
            word << 6 | (character == NO_CHARACTER ? character_for(writer, code_point, place, &told)
                                                   : (unsigned)character);
        printer->words[1 + i / CHARACTERS_PER_WORD] = word & WORD_MASK;
    }
    for (size_t i = PRINT_POSITIONS; i < line->length; i++) {
        if (line->code_points[i] != ' ') {
            place.column = (unsigned)i + 1;
            diag_loss(writer->diag, place,
                      "a print record has %d positions; the rest of the line is dropped",
                      PRINT_POSITIONS);
            return;
        }
    }
}

static void put_record(ListingWriter *writer, Word control) {
    Printer *printer = writer->state;
    printer->words[0] = make_banner(BANNER_PRINT_OR_PUNCH) | control;
    labelled_write(printer->tape, printer->words, COUNT_OF(printer->words));
}

static void write_line(ListingWriter *writer, const PrintLine *line) {
    static const PrintLine BLANK = {0};
    bool first = writer->count == 0;
    // The paper starts on its first line, so a blank record is needed only to move further.
    unsigned advance = first && line->advance > 0 ? line->advance - 1 : line->advance;
    if (first) {
        set_line(writer, &BLANK);
    }
    for (; line->channel == 0 && advance > LONGEST_ADVANCE; advance -= LONGEST_ADVANCE) {
        put_record(writer, (Word)LONGEST_ADVANCE << ADVANCE_SHIFT);
        set_line(writer, &BLANK);
    }
    if (line->channel == HEAD_OF_FORM) {
        put_record(writer, CONTROL_HEAD_OF_FORM);
    } else if (!first || advance > 0) {
        put_record(writer, (Word)advance << ADVANCE_SHIFT);
    }
    set_line(writer, line);
}

bool print_tape_write(ListingReader *listing, const Form *form, const PunchCode *code,
                      LabelledWriter *tape) {
    static const ListingFormat PRINT_TAPE = {.name = "a print tape", .write = write_line};
    Printer printer = {.tape = tape, .code = code};
    ListingOptions options = {.format = &PRINT_TAPE, .form = *form};
    ListingWriter *writer = listing_writer_for(&options, &printer, listing->diag);
    PrintLine line;
    bool line_waiting = false;
    ReadResult result = READ_OK;
    while ((result = listing_read(listing, &line)) == READ_OK && listing_write(writer, &line)) {
        line_waiting = line.channel != HEAD_OF_FORM || line.length > 0 || !line.unended;
    }
    if (line_waiting) {
        put_record(writer, (Word)1 << ADVANCE_SHIFT);
    }
    listing_writer_close(writer);
    return result == READ_END;
}
