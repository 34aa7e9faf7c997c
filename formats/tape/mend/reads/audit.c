#include "formats/tape/mend/reads/audit.h"

#include "formats/tape/label.h"

enum {
    SHORTEST_RECORD = H400_MIN_RECORD_WORDS * ROWS_PER_WORD,
    // Different reels share a few records too, such as blank cards.
    MOST_DISPUTES_TO_AN_AGREEMENT = 10,
    FARTHEST_SWAP = 4,
};

static unsigned reads_of(const CopyGroup *group) {
    unsigned reads = 0;
    for (size_t i = 0; i < group->count; i++) {
        reads |= 1U << group->copies[i]->read;
    }
    return reads;
}

static unsigned all_reads(const MergeAudit *audit) {
    return (1U << audit->reads) - 1;
}

// Doubled records.

static PastRecord past_record(const MergeAudit *audit, const CopyGroup *group) {
    PastRecord past = {.reads = reads_of(group)};
    for (size_t i = 0; i < group->count && past.rows == 0; i++) {
        const Copy *copy = group->copies[i];
        if (copy->record.kind == TAPE_DATA && copy_is_whole(copy)) {
            past.digest = copy->digest;
            past.rows = copy_best(copy)->rows;
            past.counted =
                copy->labelled && banner_count(record_word(copy_best(copy), 0, audit->layout)) != 0;
        }
    }
    return past;
}

static const PastRecord *look_back(const MergeAudit *audit, size_t distance) {
    return &audit->past[(audit->seen + LONGEST_REPEAT - distance) % LONGEST_REPEAT];
}

static bool are_equal(const PastRecord *one, const PastRecord *other) {
    return one->rows > 0 && one->rows == other->rows && one->digest == other->digest;
}

bool audit_is_repeat(const MergeAudit *audit, const CopyGroup *group) {
    PastRecord now = past_record(audit, group);
    for (size_t back = 1; now.counted && back <= LONGEST_REPEAT; back++) {
        const PastRecord *past = look_back(audit, back);
        if (past->rows > 0 && !past->counted) {
            break; // another reel's counts may lie beyond
        }
        if (are_equal(past, &now) && (past->reads & now.reads) != all_reads(audit)) {
            return true;
        }
    }
    return false;
}

// A stretch that follows itself in only some reads was either read twice or lost once. A record
// that the reads have in different places comes out twice.
static void watch_repeats(MergeAudit *audit, const CopyGroup *group, const TapeRecord *record) {
    PastRecord now = past_record(audit, group);
    audit->since_lacking = now.reads == all_reads(audit) ? audit->since_lacking + 1 : 0;
    bool doubled = false;
    for (size_t back = 1; back <= LONGEST_REPEAT && audit->since_lacking <= LONGEST_REPEAT + 1;
         back++) {
        const PastRecord *past = look_back(audit, back);
        bool repeats = are_equal(past, &now) && past->reads != now.reads;
        audit->repeating[back] = repeats ? audit->repeating[back] + 1 : 0;
        doubled |= audit->repeating[back] == back ||
                   (repeats && back <= FARTHEST_SWAP && !(past->reads & now.reads));
    }
    if (doubled) {
        diag_finding(audit->diag, record_place(record),
                     "the reads differ in how often this record comes; it is kept each time, and "
                     "may be doubled");
    }
    audit->past[audit->seen++ % LONGEST_REPEAT] = now;
}

// Dropped records.

static void settle_balance(MergeAudit *audit, RowBalance *balance) {
    if (balance->excess >= balance->lacked + SHORTEST_RECORD) {
        diag_finding(audit->diag, balance->place,
                     "this copy has %zu rows more than what was written for it; it may hold a "
                     "record that no other read has",
                     balance->excess - balance->lacked);
    }
    balance->lacked -= balance->lacked < balance->excess ? balance->lacked : balance->excess;
    balance->excess = 0;
}

// A damaged copy may be several records run together. The other reads must then supply as many
// rows, unless record counts would show a loss.
static void watch_lengths(MergeAudit *audit, const CopyGroup *group, const TapeRecord *record) {
    unsigned reads = reads_of(group);
    for (size_t read = 0; read < audit->reads; read++) {
        audit->balances[read].lacked += reads >> read & 1 ? 0 : record->rows;
    }
    for (size_t i = 0; i < group->count; i++) {
        const Copy *copy = group->copies[i];
        RowBalance *balance = &audit->balances[copy->read];
        settle_balance(audit, balance);
        size_t covered = record->rows + balance->lacked;
        if (!copy->labelled && !copy_is_whole(copy) && copy->record.rows > covered) {
            balance->excess = copy->record.rows - covered;
            balance->place = record_place(&copy->record);
        }
        balance->lacked = 0;
    }
}

// Different reels.

static void count_agreements(MergeAudit *audit, const CopyGroup *group) {
    unsigned reads = reads_of(group);
    for (size_t i = 0; i < group->count; i++) {
        const Copy *one = group->copies[i];
        audit->records[one->read]++;
        for (size_t j = 0; j < i; j++) {
            const Copy *other = group->copies[j];
            bool differ = one->mend.outcome == MEND_SOUND && other->mend.outcome == MEND_SOUND &&
                          one->digest != other->digest;
            (differ ? audit->disputed : audit->agreed)[one->read][other->read]++;
        }
        for (size_t read = 0; group->loose && read < audit->reads; read++) {
            audit->disputed[one->read][read] += !(reads >> read & 1);
        }
    }
}

static bool are_akin(const MergeAudit *audit, size_t one, size_t other) {
    uint64_t agreed = audit->agreed[one][other] + audit->agreed[other][one];
    uint64_t disputed = audit->disputed[one][other] + audit->disputed[other][one];
    return agreed > 0 && disputed <= MOST_DISPUTES_TO_AN_AGREEMENT * agreed;
}

void audit_group(MergeAudit *audit, const CopyGroup *group, const TapeRecord *record) {
    if (group->loose && !audit->was_loose) {
        diag_finding(audit->diag, record_place(record),
                     "the reads have different records here; all are kept, in an unknown order");
    }
    audit->was_loose = group->loose;
    watch_repeats(audit, group, record);
    if (record->kind == TAPE_DATA) {
        watch_lengths(audit, group, record);
        count_agreements(audit, group);
    }
}

// Two reads that do not overlap are of one reel if a third overlaps both.
unsigned audit_end(MergeAudit *audit) {
    unsigned kin = 0;
    for (size_t read = 0; read < audit->reads; read++) {
        settle_balance(audit, &audit->balances[read]);
        kin = kin == 0 && audit->records[read] > 0 ? 1U << read : kin;
    }
    for (size_t round = 1; round < audit->reads; round++) {
        for (size_t one = 0; one < audit->reads; one++) {
            for (size_t other = 0; other < audit->reads; other++) {
                kin |= (unsigned)((kin >> one & 1) && are_akin(audit, one, other)) << other;
            }
        }
    }
    for (unsigned read = 0; read < audit->reads; read++) {
        if (audit->records[read] > 0 && !(kin >> read & 1)) {
            return read;
        }
    }
    return 0;
}
