// Pictures of cards. The input is tried as a file, for its pages and Exif; decoding is Leptonica's
// and is left out. Each five bytes then paint a box on a card, and the picture is read.
#include "formats/card/scan/sheet.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static PIX *paint(const uint8_t *data, size_t size) {
    PIX *pix = pixCreate(500, 250, 8);
    BOX *card = boxCreate(20, 20, 460, 203);
    pixSetInRectArbitrary(pix, card, 220);
    boxDestroy(&card);
    for (const uint8_t *at = data; at + 5 <= data + size && at < data + 1000; at += 5) {
        BOX *box = boxCreate(at[0] * 499 / 255, at[1] * 249 / 255, 1 + at[2] * at[2] / 128,
                             1 + at[3] * at[3] / 256);
        pixSetInRectArbitrary(pix, box, at[4]);
        boxDestroy(&box);
    }
    return pix;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Diag diag = {0};
    pictures_begin();
    picture_file_free(picture_file_read(input_from_memory("fuzz", data, size, &diag)));

    PIX *pix = paint(data, size);
    l_uint8 *png = NULL;
    size_t png_size = 0;
    pixWriteMem(&png, &png_size, pix, IFF_PNG);
    PictureFile *file = picture_file_read(input_from_memory("painted", png, png_size, &diag));
    Sheet sheet = sheet_read(
        file, 0, &(ScanOptions){.hints.code = punch_code_default(), .portraits = size % 8 == 0});
    if ((sheet.refusal != NULL) != (sheet.cards.count == 0)) {
        abort();
    }
    sheet_free(&sheet);
    picture_file_free(file);
    lept_free(png);
    pixDestroy(&pix);
    return 0;
}
