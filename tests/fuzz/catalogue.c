// Whatever catalogue is accepted, each of its members is found by its path, and only once.
#include "formats/catalog/baseline.h"
#include "tests/fuzz/as_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void meet_all(BaselineRoll *roll) {
    for (size_t i = 0; i < roll->all.count; i++) {
        if (baseline_meet(roll, roll->all.items[i]->path) != roll->all.items[i] ||
            baseline_meet_at(roll, i)) {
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
            meet_all(&((BaselineSource *)baseline.sources.all.items[i])->members);
        }
    }
    baseline_free(&baseline);
    return 0;
}
