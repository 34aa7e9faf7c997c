// How a tape is worn, as far as its damaged records have shown. One short record often holds too
// little evidence to tell a simple fault from stray bits that look like it; its neighbours can.
#ifndef FORMATS_TAPE_WEAR_H
#define FORMATS_TAPE_WEAR_H

#include "formats/tape/word.h"

// The one channel that has held all the errors of the latest damaged records.
typedef struct {
    unsigned bit;     // of a Row
    unsigned records; // that it has spoiled
    size_t errors;    // in them
    unsigned respite; // sound records since the last
} WeakChannel;

// Zeroed, it has seen nothing.
typedef struct {
    WeakChannel weak;
    size_t channel_faults; // records with one bad channel, since any had errors in two
    unsigned strewn_lead;  // of records strewn with stray bits, over other damaged ones
} Wear;

void wear_note_sound(Wear *wear);

// `mended` is NULL unless a repair was proved.
void wear_note_damage(Wear *wear, const TapeRecord *record, const TapeRecord *mended,
                      RowLayout layout);

// Whether the channel with this bit of a Row is known to be weak.
bool wear_is_weak(const Wear *wear, unsigned bit);

// The odds that the next damaged record has one bad channel, rather than scattered errors.
double wear_channel_odds(const Wear *wear);

// Whether stray bits, anywhere and in any channel, are what most of the damaged records have.
bool wear_is_strewn(const Wear *wear);

#endif
