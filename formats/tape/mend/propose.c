#include "formats/tape/mend/propose.h"

enum {
    // A reader that loses step may doubt the rows this near to the place.
    SLIP_DOUBT_REACH = 2,
    MOST_SLIPS = 16, // places that are kept for a guess to choose among
};

// The rows that have bad parity or are doubted.
typedef struct {
    size_t count, first, last;
    size_t bad_parity, last_bad_parity;
    struct {
        size_t count, bad_parity, last;
    } in[ROW_POSITIONS];
} BadRows;

static BadRows find_bad_rows(const TapeRecord *record) {
    BadRows bad = {0};
    for (size_t i = 0; i < record->rows; i++) {
        Row row = record_row(record, i);
        if (row_is_suspect(row)) {
            bad.first = bad.count++ ? bad.first : i;
            bad.last = bad.in[i % ROW_POSITIONS].last = i;
            bad.in[i % ROW_POSITIONS].count++;
        }
        if (!row_parity_is_good(row)) {
            bad.bad_parity++;
            bad.last_bad_parity = i;
            bad.in[i % ROW_POSITIONS].bad_parity++;
        }
    }
    return bad;
}

Symptoms symptoms_of(const TapeRecord *record, size_t rows, bool end_word,
                     const MendOptions *options) {
    Symptoms symptoms = {record, options, rows, end_word, sum_rows(record).syndrome};
    if (end_word) {
        syndrome_remove_end_word(&symptoms.syndrome, rows, options->layout);
    }
    return symptoms;
}

Evidence *symptoms_evidence(const Symptoms *symptoms) {
    Evidence *evidence = evidence_new(symptoms->record, symptoms->rows, symptoms->options->profile);
    evidence->end_word = symptoms->end_word;
    return evidence;
}

void proposals_add(Proposals *proposals, const Symptoms *symptoms, Proposal proposal) {
    RowLayout layout = symptoms->options->layout;
    RecordBuffer buffer = {0};
    evidence_write(proposal.evidence, &buffer);
    if (record_fault(&buffer.record, layout) ||
        record_has_end_word(&buffer.record, layout) != symptoms->end_word) {
        proposals->refusal = "its end-of-record word is damaged beyond what parity shows";
        evidence_free(proposal.evidence);
    } else {
        evidence_study(proposal.evidence);
        LIST_ADD(&proposals->list, proposal);
    }
    record_buffer_free(&buffer);
}

void proposals_free(Proposals *proposals) {
    for (size_t i = 0; i < proposals->list.count; i++) {
        evidence_free(proposals->list.items[i].evidence);
    }
    free(proposals->list.items);
}

// Bad rows.

static const char *why_not_rows(const Symptoms *symptoms, const BadRows *bad) {
    for (size_t i = 0; i < ROW_POSITIONS; i++) {
        if (bad->in[i].count > 1) {
            return "several bad rows share a row position";
        }
        if (bad->in[i].count == 0 && symptoms->syndrome.at[i] != 0) {
            return symptoms->record->form == ROWS_9_BIT
                       ? "there is damage that no row's parity shows"
                       : "without parity the damage cannot be placed";
        }
    }
    return NULL;
}

static void propose_rows(Proposals *proposals, const Symptoms *symptoms, const BadRows *bad) {
    Evidence *evidence = symptoms_evidence(symptoms);
    const char *doubt = NULL;
    for (size_t i = 0; i < ROW_POSITIONS; i++) {
        size_t row = bad->in[i].last;
        if (bad->in[i].count > 0) {
            evidence->assumed[row] =
                row_with_parity((uint8_t)(evidence->seen[row] ^ symptoms->syndrome.at[i]));
        }
        // One bit here and two in a row whose parity is good would look just the same.
        if (__builtin_popcount(evidence_errors_in(evidence, row)) > 1) {
            doubt = "several bits are wrong, and parity vouches for only one";
        }
    }
    proposals_add(proposals, symptoms, (Proposal){mend_repair(MEND_BY_ROWS, doubt), evidence, 0});
}

// A bad channel.

// The channels that would clear the syndrome if they were inverted in every row of bad parity.
static unsigned channels_that_fit(const Symptoms *symptoms, const BadRows *bad) {
    unsigned fitting = 0;
    for (unsigned channel = 1; channel <= ROW_PARITY; channel <<= 1) {
        bool fits = bad->bad_parity > 0;
        for (size_t i = 0; i < ROW_POSITIONS; i++) {
            fits = fits &&
                   symptoms->syndrome.at[i] == (bad->in[i].bad_parity % 2 ? channel & ROW_DATA : 0);
        }
        fitting |= fits ? channel : 0;
    }
    return fitting;
}

// Errors that cancel fit every channel. One that never changes among them is then the culprit,
// unless they are too few: a channel is often steady by chance from one row to its complement.
static unsigned steady_among(const TapeRecord *record, const BadRows *bad) {
    enum { ERRORS_NEEDED = 4 };
    unsigned changing = bad->bad_parity < ERRORS_NEEDED ? ALL_CHANNELS : 0;
    for (size_t i = bad->first; i <= bad->last; i++) {
        changing |= record_row(record, i) ^ record_row(record, bad->first);
    }
    return ~changing & ALL_CHANNELS;
}

static void propose_channels(Proposals *proposals, const Symptoms *symptoms, const BadRows *bad) {
    unsigned fitting = channels_that_fit(symptoms, bad);
    unsigned named = fitting == ALL_CHANNELS ? steady_among(symptoms->record, bad) : fitting;
    for (unsigned number = 1; number <= CHANNELS; number++) {
        unsigned channel = 1U << (number - 1);
        if (!(fitting & channel)) {
            continue;
        }
        Evidence *evidence = symptoms_evidence(symptoms);
        for (size_t i = bad->first; i <= bad->last; i++) {
            // The other channels of a doubted row are taken as read, and the checks bear them out.
            evidence->seen[i] &= (Row)~ROW_DOUBT;
            evidence->assumed[i] ^= row_parity_is_good(evidence->seen[i]) ? 0 : (Row)channel;
        }
        Mend mend = mend_repair(
            MEND_BY_CHANNEL,
            named == channel
                ? NULL
                : "the errors cancel in the orthowords, so any channel could hold them");
        mend.channel = number;
        proposals_add(proposals, symptoms, (Proposal){mend, evidence, 0});
    }
}

// A row lost or gained.

// Whether a slip at this row accounts for every bad row.
static bool slip_explains(const BadRows *bad, size_t place, bool gained) {
    if (bad->bad_parity > 0 && (!gained || bad->bad_parity > 1 || bad->last_bad_parity != place)) {
        return false;
    }
    return bad->count == 0 ||
           (bad->first + SLIP_DOUBT_REACH >= place && bad->last <= place + SLIP_DOUBT_REACH);
}

static void propose_slip(Proposals *proposals, const Symptoms *symptoms, size_t place,
                         uint8_t odd_row) {
    bool gained = symptoms->record->rows > symptoms->rows;
    Evidence *evidence = symptoms_evidence(symptoms);
    for (size_t i = 0; i < symptoms->rows; i++) {
        bool lost = !gained && i == place;
        size_t from = i < place ? i : gained ? i + 1 : i - 1;
        evidence->seen[i] = lost ? row_with_parity(odd_row) | ROW_DOUBT
                                 : record_row(symptoms->record, from) & (Row)~ROW_DOUBT;
        evidence->assumed[i] = evidence->seen[i] & ALL_CHANNELS;
    }
    Mend mend = mend_repair(gained ? MEND_BY_REMOVING : MEND_BY_INSERTING, NULL);
    proposals_add(proposals, symptoms, (Proposal){mend, evidence, place});
}

// Tries the slip at every place, moving one row back into step each time. Adjacent places that fit
// lie in a run of equal rows and give the same record, so they count as one answer.
static void propose_slips(Proposals *proposals, const Symptoms *symptoms, const BadRows *bad) {
    const TapeRecord *record = symptoms->record;
    bool gained = record->rows > symptoms->rows;
    size_t shift = gained ? ROW_POSITIONS - 1 : 1;
    Syndrome sums = symptoms->syndrome;
    uint8_t odd_row = 0; // wherever it belongs, it is what keeps the syndromes from summing to zero
    for (size_t i = 0; i < ROW_POSITIONS; i++) {
        odd_row ^= sums.at[i];
    }
    for (size_t i = 0; i < record->rows; i++) {
        sums.at[i % ROW_POSITIONS] ^= record_byte(record, i);
        sums.at[(i + shift) % ROW_POSITIONS] ^= record_byte(record, i);
    }
    size_t first = proposals->list.count;
    size_t tried = 0;
    bool counted = false;
    for (size_t place = 0; place < record->rows + !gained && tried < MOST_SLIPS; place++) {
        Syndrome trial = sums;
        trial.at[(gained ? place + shift : place) % ROW_POSITIONS] ^= odd_row;
        if (!syndrome_is_clear(&trial) || (gained && record_byte(record, place) != odd_row)) {
            counted = false;
        } else if (!counted && slip_explains(bad, place, gained)) {
            counted = true;
            tried++;
            propose_slip(proposals, symptoms, place, odd_row);
        }
        if (place < record->rows) {
            sums.at[place % ROW_POSITIONS] ^= record_byte(record, place);
            sums.at[(place + shift) % ROW_POSITIONS] ^= record_byte(record, place);
        }
    }
    bool several = proposals->list.count > first + 1 || tried == MOST_SLIPS;
    for (size_t i = first; several && i < proposals->list.count; i++) {
        Mend *mend = &proposals->list.items[i].mend;
        *mend = mend_repair(mend->method, "the lost or gained row fits in several places");
    }
}

void propose_repairs(Proposals *proposals, const Symptoms *symptoms) {
    BadRows bad = find_bad_rows(symptoms->record);
    if (symptoms->rows != symptoms->record->rows) {
        proposals->refusal = "no one lost or gained row explains its length";
        propose_slips(proposals, symptoms, &bad);
    } else if ((proposals->refusal = why_not_rows(symptoms, &bad))) {
        propose_channels(proposals, symptoms, &bad);
    } else {
        propose_rows(proposals, symptoms, &bad);
    }
}
