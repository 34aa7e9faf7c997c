// Dividing a corpus among machines, and putting their reports together again.
#ifndef EMU_JOB_BATCH_SHARD_H
#define EMU_JOB_BATCH_SHARD_H

#include "emu/job/batch/result.h"

enum { CORPUS_ID_SIZE = 17 };

// Jobs are dealt to the shards in turn, like cards. A whole corpus is shard 1 of 1.
typedef struct {
    uint64_t number, count;
    char corpus[CORPUS_ID_SIZE]; // a digest of the names of all the shards' jobs
} Shard;

// "K/N", with K from 1 to N.
bool shard_parse(const char *text, Shard *shard);

// `place` counts the corpus's jobs from 0.
static inline bool shard_has(const Shard *shard, uint64_t place) {
    return place % shard->count == shard->number - 1;
}

// Reads the JUnit reports of all shards of one corpus, and visits their results in its order.
// Refuses a set with a shard missing, doubled or foreign. Fills in `whole`.
bool merge_shards(const StringList *paths, Shard *whole, ResultVisitor *visit, void *context,
                  Diag *diag);

#endif
