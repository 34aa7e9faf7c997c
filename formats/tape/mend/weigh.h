// The rule for every repair: the ways in which tape fails are weighed against each other. Each
// explanation weighs its chance as damage times the chance of the content that it implies.
#ifndef FORMATS_TAPE_MEND_WEIGH_H
#define FORMATS_TAPE_MEND_WEIGH_H

#include "formats/tape/mend/evidence.h"

enum {
    ODDS_NEEDED = 99,
    // Asking as much here would refuse an eighth of records with a bit in each of several
    // positions.
    ODDS_NEEDED_OVER_STRAY_BITS = 9,
    LONGEST_DROPOUT = 48, // rows
    WIDEST_DROPOUT = 3,   // adjacent channels
};

// The chance of a fault where nothing points to one: in a sound record, or beside another fault.
#define UNPROMPTED_FAULT 0.05

// The rivals of a repair: the ways in which some other record could have been read just so.
typedef enum { RIVAL_STRAY_BITS, RIVAL_DROPOUT, RIVAL_NOISE, RIVAL_LOST_ROWS, RIVALS } Rival;

typedef struct {
    double log_own;      // the chance that the assumed record would be read as it was
    double odds[RIVALS]; // of each, against the assumed record
} Weights;

// The assumed rows must pass every check. `further_fault` is the chance of one that they hide.
// Rows that were lost or gained are the caller's to weigh, with lost_rows_odds.
Weights weigh(const Evidence *evidence, double further_fault);

// The odds that whole words are missing from the assumed record, if one row may have been lost.
double lost_rows_odds(const Evidence *evidence);

// NULL if the assumed record outweighs its rivals by the odds needed; else the reason for doubt.
const char *weights_doubt(const Weights *weights);

// Steps through the sets of adjacent channels that a dropout may silence, from 0; ends with 0.
unsigned next_dropout_channels(unsigned channels);

#endif
