// The card's measures, and the plane geometry that finds it in a picture.
#ifndef FORMATS_CARD_SCAN_GEOMETRY_H
#define FORMATS_CARD_SCAN_GEOMETRY_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

// In inches. The grid of holes is symmetrical, so a card can be read before it is known which way
// up it lies.
#define CARD_WIDTH 7.375
#define CARD_HEIGHT 3.25
#define FIRST_COLUMN 0.251 // to the centre of the hole
#define COLUMN_PITCH 0.087
#define ROW_PITCH 0.25 // row 12 is one pitch from the top
#define HOLE_WIDTH 0.055
#define HOLE_HEIGHT 0.125

typedef struct {
    double x, y;
} Point;

// The points p for which normal . p = offset. The normal has length 1.
typedef struct {
    Point normal;
    double offset;
} Line;

enum { SIDE_TOP, SIDE_RIGHT, SIDE_BOTTOM, SIDE_LEFT, SIDES };

// Clockwise. Each side runs from the corner of its number to the next.
typedef struct {
    Point corners[SIDES];
} Quad;

// The perspective that takes a card, in inches, onto a Quad.
typedef struct {
    double x[3], y[3], depth[2];
} Projection;

// Both count from 0, and row 0 is the top one.
static inline Point hole_centre(int column, int row) {
    return (Point){FIRST_COLUMN + COLUMN_PITCH * column, ROW_PITCH * (row + 1)};
}

static inline double clamp(double value, double least, double most) {
    return value > most ? most : value > least ? value : least;
}

static inline double point_distance(Point one, Point other) {
    return sqrt((one.x - other.x) * (one.x - other.x) + (one.y - other.y) * (one.y - other.y));
}

static inline double line_distance(Line line, Point point) {
    return line.normal.x * point.x + line.normal.y * point.y - line.offset;
}

static inline Point project(const Projection *map, Point at) {
    double scale = 1 / (map->depth[0] * at.x + map->depth[1] * at.y + 1);
    return (Point){(map->x[0] * at.x + map->x[1] * at.y + map->x[2]) * scale,
                   (map->y[0] * at.x + map->y[1] * at.y + map->y[2]) * scale};
}

Line line_through(Point from, Point to);

// Fits a line to as many of the points as lie within `tolerance` of one, and returns how many do.
// The points must be in order along the outline.
size_t line_through_most(const Point *points, size_t count, double tolerance, Line *line);

// False unless the sides, in this order, enclose a convex figure clockwise.
bool quad_from_sides(const Line sides[SIDES], Quad *quad);

double quad_area(const Quad *quad);
Point quad_centre(const Quad *quad);
double quad_side_length(const Quad *quad, int side);
double quad_aspect(const Quad *quad); // top and bottom over left and right
bool quad_contains(const Quad *quad, Point point);
Quad quad_turned(const Quad *quad); // the same figure, from its next corner

Projection projection_onto(const Quad *quad);

// The value below which `share` of them lie. Sorts them; there must be one at least.
double quantile(double *values, size_t count, double share);

#endif
