// Whatever catalogue is accepted, each of its members is found by its path, and only once.
#include "formats/archive/catalog/baseline.h"
#include "tests/fuzz/as_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void meet_all(CatalogIndex *index) {
    for (size_t i = 0; i < index->all.count; i++) {
        if (baseline_meet(index, index->all.items[i].path) != &index->all.items[i] ||
            baseline_meet_at(index, i)) {
            abort();
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Diag diag = {0};
    Baseline baseline = {0};
    if (baseline_load(&baseline, as_file(data, size), &diag)) {
        meet_all(&baseline.sources);
        for (size_t i = 0; i < baseline.sources.all.count; i++) {
            meet_all(&baseline.sources.all.items[i].members);
        }
    }
    baseline_free(&baseline);
    return 0;
}
