#include "emu/job/batch/shard.h"

#include <inttypes.h>

#include "emu/job/batch/report.h"
#include "formats/base/bytes.h"

// One shard's results within the store.
typedef struct {
    Shard shard;
    const char *path;
    uint64_t next, end;
} Part;

bool shard_parse(const char *text, Shard *shard) {
    return scan_number(&text, 10, &shard->number) && *text == '/' &&
           parse_number(text + 1, 10, UINT32_MAX, &shard->count) && shard->number >= 1 &&
           shard->number <= shard->count;
}

static bool read_part(Part *part, const char *path, ResultStore *store, Diag *diag) {
    *part = (Part){.path = path, .next = result_store_end(store)};
    Input *input = input_open(path, diag);
    bool whole = input && junit_read(input, store, &part->shard);
    input_close(input);
    part->end = result_store_end(store);
    return whole;
}

static int by_number(const void *a, const void *b) {
    uint64_t first = ((const Part *)a)->shard.number;
    uint64_t second = ((const Part *)b)->shard.number;
    return (first > second) - (first < second);
}

static bool parts_make_whole(const Part *parts, size_t count, Diag *diag) {
    const Shard *first = &parts[0].shard;
    for (size_t i = 1; i < count; i++) {
        const Shard *shard = &parts[i].shard;
        if (shard->count != first->count || strcmp(shard->corpus, first->corpus) != 0) {
            diag_trouble(diag, at_file(parts[i].path), "not a shard of the same batch as %s",
                         parts[0].path);
            return false;
        }
        if (shard->number == parts[i - 1].shard.number) {
            diag_trouble(diag, at_file(parts[i].path), "shard %" PRIu64 " is also in %s",
                         shard->number, parts[i - 1].path);
            return false;
        }
    }
    size_t present = 0;
    while (present < count && parts[present].shard.number == present + 1) {
        present++;
    }
    if (present < first->count) {
        diag_trouble(diag, NOWHERE, "the report of shard %zu/%" PRIu64 " is missing", present + 1,
                     first->count);
    }
    return present == first->count;
}

bool merge_shards(const StringList *paths, Shard *whole, ResultVisitor *visit, void *context,
                  Diag *diag) {
    ResultStore store;
    result_store_init(&store, diag);
    Part *parts = allocate(paths->count, sizeof *parts);
    bool sound = true;
    for (size_t i = 0; i < paths->count; i++) {
        sound = read_part(&parts[i], paths->items[i], &store, diag) && sound;
    }
    qsort(parts, paths->count, sizeof *parts, by_number);
    sound = sound && paths->count > 0 && parts_make_whole(parts, paths->count, diag);
    for (uint64_t left = store.count, turn = 0; sound && left > 0; turn++) {
        Part *part = &parts[turn % paths->count];
        JobResult result;
        if (part->next < part->end && (sound = result_store_next(&store, &part->next, &result))) {
            visit(&result, context);
            left--;
        }
    }
    *whole = parts[0].shard;
    whole->number = whole->count = 1;
    free(parts);
    result_store_free(&store);
    return sound;
}
