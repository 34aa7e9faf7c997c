#include "formats/tape/tools/files/file_print.h"

enum { PRINT_RECORD = 133, CARD_RECORD = 80, WORD_CARD_RECORD = 84 };

typedef struct {
    bool known;
    bool first; // the paper moves before the line is printed
    bool prints;
    PaperMotion motion;
} Control;

static Control asa_control(CodePoint sign) {
    static const char SIGNS[] = "+ 0-123456789ABC"; // 0 to 3 lines, and then the channels
    const char *found = sign > 0 && sign < NOT_ASCII ? strchr(SIGNS, (int)sign) : NULL;
    unsigned index = found ? (unsigned)(found - SIGNS) : 1;
    return (Control){found != NULL, true, true, {index < 4 ? 0 : index - 3, index < 4 ? index : 0}};
}

// The printer's own command: low bits 001 write and 011 only move; the high bit skips.
static Control machine_control(uint8_t command) {
    unsigned number = command >> 3 & 15U;
    bool skips = (command & 0x80) != 0;
    bool known =
        (command & 5) == 1 && (skips ? number >= 1 && number <= CARRIAGE_CHANNELS : number <= 3);
    return (Control){known, false, !(command & 2), {skips ? number : 0, skips ? 0 : number}};
}

static Control series200_control(uint8_t character) {
    static const unsigned CHANNELS[] = {3, 4, 5, 1, 6, 7, 8, 1};
    bool skips = character >= 040 && character < 060;
    return (Control){character < CODE_CHARACTERS,
                     false,
                     character < 050,
                     {skips ? CHANNELS[character % 8] : 0, skips ? 0 : character % 16U}};
}

static Carriage choose_carriage(const FilePrinter *printer, const LogicalRecord *record) {
    size_t size = record->characters.count;
    CodePoint sign = size > 0 ? record->code->code_points[record->characters.at[0]] : 0;
    bool like_asa = sign == ' ' || sign == '0' || sign == '1' || sign == '+' || sign == '-';
    if (printer->carriage != CARRIAGE_UNSAID) {
        return printer->carriage;
    }
    bool unsaid = record->carriage == CARRIAGE_UNSAID;
    if (like_asa && (unsaid ? size != CARD_RECORD && size != WORD_CARD_RECORD &&
                                  printer->extractor->volume.file.blocking != BLOCKING_LINES
                            : record->carriage == CARRIAGE_MACHINE)) {
        diag_note(printer->listing->diag, record->place,
                  "column 1 is taken for ASA carriage control%s; --control names another kind",
                  unsaid ? "" : ", although the label says machine code");
        return CARRIAGE_ASA;
    }
    return unsaid ? CARRIAGE_NONE : record->carriage;
}

static void strike(FilePrinter *printer, const LogicalRecord *record, Characters text) {
    const TapeCode *code = record->code;
    bool as_printed = printer->as_printed && code->family == CODE_MACHINE;
    printer->line.count = 0;
    for (size_t i = 0; i < text.count; i++) {
        CodePoint code_point = as_printed ? code->punch->printed[text.at[i] % CODE_CHARACTERS]
                                          : code->code_points[text.at[i]];
        LIST_ADD(&printer->line, visible(code_point));
    }
    listing_write(printer->listing, &(PrintLine){.channel = printer->owed.channel,
                                                 .advance = printer->owed.lines,
                                                 .code_points = printer->line.items,
                                                 .length = length_without_trailing_blanks(
                                                     printer->line.items, printer->line.count),
                                                 .place = record->place});
    printer->owed = (PaperMotion){0};
}

// Two skips, or a skip and a feed, need a blank line between them.
static void move_paper(FilePrinter *printer, const LogicalRecord *record, PaperMotion motion) {
    PaperMotion *owed = &printer->owed;
    if (motion.channel == 0 && motion.lines == 0) {
        return;
    }
    if (owed->channel != 0 || owed->lines + motion.lines > PRINT_MAX_ADVANCE) {
        strike(printer, record, (Characters){0});
    }
    bool has_channel = motion.channel > 0 && motion.channel <= CARRIAGE_CHANNELS;
    if (motion.channel > CARRIAGE_CHANNELS) {
        diag_loss(printer->listing->diag, record->place,
                  "a listing has no channel %u, so the paper moves one line", motion.channel);
    }
    *owed =
        has_channel ? motion : (PaperMotion){0, owed->lines + (motion.channel ? 1 : motion.lines)};
}

// Takes any control character off the text.
static Control control_of(const FilePrinter *printer, const LogicalRecord *record,
                          Characters *text) {
    Control plain = {true, printer->chosen == CARRIAGE_ASA, true, {0, 1}};
    if (record->carriage == CARRIAGE_DECODED) {
        return (Control){true, false, true, printer->single_space ? plain.motion : record->after};
    }
    if (printer->chosen == CARRIAGE_NONE || printer->chosen == CARRIAGE_DECODED ||
        text->count == 0) {
        return plain;
    }
    uint8_t first = text->at[0];
    Control control = printer->chosen == CARRIAGE_ASA
                          ? asa_control(record->code->code_points[first])
                      : printer->chosen == CARRIAGE_MACHINE ? machine_control(first)
                                                            : series200_control(first);
    if (!control.known) {
        diag_finding(printer->listing->diag, record->place,
                     "%s is no carriage control, so it is printed with its line",
                     code_point_name(record->code->code_points[first]).text);
        return plain;
    }
    *text = (Characters){text->at + 1, text->count - 1};
    return printer->single_space ? plain : control;
}

static void print_line(FilePrinter *printer, const LogicalRecord *record, Characters text) {
    Control control = control_of(printer, record, &text);
    if (control.first) {
        printer->owed = control.motion;
    }
    if (control.prints) {
        strike(printer, record, text);
    }
    if (!control.first) {
        move_paper(printer, record, control.motion);
    }
}

// Where nothing gives a length, record marks part a block of BCD, and any other may be whole lines.
static size_t line_size(const FilePrinter *printer, const LogicalRecord *record, Characters rest,
                        bool *marked) {
    const Extractor *extractor = printer->extractor;
    *marked = false;
    if (extractor->options.record_length || extractor->volume.file.blocking != BLOCKING_UNSAID) {
        return rest.count;
    }
    const uint8_t *mark =
        record->code->family == CODE_BCD ? memchr(rest.at, BCD_RECORD_MARK, rest.count) : NULL;
    *marked = mark != NULL;
    return mark                                               ? (size_t)(mark - rest.at)
           : rest.count > 0 && rest.count % PRINT_RECORD == 0 ? PRINT_RECORD
                                                              : rest.count;
}

void file_printer_record(void *context, const LogicalRecord *record) {
    FilePrinter *printer = context;
    if (!record_is_text(&printer->losses, printer->extractor, record)) {
        return;
    }
    check_characters(&printer->losses, printer->extractor, record);
    if (!printer->begun) {
        printer->begun = true;
        printer->chosen = choose_carriage(printer, record);
        printer->owed = (PaperMotion){.lines = 1};
    }
    Characters rest = record->characters;
    do {
        bool marked = false;
        size_t size = line_size(printer, record, rest, &marked);
        print_line(printer, record, (Characters){rest.at, size});
        rest = (Characters){rest.at + size + marked, rest.count - size - marked};
    } while (rest.count > 0);
}

// The last record's movement is owed to no line. A single advance is only its line end.
void file_printer_end_file(void *context) {
    FilePrinter *printer = context;
    if (printer->owed.channel == HEAD_OF_FORM) {
        listing_write(printer->listing, &(PrintLine){.channel = HEAD_OF_FORM, .unended = true});
    } else if (printer->owed.lines > 1) {
        listing_write(printer->listing, &(PrintLine){.advance = printer->owed.lines - 1});
    }
    printer->owed = (PaperMotion){0};
    printer->begun = false;
    text_losses_end_file(&printer->losses, printer->extractor);
}

void file_printer_free(FilePrinter *printer) {
    free(printer->line.items);
}
