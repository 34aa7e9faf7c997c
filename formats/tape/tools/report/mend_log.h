// Tells what mending did: in messages, and if asked as a `report` descriptor (schemas/report.xsd).
#ifndef FORMATS_TAPE_TOOLS_REPORT_MEND_LOG_H
#define FORMATS_TAPE_TOOLS_REPORT_MEND_LOG_H

#include "formats/tape/tools/reel_mend.h"
#include "formats/xml/xml_writer.h"

typedef struct {
    Diag *diag;
    bool quiet; // no messages of what was proved
    XmlWriter *xml;
} MendLog;

// `output` is for the descriptor; it may be NULL, and stays the caller's.
void mend_log_begin(MendLog *log, Output *output, TapeReader *const *readers, size_t count);
MendObserver mend_log_observer(MendLog *log);
void mend_log_end(MendLog *log, const MendSummary *summary);

#endif
