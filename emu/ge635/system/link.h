// The linking loader, which stands in for GELOAD.
#ifndef EMU_GE635_SYSTEM_LINK_H
#define EMU_GE635_SYSTEM_LINK_H

#include "emu/ge635/system/module.h"

typedef struct {
    GeModuleList modules;
    GeModuleList library; // loaded only if a primary SYMDEF of theirs is wanted
    const char *entry;    // from $ ENTRY, or NULL
    uint32_t first_address;
} GeLoad;

// Whether the modules refer to anything that none of them defines.
bool ge_load_is_incomplete(const GeLoad *load);

// Fills the object, and prints the map. A SYMREF that nothing defines is no error yet, since a
// subprogram may be assembled on its own: it is noted in the object, and the words that use it are
// marked faulty.
void ge_link(Assembly *assembly, const GeLoad *load);

// Reports each unresolved SYMREF of an object as a finding.
bool ge_is_resolved(const Object *object, Diag *diag);

#endif
