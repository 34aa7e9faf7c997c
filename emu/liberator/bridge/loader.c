// Only what loaders use is done here: moves, marks, tests, counting and reading. At anything else,
// or when control leaves low storage, loading is over, and the converted program goes on from that
// very instruction. So it does not matter to the result where the line is drawn.
#include "emu/liberator/bridge/loader.h"

enum {
    LOADERS_END = 120, // cards that clear storage run up to here
    MOST_STEPS_A_CARD = 100000,
    FIRST_INDEX_REGISTER = 87,
    LOW = 1,
    EQUAL = 2,
    HIGH = 4,
};

typedef struct {
    Conversion *conversion;
    uint8_t *storage;
    SourceCard **origins;
    SourceCard *card;
    unsigned next;
    int a, b;
    unsigned steps; // since the last card
    bool has_loaded, has_failed;
} Loader;

static void put(Loader *loader, int place, unsigned value, unsigned bits) {
    loader->storage[place] = (uint8_t)((loader->storage[place] & ~bits) | (value & bits));
    if (bits & IBM_CHARACTER) {
        loader->origins[place] = loader->card;
    }
    loader->has_loaded |= place > IBM_PRINT_END && (value & bits);
}

static bool read_card(Loader *loader) {
    Assembly *assembly = loader->conversion->assembly;
    SourceCard *card = asm_next_card(assembly);
    if (!card) {
        loader->has_failed = loader->has_loaded || !loader->card;
        if (loader->has_failed) {
            asm_error(assembly, loader->card, 0, "the deck ends before its program is started");
        }
        return false;
    }
    loader->card = card;
    loader->steps = 0;
    for (unsigned column = 1; column <= card->width && !loader->has_failed; column++) {
        int character = source_character(card, column, source_code(assembly->source));
        character = character == NO_CHARACTER
                        ? character
                        : character_of_holes(punch_code_named("1401"),
                                             source_code(assembly->source)->holes[character]);
        loader->has_failed = character == NO_CHARACTER || (column > IBM_READ_END && character);
        if (loader->has_failed) {
            asm_error(assembly, card, column,
                      column > IBM_READ_END ? "%s lies past column 80" : "%s is no 1401 character",
                      card->punched ? holes_name(card->punched->holes[column - 1]).text
                                    : code_point_name(source_code_point(card, column)).text);
        } else if (column <= IBM_READ_END) {
            put(loader, (int)column, (unsigned)character, IBM_CHARACTER);
        }
    }
    return !loader->has_failed;
}

static int effective(const Loader *loader, IbmAddress address) {
    if (!address.index) {
        return address.place;
    }
    const uint8_t *index = loader->storage + FIRST_INDEX_REGISTER + 5 * (size_t)(address.index - 1);
    return (address.place + (int)ibm_address_value(index)) % IBM_STORAGE;
}

// The positions to the first word mark in either field, or in A's alone. 0 if either runs off.
static int span(const Loader *loader, bool either) {
    for (int i = 0; loader->a - i > 0 && loader->b - i > 0; i++) {
        if ((loader->storage[loader->a - i] | (either ? loader->storage[loader->b - i] : 0)) &
            IBM_MARK) {
            return i + 1;
        }
    }
    return 0;
}

static bool move(Loader *loader, bool loads) {
    int length = span(loader, !loads);
    if (length == 0 || (loads && loader->a > loader->b && length > loader->a - loader->b)) {
        return false;
    }
    for (; length > 0; length--) {
        put(loader, loader->b--, loader->storage[loader->a--],
            IBM_CHARACTER | (loads ? IBM_MARK : 0));
    }
    return true;
}

static bool compare(Loader *loader) {
    int length = span(loader, true);
    uint8_t a = 0;
    uint8_t b = 0;
    uint8_t result = EQUAL;
    for (int i = 0; i < length; i++) {
        a = loader->storage[loader->a--];
        b = loader->storage[loader->b--];
        result = ibm_rank(b) < ibm_rank(a) ? LOW : ibm_rank(b) > ibm_rank(a) ? HIGH : result;
    }
    if (length > 0) {
        loader->conversion->comparison = a & ~b & IBM_MARK ? HIGH : result;
    }
    return length > 0;
}

// Of two fields that are plus.
static bool add(Loader *loader) {
    const uint8_t *storage = loader->storage;
    int length = (int)ibm_field_length(storage, loader->b);
    if (length < 2 || length > loader->a || (storage[loader->a] & IBM_ZONE) == IBM_MINUS ||
        (storage[loader->b] & IBM_ZONE) == IBM_MINUS) {
        return false;
    }
    unsigned carry = 0;
    bool a_ended = false;
    for (int i = 0; i < length; i++) {
        uint8_t a = a_ended ? 0 : storage[loader->a--];
        uint8_t b = storage[loader->b];
        unsigned sum = ibm_digit_value(a) + ibm_digit_value(b) + carry;
        carry = sum / 10;
        unsigned zone = i == 0            ? b
                        : i == length - 1 ? (a & IBM_ZONE) + (b & IBM_ZONE) + (carry << 4)
                                          : 0;
        put(loader, loader->b--, (zone & IBM_ZONE) | (sum % 10 ? sum % 10 : IBM_ZERO),
            IBM_CHARACTER);
        a_ended |= (a & IBM_MARK) != 0;
    }
    loader->conversion->overflow |= carry != 0;
    return true;
}

static bool modify_address(Loader *loader) {
    if (loader->a < 3 || loader->b < 3) {
        return false;
    }
    uint8_t *sum = loader->storage + loader->b - 2;
    unsigned a = ibm_address_value(loader->storage + loader->a - 2);
    unsigned b = ibm_address_value(sum);
    ibm_put_address(sum, (a + b) % IBM_STORAGE, (sum[1] & IBM_ZONE) >> 4);
    loader->a -= 3;
    loader->b -= a % 4000 + b % 4000 >= 4000 ? 1 : 3;
    return true;
}

static bool branch(Loader *loader) {
    loader->b = (int)loader->next;
    loader->next = (unsigned)loader->a;
    return true;
}

static bool test(Loader *loader, const IbmInstruction *instruction) {
    static const char COMPARISONS[] = "TS U/"; // by their bits
    if (instruction->length == 4 && instruction->code == 'B') {
        return branch(loader);
    }
    if (instruction->length == 5 && instruction->code == 'B') {
        const char *named = strchr(COMPARISONS, instruction->d);
        return named &&
               (!(loader->conversion->comparison & (named - COMPARISONS + 1)) || branch(loader));
    }
    if (instruction->length < 8 || loader->b < 1) {
        return false;
    }
    uint8_t b = loader->storage[loader->b--];
    uint8_t d = (uint8_t)ibm_character(instruction->d);
    bool holds = instruction->code == 'B'
                     ? (b & IBM_CHARACTER) == d
                     : ((d & 1) && (b & IBM_MARK)) || ((d & 2) && !((b ^ d) & IBM_ZONE));
    return !holds || branch(loader);
}

static bool clear(Loader *loader, const IbmInstruction *instruction) {
    if (loader->b < 0) {
        return false;
    }
    do {
        put(loader, loader->b, 0, IBM_CHARACTER | IBM_MARK);
    } while (loader->b-- % 100 != 0);
    loader->b = (loader->b + IBM_STORAGE) % IBM_STORAGE;
    loader->next = instruction->length == 7 ? (unsigned)loader->a : loader->next;
    return true;
}

static bool punctuate(Loader *loader, unsigned mark) {
    if (loader->a < 1 || loader->b < 1) {
        return false;
    }
    put(loader, loader->a--, mark, IBM_MARK);
    put(loader, loader->b--, mark, IBM_MARK);
    return true;
}

static bool read_on(Loader *loader, const IbmInstruction *instruction) {
    if ((instruction->length != 1 && instruction->length != 4) || !read_card(loader)) {
        return false;
    }
    loader->storage[0] = IBM_PLUS;
    loader->b = IBM_READ_END + 1;
    return instruction->length == 1 || branch(loader);
}

// False, with storage untouched, if it is left to the converted program.
static bool obey(Loader *loader, const IbmInstruction *instruction) {
    if (instruction->code == 'N') {
        return true;
    }
    if (instruction->device[0] || (instruction->length > 1 && loader->a < 0)) {
        return false;
    }
    switch (instruction->code) {
    case ',': return punctuate(loader, IBM_MARK);
    case ')': return punctuate(loader, 0);
    case '/': return clear(loader, instruction);
    case 'L': return move(loader, true);
    case 'M': return move(loader, false);
    case 'A': return add(loader);
    case '#': return modify_address(loader);
    case 'C': return instruction->length > 1 && compare(loader);
    case 'B':
    case 'V': return test(loader, instruction);
    case '1': return read_on(loader, instruction);
    case 'H':
        if (loader->a < 3 || loader->b < 0) {
            return false;
        }
        ibm_put_address(loader->storage + loader->a - 2, (unsigned)loader->b, 0);
        loader->a -= 3;
        return true;
    default: return false;
    }
}

static bool step(Loader *loader) {
    Conversion *conversion = loader->conversion;
    IbmInstruction instruction;
    if (loader->next >= LOADERS_END || loader->steps++ == MOST_STEPS_A_CARD ||
        !ibm_decode(loader->storage, loader->next, &instruction)) {
        return false;
    }
    loader->next += instruction.length;
    if (instruction.length > 1) {
        loader->a = effective(loader, instruction.a);
        loader->b = instruction.length > 4              ? effective(loader, instruction.b)
                    : ibm_code_is(&instruction, "MLQH") ? loader->b
                                                        : loader->a;
    }
    if (!obey(loader, &instruction)) {
        loader->next = instruction.place;
        return false;
    }
    conversion->a_register = loader->a;
    conversion->b_register = loader->b;
    if (instruction.length > 1) {
        conversion->d_register = instruction.d;
    }
    return instruction.code != '/' || instruction.length != 7 || loader->next <= IBM_READ_END ||
           !loader->has_loaded;
}

bool bridge_load(Conversion *conversion, SourceCard *origins[IBM_STORAGE]) {
    Overlay *overlay = conversion_add_overlay(conversion);
    Loader loader = {.conversion = conversion,
                     .storage = overlay->storage,
                     .origins = origins,
                     .next = 1,
                     .a = IBM_NO_ADDRESS,
                     .b = IBM_NO_ADDRESS};
    overlay->storage[1] = IBM_MARK;
    for (bool goes_on = read_card(&loader); goes_on;) {
        goes_on = step(&loader);
    }
    overlay->start = loader.next;
    overlay->card = loader.card;
    if (loader.has_failed) {
        free(conversion->overlays.items[--conversion->overlays.count]);
    }
    return !loader.has_failed;
}
