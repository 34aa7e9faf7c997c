// The Honeywell 8200 with a program for each of its processors. Those are an H-800 and a Series
// 200, each a Machine of its own family, which share this machine's devices and its storage. This
// folder adds only what lies between them. The source is Auerbach's report, which gives no codes:
// every number here that a program can see is chosen.
#ifndef EMU_H8200_H8200_H
#define EMU_H8200_H8200_H

#include "emu/machine/machine.h"

typedef enum { CHARACTER_SIDE, WORD_SIDE, SIDES } SideId; // in the order of their priority

enum {
    STORAGE_WORDS = 131072,
    BLOCK_WORDS = 512,
    BLOCKS = STORAGE_WORDS / BLOCK_WORDS,

    // Where each program's address 0 lies, in words. The Master Group has what comes before, and
    // the character program can address the word program's first 32,768 words.
    CHARACTER_BASE = 8192,
    CHARACTER_PROGRAM_WORDS = 32768,
    WORD_BASE = CHARACTER_BASE + CHARACTER_PROGRAM_WORDS,

    // The executor's addresses are the character program's, and then the word program's.
    FIRST_WORD_ADDRESS = 02000000,
};

// A lock is the key that opens it, and what it leaves open to all.
enum { MASTER_KEY, CHARACTER_KEY, WORD_KEY };
enum { LOCK_KEY = 017, ALL_MAY_READ = 020, ALL_MAY_WRITE = 040 };

typedef struct {
    uint8_t characters[STORAGE_WORDS * CHARACTERS_PER_WORD]; // with their marks
    uint8_t damage[STORAGE_WORDS]; // what the H-800 keeps above a word's 48 bits
    uint8_t locks[BLOCKS];
    uint8_t access[SIDES][BLOCKS]; // as the locks have it: MAY_FETCH and MAY_STORE
} Storage;

typedef struct {
    Machine *machine;
    Object program; // with its own addresses; the cards and the strings are the whole's
    bool waiting;   // for the other side; when it has nothing else to do, it stops as if empty
    bool has_message;
} Side;

typedef struct {
    Machine machine;
    Side sides[SIDES];
    SideId last;   // to execute an instruction
    bool stepping; // the locks bind programs, and not the loader or the debugger
    Storage storage;
} H8200;

static inline SideId other_side(SideId side) {
    return side == WORD_SIDE ? CHARACTER_SIDE : WORD_SIDE;
}

static inline unsigned key_of(SideId side) {
    return side == WORD_SIDE ? WORD_KEY : CHARACTER_KEY;
}

static inline const char *side_name(SideId side) {
    return side == WORD_SIDE ? "word" : "character";
}

// The executor's address for one of a program's own.
static inline uint32_t whole_address(SideId side, uint32_t address) {
    return side == WORD_SIDE ? FIRST_WORD_ADDRESS + address : address;
}

static inline SideId side_at(uint32_t address) {
    return address >= FIRST_WORD_ADDRESS ? WORD_SIDE : CHARACTER_SIDE;
}

static inline Machine *side_of(const Machine *machine, SideId side) {
    return ((const H8200 *)machine)->sides[side].machine;
}

// family.c. Each makes the executor's number that side's own.
Machine *h8200_side_with(const Machine *machine, uint32_t *address);
Machine *h8200_side_with_register(const Machine *machine, size_t *index);

extern const struct Inspector h8200_inspector;

// storage.c. These take the addresses of storage itself.
Word h8200_word(const Storage *storage, uint32_t address);
void h8200_set_word(Storage *storage, uint32_t address, Word word); // keeps the marks
unsigned h8200_marks(const Storage *storage, uint32_t address);     // two bits a character
void h8200_set_marks(Storage *storage, uint32_t address, unsigned marks);
void h8200_set_lock(Storage *storage, unsigned block, unsigned lock);
void h8200_allot_storage(Storage *storage, uint32_t word_program_size);

// master_group.c
typedef enum {
    CALL_SEND = 1,
    CALL_RECEIVE,
    CALL_SET_LOCK,
    CALL_READ_LOCK,
    CALL_READ_MARKS, // these two are for the word side
    CALL_SET_MARKS,
} CallReason;

enum { MESSAGE_WORDS = 3, BUFFER_WORDS = 1 + MESSAGE_WORDS, CALL_NANOSECONDS = 4250 };

typedef enum { CALL_DONE, CALL_MUST_WAIT, CALL_UNANSWERED } CallResult;

// CALL_UNANSWERED if the other program has ended.
CallResult h8200_send(H8200 *h8200, SideId from, unsigned group, unsigned sub_reason,
                      const Word message[MESSAGE_WORDS]);
CallResult h8200_receive(H8200 *h8200, SideId to, Word buffer[BUFFER_WORDS]);

// NULL, or why the block's lock was left as it is.
const char *h8200_change_lock(H8200 *h8200, SideId side, unsigned block, unsigned lock);

// A side that waits tries its call again, from the other side's time on.
void h8200_wake(H8200 *h8200, SideId side);

// word_side.c and character_side.c
void h8200_join_word_side(H8200 *h8200);
void h8200_step_word_side(H8200 *h8200);
void h8200_release_groups(H8200 *h8200); // those that are stalled try again
void h8200_join_character_side(H8200 *h8200);

// turns.c
SideId h8200_next_side(const H8200 *h8200);
void h8200_run(H8200 *h8200, uint64_t budget);

#endif
