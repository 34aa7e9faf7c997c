// usage: picturetool decode|tiff|jpeg|png PICTURE...
// Only decodes the pictures, as a yardstick; or writes them as the pages of a TIFF, or the first as
// a JPEG or a PNG.
#include <leptonica/allheaders.h>
#include <stdio.h>
#include <string.h>

int main(int argc, char **argv) {
    if (argc < 3) {
        fputs("usage: picturetool decode|tiff|jpeg|png PICTURE...\n", stderr);
        return 2;
    }
    PIXA *pages = pixaCreate(0);
    int status = 0;
    for (int i = 2; i < argc; i++) {
        PIX *pix = pixRead(argv[i]);
        status |= !pix;
        if (pix && strcmp(argv[1], "tiff") == 0) {
            pixaAddPix(pages, pix, L_CLONE);
        } else if (pix && strcmp(argv[1], "decode") != 0 && i == 2) {
            status |=
                pixWriteStream(stdout, pix, strcmp(argv[1], "png") == 0 ? IFF_PNG : IFF_JFIF_JPEG);
        }
        pixDestroy(&pix);
    }
    l_uint8 *bytes = NULL;
    size_t size = 0;
    if (pixaGetCount(pages) > 0) {
        status |= pixaWriteMemMultipageTiff(&bytes, &size, pages) ||
                  fwrite(bytes, 1, size, stdout) != size;
    }
    lept_free(bytes);
    pixaDestroy(&pages);
    return status;
}
