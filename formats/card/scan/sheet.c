// Each outline is read as if it were a card. Of those that overlap, the best reading stands.
#include "formats/card/scan/sheet.h"

#include "formats/card/scan/portrait.h"

enum { MOST_OUTLINES = 200 }; // of one picture that prove to be no card

typedef struct {
    ScannedCard card;
    double merit;
    bool settled; // no other outline could do better
    double paper; // its brightness
} Reading;

typedef LIST(Reading) Readings;

static double total_hidden(const Grid *grid) {
    return fabs(grid->hidden[0]) + fabs(grid->hidden[1]) + fabs(grid->hidden[2]) +
           fabs(grid->hidden[3]);
}

static int count_edges(const Flat *flat) {
    return flat->edge_seen[0] + flat->edge_seen[1] + flat->edge_seen[2] + flat->edge_seen[3];
}

// Many holes on the grid make a card. With few, it must have a card's shape too.
static bool is_card(const Flat *flat, const Grid *grid, const Looks *looks, size_t doubts) {
    double misshape = fabs(quad_aspect(&flat->quad) * CARD_HEIGHT / CARD_WIDTH - 1);
    if (grid->met >= 12 + 2 * grid->missed) {
        return doubts < CARD_COLUMNS * CARD_ROWS / 2;
    }
    if (doubts > 30 + 4 * grid->met || count_edges(flat) < 2) {
        return false;
    }
    return looks_cut(looks) ? misshape < 0.2 && (count_edges(flat) > 2 || grid->met > 0)
                            : misshape < 0.04 && (grid->met >= 2 ||
                                                  (looks->printed > 0.6 && count_edges(flat) > 2));
}

static void rate(Reading *reading, const Flat *flat, const Grid *grid, const Looks *looks) {
    const ScannedCard *card = &reading->card;
    reading->merit = (double)grid->met - (double)grid->missed - 8 * total_hidden(grid) +
                     (looks_cut(looks) ? 2 : 0) + 0.25 * count_edges(flat) -
                     fmin((double)count_holes(card->punching.doubts), 100) / 50 -
                     (card->doubts & DOUBT_GRID ? 0.2 * (double)grid->met : 0);
    reading->settled = grid->met >= 8 && card->doubts == 0 && count_edges(flat) == SIDES &&
                       fmin(fabs(grid->hidden[SIDE_LEFT]), fabs(grid->hidden[SIDE_RIGHT])) < 0.02 &&
                       count_holes(card->punching.doubts) < 4;
}

static bool read_outline(Picture *picture, const Outline *outline, const ScanOptions *options,
                         Reading *reading) {
    Flat *flat = flat_from_outline(picture, outline);
    Flat *other =
        outline->view == VIEW_BRIGHTNESS ? NULL : flat_in_view(picture, flat, VIEW_BRIGHTNESS);
    const Flat *bright = other ? other : flat;
    Marks marks = find_marks(flat);
    Grid grid = fit_grid(&marks);
    if (grid.missed > grid.met + 2) {
        free(marks.list.items);
        free(other);
        free(flat);
        return false;
    }
    Punching punching = judge_positions(flat, &marks, &grid);
    Looks looks = card_looks(flat, bright, &grid, &punching);
    bool found =
        is_card(flat, &grid, &looks, count_holes(punching.doubts)) && (!other || grid.met > 0);
    Orientation way = orient_card(&looks, &punching, &options->hints);
    *reading =
        (Reading){.paper = shade_at(&bright->light, (Point){CARD_WIDTH / 2, CARD_HEIGHT / 2})};
    ScannedCard *card = &reading->card;
    *card = (ScannedCard){.punching = punching_flipped(&punching, way.flip_across, way.flip_down),
                          .doubts = way.doubts | (grid_is_sure(&grid, flat) ? 0 : DOUBT_GRID),
                          .from_behind = way.flip_across != way.flip_down,
                          .printed = looks.printed,
                          .quad = flat->quad};
    card->doubts |= marks.plausible && flat_resolution(flat) >= SCAN_LEAST_DPI ? 0 : DOUBT_FAINT;
    rate(reading, flat, &grid, &looks);
    reading->merit -= other ? 1 + 0.1 * (double)grid.met : 0; // colour is kept less sharply
    if (found && options->portraits) {
        card->portrait = portrait_of(flat, &grid, way, &card->portrait_size);
    }
    free(marks.list.items);
    free(other);
    free(flat);
    return found;
}

static bool overlap(const Quad *one, const Quad *other) {
    return quad_contains(one, quad_centre(other)) || quad_contains(other, quad_centre(one));
}

static bool is_settled(const Readings *readings, const Quad *quad) {
    for (size_t i = 0; i < readings->count; i++) {
        if (readings->items[i].settled && overlap(&readings->items[i].card.quad, quad)) {
            return true;
        }
    }
    return false;
}

// The new reading takes the place of those that it overlaps, if it is better than each.
static void admit(Readings *readings, const Reading *new) {
    for (size_t i = 0; i < readings->count; i++) {
        const Reading *old = &readings->items[i];
        if (overlap(&old->card.quad, &new->card.quad) && old->merit >= new->merit) {
            lept_free(new->card.portrait);
            return;
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < readings->count; i++) {
        if (overlap(&readings->items[i].card.quad, &new->card.quad)) {
            lept_free(readings->items[i].card.portrait);
        } else {
            readings->items[kept++] = readings->items[i];
        }
    }
    readings->count = kept;
    LIST_ADD(readings, *new);
}

// A figure with the size and brightness of a card that was read may be one that was not.
static void find_unread(Sheet *sheet, const Survey *survey, const Readings *readings) {
    for (size_t i = 0; i < survey->figures.count; i++) {
        const Figure *figure = &survey->figures.items[i];
        bool alike = false, known = false;
        for (const Reading *read = readings->items; read < readings->items + readings->count;
             read++) {
            double size = figure->area / quad_area(&read->card.quad);
            alike |= size > 0.35 && fabs(figure->grey / read->paper - 0.95) < 0.2;
            known |= point_distance(quad_centre(&read->card.quad), figure->centre) <
                         0.6 * sqrt(fmax(figure->area - quad_area(&read->card.quad), 0)) ||
                     quad_contains(&read->card.quad, figure->centre);
        }
        for (size_t j = 0; j < sheet->unread.count; j++) {
            known |= point_distance(sheet->unread.items[j], figure->centre) < sqrt(figure->area);
        }
        if (alike && !known) {
            LIST_ADD(&sheet->unread, figure->centre);
        }
    }
}

// Moves the first card in reading order to the sheet: the leftmost of those level with the highest.
static void take_first(Sheet *sheet, Readings *readings) {
    Reading *all = readings->items, *highest = all;
    for (size_t i = 1; i < readings->count; i++) {
        highest = quad_centre(&all[i].card.quad).y < quad_centre(&highest->card.quad).y ? &all[i]
                                                                                        : highest;
    }
    double level =
        quad_centre(&highest->card.quad).y + quad_side_length(&highest->card.quad, SIDE_LEFT) * 0.6;
    Reading *first = highest;
    for (size_t i = 0; i < readings->count; i++) {
        Point centre = quad_centre(&all[i].card.quad);
        first = centre.y < level && centre.x < quad_centre(&first->card.quad).x ? &all[i] : first;
    }
    LIST_ADD(&sheet->cards, first->card);
    *first = all[--readings->count];
}

// A card that reads well and leaves no room for another ends the search.
static bool read_at_a_glance(Sheet *sheet, Picture *picture, const ScanOptions *options) {
    Survey survey = survey_picture(picture, SURVEY_GLANCE);
    Reading reading;
    if (survey.outlines.count == 1 &&
        quad_area(&survey.outlines.items[0].quad) > 0.7 * picture->width * picture->height &&
        read_outline(picture, &survey.outlines.items[0], options, &reading)) {
        if (reading.settled) {
            LIST_ADD(&sheet->cards, reading.card);
        } else {
            lept_free(reading.card.portrait);
        }
    }
    survey_free(&survey);
    return sheet->cards.count > 0;
}

static void read_thoroughly(Sheet *sheet, Picture *picture, const ScanOptions *options) {
    Survey survey = survey_picture(picture, SURVEY_THOROUGH);
    Readings readings = {0};
    for (size_t i = 0, tried = 0; i < survey.outlines.count && tried < MOST_OUTLINES; i++) {
        Reading reading;
        if (!is_settled(&readings, &survey.outlines.items[i].quad)) {
            if (read_outline(picture, &survey.outlines.items[i], options, &reading)) {
                admit(&readings, &reading);
            } else {
                tried++;
            }
        }
    }
    if (readings.count > 0) {
        find_unread(sheet, &survey, &readings);
    }
    while (readings.count > 0) {
        take_first(sheet, &readings);
    }
    free(readings.items);
    survey_free(&survey);
}

Sheet sheet_read(const PictureFile *file, int page, const ScanOptions *options) {
    Sheet sheet = {0};
    PIX *pix = picture_file_decode(file, page, &sheet.refusal);
    if (!pix) {
        return sheet;
    }
    Picture picture = picture_from(pix);
    if (!read_at_a_glance(&sheet, &picture, options)) {
        read_thoroughly(&sheet, &picture, options);
    }
    picture_free(&picture);
    if (sheet.cards.count == 0) {
        sheet.refusal =
            format_string("no card was found; it must lie whole in the picture, against "
                          "another shade, at %d pixels an inch or more",
                          SCAN_LEAST_DPI);
    }
    return sheet;
}

void sheet_free(Sheet *sheet) {
    for (size_t i = 0; i < sheet->cards.count; i++) {
        lept_free(sheet->cards.items[i].portrait);
    }
    free(sheet->cards.items);
    free(sheet->unread.items);
    free(sheet->refusal);
    *sheet = (Sheet){0};
}

void scanned_card_split(const ScannedCard *scanned, Card *card, CardDoubts *doubts) {
    *card = (Card){0};
    memcpy(card->holes, scanned->punching.holes, sizeof card->holes);
    memcpy(card->edges, scanned->punching.edges, sizeof card->edges);
    memcpy(doubts->positions, scanned->punching.doubts, sizeof doubts->positions);
    doubts->whole = scanned->doubts;
}
