#include "formats/card/scan/portrait.h"

enum { JPEG_QUALITY = 70 };

uint8_t *portrait_of(const Flat *flat, const Grid *grid, Orientation way, size_t *size) {
    PIX *pix = pix_made(pixCreate(FLAT_WIDTH, FLAT_HEIGHT, 8));
    for (int y = 0; y < FLAT_HEIGHT; y++) {
        l_uint32 *line = pixGetData(pix) + (ptrdiff_t)y * pixGetWpl(pix);
        for (int x = 0; x < FLAT_WIDTH; x++) {
            Point on_card = flat_place(way.flip_across ? FLAT_WIDTH - 1 - x : x,
                                       way.flip_down ? FLAT_HEIGHT - 1 - y : y);
            SET_DATA_BYTE(line, x, (l_uint8)flat_grey(flat, grid_place(grid, on_card)));
        }
    }
    uint8_t *jpeg = NULL;
    if (pixWriteMemJpeg(&jpeg, size, pix, JPEG_QUALITY, 0) != 0) {
        memory_exhausted();
    }
    pixDestroy(&pix);
    return jpeg;
}
