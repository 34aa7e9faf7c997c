#include "formats/tape/mend/reads/resolve.h"

#include "formats/tape/mend/reads/combine.h"
#include "formats/tape/mend/suspect.h"

static Row row_as_read(const TapeRecord *record, size_t row) {
    return record_row(record, row) & (Row)~ROW_MARKED;
}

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

// Whether a row of that position differs as it would if the repair were inverting the wrong bit.
static bool shows_hidden_pair(const TapeRecord *other, const TapeRecord *repair, size_t repaired,
                              unsigned inverted) {
    for (size_t row = repaired % ROW_POSITIONS; row < repair->rows; row += ROW_POSITIONS) {
        Row offered = row_as_read(other, row);
        unsigned difference = offered ^ row_as_read(repair, row);
        if (row != repaired && !row_is_suspect(offered) && (difference & inverted) &&
            __builtin_popcount(difference) == 2) {
            return true;
        }
    }
    return false;
}

// Whether another copy points to a different bit of a row that was repaired.
static bool contradicts(const TapeRecord *other, const Copy *mended) {
    const TapeRecord *repair = copy_best(mended);
    for (size_t row = 0; row < repair->rows; row++) {
        Row offered = row_as_read(other, row);
        Row read = row_as_read(&mended->record, row);
        unsigned inverted = read ^ row_as_read(repair, row);
        if (inverted == 0 || offered == row_as_read(repair, row)) {
            continue;
        }
        if ((!row_is_suspect(offered) && __builtin_popcount(offered ^ read) == 1) ||
            (!(read & ROW_DOUBT) && shows_hidden_pair(other, repair, row, inverted))) {
            return true;
        }
    }
    return false;
}

static bool is_contradicted(const CopyGroup *group, const Copy *mended) {
    for (size_t i = 0; i < group->count && mended->mend.method == MEND_BY_ROWS; i++) {
        const TapeRecord *other = &group->copies[i]->record;
        if (other->rows == mended->record.rows && contradicts(other, mended)) {
            return true;
        }
    }
    return false;
}

// A repaired channel or a restored row is borne out all along the record, unlike single rows.
static bool is_outweighed(const CopyGroup *group, const TapeRecord *combination) {
    for (size_t i = 0; i < group->count; i++) {
        const Copy *copy = group->copies[i];
        if (copy->mend.outcome == MEND_PROVED && copy->mend.method != MEND_BY_ROWS &&
            !same_data(copy_best(copy), combination)) {
            return true;
        }
    }
    return false;
}

static Resolution refuse(const CopyGroup *group, const char *reason) {
    const Copy *first = group->copies[0];
    return (Resolution){mend_refusal(reason ? reason : first->mend.reason), &first->record, first};
}

// A combination weighs all the copies, so it overrules the repair of one, or casts doubt on it.
static Resolution resolve_damaged(const CopyGroup *group, const MendOptions *options,
                                  RecordBuffer *buffer) {
    Mend combined = combine_copies(group, options, buffer);
    bool any_mended = false;
    const Copy *mended = majority(group, MEND_PROVED, &any_mended);
    if (mended &&
        (combined.outcome == MEND_REFUSED ? group->count == 1 || !is_contradicted(group, mended)
                                          : same_data(copy_best(mended), &buffer->record))) {
        return (Resolution){mended->mend, copy_best(mended), mended};
    }
    bool acceptable =
        combined.outcome == MEND_PROVED || (combined.outcome == MEND_GUESSED && options->guess);
    if (acceptable && !is_outweighed(group, &buffer->record)) {
        return (Resolution){combined, &buffer->record, NULL};
    }
    if (any_mended) {
        return refuse(group, "the reads lead to different repairs");
    }
    for (size_t i = 0; i < group->count; i++) {
        const Copy *copy = group->copies[i];
        if (copy->mend.outcome == MEND_GUESSED) {
            return (Resolution){copy->mend, &copy->mended.record, copy};
        }
    }
    return refuse(group, combined.reason);
}

// A dropout can cancel in one read and, with its ends moved, show in another.
static bool hides_what_others_show(const CopyGroup *group, const Copy *sound,
                                   const ReelProfile *profile) {
    size_t damaged = 0;
    for (size_t i = 0; i < group->count; i++) {
        damaged += !same_data(copy_best(group->copies[i]), &sound->record);
    }
    return damaged > 0 && sound->honeywell && profile &&
           suspect_dropout(&sound->record, profile).level != SUSPICION_NONE;
}

Resolution resolve_copies(const CopyGroup *group, const MendOptions *options,
                          RecordBuffer *buffer) {
    bool any_sound = false;
    const Copy *sound = majority(group, MEND_SOUND, &any_sound);
    if (sound && group->count > 1 && hides_what_others_show(group, sound, options->profile)) {
        return refuse(group,
                      "the copy that passes seems to hide a dropout that another read shows");
    }
    if (sound) {
        Mend copied = {.outcome = MEND_PROVED, .method = MEND_BY_COPYING};
        return (Resolution){sound->read == 0 ? sound->mend : copied, &sound->record, sound};
    }
    return any_sound ? refuse(group, "copies that pass every check differ from each other")
                     : resolve_damaged(group, options, buffer);
}
