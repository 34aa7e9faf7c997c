// The IBM 1401's characters, addresses and instructions. A position of storage is a BCD character
// and a word mark.
#ifndef EMU_LIBERATOR_IBM1401_H
#define EMU_LIBERATOR_IBM1401_H

#include <stdbool.h>
#include <stdint.h>

enum {
    IBM_STORAGE = 16000,
    IBM_DIGIT = 017,
    IBM_ZONE = 060,
    IBM_CHARACTER = 077,
    IBM_MARK = 0100,
    IBM_ZERO = 012,
    IBM_MINUS = 040,
    IBM_PLUS = 060,
    IBM_READ_END = 80,
    IBM_PRINT_END = 332,
    IBM_NO_ADDRESS = -1,
};

typedef struct {
    int place;      // IBM_NO_ADDRESS if a digit is blank or invalid and there is no index
    unsigned index; // 0 for none
} IbmAddress;

typedef struct {
    unsigned place, length;
    char code;       // as it is spelled
    char d;          // the last character, whatever the length
    IbmAddress a, b; // as the text has them
    char device[3];  // of M, L or U with % for A: its letter and number; or else ""
    bool is_marked;  // a word mark follows it; a few instructions end without one
} IbmInstruction;

int ibm_character(char spelling); // -1 if there is none
char ibm_spelling(uint8_t position);

// The Series 200 character that stands for a position in storage. Digits, letters and signs are the
// Series 200's own, and zone and digit stay apart, so that its moves and arithmetic serve.
uint8_t ibm_converted(uint8_t position);
uint8_t ibm_original(unsigned converted); // the reverse, with any word mark

unsigned ibm_digit_value(uint8_t position);
unsigned ibm_rank(uint8_t position); // in collating order

IbmAddress ibm_address_at(const uint8_t *hundreds);
unsigned ibm_address_value(const uint8_t *hundreds); // as an index register: any digits will do
void ibm_put_address(uint8_t *hundreds, unsigned place, unsigned index); // keeps the marks

// The positions from `end` leftward to a word mark; 0 if there is none above position 0.
unsigned ibm_field_length(const uint8_t *storage, int end);

// False if `place` has no word mark, or the instruction has no end.
bool ibm_decode(const uint8_t *storage, unsigned place, IbmInstruction *instruction);

bool ibm_code_is(const IbmInstruction *instruction, const char *codes);
bool ibm_code_is_valid(const IbmInstruction *instruction);
bool ibm_has_d(const IbmInstruction *instruction);
bool ibm_may_branch(const IbmInstruction *instruction);
bool ibm_always_branches(const IbmInstruction *instruction);

// The equipment that it needs and the converted program lacks, or NULL.
const char *ibm_lacking_equipment(const IbmInstruction *instruction);

typedef struct {
    char text[40];
} IbmText;

IbmText ibm_describe(const IbmInstruction *instruction); // in Autocoder's manner

#endif
