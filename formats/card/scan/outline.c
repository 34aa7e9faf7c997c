#include "formats/card/scan/outline.h"

#include <string.h>

enum {
    RAYS = 48,               // along the longer side of a figure's box, to find its rim
    MOST_RIM = 4 * RAYS + 4, // points
    LEAST_CARD_PIXELS = 220, // the length of a card at 30 pixels an inch
    MOST_ABUTTING = 4,       // cards that lie edge to edge
};

// The figure is what lies between two shares of the way from the darkest grey to the lightest.
typedef struct {
    double from, to;
    bool bridged;   // over printed rules, which can cut a card in two
    bool in_colour; // tried in every view
} Band;

static const Band BANDS[] = {
    {0.5, 2, false, true},    {-1, 0.5, false, true},    {0.3, 2, false, true},
    {-1, 0.7, false, true},   {0.15, 2, false, false},   {-1, 0.85, false, false},
    {0.7, 2, false, true},    {-1, 0.3, false, true},    {0.85, 2, true, false},
    {-1, 0.94, false, false}, {0.4, 2, true, false},     {0.3, 0.85, true, false},
    {0.15, 0.6, true, false}, {0.55, 0.94, true, false},
};

typedef struct {
    Picture *picture;
    View view;
    Plane thumbnail;
    Survey *survey;
} Search;

typedef struct {
    Point points[MOST_RIM];
    size_t count;
    Point centre;
} Rim;

// Adds the first pixel of the figure that is met on the way from (x, y) in steps of (dx, dy).
static void cast_ray(Rim *rim, PIX *figure, int x, int y, int dx, int dy) {
    const l_uint32 *words = pixGetData(figure);
    int width = pixGetWidth(figure), height = pixGetHeight(figure), stride = pixGetWpl(figure);
    for (; x >= 0 && y >= 0 && x < width && y < height; x += dx, y += dy) {
        if (GET_DATA_BIT(words + (ptrdiff_t)y * stride, x)) {
            rim->points[rim->count++] = (Point){x + 0.5 - dx * 0.5, y + 0.5 - dy * 0.5};
            return;
        }
    }
}

static int compare_bearings(const void *one, const void *other) {
    const Point *a = one, *b = other;
    if ((a->y < 0) != (b->y < 0)) {
        return a->y < 0 ? -1 : 1;
    }
    double turn = a->x * b->y - a->y * b->x;
    return (turn < 0) - (turn > 0);
}

// The outermost points, clockwise, as seen from the centre.
static void trace_rim(Rim *rim, PIX *figure) {
    int width = pixGetWidth(figure), height = pixGetHeight(figure);
    int step = 1 + (width > height ? width : height) / RAYS;
    for (int x = step / 2; x < width; x += step) {
        cast_ray(rim, figure, x, 0, 0, 1);
        cast_ray(rim, figure, x, height - 1, 0, -1);
    }
    for (int y = step / 2; y < height; y += step) {
        cast_ray(rim, figure, 0, y, 1, 0);
        cast_ray(rim, figure, width - 1, y, -1, 0);
    }
    rim->centre = (Point){width / 2.0 + 0.01, height / 2.0 + 0.01};
    for (size_t i = 0; i < rim->count; i++) {
        rim->points[i].x -= rim->centre.x;
        rim->points[i].y -= rim->centre.y;
    }
    qsort(rim->points, rim->count, sizeof *rim->points, compare_bearings);
}

static int compare_normals(const void *one, const void *other) {
    return compare_bearings(&((const Line *)one)->normal, &((const Line *)other)->normal);
}

// Corners are round or cut, and a jig may hide them, so the four straightest runs are intersected.
static bool fit_quad(Rim *rim, Quad *quad) {
    double tolerance = 1 + (rim->centre.x + rim->centre.y) / 250;
    size_t total = rim->count;
    Line sides[SIDES];
    for (Line *side = sides; side < sides + SIDES; side++) {
        if (line_through_most(rim->points, rim->count, tolerance, side) < 3 + total / 25) {
            return false;
        }
        if (side->offset < 0) {
            *side = (Line){{-side->normal.x, -side->normal.y}, -side->offset};
        }
        size_t kept = 0;
        for (size_t i = 0; i < rim->count; i++) {
            if (fabs(line_distance(*side, rim->points[i])) > 2 * tolerance) {
                rim->points[kept++] = rim->points[i];
            }
        }
        rim->count = kept;
    }
    qsort(sides, SIDES, sizeof *sides, compare_normals);
    return rim->count < total * 2 / 5 && quad_from_sides(sides, quad);
}

static bool same_corners(const Quad *one, const Quad *other, double slack) {
    for (int turn = 0; turn < SIDES; turn += 2) {
        int near = 0;
        for (int i = 0; i < SIDES; i++) {
            near += point_distance(one->corners[i], other->corners[(i + turn) % SIDES]) <= slack;
        }
        if (near == SIDES) {
            return true;
        }
    }
    return false;
}

static void offer(const Search *search, Quad quad) {
    double slack = 2.5 / search->thumbnail.scale;
    if (quad_side_length(&quad, SIDE_TOP) < LEAST_CARD_PIXELS) {
        return;
    }
    for (size_t i = 0; i < search->survey->outlines.count; i++) {
        Outline *known = &search->survey->outlines.items[i];
        if (known->view == search->view && same_corners(&known->quad, &quad, slack * 0.8)) {
            known->votes++;
            return;
        }
    }
    LIST_ADD(&search->survey->outlines, (Outline){quad, search->view, slack, 1});
}

// Cards whose long edges touch make one figure.
static void offer_abutting(const Search *search, const Quad *quad) {
    double cards = CARD_WIDTH / CARD_HEIGHT / quad_aspect(quad), whole = round(cards);
    if (whole < 2 || whole > MOST_ABUTTING || fabs(cards / whole - 1) > 0.03) {
        return;
    }
    Projection map = projection_onto(quad);
    for (int i = 0; i < (int)whole; i++) {
        double top = CARD_HEIGHT * i / whole, bottom = CARD_HEIGHT * (i + 1) / whole;
        Quad part = {{project(&map, (Point){0, top}), project(&map, (Point){CARD_WIDTH, top}),
                      project(&map, (Point){CARD_WIDTH, bottom}),
                      project(&map, (Point){0, bottom})}};
        offer(search, part);
        Point centre = quad_centre(&part);
        LIST_ADD(&search->survey->figures,
                 (Figure){centre, quad_area(&part), plane_grey(&search->thumbnail, centre)});
    }
}

static void offer_quad(const Search *search, Quad quad, bool enclosed) {
    for (int turn = 0; turn < 2; turn++, quad = quad_turned(&quad)) {
        if (quad_aspect(&quad) > 1.5 && quad_aspect(&quad) < 3.6) {
            offer(search, quad);
        }
        if (enclosed) {
            offer_abutting(search, &quad);
        }
    }
}

static void note_figure(const Search *search, PIX *figure, Point origin, int pixels) {
    const Plane *thumbnail = &search->thumbnail;
    l_float32 x = 0, y = 0, grey = 0;
    pixCentroid(figure, NULL, NULL, &x, &y);
    pixGetAverageMasked(thumbnail->pix, figure, (int)origin.x, (int)origin.y, 4, L_MEAN_ABSVAL,
                        &grey);
    Point centre = {(origin.x + x) / thumbnail->scale, (origin.y + y) / thumbnail->scale};
    LIST_ADD(&search->survey->figures,
             (Figure){centre, pixels / (thumbnail->scale * thumbnail->scale), grey});
}

static void examine_figure(const Search *search, PIX *figure, Point origin) {
    const Plane *thumbnail = &search->thumbnail;
    int pixels = 0, width = pixGetWidth(figure), height = pixGetHeight(figure);
    pixCountPixels(figure, &pixels, NULL);
    if (pixels < width * height / 5) {
        return;
    }
    bool enclosed = search->view == VIEW_BRIGHTNESS && width < thumbnail->width - 2 &&
                    height < thumbnail->height - 2;
    Rim rim = {.count = 0};
    Quad quad;
    trace_rim(&rim, figure);
    bool four_sided = fit_quad(&rim, &quad) && pixels >= quad_area(&quad) * 0.55;
    // Uneven light makes wedges in the corners of a picture.
    bool cornered = (origin.x < 2 || origin.x + width > thumbnail->width - 2) &&
                    (origin.y < 2 || origin.y + height > thumbnail->height - 2);
    if (enclosed && (four_sided || !cornered)) {
        note_figure(search, figure, origin, pixels);
    }
    if (!four_sided) {
        return;
    }
    for (Point *corner = quad.corners; corner < quad.corners + SIDES; corner++) {
        corner->x =
            (corner->x + rim.centre.x + origin.x) * search->picture->width / thumbnail->width;
        corner->y =
            (corner->y + rim.centre.y + origin.y) * search->picture->height / thumbnail->height;
    }
    offer_quad(search, quad, enclosed);
}

// Destroys the mask.
static void examine_mask(const Search *search, PIX *mask) {
    PIXA *figures = NULL;
    pixOpenBrick(mask, mask, 2, 2);
    BOXA *boxes = pixConnComp(mask, &figures, 4);
    double least = fmax(LEAST_CARD_PIXELS * search->thumbnail.scale, 30);
    for (int i = 0; boxes && i < boxaGetCount(boxes); i++) {
        l_int32 x = 0, y = 0, width = 0, height = 0;
        boxaGetBoxGeometry(boxes, i, &x, &y, &width, &height);
        if (hypot(width, height) >= least && fmin(width, height) >= least / 4) {
            PIX *figure = pixaGetPix(figures, i, L_CLONE);
            examine_figure(search, figure, (Point){x, y});
            pixDestroy(&figure);
        }
    }
    boxaDestroy(&boxes);
    pixaDestroy(&figures);
    pixDestroy(&mask);
}

static double grey_of_rank(PIX *pix, float rank) {
    l_uint32 grey = 0;
    pixGetRankValue(pix, 2, rank, &grey);
    return grey;
}

static void search_bands(const Search *search, size_t count, double darkest, double range) {
    for (const Band *band = BANDS; band < BANDS + count; band++) {
        if (band->in_colour || search->view == VIEW_BRIGHTNESS) {
            int from = band->from < 0 ? 0 : (int)(darkest + band->from * range);
            int to = band->to > 1 ? 255 : (int)(darkest + band->to * range);
            PIX *mask = pix_made(pixGenerateMaskByBand(search->thumbnail.pix, from, to, 1, 0));
            if (band->bridged) {
                pixCloseSafeBrick(mask, mask, 3, 3);
            }
            examine_mask(search, mask);
        }
    }
}

// Under uneven light no band holds the whole card, but its edge still encloses it.
static void search_edges(const Search *search) {
    PIX *steps = pix_made(pixDilateGray3(search->thumbnail.pix, 3, 3));
    PIX *lowest = pix_made(pixErodeGray3(search->thumbnail.pix, 3, 3));
    pixSubtractGray(steps, steps, lowest);
    int least = 4 + 2 * (int)fmin(grey_of_rank(steps, 0.1F), 20);
    for (int step = least; step <= 4 * least; step *= 2) {
        PIX *edges = pix_made(pixThresholdToBinary(steps, step));
        PIX *mask = pix_made(pixFillClosedBorders(pixInvert(edges, edges), 4));
        examine_mask(search, pixErodeBrick(mask, mask, 3, 3));
        pixDestroy(&edges);
    }
    pixDestroy(&steps);
    pixDestroy(&lowest);
}

static int compare_outlines(const void *one, const void *other) {
    const Outline *a = one, *b = other;
    if (a->view != b->view || a->votes != b->votes) {
        return a->view != b->view ? (int)a->view - (int)b->view : b->votes - a->votes;
    }
    return (quad_area(&a->quad) < quad_area(&b->quad)) -
           (quad_area(&a->quad) > quad_area(&b->quad));
}

Survey survey_picture(Picture *picture, SurveyDepth depth) {
    Survey survey = {0};
    double pixels = (double)picture->width * picture->height;
    if (picture->width < LEAST_CARD_PIXELS / 4 || picture->height < LEAST_CARD_PIXELS / 4) {
        return survey;
    }
    double scale = sqrt(clamp(pixels / 200, 25e3, 100e3) / pixels);
    for (View view = 0; view < (picture->coloured ? VIEWS : 1); view++) {
        Search search = {picture, view, picture_plane(picture, view, scale), &survey};
        double darkest = grey_of_rank(search.thumbnail.pix, 0.01F);
        double range = grey_of_rank(search.thumbnail.pix, 0.99F) - darkest;
        if (depth == SURVEY_GLANCE) {
            search_bands(&search, 1, darkest, range);
            break;
        }
        if (view == VIEW_BRIGHTNESS || range >= 20) {
            search_bands(&search, COUNT_OF(BANDS), darkest, range);
            search_edges(&search);
        }
    }
    if (survey.outlines.count > 0) {
        qsort(survey.outlines.items, survey.outlines.count, sizeof(Outline), compare_outlines);
    }
    return survey;
}

void survey_free(Survey *survey) {
    free(survey->outlines.items);
    free(survey->figures.items);
}
