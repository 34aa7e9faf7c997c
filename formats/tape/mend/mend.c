// The checks propose, and the weighing disposes. Since an H-800 record ends in a word that the
// orthowords do not cover, repairs are proposed with that word and without it.
#include "formats/tape/mend/mend.h"

#include <math.h>

#include "formats/tape/mend/guess.h"
#include "formats/tape/mend/weigh.h"

// The chance of a proposal's ending, and that the rows which were seen of it would be as they are.
static double ending_weight(const Evidence *evidence) {
    double weight = profile_ending_chance(evidence->profile, evidence->end_word);
    for (size_t row = evidence->data_rows + ROW_POSITIONS; row < evidence->rows; row++) {
        weight *= evidence_is_doubted(evidence, row) ? 1 : ROW_VALUES;
    }
    return weight;
}

// Rows that are rebuilt outright use up the check bits that would show an ending to be wrong.
static bool ending_is_in_doubt(const Proposals *proposals, const Proposal *proposal) {
    const Evidence *evidence = proposal->evidence;
    double weight = ending_weight(evidence);
    bool rebuilt = evidence->doubted || proposal->mend.method == MEND_BY_REMOVING;
    bool doubt = rebuilt && weight * ODDS_NEEDED < 1;
    for (size_t i = 0; i < proposals->list.count; i++) {
        const Evidence *other = proposals->list.items[i].evidence;
        doubt |=
            other->end_word != evidence->end_word && ending_weight(other) * ODDS_NEEDED > weight;
    }
    return doubt;
}

// A row that seems to be gained may be the last of a word that is otherwise lost. That is the
// likelier the better the row suits its place, unless it is a neighbour read twice.
static double gained_row_odds(const Proposal *proposal, const TapeRecord *record) {
    static const double READ_TWICE = 0.5;
    size_t place = proposal->slip;
    Row row = record_row(record, place);
    if (!row_parity_is_good(row) || place >= proposal->evidence->data_rows) {
        return row_parity_is_good(row);
    }
    bool twice = row == record_row(record, place + 1);
    return evidence_chance(proposal->evidence, place, (uint8_t)row) /
           (twice ? READ_TWICE : (1 - READ_TWICE) / (2 * ROW_VALUES));
}

static Weights weigh_proposal(const Proposal *proposal, const TapeRecord *record) {
    const Evidence *evidence = proposal->evidence;
    Weights weights = weigh(evidence, UNPROMPTED_FAULT);
    if (proposal->mend.method == MEND_BY_REMOVING) {
        weights.odds[RIVAL_LOST_ROWS] =
            lost_rows_odds(evidence) * gained_row_odds(proposal, record);
    } else if (evidence->doubted) {
        weights.odds[RIVAL_LOST_ROWS] =
            lost_rows_odds(evidence) *
            (proposal->mend.method == MEND_BY_INSERTING ? 1 : UNPROMPTED_FAULT);
    }
    return weights;
}

// Gives every proposal that falls short its reason for doubt, and returns the one that does not.
static const Proposal *prove(Proposals *proposals, const TapeRecord *record) {
    for (size_t i = 0; i < proposals->list.count; i++) {
        Proposal *proposal = &proposals->list.items[i];
        const char *doubt = proposal->mend.reason;
        if (!doubt && ending_is_in_doubt(proposals, proposal)) {
            doubt = "it may or may not have had an end-of-record word";
        } else if (!doubt) {
            Weights weights = weigh_proposal(proposal, record);
            doubt = weights_doubt(&weights);
        }
        if (!doubt) {
            return proposal;
        }
        proposal->mend.outcome = MEND_GUESSED;
        proposal->mend.reason = doubt;
    }
    return NULL;
}

static const Proposal *likeliest(const Proposals *proposals) {
    const Proposal *best = NULL;
    double most = -INFINITY;
    for (size_t i = 0; i < proposals->list.count; i++) {
        const Evidence *evidence = proposals->list.items[i].evidence;
        double weight = weigh(evidence, UNPROMPTED_FAULT).log_own + evidence_log_chance(evidence) +
                        log(profile_ending_chance(evidence->profile, evidence->end_word));
        if (weight > most) {
            most = weight;
            best = &proposals->list.items[i];
        }
    }
    return best;
}

static Mend repair(const TapeRecord *record, size_t rows, const MendOptions *options,
                   RecordBuffer *mended) {
    Symptoms with = symptoms_of(record, rows, true, options);
    Symptoms without = symptoms_of(record, rows, false, options);
    bool end_word = end_word_rows_seen(record, options->layout) >= END_WORD_RECOGNISED &&
                    !syndrome_is_clear(&without.syndrome);
    Proposals proposals = {0};
    if (rows > H400_MIN_RECORD_WORDS * ROWS_PER_WORD) {
        propose_repairs(&proposals, &with);
    }
    if (!end_word) {
        propose_repairs(&proposals, &without);
    }
    const Proposal *chosen = prove(&proposals, record);
    Mend mend = mend_refusal(proposals.list.count ? proposals.list.items[0].mend.reason
                                                  : proposals.refusal);
    if (!chosen && options->guess) {
        propose_guesses(&proposals, end_word ? &with : &without);
        chosen = likeliest(&proposals);
    }
    if (chosen) {
        mend = chosen->mend;
        evidence_write(chosen->evidence, mended);
    }
    proposals_free(&proposals);
    return mend;
}

static Mend clear_flag(const TapeRecord *record, const MendOptions *options, RecordBuffer *mended) {
    if (!options->trust_checks) {
        return mend_refusal("its reader flagged an error that no check can find");
    }
    uint8_t *bytes = record_buffer_prepare(mended, ROWS_9_BIT, record->rows);
    for (size_t i = 0; i < record->rows; i++) {
        store_le16(bytes + 2 * i, record_row(record, i));
    }
    return mend_repair(MEND_BY_UNFLAGGING, NULL);
}

Mend mend_record(const TapeRecord *record, const MendOptions *options, RecordBuffer *mended) {
    TapeRecord unflagged = *record;
    unflagged.flagged = false;
    bool passes = !record_fault(&unflagged, options->layout);
    if (passes && !record->flagged) {
        return (Mend){.outcome = MEND_SOUND};
    }
    size_t rows = (record->rows + 1) / ROWS_PER_WORD * ROWS_PER_WORD;
    if (!rows_make_a_record(rows) || record->rows > rows + 1) {
        return mend_refusal("its length is more than one row from three or more whole words");
    }
    if (rows > MEND_MAX_ROWS) {
        return mend_refusal("it is longer than any Honeywell record");
    }
    Mend mend =
        passes ? clear_flag(record, options, mended) : repair(record, rows, options, mended);
    mended->record.flagged = mend.outcome == MEND_GUESSED;
    mended->record.file = record->file;
    mended->record.index = record->index;
    mended->record.offset = record->offset;
    return mend;
}

const char *mend_outcome_name(MendOutcome outcome) {
    static const char *const NAMES[] = {[MEND_SOUND] = "sound",
                                        [MEND_PROVED] = "mended",
                                        [MEND_GUESSED] = "guessed",
                                        [MEND_REFUSED] = "refused"};
    return NAMES[outcome];
}

static const struct {
    const char *name, *phrase;
} METHODS[] = {
    [MEND_BY_NOTHING] = {"none", "nothing changed"},
    [MEND_BY_ROWS] = {"rows", "bad rows rebuilt from the orthowords"},
    [MEND_BY_CHANNEL] = {"channel", "one channel rebuilt from parity"},
    [MEND_BY_INSERTING] = {"insert", "a lost row restored"},
    [MEND_BY_REMOVING] = {"remove", "a gained row removed"},
    [MEND_BY_UNFLAGGING] = {"unflag", "the error flag cleared"},
    [MEND_BY_COPYING] = {"copy", "taken from another read"},
    [MEND_BY_COMBINING] = {"combine", "the rows of several reads combined"},
    [MEND_BY_PARTING] = {"part", "parted from a record that it had run into"},
    [MEND_BY_JOINING] = {"join", "its pieces rejoined"},
};

const char *mend_method_name(MendMethod method) {
    return METHODS[method].name;
}

const char *mend_method_phrase(MendMethod method) {
    return METHODS[method].phrase;
}
