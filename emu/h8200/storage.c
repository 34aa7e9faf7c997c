// The one memory. Character n is place n mod 8 of word n / 8, counting from the left (inferred).
#include "emu/h200/cpu/cpu.h"
#include "emu/h8200/h8200.h"

enum { CHARACTER_BITS = 6, MARK_BITS = 2, DAMAGE_SHIFT = 48 };

Word h8200_word(const Storage *storage, uint32_t address) {
    const uint8_t *characters = &storage->characters[address * CHARACTERS_PER_WORD];
    Word word = 0;
    for (unsigned i = 0; i < CHARACTERS_PER_WORD; i++) {
        word = word << CHARACTER_BITS | (characters[i] & DATA_BITS);
    }
    return word | (Word)storage->damage[address] << DAMAGE_SHIFT;
}

void h8200_set_word(Storage *storage, uint32_t address, Word word) {
    uint8_t *characters = &storage->characters[address * CHARACTERS_PER_WORD];
    storage->damage[address] = (uint8_t)(word >> DAMAGE_SHIFT);
    for (unsigned i = CHARACTERS_PER_WORD; i-- > 0; word >>= CHARACTER_BITS) {
        characters[i] = (uint8_t)((characters[i] & RECORD_MARK) | (word & DATA_BITS));
    }
}

unsigned h8200_marks(const Storage *storage, uint32_t address) {
    const uint8_t *characters = &storage->characters[address * CHARACTERS_PER_WORD];
    unsigned marks = 0;
    for (unsigned i = 0; i < CHARACTERS_PER_WORD; i++) {
        marks = marks << MARK_BITS | characters[i] >> CHARACTER_BITS;
    }
    return marks;
}

void h8200_set_marks(Storage *storage, uint32_t address, unsigned marks) {
    uint8_t *characters = &storage->characters[address * CHARACTERS_PER_WORD];
    for (unsigned i = CHARACTERS_PER_WORD; i-- > 0; marks >>= MARK_BITS) {
        characters[i] = (uint8_t)((characters[i] & DATA_BITS) | marks << CHARACTER_BITS);
    }
}

void h8200_set_lock(Storage *storage, unsigned block, unsigned lock) {
    storage->locks[block] = (uint8_t)lock;
    for (SideId side = 0; side < SIDES; side++) {
        bool opens = (lock & LOCK_KEY) == key_of(side) || (lock & ALL_MAY_WRITE);
        storage->access[side][block] = opens                 ? MAY_FETCH | MAY_STORE
                                       : lock & ALL_MAY_READ ? MAY_FETCH
                                                             : 0;
    }
}

void h8200_allot_storage(Storage *storage, uint32_t word_program_size) {
    for (unsigned block = 0; block < BLOCKS; block++) {
        uint32_t address = block * BLOCK_WORDS;
        bool is_masters = address < CHARACTER_BASE || address >= WORD_BASE + word_program_size;
        h8200_set_lock(storage, block,
                       is_masters            ? MASTER_KEY
                       : address < WORD_BASE ? CHARACTER_KEY
                                             : WORD_KEY);
    }
}
