// The GE-635's deck reader and linking loader. The input is taken as the words of binary cards,
// which are given good checksums so that the loader has to look at what they say.
#include "emu/ge635/system/binary.h"
#include "emu/job/program.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

// A byte says how many words follow, of five bytes each.
static Card take_card(const uint8_t **at, const uint8_t *end) {
    GeWord words[GE_CARD_WORDS] = {0};
    size_t count = *(*at)++ % GE_CARD_WORDS + 1;
    for (size_t i = 0; i < 5 * count && *at < end; i++) {
        words[i / 5] = (words[i / 5] << 8 | *(*at)++) & GE_WORD_MASK;
    }
    GeWord mark = ge_control_word(GE_CARD_TRANSFER);
    words[0] = (words[0] & ~(mark / 5 * 7)) | mark;
    return ge_card_sealed(words);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Diag diag = {0};
    ProgramRequest request = {
        .model = "ge635", .decks.format = deck_format_named("simh"), .keep_going = true};
    Output *cards = output_to_memory(&diag);
    DeckWriter *writer = deck_writer_new(cards, &request.decks);
    for (const uint8_t *at = data; at < data + size;) {
        Card card = take_card(&at, data + size);
        deck_write(writer, &card, NOWHERE);
    }
    size_t length = 0;
    const char *bytes = output_contents(cards, &length);
    Output *map = output_to_memory(&diag);
    Program program;
    program_read(&program, input_from_memory("fuzz", bytes, length, &diag), &request,
                 (AssemblyOutputs){.map = map});
    program_free(&program);
    output_close(map);
    deck_writer_close(writer);
    return 0;
}
