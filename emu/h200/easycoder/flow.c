// Telling code from data. An instruction cannot be read without its addressing mode, so this
// follows the flow of control from the start, carrying the mode along. Where an object file says
// which words begin instructions, those that the flow missed are then tried in each mode.
#include "emu/h200/easycoder/disassembler.h"
#include "emu/h200/system/segment.h"

typedef struct {
    uint32_t address;
    unsigned width;
} Entry;

typedef struct {
    const H200Image *image;
    const ObjectWord *words;
    size_t count;
    bool kinds_known;
    H200Found *found;
    bool *covered; // by an instruction
    LIST(Entry) waiting;
} Flow;

static const ObjectWord *word_at(const Flow *flow, uint32_t address) {
    uint32_t loaded = address < H200_MAX_MEMORY ? flow->image->loaded[address] : 0;
    return loaded ? &flow->words[loaded - 1] : NULL;
}

H200Layout h200_layout_found(const ObjectWord *words, H200Found found) {
    uint8_t text[H200_LONGEST_FOUND + 1] = {0};
    for (unsigned i = 0; i < found.length; i++) {
        text[i] = words[i].value & DATA_BITS;
    }
    text[found.length] = WORD_MARK;
    H200Operation operation = h200_operations[text[0]];
    operation.traits = 0;
    return h200_lay_out(&operation, text, found.length + 1U, found.width);
}

// The length of the instruction at a word, or 0 if one statement could not make it.
static unsigned measure(const Flow *flow, size_t index, unsigned width) {
    const ObjectWord *first = &flow->words[index];
    const H200Operation *operation = &h200_operations[first->value & DATA_BITS];
    if (first->value > ALL_BITS || !operation->mnemonic || flow->covered[index]) {
        return 0;
    }
    unsigned length = 1;
    for (; index + length < flow->count; length++) {
        const ObjectWord *word = first + length;
        bool is_own = flow->kinds_known && first->card != 0
                          ? word->card == first->card && word->kind != WORD_INSTRUCTION &&
                                !(word->value & WORD_MARK)
                          : !(word->value & WORD_MARK) &&
                                !((operation->traits & ENDS_UNMARKED) && length == 1 + 2 * width) &&
                                !((first->value & DATA_BITS) == OP_SVI && length == 2);
        if (!is_own || word->address != first->address + length || word->value > ALL_BITS) {
            break;
        }
        if (length == H200_LONGEST_FOUND || flow->covered[index + length] ||
            (length > 1 && word[-1].value > DATA_BITS)) {
            return 0;
        }
    }
    return length;
}

// Whether an instruction has only the characters that its operation can use.
static bool is_natural(const ObjectWord *words, H200Found found) {
    H200Layout layout = h200_layout_found(words, found);
    const H200Operation *operation = &h200_operations[words->value & DATA_BITS];
    if (layout.variants == 0) {
        return !(operation->traits & HAS_CONTROLS) || found.length == 1;
    }
    return layout.addresses == operation->addresses &&
           ((operation->traits & HAS_CONTROLS) ||
            ((operation->traits & LAST_IS_VARIANT) && layout.variants == 1));
}

static void await(Flow *flow, uint32_t address, unsigned width) {
    LIST_ADD(&flow->waiting, (Entry){address, width});
}

// The address that LCR would load, if it is in the segment.
static void await_pointer(Flow *flow, uint32_t last, unsigned width, unsigned target_width) {
    uint32_t number = 0;
    for (uint32_t address = last + 1 - width; address != last + 1; address++) {
        const ObjectWord *word = word_at(flow, address);
        if (!word) {
            return;
        }
        number = number << 6 | (word->value & DATA_BITS);
    }
    uint32_t mask = h200_address_mask(width);
    await(flow, (last & ~mask) | (number & mask), target_width);
}

// A routine that saves BAR at once will come back.
static bool is_subroutine(const Flow *flow, uint32_t address, unsigned width) {
    const ObjectWord *code = word_at(flow, address);
    const ObjectWord *variant = word_at(flow, address + 1 + width);
    return code && variant && (code->value & DATA_BITS) == OP_SCR && variant->value == REGISTER_BAR;
}

// Queues the places that an instruction leads to; returns whether the next one follows.
static bool follow_branches(Flow *flow, const ObjectWord *words, H200Found found) {
    H200Code code = words->value & DATA_BITS;
    H200Layout layout = h200_layout_found(words, found);
    unsigned variant = layout.variants ? words[found.length - 1].value & DATA_BITS : 0;
    uint32_t target = (words->address & ~h200_address_mask(found.width)) | layout.address[0].base;
    bool direct = layout.addresses > 0 && layout.address[0].modifier == MODIFIER_NONE;
    bool restarts = code == OP_H && layout.addresses == 1;
    bool tests_float = code == OP_FMA && (variant == 4 || variant == 5);
    if (direct && layout.address[0].base != 0 && // a return address that is yet to be stored
        ((h200_operations[code].traits & BRANCHES) || restarts || tests_float)) {
        await(flow, target, found.width);
    }
    if (direct && code == OP_LCR &&
        (variant == REGISTER_SR || variant == REGISTER_CSR || variant == REGISTER_EIR ||
         variant == REGISTER_IIR)) {
        await_pointer(flow, target, found.width, variant == REGISTER_EIR ? 3 : found.width);
    }
    if (code == OP_B && layout.addresses == 1 && layout.variants == 0) {
        return direct && is_subroutine(flow, target, found.width);
    }
    return !restarts && !(code == OP_LCR && variant == REGISTER_SR);
}

// Follows straight-line code from a word until it ends or meets what is known.
static void trace(Flow *flow, size_t index, unsigned width) {
    for (bool goes_on = true; goes_on;) {
        const ObjectWord *words = &flow->words[index];
        H200Found found = {(uint8_t)width, (uint8_t)measure(flow, index, width)};
        if (found.length == 0 ||
            (flow->kinds_known ? words->kind != WORD_INSTRUCTION : !is_natural(words, found))) {
            return;
        }
        flow->found[index] = found;
        memset(flow->covered + index, true, found.length);
        goes_on = follow_branches(flow, words, found);
        if ((words->value & DATA_BITS) == OP_CAM && found.length > 1) {
            width = h200_width_of_variant((unsigned)words[found.length - 1].value);
        }
        const ObjectWord *next = word_at(flow, words->address + found.length);
        // After a halt may come anything; one character alone is more likely a constant.
        goes_on &= next && !((words->value & DATA_BITS) == OP_H && !flow->kinds_known &&
                             measure(flow, (size_t)(next - flow->words), width) < 2);
        index = goes_on ? (size_t)(next - flow->words) : 0;
    }
}

static void trace_waiting(Flow *flow) {
    while (flow->waiting.count > 0) {
        Entry entry = flow->waiting.items[--flow->waiting.count];
        const ObjectWord *word = word_at(flow, entry.address);
        if (word) {
            trace(flow, (size_t)(word - flow->words), entry.width);
        }
    }
}

// The mode of the instruction before is the likeliest.
static unsigned likely_width(const Flow *flow, size_t index, unsigned before) {
    const unsigned widths[] = {before, 3, 2, 4};
    for (size_t i = 0; i < COUNT_OF(widths); i++) {
        H200Found found = {(uint8_t)widths[i], (uint8_t)measure(flow, index, widths[i])};
        if (found.length > 0 && is_natural(&flow->words[index], found)) {
            return widths[i];
        }
    }
    return before;
}

// In a binary deck, what stands word-marked right after code and branches back into known code is
// code too, though only a changed instruction or a mark leads to it.
static bool rejoins_code(const Flow *flow, size_t index, unsigned width) {
    enum { MOST_INSTRUCTIONS = 32 };
    for (unsigned n = 0; n < MOST_INSTRUCTIONS && index < flow->count; n++) {
        const ObjectWord *words = &flow->words[index];
        H200Found found = {(uint8_t)width, (uint8_t)measure(flow, index, width)};
        if (flow->found[index].width) {
            return n > 0;
        }
        if (found.length == 0 || !(words->value & WORD_MARK) || !is_natural(words, found) ||
            (n == 0 && found.length == 1)) {
            return false;
        }
        H200Layout layout = h200_layout_found(words, found);
        uint32_t module = words->address & ~h200_address_mask(width);
        const ObjectWord *target = word_at(flow, module | layout.address[0].base);
        if ((words->value & DATA_BITS) == OP_B && layout.addresses == 1 && target &&
            flow->found[target - flow->words].width) {
            return true;
        }
        index += found.length;
    }
    return false;
}

H200Found *h200_find_instructions(const H200Image *image) {
    const Segment *segment = image->segment;
    Flow flow = {.image = image, .words = segment->words.items, .count = segment->words.count};
    flow.found = allocate(flow.count + 1, sizeof *flow.found);
    flow.covered = allocate(flow.count + 1, sizeof *flow.covered);
    for (size_t i = 0; i < segment->words.count; i++) {
        flow.kinds_known |= flow.words[i].kind == WORD_INSTRUCTION;
    }
    unsigned width = h200_starting_width(segment);
    if (segment->has_start) {
        await(&flow, segment->start, width);
        trace_waiting(&flow);
    }
    for (size_t i = 0; i < segment->words.count; i++) {
        if (flow.found[i].width) {
            width = flow.found[i].width;
        } else if (flow.kinds_known
                       ? flow.words[i].kind == WORD_INSTRUCTION
                       : i > 0 && flow.covered[i - 1] && rejoins_code(&flow, i, width)) {
            trace(&flow, i, likely_width(&flow, i, width));
            trace_waiting(&flow);
        }
    }
    free(flow.waiting.items);
    free(flow.covered);
    return flow.found;
}
