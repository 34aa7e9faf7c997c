#include "formats/card/scan/picture.h"

#include "formats/base/memory.h"

enum { LEAST_SIDE = 16 }; // of a reduced level

// Red, green, blue and a constant, in 256ths.
static const int WEIGHTS[VIEWS][4] = {
    [VIEW_BRIGHTNESS] = {77, 128, 51, 0},
    [VIEW_RED_BLUE] = {127, 0, -127, 128 * 256},
    [VIEW_GREEN_PURPLE] = {-63, 126, -63, 128 * 256},
};

static void say_nothing(const char *message) {
    (void)message;
}

void pictures_begin(void) {
    leptSetStderrHandler(say_nothing);
}

PIX *pix_made(PIX *pix) {
    if (!pix) {
        memory_exhausted();
    }
    return pix;
}

// What is transparent becomes black, which no card is.
static void lay_on_black(PIX *pix) {
    l_uint32 *pixel = pixGetData(pix);
    for (l_uint32 *end = pixel + (ptrdiff_t)pixGetWpl(pix) * pixGetHeight(pix); pixel < end;
         pixel++) {
        l_uint32 opacity = (*pixel & 0xFF) + 1;
        *pixel = ((*pixel >> 8 & 0xFF00FF) * opacity & 0xFF00FF00) |
                 ((*pixel >> 16 & 0xFF) * opacity & 0xFF00) << 8;
    }
    pixSetSpp(pix, 3);
}

Picture picture_from(PIX *pix) {
    PIX *plain = pix_made(pixRemoveColormap(pix, REMOVE_CMAP_BASED_ON_SRC));
    pixDestroy(&pix);
    Picture picture = {.width = pixGetWidth(plain), .height = pixGetHeight(plain)};
    picture.coloured = pixGetDepth(plain) == 32;
    if (picture.coloured && pixGetSpp(plain) == 4) {
        lay_on_black(plain);
    }
    bool ready = picture.coloured || pixGetDepth(plain) == 8;
    picture.levels[0] = pix_made(ready ? pixClone(plain) : pixConvertTo8(plain, 0));
    pixDestroy(&plain);
    return picture;
}

void picture_free(Picture *picture) {
    for (int level = 0; level < PICTURE_LEVELS; level++) {
        pixDestroy(&picture->levels[level]);
        for (int view = 0; view < VIEWS; view++) {
            pixDestroy(&picture->greys[view][level]);
        }
    }
}

static PIX *grey_of(PIX *colour, View view) {
    const int red = WEIGHTS[view][0], green = WEIGHTS[view][1], blue = WEIGHTS[view][2];
    int width = pixGetWidth(colour), height = pixGetHeight(colour);
    PIX *grey = pix_made(pixCreate(width, height, 8));
    for (ptrdiff_t y = 0; y < height; y++) {
        const l_uint32 *from = pixGetData(colour) + y * pixGetWpl(colour);
        l_uint32 *to = pixGetData(grey) + y * pixGetWpl(grey);
        for (int x = 0; x < width; x++) {
            int sum = red * (int)(from[x] >> 24) + green * (int)(from[x] >> 16 & 0xFF) +
                      blue * (int)(from[x] >> 8 & 0xFF) + WEIGHTS[view][3];
            SET_DATA_BYTE(to, x, (l_uint8)(sum >> 8));
        }
    }
    return grey;
}

Plane picture_plane(Picture *picture, View view, double scale) {
    int level = 0;
    int shorter = picture->width < picture->height ? picture->width : picture->height;
    while (level + 1 < PICTURE_LEVELS && scale * (2 << level) <= 1 &&
           shorter >> (level + 1) >= LEAST_SIDE) {
        level++;
        if (!picture->levels[level]) {
            picture->levels[level] = pix_made(pixScaleAreaMap2(picture->levels[level - 1]));
        }
    }
    PIX **grey = &picture->greys[view][level];
    if (!*grey) {
        PIX *source = picture->levels[level];
        *grey = picture->coloured ? grey_of(source, view) : pixClone(source);
    }
    return (Plane){*grey,
                   pixGetData(*grey),
                   pixGetWidth(*grey),
                   pixGetHeight(*grey),
                   pixGetWpl(*grey),
                   1.0 / (1 << level)};
}
