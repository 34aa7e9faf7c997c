#include "formats/tape/tools/files/file_text.h"

#include <inttypes.h>

enum { CONTROL_PICTURES = 0x2400 };

CodePoint visible(CodePoint code_point) {
    return code_point == '\t' || !code_point_is_control(code_point) ? code_point
           : code_point < ' '                                       ? CONTROL_PICTURES + code_point
                                                                    : CODE_POINT_REPLACEMENT;
}

bool record_is_text(TextLosses *losses, const Extractor *extractor, const LogicalRecord *record) {
    if (!record->code && losses->left_out++ == 0) {
        diag_loss(extractor->diag, record->place,
                  "the record is not text in any code that the tape shows, and is left out; --%s "
                  "names one, and tape2tar keeps every byte",
                  extractor->options.code_option);
    }
    losses->records++;
    losses->delivered |= record->code != NULL;
    losses->refused |= !record->code;
    return record->code != NULL;
}

void check_characters(TextLosses *losses, const Extractor *extractor, const LogicalRecord *record) {
    for (size_t i = 0; i < record->characters.count && !losses->told_of_character; i++) {
        uint8_t character = record->characters.at[i];
        if (record->code->code_points[character] == CODE_POINT_REPLACEMENT) {
            losses->told_of_character = true;
            diag_loss(extractor->diag, record->place,
                      "hex %02X is not in %s; it and any more such in %s become U+FFFD", character,
                      record->code->description, file_title(&extractor->file).text);
        }
    }
}

void text_losses_end_file(TextLosses *losses, const Extractor *extractor) {
    if (losses->left_out > 1) {
        diag_loss(extractor->diag, NOWHERE,
                  "%" PRIu64 " of the %" PRIu64 " records of %s are left out", losses->left_out,
                  losses->records, file_title(&extractor->file).text);
    }
    losses->records = losses->left_out = 0;
    losses->told_of_character = false;
}

void text_losses_end(const TextLosses *losses, Diag *diag) {
    if (losses->refused && !losses->delivered) {
        diag_raise(diag, STATUS_TROUBLE);
    }
}

// A line feed would part the record, and on a terminal any control character may do harm.
static bool needs_picture(const TextWriter *writer, CodePoint code_point) {
    return code_point == '\n' || (writer->output->interactive && visible(code_point) != code_point);
}

static void adopt_code(TextWriter *writer, const TapeCode *code) {
    writer->code = code;
    for (size_t i = 0; i < TAPE_CODE_CHARACTERS; i++) {
        CodePoint code_point = code->code_points[i];
        writer->ascii[i] = code_point < NOT_ASCII && !needs_picture(writer, code_point)
                               ? (uint8_t)code_point
                               : NOT_ASCII;
    }
}

static size_t trimmed_length(const TextWriter *writer, Characters characters) {
    uint64_t blanks = UINT64_C(0x0101010101010101) * writer->code->blank;
    size_t count = characters.count;
    while (count >= sizeof blanks &&
           memcmp(characters.at + count - sizeof blanks, &blanks, sizeof blanks) == 0) {
        count -= sizeof blanks;
    }
    while (count > 0 && writer->ascii[characters.at[count - 1]] == ' ') {
        count--;
    }
    return count;
}

static void put_slowly(TextWriter *writer, const LogicalRecord *record, size_t count) {
    check_characters(&writer->losses, writer->extractor, record);
    for (size_t i = 0; i < count; i++) {
        CodePoint code_point = record->code->code_points[record->characters.at[i]];
        if (code_point == '\n' && !writer->told_of_line_feed) {
            writer->told_of_line_feed = true;
            diag_note(writer->extractor->diag, record->place,
                      "a line feed within a record is written as U+240A, as are any more in %s",
                      file_title(&writer->extractor->file).text);
        }
        output_code_point(writer->output,
                          needs_picture(writer, code_point) ? visible(code_point) : code_point);
    }
    output_byte(writer->output, '\n');
}

// Returns whether they all were.
static bool translate_to_ascii(const uint8_t *restrict table, const uint8_t *restrict from,
                               size_t count, uint8_t *restrict to) {
    unsigned bits = 0;
#pragma GCC unroll 8
    for (size_t i = 0; i < count; i++) {
        bits |= to[i] = table[from[i]];
    }
    return !(bits & NOT_ASCII);
}

void text_writer_record(void *context, const LogicalRecord *record) {
    TextWriter *writer = context;
    if (!record_is_text(&writer->losses, writer->extractor, record)) {
        return;
    }
    if (record->code != writer->code) {
        adopt_code(writer, record->code);
    }
    size_t count = trimmed_length(writer, record->characters);
    uint8_t *line = output_claim(writer->output, count + 1);
    line[count] = '\n';
    if (!translate_to_ascii(writer->ascii, record->characters.at, count, line)) {
        output_unclaim(writer->output, count + 1);
        put_slowly(writer, record, count);
    }
    writer->output->empty = false;
}

void text_writer_end_file(void *context) {
    TextWriter *writer = context;
    text_losses_end_file(&writer->losses, writer->extractor);
    writer->told_of_line_feed = false;
}
