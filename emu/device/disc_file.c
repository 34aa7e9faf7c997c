#include "emu/device/disc_file.h"

enum { DIGITS = 11, CHARACTERS = DISC_RECORD_WORDS * CHARACTERS_PER_WORD };

uint32_t disc_record_number(Word address) {
    uint64_t number = 0;
    for (unsigned place = DIGITS; place-- > 0;) {
        unsigned digit = address >> 4 * place & 0xF;
        number = 10 * number + digit;
        if (digit > 9 || number >= DISC_RECORDS) {
            return DISC_RECORDS;
        }
    }
    return (uint32_t)number;
}

static DiskAddress address_of(const Disk *disk, uint32_t number) {
    const DiskType *type = disk_type(disk);
    uint32_t band = number / type->records;
    return (DiskAddress){band / type->heads, band % type->heads, number % type->records};
}

void disc_seek(Disk *disk, uint32_t number, uint64_t now) {
    disk_seek(disk, address_of(disk, number).cylinder, now);
}

DiskPass disc_pass(const Disk *disk, uint32_t number, uint64_t now) {
    return disk_sector_pass(disk, address_of(disk, number).record, now);
}

bool disc_read(Disk *disk, uint32_t number, Word words[DISC_RECORD_WORDS]) {
    DiskAddress address = address_of(disk, number);
    uint8_t characters[CHARACTERS];
    bool sound = disk_read_sector(disk, address.head, address.record, characters);
    memset(words, 0, DISC_RECORD_WORDS * sizeof *words);
    for (unsigned i = 0; i < CHARACTERS; i++) {
        Word *word = &words[i / CHARACTERS_PER_WORD];
        *word = *word << 6 | characters[i];
    }
    return sound;
}

bool disc_write(Disk *disk, uint32_t number, const Word words[DISC_RECORD_WORDS]) {
    DiskAddress address = address_of(disk, number);
    uint8_t characters[CHARACTERS];
    for (unsigned i = 0; i < CHARACTERS; i++) {
        characters[i] =
            (uint8_t)word_character(words[i / CHARACTERS_PER_WORD], i % CHARACTERS_PER_WORD);
    }
    return disk_write_sector(disk, address.head, address.record, characters);
}
