// Bridge: an object deck is loaded, its flow is followed to tell instructions from data, and both
// become items (Auerbach, Series 200, "Program Translator: Bridge 1401", .41).
#include "emu/liberator/bridge/loader.h"

enum { MOST_PARAMETERS = 8 };

typedef struct {
    const uint8_t *storage;
    uint16_t lengths[IBM_STORAGE]; // of the instruction that begins at each place, or 0
    bool is_entry[IBM_STORAGE];
    LIST(unsigned) waiting;
} Flow;

static bool looks_like_instruction(const Flow *flow, int place) {
    IbmInstruction instruction;
    if (place < 0 || !ibm_decode(flow->storage, (unsigned)place, &instruction)) {
        return false;
    }
    unsigned length = instruction.length;
    return ibm_code_is_valid(&instruction) && length <= 8 && length != 3 && length != 6 &&
           (length != 2 || ibm_code_is(&instruction, "FK2367")) &&
           (length < 4 || instruction.device[0] || instruction.a.place != IBM_NO_ADDRESS) &&
           (length < 7 || instruction.b.place != IBM_NO_ADDRESS);
}

// For a place that only a computed branch could reach.
static bool suspect(Flow *flow, int place) {
    if (!looks_like_instruction(flow, place)) {
        return false;
    }
    flow->is_entry[place] = true;
    LIST_ADD(&flow->waiting, (unsigned)place);
    return true;
}

// A routine that begins by storing B will return: to the next field, or past some parameters.
static void follow_call(Flow *flow, const IbmInstruction *call) {
    IbmInstruction first;
    if (!ibm_decode(flow->storage, (unsigned)call->a.place, &first) || first.code != 'H' ||
        first.length != 4) {
        return;
    }
    unsigned at = call->place + call->length;
    for (unsigned i = 0; i < MOST_PARAMETERS && at < IBM_STORAGE && !suspect(flow, (int)at); i++) {
        while (++at < IBM_STORAGE && !(flow->storage[at] & IBM_MARK)) {
        }
    }
}

static bool is_branch_address(const Flow *flow, IbmAddress end) {
    return !end.index && end.place >= 3 &&
           flow->storage[end.place - 3] == (IBM_MARK | ibm_character('B'));
}

static void follow(Flow *flow, const IbmInstruction *instruction) {
    bool is_plain = !instruction->a.index && instruction->a.place != IBM_NO_ADDRESS;
    if (!ibm_always_branches(instruction) && ibm_code_is_valid(instruction)) {
        unsigned next = instruction->place + instruction->length;
        if (instruction->code != '.') {
            LIST_ADD(&flow->waiting, next);
        } else {
            suspect(flow, (int)next);
        }
    }
    if (is_plain && ibm_may_branch(instruction)) {
        LIST_ADD(&flow->waiting, (unsigned)instruction->a.place);
        follow_call(flow, instruction);
    } else if (is_plain && instruction->code == 'N') {
        suspect(flow, instruction->a.place); // a switch
    } else if (instruction->code == 'H' && is_branch_address(flow, instruction->a)) {
        suspect(flow, instruction->b.index ? IBM_NO_ADDRESS : instruction->b.place);
    }
}

static void follow_all(Flow *flow, unsigned start) {
    LIST_ADD(&flow->waiting, start);
    while (flow->waiting.count > 0) {
        unsigned place = flow->waiting.items[--flow->waiting.count];
        IbmInstruction instruction;
        if (!flow->lengths[place] && ibm_decode(flow->storage, place, &instruction)) {
            flow->lengths[place] = (uint16_t)instruction.length;
            follow(flow, &instruction);
        }
    }
    free(flow->waiting.items);
}

// An item's card shows its 1401 address, and has the number of the card that loaded it.
static void add_item(Conversion *conversion, const Flow *flow, Item item, SourceCard *origin) {
    Arena *arena = &conversion->assembly->arena;
    IbmInstruction instruction;
    IbmText text = {"data"};
    if (item.kind == ITEM_INSTRUCTION && ibm_decode(flow->storage, item.place, &instruction)) {
        text = ibm_describe(&instruction);
        item.remark = arena_string(arena, text.text);
        item.is_entry = flow->is_entry[item.place];
    }
    char line[sizeof text.text + 16];
    snprintf(line, sizeof line, "%05u  %s", item.place, text.text);
    item.card =
        source_make_card(arena, line, origin ? origin : conversion->overlays.items[0]->card);
    conversion_add_item(conversion, item);
}

static void itemize(Conversion *conversion, const Flow *flow, SourceCard *const *origins) {
    const uint8_t *storage = flow->storage;
    for (unsigned at = 0; at < IBM_STORAGE;) {
        Item item = {.kind = ITEM_INSTRUCTION, .place = at, .length = flow->lengths[at]};
        if (item.length == 0 && storage[at] != 0) {
            item.kind = ITEM_CONSTANT;
            item.length = 1;
            for (unsigned i = 1; at + i < IBM_STORAGE && !(storage[at + i] & IBM_MARK); i++) {
                item.length = storage[at + i] ? i + 1 : item.length;
            }
        }
        if (item.length > 0) {
            add_item(conversion, flow, item, origins[at]);
        }
        at += item.length ? item.length : 1;
    }
}

static void translate(Assembly *assembly) {
    Conversion *conversion = conversion_new(assembly);
    conversion->is_bridge = true;
    conversion->name = "BRIDGE";
    SourceCard **origins = allocate(IBM_STORAGE, sizeof(SourceCard *));
    if (bridge_load(conversion, origins)) {
        Flow *flow = allocate(1, sizeof *flow);
        flow->storage = conversion->overlays.items[0]->storage;
        follow_all(flow, conversion->overlays.items[0]->start);
        itemize(conversion, flow, origins);
        free(flow);
    }
    free(origins);
    conversion_finish(conversion);
}

// LOAD marks only column 1, so the first instruction must set word marks and end of itself.
static unsigned recognise(Source *source) {
    enum { CERTAIN = 98, LIKELY = 60 };
    const SourceCard *card = source_peek(source, 0);
    if (!card || card->columns[0] != ',' || strspn(card->columns + 1, "0123456789") < 6) {
        return 0;
    }
    return strncmp(card->columns, ",008", 4) == 0 ? CERTAIN : LIKELY;
}

const Language ibm1401_language = {
    .name = "ibm1401",
    .title = "an IBM 1401 object deck",
    .families = (const char *const[]){"h200", NULL},
    .punch_code = "1401",
    .settings = LIBERATOR_SETTINGS,
    .recognise = recognise,
    .translate = translate,
    .explain_stop = liberator_explain_stop,
    .interprets = liberator_interprets,
};
