#include "formats/card/scan/flat.h"

#include <string.h>

enum { STATIONS = 40, MOST_REACH = 40, LEAST_STEP = 5 };

static const double SHADE_PITCH = CARD_WIDTH / SHADE_COLUMNS;

// Looks across a side, `reach` pixels of the plane either way, for the sharpest change of grey.
static bool find_step(const Plane *plane, Point *at, Point normal, int reach) {
    Point step = {normal.x / plane->scale, normal.y / plane->scale};
    double greys[2 * MOST_REACH + 5], sharpest = 0, where = 0;
    for (int i = -reach - 2; i <= reach + 2; i++) {
        Point p = {at->x + i * step.x, at->y + i * step.y};
        greys[i + reach + 2] =
            (plane_grey(plane, (Point){p.x + 2 * step.y, p.y - 2 * step.x}) + plane_grey(plane, p) +
             plane_grey(plane, (Point){p.x - 2 * step.y, p.y + 2 * step.x})) /
            3;
    }
    for (int i = -reach; i <= reach; i++) {
        const double *g = &greys[i + reach + 2];
        double change = fabs(g[2] + 2 * g[1] - 2 * g[-1] - g[-2]) / 3;
        change *= 1 - (0.3 * abs(i) + 0.15 * i) / reach; // or the next card's edge would do as well
        if (change > sharpest) {
            sharpest = change;
            where = i;
        }
    }
    *at = (Point){at->x + where * step.x, at->y + where * step.y};
    return sharpest >= LEAST_STEP;
}

static bool find_edge(const Plane *plane, const Outline *outline, int side, Line *edge) {
    Point from = outline->quad.corners[side], to = outline->quad.corners[(side + 1) % SIDES];
    Line rough = *edge = line_through(from, to), found = rough;
    int reach = (int)clamp(outline->slack * plane->scale, 3, MOST_REACH);
    Point steps[STATIONS];
    size_t count = 0;
    for (int i = 0; i < STATIONS; i++) {
        double along = 0.08 + 0.84 * i / (STATIONS - 1);
        steps[count] = (Point){from.x + along * (to.x - from.x), from.y + along * (to.y - from.y)};
        count += find_step(plane, &steps[count], rough.normal, reach);
    }
    bool seen = line_through_most(steps, count, 1.5 / plane->scale, &found) >= STATIONS * 2 / 5;
    if (seen) {
        *edge = found;
    }
    return seen;
}

static void straighten(Flat *flat, const Plane *plane) {
    const Plane source = *plane; // copies, which the stores below cannot be taken to change
    const Projection map = flat->map;
    for (int y = 0; y < FLAT_HEIGHT; y++) {
        // Perspective hardly shows within so short a run.
        enum { RUN = 15 };
        _Static_assert(FLAT_WIDTH % RUN == 0, "the runs fill a line");
        for (int x = 0; x < FLAT_WIDTH; x += RUN) {
            Point at = project(&map, flat_place(x, y)), end = project(&map, flat_place(x + RUN, y));
            Point step = {(end.x - at.x) / RUN, (end.y - at.y) / RUN};
            for (int i = 0; i < RUN; i++) {
                flat->greys[y][x + i] = (uint8_t)(plane_grey(&source, at) + 0.5);
                at = (Point){at.x + step.x, at.y + step.y};
            }
        }
    }
}

// A little above the median, since print only darkens.
static double paper_near(const Flat *flat, int column, int row) {
    int x = FLAT_MARGIN + (int)((column + 0.5) * SHADE_PITCH * FLAT_DPI);
    int y = FLAT_MARGIN + (int)((row + 0.5) * ROW_PITCH * FLAT_DPI);
    int counts[256] = {0}, left = 0, grey = 0;
    for (int down = -5; down <= 5; down += 2) {
        for (int across = -14; across <= 14; across++, left++) {
            counts[flat->greys[y + down][x + across]]++;
        }
    }
    for (left = left * 3 / 5; (left -= counts[grey]) > 0;) {
        grey++;
    }
    return fmax(grey, 1);
}

static double light_near(const Shade *paper, int column, int row) {
    double greys[25];
    size_t count = 0;
    for (int y = row - 4; y <= row + 4; y += 2) {
        for (int x = column - 4; x <= column + 4; x += 2) {
            if (x >= 0 && y >= 0 && x < SHADE_COLUMNS && y < SHADE_ROWS) {
                greys[count++] = paper->greys[y][x];
            }
        }
    }
    return quantile(greys, count, 0.5);
}

static double backdrop_beyond(const Flat *flat, int side) {
    const double beyond = 0.07;
    double ratios[STATIONS];
    size_t count = 0;
    for (int i = 0; i < STATIONS; i++) {
        double along = (i + 0.5) / STATIONS;
        Point at =
            side % 2
                ? (Point){side == SIDE_LEFT ? -beyond : CARD_WIDTH + beyond, along * CARD_HEIGHT}
                : (Point){along * CARD_WIDTH, side == SIDE_TOP ? -beyond : CARD_HEIGHT + beyond};
        if (flat->edge_seen[side] || flat_in_picture(flat, at)) {
            ratios[count++] = flat_grey(flat, at) / shade_at(&flat->light, at);
        }
    }
    return count > 0 ? quantile(ratios, count, 0.5) : 1;
}

static void develop(Flat *flat, Picture *picture, View view) {
    Plane plane = picture_plane(picture, view, 0.9 * FLAT_DPI / flat_resolution(flat));
    straighten(flat, &plane);
    for (int i = 0; i < SHADE_ROWS * SHADE_COLUMNS; i++) {
        int row = i / SHADE_COLUMNS, column = i % SHADE_COLUMNS;
        bool cornered = row < 2 || row >= SHADE_ROWS - 2; // where the end may be cut away
        int inside = cornered ? (int)clamp(column, 1, SHADE_COLUMNS - 2) : column;
        flat->paper.greys[row][column] = paper_near(flat, inside, row);
    }
    for (int i = 0; i < SHADE_ROWS * SHADE_COLUMNS; i++) {
        int row = i / SHADE_COLUMNS, column = i % SHADE_COLUMNS;
        flat->light.greys[row][column] = light_near(&flat->paper, column, row);
    }
    for (int side = 0; side < SIDES; side++) {
        flat->backdrops[side] = backdrop_beyond(flat, side);
    }
}

Flat *flat_from_outline(Picture *picture, const Outline *outline) {
    Flat *flat = allocate(1, sizeof *flat);
    flat->picture = picture;
    flat->quad = outline->quad;
    Plane plane = picture_plane(picture, outline->view, 0.9 * FLAT_DPI / flat_resolution(flat));
    Line edges[SIDES];
    for (int side = 0; side < SIDES; side++) {
        flat->edge_seen[side] = find_edge(&plane, outline, side, &edges[side]);
    }
    if (!quad_from_sides(edges, &flat->quad)) {
        flat->quad = outline->quad;
        memset(flat->edge_seen, 0, sizeof flat->edge_seen);
    }
    flat->map = projection_onto(&flat->quad);
    develop(flat, picture, outline->view);
    return flat;
}

Flat *flat_in_view(Picture *picture, const Flat *flat, View view) {
    Flat *other = allocate(1, sizeof *other);
    *other = *flat;
    develop(other, picture, view);
    return other;
}

double flat_grey(const Flat *flat, Point at) {
    double x = clamp(at.x * FLAT_DPI + FLAT_MARGIN - 0.5, 0, FLAT_WIDTH - 1.01);
    double y = clamp(at.y * FLAT_DPI + FLAT_MARGIN - 0.5, 0, FLAT_HEIGHT - 1.01);
    int left = (int)x, top = (int)y;
    const uint8_t *upper = &flat->greys[top][left], *lower = &flat->greys[top + 1][left];
    double above = upper[0] + (x - left) * (upper[1] - upper[0]);
    double below = lower[0] + (x - left) * (lower[1] - lower[0]);
    return above + (y - top) * (below - above);
}

bool flat_in_picture(const Flat *flat, Point at) {
    return picture_contains(flat->picture, project(&flat->map, at));
}

Probe flat_probe(const Flat *flat, Point centre) {
    Probe probe = {.mean = 0};
    for (int i = 0; i < CELLS; i++) {
        int across = i % 3 - 1, down = i / 3;
        Point at = {centre.x + 0.014 * across, centre.y + 0.028 * (down - 1.5)};
        probe.cells[i] = (flat_grey(flat, (Point){at.x, at.y - 0.005}) +
                          flat_grey(flat, (Point){at.x, at.y + 0.005})) /
                         2;
        probe.mean += probe.cells[i] / CELLS;
    }
    for (int i = -1; i <= 1; i++) {
        double x = centre.x + 0.016 * i, y = centre.y + 0.04 * i;
        probe.rims[SIDE_TOP] += flat_grey(flat, (Point){x, centre.y - 0.088}) / 3;
        probe.rims[SIDE_BOTTOM] += flat_grey(flat, (Point){x, centre.y + 0.088}) / 3;
        probe.rims[SIDE_LEFT] += flat_grey(flat, (Point){centre.x - COLUMN_PITCH / 2, y}) / 3;
        probe.rims[SIDE_RIGHT] += flat_grey(flat, (Point){centre.x + COLUMN_PITCH / 2, y}) / 3;
    }
    return probe;
}

double shade_at(const Shade *shade, Point at) {
    double x = clamp(at.x / SHADE_PITCH - 0.5, 0, SHADE_COLUMNS - 1.01);
    double y = clamp(at.y / ROW_PITCH - 0.5, 0, SHADE_ROWS - 1.01);
    int left = (int)x, top = (int)y;
    const double *upper = &shade->greys[top][left], *lower = &shade->greys[top + 1][left];
    double above = upper[0] + (x - left) * (upper[1] - upper[0]);
    return above + (y - top) * (lower[0] + (x - left) * (lower[1] - lower[0]) - above);
}
