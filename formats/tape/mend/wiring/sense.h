// How much sense a stretch makes under a wiring: as text in Honeywell's code, and as the banners of
// a labelled tape. Scores are natural logarithms of odds against random bits.
#ifndef FORMATS_TAPE_MEND_WIRING_SENSE_H
#define FORMATS_TAPE_MEND_WIRING_SENSE_H

#include "formats/tape/mend/wiring/evidence.h"

// The layout is part of the guess, since a user who does not know the one may not know the other.
typedef struct {
    Wiring wiring;
    RowLayout layout;
} Reading;

typedef enum { BY_TEXT, BY_BANNERS } Ground;

typedef struct {
    const Evidence *evidence;
    Ground ground;
    bool glance; // at a few dozen words only
} Judge;

float sense_score(const Judge *judge, const Reading *reading);

// Whether `a` makes more sense than `b` beyond doubt: by long odds, and in many different words.
bool sense_leads(const Judge *judge, const Reading *a, const Reading *b);

// Shares are from 0 to 1.
typedef struct {
    float blanks;    // of the characters
    float text;      // of the different words: those that read as text
    float steps;     // of the records: those whose count follows from the one before
    unsigned labels; // identification records
} Sense;

Sense sense_of(const Evidence *evidence, const Reading *reading);

// Whether that is enough for a reading to be believed.
bool sense_suffices(Sense sense, Ground ground);

Word sense_commonest_word(const Evidence *evidence, const Reading *reading);

// False if no wiring in that direction can show record counts.
bool sense_may_count(const Evidence *evidence, bool backwards);

// How like a channel of blank cards each channel of the image is, as [tape][image]. It is below
// zero for one that is more like the inverse.
void sense_likeness(const Evidence *evidence, bool backwards, RowLayout layout,
                    float likeness[CHANNELS][CHANNELS]);

#endif
