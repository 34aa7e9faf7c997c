// Any lines as an assembly listing, checked against its code. An odd size has them read by columns.
#include "emu/job/proof/proofread.h"
#include "emu/job/proof/reassembly.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { MOST_CARDS_CHECKED = 2 }; // each can be assembled a thousand times

static void compare_once(const ListedLines *rows) {
    const char **cards = allocate(rows->cards + 1, sizeof *cards);
    for (size_t i = 0; i < rows->rows.count; i++) {
        if (rows->rows.items[i].text) {
            cards[rows->rows.items[i].card] = rows->rows.items[i].text;
        }
    }
    Reassembly reassembly = reassemble(cards, rows->cards, &(ProgramRequest){0});
    for (size_t i = 0; i < rows->rows.count; i++) {
        compare_row(&reassembly, rows, i);
    }
    reassembly_free(&reassembly);
    free(cards);
}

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
    if (rows.cards > MOST_CARDS_CHECKED) {
        compare_once(&rows);
    } else if (rows.cards > 0) {
        proofread(&rows, "fuzz", &(ProgramRequest){0}, &diag);
    }
    rows_free(&rows);
    free(text);
    return 0;
}
