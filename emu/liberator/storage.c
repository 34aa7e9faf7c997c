// The 1401's storage as Easycoder constants, and the directory that ties it to the translation.
#include "emu/liberator/writer.h"

enum { LONGEST_CONSTANT = 40, ENTRIES_PER_PAGE = 63, PAGE = 64 };

static void move_to(Writer *writer, unsigned place) {
    if (writer->place != (int)place) {
        const char *tag = writer->tag;
        const char *remark = writer->remark;
        writer->tag = writer->remark = NULL;
        writer->place = (int)place;
        write_card(writer, "ORG", "core+%u", place);
        writer->tag = tag;
        writer->remark = remark;
    }
}

// In ASCII, with the stand-ins that Easycoder takes.
static char spelling(uint8_t position) {
    return "0123456789'=: >&+ABCDEFGHI;.)%]?-JKLMNOPQR#$*\"\\!</STUVWXYZ@,(~[^"[ibm_converted(
        position)];
}

static void write_constant(Writer *writer, const uint8_t *positions, unsigned length) {
    char text[LONGEST_CONSTANT + 1] = "";
    for (unsigned i = 0; i < length; i++) {
        text[i] = spelling(positions[i]);
    }
    const char *operation = *positions & IBM_MARK ? "DCW" : "DC";
    unsigned digits = (unsigned)strspn(text, "0123456789");
    uint8_t last = ibm_converted(positions[length - 1]);
    if (digits == length) {
        write_card(writer, operation, "%s", text);
    } else if (digits == length - 1 && digits > 0 && (last & 017) <= 9 && last < 060) {
        write_card(writer, operation, "%c%.*s%d", last & 020 ? '+' : '-', (int)digits, text,
                   last & 017);
    } else if (strspn(text, " ") == length) {
        write_card(writer, operation, "#%u", length);
    } else if (strchr(text, '@')) {
        write_card(writer, operation, "#%uA%s", length, text);
    } else {
        write_card(writer, operation, "@%s@", text);
    }
}

// The positions that one card can load, or else reserve.
static unsigned piece_length(const uint8_t *positions, unsigned most, bool is_area,
                             bool *reserves) {
    unsigned length = 1;
    while (length < most && !(positions[length] & IBM_MARK)) {
        length++;
    }
    unsigned blanks = 0;
    while (blanks < length && !(positions[blanks] & IBM_CHARACTER)) {
        blanks++;
    }
    *reserves = blanks > (is_area ? 0 : LONGEST_CONSTANT);
    return *reserves ? blanks : is_area ? 1 : length < LONGEST_CONSTANT ? length : LONGEST_CONSTANT;
}

// The tag goes on the card that has its position at one end, or else on an EQU.
static void write_positions(Writer *writer, const Item *item, const char *tag, unsigned named) {
    bool is_area = item->kind == ITEM_AREA;
    const uint8_t *positions =
        is_area ? item->marks
                : writer->conversion->overlays.items[item->overlay]->storage + item->place;
    unsigned end = item->kind == ITEM_NAME ? item->place : item->place + item->length;
    for (unsigned at = item->place; at < end;) {
        bool reserves = false;
        unsigned length = piece_length(positions, end - at, is_area, &reserves);
        move_to(writer, at);
        if (tag && named == at + length - 1) {
            writer->tag = tag;
        } else if (tag && named == at) {
            indent_tag(writer, tag);
        }
        tag = writer->tag ? NULL : tag;
        if (reserves) {
            write_marked(writer, *positions & IBM_MARK ? 'A' : ' ',
                         is_area || item->overlay == 0 ? "RESV" : "RESV,", "%u", length);
        } else {
            write_constant(writer, positions, length);
        }
        positions += length;
        at += length;
        writer->place = (int)at;
    }
    if (tag) {
        const Item *base = item->bases[0];
        bool is_relative = base && base->tag && base->kind != ITEM_INSTRUCTION;
        int offset = (int)named - (is_relative ? (int)base->named : 0);
        writer->tag = tag;
        write_card(writer, "EQU", offset ? "%s%+d" : "%s", is_relative ? base->tag : "core",
                   offset);
    }
}

void storage_write(Writer *writer, unsigned overlay) {
    const Conversion *conversion = writer->conversion;
    write_heading(writer, "CONSTANTS AND AREAS, AT THEIR 1401 ADDRESSES");
    writer->place = IBM_STORAGE;
    for (size_t i = 0; i < conversion->items.count; i++) {
        Item *item = conversion->items.items[i];
        if (item->overlay != overlay || item->kind == ITEM_INSTRUCTION || item->is_in_procedure) {
            continue;
        }
        begin_item(writer, item, NULL);
        if (item->kind == ITEM_REMARK) {
            write_line(writer, item->remark);
        } else {
            write_positions(writer, item, item->tag, item->named);
        }
        end_item(writer);
    }
    write_heading(writer, "THE 1401'S OWN INSTRUCTIONS, TO BE READ, CHANGED OR INTERPRETED");
    for (size_t i = 0; i < conversion->items.count; i++) {
        Item *item = conversion->items.items[i];
        if (item->overlay == overlay && item->kind == ITEM_INSTRUCTION) {
            writer->item = item;
            write_positions(writer, item, item->text_tag, item->place);
            writer->item = NULL;
        }
    }
}

static void write_runs(Writer *writer, OverlaySet overlay) {
    const OverlaySet *text = writer->conversion->fixed_text;
    for (unsigned at = 0, first = 0; at < IBM_STORAGE; at++) {
        if (!(text[at] & overlay)) {
            first = at + 1;
        } else if (at + 1 == IBM_STORAGE || !(text[at + 1] & overlay)) {
            write_card(writer, "DSA", "core+%u,core+%u", first, at);
        }
    }
    writer->remark = "THOSE RUNS ARE TRANSLATED";
    write_card(writer, "DSA", "0,0");
}

// Two to a card.
static void write_marks(Writer *writer, OverlaySet overlay) {
    const Conversion *conversion = writer->conversion;
    unsigned waiting = 0;
    for (unsigned at = 1; at < IBM_STORAGE; at++) {
        if (conversion->fixed_mark[at] & ~conversion->fixed_text[at] & overlay) {
            if (waiting) {
                write_card(writer, "DSA", "core+%u,core+%u", waiting, at);
            }
            waiting = waiting ? 0 : at;
        }
    }
    if (waiting) {
        write_card(writer, "DSA", "core+%u,core+%u", waiting, waiting);
    }
    writer->remark = "THOSE WORD MARKS ARE RELIED ON";
    write_card(writer, "DSA", "0,0");
}

void storage_write_directory(Writer *writer, unsigned overlay) {
    write_runs(writer, UINT64_C(1) << overlay);
    write_marks(writer, UINT64_C(1) << overlay);
    for (unsigned at = 0, in_page = 0; at < IBM_STORAGE; at++) {
        const Item *item = writer->conversion->overlays.items[overlay]->instruction_at[at];
        in_page = at % PAGE ? in_page : 0;
        if (item && item->place == at && item->tag && item->treatment != INTERPRETED &&
            in_page++ < ENTRIES_PER_PAGE) {
            write_card(writer, "DSA", "core+%u,%s", at, item->tag);
        }
    }
    writer->remark = "THOSE ARE THE ENTRIES";
    write_card(writer, "DSA", "0,0");
}
