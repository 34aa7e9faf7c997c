// What a record is to its tape, under any convention.
#ifndef FORMATS_TAPE_CONVENTION_ROLE_H
#define FORMATS_TAPE_CONVENTION_ROLE_H

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    ROLE_CONTENT,
    ROLE_MARK,
    ROLE_TAPE_LABEL,
    ROLE_BEGIN_FILE,
    ROLE_END_FILE,
    ROLE_END_OF_INFORMATION,
    ROLE_DUMMY,
    ROLE_OTHER_LABEL, // such as HDR2
    ROLE_SPARE,       // a second copy of a block, or one left from the reel's earlier use
} RecordRole;

const char *record_role_name(RecordRole role);

typedef enum {
    ORDER_KEPT,
    ORDER_MISSING,  // records before this one
    ORDER_REPEATED, // the count stands still or goes back
    ORDER_BANNER,   // a banner word without a count, or one that its record belies
    ORDER_LABEL,    // labels that are damaged, or do not pair up
    ORDER_BLOCK,    // the records in a block do not fill it, or their segments are out of turn
    ORDER_CHECKSUM,
} OrderFault;

typedef enum {
    RECORD_TRUSTED, // passes its checks
    RECORD_DAMAGED,
    RECORD_FOREIGN, // of a tape that has no banner words
} RecordTrust;

typedef struct {
    RecordRole role;
    uint64_t file; // from 1; 0 for a record outside every file
    bool opens_file;
    bool counted;       // its banner should hold a record count
    OrderFault fault;   // the tracker's `complaint` says more
    uint64_t missing;   // how many records
    const char *remark; // worth telling, and no fault; or NULL
    bool ends_volume;   // a tape mark that does
    bool provisional;   // a damaged block, which the next may replace
    bool replaces;
} TrackedRecord;

#endif
