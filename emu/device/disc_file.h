// The Bryant disc file of the word machines, sold as the H-460 and the H-860: records of 64 words.
#ifndef EMU_DEVICE_DISC_FILE_H
#define EMU_DEVICE_DISC_FILE_H

#include "emu/device/disk.h"

enum { DISC_RECORD_WORDS = 64, DISC_RECORDS = 128 * 48 * 32 };

// No manual gives the address word, so it is chosen: the record's number, from 0, in the eleven
// decimal digits after the sign. Numbers run through a band, then the faces, then the arm's
// positions. DISC_RECORDS if the word is no such number.
uint32_t disc_record_number(Word address);

// These take a number below DISC_RECORDS. A transfer is from the cylinder of the last seek.
void disc_seek(Disk *disk, uint32_t number, uint64_t now);
DiskPass disc_pass(const Disk *disk, uint32_t number, uint64_t now);

// False as for disk_read_sector and disk_write_sector.
bool disc_read(Disk *disk, uint32_t number, Word words[DISC_RECORD_WORDS]);
bool disc_write(Disk *disk, uint32_t number, const Word words[DISC_RECORD_WORDS]);

#endif
