// A decoded picture, seen in grey at any power of two smaller than it is.
#ifndef FORMATS_CARD_SCAN_PICTURE_H
#define FORMATS_CARD_SCAN_PICTURE_H

#include <leptonica/allheaders.h>

#include "formats/card/scan/geometry.h"

// Ways to make grey of colour. A card as bright as what it lies on shows in one of the others.
typedef enum { VIEW_BRIGHTNESS, VIEW_RED_BLUE, VIEW_GREEN_PURPLE, VIEWS } View;

enum { PICTURE_LEVELS = 12 };

typedef struct {
    int width, height;
    bool coloured;
    PIX *levels[PICTURE_LEVELS]; // each half the size of the last; made when asked for
    PIX *greys[VIEWS][PICTURE_LEVELS];
} Picture;

// One view at one level. It lasts as long as its Picture.
typedef struct {
    PIX *pix;
    const l_uint32 *words;
    int width, height, words_a_line;
    double scale; // its pixels to one of the picture's
} Plane;

// Keeps Leptonica from printing. Call it once, before any thread starts.
void pictures_begin(void);

// For a Leptonica call that can fail only for want of memory.
PIX *pix_made(PIX *pix);

Picture picture_from(PIX *pix); // takes it over
void picture_free(Picture *picture);

// The smallest plane that has `scale` of the picture's width, or more.
Plane picture_plane(Picture *picture, View view, double scale);

static inline bool picture_contains(const Picture *picture, Point at) {
    return at.x >= 0 && at.y >= 0 && at.x <= picture->width && at.y <= picture->height;
}

// The grey at a point of the picture, whose pixels have their centres at the halves. Beyond its
// border, the border goes on.
static inline double plane_grey(const Plane *plane, Point at) {
    int x = (int)(256 * clamp(at.x * plane->scale - 0.5, 0, plane->width - 1.01));
    int y = (int)(256 * clamp(at.y * plane->scale - 0.5, 0, plane->height - 1.01));
    const l_uint32 *upper = plane->words + (ptrdiff_t)(y >> 8) * plane->words_a_line;
    const l_uint32 *lower = upper + plane->words_a_line;
    int left = x >> 8, across = x & 255, down = y & 255;
    int above =
        GET_DATA_BYTE(upper, left) * (256 - across) + GET_DATA_BYTE(upper, left + 1) * across;
    int below =
        GET_DATA_BYTE(lower, left) * (256 - across) + GET_DATA_BYTE(lower, left + 1) * across;
    return (above * (256 - down) + below * down) / 65536.0;
}

#endif
