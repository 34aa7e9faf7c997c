#include "formats/card/scan/grid.h"

// One direction of the card.
typedef struct {
    bool down;
    double length, first, pitch;
    double tolerance; // of a hole's place, before the polynomials
    double step;      // of the search
    double least_hidden, most_hidden;
} Axis;

// Rows cannot be miscounted, since less than a pitch is searched. Columns can.
static const Axis ACROSS = {false, CARD_WIDTH, FIRST_COLUMN, COLUMN_PITCH,
                            0.024, 0.008,      -0.056,       0.2};
static const Axis DOWN = {true, CARD_HEIGHT, ROW_PITCH, ROW_PITCH, 0.05, 0.015, -0.045, 0.2};

static const double PUNCH_DRIFT = 0.035; // the most that is taken on trust, against a seen edge

static double to_card(double flat, double length, double before, double after) {
    return before + flat * (length - before - after) / length;
}

static double agreement(const Marks *marks, const Axis *axis, double before, double after) {
    double sum = 0;
    int count = 0;
    for (size_t i = 0; i < marks->list.count; i += 1 + marks->list.count / 100, count++) {
        Point at = marks->list.items[i].at;
        double place = to_card(axis->down ? at.y : at.x, axis->length, before, after);
        double pitches = (place - axis->first) / axis->pitch + 8.5; // positive, to round by a cast
        double miss = (pitches - (int)pitches - 0.5) * axis->pitch / axis->tolerance;
        sum += miss * miss < 1 ? 1 - miss * miss : 0;
    }
    return sum / (count + 2);
}

// The least that must be hidden at the two ends for the marks to fall on the pitch.
static void search_margins(const Marks *marks, const Axis *axis, double *before, double *after) {
    double best = -1;
    int first = (int)lround(axis->least_hidden / axis->step),
        last = (int)(axis->most_hidden / axis->step);
    for (int i = first; i <= last; i++) {
        for (int j = first; j <= last; j++) {
            double a = i * axis->step, b = j * axis->step;
            double cost = (0.1 * (fabs(a) + fabs(b)) + 0.1 * fmin(fabs(a), fabs(b))) / axis->pitch;
            double merit = agreement(marks, axis, a, b) - cost;
            if (merit > best) {
                best = merit;
                *before = a;
                *after = b;
            }
        }
    }
}

static void terms_at(Point on_card, double terms[GRID_TERMS]) {
    double x = 2 * on_card.x / CARD_WIDTH - 1, y = 2 * on_card.y / CARD_HEIGHT - 1;
    const double all[GRID_TERMS] = {1, x, y, x * y, 1 - x * x, x * (1 - x * x)};
    memcpy(terms, all, sizeof all);
}

static Point stretched(const Grid *grid, Point on_card) {
    const double *hidden = grid->hidden;
    return (Point){
        (on_card.x - hidden[SIDE_LEFT]) * CARD_WIDTH /
            (CARD_WIDTH - hidden[SIDE_LEFT] - hidden[SIDE_RIGHT]),
        (on_card.y - hidden[SIDE_TOP]) * CARD_HEIGHT /
            (CARD_HEIGHT - hidden[SIDE_TOP] - hidden[SIDE_BOTTOM]),
    };
}

Point grid_place(const Grid *grid, Point on_card) {
    double terms[GRID_TERMS];
    terms_at(on_card, terms);
    Point at = stretched(grid, on_card);
    for (int i = 0; i < GRID_TERMS; i++) {
        at.x += grid->across[i] * terms[i];
        at.y += grid->down[i] * terms[i];
    }
    return at;
}

// The centre, on the true card, of the position nearest to a place on the Flat.
static Point nearest_position(const Grid *grid, Point at) {
    const double *hidden = grid->hidden;
    Point guess = {to_card(at.x, CARD_WIDTH, hidden[SIDE_LEFT], hidden[SIDE_RIGHT]),
                   to_card(at.y, CARD_HEIGHT, hidden[SIDE_TOP], hidden[SIDE_BOTTOM])};
    Point back = grid_place(grid, guess);
    double column = (guess.x + at.x - back.x - FIRST_COLUMN) / COLUMN_PITCH;
    double row = (guess.y + at.y - back.y) / ROW_PITCH - 1;
    return hole_centre((int)lround(clamp(column, 0, CARD_COLUMNS - 1)),
                       (int)lround(clamp(row, 0, CARD_ROWS - 1)));
}

// Below 1 for a mark that is on the grid.
static double miss_of(const Grid *grid, Point at) {
    Point place = grid_place(grid, nearest_position(grid, at));
    return hypot((at.x - place.x) / ACROSS.tolerance, (at.y - place.y) / DOWN.tolerance);
}

// Gauss-Jordan. The matrix is positive definite; its last two columns become the solutions.
static void solve(double rows[GRID_TERMS][GRID_TERMS + 2]) {
    for (int pivot = 0; pivot < GRID_TERMS; pivot++) {
        for (int row = 0; row < GRID_TERMS; row++) {
            double factor = (rows[row][pivot] - (row == pivot)) / rows[pivot][pivot];
            for (int i = 0; i < GRID_TERMS + 2; i++) {
                rows[row][i] -= factor * rows[pivot][i];
            }
        }
    }
}

// Least squares, pulled towards no correction where there are few holes to say otherwise.
static void fit_polynomials(Grid *grid, const Marks *marks) {
    double rows[GRID_TERMS][GRID_TERMS + 2] = {{0}}, terms[GRID_TERMS];
    for (int i = 0; i < GRID_TERMS; i++) {
        rows[i][i] = 0.3;
    }
    for (const Mark *mark = marks->list.items; mark < marks->list.items + marks->list.count;
         mark++) {
        Point position = nearest_position(grid, mark->at), plain = stretched(grid, position);
        double miss = miss_of(grid, mark->at), weight = fmax(0, 1 - miss * miss / 1.5);
        terms_at(position, terms);
        for (int i = 0; i < GRID_TERMS; i++) {
            for (int j = 0; j < GRID_TERMS; j++) {
                rows[i][j] += weight * terms[i] * terms[j];
            }
            rows[i][GRID_TERMS] += weight * terms[i] * (mark->at.x - plain.x);
            rows[i][GRID_TERMS + 1] += weight * terms[i] * (mark->at.y - plain.y);
        }
    }
    solve(rows);
    for (int i = 0; i < GRID_TERMS; i++) {
        grid->across[i] = rows[i][GRID_TERMS];
        grid->down[i] = rows[i][GRID_TERMS + 1];
    }
}

// Starts from a guess at the polynomials.
static Grid fit_from(const Marks *marks, Grid grid) {
    Marks corrected = {.tone = 0};
    for (const Mark *mark = marks->list.items; mark < marks->list.items + marks->list.count;
         mark++) {
        Point moved = grid_place(&grid, mark->at);
        LIST_ADD(&corrected.list, (Mark){{2 * mark->at.x - moved.x, 2 * mark->at.y - moved.y}, 0});
    }
    search_margins(&corrected, &ACROSS, &grid.hidden[SIDE_LEFT], &grid.hidden[SIDE_RIGHT]);
    search_margins(&corrected, &DOWN, &grid.hidden[SIDE_TOP], &grid.hidden[SIDE_BOTTOM]);
    free(corrected.list.items);
    for (int round = 0; round < 4; round++) {
        fit_polynomials(&grid, marks);
    }
    for (size_t i = 0; i < marks->list.count; i++) {
        grid.met += miss_of(&grid, marks->list.items[i].at) < 0.7;
    }
    grid.missed = marks->list.count - grid.met;
    return grid;
}

static bool misses_few(const Grid *grid) {
    return grid->missed <= (grid->met + 12) / 16;
}

Grid fit_grid(const Marks *marks) {
    // An end that leans, one that leans more than the other, a curl, and a top that slopes.
    static const Grid WARPS[] = {
        {.across[2] = 0.025}, {.across[2] = -0.025}, {.across[3] = 0.025}, {.across[3] = -0.025},
        {.across[4] = 0.035}, {.across[4] = -0.035}, {.across[5] = 0.06},  {.across[5] = -0.06},
        {.down[1] = 0.05},    {.down[1] = -0.05},    {.down[4] = 0.06},    {.down[4] = -0.06},
    };
    Grid best = {.met = 0};
    if (marks->list.count > 0) {
        best = fit_from(marks, best);
    }
    for (size_t i = 0; i < COUNT_OF(WARPS) && best.met >= 12 && !misses_few(&best); i++) {
        Grid warped = fit_from(marks, WARPS[i]);
        best = misses_few(&warped) ? warped : best;
    }
    return best;
}

bool grid_is_sure(const Grid *grid, const Flat *flat) {
    double left = fabs(grid->hidden[SIDE_LEFT]), right = fabs(grid->hidden[SIDE_RIGHT]);
    bool counted = fmax(left, right) <= PUNCH_DRIFT ||
                   (left <= PUNCH_DRIFT && flat->edge_seen[SIDE_LEFT]) ||
                   (right <= PUNCH_DRIFT && flat->edge_seen[SIDE_RIGHT]);
    double most_hidden =
        fmax(fmax(left, right), fmax(grid->hidden[SIDE_TOP], grid->hidden[SIDE_BOTTOM]));
    bool proven = most_hidden < 0.1 || grid->met >= 6 + 30 * grid->missed;
    return counted && proven && misses_few(grid);
}
