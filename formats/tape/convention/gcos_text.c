// What a GCOS record holds, by its media code.
#include "formats/tape/convention/gcos.h"

enum {
    BCD_IGNORE = 017,
    BCD_ESCAPE = 077,
    BCD_CHANNELS = 020, // after an escape: below it lines, from it channels, then blanks
    BCD_BLANKS = 040,
    BCD_NO_FUNCTION = 060,
    ASCII_TAB = 011,
    ASCII_FEED = 013,
    ASCII_CHANNEL = 014,
    ASCII_BLANKS = 037,
    ASCII_IGNORE = 0177,
};

typedef struct {
    Deblocker *records;
    LogicalRecord like;
    ByteList *text;
    bool ended; // and nothing has been added since
} Line;

static void add(Line *line, unsigned character, size_t count) {
    for (; count > 0; count--) {
        LIST_ADD(line->text, (uint8_t)(character > UINT8_MAX ? UINT8_MAX : character));
    }
    line->ended = false;
}

static void end_line(Line *line, PaperMotion after) {
    line->like.after = after;
    deliver(line->records, &line->like, line->text->items, line->text->count);
    line->text->count = 0;
    line->ended = true;
}

// Channel 0 is the head of the form.
static PaperMotion skip_to(unsigned channel) {
    return (PaperMotion){.channel = channel == 0 ? 1 : channel};
}

// Whatever fills the last word after the end of a line is no further line.
static bool only_fills(const Line *line, size_t at, size_t count, size_t in_a_word) {
    return line->ended && count - at < in_a_word;
}

static void take_bcd_print(Line *line, const GcosRecord *record) {
    size_t count = record->count * GE_WORD_CHARACTERS;
    for (size_t i = 0; i < count && !only_fills(line, i, count, GE_WORD_CHARACTERS); i++) {
        unsigned character = ge_character(record->words, i);
        if (character != BCD_ESCAPE || i + 1 == count) {
            if (character != BCD_IGNORE) {
                add(line, character, 1);
            }
            continue;
        }
        unsigned function = ge_character(record->words, ++i);
        if (function < BCD_CHANNELS) {
            end_line(line, (PaperMotion){.lines = function});
        } else if (function < BCD_BLANKS) {
            end_line(line, skip_to(function - BCD_CHANNELS));
        } else if (function < BCD_NO_FUNCTION) {
            add(line, GE_BLANK, 8 * (size_t)(function - BCD_BLANKS));
        } else if (function == BCD_ESCAPE && i + 1 < count) {
            add(line, ge_character(record->words, ++i), 1);
        }
    }
}

static void take_ascii(Line *line, const GcosRecord *record, bool print) {
    size_t count = 4 * record->count - (record->count ? (4 - record->last_characters) % 4 : 0);
    for (size_t i = 0; i < count && !only_fills(line, i, count, 4); i++) {
        unsigned character = ge_nine_bits(record->words, i);
        unsigned next = i + 1 < count ? ge_nine_bits(record->words, i + 1) : 0;
        switch (print && i + 1 < count ? character : 0) {
        case ASCII_FEED: end_line(line, (PaperMotion){.lines = next}); break;
        case ASCII_CHANNEL: end_line(line, skip_to(next)); break;
        case ASCII_BLANKS: add(line, ' ', next); break;
        case ASCII_TAB:
            add(line, ' ', next > line->text->count ? next - line->text->count : 0);
            break;
        default:
            if (character != ASCII_IGNORE) {
                add(line, character, 1);
            }
            continue;
        }
        i++;
    }
}

static void take_characters(Line *line, const GcosRecord *record) {
    for (size_t i = 0; i < record->count * GE_WORD_CHARACTERS; i++) {
        add(line, ge_character(record->words, i), 1);
    }
    if (record->media == GCOS_MEDIA_BCD_CARD && line->text->count == CARD_COLUMNS + 4) {
        line->like.spare = 4;
        line->text->count = CARD_COLUMNS;
    }
}

void gcos_deliver(Volume *volume, const GcosRecord *record) {
    unsigned media = record->media;
    if (record->mark != 0 || media == GCOS_MEDIA_HEADER) {
        return;
    }
    bool ascii = media >= GCOS_MEDIA_OLD_ASCII && media <= GCOS_MEDIA_ASCII_PRINT;
    bool print = media == GCOS_MEDIA_BCD_PRINT || media == GCOS_MEDIA_ASCII_PRINT;
    bool bcd = media <= GCOS_MEDIA_BCD_PRINT && media != GCOS_MEDIA_BINARY_CARD;
    const TapeCode *code = ascii ? tape_code_named("ascii") : bcd ? volume->recording.code : NULL;
    Line line = {&volume->records, record_like(volume, code, !ascii), &volume->records.line, false};
    line.like.code = media == GCOS_MEDIA_BINARY_CARD ? NULL : line.like.code;
    line.like.carriage = print ? CARRIAGE_DECODED : CARRIAGE_NONE;
    line.like.media = media;
    line.like.report = record->report;
    line.text->items = reserve(line.text->items, &line.text->capacity, 1, 1);
    if (ascii) {
        take_ascii(&line, record, print);
    } else if (print) {
        take_bcd_print(&line, record);
    } else {
        take_characters(&line, record);
    }
    if (!line.ended) {
        end_line(&line, (PaperMotion){.lines = 1});
    }
}
