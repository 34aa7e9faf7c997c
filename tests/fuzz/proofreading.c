// Any lines as an assembly listing, checked against its code. An odd size has them read by columns.
#include "emu/job/proof/proofread.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { MOST_CARDS_CHECKED = 8 }; // each can be assembled a thousand times

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Diag diag = {0};
    ListedLines rows = {0};
    Recovery recovery = {
        .name = "fuzz", .diag = &diag, .rows = &rows, .columns = {40, size % 2 * CARD_COLUMNS}};
    char *text = copy_text((const char *)data, size);
    for (char *at = text; *at; at++) {
        *at = (char)(*at & 0x80 ? '?' : *at); // list2deck gives it only sound UTF-8
    }
    char *rest = NULL;
    for (char *line = strtok_r(text, "\n", &rest); line && recovery_take_line(&recovery, line);
         line = strtok_r(NULL, "\n", &rest)) {
    }
    recovery_finish(&recovery);
    if (rows.cards > 0 && rows.cards <= MOST_CARDS_CHECKED) {
        proofread(&rows, "fuzz", &(ProgramRequest){0}, &diag);
    }
    rows_free(&rows);
    free(text);
    return 0;
}
