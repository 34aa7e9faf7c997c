#include "formats/base/progress.h"

#include <inttypes.h>
#include <time.h>
#include <unistd.h>

static const double FIRST_DELAY = 1.0;
static const double INTERVAL = 0.25;

static double seconds_now(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void progress_start(Diag *diag) {
    diag->progress_wanted = diag->sink && isatty(fileno(diag->sink));
    diag->progress_due = seconds_now() + FIRST_DELAY;
}

void progress_update(Diag *diag, uint64_t done, uint64_t total, const char *unit) {
    if (!diag->progress_wanted || seconds_now() < diag->progress_due) {
        return;
    }
    diag->progress_due = seconds_now() + INTERVAL;
    diag->progress_showing = true;
    fprintf(diag->sink, "\r%s: %" PRIu64, diag->tool ? diag->tool : "", done);
    if (total >= done && total > 0) {
        fprintf(diag->sink, " of %" PRIu64, total);
    }
    fprintf(diag->sink, " %s\033[K", unit);
    fflush(diag->sink);
}

void progress_clear(Diag *diag) {
    if (diag->progress_showing) {
        fputs("\r\033[K", diag->sink);
        fflush(diag->sink);
        diag->progress_showing = false;
    }
}
