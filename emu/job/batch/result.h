// What became of one job, and a store of many such results in bounded memory.
#ifndef EMU_JOB_BATCH_RESULT_H
#define EMU_JOB_BATCH_RESULT_H

#include "formats/stream/spool.h"

typedef enum {
    OUTCOME_PASSED,
    OUTCOME_UPDATED, // its expected output was renewed
    OUTCOME_FAILED,  // it ran, but not as expected
    OUTCOME_BROKEN,  // it is invalid, or it crashed or ran out of time
    OUTCOME_COUNT
} Outcome;

enum { FINGERPRINT_BYTES = 32 };

// Of the job's name and all of its files. Zero if they could not be read.
typedef struct {
    uint8_t bytes[FINGERPRINT_BYTES];
} Fingerprint;

// No text is NULL.
typedef struct {
    const char *name, *cause;
    const char *difference; // a unified diff
    const char *messages;
    Outcome outcome;
    uint32_t milliseconds;
    Fingerprint fingerprint;
} JobResult;

typedef void ResultVisitor(const JobResult *result, void *context);

static inline bool result_is_failure(const JobResult *result) {
    return result->outcome >= OUTCOME_FAILED;
}

// Results travel as bytes between processes, and in the journal. Long texts are cut.
enum { RESULT_MAX_BYTES = 48 * 1024 };
size_t result_encode(const JobResult *result, uint8_t bytes[RESULT_MAX_BYTES]);

// Returns the size of the result at `bytes`, into which its texts point; 0 if it is not whole.
size_t result_decode(const uint8_t *bytes, size_t size, JobResult *result);

typedef struct {
    Spool *spool;
    uint64_t count, outcomes[OUTCOME_COUNT];
    uint64_t milliseconds;
    uint8_t *buffer;
} ResultStore;

void result_store_init(ResultStore *store, Diag *diag);
void result_store_free(ResultStore *store);
void result_store_add(ResultStore *store, const JobResult *result);

// Reads the result at *offset, which is valid until the store's next use, and steps past it. False
// at the end.
bool result_store_next(ResultStore *store, uint64_t *offset, JobResult *result);

static inline uint64_t result_store_end(const ResultStore *store) {
    return spool_size(store->spool);
}

static inline uint64_t result_store_failures(const ResultStore *store) {
    return store->outcomes[OUTCOME_FAILED] + store->outcomes[OUTCOME_BROKEN];
}

#endif
