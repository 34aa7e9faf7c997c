// Both forms side by side, the flags by category, and the count. The assembler's own listing of the
// Easycoder, with its cross-reference, follows.
#include <inttypes.h>

#include "emu/liberator/conversion.h"

enum { MARK_COLUMN = 6, EASYCODER_WIDTH = 54, SHOWN_CHARACTERS = 12 };

static void list_item(Conversion *conversion, const Item *item) {
    char flags[FLAGS + 2] = "";
    size_t count = 0;
    if (item->kind == ITEM_INSTRUCTION) {
        flags[count++] = "DTI"[item->treatment];
    }
    for (Flag flag = 0; flag < FLAGS; flag++) {
        if (item->flags >> flag & 1) {
            flags[count++] = FLAG_MEANINGS[flag].letter;
        }
    }
    const uint8_t *storage = conversion->overlays.items[item->overlay]->storage;
    char text[SHOWN_CHARACTERS + 1] = "";
    for (unsigned i = 0; item->kind >= ITEM_CONSTANT && i < item->length && i < SHOWN_CHARACTERS;
         i++) {
        text[i] = ibm_spelling(storage[item->place + i]);
    }
    char place[16] = "";
    if (item->kind != ITEM_REMARK) {
        snprintf(place, sizeof place, "%u", item->kind == ITEM_NAME ? item->named : item->place);
    }
    bool is_first = true;
    for (size_t i = 0; i < item->lines || is_first; i++) {
        const char *line = i < item->lines ? conversion->lines.items[item->first_line + i] : "";
        if (i < item->lines && line[MARK_COLUMN - 1] == '*') {
            continue;
        }
        line += strnlen(line, MARK_COLUMN);
        int width = (int)(utf8_skip(line, EASYCODER_WIDTH) - line);
        if (is_first) {
            listing_line(conversion->assembly, "%-4s %-*.*s %5s %-*s %5" PRIu64 " %s", flags,
                         EASYCODER_WIDTH, width, line, place, SHOWN_CHARACTERS, text,
                         item->card->number, item->card->text);
        } else {
            listing_line(conversion->assembly, "%-4s %s", "", line);
        }
        is_first = false;
    }
}

static void list_category(const Conversion *conversion, Flag flag) {
    const FlagMeaning *meaning = &FLAG_MEANINGS[flag];
    bool is_first = true;
    for (size_t i = 0; i < conversion->items.count; i++) {
        const Item *item = conversion->items.items[i];
        if (!(item->flags >> flag & 1)) {
            continue;
        }
        if (is_first) {
            listing_line(conversion->assembly, "%s", "");
            listing_line(conversion->assembly, "%c  %s", meaning->letter, meaning->title);
            listing_line(conversion->assembly, "   %s", meaning->advice);
        }
        listing_line(conversion->assembly, "   CARD %5" PRIu64 "  %s", item->card->number,
                     item->card->text);
        is_first = false;
    }
}

static void list_counts(const Conversion *conversion) {
    static const char *const NAMES[] = {"D  TRANSLATED DIRECTLY", "T  TRAPPED OR CALLED",
                                        "I  INTERPRETED"};
    size_t counts[TREATMENTS] = {0};
    size_t total = 0;
    for (size_t i = 0; i < conversion->items.count; i++) {
        const Item *item = conversion->items.items[i];
        counts[item->treatment] += item->kind == ITEM_INSTRUCTION;
        total += item->kind == ITEM_INSTRUCTION;
    }
    listing_line(conversion->assembly, "%-24s %5zu", "INSTRUCTIONS", total);
    for (Treatment treatment = 0; treatment < TREATMENTS && total > 0; treatment++) {
        listing_line(conversion->assembly, "%-24s %5zu  %5.1f%%", NAMES[treatment],
                     counts[treatment], 100.0 * (double)counts[treatment] / (double)total);
    }
}

void conversion_list(Conversion *conversion) {
    Assembly *assembly = conversion->assembly;
    if (!assembly->listing) {
        return;
    }
    const char *title = conversion->is_bridge ? "BRIDGE 1401" : "EASYTRAN";
    char *heads = format_string("%-4s %-*s %5s %-*s %5s", "FLAG", EASYCODER_WIDTH, "SERIES 200",
                                "1401", SHOWN_CHARACTERS, "CHARACTERS", "CARD");
    listing_heading(assembly, title, heads);
    free(heads);
    for (size_t i = 0; i < conversion->items.count; i++) {
        const Item *item = conversion->items.items[i];
        list_item(conversion, item);
        if (i + 1 == conversion->items.count ||
            conversion->items.items[i + 1]->card != item->card) {
            listing_messages(assembly, item->card);
        }
    }
    listing_heading(assembly, title, "DIAGNOSTICS");
    listing_new_page(assembly);
    list_counts(conversion);
    for (Flag flag = 0; flag < FLAGS; flag++) {
        list_category(conversion, flag);
    }
    listing_new_page(assembly);
}
