// Holding a listing's source against its printed code. The two were typed or scanned apart, so each
// is a witness for the other.
#ifndef EMU_JOB_PROOF_PROOFREAD_H
#define EMU_JOB_PROOF_PROOFREAD_H

#include "emu/job/program.h"
#include "emu/job/proof/recovery.h"

// Each line that disagrees is a finding, which says which side is likelier wrong.
void proofread(const ListedLines *rows, const char *name, const ProgramRequest *request,
               Diag *diag);

#endif
