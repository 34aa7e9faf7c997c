#include "formats/tape/signal/sampler.h"

#include <math.h>

enum {
    BLOCK = 2048,      // changes read at a time, from which the period is taken
    HISTORY = 256,     // changes of the data lines that are remembered
    MOST_STRANGE = 8,  // blocks at another speed, before it is believed
    IDLE_CHANGES = 64, // of the data lines between records, past which one has been missed
};

typedef struct {
    Capture *capture;
    SamplerOptions options;
    RecordTaker *take;
    void *context;
    unsigned data_mask, strobe_bit;
    bool stopped;

    double period;      // 0 until it is known
    double margin, gap; // as times
    unsigned strange_blocks;

    Change lines;
    double start;
    Change history[HISTORY]; // a ring
    uint64_t changes, strobes;
    uint64_t idle_changes;
    double last_change, last_strobe;
    double due; // when the last strobe should have come
    SampledRecord record;
} Sampler;

static inline bool is_strobe(const Sampler *sampler, Change before, Change after) {
    unsigned edge =
        (before.levels ^ after.levels) & ~(before.unknown | after.unknown) & sampler->strobe_bit;
    StrobeEdge wanted = sampler->options.edge;
    return edge & (wanted == EDGE_BOTH     ? edge
                   : wanted == EDGE_RISING ? after.levels
                                           : before.levels);
}

static int compare_times(const void *one, const void *other) {
    double a = *(const double *)one, b = *(const double *)other;
    return (a > b) - (a < b);
}

// The mean of the intervals that are near `period`, if they are most of them; or 0.
static double steady_period(const double *intervals, size_t count, double period) {
    double sum = 0;
    size_t near = 0;
    for (size_t i = 0; i < count; i++) {
        if (fabs(intervals[i] - period) <= 0.3 * period) {
            sum += intervals[i];
            near++;
        }
    }
    return 2 * near > count ? sum / (double)near : 0;
}

// The times between strobes; if `busy`, only those in which the data changed.
static size_t find_intervals(const Sampler *sampler, const Change *changes, size_t count, bool busy,
                             double *intervals) {
    double last = NAN;
    size_t found = 0;
    unsigned changed = 0;
    for (size_t i = 1; i < count; i++) {
        changed |= changes[i].levels ^ changes[i - 1].levels;
        if (is_strobe(sampler, changes[i - 1], changes[i])) {
            intervals[found] = changes[i].time - last;
            found += intervals[found] > 0 && (!busy || changed & sampler->data_mask);
            last = changes[i].time;
            changed = 0;
        }
    }
    return found;
}

// With nothing to go by, the median. The data do not change while a strobe bounces.
static double guess_period(const Sampler *sampler, const Change *changes, size_t count,
                           double *intervals) {
    size_t found = find_intervals(sampler, changes, count, true, intervals);
    found = found >= 4 ? found : find_intervals(sampler, changes, count, false, intervals);
    qsort(intervals, found, sizeof *intervals, compare_times);
    double median = intervals[(found - 1) / 2], period = steady_period(intervals, found, median);
    return period > 0 ? period : median;
}

// A stretch in which every strobe is doubled, or every other missing, must not pass for a new
// speed.
static void learn_period(Sampler *sampler, const Change *changes, size_t count) {
    double intervals[BLOCK];
    size_t sample = sampler->period > 0 && count > BLOCK / 4 ? BLOCK / 4 : count;
    size_t found = find_intervals(sampler, changes, sample, false, intervals);
    double period = steady_period(intervals, found, sampler->period);
    sampler->strange_blocks = period > 0 || found == 0 ? 0 : sampler->strange_blocks + 1;
    if (found > 0 && (sampler->period == 0 || sampler->strange_blocks > MOST_STRANGE)) {
        period = guess_period(sampler, changes, count, intervals);
    }
    if (period > 0 && (found >= 16 || sampler->period == 0)) {
        sampler->period = period;
        sampler->margin = period * (double)sampler->options.margin / 100;
        sampler->gap = period * (double)sampler->options.gap;
    }
}

static inline Row row_of(const Sampler *sampler, Change lines) {
    unsigned levels = sampler->options.inverted ? ~(unsigned)lines.levels : lines.levels;
    return (Row)(levels & sampler->data_mask);
}

// What the lines showed at a time not long past.
static Row row_at(const Sampler *sampler, double time) {
    uint64_t i = sampler->changes - 1;
    while (i > 0 && sampler->changes - i < HISTORY && sampler->history[i % HISTORY].time > time) {
        i--;
    }
    return row_of(sampler, sampler->history[i % HISTORY]);
}

static void doubt_last_row(Sampler *sampler, DoubtCause cause) {
    Row *row = &sampler->record.rows.items[sampler->record.rows.count - 1];
    sampler->record.causes[cause] += !(*row & ROW_DOUBT);
    *row |= ROW_DOUBT;
}

static inline void add_row(Sampler *sampler, Row row) {
    SampledRecord *record = &sampler->record;
    if (record->rows.count == record->rows.capacity) {
        record->rows.items =
            reserve(record->rows.items, &record->rows.capacity, record->rows.count + 1, sizeof row);
    }
    record->rows.items[record->rows.count++] = row;
}

// Time cannot show that a record's first or last strobe is missing, but the lines can: a period
// further out they hold yet another row, which is not the level at which they rest.
static void add_row_beyond(Sampler *sampler, double strobe, double step) {
    Row row = row_at(sampler, strobe + step);
    bool fresh = step > 0 || row != row_at(sampler, strobe + 3 * step);
    if (fresh && row != row_at(sampler, strobe) && row != 0 && row != sampler->data_mask) {
        add_row(sampler, row);
        doubt_last_row(sampler, STROBE_MISSING);
    }
}

static void end_record(Sampler *sampler) {
    SampledRecord *record = &sampler->record;
    if (!record->at_end) {
        add_row_beyond(sampler, sampler->last_strobe, sampler->period);
    }
    sampler->stopped = !sampler->take(sampler->context, record);
    *record = (SampledRecord){.rows = {record->rows.items, 0, record->rows.capacity}};
}

// Data without strobes is a record that would otherwise vanish.
static void check_idle_lines(Sampler *sampler) {
    if (sampler->idle_changes > IDLE_CHANGES) {
        Input *input = sampler->capture->input;
        diag_finding(input->diag, at_file(input->name),
                     "before time %.10g the data lines change %.0f times with no strobe: rows may "
                     "be missing",
                     sampler->lines.time, (double)sampler->idle_changes);
        input->diag->losses++;
    }
    sampler->idle_changes = 0;
}

// Of two strobes for one row, the one that keeps the better time stands.
static void take_doubled_strobe(Sampler *sampler, double time) {
    doubt_last_row(sampler, STROBE_DOUBLED);
    if (fabs(time - sampler->due) < fabs(sampler->last_strobe - sampler->due)) {
        sampler->record.rows.items[sampler->record.rows.count - 1] =
            row_of(sampler, sampler->lines) | ROW_DOUBT;
        sampler->last_strobe = time;
    }
}

static void add_missing_rows(Sampler *sampler, double time, size_t steps) {
    for (size_t i = 1; i < steps; i++) {
        add_row(sampler, row_at(sampler, sampler->last_strobe + (time - sampler->last_strobe) *
                                                                    (double)i / (double)steps));
        doubt_last_row(sampler, STROBE_MISSING);
    }
    sampler->record.last_silence = steps - 1;
}

static void take_strobe(Sampler *sampler, double time) {
    SampledRecord *record = &sampler->record;
    bool astray = false;
    sampler->strobes++;
    if (record->rows.count == 0) {
        check_idle_lines(sampler);
        record->time = sampler->due = time;
        record->at_start = time - sampler->start < 1.5 * sampler->period;
        add_row_beyond(sampler, time, -sampler->period);
    } else {
        double periods = sampler->period > 0 ? (time - sampler->last_strobe) / sampler->period : 1;
        if (periods < 0.55) {
            take_doubled_strobe(sampler, time);
            return;
        }
        size_t steps = (size_t)(periods + 0.5);
        add_missing_rows(sampler, time, steps);
        sampler->due = sampler->last_strobe + (double)steps * sampler->period;
        astray = fabs(periods - (double)steps) > 0.35;
    }
    add_row(sampler, row_of(sampler, sampler->lines));
    if (time - sampler->last_change <= sampler->margin || sampler->lines.unknown || astray) {
        doubt_last_row(sampler, astray ? STROBE_ASTRAY : ROW_UNSTEADY);
    }
    sampler->last_strobe = time;
    sampler->idle_changes = 0;
}

static inline void take_change(Sampler *sampler, Change change) {
    Change before = sampler->lines;
    double since = change.time - sampler->last_strobe;
    bool reading = sampler->record.rows.count > 0;
    if (reading && since > sampler->gap && sampler->period > 0) {
        end_record(sampler);
        reading = false;
    }
    sampler->lines = change;
    if (((change.levels ^ before.levels) | (change.unknown ^ before.unknown)) &
        sampler->data_mask) {
        sampler->history[sampler->changes++ % HISTORY] = change;
        sampler->last_change = change.time;
        sampler->idle_changes++;
        if (reading && since <= sampler->margin) {
            doubt_last_row(sampler, ROW_UNSTEADY);
        }
    }
    if (is_strobe(sampler, before, change)) {
        take_strobe(sampler, change.time);
    }
}

static void take_block(Sampler *sampler, const Change *changes, size_t count) {
    learn_period(sampler, changes, count);
    for (size_t i = 0; i < count && !sampler->stopped; i++) {
        take_change(sampler, changes[i]);
    }
    if (sampler->record.rows.count > SIGNAL_MAX_ROWS) {
        Input *input = sampler->capture->input;
        diag_trouble(input->diag, at_file(input->name),
                     "the record at time %.10g has more than %d rows; a smaller --gap may part it",
                     sampler->record.time, SIGNAL_MAX_ROWS);
        sampler->stopped = true;
    }
}

static void finish(Sampler *sampler) {
    Capture *capture = sampler->capture;
    if (sampler->strobes == 0) {
        diag_trouble(capture->input->diag, at_file(capture->input->name),
                     "the line '%s' never strobes, so there is no row",
                     capture->names->items[capture->names->count - 1]);
        return;
    }
    if (sampler->strobes > 1 && sampler->period == 0) {
        diag_trouble(capture->input->diag, at_file(capture->input->name),
                     "no time passes from one strobe to the next, so records cannot be parted");
        return;
    }
    if (sampler->record.rows.count > 0) {
        sampler->record.at_end = capture->now.time - sampler->last_strobe < sampler->period;
        end_record(sampler);
    }
    check_idle_lines(sampler);
}

void sample_capture(Capture *capture, const SamplerOptions *options, RecordTaker *take,
                    void *context) {
    unsigned strobe_bit = 1U << (capture->names->count - 1);
    Sampler sampler = {
        capture,     *options, take, context, strobe_bit - 1, strobe_bit, .lines = capture->now,
        .changes = 1};
    Change changes[BLOCK];
    for (size_t count = 0, blocks = 0;
         !sampler.stopped && (count = capture_read(capture, changes, BLOCK)) > 0; blocks++) {
        sampler.start = blocks == 0 ? changes[0].time : sampler.start;
        take_block(&sampler, changes, count);
    }
    if (!sampler.stopped && !diag_in_trouble(capture->input->diag)) {
        finish(&sampler);
    }
    free(sampler.record.rows.items);
}
