// Source decks, binary decks and program tapes.
#include "tests/fuzz/machines.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const MachineFamily *family = NULL;
    const MachineModel *model = fuzz_model(size, &family);
    // Now and then the machine is left for the deck to tell.
    fuzz_program(data, size, size % 7 == 0 ? NULL : model->name);
    return 0;
}
