// Where copies disagree, parity rules some rows out. The rest are chosen by a vote, or else by the
// orthowords: a burst at a time, or failing that a row at a time. Choosing uses up check bits, so
// it counts as proof only if no other choice passes, and if it is unlikely to be hiding a bit that
// is wrong in every copy.
#include "formats/tape/reads/combine.h"

enum {
    ABSENT = 0x8000, // in place of a Row that a short copy lacks
    CHECK_BITS = ROW_POSITIONS * DATA_CHANNELS,
    // Eight check bits cannot single out one of more choices.
    MOST_ROW_CHOICES = 1 << DATA_CHANNELS,
    MOST_BURSTS = 8,
    MOST_BURST_CHOICES = 1 << 12,
    // Differences so near together belong to one burst.
    BURST_REACH = 3,
    ODDS_NEEDED = 500,
};

typedef struct {
    Row offered[MAX_READS];    // by each copy
    Row candidates[MAX_READS]; // the different ones that are not suspect
    size_t candidate_count;
    Row chosen;
} Line;

typedef struct {
    size_t copies, rows;
    Line *lines;     // one for each row of the record
    Syndrome wanted; // that the rows leave when they are right
} Table;

static bool is_usable(Row row) {
    return row != ABSENT && !row_is_suspect(row);
}

// Laying the copies side by side.

static void offer(Line *line, size_t column, Row row) {
    line->offered[column] = row;
    bool is_new = is_usable(row);
    for (size_t i = 0; i < line->candidate_count; i++) {
        is_new = is_new && line->candidates[i] != row;
    }
    if (is_new) {
        line->candidates[line->candidate_count++] = row;
    }
}

static void add_column(Table *table, const Copy *copy, const Copy *model) {
    const TapeRecord *record = &copy->record;
    size_t split = copy_split(copy, model, 1).at;
    for (size_t i = 0; i < table->rows; i++) {
        size_t from_end = table->rows - i;
        offer(&table->lines[i], table->copies,
              i < split                          ? record_row(record, i)
              : split + from_end <= record->rows ? record_row(record, record->rows - from_end)
                                                 : ABSENT);
    }
    table->copies++;
}

// A flagged copy in which no check finds a fault may be an earlier guess, and so is no witness.
static bool is_witness(const Copy *copy, RowLayout layout) {
    TapeRecord unflagged = copy->record;
    unflagged.flagged = false;
    return copy->honeywell && unflagged.rows <= COMBINE_MAX_ROWS &&
           record_fault(&unflagged, layout) != NULL;
}

// The record is taken to be as long as its longest copy of whole words.
static Table make_table(const CopyGroup *group, RowLayout layout) {
    Table table = {0};
    const Copy *model = NULL;
    for (size_t i = 0; i < group->count; i++) {
        size_t rows = group->copies[i]->record.rows;
        if (rows_make_a_record(rows) && rows > table.rows && is_witness(group->copies[i], layout)) {
            model = group->copies[i];
            table.rows = rows;
        }
    }
    table.lines = allocate(table.rows + 1, sizeof *table.lines);
    bool end_word = false;
    for (size_t i = 0; model && i < group->count; i++) {
        const Copy *copy = group->copies[i];
        if (is_witness(copy, layout)) {
            add_column(&table, copy, model);
            end_word |= end_word_rows_seen(&copy->record, layout) >= END_WORD_RECOGNISED;
        }
    }
    if (end_word) {
        syndrome_remove_end_word(&table.wanted, table.rows, layout);
    }
    return table;
}

static void write_chosen(const Table *table, RecordBuffer *buffer) {
    uint8_t *bytes = record_buffer_prepare(buffer, ROWS_9_BIT, table->rows);
    for (size_t i = 0; i < table->rows; i++) {
        store_le16(bytes + 2 * i, table->lines[i].chosen);
    }
}

// Choosing by vote.

// False if some bit is tied.
static bool choose_by_vote(Table *table) {
    for (Line *line = table->lines; line < table->lines + table->rows; line++) {
        unsigned voted = 0;
        for (unsigned channel = 0; channel < CHANNELS; channel++) {
            int lead = 0;
            for (size_t i = 0; i < table->copies; i++) {
                Row row = line->offered[i];
                if (line->candidate_count > 0 ? is_usable(row) : row != ABSENT) {
                    lead += row >> channel & 1 ? 1 : -1;
                }
            }
            if (lead == 0) {
                return false;
            }
            voted |= (unsigned)(lead > 0) << channel;
        }
        line->chosen = (Row)voted;
    }
    return true;
}

// Choosing a burst at a time.

typedef struct {
    size_t start, end;
    size_t count;             // of the different copies that have no suspect row in it
    size_t copies[MAX_READS]; // those
    Syndrome sums[MAX_READS]; // of their rows in it
} Burst;

static bool is_agreed(const Table *table, size_t row) {
    const Line *line = &table->lines[row];
    bool agreed = line->candidate_count == 1;
    for (size_t i = 1; i < table->copies; i++) {
        agreed = agreed && line->offered[i] == line->offered[0];
    }
    return agreed;
}

static void consider_copy(const Table *table, Burst *burst, size_t copy) {
    unsigned same_as = (1U << burst->count) - 1;
    Syndrome sum = {{0}};
    for (size_t i = burst->start; i < burst->end; i++) {
        const Row *offered = table->lines[i].offered;
        if (!is_usable(offered[copy])) {
            return;
        }
        sum.at[i % ROW_POSITIONS] ^= (uint8_t)offered[copy];
        for (size_t j = 0; j < burst->count; j++) {
            same_as &= ~((unsigned)(offered[burst->copies[j]] != offered[copy]) << j);
        }
    }
    if (same_as == 0) {
        burst->copies[burst->count] = copy;
        burst->sums[burst->count++] = sum;
    }
}

// Chooses the rows outside the bursts, and adds them to `sum`. False if there are too many bursts.
static bool find_bursts(Table *table, Burst bursts[MOST_BURSTS], size_t *count, Syndrome *sum) {
    for (size_t i = 0; i < table->rows;) {
        if (is_agreed(table, i)) {
            table->lines[i].chosen = table->lines[i].candidates[0];
            sum->at[i % ROW_POSITIONS] ^= (uint8_t)table->lines[i].chosen;
            i++;
            continue;
        }
        if (*count == MOST_BURSTS) {
            return false;
        }
        Burst *burst = &bursts[(*count)++];
        *burst = (Burst){.start = i, .end = i + 1};
        for (; i < table->rows && i < burst->end + BURST_REACH; i++) {
            burst->end = is_agreed(table, i) ? burst->end : i + 1;
        }
        for (size_t copy = 0; copy < table->copies; copy++) {
            consider_copy(table, burst, copy);
        }
        i = burst->end;
    }
    return true;
}

static bool bursts_pass(const Burst *bursts, size_t count, size_t choice, Syndrome sum) {
    for (size_t i = 0; i < count; choice /= bursts[i++].count) {
        for (size_t position = 0; position < ROW_POSITIONS; position++) {
            sum.at[position] ^= bursts[i].sums[choice % bursts[i].count].at[position];
        }
    }
    return syndrome_is_clear(&sum);
}

static bool choose_by_bursts(Table *table) {
    Burst bursts[MOST_BURSTS];
    size_t count = 0;
    Syndrome sum;
    for (size_t i = 0; i < ROW_POSITIONS; i++) {
        sum.at[i] = (uint8_t)~table->wanted.at[i];
    }
    size_t choices = find_bursts(table, bursts, &count, &sum);
    for (size_t i = 0; i < count; i++) {
        choices *= bursts[i].count;
    }
    size_t passing = 0;
    size_t found = 0;
    for (size_t choice = 0; choice < choices && choices <= MOST_BURST_CHOICES; choice++) {
        if (bursts_pass(bursts, count, choice, sum)) {
            passing++;
            found = choice;
        }
    }
    for (size_t i = 0; i < count && passing == 1; found /= bursts[i++].count) {
        size_t copy = bursts[i].copies[found % bursts[i].count];
        for (size_t row = bursts[i].start; row < bursts[i].end; row++) {
            table->lines[row].chosen = table->lines[row].offered[copy];
        }
    }
    return passing == 1;
}

// Choosing a row at a time.

// With nothing usable, a row that is not doubted is the one that mend_record is strictest with.
static Row least_bad(const Table *table, const Line *line) {
    Row best = ABSENT;
    for (size_t i = 0; i < table->copies; i++) {
        best = line->offered[i] < ROW_DOUBT || best == ABSENT ? line->offered[i] : best;
    }
    return best;
}

// Numbers the ways of choosing the rows of a position, takes one, and returns whether it passes.
static bool make_choice(Table *table, size_t position, size_t choice) {
    uint8_t sum = (uint8_t)~table->wanted.at[position];
    for (size_t i = position; i < table->rows; i += ROW_POSITIONS) {
        Line *line = &table->lines[i];
        size_t count = line->candidate_count;
        line->chosen = count ? line->candidates[choice % count] : least_bad(table, line);
        choice /= count ? count : 1;
        sum ^= (uint8_t)line->chosen;
    }
    return sum == 0;
}

// Returns NULL, or why no one choice can be made. A row that no copy has is left for mend_record.
static const char *choose_in_position(Table *table, size_t position) {
    size_t choices = 1;
    bool lost_row = false;
    for (size_t i = position; i < table->rows && choices <= MOST_ROW_CHOICES; i += ROW_POSITIONS) {
        size_t count = table->lines[i].candidate_count;
        lost_row |= count == 0;
        choices *= count ? count : 1;
    }
    if (choices > MOST_ROW_CHOICES || (lost_row && choices > 1)) {
        return "the reads disagree in more than the orthowords can settle";
    }
    size_t passing = 0;
    size_t found = 0;
    for (size_t choice = 0; choice < choices; choice++) {
        if (make_choice(table, position, choice)) {
            passing++;
            found = choice;
        }
    }
    make_choice(table, position, found);
    if (lost_row || passing == 1) {
        return NULL;
    }
    return passing == 0 ? "some row is wrong in every read"
                        : "the rows of the reads can be combined in several ways";
}

// Weighing a choice.

// The copies that the choice takes to be wrong in a row, a bit for each.
static unsigned blamed(const Table *table, size_t row) {
    unsigned copies = 0;
    for (size_t i = 0; row < table->rows && i < table->copies; i++) {
        copies |= (unsigned)(table->lines[row].offered[i] != table->lines[row].chosen) << i;
    }
    return copies;
}

// Those that parity left open.
static unsigned disputed_channels(const Table *table, size_t row) {
    const Line *line = &table->lines[row];
    unsigned channels = 0;
    for (size_t i = 0; i < line->candidate_count; i++) {
        channels |= line->candidates[i] ^ line->candidates[0];
    }
    return channels & ROW_DATA;
}

// How many bits are likely to be wrong in two copies at once, where no difference shows it. The
// numbers of bad rows tell if they are strewn evenly, and how near they come if they are in bursts.
static double shared_errors_expected(const Table *table) {
    double bad_rows[MAX_READS] = {0};
    double near_misses = 0;
    for (size_t row = 0; row < table->rows; row++) {
        unsigned here = blamed(table, row);
        for (size_t i = 0; i < table->copies; i++) {
            bad_rows[i] += here >> i & 1;
        }
        for (size_t near = row + 1; here && near <= row + BURST_REACH && near < table->rows;
             near++) {
            unsigned there = blamed(table, near);
            near_misses += there && there != here &&
                           (disputed_channels(table, row) || disputed_channels(table, near));
        }
    }
    double if_even = 0;
    for (size_t i = 0; i < table->copies; i++) {
        for (size_t j = 0; j < i; j++) {
            if_even += bad_rows[i] * bad_rows[j] / (double)table->rows;
        }
    }
    double if_bursts = near_misses / (2 * BURST_REACH);
    return (if_even < if_bursts ? if_even : if_bursts) / DATA_CHANNELS;
}

// A vote is wrong unseen only if two shared errors cancel.
static bool vote_is_safe(const Table *table) {
    double shared = shared_errors_expected(table);
    return shared * shared * ODDS_NEEDED * DATA_CHANNELS < CHECK_BITS;
}

static bool stands_alone(const Table *table, size_t row) {
    for (size_t distance = 1; distance <= BURST_REACH; distance++) {
        if (blamed(table, row + distance) || (row >= distance && blamed(table, row - distance))) {
            return false;
        }
    }
    return true;
}

// Outside a burst, a row that differs in several bits may have some wrong in each copy. If another
// row differs in just some of those channels, the two could be taken crosswise and still pass.
static bool may_be_crossed(const Table *table, size_t row) {
    unsigned channels = disputed_channels(table, row);
    if (channels == 0 || (__builtin_popcount(channels) > 1 && !stands_alone(table, row))) {
        return false;
    }
    for (size_t i = row % ROW_POSITIONS; i < table->rows; i += ROW_POSITIONS) {
        unsigned others = disputed_channels(table, i);
        if (i != row && others != 0 && (others & ~channels) == 0) {
            return true;
        }
    }
    return false;
}

// A shared error passes unseen if it falls under a check bit that the choice has used up.
static bool choice_is_safe(const Table *table) {
    int used = 0;
    for (size_t position = 0; position < ROW_POSITIONS; position++) {
        unsigned channels = 0;
        for (size_t i = position; i < table->rows; i += ROW_POSITIONS) {
            if (may_be_crossed(table, i)) {
                return false;
            }
            channels |= disputed_channels(table, i);
        }
        used += __builtin_popcount(channels);
    }
    return shared_errors_expected(table) * used * ODDS_NEEDED < CHECK_BITS;
}

// Trying each way in turn.

static Mend combination(const char *doubt) {
    return mend_repair(MEND_BY_COMBINING, doubt);
}

static const char *doubt_unless(bool safe) {
    return safe ? NULL : "the reads may well be wrong in the same place";
}

static bool chosen_pass(const Table *table, RowLayout layout, RecordBuffer *buffer) {
    write_chosen(table, buffer);
    return !record_fault(&buffer->record, layout);
}

static Mend combine_rows(Table *table, MendOptions options, RecordBuffer *buffer) {
    for (size_t i = 0; i < ROW_POSITIONS; i++) {
        const char *reason = choose_in_position(table, i);
        if (reason) {
            return mend_refusal(reason);
        }
    }
    const char *doubt = doubt_unless(choice_is_safe(table));
    if (chosen_pass(table, options.layout, buffer)) {
        return combination(doubt);
    }
    RecordBuffer chosen = {0};
    write_chosen(table, &chosen);
    options.guess = true;
    Mend mend = mend_record(&chosen.record, &options, buffer);
    record_buffer_free(&chosen);
    return mend.outcome == MEND_REFUSED ? mend : combination(mend.reason ? mend.reason : doubt);
}

static Mend combine(Table *table, const MendOptions *options, RecordBuffer *buffer) {
    if (table->copies < 2) {
        return mend_refusal(NULL);
    }
    if (table->copies > 2 && choose_by_vote(table) && chosen_pass(table, options->layout, buffer)) {
        return combination(doubt_unless(vote_is_safe(table)));
    }
    if (choose_by_bursts(table) && chosen_pass(table, options->layout, buffer)) {
        return combination(doubt_unless(choice_is_safe(table)));
    }
    return combine_rows(table, *options, buffer);
}

Mend combine_copies(const CopyGroup *group, const MendOptions *options, RecordBuffer *buffer) {
    if (group->count < 2) {
        return mend_refusal(NULL);
    }
    Table table = make_table(group, options->layout);
    Mend mend = combine(&table, options, buffer);
    free(table.lines);
    return mend;
}
