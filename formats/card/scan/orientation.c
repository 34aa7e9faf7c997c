#include "formats/card/scan/orientation.h"

enum { PATCH_COLUMNS = 4, PATCHES = CARD_COLUMNS / PATCH_COLUMNS };

static const double BARE = 0.15, FORM = 0.3; // shares of the card that have print

// A place so many inches in from a corner. Its height is the grid's, since a jig may hide the top.
static Point from_corner(const Grid *grid, int corner, Point in) {
    bool right = corner == 1 || corner == 2, low = corner >= 2;
    double hidden = grid->hidden[low ? SIDE_BOTTOM : SIDE_TOP];
    double y = in.y - (hidden > 0.05 ? hidden : 0);
    return (Point){right ? CARD_WIDTH - in.x : in.x, low ? CARD_HEIGHT - y : y};
}

// How far in from the card's end the paper begins, typically, on a few lines from `first` down.
static double inset_of(const Flat *flat, const Grid *grid, int corner, double first,
                       double beyond) {
    double paper = shade_at(&flat->light, from_corner(grid, corner, (Point){0.3, 0.3})), insets[5];
    for (size_t i = 0; i < COUNT_OF(insets); i++) {
        int steps = 0;
        for (; steps < 30; steps++) {
            Point at =
                from_corner(grid, corner, (Point){0.015 + 0.01 * steps, first + 0.025 * (double)i});
            double depth = (flat_grey(flat, at) - paper) / (beyond - paper);
            if (depth < 0.5 || depth > 2 || at.y < 0 || at.y > CARD_HEIGHT) {
                break;
            }
        }
        insets[i] = 0.01 * steps;
    }
    return quantile(insets, COUNT_OF(insets), 0.5);
}

// A sixth of an inch down, a round corner has all but reached the card's end, and a cut has not.
static bool corner_is_cut(const Flat *flat, const Grid *grid, int corner) {
    Point outside = from_corner(grid, corner, (Point){-0.05, 0.2});
    if (!flat_in_picture(flat, outside)) {
        outside = from_corner(grid, corner, (Point){0.02, 0.03});
    }
    double beyond = flat_grey(flat, outside);
    if (fabs(beyond - shade_at(&flat->light, from_corner(grid, corner, (Point){0.3, 0.3}))) < 8) {
        return false;
    }
    double inset =
        inset_of(flat, grid, corner, 0.115, beyond) - inset_of(flat, grid, corner, 0.6, beyond);
    return inset > 0.045 && inset < 0.28;
}

// Print is a stroke darker than the paper on both sides of it, which a stain's edge is not.
static bool has_stroke(const Flat *flat, Point centre, double half_height, double least) {
    enum { REACH = 4, HALF_WIDTH = 5 };
    int x = (int)clamp(centre.x * FLAT_DPI + FLAT_MARGIN, 2 * FLAT_MARGIN,
                       FLAT_WIDTH - 2 * FLAT_MARGIN);
    int y = (int)clamp(centre.y * FLAT_DPI + FLAT_MARGIN, 2 * FLAT_MARGIN,
                       FLAT_HEIGHT - 2 * FLAT_MARGIN);
    int rows = (int)(half_height * FLAT_DPI), dark = 0, depth = (int)(2 * least);
    for (int j = y - rows; j <= y + rows; j++) {
        const uint8_t *line = flat->greys[j], *above = flat->greys[j - REACH],
                      *below = flat->greys[j + REACH];
        for (int i = x - HALF_WIDTH; i <= x + HALF_WIDTH; i++) {
            int down = line[i] + flat->greys[j + 1][i] + depth,
                along = line[i] + line[i + 1] + depth;
            dark += (2 * line[i - REACH] > down && 2 * line[i + REACH] > down) ||
                    (2 * above[i] > along && 2 * below[i] > along);
        }
        if (dark >= 8) {
            return true;
        }
    }
    return false;
}

// The typical difference between near pixels, where there is no row of holes or digits.
static double grain_of(const Flat *flat) {
    double steps[SHADE_ROWS * SHADE_COLUMNS];
    for (int i = 0; i < SHADE_ROWS * SHADE_COLUMNS; i++) {
        const uint8_t *at =
            &flat->greys[30 + 30 * (i / SHADE_COLUMNS)][30 + 30 * (i % SHADE_COLUMNS)];
        steps[i] = abs(at[0] - at[4]);
    }
    return quantile(steps, COUNT_OF(steps), 0.5);
}

// Positions beside a hole are passed over, since the paper between light holes is a dark stroke.
static void measure_print(Looks *looks, const Flat *flat, const Grid *grid,
                          const Punching *punching) {
    double grain = grain_of(flat), tried = 0, printed = 0, rows[CARD_ROWS] = {0};
    for (int i = 0; i < CARD_ROWS * PATCHES; i++) {
        int row = i / PATCHES, first = i % PATCHES * PATCH_COLUMNS;
        bool clear = false, inked = false;
        for (int column = first; column < first + PATCH_COLUMNS && !inked; column++) {
            Holes near = punching->holes[column] | punching->holes[column > 0 ? column - 1 : 0] |
                         punching->holes[column + 1 < CARD_COLUMNS ? column + 1 : column];
            if (!(near & ROW_12 >> row)) {
                Point at = grid_place(grid, hole_centre(column, row));
                clear = true;
                inked = has_stroke(flat, at, 0.1,
                                   fmax(0.07 * shade_at(&flat->paper, at), 2.5 * grain + 3));
            }
        }
        tried += clear;
        printed += inked;
        rows[row] += clear ? (double)inked / PATCHES : 0.5 / PATCHES;
    }
    looks->printed = printed / fmax(tried, 1);
    looks->digits = (rows[CARD_ROWS - 1] + rows[CARD_ROWS - 2] - rows[0] - rows[1]) / 2;
}

Looks card_looks(const Flat *flat, const Flat *bright, const Grid *grid, const Punching *punching) {
    Looks looks;
    for (int corner = 0; corner < SIDES; corner++) {
        looks.cut[corner] = corner_is_cut(flat, grid, corner);
    }
    measure_print(&looks, bright, grid, punching);
    return looks;
}

static int count_illegal(const Punching *punching, const PunchCode *code) {
    const PunchCode *keypunch = punch_code_named("029");
    int illegal = 0;
    for (const Holes *holes = punching->holes; holes < punching->holes + CARD_COLUMNS; holes++) {
        illegal += character_of_holes(code, *holes) == NO_CHARACTER &&
                   character_of_holes(keypunch, *holes) == NO_CHARACTER;
    }
    return illegal;
}

// The cut corner says which edge is the top; so do legal characters, and the rows of digits.
static void find_top(Orientation *way, const Looks *looks, const Punching *punching,
                     const PunchCode *code) {
    Punching inverted = punching_flipped(punching, false, true);
    int upright = count_illegal(punching, code), fallen = count_illegal(&inverted, code);
    int by_cut = (looks->cut[0] || looks->cut[1]) - (looks->cut[2] || looks->cut[3]);
    int by_code = (fallen >= 2 + 4 * upright) - (upright >= 2 + 4 * fallen);
    int by_digits = looks->printed < 0.6 ? 0 : (looks->digits > 0.6) - (looks->digits < -0.6);
    int vote = 3 * by_cut + 3 * by_code + 2 * by_digits;
    way->flip_down = vote != 0 ? vote < 0 : 10 * looks->digits < upright - fallen;
    if (abs(vote) < 2 || by_cut * by_code < 0) {
        way->doubts |= DOUBT_TOP;
    }
}

// Cards are punched from column 1 on, but for a sequence number in the last eight.
static bool seems_mirrored(const Punching *punching) {
    int left = 0, right = 0;
    for (int column = 8; column < CARD_COLUMNS / 2; column++) {
        left += punching->holes[column] != 0;
        right += punching->holes[CARD_COLUMNS - 1 - column] != 0;
    }
    return right >= 4 + 4 * left;
}

// A side with a form on it is the face. A bare one may be the back, or either side against the
// light, so it is turned to have its cut at the left, where most cards have it.
static void find_side(Orientation *way, const Looks *looks, const Punching *punching,
                      const CardHints *hints) {
    bool cut_left = looks->cut[way->flip_down ? 3 : 0],
         cut_right = looks->cut[way->flip_down ? 2 : 1];
    bool cut = cut_left != cut_right, form = looks->printed >= (BARE + FORM) / 2;
    bool as_face = way->flip_down, as_cut = cut_right != (hints->cut == CUT_RIGHT);
    if (hints->side != SHOWS_UNSAID) {
        way->flip_across = as_face != (hints->side == SHOWS_BACK);
        way->doubts |=
            cut && hints->cut != CUT_UNSAID && as_cut != way->flip_across ? DOUBT_SIDE : 0;
        return;
    }
    if (cut && hints->cut != CUT_UNSAID) {
        way->flip_across = as_cut;
        return;
    }
    bool as_bare = cut ? as_cut : !as_face;
    way->flip_across = form ? as_face : as_bare;
    Punching read = punching_flipped(punching, way->flip_across, false);
    bool agreed = cut && as_face == as_bare && form;
    bool unclear = looks->printed > BARE && looks->printed < FORM && as_face != as_bare;
    way->doubts |= unclear || (!agreed && seems_mirrored(&read)) ? DOUBT_SIDE : 0;
}

Orientation orient_card(const Looks *looks, const Punching *punching, const CardHints *hints) {
    Orientation way = {.doubts = 0};
    find_top(&way, looks, punching, hints->code);
    find_side(&way, looks, punching, hints);
    if (count_holes(punching->holes) == 0) {
        way.doubts = 0; // a blank card is the same any way round
    }
    return way;
}
