#include "formats/tape/convention/labelled_writer.h"

static bool write_words(LabelledWriter *writer, const Word *words, size_t count) {
    record_with_orthowords(&writer->buffer, words, count, writer->layout);
    return tape_write(writer->tape, &writer->buffer.record);
}

void labelled_begin_with(LabelledWriter *writer, TapeWriter *tape, RowLayout layout,
                         const Word *label, size_t count) {
    *writer = (LabelledWriter){.tape = tape, .layout = layout};
    write_words(writer, label, count);
}

void labelled_begin(LabelledWriter *writer, TapeWriter *tape, RowLayout layout, Word reel_name) {
    const Word label[LABEL_WORDS] = {make_banner(BANNER_TAPE_LABEL), reel_name};
    labelled_begin_with(writer, tape, layout, label, LABEL_WORDS);
}

bool labelled_write(LabelledWriter *writer, Word *words, size_t count) {
    words[0] = (words[0] & ~(Word)BANNER_COUNT_MASK) | (++writer->count & BANNER_COUNT_MASK);
    return write_words(writer, words, count);
}

static void identify(LabelledWriter *writer, BannerType type, Word name, Word reel, Word dates) {
    Word words[IDENTIFICATION_WORDS] = {make_banner(type), name, reel, dates};
    labelled_write(writer, words, IDENTIFICATION_WORDS);
}

void labelled_begin_file(LabelledWriter *writer, Word name, Word dates) {
    identify(writer, BANNER_BEGIN_FILE, name, FIRST_REEL, dates);
}

void labelled_end_file(LabelledWriter *writer, Word name) {
    TapeWriter *tape = writer->tape;
    Diag *diag = tape->diag;
    if (tape->may_show_loss && diag->losses > tape->losses_shown && !diag->allow_loss) {
        tape->losses_shown = diag->losses;
        diag_finding(diag, at_file(tape->output->name),
                     "so that it does not pass as whole, file %s gets no end-of-file record; "
                     "--allow-loss writes one",
                     word_text(name).text);
        return;
    }
    identify(writer, BANNER_END_FILE, name, LAST_REEL, 0);
}

void labelled_end(LabelledWriter *writer) {
    if (!diag_in_trouble(writer->tape->diag)) {
        identify(writer, BANNER_END_OF_INFORMATION, 0, 0, 0);
        Word dummy[IDENTIFICATION_WORDS] = {BANNER_BYPASS | make_banner(BANNER_DATA)};
        labelled_write(writer, dummy, IDENTIFICATION_WORDS);
    }
    record_buffer_free(&writer->buffer);
}
