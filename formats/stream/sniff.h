// Telling a format by content: every format of a medium bids on a sample, and the best bid wins.
#ifndef FORMATS_STREAM_SNIFF_H
#define FORMATS_STREAM_SNIFF_H

typedef enum {
    BID_NONE,
    BID_GUESS,   // nothing contradicts it; taken with a note, when nothing else fits
    BID_FITS,    // the structure holds throughout the sample
    BID_CERTAIN, // it fits, and has something that its look-alikes lack
} Bid;

#endif
