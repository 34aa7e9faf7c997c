// A processor on random registers and memory. One long run must end as single steps do.
#include "emu/device/device_set.h"
#include "emu/h8200/h8200.h"
#include "emu/machine/lifecycle.h"
#include "tests/fuzz/machines.h"

// Above every machine's reserved locations, and within the smallest memory.
enum { START = 01000, COMPARED_WORDS = 4096 };

typedef struct {
    const uint8_t *at, *end;
} Bytes;

static uint64_t take_bits(Bytes *bytes, unsigned bits) {
    uint64_t value = 0;
    for (unsigned taken = 0; taken < bits && bytes->at < bytes->end; taken += 8) {
        value = value << 8 | *bytes->at++;
    }
    return bits < 64 ? value & ((UINT64_C(1) << bits) - 1) : value;
}

static void put_program(Machine *machine, uint32_t start, Bytes bytes, unsigned word_bits) {
    for (uint32_t address = start; bytes.at < bytes.end; address++) {
        machine->family->deposit(machine, address, take_bits(&bytes, word_bits));
    }
    machine->family->set_next_address(machine, start);
}

static void fill(Machine *machine, Bytes bytes) {
    const MachineFamily *family = machine->family;
    size_t registers = 1;
    while (family->registers[registers].name) {
        registers++;
    }
    for (uint64_t count = take_bits(&bytes, 3); count > 0; count--) {
        size_t index = take_bits(&bytes, 8) % registers;
        family->set_register(machine, index, take_bits(&bytes, family->registers[index].bits));
    }
    for (uint64_t count = take_bits(&bytes, 4); count > 0; count--) {
        uint32_t address = (uint32_t)take_bits(&bytes, 8);
        family->deposit(machine, address, take_bits(&bytes, family->word_bits));
    }
    if (family->sides) { // half of the bytes for each processor
        Bytes half = {bytes.at, bytes.at + (bytes.end - bytes.at) / 2};
        put_program(machine, START, half, family->sides[0]->word_bits);
        bytes.at = half.end;
    }
    put_program(machine, family->sides ? FIRST_WORD_ADDRESS + START : START, bytes,
                family->word_bits);
}

static Machine *run(Bytes bytes, uint64_t slice, Output *output) {
    static const Object NO_PROGRAM;
    static const PropertyList NO_SETTINGS;
    const MachineFamily *family = NULL;
    const MachineModel *model = fuzz_model(take_bits(&bytes, 8), &family);
    Machine *machine = machine_new(family, model, &NO_PROGRAM, &NO_SETTINGS, output->diag);
    machine->devices->printer.output = machine->devices->console = output;
    machine->devices->output_limit = FUZZ_OUTPUT_BYTES;
    if (!family->create(machine)) {
        abort();
    }
    fill(machine, bytes);
    for (unsigned turn = 0;
         turn < 2 * FUZZ_STEPS && machine->instructions < FUZZ_STEPS && machine_running(machine);
         turn++) {
        Instruction instruction = {.length = 1};
        if (turn < 64) {
            family->describe(machine, family->next_address(machine), &instruction);
        }
        uint64_t left = FUZZ_STEPS - machine->instructions;
        family->run(machine, slice < left ? slice : left);
    }
    return machine;
}

static bool are_alike(const Machine *a, const Machine *b) {
    const MachineFamily *family = a->family;
    bool alike = a->stop == b->stop && a->instructions == b->instructions &&
                 a->nanoseconds == b->nanoseconds && a->stop_address == b->stop_address;
    for (size_t i = 0; alike && family->registers[i].name; i++) {
        alike = family->get_register(a, i) == family->get_register(b, i);
    }
    for (uint32_t address = 0; alike && address < COMPARED_WORDS; address++) {
        uint64_t words[2] = {0};
        family->examine(a, address, &words[0]);
        family->examine(b, address, &words[1]);
        alike = words[0] == words[1];
    }
    return alike;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Diag diag = {0};
    Output *output = output_to_memory(&diag);
    Machine *at_once = run((Bytes){data, data + size}, FUZZ_STEPS, output);
    Machine *stepped = run((Bytes){data, data + size}, 1, output);
    if (!are_alike(at_once, stepped)) {
        abort();
    }
    machine_free(at_once);
    machine_free(stepped);
    output_close(output);
    return 0;
}
