// Whatever manifest is read, each of its entries is found by its path, and a line that is written
// for it is read back as that path.
#include "formats/archive/catalog/manifest.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void read_from(Manifest *manifest, const void *bytes, size_t size, bool of_bag) {
    Diag diag = {0};
    Input *input = input_from_memory("manifest", bytes, size, &diag);
    manifest_read(manifest, input, ".", of_bag);
    input_close(input);
}

static void write_and_read(const char *path) {
    static const char DIGEST[] = "0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef";
    Diag diag = {0};
    Output *output = output_to_memory(&diag);
    manifest_write_line(output, DIGEST, path);
    size_t size = 0;
    const char *line = output_contents(output, &size);
    Manifest again = {0};
    read_from(&again, line, size, false);
    if (*path && size < MANIFEST_MAX_LINE && !manifest_find(&again, path)) {
        abort();
    }
    manifest_free(&again);
    output_close(output);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Manifest manifest = {0};
    manifest_sniff((Sample){data, size, true});
    read_from(&manifest, data, size, size % 2 != 0);
    for (size_t i = 0; i < manifest.entries.count; i++) {
        if (manifest_find(&manifest, manifest.entries.items[i].path) !=
            &manifest.entries.items[i]) {
            abort();
        }
        write_and_read(manifest.entries.items[i].path);
    }
    manifest_free(&manifest);
    return 0;
}
