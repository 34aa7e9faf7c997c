// Finds the jobs under a folder, in the order of their names' bytes.
#ifndef EMU_JOB_BATCH_FINDER_H
#define EMU_JOB_BATCH_FINDER_H

#include "formats/base/diag.h"

// Returns false to end the search.
typedef bool JobVisitor(const char *name, const char *descriptor, void *context);

// A job is a file named job.xml, which goes by its folder's name, or any other .xml file whose root
// element is `job`. `name` stands for `folder` in those names. Links to folders are not followed. A
// folder that cannot be read is trouble, and the search goes on. False if the visitor ended it.
bool find_jobs(const char *folder, const char *name, JobVisitor *visit, void *context, Diag *diag);

#endif
