#include "formats/card/scan/marks.h"

enum {
    HALF_WIDTH = 3, // of a hole, in pixels, less its middle one
    HALF_HEIGHT = 7,
    LEAST_CONTRAST = 9, // greys
};

// Each pixel's response: how much lighter a hole's rectangle there is than what surrounds it.
typedef struct {
    int32_t sums[FLAT_HEIGHT + 1][FLAT_WIDTH + 1]; // of all pixels above and to the left
    int16_t responses[FLAT_HEIGHT][FLAT_WIDTH];    // in sixteenths of a grey
} Filter;

static inline int32_t box_sum(const Filter *filter, int x, int y, int across, int down) {
    return filter->sums[y + down + 1][x + across + 1] - filter->sums[y + down + 1][x - across] -
           filter->sums[y - down][x + across + 1] + filter->sums[y - down][x - across];
}

static void run_filter(Filter *filter, const Flat *flat) {
    enum {
        INNER = (2 * HALF_WIDTH + 1) * (2 * HALF_HEIGHT + 1),
        OUTER = (2 * HALF_WIDTH + 7) * (2 * HALF_HEIGHT + 9) - INNER,
    };
    for (int y = 0; y < FLAT_HEIGHT; y++) {
        int32_t line = 0;
        for (int x = 0; x < FLAT_WIDTH; x++) {
            line += flat->greys[y][x];
            filter->sums[y + 1][x + 1] = filter->sums[y][x + 1] + line;
        }
    }
    for (int y = FLAT_MARGIN; y < FLAT_HEIGHT - FLAT_MARGIN; y++) {
        // A whole number of eights, so that the compiler makes vectors of it.
        for (int x = 16; x < (FLAT_WIDTH - FLAT_MARGIN) / 8 * 8; x++) {
            int32_t inner = box_sum(filter, x, y, HALF_WIDTH, HALF_HEIGHT);
            int32_t outer = box_sum(filter, x, y, HALF_WIDTH + 3, HALF_HEIGHT + 4) - inner;
            filter->responses[y][x] =
                (int16_t)((inner * (65536 / INNER) - outer * (65536 / OUTER)) / 4096);
        }
    }
}

static bool is_peak(const Filter *filter, int x, int y, int sign) {
    int here = sign * filter->responses[y][x];
    for (int reach = 1; reach <= 3; reach += 2) {
        for (int down = -reach; down <= reach; down++) {
            for (int across = -reach; across <= reach; across++) {
                bool earlier = down < 0 || (down == 0 && across < 0);
                if (sign * filter->responses[y + down][x + across] + earlier > here) {
                    return false;
                }
            }
        }
    }
    return true;
}

// Where a parabola through three neighbours has its top, from the middle one.
static double summit(int before, int here, int after) {
    int curve = 2 * here - before - after;
    return curve == 0 ? 0 : (after - before) / (2.0 * curve);
}

// Even from corner to corner, and set off from the paper on all sides but perhaps one.
static bool is_hole_shaped(const Probe *probe, double paper, int sign) {
    double contrast = sign * (probe->mean - paper);
    int edges = 0, sharp_edges = 0;
    for (int side = 0; side < SIDES; side++) {
        edges += sign * (probe->mean - probe->rims[side]) >= 0.35 * contrast;
        sharp_edges += sign * (probe->mean - probe->rims[side]) >= 0.7 * contrast;
    }
    for (int i = 0; i < CELLS; i++) {
        if (fabs(probe->cells[i] - probe->mean) > 0.25 * contrast + 2) {
            return false;
        }
    }
    return contrast >= LEAST_CONTRAST && (edges == SIDES || sharp_edges == SIDES - 1);
}

static void collect(Marks *marks, const Filter *filter, const Flat *flat) {
    for (int y = FLAT_MARGIN + 4; y < FLAT_HEIGHT - FLAT_MARGIN - 4; y++) {
        const int16_t *line = filter->responses[y];
        for (int x = FLAT_MARGIN + 12; x < FLAT_WIDTH - FLAT_MARGIN - 12; x++) {
            int sign = line[x] > 0 ? 1 : -1, size = sign * line[x];
            if (size < 16 * LEAST_CONTRAST / 2 || size < sign * line[x + 1] ||
                size < sign * line[x - 1] || !is_peak(filter, x, y, sign)) {
                continue;
            }
            Point at = flat_place(
                x + summit(line[x - 1], line[x], line[x + 1]),
                y + summit(filter->responses[y - 1][x], line[x], filter->responses[y + 1][x]));
            Probe probe = flat_probe(flat, at);
            if (is_hole_shaped(&probe, shade_at(&flat->paper, at), sign)) {
                LIST_ADD(&marks->list, (Mark){at, probe.mean / shade_at(&flat->light, at)});
            }
        }
    }
}

// Light from behind is far less even, against the paper, than a backdrop in the same light.
static bool alike(double tone, double other) {
    double ratio = (tone - 1) / (other - 1);
    return other > 1 ? ratio > 0.4 && ratio < 2.5 : ratio > 0.78 && ratio < 1.28;
}

// A hole shows the backdrop. But no print is lighter than the paper, and none fills a rectangle
// with black, so those pass for holes on any backdrop.
static bool is_plausible(const Flat *flat, double tone) {
    for (int side = 0; side < SIDES; side++) {
        if (fabs(flat->backdrops[side] - 1) > 0.02 && alike(tone, flat->backdrops[side])) {
            return true;
        }
    }
    return tone < 0.35 || tone > 1.3;
}

// The tone around which the most contrast gathers. What is plausible comes first.
static void choose_tone(Marks *marks, const Flat *flat) {
    double best = 0;
    for (size_t i = 0; i < marks->list.count; i++) {
        double tone = marks->list.items[i].tone, weight = 0, sum = 0, count = 0;
        for (size_t j = 0; j < marks->list.count; j++) {
            double other = marks->list.items[j].tone;
            if (alike(other, tone)) {
                double apart = (other - tone) / (tone - 1) / (tone > 1 ? 0.5 : 0.07);
                double nearness = 1 / (1 + apart * apart);
                weight += nearness * fmin(fabs(other - 1), 1);
                sum += nearness * other;
                count += nearness;
            }
        }
        bool plausible = count > 0 && is_plausible(flat, sum / count);
        if (plausible == marks->plausible ? weight > best : plausible) {
            best = weight;
            marks->tone = sum / count;
            marks->plausible = plausible;
        }
    }
}

// Keeps the marks of the chosen tone. The more evenly they have it, the less another may differ.
static void keep_alike(Marks *marks) {
    double *differences = allocate(marks->list.count + 1, sizeof *differences);
    size_t count = 0, kept = 0;
    for (size_t i = 0; i < marks->list.count; i++) {
        if (alike(marks->list.items[i].tone, marks->tone)) {
            differences[count++] = fabs(marks->list.items[i].tone - marks->tone);
        }
    }
    double leeway =
        count == 0 ? 0 : fmax(8 * quantile(differences, count, 0.4), 0.08 * fabs(marks->tone - 1));
    for (size_t i = 0; i < marks->list.count; i++) {
        double tone = marks->list.items[i].tone;
        if (alike(tone, marks->tone) && (tone > 1 || fabs(tone - marks->tone) <= leeway)) {
            marks->list.items[kept++] = marks->list.items[i];
        }
    }
    marks->list.count = marks->plausible || kept >= 3 ? kept : 0;
    free(differences);
}

static double plainest_backdrop(const Flat *flat) {
    double tone = 1;
    for (int side = 0; side < SIDES; side++) {
        tone = fabs(flat->backdrops[side] - 1) > fabs(tone - 1) ? flat->backdrops[side] : tone;
    }
    return tone;
}

Marks find_marks(const Flat *flat) {
    Marks marks = {.tone = 0};
    Filter *filter = allocate(1, sizeof *filter);
    run_filter(filter, flat);
    collect(&marks, filter, flat);
    free(filter);
    choose_tone(&marks, flat);
    keep_alike(&marks);
    if (marks.list.count == 0) {
        double backdrop = plainest_backdrop(flat);
        double light = shade_at(&flat->light, (Point){CARD_WIDTH / 2, CARD_HEIGHT / 2});
        marks.plausible = fabs(backdrop - 1) * light >= 2 * LEAST_CONTRAST;
        marks.tone = marks.plausible ? backdrop : 0.1;
    }
    return marks;
}

double hole_grey_at(const Marks *marks, const Flat *flat, Point at) {
    double weights = 0.5, sum = weights * marks->tone;
    for (size_t i = 0; i < marks->list.count; i += 1 + marks->list.count / 64) {
        const Mark *mark = &marks->list.items[i];
        double dx = mark->at.x - at.x, dy = mark->at.y - at.y;
        double weight = 1 / (0.5 + dx * dx + dy * dy);
        weights += weight * weight;
        sum += weight * weight * mark->tone;
    }
    return fmin(sum / weights * shade_at(&flat->light, at), 255);
}
