// A fuzzer cannot find orthowords and record counts by chance, so its bytes are made into a tape
// that has them. A record is a byte for its banner's type, one for its length, and then its words.
#ifndef TESTS_FUZZ_WORD_TAPE_H
#define TESTS_FUZZ_WORD_TAPE_H

#include "formats/tape/convention/labelled_writer.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline bool append_to_output(void *output, const uint8_t *bytes, size_t size) {
    output_write(output, bytes, size);
    return true;
}

// Writes an htap image. The label has `mark` as its fourth word, and one file has been begun. A
// byte below 64 is a whole word: a name of that one character.
static inline void write_word_tape(const uint8_t *data, size_t size, const char *mark,
                                   Output *image) {
    enum { MOST_WORDS = 16, TYPE_MASK = 037, CHARACTERS = 64 };
    Word words[1 + MOST_WORDS] = {make_banner(BANNER_TAPE_LABEL)};
    word_from_text(mark, CHARACTERS_PER_WORD, &words[3]);
    Word first_name = 0;
    word_from_text("0", LABEL_NAME_LENGTH, &first_name);
    Output *sink = output_to_sink("fuzz", (OutputSink){append_to_output, image}, image->diag);
    TapeWriter *tape = tape_writer_new(sink, NULL);
    LabelledWriter writer;
    labelled_begin_with(&writer, tape, LAYOUT_INTERLEAVED, words, LABEL_WORDS);
    labelled_begin_file(&writer, first_name, 0);
    for (const uint8_t *end = data + size; end - data >= 2;) {
        words[0] = make_banner((BannerType)(*data++ & TYPE_MASK));
        size_t wanted = 1 + *data++ % MOST_WORDS;
        size_t count = 1;
        for (; count < wanted && end - data > ROWS_PER_WORD; count++) {
            uint8_t lead = *data++;
            words[count] = lead < CHARACTERS       ? first_name | (Word)lead << 42
                           : lead < 2 * CHARACTERS ? (Word)(lead - CHARACTERS) * 8
                                                   : word_from_rows(data, LAYOUT_STRAIGHT);
            data += lead < 2 * CHARACTERS ? 0 : ROWS_PER_WORD;
        }
        labelled_write(&writer, words, count);
    }
    labelled_end_file(&writer, first_name);
    labelled_end(&writer);
    tape_writer_close(tape);
}

static inline Input *input_of_image(Output *image, Diag *diag) {
    size_t size = 0;
    const char *bytes = output_contents(image, &size);
    return input_from_memory("fuzz", bytes, size, diag);
}

#endif
