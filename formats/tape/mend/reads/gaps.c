#include "formats/tape/mend/reads/gaps.h"

#include <string.h>

#include "formats/tape/mend/reads/parting.h"

// Three records run together pass every check, and so may a piece of one. But their length is odd,
// so a sound record is examined only until this many of its length have been.
enum { SOUND_RECORDS_EXAMINED = 4 };

static Copy *read_copy(GapMender *gaps) {
    TapeRecord record;
    if (survey_read(gaps->survey, &record) != READ_OK) {
        return NULL;
    }
    Copy *copy = copy_borrow(&record, survey_nature(gaps->survey), gaps->options);
    copy->suspicion = gaps->survey->suspicion;
    return copy;
}

// Returns whether so many records are at hand, with nothing but gaps between them.
static bool look_ahead(GapMender *gaps, size_t count) {
    if (gaps->ahead_count < count) {
        Copy *copy = read_copy(gaps);
        if (!copy) {
            return false;
        }
        gaps->ahead[gaps->ahead_count++] = copy_keep(copy, gaps->options->layout);
    }
    const TapeRecord *last = &gaps->ahead[count - 1]->record;
    return last->kind == TAPE_DATA && last->rows > 0 && last->form == gaps->ahead[0]->record.form;
}

static Copy *take_ahead(GapMender *gaps) {
    Copy *copy = gaps->ahead[0];
    gaps->ahead_count--;
    for (size_t i = 0; i < gaps->ahead_count; i++) {
        gaps->ahead[i] = gaps->ahead[i + 1];
    }
    return copy;
}

static Copy *copy_of_part(const GapMender *gaps, const TapeRecord *whole, size_t pieces,
                          Part part) {
    TapeRecord rows = record_slice(whole, part.first, part.rows + part.noise);
    Copy *copy = copy_new(0, &rows, true, gaps->options);
    Seam *seam = &copy->seam;
    *seam = (Seam){.records = pieces,
                   .first_row = part.first,
                   .opens = part.first > 0,
                   .ends = part.first + rows.rows < whole->rows};
    seam->method = seam->opens || seam->ends ? MEND_BY_PARTING : MEND_BY_JOINING;
    for (size_t i = 0, at = 0; i + 1 < pieces; i++) {
        at += gaps->ahead[i]->record.rows;
        seam->gaps[i] = at > part.first && at < part.first + part.rows ? at - part.first : 0;
    }
    if (part.noise > 0) {
        rows.rows = part.rows;
        copy_overrule(copy, (Mend){.outcome = MEND_PROVED, .method = MEND_BY_REMOVING}, &rows);
    }
    return copy;
}

// Puts the parts of `whole` in place of the pieces that made it.
static void replace(GapMender *gaps, const TapeRecord *whole, size_t pieces, const Part *parts,
                    size_t count) {
    while (count-- > 0) {
        LIST_ADD(&gaps->ready, copy_of_part(gaps, whole, pieces, parts[count]));
    }
    while (pieces-- > 0) {
        copy_free(take_ahead(gaps));
    }
}

// Whatever its error flag says.
static bool passes_checks(const GapMender *gaps, const Copy *copy) {
    TapeRecord unflagged = record_slice(&copy->record, 0, copy->record.rows);
    return !record_fault(&unflagged, gaps->options->layout);
}

static bool try_parting(GapMender *gaps) {
    Copy *copy = gaps->ahead[0];
    bool passes = passes_checks(gaps, copy);
    if (passes && !copy_is_whole(copy)) {
        return false; // lost gaps would not explain its error flag
    }
    Parting parting = find_parts(&copy->record, gaps->options, !passes);
    bool parted = parting.parts.count > 1;
    for (size_t i = 0; passes && i < parting.parts.count; i++) {
        parted &= length_is_known(gaps->options->profile, parting.parts.items[i].rows);
    }
    if (parted) {
        replace(gaps, &copy->record, 1, parting.parts.items, parting.parts.count);
    } else if (parting.doubt && !passes) {
        copy_overrule(copy, mend_refusal(parting.doubt), NULL);
    }
    free(parting.parts.items);
    return parted;
}

static const TapeRecord *concatenate(GapMender *gaps, size_t pieces) {
    TapeRecord whole = gaps->ahead[0]->record;
    for (size_t i = 1; i < pieces; i++) {
        whole.rows += gaps->ahead[i]->record.rows;
    }
    uint8_t *bytes = record_buffer_prepare(&gaps->joined, whole.form, whole.rows);
    whole.bytes = bytes;
    whole.flagged = false;
    whole.framing = (Framing){0};
    gaps->joined.record = whole;
    for (size_t i = 0; i < pieces; i++) {
        const TapeRecord *piece = &gaps->ahead[i]->record;
        memcpy(bytes, piece->bytes, record_size(piece));
        bytes += record_size(piece);
    }
    return &gaps->joined.record;
}

// A marked burst uses up the check bits, and would make a record of any rows at all.
static bool is_mendable_with_checks_to_spare(const TapeRecord *record, const MendOptions *options) {
    size_t suspects = 0;
    for (size_t i = 0; i < record->rows; i++) {
        suspects += row_is_suspect(record_row(record, i));
    }
    RecordBuffer mended = {0};
    Mend mend = mend_record(record, options, &mended);
    record_buffer_free(&mended);
    return mend.outcome == MEND_PROVED &&
           (suspects <= ROWS_PER_WORD || mend.method == MEND_BY_CHANNEL);
}

// What the pieces are, each by itself.
typedef struct {
    size_t rows;
    size_t sound, whole, of_whole_words, of_known_length;
    bool has_good_record; // sound, and of a known length
} Pieces;

static Pieces count_pieces(const GapMender *gaps, size_t count) {
    Pieces pieces = {0};
    for (size_t i = 0; i < count; i++) {
        const Copy *copy = gaps->ahead[i];
        bool known = length_is_known(gaps->options->profile, copy->record.rows);
        pieces.rows += copy->record.rows;
        bool sound = passes_checks(gaps, copy);
        pieces.sound += sound;
        pieces.whole += copy_is_whole(copy);
        pieces.of_whole_words += rows_make_a_record(copy->record.rows);
        pieces.of_known_length += known;
        pieces.has_good_record |= known && sound;
    }
    return pieces;
}

static bool is_end_word(const Copy *copy, RowLayout layout) {
    return copy->record.rows == ROWS_PER_WORD &&
           record_word(&copy->record, 0, layout) == END_OF_RECORD_WORD;
}

static bool try_joining(GapMender *gaps, size_t count) {
    const MendOptions *options = gaps->options;
    Pieces pieces = count_pieces(gaps, count);
    bool known = length_is_known(options->profile, pieces.rows);
    bool lone_end_word = count == 2 && is_end_word(gaps->ahead[1], options->layout);
    if (!lone_end_word &&
        (pieces.has_good_record || pieces.sound == count || (pieces.sound > 0 && !known))) {
        return false;
    }
    // The errors of three whole records may cancel.
    if (count > 2 && pieces.of_whole_words == count &&
        (!known || pieces.of_known_length == count)) {
        return false;
    }
    const TapeRecord *whole = concatenate(gaps, count);
    Parting parting = find_parts(whole, options, false);
    size_t nearest = (pieces.rows + 1) / ROWS_PER_WORD * ROWS_PER_WORD;
    if (parting.parts.count == 0 && length_is_known(options->profile, nearest) &&
        (!record_fault(whole, options->layout) ||
         (pieces.whole == 0 && is_mendable_with_checks_to_spare(whole, options)))) {
        LIST_ADD(&parting.parts, (Part){.rows = whole->rows});
    }
    bool joined = parting.parts.count == 1 || (parting.parts.count > 1 && pieces.sound == 0);
    if (joined) {
        replace(gaps, whole, count, parting.parts.items, parting.parts.count);
    }
    free(parting.parts.items);
    return joined;
}

static bool move_gaps(GapMender *gaps) {
    bool moved = try_parting(gaps);
    for (size_t count = 2; !moved && count <= MOST_PIECES && look_ahead(gaps, count); count++) {
        moved = try_joining(gaps, count);
    }
    return moved;
}

Copy *gaps_next(GapMender *gaps) {
    if (gaps->ready.count > 0) {
        return gaps->ready.items[--gaps->ready.count];
    }
    Copy *copy = gaps->ahead_count > 0 ? gaps->ahead[0] : read_copy(gaps);
    if (!copy) {
        return NULL;
    }
    size_t words = record_word_count(&copy->record);
    uint8_t *cleared = &gaps->cleared[words < PROFILE_MAX_WORDS ? words : PROFILE_MAX_WORDS];
    bool sound = copy->mend.outcome == MEND_SOUND;
    if (copy->record.kind != TAPE_DATA || !copy->honeywell || copy->record.rows == 0 ||
        copy->record.rows > MEND_MAX_ROWS || (sound && *cleared == SOUND_RECORDS_EXAMINED)) {
        return gaps->ahead_count > 0 ? take_ahead(gaps) : copy;
    }
    gaps->ahead[0] = copy_keep(copy, gaps->options->layout);
    gaps->ahead_count += gaps->ahead_count == 0;
    if (move_gaps(gaps)) {
        return gaps->ready.items[--gaps->ready.count];
    }
    *cleared += sound;
    return take_ahead(gaps);
}

void gaps_end(GapMender *gaps) {
    while (gaps->ahead_count > 0) {
        copy_free(take_ahead(gaps));
    }
    while (gaps->ready.count > 0) {
        copy_free(gaps->ready.items[--gaps->ready.count]);
    }
    free(gaps->ready.items);
    record_buffer_free(&gaps->joined);
}

static void mark_row(RecordBuffer *record, size_t row) {
    if (row < record->record.rows) {
        store_le16(record->bytes + 2 * row, record_row(&record->record, row) | ROW_MARKED);
    }
}

void seam_mark(const Seam *seam, RecordBuffer *record) {
    if (seam->opens) {
        mark_row(record, 0);
    }
    if (seam->ends) {
        mark_row(record, record->record.rows - 1);
    }
    for (size_t i = 0; i < COUNT_OF(seam->gaps); i++) {
        if (seam->gaps[i] > 0) {
            mark_row(record, seam->gaps[i] - 1);
            mark_row(record, seam->gaps[i]);
        }
    }
}
