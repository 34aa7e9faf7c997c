#include "emu/job/proof/recovery.h"

#include <inttypes.h>

#include "emu/job/families.h"

void rows_free(ListedLines *rows) {
    free(rows->rows.items);
    arena_free(&rows->arena);
    *rows = (ListedLines){0};
}

void recovery_add(Recovery *recovery, uint64_t line, const char *card, Printed printed) {
    size_t size = card ? size_without_trailing_blanks(card, strlen(card)) : 0;
    recovery->cards += card != NULL;
    if (card && recovery->deck) {
        output_write(recovery->deck, card, size);
        output_byte(recovery->deck, '\n');
    }
    ListedLines *rows = recovery->rows;
    if (rows && (card || *printed.code) && rows->cards <= SOURCE_MAX_CARDS) {
        rows->cards += card != NULL;
        LIST_ADD(&rows->rows,
                 (ListedLine){line, rows->cards, card ? arena_text(&rows->arena, card, size) : NULL,
                              printed});
    }
}

void recovery_note_slip(Recovery *recovery, uint64_t line, int places) {
    diag_finding(recovery->diag, at_line(recovery->name, line, 0),
                 "the line has slipped a column to the %s; its card is taken from there",
                 places > 0 ? "left" : "right");
}

char *line_shifted(const char *line, int places) {
    return places > 0 ? format_string(" %s", line) : line[0] == ' ' ? copy_string(line + 1) : NULL;
}

// With `must_follow`, only a card that the count expects next is taken. False if it shows no card.
static bool try_line(Recovery *recovery, uint64_t number, const char *line, bool must_follow) {
    const ListingLayout *layout = recovery->layout;
    uint64_t count = layout_number(layout, line);
    LayoutState before = recovery->state;
    char *copy = copy_string(line);
    const char *card = layout->card(layout, copy, &recovery->state);
    if (must_follow && (!card || (count != 0 && count != recovery->last_number + 1))) {
        recovery->state = before;
        card = NULL;
    }
    // A card at the very start of its line has no count before it, only its own columns.
    if (card && card != copy && count > recovery->highest_number) {
        if (count - 1 > recovery->highest_number && recovery->first_absent == 0) {
            recovery->first_absent = recovery->highest_number + 1;
        }
        recovery->highest_number = count;
    }
    if (card) {
        recovery->last_number = count;
        recovery_add(recovery, number, card,
                     recovery->rows && layout->printed ? layout->printed(layout, line)
                                                       : (Printed){0});
    }
    free(copy);
    return card != NULL;
}

static void recover_line(Recovery *recovery, uint64_t number, const char *line) {
    const ListingLayout *layout = recovery->layout;
    if (try_line(recovery, number, line, false)) {
        return;
    }
    for (int places = -1; places <= 1; places += 2) {
        char *moved = line_shifted(line, places);
        bool found = moved && try_line(recovery, number, moved, true);
        free(moved);
        if (found) {
            recovery_note_slip(recovery, number, places);
            return;
        }
    }
    if (recovery->rows && layout->printed) {
        recovery_add(recovery, number, NULL, layout->printed(layout, line));
    }
}

static void release_held_lines(Recovery *recovery) {
    for (size_t i = 0; i < recovery->held.count; i++) {
        if (recovery->layout) {
            recover_line(recovery, i + 1, recovery->held.items[i]);
        }
        free(recovery->held.items[i]);
    }
    recovery->held.count = 0;
}

// Another assembler's listing may have digits where this layout counts the cards, but they will not
// go up by ones.
static bool counts_cards(const Recovery *recovery, const ListingLayout *layout) {
    LayoutState state = {0};
    uint64_t last = 0;
    size_t jumps = 0;
    size_t steps = 0;
    for (size_t i = 0; i < recovery->held.count; i++) {
        char *line = copy_string(recovery->held.items[i]);
        uint64_t count = layout_number(layout, line);
        const char *card = layout->card(layout, line, &state);
        if (card && card != line && count != 0) {
            steps += count == last + 1;
            jumps += count != last + 1 && last != 0;
            last = count;
        }
        free(line);
    }
    return steps >= 2 * jumps;
}

// A machine that the user has named has its own assembler's layout, unless the lines show another.
static void choose_layout(Recovery *recovery, const char *line, bool at_last) {
    const ListingLayout *layout = layout_of_line(line);
    const MachineFamily *family = recovery->family;
    if (layout && (!family || strcmp(layout->family, family->name) == 0)) {
        recovery->layout = layout;
    } else if (family && at_last && counts_cards(recovery, layout_of_family(family))) {
        recovery->layout = layout_of_family(family);
    }
}

bool recovery_take_line(Recovery *recovery, const char *line) {
    recovery->lines++;
    bool has_room = recovery->held.count + 1 < MOST_LINES_UNRECOGNISED &&
                    recovery->held_bytes < MOST_BYTES_UNRECOGNISED;
    if (recovery->columns.count > 0) {
        has_room = recovery->held.count < SOURCE_MAX_CARDS;
    } else if (!recovery->layout) {
        choose_layout(recovery, line, !has_room);
    }
    if (recovery->layout) {
        release_held_lines(recovery);
        recover_line(recovery, recovery->lines, line);
        return true;
    }
    LIST_ADD(&recovery->held, copy_string(line));
    recovery->held_bytes += strlen(line);
    return has_room;
}

static void report_outcome(const Recovery *recovery) {
    const ListingLayout *layout = recovery->layout;
    Place place = at_file(recovery->name);
    if (recovery->columns.count > 0 && recovery->held.count > SOURCE_MAX_CARDS) {
        diag_trouble(recovery->diag, place, "--columns takes at most %d lines", SOURCE_MAX_CARDS);
    } else if (recovery->columns.count > 0 && recovery->cards == 0) {
        diag_trouble(recovery->diag, place, "no line has anything in those columns");
    } else if (!layout && recovery->columns.count == 0 && recovery->family) {
        diag_trouble(
            recovery->diag, place,
            "the lines do not count their cards as %s does here; --columns reads any layout",
            recovery->family->language->title);
    } else if (!layout && recovery->columns.count == 0) {
        diag_trouble(recovery->diag, place,
                     "no known assembler's listing begins in the first %d lines; if its headings "
                     "are lost, --model names the machine, and --columns reads any layout",
                     MOST_LINES_UNRECOGNISED);
    } else if (recovery->cards == 0) {
        diag_trouble(recovery->diag, place, "no line shows a card where %s lists them",
                     layout_language(layout)->title);
    } else if (recovery->cards < recovery->highest_number) {
        // An assembler may list its cards sorted, so a jump alone proves nothing.
        diag_finding(recovery->diag, place,
                     "the listing counts %" PRIu64 " cards but shows %" PRIu64
                     "; the first gap is at number %" PRIu64,
                     recovery->highest_number, recovery->cards, recovery->first_absent);
    }
}

void recovery_finish(Recovery *recovery) {
    if (recovery->columns.count > 0) {
        recover_from_columns(recovery);
    } else if (!recovery->layout) {
        choose_layout(recovery, "", true);
    }
    if (recovery->layout) {
        release_held_lines(recovery);
    }
    if (!diag_in_trouble(recovery->diag)) {
        report_outcome(recovery);
    }
    release_held_lines(recovery);
    free(recovery->held.items);
}
