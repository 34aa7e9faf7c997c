// H-400 binary decks. Each card is given its mark, number and orthowords, which a fuzzer would
// never find; the rest of its eighteen words comes from the input.
#include "formats/tape/punch_record.h"
#include "tests/fuzz/machines.h"

enum { CHECKED_WORDS = TRANSCRIBED_CARD_WORDS - ORTHOWORDS, MARK = 04500 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Diag diag = {0};
    Output *text = output_to_memory(&diag);
    for (Word serial = 1; size > 0; serial++) {
        Word words[TRANSCRIBED_CARD_WORDS] = {0};
        size_t given = 1U + *data++ % CHECKED_WORDS;
        size--;
        for (size_t i = 0; i < given && size >= ROWS_PER_WORD; i++) {
            words[i] = word_from_rows(data, LAYOUT_STRAIGHT);
            data += ROWS_PER_WORD;
            size -= ROWS_PER_WORD;
        }
        words[0] = (Word)MARK << 36 | (serial & 07777) << 24 | (words[0] & 077777777);
        compute_orthowords(words, CHECKED_WORDS, &words[CHECKED_WORDS]);
        Card card = {0};
        char octal[CARD_OCTAL_BYTES];
        card_from_transcription(words, &card);
        card_to_octal(&card, false, octal);
        output_printf(text, "~raw%s\n", octal);
    }
    size_t length;
    const char *deck = output_contents(text, &length);
    fuzz_program(deck, length, "h400");
    output_close(text);
    return 0;
}
