// The listing (GE-625/635 Programming Reference Manual, "Assembly Listings"), and reading it back.
#ifndef EMU_GE635_GMAP_LISTING_H
#define EMU_GE635_GMAP_LISTING_H

#include "emu/ge635/gmap/gmap.h"

enum { GMAP_ALTER_POSITION = 33, GMAP_ALTER_POSITIONS = 6 }; // from 0

void gmap_set_heading(Assembly *assembly, const char *title, const char *subtitle);
void gmap_list_control_card(Assembly *assembly, const SourceCard *card);

void gmap_list_preface(Gmap *g);
void gmap_list_statement(Gmap *g);
void gmap_list_symbols(Gmap *g);

// After a limit has ended the first pass: the source cards and their errors.
void gmap_list_unfinished(Gmap *g);

void gmap_eject(Gmap *g);
void gmap_title(Gmap *g); // variant: true for TTLS

bool gmap_recognise_listing(const char *line);
const char *gmap_listed_card(char *line, unsigned *state);

#endif
