// Binary run tape records: the form in which the Series 200 monitors load programs, from tape or
// from cards. A record is a header and then orders, which work on a load pointer.
#ifndef EMU_H200_SYSTEM_BRT_H
#define EMU_H200_SYSTEM_BRT_H

#include "emu/h200/system/segment.h"
#include "emu/machine/machine.h"

enum {
    BRT_TAPE_RECORD = 250,

    // The header's fields, by their first position.
    BRT_BANNER = 0,
    BRT_LENGTH = 1,     // three characters; on cards, a sequence number in decimal
    BRT_BACKSPACES = 4, // two: how far back the last segment header is
    BRT_HEADER_LENGTH = 6,
    BRT_REVISION = 7, // this and the rest are only in a segment's first record
    BRT_NAMES = 10,
    BRT_VISIBILITY = 18,
    BRT_SHORT_HEADER = 7,
    BRT_LONG_HEADER = 24,

    BANNER_FIRST = 050,
    BANNER_MIDDLE = 041,
    BANNER_LAST = 044,
    BANNER_ONLY = 054,
    BANNER_BOOTSTRAP = 022,
    BANNER_LOADER = 042,

    // Below 060, an order loads as many characters as its low four bits say.
    ORDER_LOAD_WORD_MARKED = 020,
    ORDER_LOAD_ITEM_MARKED = 040,
    ORDER_MOST_LOADED = 15,
    ORDER_POINT = 060,
    ORDER_START = 061,
    ORDER_FILL = 062,
    ORDER_WORD_MARK = 063,
    ORDER_ITEM_MARK = 064,
    ORDER_NEXT_RECORD = 077,
    ORDER_HIGH_MEMORY = 010, // added to 060-062: the addresses have a nineteenth bit
    BRT_ADDRESS = 3,
    BRT_HIGH_MEMORY = 01000000,
};

#define LABEL_HEADER "1HDR "
#define LABEL_END_OF_FILE "1EOF "
#define LABEL_END_OF_REEL "1ERI "

// segment.c

// Fills `count` positions with a text and then blanks.
void h200_encode_text(const char *text, uint8_t *positions, size_t count);

// The program's six characters and the segment's two.
void h200_encode_names(const Segment *segment, uint8_t *positions);

typedef struct {
    char text[(PROGRAM_NAME_LENGTH + SEGMENT_NAME_LENGTH) * UTF8_MAX_BYTES + 1];
} H200Name;

// Up to eight positions as text, without trailing blanks.
H200Name h200_text_of(const uint8_t *positions, size_t count);

bool h200_is_label(const uint8_t *positions, size_t count, const char *label);

// brt_read.c
bool h200_is_binary_deck(Source *source);
void h200_read_binary_deck(Assembly *assembly);
bool h200_recognise_tape(const TapeRecord *first, RowLayout layout);
bool h200_read_tape(TapeReader *tape, const TapeRecord *first, const PropertyList *settings,
                    Object *object);

// brt_write.c
bool h200_write_cards(const Object *object, const PropertyList *settings, DeckWriter *deck);
bool h200_write_tape(const Object *object, const PropertyList *settings, TapeWriter *tape);

#endif
