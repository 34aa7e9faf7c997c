// A GCOS job deck, up to a NUL. What follows is the text of every module, five bytes to a word, so
// that the services meet any calling sequence.
#include "emu/ge635/system/gcos/supervisor.h"
#include "emu/job/families.h"
#include "emu/machine/lifecycle.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { STEPS = 500, MOST_WORDS = 256 };

static void make_library(GcosFile *file, const uint8_t *bytes, size_t size) {
    static const char *const NAMES[] = {"GMAP", "GELOAD", "P"};
    size_t head = 2 + 2 * COUNT_OF(NAMES);
    size_t count = size / 5 < MOST_WORDS ? size / 5 : MOST_WORDS;
    gcos_extend(file, head + 7 + count + 1);
    GeWord *words = file->words.items;
    words[1] = COUNT_OF(NAMES);
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        words[2 + 2 * i] = ge_word_of_text(NAMES[i]);
        words[3 + 2 * i] = head;
    }
    words[head + 4] = ge_halves(64, 64);
    words[head + 6] = ge_halves(GCOS_MODULE_BIAS + 64, count + 1);
    // A first byte with its top bit on makes an MME of one of the first forty services.
    for (size_t i = 0; i < count; i++, bytes += 5) {
        words[head + 7 + i] = bytes[0] & 0200
                                  ? ge_instruction_word(bytes[1] % 40, GE_OP_MME, 0)
                                  : ((GeWord)bytes[0] << 32 | load_be32(bytes + 1)) & GE_WORD_MASK;
    }
    words[head + 7 + count] = ge_instruction_word(GEFINI, GE_OP_MME, 0);
    file->lasts = true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Diag diag = {0};
    size_t length = strnlen((const char *)data, size);
    size_t rest = length < size ? length + 1 : size;
    const MachineFamily *family = NULL;
    const MachineModel *model = model_named("h6000", &family);
    Object object = {.origin = "fuzz"};
    PropertyList settings = {0};
    Machine *machine = machine_new(family, model, &object, &settings, &diag);
    Gcos *gcos = gcos_of(machine);
    Source *source = gcos->source = source_of_text("fuzz", (const char *)data, length, &diag);
    GcosFile *library = gcos_new_file(gcos, DEVICE_RANDOM);
    make_library(library, data + rest, size - rest);
    LIST_ADD(&gcos->libraries, library);
    gcos_want_file(machine, "A1");
    if (source && family->create(machine) && family->load(machine, false)) {
        Output *output = output_to_memory(&diag);
        family->run(machine, STEPS);
        family->finish(machine);
        gcos_save_file(machine, "A1", output);
        output_close(output);
    }
    machine_free(machine);
    source_close(source);
    return 0;
}
