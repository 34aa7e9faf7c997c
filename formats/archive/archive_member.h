// Copying one member, at any depth, out of an archive or a folder; or one file off a tape.
#ifndef FORMATS_ARCHIVE_ARCHIVE_MEMBER_H
#define FORMATS_ARCHIVE_ARCHIVE_MEMBER_H

#include "formats/archive/archive_walk.h"

typedef struct {
    const char *path;    // as a WalkEntry spells it, or as it is; "" for the file itself
    uint64_t occurrence; // which of several members of that name, from 1; 0 expects only one
    bool decompress;
    WalkLimits limits;
} MemberRequest;

// Reads each archive around the member to its end, where its checksum may be. It is trouble if the
// member is not there.
void archive_copy_member(const char *start, const MemberRequest *request, Output *output);

#endif
