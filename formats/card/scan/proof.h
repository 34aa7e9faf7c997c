// One self-contained page on which a reader can hold each card against what was read from it.
#ifndef FORMATS_CARD_SCAN_PROOF_H
#define FORMATS_CARD_SCAN_PROOF_H

#include "formats/card/scan/sides.h"

typedef struct Proof Proof;

// Returns NULL after reporting.
Proof *proof_open(const char *path, const PunchCode *code, Diag *diag);

// The card must have its portrait.
void proof_add(Proof *proof, const JoinedCard *joined, const char *picture);

// Lists among the doubts something that is wrong with a whole picture.
void proof_add_remark(Proof *proof, const char *picture, const char *remark);

void proof_close(Proof *proof); // takes NULL

#endif
