#include "emu/job/batch/batch.h"

#include <fnmatch.h>
#include <inttypes.h>
#include <nettle/base16.h>
#include <nettle/sha2.h>
#include <sys/stat.h>
#include <unistd.h>

#include "emu/job/batch/finder.h"
#include "emu/job/batch/pool.h"
#include "emu/job/batch/report.h"
#include "emu/job/batch/temp_folder.h"
#include "emu/job/batch/unpack.h"
#include "formats/base/bytes.h"
#include "formats/base/path.h"
#include "formats/base/progress.h"
#include "formats/xml/xml.h"

typedef struct {
    const BatchRequest *request;
    BatchOutputs outputs;
    Diag *diag;
    Shard shard;
    ResultStore results;
    Pool *pool;
    TempFolder temp_folder;
    uint64_t found; // in all shards
    struct sha256_ctx names;
} Batch;

static void hash_text(struct sha256_ctx *hash, const char *text) {
    sha256_update(hash, strlen(text) + 1, (const uint8_t *)text);
}

static void spell_hash(struct sha256_ctx *hash, char text[CORPUS_ID_SIZE]) {
    uint8_t digest[CORPUS_ID_SIZE / 2];
    sha256_digest(hash, sizeof digest, digest);
    base16_encode_update(text, sizeof digest, digest);
    text[CORPUS_ID_SIZE - 1] = '\0';
}

static void take_result(const JobResult *result, void *context) {
    Batch *batch = context;
    Output *tap = batch->outputs.tap;
    result_store_add(&batch->results, result);
    if (tap) {
        tap_result(tap, batch->results.count, result);
    }
    if (!tap || !tap->interactive) {
        progress_update(batch->diag, batch->results.count, 0, "jobs");
    }
}

static bool is_wanted(const StringList *filters, const char *name) {
    bool wanted = filters->count == 0;
    for (size_t i = 0; !wanted && i < filters->count; i++) {
        char *pattern = format_string("*%s*", filters->items[i]);
        wanted = fnmatch(pattern, name, 0) == 0;
        free(pattern);
    }
    return wanted;
}

static bool take_job(const char *name, const char *descriptor, void *context) {
    Batch *batch = context;
    if (batch->outputs.tap && batch->outputs.tap->failed) {
        return false;
    }
    if (!is_wanted(&batch->request->filters, name)) {
        return true;
    }
    hash_text(&batch->names, name);
    return !shard_has(&batch->shard, batch->found++) || pool_start(batch->pool, name, descriptor);
}

static bool take_file(Batch *batch, const char *path) {
    Input *input = input_open(path, batch->diag);
    if (!input) {
        return true;
    }
    if (strcmp(path, "-") != 0 &&
        (has_suffix(path, ".xml") || xml_sniff(input_sample(input), "job"))) {
        input_close(input);
        return take_job(path, path, batch);
    }
    if (batch->request->update) {
        diag_trouble(batch->diag, at_file(input->name),
                     "--update changes jobs in folders, not in archives");
        input_close(input);
        return true;
    }
    char *folder = temp_folder_room(&batch->temp_folder, batch->diag);
    bool going_on = !folder || !unpack_archive(input, folder) ||
                    find_jobs(folder, input->name, take_job, batch, batch->diag);
    free(folder);
    input_close(input);
    return going_on;
}

static bool take_operand(Batch *batch, const char *path) {
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISDIR(status.st_mode)) {
        return take_file(batch, path);
    }
    size_t length = strlen(path);
    while (length > 1 && path[length - 1] == '/') {
        length--;
    }
    char *name = copy_text(path, length);
    bool going_on = find_jobs(path, name, take_job, batch, batch->diag);
    free(name);
    return going_on;
}

// The same selection, made from the same folder, finds the same journal.
static Journal *open_journal(const BatchRequest *request, Diag *diag) {
    if (request->journal) {
        return journal_open(request->journal, request->resume, STATUS_TROUBLE, diag);
    }
    struct sha256_ctx hash;
    sha256_init(&hash);
    char *here = realpath(".", NULL);
    char *heading = format_string("%" PRIu64 "/%" PRIu64 " %zu %s", request->shard.number,
                                  request->shard.count, request->paths.count, here ? here : "");
    hash_text(&hash, heading);
    for (size_t i = 0; i < request->paths.count; i++) {
        hash_text(&hash, request->paths.items[i]);
    }
    for (size_t i = 0; i < request->filters.count; i++) {
        hash_text(&hash, request->filters.items[i]);
    }
    char key[CORPUS_ID_SIZE];
    spell_hash(&hash, key);
    char *path = journal_default_path(key);
    Journal *journal = path ? journal_open(path, request->resume, STATUS_CLEAN, diag) : NULL;
    if (!path && request->resume) {
        diag_note(diag, NOWHERE, "no journal to resume from; --journal gives it a place");
    }
    free(path);
    free(heading);
    free(here);
    return journal;
}

static void run_jobs(Batch *batch, Journal *journal) {
    const BatchRequest *request = batch->request;
    PoolOptions options = {(unsigned)request->workers,
                           (unsigned)request->seconds,
                           {request->update, journal},
                           take_result,
                           batch};
    sha256_init(&batch->names);
    batch->pool = diag_in_trouble(batch->diag) ? NULL : pool_new(&options, batch->diag);
    for (size_t i = 0; batch->pool && i < request->paths.count; i++) {
        if (!take_operand(batch, request->paths.items[i])) {
            break;
        }
    }
    pool_finish(batch->pool);
    temp_folder_close(&batch->temp_folder);
    spell_hash(&batch->names, batch->shard.corpus);
    if (batch->found == 0 && !diag_in_trouble(batch->diag)) {
        diag_trouble(batch->diag, NOWHERE, "no job %s",
                     request->filters.count > 0
                         ? "matches the filter"
                         : "was found; `hwrun --save-job` makes one of a deck");
    }
}

// A batch in trouble has passed over jobs, so no report may look whole.
static void write_reports(Batch *batch) {
    BatchOutputs outputs = batch->outputs;
    if (diag_in_trouble(batch->diag)) {
        if (outputs.tap) {
            output_string(outputs.tap, "Bail out! Not every job was run.\n");
        }
        return;
    }
    if (outputs.tap) {
        tap_end(outputs.tap, &batch->results);
        output_flush(outputs.tap);
    }
    if (outputs.junit) {
        junit_write(outputs.junit, &batch->results, &batch->shard);
        output_flush(outputs.junit);
    }
    if (outputs.html) {
        html_write(outputs.html, &batch->results, &batch->shard);
        output_flush(outputs.html);
    }
    uint64_t failures = result_store_failures(&batch->results);
    if (failures > 0) {
        diag_finding(batch->diag, NOWHERE, "%" PRIu64 " of %" PRIu64 " job%s failed", failures,
                     batch->results.count, plural(batch->results.count));
    }
}

void run_batch(const BatchRequest *request, BatchOutputs outputs, Diag *diag) {
    Batch batch = {.request = request, .outputs = outputs, .diag = diag, .shard = request->shard};
    result_store_init(&batch.results, diag);
    if (outputs.tap) {
        tap_begin(outputs.tap);
    }
    Journal *journal = request->merge ? NULL : open_journal(request, diag);
    if (request->merge) {
        merge_shards(&request->paths, &batch.shard, take_result, &batch, diag);
    } else {
        run_jobs(&batch, journal);
    }
    write_reports(&batch);
    journal_close(journal,
                  !diag_in_trouble(diag) || (batch.results.count == 0 && !request->resume));
    result_store_free(&batch.results);
}
