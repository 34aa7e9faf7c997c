// Each explanation of a damaged record is tried in turn: bad rows that the record itself points at,
// one bad channel, one row lost or gained. Since an H-800 record ends in a word that the orthowords
// do not cover, all are tried with that word and without it.
#include "formats/tape/mend.h"

#include "formats/tape/row_sums.h"

enum {
    // A channel that never changes among so many different rows is stuck, not quiet.
    VARIETY_TO_SHOW_STUCK = 8,
    // So many equal bad rows together are a stretch wiped in every channel.
    WIPED_ROWS = ROWS_PER_WORD,
    // A reader that loses step may doubt the rows this near to the place.
    SLIP_DOUBT_REACH = 2,
};

typedef struct {
    size_t suspects, bad_parity;
    size_t suspect; // the last such row
} Position;

typedef struct {
    const TapeRecord *record;
    RowLayout layout;
    const Wear *wear;
    size_t rows;   // that the record should have
    bool end_word; // that it is taken to have
    Syndrome syndrome;
    Position positions[ROW_POSITIONS];
    size_t suspects, bad_parity, doubted;
    size_t first_suspect, last_suspect, last_bad_parity;
    RecordBuffer *mended;
} Evidence;

static void find_suspects(Evidence *evidence) {
    for (size_t i = 0; i < evidence->record->rows; i++) {
        Row row = record_row(evidence->record, i);
        if (!row_is_suspect(row)) {
            continue;
        }
        Position *position = &evidence->positions[i % ROW_POSITIONS];
        position->suspects++;
        position->suspect = evidence->last_suspect = i;
        if (evidence->suspects++ == 0) {
            evidence->first_suspect = i;
        }
        evidence->doubted += (row & ROW_DOUBT) != 0;
        if (!row_parity_is_good(row)) {
            position->bad_parity++;
            evidence->bad_parity++;
            evidence->last_bad_parity = i;
        }
    }
}

static void put_row(const Evidence *evidence, size_t row, unsigned data) {
    store_le16(evidence->mended->bytes + 2 * row, row_with_parity((uint8_t)data));
}

// Bad rows.

// The row of a position that lies nearest to the middle of the suspect rows.
static size_t row_within_burst(const Evidence *evidence, size_t position) {
    size_t middle = (evidence->first_suspect + evidence->last_suspect + 1) / 2;
    size_t start = middle > ROWS_PER_WORD ? middle - ROWS_PER_WORD : 0;
    if (start + ROW_POSITIONS > evidence->rows) {
        start = evidence->rows - ROW_POSITIONS;
    }
    return start + (position + ROW_POSITIONS - start % ROW_POSITIONS) % ROW_POSITIONS;
}

// Among stray bits, up to one record in fifty that seems to have a bad bit in each of several
// positions has two more in a row whose parity is good, and would be mended wrongly.
static bool may_hide_a_pair(const Evidence *evidence) {
    return evidence->bad_parity > 1 && evidence->doubted == 0 && wear_is_strewn(evidence->wear);
}

static Mend mend_rows(const Evidence *evidence) {
    const TapeRecord *record = evidence->record;
    bool one_burst =
        evidence->suspects > 1 && evidence->last_suspect - evidence->first_suspect < ROW_POSITIONS;
    const char *doubt = NULL;
    for (size_t i = 0; i < record->rows; i++) {
        put_row(evidence, i, record_byte(record, i));
    }
    for (size_t i = 0; i < ROW_POSITIONS; i++) {
        const Position *position = &evidence->positions[i];
        unsigned wrong = evidence->syndrome.at[i];
        size_t row = position->suspect;
        if (position->suspects > 1) {
            return mend_refusal("several bad rows share a row position");
        }
        if (wrong == 0) {
            continue;
        }
        if (position->suspects == 0) {
            doubt = record->form == ROWS_9_BIT ? "there is damage that no row's parity shows"
                                               : "without parity the damage cannot be placed";
            if (!one_burst) {
                return mend_refusal(doubt);
            }
            row = row_within_burst(evidence, i);
        } else if (!doubt && !(record_row(record, row) & ROW_DOUBT) && (wrong & (wrong - 1))) {
            // One bit here and two in a row whose parity is good would look just the same.
            doubt = "several bits are wrong, and parity vouches for only one";
        }
        put_row(evidence, row, record_byte(record, row) ^ wrong);
    }
    if (!doubt && may_hide_a_pair(evidence)) {
        doubt = "the records before are strewn with bad bits, and two in one row would not show";
    }
    return mend_repair(MEND_BY_ROWS, doubt);
}

// A bad channel.

// The channels, as bits of a Row, that stay the same throughout although the others vary. No sound
// record keeps a data channel at zero, and hardly any its parity.
static unsigned stuck_channels(const TapeRecord *record) {
    bool seen[ROW_DATA + 1] = {false};
    unsigned variety = 0;
    unsigned always = ROW_DATA | ROW_PARITY;
    unsigned never = ROW_DATA | ROW_PARITY;
    for (size_t i = 0; i < record->rows; i++) {
        Row row = record_row(record, i);
        always &= row;
        never &= ~(unsigned)row;
        variety += !seen[row & ROW_DATA];
        seen[row & ROW_DATA] = true;
    }
    return variety >= VARIETY_TO_SHOW_STUCK ? never | always : never;
}

// Repeated words cancel in the orthowords, so wiping them out can pass for bad parity bits alone.
static bool has_wiped_stretch(const TapeRecord *record) {
    size_t run = 0;
    for (size_t i = 0; i < record->rows && run < WIPED_ROWS; i++) {
        Row row = record_row(record, i);
        bool continues = run > 0 && row == record_row(record, i - 1);
        run = row_parity_is_good(row) ? 0 : continues ? run + 1 : 1;
    }
    return run == WIPED_ROWS;
}

// The channels that would clear the syndrome if they were inverted in every row of bad parity.
static unsigned channels_that_fit(const Evidence *evidence) {
    unsigned fitting = 0;
    for (unsigned channel = 0; channel < CHANNELS; channel++) {
        bool fits = true;
        for (size_t i = 0; i < ROW_POSITIONS; i++) {
            unsigned change = evidence->positions[i].bad_parity % 2 ? 1U << channel & ROW_DATA : 0;
            fits = fits && evidence->syndrome.at[i] == change;
        }
        fitting |= (unsigned)fits << channel;
    }
    return fitting;
}

// Two errors in one channel and position cancel, so they seem to belong to any channel that the
// other errors name. The more positions agree, the less that can be chance.
static double odds_against_scatter(const Evidence *evidence) {
    // One time in so many, n errors in random channels have the sum of n errors in a given channel.
    static const unsigned ONE_IN[] = {1, 9, 9, 29, 29, 61};
    double odds = 1.0 / CHANNELS;
    for (size_t i = 0; i < ROW_POSITIONS; i++) {
        size_t errors = evidence->positions[i].bad_parity;
        odds *= ONE_IN[errors < COUNT_OF(ONE_IN) ? errors : COUNT_OF(ONE_IN) - 1];
    }
    return odds;
}

// That other records had one bad channel is no help in telling which, if several `fit`.
static bool channel_is_proved(const Evidence *evidence, unsigned bit, unsigned fit) {
    double before = wear_channel_odds(fit == bit ? evidence->wear : &(Wear){0});
    return before * odds_against_scatter(evidence) >= MEND_ODDS_NEEDED ||
           wear_is_weak(evidence->wear, bit);
}

static Mend mend_channel(const Evidence *evidence) {
    const TapeRecord *record = evidence->record;
    unsigned fitting = evidence->bad_parity > 0 ? channels_that_fit(evidence) : 0;
    if (fitting == 0) {
        return mend_refusal(NULL);
    }
    unsigned stuck = stuck_channels(record);
    unsigned bit = fitting & stuck ? fitting & stuck : fitting;
    if (bit & (bit - 1)) {
        return mend_refusal("the errors cancel in the orthowords, so any channel could hold them");
    }
    if (stuck & ~bit) {
        return mend_refusal("more than one channel is bad");
    }
    const char *doubt = NULL;
    if (!stuck && has_wiped_stretch(record)) {
        doubt = "a stretch is wiped in every channel";
    } else if (!channel_is_proved(evidence, bit, fitting)) {
        doubt = "too few errors to tell one bad channel from scattered ones";
    }
    for (size_t i = 0; i < record->rows; i++) {
        Row row = record_row(record, i);
        put_row(evidence, i, row_parity_is_good(row) ? row : row ^ bit);
    }
    Mend mend = mend_repair(MEND_BY_CHANNEL, doubt);
    mend.channel = (unsigned)__builtin_ctz(bit) + 1;
    return mend;
}

// A row lost or gained.

// Whether a slip at this row accounts for every suspect row.
static bool slip_explains_suspects(const Evidence *evidence, size_t place, bool gained) {
    if (evidence->bad_parity > 0 &&
        (!gained || evidence->bad_parity > 1 || evidence->last_bad_parity != place)) {
        return false;
    }
    return evidence->suspects == 0 || (evidence->first_suspect + SLIP_DOUBT_REACH >= place &&
                                       evidence->last_suspect <= place + SLIP_DOUBT_REACH);
}

static uint8_t row_after_slip(const Evidence *evidence, size_t place, uint8_t odd_row, size_t row) {
    const TapeRecord *record = evidence->record;
    if (row < place) {
        return record_byte(record, row);
    }
    if (record->rows > evidence->rows) {
        return record_byte(record, row + 1);
    }
    return row == place ? odd_row : record_byte(record, row - 1);
}

static bool slip_keeps_ending(const Evidence *evidence, size_t place, uint8_t odd_row) {
    uint8_t last[ROWS_PER_WORD];
    for (size_t i = 0; i < ROWS_PER_WORD; i++) {
        last[i] = row_after_slip(evidence, place, odd_row, evidence->rows - ROWS_PER_WORD + i);
    }
    return !evidence->end_word || word_from_rows(last, evidence->layout) == END_OF_RECORD_WORD;
}

// Tries the slip at every place, moving one row back into step each time. Adjacent places that fit
// lie in a run of equal rows and give the same record, so they count as one answer.
static size_t count_slips(const Evidence *evidence, uint8_t odd_row, size_t *found) {
    const TapeRecord *record = evidence->record;
    bool gained = record->rows > evidence->rows;
    size_t shift = gained ? ROW_POSITIONS - 1 : 1;
    Syndrome sums = evidence->syndrome;
    for (size_t i = 0; i < record->rows; i++) {
        sums.at[i % ROW_POSITIONS] ^= record_byte(record, i);
        sums.at[(i + shift) % ROW_POSITIONS] ^= record_byte(record, i);
    }
    size_t answers = 0;
    bool counted = false;
    for (size_t place = 0; place < record->rows + !gained; place++) {
        Syndrome trial = sums;
        trial.at[(gained ? place + shift : place) % ROW_POSITIONS] ^= odd_row;
        if (!syndrome_is_clear(&trial) || (gained && record_byte(record, place) != odd_row)) {
            counted = false;
        } else if (!counted && slip_explains_suspects(evidence, place, gained) &&
                   slip_keeps_ending(evidence, place, odd_row)) {
            counted = true;
            *found = answers++ == 0 ? place : *found;
        }
        if (place < record->rows) {
            sums.at[place % ROW_POSITIONS] ^= record_byte(record, place);
            sums.at[(place + shift) % ROW_POSITIONS] ^= record_byte(record, place);
        }
    }
    return answers;
}

static Mend mend_slip(const Evidence *evidence) {
    const TapeRecord *record = evidence->record;
    bool gained = record->rows > evidence->rows;
    uint8_t odd_row = 0; // wherever it belongs, it is what keeps the syndromes from summing to zero
    for (size_t i = 0; i < ROW_POSITIONS; i++) {
        odd_row ^= evidence->syndrome.at[i];
    }
    size_t place = 0;
    size_t answers = count_slips(evidence, odd_row, &place);
    if (answers == 0) {
        return mend_refusal("no one lost or gained row explains its length");
    }
    const char *doubt = answers > 1 ? "the lost or gained row fits in several places" : NULL;
    uint8_t end[ROWS_PER_WORD];
    word_to_rows(END_OF_RECORD_WORD, evidence->layout, end);
    if (gained && place == evidence->rows && odd_row == end[0]) {
        doubt = "its last row may be all that is left of an end-of-record word";
    }
    for (size_t i = 0; i < evidence->rows; i++) {
        put_row(evidence, i, row_after_slip(evidence, place, odd_row, i));
    }
    return mend_repair(gained ? MEND_BY_REMOVING : MEND_BY_INSERTING, doubt);
}

// Choosing among the explanations.

static Mend explain(Evidence evidence, bool end_word) {
    evidence.end_word = end_word;
    if (end_word) {
        syndrome_remove_end_word(&evidence.syndrome, evidence.rows, evidence.layout);
    }
    bool slipped = evidence.rows != evidence.record->rows;
    Mend mend = slipped ? mend_slip(&evidence) : mend_rows(&evidence);
    if (!slipped && mend.outcome == MEND_REFUSED) {
        Mend by_channel = mend_channel(&evidence);
        mend = by_channel.outcome == MEND_REFUSED && !by_channel.reason ? mend : by_channel;
    }
    const TapeRecord *result = &evidence.mended->record;
    if (mend.outcome != MEND_REFUSED &&
        (record_fault(result, evidence.layout) ||
         record_has_end_word(result, evidence.layout) != end_word)) {
        return mend_refusal("its end-of-record word is damaged beyond what parity shows");
    }
    return mend;
}

// An H-800 record whose last word is doubted throughout cannot be told from an H-400 record whose
// second orthoword is zero, unless the rest of the tape tells.
static Mend explain_either_ending(const Evidence *evidence, EndWordHabit habit) {
    unsigned seen = end_word_rows_seen(evidence->record, evidence->layout);
    Mend with = explain(*evidence, true);
    if (with.outcome == MEND_REFUSED) {
        bool expected = seen >= END_WORD_RECOGNISED && !syndrome_is_clear(&evidence->syndrome);
        Mend without = expected ? with : explain(*evidence, false);
        if (without.outcome == MEND_PROVED && habit == END_WORD_PRESENT &&
            evidence->suspects >= ROW_POSITIONS) {
            return mend_refusal("it should end in an end-of-record word, and cannot be made to");
        }
        return without;
    }
    if (seen > 0 || habit == END_WORD_PRESENT) {
        return with;
    }
    Mend without = explain(*evidence, false);
    if (without.outcome == MEND_PROVED && habit == END_WORD_ABSENT) {
        return without;
    }
    with = explain(*evidence, true);
    return without.outcome == MEND_PROVED
               ? mend_repair(with.method, "it may or may not have had an end-of-record word")
               : with;
}

static Mend mend_flag(const Evidence *evidence, bool trust_checks) {
    if (!trust_checks) {
        return mend_refusal("its reader flagged an error that no check can find");
    }
    for (size_t i = 0; i < evidence->rows; i++) {
        put_row(evidence, i, record_byte(evidence->record, i));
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
    Evidence evidence = {.record = record,
                         .layout = options->layout,
                         .wear = &options->wear,
                         .rows = rows,
                         .syndrome = sum_rows(record).syndrome,
                         .mended = mended};
    find_suspects(&evidence);
    record_buffer_prepare(mended, ROWS_9_BIT, rows);
    Mend mend = passes ? mend_flag(&evidence, options->trust_checks)
                       : explain_either_ending(&evidence, options->habit);
    mended->record.flagged = mend.outcome == MEND_GUESSED;
    mended->record.file = record->file;
    mended->record.index = record->index;
    mended->record.offset = record->offset;
    return mend.outcome == MEND_GUESSED && !options->guess ? mend_refusal(mend.reason) : mend;
}

void mend_learn_habit(MendOptions *options, const TapeRecord *sound) {
    options->habit =
        record_has_end_word(sound, options->layout) ? END_WORD_PRESENT : END_WORD_ABSENT;
}

void mend_learn(MendOptions *options, const TapeRecord *record, Mend mend,
                const RecordBuffer *mended) {
    const TapeRecord *whole = mend.outcome == MEND_SOUND    ? record
                              : mend.outcome == MEND_PROVED ? &mended->record
                                                            : NULL;
    if (whole) {
        mend_learn_habit(options, whole);
    }
    if (mend.outcome == MEND_SOUND) {
        wear_note_sound(&options->wear);
    } else {
        wear_note_damage(&options->wear, record, whole, options->layout);
    }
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
