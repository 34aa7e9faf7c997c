// usage: cardwear SEED [DPI] <STENCIL.png
// Makes a worn photograph, SEED.jpg, SEED+1.jpg ..., of each card on a stencil: a drawing by
// `deckconv --to svg` in which red is paper, and green is paper without ink.
// tests/cli/card_pictures.sh makes stencils. It shares no code with the reader under test.
#include <leptonica/allheaders.h>
#include <math.h>
#include <stddef.h>
#include <stdio.h>

#include "tests/tools/dice.h"

enum { MOST_BLEMISHES = 8 };

static const double WIDTH = 7.375, HEIGHT = 3.25, MARGIN = 0.125; // inches, as drawn

// A stain is soft and wide; a stroke of a pen is thin and dark.
typedef struct {
    double x, y, size, depth, angle;
} Blemish;

typedef struct {
    double dpi, angle, keystone[2], light[2], blur, noise;
    double paper[3], backdrop[3], ink;
    bool back, backlit;
    Blemish stains[MOST_BLEMISHES], strokes[MOST_BLEMISHES];
    size_t stain_count, stroke_count;
} Wear;

static double between(Dice *dice, double least, double most) {
    return least + (most - least) * erand48(dice->state);
}

static void choose_colours(Wear *wear, Dice *dice) {
    static const double STOCKS[][3] = {
        {243, 230, 196}, {235, 235, 230}, {240, 190, 180}, {190, 220, 190}};
    static const double BACKDROPS[][3] = {
        {10, 10, 10}, {40, 35, 30}, {20, 60, 140}, {130, 30, 30}, {255, 255, 255}};
    const double *stock = STOCKS[roll(dice, 4)];
    size_t backdrop = roll(dice, 5);
    wear->backlit = backdrop == 4;
    double exposure = wear->backlit ? between(dice, 0.3, 0.65) : between(dice, 0.75, 1);
    for (int i = 0; i < 3; i++) {
        wear->paper[i] = stock[i] * exposure;
        wear->backdrop[i] = BACKDROPS[backdrop][i];
    }
}

static Blemish choose_blemish(Dice *dice, double least_size, double most_size, double most_depth) {
    Blemish blemish;
    blemish.x = between(dice, 0, WIDTH);
    blemish.y = between(dice, 0, HEIGHT);
    blemish.size = between(dice, least_size, most_size);
    blemish.depth = between(dice, 0.1, most_depth);
    blemish.angle = between(dice, 0, M_PI);
    return blemish;
}

static Wear choose_wear(Dice *dice) {
    Wear wear = {.dpi = between(dice, 100, 200)};
    wear.angle = between(dice, 0, 2 * M_PI);
    for (int i = 0; i < 2; i++) {
        wear.keystone[i] = between(dice, -0.015, 0.015); // an inch
        wear.light[i] = between(dice, -0.03, 0.03);
    }
    wear.blur = between(dice, 0.002, 0.01); // the standard deviation, in inches
    wear.noise = between(dice, 0, 8);       // likewise, in greys
    wear.ink = between(dice, 0.3, 0.95);
    wear.back = roll(dice, 4) == 0;
    choose_colours(&wear, dice);
    wear.stain_count = roll(dice, 4);
    for (size_t i = 0; i < wear.stain_count; i++) {
        wear.stains[i] = choose_blemish(dice, 0.15, 0.8, 0.3);
    }
    wear.stroke_count = roll(dice, MOST_BLEMISHES);
    for (size_t i = 0; i < wear.stroke_count; i++) {
        wear.strokes[i] = choose_blemish(dice, 0.2, 1, 0.9);
    }
    return wear;
}

// The share of light that the blemishes leave at a place.
static double cleanness(const Wear *wear, double x, double y) {
    double clean = 1;
    for (const Blemish *stain = wear->stains; stain < wear->stains + wear->stain_count; stain++) {
        double far = ((x - stain->x) * (x - stain->x) + (y - stain->y) * (y - stain->y)) /
                     (stain->size * stain->size);
        clean *= far < 1 ? 1 - stain->depth * (1 - far * far * far) : 1;
    }
    for (const Blemish *pen = wear->strokes; pen < wear->strokes + wear->stroke_count; pen++) {
        double dx = x - pen->x, dy = y - pen->y;
        if (dx * dx + dy * dy < pen->size * pen->size &&
            fabs(dx * cos(pen->angle) + dy * sin(pen->angle)) < 0.008) {
            clean *= 1 - pen->depth;
        }
    }
    return clean;
}

// One card of the stencil in its colours, lying straight.
static PIX *paint(PIX *stencil, int card, const Wear *wear) {
    double dpi = pixGetWidth(stencil) / (WIDTH + 2 * MARGIN);
    int width = pixGetWidth(stencil), height = (int)((HEIGHT + 2 * MARGIN) * dpi);
    int top = (int)(card * (HEIGHT + MARGIN) * dpi);
    PIX *pix = pixCreate(width, height, 32);
    for (ptrdiff_t y = 0; y < height; y++) {
        bool inside = y > 4 && y < height - 4; // clear of its neighbours
        const l_uint32 *from = pixGetData(stencil) + (inside ? top + y : 0) * width;
        for (int x = 0; x < width; x++) {
            l_uint32 drawn = from[wear->back ? width - 1 - x : x], pixel = 0;
            double paper = (drawn >> 24) / 255.0,
                   bare = wear->back ? paper : (drawn >> 16 & 255) / 255.0;
            double shade = (paper - wear->ink * (paper - bare)) *
                           cleanness(wear, x / dpi - MARGIN, (double)y / dpi - MARGIN);
            for (int i = 0; i < 3; i++) {
                pixel |= (l_uint32)(shade * wear->paper[i] + (1 - paper) * wear->backdrop[i])
                         << (24 - 8 * i);
            }
            pixGetData(pix)[y * width + x] = pixel;
        }
    }
    return pix;
}

// A place on the card, in inches from its centre, as the camera sees it.
static void view(const Wear *wear, double x, double y, double *across, double *down) {
    double scale = wear->dpi / (1 + wear->keystone[0] * x + wear->keystone[1] * y);
    *across = scale * (x * cos(wear->angle) - y * sin(wear->angle));
    *down = scale * (x * sin(wear->angle) + y * cos(wear->angle));
}

static PIX *photograph(PIX *card, const Wear *wear) {
    double dpi = pixGetWidth(card) / (WIDTH + 2 * MARGIN), xs[4], ys[4], reach_x = 0, reach_y = 0;
    for (int i = 0; i < 4; i++) {
        view(wear, (i & 1 ? 0.5 : -0.5) * WIDTH, (i & 2 ? 0.5 : -0.5) * HEIGHT, &xs[i], &ys[i]);
        reach_x = fmax(reach_x, fabs(xs[i]) + 0.2 * wear->dpi);
        reach_y = fmax(reach_y, fabs(ys[i]) + 0.2 * wear->dpi);
    }
    PTA *from = ptaCreate(4), *to = ptaCreate(4);
    for (int i = 0; i < 4; i++) {
        ptaAddPt(from, (float)(dpi * (MARGIN + (i & 1 ? WIDTH : 0))),
                 (float)(dpi * (MARGIN + (i & 2 ? HEIGHT : 0))));
        ptaAddPt(to, (float)(reach_x + xs[i]), (float)(reach_y + ys[i]));
    }
    l_uint32 backdrop = pixGetData(card)[0];
    PIX *canvas = pixAddBorderGeneral(card, 0, (int)fmax(2 * reach_x - pixGetWidth(card), 0), 0,
                                      (int)fmax(2 * reach_y - pixGetHeight(card), 0), backdrop);
    PIX *warped = pixProjectivePtaColor(canvas, to, from, backdrop);
    PIX *photo = pixResizeToMatch(warped, NULL, (int)(2 * reach_x), (int)(2 * reach_y));
    pixDestroy(&canvas);
    pixDestroy(&warped);
    ptaDestroy(&from);
    ptaDestroy(&to);
    return photo;
}

// Each pass of [1 2 1] along one direction adds a variance of half a pixel.
static void blur(PIX *pix, const Wear *wear) {
    l_uint32 *pixels = pixGetData(pix);
    ptrdiff_t width = pixGetWidth(pix), count = width * pixGetHeight(pix);
    long passes = lround(2 * pow(wear->blur * wear->dpi, 2));
    for (long pass = 0; pass < 4 * passes; pass++) {
        ptrdiff_t step = pass % 2 ? width : 1;
        for (ptrdiff_t i = 0; i + step < count; i++) {
            l_uint32 a = pixels[i], b = pixels[i + step], halves = ((a ^ b) & 0xFEFEFEFE) >> 1;
            pixels[i] = pass % 4 < 2 ? (a & b) + halves : (a | b) - halves;
        }
    }
}

static void expose(PIX *pix, const Wear *wear, Dice *dice) {
    int width = pixGetWidth(pix), height = pixGetHeight(pix);
    l_uint32 *pixel = pixGetData(pix);
    uint64_t chance = roll(dice, 1U << 31);
    for (int y = 0; y < height; y++) {
        for (int x = 0; x < width; x++, pixel++) {
            double light =
                1 + (wear->light[0] * (x - width / 2.0) + wear->light[1] * (y - height / 2.0)) /
                        wear->dpi;
            chance =
                chance * UINT64_C(6364136223846793005) + 1; // nrand48 is too slow for every pixel
            double noise = ((int)(chance >> 56) + (int)(chance >> 48 & 255) +
                            (int)(chance >> 40 & 255) - 382) *
                           wear->noise / 128;
            l_uint32 exposed = 0;
            for (int shift = 8; shift <= 24; shift += 8) {
                int value = (int)((*pixel >> shift & 255) * light + noise);
                exposed |= (l_uint32)(value < 0 ? 0 : value > 255 ? 255 : value) << shift;
            }
            *pixel = exposed;
        }
    }
}

int main(int argc, char **argv) {
    uint64_t seed = 0, dpi = 0;
    size_t size = 0;
    if (argc < 2 || !parse_number(argv[1], 10, 1U << 30, &seed) ||
        (argc > 2 && !parse_number(argv[2], 10, 1200, &dpi))) {
        fputs("usage: cardwear SEED [DPI] <STENCIL.png\n", stderr);
        return 2;
    }
    uint8_t *bytes = l_binaryReadStream(stdin, &size);
    PIX *stencil = pixReadMem(bytes, size);
    if (!stencil || pixGetDepth(stencil) != 32) {
        return 2;
    }
    long cards =
        lround((pixGetHeight(stencil) * (WIDTH + 2 * MARGIN) / pixGetWidth(stencil) - MARGIN) /
               (HEIGHT + MARGIN));
    int status = 0;
    for (int card = 0; card < cards; card++, seed++) {
        Dice dice = dice_from(seed);
        Wear wear = choose_wear(&dice);
        wear.dpi = dpi > 0 ? (double)dpi : wear.dpi;
        PIX *painted = paint(stencil, card, &wear), *photo = photograph(painted, &wear);
        blur(photo, &wear);
        expose(photo, &wear, &dice);
        char name[32];
        snprintf(name, sizeof name, "%05u.jpg", (unsigned)seed);
        status |= pixWriteJpeg(name, photo, 85, 0);
        pixDestroy(&painted);
        pixDestroy(&photo);
    }
    pixDestroy(&stencil);
    lept_free(bytes);
    return status;
}
