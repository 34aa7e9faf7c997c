#include "emu/liberator/stores.h"

typedef struct {
    Stores *stores;
    const uint8_t *storage;
    OverlaySet life;
    int a, b; // the registers, or a negative number where there is no telling
} Guess;

enum { LONGEST_GUESS = 200 };

static void note(OverlaySet *sets, const Guess *guess, int end, int length) {
    for (int at = end; at > end - length && at >= 0; at--) {
        sets[at] |= guess->life;
    }
}

// 0 if its word mark is yet to be set.
static int likely_length(const Guess *guess, int end) {
    for (int at = end; at >= 0 && at > end - LONGEST_GUESS; at--) {
        if (guess->storage[at] & IBM_MARK) {
            return end - at + 1;
        }
    }
    return 0;
}

static int lesser(int a, int b) {
    return a == 0 || (b != 0 && b < a) ? b : a;
}

static void advance(Guess *guess, int a_length, int b_length) {
    guess->a = a_length ? guess->a - a_length : IBM_NO_ADDRESS;
    guess->b = b_length ? guess->b - b_length : IBM_NO_ADDRESS;
}

// Moves the registers past fields of those lengths, of which B's is stored.
static void store(Guess *guess, int a_length, int b_length) {
    note(guess->stores->changed, guess, guess->b, b_length ? b_length : 1);
    advance(guess, a_length, b_length);
}

static void guess_effect(Guess *guess, char code) {
    Stores *stores = guess->stores;
    int a = likely_length(guess, guess->a);
    int b = likely_length(guess, guess->b);
    switch (code) {
    case 'M': store(guess, lesser(a, b), lesser(a, b)); break;
    case 'L':
    case 'Z':
        note(stores->unmarked, guess, guess->b, (a ? a : b) - (code == 'L'));
        store(guess, a, a);
        break;
    case ')':
        note(stores->unmarked, guess, guess->a, 1);
        note(stores->unmarked, guess, guess->b, 1);
        advance(guess, 1, 1);
        break;
    case ',': note(stores->changed, guess, guess->a, 1); // fall through
    case 'D':
    case 'Y': store(guess, 1, 1); break;
    case '/':
        note(stores->unmarked, guess, guess->b, guess->b % 100 + 1);
        store(guess, 0, guess->b < 0 ? 0 : guess->b % 100 + 1);
        break;
    case '#': store(guess, 3, 3); break;
    case 'Q':
    case 'H':
        note(stores->changed, guess, guess->a, 3);
        guess->a -= 3;
        break;
    case 'E': note(stores->unmarked, guess, guess->b, b); // fall through
    case 'A':
    case 'S':
    case '?':
    case '!':
    case '@': store(guess, lesser(a, b), b); break;
    case '%':
    case 'P': store(guess, 0, 0); break;
    case 'C': advance(guess, lesser(a, b), lesser(a, b)); break;
    case 'N': break;
    default: advance(guess, 0, 0); break;
    }
}

static int known(IbmAddress address) {
    return address.index ? IBM_NO_ADDRESS : address.place;
}

Stores *stores_guess(const Conversion *conversion) {
    Guess guess = {allocate(1, sizeof(Stores)), NULL, 0, IBM_NO_ADDRESS, IBM_NO_ADDRESS};
    for (size_t i = 0; i < conversion->items.count; i++) {
        const Item *item = conversion->items.items[i];
        const IbmInstruction *instruction = &item->instruction;
        if (!item->life || instruction->device[0]) {
            continue;
        }
        guess.storage = conversion->overlays.items[item->overlay]->storage;
        guess.life = item->life;
        if (instruction->length > 1) {
            guess.a = known(instruction->a);
            guess.b = instruction->length > 4            ? known(instruction->b)
                      : ibm_code_is(instruction, "MLQH") ? guess.b
                                                         : guess.a;
        }
        guess_effect(&guess, instruction->code);
    }
    return guess.stores;
}
