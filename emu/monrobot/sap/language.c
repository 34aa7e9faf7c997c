// The Symbolic Assembly Program's row in the table of languages.
#include "emu/asm/language.h"
#include "emu/monrobot/sap/assembler.h"

enum { RECOGNITION_LINES = 200 };

// Short names in free columns are weak evidence, so the bids are low.
static unsigned recognise(Source *source) {
    size_t lines = 0;
    size_t sound = 0;
    const SourceCard *card = NULL;
    for (size_t i = 0; lines < RECOGNITION_LINES && (card = source_peek(source, i)); i++) {
        SapStatement statement = sap_scan(card);
        lines += statement.kind != SAP_COMMENT;
        sound += statement.kind != SAP_COMMENT && !statement.error;
    }
    return sound == 0 || 2 * sound <= lines ? 0 : 10 * sound >= 9 * lines ? 33 : 3;
}

const Language sap_language = {
    .name = "sap",
    .title = "the Monrobot's Symbolic Assembly Program",
    .families = (const char *const[]){"monrobot", NULL},
    .recognise = recognise,
    .assemble = sap_assemble,
    .recognise_listing = sap_recognise_listing,
    .listed_card = sap_listed_card,
    .listed_number = {0, 5},
};
