// The alternate words of a sound record sum to all ones. So sound records are peeled off each end
// wherever the running sums reach that value. Zeros and repeated words cancel, and may let a record
// end in several places; then only the reel's lengths can choose.
#include "formats/tape/mend/reads/parting.h"

#include "formats/tape/row_sums.h"

enum {
    ODDS_FOR_A_GAP = 99, // of one place against all others
    MOST_PLACES = 16,
    SHORTEST_RECORD = H400_MIN_RECORD_WORDS * ROWS_PER_WORD,
};

typedef enum { FROM_FRONT, FROM_BACK } End;

typedef struct {
    const TapeRecord *record;
    const MendOptions *options;
    size_t from, to; // the rows that are left
    LIST(Part) peeled[2];
    bool ambiguous;
} Search;

typedef struct {
    size_t words[MOST_PLACES];
    size_t count;
} Places;

TapeRecord record_slice(const TapeRecord *record, size_t first, size_t rows) {
    TapeRecord slice = *record;
    slice.bytes += record->form == ROWS_9_BIT ? 2 * first : first;
    slice.rows = rows;
    slice.flagged = false;
    return slice;
}

bool length_is_known(const ReelProfile *profile, size_t rows) {
    size_t words = rows / ROWS_PER_WORD;
    return profile && rows_make_a_record(rows) &&
           profile->lengths[words < PROFILE_MAX_WORDS ? words : PROFILE_MAX_WORDS] > 1;
}

// Padding of zeros and ones can sum to anything that it must; other orthowords are no accident.
bool passes_for_a_record(const TapeRecord *record, const MendOptions *options) {
    if (record_fault(record, options->layout)) {
        return false;
    }
    size_t data_words = record_data_words(record, options->layout);
    bool distinctive = false;
    for (size_t i = 0; i < ORTHOWORDS; i++) {
        Word word = record_word(record, data_words + i, options->layout);
        distinctive |= word != 0 && word != WORD_MASK;
    }
    return distinctive || length_is_known(options->profile, record->rows);
}

static Part part_at(const Search *search, End end, size_t words) {
    size_t rows = words * ROWS_PER_WORD;
    return (Part){.first = end == FROM_FRONT ? search->from : search->to - rows, .rows = rows};
}

// The lengths at which the sums are those of a record. It looks no further than the next record,
// since any three together have such sums too.
static Places find_places(const Search *search, End end) {
    RowLayout layout = search->options->layout;
    size_t words = (search->to - search->from) / ROWS_PER_WORD;
    Part all = part_at(search, end, words);
    TapeRecord rest = record_slice(search->record, all.first, all.rows);
    Places places = {0};
    Word sums[ORTHOWORDS] = {0};
    for (size_t taken = 1; taken <= words && places.count < MOST_PLACES; taken++) {
        Word word = record_word(&rest, end == FROM_FRONT ? taken - 1 : words - taken, layout);
        size_t last = places.count > 0 ? places.words[places.count - 1] : 0;
        if (word == END_OF_RECORD_WORD && last > 0 && last == taken - 1) {
            places.words[places.count - 1] += end == FROM_FRONT;
            break;
        }
        if (word != END_OF_RECORD_WORD || end == FROM_FRONT || taken > 1) {
            sums[taken % ORTHOWORDS] ^= word;
        }
        if ((sums[0] & sums[1]) == WORD_MASK && taken >= H400_MIN_RECORD_WORDS) {
            places.words[places.count++] = taken;
        } else if ((sums[0] | sums[1]) == 0 && last > 0 && taken >= last + H400_MIN_RECORD_WORDS) {
            break;
        }
    }
    return places;
}

static double chance_of(const Search *search, Part part) {
    const MendOptions *options = search->options;
    TapeRecord slice = record_slice(search->record, part.first, part.rows);
    if (!passes_for_a_record(&slice, options)) {
        return 0;
    }
    // What remains of a damaged end-of-record word belongs to the record before it.
    size_t longer = part.rows + ROWS_PER_WORD;
    if (part.first + longer <= search->record->rows) {
        slice.rows = longer;
        if (end_word_rows_seen(&slice, options->layout) >= END_WORD_RECOGNISED) {
            return 0;
        }
    }
    return profile_length_chance(options->profile, part.rows);
}

static bool peel(Search *search, End end) {
    Places places = find_places(search, end);
    Part best = {0};
    double most = 0;
    double total = 0;
    for (size_t i = 0; i < places.count; i++) {
        Part part = part_at(search, end, places.words[i]);
        double chance = chance_of(search, part);
        total += chance;
        if (chance > most) {
            most = chance;
            best = part;
        }
    }
    if (most == 0) {
        return false;
    }
    if (places.count == MOST_PLACES || most < ODDS_FOR_A_GAP * (total - most)) {
        search->ambiguous = true;
        return false;
    }
    LIST_ADD(&search->peeled[end], best);
    search->from += end == FROM_FRONT ? best.rows : 0;
    search->to -= end == FROM_BACK ? best.rows : 0;
    return true;
}

// The rows of the record that these would be mended into, or 0.
static size_t mended_rows(const TapeRecord *record, const MendOptions *options) {
    RecordBuffer mended = {0};
    MendOutcome outcome = mend_record(record, options, &mended).outcome;
    size_t rows = outcome == MEND_PROVED ? mended.record.rows : 0;
    record_buffer_free(&mended);
    return rows;
}

// Accounts for the rows between the sound records. Damage leaves less proof, so every length must
// be one that the reel knows.
static bool explain_rest(Search *search, Parting *parting) {
    const ReelProfile *profile = search->options->profile;
    size_t fronts = search->peeled[FROM_FRONT].count;
    size_t backs = search->peeled[FROM_BACK].count;
    for (End end = FROM_FRONT; end <= FROM_BACK; end++) {
        for (size_t i = 0; i < search->peeled[end].count; i++) {
            if (!length_is_known(profile, search->peeled[end].items[i].rows)) {
                return false;
            }
        }
    }
    Part rest = {.first = search->from, .rows = search->to - search->from};
    if (fronts > 0 && backs > 0 && rest.rows < SHORTEST_RECORD && rest.rows % ROWS_PER_WORD != 0) {
        search->peeled[FROM_FRONT].items[fronts - 1].noise = rest.rows;
        return true;
    }
    TapeRecord slice = record_slice(search->record, rest.first, rest.rows);
    if (fronts + backs == 0 || !length_is_known(profile, mended_rows(&slice, search->options))) {
        return false;
    }
    if (length_is_known(profile, mended_rows(search->record, search->options))) {
        parting->doubt = "it may be one record, or several run together";
        return false;
    }
    LIST_ADD(&search->peeled[FROM_FRONT], rest);
    return true;
}

Parting find_parts(const TapeRecord *record, const MendOptions *options, bool damage) {
    Search search = {.record = record, .options = options, .to = record->rows};
    Parting parting = {0};
    if (record->rows > MEND_MAX_ROWS) {
        return parting;
    }
    for (End end = FROM_FRONT; end <= FROM_BACK; end++) {
        while (peel(&search, end)) {
        }
    }
    if (search.from == search.to || (damage && explain_rest(&search, &parting))) {
        for (size_t i = 0; i < search.peeled[FROM_FRONT].count; i++) {
            LIST_ADD(&parting.parts, search.peeled[FROM_FRONT].items[i]);
        }
        for (size_t i = search.peeled[FROM_BACK].count; i-- > 0;) {
            LIST_ADD(&parting.parts, search.peeled[FROM_BACK].items[i]);
        }
    } else if (search.ambiguous && !parting.doubt && !sum_rows(record).suspect &&
               search.to - search.from >= (size_t)2 * SHORTEST_RECORD) {
        parting.doubt = "it may be records run together, but the gap fits in several places";
    }
    free(search.peeled[FROM_FRONT].items);
    free(search.peeled[FROM_BACK].items);
    return parting;
}
