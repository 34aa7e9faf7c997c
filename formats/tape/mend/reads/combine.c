// Where copies disagree, parity rules some rows out. The rest are chosen by a vote, or else by the
// orthowords: a burst at a time, or failing that a row at a time. Choosing uses up check bits, so
// it counts as proof only if no other choice passes, and if the odds are well on its side.
#include "formats/tape/mend/reads/combine.h"

#include "formats/tape/mend/reads/frames.h"
#include "formats/tape/mend/reads/odds.h"
#include "formats/tape/mend/weigh.h"

enum {
    // Eight check bits cannot single out one of more choices.
    MOST_ROW_CHOICES = 1 << DATA_CHANNELS,
    MOST_BURSTS = 8,
    MOST_BURST_CHOICES = 1 << 12,
};

static bool is_usable(Row row) {
    return row != ABSENT && !row_is_suspect(row);
}

// Laying the copies side by side.

static void offer(Line *line, size_t column, Row row) {
    row &= (Row)~ROW_MARKED;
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
    table->stored[table->copies++] = record->form == ROWS_9_BIT ? ROW_DATA | ROW_PARITY : ROW_DATA;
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

// Trying each way in turn.

static Mend combination(const char *doubt) {
    return mend_repair(MEND_BY_COMBINING, doubt);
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
    if (chosen_pass(table, options.layout, buffer)) {
        return combination(doubt_of_choice(table));
    }
    RecordBuffer chosen = {0};
    write_chosen(table, &chosen);
    options.guess = true;
    Mend mend = mend_record(&chosen.record, &options, buffer);
    record_buffer_free(&chosen);
    if (mend.outcome == MEND_REFUSED) {
        return mend;
    }
    for (size_t i = 0; i < table->rows && i < buffer->record.rows; i++) {
        table->lines[i].chosen = record_row(&buffer->record, i);
    }
    return combination(mend.reason ? mend.reason : doubt_of_choice(table));
}

static Mend combine(Table *table, const MendOptions *options, RecordBuffer *buffer) {
    if (table->copies < 2) {
        return mend_refusal(NULL);
    }
    if (table->copies > 2 && choose_by_vote(table) && chosen_pass(table, options->layout, buffer)) {
        return combination(doubt_of_vote(table));
    }
    if (choose_by_bursts(table) && chosen_pass(table, options->layout, buffer)) {
        return combination(doubt_of_choice(table));
    }
    return combine_rows(table, *options, buffer);
}

// A flaw in the tape itself spoils every read alike. So the chosen rows are weighed as the repair
// of one copy, which has only the errors that all share.
static const char *doubt_of_shared_damage(const Table *table, const TapeRecord *chosen,
                                          const MendOptions *options) {
    Evidence *evidence = evidence_new(chosen, chosen->rows, options->profile);
    evidence->end_word = record_has_end_word(chosen, options->layout);
    evidence->has_parity = false;
    for (size_t i = 0; i < table->copies; i++) {
        evidence->has_parity |= (table->stored[i] & ROW_PARITY) != 0;
    }
    for (size_t row = 0; row < table->rows; row++) {
        unsigned shared = ALL_CHANNELS | ROW_DOUBT;
        for (size_t i = 0; i < table->copies; i++) {
            Row offered = table->lines[row].offered[i];
            shared &= offered & (ABSENT | ROW_DOUBT) ? shared : offered ^ evidence->assumed[row];
        }
        evidence->seen[row] ^= (Row)shared;
    }
    evidence_study(evidence);
    // The reads show that the tape is damaged here, so a fault that they hide needs no prompting.
    Weights weights = weigh(evidence, 1);
    evidence_free(evidence);
    return weights_doubt(&weights);
}

Mend combine_copies(const CopyGroup *group, const MendOptions *options, RecordBuffer *buffer) {
    if (group->count < 2) {
        return mend_refusal(NULL);
    }
    if (!group->copies[0]->honeywell) {
        return combine_frames(group, buffer);
    }
    Table table = make_table(group, options->layout);
    Mend mend = combine(&table, options, buffer);
    if (mend.outcome == MEND_PROVED) {
        mend = combination(doubt_of_shared_damage(&table, &buffer->record, options));
    }
    free(table.lines);
    return mend;
}
