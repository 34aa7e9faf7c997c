// Unpacks an archive of jobs, which need their files side by side and in any order.
#ifndef EMU_JOB_BATCH_UNPACK_H
#define EMU_JOB_BATCH_UNPACK_H

#include "formats/stream/input.h"

#define UNPACK_MAX_BYTES (UINT64_C(4) << 30)
enum { UNPACK_MAX_MEMBERS = 1000 * 1000 };

// Nothing is written outside `folder`, which is empty. False after reporting trouble.
bool unpack_archive(Input *input, const char *folder);

#endif
