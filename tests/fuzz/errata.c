// Any bytes as an errata file, applied to a small deck; and as an image of storage.
#include "emu/asm/errata.h"

#include "emu/asm/source.h"
#include "emu/object/image.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const char DECK[] = "GO     LDA     TOTAL,DU   A REMARK\n\nTOTAL  DEC     1,2\n";

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Diag diag = {0};
    Errata errata = {.first_deck = "deck"};
    Input *input = input_from_memory("fuzz", data, size, &diag);
    errata_read(&errata, input);
    input_close(input);
    Source *source = source_of_text("deck", DECK, sizeof DECK - 1, &diag);
    source_set_errata(source, &errata);
    while (source_peek(source, 0) && source_next(source)) {
    }
    errata_report(&errata, &diag);
    source_close(source);
    errata_free(&errata);

    Object object = {0};
    input = input_from_memory("fuzz", data, size, &diag);
    image_read(&object, input, 0, (WordForm){36, "01234567", 12});
    input_close(input);
    object_free(&object);
    return 0;
}
