// The readers of stored GCOS libraries, on any words.
#include "formats/disk/gcos_library.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Diag diag = {0};
    GcosWords library = {0};
    GcosCatalog catalog = {0};
    if (gcos_read_library(input_from_memory("fuzz", data, size, &diag), &library)) {
        gcos_read_catalog(&library, &catalog);
    }
    for (size_t i = 0; i < catalog.count && i < 64; i++) {
        size_t length = 0;
        size_t offset = 0;
        gcos_check_member(&library, catalog.items[i], &length);
        if (!gcos_find_member(&library, catalog.items[i].name, &offset)) {
            abort();
        }
    }
    free(catalog.items);
    free(library.items);
    return 0;
}
