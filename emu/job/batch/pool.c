#include "emu/job/batch/pool.h"

#include <errno.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include "formats/base/bytes.h"
#include "formats/stream/file_guard.h"

// How far the others may run ahead of a slow job. It bounds the results held in memory.
enum { WINDOW = 1024 };

enum { EXIT_READS_A_REPORT = 4 };

typedef struct {
    pid_t process; // 0 when idle
    int mailbox;   // a scratch file, which unlike a pipe never makes the worker wait
    uint64_t job;
    char *name;
} Worker;

typedef struct {
    uint8_t *bytes; // NULL until the job has ended
    size_t size;
} Finished;

struct Pool {
    PoolOptions options;
    Diag *diag;
    Worker *workers;
    unsigned busy;
    uint64_t started, delivered;
    Finished window[WINDOW];
    uint8_t buffer[RESULT_MAX_BYTES];
};

Pool *pool_new(const PoolOptions *options, Diag *diag) {
    Pool *pool = allocate(1, sizeof *pool);
    pool->options = *options;
    pool->diag = diag;
    pool->workers = allocate(options->workers, sizeof *pool->workers);
    signal(SIGCHLD, SIG_DFL); // if it was inherited as ignored, no status could be had
    for (unsigned i = 0; i < options->workers; i++) {
        if ((pool->workers[i].mailbox = open_scratch_file(diag)) < 0) {
            pool->options.workers = i;
            pool_finish(pool);
            return NULL;
        }
    }
    return pool;
}

static _Noreturn void work(Pool *pool, const Worker *worker, const char *descriptor) {
    file_guard_disown();
    file_guard_forget_since(0);
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGTERM);
#endif
    alarm(pool->options.seconds);
    size_t size = try_job(worker->name, descriptor, &pool->options.trial, pool->buffer);
    bool posted = pwrite(worker->mailbox, pool->buffer, size, 0) == (ssize_t)size;
    _exit(file_guard_refused_a_read() ? EXIT_READS_A_REPORT
          : posted                    ? STATUS_CLEAN
                                      : STATUS_TROUBLE);
}

static size_t encode_breakdown(Pool *pool, const Worker *worker, int status) {
    unsigned seconds = pool->options.seconds;
    char *cause =
        !WIFSIGNALED(status) ? format_string("it broke off with status %d", WEXITSTATUS(status))
        : WTERMSIG(status) == SIGALRM
            ? format_string("still running after %u second%s (--timeout)", seconds, plural(seconds))
            : format_string("it crashed: %s", strsignal(WTERMSIG(status)));
    JobResult result = {worker->name, cause, "", "", OUTCOME_BROKEN, 0, {{0}}};
    size_t size = result_encode(&result, pool->buffer);
    free(cause);
    return size;
}

static void collect(Pool *pool, Worker *worker, int status) {
    if (WIFEXITED(status) && WEXITSTATUS(status) == EXIT_READS_A_REPORT) {
        diag_trouble(pool->diag, at_file(worker->name),
                     "a file of this job is both an input and an output; inputs are never changed");
    }
    JobResult result;
    ssize_t held = status == 0 ? pread(worker->mailbox, pool->buffer, RESULT_MAX_BYTES, 0) : 0;
    size_t size = held > 0 ? result_decode(pool->buffer, (size_t)held, &result) : 0;
    size = size > 0 ? size : encode_breakdown(pool, worker, status);

    Finished *finished = &pool->window[worker->job % WINDOW];
    *finished = (Finished){memcpy(allocate(size, 1), pool->buffer, size), size};
    result_decode(finished->bytes, size, &result);
    journal_add(pool->options.trial.journal, &result);
    free(worker->name);
    worker->process = 0;
    pool->busy--;
}

static void deliver_in_order(Pool *pool) {
    for (Finished *next = NULL; (next = &pool->window[pool->delivered % WINDOW])->bytes;) {
        JobResult result;
        result_decode(next->bytes, next->size, &result);
        pool->options.deliver(&result, pool->options.context);
        free(next->bytes);
        next->bytes = NULL;
        pool->delivered++;
    }
}

static void await_one(Pool *pool) {
    int status = 0;
    pid_t process = wait(&status);
    for (unsigned i = 0; process > 0 && i < pool->options.workers; i++) {
        if (pool->workers[i].process == process) {
            collect(pool, &pool->workers[i], status);
        }
    }
    deliver_in_order(pool);
}

bool pool_start(Pool *pool, const char *name, const char *descriptor) {
    while (pool->busy == pool->options.workers || pool->started - pool->delivered == WINDOW) {
        await_one(pool);
    }
    Worker *worker = pool->workers;
    while (worker->process != 0) {
        worker++;
    }
    worker->job = pool->started;
    worker->name = copy_string(name);
    pid_t process = 0;
    while ((process = fork()) < 0 && pool->busy > 0) {
        await_one(pool);
    }
    if (process == 0) {
        work(pool, worker, descriptor);
    }
    if (process < 0) {
        diag_trouble(pool->diag, at_file(name), "cannot start a process: %s", strerror(errno));
        free(worker->name);
        return false;
    }
    worker->process = process;
    pool->started++;
    pool->busy++;
    return true;
}

void pool_finish(Pool *pool) {
    if (!pool) {
        return;
    }
    while (pool->busy > 0) {
        await_one(pool);
    }
    for (unsigned i = 0; i < pool->options.workers; i++) {
        close(pool->workers[i].mailbox);
    }
    free(pool->workers);
    free(pool);
}
