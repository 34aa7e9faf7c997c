// SYSOUT, the system's printer and punch. Lines are kept until their activity ends, and are then
// printed a report at a time, in the order in which the reports began.
#include "emu/ge635/system/gcos/supervisor.h"
#include "formats/tape/convention/packing.h"

enum {
    // Round a file control block.
    CODE_BEFORE_BLOCK = 4,
    STATUS_BEFORE_BLOCK = 3,
    DCW_POINTER_AFTER_BLOCK = 2,
    RECORDS_AFTER_DCW = 4,

    TAKEN = 0400000, // in a record's control word
    MOST_WAITING_WORDS = 1 << 22,

    IGNORE = 017,
    ESCAPE = 077,
    TOP_OF_PAGE = 020,
    FIRST_SKIP = 040,
    FIRST_IDLE = 060,
};

static void add(GcosLine *line, CodePoint code_point) {
    if (line->length < GCOS_LONGEST_LINE) {
        line->text[line->length++] = code_point;
    }
}

// The first movement of the paper ends the line.
static void edit_bcd(const GcosRecord *record, GcosLine *line) {
    const CodePoint *printed = ge_code()->printed;
    size_t count = record->count * GE_WORD_CHARACTERS;
    for (size_t at = 0; at < count;) {
        unsigned character = ge_character(record->words, at++);
        unsigned control =
            character == ESCAPE && at < count ? ge_character(record->words, at++) : FIRST_IDLE;
        if (character != ESCAPE && character != IGNORE) {
            add(line, printed[character]);
        } else if (control == ESCAPE && at < count) {
            add(line, printed[ge_character(record->words, at++)]);
        } else if (control < FIRST_SKIP) {
            line->feed = control < TOP_OF_PAGE ? control : GCOS_NEW_PAGE;
            return;
        }
        for (unsigned i = 0; control < FIRST_IDLE && i < 8 * (control - FIRST_SKIP); i++) {
            add(line, ' ');
        }
    }
}

// A vertical tab is followed by a count of lines.
static void edit_ascii(const GcosRecord *record, GcosLine *line) {
    size_t count = 4 * record->count;
    if (record->media == GCOS_MEDIA_ASCII && count > 0) {
        count -= (4 - record->last_characters) % 4;
    }
    for (size_t at = 0; at < count; at++) {
        unsigned character = ge_nine_bits(record->words, at);
        if (record->media == GCOS_MEDIA_ASCII_PRINT && character >= '\n' && character <= '\r') {
            unsigned lines = at + 1 < count ? ge_nine_bits(record->words, at + 1) % 16 : 1;
            line->feed = character == '\f' ? GCOS_NEW_PAGE : character == '\v' ? lines : 1;
            return;
        }
        if (character != 0 && character != 0177) {
            add(line,
                (character >= ' ' && character < 0177) || character == '\t' ? character : 0xFFFD);
        }
    }
}

bool gcos_line_of(const GcosRecord *record, GcosLine *line) {
    line->length = 0;
    line->feed = 1;
    switch (record->media) {
    case GCOS_MEDIA_BCD_PRINT: edit_bcd(record, line); return true;
    case GCOS_MEDIA_ASCII:
    case GCOS_MEDIA_ASCII_PRINT: edit_ascii(record, line); return true;
    case GCOS_MEDIA_PLAIN:
    case GCOS_MEDIA_BCD_CARD:
        for (size_t i = 0; i < record->count * GE_WORD_CHARACTERS; i++) {
            add(line, ge_code()->code_points[ge_character(record->words, i)]);
        }
        return true;
    default: return false;
    }
}

static GcosRecord record_at(const GeWord *control) {
    return (GcosRecord){control + 1, ge_upper(*control), .media = ge_bits(*control, 24, 6),
                        .report = ge_tag(*control)};
}

// Returns whether the paper is then at the head of a page.
static bool print_record(Ge635 *ge, const GcosRecord *record, bool at_head) {
    Devices *devices = ge->machine.devices;
    GcosLine line;
    gcos_line_of(record, &line);
    while (line.length > 0 && line.text[line.length - 1] == ' ') {
        line.length--;
    }
    if (line.length > 0) {
        printer_print(devices, line.text, line.length);
        at_head = false;
    }
    if (line.feed != GCOS_NEW_PAGE) {
        printer_space(devices, line.feed);
        return at_head && line.feed == 0;
    }
    if (!at_head) {
        printer_eject(devices);
    }
    return true;
}

// Each report begins on a page of its own. Printing goes on after a limit has stopped the machine.
void gcos_print_sysout(Ge635 *ge) {
    Gcos *gcos = ge->gcos;
    const GeWord *words = gcos->sysout.items;
    uint64_t printed = 0; // a bit for each report
    for (size_t first = 0; first < gcos->sysout.count; first += 1 + ge_upper(words[first])) {
        unsigned report = ge_tag(words[first]);
        if (printed >> report & 1) {
            continue;
        }
        printed |= UINT64_C(1) << report;
        if (gcos->page_begun && gcos->source) {
            printer_eject(ge->machine.devices);
        }
        bool at_head = true;
        for (size_t at = first; at < gcos->sysout.count; at += 1 + ge_upper(words[at])) {
            GcosRecord record = record_at(words + at);
            at_head = record.report == report ? print_record(ge, &record, at_head) : at_head;
        }
        gcos->page_begun = !at_head;
    }
    gcos->sysout.count = 0;
}

static void count_line(Ge635 *ge) {
    Gcos *gcos = ge->gcos;
    uint64_t own = gcos->activity->limits.lines;
    uint64_t whole = gcos->deck.limits.lines;
    gcos->lines++;
    gcos->job_lines++;
    if (!gcos->wraps_up && ((own && gcos->lines > own) || (whole && gcos->job_lines > whole))) {
        gcos_abort(ge, "0>", "the lines of $ LIMITS are exhausted");
    }
}

static void punch_record(Ge635 *ge, const GcosRecord *record) {
    memcpy(ge->record.words, record->words, record->count * sizeof(GeWord));
    ge->record.count = record->count;
    ge_write_unit_record(ge, record->media == GCOS_MEDIA_BINARY_CARD ? IO_PUNCH_BINARY
                                                                     : IO_PUNCH_DECIMAL);
}

// `file` is NULL for a line of the execution report.
static void take_record(Ge635 *ge, GcosFile *file, const GeWord *control) {
    Gcos *gcos = ge->gcos;
    GcosRecord record = record_at(control);
    bool prints = record.media == GCOS_MEDIA_BCD_PRINT || record.media == GCOS_MEDIA_ASCII_PRINT;
    if (!prints && record.media > GCOS_MEDIA_BCD_CARD) {
        gcos_abort(ge, "01", "GESYOT with a record for the medium %u", record.media);
        return;
    }
    if (gcos->activity) {
        count_line(ge);
    }
    if (!machine_running(&ge->machine)) {
        return;
    }
    if (file && file->lasts && file->words.count < GCOS_MOST_DISC_WORDS) {
        gcos_append_record(file, &record);
        file->accessed = true;
    } else if (file && file->lasts) {
        gcos_abort(ge, "I7", "more than %d words of SYSOUT to keep", GCOS_MOST_DISC_WORDS);
    }
    if (!prints && file) {
        punch_record(ge, &record);
        return;
    }
    for (size_t i = 0; i <= record.count; i++) {
        LIST_ADD(&gcos->sysout, control[i]);
    }
    if (gcos->sysout.count > MOST_WAITING_WORDS || !gcos->activity) {
        gcos_print_sysout(ge);
    }
}

// Records are marked as they are taken, since a program may hand over a block again.
static void take_block(Ge635 *ge, GcosFile *file, uint32_t at, uint32_t end) {
    while (at < end && machine_running(&ge->machine)) {
        GeWord *control = ge_memory(ge, at);
        GcosRecord record = record_at(control);
        at += 1 + (uint32_t)record.count;
        if (record.count > GCOS_BLOCK_WORDS - 2 || at > GE_MEMORY_WORDS) {
            gcos_abort(ge, "01", "GESYOT with a record of %zu words", record.count);
        } else if (record.count > 0 && record.media != GCOS_MEDIA_PLAIN && !(*control & TAKEN)) {
            take_record(ge, file, control);
            if (!file) {
                return;
            }
        }
        *control |= TAKEN;
    }
}

void gcos_write_sysout(Ge635 *ge) {
    uint32_t block = ge_upper(ge_take_argument(ge));
    if (block == 0) { // a request to print a whole file, for which there is no room
        ge->cpu.registers[GE_A] = 5;
        ge_take_argument(ge);
        return;
    }
    GeWord code = *ge_memory(ge, block - CODE_BEFORE_BLOCK);
    GcosFile *file = gcos_file_of(ge->gcos, code);
    uint32_t dcw_address = ge_lower(*ge_memory(ge, block + DCW_POINTER_AFTER_BLOCK));
    GeWord dcw = *ge_memory(ge, dcw_address);
    uint32_t count = dcw & GE_TALLY_MASK;
    GcosFile unnamed = {.device = DEVICE_SYSOUT}; // a lone program has no $ SYSOUT card
    if (file && file->device != DEVICE_SYSOUT) {
        gcos_abort(ge, "01", "GESYOT for file %s, which is not SYSOUT,",
                   ge_file_code_text(code).text);
    } else if (count > GCOS_BLOCK_WORDS) {
        gcos_abort(ge, "01", "GESYOT with a block of more than %d words", GCOS_BLOCK_WORDS);
    } else if (count > 0) {
        take_block(ge, file || ge->gcos->activity ? file : &unnamed,
                   dcw_address + RECORDS_AFTER_DCW, ge_upper(dcw) + count);
    }
    *ge_memory(ge, block - STATUS_BEFORE_BLOCK) = GE_SIGN;
}
