// Where copies disagree, parity rules some rows out and the orthowords must choose among the rest.
// That choice uses up check bits, so it counts as proof only if no other choice passes, and if it
// could not be hiding a row that is wrong in every copy.
#include "formats/tape/reads/combine.h"

enum {
    ABSENT = 0x8000, // in place of a Row that a short copy lacks
    // Eight check bits cannot single out one of more choices.
    MOST_CHOICES = 1 << DATA_CHANNELS,
    // Differences so near together belong to one burst.
    BURST_REACH = 2,
};

typedef struct {
    Row offered[MAX_READS]; // by each copy
    Row chosen;
} Line;

typedef struct {
    const Copy *copies[MAX_READS];
    size_t count;
    size_t rows;
    Line *table;     // a line for each row of the record
    Syndrome wanted; // that the rows leave when they are right
} Comparison;

static Mend refusal(const char *reason) {
    return (Mend){.outcome = MEND_REFUSED, .reason = reason};
}

static bool is_usable(Row row) {
    return row != ABSENT && !row_is_suspect(row);
}

// Laying the copies side by side.

static void lay_out(Comparison *comparison, size_t column, const Copy *model) {
    const TapeRecord *record = &comparison->copies[column]->record;
    size_t split = copy_split(comparison->copies[column], model, 1).at;
    for (size_t i = 0; i < comparison->rows; i++) {
        size_t from_end = comparison->rows - i;
        Row *row = &comparison->table[i].offered[column];
        if (i < split) {
            *row = record_row(record, i);
        } else {
            *row = split + from_end <= record->rows ? record_row(record, record->rows - from_end)
                                                    : ABSENT;
        }
    }
}

// A flagged copy in which no check finds a fault may be an earlier guess, and so is no witness.
static bool is_witness(const Copy *copy, RowLayout layout) {
    TapeRecord unflagged = copy->record;
    unflagged.flagged = false;
    return record_fault(&unflagged, layout) != NULL;
}

// The record is taken to be as long as its longest copy of whole words.
static bool compare(Comparison *comparison, const CopyGroup *group, RowLayout layout) {
    const Copy *model = NULL;
    for (size_t i = 0; i < group->count; i++) {
        const Copy *copy = group->copies[i];
        if (copy->honeywell && copy->record.rows <= COMBINE_MAX_ROWS && is_witness(copy, layout)) {
            comparison->copies[comparison->count++] = copy;
            if (rows_make_a_record(copy->record.rows) && copy->record.rows > comparison->rows) {
                model = copy;
                comparison->rows = copy->record.rows;
            }
        }
    }
    if (!model || comparison->count < 2) {
        return false;
    }
    comparison->table = allocate(comparison->rows, sizeof *comparison->table);
    bool end_word = false;
    for (size_t i = 0; i < comparison->count; i++) {
        lay_out(comparison, i, model);
        end_word |=
            end_word_rows_seen(&comparison->copies[i]->record, layout) >= END_WORD_RECOGNISED;
    }
    if (end_word) {
        syndrome_remove_end_word(&comparison->wanted, comparison->rows, layout);
    }
    return true;
}

// Writes the different usable rows to `candidates`, and returns their number.
static size_t candidates_for(const Comparison *comparison, size_t row, Row candidates[MAX_READS]) {
    size_t count = 0;
    for (size_t i = 0; i < comparison->count; i++) {
        Row offered = comparison->table[row].offered[i];
        bool is_new = is_usable(offered);
        for (size_t j = 0; j < count; j++) {
            is_new = is_new && candidates[j] != offered;
        }
        if (is_new) {
            candidates[count++] = offered;
        }
    }
    return count;
}

static void write_chosen(const Comparison *comparison, RecordBuffer *buffer) {
    uint8_t *bytes = record_buffer_prepare(buffer, ROWS_9_BIT, comparison->rows);
    for (size_t i = 0; i < comparison->rows; i++) {
        store_le16(bytes + 2 * i, comparison->table[i].chosen);
    }
}

// By vote.

// Leaves the orthowords free to verify the result. False if some bit is tied.
static bool choose_by_vote(Comparison *comparison) {
    for (size_t i = 0; i < comparison->rows; i++) {
        Line *line = &comparison->table[i];
        Row candidates[MAX_READS];
        bool any_usable = candidates_for(comparison, i, candidates) > 0;
        line->chosen = 0;
        for (unsigned channel = 0; channel < CHANNELS; channel++) {
            int lead = 0;
            for (size_t j = 0; j < comparison->count; j++) {
                Row row = line->offered[j];
                if (any_usable ? is_usable(row) : row != ABSENT) {
                    lead += row >> channel & 1 ? 1 : -1;
                }
            }
            if (lead == 0 && channel < DATA_CHANNELS) {
                return false;
            }
            line->chosen |= (Row)((lead > 0) << channel);
        }
        line->chosen = any_usable ? row_with_parity((uint8_t)line->chosen) : line->chosen;
    }
    return true;
}

// By the orthowords.

// With nothing usable, a row that is not doubted is the one that mend_record is strictest with.
static Row least_bad(const Comparison *comparison, size_t row) {
    Row best = ABSENT;
    for (size_t i = 0; i < comparison->count; i++) {
        Row offered = comparison->table[row].offered[i];
        best = offered < ROW_DOUBT || best == ABSENT ? offered : best;
    }
    return best;
}

// Numbers the ways of choosing the rows of a position, takes one, and returns what it leaves of the
// syndrome.
static uint8_t make_choice(Comparison *comparison, size_t position, size_t choice) {
    uint8_t sum = (uint8_t)~comparison->wanted.at[position];
    for (size_t i = position; i < comparison->rows; i += ROW_POSITIONS) {
        Row candidates[MAX_READS];
        size_t count = candidates_for(comparison, i, candidates);
        comparison->table[i].chosen = count ? candidates[choice % count] : least_bad(comparison, i);
        choice /= count ? count : 1;
        sum ^= (uint8_t)comparison->table[i].chosen;
    }
    return sum;
}

// Returns NULL, or why no one choice can be made.
static const char *choose_in_position(Comparison *comparison, size_t position) {
    size_t choices = 1;
    bool lost_row = false;
    for (size_t i = position; i < comparison->rows && choices <= MOST_CHOICES; i += ROW_POSITIONS) {
        Row candidates[MAX_READS];
        size_t count = candidates_for(comparison, i, candidates);
        lost_row |= count == 0;
        choices *= count ? count : 1;
    }
    if (choices > MOST_CHOICES || (lost_row && choices > 1)) {
        return "the reads disagree in more than the orthowords can settle";
    }
    size_t passing = 0;
    size_t found = 0;
    for (size_t choice = 0; choices > 1 && choice < choices; choice++) {
        if (make_choice(comparison, position, choice) == 0) {
            passing++;
            found = choice;
        }
    }
    make_choice(comparison, position, found);
    return choices == 1 || passing == 1 ? NULL
           : passing == 0               ? "some row is wrong in every read"
                                        : "the rows of the reads can be combined in several ways";
}

// The copies that the choice takes to be wrong in a row, a bit for each.
static unsigned blamed(const Comparison *comparison, size_t row) {
    unsigned copies = 0;
    for (size_t i = 0; row < comparison->rows && i < comparison->count; i++) {
        Row offered = comparison->table[row].offered[i];
        copies |= (unsigned)(offered != comparison->table[row].chosen) << i;
    }
    return copies;
}

static unsigned channels_in_dispute(const Comparison *comparison, size_t row) {
    unsigned channels = 0;
    for (size_t i = 0; i < comparison->count; i++) {
        Row offered = comparison->table[row].offered[i];
        channels |= offered == ABSENT ? ROW_DATA : (offered ^ comparison->table[row].chosen);
    }
    return channels & ROW_DATA;
}

// Two disputed bits under one orthoword bit could both be chosen wrongly, and nothing would show
// it. Such a choice is believed only within a burst that the neighbouring rows blame on the same
// copy.
static bool choice_is_safe(const Comparison *comparison, size_t position) {
    unsigned seen = 0;
    unsigned shared = 0;
    for (size_t i = position; i < comparison->rows; i += ROW_POSITIONS) {
        shared |= seen & channels_in_dispute(comparison, i);
        seen |= channels_in_dispute(comparison, i);
    }
    unsigned lone_channels = 0;
    for (size_t i = position; i < comparison->rows; i += ROW_POSITIONS) {
        Row candidates[MAX_READS];
        unsigned channels = channels_in_dispute(comparison, i) & shared;
        if (channels == 0 || candidates_for(comparison, i, candidates) < 2) {
            continue;
        }
        unsigned nearby = 0;
        unsigned neighbours = 0;
        for (size_t distance = 1; distance <= BURST_REACH; distance++) {
            unsigned before = i >= distance ? blamed(comparison, i - distance) : 0;
            unsigned after = blamed(comparison, i + distance);
            nearby |= before | after;
            neighbours += (before != 0) + (after != 0);
        }
        bool in_burst = neighbours >= BURST_REACH;
        if ((nearby & ~blamed(comparison, i)) || (!in_burst && (lone_channels & channels))) {
            return false;
        }
        lone_channels |= in_burst ? 0 : channels;
    }
    return true;
}

static Mend combine_by_orthowords(Comparison *comparison, const MendOptions *options,
                                  RecordBuffer *buffer) {
    for (size_t i = 0; i < ROW_POSITIONS; i++) {
        const char *reason = choose_in_position(comparison, i);
        if (reason) {
            return refusal(reason);
        }
    }
    RecordBuffer chosen = {0};
    write_chosen(comparison, &chosen);
    Mend mend = mend_record(&chosen.record, options, buffer);
    if (mend.outcome == MEND_SOUND) {
        record_buffer_copy(buffer, &chosen.record);
        mend.outcome = MEND_PROVED;
    }
    record_buffer_free(&chosen);
    for (size_t i = 0; i < ROW_POSITIONS && mend.outcome == MEND_PROVED; i++) {
        if (!choice_is_safe(comparison, i)) {
            mend.outcome = options->guess ? MEND_GUESSED : MEND_REFUSED;
            mend.reason = "the reads may be wrong in the same row";
        }
    }
    return (Mend){.outcome = mend.outcome, .method = MEND_BY_COMBINING, .reason = mend.reason};
}

// A refusal has no reason if there are no two copies to combine.
static Mend combine(const CopyGroup *group, const MendOptions *options, RecordBuffer *buffer) {
    Comparison comparison = {0};
    if (group->count < 2 || !compare(&comparison, group, options->layout)) {
        return refusal(NULL);
    }
    Mend mend = {.outcome = MEND_PROVED, .method = MEND_BY_COMBINING};
    bool voted = comparison.count > 2 && choose_by_vote(&comparison);
    if (voted) {
        write_chosen(&comparison, buffer);
    }
    if (!voted || record_fault(&buffer->record, options->layout)) {
        mend = combine_by_orthowords(&comparison, options, buffer);
    }
    free(comparison.table);
    return mend;
}

// Choosing.

// The first of the copies with this outcome that most of them agree with, or NULL. `any` tells
// whether there are such copies at all.
static const Copy *majority(const CopyGroup *group, MendOutcome outcome, bool *any) {
    for (size_t i = 0; i < group->count; i++) {
        const Copy *copy = group->copies[i];
        int lead = 0;
        for (size_t j = 0; j < group->count && copy->mend.outcome == outcome; j++) {
            const Copy *other = group->copies[j];
            if (other->mend.outcome == outcome) {
                *any = true;
                lead += i == j || same_data(copy_best(copy), copy_best(other)) ? 1 : -1;
            }
        }
        if (lead > 0) {
            return copy;
        }
    }
    return NULL;
}

// Whether another copy differs from a repair in a row position where that copy passes every check.
static bool is_contradicted(const CopyGroup *group, const TapeRecord *repair) {
    for (size_t i = 0; i < group->count; i++) {
        const Copy *copy = group->copies[i];
        unsigned differing = 0;
        unsigned failing = 0;
        for (size_t j = 0; j < repair->rows && copy->record.rows == repair->rows; j++) {
            size_t position = j % ROW_POSITIONS;
            bool fails =
                copy->syndrome.at[position] || row_is_suspect(record_row(&copy->record, j));
            differing |= (unsigned)(copy->data[j] != record_byte(repair, j)) << position;
            failing |= (unsigned)fails << position;
        }
        if (differing & ~failing) {
            return true;
        }
    }
    return false;
}

static Resolution refuse(const CopyGroup *group, const char *reason) {
    const Copy *first = group->copies[0];
    return (Resolution){refusal(reason ? reason : first->mend.reason), &first->record, first};
}

static Resolution resolve_damaged(const CopyGroup *group, const MendOptions *options,
                                  RecordBuffer *buffer) {
    Mend combined = combine(group, options, buffer);
    bool any_mended = false;
    const Copy *mended = majority(group, MEND_PROVED, &any_mended);
    if (mended && (group->count == 1 || !is_contradicted(group, copy_best(mended))) &&
        (combined.outcome != MEND_PROVED || same_data(copy_best(mended), &buffer->record))) {
        return (Resolution){mended->mend, copy_best(mended), mended};
    }
    if (any_mended && (mended || combined.outcome != MEND_PROVED)) {
        return refuse(group, "the reads lead to different repairs");
    }
    if (combined.outcome != MEND_REFUSED) {
        return (Resolution){combined, &buffer->record, NULL};
    }
    for (size_t i = 0; i < group->count; i++) {
        const Copy *copy = group->copies[i];
        if (copy->mend.outcome == MEND_GUESSED) {
            return (Resolution){copy->mend, &copy->mended.record, copy};
        }
    }
    return refuse(group, combined.reason);
}

Resolution resolve_copies(const CopyGroup *group, const MendOptions *options,
                          RecordBuffer *buffer) {
    bool any_sound = false;
    const Copy *sound = majority(group, MEND_SOUND, &any_sound);
    if (sound) {
        Mend copied = {.outcome = MEND_PROVED, .method = MEND_BY_COPYING};
        return (Resolution){sound->read == 0 ? sound->mend : copied, &sound->record, sound};
    }
    return any_sound ? refuse(group, "copies that pass every check differ from each other")
                     : resolve_damaged(group, options, buffer);
}
