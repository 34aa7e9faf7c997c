#include "formats/card/scan/geometry.h"

#include <stdlib.h>

Line line_through(Point from, Point to) {
    double length = fmax(point_distance(from, to), 1e-9);
    Point normal = {(to.y - from.y) / length, (from.x - to.x) / length};
    return (Line){normal, normal.x * from.x + normal.y * from.y};
}

static size_t count_near(const Point *points, size_t count, double tolerance, Line line) {
    size_t near = 0;
    for (size_t i = 0; i < count; i++) {
        near += fabs(line_distance(line, points[i])) <= tolerance;
    }
    return near;
}

// Least squares over the points that are near the line.
static Line refit(const Point *points, size_t count, double tolerance, Line line) {
    double n = 0, x = 0, y = 0, xx = 0, xy = 0, yy = 0;
    for (const Point *p = points; p < points + count; p++) {
        if (fabs(line_distance(line, *p)) <= tolerance) {
            n++;
            x += p->x;
            y += p->y;
            xx += p->x * p->x;
            xy += p->x * p->y;
            yy += p->y * p->y;
        }
    }
    if (n < 2) {
        return line;
    }
    double angle = atan2(2 * (xy - x * y / n), xx - x * x / n - (yy - y * y / n)) / 2;
    Point centre = {x / n, y / n};
    return line_through(centre, (Point){centre.x + cos(angle), centre.y + sin(angle)});
}

size_t line_through_most(const Point *points, size_t count, double tolerance, Line *line) {
    size_t most = 0;
    for (size_t reach = count / 3; count > 0 && reach > count / 16; reach /= 3) {
        for (size_t i = 0; i < count; i += 1 + count / 32) {
            Point from = points[i], to = points[(i + reach) % count];
            Line tried = line_through(from, to);
            size_t near = point_distance(from, to) > tolerance
                              ? count_near(points, count, tolerance, tried)
                              : 0;
            if (near > most) {
                most = near;
                *line = tried;
            }
        }
    }
    if (most == 0) {
        return 0;
    }
    *line = refit(points, count, tolerance, refit(points, count, tolerance, *line));
    return count_near(points, count, tolerance, *line);
}

// Positive if the way from a through b to c bends clockwise, with y downwards.
static double bend(Point a, Point b, Point c) {
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

bool quad_from_sides(const Line sides[SIDES], Quad *quad) {
    Point *corners = quad->corners;
    for (int i = 0; i < SIDES; i++) {
        Line a = sides[(i + SIDES - 1) % SIDES], b = sides[i];
        double sine = a.normal.x * b.normal.y - a.normal.y * b.normal.x;
        if (fabs(sine) < 0.6) {
            return false;
        }
        corners[i] = (Point){(a.offset * b.normal.y - b.offset * a.normal.y) / sine,
                             (a.normal.x * b.offset - b.normal.x * a.offset) / sine};
    }
    for (int i = 0; i < SIDES; i++) {
        if (bend(corners[i], corners[(i + 1) % SIDES], corners[(i + 2) % SIDES]) < 1) {
            return false;
        }
    }
    return true;
}

double quad_area(const Quad *quad) {
    const Point *c = quad->corners;
    return (bend(c[0], c[1], c[2]) + bend(c[2], c[3], c[0])) / 2;
}

Point quad_centre(const Quad *quad) {
    const Point *c = quad->corners;
    return (Point){(c[0].x + c[1].x + c[2].x + c[3].x) / 4,
                   (c[0].y + c[1].y + c[2].y + c[3].y) / 4};
}

double quad_side_length(const Quad *quad, int side) {
    return point_distance(quad->corners[side], quad->corners[(side + 1) % SIDES]);
}

double quad_aspect(const Quad *quad) {
    return (quad_side_length(quad, SIDE_TOP) + quad_side_length(quad, SIDE_BOTTOM)) /
           (quad_side_length(quad, SIDE_LEFT) + quad_side_length(quad, SIDE_RIGHT));
}

bool quad_contains(const Quad *quad, Point point) {
    for (int i = 0; i < SIDES; i++) {
        if (bend(quad->corners[i], quad->corners[(i + 1) % SIDES], point) < 0) {
            return false;
        }
    }
    return true;
}

Quad quad_turned(const Quad *quad) {
    const Point *c = quad->corners;
    return (Quad){{c[1], c[2], c[3], c[0]}};
}

Projection projection_onto(const Quad *quad) {
    const Point *c = quad->corners;
    Point right = {c[1].x - c[2].x, c[1].y - c[2].y}, bottom = {c[3].x - c[2].x, c[3].y - c[2].y};
    Point skew = {c[0].x - c[1].x + c[2].x - c[3].x, c[0].y - c[1].y + c[2].y - c[3].y};
    double area = right.x * bottom.y - bottom.x * right.y;
    double g = (skew.x * bottom.y - bottom.x * skew.y) / area;
    double h = (right.x * skew.y - skew.x * right.y) / area;
    return (Projection){
        {(c[1].x * (1 + g) - c[0].x) / CARD_WIDTH, (c[3].x * (1 + h) - c[0].x) / CARD_HEIGHT,
         c[0].x},
        {(c[1].y * (1 + g) - c[0].y) / CARD_WIDTH, (c[3].y * (1 + h) - c[0].y) / CARD_HEIGHT,
         c[0].y},
        {g / CARD_WIDTH, h / CARD_HEIGHT},
    };
}

static int compare_doubles(const void *one, const void *other) {
    double a = *(const double *)one, b = *(const double *)other;
    return (a > b) - (a < b);
}

double quantile(double *values, size_t count, double share) {
    qsort(values, count, sizeof *values, compare_doubles);
    return values[(size_t)(share * (double)(count - 1) + 0.5)];
}
